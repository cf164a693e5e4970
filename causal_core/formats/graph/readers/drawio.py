"""draw.io drawings: shapes with a text are variables, and the lines attached to them are edges."""

import base64
import html
import zlib
from collections.abc import Callable
from functools import partial
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from causal_core.errors import FormatError
from causal_core.formats.graph.draft import Draft, Mark
from causal_core.formats.graph.readers.records import Records
from causal_core.formats.text import MAX_BYTES, check_length, parse_xml, without_tags
from causal_core.graph import check_size
from causal_core.wording import count


def drawio_pages(text: str) -> list[tuple[str, Callable[[], Draft]]]:
    """Each page's name and reader."""
    check_size(0, text.count(' edge="1"'))
    root = parse_xml(text)
    pages = list(root.iter("diagram")) or [root]
    return [(page.get("name", ""), partial(_read_page, page, len(pages))) for page in pages]


def _read_page(page: Element, pages: int) -> Draft:
    if not len(page):
        page = _unpacked(page.text or "", MAX_BYTES // 8 // pages)
    shapes, lines = dict[str, dict[str, str]](), list[dict[str, str]]()
    for holder in page.iterfind(".//root/*"):
        # A cell with a link or data of its own is wrapped in an object.
        cell = holder if holder.tag == "mxCell" else holder.find("mxCell")
        if cell is None:
            continue
        style = dict(part.partition("=")[::2] for part in cell.get("style", "").split(";"))
        markup = holder.get("value") or holder.get("label") or ""
        label = html.unescape(without_tags(markup)) if style.get("html") == "1" else markup
        values = style | cell.attrib | {"label": " ".join(label.split())}
        if cell.get("edge") == "1":
            lines.append(values)
        elif cell.get("vertex") == "1":
            box = cell.find("mxGeometry")
            shapes[holder.get("id", "")] = values | ({} if box is None else box.attrib)
    return _graph(shapes, lines)


def _graph(shapes: dict[str, dict[str, str]], lines: list[dict[str, str]]) -> Draft:
    attached = [line for line in lines if {line.get("source"), line.get("target")} <= shapes.keys()]
    if not attached:
        raise FormatError(
            "The draw.io page has no arrow that is attached to a shape at both ends. Drag each "
            "arrow's ends onto its shapes, or type the edges, such as “Smoking -> Cancer”."
        )
    linked = {line[end] for line in attached for end in ("source", "target")}
    holders = {shape.get("parent", "") for shape in shapes.values()} - linked
    records, unnamed = Records(lambda _: 1), 0
    placed = not holders & shapes.keys()  # Inside a container, positions are relative to it.
    for key, shape in shapes.items():
        values = {"label": shape["label"], "gid": shape.get("parent", "")}
        if key in holders:
            if shape["label"]:
                records.group(key, values)
        elif key in linked or (shape["label"] and not shape.keys() & {"text", "edgeLabel"}):
            unnamed += not shape["label"]
            values["label"] = shape["label"] or f"Shape {unnamed}"
            place = {axis: shape.get(axis, "0") for axis in "xy"} if placed else {}
            records.node(key, values | place, 0)
    for line in attached:
        ends = _mark(line.get("startArrow", "none")), _mark(line.get("endArrow", "classic"))
        records.edge({end: line[end] for end in ("source", "target")}, ends, 0)
    draft = records.finish()
    if loose := len(lines) - len(attached):
        draft.note(
            f"Left out {count(loose, 'arrow')} that draw.io has not attached to a shape at both "
            "ends. Compare the graph with your drawing, and add what is missing."
        )
    if unnamed:
        draft.note(f"{count(unnamed, 'shape')} without a text got a name such as “Shape 1”.")
    return draft


def _mark(arrow: str) -> Mark:
    return {"none": Mark.TAIL, "oval": Mark.CIRCLE, "circle": Mark.CIRCLE}.get(arrow, Mark.ARROW)


def _unpacked(packed: str, limit: int) -> Element:
    try:
        xml = zlib.decompressobj(-zlib.MAX_WBITS).decompress(base64.b64decode(packed), limit + 1)
    except (ValueError, zlib.error):
        raise FormatError("The draw.io page is damaged. Save the drawing again.") from None
    check_length(xml, limit=limit)
    return parse_xml(unquote(xml.decode(errors="replace")) or "<empty/>")
