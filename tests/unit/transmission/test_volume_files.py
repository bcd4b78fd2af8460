"""Files of the volumes that instalments are paid on."""

from haulage_files.imports.rows import open_import


def rows_of(tmp_path, *lines):
    path = tmp_path / "volumes.csv"
    path.write_text("\n".join(["Year,Shipper,Zone,Matched zone,TJ,First month", *lines]))
    return list(open_import("volumes", path))


def test_a_volume_with_no_shipper_is_the_forecast_for_all(tmp_path):
    agreed, forecast = rows_of(tmp_path, "2013,a,Longford,Tyers,1.5,7", "2014,,Culcairn,,2,")
    assert [
        (sent.year, sent.shipper, *dict(sent.volume).values())
        for sent in (agreed.message, forecast.message)
    ] == [
        (2013, "A", "Longford", "Tyers", 1_500_000, 7),
        (2014, None, "Culcairn", None, 2_000_000, 1),
    ]


def test_a_bad_volume_names_its_column(tmp_path):
    bad = rows_of(tmp_path, "13,A,Longford,,1,7", "2013,A,Longford,,1,0", "2013,A/B,Longford,,1,")
    assert [row.column for row in bad] == ["Year", "First month", "Shipper"]
