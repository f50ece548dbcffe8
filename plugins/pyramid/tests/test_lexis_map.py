import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, Population, ProdemogError

AGES, YEARS = [0, 1, 5, 10], np.array([1952, 1950, 1951, 1960])
RATES = np.outer(0.98 ** (YEARS - 1950), [0.05, 0.004, 0.001, 0.02])
TABLES = LifeTable.from_mx(AGES, RATES, labels={"year": YEARS})


def mesh_of(result):
    """The edges across and up, and the cells."""
    mesh = result.figure().axes[0].collections[0]
    corners = mesh.get_coordinates()
    return corners[0, :, 0].tolist(), corners[:, 0, 1].tolist(), mesh.get_array().filled(np.nan)


def test_each_rate_stands_at_its_age_and_year_and_absent_years_are_blank():
    years, ages, cells = mesh_of(prodemog.render("lexis", TABLES))
    assert (years, ages) == ([1950, 1951, 1952, 1953, 1960, 1961], [0, 1, 5, 10, 15])
    expected = np.insert(RATES[np.argsort(YEARS)], 3, np.nan, axis=0).T
    np.testing.assert_allclose(cells, expected)


def test_the_change_is_per_year_whatever_the_gap():
    result = prodemog.render("lexis", TABLES, show="change")
    assert np.isnan(result["cells"]["change"][:4]).all()
    assert result["cells"]["change"][4:] == pytest.approx(np.full(12, -2.0))
    assert result.summary["lowest"][0] == pytest.approx(-2)


def test_periods_are_as_wide_as_they_last_and_each_country_has_a_map():
    labels = {"country": [*"AAB"], "period": ["1950-1955", "1955-1960", "1950-1955"]}
    result = prodemog.render(
        "lexis", Fertility(ages=[20, 25], values=[[0.1, 0.2]] * 3, labels=labels)
    )
    assert mesh_of(result)[:2] == ([1950, 1955, 1960], [20, 25, 30])
    assert result.summary["problem"].tolist() == [None, "there is one year only"]


def test_people_are_counted_per_year_of_age():
    people = Population(ages=AGES, values=[[10, 40, 50, 50]] * 2, labels={"year": [1950, 1951]})
    assert set(prodemog.render("lexis", people)["cells"]["density"]) == {10}


@pytest.mark.parametrize(
    ("labels", "words"),
    [({"place": [*"abcd"]}, "needs years"), ({"year": [*"abcd"]}, "'a' is not a year")],
)
def test_data_without_years_are_refused(labels, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.render("lexis", LifeTable.from_mx(AGES, RATES, labels=labels))
