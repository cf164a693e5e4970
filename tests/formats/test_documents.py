"""Graphs in notebooks, Markdown, prose and workbooks, and the choice among several."""

import json

import pytest

from causal_core.cli import main
from causal_core.errors import FormatError, InputError
from causal_core.formats.graph import import_graph, parse_graph, read_graph
from tests.formats.helpers import REPORTED, check, shape, workbook

STORY = "We met on Monday, and we talked for long.\n\nThat is how the causal graph came about.\n\n"


def fenced(language, body):
    return f"```{language}\n{body}\n```\n"


def notebook(*cells, language="python", printed=None):
    listed = [
        {"cell_type": "markdown", "source": cell[1:]}
        if cell.startswith("¶")
        else {"cell_type": "code", "source": cell.splitlines(keepends=True), "outputs": []}
        for cell in cells
    ]
    if printed:
        listed[-1]["outputs"] = [{"output_type": "stream", "text": [printed]}]
    return json.dumps({"metadata": {"kernelspec": {"language": language}}, "cells": listed})


@pytest.mark.parametrize(
    "text",
    [
        fenced("bash", "pip install x -> y") + fenced("", "dag { a -> b }"),
        fenced("{r}", "x <- 'never closed")
        + "It's here.\n"
        + fenced("{r m, echo=F}", "dagify(b ~ a)"),
        fenced("{r}", 's <- "dag { a -> b }"')
        + fenced("{r}", "g <- dagitty(s)")
        + fenced("{r}", "f("),
        "```{r}\nx <- 1\n\n" + fenced("{r}", "dagify(b ~ a)"),
        fenced("{dot}", "//| label: fig\ndigraph { a -> b }"),
        fenced("{mermaid}", "%%| fig-cap: x\nflowchart LR\n a --> b"),
        fenced("{code-cell} ipython3", "---\ntags: [hide]\n---\nG = DiGraph([('a', 'b')])"),
        "1. Step\n   ```python\n   G = DiGraph([('a', 'b')])\n   ```",
        "> ```r\n> dagify(b ~ a)\n> ```",
        "~~~\ndigraph { a -> b }\n~~~",
        "\\section{Model}\n<<setup, echo=FALSE>>=\ng <- dagify(b ~ a)\n@\nText.",
        "<!-- draft -->\n# Title\n" + fenced("r", "dagify(b ~ a)"),
        "# Title\n\nAbout ~ 5 people.\n" + fenced("dot", "digraph { a -> b }"),
        fenced("json", '{"name": "x"}') + fenced("json", '{"edges": [["a", "b"]]}'),
        fenced("", "Edges:\na -> b"),
        fenced("", "source,target\na,b"),
        fenced("", ",a,b\na,0,1\nb,0,0"),
        STORY + "| Cause | Effect |\n|---|---|\n| a | b |\n" + fenced("r", "plot(1)"),
        STORY
        + "We write it as `dag { ... }`, here dag { a -> b } in short, and x -> y is not in it.",
        STORY + "flowchart LR\n  a --> b\n\nThat is all we know.",
        "dag { a -> b }\n\nWe think that this holds, since b -> a cannot be.",
        "Drawn in dagitty (version 3):\n\ndag {\na -> b\n}",
        "\\node (a) {a}; \\node (b) {b}; % Copied from a picture.\n\\draw[arrow] (a) -- (b);",
        "dag { a -> b }\nOnce more:\ndag { a -> b }",
        'import x\nHELP = """\n```\nz -> w\n```\n"""\nG = DiGraph([("a", "b")])',
        notebook("%%bash\nls (", "%time x = 1\ne = [('a', 'b')]", "print(", "G = nx.DiGraph(e)"),
        notebook("library(ggdag)", "dagify(b ~ a)", language="R"),
        notebook("%%R -i df\ng <- dagitty('dag { a -> b }')"),
        notebook("¶# Model\n" + fenced("mermaid", "graph TD\na --> b"), "x = 1"),
        notebook("G = nx.DiGraph(load())\nprint(dot(G))", printed="digraph {\na -> b\n}\n"),
        json.dumps(
            {"worksheets": [{"cells": [{"cell_type": "code", "input": ["DAG([('a','b')])"]}]}]}
        ),
    ],
)
def test_the_one_graph_is_found(text):
    assert not check(text, "a>b", filename="x.py" if text.startswith("import") else "").choices


def test_plain_blocks_of_edges():
    check(fenced("", "Baseline (all)\nAge >= 65 -> b"), "Baseline (all)|Age >= 65>b")
    check(fenced("", "a,b\nb,c"), "a>b|b>c")


def test_a_list_of_arrows_in_prose():
    text = STORY * 3 + "Confounding:\n- a -> b\n- a -> c\n\nEffect:\n- b -> c\n\n" + STORY
    check(text, "a>b|a>c|b>c")


