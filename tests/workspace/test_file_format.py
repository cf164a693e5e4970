import json
import random
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from pathlib import Path

import pytest

from causal_core.errors import FormatError
from causal_core.formats.graph.reading import parse_graph
from causal_core.graph import Graph
from causal_core.question import Question
from causal_core.workspace.file_format import is_workspace, read_workspace, write_workspace
from tests.support.graphs import AWKWARD_NAMES
from tests.workspace.full import FULL, FULL_2

# Released files must open for ever: never regenerate this one.
VERSION_1 = (Path(__file__).parent / "version_1.json").read_bytes()
VERSION_2 = (Path(__file__).parent / "version_2.json").read_bytes()


def test_a_version_1_file_opens_whole():
    assert read_workspace(VERSION_1) == FULL


def test_a_version_1_file_keeps_its_aim_and_rules_when_saved_as_version_2():
    bare = b'{"format": "dagfold-workspace", "version": 1, "graph": {"edges": [["a", "b"]]}}'
    saved = json.loads(write_workspace(read_workspace(bare)))
    assert saved["version"] == 2
    assert (saved["settings"]["aim"], saved["settings"]["roles_share"]) == ("edges", False)
    assert read_workspace(bare.replace(b"1", b"2")).settings.aim == "meaning"


def test_a_version_2_file_opens_whole():
    opened = read_workspace(VERSION_2)
    assert (opened, opened.shown) == (FULL_2, FULL_2.shown)


def left_at_default(value):
    if isinstance(value, tuple):
        return [name for item in value for name in left_at_default(item)]
    if not is_dataclass(value) or isinstance(value, Graph | Question):
        return []
    missed = []
    for part in fields(value):
        default = part.default_factory() if callable(part.default_factory) else part.default
        held = getattr(value, part.name)
        missed += [part.name] if held == default else left_at_default(held)
    return missed


def test_the_version_2_file_uses_every_field():
    assert left_at_default(FULL_2) == []
    assert left_at_default(replace(FULL_2, adjustment=None)) == ["adjustment"]


def test_round_trip_keeps_everything_and_any_name():
    awkward = replace(FULL, graph=Graph(nodes=[*AWKWARD_NAMES, "new\nline", " padded "]))
    for workspace in (FULL, FULL_2, awkward):
        assert read_workspace(write_workspace(workspace)) == workspace


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_again_by_an_editor_still_opens(encoding):
    content = VERSION_1.decode().replace("\n", "\r\n").encode(encoding)
    assert is_workspace(content)
    assert read_workspace(content) == FULL


def test_the_graph_readers_take_a_workspace_but_a_graph_is_no_workspace():
    assert parse_graph(VERSION_1) == FULL.graph
    assert not is_workspace(b'{"nodes": ["dagfold-workspace"], "edges": []}')


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"version": 3}, "newer Dagfold"),
        ({"version": "1"}, "no format version"),
        ({"settings": {"k": 0}}, "k must be at least 1"),
        ({"settings": {"method": "magic"}}, "settings.method"),
        ({"settings": {"aim": "luck"}}, "settings.aim"),
        ({"shown": [{"key": "abc"}]}, "shown.0.clusters"),
        ({"settings": {"colour": 1}}, "settings.colour"),
        ({"similarity": {"edits": [["a", "b", 7]]}}, "cannot be 7"),
        ({"similarity": {"filled": {"names": ["a"], "below_diagonal": []}}}, "do not fit"),
        ({"graph": {"edges": [["a"]]}}, "damaged"),
    ],
)
def test_a_bad_file_gets_its_cause(changes, cause):
    with pytest.raises(FormatError, match=cause):
        read_workspace(json.dumps(json.loads(VERSION_1) | changes).encode())


@pytest.mark.parametrize("content", [VERSION_1, VERSION_2], ids=["1", "2"])
def test_damage_gives_a_message_or_a_workspace_that_saves(content):
    rng, refused = random.Random(0), 400
    for _ in range(400):
        start = rng.randrange(len(content))
        patch = rng.choice([b"", b"null", b"[]", b"-1", b'"', b"1e999", b"{}"])
        with suppress(FormatError):
            opened = read_workspace(content[:start] + patch + content[start + rng.randint(1, 9) :])
            assert read_workspace(write_workspace(opened)) == opened
            refused -= 1
    assert 200 < refused < 400
