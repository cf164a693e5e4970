"""TikZ pictures made of named nodes and paths between them."""

import re
from collections.abc import Iterator
from itertools import islice

from causal_core.errors import FormatError, LimitError
from causal_core.formats.graph.draft import DIRECTED, UNDIRECTED, Draft, Ends, Mark, check_nesting
from causal_core.formats.graph.readers.tex import options, pieces, plain_text
from causal_core.formats.text import line_at
from causal_core.wording import count

MAX_PICTURE_LENGTH = 500_000
_INSTEAD = "Type its edges instead, one a line, such as “Smoking -> Cancer”."
_TIP = (
    r"(?:[<>|*)(o]{1,3}|\{.*\}|(?i:latex|stealth|to|(?:open )?triangle|angle|straight barb|circle)"
    r"[\w ']*+(?:\[.*\])?)?"
)
_TIPS = re.compile(rf"({_TIP}) ?- ?({_TIP})")
_PATHS = ("\\draw", "\\path", "\\node", "\\coordinate", "\\filldraw", "\\vertex")
_PROGRAMS = ("\\foreach", "\\matrix", "\\graph", "\\Edge", "\\arrow", "\\ar", "child")

Options = list[tuple[str, str]]
Pieces = list[tuple[int, str]]


def read_tikz(text: str) -> Draft:
    if len(text.strip()) > MAX_PICTURE_LENGTH:
        raise LimitError(f"The TikZ picture has over {MAX_PICTURE_LENGTH:,} characters, the limit.")
    return _Picture(text).read()


