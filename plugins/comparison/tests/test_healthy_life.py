import json

import numpy as np
import pytest

import prodemog
from prodemog import LifeTable, ProdemogError
from prodemog_comparison._healthy_life import Prevalence

AGES = np.arange(101)
STEADY = LifeTable.from_mx(AGES, np.full(101, 0.02), rule="constant-hazard")


def healthy(tables, survey, **options):
    return prodemog.assess("healthy-life", tables, prevalence=survey, **options)


def survey_of(starts, shares, **more):
    return Prevalence.of(starts, {"prevalence": shares, **more}, [*starts[1:], np.inf])


def test_it_gives_the_first_example_of_the_sullivan_guide(real_data):
    path = real_data.parent / "mortality/known_answers/sullivan.json"
    case = json.loads(path.read_text())["cases"][0]
    given, expected = case["input"], case["expected"]["healthy_ex"]
    ages, lx, lived = given["age"], np.array(given["lx"]), np.array(given["Lx"])
    after, survey = np.append(lx[1:], 0), survey_of(ages, given["prevalence"])
    printed = LifeTable.from_lx(ages, lx, given_ax=(lived - after) / (lx - after))
    assert healthy(printed, survey)["ages"]["healthy_ex"] == pytest.approx(expected, abs=1e-6)
    counted = LifeTable.from_deaths(ages, given["deaths"], given["exposure"], labels={"sex": ["f"]})
    assert healthy(counted, survey)["ages"]["healthy_ex"] == pytest.approx(expected, abs=0.01)


def test_a_constant_hazard_gives_the_closed_form_in_proportions_or_percent():
    expected = 50 * (0.9 - 0.4 * np.exp(-0.02 * 60))
    for shares in ([0.1, 0.5], [10, 50]):
        row = healthy(STEADY, survey_of([0, 60], shares)).summary.rows()[0]
        assert (row["healthy_ex"], row["unhealthy_ex"]) == pytest.approx((expected, 50 - expected))


def test_the_standard_error_is_that_of_repeated_surveys_with_wide_groups():
    starts, truth = [0, 20, 50, 80], np.array([0.05, 0.1, 0.3, 0.6])
    sizes = np.tile([400, 900, 500, 100], (2000, 1))
    found = np.random.default_rng(8).binomial(sizes, truth) / sizes
    tables = LifeTable.from_mx(AGES, np.tile(1e-4 * np.exp(0.09 * AGES), (2000, 1)))
    ages = healthy(tables, survey_of(starts, found, respondents=sizes))["ages"]
    for age in (0, 35, 65, 90):
        rows = ages.take(ages["age"] == age)
        assert rows["healthy_ex_error"].mean() == pytest.approx(rows["healthy_ex"].std(), rel=0.05)


def test_an_abridged_table_is_split_at_the_surveys_limits():
    single = LifeTable.from_mx(AGES, 1e-4 * np.exp(0.09 * AGES))
    survey = survey_of([0, 16, 63, 82], [0.02, 0.1, 0.4, 0.7])
    whole, split = (healthy(each, survey).summary for each in (single, single.abridged()))
    assert split["ex"] == pytest.approx(whole["ex"])
    assert split["healthy_ex"] == pytest.approx(whole["healthy_ex"], abs=0.002)


def test_ages_that_the_survey_misses_need_a_stated_value():
    survey = survey_of([15, 60], [0.1, 0.5])
    with pytest.raises(ProdemogError, match=r"no prevalence at age 0.*from_age=15"):
        healthy(STEADY, survey)
    stated = healthy(STEADY, survey, unsurveyed=0.1).summary["healthy_ex"]
    assert stated == pytest.approx(50 * (0.9 - 0.4 * np.exp(-0.02 * 60)))
    later = healthy(STEADY, survey, from_age=15).summary["healthy_ex"]
    assert later == pytest.approx(50 * (0.9 - 0.4 * np.exp(-0.02 * 45)))
    with pytest.raises(ProdemogError, match="no prevalence at age 40"):
        healthy(STEADY, Prevalence.of([0, 60], {"prevalence": [0.1, 0.5]}, [40, np.inf]))
    stopping = Prevalence.of([0, 60], {"prevalence": [0.1, 0.5]}, [60, 65])
    assert "is used at all higher ages" in healthy(STEADY, stopping).warnings[0]


def test_shares_in_good_health_are_warned_of():
    assert "not in good health" in healthy(STEADY, survey_of([0, 60], [0.9, 0.5])).warnings[0]


def test_a_stray_figure_above_one_fails_its_series_alone():
    tables = LifeTable.from_mx(AGES, [STEADY.mx[0]] * 3, open_ages=[100, 100, 70])
    shares = [[0.1, 0.5], [0.1, 5], [0.1, 0.5]]
    result = healthy(tables, survey_of([0, 60], shares))
    assert "give --percent" in result.summary["problem"][1]
    assert result.summary["healthy_ex"][0] == pytest.approx(result.summary["healthy_ex"][2], 1e-4)
    assert len(result["ages"]) == 101 + 71


@pytest.mark.parametrize("heading", ["prevalence", "prevalence (%)"])
def test_small_percentages_are_divided_once(heading, tmp_path):
    path = tmp_path / "survey.csv"
    path.write_text(f"age,{heading}\n0-59,0.2\n60+,0.9\n")
    expected = 50 * (0.002 + 0.007 * np.exp(-0.02 * 60))
    assert healthy(STEADY, path, percent=True).summary["unhealthy_ex"] == pytest.approx(expected)


def test_percent_on_cells_with_percent_signs_is_doubted(tmp_path):
    path = tmp_path / "survey.csv"
    path.write_text("age,prevalence\n0-59,5%\n60+,30%\n")
    for percent in (True, False):
        assert ("leave it out" in str(healthy(STEADY, path, percent=percent).warnings)) == percent
