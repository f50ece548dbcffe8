"""Confidence limits, the rule for a0, and closing at a high age."""

import json

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import expit

import prodemog_core as prodemog
from prodemog_core import LifeTable, ProdemogError

AGES = np.array([0, 1, *range(5, 91, 5)], dtype=float)
MAKEHAM = 5e-4 + 3e-5 * np.exp(0.098 * (AGES + 2.5))
SILER = MAKEHAM + 0.02 * np.exp(-1.5 * AGES)


@pytest.fixture
def known(real_data):
    def case(file, name):
        text = (real_data.parent / "mortality" / "known_answers" / file).read_text("utf-8")
        return next(each for each in json.loads(text)["cases"] if each["id"] == name)

    return case


def test_the_limits_are_those_of_the_public_health_england_package(known):
    case = known("chiang.json", "20000_men")
    given = case["input"]
    tables = LifeTable.from_deaths(
        given["age"], given["deaths"], given["exposure"], given_ax=[*given["ax"][:-1], np.nan]
    )
    result = prodemog.fit("life-table", tables, confidence=95)
    for ours, theirs in {"ex": "ex", "ex_lower": "lower", "ex_upper": "upper"}.items():
        assert result["life_table"][ours] == pytest.approx(case["expected"][theirs], abs=1e-6)
    assert result.summary["e0_lower"][0] == result["life_table"]["ex_lower"][0]


@pytest.mark.parametrize("people", [20_000, 1_000_000])
@pytest.mark.parametrize("rates", [MAKEHAM, SILER], ids=["makeham", "siler"])
def test_the_limits_cover_the_true_e0_as_often_as_they_say(rates, people):
    truth = LifeTable.from_mx(AGES, rates)
    exposures = np.repeat(truth.Lx / truth.Tx[0, 0] * people, 400, axis=0)
    deaths = np.random.default_rng(people).poisson(exposures * rates)
    samples = LifeTable.from_deaths(AGES, deaths, exposures)
    result = prodemog.fit("life-table", samples, confidence=95)
    summary = result.summary
    covered = (summary["e0_lower"] < truth.e0) & (truth.e0 < summary["e0_upper"])
    print(people, "cover", covered.mean(), "bias", summary["e0"].mean() - truth.e0, result.warnings)
    assert 0.92 <= covered.mean() <= 0.98
    assert abs(summary["e0"].mean() - truth.e0[0]) < 0.2


def test_limits_need_counts_and_deaths_in_the_open_group(with_flags):
    with pytest.raises(ProdemogError, match="needs deaths and exposures"):
        prodemog.fit("life-table", "sample:italy-females", confidence=95)
    deaths = np.append(np.round(SILER[:-1] * 200), 0)
    tables = LifeTable.from_deaths(AGES, deaths, [*[200] * 19, 5])
    result = prodemog.fit("life-table", tables, confidence=95)
    assert np.isnan(result.summary["e0_lower"]).all()
    assert "lower --open-age" in " ".join(result.warnings)
    assert "under 5,000 person-years" in " ".join(result.warnings)
    pooled = prodemog.fit("life-table", tables, confidence=95, open_age=85).summary
    assert pooled["e0_lower"] < pooled["e0"] < pooled["e0_upper"]


def a0_from(basis, values, sex):
    rest = np.full(len(values), 0.01)
    columns, labels = np.column_stack([values, rest, rest]), {"sex": [sex] * len(values)}
    tables = LifeTable(ages=[0, 1, 5], values=columns, basis=basis, labels=labels)
    return prodemog.fit("life-table", tables, a0="andreev-kingkade").data["life_table"]


@pytest.mark.parametrize("sex", ["female", "male", "both"])
def test_a0_is_the_same_from_rates_and_from_probabilities(sex):
    from_rates = a0_from("mx", np.geomspace(1e-3, 0.3, 40), sex)
    again = a0_from("qx", from_rates.qx[:, 0], sex)
    np.testing.assert_allclose(again.ax[:, 0], from_rates.ax[:, 0], atol=1e-9)


