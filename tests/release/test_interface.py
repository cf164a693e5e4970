"""Nothing that a release documents may go. `release_1.json` was recorded at 8ad1e67."""

from importlib import import_module
from operator import attrgetter

import pytest

import causal_core as cc
from causal_core.ui.navigation import PAGES
from tests.release import surface
from tests.support.graphs import G1, ROOT

RELEASE = surface.stored("release_1.json")


@pytest.mark.parametrize(("name", "module"), RELEASE["homes"].items())
def test_a_name_imports_from_the_package_and_from_its_released_module(name, module):
    assert name in cc.__all__
    assert getattr(import_module(module), name) is getattr(cc, name)


@pytest.mark.parametrize(("name", "released"), RELEASE["parameters"].items())
def test_released_calls_still_fit(name, released):
    today = surface.parameters(attrgetter(name)(cc))
    positional = [each for each in released if each[1] != "KEYWORD_ONLY"]
    assert [each[:2] for each in today[: len(positional)]] == [each[:2] for each in positional]
    defaults = {each[0]: each[2] for each in today}
    for parameter, _, default in released:
        assert parameter in defaults
        assert default in ("required", defaults[parameter])
    known = {each[0] for each in released}
    assert [each for each in today if each[0] not in known and each[2] == "required"] == []


@pytest.mark.parametrize(("name", "bases"), RELEASE["errors"].items())
def test_errors_are_still_caught_by_the_same_classes(name, bases):
    assert set(bases) <= {base.__name__ for base in getattr(cc, name).__mro__}


def caught(error, action):
    with pytest.raises(error) as raised:
        action()
    return raised.value


def test_values_and_results_keep_their_attributes():
    graph = cc.read_graph(surface.FOLDER / "study.dagitty")
    data = cc.read_data(surface.FOLDER / "simulated_study.csv")
    summary = cc.summarize(graph, 4, constraints=cc.Constraints(together=[["T", "Z"]]))
    alone = cc.Constraints(alone=["A", "E"])
    values = {
        "Graph": graph,
        "Summary": summary,
        "Merge": summary.merges[0],
        "Constraints": alone,
        "SimilarityMatrix": cc.name_similarity(G1),
        "Contrast": cc.Contrast(),
        "adjustment_sets": cc.adjustment_sets(graph, "T", "Y"),
        "optimal_adjustment_set": cc.optimal_adjustment_set(graph, "T", "Y"),
        "check_adjustment": cc.check_adjustment(graph, "T", "Y", []),
        "identify_effect": cc.identify_effect(graph, "T", "Y"),
        "check_rule": cc.check_rule(graph, 2, outcome=["Y"], changed=["T"]),
        "estimate_effect": cc.estimate_effect(graph, data, "T", "Y"),
        "cluster_bounds": cc.cluster_bounds(summary, data, "T", "Y"),
        "refute_effect": cc.refute_effect(data, "T", "Y", ["Z"], rounds=5)[0],
        "check_independences": cc.check_independences(summary, data),
        "discover_graph": cc.discover_graph(data),
        "FormatError": caught(cc.FormatError, lambda: cc.parse_graph("digraph { a -> }")),
        "CycleError": caught(cc.CycleError, cc.parse_graph("a -> b -> a").require_dag),
        "UnreachableKError": caught(
            cc.UnreachableKError, lambda: cc.summarize(G1, 2, constraints=alone)
        ),
    }
    missing = [
        f"{name}.{attribute}"
        for name, value in values.items()
        for attribute in RELEASE["attributes"][name]
        if not hasattr(value, attribute)
    ]
    assert missing == []


@pytest.mark.parametrize(("command", "released"), RELEASE["flags"].items())
def test_commands_keep_their_flags(command, released):
    today = surface.flags(command)
    for flag, was in released.items():
        assert today[flag]["takes"] == was["takes"], flag
        assert today[flag]["choices"] is None or set(was["choices"]) <= set(today[flag]["choices"])
    required = {flag for flag, was in released.items() if was["required"]}
    assert {flag for flag, now in today.items() if now["required"]} <= required


@pytest.mark.parametrize(("words", "keys"), RELEASE["json"].items())
def test_commands_keep_their_json_keys(words, keys):
    assert set(keys) - surface.json_keys(words) == set()


@pytest.mark.parametrize("format", RELEASE["written formats"])
def test_formats_keep_their_names(format):
    assert set(cc.parse_graph(cc.write_graph(G1, format), format=format).edges) == set(G1.edges)


@pytest.mark.parametrize("route", RELEASE["routes"])
def test_routes_stay(route):
    # tests/browser/test_pages.py opens every page in PAGES by its address.
    assert route in PAGES
    assert (ROOT / "pages" / f"{route}.py").is_file()
