"""A small study, and the means to review it."""

import json
from dataclasses import replace

from causal_core.graph import Graph
from causal_core.review.agenda import Item
from causal_core.review.levels import Level
from causal_core.review.reviewer_page import card_of
from causal_core.summary import Summary
from causal_core.workspace.document import Workspace

STUDY = Workspace(
    title="Walking",
    graph=Graph(
        [
            ("Age", "Walking"),
            ("Age", "Stroke"),
            ("Income", "Walking"),
            ("Income", "Stroke"),
            ("Parks", "Walking"),
            ("Walking", "Pressure"),
            ("Pressure", "Stroke"),
            ("Stroke", "Care"),
        ],
        exposure=["Walking"],
        outcome=["Stroke"],
    ),
    manual_clusters=(
        ("Age", "Income"),
        ("Parks",),
        ("Walking",),
        ("Pressure",),
        ("Stroke",),
        ("Care",),
    ),
)


def top_of(workspace):
    return Level(workspace, Summary(workspace.graph, workspace.manual_clusters))


def between(one, other, workspace=STUDY):
    claims = top_of(workspace).claims
    return next(c for c in claims if one in c.first and other in c.second)


def card(one, other, workspace=STUDY):
    return card_of(top_of(workspace), Item(between(one, other, workspace)))


def answer_file(reviewer, *answers, device="a" * 32, time="2026-03-01T10:00:00Z", **extra):
    """Each answer is two variables and a verdict on the claim between their clusters."""
    listed = [
        {"claim": card(one, other).asked.model_dump(), "answer": said, "time": time, **extra}
        for one, other, said in answers
    ]
    head = {"format": "dagfold-answers", "version": 1, "reviewer": reviewer, "device": device}
    return json.dumps({**head, "answers": listed}, ensure_ascii=False).encode()


def with_setup(workspace, **changes):
    return replace(workspace, review=replace(workspace.review, **changes))
