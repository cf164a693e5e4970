"""Damaged and oversized input gives one of our errors, and nothing else."""

import io
import random
import zipfile

import pytest

from causal_core.errors import DagfoldError, FormatError, LimitError
from causal_core.formats.graph.reading import READ_FORMATS, import_graph, parse_graph
from causal_core.formats.graph.writing import write_graph, write_summary
from causal_core.formats.table.workbook import MAX_UNPACKED_BYTES
from causal_core.formats.text.decoding import MAX_BYTES
from causal_core.graph import MAX_VARIABLES
from tests.formats.helpers import INPUTS, LOSSLESS, workbook
from tests.formats.test_other_formats import YED
from tests.formats.test_writing import PIECES, SUMMARY, awkward_graph

SEEDS = [
    *(path.read_bytes() for path in sorted(INPUTS.iterdir()) if path.stat().st_size),
    *(write_graph(awkward_graph(3), format).encode() for format in LOSSLESS),
    write_summary(SUMMARY, "json").encode(),
    YED.encode(),
    b'{"nodes": [{"id": 1}, {"id": "b"}], "links": [{"source": 1, "target": "b"}]}',
    b"network x {}\nvariable a { type discrete [2] {y, n}; }\nprobability (a | a) { table 1; }",
    b"m <- 'f =~ a*x + c(1,2)*y\ny ~~ x'\nlatents(g) <- c('f')",
    b"a,b,c\n0,-1,2\n1,0,0\n1,0,0",
    b"graph TD\nsubgraph s\na((x)) -- t --> b\nend\ns --> c:::latent",
]


def mutated(content, rng):
    data = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        end = start + rng.choice([0, 0, 1, 1, 2, 8, 40])
        other = rng.choice([content, rng.choice(SEEDS)])
        data[start:end] = rng.choice(
            [
                b"",
                rng.choice(PIECES).encode(),
                rng.choice(PIECES).encode(),
                rng.randbytes(1),
                other[rng.randrange(len(other)) :][: rng.randint(1, 20)],
            ]
        )
    return bytes(data)


def outcomes(seed, rounds, seeds=SEEDS):
    rng = random.Random(seed)
    for _ in range(rounds):
        content = mutated(rng.choice(seeds), rng)
        format = rng.choice([None] * 40 + list(READ_FORMATS))
        try:
            imported = import_graph(content, format=format)
        except DagfoldError as error:
            yield False, str(error).encode()
        else:
            yield True, write_graph(imported.graph, "json").encode()


@pytest.mark.parametrize("seed", range(3))
def test_mutated_files_are_read_or_refused(seed):
    assert {read for read, _ in outcomes(seed, 3000)} == {True, False}


def test_mutated_workbooks_are_read_or_refused():
    assert not all(read for read, _ in outcomes(0, 60, [workbook([["from", "to"], ["a", "b"]])]))


def many(template, number=MAX_VARIABLES + 1):
    return "".join(template.format(index) for index in range(number))


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: b" " * (MAX_BYTES + 1), "64 MB"),
        (lambda: "digraph {" + many("v{};") + "}", "5,000 variables"),
        (lambda: "from,to\n" + many("a,v{}\n"), "5,000 variables"),
        (lambda: many("a -> v{}\n"), "5,000 variables"),
        (lambda: "graph [" + many("node [ id {} ]") + "]", "5,000 variables"),
        (lambda: '{"nodes": [' + many('"{}",') + '"a"]}', "5,000 variables"),
        (lambda: f"dag {{ {{{many('a{} ', 999)}}} -> {{{many('b{} ', 999)}}} }}", "200,000 edges"),
        (lambda: f"graph TD\n{many('a{} & ', 999)}a --> {many('b{} & ', 999)}b", "200,000 edges"),
        (lambda: f"{many('a{} + ', 999)}a ~ {many('b{} + ', 999)}b", "200,000 edges"),
        (lambda: "digraph " + "{" * 5000, "nested"),
        (lambda: "graph [" + "a [" * 5000, "nested"),
        (lambda: "<graphml>" + "<a>" * 5000, "nested"),
        (lambda: "dagify(" + "c(" * 5000, "nested"),
        (lambda: "digraph {" + "a" * 1001 + "}", "1,000 characters"),
        (lambda: "from,to\n" + many("a,v{}\n", 1_000_001), "5,000 variables"),
        (lambda: "a," * 20_001, "20,000 columns"),
    ],
)
def test_past_a_limit_is_refused(build, words):
    with pytest.raises(LimitError, match=words):
        parse_graph(build())


def test_the_limit_itself_is_allowed():
    assert len(parse_graph("dag {" + many("v{} ", MAX_VARIABLES) + "}").nodes) == MAX_VARIABLES


def test_deep_json_is_refused():
    with pytest.raises(FormatError, match="nested"):
        parse_graph("[" * 100_000)


def test_workbook_that_unpacks_too_large_is_refused():
    out = io.BytesIO(workbook([["a", "b"]]))
    with zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/padding.xml", bytes(MAX_UNPACKED_BYTES))
    with pytest.raises(LimitError, match="unpacks"):
        parse_graph(out.getvalue())
