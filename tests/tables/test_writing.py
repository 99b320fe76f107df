import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables.columns import Column
from designer.tables.reading import read_table
from designer.tables.writing import write_table

COLUMNS = (Column(name="zone", kind="text"), Column(name="load", kind=Dimension.FORCE), Column(name="ok", kind="flag"))
HEADERS = ["zone", "load_kN", "ok"]
NAMES = st.text("=+-@'\",;\t\n Aé区1.", min_size=1, max_size=8).filter(lambda name: name == name.strip())


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@given(
    st.lists(
        st.tuples(NAMES, st.integers(-(10**8), 10**8).map(lambda n: n / 1000), st.booleans()), min_size=1, max_size=4
    )
)
def test_what_is_written_reads_back(tmp_path_factory, suffix, rows):
    path = tmp_path_factory.getbasetemp() / f"written{suffix}"
    write_table(path, HEADERS, rows)
    assert [tuple(row.values.values()) for row in read_table(path, COLUMNS).rows] == rows


def test_csv_opens_in_excel_without_running_text(tmp_path):
    write_table(tmp_path / "a.csv", HEADERS, [["=1+1", np.float64(-2.5), np.True_], ["東", np.nan, None]])
    assert (tmp_path / "a.csv").read_bytes() == "\ufeffzone,load_kN,ok\r\n'=1+1,-2.5,true\r\n東,,\r\n".encode()


def test_workbook_text_is_not_a_formula(tmp_path):
    write_table(tmp_path / "a.xlsx", HEADERS, [["=1+1", 2, True]])
    assert [cell.data_type for cell in load_workbook(tmp_path / "a.xlsx").active[2]] == ["s", "n", "b"]


@pytest.mark.parametrize("name", ["a.xls", "absent/a.csv", "absent/a.xlsx"])
def test_what_cannot_be_written_leaves_nothing(tmp_path, name):
    with pytest.raises(InputError, match="cannot be written"):
        write_table(tmp_path / name, HEADERS, [])
    assert not list(tmp_path.iterdir())
