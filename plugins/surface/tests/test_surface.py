import attrs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, ProdemogError

pytestmark = pytest.mark.usefixtures("with_flags")

NAMES = ("K", "alpha", "lambda", "mu")


def eq_7(x, t):
    return 0.063 * (x - 13) ** 5.02 * np.exp(-(0.375 * (x - 13) + 0.00656 * t)) / 1000


def surface(*inputs, **options):
    return prodemog.project("surface", *inputs, **options)


def test_the_three_views_are_eq_7_8_and_9():
    cohorts, years = surface(), surface(years="1950:1952")["rates"]
    rates, lexis = cohorts["rates"], cohorts["lexis"]
    assert cohorts.summary["cohort"].tolist() == list(range(1914, 1936))
    assert rates["rate"] == pytest.approx(eq_7(rates["age"], rates["cohort"] - 1914))
    assert years["rate"] == pytest.approx(eq_7(years["age"], years["year"] - 1914 - years["age"]))
    assert lexis["rate"] == pytest.approx(
        eq_7(lexis["year"] - lexis["cohort"], lexis["cohort"] - 1914)
    )


def test_a_cohorts_births_are_eq_10():
    ages = np.arange(0, 101)
    table = LifeTable.from_lx(ages, np.exp(-0.01 * ages))
    x = np.arange(13.5, 50)
    expected = (np.exp(-0.01 * x) * eq_7(x, 6)).sum()
    assert surface(table, cohorts="1920:1920").summary["births_per_girl"] == pytest.approx(
        expected, 1e-4
    )


def test_the_landmarks_given_are_those_of_the_surface():
    result = surface(mode=29.5, inflection=23, peak=0.1, cohorts="1914:1914")
    row = result["parameters"].rows()[0]
    assert (row["mode"], row["inflection"]) == pytest.approx((29.5, 23))
    rates = result["rates"]["rate"]
    assert rates.max() == pytest.approx(0.1)
    assert result["rates"]["age"][np.diff(rates).argmax()] + 0.5 == 23


@given(st.sampled_from(["years", "cohorts"]), st.floats(24, 32), st.floats(-0.02, 0.02))
def test_a_fit_recovers_the_surface_that_made_the_rates(view, mode, mu):
    made = surface(
        mode=mode, inflection=mode - 6, peak=0.15, parameters={"mu": mu}, **{view: "1950:1960"}
    )
    row = prodemog.fit("surface", made.data["rates"]).summary.rows()[0]
    assert row["converged"]
    for name in NAMES:
        assert row[name] == pytest.approx(made["parameters"][name][0], rel=1e-5, abs=1e-10)


def test_the_fit_and_its_errors_are_scipys():
    italy = prodemog.read("sample:italy-1930-1965")
    x = np.tile(italy.mid_ages, len(italy))
    t = italy.labels["year"].repeat(38) - x - 1914

    def model(_, k, alpha, lam, mu):
        return k * np.maximum(x - 13, 0) ** alpha * np.exp(-lam * (x - 13) - mu * t)

    values, covariance = curve_fit(model, x, italy.values.ravel(), (6e-5, 5, 0.375, 0.006))
    found = prodemog.fit("surface", italy)["parameters"]
    assert found["estimate"] == pytest.approx(values, rel=1e-3)
    assert found["standard_error"] == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-2)


def test_calendar_years_are_read_along_the_cohorts():
    result = prodemog.fit("surface", surface(years="1925:1990").data["rates"])
    rates = result["cohort_rates"].take(np.isfinite(result["cohort_rates"]["observed"]))
    assert rates["observed"] == pytest.approx(eq_7(rates["age"], rates["cohort"] - 1914), rel=1e-4)
    complete = result["cohorts"].take(np.isin(result["cohorts"]["cohort"], range(1914, 1936)))
    assert complete["observed"] == pytest.approx(surface().summary["tfr"], rel=1e-4)


def test_a_span_of_years_stands_at_its_middle():
    rates = surface(years="1952:1962").data["rates"].take([0, 5, 10])
    spans = attrs.evolve(rates, labels={"period": ["1950-1954", "1955-59", "1960-1964"]})
    assert prodemog.fit("surface", spans).summary["K"] == pytest.approx(0.063e-3)


def test_a_month_stands_at_its_year():
    rates = surface(years="1952:1962").data["rates"].take([0, 5, 10])
    months = attrs.evolve(rates, labels={"period": ["1952-03", "1957-07", "1962-12"]})
    assert prodemog.fit("surface", months).summary["K"] == pytest.approx(0.063e-3)


def test_each_population_has_its_own_surface_and_missing_rates_are_left_out():
    rates = surface(cohorts="1914:1916").data["rates"]
    cut = np.where(rates.ages < 30, rates.values[2], np.nan)
    labels = {"country": list("AABBC"), "cohort": [1914, 1915, 1914, 1916, 1914]}
    values = [*rates.values[:2], rates.values[0] / 2, cut / 2, cut]
    result = prodemog.fit("surface", Fertility(ages=rates.ages, values=values, labels=labels))
    assert result.summary["K"][:2] == pytest.approx([0.063e-3, 0.0315e-3])
    assert result.summary["problem"][2] == "a surface needs schedules of two years or more"
    assert np.isnan(result["cohorts"]["observed"]).tolist() == [False, False, False, True]


def test_every_hfd_population_is_fitted(real_data):
    summary = prodemog.fit("surface", real_data / "fertility" / "hfd_asfr1.csv").summary
    assert len(summary) == 35
    assert summary["converged"].all()
    assert np.median(summary["rr"]) == pytest.approx(0.90, abs=0.005)


@pytest.mark.parametrize(
    ("verb", "inputs", "options", "message"),
    [
        ("project", [], {"parameters": "K=0.063"}, "K=0.000063"),
        ("project", [], {"parameters": "beta=1"}, "no parameter 'beta'"),
        ("project", [], {"parameters": "lambda=0"}, "above 0"),
        ("project", [], {"peak": 0}, "above 0"),
        ("project", [], {"mode": 26}, "Give both"),
        ("project", [], {"mode": 26, "inflection": 20}, "Give --peak"),
        ("project", [], {"years": "1950:1951", "cohorts": "1950:1951"}, "not both"),
        ("project", [], {"years": "1951:1950"}, "earlier year"),
        ("project", ["sample:italy-females"], {}, "one life table"),
        ("project", ["sample:italy-males-1950-53"], {}, "for females"),
        ("fit", ["sample:italy-1960"], {}, "two years or more"),
        ("fit", ["sample:italy-five-year"], {}, "fit progr"),
    ],
)
def test_refusals(verb, inputs, options, message):
    with pytest.raises(ProdemogError, match=message):
        prodemog.run(verb, "surface", *inputs, **options)


def test_a_life_table_of_both_sexes_is_used_with_a_warning():
    table = prodemog.LifeTable.from_qx(
        [0, 25, 50], [0.1, 0.1, 1], open_mx=0.05, labels={"sex": ["both"]}
    )
    assert "is for both sexes" in surface(table).warnings[0]
