"""FORQ's QP files feed PROJECT as they are written, as in the manual's sections 7.3 and 16."""

import json

import pytest

import prodemog_core as prodemog

MODEL = {"q0": "0.100:0.010", "xm": "58:42", "periods": 20}
SEXES = ("female", "male")


def qp_files(cli, folder, year):
    files = [folder / f"QP{sex[0].upper()}.DOC" for sex in SEXES]
    flags = " ".join(f"--{name} {value}" for name, value in MODEL.items())
    for sex, file in zip(SEXES, files, strict=True):
        line = f"project forq --sex {sex} --start-year {year} {flags} --table survival -o"
        outcome = cli(line, file)
        assert outcome.status == 0, outcome.err
    return files


def projected(cli, *files):
    outcome = cli("project population --format json", *files)
    assert outcome.status == 0, outcome.err
    assert all("only an example" in line for line in outcome.err.splitlines() if "Warning" in line)
    return json.loads(outcome.out)["tables"]


def test_the_files_project_as_the_unrounded_ratios_do(cli, tmp_path):
    others = "sample:synthetic-population", "sample:synthetic-fertility"
    tables = projected(cli, *qp_files(cli, tmp_path, 2000), *others)
    models = [prodemog.project("forq", sex=sex, start_year=2000, **MODEL) for sex in SEXES]
    exact = prodemog.project("population", *others, *(model.data["survival"] for model in models))
    assert [row["year"] for row in tables["summary"]] == list(range(2000, 2080, 5))
    totals = [row["total"] for row in tables["summary"]]
    assert totals == pytest.approx(exact.summary["total"], rel=2e-5)
    for sex, model in zip(SEXES, models, strict=True):
        # FORQ's E0 is a trapezoid sum, a little above the sum of L.
        e0 = [row[f"e0_{sex}"] for row in tables["periods"]]
        assert e0 == pytest.approx(model.summary["e0"][:15], abs=0.1)


def test_the_files_join_an_old_population_and_its_fertility(cli, tmp_path, real_data):
    old = [real_data / "legacy" / name for name in ("MFCON.DOC", "FECON.DOC")]
    tables = projected(cli, *old, *qp_files(cli, tmp_path, 1985))
    girls = {
        (row["year"], row["age"]): row["count"]
        for row in tables["population"]
        if row["sex"] == "female"
    }
    assert len(tables["periods"]) == 15
    # The ratio for ages 0-4 in 1985, as printed in the manual's Table 7.
    assert girls[1990, 5] / girls[1985, 0] == pytest.approx(0.96184, abs=1.5e-5)
