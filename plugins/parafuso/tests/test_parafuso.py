import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

import prodemog_core as prodemog
import prodemog_parafuso as parafuso
from prodemog_parafuso._resistance import peak, survival, trapezoid_e0

ITALY = "P1=0.89566,P2=5.45972,P3=-0.00007111,P4=0.068816,P5=-26.6997"
# Very high infant mortality: the curve is at its steepest at birth.
STEEP = parafuso.fixed_points(0.0138, 0.0693, 45, 0.228, 0.104)


def test_with_no_parameters_survivors_fall_in_a_line():
    result = prodemog.project("parafuso", parameters="P1=0,P2=0,P3=0,P4=0,P5=0")
    table = result["life_table"]
    np.testing.assert_allclose(table["lx"], 1e5 * (1 - table["age"] / 110))
    np.testing.assert_allclose(table["ex"], (110 - table["age"]) / 2)
    np.testing.assert_allclose(table["rx"][1:], 1)
    assert result.summary["e0"][0] == pytest.approx(55)
    assert "no peak" in result.summary["remark"][0]


def test_the_papers_curve_has_its_xm_and_e0():
    row = prodemog.project("parafuso", parameters=ITALY).summary.rows()[0]
    assert (round(row["xm"], 3), round(row["e0"], 2)) == (44.103, 74.84)


def test_years_lived_are_the_exact_integral():
    lived = parafuso.life_table(STEEP).Lx[0]
    for age in (0, 1, 2, 40, 100, 109):
        exact = quad(survival, age, age + 1, args=tuple(STEEP[0]), epsabs=0)[0]
        assert lived[age] == pytest.approx(1e5 * exact, rel=1e-7)


def test_an_abridged_table_has_the_same_expectations():
    single, abridged = (
        prodemog.project("parafuso", parameters=ITALY, abridged=flag)["life_table"]
        for flag in (False, True)
    )
    np.testing.assert_allclose(abridged["ex"], single["ex"][abridged["age"]], rtol=1e-9)


def test_the_peak_agrees_with_a_search():
    found = minimize_scalar(
        lambda x: -parafuso.resistance(x, survival(x, *STEEP[0])), bounds=(20, 70)
    )
    np.testing.assert_allclose(np.ravel(peak(STEEP)), [found.x, -found.fun], rtol=1e-6)


@given(
    st.floats(0.02, 5), st.floats(3, 10), st.floats(30, 65), st.floats(2, 4), st.floats(0.1, 0.7)
)
def test_fixed_points_are_met_and_a_valid_curve_gives_a_table(r1, rise, xm, climb, fall):
    r = np.cumprod([r1, rise, climb, fall])
    parameters = parafuso.fixed_points(r[0], r[1], xm, r[2], r[3])
    ages = np.array([1, 10, xm, 75, xm - 1e-3, xm + 1e-3])
    found = parafuso.resistance(ages, parafuso.shares_alive(ages, parameters))[0]
    np.testing.assert_allclose(found[:4], r, rtol=1e-7)
    assert found[4] == pytest.approx(found[5], rel=1e-8)
    assume(parafuso.is_valid(parameters)[0])
    table = parafuso.life_table(parameters)
    assert (np.diff(table.lx) < 0).all()
    assert ((table.qx > 0) & (table.qx <= 1)).all()
    assert table.e0 == pytest.approx(trapezoid_e0(parameters), abs=0.25)


def test_points_without_a_curve_give_nan_beside_the_others():
    parameters = parafuso.fixed_points(0.36, 3.3, [44, 75, np.nan, 44], 11.6, [3.8, 3.8, 3.8, 0])
    assert parafuso.is_valid(parameters).tolist() == [True, False, False, False]
    assert np.isnan(parameters[1:]).all()


def test_an_observed_peak_is_exact_for_a_parabola():
    ages = np.array([0, 1, 5, 10, 20, 35, 40, 50, 65, 75.0])
    odds = (9 - (ages[1:] - 42.3) ** 2 / 400) * (110 - ages[1:]) / ages[1:]
    p = np.array([[1, *odds / (1 + odds)]])
    np.testing.assert_allclose(np.ravel(parafuso.observed_peak(ages, p)), [42.3, 9])
    np.testing.assert_allclose(np.ravel(parafuso.observed_peak(ages, p, xm=62.3)), [62.3, 8])
    assert np.isnan(parafuso.observed_peak(ages[:6], p[:, :6])).all()


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ("P1=0.9,P2=5", "takes P1, P2, P3, P4 and P5, not P1, P2"),
        (ITALY.replace("-0.00007111", "0.0007111"), "survivors rise from age"),
        (ITALY.replace("-26.6997", "2669.97"), "no one dies before age 1"),
    ],
)
def test_parameters_without_a_table_are_refused(cli, parameters, words):
    outcome = cli(f"project parafuso --parameters {parameters}")
    assert outcome.status == 2
    assert words in outcome.err


def test_the_printout(cli, file_regression):
    printout = cli(f"project parafuso --parameters {ITALY} --abridged --format legacy").out
    file_regression.check(printout, encoding="utf-8")


def test_a_link_that_does_not_fall_is_blamed_and_not_the_parameters():
    parameters = prodemog.methods("project")["parafuso"].example.arguments["parameters"]
    with pytest.raises(prodemog.ProdemogError, match="B must be above 0"):
        prodemog.project("parafuso", parameters=parameters, link="A=0,B=-1")
