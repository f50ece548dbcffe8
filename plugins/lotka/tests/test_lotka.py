import csv
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, Maternity, ProdemogError, SexRatios

AGES = np.arange(10, 50, 5)
RATES = np.array([0.001, 0.03, 0.09, 0.1, 0.06, 0.03, 0.01, 0.001])


def lotka(*inputs, **options):
    return prodemog.assess("lotka", *inputs, **options)


def exponential(hazards, ages, **labels):
    """Life tables with l(x) = exp(-hazard x)."""
    rates = np.outer(hazards, np.ones(len(ages)))
    return LifeTable.from_mx(ages, rates, rule="constant-hazard", labels=labels)


def lived(hazard, starts, width):
    return (np.exp(-hazard * starts) - np.exp(-hazard * (starts + width))) / hazard


@given(st.lists(st.floats(1e-6, 0.5), min_size=8, max_size=8), st.floats(0.05, 5))
def test_the_root_agrees_with_scipy(rates, years):
    def phi(r):
        return np.sum(np.exp(-r * (AGES + 2.5)) * years * np.array(rates))

    result = lotka(Maternity(ages=AGES, values=rates, years_lived=np.full(8, years)))
    assert result.summary["r"][0] == pytest.approx(brentq(lambda r: phi(r) - 1, -2, 2), abs=1e-10)
    grid = [phi(r) for r in result["grid"]["r"]]
    assert result["grid"]["phi"] == pytest.approx(grid)
    figures = [result.summary[f"phi_{name}"][0] for name in ("min", "max", "mean", "stdv")]
    assert figures == pytest.approx([min(grid), max(grid), np.mean(grid), np.std(grid)])


@pytest.mark.parametrize("nrr", [0.5, 1, 2])
def test_births_at_one_age_make_that_the_length_of_a_generation(nrr):
    row = lotka(Maternity(ages=[20, 25], values=[0, nrr / 4], years_lived=[4, 4])).summary.rows()[0]
    assert (row["r"], row["generation_length"]) == pytest.approx((np.log(nrr) / 27.5, 27.5))


def test_the_stable_population_of_a_constant_hazard():
    result = lotka(Fertility(ages=AGES, values=RATES), exponential([0.02], np.arange(600)))
    row = result.summary.rows()[0]
    assert row["nrr"] == pytest.approx(RATES @ lived(0.02, AGES, 5))
    assert row["death_rate"] == pytest.approx(0.02, rel=1e-3)
    assert row["population_mean_age"] == pytest.approx(1 / (0.02 + row["r"]), rel=1e-3)
    assert result["stable"]["share"].sum() == pytest.approx(1)


def test_an_abridged_table_is_interpolated_for_annual_rates():
    ages = np.arange(12, 56)
    result = lotka(
        Fertility(ages=ages, values=np.full(44, 0.03)), exponential([0.02], np.r_[0:90:5])
    )
    assert result["rates"]["years_lived"] == pytest.approx(lived(0.02, ages, 1), rel=1e-4)


def test_schedules_find_their_own_females_and_sex_ratios():
    schedules = Fertility(
        ages=AGES, values=[RATES] * 3, labels={"code": ["A", "B", "C"], "year": [1972] * 3}
    )
    tables = exponential(
        [0.03, 0.02, 0.01, 0.04],
        np.r_[0:90:5],
        country=["B", "B", "A", "A"],
        period=["1970-1974"] * 3 + ["1975-1979"],
        sex=["male", "female", "female", "female"],
    )
    ratios = SexRatios(values=[[1.2], [1.0]], labels={"country": ["B", "A"]})
    summary = lotka(tables, schedules, sex_ratio=ratios).summary
    expected = [RATES @ lived(0.01, AGES, 5) / 2, RATES @ lived(0.02, AGES, 5) / 2.2]
    assert summary["nrr"][:2] == pytest.approx(expected)
    assert "no life tables for C" in summary["problem"][2]
    assert np.isnan(summary["grr"][2])


def test_rates_count_daughters_unless_a_sex_ratio_is_given():
    inputs = Fertility(ages=AGES, values=RATES), exponential([0.01], np.r_[0:90:5])
    daughters, births = lotka(*inputs), lotka(*inputs, sex_ratio=1.05)
    assert daughters.summary["nrr"] == pytest.approx(2.05 * births.summary["nrr"])
    assert "--sex-ratio" in daughters.warnings[0]
    assert not any("--sex-ratio" in warning for warning in births.warnings)