def test_a0_is_that_of_demotools_and_of_the_french_tables(known, real_data):
    case = known("life_table_options.json", "andreev_kingkade")
    for sex in ("female", "male"):
        ours = a0_from("mx", case["input"]["m0"], sex).ax[:, 0]
        assert ours == pytest.approx(case["expected"][sex], abs=1e-9)
    printed = prodemog.read(real_data / "lifetables" / "hmd_france_1x1.csv", LifeTable)
    ours = prodemog.fit("life-table", printed, a0="andreev-kingkade").data["life_table"]
    assert ours.ax[:, 0] == pytest.approx(printed.given_ax[:, 0], abs=0.0051)


def test_the_closure_is_that_of_mortcast(known):
    case = known("life_table_options.json", "kannisto_closure")
    given, expected = case["input"], case["expected"]
    tables = LifeTable.from_mx(
        given["age"], [given["mx_female"], given["mx_male"]], labels={"sex": ["female", "male"]}
    )
    apart, together = (
        prodemog.fit("life-table", tables, close_at=130, coherent=each).data["life_table"]
        for each in (False, True)
    )
    assert apart.ages[-7:].tolist() == expected["age"]
    assert apart.mx[0, -7:] == pytest.approx(expected["female_alone"], rel=1e-8)
    assert together.mx[0, -7:] == pytest.approx(expected["coherent_female"], rel=1e-8)
    assert together.mx[1, -7:] == pytest.approx(expected["coherent_male"], rel=1e-8)
    np.testing.assert_allclose(apart.lx[:, :22], tables.lx)


def test_with_counts_the_closure_has_the_greatest_likelihood():
    ages = np.arange(106.0)
    truth = LifeTable.from_mx(ages, expit(-11 + 0.105 * ages))
    exposures = truth.Lx[0] / 500 * (ages < 103)
    deaths = np.random.default_rng(1).poisson(exposures * truth.mx[0])
    summary = prodemog.fit(
        "life-table", LifeTable.from_deaths(ages, deaths, exposures), close_at=110
    ).summary

    def loss(line):
        rates = expit(line[0] + line[1] * (ages[80:100] - 90))
        return np.sum(exposures[80:100] * rates - deaths[80:100] * np.log(rates))

    best = minimize(loss, [-1, 0.1], method="Nelder-Mead", options={"xatol": 1e-9, "fatol": 1e-12})
    assert summary["B"][0] == pytest.approx(best.x[1], rel=1e-6)


def test_a_series_that_cannot_be_closed_stops_no_other(with_flags):
    tables = LifeTable.from_mx(AGES, [SILER, SILER * 40, SILER[1] / (1 + AGES)])
    result = prodemog.fit("life-table", tables, close_at=110)
    first, high, falling = result.summary["problem"]
    assert (first, "1 or more" in high, "does not rise" in falling) == (None, True, True)
    for options, words in (
        ({"coherent": True}, "need --close-at"),
        ({"close_at": 110, "coherent": True}, "needs both sexes"),
        ({"close_at": 80}, "among the fitted ages"),
        ({"close_at": 110, "fit_ages": "95:110"}, "two closed age groups"),
    ):
        with pytest.raises(ProdemogError, match=words):
            prodemog.fit("life-table", tables, **options)


def test_a_cohort_that_dies_out_lives_half_of_its_last_group():
    cohort = LifeTable.from_lx(np.arange(0, 61, 10), [100, 70, 62, 50, 35, 20, 0])
    result = prodemog.fit("life-table", cohort)
    assert result["life_table"]["ax"][5] == 5
    assert result.summary["e0"][0] == pytest.approx(27.97, abs=0.1)
    assert "All who reach age 50 die before 60" in " ".join(result.notes)


def test_an_open_group_without_deaths_that_almost_nobody_reaches_leaves_the_limits_of_e0():
    ages = np.arange(111)
    truth = LifeTable.from_mx(ages, np.minimum(5e-4 + 3e-5 * np.exp(0.1 * ages), 0.7))
    exposures = np.ceil(truth.Lx / truth.Tx[0, 0] * 2e6)
    tables = LifeTable.from_deaths(ages, np.round(exposures * truth.mx) * (ages < 110), exposures)
    result, pooled = (
        prodemog.fit("life-table", tables, confidence=95, open_age=a) for a in (110, 100)
    )
    assert result.summary["e0_error"] == pytest.approx(pooled.summary["e0_error"], rel=0.01)
    assert np.isnan(result["life_table"]["ex_error"][-1]) and not result.warnings
