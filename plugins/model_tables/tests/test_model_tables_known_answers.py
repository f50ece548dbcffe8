"""The models against other programs' answers, the UN's extended tables, and real life tables."""

import itertools
import json

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import LifeTable
from prodemog_model_tables import model_tables
from prodemog_model_tables._families import FAMILIES, family_of
from prodemog_model_tables._tables import FIGURES, figure_of


@pytest.fixture(scope="module")
def cases(real_data):
    folder = real_data.parent / "mortality" / "known_answers"
    files = (folder / f"{name}.json" for name in ("model_tables", "log_quadratic"))
    return {case["id"]: case for file in files for case in json.loads(file.read_text())["cases"]}


@pytest.fixture(scope="module")
def extended(real_data):
    path = real_data.parent / "mortality" / "coefficients" / "un_extended_mx.csv"
    return prodemog.read(path, LifeTable)


@pytest.fixture(scope="module")
def world(real_data):
    return prodemog.read(real_data / "wpp" / "wpp2019_mx_abridged.csv", LifeTable)


def test_a_users_tables_are_matched_on_each_figure(cases, extended):
    case = cases["extended_tables"]
    tolerance, young = case["tolerance"], extended.ages <= 100
    for family, expected in case["expected"].items():
        own = extended.select(family=family)
        for name in FIGURES:
            options = {"family": family, "sex": "male", name: expected[name]}
            found = prodemog.project("model-table", tables=own, **options).data["life_table"]
            assert found.e0[0] == pytest.approx(expected["e0"], abs=tolerance["e0"])
            assert found.mx[0, young] == pytest.approx(
                np.array(expected["mx"])[young], rel=tolerance["mx_relative_to_age_100"]
            )


def test_coale_and_demenys_probabilities(cases):
    case = cases["coale_demeny_1983"]
    for name, expected in case["expected"].items():
        family, sex = name.split()
        found = prodemog.project(
            "model-table", family=family, sex=sex, at_level=case["input"]["levels"]
        )
        qx = found.data["life_table"].qx[:, :17]
        assert qx == pytest.approx(np.array(expected["qx"]), abs=case["tolerance"]["qx"])


def test_the_un_components(cases):
    case = cases["un_1982_components"]
    observed = LifeTable.from_qx([*case["input"]["age"], 85], [*case["input"]["qx"], 1])
    for family, expected in case["expected"].items():
        for count in (1, 2, 3):
            options = {"family": family.removeprefix("un-"), "components": count, "sex": "male"}
            found = prodemog.fit("un-pattern", observed, **options)["life_table"]["qx"][:18]
            wanted = expected[f"qx_with_{count}_components"]
            assert found == pytest.approx(wanted, rel=case["tolerance"]["relative"])


@pytest.mark.parametrize("name", ["q0_5_and_q15_45", "q0_5_and_e0", "q0_and_q15_45", "e0_alone"])
def test_the_log_quadratic_tables(name, cases):
    given, expected, tolerance = (cases[name][key] for key in ("input", "expected", "tolerance"))
    result = prodemog.project("log-quadratic", **{k: v for k, v in given.items() if k != "age"})
    for key, allowed in tolerance.items():
        if key.startswith("mx"):
            ages = slice(-1 if key.endswith("105") else None)
            assert result["life_table"]["mx"][ages] == pytest.approx(
                expected["mx"][ages], rel=allowed
            )
        else:
            assert result.summary[key][0] == pytest.approx(expected[key], abs=allowed)


@pytest.mark.slow
@pytest.mark.parametrize(("names", "largest"), [(FAMILIES[:4], 0.042), (FAMILIES[4:], 0.012)])
def test_the_families_are_near_the_extended_tables(names, largest, extended):
    errors = []
    for name, sex in itertools.product(names, ("female", "male")):
        theirs = family_of(name, sex, extended).tables(np.arange(35, 71, 5.0))
        ours = model_tables(name, sex, e0=theirs.e0)
        errors += list(np.abs(ours.qx[:, :21] / theirs.qx[:, :21] - 1))
    assert np.max(errors, axis=0)[:17].max() == pytest.approx(largest, abs=0.0005)
    assert np.max(errors) == pytest.approx(0.10, abs=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "given", "errors"),
    [
        ("model-table", ["q0_5"], (1.6, 5.8)),
        ("log-quadratic", ["q0_5"], (1.7, 5.6)),
        ("log-quadratic", ["q0_5", "q15_45"], (0.5, 1.9)),
    ],
)
def test_life_expectancy_from_the_child_mortality_of_real_tables(method, given, errors, world):
    misses = []
    for sex in ("female", "male"):
        own = world.select(sex=sex)
        own = own.take((figure_of(own, "q0_5") > 0.03) & (figure_of(own, "q0_5") < 0.35))
        found = prodemog.project(method, sex=sex, **{name: figure_of(own, name) for name in given})
        misses += list(np.abs(found.summary["e0"] - own.e0))
    assert len(misses) == 4402
    assert np.percentile(misses, [50, 95]) == pytest.approx(errors, abs=0.05)
