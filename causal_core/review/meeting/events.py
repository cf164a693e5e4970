"""What can happen in a meeting. Its state is these events, replayed in order."""

from typing import Annotated, Literal

from pydantic import BaseModel, Field, TypeAdapter

from causal_core.review.answers import Reply
from causal_core.review.reviewer_page import Card, Study


class Began(BaseModel):
    event: Literal["began"] = "began"
    study: Study
    token: str


class Listened(BaseModel):
    event: Literal["listened"] = "listened"
    address: str
    port: int


class Joined(BaseModel):
    event: Literal["joined"] = "joined"
    device: str
    name: str


class Opened(BaseModel):
    event: Literal["opened"] = "opened"
    card: Card
    round: int


class Voted(BaseModel):
    event: Literal["voted"] = "voted"
    ballot: str
    device: str
    reply: Reply
    time: str


class Moved(BaseModel):
    """The host has come back to a ballot, revealed it, or saved its votes in the workspace."""

    event: Literal["shown", "revealed", "saved"]
    ballot: str


Event = Began | Listened | Joined | Opened | Voted | Moved
EVENT: TypeAdapter[Event] = TypeAdapter(Annotated[Event, Field(discriminator="event")])