def test_the_grid_has_both_of_its_ends():
    grid = lotka("sample:synthetic-maternity", grid="-0.01:0.02:0.01")["grid"]
    assert grid["r"].tolist() == [-0.01, 0, 0.01, 0.02]


def test_known_answers(real_data):
    for case in json.loads((real_data / "known_answers" / "lotka.json").read_text())["cases"]:
        middles, years, rates = (np.array(case["input"][key]) for key in ("mid", "L", "m"))
        if "stable" in case["expected"]:
            # Any survivors with these years lived will do; the last mid-age fixes e(85).
            ages = 5.0 * np.arange(len(years))
            last = years[-1] / (middles[-1] - ages[-1])
            lx = np.r_[1, (years[:-2] + years[1:-1]) / 10, last]
            ax = np.append((years[:-1] - 5 * lx[1:]) / -np.diff(lx), years[-1] / last)
            inputs = Fertility(ages=ages, values=rates), LifeTable.from_lx(ages, lx, given_ax=ax)
        else:
            inputs = (Maternity(ages=middles, values=rates, years_lived=years),)
        result = lotka(*inputs)
        names = {"T": "generation_length", "b": "birth_rate"}
        for key, expected in case["expected"].items():
            found = result[key]["share"] if key == "stable" else result.summary[names.get(key, key)]
            assert found == pytest.approx(expected, abs=case["abs_tol"][key]), key


def test_the_annual_and_five_year_legacy_files_agree(real_data):
    annual, grouped = (lotka(real_data / "legacy" / f"{n}ITA70.DOC").summary for n in ("AN", "QU"))
    assert annual["nrr"] == pytest.approx(grouped["nrr"], abs=0.002)
    assert annual["r"] == pytest.approx(grouped["r"], abs=1e-4)


def test_the_net_reproduction_rates_of_the_un(real_data):
    asfr, mx, ratios, published = (
        real_data / "wpp" / f"wpp2019_{name}.csv"
        for name in ("asfr5", "mx_abridged", "indicators", "published_period_indicators")
    )
    rows = csv.DictReader(published.read_text().splitlines())
    theirs = {(int(row["country_code"]), row["period"]): float(row["NRR"]) for row in rows}
    ours = lotka(asfr, mx, sex_ratio=ratios).summary
    gaps = [abs(row["nrr"] - theirs[int(row["country_code"]), row["period"]]) for row in ours]
    print(f"{len(gaps)} rates: median {np.median(gaps):.5f}, largest {max(gaps):.4f}")
    assert len(gaps) == 6060
    assert np.median(gaps) < 0.001


@pytest.mark.parametrize(
    ("inputs", "options", "words"),
    [
        (["sample:italy-1960"], {}, "add a life table"),
        (["sample:italy-1960", exponential([0.01], np.r_[0:45:5])], {}, "birth to age 50"),
        (["sample:italy-1960", exponential([0.01], np.r_[0:90:5], sex=["male"])], {}, "female"),
        ([Maternity(ages=AGES, values=RATES, years_lived=np.full(8, 4.8e5))], {}, "per birth"),
        ([Maternity(ages=AGES, values=0 * RATES, years_lived=np.ones(8))], {}, "no daughters"),
        (["sample:synthetic-maternity"], {"grid": "0.02:0.01:0.001"}, "lowest rate"),
        (["sample:synthetic-maternity"], {"grid": "0:1:1e-300"}, "too many points"),
    ],
)
def test_refusals(inputs, options, words):
    with pytest.raises(ProdemogError, match=words):
        lotka(*inputs, **options)


def test_the_printout(cli, file_regression):
    lines = (
        "sample:synthetic-maternity",
        "sample:italy-1960 sample:italy-females --year 1960 --sex-ratio 1.05",
    )
    file_regression.check(
        "".join(cli(f"assess lotka {line} --format legacy").out for line in lines)
    )


def test_a_share_of_girls_given_as_the_sex_ratio_gets_a_warning():
    result = prodemog.assess("lotka", "sample:synthetic-maternity", sex_ratio=0.488)
    assert "not a share of births" in result.warnings[0]
