"""Tables as yearbooks, classrooms and spreadsheets set them out, each with its right figures."""

import io
import re
import zipfile

import numpy as np
import openpyxl
import pytest

import prodemog_core as prodemog

pytestmark = pytest.mark.usefixtures("with_flags")

GROUPS = "15-19,20-24,25-29"
AGES = [0, 1, *range(5, 90, 5)]
MX = np.array([0.003, 0.0002, *(0.0001 + 0.00002 * np.exp(0.1 * np.array(AGES[2:])))])


def read(lines, kind=(), **options):
    return prodemog.read(lines.replace("|", "\n").encode(), kind, **options)


@pytest.mark.parametrize(
    "lines",
    [
        "age,rate|[15-20[,20|[20-25[,120|[25-30[,150",
        "age,rate|15-19*,20|20-24 (a),120|25-29,150|TFR (15-29),1.45",
        "age,rate|15-19,2%|20-24,12 %|25-29,15%",
        "age,rate (‰)|15-19,20‰|20-24,120‰|25-29,150‰",
        "age_from,age_to,ASFR|15,19,20|20,24,120|25,29,150",
        "Âge;Nombre de naissances pour 10 000 femmes|15-19;200|20-24;1200|25-29;1500",
        "year,X15.19,X20.24,X25.29|1960,20,120,150",
        f"Year,All ages,{GROUPS}|1960,95,20,120,150",
        f"Year,Age of mother,,|,{GROUPS}|1960,20,120,150",
        f"Age,{GROUPS}|ASFR,20,120,150",
        f"Age,{GROUPS}|Women,1000,2000,1000|Births,20,240,150",
        "age,Women (thousands),Number of births|15-19,1,20|20-24,2,240|25-29,1,150",
        "Year,"
        + ",".join(
            f"Fertility rate - Sex: all - Age: {group} - Variant: estimates"
            for group in GROUPS.split(",")
        )
        + "|1960,20,120,150",
        "Age,Value,Value Footnotes|15-19,20,1|20-24,120,|25-29,150,||footnoteSeqID,Footnote|1,Late",
    ],
)
def test_one_schedule_in_many_guises(lines):
    data = read(lines, prodemog.Fertility)
    assert data.ages.tolist() == [15, 20, 25]
    assert data.values == pytest.approx(np.array([[0.02, 0.12, 0.15]]))


@pytest.mark.parametrize(
    "lines",
    [
        "Age,Male,Female,Male %,Female %|0-4,50,40,25,20|5-9,60,70,30,35|10+,90,90,45,45",
        "Età,Maschi,,Femmine,|,v.a.,%,v.a.,%|0-4,50,25,40,20|5-9,60,30,70,35|10+,90,45,90,45",
        "Age,Male,,Female,|,Number,Percent,Number,Percent|0-4,50,25,40,20|5-9,60,30,70,35|10+,90,45,90,45",
        "Age,Male,Female|0-4,-50,40|5-9,-60,70|10+,-90,90",
        "Edad,H,M|0-4,50,40|5-9,60,70|10-ω,90,90",
        "Âge;Nombre d'hommes;Nombre de femmes|[0,5);50;40|[5,10);60;70|[10,Inf);90;90",
        "Age,Male,Female|.Under 5 years,50,40|.5 to 9 years,60,70|.10 years and over,90,90",
        "Age,Population|Males|0-4,50|5-9,60|10+,90|Females|0-4,40|5-9,70|10+,90",
        "Age,Population|Males,|0-4,50|5-9,60|10+,90|,|Females,|0-4,40|5-9,70|10+,90|Provisional,",
    ],
)
def test_one_population_in_many_guises(lines):
    data = read(lines)
    assert isinstance(data, prodemog.Population)
    assert data.ages.tolist() == [0, 5, 10]
    assert data.label("sex").tolist() == ["male", "female"]
    assert data.values.tolist() == [[50, 60, 90], [40, 70, 90]]


