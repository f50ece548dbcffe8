import attrs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import curve_fit

import prodemog_core as prodemog
from prodemog_core import LifeTable, Parameter, ProdemogError, SurvivalLaw
from prodemog_core.testing import SurvivalLawContract
from prodemog_param import LAWS

pytestmark = pytest.mark.usefixtures("with_flags")

MALES = "sample:italy-males-1950-53"
AGES = np.array([0, 1, *range(5, 101, 5)])
HAZARD = SurvivalLaw(
    name="exponential-hazard",
    gives="hazard",
    formula=lambda x, a, b: a * np.exp(b * x),
    parameters=[Parameter("a", 0), Parameter("b", 0)],
    guess=lambda level, slope, q0: (level, slope),
    from_age=30,
)
PROBABILITY = attrs.evolve(
    HAZARD,
    gives="probability",
    formula=lambda x, a, b: -np.expm1(-a * np.exp(b * x) * np.expm1(b) / b),
)


def gompertz_table(ages, a=5e-5, b=0.09):
    return LifeTable.from_lx(ages, np.exp(-a / b * np.expm1(b * ages)))


class TestLaws(SurvivalLawContract):
    @pytest.fixture(params=[*LAWS, HAZARD, PROBABILITY], ids=lambda law: f"{law.name}-{law.gives}")
    def law(self, request):
        return request.param


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("survival-gompertz", lambda x, A, B, C: C * A ** (B ** (x - 40))),
        ("survival-weibull", lambda x, A, B, C: C * np.exp(-A * x**B)),
    ],
)
def test_estimates_and_errors_agree_with_scipy(name, formula):
    result = prodemog.fit(name, MALES, classical_errors=True)
    ages, observed = result["survivors"]["age"], result["survivors"]["observed"]
    assert ages[0] == 10
    start, ours = result["parameters"]["start"], result["parameters"]["estimate"]
    found, covariance = curve_fit(
        lambda x, *logs: formula(x, *np.exp(logs)), ages, observed, np.log(start), ftol=1e-14
    )
    np.testing.assert_allclose(ours, np.exp(found), rtol=1e-3)
    errors = np.exp(found) * np.sqrt(np.diag(covariance))
    np.testing.assert_allclose(result["parameters"]["standard_error"], errors, rtol=1e-2)
    np.testing.assert_allclose(result["survivors"]["theoretical"], formula(ages, *ours))
    table = result["life_table"]
    np.testing.assert_allclose(table["lx"], formula(table["age"], *ours), rtol=1e-8)


@given(st.floats(1e-5, 5e-4), st.floats(0.06, 0.1), st.sampled_from([AGES, np.arange(101)]))
def test_one_law_gives_one_table_however_it_is_stated(a, b, ages):
    table = gompertz_table(ages, a, b)
    for law in (HAZARD, PROBABILITY, "survival-gompertz"):
        result = prodemog.fit(law, table)
        completed = result.data["completed"]
        np.testing.assert_allclose(completed.lx[:, : len(ages)], table.lx, rtol=1e-5, atol=1e-3)
        assert completed.ages[-1] == 110


def test_the_life_table_has_the_laws_own_expectation():
    from scipy.integrate import quad

    table = prodemog.fit(HAZARD, gompertz_table(AGES))["life_table"]
    exact = quad(lambda x: np.exp(-5e-5 / 0.09 * (np.exp(0.09 * x) - np.exp(2.7))), 30, 130)[0]
    assert (table["age"][0], table["ex"][0]) == (30, pytest.approx(exact, abs=1e-3))


def test_a_shift_is_reported_and_changes_only_the_level():
    default, plain = (prodemog.fit("survival-gompertz", MALES, shift=tv) for tv in (None, 0))
    (shifted,), (unshifted,) = default.summary, plain.summary
    assert shifted["TV"] == 40
    assert any("TV = 40" in note for note in default.notes)
    assert "TV" not in unshifted
    assert unshifted["A"] ** (unshifted["B"] ** 40) == pytest.approx(shifted["A"])
    assert unshifted["sse"] == pytest.approx(shifted["sse"])


