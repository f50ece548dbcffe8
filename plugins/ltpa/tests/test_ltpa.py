"""`fit ltpa`. Run with -s to see the measured figures."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import prodemog_core as prodemog
import prodemog_parafuso as parafuso
from prodemog_core import LifeTable, ProdemogError

AGES = np.array([0, 1, *range(5, 86, 5)])


@pytest.mark.parametrize(
    ("name", "last", "limits"),
    [("hmd_sweden_female", 100, (300, 100, 650)), ("hmd_france", 94, (270, 100, 600))],
)
def test_the_error_beyond_85(real_data, name, last, limits):
    path = real_data / f"lifetables/{name}_1x1.csv"
    lx, ex = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(7, 11)).T.reshape(2, -1, 111)
    lx, ex = lx[-last:], ex[-last:]
    runs = (("logistic", None), ("logistic", 1 / ex[:, 85]), ("resistance", None))
    for (tail, open_mx), limit in zip(runs, limits, strict=True):
        given = LifeTable.from_lx(AGES, lx[:, AGES], open_mx=open_mx)
        table = prodemog.fit("ltpa", given, tail=tail).data["life_table"]
        error = table.lx[:, 86:] - lx[:, 86:106]
        rmse = np.sqrt((error**2).mean(axis=1))
        print(
            f"{name}, {tail}, e85 {'unknown' if open_mx is None else 'given'}: mean RMSE "
            f"{rmse.mean():.0f}, worst {rmse.max():.0f}, bias {error.mean():.0f}, "
            f"e85 off by {np.abs(table.ex[:, 85] - ex[:, 85]).mean():.2f}"
        )
        assert rmse.mean() < limit


def test_a_resistance_table_gives_back_its_parameters_and_its_tail():
    parameters = np.array([[0.89572, 5.46027, -0.00007, 0.0688, -26.70223]])
    lx = 1e5 * parafuso.shares_alive(np.arange(106), parameters)
    result = prodemog.fit("ltpa", LifeTable.from_lx(AGES, lx[:, AGES]), tail="resistance")
    assert_allclose([result.summary[f"P{k}"][0] for k in range(1, 6)], parameters[0], rtol=1e-5)
    assert_allclose(result["life_table"]["lx"][85:], lx[0, 85:], rtol=1e-5)


def test_a_logistic_tail_is_recovered():
    x = np.arange(106)
    lx = 1e5 * ((1 + np.exp(-11)) / (1 + np.exp(0.11 * x - 11))) ** (1 / 0.11)
    table = prodemog.fit("ltpa", LifeTable.from_lx(AGES, lx[AGES]))["life_table"]
    assert_allclose(table["lx"][85:], lx[85:], rtol=0, atol=100)


@pytest.mark.parametrize("e85", [2.0, 5.0, 12.0])
def test_a_known_open_group_keeps_its_life_expectancy(e85):
    lx = prodemog.read("sample:italy-females").lx[0]
    table = prodemog.fit("ltpa", LifeTable.from_lx(AGES, lx, open_mx=1 / e85))["life_table"]
    assert table["ex"][85] == pytest.approx(e85, abs=0.05)


@settings(max_examples=12)
@given(st.lists(st.sampled_from([0, 1e-4, 0.002, 0.05, 0.05, 0.6, 1]), min_size=18, max_size=18))
def test_given_survivors_are_kept_and_none_rise(qx):
    lx = 1e5 * np.cumprod([1, *(1 - np.array(qx))])
    result = prodemog.fit("ltpa", LifeTable.from_lx(AGES, lx))
    found = result["life_table"]["lx"]
    assert found[AGES].tolist() == lx.tolist()
    assert len(found) == 106
    assert (np.diff(found) <= 0).all()
    assert_allclose(result["abridged"]["lx"], found[result["abridged"]["age"]])


def test_a_series_without_a_curve_stops_only_its_own_resistance_tail():
    lx = [prodemog.read("sample:italy-females").lx[0], np.where(AGES < 50, 1e5, 5e4 * (AGES < 55))]
    tables = LifeTable.from_lx(AGES, lx)
    assert "no resistance curve" in prodemog.fit("ltpa", tables).summary["remark"][1]
    result = prodemog.fit("ltpa", tables, tail="resistance")
    assert result.summary["problem"].astype(bool).tolist() == [False, True]
    assert len(result["survivors"]) == 106


def test_a_longer_table_is_cut_at_105_and_a_short_one_is_refused():
    ages = np.array([0, 1, *range(5, 111, 5)])
    long = LifeTable.from_lx(ages, 1 - (ages / 112) ** 3)
    assert_allclose(prodemog.fit("ltpa", long)["abridged"]["lx"], long.lx[0, :-1])
    with pytest.raises(ProdemogError, match="runs from 0 to 50"):
        prodemog.fit("ltpa", long.at_ages(ages[ages <= 50]))


def test_its_five_year_file_is_input_for_ltan(cli, tmp_path):
    path = tmp_path / "LSWE.DOC"
    cli("fit ltpa sample:italy-females --format legacy --table abridged -o", path)
    direct = prodemog.fit("ltpa", "sample:italy-females")["life_table"]
    assert_allclose(prodemog.fit("ltan", path)["life_table"]["lx"], direct["lx"], atol=40)


def test_the_printout(cli, searched_regression):
    searched_regression(cli("fit ltpa sample:italy-females --year 1970-72 --format legacy").out)


def test_parameters_held_to_falling_survivors_say_so_as_in_petr():
    lx = np.exp(-0.002 * (AGES > 0) - 1e-4 * AGES - 1e-4 * np.expm1(0.095 * AGES))
    table = prodemog.LifeTable.from_lx(AGES, lx)
    remark = prodemog.fit("petr", table, method="least-squares").summary["remark"][0]
    assert remark.startswith("held to falling survivors")
    assert prodemog.fit("ltpa", table).summary["remark"][0] == remark


@pytest.mark.parametrize("method", ["ltan", "ltpa"])
def test_a_table_among_others_with_higher_open_ages_gives_what_it_gives_alone(method):
    ages = np.array([0, 1, *range(5, 101, 5)])
    rates = 0.02 * np.exp(-1.5 * ages) + 4e-4 + 4e-5 * np.exp(0.092 * (ages + 2.5))
    whole = LifeTable.from_mx(ages, rates)
    parts = [
        LifeTable.from_mx(cut.ages, cut.mx, labels={"year": [year]})
        for year, last in ((1990, 100), (2000, 85), (2010, 95))
        for cut in [whole.at_ages(ages[ages <= last])]
    ]
    together = prodemog.fit(method, LifeTable.join(parts))
    alone = [prodemog.fit(method, part) for part in parts]
    for table, column in (("life_table", "mx"), ("survivors", "observed"), ("summary", "e0")):
        expected = np.concatenate([each[table][column] for each in alone])
        assert_allclose(together[table][column], expected, rtol=1e-6)
