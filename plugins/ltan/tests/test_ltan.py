"""`fit ltan`. Run with -s to see the measured figures."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.interpolate import PchipInterpolator

import prodemog_core as prodemog
from prodemog_core import LifeTable, ProdemogError

ABRIDGED = np.array([0, 1, *range(5, 106, 5)])


def annual(ages, lx, **fields):
    return prodemog.fit("ltan", LifeTable.from_lx(ages, lx, **fields)).data["life_table"]


@pytest.mark.parametrize(
    ("name", "ages", "last", "limit"),
    [("hmd_sweden_female", 111, 100, 55), ("hmd_france", 111, 94, 50), ("us_ssa", 120, 236, 12)],
)
def test_single_years_come_back_from_abridged_tables(real_data, name, ages, last, limit):
    rows = np.genfromtxt(
        real_data / f"lifetables/{name}_1x1.csv", delimiter=",", names=True, usecols=["lx"]
    )
    lx = rows["lx"].reshape(-1, ages)[-last:]
    kept = ABRIDGED[ABRIDGED <= 95]
    ours = annual(kept, lx[:, kept]).lx
    pchip = PchipInterpolator(kept, lx[:, kept], axis=1)(np.arange(96))
    rmse = [np.sqrt(((e[:, :96] - lx[:, :96]) ** 2).mean(axis=1)).mean() for e in (ours, pchip)]
    print(f"{name}: mean RMSE {rmse[0]:.1f}, PCHIP {rmse[1]:.1f}")
    assert rmse[0] < limit < rmse[1]


def test_a_smooth_law_is_recovered():
    x = np.arange(106)
    lx = 1e5 * np.exp(-0.04 * x**0.2 - 0.0005 * x - 3e-4 * np.expm1(0.095 * x))
    assert_allclose(annual(ABRIDGED, lx[ABRIDGED]).lx[0], lx, rtol=0, atol=15)


@given(st.lists(st.sampled_from([0, 0, 1e-8, 0.002, 0.05, 0.6, 0.99, 1]), min_size=1, max_size=22))
def test_given_survivors_are_kept_and_none_rise(qx):
    ages, lx = ABRIDGED[: len(qx) + 1], 1e5 * np.cumprod([1, *(1 - np.array(qx))])
    table = annual(ages, lx)
    assert table.lx[0, ages].tolist() == lx.tolist()
    assert (np.diff(table.lx) <= 0).all()
    assert np.isfinite(table.ex).all()


def test_a_table_without_age_1_puts_most_early_deaths_in_infancy():
    table = prodemog.read("sample:italy-males-1950-53")
    result = prodemog.fit("ltan", table.at_ages(range(0, 96, 5)))
    assert result["life_table"]["qx"][0] == pytest.approx(table.qx[0, 0], rel=0.15)
    assert "rough" in result.notes[-1]


def test_the_open_group_and_the_given_infant_ax_are_kept():
    table = annual([0, 1, 5, 10], [100, 90, 85, 80], given_ax=[0.1, 1, 2, 40])
    assert (table.ax[0, 0], table.ex[0, -1]) == pytest.approx((0.1, 40))


def test_a_table_from_a_later_age_is_refused():
    with pytest.raises(ProdemogError, match="first age in the life tables is 20"):
        annual([20, 25, 30], [100, 90, 80])


def test_the_printout(cli, file_regression):
    file_regression.check(cli("fit ltan sample:italy-males-1950-53 --format legacy").out)


def test_the_single_years_are_kept_in_a_data_file(cli, tmp_path):
    path = tmp_path / "SINGLE.DOC"
    assert "Warning" not in cli("fit ltan sample:italy-females --table life_table -o", path).err
    assert list(prodemog.read(path).ages) == list(range(86))
