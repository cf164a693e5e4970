"""Two tabs on one workspace. The second has not seen what the first did."""

import random
import threading
from dataclasses import dataclass, field, replace
from functools import partial

import networkx as nx
import pytest

from causal_core.errors import DagfoldError, InputError
from causal_core.graph import Graph
from causal_core.question import Question
from causal_core.workspace import edits, group_edits
from causal_core.workspace.document import Workspace
from causal_core.workspace.merging.values import merge_parts
from causal_core.workspace.verdict import Verdict
from tests.workspace.full import FULL
from tests.workspace.test_desk import add, on_disk, second_tab

START = Graph([("A", "B"), ("B", "C")], nodes=["A", "B", "C", "D"], groups={"Early": ["A", "B"]})


def arrow(source, target):
    return partial(edits.connect, link=(source, target, "directed"))


def rename(old, new):
    return partial(edits.rename, old=old, new=new)


def delete(name):
    return partial(edits.delete, names=[name])


def vote(reviewer, first="A"):
    verdict = Verdict(kind="inside", first=(first,), claim="", answer="agree", reviewer=reviewer)
    return lambda workspace: replace(workspace, verdicts=(*workspace.verdicts, verdict))


def setting(**settings):
    return lambda workspace: replace(workspace, settings=replace(workspace.settings, **settings))


@pytest.fixture
def tabs(desk):
    desk.start(Workspace(graph=START))
    stale = second_tab(desk)
    yield desk, stale
    desk.refresh()
    stale.refresh()
    assert desk.id == stale.id
    assert desk.workspace == stale.workspace == on_disk(desk)


def both(tabs, first, second):
    tabs[0].edit(first)
    tabs[1].edit(second)
    return on_disk(tabs[0]).graph


def test_edits_that_do_not_conflict_both_apply(tabs):
    graph = both(tabs, arrow("A", "D"), partial(edits.delete, links=[("B", "C", "directed")]))
    assert graph.edges == (("A", "B"), ("A", "D"))
    assert [c.text for c in on_disk(tabs[0]).changes] == ["Added A → D", "Deleted B → C"]
    assert not tabs[1].notices


def test_settings_merge_by_field_and_rules_add_up(tabs):
    tabs[0].change(setting(k=2, seed=1, alone=("A",)))
    tabs[1].change(setting(k=3, effort=2, alone=("B",)))
    merged = on_disk(tabs[0]).settings
    assert (merged.k, merged.seed, merged.effort, merged.alone) == (3, 1, 2, ("A", "B"))
    assert tabs[1].notices == [
        "Another tab also changed the number of clusters to “2”. The later change holds."
    ]


def test_questions_are_not_mixed(tabs):
    tabs[0].change(lambda w: replace(w, question=Question(("A",), ("C",))))
    tabs[1].refresh()
    tabs[0].change(lambda w: replace(w, question=Question(("B",), ("C",))))
    tabs[1].change(lambda w: replace(w, question=Question(("A",), ("B",))))
    assert on_disk(tabs[0]).question == Question(("A",), ("B",))


def test_a_new_section_needs_no_rule_of_its_own():
    @dataclass(frozen=True)
    class Section:
        low: int = 0
        high: int = 9
        notes: dict = field(default_factory=dict)

        def __post_init__(self):
            if self.low > self.high:
                raise InputError("Upside down.")

    sides = Section(notes={"a": 1}), Section(1, notes={"a": 1, "b": 2}), Section(0, 5, {"c": 3})
    assert merge_parts(sides, clashes := []) == Section(1, 5, {"b": 2, "c": 3})
    assert not clashes
    assert merge_parts((Section(), Section(low=7), Section(high=5)), clashes) == Section(low=7)
    assert clashes


def test_the_later_of_two_arrows_that_close_a_cycle_is_left_out(tabs):
    graph = both(tabs, arrow("C", "D"), arrow("D", "A"))
    assert graph.edges == (*START.edges, ("C", "D"))
    assert "D → A was left out" in tabs[1].notices[0]
    assert "D → A was left out" in on_disk(tabs[0]).changes[-1].text


def test_a_reversal_that_is_left_out_keeps_the_old_arrow(tabs):
    tabs[0].edit_all([arrow("A", "D"), arrow("D", "B")])
    tabs[1].edit(partial(edits.reverse, link=("A", "B", "directed")))
    assert set(on_disk(tabs[0]).graph.edges) == {*START.edges, ("A", "D"), ("D", "B")}


@pytest.mark.parametrize("order", [1, -1])
def test_an_edit_follows_a_rename(tabs, order):
    graph = both(tabs, *[rename("A", "Age"), arrow("A", "D")][::order])
    assert set(graph.edges) == {("Age", "B"), ("B", "C"), ("Age", "D")}
    assert graph.groups == {"Early": ("Age", "B")}


def test_a_verdict_follows_a_rename(tabs):
    tabs[0].edit(rename("A", "Age"))
    tabs[1].change(vote("Reviewer 1"))
    assert on_disk(tabs[0]).verdicts[0].first == ("Age",)


