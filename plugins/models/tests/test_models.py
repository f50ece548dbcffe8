import csv
import runpy
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

import prodemog_core as prodemog
import prodemog_parafuso as parafuso
from prodemog_models import Model, ModelOptions
from prodemog_parafuso._resistance import survival, trapezoid_e0

PLUGIN = Path(__file__).parent.parent
SEXES, LEVELS = ("female", "male", "both"), ("high", "medium", "low")
with (PLUGIN.parent.parent / "golden" / "models-table-18" / "printed.csv").open() as file:
    TABLE_18 = [{name: int(cell) for name, cell in row.items()} for row in csv.DictReader(file)]


def model(sex, level="medium"):
    return Model.of(ModelOptions(sex=sex, level=level))


def whole_table_18(sex):
    pairs = [
        (row["q0_per_1000"] / 1000, xm)
        for row in TABLE_18
        for xm in np.arange(row[f"{sex}_from"], row[f"{sex}_to"] + 0.05, 0.1)
    ]
    return np.transpose(pairs)


@pytest.mark.parametrize("sex", SEXES)
def test_the_lowest_valid_xm_is_within_2_of_table_18(sex):
    limits = prodemog.project("models", sex=sex, q0=0.1)["limits"]
    for ours, printed in zip(limits, TABLE_18, strict=True):
        assert ours["q0"] == printed["q0_per_1000"] / 1000
        assert all(ours[name] == printed[name] for name in list(printed)[1:])
        assert abs(ours["valid_from"] - printed[f"{sex}_from"]) <= 2


@pytest.mark.parametrize("sex", SEXES)
def test_all_of_table_18_is_valid_at_every_level_and_the_levels_are_ordered(sex):
    q0, xm = whole_table_18(sex)
    e0 = []
    for level in LEVELS:
        parameters = model(sex, level).parameters(q0, xm)
        assert (np.diff(parafuso.shares_alive(np.arange(111), parameters)) < 0).all()
        assert not model(sex, level).warnings(q0, xm)
        e0.append(trapezoid_e0(parameters))
    assert (np.diff(e0, axis=0) > 0).all()


@given(st.sampled_from(SEXES), st.floats(np.log(0.0001), np.log(0.5)))
def test_any_q0_has_choices_and_the_levels_are_ordered_on_them(sex, log_q0):
    q0 = float(np.clip(np.exp(log_q0), 0.0001, 0.5))
    high, medium, low = (
        {
            row["xm"]: row["e0"]
            for row in prodemog.project("models", sex=sex, level=level, q0=q0)["choices"]
        }
        for level in LEVELS
    )
    shared = high.keys() & medium.keys() & low.keys()
    assert shared
    assert all(high[xm] < medium[xm] < low[xm] for xm in shared)


@pytest.fixture(scope="module")
def script():
    return runpy.run_path(str(PLUGIN / "estimate_coefficients.py"))


@pytest.fixture(scope="module")
def wpp(script, real_data):
    return script["read_tables"](real_data)


def test_the_male_model_predicts_e0_about_as_well_as_the_female(wpp):
    female, male = (
        np.nanmedian(np.abs(wpp[sex].e0_errors(model(sex).coefficients))) for sex in SEXES[:2]
    )
    assert male <= 1.25 * female
    assert (round(female, 2), round(male, 2)) == (2.51, 2.42)


@pytest.mark.slow
def test_the_script_gives_the_coefficients_that_ship(script, real_data, tmp_path, monkeypatch):
    written = tmp_path / "coefficients.csv"
    monkeypatch.setattr("sys.argv", ["estimate", str(real_data), "-o", str(written)])
    script["main"]()
    rows = list(csv.DictReader(written.read_text(encoding="utf-8").splitlines()))
    assert len(rows) == 9
    for row in rows:
        shipped = model(row["sex"], row["level"])
        found = [float(row[name]) for name in "abcdefgh"]
        np.testing.assert_allclose(found, shipped.coefficients, atol=2e-3)
        assert (row["basis"], row["how"]) == (shipped.basis, shipped.how)