class _Picture:
    def __init__(self, text: str) -> None:
        self.text, self.draft = text, Draft()
        # A picture is often copied without the styles that its document defines.
        self.styles: dict[str, Options] = {
            "bidirected": [("<->", "")],
            **{name: [("->", "")] for name in ("arrow", "Arrow", "arr", "directed")},
        }
        self.scopes: list[Options] = [[]]
        self.loose = 0

    def read(self) -> Draft:
        start = max(self.text.find("\\begin{tikz"), 0)
        for setting in re.finditer(r"\\tikz(?:set|style)\b", self.text[:start]):
            self._setting(
                [
                    piece
                    for _, piece in islice(
                        pieces(self.text, setting.start()), 4 - 2 * (setting[0] == "\\tikzset")
                    )
                ]
            )
        if "{tikzcd}" in self.text:
            raise FormatError(f"A TikZ diagram in tikzcd is not read. {_INSTEAD}")
        self._statements(list(pieces(self.text, start)), 0)
        draft = self.draft
        if not (draft.edges or draft.bidirected or draft.undirected):
            raise FormatError(f"The TikZ picture has no arrows between named nodes. {_INSTEAD}")
        draft.remove([name for name in draft.unlinked() if not draft.labels.get(name)])
        for name in draft.unlinked():
            draft.remark("Nodes without an arrow, which may be captions: {}.", draft.labels[name])
        if draft.undirected and not draft.edges:
            draft.note(
                "Lines without an arrow tip are undirected. If a \\tikzset elsewhere in your "
                "document gives them tips, put it above the picture."
            )
        if self.loose:
            draft.note(
                f"Left out {count(self.loose, 'arrow')} that does not run between named nodes. "
                "Compare the graph with your picture, and add what is missing."
            )
        return draft

    def _statements(self, parts: Pieces, depth: int) -> None:
        check_nesting(depth + len(self.scopes))
        index = 0
        while index < len(parts):
            (offset, word), index = parts[index], index + 1
            ahead = [piece for _, piece in parts[index : index + 3]] + ["", "", ""]
            self._refuse_program(word, offset)
            if word in _PATHS:
                end = next((i for i in range(index, len(parts)) if parts[i][1] == ";"), len(parts))
                self._path(word, parts[index:end])
                index = end
            elif word == "\\begin":
                self.scopes.append(self._options(ahead[1]) if ahead[1][:1] == "[" else [])
            elif word == "\\end" and len(self.scopes) > 1:
                self.scopes.pop()
            elif word in ("\\tikzset", "\\tikzstyle"):
                self._setting([word, *ahead])
                index += 1
            elif word == "\\edge":  # tikz-bayesnet
                own, ends = (ahead[0], ahead[1:3]) if ahead[0][:1] == "[" else ("[]", ahead[:2])
                left, right = (
                    [n for n, _ in options(end) if n in self.draft.nodes] for end in ends
                )
                self.draft.link_all(
                    left, right, self._ends([("->", ""), *options(own)]) or DIRECTED
                )
            elif word[0] == "{" and re.search(r"\\(?:draw|path|node)\b", word):
                inside = pieces(word[1:-1])
                self._statements([(offset + 1 + at, piece) for at, piece in inside], depth + 1)

    def _refuse_program(self, word: str, offset: int) -> None:
        if word in _PROGRAMS or word in ("\\newcommand", "foreach"):
            raise FormatError(
                f"the TikZ picture is built with “{word}”, which is not followed. {_INSTEAD}",
                line=line_at(self.text, offset),
            )

    def _setting(self, words: list[str]) -> None:
        if words[0] == "\\tikzset" and words[1:] and words[1][:1] == "{":
            self.scopes[-1] += self._options(words[1])
        elif len(words) > 3 and words[3][:1] == "[":
            self.styles[words[1].strip("{}")] = list(options(words[3]))

    def _options(self, group: str) -> Options:
        found = []
        for key, value in options(group):
            name, _, handler = key.partition("/.")
            if handler.endswith("style"):
                earlier = self.styles.get(name.strip(), []) if "append" in handler else []
                self.styles[name.strip()] = [*earlier, *options(f"[{value}]")][:100]
            else:
                found.append((key, value))
        return found

    def _expanded(self, given: Options) -> Iterator[tuple[str, str]]:
        waiting = given[::-1]
        for _ in range(len(given) + 200):  # A style may name itself.
            if not waiting:
                return
            key, value = waiting.pop()
            yield key, value
            waiting += self.styles.get(value if key == "style" else key, [])[::-1]

    def _ends(self, given: Options) -> Ends | None:
        """None for a line that cannot be seen."""
        ends, seen = UNDIRECTED, True
        for key, value in self._expanded(given):
            if tips := _TIPS.fullmatch(value if key == "arrows" else key[:200]):
                ends = _mark(tips[1]), _mark(tips[2])
            elif "\\arrow" in value and ends == UNDIRECTED:
                ends = DIRECTED
            elif (key, value) in (
                ("draw", "none"),
                ("opacity", "0"),
                ("white", ""),
                ("draw", "white"),
            ):
                seen = False
        return ends if seen else None

    def _path(self, command: str, parts: Pieces) -> None:
        words = [command[1:]] if command in ("\\node", "\\coordinate") else []
        words = (["node"] if command == "\\vertex" else words) + [word for _, word in parts]
        for offset, word in parts:
            self._refuse_program(word, offset)
        shared = [option for scope in self.scopes for option in scope]
        shared += self.styles.get("every path", [])
        here, step, own, index = "", "", Options(), 0
        stops: list[str] = []
        while index < len(words):
            word, index = words[index], index + 1
            if word in ("node", "coordinate"):
                name, index = self._node(words, index, word == "node")
                here = here if step or not name else name
            elif word[0] == "[":
                (own if step else shared).extend(self._options(word))
            elif word in ("edge", "to", "--", "-|", "|-", ".."):
                step = word
            elif word[0] == "(" and words[index - 2] not in ("controls", "and", "+"):
                name = word[1:-1].strip()
                name = name if name in self.draft.nodes else name.rpartition(".")[0] or name
                if step == "edge":
                    style = self.styles.get("every edge", [])
                    self._link(here, name, self._ends([*shared, *style, *own]))
                elif step:
                    stops, here = [*(stops or [here]), name], name
                    shared += own
                else:
                    self._line(stops, command, shared)
                    stops, here = [], name
                step, own = "", []
        self._line(stops, command, shared)

    def _line(self, stops: list[str], command: str, given: Options) -> None:
        """A line that bends at plain points is one edge. Its tips are at its two ends only."""
        drawn = command != "\\path" or any(key == "draw" for key, _ in self._expanded(given))
        if not stops or not drawn or (ends := self._ends(given)) is None:
            return
        stops = [stops[0], *(s for s in stops[1:-1] if s in self.draft.nodes), stops[-1]]
        for index, one in enumerate(stops[:-1]):
            start = ends[0] if index == 0 else Mark.TAIL
            self._link(
                one, stops[index + 1], (start, ends[1] if index == len(stops) - 2 else Mark.TAIL)
            )

    def _link(self, one: str, other: str, ends: Ends | None) -> None:
        if ends and one in self.draft.nodes and other in self.draft.nodes:
            self.draft.link(one, other, ends)
        elif ends and ends != UNDIRECTED:
            self.loose += 1

    def _node(self, words: list[str], index: int, visible: bool) -> tuple[str, int]:
        name, place, given, label = "", "", Options(), ""
        while index < len(words) and (words[index][0] in "[({" or words[index] == "at"):
            word, index = words[index], index + 1
            if word[0] == "{":
                label = plain_text(word)
                break
            if word[0] == "[":
                given += self._options(word)
            elif word[0] == "(" and words[index - 2] == "at":
                place = word[1:-1]
            elif word[0] == "(" and name:
                index -= 1
                break
            elif word[0] == "(":
                name = word[1:-1].strip()
        settings = dict(self._expanded(given))
        name = name or settings.get("name", "")
        if not name or not visible or "fit" in settings or "coordinate" in settings:
            return name, index
        draft = self.draft
        beside = re.sub(r"^\s*+(?:\[[^\]]*+\])?(?:[\w -]{0,20}:)?", "", settings.get("label", ""))
        draft.labels[draft.node(name)] = label or plain_text(
            settings.get("node contents") or beside
        )
        draft.give_roles(name, " ".join(key for key, _ in given if " " not in key))
        if point := re.fullmatch(
            r"\s*+([-\d.]++)[a-z]{0,2}\s*+,\s*+([-\d.]++)[a-z]{0,2}\s*+", place
        ):
            draft.place(name, point[1], point[2], upward=True)
        return name, index


def _mark(tip: str) -> Mark:
    if re.fullmatch(r"(?i)\{?(?:o|circle.*open.*)\}?", tip):
        return Mark.CIRCLE
    return Mark.ARROW if re.search(r"(?i)[<>]|latex|stealth|to|angle|barb", tip) else Mark.TAIL
