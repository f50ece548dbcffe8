import contextlib
import re

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, ProdemogError
from prodemog_plausibility._mortality import doubts_of_tables

AGES = np.array([0, 1, *range(5, 101, 5)], dtype=float)
RATES = 0.02 * np.exp(-1.5 * AGES) + 4e-4 + 4e-5 * np.exp(0.092 * (AGES + 2.5))
ASFR = np.array([0.02, 0.09, 0.12, 0.09, 0.04, 0.01, 0.001])
WOMEN = np.arange(15, 50, 5)


def doubts(result):
    return " ".join(each for each in result.warnings if each.startswith("Implausible"))


@pytest.mark.parametrize("command", ["fit life-table", "fit ltan", "fit ltpa", "assess lotka"])
def test_a_closed_group_taken_for_the_open_one_is_named_by_every_method(command):
    verb, name = command.split()
    more = [Fertility(ages=WOMEN, values=ASFR)] if name == "lotka" else []
    assert not doubts(prodemog.run(verb, name, *more, LifeTable.from_mx(AGES, RATES)))
    cut = LifeTable.from_mx(AGES[:15], RATES[:15])
    assert "the open group, 65+, lives" in doubts(prodemog.run(verb, name, *more, cut))


def test_one_death_in_the_open_group_is_warned_of_and_the_remedy_works():
    exposures = np.full(19, 400.0)
    deaths = np.append(np.round(RATES[:18] * 400), 1)
    tables = LifeTable.from_deaths(AGES[:19], deaths, exposures * np.append(np.ones(18), 0.1))
    assert "--open-age" in doubts(prodemog.fit("life-table", tables))
    assert not doubts(prodemog.fit("life-table", tables, open_age=80))


@pytest.mark.parametrize(
    ("factor", "words"), [(200, "q0 is 0.9"), (10, "--per"), (0.1, "--per"), (1e-3, "q0 is 2")]
)
def test_death_rates_in_a_wrong_unit(factor, words):
    assert words in doubts(prodemog.fit("life-table", LifeTable.from_mx(AGES, RATES * factor)))


@pytest.mark.parametrize(("factor", "words"), [(7, "the TFR is 13"), (0.1, "the TFR is 0.19")])
def test_fertility_in_a_wrong_unit(factor, words):
    rates = Fertility(ages=WOMEN, values=[ASFR, ASFR * factor], labels={"year": [1990, 1991]})
    assert f"in 1991, {words}" in doubts(prodemog.assess("ferpa", rates))


def test_a_low_total_is_normal_for_one_birth_order():
    rates = Fertility(ages=WOMEN, values=ASFR / 20, labels={"birth_order": [4]})
    assert not doubts(prodemog.assess("ferpa", rates))


def test_a_zero_is_doubted_unless_the_counts_make_it_likely():
    holed = np.where(WOMEN == 25, 0, ASFR)
    assert "at age 25 is 0" in doubts(prodemog.assess("ferpa", Fertility(ages=WOMEN, values=holed)))
    deaths = np.where(AGES == 70, 0, RATES)
    for people, doubted in ((1e5, True), (100, False)):
        tables = LifeTable.from_deaths(AGES, deaths * people, np.full(len(AGES), people))
        assert ("at age 70 is 0" in doubts(prodemog.fit("life-table", tables))) == doubted


def test_many_series_get_one_warning_that_counts_them():
    tables = LifeTable.from_mx(AGES, [RATES, *[RATES / 10] * 5], labels={"area": list("ABCDEF")})
    [warning] = prodemog.fit("life-table", tables).warnings
    assert "in B," in warning
    assert "4 more series" in warning


@pytest.fixture(scope="module")
def real_tables(real_data):
    paths = [*sorted(real_data.glob("lifetables/hmd_*")), real_data / "wpp/wpp2019_mx_abridged.csv"]
    return [prodemog.read(path, LifeTable) for path in paths]


def test_real_tables_almost_never_trip_it(real_tables, real_data):
    tripped = []
    for tables in real_tables:
        with np.errstate(all="ignore"):
            rows = np.any([doubt.rows for doubt in doubts_of_tables(tables)], axis=0)
        tripped += [tables.name(row) for row in np.flatnonzero(rows)]
        assert rows.mean() < 0.01
    print(len(tripped), "of", sum(map(len, real_tables)), "tables:", tripped)
    for name in ("fertility/hfd_asfr1.csv", "wpp/wpp2019_asfr5.csv"):
        assert not doubts(prodemog.assess("ferpa", real_data / name))


def damaged(rng, ages, rates, zero_share, factor):
    """A file of these rates: cut, with zeros, and in another unit."""
    kept = ages <= rng.choice(ages[ages >= 60])
    values = np.where(rng.random(len(ages)) < zero_share, 0, rates) * factor
    ends = np.append(ages[1:] - 1, np.nan)
    names = [f"{a:g}-{b:g}" if b > a else f"{a:g}" for a, b in zip(ages, ends, strict=True)]
    labels = np.array(names if rng.random() < 0.5 else [f"{age:g}" for age in ages])
    return {"age": labels[kept].tolist(), "mx": values[kept].tolist()}


