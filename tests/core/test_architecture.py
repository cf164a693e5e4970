"""Imports follow the layers in docs/architecture.md."""

import ast
import subprocess
import sys
import tomllib
from collections import defaultdict
from importlib import import_module
from importlib.metadata import packages_distributions

import networkx as nx
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import causal_core
from tests.support.graphs import ROOT

LAYERS = [
    {"methods", "inference", "similarity", "formats", "drawing"},
    {"experiments"},
    {"workspace", "review"},
    {"ui", "cli", "commands", "__main__"},
]
# The other top-level modules hold the values, below all of these.
LAYER = defaultdict(int, {part: n + 1 for n, parts in enumerate(LAYERS) for part in parts})
SOURCE = [*(ROOT / "causal_core").rglob("*.py"), *(ROOT / "pages").glob("*.py"), ROOT / "app.py"]
MODULES = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in SOURCE}


def nodes_of(path):
    return ast.walk(ast.parse(path.read_text(encoding="utf-8")))


# For each name in a package's door, the module that it comes from.
DOORS = {
    f"{package}.{alias.name}": f"{package}.{node.module or alias.name}"
    for stub in (ROOT / "causal_core").rglob("__init__.pyi")
    for package in [".".join(stub.parent.relative_to(ROOT).parts)]
    for node in nodes_of(stub)
    if isinstance(node, ast.ImportFrom)
    for alias in node.names
}


def imported_by(path):
    for node in nodes_of(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            for alias in node.names:
                whole = f"{node.module}.{alias.name}"
                yield whole if whole in MODULES or whole in DOORS else f"{node.module}.*"


def home(target):
    return DOORS.get(target, target.removesuffix(".*"))


IMPORTS = [(name, other) for name, path in MODULES.items() for other in imported_by(path)]
INSIDE = nx.DiGraph(
    (name, home(other))
    for name, other in IMPORTS
    if name.startswith("causal_core.") and home(other) in MODULES
)


def part(module):
    return module.split(".")[1]


def test_imports_never_run_upward():
    assert INSIDE.number_of_edges() > 100
    assert [pair for pair in INSIDE.edges if LAYER[part(pair[0])] < LAYER[part(pair[1])]] == []


def test_imports_never_run_in_a_circle():
    between_parts = nx.DiGraph((part(a), part(b)) for a, b in INSIDE.edges if part(a) != part(b))
    assert next(nx.simple_cycles(INSIDE), None) is None
    assert next(nx.simple_cycles(between_parts), None) is None


def test_other_packages_use_only_a_packages_door():
    def trespasses(name, other):
        package = home(other).rpartition(".")[0]
        return home(other) in MODULES and other not in DOORS and not name.startswith(f"{package}.")

    inner = [(name, other) for name, other in IMPORTS if home(other).count(".") > 1]
    assert len(inner) > 100
    assert [pair for pair in inner if trespasses(*pair)] == []


def test_every_name_in_a_door_exists_and_hides_no_module():
    for name, module in DOORS.items():
        package, _, leaf = name.rpartition(".")
        assert hasattr(import_module(package), leaf)
        assert name == module or not {name, f"{name}.__init__"} & MODULES.keys(), name


def test_limits_have_one_prefix():
    names = {node.id for path in SOURCE for node in nodes_of(path) if isinstance(node, ast.Name)}
    others = ("MOST_", "LONGEST_", "LARGEST_", "FEWEST_", "LEAST_", "LIMIT_")
    assert [name for name in names if name.lstrip("_").startswith(others)] == []


def test_only_ui_imports_streamlit():
    users = {name for name, other in IMPORTS if other.startswith("streamlit")}
    assert {part(name) for name in users if name.startswith("causal_core.")} == {"ui"}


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
