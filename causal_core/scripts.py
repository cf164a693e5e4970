"""Joins JavaScript modules into one script, for places that cannot import files."""

import re
from pathlib import Path

_IMPORT = re.compile(r"""^import\s*\{([^}]*)\}\s*from\s*["'](\.[^"']+)["'];?""", re.MULTILINE)
_EXPORT = re.compile(
    r"^export\s+(?=(?:async\s+)?(?:function\*?|class|const)\s+([\w$]+))", re.MULTILINE
)
_LEFT_OVER = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)


def bundle(entry: Path) -> str:
    """The entry and all that it imports. Each module keeps its own scope, so names may repeat."""
    constants: dict[Path, str] = {}
    parts: list[str] = []

    def linked(path: Path, importers: tuple[Path, ...]) -> str:
        def link(statement: re.Match[str]) -> str:
            needed = (path.parent / statement[2]).resolve()
            names = re.sub(r"\s+as\s+", ": ", statement[1])
            return f"const {{{names}}} = {constant_for(needed, (*importers, path))};"

        return _IMPORT.sub(link, path.read_text(encoding="utf-8"))

    def constant_for(path: Path, importers: tuple[Path, ...]) -> str:
        if path in importers:
            raise ValueError(f"{path.name} imports itself, by way of {importers[-1].name}.")
        if path not in constants:
            source = linked(path, importers)
            body = _EXPORT.sub("", source)
            _require_joinable(path, body)
            constants[path] = f"module${len(constants)}"
            exports = ", ".join(_EXPORT.findall(source))
            parts.append(
                f"const {constants[path]} = (() => {{\n{body}\nreturn {{ {exports} }};\n}})();"
            )
        return constants[path]

    main = linked(entry.resolve(), ())
    _require_joinable(entry, _EXPORT.sub("", main).replace("\nexport default ", "\n"))
    return "\n".join([*parts, main])


def _require_joinable(path: Path, body: str) -> None:
    if statement := _LEFT_OVER.search(body):
        raise ValueError(f"{path.name} has a statement that cannot be joined: {statement[0]}")
