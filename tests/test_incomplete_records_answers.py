"""The known answers for census fertility, completeness, decrements, conception and history."""

import json
import shlex

import numpy as np
import pytest

FILES = ("fertility", "parity_progression", "deaths", "census", "decrements", "reproduction")


def standard_file(folder, sex, path):
    """The standard with which the answers were made, as a life table."""
    rows = [line.split(",") for line in (folder / "standard_logits.csv").read_text().split()]
    logits = [(age, float(y)) for family, own, age, y in rows[1:] if (family, own) == ("west", sex)]
    lines = (f"{age},{100_000 / (1 + np.exp(2 * y))}\n" for age, y in logits)
    path.write_text("age,lx\n0,100000\n" + "".join(lines))
    return path


def found(tables, name, rows):
    table, _, column = name.rpartition(".")
    chosen = tables[table or "life_table"]
    for key, wanted in rows.items():
        chosen = [row for row in chosen if row.get(key, wanted[0]) in wanted]
    return [row[column] for row in chosen]


def check(case, tables):
    for name, expected in case["expected"].items():
        rows = {} if name.startswith("summary.") else case.get("rows", {})
        ours = found(tables, name, rows)
        wanted = expected if isinstance(expected, list) else [expected] * len(ours)
        assert ours, name
        for value, figure in zip(ours, wanted, strict=True):
            assert figure is None or abs(value - figure) <= case["tolerance"][name], (
                case["id"],
                name,
            )


@pytest.mark.parametrize("name", [*FILES, "historical"])
def test_every_case_holds(name, real_data, cli, tmp_path, monkeypatch):
    folder = real_data.parent / "indirect"
    monkeypatch.chdir(folder / "known_answers")
    for case in json.loads((folder / "known_answers" / f"{name}.json").read_text())["cases"]:
        if case["id"] == "logistic_three_values":
            continue  # It has no input file: the historical plugin's own tests hold it.
        command = case["command"].removeprefix("prodemog ")
        lines = [command]
        if name == "deaths":
            sex = "male" if "south_africa" in case["id"] else "female"
            base = standard_file(folder / "coefficients", sex, tmp_path / f"{sex}.csv")
            # Only the pinned output of another standard depends on which standard is used.
            lines *= case["id"] != "el_salvador_preston_coale"
            lines.append(f"{command} --base-file {shlex.quote(str(base))}")
        for line in lines:
            outcome = cli(f"{line} --format json")
            assert outcome.status == 0, (line, outcome.err)
            check(case, json.loads(outcome.out)["tables"])
