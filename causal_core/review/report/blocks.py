"""The pieces of a report, which HTML and Word both show. All text in them is plain."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from causal_core.drawing import Scene

Shade = Literal["", "good", "bad", "warn"]
SHADES: dict[Shade, str] = {"good": "D9F0E6", "bad": "FADCC8", "warn": "FCF0C8"}


@dataclass(frozen=True)
class Text:
    """A stretch of a paragraph, or a cell. A line break in it is kept."""

    words: str
    bold: bool = False
    shade: Shade = ""


@dataclass(frozen=True)
class Heading:
    words: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    parts: Sequence[Text]
    style: Literal["", "aside", "flag"] = ""


@dataclass(frozen=True)
class Table:
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str | Text]]
    widths: Sequence[int] = ()
    """Relative. Without them the columns are equal."""
    note: str = ""

    @property
    def cells(self) -> list[list[Text]]:
        return [list(map(_text, row)) for row in self.rows]

    @property
    def shares(self) -> list[float]:
        widths = self.widths or [1] * max(len(self.header), *map(len, self.rows), 1)
        return [width / sum(widths) for width in widths]


@dataclass(frozen=True)
class Figure:
    scene: Scene
    caption: str


@dataclass(frozen=True)
class Code:
    id: str
    words: str


Block = Heading | Paragraph | Table | Figure | Code


def paragraph(*parts: str | Text) -> Paragraph:
    return Paragraph([_text(part) for part in parts if part])


def aside(words: str) -> Paragraph:
    return Paragraph([Text(words)], "aside")


def flag(words: str) -> Paragraph:
    return Paragraph([Text(words)], "flag")


def _text(part: str | Text) -> Text:
    return Text(part) if isinstance(part, str) else part