def test_two_renames_of_one_variable_leave_one_variable(tabs):
    assert both(tabs, rename("A", "Age"), rename("A", "Years")).nodes == ("Years", "B", "C", "D")
    assert "“Age”" in tabs[1].notices[0]
    tabs[0].edit(arrow("Age", "D"))
    assert on_disk(tabs[0]).graph.children("Years") == ("B", "D")


@pytest.mark.parametrize("second", [add("X"), rename("D", "X")])
def test_two_variables_do_not_become_one_by_name(tabs, second):
    graph = both(tabs, rename("A", "X"), second)
    assert (graph.children("X"), graph.children("X (2)")) == (("B",), ())


@pytest.mark.parametrize("order", [1, -1])
def test_a_variable_that_got_a_new_arrow_is_not_deleted(tabs, order):
    graph = both(tabs, *[delete("B"), arrow("B", "D")][::order])
    assert set(graph.edges) == {*START.edges, ("B", "D")}
    assert "B was not deleted" in tabs[1].notices[0]


def test_a_variable_joins_a_group_under_its_new_name(tabs):
    first = partial(group_edits.rename_group, old="Early", new="Childhood")
    graph = both(tabs, first, partial(group_edits.group, names=["C"], title="Early"))
    assert graph.groups == {"Childhood": ("A", "B", "C")}


def test_undo_takes_back_only_ones_own_edit(tabs):
    both(tabs, arrow("A", "D"), rename("A", "Age"))
    tabs[1].edit(add("F"))
    tabs[0].refresh()
    tabs[0].undo()
    assert on_disk(tabs[0]).graph.children("Age") == ("B",)
    assert [c.text for c in on_disk(tabs[0]).changes] == ["Renamed A to Age", "Added F"]
    tabs[0].redo()
    tabs[1].undo()
    tabs[1].undo()
    assert on_disk(tabs[0]).graph == START.replace(edges=[*START.edges, ("A", "D")])


def test_verdicts_from_many_threads_all_arrive(tabs):
    def give(number):
        second_tab(tabs[0]).change(vote(f"Reviewer {number}"))

    threads = [threading.Thread(target=give, args=(number,)) for number in range(20)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    tabs[1].refresh()
    assert len(tabs[1].workspace.verdicts) == 20
    assert not tabs[1].notices and not tabs[1].caught_up


def test_looking_writes_nothing_and_is_saved_with_the_next_change(tabs):
    revision = tabs[0].store.revision(tabs[0].id)
    tabs[1].note(lambda workspace: replace(workspace, findings=FULL.findings))
    assert tabs[0].store.revision(tabs[0].id) == revision
    tabs[0].edit(add("F"))
    tabs[1].refresh()
    tabs[1].edit(add("G"))
    assert on_disk(tabs[0]).findings == FULL.findings


def test_work_that_was_deleted_elsewhere_is_saved_again(tabs):
    tabs[0].store.delete(tabs[0].id)
    tabs[1].edit(add("F"))
    assert "F" in on_disk(tabs[0]).graph.nodes


@pytest.mark.parametrize("seed", range(12))
def test_random_edits_in_three_tabs_keep_each_variable_and_its_arrows(desk, seed):
    """Descriptions tell the variables apart, whatever they are named."""
    draw = random.Random(seed)
    names = list("ABCDEFGH")
    desk.start(Workspace(graph=Graph(nodes=names[:5], descriptions={n: n for n in names[:5]})))
    tabs, drawn = [desk, second_tab(desk), second_tab(desk)], nx.DiGraph()
    drawn.add_nodes_from(names[:5])
    for _ in range(25):
        tab = draw.choice(tabs)
        graph = tab.workspace.graph
        one, other = draw.sample(graph.nodes, 2)
        is_arrow = draw.random() < 0.4
        try:
            tab.edit(arrow(one, other) if is_arrow else rename(one, draw.choice(names)))
        except DagfoldError:
            continue
        source, target = graph.descriptions[one], graph.descriptions[other]
        if is_arrow and not nx.has_path(drawn, target, source):
            drawn.add_edge(source, target)
        saved = on_disk(desk).graph
        saved = saved.renamed(saved.descriptions.__getitem__)
        assert (sorted(saved.nodes), set(saved.edges)) == (names[:5], set(drawn.edges))


@pytest.mark.parametrize("seed", range(12))
def test_any_edits_and_undos_leave_one_dag(tabs, seed):
    draw = random.Random(seed)
    for _ in range(40):
        tab, (one, other) = draw.choice(tabs), draw.sample("ABCDEF", 2)
        makes = [add(one), delete(one), rename(one, other), arrow(one, other), arrow(other, one)]
        makes.append(partial(edits.reverse, link=(one, other, "directed")))
        try:
            draw.choice([tab.undo, tab.undo, tab.redo, *(partial(tab.edit, m) for m in makes)])()
        except DagfoldError:
            continue
        assert tab.save_error is None and on_disk(tab).graph.is_dag
