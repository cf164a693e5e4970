"""The text of causalfusion.net, in which “--” is a hidden common cause."""

import re

from causal_core.formats.graph.draft import BIDIRECTED, DIRECTED, Draft
from causal_core.formats.text import expected, filled_lines

_NODE = re.compile(r'("[^"]++"|\S++)\s*+(?:"([^"]*+)")?\s*+(?:([-\d.e]++), ?([-\d.e]++))?(.*)')
_EDGE = re.compile(r'("[^"]++"|\S+?)\s*+(->|--|<->)\s*+("[^"]++"|\S++)(?:\s++[-\d.e]++)?')
_TASKS = {"treatment": "exposure", "outcome": "outcome", "adjusted": "adjusted"}


def read_causalfusion(text: str) -> Draft:
    draft, section = Draft(), ""
    for number, line in filled_lines(text):
        if heading := re.fullmatch(r"<([A-Za-z_ ]++)>", line):
            section = heading[1].upper()
            if section not in ("NODES", "EDGES", "TASK"):
                draft.remark("Ignored the section {}.", line)
        elif section == "NODES" and (node := _NODE.fullmatch(line[:3000])):
            name = draft.node(node[1].strip('"'))
            if node[2] and node[2] != name:
                draft.descriptions[name] = node[2]
            if node[3]:
                draft.place(name, node[3], node[4])
            if node[5].strip() and not draft.give_roles(name, re.sub(r"\W", " ", node[5])):
                draft.remark("Ignored what follows the name in {}.", line)
        elif section == "EDGES":
            if (edge := _EDGE.fullmatch(line[:3000])) is None:
                raise expected("an edge such as “a -> b” or “a -- b”", line, line=number)
            ends = DIRECTED if edge[2] == "->" else BIDIRECTED
            draft.link(edge[1].strip('"'), edge[3].strip('"'), ends)
        elif section == "TASK" and (role := _TASKS.get(line.partition(":")[0].strip().lower())):
            for name in re.findall(r'"[^"]++"|[^\s,]++', line.partition(":")[2]):
                if name.strip('"') not in draft.nodes:
                    raise expected("one of the variables listed above", name, line=number)
                draft.give_roles(name.strip('"'), role)
    return draft
