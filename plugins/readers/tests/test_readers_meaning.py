"""What the reader makes of ages, units and labels."""

import numpy as np
import pytest

import prodemog_core as prodemog

RATES = [0.02, 0.12, 0.15, 0.1, 0.05, 0.02, 0.001]
FIVES = list(range(15, 50, 5))


def read(text, kind=(), **options):
    return prodemog.read(text.encode(), kind, **options)


def table(header, *columns, separator=","):
    rows = (separator.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows, ""])


def noted(data, words):
    return any(words in note for note in data.notes)


@pytest.mark.parametrize(
    "ages",
    [
        "0|1-4|5-9|10-14|15+",
        "<1|1 - 4|5 - 9|10 - 14|15 and over",
        "Under 1 year|1 to 4 years|5 to 9 years|10 to 14 years|15 years and over",
        "0-1|1-5|5-10|10-15|15+",
        "0–1|1–4|5–9|10–14|≥15",
        "Y_LT1|Y1-4|Y5-9|Y10-14|Y_GE15",
        "Y0|Y1T4|Y5T9|Y10T14|Y_OPEN",
        "0 anni|1-4 anni|5-9 anni|10-14 anni|15 anni e più",
        "Moins de 1 an|1 à 4 ans|5 à 9 ans|10 à 14 ans|15 ans ou plus",
        "Menos de 1 año|De 1 a 4 años|De 5 a 9 años|De 10 a 14 años|15 y más años",
        "[0,1)|[1,5)|[5,10)|[10,15)|>14",
        "00|01-04|05-09|10-14|15+",
        "0.0|1.0|5.0|10.0|15.0",
        "0.00e+00|1.00e+00|5.00e+00|1.00e+01|1.5E+01",
        "0|04-Jan|09-May|Oct-14|15+",
        "0|01-apr|05-set|ott-14|15+",
        "0|1/4/2024|5/9/2024|10/14/2024|15+",
        "0|2024-04-01|2024-09-05|2014-10-01|15+",
    ],
)
def test_age_groups_however_written(ages):
    data = read(table("age;count", ages.split("|"), [9, 36, 44, 41, 300], separator=";"))
    assert data.ages.tolist() == [0, 1, 5, 10, 15]
    assert data.values.tolist() == [[9, 36, 44, 41, 300]]
    assert data.open_ended.tolist() == [True]


@pytest.mark.parametrize(
    "total", ["Total", "TOTALE", "All ages", "Ensemble", "999", "Todas las edades"]
)
def test_a_total_row_is_never_an_age(total):
    for position in (0, 3):
        ages, counts = ["0-4", "5-9", "10-14"], [10, 20, 30]
        ages.insert(position, total)
        counts.insert(position, 60)
        data = read(table("age,count", ages, counts))
        assert data.values.tolist() == [[10, 20, 30]]
        assert not data.open_ended[0]
        assert noted(data, f"The total on line {position + 2} is skipped")


def test_a_total_that_disagrees_and_unknown_ages_are_noted():
    data = read("age,count\n0,10\n1,20\n2,30\nUnknown,5\nTotal,70\n")
    assert data.values.tolist() == [[10, 20, 30]]
    assert noted(data, "unknown age")
    assert noted(data, "The ages add up to 60, but the total to 65")


def test_rates_per_1000_are_told_from_rates_per_woman():
    per_1000 = table("age,rate", FIVES, [1000 * rate for rate in RATES])
    assert read(per_1000).values[0] == pytest.approx(RATES)
    assert noted(read(per_1000), "per 1000 women")
    assert noted(read(table("age,rate", FIVES, RATES)), "per woman")
    assert read(per_1000, per=10000).values[0] == pytest.approx(np.divide(RATES, 10))
    named = per_1000.replace("rate", '"ASFR (per 10,000 women)"')
    assert read(named).values[0] == pytest.approx(np.divide(RATES, 10))


@pytest.mark.parametrize(("name", "per"), [("qx", 1000), ("qx", 100000), ("mx", 1000), ("mx", 1)])
def test_probabilities_and_death_rates_in_any_unit(name, per):
    risks = np.array([0.05, 0.01, 0.02, 0.04, 0.2, 0.6, 1])
    data = read(table(f"age,{name}", [0, 1, 20, 40, 60, 80, 100], risks * per))
    assert data.basis == name
    assert data.values[0] == pytest.approx(risks)


