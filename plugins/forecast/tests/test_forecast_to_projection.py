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
    assert "not used" not in outcome.err
    return [row["total"] for row in json.loads(outcome.out)["tables"]["summary"]]


@pytest.mark.parametrize(
    "table",
    [
        "rates",
        "survival",
        *(pytest.param(t, marks=pytest.mark.slow) for t in ("life_table", "all_rates")),
    ],
)
def test_each_table_feeds_a_projection(cli, tmp_path, table):
    forecast = prodemog.project("lee-carter", SAMPLE, year="1970-2000")
    direct = prodemog.project("population", *PEOPLE, mortality=forecast.data[table], periods=6)
    used = direct.data["life_table"].select(year=2025, sex="male").e0
    period = forecast.data["rates"].select(year="2025-2029", sex="male")
    assert used[0] == pytest.approx(period.e0.mean(), abs=0.01)
    saved = tmp_path / "mortality.csv"
    assert not cli(f"project lee-carter {SAMPLE} --year 1970-2000 --table {table} -o", saved).status
    outcome = cli("project population --periods 6 --format json --mortality", saved, *PEOPLE)
    assert totals(outcome) == pytest.approx(direct.summary["total"], rel=1e-9)


def test_the_rates_feed_a_scenario(cli, tmp_path):
    forecast, scenario = prodemog.project("lee-carter", SAMPLE), tmp_path / "scenario.toml"
    scenario.write_text(SCENARIO)
    assert not cli(f"project lee-carter {SAMPLE} --table rates -o", tmp_path / "rates.csv").status
    outcome = cli("project scenario --format json", scenario)
    assert (outcome.status, "not used" in outcome.err) == (0, False), outcome.err
    saved = [row["e0_male"] for row in json.loads(outcome.out)["tables"]["assumptions"]]
    # The scenario splits the abridged tables into single years.
    expected = forecast.data["rates"].select(sex="male", year="2025-2035").e0
    assert saved == pytest.approx(expected, abs=0.02)
    scenario.write_text(SCENARIO.replace('mortality.base = "rates.csv"', ""))
    direct = prodemog.project("scenario", scenario, mortality=forecast.data["rates"])
    assert direct["assumptions"]["e0_male"] == pytest.approx(saved)
