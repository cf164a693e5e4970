import html
import io
import json
import re
import shlex
from dataclasses import replace
from html.parser import HTMLParser
from itertools import pairwise

import docx
import pytest

from causal_core.cli import main
from causal_core.graph import Graph
from causal_core.inference.estimation import Interval
from causal_core.question import Question
from causal_core.review.levels import Level
from causal_core.review.report import Facts, recommendations, write_html, write_word
from causal_core.review.returns import take_returns
from causal_core.review.verdicts import judge
from causal_core.workspace.current_summary import basis_of, fold
from causal_core.workspace.data_choices import DataChoices, KeptEstimate
from causal_core.workspace.document import Change, Finding, Settings, Workspace
from causal_core.workspace.examples import example_workspace
from tests.review.studies import STUDY, answer_file, between, top_of, with_setup
from tests.support.graphs import AWKWARD_NAMES, ROOT

ATTACK = "<script>alert(1)</script>{{ 7*7 }}<img src=x>"


def write_report(workspace, folded=None):
    return write_html(Facts(workspace, folded or fold(workspace)))


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.addresses, self.text, self.rows = set(), [], "", []
        self.in_cell = False
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "tr":
            self.rows.append([])
        if tag in ("td", "th"):
            self.in_cell = True
            self.rows[-1].append("")
        self.addresses += [value for name, value in attributes if name.endswith(("src", "href"))]

    def handle_endtag(self, tag):
        self.in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        self.text += data
        if self.in_cell:
            self.rows[-1][-1] += data

    def row(self, start):
        return next(row[1:] for row in self.rows if row[0].startswith(start))


def test_users_text_stays_text_and_nothing_is_fetched():
    graph = Graph(pairwise([*AWKWARD_NAMES, ATTACK]))
    workspace = Workspace(
        title=ATTACK,
        graph=graph,
        settings=Settings(k=9, method="cagres"),
        changes=(Change(text=f"Changed {ATTACK}", time="2026-01-01"),),
        findings=(Finding(kind="effect", title=ATTACK, sentence=ATTACK, rows=((ATTACK,),)),),
    )
    folded = fold(workspace)
    claim = Level(workspace, folded.summary).claims[0]
    page = Page(write_report(judge(workspace, claim, "agree", reviewer="R", note=ATTACK), folded))
    assert "svg" in page.tags and not {"script", "img", "b", "link"} & page.tags
    assert not page.addresses
    for text in (*AWKWARD_NAMES, f"R agrees: {ATTACK}", f"Changed {ATTACK}"):
        assert text in page.text


def test_only_a_finding_from_other_clusters_is_out_of_date():
    workspace = example_workspace("teaching")
    folded = fold(workspace)
    for basis, stale in ((basis_of(folded.summary), False), ("other", True)):
        finding = Finding(kind="effect", title="T", sentence="S", basis=basis)
        report = write_report(replace(workspace, findings=(finding,)), folded)
        assert ("Out of date" in report) == stale


@pytest.mark.parametrize("aim", ["meaning", "question", "edges"])
def test_the_reports_command_repeats_its_clusters(aim, tmp_path, monkeypatch, capfd):
    settings = Settings(k=9, aim=aim, seed=4, apart=(("Age", "Sex"),))
    workspace = replace(example_workspace("heart"), settings=settings)
    folded = fold(workspace)
    blocks = dict(re.findall(r'<pre id="(\w+)">(.*?)</pre>', write_report(workspace, folded), re.S))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "graph.dagitty").write_text(html.unescape(blocks["graph"]))
    assert main([*shlex.split(html.unescape(blocks["command"]))[1:], "--format", "json"]) == 0
    repeated = json.loads(capfd.readouterr().out)["clusters"]
    assert repeated == [list(cluster) for cluster in folded.summary.clusters]


ESTIMATE = KeptEstimate(
    question=Question(("Walking",), ("Stroke",)),
    treatment="Walking",
    outcome="Stroke",
    adjustment=("Age", "Income"),
    estimator="Regression",
    by_adjustment=True,
    data="cohort.csv",
    simulated=False,
    rows_used=90,
    rows_total=100,
    contrast="Yes against no",
    scale="difference in means",
    adjusted=Interval(-2.0, -3.0, -1.0),
    unadjusted=Interval(-5.0, -6.5, -3.5),
    sentence="It falls.",
    method="We fitted a line.",
    measured=("Age", "Income", "Walking", "Pressure", "Stroke", "Care"),
    unmeasured=("Parks",),
    graph=STUDY.graph.fingerprint,
)


def estimated(*estimates, workspace=STUDY):
    return replace(workspace, data=DataChoices(estimates=estimates))


def reviewed(workspace):
    for claim in top_of(workspace).claims:
        workspace = judge(workspace, claim, "agree", reviewer="Reviewer 1", device="1")
    return workspace


