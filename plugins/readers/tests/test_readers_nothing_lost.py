"""Long lists of labels, large files and loose wording lose no rows and change no unit."""

import pytest

import prodemog_core as prodemog
from prodemog_core._run import read as core
from prodemog_readers._cells import text

pytestmark = pytest.mark.usefixtures("with_flags")


class ManyCauses(prodemog.Tabulation):
    kind = "deaths by many causes"
    others = "Deaths from this cause"
    deaths = prodemog.Field("Deaths")


def file(*lines):
    return "\n".join(lines).encode()


@pytest.fixture
def sieved(monkeypatch):
    """Reads a small table as a large one is read: rows are dropped before they have a meaning."""
    monkeypatch.setattr(core, "LARGE_BYTES", 0)
    monkeypatch.setattr(text, "_SIEVED_FROM", 0)

    def read(name, labels, **options):
        rows = (f"{label},{age},{90 - age}" for label in labels for age in (0, 5, 10))
        return prodemog.read(file(f"{name},age,count", *rows), **options)

    return read


@pytest.mark.parametrize("span", ["1980-2005", "1980-05", "1980:05"])
def test_a_large_file_gives_every_year_of_a_span(span, sieved):
    data = sieved("year", range(1950, 2021), where={"year": span})
    assert data.labels["year"].tolist() == list(range(1980, 2006))


@pytest.mark.parametrize("recode", ["Zaire=Congo", "country:Zaire=Congo"])
def test_a_large_file_gives_the_rows_that_are_recoded_to_what_is_selected(recode, sieved):
    labels = "Zaire,1990", "Congo,2000", "Chad,2000"
    data = sieved("country,year", labels, where={"country": "Congo"}, recode=recode)
    assert data.labels["year"].tolist() == [1990, 2000]


def test_a_large_file_gives_the_mujeres(sieved):
    assert sieved("sexo", "HM", where={"sex": "female"}).label("sex").tolist() == ["female"]
    assert sieved("sexo", "HM", where={"sex": "male"}).label("sex").tolist() == ["male"]
    assert sieved("sexo", "FM", where={"sex": "male"}).label("sex").tolist() == ["male"]


@pytest.mark.parametrize(("name", "recode"), [("T{}", "T7=Alba"), ("{}", "country:7=Alba")])
def test_one_of_thousands_of_labels_is_recoded(name, recode):
    rows = (f"{name.format(n)},5,6,7" for n in range(5001))
    data = prodemog.read(file("country,0-4,5-9,10+", *rows), prodemog.Population, recode=recode)
    assert data.labels["country"][7] == "Alba"


def test_hundreds_of_rows_that_name_their_ages_are_all_read():
    sexes = ("Male", "Female", "Total")
    rows = (f"{sex} population aged {age} years,{900 - age}" for sex in sexes for age in range(100))
    data = prodemog.read(file("indicator,2020", *rows), prodemog.Population)
    assert data.values.tolist() == [list(range(900, 800, -1))] * 3


def test_hundreds_of_causes_are_all_read():
    rows = (f"{age},C{cause:03}x,1" for cause in range(300) for age in (0, 5, 10))
    assert prodemog.read(file("age,cause,deaths", *rows), ManyCauses).deaths.tolist() == [[300] * 3]
    rows = (f"0,C{cause}x,1" for cause in range(2001))
    with pytest.raises(prodemog.ProdemogError, match="names 2,001 things, over the limit"):
        prodemog.read(file("age,cause,deaths", *rows), ManyCauses)


@pytest.mark.parametrize("unit", ["1,000,000", "1 000 000", "1000000", "million"])
def test_rates_per_million(unit):
    tables = prodemog.read(file(f"age;mx per {unit}", "0;4000", "1;200", "5;90000"))
    assert tables.mx[0] == pytest.approx([0.004, 0.0002, 0.09])


@pytest.mark.parametrize(
    ("title", "scale"),
    [
        ("Population of towns with over 10,000 inhabitants", 1),
        ("Population for rates per 100 000", 1),
        ("Population for rates per 1,000", 1),
        ("Population for rates per million", 1),
        ("Population (1,000)", 1000),
        ("Population ('000)", 1000),
        ("Population in 000s", 1000),
    ],
)
def test_a_number_in_a_title_is_not_always_a_unit(title, scale):
    deaths = file("age;deaths", "0;4", "1;2", "5;90")
    people = file(title, "age;population", "0;1000", "1;4000", "5;9000")
    tables = prodemog.read([deaths, people], prodemog.LifeTable)
    assert tables.exposures[0, 0] == 1000 * scale


@pytest.mark.parametrize("first", ["<=49", "up to 49", "49 and under"])
def test_up_to_an_age_is_no_open_group(first):
    data = prodemog.read(file("age,count", f"{first},700", "50-59,90", "60-69,80", "70+,60"))
    assert (data.ages.tolist(), data.values.sum()) == ([0, 50, 60, 70], 930)


@pytest.mark.parametrize(
    ("cell", "count", "taken"),
    [("1.234", 1.234, "decimals"), ('"1,234"', 1234, "a thousands separator")],
)
@pytest.mark.parametrize("name", ["population", "population of the town"])
def test_counts_that_could_have_decimals_or_thousands_get_a_note(name, cell, count, taken):
    data = prodemog.read(file(f"age,{name}", *(f"{age},{cell}" for age in ("0-4", "5-9", "10+"))))
    assert data.values.tolist() == [[count] * 3]
    assert f"are read with {taken}; --decimal overrides." in " ".join(data.notes)
