import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Population, ProdemogError, SexRatios, Table, match_series, regrouped

pytestmark = pytest.mark.usefixtures("with_flags")


def series(**labels):
    count = len(next(iter(labels.values())))
    return SexRatios(values=np.ones((count, 1)), labels=labels)


def partners(wanted, data, *rule):
    found = match_series(Table(wanted), data, *rule)
    return [None if bad else row for row, bad in zip(found.rows, found.problems, strict=True)]


def test_labels_match_by_role_whatever_their_names_and_order():
    data = series(country_code=[4, 4, 380], period=["1950-1955", "1955-1960", "1950-1955"])
    wanted = {"country": ["380", "004", "004"], "year": [1950, 1955, 1950]}
    assert partners(wanted, data) == [2, 1, 0]


def test_a_column_of_the_same_name_comes_before_one_in_the_same_role():
    data = series(code=["FRA", "ITA"])
    assert partners({"country": ["Italy", "France"], "code": ["ITA", "FRA"]}, data) == [1, 0]


def test_a_label_that_the_data_lack_does_not_count():
    assert partners({"country": ["A", "B"], "year": [2000, 2000]}, series(year=[2005, 2000])) == [
        1,
        1,
    ]


@pytest.mark.parametrize(
    ("rule", "rows"),
    [
        ("start", [None, 0, None, None, 1, None]),
        ("within", [None, 0, 0, None, 1, 1]),
        ("latest", [None, 0, 0, 0, 1, 1]),
    ],
)
def test_the_rules_for_years(rule, rows):
    years = [1959, 1960, 1962, 1963, 1999, 2001]
    assert partners({"year": years}, series(year=["1960-62", "1999-01"]), rule) == rows


def test_a_year_on_the_border_belongs_to_the_period_that_starts_there():
    assert partners({"year": [1955]}, series(period=["1950-1955", "1955-1960"])) == [1]


def test_one_series_against_one_is_paired_with_a_warning():
    wanted = Table({"country": ["Italy"], "year": [1961]})
    found = match_series(wanted, series(code=["ITA"], year=["1960-62"]))
    assert not found.problems[0]
    assert found.warnings == ("The sex ratios at birth for ITA are used for Italy.",)


def test_sexes_and_starting_years_must_agree_even_then():
    assert partners({"sex": ["female"]}, series(sex=["male"])) == [None]
    assert partners({"year": [1985]}, series(year=[1990]), "start") == [None]


def test_a_missing_partner_is_named_with_the_years_on_offer():
    data = series(country=["A", "A", "B"], year=[2000, 2005, 2010])
    found = match_series(Table({"country": ["A", "C"], "year": [2010, 2010]}), data)
    assert found.problems[0].endswith("for A 2010, only for 2000, 2005")
    assert found.problems[1].endswith("for C")


def test_a_country_under_another_name_gets_the_way_to_pick_it():
    found = match_series(Table({"country": ["Italy"]}), series(code=["FRA", "ITA"]))
    assert found.problems[0].endswith("--where code=NAME")


def test_an_incomplete_partner_is_a_problem_only_for_those_who_need_it():
    data = SexRatios(values=[[1.0], [np.nan]], labels={"year": [2000, 2005]})
    assert partners({"year": [2000, 2005]}, data) == [0, None]


def test_rivals_are_refused_with_the_label_that_tells_them_apart():
    with pytest.raises(ProdemogError, match="--where variant=low"):
        match_series(Table({"year": [2000]}), series(year=[2000, 2000], variant=["low", "high"]))


def test_ages_are_summed_up_to_each_series_open_age():
    people = Population(ages=np.arange(13), values=[np.ones(13), np.arange(13)])
    ages, sums = regrouped(people, 5, [10, 5])
    assert ages.tolist() == [0, 5, 10]
    assert sums.tolist() == [[5, 5, 3], [10, 68, 0]]


def test_abridged_ages_make_five_year_groups():
    assert regrouped(Population(ages=[0, 1, 5, 10], values=[1, 2, 4, 8]), 5)[1].tolist() == [
        [3, 4, 8]
    ]


@pytest.mark.parametrize(
    ("ages", "width"), [([0, 1, 3, 4], 5), ([0, 10, 20], 5), ([2, 7, 12], 5), ([0, 5, 10], 1)]
)
def test_a_gap_or_another_grouping_is_refused(ages, width):
    with pytest.raises(ProdemogError, match="is followed by"):
        regrouped(Population(ages=ages, values=np.ones(len(ages))), width)


def test_years_of_birth_are_not_taken_for_calendar_years_in_silence():
    years, cohorts = {"year": [1930, 1931]}, {"cohort": [1930, 1931]}
    for wanted, data in ((years, cohorts), (cohorts, years)):
        assert "year of birth" in match_series(Table(wanted), series(**data)).warnings[0]
    assert not match_series(Table(cohorts), series(**cohorts)).warnings


@pytest.mark.parametrize(
    ("label", "end"),
    [(1960, 1960), ("1950-55", 1955), ("1900-2000", 2000), ("2020-03", 2020), ("Italy", None)],
)
def test_the_last_year_of_a_label(label, end):
    assert prodemog.last_year(label) == end


def test_a_month_is_no_period_that_later_years_lie_within():
    rates = prodemog.Fertility(ages=[20, 25], values=[0.1, 0.1], labels={"year": ["2020-03"]})
    assert len(rates.select(year=2020)) == 1
    with pytest.raises(prodemog.ProdemogError, match="No series"):
        rates.select(year=2050)