def test_a_table_has_its_q0_and_xm_and_the_published_e0():
    result = prodemog.project("models", q0=0.150, xm=62)
    table = result["life_table"]
    assert table["qx"][0] == pytest.approx(0.150)
    assert np.nanargmax(table["rx"]) == 62
    assert (round(result.summary["e0"][0], 2), round(table["ex"][0], 2)) == (42.31, 42.25)
    assert not result.warnings


@pytest.mark.parametrize("growth", [-0.03, 0, 0.025, 0.1])
def test_the_stable_population_agrees_with_quadrature(growth):
    result = prodemog.project("models", q0=0.1, xm=50, growth=growth, abridged=True)
    (row,), stable = result.summary, result["stable"]
    values = [row[name] for name in parafuso.PARAMETER_NAMES]
    young, adult, old = (
        quad(lambda x: np.exp(-growth * x) * survival(x, *values), *span)[0]
        for span in ((0, 15), (15, 65), (65, 110))
    )
    total = young + adult + old
    assert row["birth_rate"] == pytest.approx(1 / total, rel=1e-4)
    assert row["birth_rate"] - row["death_rate"] == pytest.approx(growth, abs=1e-12)
    assert row["aged_child_ratio"] == pytest.approx(old / young, rel=1e-3)
    assert row["dependency_ratio"] == pytest.approx((young + old) / adult, rel=1e-3)
    assert row["tfr"] == pytest.approx(-0.241716 + 146.126 / total, rel=1e-3)
    assert stable["population_share"][stable["age"] < 15].sum() == pytest.approx(
        young / total, 1e-3
    )
    assert stable["deaths"].sum() == pytest.approx(row["death_rate"] * stable["population"].sum())


def test_convexity_and_the_fraction_lived():
    result = prodemog.project("models", q0=0.1, xm=50)
    p = result["life_table"]["lx"][1:109] / 1e5
    assert result.summary["convexity"][0] == pytest.approx(-p @ np.log(p) / result.summary["e0"][0])
    table = prodemog.project("models", q0=0.1, xm=50, abridged=True)["life_table"]
    lived = 4 * (table["lx"][2] + table["fraction"][1] * table["dx"][1])
    assert lived == pytest.approx(table["Lx"][1])


def test_a_tfr_below_zero_is_not_given():
    (row,) = prodemog.project("models", q0=0.1, xm=50, growth=-0.1).summary
    assert row["tfr"] is None
    assert "too low" in row["remark"]


def test_an_xm_outside_table_18_is_warned_of_and_an_invalid_one_refused(cli):
    outside, invalid = (cli(f"project models --q0 0.1 --xm {xm}") for xm in (62, 39))
    assert outside.status == 0
    assert "outside the manual's Table 18, which gives 40 to 59" in outside.err
    assert invalid.status == 2
    assert "choose an XM from 40 to 67" in invalid.err


def test_the_choices_stop_at_the_first_gap():
    assert prodemog.project("models", q0=0.1)["choices"]["xm"].tolist() == list(range(40, 68))
    assert prodemog.project("models", q0=0.1, xm=70).warnings


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("sex", [*SEXES, "unisex"])
def test_a_re_estimated_model_says_so_in_its_output(cli, sex, level):
    for style in ("text", "legacy"):
        out = cli(
            f"project models --sex {sex} --level {level} --q0 0.1 --xm 50 --format {style}"
        ).out
        assert ("reconstruction" in out) == ((sex, level) != ("female", "medium"))


@pytest.mark.parametrize(
    "options", ["", "--sex male --xm 50 --growth 0.02 --abridged"], ids=["choices", "table"]
)
def test_the_printout(cli, file_regression, options):
    printout = cli(f"project models --q0 0.1 {options} --format legacy").out
    file_regression.check(printout, encoding="utf-8")


@pytest.mark.parametrize(
    ("q0", "xm", "expected"), [(0.005, 38, [83.3, 78.4, 78.3]), (0.2, 52, [36.8, 37.4, 38.3])]
)
def test_the_sexes_compare_as_the_docs_say(q0, xm, expected):
    sexes = ("female", "both", "male")
    e0 = [prodemog.project("models", sex=sex, q0=q0, xm=xm).summary["e0"][0] for sex in sexes]
    assert e0 == pytest.approx(expected, abs=0.05)
