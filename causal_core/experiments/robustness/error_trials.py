"""The graph taken as true and corrupted at rising rates: do its summaries mislead less?"""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import fmean
from typing import Literal

from causal_core.bitgraph import neighbours
from causal_core.errors import InputError
from causal_core.experiments.causal_pairs import causal_pairs
from causal_core.experiments.edge_edits import apply_edits
from causal_core.experiments.robustness import sentences
from causal_core.experiments.robustness.corruption import ERROR_KINDS, ErrorKind, random_errors
from causal_core.experiments.robustness.error_curves import ErrorCurves, Trial
from causal_core.graph import Graph
from causal_core.inference.estimation import LinearModel
from causal_core.inference.identification import (
    MaskedQuestion,
    Model,
    Names,
    masked,
    nearest_set,
)
from causal_core.methods import Recipe, agreement, approach_name
from causal_core.methods.problem import whole_number
from causal_core.progress import Progress, portion, silent
from causal_core.question import Question
from causal_core.summary import Summary
from causal_core.wording import listing

Adjustment = Literal["minimal", "parents"]
RATES = (0.05, 0.1, 0.2, 0.3)
MIN_TRIALS, MAX_TRIALS = 3, 1_000
MAX_PAIRS = 40


def default_trials(graph: Graph, method: str) -> int:
    """Fewer for a search, which takes several times as long as CaGreS."""
    size = len(graph.nodes)
    if method == "cagres":
        return 30 if size <= 100 else 12 if size <= 300 else 5
    return 15 if size <= 40 else 8 if size <= 100 else MIN_TRIALS


def many_errors(
    graph: Graph,
    recipe: Recipe,
    *,
    question: Question | None = None,
    rates: Sequence[float] = RATES,
    kinds: Sequence[ErrorKind] = ERROR_KINDS,
    trials: int | None = None,
    adjustment: Adjustment = "minimal",
    progress: Progress = silent,
) -> ErrorCurves:
    """Without a `question`, each trial samples causal pairs.

    Every trial compares with a summary of the unchanged graph from a seed of its own. The rate
    0 is always run too, and shows what tie-breaking alone changes.
    """
    graph.require_dag()
    trials = default_trials(graph, recipe.method) if trials is None else trials
    trials = whole_number(trials, "The number of trials", within=(MIN_TRIALS, MAX_TRIALS))
    levels, kinds = _checked(graph, question, rates, kinds)
    # A set from the true graph would tell the summaries of flawed ones the answer.
    recipe = replace(recipe, adjustment=None)
    results: dict[float, list[Trial]] = {rate: [] for rate in levels}
    for number in range(trials):
        rng = random.Random(f"{recipe.seed} {number}")
        stages = [
            _stage(progress, number, trials, step, len(levels) + 1)
            for step in range(len(levels) + 1)
        ]
        reference = recipe.fold_anew(graph, rng, stages[0]).summary
        questions = [question] if question else _sample(graph, rng)
        model = LinearModel(graph, seed=rng.getrandbits(31))
        judge = _Judge(model, {each: masked(graph, each) for each in questions}, adjustment)
        for rate, stage in zip(levels, stages[1:], strict=True):
            # A generator for each rate, so that a rate's results do not depend on the others.
            dice = random.Random(f"{recipe.seed} {number} {rate}")
            edits = random_errors(graph, rate, kinds, dice, progress=portion(stage, 0.0, 0.1))
            folded = recipe.fold_anew(apply_edits(graph, edits), dice, portion(stage, 0.1, 0.8))
            valid, silence, bias = judge.weigh(folded.summary, portion(stage, 0.8, 1.0))
            alike = agreement(reference, folded.summary)
            results[rate].append(Trial(len(edits), alike, valid, silence, bias, folded.problem))
    return ErrorCurves(results, question, approach_name(recipe.aim, recipe.method))


def _stage(progress: Progress, trial: int, trials: int, step: int, steps: int) -> Progress:
    text = f"Trial {trial + 1:,} of {trials:,}"
    return lambda share, _: progress((trial + (step + share) / steps) / trials, text)


def _sample(graph: Graph, rng: random.Random) -> list[Question]:
    pairs = causal_pairs(graph, most=MAX_PAIRS, seed=rng.getrandbits(31)).sets
    return [Question.of(*pair) for pair in pairs]


def _checked(
    graph: Graph, question: Question | None, rates: Sequence[float], kinds: Sequence[ErrorKind]
) -> tuple[list[float], list[ErrorKind]]:
    if not graph.edge_count:
        raise InputError("The graph has no edges to get wrong. Draw some first.")
    if not any(rates) or not all(0 <= rate <= 1 for rate in rates):
        raise InputError("Give at least one error rate above 0, and none above 1 (every edge).")
    if not kinds or not set(kinds) <= set(ERROR_KINDS):
        raise InputError(f"Choose one or more kinds of error among {listing(ERROR_KINDS)}.")
    if question and nearest_set(masked(graph, question)) is None:
        raise InputError(f"{sentences.no_set(question)} Ask another, or use all causal pairs.")
    return sorted({0.0, *map(float, rates)}), [kind for kind in ERROR_KINDS if kind in kinds]


_Both = tuple[float, float] | None


@dataclass(frozen=True)
class _Judge:
    """Knows the truth, and judges the sets that a flawed graph and its summary suggest."""

    model: LinearModel
    questions: dict[Question, MaskedQuestion]
    adjustment: Adjustment

    def weigh(self, summary: Summary, progress: Progress) -> tuple[_Both, _Both, _Both]:
        """The shares of valid sets and of no set, and the mean bias, as `Trial` has them."""
        valid, silence, bias = [], [], []
        for done, (question, truth) in enumerate(self.questions.items()):
            progress(done / len(self.questions), "")
            sets = [self._suggestion(model, question) for model in (summary.graph, summary)]
            valid.append([s is not None and truth.accepts(truth.bits.mask(s)) for s in sets])
            silence.append([names is None for names in sets])
            # Where one side gives no set, leaving out both keeps the two means comparable.
            if None not in sets:
                bias.append([self._bias(question, names or ()) for names in sets])
        return _means(valid), _means(silence), _means(bias)

    def _suggestion(self, model: Model, question: Question) -> Names | None:
        asked = masked(model, question)
        if self.adjustment == "minimal":
            found = nearest_set(asked)
            return None if found is None else asked.bits.names_of(found)
        if neighbours(asked.bits.parents, asked.treatment) & asked.outcome:
            return None
        parents = neighbours(asked.bits.parents, asked.outcome if asked.direct else asked.treatment)
        return asked.bits.names_of(parents & ~(asked.hidden | asked.ends))

    def _bias(self, question: Question, adjusted: Names) -> float:
        """The mean over the treatments and outcomes. A valid set gives the true effects."""
        truth = self.questions[question]
        valid = truth.bits.names_of(nearest_set(truth) or 0)
        errors = (
            self.model.regression_effect(*pair, (*adjusted, *question.treatments))
            - self.model.regression_effect(*pair, (*valid, *question.treatments))
            for pair in product(question.treatments, question.outcomes)
        )
        # Rounding error is not bias, and must not decide a comparison.
        return round(fmean(map(abs, errors)), 9)


def _means(rows: Sequence[Sequence[float]]) -> _Both:
    return (fmean(row[0] for row in rows), fmean(row[1] for row in rows)) if rows else None