def unmet(workspace):
    judged = recommendations(Facts(workspace, fold(workspace)))
    return {each.source for each in judged if each.status == "Not met"}


def test_it_leads_with_the_question_and_gives_roles_reasons_and_both_estimates():
    page = Page(write_report(estimated(ESTIMATE)))
    order = "total effect of Walking on Stroke", "Figure 1", "Adjust for Age and Income", "Table 1"
    assert sorted(order, key=page.text.index) == list(order)
    roles = {name: page.row(name)[0] for name in ("Age", "Parks", "Pressure", "Care")}
    assert list(roles.values()) == [
        "Common cause",
        "Cause of the exposure",
        "Mediator",
        "Effect of the outcome",
    ]
    assert page.row("Age")[2:] == ["Yes", "Yes: it closes Walking ← Age → Stroke."]
    assert page.row("Parks")[2] == "No" and "hide part" in page.row("Pressure")[3]
    assert page.row("Unadjusted") == ["-5.0", "-6.5 to -3.5", "nothing"]
    assert page.row("Adjusted") == ["-2.0", "-3.0 to -1.0", "Age and Income"]
    assert "No review of the graph was recorded" in page.text and "We fitted a line." in page.text


def test_the_panel_the_agreement_and_the_grid():
    dissent = answer_file("Reviewer 2", ("Parks", "Stroke", "disagree"), note="Cleaner air")
    workspace = take_returns(reviewed(STUDY), [("", dissent)]).workspace
    page = Page(write_report(with_setup(workspace, panel="Two test reviewers")))
    assert page.row(between("Parks", "Stroke").text) == [
        "1 agree, 1 disagree",
        "No consensus\n50% agree",
        "Reviewer 2 disagrees: Cleaner air",
    ]
    assert page.row("2. Parks") == ["", "", "→ ✓", "– ✓*", "– ?*", "– ✓"]
    assert (
        "by 2 people (Two test reviewers), in the app and by file, from 2026-03-01 to" in page.text
    )


def test_recommendations_are_met_only_by_what_was_really_done():
    no_data = {"Tennant 7", "STROBE 16a", "STROBE 16c"}
    assert unmet(STUDY) == no_data | {"Tennant 5"}
    whole = reviewed(STUDY)
    assert unmet(estimated(ESTIMATE, workspace=whole)) == set()
    assert unmet(estimated(replace(ESTIMATE, simulated=True), workspace=whole)) == no_data
    both = estimated(ESTIMATE, replace(ESTIMATE, adjustment=("Age",)), workspace=whole)
    assert unmet(both) == {"Tennant 8"} and not unmet(with_setup(both, set_reason="Tradition"))
    zigzag = {name: (n % 2 * 200, n % 3 * 200) for n, name in enumerate(STUDY.graph.order)}
    assert "Tennant 4" in unmet(replace(STUDY, graph=STUDY.graph.replace(positions=zigzag)))
    assert {"Tennant 1", "Tennant 6"} < unmet(replace(STUDY, graph=STUDY.graph.replace(outcome=())))


def test_simulated_data_is_called_so_and_stays_out_of_the_methods():
    text = Page(write_report(estimated(replace(ESTIMATE, simulated=True)))).text
    assert "come from simulated data" in text
    assert "We fitted" not in text[text.index("Methods paragraph") :]


def test_an_estimate_that_an_edit_undermined_is_flagged():
    edited = STUDY.graph.replace(edges=[*STUDY.graph.edges, ("Parks", "Stroke")])
    workspace = estimated(ESTIMATE, workspace=replace(STUDY, graph=edited))
    assert "does not support this set" in write_report(workspace) and "Tennant 7" in unmet(
        workspace
    )


def test_a_variable_added_after_the_estimate_is_not_called_measured():
    grown = STUDY.graph.replace(nodes=[*STUDY.graph.nodes, "Genes"])
    workspace = estimated(ESTIMATE, workspace=replace(STUDY, graph=grown, manual_clusters=None))
    page = Page(write_report(workspace))
    assert [page.row(name)[2] for name in ("Care", "Parks", "Genes")] == ["Yes", "No", "Assumed"]
    assert "edited after this estimate" in page.text


@pytest.mark.parametrize("lacks_a_column", [True, False])
def test_the_report_and_the_review_are_about_the_set_that_was_really_used(lacks_a_column):
    graph = Graph(["at", "ab", "by", "ty"], exposure=["t"], outcome=["y"])
    workspace = Workspace(graph=graph, manual_clusters=tuple(map(tuple, "abty")))
    (suggested,) = Facts(workspace, fold(workspace)).adjusted
    (used,) = {"a", "b"} - {suggested}
    estimate = replace(
        ESTIMATE,
        question=Question(("t",), ("y",)),
        adjustment=(used,),
        unmeasured=(suggested,) * lacks_a_column,
    )
    workspace = estimated(estimate, workspace=workspace)
    text = Page(write_report(workspace)).text
    assert f"Adjust for {used}." in text and f"adjusting for {used} leaves no bias" in text
    assert (f"enough to adjust for: {suggested}" in text) != lacks_a_column
    assert unmet(workspace) == {"Tennant 5"}


