import numpy as np
import pytest
from scipy.integrate import quad

import prodemog
from prodemog import LifeTable, ProdemogError

SAMPLE = "sample:synthetic-deaths-by-year"
LEVEL, RISE, FALL = 1e-4, 0.1, 0.015


def gompertz(years, middles, width):
    """A hazard that rises with age and falls with time, amid each group and period."""
    ages = np.arange(0, 131, width)
    rates = LEVEL * np.exp(RISE * (ages + width / 2) - FALL * (np.array(middles)[:, None] - 1900))
    return LifeTable.from_mx(ages, rates, labels={"year": years}, rule="constant-hazard")


def closed_form(born, age):
    level, slope = LEVEL * np.exp(-FALL * (born - 1900)), RISE - FALL
    return quad(
        lambda x: np.exp(-level / slope * (np.exp(slope * x) - np.exp(slope * age))), age, 150
    )[0]


def cohorts(rates, **options):
    return prodemog.fit("cohort-life-table", rates, **options)


@pytest.mark.parametrize("age", [0, 65])
def test_a_falling_gompertz_hazard_gives_each_cohort_its_closed_form(age):
    years = np.arange(1850, 2021)
    summary = cohorts(gompertz(years, years, 1), from_age=age, open_age=130).summary
    assert summary["cohort"][[0, -1]].tolist() == [1850 - age, 1889]
    truth = [closed_form(born, age) for born in summary["cohort"]]
    assert summary["ex" if age else "e0"] == pytest.approx(truth, abs=0.02)


def test_five_year_groups_and_periods_come_near_it():
    starts = np.arange(1850, 2020, 5)
    rates = gompertz([f"{y}-{y + 4}" for y in starts], starts + 2, 5)
    summary = cohorts(rates, open_age=130).summary
    assert summary["e0"] == pytest.approx([closed_form(c, 0) for c in summary["cohort"]], abs=0.1)


def test_a_bad_year_strikes_the_two_cohorts_that_are_of_that_age():
    years, rates = np.arange(1900, 2010), np.tile(1e-4 * np.exp(0.09 * np.arange(101)), (110, 1))
    rates[25, 20] += 0.1
    result = cohorts(LifeTable.from_mx(range(101), rates, labels={"year": years}))
    extra = result.data["life_table"].mx[:, 20] - rates[0, 20]
    assert extra[:7] == pytest.approx([0, 0, 0, 0, 0.05, 0.05, 0])
    assert result.summary["gap"][0] == pytest.approx(0, abs=1e-9)


def test_cohorts_still_alive_are_refused_held_or_forecast(cli, tmp_path):
    with pytest.raises(ProdemogError, match="follow no cohort from age 0"):
        cohorts(SAMPLE)
    held = cohorts(SAMPLE, sex="male", hold=True, born=(1980, 2020)).summary
    assert held["held_from"][0] == 40
    assert held["gap"][-1] == pytest.approx(0, abs=1e-9)
    saved = tmp_path / "all.csv"
    cli(f"project lee-carter {SAMPLE} --ahead 80 --table all_rates -o", saved)
    ahead = cohorts(saved, sex="male", born=(1980, 1980)).summary
    assert ahead["e0"][0] > held["e0"][0] + 3 > held["e0_period"][0] + 6


def test_a_short_population_and_a_missing_year_stop_nothing():
    both = prodemog.read(SAMPLE)
    year, male = both.labels["year"], both.labels["sex"] == "male"
    result = cohorts(both.take(np.where(male, year > 2010, year != 1990)), from_age=65)
    assert "follow no cohort" in result.summary["problem"][-1]
    assert "1989 is followed by 1991" in result.warnings[0]
    whole = cohorts(both, sex="female", from_age=65).summary["ex"]
    assert result.summary["ex"][:-1] == pytest.approx(whole, abs=0.03)
