"""The Leslie matrix and momentum, against worked examples, numpy and long projections."""

import json

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, Population, ProdemogError

PEOPLE = prodemog.read("sample:synthetic-population", Population)
RATES = prodemog.read("sample:synthetic-fertility", Fertility)
TABLES = prodemog.read("sample:synthetic-mortality", LifeTable)
FEMALE = {"sex": ["female"]}


@pytest.fixture(scope="module")
def cases(real_data):
    path = real_data.parent / "population" / "known_answers" / "leslie.json"
    return {case["id"]: case for case in json.loads(path.read_text())["cases"]}


def check(case, found):
    for key, expected in case["expected"].items():
        ours = found[key][: np.size(expected)]
        assert ours == pytest.approx(expected, abs=case["abs_tol"][key], rel=0), key


@pytest.mark.parametrize("name", ["sweden_1993_eigen", "sweden_1993_sensitivity"])
def test_sweden_1993(cases, name):
    given_, ages = cases[name]["input"], 5 * np.arange(18)
    result = prodemog.assess(
        "leslie",
        Fertility(ages=ages, values=given_["asfr"]),
        LifeTable.from_years_lived(ages, given_["Lx"]),
    )
    tables = result.summary, result["ages"]
    check(cases[name], {column: table[column] for table in tables for column in table.columns})


def test_western_asia(cases):
    given_, ages = cases["western_asia_momentum"]["input"], 5 * np.arange(11)
    people = [*given_["pop"], given_["total"] - sum(given_["pop"])]
    result = prodemog.assess(
        "momentum",
        Population(ages=ages, values=people, labels=FEMALE),
        Fertility(ages=ages[:-1], values=given_["maternity"]),
        LifeTable.from_years_lived(ages, [*given_["Lx"], given_["e0"] - sum(given_["Lx"])]),
        sex_ratio=0,
    )
    check(cases["western_asia_momentum"], result.summary)


@pytest.mark.slow
def test_ethiopias_momentum(real_data):
    folder = real_data.parent / "population" / "data" / "wpp2024"
    files = [
        folder / f"{n}.csv" for n in ("sex_ratio", "population_2025", "fertility", "mortality")
    ]
    tables = prodemog.read(files.pop(), LifeTable).select(country="Ethiopia", year=2025)
    # The figure has the UN's a0: Andreev and Kingkade's middle lines, for females and males.
    ax = np.full(tables.values.shape, np.nan)
    ax[:, 0] = [0.04667, 0.02832] + [3.88089, 3.26021] * tables.mx[:, 0]
    result = prodemog.assess(
        "momentum", *files[1:], attrs.evolve(tables, given_ax=ax), sex_ratio=files[0],
        country="Ethiopia",
    )  # fmt: skip
    assert result.summary["momentum"] == pytest.approx([1.625102], abs=5e-7)


def random_inputs(seed, step, open_age):
    random, ages = np.random.default_rng(seed), np.arange(0, open_age + 1, step)
    mx = random.uniform(0.5, 2, 91) * (1e-3 + 6e-5 * np.exp(0.09 * np.arange(91)))
    return (
        Population(ages=ages, values=random.uniform(10, 99, len(ages)), labels=FEMALE),
        Fertility(ages=np.arange(15, 50), values=random.uniform(0.02, 0.15, 35)),
        LifeTable.from_mx(np.arange(91), mx, labels=FEMALE),
    )


