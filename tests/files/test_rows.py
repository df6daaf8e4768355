"""Tables of text come back cell for cell."""

import csv
import io

import pytest
from file_forms import workbook

from bitretrieval.files.rows import read_rows

TABLE = [["Class 3"], [], ["id", "name"], ["007", "Größe, A; B"], ["#8", 'a "b"\nc'], ["9", "–"]]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_cells_lines_and_dialect_are_kept(encoding, delimiter):
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(TABLE)
    found = read_rows(io.BytesIO(text.getvalue().encode(encoding)))
    assert found == (TABLE, [1, 2, 3, 4, 5, 7], encoding, delimiter)


def test_a_workbook_gives_text():
    found = read_rows(io.BytesIO(workbook([["id"], [1001], ["007"]])))
    assert found.rows == [["", "id"], ["", "1001"], ["", "007"]]


@pytest.mark.parametrize("last", ["3,c", '3,"c"'])
def test_an_open_quote_names_its_line(last):
    with pytest.raises(ValueError, match="quote on line 3"):
        read_rows(io.StringIO(f'id,name\n1,a\n2,"b\n{last}\n'))