def test_completed_years_and_mid_ages_are_the_same_groups():
    for ages in (FIVES, [f"{a}-{a + 4}" for a in FIVES], [a + 2.5 for a in FIVES]):
        assert read(table("age,rate", ages, RATES)).mid_ages.tolist() == [a + 2.5 for a in FIVES]


def test_rates_from_births_and_women():
    births = [1000 * rate for rate in RATES]
    for name in ("women", "population", "exposure"):
        data = read(table(f"age,births,{name}", FIVES, births, [1000] * 7))
        assert data.values[0] == pytest.approx(RATES)


def test_life_tables_from_deaths_and_exposure():
    for header in ("age,deaths,exposure", "x,Dx,Ex", "Età,Decessi,Popolazione"):
        data = read(table(header, [0, 1, 5], [20, 8, 300], [1000, 4000, 6000]))
        assert data.mx[0] == pytest.approx([0.02, 0.002, 0.05])


def test_a_method_takes_what_it_needs_from_a_table_of_several_things():
    text = table("age,pop,Lx,asfr", FIVES, range(700, 707), [480000] * 7, RATES)
    assert read(text, prodemog.Population).values[0, 0] == 700
    assert type(read(text, prodemog.Fertility)) is prodemog.Fertility
    assert read(text).years_lived[0] == pytest.approx([4.8] * 7)
    assert noted(read(text), "a method that needs population counts")


def test_columns_by_sex_become_a_label():
    data = read("age,mx_female,mx_male\n0,0.02,0.03\n1,0.001,0.002\n5,0.05,0.06\n")
    assert data.labels.rows() == [{"sex": "female"}, {"sex": "male"}]
    assert data.mx[:, 0] == pytest.approx([0.02, 0.03])
    data = read("Âge;Hommes;Femmes;Ensemble\n0;51;49;100\n1;50;48;98\n2;52;50;102\n")
    assert data.labels["sex"].tolist() == ["male", "female", "both"]


@pytest.mark.parametrize(
    ("header", "written", "meant"),
    [
        ("sex", "F M", "female male"),
        ("Sesso", "Maschi Femmine", "male female"),
        ("Sexe", "H F", "male female"),
        ("Sexo", "H M", "male female"),
        ("Gender", "T Women", "both female"),
        ("sex", "2 1", "female male"),
        ("Geschlecht", "männlich weiblich", "male female"),
        ("kön", "kvinnor män", "female male"),
        ("Item", "Male_(Person) Female_(Person)", "male female"),
    ],
)
def test_sexes_in_any_language(header, written, meant):
    data = read(table(f"{header},age,count", np.repeat(written.split(), 2), [0, 1] * 2, [5] * 4))
    assert [str(sex) for sex in data.label("sex")] == meant.split()


def test_a_header_of_two_rows_and_merged_labels():
    data = read(
        "Year,Age,Males,,Females,\n,,lx,qx,lx,qx\n"
        "1990,0,1000,0.1,1000,0.05\n,1,900,0.5,950,0.2\n,2,450,1,760,1\n"
        "2000,0,1000,0.2,1000,0.1\n,1,800,0.5,900,0.2\n,2,400,1,720,1\n"
    )
    assert [tuple(row.values()) for row in data.labels] == [
        (year, sex) for year in (1990, 2000) for sex in ("male", "female")
    ]
    assert data.lx[:, 2] == pytest.approx([45000, 76000, 40000, 72000])


def test_measures_down_and_ages_across():
    data = read("measure,0,1,2\nlx,1000,900,450\nqx,0.1,0.5,1\nex,2.075,1.25,1\n")
    assert len(data) == 1
    assert data.lx[0] == pytest.approx([100000, 90000, 45000])
    assert data.ex[0, -1] == pytest.approx(1)


def test_unknown_columns_are_labels_only_if_they_name_series():
    regions, shares = np.repeat(["north", "south"], 7), np.arange(14) / 3
    flags = ["p", *[""] * 13]
    data = read(
        table("id,zone,age,share,rate,f", range(14), regions, FIVES * 2, shares, RATES * 2, flags)
    )
    assert data.labels.rows() == [{"zone": "north"}, {"zone": "south"}]
    assert noted(data, "Columns not used: 'id', 'share'")
    data = read(table("age,rate,run", FIVES * 2, RATES * 2, np.repeat([7, 8], 7)))
    assert data.labels.rows() == [{"run": 7}, {"run": 8}]


def test_one_label_spelt_in_two_ways_is_one_series():
    names = ["Co\u0302te d'Ivoire", "Côte  d\u2019Ivoire", *["Côte d'Ivoire "] * 5]
    data = read(table("country,age,rate,Remarks", names, FIVES, RATES, ["seen"] * 7))
    assert data.labels.rows() == [{"country": "Côte d'Ivoire"}]


