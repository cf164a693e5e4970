from playwright.sync_api import expect


def test_the_tour_leads_from_a_merge_to_an_adjustment_set(app):
    app.open("tour")
    for title in ("A merge", "costs", "lost independence", "forbidden", "needs care"):
        app.click("Continue")
        expect(app.page.get_by_role("heading", level=1)).to_contain_text(title)
    app.sees("has a cycle, so nothing causal can be read").click("Continue")
    for pair in ("DE", "BC"):
        for name in pair:
            app.node("summary", name).click()
        app.click("Merge them")
    app.sees("you added 3 edges. CaGreS adds 2, and the fewest possible is 2")
    app.click("Continue").sees("Smoking affects both, so it is a confounder")
    app.click("Continue").sees("adjustment set: Education, Smoking, Neighbourhood walkability")
    expect(app.canvas("lesson 0").get_by_text("Mediators").first).to_be_visible()
