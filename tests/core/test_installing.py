"""Installing on the computers that people have, without a compiler."""

import os
import runpy
import subprocess
import sys

import pytest

from tests.support.graphs import ROOT

PLATFORMS = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin", "x86_64-apple-darwin"]
UV_COMMAND = "uvx --python 3.12 -c constraints.txt --from . dagfold"


def resolved(platform, python, *flags):
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--no-header"]
    command += ["-c", "constraints.txt", "--python-platform", platform, "--python-version", python]
    done = subprocess.run(
        [*command, "--no-annotate", *flags],
        cwd=ROOT,
        env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": "13.0"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    return set(done.stdout.split())


@pytest.mark.wheel
@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13"])
@pytest.mark.parametrize("platform", PLATFORMS)
def test_every_dependency_has_a_wheel(platform, python):
    wheels = resolved(platform, python, "--only-binary", ":all:")
    assert any(line.startswith("wordllama==") for line in wheels)
    if python in UV_COMMAND:
        # That command does not insist on wheels, so it must come to them by itself.
        assert resolved(platform, python) == wheels


@pytest.mark.parametrize("version", [(3, 10, 13), (3, 14, 0)])
def test_an_unsupported_python_is_told_the_readmes_command(monkeypatch, version):
    monkeypatch.setattr(sys, "version_info", version)
    with pytest.raises(SystemExit) as stop:
        runpy.run_path(str(ROOT / ".ci" / "check_python.py"))
    monkeypatch.undo()
    assert UV_COMMAND in str(stop.value)
    assert UV_COMMAND in (ROOT / "README.md").read_text(encoding="utf-8")
