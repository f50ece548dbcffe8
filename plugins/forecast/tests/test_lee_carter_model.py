"""Lee-Carter on surfaces whose truth is known, and on awkward ones."""

import attrs
import numpy as np
import pytest

import prodemog
from prodemog import LifeTable, ProdemogError

SAMPLE = "sample:synthetic-deaths-by-year"
AGES = np.array([0, 1, *range(5, 101, 5)])
A = np.log(0.01 * np.exp(-3.0 * AGES) + 2e-4 + 3e-5 * np.exp(0.095 * AGES))
B = (1.3 - AGES / 100) / (1.3 - AGES / 100).sum()


def tables_of(logs, years, **labels):
    """From ln m by population, year and age."""
    logs = np.reshape(logs, (-1, len(years), len(AGES)))
    named = {name: np.repeat(values, len(years)) for name, values in labels.items()}
    named["year"] = np.tile(years, len(logs))
    return LifeTable.from_mx(AGES, np.exp(logs).reshape(-1, len(AGES)), labels=named)


def walks(count, length, seed):
    return np.random.default_rng(seed).normal(-0.4, 0.5, (count, length)).cumsum(axis=1)


def forecast(rates, **options):
    return prodemog.project("lee-carter", rates, **options)


def changed(tables, where, value):
    values = tables.values.copy()
    values[where] = value
    return attrs.evolve(tables, values=values)


@pytest.fixture(scope="module")
def both():
    return prodemog.read(SAMPLE)


@pytest.fixture(scope="module")
def women(both):
    return attrs.evolve(both.select(sex="female"), deaths=None)


@pytest.mark.parametrize("years", [range(1980, 2000), [1950, 1960, 1961, 1975, 1980, 1985, 1990]])
def test_a_steady_decline_is_carried_on_exactly_whatever_the_years(years):
    result = forecast(tables_of(A - 0.4 * np.outer(np.array(years) - 1980, B), years), ahead=10)
    assert result.summary["drift"][0] == pytest.approx(-0.4)
    assert result["ages"]["b"] == pytest.approx(B)
    assert result.data["rates"].mx[-1] == pytest.approx(np.exp(A - 0.4 * (years[-1] - 1970) * B))
    assert result.summary["e0_upper"] == pytest.approx(result.summary["e0_lower"])


@pytest.mark.parametrize(
    "kept",
    [pytest.param(slice(None), marks=pytest.mark.slow), np.r_[0:12, 13:40:3, 40:50]],
    ids=["even", "uneven"],
)
def test_the_limits_cover_a_random_walk(kept):
    years, k = np.arange(1950, 2000)[kept], walks(500, 50, seed=1)[:, kept]
    rates = tables_of(A + k[..., None] * B, years, area=range(500))
    result = forecast(rates, backtest=10, ahead=1, adjust="none", confidence=80)
    assert result["backtest"]["inside"].mean() == pytest.approx(0.8, abs=0.04)
    assert (result.summary["sigma"] ** 2).mean() == pytest.approx(0.25, rel=0.04)


def test_adjusting_to_deaths_gives_each_years_deaths_back(both):
    men = both.select(sex="male")
    result = forecast(men, adjust="deaths")
    rates = np.exp(result["ages"]["a"] + np.outer(result["index"]["k"][:51], result["ages"]["b"]))
    assert (rates * men.exposures).sum(axis=1) == pytest.approx(men.deaths.sum(axis=1), rel=1e-9)


def test_the_backtest_sees_nothing_of_the_years_held_back(women):
    rates = changed(women, (40, 3), 0)
    tested = forecast(rates, backtest=10)
    early = forecast(rates.select(year="1970-2010"), ahead=10)["forecast"]
    assert tested["backtest"]["e0_upper"] == pytest.approx(early["e0_upper"], abs=1e-9)
    assert tested.summary["mae"][0] == pytest.approx(np.abs(early["e0"] - women.e0[41:]).mean())
    assert tested["forecast"]["year"][0] == 2021


