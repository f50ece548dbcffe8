"""Each producer's layout, filled with made-up figures."""

import json

import attrs
import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_readers import Profile

pytestmark = pytest.mark.usefixtures("with_flags")

STAMP = "Last modified: 04/02/2019"
GROUPS = ["0-4", "5-9", "10+"]


def read(lines, kind=(), name="file", **options):
    return prodemog.read(prodemog.Source(name, "\n".join(lines).encode()), kind, **options)


def test_triangles_make_squares():
    rows = ["2000 15 1985 0.02", "2000 15 1984 0.04", "2000 16 1984 0.05", "2000 16 1983 0.07"]
    rates = read(["Utopia, Period fertility rates", STAMP, "Year Age Cohort ASFR", *rows])
    assert rates.values[0] == pytest.approx([0.03, 0.06])
    assert rates.labels.rows() == [{"country": "Utopia", "year": 2000}]


def test_ages_reached_are_moved_by_half_a_year():
    rates = {14: 0, 15: 0.02, 16: 0.1, 17: 0.04}
    rows = [f"2000 {age} {2000 - age} {rate}" for age, rate in rates.items()]
    lines = ["Utopia, Period fertility rates (ARDY)", STAMP, "Year ARDY Cohort ASFR", *rows]
    moments = read(lines).moments()
    assert moments["tfr"] == pytest.approx(0.16)
    assert moments["mean_age"] == pytest.approx(np.average([*rates], weights=[*rates.values()]))
    as_before = read(lines, age_definition="completed").moments()
    assert as_before["mean_age"] == pytest.approx(moments["mean_age"] + 0.5)


def test_death_probabilities_by_age_reached_give_the_true_survivors():
    def alive(age):
        return np.exp(-0.01 * age - 0.0004 * age**2)

    edges = np.append(0, np.arange(60) + 0.5)
    columns = {"age": range(60), "qx": 1 - alive(edges[1:]) / alive(edges[:-1])}
    table = prodemog.read(columns, age_definition="reached")
    assert table.lx[0] / 1e5 == pytest.approx(alive(np.arange(60)), abs=2e-4)


def test_cohorts_are_called_so_and_found_by_year():
    rows = [f"1950 {age} {rate}" for age, rate in (("48", 0.2), ("49", 0.1), ("50", "."))]
    data = read(["Utopia, Cohort fertility rates", STAMP, "Cohort Age ASFR", *rows])
    assert data.select(year=1950).tfr == pytest.approx([0.3])
    assert "The series are birth cohorts, not periods." in data.notes


def test_the_years_of_a_cohort_file_are_cohorts():
    title = f"Utopia, Total Population, Death rates (cohort 1x1) {STAMP}"
    data = read([title, "Year Age Female", "1900 0 .1", "1900 1+ .02"]).select(year=1900)
    assert data.labels.rows() == [{"country": "Utopia", "year": 1900, "sex": "female"}]
    assert "The series are birth cohorts, not periods." in " ".join(data.notes)


def test_a_date_in_words_and_a_place_in_any_column():
    rows = [f"E92;ENGLAND;1 de julio de 2020;{age};5" for age in GROUPS]
    data = read(["Code;Name;Periodo;Edad;Total", *rows]).select(country="England", year=2020)
    assert data.label("year").tolist() == ["1 de julio de 2020"]


def test_birth_orders_on_request():
    rows = ["2000 20 0.1 0.07 0.03", "2000 21 0.2 0.1 0.1"]
    lines = ["Utopia, Period fertility rates", STAMP, "Year Age ASFR ASFR1 ASFR2p", *rows]
    assert read(lines).tfr == pytest.approx([0.3])
    assert read(lines, where="order=1").tfr == pytest.approx([0.17])


def test_the_collection_has_groups_by_their_width_and_both_definitions_of_age():
    rows = [
        f"GRC,1990,1990,{age},5,{definition},{rate}"
        for definition in ("ACY", "ARDY")
        for age, rate in ((15, 0.02), (20, 0.1), (25, 0.05))
    ]
    data = read(["Country,Year1,Year2,Age,AgeInt,AgeDef,ASFR", *rows]).select(year=1990)
    assert data.tfr == pytest.approx([0.85] * 2)
    assert np.diff(data.moments()["mean_age"]) == pytest.approx(-0.5)


