import pytest

from haulage_files.imports.rows import open_import
from tests.unit.files.reading import messages, refusal

# Each identifier with its check digit: AEMO's worked examples in the Retail Market Procedures,
# and electricity identifiers, which use the same rule, from the tests of AgileWallaby.AEMO.
VECTORS = """
    55000002784 56000002782 55000030745 56000030743 55000081292 56000081290 55000123571
    56000123579 55000234780 56000234788 55000473594 56000473592 55000672535 56000672533
    55000794676 56000794674 55000890008 56000890006 55000993526 56000993524 55001027815
    56001027813 55001396548 56001396546 55002000004 56002000002 55002893673 56002893671
    55003465837 56003465835 20019857328 QAAAVZZZZZ3 20019857336 QCDWW000102 30756218758
    SMVEW000858 30756218766 VAAA0000657 43168540059 VAAA0000665 43168540067 VAAA0000672
    63058884446 VAAASTY5768 63508884442 VCCCX000091 70018883338 VEEEX000091 71020000017
    VKTS7861502 NAAAMYS5826 VKTS8671505 NBBBX111100 VKTS8716507 NBBBX111118 VKTS8761057
    NCCC5194955 VKTS8761503 NGGG0000554 VKTS8765108
"""
HEADER = "mirn,checksum,gas_day,mj\n"


def test_every_published_check_digit_is_accepted_joined_or_in_its_own_column(saved):
    vectors = VECTORS.split()
    rows = "".join(f"{v},,2018-07-01,1\n{v[:10]},{v[10]},2018-07-01,1\n" for v in vectors)
    assert len(vectors) == 60
    assert [read.mirn for read in messages(saved(HEADER + rows))] == [
        vector[:10] for vector in vectors for _ in range(2)
    ]


def test_every_other_check_digit_is_refused_with_the_right_one(saved):
    wrong = [(v, digit) for v in VECTORS.split() for digit in "0123456789" if digit != v[10]]
    rows = "".join(f"{vector[:10]},{digit},2018-07-01,1\n" for vector, digit in wrong)
    assert [row.reason for row in open_import("reads", saved(HEADER + rows))] == [
        f"the check digit of {vector[:10]} is {vector[10]}, not {digit}" for vector, digit in wrong
    ]


@pytest.mark.parametrize("cell", ["5.24E+09", '"5,24E+09"', "5.24e+09"])
def test_a_mirn_that_a_spreadsheet_turned_into_a_number_is_refused_with_that_cause(saved, cell):
    row = refusal(saved(f"{HEADER}{cell},,2018-07-01,1\n"))
    assert (row.line, row.column) == (2, "mirn")
    assert "a spreadsheet turned this MIRN into the number" in row.reason


@pytest.mark.parametrize(
    "cell", ["5240000001.0", '"5,240,000,001"', "'5240000001", '"=""5240000001"""', " 5240000001 "]
)
def test_a_mirn_that_kept_its_digits_is_read_however_it_was_dressed(saved, cell):
    assert messages(saved(f"{HEADER}{cell},,2018-07-01,1\n"))[0].mirn == "5240000001"
