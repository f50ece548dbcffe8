import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special, stats

import prodemog_core as prodemog
from prodemog_curves import CURVES

BY_NAME = {curve.name: curve for curve in CURVES}
AGES = np.arange(14.5, 50)
REPLAY = "fit beta sample:italy-1960 --parameters A=5.2911263,B=7.4572253 --legacy-arithmetic"


@pytest.fixture(scope="module")
def italy():
    return prodemog.read("sample:italy-1960")


def only_row(*arguments, **options):
    [row] = prodemog.fit(*arguments, **options).summary
    return row


@pytest.mark.parametrize(
    ("name", "values", "density"),
    [
        ("beta", (5, 7, 1), stats.beta(5, 7, 10, 45)),
        ("frechet", (26.0**5, 5, 1), stats.invweibull(5, scale=26)),
        ("gamma", (0.8, 23, 1), stats.gamma(23, scale=1 / 0.8)),
        ("gompertz", (np.exp(-np.exp(0.4)), np.exp(-0.2), 1), stats.gumbel_r(26, 5)),
        ("gumbel", (5, 26, 1), stats.gumbel_r(26, 5)),
        ("hadwiger", (18, 0.36, 1.2), stats.invgauss(30 / 648, scale=648)),
        ("inverse-gaussian", (648, 30, 1), stats.invgauss(30 / 648, scale=648)),
        ("logistic", (0.25, -7, 1), stats.logistic(28, 4)),
        ("log-logistic", (28, 8, 1), stats.fisk(8, scale=28)),
        ("log-normal", (np.log(28), 0.2, 1), stats.lognorm(0.2, scale=28)),
        ("maxwell-boltzmann", (9, 16, 1), stats.maxwell(16, 9)),
        ("normal", (28, 6, 1), stats.norm(28, 6)),
        ("rayleigh", (9, 17, 1), stats.rayleigh(17, 9)),
        ("reduced-resistance", (9, 8, 55.0**-18 / special.beta(10, 9)), stats.beta(10, 9, 0, 55)),
        (
            "vapor-pressure",
            (25 * np.log(700) - special.gammaln(25), -700, -26),
            stats.invgamma(25, scale=700),
        ),
        ("weibull", (28.0**-5, 5, 1), stats.weibull_max(5, 55, 28)),
    ],
)
def test_the_formula_is_scipys_density(name, values, density):
    ages = np.arange(5.5, 60)
    np.testing.assert_allclose(
        BY_NAME[name].rates(ages, *values), density.pdf(ages), rtol=1e-9, atol=1e-200
    )
    np.testing.assert_allclose(
        BY_NAME[name].integral(12, 35, *values), np.diff(density.cdf([12, 35])), rtol=1e-9
    )


def test_slackened_reproduction_follows_its_equation():
    expected = (1 - 20**2 / 45**2) * (1 - np.exp(-(25**5) * 20**4 / 9e12))
    assert BY_NAME["slackened-reproduction"].rates([10, 30, 55], 9e12, 5, 4) == pytest.approx(
        [0, expected, 0]
    )


def test_the_replayed_printout(cli, file_regression):
    printout = cli(f"{REPLAY} --format legacy").out
    for published in ("5.29113", "37.552029", "1721.979370", "254319840.00", "0.97297", "1.371"):
        assert published in printout
    file_regression.check(printout, encoding="utf-8")


@pytest.mark.parametrize(
    "line",
    [
        "gompertz sample:italy-1930-1965 --year 1930-1935",
        "hadwiger --tfr 7 --mean 29.434 --variance 60.652",
    ],
    ids=["gompertz", "hadwiger"],
)
def test_other_printouts(line, cli, file_regression):
    file_regression.check(cli(f"fit {line} --method moments --format legacy").out, encoding="utf-8")


def test_least_squares_does_better_than_the_printed_parameters(italy):
    best, printed = (
        only_row("beta", italy),
        only_row("beta", italy, parameters="A=5.291126,B=7.457225"),
    )
    assert (best["A"], best["B"]) == pytest.approx((5.30306, 7.44760), abs=1e-5)
    assert (round(best["sse"], 6), round(printed["sse"], 6)) == (0.002667, 0.002672)
    assert (best["converged"], printed["converged"]) == (True, None)


def test_estimates_and_standard_errors_are_scipys(italy):
    def gamma(x, a, b, c):
        return c * stats.gamma.pdf(x, b, scale=1 / a)

    values, covariance = optimize.curve_fit(
        gamma, AGES, italy.values[0], (0.8, 23, 2.3), ftol=1e-14
    )
    table = prodemog.fit("gamma", italy, classical_errors=True)["parameters"]
    np.testing.assert_allclose(table["estimate"], values, rtol=1e-5)
    np.testing.assert_allclose(table["standard_error"], np.diag(covariance) ** 0.5, rtol=1e-4)


