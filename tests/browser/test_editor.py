"""Drawing and editing with the mouse and the keyboard."""

from playwright.sync_api import expect

from causal_core.graph import Graph
from causal_core.workspace.document import Settings, Workspace
from tests.support.app import App, Server
from tests.support.graphs import G1

SPOTS = {"A": (450, 70), "B": (300, 180), "C": (600, 180), "D": (450, 290), "E": (450, 420)}


def add(app, name, x, y):
    app.canvas("graph").dblclick(position={"x": x, "y": y})
    app.page.keyboard.type(name)
    app.page.keyboard.press("Enter")


def middle(app, name):
    box = app.node("graph", name).bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(app, start, end):
    app.page.mouse.move(*start)
    app.page.mouse.down()
    app.page.mouse.move(*end, steps=3)
    app.page.mouse.up()


def connect(app, source, target):
    drag(app, middle(app, source), middle(app, target))


def edges(app):
    return app.canvas("graph").locator("[data-edge]")


def test_draw_undo_redo_reload_restart_and_summarize(browser, tmp_path):
    with Server(tmp_path) as server, App(browser, server) as app:
        app.open().click("Draw a new graph")
        for name, spot in SPOTS.items():
            add(app, name, *spot)
        for edge in G1.edges:
            connect(app, *edge)
        assert app.settle().saved().graph.edges == G1.edges
        app.page.keyboard.press("Control+z")
        app.click("Undo")
        expect(edges(app)).to_have_count(3)
        app.click("Redo").click("Redo")
        expect(edges(app)).to_have_count(5)
        drawn = app.settle().saved().graph
        app.page.reload()
        expect(edges(app)).to_have_count(5)
        link = app.page.url.split("?")[1]
        app.page.goto("about:blank")
        server.restart()
        app.open(f"summarize?{link}").sees("5 variables fold into 3 clusters, with 2 added edges")
        assert app.saved().graph == drawn
        assert drawn.positions["B"][0] < drawn.positions["A"][0] < drawn.positions["C"][0]


