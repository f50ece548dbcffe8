"""Published examples with our own standards, and reference answers with the standards they used."""

import csv
import json
import shlex

import numpy as np
import pytest

import prodemog_core as prodemog

CASES = {
    "child_mortality": [
        "panama_1976_both", "panama_1976_female", "panama_1976_male", "malawi_2008",
        "mortpak_qfive",
    ],
    "orphanhood": ["iraq_1997", "bolivia_1975", "synthetic_fathers", "synthetic_fathers_figures"],
    "widowhood": ["bolivia_1975", "bolivia_1975_figures", "synthetic_wives"],
    "kin": ["constant_hazard", "round_trip", "iraq_against_regression"],
    "nuptiality": ["turkey_1990"],
}  # fmt: skip
EXAMPLES = [
    "children-panama-1976", "children-malawi-2008", "mothers-iraq-1997", "mothers-bolivia-1975",
    "husbands-bolivia-1975", "single-men-turkey-1990",
]  # fmt: skip


@pytest.fixture(scope="module")
def answers(real_data):
    return real_data.parent / "indirect" / "known_answers"


@pytest.fixture(scope="module")
def standards(answers, tmp_path_factory):
    """The UN's extended tables at e0 = 60, as a file of life tables."""
    with (answers.parent / "coefficients" / "standard_logits.csv").open() as file:
        rows = list(csv.DictReader(file))
    lines = ["family,sex,age,lx"]
    for row in rows:
        if row["age"] == "1":
            lines.append(f"{row['family']},{row['sex']},0,1")
        alive = 1 / (1 + np.exp(2 * float(row["logit"])))
        lines.append(f"{row['family']},{row['sex']},{row['age']},{alive}")
    path = tmp_path_factory.mktemp("standards") / "standards.csv"
    path.write_text("\n".join(lines))
    return path


def without_gaps(path, folder):
    """A table's ages must not skip any, so the ages without births are written as 0."""
    with path.open() as file:
        rates = {(row["sex"], int(row["age"])): row["rate"] for row in csv.DictReader(file)}
    rows = [f"{s},{x},{rates.get((s, x), 0)}" for s in ("female", "male") for x in range(25, 35)]
    (folder / path.name).write_text("\n".join(["sex,age,rate", *rows]))
    return folder / path.name


@pytest.mark.parametrize(("file", "name"), [(f, n) for f, names in CASES.items() for n in names])
def test_a_reference_answer(file, name, answers, standards, cli, tmp_path):
    cases = json.loads((answers / f"{file}.json").read_text())["cases"]
    case = next(each for each in cases if each["id"] == name)
    words = [answers / w if "/" in w else w for w in shlex.split(case["command"])[1:]]
    if "--births-file" in words:
        words[-1] = without_gaps(words[-1], tmp_path)
    outcome = cli("", *words, *["--base-file", standards] * (words[0] == "fit"), "--format", "json")
    assert outcome.status == 0, outcome.err
    tables = json.loads(outcome.out)["tables"]
    for key, expected in case["expected"].items():
        table, column = key.split(".")
        picks = case.get("rows", {}).items()
        rows = [row for row in tables[table] if all(row[k] in wanted for k, wanted in picks)]
        for row, figure in zip(rows, np.atleast_1d(expected), strict=True):
            if figure is not None:
                assert row[column] == pytest.approx(figure, abs=case["tolerance"][key]), key


def test_the_worked_examples_hold_with_our_own_standards():
    figures = prodemog.verify(*EXAMPLES)["figures"]
    assert len(figures) == 121 and figures["holds"].all()


@pytest.mark.slow
def test_how_far_our_own_standards_move_the_answers(standards):
    base = prodemog.read(standards, prodemog.LifeTable)
    moved = {}
    for method, sample, options, column in (
        ("child-mortality", "children-malawi-2008", {"mean_age": 28}, "q0"),
        ("child-mortality", "children-malawi-2008", {"mean_age": 28}, "q5"),
        ("orphanhood", "mothers-iraq-1997", {"mean_age": 28.28}, "q15_60"),
        (
            "widowhood",
            "husbands-bolivia-1975",
            {"spouse": "husband", "smam": "23.2,25.3"},
            "q15_60",
        ),
    ):
        data = prodemog.read(f"sample:{sample}", prodemog.methods("fit")[method].inputs[0].kinds)
        for family in dict.fromkeys(base.labels["family"].tolist()):
            ours, theirs = (
                prodemog.fit(method, data, family=family, base_file=each, **options)["estimates"]
                for each in (None, base.select(family=family))
            )
            moved[column] = max(moved.get(column, 0), np.abs(ours[column] - theirs[column]).max())
    assert moved == pytest.approx({"q0": 0.0004, "q5": 0.0003, "q15_60": 0.0014}, abs=0.00005)
