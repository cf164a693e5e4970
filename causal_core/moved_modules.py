"""Released programs may import a public name from the module that defined it then."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    "causal_core.formats.reading": "causal_core.formats.graph.reading",
    "causal_core.formats.similarity_table": "causal_core.formats.similarity.reading",
    "causal_core.formats.writing": "causal_core.formats.graph.writing",
    "causal_core.inference.adjustment": "causal_core.inference.identification.adjustment",
    "causal_core.inference.bounds": "causal_core.inference.estimation.bounds",
    "causal_core.inference.contrast": "causal_core.inference.estimation.contrast",
    "causal_core.inference.criterion": "causal_core.inference.identification.criterion",
    "causal_core.inference.data_checks": "causal_core.inference.estimation.data_checks",
    "causal_core.inference.discovery": "causal_core.inference.estimation.discovery",
    "causal_core.inference.do_calculus": "causal_core.inference.identification.do_calculus",
    "causal_core.inference.optimal": "causal_core.inference.identification.optimal",
    "causal_core.inference.refusal": "causal_core.inference.estimation.refusal",
    "causal_core.inference.refuters": "causal_core.inference.estimation.refuters",
}


class _Forwarder:
    """Finds and loads a module of a former name, with the names of its successor."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        today = vars(import_module(_MOVED[module.__name__]))
        vars(module).update({name: today[name] for name in today if not name.startswith("_")})


def keep_importable() -> None:
    sys.meta_path.append(_Forwarder())
