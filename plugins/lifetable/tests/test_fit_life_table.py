"""`fit life-table`, against published tables. Run with -s to see the measured figures."""

import csv
import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

import prodemog_core as prodemog
from prodemog_core import LifeTable


def rows_of(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def test_e0_from_wpp_rates_is_the_uns(real_data):
    found = prodemog.fit("life-table", real_data / "wpp/wpp2019_mx_abridged.csv").summary
    published = rows_of(real_data / "wpp/wpp2019_indicators.csv")
    theirs = {(row["country_code"], row["period"]): row for row in published}
    errors = [
        abs(row["e0"] - float(theirs[str(row["country_code"]), row["period"]][f"e0_{row['sex']}"]))
        for row in found
    ]
    median, high, worst = np.percentile(errors, [50, 99, 100])
    print(f"WPP e0: median {median:.4f}, 99th percentile {high:.4f}, worst {worst:.2f}")
    assert len(errors) == 12_120
    assert median < 0.02
    assert high < 0.1


@pytest.fixture
def known(real_data):
    return json.loads((real_data / "known_answers/life_tables.json").read_text())["cases"]


def test_prestons_austrian_table_holds_in_every_column(known):
    case, given = known[0], known[0]["input"]
    table = LifeTable.from_deaths(
        given["age"],
        given["deaths"],
        given["exposure"],
        given_ax=given["ax"],
        labels={"sex": ["male"]},
    )
    found = prodemog.fit("life-table", table)["life_table"]
    for name, expected in case["expected"].items():
        assert_allclose(found[name], expected, rtol=0, atol=case["abs_tol"][name], err_msg=name)


@pytest.mark.parametrize(("number", "sex"), [(1, "male"), (2, "male"), (3, "female")])
def test_the_other_published_tables_have_their_e0(known, number, sex):
    case, given = known[number], known[number]["input"]
    rates = given.get("mx") or np.divide(given["deaths"], given["exposure"])
    if "imr" in given:
        as_counted = LifeTable.from_mx(given["age"], rates, labels={"sex": [sex]})
        assert as_counted.e0[0] - case["expected"]["ex"][0] == pytest.approx(1.2, abs=0.05)
        # This case sets q0 itself: the rate is the one that gives it with a0 = 0.33.
        rates[0] = given["imr"] / (1 - 0.67 * given["imr"])
    table = LifeTable.from_mx(given["age"], rates, labels={"sex": [sex]})
    error = prodemog.fit("life-table", table).summary["e0"][0] - case["expected"]["ex"][0]
    print(f"{case['id']}: e0 differs by {error:.4f}")
    assert abs(error) < 0.05


@pytest.mark.parametrize(("open_age", "limit"), [(85, 0.02), (60, 1.0)])
def test_an_estimated_open_group_costs_little_in_e0(real_data, open_age, limit):
    path = real_data / "lifetables/hmd_all_both_5x5.csv"
    age, lx, ex = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(3, 7, 11)).T.reshape(
        3, -1, 24
    )
    kept = age[0] <= open_age
    result = prodemog.fit("life-table", LifeTable.from_lx(age[0, kept], lx[:, kept]))
    median, high = np.percentile(np.abs(result.summary["e0"] - ex[:, 0]), [50, 99])
    print(f"HMD survivors to {open_age}: e0 off by {median:.3f}, 99th percentile {high:.2f}")
    assert median < limit
    assert bool(result.warnings) == (open_age == 60)


def test_the_summary_of_the_sample():
    row = prodemog.fit("life-table", "sample:italy-males-1950-53").summary.rows()[0]
    assert (row["q0"], row["q0_5"]) == pytest.approx((0.06753, 0.0837))


def exponential(ages, **fields):
    return LifeTable.from_mx(ages, np.full(len(ages), 0.05), **fields)


def test_open_age_and_abridging_keep_life_expectancy():
    result = prodemog.fit(
        "life-table", exponential(range(40)), ax="constant-hazard", abridged=True, open_age=22
    )
    assert result["life_table"]["age"].tolist() == [0, 1, 5, 10, 15, 20, 22]
    assert_allclose(result["life_table"]["ex"], 20)


def test_a_table_from_a_later_age_reports_ex_there():
    row = prodemog.fit("life-table", exponential([60, 65, 70]), ax="constant-hazard").summary
    assert np.isnan(row["e0"][0])
    assert (row["first_age"][0], row["ex"][0]) == pytest.approx((60, 20))


def test_an_age_without_exposure_stops_its_series_unless_it_is_in_the_open_group():
    deaths, exposure = [[9, 5, 20, 9, 0], [9, 5, 20, 9, 2]], [[99, 99, 99, 30, 0], [99] * 5]
    tables = LifeTable.from_deaths([0, 1, 80, 90, 100], deaths, exposure)
    result = prodemog.fit("life-table", tables)
    assert result.summary["problem"].tolist() == ["the mx at age 100 is missing", None]
    assert set(result["life_table"]["series"]) == {2}
    result = prodemog.fit("life-table", tables, open_age=90)
    assert np.isfinite(result.summary["e0"]).all()
    assert result["life_table"]["mx"][3] == pytest.approx(9 / 30)


def test_its_csv_reads_back_as_the_same_table(cli, tmp_path):
    assert cli("fit life-table sample:italy-females -o", tmp_path / "table.csv").status == 0
    first = prodemog.fit("life-table", "sample:italy-females")["life_table"]
    again = prodemog.fit("life-table", tmp_path / "table.csv")["life_table"]
    for name in ("lx", "qx", "mx", "ax", "ex"):
        assert_allclose(again[name], first[name], rtol=1e-9)


def test_rising_survivors_are_refused_naming_the_age(cli, tmp_path):
    (tmp_path / "rising.csv").write_text("age,lx\n0,1000\n1,900\n5,950\n10,800\n")
    outcome = cli("fit life-table", tmp_path / "rising.csv")
    assert outcome.status == 2
    assert "at age 5" in outcome.err


@pytest.mark.parametrize(("age", "message"), [(100, "fit ltpa"), (82, "starts at 82")])
def test_an_open_age_that_the_table_lacks_is_refused(cli, age, message):
    outcome = cli(f"fit life-table sample:italy-females --open-age {age}")
    assert outcome.status == 2
    assert message in outcome.err


@pytest.mark.parametrize(
    ("column", "rows"),
    [
        ("mx", "0,0.05 1,0.004 5,0.001 10,0.6045 15,0.7"),
        ("mx", "0,0.05 1,0.004 5,0 10,0.002 15,0.02"),
        ("mx", "0,0.002 1,1e-8 5,1e-8 10,0.002 15,0.002 20,0.02"),
        ("lx", "0,1000 1,900 5,400 10,0 15,0"),
        ("mx", "0,0.03 2,0.004 5,0.001 10,0.02"),
        ("lx", "0,1000 2,900 5,880 10,870"),
    ],
)
def test_awkward_files_give_a_valid_table(tmp_path, column, rows):
    (tmp_path / "table.csv").write_text("\n".join([f"age,{column}", *rows.split()]))
    table = prodemog.fit("life-table", tmp_path / "table.csv")["life_table"]
    given = np.array([row.split(",") for row in rows.split()], dtype=float)
    assert_allclose(table["age"], given[:, 0])
    assert_allclose(table[column], given[:, 1] * (100 if column == "lx" else 1))
    assert (np.diff(table["lx"]) <= 0).all()
    assert ((table["qx"] >= 0) & (table["qx"] <= 1)).all()
    assert np.isfinite(table["ex"]).all()
