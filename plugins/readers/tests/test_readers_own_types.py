"""A plugin's own data type is read like the built-in ones."""

import gzip
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import prodemog_core as prodemog

TUTORIAL = Path(__file__).parents[3] / "docs" / "plugins.md"
USE = """
import pandas, prodemog
for source in ("comma.csv", "semicolon.csv", "packed.csv.gz", "book.xlsx"):
    prodemog.save(prodemog.assess("household-size", source, where="town=Alba"), "result.json")
    assert prodemog.replay("result.json").summary["same"][0]
    print(prodemog.Result.from_json(open("result.json").read()).summary["mean_size"])
frame = pandas.read_csv("comma.csv")
print(prodemog.assess("household-size", frame, where="town=Alba").summary["mean_size"])
print(prodemog.convert("comma.csv")["data"].columns)
"""


class Deaths(prodemog.Tabulation):
    kind = "deaths by cause"
    others = "Deaths from one cause"
    deaths = prodemog.Field("All deaths", names=["all causes"])
    population = prodemog.Field("People", required=False)


class Waits(prodemog.Tabulation):
    kind = "waits"
    by, by_names = "month", ("cycle",)
    conceptions = prodemog.Field("Conceptions")
    censored = prodemog.Field("Lost", required=False)


def read(text, kind, **options):
    return prodemog.read(text.replace(" / ", "\n").encode(), kind, **options)


def test_the_tutorials_type_is_read_from_everywhere_selected_and_replayed(tmp_path):
    blocks = dict(re.findall(r"```\w+ title=(\S+)\n(.*?)```", TUTORIAL.read_text("utf-8"), re.S))
    code, text = blocks["extras/extras/households.py"], blocks["households.csv"]
    assert "._" not in code
    record = tmp_path / "households-1.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: households\nVersion: 1\n")
    (record / "entry_points.txt").write_text("[prodemog]\nhouseholds = households\n")
    (tmp_path / "households.py").write_text(code)
    (tmp_path / "comma.csv").write_text(text)
    (tmp_path / "semicolon.csv").write_text(text.replace(",", ";"))
    (tmp_path / "packed.csv.gz").write_bytes(gzip.compress(text.encode()))
    book = openpyxl.Workbook()
    for line in text.splitlines():
        book.active.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    book.save(tmp_path / "book.xlsx")
    paths = os.pathsep.join([str(tmp_path), *sys.path])
    done = subprocess.run(
        [sys.executable, "-c", USE],
        cwd=tmp_path, env=os.environ | {"PYTHONPATH": paths}, capture_output=True, text=True,
    )  # fmt: skip
    lines = done.stdout.splitlines()
    assert lines == ["[2.625]"] * 5 + ["('town', 'age', 'households', 'members')"], done.stderr


def test_further_columns_are_kept_and_an_open_group_has_no_end():
    data = read("age,All causes,pop,cancer / 0-4,9,90,1 / 5-9,8,80,2 / 10+,7,70,3", Deaths)
    assert list(data.columns) == ["deaths", "population", "cancer"]
    assert data.columns["cancer"].tolist() == [[1, 2, 3]]
    assert data.ends.tolist() == [5, 10, np.inf]


def test_a_long_file_names_the_field_on_each_row():
    rows = "0,all causes,9 / 0,cancer,1 / 5,all causes,8 / 5,cancer,2"
    data = read(f"age,cause,value / {rows}", Deaths)
    assert {name: each.tolist() for name, each in data.columns.items()} == {
        "deaths": [[9, 8]],
        "cancer": [[1, 2]],
    }
    assert np.isnan(data.population).all()


def test_a_sex_in_a_name_is_a_label():
    data = read("age,deaths_male,deaths_female / 0,9,7 / 5,8,6", Deaths)
    assert data.select(sex="female").deaths.tolist() == [[7, 6]]


def test_by_month_an_age_is_a_label():
    data = read("age,cycle,conceptions / 20-24,1,9 / 20-24,2,5 / 25-29,1,7 / 25-29,2,4", Waits)
    assert data.select(age="25-29").conceptions.tolist() == [[7, 4]]
    assert (data.starts.tolist(), data.ends.tolist()) == ([1, 2], [2, 3])


def test_the_user_names_the_columns(with_flags):
    text = "m,a,b / 1,9,1 / 2,5,0 / 3,2,1"
    with pytest.raises(prodemog.ProdemogError, match="--column month=NAME"):
        read(text, Waits)
    data = read(text, Waits, column="month=m,conceptions=a,censored=b")
    assert data.censored.tolist() == [[1, 0, 1]]


def test_a_constant_word_after_the_axis_is_a_label():
    data = read("month,parent,conceptions / 1,father,9 / 2,father,5", Waits)
    assert data.labels.rows() == [{"parent": "father"}]


def test_survivors_and_years_lived_are_no_rivals():
    class Both(prodemog.Tabulation):
        kind = "survivors and years lived"
        lx = prodemog.Field("Survivors")
        lived = prodemog.Field("Years lived", names=["Lx"])

    data = read("age,Lx,lx / 0,480,100 / 5,440,90", Both)
    assert (data.lx.tolist(), data.lived.tolist()) == ([[100, 90]], [[480, 440]])
    assert list(read("age,deaths,Lx,flu / 0,9,480,1 / 5,8,440,2", Deaths).columns) == [
        "deaths",
        "flu",
    ]


def test_a_much_shorter_series_is_one_of_its_own():
    rows = [f"{name},{n},5" for name, last in (("a", 24), ("b", 3)) for n in range(1, last + 1)]
    data = read(" / ".join(["clinic,month,conceptions", *rows]), Waits)
    assert np.isfinite(data.conceptions).sum(axis=1).tolist() == [24, 3]


@pytest.mark.parametrize(
    ("row", "message"), [("2,-5", "at month 2 is negative"), ("2x7,5", "the month '2x7' is not")]
)
def test_a_message_names_the_types_own_axis(row, message):
    with pytest.raises(prodemog.ProdemogError, match=message):
        read(f"month,conceptions / 1,9 / {row} / 3,4", Waits)


@pytest.mark.parametrize("total", ["", " / 0,Total,9,90 / 5,Total,8,80"])
def test_causes_in_long_form(total):
    rows = "0,cancer,1,90 / 0,other,8,90 / 5,cancer,2,80 / 5,other,6,80"
    data = read(f"age,Cause of death,deaths,population / {rows}{total}", Deaths)
    assert {name: each.tolist() for name, each in data.columns.items()} == {
        "deaths": [[9, 8]],
        "population": [[90, 80]],
        "cancer": [[1, 2]],
        "other": [[8, 6]],
    }
    assert any("is the sum of the 2 given" in note for note in data.notes) == (not total)


def test_further_columns_may_be_declared_signed():
    class Changes(prodemog.Tabulation):
        kind = "changes by age"
        others, signed_others = "A change", True

    assert read("age,net / 0,-3 / 5,4", Changes).columns["net"].tolist() == [[-3, 4]]
