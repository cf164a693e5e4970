import io
import pickle

import numpy as np
import pandas as pd
import pytest

from causal_core.errors import FormatError, InputError, LimitError
from causal_core.formats.data import delimited, limits
from causal_core.formats.data.large_text import SMALL_BYTES
from causal_core.formats.data.reading import import_data
from causal_core.graph import Graph
from causal_core.inference.estimation.dataset import align_data, unobserved_in

HEADER, ROWS = "site,größe,arm\n", "047,1.5,drug\n112,-2000.25,None\n047,,drug\n003,4,None\n"
EXPECTED = {
    "site": ["047", "112", "047", "003"],
    "größe": [1.5, -2000.25, None, 4],
    "arm": ["drug", "None", "drug", "None"],
}


def parse_data(content):
    return import_data(content).table


def values(table):
    return {n: [None if pd.isna(cell) else cell for cell in cells] for n, cells in table.items()}


def european(text):
    return text.replace(",", ";").replace(".", ",").replace("2000", "2.000")


SAVED = {
    "plain": str.encode,
    "tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "european": lambda text: european(text).replace("\n", "\r\n").encode("cp1252"),
    "title": lambda text: f"Trial of 2024\n\n{text}\nSource: the registry\n".encode("utf-8-sig"),
    "totals": lambda text: f"{text},,\nTotal,12,\n".encode(),
    "units": lambda text: text.replace(HEADER, f"{HEADER},cm,\n").encode(),
    "thousands": lambda text: text.replace("-2000.25", '"-2,000.25"').encode(),
    "gaps": lambda text: text.replace(",,", ",#N/A,").replace(",", ", ").encode(),
    "margins": lambda text: "".join(f",{line},\n" for line in text.splitlines()).encode(),
    "joined": lambda text: (text + HEADER).encode(),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("copies", [1, SMALL_BYTES // len(ROWS) + 1], ids=["small", "large"])
def test_a_table_reads_the_same_however_it_was_saved(save, copies):
    table = parse_data(save(HEADER + ROWS * copies))
    assert len(table) == 4 * copies
    assert values(table.head(4)) == values(table.tail(4)) == EXPECTED


def test_workbooks_and_parquet():
    workbook, frame = io.BytesIO(), pd.DataFrame(EXPECTED, index=[9, 7, 8, 1])
    frame.to_excel(workbook, index=False, startrow=2, startcol=1)
    assert values(parse_data(workbook.getvalue())) == EXPECTED
    assert values(parse_data(frame.to_parquet())) == EXPECTED


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        ("x;y\n1,250;1\n2,500;2\n", [1.25, 2.5], "two ways"),
        ('x,y\n"1,250",1\n"2,500",2\n', [1250, 2500], "two ways"),
        ("x;y\n1.250;0,5\n2.500;2\n", [1250, 2500], "two ways"),
        ("x,y\n$1 200,1\n(3),2\n４,3\n5-,4\n50%,5\n", [1200, -3, 4, -5, 0.5], None),
        ("x,y\n1,1\n2,1\n<5,2\n", ["1", "2", "<5"], "Change its type"),
        ("x,y\nYes,1\nyes,1\nNO,2\n", ["Yes", "Yes", "NO"], None),
        ('"x" "y"\n"1" 0.5 3\n"2" 0.7 3\n', [0.5, 0.7], "row labels"),
        (",x,y\n0,5,1\n1,6,1\n", [5, 6], None),
    ],
)
def test_cells_as_people_write_them(text, expected, note):
    imported = import_data(text.encode())
    assert values(imported.table)["x"] == expected
    assert note in " ".join(imported.notes) if note else not imported.notes


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"x,y\n", "no rows"),
        (b"x,x\n1,2\n", "two columns are named “x”"),
        (b"1.5,2\n3,4\n", "numbers, not names"),
        (b"x,y\n1,2\n3,4,5\n6,7\n8,9\n", "line 3"),
        (pickle.dumps([1, 2]), "pickle"),
        (b"PAR1\x15\x04 cut off", "damaged"),
    ],
)
def test_a_bad_file_is_explained(content, words):
    with pytest.raises(FormatError, match=words):
        parse_data(content)


