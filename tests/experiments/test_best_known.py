import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from skewcodes import read_best_known

TABLE = {(12, 6): (6, 6), (30, 16): (9, 10)}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.txt"

    def read(text, *arguments):
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_best_known(path, *arguments)

    return read


@given(
    st.sampled_from([" ", "   ", "\t", ",", ", ", ";", " | "]),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    st.sampled_from(["", "Bornes précises, GF(4)", "Bounds for n = 1 to 256", "q = 4", "sep=;"]),
    st.sampled_from([(), ("n", "k", "lower", "upper"), ("Length", "Dim", "Lower bound", "UB")]),
    st.sampled_from([3, 4]),
    st.sampled_from(["{}", "{}.0"]),
)
def test_as_people_save_it(read, delimiter, end, encoding, title, header, width, number):
    rows = [[number.format(x) for x in (*key, *value)] for key, value in TABLE.items()]
    lines = [title, *(delimiter.join(row[:width]) for row in [header, *rows])]
    expected = {key: (low, up if width == 4 else None) for key, (low, up) in TABLE.items()}
    assert read(end.join(lines).encode(encoding)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "upper;k;note;n;lower\n6;6;a, b;12;6,00\n;;;;\n10;16;;30;9\n",
        ',n,k,lower,upper\n0,"12","6","6","6"\n1,30,16,9,10',
        ";;\n;n;k;d;upper\n;12;6;6;6\n;30;16;9;10",
        ",12,6,6,6,\n,30,16,9,10,",
        "# k n lower upper\n6 12 6 6 # optimal\n# 14 7 6 7\n16 30 9 10",
        "n,k,d,lower,upper\n12,6,5,6,6\nn,k,d,lower,upper\n30,16,8,9,10\n30,16,7,9,10",
        "| n | k | bounds |\n|---|---|---|\n| 12 | 6 | 6-6 |\n| 30 | 16 | 9\u201310 |",
        "Länge;Dimension;untere;obere\n12;6;6;6\n30;16;9;10",
        "12 6\t6 6\n30\xa016 9 10",
    ],
)
def test_other_layouts(read, text):
    assert read(text) == TABLE


def test_numpy_s_format(tmp_path):
    np.savetxt(tmp_path / "t", [[*key, *value] for key, value in TABLE.items()])
    assert read_best_known(tmp_path / "t") == TABLE


def test_several_fields(read):
    text = "q,n,k,lower\n2,12,6,4\nGF(4),12,6,6"
    assert read(text, 4) == {(12, 6): (6, None)}
    with pytest.raises(ValueError, match="line 3.*line 2 gives other bounds.*field_order"):
        read(text)
    with pytest.raises(ValueError, match="has none with q = 8"):
        read(text, 8)


@pytest.mark.parametrize(
    "text, message",
    [
        ("l2 6 6 6\n30 16 9 10", "line 1 .* n must be a whole number, not 'l2'"),
        ("n,k,lower\n12,six,six\n30,16,9", "line 2 .* k must be a whole number"),
        ("12,6,6\n#DIV/0!,16,9", "line 2 .* not '#DIV/0!'"),
        ("#N/A,6,6\n30,16,9", "line 1 .* not '#N/A'"),
        ("12,6,6\n\n30,16,,10", "line 3 .* lower must be a whole number, not empty"),
        ("12 6 6\n30 16", "line 2 .* has 2 cells"),
        ("12 6 6\nsee the web", "line 2"),
        ("12 6 6.5", "not '6.5'"),
        ("12 6 -6", "not '-6'"),
        ("2000;1.000;50", "not '1.000'"),
        ("1.2E+02 6 6", "not '1.2E\\+02'"),
        ("4 12 6 6", "dimension k = 12 is above the length n = 4"),
        ("4 12 6 6 6", "has 5 cells"),
        ("12 6 8", "above n - k \\+ 1"),
        ("12 6 6 5", "upper = 5 is below lower = 6"),
        ("n,k,upper\n12,6,6", "has no column 'lower'"),
        ("n,k,lower,lower\n12,6,5,6", "2 columns for lower"),
        ("n,k,lower\n12,6,6,6", "4 cells under 3 headings"),
        ("n k upper bound lower bound\n12 6 6 6", "part them by commas"),
        ("n,k,lower\n", "has none"),
        (b"PK\x03\x04", "save the table as CSV"),
    ],
)
def test_what_cannot_be_read(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)
