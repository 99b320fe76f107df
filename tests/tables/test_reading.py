from contextlib import suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables import sheets
from designer.tables.columns import Column
from designer.tables.reading import read_headers, read_table

COLUMNS = (
    Column(name="site", kind="text", aliases=("現場",)),
    Column(name="load", kind=Dimension.FORCE, aliases=("荷重",), required=True),
    Column(name="movement", kind=Dimension.LENGTH, aliases=("変位",)),
    Column(name="failed", kind="flag", aliases=("破壊",)),
)
HEADER = "site,load_kN,movement_mm,failed\n"
ROWS = "A1,1200.5,2.5,true\nB,8,10,false\n"
EXPECTED = [("A1", 1200.5, 0.0025, True), ("B", 8, 0.01, False)]


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    def write(content):
        path = tmp_path_factory.getbasetemp() / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def values(table):
    return [tuple(row.values.values()) for row in table.rows]


@pytest.mark.parametrize(
    "content",
    [
        HEADER + ROWS,
        (HEADER + ROWS).replace(",", "\t"),
        (HEADER + ROWS).replace(",", "   "),
        (HEADER + ROWS).replace("\n", "\r"),
        (HEADER + ROWS).replace("\n", ",,\n"),
        (HEADER + ROWS).replace(",", ";").replace(".", ","),
        "sep=;\n" + (HEADER + ROWS).replace(",", ";"),
        "Load tests, spring\nsite,North\n\n" + HEADER + ",,,\n" + ROWS.replace("\n", "\n\n"),
        "Tests, one\nTests, two\nTests, three\nsite;load, kN;movement, mm;failed\nA1;1.200,5;2,5;ja\nB;8;10;nein\n",
        HEADER.upper() + ROWS,
        "Site Name,Load K N,Movement [Mm],Failed?\n" + ROWS,
        "Site ID,load/kN,movement in mm,failed (yes/no)\n" + ROWS,
        'site,"Load\n(kN)",Movement(mm),failed\n' + ROWS,
        "現場名,荷重（ｋＮ）,変位㎜,破壊\nＡ１,１２００．５,２．５,○\nB,８,１０,×\n",
        "現場,荷重 P (kN),変位 Movement (mm),破壊\n" + ROWS,
        HEADER + ",-,-,\n" + ROWS,
        HEADER + ROWS.replace("\n", ",\n"),
        "site,load,movement,failed\n-,kN,(mm),\n" + ROWS,
        "site,load_kN,movement_mm,failed\ntext,kN,mm,yes/no\n" + ROWS,
        "site,load,movement,failed\nA1,1200.5 kN,0.25cm,Y\nB,8000 N,10 mm,0\n",
        HEADER + 'A1,"1,200.5",2.5,YES\nB,8,1E1,no\n',
        HEADER + "A1,1 200.5,2.5,true\n" + HEADER + "B,8,10,false\n",
    ],
)
def test_each_form_gives_the_clean_result(file, content):
    table = read_table(file(content), COLUMNS)
    assert values(table) == EXPECTED
    assert table.warnings == ()


@pytest.mark.parametrize(
    ("unit", "kilonewtons"),
    [("N", 0.001), ("tf", 9.80665), ("KGF", 0.00980665), ("kips", 4.448222), ("lbf", 0.004448222)],
)
def test_units_of_force(file, unit, kilonewtons):
    table = read_table(file(f"load ({unit}),movement_in\n1,2\n"), COLUMNS)
    assert values(table) == [(None, pytest.approx(kilonewtons), 0.0508, None)]


