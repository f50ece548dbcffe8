import json

import numpy as np
import pytest
from scipy import integrate, special, stats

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


def test_coale_trussell_is_the_product_of_its_three_schedules():
    # At 30.5 the standard has n = 0.420 and v = -0.52; Coale and McNeil's density gives G.
    def marrying(age):
        z = (age - 24) / 5 + 0.805
        return 1.896 / special.gamma(0.604) / 5 * np.exp(-1.896 * 0.604 * z - np.exp(-1.896 * z))

    expected = 0.8 * integrate.quad(marrying, 0, 30.5)[0] * 0.420 * np.exp(-0.52 * 1.3)
    given = "M=0.8,m=1.3,mean=24,sd=5"
    result = prodemog.fit("coale-trussell", parameters=given)
    assert result.evaluate([11, 30.5, 51])["theoretical"] == pytest.approx([0, expected, 0])
    [row] = result.summary
    assert (row["k"], row["a0"]) == pytest.approx((0.7599, 15.368), abs=1e-3)


def test_coale_trussell_warns_where_its_marriage_is_no_marriage():
    late = prodemog.Fertility(ages=AGES, values=1.4 * stats.norm.pdf(AGES, 32, 5.5))
    assert "outside the plausible 12 to 40" in prodemog.fit("coale-trussell", late).warnings[0]
    assert not prodemog.fit("coale-trussell", "sample:italy-1960").warnings


def test_coale_trussell_gives_and_recovers_the_peers_schedules(real_data):
    path = real_data.parent / "population" / "known_answers" / "schedules.json"
    cases = [c for c in json.loads(path.read_text())["cases"] if c["method"] == "coale_trussell"]
    assert len(cases) == 2
    curve, ages = CURVES["coale-trussell"], np.arange(12.5, 50)
    for case in cases:
        values, rates = [case["input"][name] for name in curve.names], case["expected"]["rate"]
        np.testing.assert_allclose(curve.rates(ages, *values), rates, rtol=0, atol=1e-8)
        result = prodemog.fit(curve, prodemog.Fertility(ages=ages, values=rates))
        np.testing.assert_allclose(result["parameters"]["estimate"], values, rtol=1e-6)


def test_the_known_fits_are_matched_or_beaten(real_data):
    cases = json.loads((real_data / "known_answers" / "fertility_fits.json").read_text())["cases"]
    for case, name in zip(cases, ["hadwiger", "peristera-kostaki-1"], strict=True):
        rates = prodemog.Fertility(ages=case["input"]["age"], values=case["input"]["rate"])
        # The cases take the completed age for x, which is half a year below the mid-age.
        [row] = prodemog.fit(name, rates, shift=0.5).summary
        assert row["sse"] <= case["expected"]["sse"] + case["abs_tol"]["sse"]
    found = [row[name] for name in ("c", "mu", "sigma1", "sigma2")]
    np.testing.assert_allclose(found, case["expected"]["params"], atol=case["abs_tol"]["params"])
