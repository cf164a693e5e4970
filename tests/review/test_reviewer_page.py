import re
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest

from causal_core.errors import LimitError
from causal_core.graph import Graph
from causal_core.review.agenda import Item
from causal_core.review.levels import Level
from causal_core.review.reviewer_page import card_of, page_to_send
from causal_core.summary import Summary, unfolded
from causal_core.workspace.current_summary import fold
from causal_core.workspace.document import Workspace
from causal_core.workspace.opening import open_content
from tests.support.graphs import shared


def points_along(path):
    corners = np.array(re.findall(r"-?[\d.]+", path), dtype=float).reshape(-1, 2)
    t = np.linspace(0, 1, 30)[:, None]
    for start in range(0, len(corners) - 1, 3):
        a, b, c, d = corners[start : start + 4]
        yield from (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d


def test_no_line_for_an_absent_edge_passes_behind_a_box():
    workspace = open_content(shared("studies/legumes.dagitty").read_bytes()).workspace
    level = Level(workspace, fold(workspace).summary)
    absences = [claim for claim in level.claims if claim.kind == "no edge"]
    assert len(absences) > 10
    for claim in absences:
        groups = ElementTree.fromstring(card_of(level, Item(claim)).picture).findall("{*}g")
        (line,) = (g.find("{*}path") for g in groups if g.get("data-kind") == "undirected")
        points = np.array(list(points_along(line.get("d"))))
        for box in (g.find("{*}rect") for g in groups if g.get("data-node") and g.get("opacity")):
            x, y, width, height = (float(box.get(key)) for key in ("x", "y", "width", "height"))
            assert not ((points > (x, y)) & (points < (x + width, y + height))).all(axis=1).any()


def test_a_reviewer_can_see_every_link_of_a_claim():
    graph = Graph(pairwise("abcdefghijkl"))
    level = Level(Workspace(graph=graph), Summary(graph, [graph.nodes]))
    card = card_of(level, Item(level.claims[0]))
    assert "5 more" in card.behind and card.more.count("→") == 11


def test_too_many_claims_are_refused():
    graph = Graph(pairwise(map(str, range(30))))
    level = Level(Workspace(graph=graph), unfolded(graph))
    with pytest.raises(LimitError, match="there are 435"):
        page_to_send(level, [Item(claim) for claim in level.claims])