@pytest.mark.parametrize(
    "text",
    [
        fenced("{r}", "#| echo: false\nx <- y") + fenced("{r}", "fit <- lm(y ~ x)"),
        fenced("", "pip install a, b") + fenced("yaml", "a: b\nb: c"),
        fenced("", "x <- 5\ny <- x"),
        fenced("", "## a -> b\n## b -> c"),
        fenced("", "a -> b -> c\n|         ^\n+---------+"),
        fenced("python", "def f(x) -> int:\n    return x"),
        fenced("js", "a => b"),
        fenced("mermaid", "sequenceDiagram\nA->>B: hi"),
        "---\ntitle: x\nauthor: y\n---\n\nChoose File -> Save.",
        notebook("import pandas", "¶Some text"),
        notebook(),
    ],
)
def test_there_is_no_falling_back_on_a_block(text):
    with pytest.raises(FormatError, match="No graph was found"):
        print(import_graph(text))


@pytest.mark.parametrize(
    "content",
    [
        "digraph { a -> b }\ndigraph { c -> d }",
        "dag { a -> b }\n\nWith more:\ndag { c -> d }",
        "graph TD\na --> b\n\ngraph LR\nc --> d",
        "Graph Nodes:\na;b\nGraph Edges:\n1. a --> b\nGraph Nodes:\nc;d\nGraph Edges:\n1. c --> d",
        "".join(
            f'graph [ directed 1 node [ id "{s}" ] node [ id "{t}" ]'
            f' edge [ source "{s}" target "{t}" ] ]\n'
            for s, t in ("ab", "cd")
        ),
        fenced("python", "DAG([('a', 'b')])") + fenced("r", "dagify(d ~ c)"),
        "library(x)\nl <- list(one = dagify(b ~ a), two = dagitty('c -> d'))",
        notebook("G = nx.DiGraph([('a', 'b')])", "G = nx.DiGraph()\nG.add_edge('c', 'd')"),
        workbook(
            [["Notes"], ["By", "me"]],
            [["from", "to"], ["a", "b"]],
            [[None, "c", "d"], ["c", 0, 1], ["d", 0, 0]],
        ),
    ],
    ids=lambda content: repr(content[:20]),
)
def test_of_several_graphs_the_first_is_taken_and_another_can_be_chosen(content):
    assert len(check(content, "a>b", "also has number 2").choices) == 2
    check(content, "c>d", "Number 2 of 2", number=2)
    for number in (0, 3):
        with pytest.raises(InputError, match="holds 2 graphs"):
            import_graph(content, number=number)


def test_the_library_lists_the_others_until_one_is_chosen():
    with pytest.warns(UserWarning, match="line 7: 3 variables, 2 edges.*number=") as caught:
        assert shape(read_graph(REPORTED / "two_graphs.txt")) == {"diet>weight"}
    assert caught[0].filename == __file__
    assert len(read_graph(REPORTED / "two_graphs.txt", number=2).edges) == 2


def test_the_commands_list_the_others_and_take_a_number(capsys):
    assert main(["convert", str(REPORTED / "two_graphs.txt")]) == 0
    first = capsys.readouterr()
    assert "sport" not in first.out
    assert "number 2 (line 7" in first.err and "--graph" in first.err
    assert main(["convert", str(REPORTED / "two_graphs.txt"), "--graph", "2"]) == 0
    assert "sport -> weight" in capsys.readouterr().out


def test_trouble_elsewhere_is_told_but_spoils_no_good_graph():
    check("dag { a -> b }\ndag { c -> }", "a>b", "Another graph (line 2) could not be read")
    check(fenced("r", "dagify(d ~ c c)") + fenced("r", "dagify(b ~ a)"), "a>b", "line 2")


def test_an_error_names_its_line_or_cell():
    with pytest.raises(FormatError, match="line 6:"):
        parse_graph("Text\n\n" + fenced("{r}", "g <- dagitty('dag {\n a ->\n}')"))
    with pytest.raises(FormatError, match="cell 3, line 2:"):
        parse_graph(notebook("¶a\nb", "x = 1", "g = '''digraph {\n a -> ;}'''"))
    with pytest.raises(FormatError, match="notebook is damaged"):
        parse_graph(notebook("x = 1")[:-9])


def test_a_workbook_may_have_data_and_notes_before_its_graph():
    data = [["age", "weight"], *([n, 2.5 * n] for n in range(90))]
    check(workbook(data, [["a", "b"], ["b", "c"]]), "a>b|b>c", "Sheet1")


def test_a_knitted_web_page():
    page = (
        '<!DOCTYPE html>\n<html><script>dagitty("dag { no -> graph }")</script>\n'
        '<pre class="sourceCode r"><code><span id="1"><a href="#1"></a>g <span>&lt;-</span> '
        "dagitty(&quot;dag { a -&gt; b }&quot;)</span></code></pre>\n"
        '<pre class="r"><code>exposures(g) &lt;- &#39;a&#39;</code></pre>\n'
        '<pre class="mermaid">flowchart LR\n c --> d</pre></html>'
    )
    imported = check(page, "a>b")
    assert imported.graph.exposure == ("a",)
    assert [choice.place for choice in imported.choices] == ["“g”, line 3", "line 5"]
    with pytest.raises(FormatError, match="No graph was found in the web page"):
        import_graph("<html><p>a -&gt; b</p></html>")
