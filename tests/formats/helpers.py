import io
from pathlib import Path

from causal_core.formats.graph.reading import import_graph
from causal_core.formats.graph.writing import FORMATS

LOSSLESS = [format for format in FORMATS if format != "tikz"]
INPUTS = Path(__file__).parent / "inputs"
REPORTED = Path(__file__).parent / "reported"


def shape(graph):
    """Edges, then lone variables, as a set of short texts: {'a>b', 'a<>b', 'a-b', 'c'}."""
    pairs = (*graph.edges, *graph.bidirected, *graph.undirected)
    return {
        *(f"{source}>{target}" for source, target in graph.edges),
        *("<>".join(sorted(pair)) for pair in graph.bidirected),
        *("-".join(sorted(pair)) for pair in graph.undirected),
        *(set(graph.nodes) - {name for pair in pairs for name in pair}),
    }


def check(content, expected, note=None, **options):
    """Assert the graph, given as 'a>b|b<>c', and that some assumption mentions `note`."""
    imported = import_graph(content, **options)
    assert shape(imported.graph) == set(expected.split("|"))
    if note is not None:
        assert note in " ".join(imported.assumptions)
    return imported


def workbook(*sheets):
    from openpyxl import Workbook

    book, out = Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet() if number else book.active
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()