def are_observed(tables):
    years = np.array([*map(prodemog.first_year, tables.label("year"))])
    return (years < 2020) | ("hmd" in tables.source)


def unwarned_errors(real_tables, trials, observed):
    """The error of e0 in each damaged file that gets no warning."""
    rng, errors = np.random.default_rng(trials), []
    pools = [np.flatnonzero(are_observed(each) == observed) for each in real_tables]
    for _ in range(trials):
        place = rng.choice(np.flatnonzero([*map(len, pools)]))
        tables, row = real_tables[place], rng.choice(pools[place])
        factor = rng.choice([1, 1, 1, 1e-3, 0.01, 0.1, 10, 100, 1000, 1e4, 1e5])
        file = damaged(rng, tables.ages, tables.mx[row], rng.choice([0, 0.03, 0.2]), factor)
        with contextlib.suppress(ProdemogError):
            if not (result := prodemog.fit("life-table", file)).warnings:
                errors.append(abs(result.summary["e0"][0] - tables.e0[row]))
    print(f"{len(errors)} unwarned; the largest errors:", np.sort(errors)[-9:].round(2))
    return np.array(errors)


@pytest.mark.parametrize("trials", [150, pytest.param(6000, marks=pytest.mark.slow)])
def test_damaged_real_rates_give_a_near_figure_a_warning_or_a_refusal(real_tables, trials):
    errors = unwarned_errors(real_tables, trials, observed=True)
    assert len(errors) > trials / 20
    assert errors.max() < 1.5


@pytest.mark.slow
def test_the_manuals_misses_among_projected_tables(real_tables):
    """Ten times the rates of 2080 can be a true table of today, which no check can tell."""
    errors = unwarned_errors(real_tables, 3000, observed=False)
    assert ((errors > 1.5).sum(), len(errors)) == (1, 278)


def test_no_observed_table_passes_at_ten_times_its_rates(real_tables):
    for tables in real_tables:
        observed = tables.take(are_observed(tables))
        for end in (85, 100):
            kept = tables.ages <= end
            tenfold = LifeTable.from_mx(tables.ages[kept], 10 * observed.mx[:, kept])
            with np.errstate(all="ignore"):
                assert np.any([doubt.rows for doubt in doubts_of_tables(tenfold)], axis=0).all()


@pytest.mark.parametrize(("step", "last", "level"), [(1, 75, 2e-4), (5, 75, 2e-4), (5, 80, 6e-5)])
def test_a_bare_last_age_is_doubted_and_either_advice_settles_it(step, last, level, with_flags):
    ages = np.arange(0, last + 1, step)
    file = {"age": ages.tolist(), "mx": (1e-3 + level * np.exp(0.09 * ages)).tolist()}
    [doubt] = [each for each in prodemog.fit("life-table", file).warnings if "--recode" in each]
    ways = re.findall(r"--recode ([\d=+-]+)", doubt)
    results = [prodemog.fit("life-table", file, recode=way) for way in ways]
    assert [result["life_table"]["age"][-1] for result in results] == [last, last + step]
    assert not any("--recode" in each for result in results for each in result.warnings)


def test_damaged_real_fertility_gives_a_near_total_a_warning_or_a_refusal(real_data):
    rng, rates = np.random.default_rng(3), prodemog.read(real_data / "wpp/wpp2019_asfr5.csv")
    quiet = 0
    for row in rng.integers(len(rates), size=100):
        values = rates.values[row] * rng.choice([1, 1e-3, 0.01, 1000, 1e5])
        values[rng.integers(1, 5)] *= rng.integers(2)
        try:
            result = prodemog.assess("ferpa", {"age": rates.ages.tolist(), "asfr": values.tolist()})
        except ProdemogError:
            continue
        if not result.warnings:
            quiet += 1
            assert result.summary["tfr"][0] == pytest.approx(rates.tfr[row], rel=0.1)
    assert quiet > 10


def test_the_advice_suits_what_the_table_was_made_from():
    rates, people = RATES * np.where(AGES < 60, 1, 10), np.full(len(AGES), 1e4)
    by_rates = LifeTable.from_mx(AGES, rates)
    for tables, words in (
        (by_rates, "--per"),
        (LifeTable.from_lx(AGES, by_rates.lx), "Check that lx"),
        (LifeTable.from_deaths(AGES, rates * people, people), "cover the same years"),
    ):
        said = doubts(prodemog.fit("life-table", tables))
        assert words in said and ("--per" in said) == (tables is by_rates)


def test_a_forecast_from_noise_is_doubted_for_its_limits():
    levels = np.exp(np.random.default_rng(0).normal(0, 0.4, (12, 1)))
    noisy = LifeTable.from_mx(AGES, RATES * levels, labels={"year": range(2000, 2012)})
    said = doubts(prodemog.project("lee-carter", noisy))
    assert "the limits of e0 run from" in said and "--per" not in said