@pytest.mark.parametrize(
    ("content", "load"),
    [
        ("load_kN,movement_mm\n1.234,2\n", 1.234),
        ('load_kN,movement_mm\n"1,234",2.5\n', 1234),
        ('load_kN,movement_mm\n"1,234","2,5"\n', 1.234),
        ("load_kN;movement_mm\n1,234;2\n", 1.234),
        ("load_kN;movement_mm\n1.234;2.5\n", 1.234),
        ("load_kN;movement_mm\n1.234;1.000,5\n", 1234),
        ("load_kN\n56,3\n7,1\n", 56.3),
        ("load_kN\n−5\n", -5),
    ],
)
def test_the_other_numbers_show_the_decimal_mark(file, content, load):
    assert read_table(file(content), COLUMNS).rows[0]["load"] == load


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('load_kN,movement_mm\n"1,234",2\n', "decimals or thousands"),
        ("load_kN\tmovement_mm\n1,234\t2\n", "decimals or thousands"),
        ("load_kN;movement_mm\n1.234;2,5\n", "decimals or thousands"),
        ("load_kN\n1,234\n980\n", "decimals or thousands"),
        ("load_kN,movement_mm\n12,5,2\n", "row 2: has 3 cells"),
        ("load_kN,movement_mm,\n12,5,2,\n", "row 2: has 3 cells"),
        (HEADER + "A,12,5,,\nB,8,10,\n", "row 2: has 5 cells"),
        ("load,movement_mm\n1,2\n", '"load" has no unit'),
        ("load_kg\n1\n", "write kgf"),
        ("load (tons)\n1\n", "not a known unit"),
        ("load_mm\n1\n", "not a unit of force"),
        ("load_kN,faild\n1,no\n", 'did you mean "failed"'),
        ("load_kN,Load (tf)\n1,2\n", "both give load"),
        ("site,movement_mm\nA,2\n", 'no column "load"'),
        ("load_kN,failed\n1,x\n", "neither yes nor no"),
        ("load_kN\n2024-05-01\n", "not a number"),
        ("load_kN\n10³\n", "not a number"),
        ("load_kN\n1e999\n", "too large"),
        ("load_kN\n#DIV/0!\n", "spreadsheet error"),
        ('site,load_kN\n"A,1\nB,2\n', "quotation mark"),
        ('site,load_kN\n"A,1\nB",2\n', "quotation mark"),
        ("site load_kN movement_mm\nA 1 2\n3 4\n", "row 3: has 2 values"),
        pytest.param("a," * 3000, "past the limit", id="wide"),
        (HEADER, "no rows of data"),
        (" \n\n", "is empty"),
        (b"\xd0\xcf\x11\xe0 and so on", "old .xls"),
    ],
)
def test_what_cannot_be_trusted_is_refused_with_its_cause(file, content, message):
    with pytest.raises(InputError, match=message):
        read_table(file(content), COLUMNS)


def test_every_bad_cell_is_named_at_once_or_kept(file):
    path = file("Title\n" + HEADER + "A,abc,1,true\n\nB,,1,maybe\nC,3,1,no\n")
    with pytest.raises(InputError) as caught:
        read_table(path, COLUMNS)
    places = ['row 3, column "load_kN"', 'row 5, column "load_kN"', 'row 5, column "failed"']
    assert all(place in line for place, line in zip(places, str(caught.value).splitlines(), strict=True))
    assert [len(row.problems) for row in read_table(path, COLUMNS, keep_bad_rows=True).rows] == [1, 2, 0]


@pytest.mark.parametrize("last", ["Total,1208.5,,", "平均,604,,", "Note: in spring", "※速報値", "\nChecked twice"])
def test_a_total_or_note_is_left_out_with_a_warning(file, last):
    table = read_table(file(HEADER + ROWS + last), COLUMNS)
    assert values(table) == EXPECTED
    assert "left out" in table.warnings[0]


def test_names_that_look_like_notes_are_data(file):
    table = read_table(file("site,load_kN\n#1,1\nMax,2\nSource Road,3\n〃,4\n"), COLUMNS)
    assert [row["site"] for row in table.rows] == ["#1", "Max", "Source Road", "Source Road"]