def test_eurostats_life_tables_at_their_real_size():
    ages, lines = ["Y_LT1", *(f"Y{age}" for age in range(1, 85)), "Y_GE85"], []
    mx = 0.0005 + 0.00003 * np.exp(0.1 * np.arange(86))
    own = prodemog.LifeTable.from_mx(range(86), mx)
    measures = {"DEATHRATE": own.mx, "LIFEXP": own.ex, "PROBDEATH": own.qx, "PROBSURV": 1 - own.qx}
    measures |= {"PYLIVED": own.Lx, "SURVIVORS": own.lx, "TOTPYLIVED": own.Tx}
    for name, values in measures.items():
        cells = zip(ages, values[0], strict=True)
        places = [(s, g) for s in "FMT" for g in ("EL", "FR", "IT", "UK", "EU27_2020")]
        lines += [f"A,{name},{s},{a},{g}\t{v:.5f} p\t: " for a, v in cells for s, g in places]
    data = read(["freq,indic_de,sex,age,geo\\TIME_PERIOD\t2019 \t2020 ", *lines])
    assert len(data) == 15
    assert data.select(country="Greece", sex="male").e0 == pytest.approx(own.e0, abs=0.01)


@pytest.mark.parametrize("wanted", ["Italy", "italian republic", "IT", "ITA", "380"])
@pytest.mark.parametrize(("column", "code"), [("geo", "IT"), ("code", "ITA"), ("LocID", "380")])
def test_a_country_by_any_of_its_names(wanted, column, code):
    data = read([f"{column},age,rate", f"{code},20,.1", f"{code},25,.2"]).select(country=wanted)
    assert next(iter(data.aliases[data.label_name("country")].values()))[0] == "Italy"


def test_a_country_of_birth_is_not_selected_as_the_country():
    rows = [
        f"{geo},{born},{age},5" for geo, born in (("IT", "FR"), ("FR", "Italy")) for age in GROUPS
    ]
    assert read(["geo,born,age,count", *rows]).select(country="Italy").label("born") == ["FR"]


def test_a_states_code_is_no_country():
    assert read(["state,age,rate", "CA,20,.1", "CA,25,.2", "DE,20,.1", "DE,25,.2"]).aliases == {}


def test_eurostats_deaths_are_not_people():
    lines = ["freq,unit,sex,age,geo\\TIME_PERIOD\t2019", "A,NR,F,Y_LT1,IT\t9", "A,NR,F,Y1,IT\t2"]
    with pytest.raises(prodemog.ProdemogError, match="not clear which columns hold population"):
        read(lines, prodemog.Population, name="estat_demo_magec.tsv")


def cells(pattern, ages=GROUPS, sexes=("Male", "Female")):
    counts = iter([50, 60, 90, 40, 70, 95])
    return [pattern.format(sex=sex, age=age, n=next(counts)) for sex in sexes for age in ages]


POPULATIONS = {
    "data portal": [
        "IndicatorId,IndicatorName,Source,SourceYear,LocationId,Location,Iso3,TimeId,Time,SexId,"
        "Sex,AgeId,Age,Value",
        *cells("46,Population by age and sex,WPP,2024,404,Kenya,KEN,71,2020,1,{sex},9,{age},{n}"),
    ],
    "wonder": [
        '"Notes"\t"Year"\t"Year Code"\t"Sex"\t"Five-Year Age Groups"\t"Age Code"\tPopulation',
        *cells('\t"2020"\t"2020"\t"{sex}"\t"{age} years"\t"{age}"\t{n}'),
        '"Total"\t"2020"\t"2020"\t\t\t\t405',
        '"---"',
    ],
    "sdmx with both": [
        "STRUCTURE,REF_AREA,Reference area,SEX,Sex,AGE,Age,TIME_PERIOD,OBS_VALUE,Observation value",
        *cells("DATAFLOW,KEN,Kenya,x,{sex},{age},{age},2020,{n},", ["Y_LE4", "Y5T9", "Y_GE10"]),
    ],
    "genesis flat": [
        "Statistik_Code;Zeit_Code;Zeit;1_Merkmal_Label;1_Auspraegung_Code;1_Auspraegung_Label;"
        "2_Merkmal_Label;2_Auspraegung_Label;BEVSTD__Bevoelkerungsstand__Anzahl",
        *cells(
            "12411;STAG;31.12.2020;Geschlecht;GES;{sex};Altersgruppen;{age};{n}",
            ["unter 5 Jahre", "5 bis unter 10 Jahre", "10 Jahre und mehr"],
            ["männlich", "weiblich"],
        ),
    ],
    "pxweb": [
        '"Folkmängd efter region, ålder, kön och år"',
        "",
        '"region","ålder","kön","2020"',
        *cells('"00 Riket","{age} år","{sex}",{n}', sexes=["män", "kvinnor"]),
    ],
    "world bank": [
        "Country Name,Country Code,Indicator Name,Indicator Code,2020",
        "Kenya,KEN,GDP,NY.GDP.MKTP.CD,7",
        "Kenya,KEN,Children,SP.POP.0014.MA.IN,7",
        *cells("Kenya,KEN,Some,SP.POP.{age}.{sex},{n}", ["0004", "0509", "1014"], ["MA", "FE"]),
    ],
    "census bureau": [
        "SEX,AGE,ESTIMATESBASE2020,POPESTIMATE2020",
        *cells("{sex},{age},1,{n}", [0, 5, 10], [1, 2]),
    ],
    "pc-axis": [
        'CHARSET="ANSI";\nTITLE="Population";\nSTUB="sex","age";\nHEADING="year";',
        'VALUES("sex")="men","women";\nVALUES("age")="0-4","5-9",\n"10+";\nVALUES("year")="2020";',
        "DATA=\n50 60 90\n40 70 95;",
    ],
    "json-stat": [
        json.dumps(
            {
                "class": "dataset",
                "label": "Population",
                "id": ["year", "sex", "age"],
                "dimension": {
                    name: {"category": {"index": codes}}
                    for name, codes in {"year": ["2020"], "sex": ["M", "F"], "age": GROUPS}.items()
                },
                "value": [50, 60, 90, 40, 70, 95],
            }
        )
    ],
}


