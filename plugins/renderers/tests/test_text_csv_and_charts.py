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


@pytest.fixture
def explained():
    labels = Table({"code": ["SWE"], "year": [1960]}).as_labels()
    return Result(
        title="A made-up fit",
        tables={
            "summary": labels.beside(rr=0.97, from_age=15, tfr=2.5, isc=10.5),
            "rates": labels.expand(age=np.arange(70), converged=True, rate=np.arange(70) / 100),
            "integrals": labels.beside(integral=1.5),
        },
        main="rates",
        details=("integrals",),
        aliases={"code": {"SWE": ("Sweden",)}},
    )


def test_the_text_of_one_series(explained, file_regression):
    file_regression.check(prodemog.render("text", explained), encoding="utf-8")


def test_a_page_explains_its_columns_and_keeps_details_for_those_who_ask(explained):
    page = prodemog.render("html", explained)
    order = ["Total fertility rate (births per woman)", "Youngest age used (years)", "R², the"]
    assert sorted(order, key=page.index) == order
    assert "Age-specific fertility rate (births per woman-year)</span> rate</th>" in page
    assert ">1.5<" not in page and ">1.5<" in prodemog.render("html", explained, table="integrals")
    assert prodemog.render("csv", explained, table="summary").startswith(
        "code,year,rr,from_age,tfr"
    )


@pytest.mark.parametrize(
    "line",
    [
        "fit beta sample:italy-1960",
        "fit heligman-pollard sample:italy-males-1950-53",
        "fit ltpa sample:italy-males-1950-53",
    ],
)
def test_the_text_of_one_series_fits_a_screen_and_a_half(line, cli):
    assert len(cli(line).out.splitlines()) <= 80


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


def test_a_mixed_column_in_csv_keeps_each_cells_own_form():
    cells = np.array([1, True, np.nan, "a"], dtype=object)
    result = Result(tables={"summary": Table({"n": range(4), "cell": cells})})
    assert prodemog.render("csv", result) == "n,cell\n0,1\n1,true\n2,\n3,a\n"
