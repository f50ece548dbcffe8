import json

import numpy as np
import pytest

import prodemog
from prodemog import LifeTable

AGES = np.arange(111)
RATES = 0.02 * np.exp(-2.0 * AGES) + 1e-4 * np.exp(0.09 * AGES)
NAMES = ("sd", "e_dagger", "entropy", "gini", "theil", "iqr", "median")


def indices(tables, **options):
    return prodemog.assess("inequality", tables, **options)


def test_it_gives_the_answers_of_lifeineq(real_data):
    path = real_data.parent / "mortality/known_answers/inequality.json"
    case = json.loads(path.read_text())["cases"][0]
    given, expected = case["input"], case["expected"]
    table = LifeTable.from_mx(given["age"], given["mx"], labels={"sex": ["male"]})
    for at, age in enumerate(expected["ages"]):
        row = indices(table, from_age=age).summary.rows()[0]
        for name in ("ex", *NAMES[:5]):
            assert row[name] == pytest.approx(expected[name][at], abs=1e-6)
    for name in NAMES[5:]:
        assert indices(table).summary[name][0] == pytest.approx(expected[name], abs=0.03)


def test_a_constant_hazard_gives_the_exponentials_figures():
    table = LifeTable.from_mx(range(400), np.full(400, 0.05), rule="constant-hazard")
    row = indices(table, from_age=10).summary.rows()[0]
    truth = 20, 20, 1, 0.5, 1 - np.euler_gamma, 20 * np.log(3), 10 + 20 * np.log(2)
    assert [row[name] for name in NAMES] == pytest.approx(truth, rel=2e-3)


def test_an_abridged_table_comes_near_its_single_years():
    single = LifeTable.from_mx(AGES, RATES)
    whole, split = (indices(each).summary.rows()[0] for each in (single, single.abridged()))
    assert [split[n] for n in NAMES] == pytest.approx([whole[n] for n in NAMES], rel=2e-3)


def test_each_series_keeps_its_own_open_age_and_a_low_one_is_warned_of():
    single = LifeTable.from_mx(AGES, RATES)
    early = single.at_ages(range(71))
    broken = LifeTable.from_mx(AGES, np.where(AGES == 30, np.nan, RATES))
    result = indices(LifeTable.join([single, early, broken]))
    alone = [indices(each).summary["gini"][0] for each in (single, early)]
    assert result.summary["gini"][:2] == pytest.approx(alone)
    assert np.isnan(result.summary["iqr"]).tolist() == [False, True, True]
    assert "open from age 70" in result.warnings[0]


@pytest.mark.parametrize(("from_age", "warned"), [(65, False), (98, True)])
def test_an_open_group_with_many_of_the_deaths_gets_a_warning_at_any_age(from_age, warned):
    ages = np.arange(101)
    rates = np.outer([1, 1.2], 2e-5 * np.exp(0.1 * ages))
    tables = prodemog.LifeTable.from_mx(ages, rates, labels={"year": [2020, 2000]})
    for result in (
        prodemog.assess("inequality", tables, from_age=from_age),
        prodemog.link("decomposition", tables, base=2000, index="sd", from_age=from_age),
    ):
        assert any("die in the open group" in each for each in result.warnings) == warned
