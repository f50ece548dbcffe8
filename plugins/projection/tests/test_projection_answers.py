"""Projections against published ones, and against what must hold of any."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, Migration, Population, SurvivalRatios

SAMPLES = [f"sample:synthetic-{name}" for name in ("population", "fertility", "mortality")]
RATES, TABLES = prodemog.read(SAMPLES[1], Fertility), prodemog.read(SAMPLES[2], LifeTable)
BOTH = ("mortality", "fertility")


def project(*inputs, **options):
    return prodemog.project("population", *inputs, **options)


def test_one_period_by_hand():
    labels, ages = {"sex": ["female", "male"]}, [0, 5, 10, 15]
    result = project(
        Population(ages=ages, values=[[100, 80, 60, 40], [110, 90, 70, 30]], labels=labels),
        Fertility(ages=[5, 10], values=[0, 0.1]),
        SurvivalRatios(
            ages=ages,
            values=[[0.9, 0.8, 0.7, 0.5], [0.8, 0.7, 0.6, 0.4]],
            births=[0.95, 0.9],
            q0=[0.04, 0.08],
            labels=labels,
        ),
        periods=1,
        sex_ratio=1.5,
    )
    births = 5 * 0.1 * (60 + 64) / 2
    assert result["population"]["count"][8:] == pytest.approx(
        [births * 0.4 * 0.95, 90, 64, 42 + 20, births * 0.6 * 0.9, 88, 63, 42 + 12]
    )
    period, (start, end) = result["periods"].rows()[0], result.summary["total"]
    assert period["birth_rate"] == pytest.approx(births / (5 * (start + end) / 2))
    assert period["growth_rate"] == pytest.approx(np.log(end / start) / 5)
    assert period["tfr"] == pytest.approx(0.5)
    assert period["e0_female"] == pytest.approx(5 * 0.95 * (1 + 0.9 + 0.72 + 0.504 / 0.5))


def test_the_dependency_ratios():
    result = project(*SAMPLES, periods=1)
    people = result["population"].take(result["population"]["year"] == 2005)
    young, working, old = np.bincount(np.digitize(people["age"], [15, 65]), people["count"])
    row = result.summary.rows()[1]
    assert (
        row["young_dependency_ratio"],
        row["old_dependency_ratio"],
        row["dependency_ratio"],
    ) == pytest.approx((young / working, old / working, (young + old) / working))


def test_known_answers(real_data):
    for case in json.loads((real_data / "known_answers" / "projection.json").read_text())["cases"]:
        given, female = case["input"], {"sex": ["female"]}
        ages = 5 * np.arange(len(given["pop"]))
        inputs = [
            Population(ages=ages, values=given["pop"], labels=female | {"year": [1993]}),
            Fertility(ages=ages, values=given["f"]),
            LifeTable.from_years_lived(5 * np.arange(len(given["L"])), given["L"]),
        ]
        if "migrants" in given:
            inputs.append(Migration(ages=ages, values=given["migrants"]))
        result = project(*inputs, periods=400, sex_ratio=given["srb"])
        totals, counts = result.summary["total"], result["population"]["count"].reshape(401, -1)
        found = {
            "pop_1998": counts[1],
            "pop_2003": counts[2],
            "total_1998": totals[1],
            "total_2003": totals[2],
            "eigenvalue": totals[-1] / totals[-2],
            "r": result["periods"]["growth_rate"][-1],
        }
        for key, expected in case["expected"].items():
            assert found[key] == pytest.approx(expected, abs=case["abs_tol"][key]), key


def test_the_legacy_files_project_for_15_periods_in_any_order(cli, real_data):
    files = sorted((real_data / "legacy").glob("*CON.DOC"))
    outcome = cli("project population --format csv", *files)
    assert outcome.out == cli("project population --format csv", *files[::-1]).out
    summary = project(*files).summary
    assert summary["year"].tolist() == list(range(1985, 2065, 5))
    # The files come from the UN's figures for DR Congo, which also had migrants.
    people = prodemog.read(real_data / "wpp" / "wpp2019_population5.csv", Population)
    theirs = 1000 * people.select(country=180, year=2060).values.sum()
    assert summary["total"][-1] == pytest.approx(theirs, rel=0.02)


def test_every_country_and_the_world_as_the_un_projects_them(cli, real_data):
    files = [
        real_data / "wpp" / f"wpp2019_{n}.csv" for n in ("population5", "asfr5", "mx_abridged")
    ]
    outcome = cli(
        "project population --year 2020 --periods 16 --format json --table summary --sex-ratio",
        real_data / "wpp" / "wpp2019_indicators.csv",
        *files,
    )
    rows = json.loads(outcome.out)["tables"]["summary"]
    totals = {(int(row["country_code"]), row["year"]): row["total"] for row in rows}
    assert sum(year == 2100 and total > 0 for (_, year), total in totals.items()) == 201 + 1
    world = prodemog.read(files[0], Population).select(country=900)
    for year, within in ((2050, 0.002), (2100, 0.005)):
        theirs = world.select(year=year).values.sum()
        print(f"{year}: {totals[900, year]:.0f} against {theirs:.0f}")
        assert totals[900, year] == pytest.approx(theirs, rel=within)


@given(seed=st.integers(0, 10**6), groups=st.integers(11, 22), sexes=st.integers(1, 2))
def test_start_plus_births_less_deaths_plus_migrants_is_the_end(seed, groups, sexes):
    random, ages, years = np.random.default_rng(seed), 5 * np.arange(groups), [2000, 2005, 2010]
    names = ["female", "male"][:sexes]
    labels = {"year": np.repeat(years, sexes), "sex": names * 3}
    result = project(
        Population(
            ages=ages, values=random.uniform(1e3, 1e4, (sexes, groups)), labels={"sex": names}
        ),
        Fertility(
            ages=np.arange(15, 50),
            values=random.uniform(0.02, 0.3, (3, 35)),
            labels={"year": years},
        ),
        LifeTable.from_mx(
            np.r_[0, 1, 5:90:5], random.uniform(1e-3, 0.08, (3 * sexes, 19)), labels=labels
        ),
        Migration(ages=ages, values=random.uniform(-50, 500, (3 * sexes, groups)), labels=labels),
        periods=3,
    )
    totals, events = result.summary["total"], result["periods"]
    change = events["births"] - events["deaths"] + events["migrants"]
    assert totals[:-1] + change == pytest.approx(totals[1:], rel=1e-12)


@given(level=st.floats(0.25, 1.6), year=st.sampled_from([2000, 2035, 2070]))
def test_a_long_constant_projection_grows_at_lotkas_r(level, year):
    mortality, rates = TABLES.select(year=year), RATES.select(year=2000)
    fertility = Fertility(ages=rates.ages, values=level * rates.values)
    result = project(SAMPLES[0], fertility, mortality, periods=120, constant=BOTH)
    stable = prodemog.assess("lotka", fertility, mortality, sex_ratio=1.05).summary
    # Averaging the women of two dates adds (2.5 r)² / 2 to a generation of 25 years or more.
    r = stable["r"][0]
    assert result["periods"]["growth_rate"][-1] == pytest.approx(r, abs=r**2 / 8 + 2e-5)


def test_the_printout(cli, file_regression):
    file_regression.check(cli("project population --periods 1 --format legacy", *SAMPLES).out)