def test_aicc_counts_the_error_variance(italy):
    row = only_row("normal", italy)
    assert row["aicc"] == pytest.approx(36 * np.log(row["sse"] / 36) + 2 * 4 + 2 * 4 * 5 / 31)


@pytest.mark.parametrize("total", ["free", "observed"])
@pytest.mark.parametrize("pair", [("gompertz", "gumbel"), ("hadwiger", "inverse-gaussian")])
def test_two_forms_of_one_curve_agree(pair, total, italy):
    first, second = (
        prodemog.fit(name, italy, total=total)["rates"]["theoretical"] for name in pair
    )
    np.testing.assert_allclose(first, second, atol=1e-7)


@pytest.mark.parametrize("name", sorted(BY_NAME.keys() - {"slackened-reproduction", "frechet"}))
def test_a_held_total_is_the_area_under_the_curve(name, italy):
    result = prodemog.fit(name, italy, total="observed", integral="0:120", iterations=True)
    assert result["integrals"]["integral"] == pytest.approx(italy.tfr, rel=1e-3)
    assert result["iterations"]["sse"][-1] == pytest.approx(result.summary["sse"][0])


def test_group_means_recover_what_mid_points_cannot():
    edges = np.arange(10, 51, 5)
    groups = prodemog.Fertility(
        ages=edges[:-1], values=2 * np.diff(stats.norm.cdf(edges, 28, 5)) / 5
    )
    assert only_row("normal", groups, group_means=True)["B"] == pytest.approx(5, abs=1e-6)
    assert only_row("normal", groups)["B"] == pytest.approx((25 + 25 / 12) ** 0.5, abs=0.02)


def test_the_iterations_run_from_the_start_to_the_estimate(italy):
    result = prodemog.fit("beta", italy, iterations=True)
    steps, parameters = result["iterations"], result["parameters"]
    assert (np.diff(steps["sse"]) < 0).all()
    assert steps["A"][[0, -1]] == pytest.approx([parameters["start"][0], parameters["estimate"][0]])
    coarse = prodemog.fit("beta", italy, iterations=True, tolerance=1e-5)["iterations"]
    gains = -np.diff(coarse["sse"])
    assert gains[-1] < 1e-5 <= gains[:-1].min()


def test_only_legacy_arithmetic_lets_rayleigh_go_negative(italy):
    lowest = [
        prodemog.fit("rayleigh", italy, legacy_arithmetic=legacy)["rates"]["theoretical"].min()
        for legacy in (False, True)
    ]
    assert lowest[1] < lowest[0] == 0


def test_a_curve_with_no_finite_optimum_says_so():
    falling = prodemog.Fertility(ages=AGES, values=0.2 * np.exp(-0.1 * (AGES - 14)))
    result = prodemog.fit("normal", falling)
    assert not result.summary["converged"][0]
    assert "did not converge" in result.warnings[0]
    assert np.isfinite(result["rates"]["theoretical"]).all()


def test_series_that_cannot_be_fitted_do_not_stop_the_batch(italy):
    one_age, gap = np.eye(36)[9] / 10, np.where(AGES == 20.5, np.nan, italy.values[0])
    rates = prodemog.Fertility(ages=AGES, values=[np.zeros(36), italy.values[0], one_age, gap])
    for result in (
        prodemog.fit("gamma", rates),
        prodemog.assess("curves", rates, curves="beta,gamma"),
    ):
        assert list(result.summary["problem"]) == [
            "there are no births",
            None,
            "all births fall at one age",
            "the rate at age 20 is missing",
        ]
        assert result.warnings[0].startswith("3 of 4 series could not be computed")
        assert all(prodemog.render(name, result) for name in ("legacy", "text", "json", "png"))


