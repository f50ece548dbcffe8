"""Workbooks, Python objects, and texts long enough to be read in several chunks."""

import csv
import datetime
import subprocess
import sys

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import prodemog_core as prodemog
from prodemog_readers._cells import body, text
from prodemog_readers._cells.scanning import scan

AGES, RATES = [15, 20, 25, 30], [0.02, 0.125, 0.15, 0.1]


@pytest.fixture
def book(tmp_path):
    def save(**sheets):
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for name, rows in sheets.items():
            page = workbook.create_sheet(name)
            for row in rows:
                page.append(row)
        workbook.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


def test_the_sheet_that_holds_what_is_wanted_is_read(book):
    path = book(
        Rates=[("age", "rate"), *zip(AGES, RATES, strict=True)],
        Females=[("age", "count"), (0, 5), (1, 4)],
        Males=[("age", "count"), (0, 7), (1, 6)],
    )
    assert prodemog.read(path).values.tolist() == [RATES]
    data = prodemog.read(path, prodemog.Population)
    assert data.labels.rows() == [{"sex": "female"}]
    assert data.notes[0].startswith("Sheet 'Females' was read; --sheet takes another")
    assert prodemog.read(path, sheet="males").values.tolist() == [[7, 6]]
    with pytest.raises(prodemog.ProdemogError, match=r"no sheet 'Men'. Choose from: 'Rates'"):
        prodemog.read(path, sheet="Men")


def test_a_fault_in_a_sheet_is_not_passed_over(book):
    path = book(A=[("age", "rate"), (15, 0.1), (15, 0.2)], B=[("age", "rate"), (15, 0), (16, 0)])
    with pytest.raises(prodemog.ProdemogError, match=r"Sheet 'A'.* twice, on row 2 and row 3"):
        prodemog.read(path)


def test_groups_that_a_spreadsheet_made_into_dates(book):
    ages = ["0-4", datetime.date(2024, 9, 5), datetime.date(2014, 10, 1), "15+"]
    for rows in (zip(["age", *ages], ["count", 4, 3, 2, 1], strict=True), [ages, [4, 3, 2, 1]]):
        data = prodemog.read(book(Data=rows), prodemog.Population)
        assert data.ages.tolist() == [0, 5, 10, 15]
        assert any("'2024-09-05' as 5-9" in note for note in data.notes)


def test_a_number_in_a_cell_is_not_subject_to_the_decimal_mark(book):
    path = book(Data=[("age", "count"), (0, 1.234), (1, "2,5"), (2, "1.234")])
    assert prodemog.read(path).values.tolist() == [[1.234, 2.5, 1234]]
    with pytest.raises(prodemog.ProdemogError, match="could be 240000"):
        prodemog.read(book(Data=[("age", "count"), (0, "240.000"), (1, "231.075")]))


@pytest.mark.parametrize(
    "value",
    [
        {"age": np.array(AGES), "rate": np.array(RATES)},
        {"age": range(15, 35, 5), "rate": RATES, "country": "Togo"},
        dict(zip(AGES, RATES, strict=True)),
        {"rate": dict(zip(AGES, RATES, strict=True))},
        {1960: dict(zip(AGES, RATES, strict=True))},
        np.column_stack([AGES, RATES]),
        np.array([AGES, RATES]),
        (AGES, RATES),
        list(zip(AGES, RATES, strict=True)),
        np.array(list(zip(AGES, RATES, strict=True)), dtype=[("age", int), ("asfr", float)]),
    ],
)
def test_python_objects(value):
    data = prodemog.read(value)
    assert (data.ages.tolist(), data.values.tolist()) == (AGES, [RATES])


def test_an_array_of_series_by_ages():
    rates = np.array([RATES, RATES[::-1]])
    data = prodemog.read({"year": [1960, 1970], "age": AGES, "rate": rates})
    assert data.select(year=1970).values.tolist() == [RATES[::-1]]
    assert prodemog.read({"age": AGES, "rate": rates}).labels["series"].tolist() == [1, 2]


