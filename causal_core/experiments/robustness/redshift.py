"""The paper's Redshift case study, as edits and clusters for the app's Redshift example."""

from dataclasses import dataclass

from causal_core.experiments.edge_edits import EdgeEdit
from causal_core.experiments.robustness import sentences
from causal_core.experiments.robustness.scan import scan_edits
from causal_core.merge import Cluster
from causal_core.summary import Summary


@dataclass(frozen=True)
class Case:
    title: str
    story: str
    clusters: tuple[Cluster, ...]
    edits: tuple[EdgeEdit, ...]


CASES = (
    Case(
        "A missing edge",
        "Asked to draw this graph, GPT-4 missed one edge. The clusters are the paper's.",
        (
            ("Query Template", "Returned Rows", "Returned Bytes", "Num Columns"),
            ("Num Joins", "Num Tables"),
            ("Result Cache Hit", "Execution Time"),
            ("Planning Time", "Lock Wait Time"),
            ("Compile Time", "Elapsed Time"),
        ),
        (EdgeEdit("delete", "Result Cache Hit", "Lock Wait Time"),),
    ),
    Case(
        "Five extra edges",
        "These are five of the edges that GPT-4 made up. The clusters are the paper's.",
        (
            ("Query Template", "Num Joins", "Num Tables", "Num Columns"),
            ("Returned Rows", "Returned Bytes"),
            ("Result Cache Hit", "Lock Wait Time"),
            ("Planning Time", "Compile Time"),
            ("Execution Time", "Elapsed Time"),
        ),
        (
            EdgeEdit("add", "Lock Wait Time", "Returned Rows"),
            EdgeEdit("add", "Num Columns", "Lock Wait Time"),
            EdgeEdit("add", "Num Columns", "Planning Time"),
            EdgeEdit("add", "Returned Bytes", "Execution Time"),
            EdgeEdit("add", "Returned Bytes", "Elapsed Time"),
        ),
    ),
)


def describe_start(summary: Summary) -> str:
    """The figures of a case before its edits."""
    deletions = scan_edits(summary).counts["deletions"]
    return sentences.case_before_edits(
        edges=len(summary.edges),
        added=summary.added_edges,
        absorbed=deletions["absorbed"],
        deletions=deletions.total(),
    )
