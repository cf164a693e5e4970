"""The checks that other tests lean on must be able to fail."""

import traceback

import pytest
from starlette.websockets import WebSocketDisconnect

from tests.support import graphs
from tests.support.app import unexcused_tracebacks


def logged(error, *, after=None):
    try:
        try:
            raise after or error
        except Exception:
            if after:
                raise error from after
            raise
    except Exception:
        return f"Task exception\n{traceback.format_exc()}\n"


def test_only_the_disconnect_is_excused():
    closed = logged(WebSocketDisconnect(1006), after=OSError("gone"))
    assert unexcused_tracebacks(closed + closed) == []
    assert unexcused_tracebacks(closed + logged(KeyError("k")) + closed) == ["KeyError: 'k'"]
    assert unexcused_tracebacks(logged(KeyError("k"), after=WebSocketDisconnect(1))) != []


@pytest.mark.parametrize(
    ("ci", "present", "outcome"),
    [("true", True, pytest.fail), ("true", False, pytest.skip), ("", True, pytest.skip)],
)
def test_a_missing_outside_file_fails_only_in_ci_beside_its_folder(
    monkeypatch, tmp_path, ci, present, outcome
):
    monkeypatch.setenv("CI", ci)
    monkeypatch.setattr(graphs, "SHARED", tmp_path if present else tmp_path / "absent")
    with pytest.raises((pytest.fail.Exception, pytest.skip.Exception)) as raised:
        graphs.shared("missing.dot")
    assert raised.type is outcome.Exception
