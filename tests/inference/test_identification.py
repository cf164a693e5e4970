import random

import networkx as nx
import pytest

from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.inference.estimation.simulation import LinearModel
from causal_core.inference.identification.cluster_splits import suggest_split
from causal_core.inference.identification.do_calculus import check_rule
from causal_core.inference.identification.identifiability import identify_effect
from causal_core.inference.identification.independence import check_independence
from causal_core.inference.identification.instruments import Instrument
from causal_core.question import Question
from causal_core.summary import Summary
from tests.inference.oracles import Paths, random_question, random_summary, subsets
from tests.support.graphs import G1, random_graph, with_explicit_latents

BOW = Graph([("X", "Y")], bidirected=[("X", "Y")])
FRONT_DOOR = Graph([("X", "M"), ("M", "Y"), ("U", "X"), ("U", "Y")], latent=["U"])
NAPKIN = Graph([("W", "Z"), ("Z", "X"), ("X", "Y")], bidirected=[("W", "X"), ("W", "Y")])


@pytest.mark.parametrize(
    ("graph", "route"),
    [
        (BOW, "not identifiable"),
        (FRONT_DOOR, "front-door"),
        (FRONT_DOOR.replace(latent=[]), "adjustment"),
        (FRONT_DOOR.replace(latent=["U", "M"]), "not identifiable"),
        (FRONT_DOOR.replace(latent=["X"]), "not identifiable"),
        (NAPKIN, "do-calculus"),
        (Graph([("Y", "X")]), "no effect"),
        (Graph([("X", "Y"), ("Y", "S")], selected=["S"]), "undecided"),
    ],
)
def test_textbook_graphs(graph, route):
    assert identify_effect(graph, "X", "Y").route == route


def has_hedge(graph, treatment, outcome):
    """Shpitser and Pearl's definition, tried on all pairs of subsets."""
    dag, ties = graph.to_networkx(), nx.Graph(list(graph.bidirected))
    ties.add_nodes_from(graph.nodes)
    rest = [name for name in graph.nodes if name != treatment]
    roots = nx.ancestors(dag.subgraph(rest), outcome) | {outcome}
    districts = [set(s) for s in subsets(graph.nodes) if s and nx.is_connected(ties.subgraph(s))]
    return any(
        all(name in inner or nx.descendants(dag.subgraph(outer), name) & inner for name in outer)
        for inner in districts
        if inner <= roots
        for outer in districts
        if inner < outer and treatment in outer
    )


def is_front_door(graph, treatment, outcome, chosen):
    def back_door_open(source, target, given):
        paths = Paths(graph, source, target)
        return any(
            paths.dag.has_edge(path[1], source) and paths.is_open(path, given)
            for path in paths.other
        )

    cut = graph.replace(edges=[edge for edge in graph.edges if edge[0] not in chosen])
    return (
        all(set(path) & set(chosen) for path in Paths(graph, treatment, outcome).causal)
        and not any(back_door_open(treatment, name, []) for name in chosen)
        and nx.is_d_separator(with_explicit_latents(cut), set(chosen), {outcome}, {treatment})
    )


def confounded_question(seed):
    """A late outcome that the treatment reaches, if at all, through mediators."""
    graph = random_graph(seed, 6, 0.55, 0.2)
    treatment, outcome = graph.order[seed % 3], graph.order[-1]
    graph = graph.replace(edges=[edge for edge in graph.edges if edge != (treatment, outcome)])
    return graph, treatment, outcome, [n for n in graph.nodes if n not in (treatment, outcome)]


def with_instrument(seed):
    """A new cause of the treatment, which an earlier variable may tie to the outcome."""
    graph, treatment, outcome, others = confounded_question(seed)
    edges = [*graph.edges, ("z", treatment), (treatment, outcome)]
    edges += [(graph.order[0], "z")] if graph.order[0] != treatment else []
    return graph.replace(edges=edges), treatment, outcome, [*others, "z"]


def test_routes_and_instruments_agree_with_their_definitions():
    routes, instruments = set(), 0
    direct = map(with_instrument, range(100))
    for seed, question in enumerate([*direct, *map(confounded_question, range(400))]):
        graph, treatment, outcome, others = question
        found = identify_effect(graph, treatment, outcome)
        routes.add(found.route)
        assert found.identifiable != has_hedge(graph, treatment, outcome)
        if found.route == "front-door":
            assert is_front_door(graph, treatment, outcome, found.variables)
        if found.route == "do-calculus":
            assert not any(is_front_door(graph, treatment, outcome, s) for s in subsets(others))
        for instrument in found.instruments:
            instruments += 1
            model = LinearModel(graph, seed=seed)
            on_outcome, on_treatment = (
                model.regression_effect(instrument.name, end, instrument.given)
                for end in (outcome, treatment)
            )
            assert on_outcome / on_treatment == pytest.approx(
                model.total_effect(treatment, outcome)
            )
    assert len(routes) == 5
    assert instruments > 20


