import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit

import prodemog_core as prodemog
from prodemog_core import ProdemogError, Trend

UNEVEN = np.array([1861, 1871, 1881, 1901, 1911, 1921, 1931, 1936, 1951, 1961, 1971, 1991])


def logistic(t, a, b, c):
    return c / (1 + np.exp(-a * t - b))


def parameters(result, row=0):
    return [result.summary[name][row] for name in "ABC"]


@given(
    rate=st.floats(0.015, 0.08),
    inflection=st.floats(20, 150),
    ceiling=st.floats(1, 1e10),
    direction=st.sampled_from([1, -1]),
    factor=st.floats(1.05, 5),
)
def test_an_exact_logistic_is_recovered(rate, inflection, ceiling, direction, factor):
    truth = direction * rate, -direction * rate * inflection, ceiling
    trend = Trend(years=UNEVEN, values=logistic(UNEVEN - 1861, *truth))
    result = prodemog.fit("logpo", trend, factor=factor)
    assert parameters(result) == pytest.approx(truth, rel=1e-6)
    assert result.summary["inflection_year"][0] == pytest.approx(1861 + inflection)
    assert not result.warnings


def test_the_fit_and_its_errors_agree_with_scipy():
    trend = prodemog.read("sample:usa-1800-1910")
    best, covariance = curve_fit(logistic, trend.years - 1800, trend.values[0], (0.03, -3, 150))
    result = prodemog.fit("logpo", trend)
    assert parameters(result) == pytest.approx(best, rel=1e-5)
    errors = [result.summary[f"{name}_error"][0] for name in "ABC"]
    assert errors == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)


def test_the_legacy_file(real_data):
    result = prodemog.fit("logpo", real_data / "legacy" / "POPUSA.DOC")
    assert result.summary["converged"][0]
    assert result.summary["rr"][0] > 0.999


def test_years_ahead_go_by_the_datas_step_and_end_where_asked():
    result = prodemog.fit("logpo", "sample:usa-1800-1910", ahead=25)
    ahead = result["trend"].take(slice(12, None))
    assert ahead["year"].tolist() == [1920, 1930, 1935]
    assert np.isnan(ahead["observed"]).all()
    assert ahead["theoretical"] == pytest.approx(
        logistic(ahead["year"] - 1800, *parameters(result))
    )


def test_each_series_has_its_own_years_and_its_own_problem():
    values = np.tile(logistic(UNEVEN - 1871, 0.03, -2, 60), (4, 1))
    values[0, [0, 5, -1]], values[1, 2:], values[2], values[3] = np.nan, np.nan, 7, np.nan
    result = prodemog.fit("logpo", Trend(years=UNEVEN, values=values), ahead=10)
    assert parameters(result) == pytest.approx([0.03, -2, 60])
    assert result["trend"].groups()[0][1]["year"][[0, -1]].tolist() == [1871, 1981]
    assert "3 years or more" in result.summary["problem"][1]
    assert "never changes" in result.summary["problem"][2]
    assert np.isnan(result.summary["C"][1:]).all()


@pytest.mark.parametrize("power", [1, 1.5])
def test_growth_that_never_slows_is_not_passed_off_as_a_fit(power):
    values = np.exp((0.02 * (UNEVEN - 1861)) ** power)
    result = prodemog.fit("logpo", Trend(years=UNEVEN, values=values))
    assert not result.summary["converged"][0]
    assert "no bend towards a ceiling" in result.warnings[0]


def test_one_year_is_refused():
    with pytest.raises(ProdemogError, match="3 years or more"):
        prodemog.fit("logpo", Trend(years=[2000], values=[5]))


def test_the_printout(cli, searched_regression):
    searched_regression(cli("fit logpo sample:usa-1800-1910 --ahead 30 --format legacy").out)
