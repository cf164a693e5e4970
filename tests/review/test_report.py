import html
import json
import re
import shlex
from dataclasses import replace
from html.parser import HTMLParser
from itertools import pairwise

from causal_core.cli import main
from causal_core.graph import Graph
from causal_core.review.levels import Level
from causal_core.review.report import write_report
from causal_core.review.verdicts import judge
from causal_core.workspace.current_summary import basis_of, fold
from causal_core.workspace.document import Change, Finding, Settings, Workspace
from causal_core.workspace.examples import example_workspace
from tests.support.graphs import AWKWARD_NAMES

ATTACK = "<script>alert(1)</script>{{ 7*7 }}<img src=x>"


class Page(HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.addresses, self.text = set(), [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name.endswith(("src", "href"))]

    def handle_data(self, data):
        self.text += data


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


def test_the_reports_command_repeats_its_clusters(tmp_path, monkeypatch, capfd):
    settings = Settings(k=9, seed=4, apart=(("Age", "Sex"),))
    workspace = replace(example_workspace("heart"), settings=settings)
    folded = fold(workspace)
    blocks = dict(re.findall(r'<pre id="(\w+)">(.*?)</pre>', write_report(workspace, folded), re.S))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "graph.dagitty").write_text(html.unescape(blocks["graph"]))
    assert main([*shlex.split(html.unescape(blocks["command"]))[1:], "--format", "json"]) == 0
    repeated = json.loads(capfd.readouterr().out)["clusters"]
    assert repeated == [list(cluster) for cluster in folded.summary.clusters]
