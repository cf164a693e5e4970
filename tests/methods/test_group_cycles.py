import random

import pytest

import causal_core as cc
from causal_core.methods import group_splits
from tests.methods import plain
from tests.support.graphs import lettered, random_graph

RETURNING = cc.parse_graph("a -> x -> b; a -> c; x -> y").replace(
    groups={"Care": ["a", "b", "c"], "Illness": ["x", "y"]}
)


def test_a_group_that_arrows_leave_and_return_to_is_split_in_two():
    (split,) = group_splits(RETURNING)
    assert (split.group, split.parts) == ("Care", (("a", "c"), ("b",)))
    assert split.edges == (("a", "x"), ("x", "b"))
    assert split.sentence == (
        "“Care” is split into an earlier and a later part, because arrows leave it and come "
        "back: a → x and x → b."
    )
    assert [each.group for each in group_splits(cc.summarize(RETURNING, 3, aim="meaning"))] == [
        "Care"
    ]


def test_a_split_that_no_cycle_forces_has_no_edges():
    splits = {split.group: split for split in group_splits(lettered(RETURNING, "ac x y b"))}
    assert splits["Care"].edges and not splits["Illness"].edges


@pytest.mark.parametrize("seed", range(25))
def test_no_summary_cuts_the_groups_into_fewer_parts_or_cuts_fewer_of_them(seed):
    rng, graph = random.Random(seed), random_graph(seed % 5, 7, density=0.45)
    group_of = {name: rng.choice("PQR") for name in graph.nodes}
    groups = {title: [name for name in group_of if group_of[name] == title] for title in "PQR"}
    costs = []
    for clusters, _ in plain.all_summaries(graph):
        if all(len({group_of[name] for name in cluster}) == 1 for cluster in clusters):
            titles = [group_of[cluster[0]] for cluster in clusters]
            split = {title for title in titles if titles.count(title) > 1}
            costs.append((len(titles) - len(set(titles)), len(split)))
    splits = group_splits(graph.replace(groups=groups))
    assert (sum(len(split.parts) - 1 for split in splits), len(splits)) == min(costs)
    for split in splits:
        assert set(split.edges) <= set(graph.edges)
        assert group_of[split.edges[0][0]] == group_of[split.edges[-1][1]] == split.group
