"""A saved file of bad rows can be mended and imported as it is."""

from haulage_files.imports.rows import open_import


def test_a_files_own_reason_column_is_kept_beside_the_reason_for_its_rejection(tmp_path):
    sent, saved = tmp_path / "charges.csv", tmp_path / "bad.csv"
    sent.write_text("reference,network,retailer,date,amount,reason\nM1,jgn,A,2018-08-05,x,Agreed")
    rows = open_import("charges", sent)
    rows.save({bad.line: bad.reason for bad in rows}, saved)

    saved.write_text(saved.read_text("utf-8-sig").replace(",x,", ",10,"))

    [row] = (mended := open_import("charges", saved))
    assert (row.message.reason, mended.ignored, mended.header) == ("Agreed", [], rows.header)
