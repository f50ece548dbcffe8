"""The families and the log-quadratic model, without any outside data."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import prodemog_core as prodemog
from prodemog_core import LifeTable, ProdemogError
from prodemog_model_tables import Standard, model_tables
from prodemog_model_tables import _log_quadratic as log_quadratic
from prodemog_model_tables._families import FAMILIES, family_of
from prodemog_model_tables._tables import FIGURES, figures_of

pytestmark = pytest.mark.usefixtures("with_flags")


def table(method="model-table", **options):
    return prodemog.project(method, **options).data["life_table"]


@pytest.mark.parametrize("family", FAMILIES)
def test_every_figure_moves_one_way_and_finds_its_level(family):
    for sex in ("female", "male"):
        found = family_of(family, sex)
        levels = np.linspace(*found.ends, 97)
        figures = figures_of(found.tables(levels))
        assert all(len(set(np.sign(np.diff(values)))) == 1 for values in figures.values())
        assert found.levels("e0", figures["e0"][::12]) == pytest.approx(levels[::12], abs=1e-8)


@pytest.mark.parametrize("family", FAMILIES[:4])
def test_coale_and_demenys_female_levels_step_by_two_and_a_half_years(family):
    found = table(family=family, sex="female", at_level=list(range(1, 26))).e0
    assert found == pytest.approx(np.linspace(20, 80, 25), abs=0.11)


@pytest.mark.parametrize(("name", "value"), [*zip(FIGURES, (61.3, 0.06, 0.09, 0.25), strict=True)])
@pytest.mark.parametrize("method", ["model-table", "log-quadratic"])
def test_the_table_has_the_figure_given(method, name, value):
    result = prodemog.project(method, sex="female,male,both", **{name: value})
    assert result.summary[name] == pytest.approx([value] * 3, rel=1e-9)
    assert result["life_table"]["ex"][0] == result.summary["e0"][0]


def test_both_sexes_are_girls_and_boys_born_together():
    female, male, both = table(sex="female,male,both", at_level=13).lx
    assert both == pytest.approx((female + 1.05 * male) / 2.05)


@settings(max_examples=2)
@given(st.floats(0.003, 0.35), st.floats(-3.5, 3.5), st.sampled_from(["female", "male", "both"]))
def test_any_two_figures_give_back_the_log_quadratic_table(q0_5, k, sex):
    figures = figures_of(log_quadratic.life_tables(sex, np.array([q0_5]), np.array([k])))
    for pair in (("q0", "e0"), ("q0_5", "q15_45"), ("e0", "q15_45")):
        found = prodemog.project("log-quadratic", sex=sex, **{n: figures[n] for n in pair}).summary
        assert [found["q0_5"][0], found["k"][0]] == pytest.approx([q0_5, k], abs=1e-6)


@pytest.mark.parametrize(
    ("method", "options", "words"),
    [
        ("model-table", {"e0": 85}, "runs from 19.95 to 80.06.*log-quadratic"),
        ("model-table", {"q0": 0.001}, "log-quadratic"),
        ("model-table", {"e0": 10}, "no table has 10.$"),
        ("model-table", {"at_level": 26}, "1 to 25"),
        ("model-table", {}, "Give one of"),
        ("model-table", {"e0": 60, "q0": 0.1}, "takes two"),
        ("model-table", {"e0": 60, "family": "wets"}, "one of: north, south"),
        ("model-table", {"e0": "60,61,62", "sex": "female,male"}, "one for each sex"),
        ("log-quadratic", {"q0": 0.04, "q0_5": 0.05}, "fix each other"),
        ("log-quadratic", {"e0": 110}, "the model gives e0 from"),
        ("log-quadratic", {"e0": 85, "q0_5": 0.4}, "agree with each other"),
    ],
)
def test_what_no_table_has_is_refused(method, options, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.project(method, **{"sex": "female"} | options)


@pytest.mark.parametrize(
    ("method", "options", "words"),
    [
        ("model-table", {"family": "general", "e0": 78}, "35 to 75"),
        ("log-quadratic", {"q0_5": 0.02, "q15_45": 0.5}, "Beyond ±4"),
        ("log-quadratic", {"e0": 82}, "Give a realistic --q0-5"),
    ],
)
def test_a_stretched_model_gets_a_warning(method, options, words):
    assert words in " ".join(prodemog.project(method, sex="male", **options).warnings)


def test_saved_tables_feed_logit_and_a_projection(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cli("project model-table --sex female --e0 60,62 --start-year 2000 -o women.csv")
    cli("project log-quadratic --sex male --e0 57,59 --start-year 2000 -o men.csv")
    link = prodemog.link("logit", "women.csv", base=2000, year=2005).summary
    assert link["a"][0] < 0 and link["e0_observed"] == pytest.approx([62])
    samples = "sample:synthetic-population", "sample:synthetic-fertility"
    tables = [
        prodemog.read(name, LifeTable).at_ages(range(0, 101, 5))
        for name in ("women.csv", "men.csv")
    ]
    periods = prodemog.project("population", *samples, *tables, periods=2)["periods"]
    assert [*periods["e0_female"], *periods["e0_male"]] == pytest.approx([60, 62, 57, 59])


def test_own_tables_are_linear_between_levels_in_either_layout(tmp_path):
    own = model_tables("east", "male", e0=[50, 60])
    rows = [f"Mine,male,{n},{','.join(map(str, mx))}" for n, mx in zip((1, 2), own.mx, strict=True)]
    header = "family,sex,level," + ",".join(f"m{age:g}" for age in own.ages)
    (tmp_path / "own.csv").write_text("\n".join([header, *rows]))
    found = table(tables=tmp_path / "own.csv", sex="male", at_level=1.25)
    assert found.mx[0] == pytest.approx(0.75 * own.mx[0] + 0.25 * own.mx[1])
    assert table(tables=own, sex="male", e0=found.e0).mx == pytest.approx(found.mx)
    with pytest.raises(ProdemogError, match="two levels or more, but there are 0"):
        table(tables=own, sex="female", e0=55)


def test_each_family_is_found_to_be_itself():
    rates = np.vstack([model_tables(family, "female", e0=55).mx for family in FAMILIES])
    ages = model_tables("west", "female", e0=55).ages
    observed = LifeTable.from_mx(ages, rates, labels={"name": FAMILIES, "sex": ["female"] * 9})
    result = prodemog.assess("model-tables", observed, match="q0_5")
    assert result.summary["family"].tolist() == list(FAMILIES)
    assert result.summary["rmse"].max() < 1e-8
    assert (np.diff(result["ranking"]["rmse"].reshape(9, 9)) > 0).all()


def test_the_rmse_is_that_of_the_log_rates_under_80():
    observed = table(family="north", sex="male", e0=50)
    ranking = prodemog.assess("model-tables", observed.at_ages(observed.ages[:19]))["ranking"]
    errors = np.log(observed.mx / model_tables("west", "male", e0=50).mx)[0, :17]
    assert ranking["rmse"][ranking["family"] == "west"] == pytest.approx(
        [np.sqrt(np.mean(errors**2))]
    )


def test_a_table_beyond_the_families_or_without_a_sex_is_named():
    low = table("log-quadratic", sex="female", e0="70,84")
    assert "beyond every family" in prodemog.assess("model-tables", low).summary["problem"][1]
    unnamed = LifeTable.from_mx(low.ages, low.mx[0])
    for verb, method in (("assess", "model-tables"), ("fit", "un-pattern")):
        with pytest.raises(ProdemogError, match="say which this is with --sex"):
            prodemog.run(verb, method, unnamed)
        assert not prodemog.run(verb, method, unnamed, sex="female").summary["problem"][0]


def test_a_un_pattern_completes_a_table_from_some_of_its_ages():
    whole = model_tables("chilean", "male", e0=52)
    adults = LifeTable.from_qx(whole.ages[4:14], whole.qx[:, 4:14])
    result = prodemog.fit("un-pattern", adults, family="chilean", sex="male", components=3)
    assert result.summary["points"].tolist() == [9]
    assert [result.summary[name][0] for name in ("c2", "c3", "e0")] == pytest.approx(
        [0, 0, 52], abs=1e-9
    )


def test_a_standard_gives_back_its_level():
    standard, alpha = Standard.of("west", "both"), np.array([-0.5, 0.3])
    for start, end in ((0, 2), (25, 47.5), (80, 115)):
        before = standard.survivors(alpha, start) if start else 1
        survival = standard.survivors(alpha, end) / before
        assert standard.alpha(survival, start, end) == pytest.approx(alpha)
    assert np.isnan(standard.alpha(np.array([1.0, 1.2, 0.01]), 25, 35)).all()


def test_a_table_from_age_5_is_told_the_figure_that_it_can_be_matched_on(with_flags):
    whole = model_tables("south", "female", e0=55)
    adults = LifeTable.from_mx(whole.ages[2:], whole.mx[:, 2:], labels={"sex": ["female"]})
    with pytest.raises(ProdemogError, match="give --match q15_45"):
        prodemog.assess("model-tables", adults)
    assert prodemog.assess("model-tables", adults, match="q15_45").summary["family"][0] == "south"