def coherent_pairs(count, length, phi):
    """Two sexes with a common walk, and an AR(1) gap of another age pattern."""
    chance, gap = np.random.default_rng(2), np.zeros((count, length))
    for year in range(1, length):
        gap[:, year] = phi * gap[:, year - 1] + chance.normal(0, 0.02, count)
    common = A + walks(count, length, seed=3)[..., None] * B
    own = gap[..., None] * np.exp(-(((AGES - 70) / 25) ** 2))
    labels = {"area": np.repeat(range(count), 2), "sex": ["female", "male"] * count}
    logs = np.stack([common - own, common + own], axis=1)
    return tables_of(logs, range(1950, 1950 + length), **labels)


def test_li_lee_recovers_a_simulated_group_and_its_limits_cover():
    rates = coherent_pairs(150, 70, phi=0.6)
    result = forecast(rates, coherent="sex", backtest=10, ahead=1, confidence=80, adjust="none")
    summary = result.summary
    assert summary["drift"][::2] == pytest.approx(summary["drift"][1::2])
    assert summary["drift"].mean() == pytest.approx(-0.4, abs=0.015)
    # Least squares understates φ by about (1 + 3φ)/T.
    assert summary["phi"].mean() == pytest.approx(0.6 - 2.8 / 70, abs=0.025)
    assert result["ages"]["b"][:22] == pytest.approx(B, abs=1e-4)
    assert result["backtest"]["inside"].mean() == pytest.approx(0.8, abs=0.06)


def test_li_lee_keeps_the_sexes_from_drifting_apart(both):
    def widening(**options):
        rates = forecast(both, ahead=150, **options).data["rates"]
        early, late = (np.diff(np.log(rates.select(year=y).mx), axis=0) for y in (2120, 2170))
        return np.abs(late - early).max()

    assert widening(coherent="sex") < 1e-9 < 0.03 < widening()


def test_a_gap_that_does_not_settle_is_held_and_said_to_be():
    result = forecast(coherent_pairs(1, 40, phi=1.1), coherent="sex", ahead=5)
    assert (result.summary["phi"] > 1).all()
    assert np.ptp(result["index"]["k_own"][39:45]) == 0
    assert any("held where it stands" in warning for warning in result.warnings)


@pytest.mark.parametrize("jump_off", ["fitted", "observed"])
def test_life_expectancy_moves_to_its_target_in_a_line(both, jump_off):
    result = forecast(both, e0=(92, 88), rotate=True, ahead=20, jump_off=jump_off)
    e0 = result.data["rates"].e0.reshape(2, 21)
    assert e0 == pytest.approx(np.linspace(e0[:, 0], [92, 88], 21).T, abs=1e-8)
    plain = forecast(both, e0=(92, 88), ahead=20, jump_off=jump_off).data["rates"]
    assert result.data["rates"].mx[-1, 0] > plain.mx[-1, 0]


def test_a_zero_is_the_mean_of_its_neighbours_and_is_said_to_be(women):
    zeros = forecast(changed(women, ([7, 8, 50], 3), 0), adjust="none")
    m = women.values[:, 3]
    filled = changed(women, ([7, 8, 50], 3), [(m[6] + m[9]) / 2] * 2 + [m[49]])
    assert zeros["forecast"]["e0"] == pytest.approx(
        forecast(filled, adjust="none")["forecast"]["e0"]
    )
    assert any("(3 in all) are replaced" in note for note in zeros.notes)
    many = forecast(changed(women, (slice(0, 50, 2), 3), 0))
    assert "2% of the rates are zero" in many.warnings[0]


def test_a_missing_year_and_an_empty_one_are_left_out_with_a_warning(women):
    absent, empty = forecast(women.take(np.arange(51) != 20)), forecast(changed(women, 20, np.nan))
    assert "1989 is followed by 1991" in absent.warnings[0]
    assert "1990 lacks most of its rates" in empty.warnings[0]
    assert absent["forecast"]["e0_lower"] == pytest.approx(empty["forecast"]["e0_lower"])


def test_periods_are_carried_on_as_periods():
    periods = ["1972-1974", *(f"{y}-{y + 4}" for y in range(1975, 2010, 5)), "2010-2012"]
    middles = np.array([1973, *range(1977, 2010, 5), 2011])
    result = forecast(tables_of(A - 0.4 * np.outer(middles - 1980, B), periods), ahead=10)
    assert result["forecast"]["period"].tolist() == ["2015-2019", "2020-2024"]
    assert result.data["rates"].mx[-1] == pytest.approx(np.exp(A - 0.4 * 42 * B))
    assert not any("uneven" in warning for warning in result.warnings)