def test_a_latent_counts_like_a_bidirected_edge():
    for seed in range(150):
        graph, treatment, outcome, _ = confounded_question(seed)
        hidden = {f"u{n}": pair for n, pair in enumerate(graph.bidirected)}
        chains = [e for u, (a, b) in hidden.items() for e in ((u, a), (u, u + "x"), (u + "x", b))]
        latent = [*hidden, *(u + "x" for u in hidden)]
        explicit = Graph([*graph.edges, *chains], nodes=graph.nodes, latent=latent)
        one, other = (identify_effect(each, treatment, outcome) for each in (graph, explicit))
        assert one.route == other.route


def test_a_conditional_instrument():
    graph = BOW.replace(edges=[("X", "Y"), ("Z", "X"), ("W", "Z"), ("W", "Y")])
    assert identify_effect(graph, "X", "Y").instruments == (Instrument("Z", ("W",)),)


def test_a_summary_does_not_invent_an_instrument():
    graph = BOW.replace(edges=[("X", "Y"), ("Z", "X")], nodes=["Z", "Idle", "X", "Y"])
    summary = Summary(graph, [["Z", "Idle"], ["X"], ["Y"]])
    assert identify_effect(summary, "X", "Y").instruments == (Instrument("Z"),)


def test_a_suggested_split_brings_the_answer_back():
    splits = 0
    for seed in range(300):
        graph, treatment, outcome, _ = (
            confounded_question(seed) if seed % 2 else random_question(seed, 9, 0.3, 0.05, 2)
        )
        summary = random_summary(graph, seed)
        true, folded = (identify_effect(each, treatment, outcome) for each in (graph, summary))
        assert true.identifiable or not folded.identifiable
        split = suggest_split(summary, Question.of(treatment, outcome))
        easy = ("adjustment", "no effect")
        lost = (
            folded.route not in easy
            if true.route in easy
            else true.identifiable > folded.identifiable
        )
        assert (split is not None) == lost
        if split:
            splits += 1
            after = identify_effect(split.summary, treatment, outcome)
            assert after.route in easy if true.route in easy else after.identifiable
            assert all(len(set(map(summary.cluster_of, c))) == 1 for c in split.summary.clusters)
    assert splits > 30


def test_independence_of_variables_and_clusters():
    summary = Summary(G1, [["A"], ["B", "C"], ["D"], ["E"]])
    assert check_independence(G1, ["B"], ["C"], given=["A"]).independent
    assert str(check_independence(summary, ["B"], ["C"], given=["A"]).path) == "B → C"
    assert check_independence(summary, ["B", "C"], ["E"], given=["D"]).independent
    assert not check_independence(G1.replace(selected=["E"]), ["B"], ["C"], given=["A"]).independent
    with pytest.raises(InputError, match="at least one"):
        check_independence(G1, [], ["B"])


def test_the_steps_of_the_front_door_derivation():
    swap = check_rule(FRONT_DOOR, 2, outcome=["Y"], changed=["M"], intervened=["X"])
    assert swap.applies
    assert swap.equation == "P(Y | do(X), do(M)) = P(Y | do(X), M)"
    drop = check_rule(FRONT_DOOR, 3, outcome=["X"], changed=["M"])
    assert (drop.applies, drop.equation) == (True, "P(X | do(M)) = P(X)")
    assert str(check_rule(FRONT_DOOR, 2, outcome=["Y"], changed=["X"]).path) == "Y ← U → X"


def rule_holds(graph, rule, y, z, x, w):
    dag = with_explicit_latents(graph)
    dag.remove_edges_from(list(dag.in_edges(x)))
    if rule == 2:
        dag.remove_edges_from(list(dag.out_edges(z)))
    if rule == 3:
        dag.remove_edges_from(list(dag.in_edges([n for n in z if not nx.descendants(dag, n) & w])))
    return nx.is_d_separator(dag, y, z, x | w)


def test_rules_equal_the_papers_on_the_cluster_graph_and_hold_in_the_original():
    applied = 0
    for seed in range(120):
        graph = random_graph(seed, 9, 0.2, 0.03)
        summary = random_summary(graph, seed)
        numbers = [str(number) for number in range(len(summary.clusters))]
        clusters = Graph(
            [(str(a), str(b)) for a, b in summary.edges],
            nodes=numbers,
            bidirected=[(str(a), str(b)) for a, b in summary.bidirected],
        )
        random.Random(seed).shuffle(numbers)
        picked = [set(numbers[position : position + 1]) for position in range(4)]
        y, z, x, w = ({name for n in each for name in summary.clusters[int(n)]} for each in picked)
        for rule in (1, 2, 3):
            check = check_rule(summary, rule, outcome=y, changed=z, intervened=x, given=w)
            assert check.applies == rule_holds(clusters, rule, *picked)
            assert rule_holds(graph, rule, y, z, x, w) or not check.applies
            applied += check.applies
    assert applied > 50
