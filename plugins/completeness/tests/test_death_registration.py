import functools
import itertools

import numpy as np
import pytest

import prodemog_core as prodemog
from plugins.completeness.tests.completeness_models import (
    AGES,
    age_groups,
    grouped,
    hazard,
    life_table,
    one_census,
    population,
    stacked,
    survivors,
)
from prodemog_core import ProdemogError
from prodemog_model_tables import Standard

TWO = ("ggb", "seg", "ggb-seg")
SILER = (0.5, 1.0, 1.6)


def deaths(columns, **options):
    interval = {"interval": 10} if "count2" in columns else {}
    return prodemog.assess("deaths", columns, **interval | options)


def errors(levels, make, method, **fixed):
    """The largest misses in completeness and 45q15, over levels of mortality and growth rates."""
    grid = list(itertools.product(levels, (0.005, 0.02, 0.03)))
    parts = {f"d{n}": make(level, r, 0.7, **fixed) for n, (level, r) in enumerate(grid)}
    summary = deaths(stacked("district", parts), method=method, standard_sex="female").summary
    truth = np.array([1 - survivors(60, level) / survivors(15, level) for level, _ in grid])
    misses = np.array([summary["completeness"] - 0.7, summary["q15_60"] - truth])
    print(method, make.__name__, fixed, misses.min(axis=1).round(4), misses.max(axis=1).round(4))
    return np.abs(misses).max(axis=1)


def west():
    standard = Standard.of("west", "female")
    return [functools.partial(standard.survivors, alpha) for alpha in (-0.4, 0, 0.2)]


@pytest.mark.parametrize(
    ("make", "method", "fixed"),
    [
        (one_census, "growth-balance", {}),
        (one_census, "preston-coale", {}),
        *((population, method, {}) for method in TWO),
        *((population, method, {"bend": 0.03}) for method in TWO),
        *((population, method, {"second": 0.97}) for method in ("ggb", "ggb-seg")),
    ],
)
def test_known_completeness_is_recovered(make, method, fixed):
    assert (errors(west(), make, method, **fixed) < [0.015, 0.006]).all()
    # Unlike the standard, the lowest of these has long lives past 85, so `open_e` comes out short.
    assert (errors(SILER, make, method, **fixed) < [0.019, 0.007]).all()


def test_the_true_open_e_mends_the_largest_miss():
    result = deaths(population(0.5, 0.03, 0.7), method="seg", open_e=life_table(0.5)["ax"][-1])
    assert result.summary["completeness"] == pytest.approx(0.7, abs=0.003)


@pytest.mark.parametrize(
    ("make", "method"),
    [(one_census, "preston-coale"), (population, "seg"), (population, "ggb-seg")],
)
def test_a_standard_that_misleads_in_old_age_gets_a_remark_whose_advice_works(make, method):
    remarked = 0
    for level, r in itertools.product((*SILER, *west()), (0.005, 0.03)):
        columns = make(level, r, 0.7)
        [row] = deaths(columns, method=method, standard_sex="female").summary
        if row["remark"]:
            remarked += 1
            [row] = deaths(columns, method=method, open_e=row["remark"].split()[-1]).summary
            assert row["open_e"] == pytest.approx(life_table(level)["ax"][-1], abs=0.15)
        assert row["completeness"] == pytest.approx(0.7, abs=0.015)
    assert remarked == 1


def test_broken_assumptions_bias_the_simpler_methods():
    assert errors(west(), population, "seg", second=0.97)[0] > 0.04
    assert errors(SILER, population, "seg", second=0.97)[0] > 0.04
    assert errors(west(), population, "growth-balance", bend=0.03)[0] > 0.04
    assert errors(west(), population, "preston-coale", bend=0.03)[0] > 0.04


@pytest.mark.parametrize("second", [0.95, 1.05])
def test_either_census_may_be_the_worse(second):
    for method in ("ggb", "ggb-seg"):
        row = deaths(population(second=second), method=method).summary.rows()[0]
        assert row["census_ratio"] == pytest.approx(1 / second, abs=0.005)
        assert row["completeness"] == pytest.approx(0.75 / max(second, 1), abs=0.015)


@pytest.mark.parametrize("method", ["growth-balance", "preston-coale", *TWO])
def test_migrants_are_allowed_for(method):
    """A stable population that also gains 1% a year by migration, at every age."""
    alive = 50_000 * np.exp((0.01 - 0.02) * AGES) * survivors(AGES, 1)
    counts, mean = grouped(alive, 85), np.exp(0.1)
    columns = {
        "age": age_groups(85),
        "count1": counts,
        "count2": counts * mean**2,
        "deaths": 0.75 * mean * grouped(alive * hazard(AGES, 1), 85),
        "migrants": 0.01 * mean * counts,
    }
    result = deaths(columns, method=method)
    assert result.summary["completeness"] == pytest.approx(0.75, abs=0.015)
    if method == "seg":
        assert deaths(columns, method=method, no_migrants=True).summary["completeness"] > 1


def test_totals_single_years_and_open_ages_change_nothing():
    columns = population()
    expected = deaths(columns).summary["completeness"]
    totals = deaths(columns | {"deaths": 10 * columns["deaths"]}, totals=True)
    single = {
        n: np.append(np.repeat(v[:-1], 5) / 5, v[-1]) for n, v in columns.items() if n != "age"
    }
    single["age"] = [*map(str, range(85)), "85+"]
    for result in (totals, deaths(single), deaths(population(open_age=100), open_age=85)):
        assert result.summary["completeness"] == pytest.approx(expected)
        assert not result.warnings


