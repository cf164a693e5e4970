"""The one small page on which a reviewer answers, as a file or in a meeting."""

import base64
import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from jinja2 import Environment, StrictUndefined
from pydantic import BaseModel

from causal_core.drawing import NoPictureError, svg_figure
from causal_core.errors import LimitError
from causal_core.folders import asset
from causal_core.review import limits, sentences
from causal_core.review.agenda import Item
from causal_core.review.answers import FORMAT, VERSION, Asked
from causal_core.review.levels import Level
from causal_core.scripts import bundle
from causal_core.workspace import Workspace, stated_question


class Card(BaseModel):
    """All that a reviewer sees of one claim."""

    id: str
    asked: Asked
    titles: tuple[str, ...]
    descriptions: dict[str, str]
    behind: str
    more: str = ""
    """All the links, where `behind` names only some."""
    reason: str
    picture: str
    """SVG, or empty if the summary cannot be drawn."""


class Study(BaseModel):
    title: str
    question: str


def study_of(workspace: Workspace) -> Study:
    question = stated_question(workspace)
    asks = f"The study asks about the {question.phrase}." if question else ""
    return Study(title=workspace.title, question=asks)


def card_of(level: Level, item: Item) -> Card:
    claim, described, picture = item.claim, level.workspace.graph.descriptions, ""
    with suppress(NoPictureError):
        scene = level.highlighting(claim).briefly()
        # At this size, the number on a short arrow would hide its head.
        uncounted = tuple(replace(link, count=0) for link in scene.links)
        picture = svg_figure(replace(scene, links=uncounted))
    asked = Asked(
        kind=claim.kind,
        sides=tuple(side for side in (claim.first, claim.second) if side),
        edges=claim.edges,
        bidirected=claim.bidirected,
        text=claim.text,
    )
    behind, in_full = sentences.behind(claim), sentences.behind(claim, most=len(claim.links))
    return Card(
        id=claim.id,
        asked=asked,
        titles=claim.titles,
        descriptions={n: described[n] for n in claim.first + claim.second if n in described},
        behind=behind,
        more=in_full if in_full != behind else "",
        reason=item.reason,
        picture=picture,
    )


def require_sendable(items: Sequence[Item]) -> None:
    if len(items) > limits.MAX_SENT_CLAIMS:
        raise LimitError(
            f"A reviewer's page holds up to {limits.MAX_SENT_CLAIMS} claims, and there are "
            f"{len(items):,}. Choose fewer clusters on the Summarize page."
        )


def page_to_send(level: Level, items: Sequence[Item]) -> str:
    """A file that holds these claims, and can reach no network."""
    require_sendable(items)
    cards = [card_of(level, item).model_dump() for item in items]
    data = {"cards": cards, "format": FORMAT, "version": VERSION}
    return _page("file", study_of(level.workspace), data, connect="'none'")


def meeting_page(study: Study) -> str:
    return _page("meeting", study, {}, connect="'self'")


def _page(mode: str, study: Study, data: dict[str, Any], *, connect: str) -> str:
    script = bundle(asset(f"reviewer/{mode}.js"))
    style = asset("reviewer/page.css").read_text(encoding="utf-8")
    policy = (
        f"default-src 'none'; script-src {_allowed(script)}; style-src {_allowed(style)}; "
        f"img-src data:; connect-src {connect}; base-uri 'none'; form-action 'none'"
    )
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    template = environment.from_string(asset("reviewer/page.html").read_text(encoding="utf-8"))
    return template.render(
        mode=mode,
        study=study,
        data=data | {"title": study.title, "instead": sentences.INSTEAD},
        script=script,
        style=style,
        policy=policy,
        limits=limits,
    )


def _allowed(source: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"
