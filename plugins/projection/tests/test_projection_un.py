"""Single-year projections against the UN's program, and against WPP 2024."""

import csv

import numpy as np
import pytest

import prodemog_core as prodemog


@pytest.fixture(scope="module")
def folder(real_data):
    return real_data.parent / "population" / "data"


def columns(path, *names, **where):
    with path.open() as file:
        rows = [r for r in csv.DictReader(file) if all(r[k] == str(v) for k, v in where.items())]
    return np.array([[float(row[name]) for row in rows] for name in names])


def engine(folder, country, mortality, timing):
    files = [
        folder / "un_engine" / f"{country}_{name}.csv"
        for name in ("sex_ratio", "population", "fertility", "migration", mortality)
    ]
    return prodemog.project(
        "population", *files[1:], sex_ratio=files[0], step=1, ahead=70, migration_timing=timing,
        a0="andreev-kingkade" if mortality == "mortality" else None,
    )  # fmt: skip


@pytest.mark.parametrize("timing", ["end", "even"])
@pytest.mark.parametrize("country", [pytest.param("canada", marks=pytest.mark.slow), "kuwait"])
def test_the_uns_program_gives_the_same_people(folder, country, timing):
    result = engine(folder, country, "survival", timing)
    expected = folder / "un_engine" / f"{country}_expected_population.csv"
    years, ages, *people = columns(expected, "year", "age", "female", "male", timing=timing)
    counts = result.data["population"].values.reshape(71, 2, -1)
    ours = counts[years.astype(int) - 1950, :, ages.astype(int)].T
    print(f"{country} {timing}: {np.abs(ours - people).max():.5f} persons")
    assert ours == pytest.approx(np.array(people), abs=0.01, rel=0)
    totals = folder / "un_engine" / f"{country}_expected_totals.csv"
    (births,) = columns(totals, "births", timing=timing)
    assert result["periods"]["births"] == pytest.approx(births, abs=0.01, rel=0)
    assert any("could not leave" in each for each in result.warnings) or country == "canada"


@pytest.mark.slow
@pytest.mark.parametrize("country", ["canada", "kuwait"])
def test_death_rates_give_nearly_the_uns_total(folder, country):
    totals = folder / "un_engine" / f"{country}_expected_totals.csv"
    theirs = columns(totals, "population_at_end", timing="end")[0, -1]
    ours = engine(folder, country, "mortality", "end").summary["total"][-1]
    print(f"{country}: {ours / theirs - 1:.4%}")
    assert ours == pytest.approx(theirs, rel=6.5e-5)


@pytest.fixture(scope="module")
def wpp(folder):
    kinds = {
        "population_2025": prodemog.Population,
        "fertility": prodemog.Fertility,
        "mortality": prodemog.LifeTable,
        "migration": prodemog.Migration,
        "sex_ratio": prodemog.SexRatios,
    }
    return [prodemog.read(folder / "wpp2024" / f"{name}.csv", kind) for name, kind in kinds.items()]


def test_six_countries_come_out_as_in_wpp_2024(folder, wpp):
    result = prodemog.project(
        "population", *wpp[:4], sex_ratio=wpp[4], step=1, ahead=75, a0="andreev-kingkade",
        mid_year=True,
    )  # fmt: skip
    worst = np.zeros(5)
    for labels, rows in result.summary.groups(["country"]):
        path = folder / "wpp2024" / "expected_totals.csv"
        totals = columns(path, "female", "male", **labels).sum(axis=0)
        with path.open() as file:
            given = [r for r in csv.DictReader(file) if r["country"] == labels["country"]][:75]
        periods = result["periods"].take(result["periods"]["country"] == labels["country"])
        path = folder / "wpp2024" / "expected_midyear_single_ages.csv"
        mid_year = result.data["mid_year"].select(year=2055, **labels).values.sum(axis=0)
        ratios = [
            *(rows["total"] / totals)[[30, 75]],
            *(periods[n] / [float(row[n]) for row in given] for n in ("births", "deaths")),
            mid_year[:90] / columns(path, "count", year=2055, **labels)[0, :90],
        ]
        worst = np.maximum(worst, [100 * np.abs(each - 1).max() for each in ratios])
    print("2055, 2100, births, deaths, single ages (%):", worst.round(3))
    assert (worst < [0.05, 0.15, 0.175, 0.305, 0.245]).all()


def test_five_year_steps_on_yearly_rates_stay_near_single_years(wpp):
    def total(**options):
        result = prodemog.project("population", *wpp[:3], country="Ethiopia", ahead=75, **options)
        return result.summary["total"][-1], " ".join(result.warnings)

    (single, _), (mean, quiet), (first, warned) = (
        total(step=1),
        total(),
        total(yearly_rates="first"),
    )
    print(f"mean {mean / single - 1:.2%}, first year {first / single - 1:.2%}")
    assert mean == pytest.approx(single, rel=0.003)
    assert first / single == pytest.approx(1.031, abs=0.001)
    assert "dropped" in warned
    assert "dropped" not in quiet


def test_norway_from_its_hmd_and_hfd_files_as_downloaded(cli, real_data):
    names = "hmd_NOR_Population.txt", "hfd_NORasfrRR.txt", "hmd_NOR_Mx_1x1.txt"
    files = [real_data.parent / "downloads" / name for name in names]
    # Those aged 70 and over in 2020 hardly migrate, so HMD's own later count checks them.
    result = prodemog.project("population", *files, year=2020, step=1, ahead=3)
    counted = prodemog.read(files[0], prodemog.Population).select(year=2023, sex=["female", "male"])
    assert np.nansum(result.data["final"].values[:, 73:]) == pytest.approx(
        np.nansum(counted.values[:, 73:]), rel=0.005
    )
    for flags in ("--step 1 --ahead 30", "--ahead 30 --constant fertility,mortality"):
        outcome = cli(f"project population --year 2023 {flags}", *files)
        assert outcome.status == 0, outcome.err
