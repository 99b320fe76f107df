import zipfile
from datetime import date

import pytest
from openpyxl import Workbook

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables import workbook
from designer.tables.columns import Column
from designer.tables.reading import read_headers, read_table

COLUMNS = (Column(name="site", kind="text"), Column(name="load", kind=Dimension.FORCE, required=True))
HEADER = ["site", "load_kN"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.xlsx"


def book(**sheets):
    made = Workbook()
    made.remove(made.active)
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return made


def rewrite(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(old, new))


def rows(path, **options):
    return [(row.line, row["site"], row["load"]) for row in read_table(path, COLUMNS, **options).rows]


def test_merged_title_header_and_names(path):
    made = book(Cover=[["Report"]], Data=[["Tests"], [], ["site", "load"], [None, "kN"], [7, 1.234], [None, "2.5"]])
    for cells in ("A1:B1", "A3:A4", "A5:A6"):
        made["Data"].merge_cells(cells)
    made.save(path)
    assert rows(path) == [(5, "7", 1.234), (6, "7", 2.5)]
    assert [header.name for header in read_headers(path)] == ["site", "load"]


def test_two_sheets_that_fit_need_a_choice(path):
    book(North=[HEADER, ["N", 1]], South=[HEADER, ["S", 2]]).save(path)
    with pytest.raises(InputError, match='"North", "South"'):
        rows(path)
    with pytest.raises(InputError, match='"North", "South"'):
        read_headers(path)
    assert rows(path, sheet="south") == [(2, "S", 2)]
    with pytest.raises(InputError, match="its sheets are North, South"):
        rows(path, sheet="East")


def test_a_formula_needs_its_saved_result(path):
    book(Data=[HEADER, ["A", "=2*3"]]).save(path)
    with pytest.raises(InputError, match=r"row 2.*no saved result"):
        rows(path)
    with zipfile.ZipFile(path) as archive:
        xml = archive.read("xl/worksheets/sheet1.xml")
    rewrite(path, xml[xml.index(b"</f>") : xml.rindex(b"</c>")], b"</f><v>6</v>")
    assert rows(path) == [(2, "A", 6)]


def test_a_wrong_stated_size_loses_no_row(path):
    book(Data=[HEADER, ["A", 1], ["B", 2]]).save(path)
    rewrite(path, b'ref="A1:B3"', b'ref="A1:A2"')
    assert rows(path) == [(2, "A", 1), (3, "B", 2)]


def test_hidden_rows_are_read_and_named(path):
    made = book(Data=[HEADER, ["A", 1], ["B", 2]])
    made["Data"].row_dimensions[3].hidden = True
    made.save(path)
    table = read_table(path, COLUMNS)
    assert len(table.rows) == 2
    assert "rows 3 are hidden" in table.warnings[0]


def test_a_date_is_not_a_load(path):
    book(Data=[HEADER, ["A", date(2024, 1, 2)]]).save(path)
    with pytest.raises(InputError, match='"2024-01-02" is not a number'):
        rows(path)


def test_a_percentage_is_read_as_shown(path):
    made = book(Data=[["strain (%)"], [0.05]])
    made["Data"]["A2"].number_format = "0%"
    made.save(path)
    assert read_table(path, [Column(name="strain", kind="number")]).rows[0]["strain"] == 5


def test_entities_are_not_expanded(path):
    book(Data=[HEADER, ["A", 1]]).save(path)
    rewrite(path, b"<worksheet ", b'<!DOCTYPE worksheet [<!ENTITY e "9">]><worksheet ')
    rewrite(path, b"<v>1</v>", b"<v>&e;</v>")
    with pytest.raises(InputError, match="damaged"):
        rows(path)


def test_damage_and_unpacked_size(path, monkeypatch):
    book(Data=[HEADER, ["A", 1]]).save(path)
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 100)
    with pytest.raises(InputError, match="unpacks to more than"):
        rows(path)
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        rows(path)
