import random

import numpy as np
import pytest

from causal_core.errors import CycleError, InputError, UnknownVariableError
from causal_core.graph import Graph
from causal_core.inference.estimation.simulation import LinearModel
from causal_core.inference.identification.adjustment import adjustment_sets, minimal_adjustment_set
from causal_core.inference.identification.criterion import check_adjustment
from causal_core.inference.identification.optimal import OptimalSet, optimal_adjustment_set
from causal_core.inference.identification.path_edges import path_colours
from causal_core.question import Question
from causal_core.summary import Summary
from tests.inference.oracles import Paths, random_question, random_summary, subsets

N = 150
CONFOUNDED = Graph([("Z", "T"), ("Z", "Y"), ("T", "M"), ("M", "Y"), ("M", "D")])
M_BIAS = Graph([("T", "Y")], bidirected=[("T", "C"), ("C", "Y")])


def test_the_criterion_and_the_minimal_sets_equal_brute_force():
    for seed in range(N):
        graph, treatment, outcome, others = random_question(seed)
        paths = Paths(graph, treatment, outcome)
        valid = [frozenset(chosen) for chosen in subsets(others) if paths.valid(chosen)]
        for chosen in subsets(others):
            verdict = check_adjustment(graph, treatment, outcome, chosen)
            assert verdict.valid == (frozenset(chosen) in valid)
        for required in ([], others[:1]):
            holding = [chosen for chosen in valid if chosen.issuperset(required)]
            minimal = [a for a in holding if not any(b < a for b in holding)]
            listed = adjustment_sets(graph, treatment, outcome, including=required).sets
            assert sorted(map(sorted, listed)) == sorted(map(sorted, minimal))
        one = minimal_adjustment_set(graph, treatment, outcome)
        assert one in (adjustment_sets(graph, treatment, outcome).sets or [None])


def test_every_set_from_a_summary_is_valid_in_the_original():
    checked = 0
    for seed in range(2 * N):
        graph, treatment, outcome, _ = random_question(seed, size=8, density=0.3)
        summary, paths = random_summary(graph, seed), Paths(graph, treatment, outcome)
        sets = list(adjustment_sets(summary, treatment, outcome).sets)
        if best := optimal_adjustment_set(summary, treatment, outcome):
            sets.append(best.variables)
        assert all(paths.valid(s) and not set(s) & set(graph.latent) for s in sets)
        checked += len(sets)
    assert checked > N


def parallel_back_doors(count):
    chains = [
        [(f"a{i}", "T"), (f"a{i}", f"b{i}"), (f"b{i}", f"c{i}"), (f"c{i}", "Y")]
        for i in range(count)
    ]
    return Graph([("T", "Y"), *(edge for chain in chains for edge in chain)])


def test_the_listing_says_when_it_is_capped():
    whole = adjustment_sets(parallel_back_doors(4), "T", "Y", most=81)
    assert (len(set(whole.sets)), whole.capped) == (3**4, False)
    part = adjustment_sets(parallel_back_doors(30), "T", "Y", most=10)
    assert (len(set(part.sets)), part.capped) == (10, True)


def test_a_confounder_in_the_treatments_cluster_is_adjusted_for():
    summary = Summary(CONFOUNDED, [["Z", "T"], ["M", "D"], ["Y"]])
    assert adjustment_sets(summary, "T", "Y").sets == (("Z",),)


@pytest.mark.parametrize(
    ("graph", "chosen", "reason", "words"),
    [
        (CONFOUNDED, [], "open path", "back-door path T ← Z → Y is open"),
        (CONFOUNDED, ["Z", "M"], "mediator", "M is a mediator, on the path T → M → Y"),
        (CONFOUNDED, ["Z", "D"], "descendant", "consequence of the mediator M (T → M → D)"),
        (CONFOUNDED, ["Y"], "endpoint", "the outcome itself"),
        (CONFOUNDED.replace(latent=["Z"]), ["Z"], "unobserved", "Z is not observed"),
        (CONFOUNDED.replace(selected=["D"]), ["Z"], "descendant", "Selecting the sample on it"),
        (M_BIAS, ["C"], "open path", "Two arrows meet at C"),
        (M_BIAS.replace(selected=["C"]), [], "open path", "T ↔ C ↔ Y"),
    ],
)
def test_a_failure_is_explained(graph, chosen, reason, words):
    check = check_adjustment(graph, "T", "Y", chosen)
    assert check.reason == reason
    assert words in check.sentence


