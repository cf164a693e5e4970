"""The results of many errors at once: curves with bands, and what they allow one to say."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import Literal

from causal_core.experiments.edge_edits import Table
from causal_core.experiments.robustness.bands import mean_band, share_band
from causal_core.graph import Edge
from causal_core.inference.estimation import Interval
from causal_core.wording import count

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
    question: Edge | None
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
            return f"The graph has no effect to find by adjustment. {self.stability_sentence}"
        flawed, summary = self._overall("valid")
        opening = {
            "better": "The summary did better",
            "worse": "The summary did worse",
            "no better": "The summary did not clearly do better"
            if gap.estimate > 0
            else "The summary did no better",
        }[self.verdict("valid")]
        rates = [f"{rate * 100:g}%" for rate in self.trials if rate]
        span = rates[0] if len(rates) == 1 else f"{rates[0]} to {rates[-1]}"
        asked = " for {} on {}".format(*self.question) if self.question else ""
        return (
            f"{opening}: with {span} of edges wrong, its adjustment set{asked} was valid in "
            f"{summary:.0%} of cases, against {flawed:.0%} for the flawed graph (95% interval of "
            f"the difference: {gap.low * 100:+z.0f} to {gap.high * 100:+z.0f} points)."
        )

    @property
    def stability_sentence(self) -> str:
        top = max(self.trials)
        reruns, flawed = ([trial.agreement for trial in self.trials[rate]] for rate in (0.0, top))
        drop = mean_band([before - after for before, after in zip(reruns, flawed, strict=True)])
        verdict = "more than" if drop.low > 0 else "not clearly more than"
        return (
            f"With {top * 100:g}% of edges wrong the clusters changed {verdict} they do between "
            f"reruns on the unchanged graph (agreement {fmean(flawed):.2f} against "
            f"{fmean(reruns):.2f})."
        )

    @property
    def bias_sentence(self) -> str:
        if (verdict := self.verdict("bias")) == "unknown":
            return "Too few trials gave an adjustment set on both sides to compare the bias."
        flawed, summary = self._overall("bias")
        size = {"better": "smaller", "worse": "larger", "no better": "not clearly different"}
        return (
            f"On simulated data the bias was {size[verdict]} with the summary's set: "
            f"{summary:.3f} against {flawed:.3f} standard deviations."
        )

    @property
    def notes(self) -> tuple[str, ...]:
        notes = []
        if self._gap("no set") and any(silence := self._overall("no set")):
            notes.append(
                f"The flawed graph offered no adjustment set in {silence[0]:.0%} of cases and its "
                f"summary in {silence[1]:.0%}. Those count as not valid, and have no bias."
            )
        every = [trial for trials in self.trials.values() for trial in trials]
        if troubled := sum(bool(trial.problem) for trial in every):
            notes.append(
                f"In {troubled:,} of {count(len(every), 'run')} {self.method} could not meet k "
                "under all the rules, so its nearest summary was used."
            )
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