def test_the_ranking_holds_the_fits_that_fit_makes(italy):
    ranking = prodemog.assess("curves", italy)["ranking"]
    assert set(ranking["curve"]) == prodemog.installed(prodemog.Curve).keys()
    assert list(ranking["rank"]) == list(range(1, len(ranking) + 1))
    assert (np.diff(ranking["aicc"]) > -1e-5).all()
    for row in ranking:
        assert row["sse"] == pytest.approx(only_row(row["curve"], italy)["sse"])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("beta", "Give a file of fertility rates"),
        ("beta sample:italy-1960 --parameters A=5", "beta takes --parameters A=..,B=..,C=.."),
        ("beta sample:italy-1960 --parameters A=5,B=-1", "B of beta must lie between 0 and inf"),
        ("beta sample:italy-1960 --tfr 2", "Give one or the other"),
        ("beta sample:italy-1960 --lower 50 --upper 20", "must be below --upper"),
        ("beta sample:italy-1960 --integral 30:10", "from the younger age to the older"),
        ("gamma sample:italy-1960 --method moments --total free", "--total is for a search"),
        ("gamma sample:italy-1960 --method moments --classical-errors", "--classical-errors is"),
        ("gamma sample:italy-1960 --method moments --tolerance 1", "--tolerance is for a search"),
        ("beta sample:italy-1960 --method legacy-search --classical-errors", "goes with --method"),
        ("gamma --parameters A=1,B=30,C=2 --tfr 7", "both set the level"),
        ("gamma sample:italy-1960 --shift 1 --shift 2", "--shift is given more than once"),
        ("gamma sample:italy-1960 --lower 12", "gamma has no lower age"),
        ("beta --tfr 2 --mean 58 --variance 30", "cannot be computed for a mean age of 58"),
        ("slackened-reproduction sample:italy-1960 --total observed", "Use --total free"),
    ],
)
def test_bad_usage_is_explained(line, message, cli):
    outcome = cli(f"fit {line}")
    assert outcome.status == 2
    assert message in outcome.err


@given(
    name=st.sampled_from(sorted(BY_NAME)),
    tfr=st.floats(0.8, 8),
    mean=st.floats(24, 33),
    variance=st.floats(20, 55),
    seed=st.integers(0, 999),
)
def test_a_fit_is_no_worse_than_the_curve_that_made_the_data(name, tfr, mean, variance, seed):
    truth = prodemog.fit(name, tfr=tfr, mean=mean, variance=variance)["rates"]["theoretical"]
    noisy = truth * np.random.default_rng(seed).lognormal(0, 0.05, len(truth))
    row = only_row(name, prodemog.Fertility(ages=AGES, values=noisy), total="free")
    assert row["sse"] <= ((noisy - truth) ** 2).sum()


def test_a_search_that_the_tolerance_cuts_short_says_so(italy):
    early, late = (only_row("weibull", italy, tolerance=limit) for limit in (1e-2, 1e-12))
    assert (early["converged"], late["converged"]) == (False, True)
    assert "the tolerance stopped the search" in early["remark"]


def test_a_set_aside_series_keeps_its_place(italy):
    values = italy.values * [[1], [np.nan], [2]]
    summary = prodemog.fit("gamma", prodemog.Fertility(ages=AGES, values=values)).summary
    np.testing.assert_allclose(summary["tfr"], values.sum(axis=1))
    assert summary["converged"].tolist() == [True, False, True]


def test_few_ages_rank_no_curve_that_they_cannot_settle():
    rates = prodemog.Fertility(ages=[20, 25, 30, 35], values=[0.05, 0.12, 0.1, 0.03])
    result = prodemog.assess("curves", rates)
    assert result["ranking"]["parameters"].tolist() == sorted(result["ranking"]["parameters"])
    assert result["ranking"]["parameters"].max() == 4
    assert any("peristera-kostaki-2 is left out" in warning for warning in result.warnings)


def test_five_year_rates_are_drawn_under_a_smooth_curve():
    result = prodemog.fit("normal", "sample:italy-five-year", year=1960)
    [row], drawn = result.summary, result[result.charts[0].line_table]
    expected = row["C"] * stats.norm.pdf(np.arange(10, 50.1, 0.25), row["A"], row["B"])
    np.testing.assert_allclose(drawn["theoretical"], expected)
    assert list(drawn["age"][np.isfinite(drawn["observed"])]) == list(np.arange(12.5, 50, 5))


def bell(**changes):
    declaration = {
        "name": "bell",
        "formula": lambda x, A, B, C: C * np.exp(-(((x - A) / B) ** 2)),
        "parameters": ["A", prodemog.Parameter("B", lower=0), "C"],
        "guess": lambda tfr, mean, variance: (mean, np.sqrt(2 * variance), tfr / 15),
    }
    return prodemog.Curve(**declaration | changes)


@pytest.mark.parametrize(
    ("slip", "message"),
    [
        ({"total": "C"}, 'Declare scale="C" instead'),
        ({"scale": "B"}, "is not proportional to it"),
        ({"formula": lambda x, C, A, B: C * x}, "in another order"),
        ({"guess": lambda tfr, mean, variance: (mean, -1, tfr)}, "gives B = -1"),
        ({"formula": lambda x, A, B, C: C if x < A else B}, "np.where for if"),
    ],
)
def test_a_slip_in_a_declaration_is_named(slip, message, italy):
    assert only_row(bell(), italy)["converged"]
    with pytest.raises(ValueError, match=message):
        prodemog.fit(bell(**slip), italy)
