"""Fold a causal DAG into a few clusters that still support sound causal inference.

The names in `__all__` are the public interface, described in docs/library.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from causal_core.errors import (
        CycleError,
        DagfoldError,
        FormatError,
        InputError,
        LimitError,
        Stopped,
    )
    from causal_core.formats.data import read_data
    from causal_core.formats.reading import parse_graph, read_graph
    from causal_core.formats.similarity_table import read_similarity
    from causal_core.formats.writing import write_graph, write_summary
    from causal_core.graph import Graph
    from causal_core.inference.adjustment import adjustment_sets
    from causal_core.inference.bounds import cluster_bounds
    from causal_core.inference.contrast import Contrast
    from causal_core.inference.criterion import check_adjustment
    from causal_core.inference.data_checks import check_independences
    from causal_core.inference.discovery import discover_graph
    from causal_core.inference.do_calculus import check_rule
    from causal_core.inference.estimation import estimate_effect
    from causal_core.inference.identification import identify_effect
    from causal_core.inference.optimal import optimal_adjustment_set
    from causal_core.inference.refusal import NoEstimateError
    from causal_core.inference.refuters import refute_effect
    from causal_core.merge import Merge
    from causal_core.methods.constraints import Constraints
    from causal_core.methods.errors import UnreachableKError
    from causal_core.methods.summarize import summarize
    from causal_core.similarity.llm.scoring import llm_similarity
    from causal_core.similarity.matrix import SimilarityMatrix
    from causal_core.similarity.names import name_similarity
    from causal_core.summary import Summary

__all__ = [
    "Constraints",
    "Contrast",
    "CycleError",
    "DagfoldError",
    "FormatError",
    "Graph",
    "InputError",
    "LimitError",
    "Merge",
    "NoEstimateError",
    "SimilarityMatrix",
    "Stopped",
    "Summary",
    "UnreachableKError",
    "adjustment_sets",
    "check_adjustment",
    "check_independences",
    "check_rule",
    "cluster_bounds",
    "discover_graph",
    "estimate_effect",
    "identify_effect",
    "llm_similarity",
    "name_similarity",
    "optimal_adjustment_set",
    "parse_graph",
    "read_data",
    "read_graph",
    "read_similarity",
    "refute_effect",
    "summarize",
    "write_graph",
    "write_summary",
]

# Each name loads on first use, so that no command waits for modules that it does not need.
_HOMES = {
    "errors": ["CycleError", "DagfoldError", "FormatError", "InputError", "LimitError", "Stopped"],
    "formats.data": ["read_data"],
    "formats.reading": ["parse_graph", "read_graph"],
    "formats.similarity_table": ["read_similarity"],
    "formats.writing": ["write_graph", "write_summary"],
    "graph": ["Graph"],
    "inference.adjustment": ["adjustment_sets"],
    "inference.bounds": ["cluster_bounds"],
    "inference.contrast": ["Contrast"],
    "inference.criterion": ["check_adjustment"],
    "inference.data_checks": ["check_independences"],
    "inference.discovery": ["discover_graph"],
    "inference.do_calculus": ["check_rule"],
    "inference.estimation": ["estimate_effect"],
    "inference.identification": ["identify_effect"],
    "inference.optimal": ["optimal_adjustment_set"],
    "inference.refusal": ["NoEstimateError"],
    "inference.refuters": ["refute_effect"],
    "merge": ["Merge"],
    "methods.constraints": ["Constraints"],
    "methods.errors": ["UnreachableKError"],
    "methods.summarize": ["summarize"],
    "similarity.llm.scoring": ["llm_similarity"],
    "similarity.matrix": ["SimilarityMatrix"],
    "similarity.names": ["name_similarity"],
    "summary": ["Summary"],
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
