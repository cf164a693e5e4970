"""A sweep's results as a Markdown table and as a row of plots."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from matplotlib.figure import Figure
from PIL import Image

from benchmarks._measuring import print_header, print_row

_COLOURS = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#777777",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
    "#000000",
    "#882255",
)
_MARKERS = "os^DvPX*h"


class Sweep:
    """Values by measure, series and setting: one for each graph."""

    def __init__(self, name: str, setting: str) -> None:
        self.name, self.setting = name, setting
        self.values = defaultdict(lambda: defaultdict(lambda: defaultdict(list)))
        self.skipped = Counter()

    def add(self, measure: str, series: str, at: float, value: float) -> None:
        self.values[measure][series][at].append(value)

    def print(self) -> None:
        if self.skipped:
            print(f"\n{self.name}: runs without a result: {dict(self.skipped)}")
        for measure, lines in self.values.items():
            settings = list(next(iter(lines.values())))
            print_header(f"{self.name}: {measure}", [self.setting, *map(str, settings)])
            for series, points in lines.items():
                means = (fmean(points.get(at) or [float("nan")]) for at in settings)
                print_row([series, *(f"{m:,.0f}" if m >= 100 else f"{m:.3g}" for m in means)])


def plot(path: Path, panels: Sequence[tuple[Sweep, str]]) -> None:
    """Lines are means over the graphs, and bands run from the lowest to the highest."""
    figure = Figure(figsize=(3.3 * len(panels), 3.6), dpi=90, layout="constrained")
    names = [*dict.fromkeys(name for sweep, measure in panels for name in sweep.values[measure])]
    drawn = {}
    for axes, (sweep, measure) in zip(figure.subplots(1, len(panels)), panels, strict=True):
        for series, unsorted in sweep.values[measure].items():
            points, style = dict(sorted(unsorted.items())), names.index(series) % len(_COLOURS)
            colour, marker = _COLOURS[style], _MARKERS[style]
            low, mean, high = ([*map(how, points.values())] for how in (min, fmean, max))
            (drawn[series],) = axes.plot(list(points), mean, color=colour, marker=marker, ms=4)
            axes.fill_between(list(points), low, high, color=colour, alpha=0.08, linewidth=0)
        axes.set(xlabel=sweep.setting, ylabel=measure)
        axes.set_yscale("log" if measure == "CPU seconds" else "linear")
        axes.set_xscale("log" if sweep.setting == "Rows" else "linear")
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(
        drawn.values(), drawn, loc="outside lower center", ncols=4, frameon=False, fontsize=8
    )
    figure.savefig(path)
    # A palette keeps the files in the repository small.
    Image.open(path).convert("RGB").quantize(256, Image.Quantize.FASTOCTREE).save(
        path, optimize=True
    )
