"""Ordinary mortality files that are easy to get wrong, on the command line."""

import json

import pytest


@pytest.fixture
def run(cli, real_data, monkeypatch):
    monkeypatch.chdir(real_data.parent / "awkward")

    def run(line):
        outcome = cli(f"fit {line} --format json")
        assert outcome.status == 0, outcome.err
        stored = json.loads(outcome.out)
        return stored["tables"], " ".join([*stored["notes"], outcome.err])

    return run


@pytest.mark.parametrize(
    ("line", "column", "value", "within", "words"),
    [
        ("life-table closed_80_mx.csv", "e0", 85.30, 0.15, "long extrapolation"),
        ("ltan closed_80_mx.csv", "e0", 85.30, 0.15, "long extrapolation"),
        ("ltpa closed_80_mx.csv", "e0", 85.30, 0.15, "long extrapolation"),
        ("life-table closed_60_mx.csv", "e0", 85.30, 6, "may be years off"),
        ("life-table one_death_open.csv", "e0", 98.2, 0.05, "lower --open-age"),
        ("life-table one_death_open.csv --open-age 75", "e0", 82.9, 0.05, "75+"),
        ("life-table empty_top_b.csv --open-age 85", "e0", 77.16, 0.005, "deaths, so chance"),
        ("makeham empty_top_a.csv --to-age 90", "converged", True, 0, "from age 30 to 90"),
        ("life-table cohort_lx.csv", "e0", 27.97, 0.1, "half of that interval"),
        ("life-table child_mx_per1000.csv", "q0", 0.00359, 5e-6, "per 1"),
        ("life-table rounded_mx_beside_counts.csv", "e0", 75.68, 0.005, "'mx'"),
        ("life-table pops_column.csv", "e0", 76.16, 0.005, "divided by"),
        ("life-table deaths_only.csv exposures_only.csv", "e0", 75.68, 0.005, "exposures_only"),
        ("survival-gompertz gompertz_7_9.csv --from-age 7 --to-age 9", "B", 1.00682, 5e-6, "TV"),
    ],
)
def test_the_figure_and_what_is_said_of_it(run, line, column, value, within, words):
    tables, said = run(line)
    assert tables["summary"][0][column] == pytest.approx(value, abs=within)
    assert words in said


def test_deaths_at_ages_with_nobody_exposed_stay_in_the_open_group(run):
    tables, _ = run("life-table empty_top_b.csv --open-age 85")
    assert tables["life_table"][-1]["ex"] == pytest.approx(101 / 56)