def test_a_total_row_in_which_the_ages_were_summed_too():
    data = read(table("country,age,rate", ["Togo"] * 7 + ["Total"], [*FIVES, 210], [*RATES, 0.461]))
    assert data.values.tolist() == [RATES]


def test_series_as_columns():
    text = table("age,Togo,Chad", FIVES, RATES, RATES[::-1])
    assert read(text).labels.rows() == [{"series": "Togo"}, {"series": "Chad"}]
    assert read(text, column={"rate": "chad"}).values.tolist() == [RATES[::-1]]
    assert len(read(text, column="count=Togo,Chad")) == 2


def test_column_names_the_roles():
    text = table("wann,wie alt,a,b", [1990] * 7, FIVES, range(7), RATES)
    data = read(text, column="year=wann,age=wie alt,rate=b")
    assert data.labels.rows() == [{"year": 1990}]
    assert data.values.tolist() == [RATES]
    both = "age,lx,qx\n0,1000,0.5\n1,900,0.5\n2,100,1\n"
    assert read(both, column="lx=lx").lx[0, 1] == 90000
    assert read(both, column="qx=qx").lx[0, 1] == 50000


def test_columns_without_names():
    for separator in ",\t ":
        text = table("", FIVES, RATES, separator=separator)
        assert read(text).values.tolist() == [RATES]
    assert read(table("", RATES, FIVES), column="age=2,rate=1").values.tolist() == [RATES]


@pytest.mark.parametrize("marker", ["", "NA", ":", "..", ".", "-", "#N/A", ": c"])
def test_a_missing_value_stays_missing(marker):
    data = read(
        table(
            "year,age,rate",
            np.repeat([1990, 1991, 1992], 7),
            FIVES * 3,
            [*RATES, *RATES[:2], marker, *RATES[3:], *[marker] * 7],
        )
    )
    assert data.problems().tolist() == [None, "the rate at age 25 is missing"]
    assert noted(data, "Series without any value are left out: 1992")


def test_only_a_missing_group_outside_childbearing_is_taken_as_no_births():
    groups = [f"{age}-{age + 4}" for age in [10, *FIVES]]
    data = read(table("age,1960,1970", groups, [":", *RATES], [0, *RATES[:-1], ":"]))
    assert data.problems().tolist() == [None, "the rate at age 45 is missing"]
    assert noted(data, "The rate at 10-14 is missing for 1960, and is taken as 0")


def test_populations_that_end_at_different_ages():
    data = read("set,age,count\na,0,5\na,1,4\na,2+,9\nb,0,5\nb,1,4\nb,2,3\nb,3+,6\nb,2+,9\n")
    np.testing.assert_array_equal(data.values, [[5, 4, 9, np.nan], [5, 4, 3, 6]])
    assert data.open_ended.tolist() == [True, True]
    data = read("age,male,female\n0,5,5\n1,4,4\n2+,,9\n")
    assert data.open_ended.tolist() == [False, True]
    assert noted(data, "The count at age 2+ is missing for male")


def test_thousands_or_decimals():
    grouped = "age;count\n0;195.680\n1;12.345\n2;145\n"
    assert read(grouped).values.tolist() == [[195680, 12345, 145]]
    assert read("age;lx\n0;100.000\n1;96.512\n").values.tolist() == [[100000, 96512]]
    doubtful = "age;count\n0;195.688\n1;12.345\n"
    with pytest.raises(prodemog.ProdemogError, match=r"line 2, '195.688'.* could be 195688"):
        read(doubtful)
    assert read(doubtful, decimal="comma").values.tolist() == [[195688, 12345]]
    assert read(doubtful, decimal="point").values.tolist() == [[195.688, 12.345]]
    assert read("age;rate\n20;120,125\n25;150,500\n").values[0] == pytest.approx([0.120125, 0.1505])


def test_a_rounded_qx_gives_way_to_lx():
    data = read("age,lx,qx\n0,100000,0.00\n1,99600,0.00\n2,99500,1\n")
    assert data.lx[0] == pytest.approx([100000, 99600, 99500])


def test_ax_comes_from_lx_and_years_lived():
    data = read(
        "age,lx,Lx,Tx\n0,100000,92000,1000000\n1,90000,346000,908000\n5,85000,562000,562000"
    )
    assert data.ax[0, :2] == pytest.approx([0.2, 1.2])
    assert data.e0[0] == pytest.approx(10)
