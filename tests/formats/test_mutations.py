"""Damaged input gives one of our errors, and nothing else.

For a longer run, set DAGFOLD_MUTATIONS to the factor by which to multiply the rounds.
"""

import io
import os
import random
import zipfile

import pytest

from causal_core.errors import DagfoldError
from causal_core.formats.data import read_data
from causal_core.formats.graph import READ_FORMATS, import_graph, write_graph, write_summary
from causal_core.formats.groups import import_groups
from causal_core.formats.similarity import import_similarity
from causal_core.workspace import open_content
from tests.formats import (
    test_code,
    test_documents,
    test_groups,
    test_other_formats,
    test_other_tools,
)
from tests.formats.helpers import INPUTS, LOSSLESS, REPORTED, workbook
from tests.formats.test_writing import PIECES, SUMMARY, awkward_graph
from tests.support.graphs import G1, ROOT

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
FACTOR = int(os.environ.get("DAGFOLD_MUTATIONS", 1))
SIGNS = [
    *PIECES,
    "<-",
    "%>%",
    "\\\\",
    "\\ud800",
    "\x00",
    "1e999",
    "9" * 30,
    "null",
    "[]",
    "{}",
    "()",
]


def cases(*tests):
    """The texts that these tests are run on."""
    listed = (case for test in tests for mark in test.pytestmark for case in mark.args[1])
    texts = (case[0] if isinstance(case, tuple) else case for case in listed)
    return [text.encode() for text in texts if isinstance(text, str) and len(text) < 3000]


def graph_files():
    paths = [*sorted(INPUTS.iterdir()), *sorted(REPORTED.iterdir())]
    return [
        *(path.read_bytes() for path in paths if path.is_file() and 0 < path.stat().st_size < 2000),
        *(write_graph(awkward_graph(3), format).encode() for format in LOSSLESS),
        write_summary(SUMMARY, "json").encode(),
        *cases(test_other_formats.test_reads, test_groups.test_groups_in_graph_files),
    ]


def mutated(content, rng, seeds):
    data = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 0, 1, 1, 2, 8, 40])
        other = rng.choice([content, rng.choice(seeds)])
        copied = other[rng.randrange(len(other)) :][: rng.randint(1, 30)]
        sign = rng.choice(SIGNS).encode()
        data[start:end] = rng.choice([b"", b"", sign, sign, sign, copied, copied, rng.randbytes(1)])
    return bytes(data)


def check_mutations(read, seeds, rounds):
    """Whatever is read or said must also be text that can be saved and shown."""
    rng, outcomes = random.Random(FACTOR), set()
    for _ in range(rounds * FACTOR):
        content = mutated(rng.choice(seeds), rng, seeds)
        try:
            repr(read(content, rng)).encode()
            outcomes.add("read")
        except DagfoldError as error:
            str(error).encode()
            outcomes.add("refused")
        except Exception as error:
            error.add_note(f"The input was {content!r}")
            raise
    assert outcomes == {"read", "refused"}


def read_graph(content, rng):
    imported = import_graph(content, format=rng.choice([None] * 80 + list(READ_FORMATS)))
    return write_graph(imported.graph, "json").encode(), " ".join(imported.assumptions).encode()


def test_graph_files():
    check_mutations(read_graph, graph_files(), 4000)


def test_other_tools_files():
    check_mutations(read_graph, cases(test_other_tools.test_reads), 1500)


def test_scripts():
    seeds = cases(
        test_code.test_reads,
        test_code.test_roles_follow_the_order_of_the_statements,
        test_code.test_a_graph_that_cannot_be_known_is_not_guessed,
    )
    check_mutations(read_graph, seeds, 2500)


def test_notebooks_and_markdown():
    check_mutations(read_graph, cases(test_documents.test_the_one_graph_is_found), 1500)


def test_files_of_groups():
    seeds = [text.encode() for text in test_groups.TYPED]
    check_mutations(lambda content, _: import_groups(content, test_groups.GRAPH), seeds, 600)


def test_similarity_tables():
    seeds = [b",A,B,C\nA,1,0.5,0\nB,0.5,1,0.2\nC,0,0.2,1", b"one;other;score\nA;B;0,4\nB;C;1"]
    seeds.append(b"variable,group\nA,x\nB,x\nC,y")
    check_mutations(lambda content, _: import_similarity(content, G1), seeds, 400)


def test_workspaces():
    seeds = [path.read_bytes() for path in sorted((ROOT / "tests/release").glob("workspace*.json"))]
    check_mutations(lambda content, _: open_content(content).understood, seeds, 200)


def test_data_tables(tmp_path):
    def read(content, _):
        (tmp_path / "data.csv").write_bytes(content)
        return read_data(tmp_path / "data.csv").shape

    seeds = [
        b'a,b,c\n1,2.5,"x y"\n2,NA,z\n3,1e3,z',
        "Title\n\nÂge;b\n1,5;ja\n2;nein".encode("cp1252"),
    ]
    check_mutations(read, seeds, 150)


def test_workbooks_damaged_inside_or_outside():
    book = workbook([["from", "to", "on"], ["a", "b", True], ["=1", 2.5]], [["x"]])
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if "theme" not in name}

    def read(content, rng):
        if rng.random() < 0.2:
            return import_graph(content)
        out, damaged = io.BytesIO(), rng.choice(list(parts))
        with zipfile.ZipFile(out, "w") as archive:
            for name, xml in parts.items():
                archive.writestr(name, mutated(xml, rng, [xml]) if name == damaged else xml)
        return import_graph(out.getvalue())

    check_mutations(read, [book], 300)
