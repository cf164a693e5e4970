import io
import random
from itertools import combinations

import numpy as np
import pytest

from causal_core.errors import DagfoldError, FormatError
from causal_core.formats.similarity.reading import (
    import_similarity,
    read_similarity,
    write_similarity,
)
from causal_core.graph import Graph
from causal_core.similarity.matrix import SimilarityMatrix
from tests.support.graphs import AWKWARD_NAMES, shared

GRAPH = Graph(nodes=["Age", "Blood pressure", "café_visits"])
EXPECTED = [[1, 0.2, 0], [0.2, 1, 0.75], [0, 0.75, 1]]


def table(text):
    """A, B and C stand for the three variables, and / for a line end."""
    names = dict(zip("ABC", GRAPH.nodes, strict=True))
    rows = (",".join(names.get(cell, cell) for cell in row.split(",")) for row in text.split("/"))
    return "\n".join(rows)


SQUARE = table(",A,B,C/A,1,.2,0/B,.2,1,.75/C,0,.75,1")
LAYOUTS = {
    "square": SQUARE,
    "named corner": "variable" + SQUARE,
    "R, no corner": SQUARE[1:],
    "no row names": table("A,B,C/1,.2,0/.2,1,.75/0,.75,1"),
    "row numbers": table(",A,B,C/0,1,.2,0/1,.2,1,.75/2,0,.75,1"),
    "names last": table("C,B,A,name/0,.2,1,A/.75,1,,B/1,,,C"),
    "remarks": table(",A,B,C,note/A,1,.2,0,checked/B,.2,1,.75,/C,0,.75,1,unsure"),
    "R, points for spaces": SQUARE.replace("Blood pressure", "Blood.pressure", 1),
    "shuffled rows": table(",A,B,C/C,0,.75,1/A,1,.2,0/B,.2,1,.75"),
    "upper, zeros": table(",A,B,C/A,1,.2,0/B,0,1,.75/C,0,0,1"),
    "upper, blanks": table(",A,B,C/A,,.2,0/B,,,.75/C,,,"),
    "lower, ragged": table(",A,B,C/A,1/B,.2,1/C,0,.75,1"),
    "lower, NA": table(",A,B,C/A,NA,NA,NA/B,.2,NA,NA/C,0,.75,NA"),
    "lower, no diagonal": table(",A,B/B,.2/C,0,.75"),
    "out of 100": table(",A,B,C/A,100,20,0/B,20,100,75/C,0,75,100"),
    "pairs": table("one,other,score/A,B,.2/C,B,75%/A,C,0"),
    "pairs, no header": table("A,B,.2/B,C,.75/A,C,0"),
    "pairs, score first": table("Similarity,x,y/.2,A,B/.75,B,C/0,A,C"),
    "pairs, numbered": table(",x,y,cosine/0,A,B,.2/1,B,C,.75/2,A,C,0"),
    "pairs, both ways": table("A,A,1/A,B,.2/B,A,.2/B,C,.75/A,C,0"),
    "pairs, respelled": table("AGE,blood_pressure,.2/BloodPressure,Café Visits,.75/ age ,C,0"),
    "semicolons": SQUARE.replace(",", ";").replace(".", "0,"),
    "titled": f"Our scores\n\n{SQUARE}",
}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_scores(layout, encoding):
    imported = import_similarity(LAYOUTS[layout].encode(encoding), GRAPH)
    assert imported.matrix.scores.tolist() == EXPECTED
    assert imported.unmatched == imported.missing == ()


def test_a_workbook_reads_like_text():
    from openpyxl import Workbook

    book, content = Workbook(), io.BytesIO()
    book.active.append([None, *GRAPH.nodes])
    for name, row in zip(GRAPH.nodes, EXPECTED, strict=True):
        book.active.append([name, *row])
    book.save(content)
    assert import_similarity(content.getvalue(), GRAPH).matrix.scores.tolist() == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "variable,group/A,person/B,Body/C,body.",
        "Gruppe,Name/1,A/2,B/2,C",
        "A,0/B,1/C,1",
        "A,A/B,health/C,health",
        "name,note,cluster/A,x,A/B,y,B/C,z,B",
    ],
)
def test_variables_of_one_group_score_one(text):
    imported = import_similarity(table(text), GRAPH)
    assert imported.matrix.scores.tolist() == [[1, 0, 0], [0, 1, 1], [0, 1, 1]]
    assert "3 variables in 2 groups" in imported.notes[0]


