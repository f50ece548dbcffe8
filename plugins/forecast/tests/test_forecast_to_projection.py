"""A forecast's rates are the mortality of a projection, in Python and through a saved file."""

import json

import pytest

import prodemog

SAMPLE = "sample:synthetic-deaths-by-year"
PEOPLE = ("sample:synthetic-population", "sample:synthetic-fertility")
SCENARIO = """
start = 2025
ahead = 10
population = "sample:synthetic-region-population"
fertility.base = "sample:synthetic-region-births"
mortality.base = "rates.csv"
"""


def totals(outcome):
    assert outcome.status == 0, outcome.err
    return [row["total"] for row in json.loads(outcome.out)["tables"]["summary"]]


@pytest.mark.parametrize("table", ["rates", "life_table", "survival", "all_rates"])
def test_each_table_feeds_a_projection(cli, tmp_path, table):
    forecast = prodemog.project("lee-carter", SAMPLE, year="1970-2000")
    direct = prodemog.project("population", *PEOPLE, mortality=forecast.data[table], periods=6)
    used = direct.data["life_table"].select(year=2025, sex="male").e0
    assert used == pytest.approx(forecast.data["rates"].select(year=2025, sex="male").e0, abs=0.01)
    saved = tmp_path / "mortality.csv"
    assert not cli(f"project lee-carter {SAMPLE} --year 1970-2000 --table {table} -o", saved).status
    outcome = cli("project population --periods 6 --format json --mortality", saved, *PEOPLE)
    assert totals(outcome) == pytest.approx(direct.summary["total"], rel=1e-9)
