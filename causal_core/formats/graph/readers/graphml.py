"""GraphML, also as yEd draws it. Read as a stream, and without expanding entities."""

from dataclasses import dataclass
from xml.parsers import expat

from causal_core.errors import FormatError
from causal_core.formats.graph.draft import DIRECTED, UNDIRECTED, Draft, Ends, check_nesting
from causal_core.formats.graph.readers.records import Records, drawn_ends
from causal_core.formats.text import check_elements, entity_error, xml_error

_MAX_KEYS = 200


@dataclass
class _Item:
    values: dict[str, str]
    line: int
    ends: Ends = DIRECTED
    is_group: bool = False


def read_graphml(text: str) -> Draft:
    check_elements(text)
    reader = _Reader()
    try:
        reader.parse(text)
    except expat.ExpatError as error:
        raise xml_error(error, reader.blank_lines) from None
    return reader.finish()


class _Reader:
    def __init__(self) -> None:
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._characters
        self.parser.EntityDeclHandler = self._refuse_entity
        self.parser.specified_attributes = True
        self.blank_lines = 0
        self.records = Records(lambda line: line)
        self.path: list[tuple[str, dict[str, str]]] = []
        self.open_items: list[_Item] = []
        self.edges: list[_Item] = []
        self.key_names: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.directed: list[bool] = []
        self.text: list[str] = []
        self.graphs = 0

    def parse(self, text: str) -> None:
        """XML allows nothing before its declaration, but pasted text often has blank lines."""
        trimmed = text.lstrip()
        self.blank_lines = text.count("\n", 0, len(text) - len(trimmed))
        self.parser.Parse(trimmed, True)

    def finish(self) -> Draft:
        if not self.graphs:
            raise FormatError("Expected a <graph> element in the GraphML file, but found none.")
        for edge in self.edges:
            self.records.edge(edge.values, edge.ends, edge.line)
        draft = self.records.finish()
        if self.graphs > 1:
            draft.note("The file holds more than one graph. Only the first was read.")
        if any(node != label for node, label in draft.labels.items()):
            draft.note("Variables that have a label are named by it, not by their id.")
        return draft

    @property
    def _line(self) -> int:
        return self.parser.CurrentLineNumber + self.blank_lines

    def _refuse_entity(self, *_: object) -> None:
        raise entity_error(self._line)

    def _characters(self, text: str) -> None:
        tag = self.path[-1][0]
        # yEd's desktop editor nests settings inside a label; its web editor uses Label.Text.
        if tag in ("NodeLabel", "Label.Text") and self.open_items and text.strip():
            self.open_items[-1].values.setdefault("label", " ".join(text.split()))
        self.text.append(text)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        if not self.path and tag != "graphml":
            raise FormatError(
                f"The file is XML that starts with <{tag[:40]}>, not GraphML. "
                "Export the graph as GraphML, DOT or CSV."
            )
        self.path.append((tag, attributes))
        check_nesting(len(self.path))
        self.text = []
        self.graphs += tag == "graph" and len(self.path) == 2
        if self.graphs < 2:
            self._open(tag, attributes)

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        item = self.open_items[-1] if self.open_items else None
        parent = self.path[-2][0] if len(self.path) > 1 else ""
        if tag == "key":
            key = attributes.get("id", "")
            unnamed = "" if "yfiles.type" in attributes else key
            self.key_names[key] = attributes.get("attr.name", unnamed).lower()
        elif tag == "graph":
            self.directed.append(attributes.get("edgedefault", "").lower() != "undirected")
            if item:
                item.is_group = True
        elif tag in ("node", "edge") and parent == "graph":
            directed = attributes.get("directed", str(self.directed[-1])).lower() in ("true", "1")
            ends = DIRECTED if directed else UNDIRECTED
            self.open_items.append(_Item(self.defaults[tag] | attributes, self._line, ends))
        elif tag == "hyperedge":
            raise FormatError("expected edges with two ends, not a hyperedge.", line=self._line)
        elif tag == "Arrows" and item:
            item.ends = drawn_ends(attributes.get("source"), attributes.get("target"))
        elif tag == "Label" and item and attributes.get("Text"):
            item.values.setdefault("label", " ".join(attributes["Text"].split()))
        elif tag == "Geometry" and item:
            item.values |= _centre(attributes)

    def _end(self, _: str) -> None:
        tag, attributes = self.path.pop()
        if self.graphs > 1 or not self.path:
            return
        parent, outer = self.path[-1]
        values = self.open_items[-1].values if self.open_items else {}
        if tag == "data" and parent in ("node", "edge"):
            key = self.key_names.get(attributes.get("key", ""), attributes.get("key", ""))
            if self.text and key not in ("id", "source", "target"):
                values[key] = "".join(self.text)
        elif tag == "default" and parent == "key":
            for kind, defaults in self.defaults.items():
                if outer.get("for", "all") in (kind, "all") and len(defaults) < _MAX_KEYS:
                    defaults[self.key_names[outer.get("id", "")]] = "".join(self.text)
        elif tag == "graph":
            self.directed.pop()
        elif tag in ("node", "edge") and parent == "graph":
            self._close(tag, self.open_items.pop())
        self.text = []

    def _close(self, tag: str, item: _Item) -> None:
        if tag == "edge":
            self.records.count_edge()
            self.edges.append(item)
        elif not item.values.get("id"):
            raise FormatError("expected an id for this node.", line=item.line)
        else:
            if self.open_items:
                item.values["gid"] = self.open_items[-1].values.get("id", "")
            if item.is_group:
                self.records.group(item.values["id"], item.values)
            else:
                self.records.node(item.values["id"], item.values, item.line)


def _centre(box: dict[str, str]) -> dict[str, str]:
    try:
        return {
            axis: str(float(box[axis]) + float(box.get(size, 0)) / 2)
            for axis, size in (("x", "width"), ("y", "height"))
        }
    except (KeyError, ValueError):
        return {}
