"""A cluster's name must be true of all its members."""

import random
import re

import networkx as nx
import pytest

import causal_core as cc
from causal_core.graph import Graph
from causal_core.similarity.cluster_names import name_cluster, name_clusters
from tests.support.graphs import AWKWARD_NAMES, random_graph, shared


def names(text, clusters, **groups):
    """Variables are letters here: the edges "ab bc" and the clusters "a bc"."""
    graph = Graph(map(tuple, text.split()), nodes=list(clusters.replace(" ", "")))
    graph = graph.replace(groups={title: list(members) for title, members in groups.items()})
    return name_clusters([tuple(cluster) for cluster in clusters.split()], graph=graph)


@pytest.mark.parametrize(
    ("members", "name"),
    [
        (["a very long name that stays exactly as it is"], None),
        (["B", "C"], "B, C"),
        (["Alcohol use", "Statin use", "Aspirin use"], "Alcohol use, Statin use, Aspirin use"),
        (["result_cache_hit", "execution_time"], "result_cache_hit, execution_time"),
        (["planning_time", "lock_wait_time", "elapsed_time"], "Time (3 variables)"),
        (["COVID19Spread", "newCOVID19Cases", "COVID19Deaths"], "COVID19 (3 variables)"),
        (["soil_ph", "soil_type", "soil_depth", "wet_soil", "slope"], "Mostly soil (5 variables)"),
        (["num_a", "num_b", "num_c", "num_d", "num_e"], "Mixed: num_a, num_b, …"),
    ],
)
def test_names_from_words(members, name):
    assert name_cluster(members) == (name or members[0])


@pytest.mark.parametrize(
    ("edges", "name"),
    [
        ("ae be ce de ez", "e and its causes"),
        ("ae be ce de ye", "e and 4 of its causes"),
        ("ya ab ac bd be", "a and its effects"),
        ("ya yb yc yd ye", "5 effects of y"),
        ("az bz cz dz", "Mostly causes of z"),
        ("ay bz bc", "Background: a, b, …"),
        # However many arrows leave it, a variable without causes is no name for a caused cluster.
        ("xc ay az", "Mixed: c, …"),
    ],
)
def test_names_from_edges(edges, name):
    assert names(edges, "x y abcde z")[2] == name


def test_a_word_that_most_other_clusters_have_too_names_none():
    clusters = [[f"soil_{kind}_{depth}" for depth in range(5)] for kind in ("water", "nitrogen")]
    assert name_clusters(clusters) == ("Water (5 variables)", "Nitrogen (5 variables)")
    assert name_clusters([clusters[0], ["rain"]]) == ("Soil water (5 variables)", "rain")


def test_a_few_members_are_listed_rather_than_named_for_what_most_of_them_do():
    members = ["Winter temperature", "Soil acidity", "Seed quality", "Farm size"]
    graph = Graph([(name, "Yield") for name in members[:3]], nodes=members)
    assert name_cluster(members, graph=graph) == ", ".join(members)


def test_the_study_of_legumes_has_a_cluster_named_for_lifestyle():
    graph = cc.read_graph(shared("studies/legumes.dagitty"))
    members = ("Physical activity", "Alcohol", "Smoking", "Lifestyle")
    assert name_cluster(members, graph=graph) == "Lifestyle and its causes"


@pytest.mark.parametrize(
    ("edges", "clusters", "expected"),
    [
        ("ae", "abcd ef x", ("Soil", "Rain", "x")),
        ("ae ec", "ab ef cd", ("Soil (earlier)", "Rain", "Soil (later)")),
        ("ae ec", "cd ef ab", ("Soil (later)", "Rain", "Soil (earlier)")),
        ("ae ce", "ab cd ef", ("Soil (part 1)", "Soil (part 2)", "Rain")),
        ("ae", "abcdef x", ("Soil + Rain", "x")),
        ("ae", "abc defx", ("Soil", "Rain + d + x")),
        ("ac", "ab cdef", ("Soil (earlier)", "Soil (later) + Rain")),
        ("ae", "abcdexy f", ("Soil + others", "f")),
        ("ae", "abcdefxy z", ("Mostly Soil + Rain", "z")),
        ("ae", "ab c d ef", ("Soil (part)", "c", "d", "Rain")),
        ("ae", "abx c d ef", ("a, b, x", "c", "d", "Rain")),
        ("ae", "abcd ex fy", ("Soil", "e, x", "f, y")),
    ],
)
def test_names_from_groups(edges, clusters, expected):
    assert names(edges, clusters, Soil="abcd", Rain="ef") == expected


def test_a_group_of_everything_names_nothing_inside_it():
    assert names("ac", "ab cd", Soil="abcd") == ("a, b", "c, d")
    graph = Graph([("x", "a"), ("a", "c")], nodes=[*"abcd"], groups={"Soil": [*"abcd"]})
    assert name_clusters([("a", "b"), ("c", "d")], graph=graph) == ("a, b", "c, d")
    assert name_clusters([("a", "b"), ("x",)], graph=graph) == ("Soil (part)", "x")


def test_a_chosen_name_or_a_groups_name_never_passes_for_a_variable():
    clusters = [("A",), ("B", "C"), ("D", "E")]
    chosen = {frozenset("A"): "x", frozenset("CB"): "a", frozenset("DE"): " Late "}
    assert name_clusters(clusters, chosen=chosen) == ("A", "a (2 variables)", "Late")
    assert names("ac", "ab c", c="ab") == ("c (2 variables)", "c")


@pytest.mark.parametrize("seed", range(20))
def test_names_are_short_and_unique_and_no_variables(seed):
    rng = random.Random(seed)
    variables = [*AWKWARD_NAMES, "a", "b", *(f"a long shared beginning of {i}" for i in range(30))]
    rng.shuffle(variables)
    clusters = [variables[start::15] for start in range(15)]
    groups = {f"Group {start}": variables[start:20:4] for start in range(4)}
    given = name_clusters(clusters, graph=Graph(nodes=variables, groups=groups))
    assert len({*given, *variables}) == len(given) + len(variables)
    assert max(map(len, given)) <= 66


def test_what_a_name_says_about_causes_is_true():
    checked = 0
    for seed in range(30):
        graph = random_graph(seed, size=30, density=0.15)
        network, clusters = graph.to_networkx(), cc.summarize(graph, 5, method="cagres").clusters
        for cluster, name in zip(clusters, name_clusters(clusters, graph=graph), strict=True):
            if found := re.fullmatch(r"(\w+) and (?:\d+ of )?its (cause|effect)s", name):
                kin = nx.ancestors if found[2] == "cause" else nx.descendants
                assert set(cluster) <= {found[1], *kin(network, found[1])}
            elif found := re.fullmatch(r"\d+ (cause|effect)s of (\w+)", name):
                kin = graph.parents if found[1] == "cause" else graph.children
                assert set(cluster) <= set(kin(found[2]))
            checked += bool(found)
    assert checked > 5
