"""Labels that only describe a series stay out of its name."""

import pytest
from matplotlib.text import Text

import prodemog_core as prodemog
from prodemog_core import Chart, Result, Table


def result(places, indicators):
    labels = Table({"IndicatorId": indicators, "Location": places, "SourceYear": [2024] * 2})
    rates = labels.as_labels().expand(age=[1, 2], rate=[[1, 2], [2, 3]])
    return Result(
        title="Rates",
        tables={"summary": labels.as_labels().beside(n=[1, 2]), "rates": rates},
        charts=[Chart(name="rates", title="Rates", table="rates", x="age", lines=("rate",))],
        aliases={"": {"IndicatorId": ("aside",), "SourceYear": ("aside",)}},
    )


def test_a_heading_leaves_them_out():
    assert prodemog.render("text", result(["Kenya"] * 2, [17, 68])).startswith("Rates: Kenya\n")


@pytest.mark.parametrize(
    ("places", "is_needed"), [(["Kenya", "Chad"], False), (["Kenya", "Kenya"], True)]
)
def test_a_chart_names_one_only_if_nothing_else_tells_the_series_apart(places, is_needed):
    words = " ".join(text.get_text() for text in result(places, [17, 68]).figure().findobj(Text))
    assert "Kenya" in words
    assert "2024" not in words
    assert ("IndicatorId 68" in words) == is_needed


def test_a_heading_names_a_country_once():
    rows = (f"17,404,Kenya,KEN,2020,1,{age},0.1" for age in range(15, 50, 5))
    file = "\n".join(["IndicatorId,LocationId,Location,Iso3,Time,AgeId,Age,rate", *rows])
    heading = prodemog.render("text", prodemog.assess("ferpa", file.encode())).splitlines()[0]
    assert heading.endswith(": Kenya 2020")
