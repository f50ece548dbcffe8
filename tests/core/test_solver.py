import numpy as np
import pytest
from scipy import optimize

import prodemog_core as prodemog
from prodemog_core import Parameter
from prodemog_core._solver import least_squares as fitting
from prodemog_core._solver import marquardt

X = np.linspace(0, 5, 30)
PARAMETERS = [Parameter("level", lower=0), Parameter("rate", lower=0), Parameter("floor")]


def decay(x, level, rate, floor):
    return level * (np.exp(-rate * x) + floor)


@pytest.fixture
def noisy():
    random = np.random.default_rng(1)
    truth = random.uniform([1, 0.5, 0], [3, 2, 1], (20, 3))
    return decay(X[:, None], *truth.T).T + random.normal(0, 0.02, (20, len(X)))


def fitted(observed, **options):
    return prodemog.least_squares(
        decay, X, observed, PARAMETERS, np.ones((len(observed), 3)), **options
    )


@pytest.mark.parametrize("scale", [None, "level"])
def test_weighted_fits_and_errors_are_scipys(noisy, scale):
    weights = np.tile(1 + X, (20, 1))
    solution = fitted(noisy, weights=weights, scale=scale)
    assert solution.converged.all()
    for row, observed in enumerate(noisy):
        values, covariance = optimize.curve_fit(
            decay, X, observed, sigma=1 / weights[row], ftol=1e-14
        )
        np.testing.assert_allclose(solution.values[row], values, rtol=1e-4)
        np.testing.assert_allclose(solution.errors[row], np.diag(covariance) ** 0.5, rtol=1e-3)


def test_a_missing_observation_is_left_out(noisy):
    gapped = np.where(X > 4, np.nan, noisy)
    kept = X <= 4
    alone = prodemog.least_squares(decay, X[kept], noisy[:, kept], PARAMETERS, np.ones((20, 3)))
    np.testing.assert_allclose(fitted(gapped).values, alone.values, rtol=1e-5)
    np.testing.assert_allclose(fitted(gapped).errors, alone.errors, rtol=1e-4)


def test_a_fit_does_not_depend_on_its_batch(noisy, monkeypatch):
    together = fitted(noisy, trace=True)
    monkeypatch.setattr(fitting, "_BATCH", 3)
    apart = fitted(noisy, trace=True)
    np.testing.assert_allclose(apart.values, together.values, rtol=1e-6)
    np.testing.assert_array_equal(np.unique(apart.trace[:, 0]), np.arange(20))


def test_the_best_start_gets_further_rounds_and_a_search_cut_off_says_so(noisy, monkeypatch):
    expected = fitted(noisy)
    monkeypatch.setattr(marquardt, "_MOST_ITERATIONS", 6)
    np.testing.assert_allclose(fitted(noisy).sse, expected.sse, rtol=1e-7)
    monkeypatch.setattr(fitting, "_FURTHER_ROUNDS", 0)
    monkeypatch.setattr(marquardt, "_MOST_ITERATIONS", 1)
    assert not fitted(noisy).converged.any()


def test_sandwich_errors_are_the_jackknifes_for_a_line(noisy):
    """For a linear model, HC3 is the sum of squared changes on leaving out each point."""
    line = [Parameter("slope"), Parameter("level")]
    solution = prodemog.least_squares(lambda x, a, b: a * x + b, X, noisy, line, np.ones((20, 2)))
    without = [np.polyfit(np.delete(X, k), np.delete(noisy, k, 1).T, 1).T for k in range(len(X))]
    expected = np.sqrt(((without - solution.values) ** 2).sum(axis=0))
    np.testing.assert_allclose(solution.sandwich_errors, expected, rtol=1e-4)


def test_progress_moves_within_one_batch_and_never_back(noisy):
    shares = []
    with prodemog.watching(lambda _, share: shares.append(share)):
        fitted(noisy, retries=lambda level, rate, floor: [(level, 2 * rate, floor)])
    assert len(set(shares)) > 10
    assert (np.diff(shares) > -1e-12).all()


def test_the_best_of_several_starts_is_kept():
    def wave(x, frequency):
        return np.sin(frequency * x)

    observed, starts = wave(X, 4.0)[None], [[[1.0]], [[3.8]], [[7.0]]]
    solution = prodemog.least_squares(wave, X, observed, [Parameter("frequency")], starts)
    assert solution.values[0] == pytest.approx([4])


def test_a_parameter_at_its_bound_has_not_converged():
    solution = prodemog.least_squares(
        lambda x, a, b: a + b * x,
        X,
        (5 - X)[None],
        [Parameter("a"), Parameter("b", lower=0)],
        [[1, 1]],
    )
    assert solution.remarks[0] == "no finite optimum: b runs to its bound 0"
    assert solution.values[0] == pytest.approx([2.5, 0], abs=1e-3)


def test_a_perfect_fit_at_infinity_has_not_converged():
    def logistic(x, level, rate, place):
        return level / (1 + np.exp(place - rate * x))

    parameters = [Parameter("level", lower=0), Parameter("rate"), Parameter("place")]
    growth = np.exp(X)[None]
    solution = prodemog.least_squares(
        logistic, X, growth, parameters, [[200, 1.2, 5]], scale="level"
    )
    assert solution.remarks[0] == "no finite optimum: place grows without limit"


def test_a_start_that_cannot_be_computed_spoils_no_other(noisy):
    start = np.ones((20, 3))
    start[4] = np.nan
    solution = prodemog.least_squares(decay, X, noisy, PARAMETERS, start)
    assert (
        list(np.flatnonzero(~solution.converged))
        == [4]
        == list(np.flatnonzero(np.isnan(solution.sse)))
    )