def test_pandas_series_pivots_and_missing_values():
    pandas = pytest.importorskip("pandas")
    assert prodemog.read(pandas.Series(RATES, index=AGES)).values.tolist() == [RATES]
    assert prodemog.read(pandas.DataFrame(zip(AGES, RATES, strict=True))).ages.tolist() == AGES
    frame = pandas.DataFrame(
        {"year": np.repeat([1960, 1970], 4), "age": AGES * 2, "rate": RATES * 2}
    )
    for index, columns in (("age", "year"), ("year", "age")):
        for values in ("rate", ["rate"]):
            data = prodemog.read(frame.pivot(index=index, columns=columns, values=values))
            assert data.select(year=1970).values.tolist() == [RATES]
    assert prodemog.read(frame[frame.year == 1970]).labels.rows() == [{"year": 1970}]
    frame = frame.convert_dtypes()
    frame.loc[5, "rate"] = pandas.NA
    assert prodemog.read(frame).problems().tolist() == [None, "the rate at age 20 is missing"]


def test_a_lazy_polars_frame():
    frame = pytest.importorskip("polars").LazyFrame({"age": AGES, "rate": [*RATES[:3], None]})
    np.testing.assert_array_equal(prodemog.read(frame).values, [[*RATES[:3], np.nan]])


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (RATES, "have no ages"),
        (np.array(RATES), "have no ages"),
        ({"rate": RATES}, "No column of ages"),
        ({"age": AGES, "rate": RATES[1:]}, "does not fit the other columns"),
        ({"age": AGES, "rate": [RATES, RATES[1:]]}, "does not fit the other columns"),
        ({}, "no values"),
        (3.5, "cannot be read from float"),
    ],
)
def test_objects_that_cannot_be_read(value, message):
    with pytest.raises(prodemog.ProdemogError, match=message):
        prodemog.read(value)


def test_reading_imports_no_frame_library():
    script = (
        "import sys, prodemog_core; prodemog_core.read({'age': [15, 16], 'rate': [0.1, 0.2]});"
        "sys.exit(bool({'pandas', 'polars', 'openpyxl'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@given(st.lists(st.text('ab1é,,"', max_size=12), min_size=1, max_size=6), st.integers(1, 3))
def test_the_fast_split_agrees_with_the_csv_module(lines, width):
    if found := scan("\n".join(lines), ",", width):
        columns = map(found.column, range(width))
        rows = zip(*([cells[n] for n in picks] for cells, picks in columns), strict=True)
        assert [list(row) for row in rows] == [row or [""] for row in csv.reader(lines)]


@pytest.mark.parametrize("separator", [",", "  "])
def test_a_text_in_many_chunks(separator, monkeypatch):
    monkeypatch.setattr(text, "_CHUNK", 500)
    monkeypatch.setattr(body, "_MOST_LEVELS", 50)
    rates = np.random.default_rng(1).random((80, 10)) / 5
    lines = [
        separator.join([f"a_name_of_many_bytes_{series}", str(15 + age), repr(float(rate))])
        for (series, age), rate in np.ndenumerate(rates)
    ]
    lines[300:300] = ["", "Continued"]
    header = separator.join(["code", "age", "rate"])
    shares = []
    with prodemog.watching(lambda activity, share: shares.append(share)):
        data = prodemog.read("\n".join([header, *lines]).encode())
    np.testing.assert_array_equal(data.values, rates)
    assert data.labels["code"][-1] == "a_name_of_many_bytes_79"
    assert len(shares) > 50
    other = separator.join(["a_name_of_many_bytes_69", "23", "0.5"])
    faults = prodemog.read("\n".join([header, *lines, other]).encode()).problems()
    assert [row for row, fault in enumerate(faults) if fault] == [69]
    assert "on line 702 and line 804" in faults[69]
