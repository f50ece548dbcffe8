"""The workbook, read back with openpyxl and as the XML that it is."""

import io
import zipfile

import numpy as np
import openpyxl
import pytest

import prodemog_core as prodemog
from prodemog_core import Result, Table
from prodemog_renderers import _xlsx


def workbook(result, **options):
    return openpyxl.load_workbook(io.BytesIO(prodemog.render("xlsx", result, **options)))


def rows(sheet):
    return list(sheet.iter_rows(values_only=True))


@pytest.fixture(scope="module")
def beta():
    return prodemog.fit("beta", "sample:italy-1960", year=1960)


def test_each_table_has_a_sheet_of_real_numbers(beta):
    book = workbook(beta)
    assert book.sheetnames == [*dict.fromkeys([beta.main, *beta.tables]), "notes"]
    for name, table in beta.tables.items():
        headings, *cells = rows(book[name])
        assert sorted(headings) == sorted(table.columns)
        for found, row in zip(cells, table, strict=True):
            assert list(found) == [
                pytest.approx(cell, rel=1e-15) if isinstance(cell, float) else cell
                for cell in map(row.get, headings)
            ]


def test_the_notes_sheet_has_notes_and_provenance(beta):
    book = workbook(beta, table="rates")
    assert book.sheetnames == ["rates", "notes"]
    lines = rows(book["notes"])
    assert ("Note", beta.notes[0]) in lines
    assert ("SHA-256", beta.provenance["inputs"][0]["sha256"]) in lines
    assert ("Selection", "year = 1960") in lines and ("Method", "fit beta") in lines


def test_figures_come_first_and_each_heading_has_its_meaning():
    table = Table({"year": [1960], "rr": [0.9], "tfr": [2.5]}, labels=["year"])
    book = workbook(Result(tables={"summary": table}))
    assert rows(book["summary"]) == [("year", "tfr", "rr"), (1960, 2.5, 0.9)]
    assert book["summary"]["B1"].comment.text == "Total fertility rate (births per woman)"
    assert ("summary: tfr", "Total fertility rate (births per woman)") in rows(book["notes"])


def test_text_like_the_writers_own_markup_stays_text():
    text = "<r><t>a</t></r></is><f>1</f></r>"
    assert rows(workbook(Result(tables={"summary": Table({"t": [text]})}))["summary"])[1] == (text,)


def test_progress_keeps_moving_while_a_workbook_is_written_and_packed():
    result, heard = Result(tables={"summary": Table({"x": np.sqrt(np.arange(20_000))})}), []
    with prodemog.watching(lambda *report: heard.append(report)):
        prodemog.render("xlsx", result)
    for activity in ("Writing the workbook", "Packing the workbook"):
        shares = [share for name, share in heard if name == activity]
        assert len(shares) >= 10 and shares == sorted(shares)


def test_a_full_disk_is_named(beta, monkeypatch):
    def full(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(zipfile.ZipFile, "write", full)
    with pytest.raises(prodemog.ProdemogError, match="temporary files: No space left"):
        prodemog.render("xlsx", beta)


def test_what_is_missing_is_an_empty_cell():
    table = Table({"x": [np.nan, np.inf, 1.5], "text": [None, "a", "b"], "ok": [True, False, True]})
    sheet = workbook(Result(tables={"summary": table}))["summary"]
    assert rows(sheet)[1:] == [(None, None, True), (None, "a", False), (1.5, "b", True)]


def test_text_stays_text():
    texts = ["=1+1", "+1", "-A1", "@SUM(A1)", "#N/A", "035", "1-4", "<b>&"]
    table = Table({"=A1": [*texts, "a\x00\x1bb", "x" * 40_000]})
    result = Result(tables={"summary": table}, title="=B2", notes=["=C3"])
    book = workbook(result)
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"s"}
    found = [row[0] for row in rows(book["summary"])]
    assert found == ["=A1", *texts, "a\ufffd\ufffdb", "x" * 32_767]
    with zipfile.ZipFile(io.BytesIO(prodemog.render("xlsx", result))) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_sheets_get_names_that_excel_accepts():
    names = ["summary", "Summary", "notes", "history", "a/b[c]", "'", "x" * 40, "x" * 41]
    book = workbook(Result(tables={name: Table({"name": [name]}) for name in names}))
    assert book.sheetnames == [
        *("summary", "Summary (2)", "notes (2)", "history (2)", "a b c", "table"),
        *("x" * 31, "x" * 27 + " (2)", "notes"),
    ]
    assert ("Sheets", "The table 'a/b[c]' is on: a b c.") in rows(book["notes"])


def test_a_long_table_runs_on_over_further_sheets(monkeypatch):
    monkeypatch.setattr(_xlsx, "_MOST_ROWS", 4)
    book = workbook(Result(tables={"summary": Table({"n": range(7)}), "none": Table({"n": []})}))
    assert [[row[0] for row in rows(sheet)] for sheet in book][:-1] == [
        ["n", 0, 1, 2],
        ["n", 3, 4, 5],
        ["n", 6],
        ["n"],
    ]


def test_a_table_too_wide_is_refused():
    table = Table({str(column): [1] for column in range(16_385)})
    with pytest.raises(prodemog.ProdemogError, match="more columns than a sheet"):
        workbook(Result(tables={"summary": table}))


def test_the_file_does_not_depend_on_the_time(beta):
    with zipfile.ZipFile(io.BytesIO(prodemog.render("xlsx", beta))) as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
        assert archive.read("docProps/core.xml").count(b">1980-01-01T00:00:00Z<") == 2


def test_converted_data_read_back(cli, tmp_path):
    assert cli("convert sample:italy-1930-1965 -o", tmp_path / "rates.xlsx").status == 0
    back, data = prodemog.read(tmp_path / "rates.xlsx"), prodemog.read("sample:italy-1930-1965")
    assert back.values == pytest.approx(data.values, rel=1e-15)
    assert back.labels.rows() == data.labels.rows()