@pytest.mark.parametrize(
    "lines",
    [
        "age,1960,1970,Total|15-19,20,25,45|20-24,120,131,251|25-29,150,149,299",
        "age,1960-01-01,1970-01-01|15-19,20,25|20-24,120,131|25-29,150,149",
        f",{GROUPS}|1960,20,120,150|1970,25,131,149",
        "age,rate|1960|15-19,20|20-24,120|25-29,150|1970|15-19,25|20-24,131|25-29,149",
    ],
)
def test_years_become_labels(lines):
    data = read(lines)
    assert data.labels["year"].tolist() == [1960, 1970]
    assert data.values * 1000 == pytest.approx(np.array([[20, 120, 150], [25, 131, 149]]))


@pytest.mark.parametrize(
    "lines",
    [
        "x,1000qx|0,100|1,500|2,1000",
        "Age,Probability of dying between ages x and x + n|0,.1|1,.5|2,1",
        'Age (x),"Probability of surviving p(x,n)",Number of survivors l(x)'
        "|0,.9,1000|1,.5,900|2,0,450",
        "Indicator,Age Group,Male|"
        + "|".join(
            f"{name},{age},{value}"
            for name, values in {
                "nqx - probability of dying between ages x and x+n": (0.1, 0.5, 1),
                "lx - number of people left alive at age x": (1000, 900, 450),
            }.items()
            for age, value in enumerate(values)
        ),
    ],
)
def test_a_life_table_named_in_words(lines):
    assert read(lines).lx[0] == pytest.approx([100_000, 90_000, 45_000])


@pytest.mark.parametrize("per", [1, 1000, 100_000])
@pytest.mark.parametrize("groups", [10, 14, 19])
def test_the_unit_of_death_rates_that_stop_at_any_age(per, groups):
    data = prodemog.read({"age": AGES[:groups], "mx": MX[:groups] * per})
    assert data.mx[0] == pytest.approx(MX[:groups])


@pytest.mark.parametrize("per", [100, 10_000])
def test_an_unusual_unit_of_death_rates_must_be_given(per):
    columns = {"age": AGES, "mx": MX * per}
    with pytest.raises(prodemog.ProdemogError, match="Give their unit with --per"):
        prodemog.read(columns)
    assert prodemog.read(columns, per=per).mx[0] == pytest.approx(MX)


@pytest.mark.parametrize(
    ("deaths", "people", "size"),
    [
        ("Deaths", "Population (in thousands)", 1000),
        ("Decessi", "Popolazione (x 1000)", 1000),
        ("Deaths", "Population (millions)", 1),
        ("nDx", "nNx", 1e6),
    ],
)
def test_deaths_and_people_in_their_own_units(deaths, people, size):
    data = prodemog.read({"age": AGES, deaths: MX * 1e6, people: size})
    assert data.mx[0] == pytest.approx(MX)


@pytest.mark.parametrize(
    "lines",
    [
        "Age,Women,Children ever born|15-19,100,20|20-24,200,260|25-29,100,260",
        "Age,Women,CEB|15-19,100,.2|20-24,200,1.3|25-29,100,2.6",
        "Age,CEB per 1000 women|15-19,200|20-24,1300|25-29,2600",
        "Age,P(i),f(i)|15-19,.2,.1|20-24,1.3,.3|25-29,2.6,.3",
    ],
)
def test_mean_parities_from_means_or_totals(lines):
    assert read(lines, prodemog.Parities).values[0] == pytest.approx([0.2, 1.3, 2.6])


@pytest.mark.parametrize("names", ["FI,PI", "rate_de,rate_fr"])
def test_short_names_of_places_stay_series(names):
    data = read(f"age,{names}|15-19,20,25|20-24,120,131|25-29,150,149")
    assert data.labels["series"].tolist() == names.split(",")


def test_the_indicators_of_wpp_give_a_trend_and_sex_ratios():
    lines = (
        "Location,Time,TPopulation1Jan,TPopulation1July,Births1519,SRB,LE15,LE65,NetMigrations"
        "|Utopia,2000,99,100,3,105,60,15,1|Utopia,2001,101,102,3,106,61,16,-1"
    )
    assert read(lines).values.tolist() == [[100, 102]]
    assert read(lines, prodemog.SexRatios).values.ravel() == pytest.approx([1.05, 1.06])