@pytest.mark.parametrize("producer", POPULATIONS)
def test_one_population_as_each_producer_gives_it(producer):
    data = read(POPULATIONS[producer], prodemog.Population).select(year=2020)
    assert data.ages.tolist() == [0, 5, 10]
    assert data.label("sex").tolist() == ["male", "female"]
    assert data.values.tolist() == [[50, 60, 90], [40, 70, 95]]


def test_a_publishers_name_does_not_decide_the_measure():
    rows = ["Country,15-19,20-24,25-29,30-34,35-39,40-44,45-49", "Kenya,90,220,210,160,90,40,9"]
    with pytest.raises(prodemog.ProdemogError, match="holds fertility rates, but population"):
        read(["Population Division", *rows], prodemog.Population)


def test_a_plugin_adds_a_producer(monkeypatch):
    office = Profile(
        name="utopia",
        summary="The office of Utopia.",
        columns=["V1", "K7"],
        names={"V1": "age", "K7": "rate per 10000"},
        codes={"V1": {r"g(\d+)": r"\1"}},
        missing=["void"],
    )
    installed = prodemog.installed
    offers = {Profile: {"utopia": attrs.evolve(office)}}
    monkeypatch.setattr(prodemog, "installed", lambda kind: offers.get(kind) or installed(kind))
    data = read(["V1,K7", "g20,900", "g25,1200", "g30,void"])
    np.testing.assert_array_equal(data.values, [[0.09, 0.12, np.nan]])


def test_the_prose_below_a_wonder_export_is_passed_over():
    head = '"Notes"\t"Age Groups"\t"Age Groups Code"\tDeaths\tPopulation'
    rows = ['\t"< 1 year"\t"1"\t5\t1000', '\t"1+ years"\t"1+"\t20\t1000']
    prose = [
        '"---"',
        '"Dataset: Underlying Cause of Death"',
        '"released on 22 December"',
        '"2020."',
    ]
    assert read([head, *rows, *prose]).mx.tolist() == [[0.005, 0.02]]


def test_sdmx_with_each_code_before_its_wording():
    head = "MEASURE: Measure,SEX: Sex,AGE: Age,TIME_PERIOD: Time Period,OBS_VALUE"
    ages = ("A04: 0-4", "A59: 5-9", "1099: 10 and over")
    rows = [f"1: Resident Population,2: Females,{age},2020,{n + 7}" for n, age in enumerate(ages)]
    data = read([head, *rows]).select(sex="female", year=2020)
    assert (data.ages.tolist(), data.values.tolist()) == ([0, 5, 10], [[7, 8, 9]])
    assert data.label("year").tolist() == [2020]


def test_a_total_among_rows_that_name_their_ages():
    names = [f"Age-specific fertility rate females {a} to {a + 4} years" for a in (20, 25, 30)]
    rows = [f"2020,{name},100" for name in names]
    data = read(["REF_DATE,Characteristics,VALUE", *rows, "2020,Total fertility rate females,1500"])
    assert data.tfr == pytest.approx([1.5])


def test_births_at_the_ends_without_women_are_left_out_with_a_warning():
    rows = [f"{age}-{age + 4},50,1000" for age in range(15, 45, 5)]
    lines = ["age,births,exposure", "10-14,2,Not Available", *rows, "45-49,3,Not Available"]
    result = prodemog.assess("ferpa", "\n".join(lines).encode())
    assert result.summary["tfr"] == pytest.approx([1.5])
    assert "Births at ages 10-14, 45-49 have no women" in result.warnings[0]
