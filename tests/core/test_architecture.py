"""Imports follow the layers in docs/architecture.md."""

import ast
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import networkx as nx
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import causal_core
from tests.support.graphs import ROOT

LAYERS = [
    {
        "addresses",
        "errors",
        "graph",
        "summary",
        "merge",
        "bitgraph",
        "ordering",
        "progress",
        "wording",
        "folders",
    },
    {"methods", "inference", "similarity", "formats", "drawing"},
    {"experiments"},
    {"workspace", "review"},
    {"ui", "cli", "commands", "__main__", "__init__"},
]
LAYER = {part: height for height, parts in enumerate(LAYERS) for part in parts}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for path in (ROOT / "causal_core").rglob("*.py")
}


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield node.module
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


IMPORTS = [(name, other) for name, path in MODULES.items() for other in imported_by(path)]
INSIDE = nx.DiGraph(pair for pair in IMPORTS if pair[1] in MODULES)


def part(module):
    return module.split(".")[1]


def test_imports_never_run_upward():
    assert INSIDE.number_of_edges() > 100
    assert [pair for pair in INSIDE.edges if LAYER[part(pair[0])] < LAYER[part(pair[1])]] == []


def test_imports_never_run_in_a_circle():
    between_parts = nx.DiGraph((part(a), part(b)) for a, b in INSIDE.edges if part(a) != part(b))
    assert next(nx.simple_cycles(INSIDE), None) is None
    assert next(nx.simple_cycles(between_parts), None) is None


def test_only_ui_imports_streamlit():
    assert {part(name) for name, other in IMPORTS if other.startswith("streamlit")} == {"ui"}


def test_every_imported_package_is_a_declared_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    declared = {canonicalize_name(Requirement(line).name) for line in project["dependencies"]}
    outside = {other.split(".")[0] for _, other in IMPORTS} - {
        *sys.stdlib_module_names,
        "causal_core",
    }
    providers = packages_distributions()
    installed = {name: providers[name] for name in outside if name in providers}
    assert {
        n for n, found in installed.items() if not declared & set(map(canonicalize_name, found))
    } == set()


def test_importing_the_library_loads_nothing_heavy():
    script = "import sys; from causal_core import read_graph, summarize; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    assert not {"streamlit", "pandas", "numba", "dowhy", "openai", "matplotlib"} & set(loaded)


def test_every_public_name_is_documented():
    manual = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    assert [name for name in causal_core.__all__ if f"`{name}" not in manual] == []
    assert all(getattr(causal_core, name).__doc__ for name in causal_core.__all__)


def test_the_manuals_example_runs():
    manual = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    example = manual.split("```python\n")[1].split("```")[0]
    assert subprocess.run([sys.executable, "-c", example], cwd=ROOT).returncode == 0