def test_each_sex_takes_its_own_standard_and_open_age():
    parts = {"female": population(open_age=75), "male": population(1.4)}
    both = deaths(stacked("sex", parts))
    for row, (sex, part) in enumerate(parts.items()):
        alone = deaths(part, standard_sex=sex)
        assert both.summary["open_e"][row] == pytest.approx(alone.summary["open_e"][0])
        assert both.data["rates"].ex[row, 0] == pytest.approx(alone.data["rates"].ex[0, 0])
    assert len(both["rates"]) == 15 + 17


def test_a_life_table_may_be_the_standard():
    tables = stacked("variant", {"low": life_table(0.5, 110), "high": life_table(1.6, 110)})
    result = deaths(population(0.5, 0.03, 0.7), method="seg", base_file=tables, base="variant=low")
    # West gives 4.2. What is left of the miss comes of straight logits between five-year ages.
    assert result.summary["open_e"] == pytest.approx(life_table(0.5)["ax"][-1], rel=0.02)
    with pytest.raises(ProdemogError, match="variant=low"):
        deaths(population(), base_file=tables)


def test_a_bad_district_does_not_stop_the_others():
    parts = {name: population() for name in "ABCD"}
    parts["B"]["deaths"][4], parts["C"]["count2"][-1], parts["D"]["deaths"][6] = np.nan, 0, 1e7
    result = deaths(stacked("district", parts))
    first, *others = result.summary["problem"]
    starts = (
        "'deaths' is missing at age 20",
        "nobody is counted at age 85",
        "there are more deaths",
    )
    assert first is None and all(map(str.startswith, others, starts))
    assert set(result["points"]["district"]) == {"A"}


def test_the_points_used_are_marked():
    points = deaths(population(), line_ages="10:50", mean_ages="20:30")["points"]
    assert points["age"][points["in_line"]].tolist() == list(range(10, 55, 5))
    assert points["age"][points["used"]].tolist() == [20, 25, 30]


def test_doubtful_answers_get_a_warning():
    columns = population()
    assert "--totals" in deaths(columns | {"deaths": 3 * columns["deaths"]}).warnings[0]
    assert "under 50%" in deaths(population(registered=0.3)).warnings[0]
    cut = deaths({name: each[:-1] for name, each in columns.items()})
    assert "taken as open, 80+" in cut.warnings[0]


@pytest.mark.usefixtures("with_flags")
@pytest.mark.parametrize(
    ("columns", "options", "words"),
    [
        (one_census(), {"method": "ggb"}, "needs two censuses"),
        (one_census(), {"totals": True}, "--totals needs"),
        (one_census(), {"growth": 0.02}, "--growth is for"),
        (one_census(), {"line_ages": "5:10"}, "fewer than three points"),
        (one_census(), {"mean_ages": "20:40"}, "not --mean-ages"),
        (population(), {"method": "seg", "line_ages": "20:40"}, "not --line-ages"),
        (population(), {"interval": None}, "--interval 10"),
        ({name: each[1:] for name, each in one_census().items()}, {}, "starts at 0"),
        ({name: np.delete(each, 5) for name, each in one_census().items()}, {}, "gap in the ages"),
    ],
)
def test_what_cannot_be_used_is_refused(columns, options, words):
    with pytest.raises(ProdemogError, match=words):
        deaths(columns, **options)


def test_censuses_in_the_wrong_order_are_remarked_on():
    swapped = {"column": {"count1": "count2", "count2": "count1"}, "interval": 10}
    result = prodemog.assess("deaths", "sample:synthetic-two-censuses", **swapped)
    assert "the order of the censuses" in result.warnings[0]


@pytest.mark.usefixtures("with_flags")
def test_censuses_with_different_open_ages_are_compared_at_the_lower():
    short = population(open_age=75)
    columns = population() | {"count1": np.append(short["count1"], [np.nan] * 2)}
    with pytest.raises(ProdemogError, match="give --open-age 75"):
        deaths(columns)
    found = deaths(columns, open_age=75).summary["completeness"]
    assert found == pytest.approx(deaths(short).summary["completeness"])
    ragged, even = (
        prodemog.assess("census-survival", each, life_table(), interval=10)["cohorts"]["quotient"]
        for each in (columns, short)
    )
    assert ragged == pytest.approx(even)


def test_both_sexes_take_a_mixture_of_a_base_files_two_tables():
    base = prodemog.project("model-table", sex="female,male", e0=60).data["life_table"]
    found = deaths(population(), base_file=base).summary["open_e"]
    assert found == pytest.approx(deaths(population()).summary["open_e"])


def test_few_deaths_get_a_remark_where_chance_moves_completeness_by_a_tenth():
    columns, random = population(), np.random.default_rng(0)
    scale = 450 / columns["deaths"][1:].sum()
    parts = {
        f"d{n}": {k: v if k == "age" else random.poisson(v * scale) for k, v in columns.items()}
        for n in range(100)
    }
    summary = deaths(stacked("district", parts)).summary
    assert 2 * summary["completeness"].std() == pytest.approx(0.1, abs=0.02)
    assert sum("under 500 deaths" in (each or "") for each in summary["remark"]) > 95


def test_an_open_group_without_deaths_gets_a_remark():
    columns = population()
    columns["deaths"][-1] = 0
    assert "the open group has no deaths" in deaths(columns).warnings[0]