def test_no_edit_is_lost_however_fast(app):
    app.open().click("Draw a new graph")
    names = [f"v{index}" for index in range(20)]
    for index, name in enumerate(names):
        add(app, name, 100 + 170 * (index % 5), 60 + 110 * (index // 5))
    assert list(app.settle().saved().graph.nodes) == names


def test_a_cycle_is_refused_and_shown(app):
    app.open(work=G1)
    connect(app, "D", "A")
    app.sees("D → A would close the cycle D → A → B → D")
    expect(app.canvas("graph").locator("[data-edge].bad")).to_have_count(2)
    expect(edges(app)).to_have_count(5)
    assert app.saved().graph == G1


def test_selection_actions_and_keys(app):
    app.open(work=Workspace(graph=G1, settings=Settings(alone=("E",))))
    app.click_edge("graph", "D → E").click("Reverse")
    assert ("E", "D") in app.saved().graph.edges
    app.click("Make bidirected")
    assert set(app.saved().graph.bidirected[0]) == {"D", "E"}
    app.node("graph", "A").click()
    app.click("Exposure").type("Description", "The start")
    app.node("graph", "E").dblclick()
    app.page.keyboard.type("Recovery")
    app.page.keyboard.press("Enter")
    app.node("graph", "B").click()
    app.node("graph", "C").click(modifiers=["Shift"])
    app.page.keyboard.press("Delete")
    saved = app.settle().saved()
    assert saved.graph.nodes == ("A", "D", "Recovery")
    assert saved.graph.exposure == ("A",)
    assert saved.graph.descriptions == {"A": "The start"}
    assert saved.settings.alone == ("Recovery",)


def test_moving_keeps_the_rest_in_place_and_tidy_forgets_it(app):
    app.open(work=G1)
    before, (x, y) = middle(app, "A"), middle(app, "E")
    drag(app, (x, y), (x + 200, y - 30))
    app.settle()
    assert middle(app, "A") == before
    assert abs(middle(app, "E")[0] - x - 200) < 3
    assert not app.click("Tidy").saved().graph.positions


def test_text_view_is_in_step_and_keeps_a_refused_text(app):
    app.open(work=G1.replace(groups={"Early": ["A", "C"]}))
    text = app.page.get_by_role("textbox", name="One arrow a line")
    text.fill("dag { A -> B -> }")
    app.click("Apply").sees("The graph was not changed")
    expect(text).to_have_value("dag { A -> B -> }")
    text.fill("dag { A -> B -> F }")
    app.click("Apply")
    expect(edges(app)).to_have_count(2)
    assert app.saved().graph.groups == {"Early": ("A",)}
    app.click("Undo")
    assert "D -> E" in text.input_value()


def type_in_table(app, table, *, row, column, text):
    grid = app.page.get_by_test_id("data-grid-canvas").nth(table)
    # The grid misses a click that comes at the very moment the pointer does.
    grid.hover(position={"x": 85, "y": 50}, force=True)
    app.settle()
    grid.click(position={"x": 90, "y": 50}, force=True, delay=120)
    app.settle()
    for key in ["ArrowDown"] * row + ["ArrowRight"] * column + ["Enter"]:
        app.page.keyboard.press(key, delay=60)
    app.page.locator("#portal textarea").fill(text)
    app.page.keyboard.press("Enter", delay=200)
    app.settle()


def test_tables_edit_by_keyboard_in_one_step(app):
    app.open(work=G1).tab("Tables")
    type_in_table(app, 0, row=0, column=2, text="Early")
    type_in_table(app, 0, row=0, column=0, text="Age")
    type_in_table(app, 1, row=4, column=2, text="F")
    graph = app.click("Apply").saved().graph
    assert (graph.edges[0], graph.edges[-1]) == (("Age", "B"), ("D", "F"))
    assert graph.groups == {"Early": ("Age",)}
    assert app.click("Undo").saved().graph == G1


def test_groups_and_arrows_are_made_by_keyboard(app):
    def keys(*steps):
        for step in steps:
            if step in G1.nodes:
                app.node("graph", step).focus()
            else:
                app.page.keyboard.press(step)
        return app.settle().saved().graph

    app.open(work=G1)
    assert keys("B", "Enter", "C", "Shift+Enter", "g", *"mid", "Enter").groups == {
        "mid": ("B", "C")
    }
    assert ("B", "C") in keys("c").edges
    assert keys("B", "Enter", "n", *"hub", "Enter").groups == {"hub": ("B", "C")}
    assert keys("u").groups == {"hub": ("C",)}
    x, y = keys("Control+z").positions["B"]
    assert app.saved().graph.groups == {"hub": ("B", "C")}
    assert keys("Shift+ArrowRight").positions["B"] == (x + 20, y)


def test_a_cyclic_and_partly_directed_graph_is_mended_by_clicks(app):
    graph = Graph([("a", "b"), ("b", "c"), ("c", "a")], undirected=[("c", "d"), ("d", "e")])
    app.open("summarize", graph).sees("cycle").click("Mend it on the Graph page")
    expect(app.canvas("graph").locator("[data-edge].bad")).to_have_count(3)
    app.click("Reverse")
    expect(app.canvas("graph").locator("[data-edge].warn")).to_have_count(2)
    mended = app.click("Orient the rest").sees("Summarize this graph").saved().graph
    assert {("b", "a"), ("c", "d"), ("d", "e")} <= set(mended.edges)


def test_a_pasted_matrix_says_its_direction_and_can_be_flipped(app):
    app.open().click("Paste")
    app.page.get_by_role("textbox", name="Paste or type").fill(",x,y\nx,0,1\ny,0,0")
    app.click("Read graph").sees("causes")
    assert app.saved().graph.edges == (("x", "y"),)
    assert app.click("Flip").saved().graph.edges == (("y", "x"),)
