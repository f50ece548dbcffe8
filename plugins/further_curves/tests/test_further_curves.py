import json

import numpy as np
import pytest
from scipy import stats

import prodemog_core as prodemog
import prodemog_further_curves
from prodemog_core.testing import CurveContract

CURVES = {curve.name: curve for curve in prodemog_further_curves.fit()}
AGES = np.arange(13.5, 55)


class TestFurtherCurves(CurveContract):
    @pytest.fixture(params=CURVES)
    def curve(self, request):
        return CURVES[request.param]


@pytest.mark.parametrize(
    ("name", "values", "expected"),
    [
        ("skew-normal", (22, 8, 2.5, 1.9), 1.9 * stats.skewnorm.pdf(AGES, 2.5, 22, 8)),
        ("shifted-gamma", (0.4**6 / 120, 5, 0.4), stats.gamma.pdf(AGES, 6, 13, 1 / 0.4)),
        (
            "hadwiger-mixture",
            (0.2, 5, 20, 4, 31, 2),
            0.4 * stats.invgauss.pdf(AGES, 1 / 50, scale=1000)
            + 1.6 * stats.invgauss.pdf(AGES, 1 / 32, scale=992),
        ),
        (
            "peristera-kostaki-2",
            (0.03, 20, 3, 0.1, 30, 7),
            0.09 * np.pi**0.5 * stats.norm.pdf(AGES, 20, 3 / 2**0.5)
            + 0.7 * np.pi**0.5 * stats.norm.pdf(AGES, 30, 7 / 2**0.5),
        ),
    ],
)
def test_the_formula_is_scipys_density(name, values, expected):
    np.testing.assert_allclose(CURVES[name].rates(AGES, *values), expected, rtol=1e-9)


def test_the_bilogistic_cumulates_to_bocazs_equation():
    m, a, b, total = 4.0, 2.0, 0.03, 3.0
    cumulated = total / (1 + ((55 - AGES) / (AGES - 10)) ** m * np.exp(-a + b * AGES))
    found = CURVES["bilogistic"].integral(10, AGES, m, a, b, total)
    np.testing.assert_allclose(found, cumulated, rtol=1e-8)


@pytest.mark.parametrize(("peak", "half", "end"), [(28, 36, 50), (23, 27, 39), (30, 48, 54)])
def test_the_spline_meets_the_conditions_that_define_it(peak, half, end):
    def spline(ages):
        return CURVES["quadratic-spline"].rates(np.array(ages), 0.2, 14, peak, half)

    np.testing.assert_allclose(spline([14, peak, half, end]), [0, 0.2, 0.1, 0], atol=1e-12)
    np.testing.assert_allclose(spline([peak - 1e-4, peak + 1e-4]), 0.2, atol=1e-9)
    assert 0 < spline([end - 1e-3])[0] < 1e-7


def test_the_known_fits_are_matched_or_beaten(real_data):
    cases = json.loads((real_data / "known_answers" / "fertility_fits.json").read_text())["cases"]
    for case, name in zip(cases, ["hadwiger", "peristera-kostaki-1"], strict=True):
        rates = prodemog.Fertility(ages=case["input"]["age"], values=case["input"]["rate"])
        # The cases take the completed age for x, which is half a year below the mid-age.
        [row] = prodemog.fit(name, rates, shift=0.5).summary
        assert row["sse"] <= case["expected"]["sse"] + case["abs_tol"]["sse"]
    found = [row[name] for name in ("c", "mu", "sigma1", "sigma2")]
    np.testing.assert_allclose(found, case["expected"]["params"], atol=case["abs_tol"]["params"])