@settings(max_examples=6)
@given(st.integers(0, 999), st.sampled_from([1, 5]), st.sampled_from([70, 90, 100]))
def test_the_matrix_is_a_step_of_the_projection_and_numpy_agrees(seed, step, open_age):
    inputs = random_inputs(seed, step, open_age)
    result, size = prodemog.assess("leslie", *inputs), min(open_age, 90) // step + 1
    entries, matrix = result["matrix"], np.zeros((size, size))
    places = entries["to_age"] // step, entries["from_age"] // step
    matrix[places] = entries["entry"]
    people = prodemog.project("population", *inputs, step=step, periods=1).data["population"].values
    assert matrix @ people[0] == pytest.approx(people[1], rel=1e-12)
    growth, ages = result.summary["lambda"][0], result["ages"]
    assert growth == pytest.approx(np.abs(np.linalg.eigvals(matrix)).max())
    assert matrix @ ages["stable"] == pytest.approx(growth * ages["stable"])
    assert ages["reproductive_value"] @ matrix == pytest.approx(growth * ages["reproductive_value"])
    assert entries["elasticity"].sum() == pytest.approx(1)
    matrix[places[0][3], places[1][3]] += 1e-6
    moved = np.abs(np.linalg.eigvals(matrix)).max() - growth
    assert entries["sensitivity"][3] == pytest.approx(moved / 1e-6, rel=1e-3)


def test_momentum_is_where_a_long_projection_at_replacement_ends():
    rates, tables = RATES.select(year=2000), TABLES.select(year=2000)
    row = prodemog.assess("momentum", PEOPLE, RATES, TABLES).summary.rows()[0]
    replacing = attrs.evolve(rates, values=rates.values / row["nrr"])
    totals = prodemog.project(
        "population", PEOPLE, replacing, tables, periods=200, constant="mortality,fertility"
    ).summary
    assert totals["total"][-1] / totals["total"][0] == pytest.approx(row["momentum"])
    assert totals["female"][-1] / totals["female"][0] == pytest.approx(row["momentum_female"])


def test_a_stable_population_is_its_own_equivalent():
    rates, tables = RATES.select(year=2030), TABLES.select(year=2030)
    stable = prodemog.assess("leslie", rates, tables)["ages"]
    people = Population(ages=stable["age"], values=500 * stable["stable"], labels=FEMALE)
    row = prodemog.assess("leslie", rates, tables, people).summary.rows()[0]
    assert (row["distance"], row["stable_equivalent"]) == pytest.approx((0, 500), abs=1e-9)


def test_each_year_is_a_series_and_one_without_births_fails_alone():
    values = RATES.values * (RATES.label("year") != 2010)[:, None]
    result = prodemog.assess("leslie", attrs.evolve(RATES, values=values), TABLES)
    assert result.summary["problem"].astype(bool).tolist() == [year == 2 for year in range(15)]
    lotka = prodemog.assess("lotka", RATES, TABLES, sex_ratio=1.05).summary
    assert result.summary["r"][3:] == pytest.approx(lotka["r"][3:], abs=1e-4)
    assert prodemog.render("json", result)


def test_single_years_cannot_be_had_from_groups(with_flags):
    with pytest.raises(ProdemogError, match="--step 1 needs single years"):
        prodemog.assess("leslie", RATES, TABLES, step=1)


def test_ages_without_a_death_are_smoothed_as_in_a_projection():
    region = [f"sample:synthetic-region-{part}" for part in ("population", "births", "deaths")]
    result = prodemog.assess("leslie", *region)
    people = prodemog.project("population", *region, step=1, ahead=1).data["population"]
    before, after = people.select(sex="female").values
    assert result["ages"]["survival"][:90] == pytest.approx(after[1:91] / before[:90], rel=1e-12)
    assert any("smoothed by PCLM" in note for note in result.notes)


def test_a_file_for_lotkas_equation_may_count_daughters_only():
    rates, tables = prodemog.read("sample:synthetic-maternity"), TABLES.select(year=2000)
    for sex_ratio, warned in ((1.05, True), (0, False)):
        result = prodemog.assess("leslie", rates, tables, sex_ratio=sex_ratio)
        assert any("daughters only" in warning for warning in result.warnings) == warned


def test_a_closed_last_group_is_said_to_be_taken_as_open():
    result = prodemog.assess("momentum", attrs.evolve(PEOPLE, open_ended=False), RATES, TABLES)
    assert "The population's last age group is taken as open." in result.notes
