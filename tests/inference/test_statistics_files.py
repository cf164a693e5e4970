"""Stata, SPSS, SAS and R files."""

import gzip

import numpy as np
import pandas as pd
import pyreadstat
import pytest
import rdata
from rdata.conversion.to_r import build_r_list

from causal_core.errors import FormatError, LimitError
from causal_core.formats.data import statistics_files
from causal_core.formats.data.compressed import unpacked
from causal_core.formats.data.reading import import_data, read_data
from tests.inference.test_data_files import values
from tests.support.graphs import shared

SURVEY = pd.DataFrame(
    {"arm": [2.0, 1, 2, 9], "age": [31.0, 999, 45, 52], "town": ["Århus", "", "Ely", "Ely"]}
)
LABELS = {"arm": {1: "Usual care", 2: "New drug", 9: "Refused"}, "age": {999: "Not asked"}}


@pytest.mark.parametrize("kind", ["dta", "sav", "xpt", "rds"])
def test_nhefs_has_the_same_values_in_every_format(kind):
    table, expected = (read_data(shared(f"studies/nhefs.{end}")) for end in (kind, "csv"))
    for name in ("qsmk", "wt82_71", "age", "cholesterol"):
        np.testing.assert_allclose(table[name], expected[name], rtol=1e-4, atol=1e-4)
    assert pd.crosstab(table["education"], expected["education"]).gt(0).sum().tolist() == [1] * 5


def test_a_portable_spss_file(tmp_path):
    pyreadstat.write_por(SURVEY[["arm", "age"]], tmp_path / "survey.por")
    table = read_data(tmp_path / "survey.por")
    assert values(table) == {"ARM": [2, 1, 2, 9], "AGE": [31, 999, 45, 52]}


@pytest.mark.parametrize("compress", [False, True])
def test_spss_labels_and_declared_missing_values(tmp_path, compress):
    path, declared = tmp_path / "survey.sav", {"arm": [9], "age": [{"lo": 990, "hi": 999}]}
    pyreadstat.write_sav(
        SURVEY, path, variable_value_labels=LABELS, missing_ranges=declared, compress=compress
    )
    imported = import_data(path.read_bytes())
    assert values(imported.table) == {
        "arm": ["New drug", "Usual care", "New drug", None],
        "age": [31, None, 45, 52],
        "town": ["Århus", None, "Ely", "Ely"],
    }
    assert list(imported.table["arm"].cat.categories) == ["Usual care", "New drug"]
    assert imported.table.attrs["codes"]["arm"]["New drug"] == 2
    assert "declares 999 as missing in “age” (1 row)" in " ".join(imported.notes)


def test_stata_labels_a_code_without_declaring_it_missing(tmp_path):
    path = tmp_path / "survey.dta"
    table = SURVEY.assign(arm=pd.Series([2, 1, 2, "a"], dtype=object))
    pyreadstat.write_dta(
        table, path, variable_value_labels=LABELS, missing_user_values={"arm": ["a"]}
    )
    imported = import_data(path.read_bytes())
    assert values(imported.table)["arm"] == ["New drug", "Usual care", "New drug", None]
    assert values(imported.table)["age"] == [31, 999, 45, 52]
    assert "labels 999 as “Not asked”" in " ".join(imported.notes)


def test_an_r_workspace_with_factors_and_two_tables(tmp_path):
    arm = pd.Categorical(["new", None, "usual"], categories=["usual", "new"])
    first = pd.DataFrame({"arm": arm, "visits": pd.array([1, None, 3], dtype="Int32")})
    rdata.write_rda(tmp_path / "work.RData", {"n": 3, "trial": first, "other": first.head(1)})
    imported = import_data((tmp_path / "work.RData").read_bytes())
    assert values(imported.table) == {"arm": ["new", None, "usual"], "visits": [1, None, 3]}
    assert list(imported.table["arm"].cat.categories) == ["usual", "new"]
    assert "the first, “trial”" in " ".join(imported.notes)


def test_an_r_column_as_haven_labels_it():
    def symbol(name):
        # A new converter writes it out, where a used one would refer to an earlier use.
        return rdata.conversion.ConverterFromPythonToR().convert_to_r_sym(name)

    def vector(numbers, **attributes):
        made = convert(np.array(numbers, float))
        made.attributes = build_r_list([(symbol(k), v) for k, v in attributes.items()])
        made.info.attributes, made.info.object = True, "class" in attributes
        return made

    converter = rdata.conversion.ConverterFromPythonToR()
    convert = converter.convert_to_r_object
    file = converter.convert_to_r_data(SURVEY[["arm"]])
    file.object.value[0] = vector(
        SURVEY["arm"],
        labels=vector([1, 2, 9], names=convert(np.array(list(LABELS["arm"].values())))),
        na_values=convert(np.array([9.0])),
        **{"class": convert(np.array(["haven_labelled_spss", "haven_labelled", "double"]))},
    )
    table = import_data(rdata.unparser.unparse_data(file)).table
    assert values(table) == {"arm": ["New drug", "Usual care", "New drug", None]}


def test_what_cannot_be_read_is_explained(tmp_path, monkeypatch):
    rdata.write_rds(tmp_path / "model.rds", [1, 2])
    pyreadstat.write_dta(SURVEY, tmp_path / "survey.dta")
    stata = (tmp_path / "survey.dta").read_bytes()
    with pytest.raises(FormatError, match="no data frame"):
        read_data(tmp_path / "model.rds")
    with pytest.raises(FormatError, match="Stata file is damaged"):
        import_data(stata[: len(stata) // 2])
    with pytest.raises(FormatError, match="cut short"):
        import_data(gzip.compress(stata)[:-9])
    with pytest.raises(LimitError, match="Unpacked"):
        unpacked(gzip.compress(bytes(10_000)), limit=9_999)
    assert statistics_files.statistics_kind(b"A\n2\n3\n4\n") is None
