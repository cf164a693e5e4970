"""The structure of a Bayesian network as Hugin, GeNIe and XMLBIF files hold it."""

import re
from collections.abc import Iterable

from causal_core.errors import FormatError
from causal_core.formats.graph.boxes import Box
from causal_core.formats.graph.draft import DIRECTED, Draft
from causal_core.formats.text import parse_xml, quoted
from causal_core.graph import check_size

_HUGIN = re.compile(
    r'"(?:[^"\\]++|\\.)*+"|%[^\n]*+|\bnode\s++(\w++)\s*+\{((?:[^{}"]++|"(?:[^"\\]++|\\.)*+")*+)'
    r"|\b(?:decision|utility|function)\s++(?!node\b)(\w++)\s*+\{|\bpotential\s*+\(([^()]*+)\)"
    r"|\b(instance)\s++\w++\s*+:"
)
_POSITION = re.compile(r"position\s*+=\s*+\(\s*+([-\d.]{1,20})[\s,]++([-\d.]{1,20})\s*+\)")

Family = tuple[str, list[str]]


def read_hugin(text: str) -> Draft:
    check_size(text.count("{") // 10, 0)  # A variable takes two or three blocks.
    draft, families = Draft(), list[Family]()
    for match in _HUGIN.finditer(text):
        node, settings, other, family, instance = match.groups()
        if instance:
            raise FormatError(
                "The Hugin file has networks inside it. Save it as one plain network."
            )
        if other:
            draft.node(other)
        elif node:
            draft.node(node)
            if (label := re.search(r'label\s*+=\s*+"([^"]++)"', settings)) and label[1] != node:
                draft.descriptions[node] = label[1]
            if position := _POSITION.search(settings):
                draft.place(node, position[1], position[2])
        elif family is not None:
            children, _, parents = family.replace(",", " ").partition("|")
            families += [(child, parents.split()) for child in children.split()]
            check_size(len(families) // 2, 0)
    if text.count("{") > text.count("}"):
        raise FormatError("The Hugin file is cut short. Save it again.")
    return _with_families(draft, families, "Hugin", each_has_one=True)


def read_xmlbif(text: str) -> Draft:
    check_size(text.count("<VARIABLE"), text.count("<GIVEN>"))
    draft, families = Draft(), list[Family]()
    for element in parse_xml(text).iter():
        tag = element.tag.upper()
        if tag not in ("VARIABLE", "DEFINITION", "PROBABILITY"):
            continue
        parts = [(part.tag.upper(), (part.text or "").strip()) for part in element]
        first = dict(reversed(parts))
        if tag != "VARIABLE":
            families.append((first.get("FOR", ""), [text for key, text in parts if key == "GIVEN"]))
            continue
        name = draft.node(first.get("NAME", ""))
        if position := _POSITION.search(" ".join(text for _, text in parts)):
            draft.place(name, position[1], position[2])
    return _with_families(draft, families, "XMLBIF", each_has_one=False)


def read_genie(text: str) -> Draft:
    check_size(text.count("<cpt "), 0)
    draft, families, root = Draft(), list[Family](), parse_xml(text)
    for node in root.iterfind("nodes/*"):
        name = draft.node(node.get("id", ""))
        families.append((name, node.findtext("parents", "").split()))
    for shown in root.iterfind("extensions/genie//node"):
        if (name := shown.get("id", "")) in draft.nodes:
            if (title := " ".join(shown.findtext("name", "").split())) != name:
                draft.descriptions[name] = title
            if len(box := shown.findtext("position", "").split()) == 4:
                draft.place(name, box[0], box[1])
    for part in list(root.iter("submodel"))[::-1]:
        members = [node.get("id", "") for node in part.iterfind("node")]
        draft.boxes.append(Box(part.findtext("name", ""), [m for m in members if m in draft.nodes]))
    if root.find("dynamic") is not None:
        draft.note("The arcs between time steps were left out.")
    return _with_families(draft, families, "GeNIe", each_has_one=False)


def _with_families(
    draft: Draft, families: Iterable[Family], tool: str, *, each_has_one: bool
) -> Draft:
    if not draft.nodes:
        raise FormatError(f"The {tool} file declares no variables.")
    without = dict(draft.nodes)
    for child, parents in families:
        if unknown := [name for name in (child, *parents) if name not in draft.nodes]:
            raise FormatError(f"The {tool} file uses {quoted(unknown)} without declaring it.")
        draft.link_all(parents, [child], DIRECTED)
        without.pop(child, None)
    for name in without if each_has_one else ():
        draft.remark("No parents are given for {}. The file may be cut short.", name)
    return draft
