"""Mermaid flowcharts."""

import re

from causal_core.errors import FormatError
from causal_core.formats.graph.boxes import Box
from causal_core.formats.graph.draft import Draft, Ends, check_nesting, ends_of
from causal_core.formats.text import (
    check_tokens,
    expected,
    filled_lines,
    line_at,
    quoted,
    resolve_entities,
    without_tags,
)

PREAMBLE = r"\s*+(?:---\n(?:(?!---)[^\n]*+\n)*+---\s*+)?(?:%%\{[^%]*+%%\s*+|%%[^\n]*+\s*+)*+"
_HEADER = re.compile(
    rf"(?i){PREAMBLE}(?:graph|flowchart(?:-elk)?)\b(?:[ \t]++(?:T[BD]|BT|RL|LR)\b)?"
)
_ID = r"\w(?:\w|[-.](?=\w))*+"
_SHAPES = ["((( )))", "(( ))", "([ ])", "[[ ]]", "[( )]", "{{ }}", "[ ]", "( )", "{ }", "> ]"]
_SHAPE = "|".join(
    rf'{re.escape(left)}(?: *+"[^"]*+" *+|[^"\n{re.escape(right[0])}]*+){re.escape(right)}'
    for left, right in map(str.split, _SHAPES)
)
_NODE = re.compile(
    rf'[ \t]*+({_ID})(?:[ \t]*+({_SHAPE})|@\{{((?:"[^"]*+"|[^"{{}}])*+)\}})?(?::::({_ID}))?'
)
_TEXT = r'(?:"[^"]*+"|[^\n"]){1,300}?'
_LINK = re.compile(
    r"\s*+(?:\w++@)?([<ox]?(?:-{2,}+[>ox]|-{3,}+|={2,}+[>ox]|={3,}+|-\.++-[>ox]?|~{3,}+"
    rf"|--{_TEXT}-{{2,9}}+[>ox]?|=={_TEXT}={{2,9}}+[>ox]?|-\.{_TEXT}\.-[>ox]?))"
    r'(?:[ \t]*+\|(?:"[^"]*+"|[^|\n])*+\|)?\s*+'
)
_AND = re.compile(r"[ \t]*+&")
_GAP = re.compile(r"(?:[\s;]++|%%[^\n]*+)*+")
_END = re.compile(r"[ \t]*+(?:[;\n]|%%[^\n]*+|\Z)")
_STYLING = re.compile(
    r"(?:style|classDef|linkStyle|click|direction)[ \t]++\w(?:\"[^\"\n]*+\"|[^\n;])*+"
    r"|accDescr\s*+\{[^}]*+\}|acc(?:Title|Descr)\s*+:[^\n]*+"
)
_CLASS = re.compile(r"class[ \t]++([^\n;]{1,100000})")
_SUBGRAPH = re.compile(rf"subgraph\b[ \t]*+(?=({_ID})?)((?:\"[^\"\n]*+\"|[^\n;])*+)")
_UNSEEN = re.compile(
    rf"(?m)^[ \t]*+style[ \t]++({_ID})[ \t][^\n]{{0,200}}?stroke: ?(?:none|transp)"
)
_SUBGRAPH_END = re.compile(r"end(?=[ \t]*+(?:[;\n]|%%|\Z))")
# Mermaid has no place for these, so Dagfold writes them as comments.
_EXTRA = re.compile(rf"%% (description|position) ({_ID}) (.+)")


