"""The report, as a parser sees it."""

import base64
from html.parser import HTMLParser

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Chart, Result, Table


class Page(HTMLParser):
    def __init__(self, result, **options):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        self.source = prodemog.render("html", result, **options)
        self.feed(self.source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, text):
        self.texts.append(text.strip())

    def values(self, *names):
        return [value for name, value in self.attributes if name in names]

    def pictures(self):
        return [base64.b64decode(source.partition(",")[2]) for source in self.values("src")]


@pytest.fixture(scope="module")
def beta():
    return prodemog.fit("beta", "sample:italy-1960")


def test_the_report_has_figures_charts_tables_notes_and_provenance(beta):
    page = Page(beta)
    wanted = [beta.title, "Italy, 1960", "5.30306", "0.1537", *beta.notes]
    assert set(wanted) <= set(page.texts)
    assert beta.provenance["inputs"][0]["sha256"] in page.texts
    assert page.tags.count("table") == len(beta.tables) - len(beta.details) - 1
    assert len(page.pictures()) == len(beta.charts) and b"<svg" in page.pictures()[0]


def test_the_report_needs_nothing_else(beta):
    page = Page(beta)
    assert not {"script", "link", "iframe"} & set(page.tags)
    assert "url(" not in page.source and "@import" not in page.source
    assert all(source.startswith("data:") for source in page.values("src"))
    assert set(page.values("href")) <= {f"#{name}" for name in page.values("id")}


def test_text_from_a_file_is_never_markup():
    text = "\"'><script>alert(1)</script>{{ 6 * 7 }}"
    table = Table({text: [text, "b"], "x": [1, 2], "y": [3.0, 4.0]}, labels=[text])
    result = Result(
        tables={"summary": table, text: table},
        title=text,
        notes=[text],
        warnings=[text + "\x1b[2J"],
        charts=[Chart(name="c", title=text, table=text, x="x", points=("y",))],
        provenance={"inputs": [{"name": text}]},
    )
    page = Page(result)
    assert "script" not in page.tags and "\x1b" not in page.source
    assert page.texts.count(text) >= 8 and page.values("alt") == [text]
    assert b"<script" not in page.pictures()[0]


def test_many_series_keep_their_summary_and_long_tables_are_shortened():
    summary = Table({"year": range(2000), "tfr": np.linspace(1, 3, 2000)}, labels=["year"])
    rates = summary.without("tfr").expand(age=np.arange(10))
    result = Result(tables={"summary": summary, "rates": rates})
    page = Page(result)
    assert {"Over all 2,000 series", "median", "19,980 rows left out"} <= set(page.texts)
    assert "--table rates" in page.texts
    assert 2000 < page.tags.count("tr") < 2100
    assert Page(result, table="summary").tags.count("table") == 1


def test_a_named_table_is_shown_in_full():
    result = Result(tables={"summary": Table({}), "long": Table({"n": range(600)})})
    assert Page(result).tags.count("tr") == 22
    assert Page(result, table="long").tags.count("tr") == 601


def test_a_series_that_failed_says_why(cli, tmp_path):
    lines = [f"{year},{age},0.{age}" for year in (1990, 1991) for age in range(15, 50, 5)]
    (tmp_path / "rates.csv").write_text("\n".join(["year,age,rate", *lines[:-1], "1991,45,"]))
    assert cli("fit beta", tmp_path / "rates.csv", "-o", tmp_path / "report.html").status == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "the rate at age 45 is missing</td>" in page and "Warning:" in page
