"""Small populations: the families beside deaths and exposures, many of whose groups are empty."""

import numpy as np
import pytest
from scipy import optimize, stats

import prodemog_core as prodemog
from prodemog_core import LifeTable, ProdemogError
from prodemog_model_tables import _un_patterns as un
from prodemog_model_tables import model_tables

pytestmark = pytest.mark.usefixtures("with_flags")
AGES = np.array([0, 1, *range(5, 90, 5)])


def truth(e0):
    return prodemog.project("log-quadratic", sex="female", e0=e0).data["life_table"]


def samples(table, people, count, growth=0.0, seed=2):
    """A year's deaths in stable populations of this size."""
    table = table.at_ages(AGES)
    shares = table.Lx[0] * np.exp(-growth * (AGES + 2.5))
    exposures = np.tile(people * shares / shares.sum(), (count, 1))
    deaths = np.random.default_rng(seed).poisson(exposures * table.mx[0])
    labels = {"area": np.arange(count), "sex": ["female"] * count}
    return LifeTable.from_deaths(AGES, deaths, exposures, labels=labels)


def test_villages_of_1500_people_get_an_unbiased_e0_and_its_error():
    summary = prodemog.fit("un-pattern", samples(truth(78.8), 1500, 60)).summary
    misses = (summary["e0"] - 78.8)[np.isfinite(summary["e0"])]
    assert len(misses) >= 58 and abs(misses.mean()) < 1 and np.abs(misses).max() < 15
    assert np.nanmedian(summary["e0_error"]) == pytest.approx(misses.std(), rel=0.25)
    assert "years off by chance" in summary["remark"][0]


@pytest.mark.slow
@pytest.mark.parametrize("e0", [78.8, 58])
@pytest.mark.parametrize(("people", "growth"), [(1500, 0), (1500, 0.025), (20_000, 0)])
def test_the_errors_on_poisson_samples(e0, people, growth):
    summary = prodemog.fit("un-pattern", samples(truth(e0), people, 200, growth)).summary
    fitted = summary.take(np.isfinite(summary["e0"]))
    misses = fitted["e0"] - e0
    covered = (np.abs(misses) < 1.96 * fitted["e0_error"]).mean()
    print(
        f"\n{e0} {people} {growth} {len(misses)} {misses.mean():+.1f} {misses.std():.1f}", covered
    )
    assert abs(misses.mean()) < 0.3 * misses.std() and covered > 0.9


def test_the_weights_are_scipys_optimum():
    counts = samples(truth(70), 5000, 1)

    def loss(weights):
        rates = un.life_tables("general", "female", weights[None]).mx[0, :18]
        return -stats.poisson.logpmf(counts.deaths[0, :18], counts.exposures[0, :18] * rates).sum()

    summary = prodemog.fit("un-pattern", counts).summary
    best = optimize.minimize(loss, [-1, 0]).x
    assert [summary["c1"][0], summary["c2"][0]] == pytest.approx(best, abs=1e-4)


def test_wide_groups_give_back_a_family_and_its_level():
    table = model_tables("chilean", "female", e0=60).at_ages([0, 5, 15, 30, 45, 60, 70, 80])
    counts = LifeTable.from_deaths(table.ages, table.dx, table.Lx, labels={"sex": ["female"]})
    assert prodemog.fit("un-pattern", counts, family="chilean").summary["e0"] == pytest.approx(60)
    best = prodemog.assess("model-tables", counts)["ranking"].rows()[0]
    assert (best["family"], best["e0"]) == ("chilean", pytest.approx(60))
    assert best["deviance"] == pytest.approx(0, abs=1e-6)


@pytest.mark.slow
def test_a_family_that_wins_by_chance_is_not_claimed():
    south = model_tables("south", "female", e0=65)
    result = prodemog.assess("model-tables", samples(south, 5000, 30))
    assert all(row["family"] == "south" or "apart" in row["remark"] for row in result.summary)
    ranking = result["ranking"]
    assert ranking["e0"][ranking["rank"] == 1].mean() == pytest.approx(65, abs=1)


@pytest.mark.slow
def test_a_family_that_wins_for_lack_of_rivals_says_so():
    counts = samples(model_tables("north", "female", e0=80), 1e7, 1)
    lower = LifeTable.from_deaths(AGES, counts.deaths * 1.01, counts.exposures)
    assert "cannot reach" in prodemog.assess("model-tables", lower, sex="female").warnings[0]


def test_too_few_deaths_are_refused():
    village = samples(truth(78.8), 1500, 1)
    counts = LifeTable.from_deaths(AGES, 2.0 * (AGES == 70), village.exposures)
    with pytest.raises(ProdemogError, match="2 deaths under age 85 are too few"):
        prodemog.fit("un-pattern", counts, sex="female")


@pytest.mark.parametrize(
    ("verb", "method", "classical"),
    [
        ("fit", "un-pattern", {"method": "least-squares"}),
        ("assess", "model-tables", {"match": "e0"}),
    ],
)
def test_logarithms_of_rates_with_zeros_are_refused(verb, method, classical):
    village = samples(truth(78.8), 1500, 1)
    with pytest.raises(ProdemogError, match=r"have no deaths.*give the deaths and exposures"):
        prodemog.run(verb, method, LifeTable.from_mx(AGES, village.mx), sex="female")
    with pytest.raises(ProdemogError, match=r"have no deaths.*leave out --"):
        prodemog.run(verb, method, village, **classical)
    whole = model_tables("general", "male", e0=70)
    holed = LifeTable.from_mx(whole.ages, whole.mx * (whole.ages != 5))
    assert "without deaths" in prodemog.run(verb, method, holed, sex="male").warnings[0]


def test_least_squares_says_what_it_leaves_out_and_when_it_misses_e0():
    undivided = truth(60).at_ages(range(0, 90, 5))
    assert "first group is left out" in prodemog.fit("un-pattern", undivided).warnings[0]
    assert "from the table's own, 78.8" in prodemog.fit("un-pattern", truth(78.8)).warnings[0]
