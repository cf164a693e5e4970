"""Warnings about exports, spreadsheet formulas, and TikZ."""

import csv
import io
import random
import re
import shutil
import subprocess
import warnings

import pytest

from causal_core.cli import main
from causal_core.errors import InputError
from causal_core.formats.graph import (
    FORMATS,
    export_warnings,
    parse_graph,
    write_graph,
    write_summary,
)
from causal_core.formats.graph.writers import needs_unicode_tex
from causal_core.formats.table import cell_name, write_csv
from causal_core.graph import Graph
from causal_core.summary import Summary
from tests.formats.helpers import shape
from tests.support.graphs import G1

HIDDEN = Graph([("t", "y")], bidirected=[("t", "y")])
OPEN = Graph(undirected=[("t", "y")])
HOSTILE = [
    *("\\input{/etc/passwd}", "50% & #1", "$x_1^2$", "}{", "[a]", "*b", "a\\\\b", "~<|>", "a\n\nb"),
    *(
        "^^5cend",
        "x;y",
        'say "hi"',
        "Größe ≥ 5 µg",
        "β-blocker",
        "Płeć",
        "a--b",
        "(",
        "\\",
        "\x07z",
    ),
    "a_very_long_identifier_that_must_be_broken",
    "Several words that need more than one line [sic]",
]


@pytest.mark.parametrize(
    ("graph", "format", "words"),
    [
        (HIDDEN, "dot", "DoWhy.*not identifiable.*GML"),
        (OPEN, "dot", "DoWhy.*undirected.*DAGitty"),
        (OPEN, "gml", "cycle.*DAGitty"),
        (HIDDEN, "graphml", "cycle.*GML"),
        (HIDDEN, "csv", "“type”.*GML"),
        (Graph([("a", "=b")]), "csv", "“=b”.*JSON"),
        (Graph([("a", "b\\")]), "dot", "name.*GML"),
        (Graph([("a", "node")]), "dagitty", "refuses.*“node”.*GML"),
        (Graph([("a", "b\nc")]), "dagitty", "cannot spell"),
        (Graph([("a", "s")], selected=["s"]), "gml", "selected.*DAGitty"),
        (Graph([("a", "血圧")]), "tikz", "LuaLaTeX"),
        (Graph([("a", "b")], groups={"G": ["a"]}), "tikz", "groups.*DOT"),
    ],
)
def test_a_change_of_meaning_is_warned_of_with_the_format_to_use(graph, format, words):
    with pytest.warns(UserWarning, match=words) as caught:
        write_graph(graph, format)
    assert [warning.filename for warning in caught] == [__file__]


def test_there_is_no_warning_without_a_cause():
    graph = G1.replace(exposure=["A"], outcome=["E"], latent=["B"])
    assert not any(export_warnings(graph, format) for format in FORMATS)
    assert not any(export_warnings(HIDDEN, format) for format in ("gml", "dagitty", "json"))


def test_a_summary_warns_only_of_what_is_left_in_it():
    with pytest.warns(UserWarning, match="DoWhy"):
        write_summary(Summary(HIDDEN, [["t"], ["y"]]), "dot")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        write_summary(Summary(HIDDEN, [["t", "y"]]), "dot")


@pytest.mark.parametrize("command", [["convert"], ["summarize", "-k", "2"]])
def test_the_commands_warn_beside_their_output(command, tmp_path, capsys):
    (tmp_path / "g.txt").write_text("t -> y\nt <-> y")
    assert main([*command, str(tmp_path / "g.txt"), "--format", "dot"]) == 0
    printed = capsys.readouterr()
    assert "Warning: DoWhy" in printed.err
    assert shape(parse_graph(printed.out)) == shape(HIDDEN)


def test_no_formula_appears_whatever_the_spreadsheet_splits_at():
    rng = random.Random(0)
    for _ in range(3000):
        row = ["".join(rng.choices("x;\t\n,=+@-'\" ", k=rng.randint(1, 6))) for _ in range(2)]
        text = write_csv([["x;=3+3;y", *row]])
        for separator in ",;\t":
            cells = [
                c for cells in csv.reader(io.StringIO(text), delimiter=separator) for c in cells
            ]
            assert not any(cell.lstrip(" ").startswith(tuple("=+@-")) for cell in cells), text
        assert [cell_name(cell) for cell in next(csv.reader(io.StringIO(text)))][1:] == row


def hostile_graph():
    return Graph(
        [(HOSTILE[0], name) for name in HOSTILE[1:]],
        bidirected=[tuple(HOSTILE[:2])],
        undirected=[tuple(HOSTILE[2:4])],
        latent=HOSTILE[4:5],
        exposure=HOSTILE[:1],
    )


def test_tikz_shows_the_graph_and_is_read_back():
    graph = hostile_graph()
    shown = graph.renamed(lambda name: " ".join(name.replace("\x07", "").split()))
    back = parse_graph(write_graph(graph, "tikz"))
    assert (shape(back), back.latent, back.exposure) == (shape(shown), shown.latent, shown.exposure)


def test_tikz_of_a_summary_lists_members_and_keeps_causes_above_effects():
    text = write_summary(Summary(G1, [["A"], ["B", "C"], ["D", "E"]]), "tikz", names=["", "M", "N"])
    back = parse_graph(text)
    assert shape(back) == {"A>M", "M>N"}
    assert (
        back.positions["A"] < back.positions["M"] or back.positions["A"][1] < back.positions["M"][1]
    )
    assert re.search(r"\[details\].*\{B, C\}", text)


def test_an_empty_graph_has_no_tikz():
    with pytest.raises(InputError, match="TikZ"):
        write_graph(Graph(), "tikz")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex with TikZ")
def test_tikz_compiles_with_hostile_names_and_runs_none_of_them(tmp_path):
    letters = "".join(
        c for c in map(chr, range(32, 0x2200)) if not needs_unicode_tex(c) and c.isprintable()
    )
    graph = hostile_graph()
    summary = Summary(graph.replace(undirected=[]), [HOSTILE[:1], HOSTILE[1:4], HOSTILE[4:]])
    every_letter = Graph(nodes=[letters[n : n + 12] for n in range(0, len(letters), 12)])
    pictures = [
        write_graph(graph, "tikz"),
        write_summary(summary, "tikz"),
        write_graph(every_letter, "tikz"),
    ]
    (tmp_path / "main.tex").write_text(
        "\\documentclass{article}\\usepackage{tikz}\\usepackage[T1]{fontenc}\\begin{document}\n"
        + "\n".join(pictures)
        + "\\end{document}",
        encoding="utf-8",
    )
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-draftmode", "main.tex"]
    run = subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True)
    assert run.returncode == 0, run.stdout[-1500:]
    assert b"(/etc/passwd" not in run.stdout
