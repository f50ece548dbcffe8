"""Memory of the forecasts and comparisons, at a database's size and at ten times that."""

import tracemalloc

import numpy as np
import pytest

import prodemog
from prodemog import LifeTable

AGES, YEARS = np.arange(111), np.arange(1950, 2020)
SURVEY = {"age": [0, 20, 40, 60, 80], "prevalence": [0.02, 0.1, 0.2, 0.4, 0.6], "n": [500] * 5}
CONTINUOUS = {"base": 1950, "method": "continuous", "year": 2019}
# The verb, the method, its options, the usual number of populations, and a table to build.
JOBS = {
    "Lee-Miller": ("project", "lee-carter", {"backtest": 15}, 40, "rate_limits"),
    "Li-Lee": ("project", "lee-carter", {"coherent": "sex"}, 40, "rate_limits"),
    "rotation": ("project", "lee-carter", {"e0": (94, 91), "rotate": True}, 40, "rates"),
    "cohorts": ("fit", "cohort-life-table", {"hold": True}, 40, "life_table"),
    "decomposition": ("link", "decomposition", {"base": 1950}, 40, "ages"),
    "continuous": ("link", "decomposition", CONTINUOUS, 20, "ages"),
    "standardised": ("assess", "standardised", {"base": 1950}, 40, "ages"),
    "healthy life": ("assess", "healthy-life", {"prevalence": SURVEY}, 40, "ages"),
    "inequality": ("assess", "inequality", {}, 40, "deaths"),
}  # fmt: skip


def database(count):
    chance = np.random.default_rng(count)
    k = chance.normal(-1, 1.2, (count, len(YEARS))).cumsum(axis=1).reshape(-1, 1)
    start = 0.03 * np.exp(-2.0 * AGES) + 5e-4 + 1 / (1 + np.exp(10 - 0.1 * AGES))
    rates = start * np.exp(k * (0.025 - 0.0002 * AGES))
    exposures = np.broadcast_to(1e6 / (1 + np.exp(0.15 * (AGES - 80))), rates.shape)
    rows = np.repeat(np.arange(count), len(YEARS))
    labels = {"area": rows // 2, "sex": np.where(rows % 2, "male", "female")}
    labels["year"] = np.tile(YEARS, count)
    return LifeTable.from_deaths(AGES, chance.poisson(rates * exposures), exposures, labels=labels)


def cost(verb, method, options, count, table):
    tables = database(count)
    tracemalloc.start()
    result = prodemog.run(verb, method, tables, **options)
    assert len(result[table])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert not result.summary["problem"].any()
    return peak / 1e6


@pytest.mark.slow
@pytest.mark.parametrize("job", JOBS)
def test_ten_times_the_series_need_ten_times_the_memory(job):
    verb, method, options, count, table = JOBS[job]
    cost(verb, method, options, 2, table)  # So that imports are not counted.
    usual, large = (cost(verb, method, options, size, table) for size in (count, 10 * count))
    assert large < 10.5 * usual
