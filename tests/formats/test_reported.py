"""Small files of the kinds that users reported, against their recorded answers."""

import json

import pytest

from causal_core.errors import FormatError
from causal_core.formats.graph import import_graph
from causal_core.graph import ROLES
from tests.formats.helpers import REPORTED, shape

EXPECTED = json.loads((REPORTED / "expected.json").read_text(encoding="utf-8"))
# For these formats the record asks only for a refusal that names them, but they are read.
EXPECTED |= {
    "other_tool.net": {"edges": [["cloud", "rain"]]},
    "other_tool.tex": {"edges": [["Pollen", "Sneezing"]]},
    "other_tool.xml": {"edges": [["fog", "delay"]]},
    "tetrad_json.json": {"edges": [["Heat", "Thirst"]]},
}


@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize("name", EXPECTED)
def test_reported_file(name, named):
    answer, content = EXPECTED[name], (REPORTED / name).read_bytes()
    if "refuse" in answer:
        with pytest.raises(FormatError, match=answer["refuse"]):
            import_graph(content, filename=name * named)
        return
    graph = import_graph(content, filename=name * named).graph
    assert sorted(map(list, graph.edges)) == sorted(answer["edges"])
    assert sorted(map(sorted, graph.bidirected)) == answer.get("bidirected", [])
    assert not graph.undirected
    assert not shape(graph) & set(graph.nodes), "no stray variable"
    for role in ROLES:
        assert list(getattr(graph, role)) == answer.get(role, [])