def test_the_limit_on_rows(monkeypatch):
    monkeypatch.setattr(limits, "MAX_DATA_ROWS", 3)
    for content in ((HEADER + ROWS).encode(), pd.DataFrame(EXPECTED).to_parquet()):
        with pytest.raises(LimitError, match="limit of 3 rows"):
            parse_data(content)


def test_columns_are_matched_corrected_and_retyped():
    graph = Graph(nodes=["Blood pressure", "Site", "Age", "Gene", "Mood"], latent=["Gene"])
    table = pd.DataFrame(
        {"blood_PRESSURE": [1, 2], "site": ["047", "x"], "years": [3, 4], "gene": 1, "mood": np.nan}
    )
    assert unobserved_in(graph, align_data(graph, table)) == ("Age", "Mood")
    data = align_data(
        graph,
        table,
        columns={"Age": "years", "Blood pressure": None},
        types={"Site": "number", "Age": "category"},
    )
    assert values(data) == {"Site": [47, None], "Age": ["3", "4"]}
    with pytest.raises(InputError, match="no column for “yeers”"):
        align_data(graph, table, columns={"Age": "yeers"})


@pytest.fixture
def past_the_forgiving_reader(monkeypatch):
    def refuse(content):
        raise LimitError("The file is larger than 64 MB, the limit.")

    monkeypatch.setattr(delimited, "read_table", refuse)
    return "x,y,remark\n" + "1,2,fine\n" * (SMALL_BYTES // 8)


@pytest.mark.parametrize(
    ("line", "last"),
    [
        ('3,4,"said, ""no"""', [3, 4, 'said, "no"']),
        ('3,4, "a, b"', [3, 4, "a, b"]),
        ("3,4", [3, 4, None]),
    ],
)
def test_one_odd_row_does_not_lower_the_limit(past_the_forgiving_reader, line, last):
    table = parse_data(f"{past_the_forgiving_reader}{line}\n5,6,end\n".encode())
    assert [cells[0] for cells in values(table.iloc[-2:-1]).values()] == last


def test_a_large_file_names_its_bad_row(past_the_forgiving_reader):
    with pytest.raises(FormatError, match=f"line {SMALL_BYTES // 8 + 2}: this row has more"):
        parse_data(f"{past_the_forgiving_reader}1,2,3,4,5,6,7\n".encode())


@pytest.mark.parametrize("copies", [3, SMALL_BYTES // 8], ids=["small", "large"])
@pytest.mark.parametrize("end", ["3,4", "3", '3,4,"unfinis', "3,é"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_cut_off_last_line_is_named_and_left_out(copies, end, encoding):
    content = ("x,y,remark\n" + "1,2,fine\n" * copies + end).encode(encoding)
    imported = import_data(content[:-1] if end.endswith("é") else content)
    assert len(imported.table) == copies
    assert "is cut off" in " ".join(imported.notes)


@pytest.mark.parametrize("end", ["3,4,", '3,4,"two\nlines"', '3,4,5" tall', "3\n3,4"])
def test_a_whole_last_line_needs_no_line_end(end):
    imported = import_data(f"x,y,remark\n1,2,a\n1,2,b\n{end}".encode())
    assert values(imported.table)["y"][-1] == 4
    assert not imported.notes


@pytest.mark.parametrize("rows", [3, 60_000])
@pytest.mark.parametrize(
    ("name", "page"),
    [("Yaş", "cp1254"), ("Amžius ė", "cp1257"), ("อายุ", "cp874"), ("Płeć", "cp1250")],
)
def test_the_graphs_names_settle_the_code_page(name, page, rows):
    content = (f"{name};y\n" + "12345;6789\n" * rows).encode(page)
    imported = import_data(content, names=[name, "y"])
    assert list(imported.table) == [name, "y"] and len(imported.table) == rows
    assert name in imported.notes[0]
    assert not import_data(content.decode(page).encode(), names=[name]).notes
