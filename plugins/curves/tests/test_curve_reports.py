import numpy as np
import pytest

import prodemog_core as prodemog

AGES = np.arange(15.5, 50)


@pytest.mark.parametrize("name", ["gamma", "beta"])
def test_sandwich_errors_cover_the_truth(name):
    model = prodemog.fit(name, tfr=2.0, mean=29, variance=30)
    rates = model.evaluate(AGES)["theoretical"]
    births = np.random.default_rng(0).poisson(5000 * rates, (1000, len(AGES)))
    table = prodemog.fit(name, prodemog.Fertility(ages=AGES, values=births / 5000))["parameters"]
    estimates, errors = (table[c].reshape(1000, 3) for c in ("estimate", "standard_error"))
    covered = (np.abs(estimates - model["parameters"]["estimate"]) < 1.96 * errors).mean(axis=0)
    assert covered[: 2 if name == "beta" else 3] == pytest.approx(0.95, abs=0.025)


def test_a_fit_that_did_not_converge_has_no_errors_and_is_not_named_alone():
    falling = prodemog.Fertility(ages=AGES, values=0.2 * np.exp(-0.1 * (AGES - 14)))
    assert np.isnan(prodemog.fit("normal", falling)["parameters"]["standard_error"]).all()
    result = prodemog.assess("curves", falling, curves="normal,beta")
    [row] = result.summary
    assert (row["curve"], row["converged"], row["best_converged"]) == ("normal", False, "beta")
    assert (
        "normal ranks first but did not converge; the best that did is beta" in result.warnings[0]
    )
    assert result.charts[0].legend == {"normal": "normal (not converged)", "beta": "beta"}


def test_the_best_three_are_drawn_over_the_data():
    result = prodemog.assess("curves", "sample:italy-1960", curves="beta,gamma,normal,hadwiger")
    [chart], best = result.charts, result["ranking"]["curve"][:3]
    assert chart.lines == tuple(best)
    drawn = result[chart.line_table]
    own = prodemog.fit(best[1], "sample:italy-1960").evaluate(drawn["age"])
    np.testing.assert_allclose(drawn[best[1]], own["theoretical"])


def test_each_series_gets_its_own_best_curve():
    result = prodemog.assess("curves", "sample:italy-1930-1965", curves="beta,gamma,hadwiger")
    assert len(set(result.summary["curve"])) > 1
    errors = (result["rates"]["observed"] - result["rates"]["theoretical"]).reshape(8, -1)
    np.testing.assert_allclose((errors**2).sum(axis=1), result.summary["sse"])


def test_details_wait_until_they_are_asked_for():
    assert {"gamma", "integrals"} <= set(prodemog.fit("beta", "sample:italy-1960").details)
    assert "integrals" not in prodemog.fit("beta", "sample:italy-1960", integral="15:20").details


def test_many_years_have_charts_of_the_tfr_and_of_each_parameter():
    result = prodemog.fit("gamma", "sample:italy-1930-1965")
    names = [chart.name.removesuffix("-over-time") for chart in result.charts]
    assert names == ["rates", "residuals", "A", "B", "C", "tfr"]
    assert result["over_time"]["B"].tolist() == result.summary["B"].tolist()


def test_the_tfr_stands_before_the_parameters(cli):
    assert cli("fit hadwiger sample:italy-1960").out.splitlines()[2].split()[0] == "tfr"


def test_a_total_per_1000_is_warned_of():
    per_woman, per_1000 = (
        prodemog.fit("beta", "sample:italy-1960", parameters={"A": 5.3, "B": 7.4, "C": total})
        for total in (2.3049, 2304.9)
    )
    assert not per_woman.warnings
    assert "over one birth per woman a year for Italy 1960" in per_1000.warnings[0]


@pytest.mark.parametrize("how", [{"method": "moments"}, {"parameters": "A=0.8,B=23"}])
def test_a_tolerance_of_0_is_accepted_without_a_search(how):
    given = prodemog.fit("gamma", "sample:italy-1960", tolerance=0, **how)
    assert given.summary.rows() == prodemog.fit("gamma", "sample:italy-1960", **how).summary.rows()


@pytest.mark.parametrize(
    "command",
    [
        "fit gamma",
        "fit parities",
        "fit progr",
        "fit surface",
        "assess ferpa",
        "link cohorts",
        "link parco",
        "link truncated",
        "project fertility",
        "project parco",
        "project surface",
    ],
)
def test_charts_of_fertility_rates_are_per_woman_year(command):
    verb, name = command.split()
    example = prodemog.methods(verb)[name].example
    result = prodemog.run(verb, name, *example.inputs, **example.arguments)
    assert {c.y_label for c in result.charts if c.name == "rates"} == {"Births per woman-year"}
