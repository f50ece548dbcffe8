"""What charts show and say, read from their matplotlib figures."""

import io
import itertools

import numpy as np
import pytest
from matplotlib.colors import to_hex
from matplotlib.image import imread
from matplotlib.text import Text

import prodemog_core as prodemog
from prodemog_core import Chart, ProdemogError, Result, Table

pytestmark = pytest.mark.usefixtures("with_flags")

AGES = np.arange(10.0, 60, 10)
FEMALE, MALE = "#d55e00", "#0072b2"


def fit(chart=None, aliases=None, **labels):
    """A result whose series lie the higher the later they come, with a chart of every layer."""
    keys = list(itertools.product(*labels.values()))
    series = Table(dict(zip(labels, zip(*keys, strict=True), strict=True))).as_labels()
    level = np.arange(1.0, len(keys) + 1)[:, None]
    fine = np.linspace(10, 50, 41)
    tables = {
        "summary": series,
        "rates": series.expand(age=AGES, observed=level * AGES, base=AGES, used=AGES > 10),
        "curve": series.expand(
            age=fine,
            theoretical=level * fine,
            theoretical_lower=level * fine - 1,
            theoretical_upper=level * fine + 1,
        ),
    }
    usual = {"lines": ("theoretical", "base"), "bands": ("theoretical",), "used": "used"}
    title = "Rates, observed and linked"
    drawn = Chart.of_fit("rates", title, "linked", line_table="curve", **usual | (chart or {}))
    return Result(tables=tables, charts=[drawn], aliases=aliases or {})


ONE_LINE = {"points": (), "lines": ("theoretical",), "bands": (), "used": None}


def words(figure):
    return " | ".join(text.get_text().replace("\n", " ") for text in figure.findobj(Text))


def colours(axes):
    return [to_hex(line.get_color()) for line in axes.get_lines()]


def test_one_series_has_every_layer():
    figure = fit(country=["Italy"], year=[1960]).figure()
    smooth, base, filled, hollow = figure.axes[0].get_lines()
    assert (len(smooth.get_xdata()), len(base.get_xdata())) == (41, 5)
    assert filled.get_xdata().tolist() == [20, 30, 40, 50]
    assert (hollow.get_xdata().tolist(), hollow.get_markerfacecolor()) == ([10], "white")
    assert figure.axes[0].collections[0].get_paths()[0].vertices[:, 1].max() == 51
    assert "Italy, 1960" in words(figure)


@pytest.mark.parametrize(
    "labels",
    [
        {"year": [1950, 1960]},
        {"year": range(1900, 2000)},
        {"country": range(200)},
        {"country": range(20), "sex": ["female", "male"]},
    ],
    ids=["two years", "100 years", "200 countries", "20 countries by sex"],
)
def test_a_chart_that_leaves_out_a_declared_layer_says_so(labels):
    figure = fit(**labels).figure()
    keyed = [text.get_text() for legend in figure.legends for text in legend.get_texts()]
    if len(labels.get("year", ())) == 2:
        assert {"observed", "linked", "base", "limits"} <= set(keyed)
        assert "Not shown" not in words(figure) and "observed and linked" in words(figure)
    else:
        assert "Not shown, with so many series: observed; base; limits." in words(figure)
        assert "Rates (fitted only)" in words(figure) and "observed and" not in words(figure)
    assert "--" not in words(figure)


def test_a_title_of_the_users_own_does_not_hide_what_is_left_out():
    said = words(fit(year=range(1900, 1920)).figure(title="Figure 3"))
    assert "Figure 3" in said and "Rates" not in said and "Not shown" in said


def test_a_layer_with_no_values_and_a_series_with_none_are_named():
    table = Table({"k": [*"aabb"], "x": [1, 2, 1, 2], "y": [1, 2, np.nan, np.nan]}, ["k"])
    chart = Chart(name="c", title="", table="summary", x="x", lines=("y",), points=("seen",))
    said = words(Result(tables={"summary": table.beside(seen=np.nan)}, charts=[chart]).figure())
    assert "There are no values for: seen. 1 of 2 series have no values here." in said


def test_years_get_a_colour_scale_and_the_title_names_the_data():
    aliases = {"code": {"SWE": ("Sweden", "752")}}
    figure = fit(ONE_LINE, aliases, code=["SWE"], year=range(1900, 2000), sex=["female"]).figure()
    assert "Sweden, females, 1900-1999" in words(figure)
    assert figure.axes[1].get_ylim() == (1900, 1999)


def test_countries_are_a_grey_field_with_the_extremes_and_the_highlighted_named():
    names = {code: (f"Land {code}", f"L{code}") for code in range(200)}
    names[7] = ("Korea, Republic of",)
    result = fit(ONE_LINE, {"country_code": names}, country_code=range(200))
    [axes] = result.figure(highlight="Korea, Republic of,l50").axes
    assert [to_hex(colour) for colour in axes.collections[0].get_colors()] == ["#b4b4b4"]
    named = {text.get_text().replace("\n", " "): text.xy for text in axes.texts}
    ends = {"Land 0": 50, "Korea, Republic of": 400, "Land 50": 2550, "Land 199": 10_000}
    assert named == {name: (50, y) for name, y in ends.items()}
    with pytest.raises(ProdemogError, match=r"no series 'Korae' to highlight.*Korea"):
        result.figure(highlight="Korae")