@pytest.mark.parametrize(
    "lines", ["t,P|1861,22|1871,27|1881,29", "Year,1861,1871,1881|Population,22,27,29"]
)
def test_a_classroom_trend(lines):
    data = read(lines)
    assert (data.years.tolist(), data.values.tolist()) == ([1861, 1871, 1881], [[22, 27, 29]])


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("Age,ASFR|15-19,2O.5|20-24,120|25-29,150|30-34,90", "line 2, '2O.5' in column 'ASFR'"),
        ("15-19,2O.5|20-24,120|25-29,150|30-34,90|35-39,40", "line 1, '2O.5'"),
        (";1960;1970|(14,19];20;25|(19,24];120;131|(24,29];150;149", "the age '.14,19.' is not"),
        ("age,deaths,population|0,300,100|1,200,100|2,90,100", "more deaths .* than people"),
        ("age,CEB|15-19,200|20-24,1300|25-29,2600", "too many children for one woman"),
        ("age,Net migration rate|0,.1|5,-.2|10,.1", "Going by 'Net migration rate'"),
        ("age,qx male (%),qx female (‰)|0,1,9|1,2,15|2,100,1000", "differ in unit"),
    ],
)
def test_what_would_be_misread_is_refused(lines, message):
    with pytest.raises(prodemog.ProdemogError, match=message):
        read(lines)


def test_a_summary_given_to_the_next_method_is_named():
    with pytest.raises(prodemog.ProdemogError, match=r"a result's summary.*--table NAME"):
        read("country,year,e0,q0,q0_5,problem|Italy,1950,63.7,.07,.08,", prodemog.LifeTable)


def test_skipped_lines_get_one_note():
    data = read("age,rate|15-19,20|20-24,120|25-29,150|Mean age,24.7|Rates are provisional")
    assert [note for note in data.notes if "skipped" in note] == [
        "Lines that are not part of the table are skipped: line 5 and 1 more."
    ]


def test_formulas_are_read_by_their_saved_values():
    book = openpyxl.Workbook()
    for row in [("age", "rate"), (15, 0.02), (20, "=B2*6"), (25, 0.15)]:
        book.active.append(row)
    book.save(unsaved := io.BytesIO())
    with zipfile.ZipFile(unsaved) as old, zipfile.ZipFile(saved := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"</f><v(></v>| ?/>)", b"</f><v>0.12</v>", old.read(name)))
    assert prodemog.read(saved.getvalue()).values.tolist() == [[0.02, 0.12, 0.15]]


def test_an_open_file_is_not_taken_for_rows():
    with pytest.raises(prodemog.ProdemogError, match="Give a path"):
        prodemog.read(io.StringIO("age,rate\n15,.1\n"))


@pytest.mark.parametrize(
    ("lines", "kind"),
    [
        ("year,population|1861,22|1871,27", ()),
        ("age,Male,Female|0-4,50,40|5-9,60,70|10+,90,90", prodemog.Population),
        ("age,mx_female,mx_male|0,.01,.02|1,.002,.003|5+,.1,.2", ()),
        ("age,rate per woman|15-19,.02|20-24,.12|25-29,.15", ()),
    ],
)
def test_a_clean_table_needs_no_note(lines, kind):
    assert read(lines, kind).notes == ()


def test_survivors_may_stand_at_any_ages():
    table = prodemog.read(b"age,lx\n0,1\n2,0.9\n3,0.89\n5,0.88\n")
    assert (list(table.ages), table.lx[0, 2]) == ([0, 2, 3, 5], pytest.approx(89_000))
    assert any("unevenly spaced" in note for note in table.notes)


def test_a_plain_count_serves_where_migrants_are_wanted():
    migrants = prodemog.read(b"age,count\n20,-10\n25,4\n", prodemog.Migration)
    assert migrants.values.tolist() == [[-10, 4]]
    with pytest.raises(prodemog.ProdemogError, match="net migrants are needed"):
        prodemog.read(b"age,population\n20,10\n25,4\n", prodemog.Migration)


def test_a_rate_per_1000_keeps_its_digits():
    assert prodemog.read(b"age,asfr\n20,120.3\n25,98.1\n").values.tolist() == [[0.1203, 0.0981]]
