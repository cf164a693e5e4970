import pytest

from causal_core.errors import InputError
from causal_core.formats.graph import parse_graph, write_graph
from causal_core.ui.graph.finding import claims
from causal_core.workspace import edits, group_edits
from tests.support.graphs import G1

GROUPS = {"Early": ("A", "B"), "Late": ("D",)}
GROUPED = G1.replace(groups=GROUPS)


def retyped(old, new):
    return edits.rewrite(GROUPED, parse_graph(write_graph(GROUPED, "dagitty").replace(old, new)))


def test_a_variable_moves_between_groups_and_an_empty_group_goes():
    assert group_edits.group(GROUPED, ["D", "A"], " Early ").graph.groups == {
        "Early": ("A", "B", "D")
    }
    assert group_edits.ungroup(GROUPED, ["A", "E"]).graph.groups == {
        "Early": ("B",),
        "Late": ("D",),
    }


def test_a_renamed_group_keeps_its_place_or_joins_its_namesake():
    assert list(group_edits.rename_group(GROUPED, "Early", "First").graph.groups) == [
        "First",
        "Late",
    ]
    assert group_edits.rename_group(GROUPED, "Early", "Late").graph.groups == {
        "Late": ("D", "A", "B")
    }


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda graph: group_edits.group(graph, ["A"], " "), "needs a name"),
        (lambda graph: group_edits.group(graph, ["Z"], "Late"), "Z"),
        (lambda graph: group_edits.ungroup(graph, ["Z"]), "Z"),
        (lambda graph: group_edits.rename_group(graph, "None", "Some"), "no group"),
        (lambda graph: group_edits.set_groups(graph, {"x": ["A"], "y": ["A"]}), "only one"),
    ],
)
def test_a_bad_group_is_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make(GROUPED)


def test_replacing_the_groups_can_be_undone(desk):
    desk.edit(lambda graph: group_edits.set_groups(graph, GROUPS))
    desk.edit(lambda graph: group_edits.set_groups(graph, {"All": graph.nodes}))
    assert list(desk.workspace.graph.groups) == ["All"]
    desk.undo()
    assert desk.workspace.graph == GROUPED


def test_other_edits_keep_the_groups():
    others = [
        edits.flip(GROUPED),
        edits.tidy(GROUPED),
        edits.add_variable(GROUPED, "F"),
        edits.delete(GROUPED, names=["E"]),
        edits.set_role(GROUPED, ["A"], "latent"),
        edits.rewrite(GROUPED, parse_graph("A -> B -> D")),
    ]
    assert all(edit.graph.groups == GROUPS for edit in others)


def test_the_text_view_edits_groups_and_still_sees_a_rename():
    assert retyped("Late", "Last").text == "Added D in Last; deleted D in Late"
    assert retyped("B", "Body").renamed == ("B", "Body")
    assert retyped("", "").graph == GROUPED


def test_the_graph_page_counts_a_pair_with_two_edges_once():
    sentence = claims(G1.replace(bidirected=[("B", "A"), ("A", "E")]))
    assert "10 claims" in sentence and "6 linked and 4 not" in sentence
