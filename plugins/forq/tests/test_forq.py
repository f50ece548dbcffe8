import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import prodemog_core as prodemog

MANUAL = "project forq --sex female --start-year 1975 --q0 0.150:0.010 --xm 62:37 --periods 20"
PATH = {"start_year": 1985, "q0": "0.1:0.01", "xm": "58:38"}


def test_the_printout_has_all_21_published_e0(cli):
    outcome = cli(f"{MANUAL} --format legacy")
    rows = [line.split() for line in outcome.out.splitlines() if line.strip()[:4].isdigit()]
    printed = [row[3] for row in rows] + [row[7] for row in rows[:-1]]
    assert " ".join(printed) == (
        "42.31 44.04 45.77 47.46 49.12 50.74 52.33 53.88 55.41 56.93 58.43 "
        "59.93 61.45 63.00 64.61 66.31 68.16 70.23 72.68 75.84 80.48"
    )
    assert "Warning" not in outcome.err


@pytest.mark.parametrize("sex", ["female", "male"])
def test_each_row_is_the_table_that_models_gives(sex):
    result = prodemog.project("forq", sex=sex, level="low", periods=2, **PATH)
    table = prodemog.project("models", sex=sex, level="low", q0=0.055, xm=48)["life_table"]
    lived = table["Lx"].reshape(-1, 5).sum(axis=1)
    ratios, stationary = result.data["survival"], result.data["stationary"]
    np.testing.assert_allclose(ratios.values[1], lived[1:21] / lived[:20])
    assert ratios.births[1] == pytest.approx(lived[0] / 5e5)
    np.testing.assert_allclose(stationary.values[1], [*lived[:20], table["Tx"][100]])


@given(st.integers(1, prodemog.MAX_PERIODS))
def test_any_number_of_periods_keeps_both_ends(periods):
    result = prodemog.project("forq", periods=periods, **PATH)
    first, last = result.summary.take([0, -1])
    assert (first["year"], first["q0"], first["xm"]) == (1985, 0.1, 58)
    assert (last["year"], last["q0"], last["xm"]) == (1985 + 5 * periods, 0.01, 38)
    ratios = result.data["survival"].values
    assert ratios.shape == (periods + 1, 20)
    assert ((ratios > 0) & (ratios < 1)).all()


@pytest.mark.parametrize(("table", "name"), [("survival", "QPF.DOC"), ("stationary", "STF.DOC")])
def test_the_legacy_files_read_back(cli, tmp_path, table, name):
    assert cli(f"{MANUAL} --country Italy --table {table} -o", tmp_path / name).status == 0
    ours = prodemog.project("forq", start_year=1975, q0="0.15:0.01", xm="62:37", periods=20)
    expected, back = ours.data[table], prodemog.read(tmp_path / name)
    assert type(back) is type(expected)
    assert back.label("year").tolist() == list(range(1975, 2080, 5))
    assert set(back.label("sex")) == {"female"}
    np.testing.assert_allclose(
        back.values, expected.values, rtol=1e-4, atol=1e-3 if name[0] == "S" else 6e-6
    )


def test_a_projection_takes_the_qp_file(cli, tmp_path):
    cli(f"{MANUAL} --table survival -o", tmp_path / "QPF.DOC")
    women = prodemog.Population(
        ages=np.arange(0, 100, 5),
        values=np.full(20, 1000.0),
        labels={"year": 1975, "sex": "female"},
    )
    births = prodemog.Fertility(ages=np.arange(15, 50, 5), values=np.full(7, 0.1))
    result = prodemog.project(
        "population", population=women, fertility=births, mortality=tmp_path / "QPF.DOC",
        periods=1, constant="fertility",
    )  # fmt: skip
    ratios = prodemog.read(tmp_path / "QPF.DOC").values[0]
    later = result["population"].take(result["population"]["year"] == 1980)
    np.testing.assert_allclose(later["count"][1:19], 1000 * ratios[:18])


def test_an_invalid_period_is_refused_by_its_year(cli):
    outcome = cli("project forq --start-year 2000 --q0 0.1:0.01 --xm 58:30 --periods 2")
    assert outcome.status == 2
    assert "XM 30 gives no valid table at Q0 0.01 in 2010" in outcome.err
    assert "choose an XM from 37 to 52" in outcome.err


def test_leaving_table_18_gives_one_warning_and_shows_it(cli):
    outcome = cli("project forq --start-year 2000 --q0 0.1:0.05 --xm 62:55 --format legacy")
    assert outcome.err.count("Warning") == 1
    assert "Space of variations of XM" in outcome.out


def test_the_printout(cli, file_regression):
    file_regression.check(cli(f"{MANUAL} --format legacy").out, encoding="utf-8")