def test_names_that_do_not_match_are_listed_and_get_no_score():
    imported = import_similarity(table("A,B,.2/A,Coffee,.9"), GRAPH)
    assert (imported.unmatched, imported.missing) == (("Coffee",), ("café_visits",))
    assert imported.matrix.score("Age", "café_visits") is None
    assert all(word in " ".join(imported.notes) for word in ("Coffee", "café_visits", "2 pairs"))


def test_a_blank_stays_unscored_opposite_a_triangle_of_zeros():
    matrix = import_similarity(table(",A,B,C/A,1,.2,/B,0,1,.75/C,0,0,1"), GRAPH).matrix
    assert matrix.score("Age", "café_visits") is None


def test_a_name_that_fits_two_variables_matches_neither():
    graph = Graph(nodes=["a b", "a_b", "x", "y"])
    imported = import_similarity("x,y,.5\nx,AB,.9\nx,a_b,.1", graph)
    assert (imported.unmatched, imported.missing) == (("AB",), ("a b",))


def test_what_looks_like_distances_is_flagged():
    notes = import_similarity(table(",A,B/A,0,.3/B,.3,0"), GRAPH).notes
    assert any("distances" in note for note in notes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (",A,B/A,1,.2/B,.9,1", "line 3.*two scores, 0.2 and 0.9"),
        ("A,B,.2/B,A,.3", "line 2.*two scores"),
        (",A,B/A,1,-.2/B,-.2,1", "line 2.*“-.2” is out of range"),
        ("A,B,.2/A,C,7", "line 2.*out of range"),
        ("x,y,score/A,B,high", "line 2.*“high” is not a number"),
        ("A,B,high/A,C,.5", "line 1.*“high” is not a number"),
        ("x,y,distance/A,B,.2", "distances"),
        ("x,y,p,q/A,B,.2,.3", "which column"),
        (",A,B,age/A,1,0,1/B,0,1,0", "names two columns"),
        ("from,to/A,B/B,C/A,C", "without scores"),
        ("A,.1/B,.2/C,.3", "No two variables"),
        ("1,.2/.2,1", "No name in the file"),
        (",p,q/p,1,.2/q,.2,1", "file has “p” and “q”; the graph has “Age”"),
        ("A,1,.2,0/B,.2,1,.75/C,0,.75,1", "names across the top"),
        ("x,y,score/A,B,/A,C,NA", "no score"),
        ("", "empty"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_cause(text, words):
    with pytest.raises(FormatError, match=words):
        import_similarity(table(text), GRAPH)


@pytest.mark.parametrize("names", [AWKWARD_NAMES, ["0", "1", "2"], ["NA", "group", "score"]])
@pytest.mark.parametrize("seed", range(5))
def test_written_scores_read_back_the_same(names, seed):
    rng, scores = random.Random(seed), np.eye(len(names))
    for one, other in combinations(range(len(names)), 2):
        choices = [0, 1, rng.random(), *([np.nan] if one else [])]
        scores[one, other] = scores[other, one] = rng.choice(choices)
    matrix = SimilarityMatrix(names, scores)
    assert import_similarity(write_similarity(matrix), Graph(nodes=names)).matrix == matrix


def test_random_tables_raise_only_typed_errors():
    rng, cells = random.Random(0), ["A", "B", "C", "", "0", "1", ".5", "x", "score", "group", "NA"]
    read = 0
    for _ in range(3000):
        width = rng.randint(1, 4)
        rows = (",".join(rng.choices(cells, k=width)) for _ in range(rng.randint(1, 4)))
        try:
            read += import_similarity(table("/".join(rows)), GRAPH).matrix.names == GRAPH.nodes
        except DagfoldError as error:
            assert str(error).endswith(".")
    assert read > 10


def test_the_papers_flights_matrix_is_mirrored():
    graph = Graph(nodes=["prec", "temp", "state", "delay"])
    matrix = read_similarity(shared("data/flights_similarity.csv"), graph)
    assert (matrix.score("prec", "temp"), matrix.score("delay", "state")) == (0.9, 0.2)
