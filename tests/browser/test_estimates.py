from dataclasses import replace

import numpy as np
from playwright.sync_api import expect

from causal_core.graph import Graph
from causal_core.workspace.document import Settings, Workspace
from tests.inference.test_estimation import TRIANGLE, triangle
from tests.support.app import App, Server

TAB = "Size of the effect"
WORK = Workspace(
    graph=TRIANGLE.replace(exposure=["T"], outcome=["Y"]), settings=Settings(method="cagres", k=3)
)


def upload(app, table):
    app.tab(TAB).click("Use my own data")
    return app.upload("study.csv", table.to_csv(index=False))


def unfold(app, title):
    app.page.get_by_text(title, exact=True).click()
    return app.settle()


def test_from_a_table_with_codes_to_an_estimate_in_the_report(app):
    table = triangle(1500, binary=True).set_axis(["confounder", "t", "y"], axis=1)
    table.loc[:29, "y"] = 999
    upload(app.open("effects", WORK), table).sees("y holds 999 in 30 rows").sees("No column for Z")
    expect(app.page.get_by_text("Setting T to 1")).to_have_count(0)
    app.choose("It stands for the variable", "Z").click("Treat 999 as missing")
    app.click("Estimate the effect").sees("Setting T to 1 rather than 0 raises Y by")
    before = app.saved()
    assert (before.data.missing, before.data.variables) == ({"y": ("999",)}, {"confounder": "Z"})
    unfold(app, "Can I trust it?").sees("a hidden confounder would have to explain")
    expect(app.page.get_by_test_id("stVegaLiteChart")).to_have_count(3)
    assert app.saved() == before
    (kept,) = app.click("Add to the report").saved().data.estimates
    assert kept.adjusted.low < 2 < kept.adjusted.high < kept.unadjusted.low
    assert (kept.rows_used, kept.rows_total, kept.simulated) == (1470, 1500, False)
    assert "999 counted as missing" in kept.method and "doubly robust" in kept.method
    app.click("Your data").choose("Its type", "category")
    assert not app.sees("taken out of the report").saved().data.estimates


def test_the_table_stays_with_its_browser_and_reaches_the_disk_only_on_request(browser, tmp_path):
    def stored():
        return list(tmp_path.glob("tables/*"))

    with Server(tmp_path) as server, App(browser, server) as app:
        upload(app.open("effects", WORK), triangle(500)).click("Estimate the effect")
        app.page.reload()
        app.settle().tab(TAB).sees("Raising T by 1 raises Y")
        with App(browser, server) as other:
            other.page.goto(app.page.url)
            other.tab(TAB).sees("Upload the file again")
            expect(other.page.get_by_text("Raising T by 1")).to_have_count(0)
        assert not stored()
        unfold(app.click("Your data"), "Keep, replace or remove the table")
        unfold(app, "Keep a copy on this computer")
        server.restart()
        app.page.reload()
        app.settle().tab(TAB).sees("Raising T by 1 raises Y")
        assert len(stored()) == 1
        unfold(app.click("Your data"), "Keep, replace or remove the table")
        expect(app.page.get_by_text("In made-up data")).to_have_count(0)
        app.click("Remove this data").sees("Simulated data").sees("In made-up data only: ")
        assert not stored()


def test_a_bent_dose_is_drawn_and_any_two_doses_are_compared(app):
    name = "<b>x</b> $a$"
    graph = Graph([("Z", name), ("Z", "Y"), (name, "Y")], exposure=[name], outcome=["Y"])
    table = triangle(1000).assign(Y=lambda t: t.Y + np.abs(t["T"])).rename(columns={"T": name})
    upload(app.open("effects", replace(WORK, graph=graph)), table).click("Estimate the effect")
    app.sees(f"The effect of {name} on Y is not a straight line")
    app.click("What to compare").choose("Compare", "Two values")
    dose = app.page.get_by_role("spinbutton", name="This value")
    dose.fill("1.234")
    dose.press("Enter")
    app.sees(f"Setting {name} to 1.234 rather than")
    assert app.saved().data.levels[name][0] == "1.234"
    expect(app.page.locator(".katex")).to_have_count(0)
