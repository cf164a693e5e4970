"""The results of many errors at once: curves with bands, and what they allow one to say."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import Literal

from causal_core.experiments.edge_edits import Table
from causal_core.experiments.robustness import sentences
from causal_core.experiments.robustness.bands import mean_band, share_band
from causal_core.inference.estimation import Interval
from causal_core.question import Question

Measure = Literal["agreement", "valid", "no set", "bias"]
Verdict = Literal["better", "worse", "no better", "unknown"]
SOURCES = ("flawed graph", "summary")


@dataclass(frozen=True)
class Trial:
    """One flawed graph. Each pair holds its own value and its summary's, over the questions."""

    errors: int
    agreement: float
    valid: tuple[float, float] | None
    no_set: tuple[float, float] | None
    bias: tuple[float, float] | None
    """The size of the error in standard deviations, where both sides gave a set."""
    problem: str

    def pair(self, measure: Measure) -> tuple[float, float] | None:
        return {"valid": self.valid, "no set": self.no_set, "bias": self.bias}[measure]


@dataclass(frozen=True)
class Point:
    measure: Measure
    source: str
    rate: float
    band: Interval
    trials: int


@dataclass(frozen=True)
class ErrorCurves:
    trials: Mapping[float, Sequence[Trial]]
    """By rising rate, from 0. The trials at one position share a reference and a model."""
    question: Question | None
    method: str

    @cached_property
    def points(self) -> tuple[Point, ...]:
        points = []
        measures: tuple[Measure, ...] = ("valid", "no set", "bias")
        for rate, trials in self.trials.items():
            alike = mean_band([trial.agreement for trial in trials], least=-1, most=1)
            points.append(Point("agreement", "summary", rate, alike, len(trials)))
            for measure in measures:
                pairs = [pair for trial in trials if (pair := trial.pair(measure))]
                for side, source in enumerate(SOURCES if len(pairs) > 1 else ()):
                    values = [pair[side] for pair in pairs]
                    if measure == "bias":
                        band = mean_band(values, least=0)
                    else:
                        band = share_band(values) if rate else mean_band(values, least=0, most=1)
                    points.append(Point(measure, source, rate, band, len(pairs)))
        return tuple(points)

    def verdict(self, measure: Measure) -> Verdict:
        """Whether the summary beat the flawed graph, by the 95% interval of paired differences."""
        gap = self._gap(measure)
        if gap is None:
            return "unknown"
        if gap.low <= 0 <= gap.high:
            return "no better"
        return "better" if (gap.estimate > 0) == (measure == "valid") else "worse"

    @property
    def sentence(self) -> str:
        if (gap := self._gap("valid")) is None:
            return sentences.nothing_to_adjust(self.stability_sentence)
        rates, valid = [rate for rate in self.trials if rate], self._overall("valid")
        verdict = self.verdict("valid")
        return sentences.validity(verdict, rates, self.question, valid, (gap.low, gap.high))

    @property
    def stability_sentence(self) -> str:
        top = max(self.trials)
        reruns, flawed = ([trial.agreement for trial in self.trials[rate]] for rate in (0.0, top))
        drop = mean_band([before - after for before, after in zip(reruns, flawed, strict=True)])
        return sentences.stability(top, fmean(flawed), fmean(reruns), clear=drop.low > 0)

    @property
    def bias_sentence(self) -> str:
        verdict = self.verdict("bias")
        return sentences.bias(verdict, None if verdict == "unknown" else self._overall("bias"))

    @property
    def notes(self) -> tuple[str, ...]:
        notes = []
        if self._gap("no set") and any(silence := self._overall("no set")):
            notes.append(sentences.silence(silence))
        every = [trial for trials in self.trials.values() for trial in trials]
        if troubled := sum(bool(trial.problem) for trial in every):
            notes.append(sentences.eased_runs(troubled, len(every), self.method))
        return tuple(notes)

    def table(self) -> Table:
        rows: Table = [("measure", "from", "error rate", "mean errors", "mean", "low", "high")]
        rows[0] += ("trials",)
        for point in sorted(self.points, key=lambda point: (point.measure, point.source)):
            errors = round(fmean(trial.errors for trial in self.trials[point.rate]), 2)
            band = (round(v, 4) for v in (point.band.estimate, point.band.low, point.band.high))
            rows.append((point.measure, point.source, point.rate, errors, *band, point.trials))
        return rows

    def _by_trial(self, measure: Measure) -> list[tuple[float, float]]:
        """Each trial's two means over the rates above 0. Trials are independent; rates are not."""
        means = []
        for run in zip(*(trials for rate, trials in self.trials.items() if rate), strict=True):
            if pairs := [pair for trial in run if (pair := trial.pair(measure))]:
                means.append((fmean(pair[0] for pair in pairs), fmean(pair[1] for pair in pairs)))
        return means

    def _overall(self, measure: Measure) -> tuple[float, float]:
        flawed, summary = zip(*self._by_trial(measure), strict=True)
        return fmean(flawed), fmean(summary)

    def _gap(self, measure: Measure) -> Interval | None:
        gaps = [round(summary - flawed, 9) for flawed, summary in self._by_trial(measure)]
        limit = float("inf") if measure == "bias" else 1.0
        return mean_band(gaps, least=-limit, most=limit) if len(gaps) > 1 else None
