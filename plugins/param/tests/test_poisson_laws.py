import json

import numpy as np
import pytest
from scipy import optimize, special, stats

import prodemog_core as prodemog
from prodemog_core import LifeTable, ProdemogError, SurvivalLaw

pytestmark = pytest.mark.usefixtures("with_flags")

AGES = np.arange(101.0)
COUNTS = "sample:synthetic-death-counts"
TRUTHS = {"makeham": [5e-4, 3e-5, 0.095], "siler": [0.012, 2, 3e-4, 3e-5, 0.095]}


def drawn(name, people, count, truth=None):
    """Poisson samples of a stationary population under a law, and the law's own e0."""
    law = prodemog.installed(SurvivalLaw)[name]
    rates = law.mean_hazards(np.arange(131), *(truth or TRUTHS[name]))[:, 0]
    true = LifeTable.from_mx(np.arange(130), rates).at_ages(AGES)
    exposures = np.tile(people * true.Lx / true.Lx.sum(), (count, 1))
    deaths = np.random.default_rng(0).poisson(exposures * true.mx)
    return LifeTable.from_deaths(AGES, deaths, exposures), true.e0[0]


def deviance(deaths, expected):
    return 2 * (special.xlogy(deaths, deaths / expected) - deaths + expected).sum()


@pytest.mark.parametrize(
    ("name", "people"),
    [
        ("makeham", 20_000),
        ("makeham", 1e6),
        pytest.param("siler", 20_000, marks=pytest.mark.slow),
        pytest.param("siler", 1e6, marks=pytest.mark.slow),
    ],
)
def test_e0_is_unbiased_and_the_limits_cover_the_truth(name, people):
    tables, e0 = drawn(name, people, 400)
    result = prodemog.fit(name, tables)
    assert abs(result.summary["e0"].mean() - e0) < 0.2
    estimates, errors = (
        result["parameters"][column].reshape(400, -1) for column in ("estimate", "standard_error")
    )
    covered = (np.abs(estimates - TRUTHS[name]) < 1.96 * errors).mean(axis=0)
    # A town has too few infant deaths to tell Siler's A1 from B1.
    assert (covered[2 * (name == "siler" and people < 1e6) :] >= 0.9).all()


def test_empty_ages_bias_least_squares_and_a_warning_says_so():
    tables, e0 = drawn("siler", 20_000, 8)
    poisson, squares = (prodemog.fit("siler", tables, method=m) for m in (None, "least-squares"))
    assert poisson.summary["e0"].mean() == pytest.approx(e0, abs=1)
    assert np.nanmean(squares.summary["e0"]) < e0 - 2
    assert any("more than a year" in w and "--method poisson" in w for w in squares.warnings)


def test_the_optimum_is_reached_where_the_hazard_falls_to_zero():
    tables, _ = drawn("makeham", 5000, 8, [1e-4, 3e-5, 0.095])
    summary = prodemog.fit("makeham", tables).summary
    assert "the fitted hazard is 0 at age 30" in summary["remark"]
    for deaths, exposure, ours in zip(
        tables.deaths[:, 30:95], tables.exposures[:, 30:95], summary["deviance"], strict=True
    ):

        def misfit(v, deaths=deaths, exposure=exposure):
            rising = np.exp(v[1] - 5 * v[2]) * np.expm1(v[2] * np.arange(65) / 10)
            return deviance(deaths, exposure * (v[0] / 1000 + rising))

        best = optimize.minimize(misfit, [0.3, -3, 0.9], bounds=[(1e-9, 9), (-9, 2), (0.01, 3)])
        assert ours == pytest.approx(best.fun, abs=0.01)


def test_the_statistics_are_those_of_the_poisson_distribution():
    result = prodemog.fit("survival-gompertz", COUNTS)
    [row], observed, expected = (
        result.summary,
        *map(result["deaths"].__getitem__, ("observed", "expected")),
    )
    assert row["deviance"] == pytest.approx(deviance(observed, expected))
    assert row["aic"] == pytest.approx(4 - 2 * stats.poisson.logpmf(observed, expected).sum())
    assert row["dispersion"] == pytest.approx(((observed - expected) ** 2 / expected).sum() / 93)
    assert row["deaths_expected"] == pytest.approx(row["deaths_observed"])


def test_a_law_of_survivors_is_its_hazard_through_the_observed_survivors():
    ours, hazard = (
        prodemog.fit(name, COUNTS, from_age=40, to_age=90)
        for name in ("survival-gompertz", "hazard-gompertz")
    )
    np.testing.assert_allclose(ours["life_table"]["lx"], hazard["life_table"]["lx"], rtol=1e-5)
    errors = ours["parameters"]["standard_error"]
    assert errors[1] / ours.summary["B"] == pytest.approx(
        hazard["parameters"]["standard_error"][1], rel=1e-4
    )
    assert np.isnan(errors[2])


def test_wide_groups_give_the_law_that_made_their_counts():
    rates = 5e-4 + 3e-5 * np.exp(0.095 * AGES) * np.expm1(0.095) / 0.095
    lived = LifeTable.from_mx(AGES, rates, rule="constant-hazard").Lx
    tables = LifeTable.from_deaths(AGES, lived * rates, lived).abridged()
    found = prodemog.fit("makeham", tables)["parameters"]["estimate"]
    np.testing.assert_allclose(found, TRUTHS["makeham"], rtol=1e-5)


