"""Meaning and My question on small graphs, against every summary that there is."""

from dataclasses import replace
from functools import partial
from itertools import chain, combinations

import pytest

from causal_core.methods import Constraints, Recipe, UnreachableKError, answer_in
from causal_core.methods.errors import ConstraintError, NoSetToKeepError
from causal_core.summary import Summary
from tests.methods import plain
from tests.methods.questions import is_valid, random_study, smallest_sets, unlike

SEEDS = 40


def among_themselves(clusters, *kinds):
    return all(set(c) <= set(kind) or not set(c) & set(kind) for c in clusters for kind in kinds)


def keeps_one_of(graph, question, sets, clusters):
    whole = [names for names in sets if among_themselves(clusters, names)]
    return any(is_valid(Summary(graph, clusters).canonical(), question, names) for names in whole)


def keeps_any_set(graph, question, marked, clusters):
    ends, canonical = (
        {*question.treatments, *question.outcomes},
        Summary(graph, clusters).canonical(),
    )
    free = [set(cluster) for cluster in clusters if not set(cluster) & ends]
    unions = (each for size in range(len(free) + 1) for each in combinations(free, size))
    return any(is_valid(canonical, question, marked.union(*each)) for each in unions)


def check_every_k(graph, recipe, keeps):
    """Returns the loss found and the lowest possible, summed over the sizes."""
    question, lowest = recipe.question, {}
    for clusters, loss in sorted(plain.all_summaries(graph), key=lambda each: each[1]):
        pure = among_themselves(clusters, question.treatments, question.outcomes)
        obeyed = pure and plain.obeys(graph, recipe.constraints, clusters)
        if len(clusters) not in lowest and obeyed and keeps(clusters):
            lowest[len(clusters)] = loss
    fewest, found = min(lowest), 0
    assert recipe.smallest_k(graph).k == fewest
    with pytest.raises(UnreachableKError) as caught:
        replace(recipe, k=fewest - 1).summarize(graph)
    assert len(caught.value.summary.clusters) == fewest
    assert keeps(caught.value.summary.clusters)
    for k in lowest:
        summary = replace(recipe, k=k).summarize(graph)
        assert (len(summary.clusters), summary.aim, summary.optimal) == (k, recipe.aim, False)
        assert among_themselves(summary.clusters, question.treatments, question.outcomes)
        assert keeps(summary.clusters)
        answer = answer_in(summary, question)
        assert is_valid(summary.canonical(), question, answer.adjustment)
        assert answer.kept or recipe.aim == "meaning"
        plain.check_steps(summary)
        found += summary.added_edges
    return found, sum(lowest.values())


def answerable(seeds):
    studies = ((*study, smallest_sets(*study)) for study in map(random_study, seeds))
    return [study for study in studies if study[2]]


def test_my_question_keeps_a_smallest_set_at_every_k_where_any_summary_can():
    totals = []
    for graph, question, sets in answerable(range(SEEDS)):
        rules = Constraints(similarity=unlike(graph), separate_latents=len(graph.edges) % 2 == 1)
        recipe = Recipe(k=1, aim="question", question=question, constraints=rules)
        totals.append(check_every_k(graph, recipe, partial(keeps_one_of, graph, question, sets)))
    found, lowest = map(sum, zip(*totals, strict=True))
    assert len(totals) > 15
    assert lowest <= found <= 1.08 * lowest


def test_meaning_keeps_some_set_at_every_k_where_any_summary_can():
    studies = answerable(range(1000, 1000 + SEEDS))
    assert len(studies) > 15
    for graph, question, sets in studies:
        rules = Constraints(similarity=plain.random_scores(graph.nodes, len(graph.edges)))
        recipe = Recipe(k=1, aim="meaning", question=question, constraints=rules)
        marked = sets[0] & set(graph.adjusted)
        check_every_k(graph, recipe, partial(keeps_any_set, graph, question, marked))


@pytest.mark.parametrize("aim", ["meaning", "question"])
def test_the_constraints_are_obeyed_and_the_smallest_k_is_reached(aim):
    followed = 0
    for seed in range(SEEDS):
        graph, question = random_study(seed, size=11)
        rules = plain.random_rules(graph, seed)
        recipe = Recipe(k=1, aim=aim, question=question, constraints=rules)
        recipe = replace(recipe, k=recipe.smallest_k(graph).k)
        assert len(recipe.fold(graph).summary.clusters) == recipe.k
        try:
            summary = recipe.summarize(graph)
        except (ConstraintError, NoSetToKeepError):
            continue
        followed += 1
        assert plain.obeys(graph, rules, summary.clusters)
        plain.check_steps(summary)
        if aim == "question":
            assert answer_in(summary, question).kept
        elif smallest_sets(graph, question) and not list(chain(*rules.together)):
            assert is_valid(summary.canonical(), question, answer_in(summary, question).adjustment)
    assert followed > 5
