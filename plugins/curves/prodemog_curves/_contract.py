"""The contract of a fertility curve."""

import numpy as np

from prodemog_core import Array, Curve, Fertility, fit

_AGES = np.arange(12.5, 55)
# A young, a middling and a late schedule: TFR, mean age and variance.
_MOMENTS = np.array([[3.1, 26.5, 31.0], [2.3, 29.3, 36.9], [1.4, 31.0, 28.0]])


def _guessed(curve: Curve) -> Array:
    return np.asarray(curve.starts(*_MOMENTS.T)[0])


def _quadrature(curve: Curve, values: Array, start: float, end: float, power: int = 0) -> float:
    from scipy.integrate import tanhsinh

    low, high = curve.span(*values)
    # Curves that are made from a table have their kinks at mid-ages.
    edges = np.unique(np.clip([start, *_AGES, end], max(start, low), min(end, high)))

    def weighted(x: Array) -> Array:
        return x**power * curve.rates(x, *values)

    return float(tanhsinh(weighted, edges[:-1], edges[1:], maxlevel=7).integral.sum())


class CurveContract:
    """What every fertility curve must do. The fixture `curve` gives the `Curve`."""

    def test_the_guess_gives_a_schedule(self, curve: Curve) -> None:
        rates = curve.rates(_AGES[:, None], *_guessed(curve).T)
        assert np.isfinite(rates).all(), "the curve is not a number at some age"
        assert (rates >= 0).all(), "the curve is negative at some age; give it a support"
        np.testing.assert_allclose(rates.sum(axis=0), _MOMENTS[:, 0], rtol=0.5)

    def test_moments_round_trip(self, curve: Curve) -> None:
        """Three parameters found from a TFR, mean and variance give those back.

        More parameters than that must make a guess that is near the mean.
        """
        settled = curve.exact_moments or len(curve.parameters) == 3
        # Heavy tails hold some of an exact curve's variance far beyond any human age.
        span = (-1e3, 1e3) if curve.exact_moments else (0.0, 120.0)
        for (tfr, mean, variance), values in zip(_MOMENTS, _guessed(curve), strict=True):
            if settled:
                result = fit(curve, tfr=tfr, mean=mean, variance=variance)
                values = result["parameters"]["estimate"]
            area, first, second = (_quadrature(curve, values, *span, power) for power in range(3))
            found = [area, first / area, second / area - (first / area) ** 2]
            if settled:
                np.testing.assert_allclose(found, [tfr, mean, variance], rtol=1e-3)
            else:
                np.testing.assert_allclose(found[1], mean, rtol=0.15)

    def test_the_integral_agrees_with_quadrature(self, curve: Curve) -> None:
        for values in _guessed(curve):
            for span in ((12.0, 30.0), (10.0, 50.0)):
                expected = _quadrature(curve, values, *span)
                np.testing.assert_allclose(curve.integral(*span, *values), expected, rtol=2e-4)

    def test_known_parameters_are_recovered(self, curve: Curve) -> None:
        truth = _guessed(curve)
        clean = Fertility(ages=_AGES, values=curve.rates(_AGES[:, None], *truth.T).T)
        result = fit(curve, clean, total="free")
        assert result.summary["converged"].all(), result.summary["remark"]
        found = result["parameters"]["estimate"].reshape(truth.shape)
        np.testing.assert_allclose(found, truth, rtol=1e-4)