def test_a_law_that_runs_away_past_the_data_has_not_converged():
    sound, _ = drawn("makeham", 20_000, 1)
    deaths = np.vstack([sound.deaths, 9.0 * (AGES >= 89), 0 * AGES])
    tables = LifeTable.from_deaths(AGES, deaths, sound.exposures.repeat(3, axis=0))
    result = prodemog.fit("hazard-gompertz", tables)
    assert result.summary["converged"].tolist() == [True, False, False]
    assert result.summary["problem"][2] == "there are no deaths at the ages fitted"
    assert len(result.data["completed"]) == 1


@pytest.mark.parametrize("method", ["poisson", "least-squares"])
@pytest.mark.parametrize("name", ["makeham", "survival-gompertz"])
def test_each_series_is_fitted_up_to_its_own_open_age(name, method):
    whole = prodemog.read(COUNTS)
    short = whole.at_ages(np.arange(86))
    together = prodemog.fit(name, LifeTable.join([whole, short]), method=method).summary
    [alone] = prodemog.fit(name, short, method=method).summary
    assert together["to_age"][1] == 85 < together["to_age"][0]
    for column in ("B", "aicc", "e0", "e0_observed"):
        assert together[column][1] == pytest.approx(alone[column], rel=1e-5)


@pytest.mark.parametrize("method", ["poisson", "least-squares"])
def test_only_the_ages_fitted_are_needed(method):
    sound, _ = drawn("makeham", 1e6, 1)
    deaths, exposures = sound.deaths.repeat(5, axis=0), sound.exposures.repeat(5, axis=0)
    deaths[1, 98:] = exposures[1, 98:] = deaths[2, 60] = exposures[2, 60] = 0
    deaths[3, 12] = deaths[4, 50] = np.nan
    result = prodemog.fit("makeham", LifeTable.from_deaths(AGES, deaths, exposures), method=method)
    plain, empty_top, empty_middle, young_gap, gap = result.summary
    assert empty_top["C"] == young_gap["C"] == pytest.approx(plain["C"])
    assert empty_top["e0_observed"] == pytest.approx(plain["e0_observed"], abs=0.05)
    assert "left out (1 of 65)" in empty_middle["remark"]
    assert empty_middle["e0"] == pytest.approx(plain["e0"], abs=0.1)
    assert young_gap["e0"] is None
    assert "missing at ages not fitted" in young_gap["remark"]
    assert gap["problem"] == "the mx at age 50 is missing"


def test_series_without_counts_are_named():
    counted = prodemog.read(COUNTS)
    bare = LifeTable.from_mx(counted.ages, counted.mx, labels={"sex": ["female"]})
    both = LifeTable.join([counted, bare])
    assert (
        "Only 1 of 2 series have counts, so none are used." in prodemog.fit("makeham", both).notes
    )
    problems = prodemog.fit("makeham", both, method="poisson").summary["problem"]
    assert problems.tolist() == [None, "it has no counts; give --method least-squares"]
    with pytest.raises(ProdemogError, match="needs deaths and exposures"):
        prodemog.fit("makeham", bare, method="poisson")


@pytest.fixture(scope="module")
def cases(real_data):
    path = real_data.parent / "mortality" / "known_answers" / "poisson_laws.json"
    return json.loads(path.read_text())["cases"]


def table_of(case):
    given = case["input"]
    return LifeTable.from_deaths(given["age"], given["deaths"], given["exposure"])


def test_rates_and_deviances_are_those_of_mortalitylaws(cases):
    for name, peer in cases[0]["expected"].items():
        ages = {key: peer[key] for key in ("from_age", "to_age")}
        result = prodemog.fit(name.replace("gomp", "hazard-gomp"), table_of(cases[0]), **ages)
        np.testing.assert_allclose(
            result["life_table"]["mx"][: len(peer["mx"])], peer["mx"], rtol=5e-3
        )
        assert result.summary["deviance"][0] <= peer["deviance"]


def test_kannisto_is_fitted_as_the_human_mortality_database_does():
    from scipy.optimize import minimize
    from scipy.special import expit

    ages = np.arange(80, 106)
    exposures = 4000 * np.exp(-0.004 * (ages - 78) ** 2)
    deaths = np.random.default_rng(1).poisson(exposures * expit(0.12 * (ages - 102)))

    def misfit(line):
        rates = expit(line[0] + line[1] * (ages[:-1] + 0.5 - 80))
        return -(deaths[:-1] * np.log(rates) - exposures[:-1] * rates).sum()

    level, slope = minimize(misfit, [-2.5, 0.1], method="Nelder-Mead", tol=1e-11).x
    result = prodemog.fit("kannisto", LifeTable.from_deaths(ages, deaths, exposures), shift=80)
    [row] = result.summary
    assert (row["A"], row["B"]) == pytest.approx((np.exp(level), slope), rel=1e-6)
    assert result.evaluate(ages[:-1])["theoretical"] == pytest.approx(
        result["hazards"]["theoretical"][: len(ages) - 1]
    )


@pytest.mark.parametrize(("case", "source"), [(1, 0), (2, 2)])
def test_gompertz_is_rs_glm(cases, case, source):
    result = prodemog.fit("hazard-gompertz", table_of(cases[source]))
    [row] = result.summary
    row["standard_error_B"] = (
        result["parameters"]["standard_error"][1] / max(row["dispersion"], 1) ** 0.5
    )
    expected = cases[case]["expected"]
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-5)


def test_siler_with_38_empty_ages(cases):
    observed, expected = table_of(cases[3]), cases[3]["expected"]
    result = prodemog.fit("siler", observed, to_age=90)
    assert result.summary["deviance"][0] <= expected["deviance"]
    # The peer's e0 has the observed rate at 90+, where ours carries the law on.
    rates = np.append(result["life_table"]["mx"][:90], observed.mx[0, -1])
    assert LifeTable.from_mx(observed.ages, rates).e0[0] == pytest.approx(expected["e0"], abs=0.1)
