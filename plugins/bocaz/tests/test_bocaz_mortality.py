import attrs
import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import LifeTable, ProdemogError

pytestmark = pytest.mark.usefixtures("with_flags")

FEMALES, MALES = "sample:italy-females", "sample:italy-males-1950-53"
AGES = np.array([0, 1, *range(5, 101, 5)])
LIMITS = {
    FEMALES: 99125 * 0.999792 ** (1.105005 ** AGES[1:]),
    MALES: 98734 * 0.999738 ** (1.103735 ** AGES[1:]),
}


def ahead(*tables, **options):
    return prodemog.project("mortality", *tables, **options)


def logit(lx):
    return np.log(lx / (100_000 - lx))


def one(source):
    return prodemog.read(source).take([-1])


@pytest.mark.parametrize(
    ("source", "at_age_1", "e0"), [(FEMALES, 99100, 78.4), (MALES, 98700, 76.7)]
)
def test_logits_move_in_a_straight_line_to_the_published_limit(source, at_age_1, e0):
    result = ahead(one(source), start_year=2000, limit_year=2020, periods=6)
    lx = result.data["life_table"].lx
    assert lx[0, :19] == pytest.approx(one(source).lx[0, :19])
    assert np.diff(logit(lx[:5, 1:]), 2, axis=0) == pytest.approx(0, abs=1e-9)
    assert lx[4:, 1:] == pytest.approx(np.tile(LIMITS[source], (3, 1)))
    assert lx[-1, 1] == pytest.approx(at_age_1, abs=6)
    assert result.summary["e0"][-1] == pytest.approx(e0, abs=0.05)


def test_each_sex_meets_its_own_target():
    lx = [one(source).lx[0, :19] for source in (FEMALES, MALES)]
    both = LifeTable.from_lx(AGES[:19], lx, labels={"sex": ["female", "male"]})
    summary = ahead(both, e0="77,70", start_year=1970, periods=2).summary
    assert summary["e0"][[2, 5]] == pytest.approx([77, 70])


def test_a_table_that_ends_at_85_keeps_its_open_groups_expectancy():
    start = ahead(one(FEMALES)).data["life_table"]
    assert start.ex[0, 18] == pytest.approx(one(FEMALES).ex[0, -1], abs=0.05)


def test_another_table_can_be_the_limit():
    result = ahead(FEMALES, year=1960, base=1970, limit_year=1970, periods=2)
    assert result.data["life_table"].lx[-1, :19] == pytest.approx(one(FEMALES).lx[0])


def test_a_steady_trend_in_brasss_parameters_is_carried_on():
    steps = np.array([0, -2, -1, 1, 2])[:, None]
    logits = 0.1 * steps + (1 + 0.02 * steps) * logit(LIMITS[FEMALES])
    lx = np.column_stack([np.ones(5), 1 / (1 + np.exp(-logits))])
    tables = LifeTable.from_lx(AGES, lx[:3], labels={"year": [2000, 1990, 1995]})
    result = ahead(tables, method="brass", periods=2)
    assert result.summary["year"].tolist() == [2000, 2005, 2010]
    assert result.data["life_table"].lx == pytest.approx(100_000 * lx[[0, 3, 4]])


def test_the_observed_parameters_are_the_line_between_the_papers_two_tables():
    row = ahead(FEMALES, method="brass")["observed"].rows()[0]
    assert (row["a"], row["b"]) == pytest.approx((0.1945, 0.9305), abs=5e-5)


def test_a_population_without_a_trend_stops_no_other():
    both = [prodemog.read(source).at_ages(AGES[:19]) for source in (MALES, FEMALES)]
    summary = ahead(*both, method="brass", periods=1).summary
    assert summary["problem"].tolist() == [
        None,
        None,
        "a trend needs tables of two years or more, or give --e0",
    ]


def test_the_first_row_keeps_the_life_expectancy_of_real_tables(real_data):
    sweden = prodemog.read(real_data / "lifetables" / "hmd_sweden_female_1x1.csv")
    summary = ahead(sweden.select(year="1751-1960"), periods=1).summary
    misses = summary["e0"][::2] - sweden.select(year="1751-1960").e0
    assert np.abs(misses).max() < 0.1


def test_every_wpp_population_can_follow_its_trend(real_data):
    result = ahead(real_data / "wpp" / "wpp2019_mx_abridged.csv", method="brass", year="1995-2015")
    assert not result.summary["problem"].any()
    assert (np.diff(result.data["life_table"].lx) <= 0).all()


LONG_LIVED = LifeTable.from_lx(AGES, np.exp(-((AGES / 95) ** 9)), labels={"year": [2020]})


@pytest.mark.parametrize("e0", [80, 93])
def test_one_table_beyond_the_limit_reaches_a_target_by_its_level(e0):
    result = ahead(LONG_LIVED, method="brass", e0=e0, periods=4)
    assert result.summary["e0"][[0, -1]] == pytest.approx([LONG_LIVED.e0[0], e0])
    steps = np.diff(logit(result.data["life_table"].lx[:, 5:]), axis=0)
    assert steps == pytest.approx(-result.summary["a"][1], abs=1e-6)


@pytest.mark.parametrize(
    ("tables", "options", "message"),
    [
        (LONG_LIVED, {}, "already above the limit"),
        (attrs.evolve(LONG_LIVED, labels={"year": ["3638"]}), {}, "not a calendar year"),
        (MALES, {"e0": 90}, "must lie between"),
        (MALES, {"e0": 70, "limit_year": 2000}, "Give one"),
        (MALES, {"limit_year": 1950}, "not before --limit-year"),
        (MALES, {"base_file": FEMALES, "base": 1970}, "not for males"),
        (MALES, {"method": "brass"}, "two years or more"),
        (FEMALES, {"method": "brass", "limit_year": 2050}, "for --method limit"),
        (MALES, {"method": "brass", "e0": 115}, "out of reach"),
    ],
)
def test_refusals(tables, options, message):
    with pytest.raises(ProdemogError, match=message):
        ahead(tables, **options)


@pytest.mark.parametrize("options", [{}, {"method": "brass"}, {"method": "brass", "e0": 85}])
def test_a_table_is_projected_alike_beside_one_with_a_higher_open_age(options):
    long = prodemog.read(FEMALES)
    labels = {"country": "Short", "year": [1960, 1970], "sex": "female"}
    short = attrs.evolve(long.at_ages(long.ages[long.ages <= 70]), labels=labels)
    alone = ahead(short, periods=2, **options).summary["e0"]
    together = ahead(LifeTable.join([short, long]), periods=2, **options).summary["e0"]
    np.testing.assert_allclose(together[: len(alone)], alone)
