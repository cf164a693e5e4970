import subprocess
import sys

import numpy as np
import pytest

from causal_core.graph import Graph
from causal_core.similarity import embeddings
from causal_core.similarity.edits import with_edits
from causal_core.similarity.matrix import SimilarityMatrix
from causal_core.similarity.names import name_similarity, names_notice
from causal_core.similarity.words import split_words, stem
from tests.support.graphs import AWKWARD_NAMES, G1, ROOT

needs_embeddings = pytest.mark.skipif(
    not embeddings.embeddings_available(), reason="wordllama has no wheel for this machine"
)


def score(one, other, **descriptions):
    return name_similarity(Graph(nodes=[one, other], descriptions=descriptions)).score(one, other)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("lock_wait-time", "lock wait time"),
        ("preGameBMI2", "pre Game BMI 2"),
        ("HTTPServer", "HTTP Server"),
        ("NSAIDs", "NSAIDs"),
        ("größeÄnderung", "größe Änderung"),
        ("रक्त_चाप", "रक्त चाप"),
        ("->", ""),
    ],
)
def test_names_split_into_words(name, words):
    assert " ".join(split_words(name)) == words


def test_forms_of_a_word_share_a_stem():
    for forms in ("plan Planning planned", "table Tables", "injury injuries", "smoke smoking"):
        assert len(set(map(stem, forms.split()))) == 1


@needs_embeddings
def test_meaning_counts_where_no_word_is_shared():
    assert score("Smoking", "TobaccoUse") > 0.4 > 0.15 > score("Smoking", "Rainfall")
    assert names_notice() is None


@needs_embeddings
def test_the_vectors_are_wordllamas_own_and_loading_them_leaves_logging_alone():
    script = """
import logging, pathlib
from causal_core.similarity.embeddings import embed
ours = embed(["blood pressure", "tobacco use"])
assert logging.root.level == logging.WARNING and not logging.root.handlers
import wordllama
folder = pathlib.Path(wordllama.__file__).parent
model = wordllama.WordLlama.load(cache_dir=folder, disable_download=True)
assert abs(model.embed(["blood pressure", "tobacco use"], norm=True) - ours).max() < 1e-5
"""
    subprocess.run([sys.executable, "-c", script], check=True, cwd=ROOT)


def test_without_the_package_common_words_decide_and_the_user_is_told(monkeypatch):
    monkeypatch.setattr(embeddings, "find_spec", lambda name: None)
    monkeypatch.setattr(embeddings, "_model", embeddings._model.__wrapped__)
    assert "common words only" in names_notice()
    assert score("Smoking", "TobaccoUse") == 0
    assert score("plan_time", "LockWaitTime") == 2 * 1 / (2 + 3)
    assert score("Alcohol use", "Statin use") == 2 * 0.25 / (1.25 + 1.25)
    assert score("収縮期血圧", "拡張期血圧") == 0.5


@needs_embeddings
@pytest.mark.parametrize(
    "names", [("q1", "q2", "q3"), ("item1", "item2", "item3"), ("a", "b", "c")]
)
def test_descriptions_tell_codes_apart(names):
    texts = dict(zip(names, ["yearly salary", "household income", "wind speed"], strict=True))
    scores = name_similarity(Graph(nodes=names, descriptions=texts)).scores
    assert scores[0, 1] > scores[0, 2] + 0.1


def test_describing_one_variable_never_lowers_a_score():
    text = "How long the optimiser needed, in microseconds, as the leader node logged it"
    assert score("plan_time", "run_time", plan_time=text) >= score("plan_time", "run_time") == 0.5


def test_letters_and_digits_carry_no_meaning():
    assert score("A", "B") == score("X1", "Y2") == 0


def test_a_pairs_score_does_not_depend_on_the_other_variables():
    names = [*AWKWARD_NAMES, "->", "blood pressure", "heart rate", "x" * 5000]
    matrix = name_similarity(Graph(nodes=names))
    assert not np.isnan(matrix.scores).any()
    for one in names[1:]:
        assert matrix.score(one, names[0]) == score(one, names[0])
    assert name_similarity(Graph()).names == ()


def test_edits_lie_over_any_matrix_and_outlive_changes_to_the_graph():
    matrix = SimilarityMatrix("BAZ", np.full((3, 3), 0.5))
    edited = with_edits(matrix, G1, {frozenset("AC"): 0.9, frozenset("AZ"): 0.1})
    assert edited.names == G1.nodes
    assert [edited.score(*pair) for pair in ("AB", "CA", "BC")] == [0.5, 0.9, None]