def test_an_instruments_estimate_is_not_said_to_rest_on_an_adjustment_sets_claims():
    by_instrument = replace(ESTIMATE, by_adjustment=False, adjustment=())
    assert "rests on" not in write_report(estimated(by_instrument))


def test_a_rejected_claim_is_not_passed_over():
    def rejecting(*pair):
        return judge(reviewed(STUDY), between(*pair), "disagree", reviewer="Reviewer 1", device="1")

    assert "did not accept 1 of the 9 claims" in write_report(rejecting("Parks", "Stroke"))
    spare = rejecting("Age", "Parks")
    assert "did not accept" not in write_report(spare) and "Tennant 5" in unmet(spare)


def test_someone_who_answers_by_file_and_then_in_a_meeting_is_one_reviewer():
    dissent = answer_file("Reviewer 1", ("Parks", "Stroke", "disagree"), note="Cleaner air")
    (by_file,) = take_returns(STUDY, [("", dissent)]).workspace.verdicts
    vote = replace(by_file, channel="meeting", device="2", answer="agree", note="", time="2026-04")
    page = Page(write_report(replace(STUDY, verdicts=(by_file, vote))))
    assert page.row(by_file.claim) == [
        "1 agree",
        "Accepted\n100% agree",
        "Earlier, by file: Reviewer 1 disagrees: Cleaner air",
    ]
    assert "reviewed by 1 person" in page.text


def test_after_a_change_of_clusters_or_question_it_says_what_no_longer_applies():
    whole = estimated(ESTIMATE, workspace=reviewed(STUDY))
    coarser = (*STUDY.manual_clusters[:3], ("Pressure", "Stroke", "Care"))
    assert "later changed (9 of 16)" in write_report(replace(whole, manual_clusters=coarser))
    asked = replace(whole, question=Question(("Pressure",), ("Stroke",)))
    text = write_report(asked)
    assert "answer another question" in text and "Effects page" not in text
    assert "Pressure [exposure]" in text and "Walking [exposure]" not in text
    facts = Facts(asked, fold(asked))
    for scene in (facts.summary_scene, facts.graph_scene):
        assert [node.id for node in scene.nodes if "exposure" in node.roles] == ["Pressure"]
    assert {"Tennant 7", "STROBE 16a", "STROBE 16c"} <= unmet(asked)


def test_an_unmeasured_confounder_is_named():
    text = Page(write_report(replace(STUDY, graph=STUDY.graph.replace(latent=["Income"])))).text
    assert "calls for adjusting for Age and Income. Not measured: Income." in text


def test_the_word_file_has_the_same_tables_as_the_page():
    workspace = replace(estimated(ESTIMATE, workspace=reviewed(STUDY)), title="A\x07" + ATTACK * 9)
    facts = Facts(workspace, fold(workspace))
    document = docx.Document(io.BytesIO(write_word(facts)))
    rows = [[cell.text for cell in row.cells] for table in document.tables for row in table.rows]
    assert rows == Page(write_html(facts)).rows
    assert ATTACK in document.paragraphs[0].text and len(document.inline_shapes) == 3


def test_the_command_writes_word_and_keeps_a_version_1_workspaces_results(tmp_path):
    source = ROOT / "tests" / "release" / "workspace_1_cagres.json"
    assert main(["report", str(source), "-o", str(tmp_path / "a.DOCX")]) == 0
    text = docx.Document(tmp_path / "a.DOCX").element.xml
    stored = json.loads(source.read_text())
    shown = [f["title"] for f in stored["findings"]] + [v["reviewer"] for v in stored["verdicts"]]
    assert stored["findings"] and all(words in text for words in shown)
    assert "ut of date" not in text


@pytest.mark.parametrize(("size", "k"), [(1, 1), (3, 1), (12, 12), (41, 41)])
def test_any_size_of_summary_has_a_report(size, k):
    names = [f"v{number}" for number in range(size)]
    graph = Graph(pairwise(names), nodes=names, exposure=names[:1], outcome=names[1:2])
    settings = Settings(k=k, method="cagres", roles_alone=False)
    page = Page(write_report(Workspace(graph=graph, settings=settings)))
    marks = sum(cell.count("○") for row in page.rows for cell in row)
    assert marks == {1: 0, 3: 1, 12: 66, 41: 0}[size]
    assert ("too many clusters" in page.text) == (k > 40)