def test_e0_keeps_the_deaths_that_a_law_of_survivors_has_before_its_first_age():
    for first in (0, 10):
        (row,) = prodemog.fit("survival-gompertz", MALES, from_age=first).summary
        assert row["e0"] == pytest.approx(row["e0_observed"], abs=1)


def test_ages_outside_the_range_have_no_say():
    rates = 5e-5 * np.exp(0.09 * np.arange(101))
    spoiled = np.where((np.arange(101) < 40) | (np.arange(101) >= 80), 3 * rates, rates)
    tables = LifeTable.from_mx(np.arange(101), [rates, spoiled])
    summary = prodemog.fit(HAZARD, tables, from_age=40, to_age=80).summary
    assert summary["b"][0] == pytest.approx(summary["b"][1])


def test_empty_groups_are_left_out_and_an_empty_table_is_a_problem():
    qx = gompertz_table(AGES).qx[0]
    tables = LifeTable.from_qx(AGES, [np.where(AGES == 40, 0, qx), np.where(AGES == 20, 1, qx)])
    result = prodemog.fit(HAZARD, tables)
    assert result.summary["b"][0] == pytest.approx(0.09)
    assert result.summary["rr"][0] == pytest.approx(1)
    assert "too few" in result.summary["problem"][1]
    assert np.isnan(result.summary["b"][1])
    assert "no survivors are left out (1 of " in result.summary["remark"][0]


@pytest.mark.parametrize("law", [*LAWS, HAZARD], ids=lambda law: law.name)
def test_a_fit_that_stops_young_warns_of_its_e0(law):
    assert not prodemog.fit(law, MALES).warnings
    warning = prodemog.fit(law, MALES, to_age=60).warnings[0]
    assert warning.startswith("The fit stops at age 60, so life expectancy rests on a long")


@pytest.mark.parametrize("law", LAWS, ids=lambda law: law.name)
def test_a_table_with_nobody_left_is_a_problem_for_a_law_of_survivors(law):
    lx = gompertz_table(AGES).lx[0]
    tables = LifeTable.from_lx(AGES, [lx, np.where(AGES < 15, lx, 0), np.full(len(AGES), 1e5)])
    assert prodemog.fit(law, tables).summary["problem"].astype(bool).tolist() == [False, True, True]


def test_a_table_that_starts_late_has_no_e0():
    (row,) = prodemog.fit(HAZARD, gompertz_table(AGES[13:])).summary
    assert (row["from_age"], row["b"], row["e0"]) == (60, pytest.approx(0.09), None)


def test_a_law_that_turns_negative_gives_no_table():
    arch = SurvivalLaw(
        name="arch",
        gives="hazard",
        formula=lambda x, a: a * (100 - x),
        parameters=["a"],
        guess=lambda level, slope, q0: (1e-4,),
        to_age=60,
    )
    with pytest.raises(ProdemogError, match="hazard at age 100 is negative"):
        prodemog.fit(arch, MALES)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"gives": "mu"}, "must give one of hazard, probability, survivors"),
        ({"formula": lambda x, a: a}, r"formula .* must take \(x, a, b\)"),
        ({"guess": lambda table: (1, 1)}, r"guess .* must take \(level, slope, q0\)"),
        ({"guess": lambda level, slope, q0: (1,)}, "must give a, b"),
        ({"from_age": 95}, "needs 3 ages or more from 95 to 110"),
        ({"to_age": 20}, "Set --from-age below --to-age"),
    ],
)
def test_a_faulty_declaration_or_range_is_explained(change, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.fit(attrs.evolve(HAZARD, **change), MALES)


def test_ages_that_are_not_whole_are_refused():
    with pytest.raises(ProdemogError, match=r"has age 32\.5"):
        prodemog.fit(HAZARD, gompertz_table(np.arange(0, 100, 2.5)))


def test_the_printout(cli, searched_regression):
    printout = cli(f"fit survival-gompertz {MALES} --classical-errors --format legacy").out
    searched_regression(printout)
