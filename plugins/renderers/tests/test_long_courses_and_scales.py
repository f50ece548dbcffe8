"""Summaries that run through the years, and lines at the edge of a scale."""

import numpy as np
import pytest
from matplotlib.text import Text

import prodemog_core as prodemog
from prodemog_core import Chart, Result, Table


def course(verb, label="year", regions=2):
    rows = Table({"region": [f"R{n}" for n in range(regions)]}).expand(**{label: range(2023, 2053)})
    return Result(
        verb=verb, tables={"summary": rows.as_labels().beside(total=np.arange(len(rows)))}
    )


@pytest.mark.parametrize(("verb", "label"), [("project", "year"), ("link", "cohort")])
def test_a_course_shows_its_ends_and_every_fifth_year(verb, label):
    text = prodemog.render("text", course(verb, label))
    years = [int(line.split()[1]) for line in text.splitlines() if line.startswith("  R1")]
    assert years == [2023, *range(2025, 2051, 5), 2052]
    assert "--table summary shows all 60 rows" in text


def test_observed_years_are_all_shown():
    assert prodemog.render("text", course("fit")).count("  R1") == 30


@pytest.mark.parametrize("format", ["text", "html"])
def test_years_ahead_are_not_ranged_as_series(format):
    assert "Over all" not in prodemog.render(format, course("project", regions=20))
    assert "Over all 600 series" in prodemog.render(format, course("fit", regions=20))


def test_a_shortened_table_by_age_shows_rows_that_have_figures(cli):
    text = cli("link cohorts sample:synthetic-periods").out
    assert len(text.splitlines()) <= 76
    assert text.split("\nrates\n")[1].split()[:3] == ["cohort", "age", "rate"]


def drawn(line, **chart):
    rates = Table({"age": [1, 2, 3], "observed": [0.1, 0.5, 1], "theoretical": line})
    tables = {"summary": Table({"n": [3]}), "rates": rates}
    return Result(tables=tables, charts=[Chart.of_fit("rates", "Rates", **chart)]).figure()


@pytest.mark.parametrize(("lowest", "is_cut"), [(0.05, False), (1e-6, True)])
def test_a_log_scale_says_when_it_cuts_a_line_off(lowest, is_cut):
    figure = drawn([lowest, 0.5, 1], log_y=True)
    assert (figure.axes[0].get_ylim()[0] > lowest) == is_cut
    assert any("runs off" in text.get_text() for text in figure.findobj(Text)) is is_cut


def test_a_line_that_stays_at_nothing_is_not_hidden_by_the_axis():
    assert drawn([0.0] * 3, points=(), lines=("observed", "theoretical")).axes[0].get_ylim()[0] < 0


@pytest.mark.parametrize("level", [None, 0])
def test_a_panel_of_noughts_starts_at_nought(level):
    [axes] = drawn([0.0] * 3, points=(), lines=("theoretical",), level=level).axes
    assert -0.05 < axes.get_ylim()[0] < 0 < axes.get_ylim()[1]
