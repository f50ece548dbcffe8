import json
import runpy
from pathlib import Path

import attrs
import numpy as np
import pytest
from scipy import stats

import prodemog_core as prodemog
from prodemog_core.testing import SurvivalLawContract
from prodemog_further_laws import LAWS

BY_NAME = {law.name: law for law in LAWS}
QUICK = ("makeham", "kannisto", "siler", "heligman-pollard")
COUNTS = "sample:synthetic-death-counts"
GRIDS = {"single": np.arange(111), "abridged": np.array([0, 1, *range(5, 111, 5)])}


class TestTheFurtherLaws(SurvivalLawContract):
    @pytest.fixture(params=LAWS, ids=lambda law: law.name)
    def law(self, request):
        return request.param


def makeham(x, A, B, C):
    return np.exp(-A * x - B / C * np.expm1(C * x))


def kannisto(x, A, B):
    return ((1 + A) / (1 + A * np.exp(B * x))) ** (1 / B)


def siler(x, A1, B1, A2, A3, B3):
    return np.exp(A1 / B1 * np.expm1(-B1 * x)) * makeham(x, A2, A3, B3)


def heligman_pollard(x, A, B, C, D, E, F, G, H):
    years = np.arange(110.0)
    hump = np.append(0, D * np.exp(-E * np.log(years[1:] / F) ** 2))
    return np.append(1, np.cumprod(1 / (1 + A ** ((years + B) ** C) + hump + G * H**years)))[x]


@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize(
    ("survivors", "truth"),
    [
        (makeham, [7e-4, 5e-5, 0.092]),
        (makeham, [-2e-4, 5e-5, 0.092]),
        (kannisto, [2e-6, 0.128]),
        (siler, [0.06, 3.5, 6e-4, 3e-5, 0.098]),
        (heligman_pollard, [0.0016, 0.011, 0.11, 0.0016, 16.7, 20.0, 5e-5, 1.107]),
    ],
)
def test_parameters_are_recovered_from_survivors_in_closed_form(survivors, truth, grid):
    ages = GRIDS[grid]
    lx = survivors(ages, *truth)
    if truth[0] < 0:
        ages, lx = ages[ages >= 30], lx[ages >= 30]
    result = prodemog.fit(
        survivors.__name__.replace("_", "-"), prodemog.LifeTable.from_lx(ages, lx)
    )
    np.testing.assert_allclose(result["parameters"]["estimate"], truth, rtol=1e-5)
    assert result.summary["converged"].all()


@pytest.mark.parametrize("N", [120, 140])
def test_van_der_maens_law_is_found_from_survivors_in_closed_form(N):
    x, through = np.arange(45.0, 101), np.array([45.0, 60, 75, 95])
    terms = np.column_stack([through**0, through, through**2, 1 / (N - through)])
    A, B, C, weight = np.linalg.solve(terms, [0.004, 0.014, 0.055, 0.3])
    lost = A * x + B * x**2 / 2 + C * x**3 / 3 - weight * np.log(N - x)
    result = prodemog.fit("van-der-maen", prodemog.LifeTable.from_lx(x, np.exp(lost[0] - lost)))
    assert result.summary["converged"].all()
    np.testing.assert_allclose(result["parameters"]["estimate"], [A, B, C, weight, N], rtol=1e-4)


def test_a_parameter_at_its_bound_is_not_called_converged():
    ages = GRIDS["abridged"]
    table = prodemog.LifeTable.from_lx(ages, siler(ages, 0.06, 1.0, -2e-5, 3e-5, 0.098))
    result = prodemog.fit("siler", table)
    assert not result.summary["converged"][0]
    assert "A2" in result.summary["remark"][0]
    assert any("gives no life table" in warning for warning in result.warnings)
    assert np.isnan(result.summary["e0"][0])
    assert np.isnan(result["parameters"]["standard_error"]).all()
    assert not result.data
    assert len(result["life_table"]) == len(result["completed"]) == 0
    assert all(prodemog.render(name, result) for name in ("text", "legacy", "json", "html"))


def test_the_formulas_are_those_of_mortalitylaws(real_data):
    path = real_data.parent / "mortality" / "known_answers" / "law_values.json"
    cases = json.loads(path.read_text())["cases"]
    assert len(cases) == 17
    for case in cases:
        law, given = BY_NAME[case["id"]], case["input"]
        found = law.at(given["age"], *(given["parameters"][name] for name in law.names))
        np.testing.assert_allclose(found, case["expected"]["value"], rtol=1e-8, err_msg=law.name)


def test_carrieres_hazard_gives_his_mixture_of_survivors():
    ages, values = GRIDS["single"], [0.02, 0.5, 1.6, 0.015, 22.0, 6.5, 82.0, 11.0]
    mixture = (
        0.02 * stats.weibull_min(0.5 / 1.6, scale=0.5).sf(ages)
        + 0.015 * stats.invweibull(22 / 6.5, scale=22).sf(ages)
        + 0.965 * stats.gompertz(np.exp(-82 / 11), scale=11).sf(ages)
    )
    hazards = BY_NAME["carriere"].mean_hazards(ages, *values)[:, 0]
    np.testing.assert_allclose(hazards, -np.diff(np.log(mixture)), rtol=2e-4)


def test_beard_and_gamma_gompertz_are_one_curve():
    beard, frailty = (prodemog.fit(name, COUNTS) for name in ("beard", "gamma-gompertz"))
    np.testing.assert_allclose(beard["life_table"]["mx"], frailty["life_table"]["mx"], rtol=1e-5)


def test_the_modal_age_is_gompertzs():
    [row] = prodemog.fit("hazard-gompertz", COUNTS).summary
    assert row["modal_age"] == pytest.approx(np.log(row["B"] / row["A"]) / row["B"], abs=0.05)


@pytest.mark.parametrize("name", ["oppermann", "hazard-weibull"])
def test_a_law_for_the_young_leaves_old_age_as_observed(name):
    law = attrs.evolve(BY_NAME[name], from_age=0, to_age=10)
    observed, result = prodemog.read(COUNTS), prodemog.fit(law, COUNTS)
    np.testing.assert_allclose(result.data["completed"].ex[:, 10:], observed.ex[:, 10:])
    assert result["life_table"]["age"][-1] == 10
    assert not result.warnings


@pytest.mark.parametrize(
    "law",
    [pytest.param(law, marks=[pytest.mark.slow] * (law.name not in QUICK)) for law in LAWS],
    ids=lambda law: law.name,
)
def test_scipy_finds_no_better_fit_to_real_tables(law, real_data):
    check = runpy.run_path(str(Path(__file__).parent.parent / "check_optimum.py"))
    for name in check["FILES"][:2]:
        ratios, converged = check["compare"](law, check["spaced"](real_data / name, 3), starts=3)
        assert (ratios[converged] < 1 + check["NEAR"]).all()
        assert converged.any() or law.name not in QUICK


def test_the_check_runs_as_a_command(real_data, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["check", str(real_data), "makeham", "--tables", "2"])
    runpy.run_path(str(Path(__file__).parent.parent / "check_optimum.py"), run_name="__main__")
    assert "makeham: 8 of 8 at the optimum" in capsys.readouterr().out