def test_a_database_with_mixed_open_ages_and_bad_series_gives_each_its_own_answer(women):
    def named(tables, name):
        return attrs.evolve(tables, labels=tables.labels.beside(area=name).as_labels())

    early = LifeTable.from_mx(AGES[:19], women.values[:, :19], labels=women.labels)
    parts = {
        "short": women.select(year="1970-1972"),
        "early": early,
        "immortal": changed(women, (slice(None), 3), 0),
        "whole": women,
    }
    result = forecast(LifeTable.join([named(each, name) for name, each in parts.items()]))
    problems = result.summary["problem"]
    assert "only 3 years" in problems[0]
    assert "no year has a positive rate at age 10" in problems[2]
    for name in ("early", "whole"):
        alone = forecast(parts[name]).data["rates"]
        assert result.data["rates"].select(area=name).mx == pytest.approx(alone.mx)
    assert len(result["rates"]) == 31 * (19 + 22)


def test_rates_that_give_out_above_the_open_age_do_no_harm():
    years, ages = np.arange(1990, 2010), np.arange(111)
    rates = 1 / (1 + np.exp(10 - 0.1 * ages + 0.01 * (years[:, None] - 1990)))
    whole = LifeTable.from_mx(ages, rates, labels={"year": years})
    gaps = forecast(changed(whole, (slice(0, None, 3), slice(106, None)), np.nan))
    assert gaps.summary["e0"] == pytest.approx(forecast(whole).summary["e0"], abs=0.01)


def test_tables_of_adults_forecast_their_own_expectancy(women):
    adults = LifeTable.from_mx(AGES[14:], women.values[:, 14:], labels=women.labels)
    result = forecast(adults, backtest=5)
    assert result.summary["ex_observed"][0] == pytest.approx(women.ex[-1, 14], abs=0.01)
    assert "e0" not in result["forecast"]


def test_the_limits_of_the_rates_are_those_of_k(women):
    result = forecast(women, ahead=3)
    limits, index = result["rate_limits"].take(slice(-22, None)), result["index"].rows()[-1]
    margin = result["ages"]["b"] * (index["k_upper"] - index["k"])
    assert limits["mx_upper"] == pytest.approx(limits["mx"] * np.exp(margin))
    assert limits["mx_lower"] == pytest.approx(limits["mx"] * np.exp(-margin))


def test_a_negative_b_is_warned_of():
    b = np.where(AGES == 25, -0.01, B)
    result = forecast(tables_of(A + walks(1, 30, seed=4).T * b, range(1980, 2010)))
    assert "mortality rises at age 25" in result.warnings[0]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--year 2017-2020", "only 4 years or periods have rates, and at least 5 are needed"),
        ("--backtest 48", "Give a shorter --backtest"),
        ("--rotate", "needs a target"),
        ("--e0 88,84 --sex male", "Give one, such as --e0 88"),
        ("--e0 88 --backtest 5", "has no error"),
        ("--e0 88 --open-age 70", "open age of 80 or more"),
        ("--coherent region", "Beside the year"),
        ("--coherent sex --sex male", "no usable series differs from it in sex"),
    ],
)
def test_what_cannot_be_done_is_refused_with_its_reason(cli, flags, words):
    outcome = cli(f"project lee-carter {SAMPLE} {flags}")
    assert (outcome.status, words in outcome.err) == (2, True), outcome.err


def test_data_that_cannot_be_forecast_are_refused(women):
    with pytest.raises(ProdemogError, match="needs deaths and exposures"):
        forecast(women, adjust="deaths")
    with pytest.raises(ProdemogError, match="same in every year"):
        forecast(changed(women, slice(None), women.values[0]))
    with pytest.raises(ProdemogError, match="there is no year"):
        forecast(LifeTable.from_mx(AGES, women.values))
    with pytest.raises(ProdemogError, match="Kannisto's law cannot close"):
        forecast(changed(women, (5, 20), 1.2), e0=90)


def test_zeros_are_said_to_be_replaced_on_the_way_to_a_target_too(women):
    result = forecast(changed(women, ([7, 8, 50], 3), 0), e0=90, ahead=2)
    assert any("(3 in all) are replaced" in note for note in result.notes)
