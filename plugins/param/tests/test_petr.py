import numpy as np
import pytest
from scipy.optimize import minimize

import prodemog_core as prodemog
import prodemog_parafuso as parafuso
from prodemog_parafuso._resistance import survival, trapezoid_e0, yearly_change

pytestmark = pytest.mark.usefixtures("with_flags")

AGES = np.array([0.0, 1, *range(5, 110, 5)])
TRUTH = parafuso.fixed_points(0.36, 3.28, 44.1, 11.64, 3.82)
# Low mortality with many deaths in youth, made up: resistance peaks early, and then sags.
MODERN = 1e5 * np.exp(
    -0.003 * (AGES > 0) - 3e-4 * np.maximum(AGES - 15, 0) - 1e-4 * np.expm1(0.105 * AGES)
)


def estimates(summary):
    return np.transpose([summary[name] for name in parafuso.PARAMETER_NAMES])


@pytest.mark.parametrize("ages", [AGES, np.arange(111)], ids=["abridged", "single"])
def test_both_methods_recover_a_curve(ages):
    table = prodemog.LifeTable.from_lx(ages, parafuso.shares_alive(ages, TRUTH))
    searched = prodemog.fit("petr", table, method="least-squares").summary
    np.testing.assert_allclose(estimates(searched), TRUTH, rtol=1e-6)
    passed = prodemog.fit("petr", table).summary
    assert passed["xm"][0] == pytest.approx(44.1, abs=0.05)
    assert passed["e0"][0] == pytest.approx(trapezoid_e0(TRUTH)[0], abs=0.02)


def test_the_interpolated_peak_is_near_the_papers():
    summary = prodemog.fit("petr", "sample:italy-females").summary
    np.testing.assert_allclose(summary["xm"], [47.820, 44.103], atol=0.07)
    np.testing.assert_allclose(summary["r_xm"], [8.00081, 11.638], atol=0.006)


def test_least_squares_come_closer_than_fixed_points():
    passed, searched = (
        prodemog.fit("petr", "sample:italy-females", method=method).summary["sse"]
        for method in ("fixed-points", "least-squares")
    )
    assert (searched < passed).all()


def test_failed_fixed_points_say_so_and_do_not_stop_the_batch():
    sound = 1e5 * parafuso.shares_alive(AGES, TRUTH)[0]
    tables = prodemog.LifeTable.from_lx(AGES, [MODERN, sound, np.where(AGES < 70, sound, 0)])
    result = prodemog.fit("petr", tables)
    rising, none, extinct = result.summary["problem"]
    assert "no valid table, as survivors would rise" in rising
    assert rising.endswith("try --method least-squares")
    assert none is None
    assert "survivors at 75" in extinct
    assert np.isnan(result.summary["e0"]).tolist() == [True, False, True]
    assert set(result["life_table"]["series"]) == {2}


def test_a_held_fit_is_the_best_of_the_curves_that_fall():
    result = prodemog.fit("petr", prodemog.LifeTable.from_lx(AGES, MODERN), method="least-squares")
    assert "held to falling survivors" in result.summary["remark"][0]
    assert np.isnan(result["parameters"]["standard_error"]).all()
    assert (np.diff(result["life_table"]["lx"]) < 0).all()
    units = np.array([1, 1, 1e-4, 1e-2, 1])
    reference = minimize(
        lambda v: ((1e5 * survival(AGES, *v * units) - MODERN) ** 2).sum() / 1e6,
        result["parameters"]["start"] / units,
        method="SLSQP",
        constraints={"type": "ineq", "fun": lambda v: -yearly_change(v[None] * units)[0]},
        options={"ftol": 1e-12, "maxiter": 500},
    )
    assert result.summary["sse"][0] == pytest.approx(1e6 * reference.fun, rel=1e-3)


def test_a_table_that_dies_out_at_once_is_a_problem_not_a_fit():
    tables = prodemog.LifeTable.from_lx(AGES, [MODERN, np.where(AGES < 10, MODERN, 0)])
    problems = prodemog.fit("petr", tables, method="least-squares").summary["problem"]
    assert problems.tolist() == [None, "fewer than five ages have both survivors and deaths"]


def test_least_squares_fit_all_921_tables(real_data):
    path = real_data / "lifetables" / "hmd_all_both_5x5.csv"
    result = prodemog.fit("petr", path, method="least-squares")
    summary = result.summary
    assert len(summary) == summary["converged"].sum() == 921
    assert not result.warnings
    assert (np.diff(result.data["life_table"].lx) < 0).all()
    assert summary["rr"].min() > 0.995
    assert np.median(np.abs(summary["e0"] - summary["e0_observed"])) < 0.05
    assert summary["remark"].astype(bool).sum() == 350
    fixed = prodemog.fit("petr", path).summary
    errors = np.abs(fixed["e0"] - fixed["e0_observed"])
    assert np.nanpercentile(errors, [50, 100]) == pytest.approx([0.29, 2.36], abs=0.005)
    problems = [text for text in fixed["problem"] if text]
    assert len(problems) == 192
    assert all(text.endswith("try --method least-squares") for text in problems)


@pytest.mark.parametrize(
    ("ages", "arguments", "words"),
    [
        (AGES[:15], {}, "age 75 is not in the table. Use --method least-squares"),
        (AGES[3:], {}, "needs ages from 0, but the first age .* is 10"),
        (AGES[:4], {"method": "least-squares"}, "needs 5 ages or more"),
        (AGES, {"from_age": 10}, "--from-age goes with --method least-squares"),
        (AGES, {"method": "least-squares", "xm": 44}, "--xm goes with --method fixed-points"),
    ],
)
def test_refusals(ages, arguments, words):
    table = prodemog.LifeTable.from_lx(ages, parafuso.shares_alive(ages, TRUTH))
    with pytest.raises(prodemog.ProdemogError, match=words):
        prodemog.fit("petr", table, **arguments)


def test_the_printout(cli, searched_regression):
    searched_regression(cli("fit petr sample:italy-females --format legacy").out, encoding="utf-8")
