import csv
import datetime
import gzip
import io
import pickle

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from causal_core.errors import FormatError
from causal_core.formats.table.cells import cell_name, parse_number, write_csv
from causal_core.formats.table.rows import read_table, sniff_table
from causal_core.formats.text.decoding import decode
from causal_core.formats.text.names import match_names
from tests.formats.helpers import workbook


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Âge;Décès;Größe;l’été", "cp1252"),
        ("Wzrost;Płeć;Ciśnienie;Białko", "cp1250"),
        ("a → b", "gbk"),
        ("Décès;Größe", "mac_roman"),
        ("Возраст;Курение\nКурение;Давление\nДавление;Инсульт", "cp1251"),
        ("年齢,喫煙\n喫煙,血圧\n血圧,脳卒中のリスク", "cp932"),
        ("年龄,吸烟\n吸烟,血压\n血压,中风", "gbk"),
        ("Ηλικία;Κάπνισμα\nΚάπνισμα;Πίεση", "cp1253"),
        ("나이,흡연\n흡연,혈압\n혈압,뇌졸중", "cp949"),
    ],
)
def test_code_page_is_guessed_and_the_guess_is_told(text, encoding):
    decoded = decode(text.encode(encoding))
    assert decoded.text == text
    assert "not UTF-8" in decoded.assumptions[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        *((pickle.dumps({"a": 1}, protocol), "to_csv") for protocol in (0, 2, 5)),
        (gzip.compress(b"a,b", mtime=0), "Unpack"),
        ("Âge\nDécès\n".encode() + b"\xe9", "line 3"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)), "not text"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        ("a,b".encode("utf-16")[:-1], "cut short"),
    ],
)
def test_what_is_not_text_is_refused(content, words):
    with pytest.raises(FormatError, match=words):
        decode(content)


def test_rows_keep_their_text_and_line_numbers():
    table = read_table('Title\n\n;a;;b\n;"x\ny";;007\n\n;NA ;;1,0\n')
    assert table.rows == ((3, ("a", "b")), (4, ("x\ny", "007")), (7, ("NA ", "1,0")))
    assert (table.separator, table.titles[0].line) == (";", 1)


def test_damaged_workbook_is_refused():
    content = workbook([["a", "b"]])
    with pytest.raises(FormatError, match="damaged"):
        read_table(content[:-30])


def test_layout_is_found_in_a_head_that_ends_inside_a_letter():
    content = ("Étude\n\nâge;é\n" + '1,5;"é"\n' * 50).encode("utf-16")
    for size in range(60, 80):
        layout = sniff_table(content[:size])
        assert (layout.encoding, layout.separator, layout.header_line) == ("utf-16", ";", 3)


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        *[("0,4", 0.4), (" −1e-3 ", -0.001), ("40 %", 0.4), (".5", 0.5), ("1,234", 1.234)],
        *[("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1\xa0234", 1234), ("1,234,567", 1234567)],
        *[(cell, None) for cell in ("", "NA", "nan", "inf", "1e999", "1_0", "1,2,3", "1.2.3")],
    ],
)
def test_numbers(cell, number):
    assert parse_number(cell) == number


def test_names_match_loosely_but_never_by_a_guess():
    assert match_names(["blood_pressure", "x"], ["Blood Pressure"]) == {
        "blood_pressure": "Blood Pressure"
    }
    assert match_names(["AGE", "age"], ["age"]) == {"age": "age"}
    assert match_names(["AGE"], ["age", "Age"]) == {}
    assert match_names(["a b", "a_b"], ["AB"]) == {}


def test_csv_runs_no_formula_and_gives_names_back():
    names = ["=1+1", "+x", "-x", "@a", "\t=a", " =a", "'=a", "''=a'", "' a'", "'a'", "a;=b", "-1+1"]
    text = write_csv([names, [-1.5, "-2e-3", None]])
    cells, numbers = csv.reader(io.StringIO(text))
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)
    assert numbers == ["-1.5", "-2e-3", ""]
    assert list(map(cell_name, cells)) == names


def test_a_workbooks_cells_read_as_a_spreadsheet_shows_them():
    rich = CellRichText("in ", TextBlock(InlineFont(b=True), "bold"))
    day, moment = datetime.date(2020, 2, 29), datetime.datetime(2020, 2, 29, 8, 30)
    cells = [7, -2.5, 1e-7, True, "007", " é&<", "#N/A", rich, day, moment, datetime.time(9, 15)]
    table = read_table(workbook([[], cells, [None, "second", None, 1]]))
    rows = (*table.titles, *table.rows)
    assert rows[0] == (
        2,
        (
            *("7", "-2.5", "1e-07", "TRUE", "007", " é&<", "#N/A", "in bold"),
            *("2020-02-29", "2020-02-29 08:30:00", "09:15:00"),
        ),
    )
    assert rows[1].cells[:4] == ("", "second", "", "1")


def test_a_long_sheet_keeps_every_row():
    rows = [[f"name {number}", str(number)] for number in range(700)]
    assert [list(row.cells) for row in read_table(workbook(rows)).rows] == rows