def test_sets_close_the_paths_that_selection_opens():
    edges = [("A", "T"), ("A", "S"), ("B", "S"), ("B", "Y"), ("T", "Y")]
    assert adjustment_sets(Graph(edges, selected=["S"]), "T", "Y").sets == (("A",), ("B",))


def test_bad_questions_are_refused():
    with pytest.raises(UnknownVariableError):
        adjustment_sets(CONFOUNDED, "t", "Y")
    with pytest.raises(InputError, match="both treatment and outcome"):
        adjustment_sets(CONFOUNDED, "T", "T")
    with pytest.raises(CycleError):
        adjustment_sets(Graph([("T", "Y"), ("Y", "T")]), "T", "Y")


def variance(model, treatment, outcome, chosen):
    """The asymptotic variance of the regression coefficient."""

    def left_over(name, given):
        rows = [model.graph.nodes.index(each) for each in (name, *given)]
        return 1 / np.linalg.inv(model.covariance[np.ix_(rows, rows)])[0, 0]

    return left_over(outcome, (treatment, *chosen)) / left_over(treatment, chosen)


def test_no_valid_set_beats_a_guaranteed_optimal_set():
    guaranteed = 0
    for seed in range(3 * N):
        graph, treatment, outcome, others = random_question(seed, bidirected=0.15)
        best = optimal_adjustment_set(graph, treatment, outcome)
        valid = [s for s in subsets(others) if check_adjustment(graph, treatment, outcome, s).valid]
        if best is None:
            assert not valid or not Paths(graph, treatment, outcome).causal
            continue
        assert best.variables in valid
        assert best.guaranteed or graph.latent or graph.bidirected
        if best.guaranteed:
            guaranteed += 1
            model = LinearModel(graph, seed=seed)
            lowest = min(variance(model, treatment, outcome, chosen) for chosen in valid)
            assert variance(model, treatment, outcome, best.variables) == pytest.approx(lowest)
    assert guaranteed > N / 2


def test_no_guarantee_where_the_best_set_depends_on_the_numbers():
    graph = Graph([("T", "Y"), ("A", "T"), ("A", "B")], bidirected=[("B", "Y")])
    assert optimal_adjustment_set(graph, "T", "Y") == OptimalSet(("A", "B"), guaranteed=False)


def test_colours_equal_the_listed_open_paths():
    for seed in range(4 * N):
        graph, treatment, outcome, others = random_question(seed, size=8, density=0.3)
        given = random.Random(seed).sample(others, seed % 4)
        paths = Paths(graph, treatment, outcome)
        causal, biasing = (paths.open_edges(kind, given) for kind in (paths.causal, paths.other))
        colours = path_colours(graph, Question.of(treatment, outcome), adjusted=given)
        assert set(colours.causal) == causal
        assert set(colours.biasing) == (biasing - causal) & set(graph.edges), seed
        hidden = {frozenset(tail[1]) for tail, _ in biasing if tail not in graph.nodes}
        assert set(map(frozenset, colours.biasing_bidirected)) == hidden


def test_a_summary_is_coloured_like_its_canonical_dag():
    def by_cluster(summary, colours):
        kinds = (colours.causal, colours.causal + colours.biasing, colours.biasing_bidirected)
        pairs = [{frozenset(map(summary.cluster_of, edge)) for edge in kind} for kind in kinds]
        return [{pair for pair in kind if len(pair) == 2} for kind in pairs]

    for seed in range(N):
        graph, treatment, outcome, others = random_question(seed, 18, 0.08, 0.01)
        summary, given = random_summary(graph, seed), random.Random(seed).sample(others, seed % 9)
        quick = path_colours(summary, Question.of(treatment, outcome), adjusted=given)
        full = path_colours(summary.canonical(), Question.of(treatment, outcome), adjusted=given)
        assert by_cluster(summary, quick) == by_cluster(summary, full)
