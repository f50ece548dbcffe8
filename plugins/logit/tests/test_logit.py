"""`link logit`."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.stats import linregress

import prodemog_core as prodemog
from prodemog_core import LifeTable, ProdemogError
from prodemog_parafuso._resistance import survival

pytestmark = pytest.mark.usefixtures("with_flags")

SAMPLE = "sample:italy-females"
AGES = np.array([0.0, 1, *range(5, 86, 5)])


def italy(**options):
    return prodemog.link("logit", SAMPLE, year="1960-62", base="1970-72", **options)


def linked(lx, base, ages=AGES, base_ages=AGES, **options):
    base_file = LifeTable.from_lx(base_ages, base)
    return prodemog.link("logit", LifeTable.from_lx(ages, lx), base_file=base_file, **options)


def test_brass_example_holds_with_its_standard_errors(real_data):
    case = json.loads((real_data / "known_answers/brass.json").read_text())["cases"][0]
    ages, given = [0, *case["input"]["age"]], case["input"]
    found = linked([1, *given["lx"]], [1, *given["standard"]], ages, ages).summary
    names = {"alpha": "alpha", "beta": "b", "se_alpha": "alpha_error", "se_beta": "b_error"}
    for theirs, ours in (names | {"r2": "rr"}).items():
        assert abs(found[ours][0] - case["expected"][theirs]) <= case["abs_tol"][theirs], theirs


def test_both_paths_are_the_manuals_lines():
    p = prodemog.read(SAMPLE).lx[:, 1:] / 1e5
    own, base = np.log((1 - p) / p)
    direct, first, second = linregress(base, own), *(linregress(AGES[1:], y) for y in (base, own))
    b = second.slope / first.slope
    expected = {
        "a": direct.intercept,
        "b": direct.slope,
        "a_error": direct.intercept_stderr,
        "b_error": direct.stderr,
        "rr": direct.rvalue**2,
        "a_lines": second.intercept - first.intercept * b,
        "b_lines": b,
    }
    assert {name: italy().summary[name][0] for name in expected} == pytest.approx(expected)


@given(st.floats(-1.5, 1.5), st.floats(0.6, 1.5), st.sampled_from(["logit", "double-log"]))
def test_a_table_made_by_a_link_gives_that_link_back(a, b, transform):
    made = italy(parameters={"a": a, "b": b}, transform=transform)["life_table"]["lx"]
    result = linked(made, prodemog.read(SAMPLE).lx[1], transform=transform)
    found = [result.summary[name][0] for name in ("a", "b", "a_lines", "b_lines")]
    assert_allclose(found, [a, b, a, b], atol=1e-7)
    assert_allclose(result["survivors"]["theoretical"], made)


def test_weibull_tables_are_linked_as_in_the_papers_equation_14():
    result = linked(np.exp(-2e-3 * AGES**1.5), np.exp(-1e-4 * AGES**2), transform="double-log")
    row = result.summary.rows()[0]
    assert (row["a"], row["b"]) == pytest.approx((np.log(2e-3) - 0.75 * np.log(1e-4), 0.75))
    assert (row["slope"], row["base_slope"]) == pytest.approx((1.5, 2))


def test_gompertz_tables_are_linked_as_in_the_papers_equation_8():
    x = np.arange(81.0)
    own, base = (np.exp(-b / k * np.expm1(k * x)) for b, k in ((2e-4, 0.08), (3e-5, 0.1)))
    result = linked(own, base, x, x, transform="force")
    expected = (np.log(2e-4) - 0.8 * np.log(3e-5), 0.8)
    assert (result.summary["a"][0], result.summary["b"][0]) == pytest.approx(expected, abs=3e-3)
    assert_allclose(result["survivors"]["theoretical"], 1e5 * own, atol=60)


def test_the_force_is_the_papers_central_difference_where_ages_are_evenly_spaced():
    link = italy(transform="force")["link"]
    assert link["age"].tolist() == list(range(10, 81, 5))
    assert link["base"][0] == pytest.approx(np.log((97207 - 96847) / (10 * 97038)))


def test_linked_resistance_parameters_give_the_linked_logits():
    result = italy(transform="resistance")
    row = result.summary.rows()[0]
    assert (row["a"], row["b"]) == pytest.approx((-0.1945, 0.9305), abs=5e-5)
    base = survival(AGES[1:], *(result["base"][f"P{k}"] for k in range(1, 6)))
    own = result["life_table"]["lx"][1:] / 1e5
    assert_allclose(np.log(own / (1 - own)), row["a"] + row["b"] * np.log(base / (1 - base)))


def test_a_table_known_at_a_few_ages_is_completed_on_the_bases():
    base = prodemog.read(SAMPLE).lx[1]
    result = linked([1, 0.9, np.nan, 0.6], base, ages=[0, 5, 20, 60])
    assert result.summary["points"][0] == 2
    assert result.summary["remark"][0] == "the lx at age 20 is missing"
    assert_allclose(result["life_table"]["lx"][np.isin(AGES, [5, 60])], [90_000, 60_000])


@pytest.mark.parametrize("ages", [[0, 2, 5, 10], [0, 1, 5, 80]])
def test_a_table_known_at_a_few_ages_has_the_linked_e0_and_none_of_its_own(ages):
    base = LifeTable.from_mx(range(101), 0.001 + 5e-5 * np.exp(0.095 * np.arange(101)))
    result = prodemog.link("logit", LifeTable.from_lx(ages, base.lx_at(ages)), base_file=base)
    assert result.summary["e0"] == pytest.approx(base.e0)
    assert np.isnan(result.summary["e0_observed"][0])
    assert not result.warnings


@pytest.mark.parametrize("transform", ["logit", "force", "double-log"])
def test_a_table_linked_to_itself_keeps_its_open_group(transform):
    table = LifeTable.from_lx(AGES, prodemog.read(SAMPLE).lx[1], open_mx=1 / 9)
    result = prodemog.link("logit", table, base_file=table, transform=transform)
    assert result["life_table"]["ex"] == pytest.approx(table.ex[0])
    assert not any("estimated" in note for note in result.notes)


def test_the_linked_open_group_is_as_close_as_the_docs_say(real_data):
    tables = prodemog.read(real_data / "lifetables/hmd_all_both_5x5.csv").at_ages(AGES)
    errors = []
    for row in range(0, len(tables), 23):
        found = prodemog.link("logit", tables, base_file=tables.take([row])).data["life_table"]
        unscaled = LifeTable.from_lx(AGES, found.lx)
        errors.append([abs(each.ex - tables.ex)[:, -1].mean() for each in (found, unscaled)])
    assert np.mean(errors, axis=0) == pytest.approx([1.40, 1.46], abs=0.005)


def test_a_line_through_the_oldest_ages_gets_a_note():
    ages = np.arange(0, 111, 5)
    lx = np.exp(-((ages / 80) ** 5))
    assert "--to-age 90" in "".join(linked(lx**2, lx, ages, ages).notes)
    assert "--to-age" not in "".join(linked(lx**2, lx, ages, ages, to_age=100).notes)


def test_ages_limit_the_fit_but_not_the_linked_table():
    result = italy(from_age=10, to_age=60)
    assert result["link"]["age"].tolist() == list(range(10, 61, 5))
    assert len(result["life_table"]) == len(AGES)


@pytest.mark.parametrize("transform", ["logit", "force", "double-log", "resistance"])
def test_a_series_with_no_line_does_not_stop_the_others(transform):
    own, base = prodemog.read(SAMPLE).lx
    result = linked([np.ones(19), np.where(AGES < 85, own, 0)], base, transform=transform)
    assert "two ages" in result.summary["problem"][0]
    assert result.summary["b"][1] == pytest.approx(0.92, abs=0.1)
    assert set(result["survivors"]["series"]) == {2}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"from_age": 60, "to_age": 10}, "--from-age below --to-age"),
        ({"from_age": 11, "to_age": 16}, "Widen the range"),
        ({"parameters": "a=1"}, "takes a and b"),
        ({"parameters": "a=0,b=-1"}, "above 0"),
        ({"xm": 44}, "--transform resistance"),
        ({"r_xm": 11, "transform": "resistance"}, "Give that too"),
        ({"xm": 44, "r_xm": 500, "transform": "resistance"}, "leave out --xm"),
    ],
)
def test_options_that_make_no_sense_are_refused(options, message):
    with pytest.raises(ProdemogError, match=message):
        italy(**options)


def test_survivors_that_do_not_start_at_birth_are_refused():
    with pytest.raises(ProdemogError, match="Add age 0"):
        linked([0.96, 0.94, 0.93], prodemog.read(SAMPLE).lx[1], ages=[1, 5, 10])


@pytest.mark.parametrize("transform", ["logit", "resistance"])
def test_the_printout(cli, searched_regression, transform):
    line = f"link logit {SAMPLE} --year 1960-62 --base 1970-72 --transform {transform}"
    searched_regression(cli(f"{line} --format legacy").out)


def of_country(name, open_age, row):
    whole = prodemog.read("sample:synthetic-two-sexes")
    kept, labels = whole.ages <= open_age, {"country": [name], "year": [1970]}
    return LifeTable.from_lx(whole.ages[kept], whole.lx[row, kept], labels=labels)


@pytest.mark.parametrize("transform", ["logit", "force", "resistance"])
@pytest.mark.parametrize("open_age", [50, 70])
def test_a_table_is_linked_alike_beside_one_with_a_higher_open_age(transform, open_age):
    short, long = of_country("A", open_age, 0), of_country("B", 100, 1)
    alone, together = (
        prodemog.link("logit", each, base_file=long, transform=transform)
        for each in (short, LifeTable.join([short, long]))
    )
    assert together.summary.rows()[0] == pytest.approx(alone.summary.rows()[0])
    assert_allclose(together["survivors"]["observed"][:22], alone["survivors"]["observed"])


def test_a_base_ends_at_its_own_open_age():
    short, long = of_country("A", 70, 0), of_country("B", 100, 1)
    result = prodemog.link("logit", LifeTable.join([short, long]), country="A", base=1970)
    assert result["life_table"]["age"].max() == 70


def test_the_advice_for_a_base_without_the_fixed_ages_works():
    tables = prodemog.read(SAMPLE).at_ages(range(0, 86, 5))
    with pytest.raises(ProdemogError, match=r"age 1 is not in the table\. Leave out --xm"):
        prodemog.link("logit", tables, base=1970, transform="resistance", xm=44)
    result = prodemog.link("logit", tables, base=1970, transform="resistance")
    assert result.summary["e0"] == pytest.approx(tables.e0, abs=1)