def test_each_sex_has_one_colour_everywhere():
    assert colours(fit(ONE_LINE, sex=["male", "female"]).figure().axes[0]) == [MALE, FEMALE]
    assert colours(fit(ONE_LINE, sex=["female"]).figure().axes[0]) == [FEMALE]
    table = Table({"age": [0, 5], "e_female": [3.0, 2], "male": [2.0, 1]})
    lines = Chart(name="c", title="", table="summary", x="age", lines=("male", "e_female"))
    bars = Chart(name="p", title="", table="summary", x="age", bars=lines.lines, kind="pyramid")
    first, second = Result(tables={"summary": table}, charts=[lines, bars]).figure().axes
    assert colours(first) == [MALE, FEMALE]
    assert [to_hex(side.get_facecolor()[0]) for side in second.collections] == [MALE, FEMALE]


def test_a_line_table_with_further_labels_gives_a_line_for_each():
    curves = Table({"curve": ["beta", "gamma"]}).as_labels().expand(age=AGES, theoretical=AGES)
    tables = {"summary": Table({"age": AGES, "observed": AGES}), "curves": curves}
    figure = Result(
        tables=tables, charts=[Chart.of_fit("summary", "", line_table="curves")]
    ).figure()
    assert [text.get_text() for text in figure.legends[0].get_texts()] == [
        "observed",
        "beta",
        "gamma",
    ]


def test_a_result_of_many_years_gets_its_e0_over_time():
    periods = [f"{year}-{year + 5}" for year in (1970, 1950, 1955, 1960, 1965)]
    rates = np.outer([1, 5, 4, 3, 2], [0.01, 0.001, 0.002, 0.1])
    tables = prodemog.LifeTable.from_mx([0, 1, 5, 60], rates, labels={"period": periods})
    result = prodemog.fit("life-table", tables)
    [line] = result.figure("e0").axes[0].get_lines()
    assert line.get_xdata().tolist() == [1952.5, 1957.5, 1962.5, 1967.5, 1972.5]
    assert line.get_ydata().tolist() == sorted(result.summary["e0"])


def test_size_and_dpi_give_the_pixels_and_no_text_runs_off():
    result = fit(ONE_LINE, country=[f"The Federated States of Place {k}" for k in range(20)])
    picture = prodemog.render("png", result, size="10.16x7.62cm", dpi=50)
    assert imread(io.BytesIO(picture)).shape[:2] == (150, 200)
    figure = result.figure(size="4x3", title="A very long title " * 4)
    left, foot, right, top = figure.get_tightbbox().extents
    assert min(left, foot) >= 0 and right <= 4 and top <= 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"size": "big"}, "as 7x4.5 or 17x11cm"),
        ({"size": "800x600"}, "--dpi sets the pixels"),
        ({"size": "1.5x1.5"}, "no room for the panels"),
        ({"size": "50x50", "dpi": 1200}, "100 megapixels"),
    ],
)
def test_sizes_that_cannot_be_drawn(options, message):
    with pytest.raises(ProdemogError, match=message):
        prodemog.render("png", fit(year=[1950, 1960]), **options)


def test_a_failed_series_with_no_year_leaves_the_axis_numeric():
    table = Table({"k": [*"aab"], "year": [2000, 2010, None], "y": [1, 2, np.nan]}, ["k", "year"])
    chart = Chart(name="c", title="", table="summary", x="year", lines=("y",))
    [line] = Result(tables={"summary": table}, charts=[chart]).figure().axes[0].get_lines()
    assert line.get_xdata().tolist() == [2000, 2010]


@pytest.mark.parametrize("column", ["Sex", "gender", "Geschlecht"])
def test_the_sexes_are_known_whatever_their_column_is_called(column):
    figure = fit(ONE_LINE, **{column: ["male", "female"]}, year=[1960], area=["rural"]).figure()
    assert colours(figure.axes[0]) == [MALE, FEMALE]
    assert "rural, males and females, 1960" in words(figure)
    alone = fit(ONE_LINE, **{column: ["female"]}).figure(highlight="females")
    assert colours(alone.axes[0]) == [FEMALE]


def test_coded_sexes_get_a_colour_each():
    figure = fit(ONE_LINE, sex=[1, 2]).figure()
    assert len(set(colours(figure.axes[0])) - {MALE, FEMALE}) == 2
    assert "sex 1 and sex 2" in words(figure)


@pytest.mark.parametrize(
    ("labels", "subtitle"),
    [
        ({"Staat": [*"abcdef"]}, "6 countries"),
        ({"code": ["KEN"], "country": ["Kenya"], "location": ["rural"]}, "Kenya, rural"),
        ({"date": [f"2020-{month:02}" for month in range(1, 13)]}, "2020"),
    ],
)
def test_places_and_dates_in_a_subtitle(labels, subtitle):
    assert fit(ONE_LINE, **labels).figure(highlight="").texts[1].get_text() == subtitle


def test_one_year_of_many_has_a_line():
    years = Table({"year": range(1900, 1920)}).as_labels()
    fitted = np.where(years["year"][:, None] == 1905, 2 * AGES, np.nan)
    tables = {"summary": years, "rates": years.expand(age=AGES, observed=AGES, theoretical=fitted)}
    figure = Result(tables=tables, charts=[Chart.of_fit("rates", "Rates")]).figure()
    assert len(figure.axes[0].get_lines()) == 1
    assert "1905" in words(figure) and "19 series have no such line." in words(figure)


def test_a_long_label_beside_a_low_panel_keeps_off_the_subtitle():
    chart = ONE_LINE | {"y_label": "Deaths per person-year"}
    figure = fit(chart, country=["Italy"]).figure(size="5x1.8")
    label, subtitle = figure.axes[0].yaxis.label, figure.texts[1]
    assert label.get_window_extent().y1 <= subtitle.get_window_extent().y0
