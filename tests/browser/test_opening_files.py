"""Choosing among a file's graphs and code pages, loading groups, and warnings about downloads."""

from causal_core.graph import Graph
from tests.formats.helpers import REPORTED


def test_another_graph_and_another_code_page_can_be_chosen(app):
    app.open().upload("two.txt", (REPORTED / "two_graphs.txt").read_bytes())
    app.sees("The file holds 2 graphs")
    assert app.saved().graph.nodes == ("diet", "weight")
    app.page.get_by_text("line 7: 3 variables").click()
    app.settle().sees("Read 3 variables")
    assert "sport" in app.saved().graph.nodes

    app.upload("tr.txt", "Yaş -> Sağlık".encode("cp1254")).sees("Yaþ")
    app.choose("Code page", "Turkish (Windows-1254)")
    assert app.saved().graph.nodes == ("Yaş", "Sağlık")


def test_groups_are_loaded_and_a_download_warns(app):
    app.open(work=Graph([("Age", "Diet"), ("Diet", "Stroke")], bidirected=[("Diet", "Stroke")]))
    app.page.get_by_role("button", name="Load groups").click()
    app.page.get_by_role("textbox", name="Or type one group a line").fill("Life: diet, Sleep")
    app.click("Read groups").sees("not a variable of the graph: “Sleep”")
    assert app.saved().graph.groups == {"Life": ("Diet",)}
    app.page.keyboard.press("Escape")

    app.tab("Download").sees("DoWhy reads DOT's two-headed edges")
    app.choose("Format of the graph", "TikZ (LaTeX)")
    assert b"\\draw[bidirected]" in app.download("Download graph")
