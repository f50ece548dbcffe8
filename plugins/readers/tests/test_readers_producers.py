"""The layouts of statistical offices and of programs, filled with made-up figures."""

import pytest

import prodemog_core as prodemog

RATES = [0.02, 0.12, 0.15, 0.1, 0.05, 0.02, 0.001]
FIVES = range(15, 50, 5)


def read(text, **options):
    return prodemog.read(text.encode(), **options)


def test_the_layout_of_the_human_fertility_database():
    lines = (
        f"1956    {age}    {rate}\n"
        for age, rate in zip(["12-", 13, 14, "15+"], RATES, strict=False)
    )
    rows = "Year    Age        ASFR\n" + "".join(lines)
    data = read(
        f"Utopia, Period fertility rates by year and age\nLast modified: 04/02/2019\n{rows}"
    )
    assert data.labels.rows() == [{"country": "Utopia", "year": 1956}]
    assert (data.ages.tolist(), data.values.tolist()) == ([12, 13, 14, 15], [RATES[:4]])


@pytest.mark.parametrize(
    ("title", "kind"),
    [("Death rates (period 5x1)", "LifeTable"), ("Population size", "Population")],
)
def test_the_title_says_what_the_human_mortality_database_holds(title, kind):
    body = "".join(
        f"  {year}  {age}  0.02  0.04  0.03\n"
        for year in ("1959-", "1959+")
        for age in ("0", "1-4", "5+")
    )
    data = read(
        f"Utopia, {title}\tLast modified: 2 Sep 2015\n\n Year Age Female Male Total\n{body}"
    )
    assert type(data).__name__ == kind
    assert data.labels.rows()[4] == {"country": "Utopia", "year": "1959+", "sex": "male"}
    assert data.values[4].tolist() == [0.04] * 3


def eurostat():
    singles = {f"Y{age}": 0.05 for age in range(15, 30)}
    groups = {"Y10-14": 0.001, "Y15-19": 0.05, "Y20-24": 0.05, "Y25-29": 0.05, "Y_GE30": 0.002}
    lines = (
        f"A,{age},XX\t{rate} p\t: \t{':' if age in singles else rate} \n"
        for age, rate in sorted((singles | groups | {"TOTAL": 0.765}).items())
    )
    return "freq,age,geo\\TIME_PERIOD\t2001 \t2002 \t2003 \n" + "".join(lines)


def test_five_year_groups_on_request():
    data = read(eurostat(), age_groups="five-year")
    assert data.labels["year"].tolist() == [2001, 2003]
    assert data.ages.tolist() == [10, 15, 20, 25, 30]
    assert data.tfr == pytest.approx([0.765] * 2)


def test_the_layout_of_eurostat():
    data = read(eurostat())
    assert data.labels.rows() == [{"geo": "XX", "year": 2001}]
    assert (data.width, data.tfr[0]) == (1, pytest.approx(0.765))
    assert "without any value are left out: XX 2002" in " ".join(data.notes)
    assert "only the other ages are left out: XX 2003" in " ".join(data.notes)


def test_eurostat_life_tables_with_one_year_and_a_column_of_measures():
    measures = {"PROBDEATH": [0.1, 0.5, 1], "LIFEXP": [2, 1.25, 1], "SURVIVORS": [1000, 900, 450]}
    lines = (
        f"{measure},F,{age},XX\t{value} \n"
        for measure, values in measures.items()
        for age, value in zip(["Y_LT1", "Y1", "Y_GE2"], values, strict=True)
    )
    data = read("indic_de,sex,age,geo\\TIME_PERIOD\t2001 \n" + "".join(lines))
    assert data.labels.rows() == [{"sex": "female", "geo": "XX", "year": 2001}]
    assert data.Tx[0, -1] == pytest.approx(45000)


@pytest.mark.parametrize(
    "text",
    [
        '"age" "rate"\n"1" 15 0.02\n"2" 20 0.12\n"3" 25 0.1\n',
        "| age | rate |\n|---|---|\n| 15-19 | 0.02 |\n| 20-24 | 0.12 |\n| 25-29 | 0.1 |\n",
        "# age rate\n1.5e+01 2.0e-02\n2.0e+01 1.2e-01\n2.5e+01 1.0e-01\n",
        "sep=;\nAge;Fertility\nyears;per 1000\n15;20\n20;120\n25;100\n",
        "Age group,Births per 1000 women\n15-19,20\n20-24,120\n25-29,100\n",
        "age,1960\n15,20\n20,120\n25,100\nTFR,1.2\nMean age,24.1\n",
        "year,15,20,25,TFR\n1960,20,120,100,1.2\n",
    ],
)
def test_as_programs_and_yearbooks_print_a_schedule(text):
    data = read(text)
    assert (data.ages.tolist(), data.values.tolist()) == ([15, 20, 25], [[0.02, 0.12, 0.1]])


def test_figures_above_the_column_names_are_not_lost_in_silence():
    assert read("age,rate\n\n15,0.02\n20,0.12\nage,rate\n25,0.1\n").ages.tolist() == [15, 20, 25]
    assert "are skipped: line 1" in " ".join(read("10,0.001\nage,rate\n15,0.02\n20,0.12\n").notes)


def test_a_lone_column_of_sex_ratios():
    assert read("sex_ratio\n1.05\n").values.tolist() == [[1.05]]
    assert read("SRB\n105,5\n106,5\n").values.tolist() == [[1.055], [1.065]]


WPP = "SortOrder,LocID,Notes,ISO3_code,LocTypeID,Location,VarID,Variant,Time,MidPeriod,"


def wpp(names, cells):
    lines = [
        f'7,900,,UTO,4,"Utopia, Rep.",{n},{variant},2020-2025,2023,{row}'
        for n, variant in enumerate(["Medium", "High"])
        for row in cells
    ]
    return "\n".join([WPP + names, *lines])


def test_the_columns_of_the_united_nations():
    cells = [
        f"{a}-{a + 4},{a},5,{1000 * r},{a / 3},{a * 7}" for a, r in zip(FIVES, RATES, strict=True)
    ]
    data = read(wpp("AgeGrp,AgeGrpStart,AgeGrpSpan,ASFR,PASFR,Births", cells))
    assert data.labels.columns == ("LocID", "ISO3_code", "Location", "Variant", "Time")
    assert data.select(country="UTO", year=2020, Variant="High").values[0] == pytest.approx(RATES)
    cells = ["0-4,0,5,1.5,2.5,4", "5-9,5,5,1.25,2,3.25", "10+,10,-1,7,8,15"]
    data = read(wpp("AgeGrp,AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal", cells))
    assert data.select(sex="female", Variant="Medium").values.tolist() == [[2.5, 2, 8]]
    cells = ["2,Female,0,0,1,0.1,0.0925,0.9075,0.19", "2,Female,1+,1,-1,0.02,1,0,50"]
    data = read(wpp("SexID,Sex,AgeGrp,AgeGrpStart,AgeGrpSpan,mx,qx,px,ax", cells))
    assert data.e0 == pytest.approx([0.9075 + 0.19 * 0.0925 + 0.9075 * 50] * 2)
    data = read(wpp("PopMale,PopFemale,PopTotal,PopDensity", ["1,2,3,0.5"]).replace("-2025", ""))
    assert (type(data), data.values[:3, 0].tolist()) == (prodemog.Trend, [1, 2, 3])
    assert read(wpp("TFR,SRB", ["2.1,105.5"])).values.tolist() == [[1.055]] * 2
