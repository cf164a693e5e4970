"""The one value that carries a summary's options to the search."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from causal_core.errors import InputError
from causal_core.graph import Graph
from causal_core.methods import sentences
from causal_core.methods.constraints import Constraints
from causal_core.methods.errors import ConstraintError, NoSetToKeepError, UnreachableKError
from causal_core.methods.feasibility import SmallestK, fewest_for
from causal_core.methods.fewest_edges import checked_request, fold_for_edges
from causal_core.methods.greedy import Greedy
from causal_core.methods.labels import AIMS, METHODS
from causal_core.methods.problem import Problem, whole_number
from causal_core.progress import Progress, silent
from causal_core.question import Question
from causal_core.summary import Summary

if TYPE_CHECKING:
    import networkx as nx

    from causal_core.methods.aims import Goal

MAX_EFFORT = 1_000


@dataclass(frozen=True)
class Folded:
    summary: Summary
    problem: str = ""
    """Why the summary is not quite what the recipe asks for."""


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """All that a summary depends on besides the graph. `summarize` describes the fields."""

    k: int
    aim: str = "edges"
    question: Question | None = None
    adjustment: Sequence[str] | None = None
    method: str = "best"
    seed: int = 0
    constraints: Constraints = field(default_factory=Constraints)
    effort: int = 1
    premerge: bool = False

    def __post_init__(self) -> None:
        for kind, value, known in (("method", self.method, METHODS), ("aim", self.aim, AIMS)):
            if value not in known:
                raise InputError(sentences.unknown_choice(kind, value, known))
        if self.aim != "edges" and self.method != "best":
            raise InputError(sentences.aim_needs_best(self.aim, self.method))
        whole_number(self.effort, "The effort", within=(1, MAX_EFFORT))

    def summarize(
        self, graph: "Graph | nx.DiGraph[Any]", *, progress: Progress = silent
    ) -> Summary:
        problem, k, seed = checked_request(graph, self.k, self.seed, self.constraints, self.method)
        effort = int(self.effort)
        if self.aim != "edges":
            goal = self._goal(problem)
            return goal.fold(k, seed=seed, effort=effort, progress=progress)
        return fold_for_edges(
            problem,
            k,
            method=self.method,
            seed=seed,
            effort=effort,
            premerge=self.premerge,
            progress=progress,
        )

    def fold(self, graph: Graph, *, progress: Progress = silent) -> Folded:
        """Always a summary, since an edit can put k, a set or a rule out of reach."""
        try:
            return Folded(self.summarize(graph, progress=progress))
        except UnreachableKError as error:
            return Folded(error.summary, str(error))
        except (ConstraintError, NoSetToKeepError) as error:
            easier, reason = self._eased(error)
            folded = easier.fold(graph, progress=progress)
            return Folded(folded.summary, f"{reason} {folded.problem}".strip())

    def fold_anew(self, graph: Graph, rng: random.Random, progress: Progress) -> Folded:
        """With another seed and the variables listed in another order, since both break ties.

        People tend to list causes first. Left in, that order would also tell a summary the
        direction of edges that a flawed graph has lost.
        """
        shuffled = graph.replace(nodes=rng.sample(graph.nodes, len(graph.nodes)))
        return replace(self, seed=rng.getrandbits(31)).fold(shuffled, progress=progress)

    def smallest_k(self, graph: Graph) -> SmallestK:
        """How few clusters `fold` is sure to reach. It is quick, and does not depend on `k`."""
        try:
            problem = Problem(graph, self.constraints)
            if self.aim != "edges":
                return self._goal(problem).smallest_k()
            if self.method != "cagres":
                return fewest_for(problem)
            greedy = Greedy(problem, seed=self.seed, recorded=False)
            greedy.fold(1, premerge=self.premerge)
            return SmallestK.of(problem, greedy.folding.count, 1)
        except (ConstraintError, NoSetToKeepError) as error:
            return self._eased(error)[0].smallest_k(graph)

    def for_fewest_edges(self) -> "Recipe":
        """The recipe whose added edges this one's are shown beside."""
        return replace(self, aim="edges", method="best", question=None, adjustment=None)

    def _goal(self, problem: Problem) -> "Goal":
        from causal_core.methods.aims import Goal  # Late, for it imports numba.

        return Goal(problem, self.aim, self.question, self.adjustment)

    def _eased(self, error: InputError) -> tuple["Recipe", str]:
        """The nearest recipe without the obstacle, and what was given up."""
        if isinstance(error, NoSetToKeepError):
            if self.adjustment is not None:
                return replace(self, adjustment=None), sentences.own_set_dropped(error)
            return replace(self, aim="meaning"), sentences.meaning_instead(error)
        if not self.constraints.together:
            raise error
        freer = replace(self.constraints, together=())
        return replace(self, constraints=freer), sentences.together_dropped(error)