def read_mermaid(text: str) -> Draft:
    check_tokens(6 * text.count(";") + 4 * text.count("&"))
    return _Reader(text).read()


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.draft = text, Draft()
        self.offset = self.taken = 0
        self.open_groups: list[str] = []
        self.groups: dict[str, dict[str, None]] = {}
        self.titles: dict[str, str] = {}
        self.closed: dict[str, None] = {}

    def read(self) -> Draft:
        if not self._take(_HEADER):
            raise self._error("“flowchart” or “graph”")
        extras = [found for _, line in filled_lines(self.text) if (found := _EXTRA.match(line))]
        classes = []
        while self._take(_GAP) and self.offset < len(self.text):
            if group := self._take(_SUBGRAPH):
                self._open_group(group[1] or "", group[2].split("%%")[0].strip())
            elif self.open_groups and self._take(_SUBGRAPH_END):
                self.closed[self.open_groups.pop()] = None
            elif assigned := self._take(_CLASS):
                classes.append(assigned[1].replace(",", " ").split())
            elif not self._take(_STYLING):
                self._chain()
        draft = self.draft
        for node in self.groups:
            if node in draft.nodes and node not in draft.labels and node not in self.groups[node]:
                raise FormatError(
                    f"The subgraph {quoted([node])} has an edge before its members are listed. "
                    "Move that edge below the subgraph."
                )
        unseen = set(_UNSEEN.findall(self.text)) if self.groups else set()
        for group_id in self.closed | dict.fromkeys(reversed(self.open_groups)):
            title = self.titles[group_id]
            if title.strip() or group_id not in unseen:
                draft.boxes.append(Box(title, self.groups[group_id]))
        for words in classes:
            for node in filter(draft.nodes.__contains__, words[:-1]):
                draft.give_roles(node, words[-1])
        for extra in (extra for extra in extras if extra[2] in draft.nodes):
            if extra[1] == "description":
                draft.descriptions[extra[2]] = _resolved(extra[3])
            else:
                draft.place(extra[2], *extra[3].partition(",")[::2])
        return draft

    def _open_group(self, group_id: str, heading: str) -> None:
        """The heading is 'id', 'id[Title]', or a title of several words, which has no id."""
        rest = heading[len(group_id) :].strip()
        if shape := re.match(_SHAPE, rest):
            title = _label(shape[0])
        else:
            title = _label(f"[{heading}]")
            group_id = group_id if group_id == heading != "" else f" {len(self.groups)}"
        self.open_groups.append(group_id)
        self.groups.setdefault(group_id, {})
        self.titles[group_id] = self.titles.get(group_id) or title
        check_nesting(len(self.open_groups))

    def _chain(self) -> None:
        left = self._nodes()
        while link := self._take(_LINK):
            right = self._nodes()
            if "~~~" not in link[1]:
                self.draft.link_all(left, right, self._ends(link[1]))
            left = right
        if not self._take(_END):
            raise self._error("an arrow such as “-->” or the end of the line")

    def _ends(self, link: str) -> Ends:
        if "x" in (link[0], link[-1]):
            self.draft.note("Links that end in a cross were read as undirected edges.")
            return ends_of("--")
        return ends_of(link)

    def _nodes(self) -> list[str]:
        nodes = self._node()
        while self._take(_AND):
            nodes += self._node()
        return nodes

    def _node(self) -> list[str]:
        match = self._take(_NODE)
        if match is None:
            raise self._error("a variable such as “a” or “a[Age]”")
        node, shape, settings, style = match.groups()
        if self.groups.get(node) and node not in self.open_groups and not shape:
            self.draft.remark("An edge of the subgraph {} was given to each of its members.", node)
            return list(self.groups[node])
        self.draft.node(node)
        for group in self.open_groups:
            self.groups[group][node] = None
        if settings and (label := re.search(r'label: *+("[^"]*+")', settings)):
            shape = f"[{label[1]}]"
        if shape:
            self.draft.labels[node] = _label(shape)
        if style:
            self.draft.give_roles(node, style)
        return [node]

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.text, self.offset)
        if match:
            self.taken += 1
            check_tokens(self.taken * 2)
            self.offset = match.end()
        return match

    def _error(self, what: str) -> FormatError:
        found = self.text[self.offset : self.offset + 100].split("\n")[0]
        return expected(
            what, found, line=line_at(self.text, min(self.offset, len(self.text.rstrip())))
        )


def _label(shape: str) -> str:
    if '"' in shape:
        inside = shape.split('"')[1]
    else:
        width = next(len(left) for left, _ in map(str.split, _SHAPES) if shape.startswith(left))
        inside = shape[width:-width]
        if inside.startswith(("/", "\\")) and inside.endswith(("/", "\\")):
            inside = inside[1:-1]
    if inside.startswith("`") and inside.endswith("`"):
        inside = inside[1:-1].replace("**", "")
    return _resolved(without_tags(inside.replace("\\n", " ")))


def _resolved(text: str) -> str:
    """Mermaid writes entities as '#quot;' and '#35;'."""
    entity = r"&?#(?:(\d++)|([a-zA-Z]++));"
    return resolve_entities(re.sub(entity, lambda m: f"&#{m[1]};" if m[1] else f"&{m[2]};", text))
