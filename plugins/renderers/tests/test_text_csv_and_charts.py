import csv
import io
from xml.etree import ElementTree

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Chart, Result, Table

HOSTILE = ["=1+1", "$x^{$ <b>", "\x1b[31mred", 'a,"b"', "_hidden"]


def fitted(count, names=None):
    rates = prodemog.read("sample:italy-1960")
    values = rates.values * np.linspace(0.5, 1.5, count)[:, None]
    labels = {"place": names or [f"place {k}" for k in range(count)]}
    return prodemog.fit("gamma", prodemog.Fertility(ages=rates.ages, values=values, labels=labels))


def test_the_text_of_one_series(cli, file_regression):
    file_regression.check(cli("fit gamma sample:italy-1960 --method moments").out, encoding="utf-8")


def test_the_text_of_2000_series_fits_two_screens():
    result = fitted(2000)
    lines = prodemog.render("text", result).splitlines()
    assert len(lines) < 80
    assert max(map(len, lines)) <= 100
    assert any("1,985 more rows" in line for line in lines)
    assert len(prodemog.render("text", result, table="summary").splitlines()) == 2001


def test_csv_keeps_every_digit():
    result = fitted(3)
    rows = list(csv.DictReader(io.StringIO(prodemog.render("csv", result, table="rates"))))
    assert [float(row["theoretical"]) for row in rows] == list(result["rates"]["theoretical"])


def test_text_from_a_file_stays_text():
    result = fitted(len(HOSTILE), HOSTILE)
    cells = [row[0] for row in csv.reader(io.StringIO(prodemog.render("csv", result)))]
    assert cells[1:] == ["'=1+1", *HOSTILE[1:]]
    assert "\x1b" not in prodemog.render("text", result) + prodemog.render("legacy", result)
    drawing = ElementTree.fromstring(prodemog.render("svg", result))
    assert not [element for element in drawing.iter() if element.tag.endswith("}b")]


@pytest.mark.parametrize(
    ("format", "mark"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_a_picture_is_the_same_each_time(format, mark):
    first, second = (prodemog.render(format, fitted(1)) for _ in range(2))
    assert first.startswith(mark)
    assert first == second


def test_many_series_share_one_panel():
    assert b"200 places" in prodemog.render("svg", fitted(200))


def test_a_pyramid_has_positive_labels_on_both_sides():
    table = Table({"age": [0, 5, 10], "male": [3.0, 2, 1], "female": [3.0, 2, 2]})
    chart = Chart(
        name="pyramid", title="", table="summary", x="age", bars=("male", "female"), kind="pyramid"
    )
    drawing = prodemog.render("svg", Result(tables={"summary": table}, charts=[chart])).decode()
    assert drawing.count("<!-- 3 -->") == 2
    assert "<!-- -" not in drawing
    assert "<!-- \N{MINUS SIGN}" not in drawing
