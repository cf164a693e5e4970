"""Telling R from Python, and both from typed arrows and tables."""

import re

_HEAD = 300_000
_PYTHON = re.compile(
    r"(?m)^[ \t>]*+(?:import [\w.]++(?: as \w++|(?:, ?[\w.]++)*+)[ \t]*+(?:#.*)?$"
    r"|from [\w.]++ import [\w(*]|def \w++\(|class \w++[(:])"
)
_R = re.compile(
    r"(?<!\w)(?:dagitty|dagify|model2network|grViz|graph_from_literal|graph\.formula)\s*+\(|\s%>%\s|\bpaste0\("
    r"|(?m:^[ \t>]*+(?:library|require|install\.packages|setwd|set\.seed)\()"
    r"|<- *+(?:function|c|list|paste0?|data\.frame|tribble|empty\.graph|read[._]\w++) ?\("
)
_PYTHON_GRAPH = re.compile(
    r"Di[Gg]raph\(|Bayesian(?:Network|Model)\(|Causal(?:Graphical)?Model\(|OutEdgeView\(|\.add_edges?(?:_from)?\("
    r"""|(?m:(?:\A\s*+|^[\w.]++ *+= *+)[\[{(](?:\s++|#[^\n]*+)*+[(\[]\s*+["'])"""
    r"""|(?m:^[\w.]++ *+= *+\(?\s*+[rf]?(?:"{3}|'{3}))"""
)
_ASSIGNED_STRING = re.compile(
    r"""(<-|=|\()\s*+[rf]?(?:"{3}|'{3}|["'])(?:\s*+#[^\n]{0,200}+\n){0,20}+\s*+"""
    r"(?:(?:strict )?(?:digraph|graph|dag)\b[\w ]{0,80}[{\[]|[\w.]++ *+=?~|\[\w++\]\["
    r"|(?:graph|flowchart) [A-Z]{2}\b)"
)
_COMMENT_LINE = re.compile(r"(?m)^[ \t]*+#.*")
_ONLY_R = re.compile(r"(?m)^(?:[\w.]++ *+<-|library\()|%>%")


def true_language(label: str, text: str) -> str:
    """Blogs and converters often mark R as Python, and the other way round."""
    if label == "python" and _ONLY_R.search(text, 0, _HEAD):
        return "r" if code_language(text, "") == "r" else label
    imports = label == "r" and _PYTHON.search(text, 0, _HEAD)
    return "python" if imports and not _ONLY_R.search(text, 0, _HEAD) else label


def code_language(text: str, filename: str) -> str | None:
    """'r', 'python', or None for what is not code."""
    head = _COMMENT_LINE.sub("", text[:_HEAD])
    suffix = {"py": "python", "r": "r"}.get(filename.lower().rpartition(".")[2])
    if suffix and "." in filename and re.search(r"\w\(|<-|=", head):
        return suffix
    if _PYTHON.search(head):
        return "python"
    if _R.search(head):
        return "r"
    if _PYTHON_GRAPH.search(head):
        return "python"
    if assigned := _ASSIGNED_STRING.search(head):
        line = head[assigned.end(1) :].lstrip().lstrip("rf").partition("\n")[0]
        # Only R lets a plain string run over several lines.
        runs_on = line.count(line[0]) == 1 and not line.endswith("\\")
        return "r" if assigned[1] == "<-" or runs_on else "python"
    return None
