import runpy
from pathlib import Path

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core.testing import SurvivalLawContract
from prodemog_further_laws import LAWS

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


def test_a_parameter_at_its_bound_is_not_called_converged():
    ages = GRIDS["abridged"]
    table = prodemog.LifeTable.from_lx(ages, siler(ages, 0.06, 1.0, -2e-5, 3e-5, 0.098))
    result = prodemog.fit("siler", table)
    assert not result.summary["converged"][0]
    assert "A2" in result.summary["remark"][0]
    assert result.warnings


@pytest.mark.parametrize("law", LAWS, ids=lambda law: law.name)
def test_scipy_finds_no_better_fit_to_real_tables(law, real_data):
    check = runpy.run_path(str(Path(__file__).parent.parent / "check_optimum.py"))
    for name in check["FILES"][:2]:
        ratios, _ = check["compare"](law, check["spaced"](real_data / name, 3), starts=3)
        np.testing.assert_allclose(ratios, 1, atol=check["NEAR"])


def test_the_check_runs_as_a_command(real_data, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["check", str(real_data), "makeham", "--tables", "2"])
    runpy.run_path(str(Path(__file__).parent.parent / "check_optimum.py"), run_name="__main__")
    assert "makeham: 8 of 8 at the optimum" in capsys.readouterr().out