def test_a_name_that_looks_like_a_unit_is_data(file):
    table = read_table(file("site,failed\nN,N\nS,Y\n"), [COLUMNS[0], COLUMNS[3]])
    assert values(table) == [("N", False), ("S", True)]


def test_a_failed_lookup_is_empty_with_a_warning(file):
    table = read_table(file(HEADER + "A,1,,true\nB,2,#N/A,true\nC,3,4,#N/A\n"), COLUMNS)
    assert (table.rows[1]["movement"], table.rows[2]["failed"]) == (None, None)
    assert table.warnings == ("table.csv: rows 3, 4 hold #N/A, which is taken as empty.",)


def test_unused_columns_and_short_rows_are_named(file):
    table = read_table(file("load_kN,load_ratio,operator,failed\n1,2,K\n"), COLUMNS)
    assert '"load_ratio", "operator"' in table.warnings[0]
    assert "rows 2 end early" in table.warnings[1]


@pytest.mark.parametrize("top", ["Gauges\n\nstep,P1 (mm),P2_mm,1.5 m\n", "a,b\nstep,P1,P2,1.5 m\n-,mm,mm,\n"])
def test_columns_not_known_in_advance(file, top):
    path = file(top + "1,2,3,4\n2,4,6,8\n")
    headers = read_headers(path)
    assert [(header.name, header.unit) for header in headers[:3]] == [("step", ""), ("P1", "mm"), ("P2", "mm")]
    piles = [Column(name=header.written, kind=Dimension.LENGTH) for header in headers[1:3]]
    assert values(read_table(path, piles)) == [(0.002, 0.003), (0.004, 0.006)]


def test_a_depth_as_a_header_gives_no_unit(file):
    table = read_table(
        file("1.5 m,15 m\n1 kN,2 kN\n"), [Column(name=n, kind=Dimension.FORCE) for n in ("1.5 m", "15 m")]
    )
    assert values(table) == [(1, 2)]


def test_row_limit(file, monkeypatch):
    monkeypatch.setattr(sheets, "MAX_ROWS", 2)
    with pytest.raises(InputError, match="past the limit"):
        read_table(file(HEADER + ROWS), COLUMNS)


PIECES = [
    *',;\t\n\n"  .-#()',
    "load_kN",
    "load",
    "kN",
    "site",
    "failed",
    "1",
    "234",
    "e9",
    "荷重",
    "Total",
    "〃",
    "\x01",
]


@settings(max_examples=400)
@given(st.one_of(st.binary(), st.text(), st.lists(st.sampled_from(PIECES), max_size=30).map("".join)), st.booleans())
@example("#\n1", False)
def test_any_input_gives_rows_or_a_clean_error(file, content, headed):
    path = file(HEADER + content if headed and isinstance(content, str) else content)
    with suppress(InputError):
        read_headers(path)
    with suppress(InputError):
        assert all(isinstance(row["load"], float) for row in read_table(path, COLUMNS).rows)


@settings(max_examples=150)
@given(
    st.lists(st.integers(0, 10**9), min_size=1, max_size=4),
    st.integers(0, 4),
    st.sampled_from(
        [
            (",", ".", ""),
            (",", ".", ","),
            ("\t", ".", ","),
            ("\t", ",", ""),
            (";", ",", "."),
            (";", ",", " "),
            (";", ".", ""),
        ]
    ),
)
def test_a_number_is_read_rightly_or_refused(file, numbers, decimals, form):
    delimiter, mark, group = form
    loads = [number / 10**decimals for number in numbers]
    cells = [f"{load:,.{decimals}f}".translate({ord(","): group, ord("."): mark}) for load in loads]
    path = file(f"site{delimiter}load_kN\n" + "".join(f'A{delimiter}"{cell}"\n' for cell in cells))
    try:
        assert [row["load"] for row in read_table(path, COLUMNS).rows] == loads
    except InputError as error:
        assert "decimals or thousands" in str(error)
        assert decimals in (0, 3)
