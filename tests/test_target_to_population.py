"""From one schedule, one life table and a target TFR to a population, by the command line alone."""

import csv
import io
from pathlib import Path

import numpy as np
import pytest

AGES = range(0, 100, 5)
WOMEN = np.array([2000.0 - 20 * age for age in AGES])
FERTILITY = "project fertility sample:italy-1960 --start-year 1970 --periods 6"
MORTALITY = "project mortality sample:italy-females --year 1970 --e0 78 --periods 6"
FILES = {
    "csv": ("-o fertility.csv", "-o survival.csv"),
    "legacy": (
        "--format legacy --table rates -o FE.DOC",
        "--format legacy --table survival -o QPF.DOC",
    ),
}


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "".join(f"1970,female,{age},{count}\n" for age, count in zip(AGES, WOMEN, strict=True))
    Path("women.csv").write_text("year,sex,age,population\n" + rows)

    def succeeding(line):
        outcome = cli(line)
        assert outcome.status == 0, outcome.err
        return outcome.out

    return succeeding


def column(text, name):
    return np.array([float(row[name]) for row in csv.DictReader(io.StringIO(text))])


def projected(run, files, target):
    run(f"{FERTILITY} {target} {FILES[files][0]}")
    run(f"{MORTALITY} {FILES[files][1]}")
    names = " ".join(flags.split()[-1] for flags in FILES[files])
    text = run(f"project population women.csv {names} --periods 7 --format csv --table population")
    return column(text, "count").reshape(8, -1)


@pytest.mark.parametrize("files", FILES)
@pytest.mark.parametrize(
    "method", ["tilt", "logistic", "model --base-file sample:italy-1930-1965 --base 1965"]
)
def test_the_population_is_the_one_that_the_projected_rates_imply(run, files, method):
    target = f"--tfr 1.6 --method {method}"
    population = projected(run, files, target)
    rates = column(run(f"{FERTILITY} {target} --format csv"), "rate").reshape(7, 8)
    survival = run(f"{MORTALITY} --format csv")
    ratios, newborn = (column(survival, name).reshape(7, -1) for name in ("ratio", "birth_ratio"))
    assert 5 * rates.sum(axis=1)[[0, -1]] == pytest.approx([2.3049, 1.6])
    women = WOMEN
    for period in range(7):
        older = np.r_[0, women[:-1] * ratios[period, :19]]
        births = 5 * rates[period] @ (women + older)[2:10] / 2
        women = np.r_[births / 2.05 * newborn[period, 0], older[1:]]
        assert population[period + 1, :19] == pytest.approx(women[:19], rel=2e-4)


def test_a_higher_target_changes_only_those_born_after_the_first_period(run):
    low, high = (projected(run, "csv", f"--tfr {tfr}")[-1] for tfr in (1.3, 2.6))
    assert (high[:6] > low[:6]).all()
    assert high[6:] == pytest.approx(low[6:])


def test_a_projection_that_stops_short_of_the_target_says_so(cli, run):
    run(f"{FERTILITY} --tfr 1.2 -o fertility.csv")
    run(f"{MORTALITY} -o survival.csv")
    line = "project population women.csv fertility.csv survival.csv --format csv --table periods"
    assert "not 1.20. To reach them, give --periods 7." in cli(f"{line} --periods 6").err
    advised = cli(f"{line} --periods 7")
    assert column(advised.out, "tfr")[-1] == pytest.approx(1.2)
    assert "To reach them" not in advised.err
