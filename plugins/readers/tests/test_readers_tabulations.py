"""Census tabulations as they are printed: their numbers, units, open groups and headings."""

import numpy as np
import pytest

import prodemog_core as prodemog

KINDS = {kind.__name__: kind for kind in prodemog.installed(type).values()}


def read(text, kind, **options):
    wanted = KINDS[kind] if isinstance(kind, str) else kind
    return prodemog.read(text.replace(" / ", "\n").encode(), wanted, **options)


def columns(data):
    return {name: values[0].tolist() for name, values in data.columns.items()}


def warnings(data):
    return " ".join(getattr(note, "warning", "") for note in data.notes)


@pytest.mark.parametrize("women", [('"2,695"', '"2,095"'), ("695", "895")])
def test_one_mark_for_thousands_serves_every_column(women):
    text = 'age,women,born / 15-19,{},558 / 20-24,{},"2,604"'.format(*women)
    assert read(text, "ChildSurvival").parity.tolist() == [[558, 2604]]
    means = read(text.replace("born", "parity"), prodemog.Parities).values
    assert means[0, 1] == pytest.approx(2604 / int(women[1].strip('"').replace(",", "")))


@pytest.mark.parametrize(
    ("name", "cell", "options"),
    [
        ("dead (%)", "3", {}),
        ("% dead", "3%", {}),
        ("Dead (percentage)", "3", {}),
        ("dead (per 1000)", "30", {}),
        ("dead", "3", {"per": 100}),
    ],
)
def test_a_share_is_divided_by_its_unit_and_the_count_is_not(name, cell, options):
    data = read(f"age,count,{name} / 15-19,250,{cell} / 20-24,220,0", "RelativeSurvival", **options)
    assert columns(data) == {"dead": [0.03, 0], "count": [250, 220]}


def test_a_long_file_has_its_units_in_the_rows():
    text = "age,measure,value / 15,alive (%),99 / 20,alive (%),98 / 15,count,50 / 20,count,40"
    assert columns(read(text, "RelativeSurvival")) == {"alive": [0.99, 0.98], "count": [50, 40]}


@pytest.mark.parametrize("unit", ["(thousands)", "(x 1000)", "('000)", "(1000)"])
def test_thousands_beside_other_columns_are_multiplied_out(unit):
    text = f"age,pop1 {unit},pop2 {unit},deaths / 0-4,213.6,250.456,5393 / 5+,185.4,217,390"
    assert columns(read(text, "RegisteredDeaths")) == {
        "deaths": [5393, 390],
        "count1": [213600, 185400],
        "count2": [250456, 217000],
    }


def test_what_goes_with_another_file_keeps_its_unit():
    class Paths(prodemog.Tabulation):
        kind, by, others, signed_others = "paths", "year", "An assumed value", True

    lone = read("age,births (thousands) / 20-24,2.5 / 25-29,3", "BirthCounts")
    assert columns(lone) == {"births": [2.5, 3]}
    paths = read("year,tfr,gain (%),net (thousands) / 2020,1.5,2,7 / 2030,1.6,3,8", Paths)
    assert columns(paths) == {"tfr": [1.5, 1.6], "gain (%)": [2, 3], "net (thousands)": [7, 8]}


def test_percentages_never_pass_for_counts():
    children = read("age,born,dead (%) / 15-19,557,7 / 20-24,2633,5", "ChildSurvival")
    assert columns(children) == {"parity": [557, 2633], "share_dead": [0.07, 0.05]}
    causes = read("age,deaths,flu,flu (%) / 0,200,20,10 / 5,100,5,5", "DeathsByCause")
    assert list(causes.columns) == ["deaths", "flu"]
    assert "'flu (%)' are not used" in warnings(causes)
    for name, sign in (("flu (%)", ""), ("flu", "%")):
        with pytest.raises(prodemog.ProdemogError, match="shares or rates, but 'total' numbers"):
            read(f"age,total,{name} / 0,200,10{sign} / 5,100,5{sign}", "Causes")


@pytest.mark.parametrize(("cells", "read_as"), [((5, 20), [5, 20]), ((0.5, 0.8), [0.005, 0.008])])
def test_a_type_that_takes_percentages_gets_none_that_look_like_proportions(cells, read_as):
    data = read("age,prevalence (%) / 0,{} / 5,{}".format(*cells), "Prevalence")
    assert data.prevalence.tolist() == [read_as]


def test_a_unit_of_rates_is_not_passed_over_in_silence():
    data = read("age,pop1,pop2 / 0,9,8 / 5,7,6", "TwoCensuses", per=1000)
    assert data.count1.tolist() == [[9, 7]]
    assert "is not applied" in warnings(data)


@pytest.mark.parametrize(
    ("kind", "names", "long", "short"),
    [
        ("ChildSurvival", "age,born", "35-39 40-44 45-49 50+", "35-39 40-44 45+"),
        ("ChildSurvival", "age,born", "35-39 40-44 45-49", "35-39 40-44 45+"),
        ("RelativeSurvival", "age,alive", "50 55 60 65+", "50 55 60+"),
        ("RegisteredDeaths", "age,deaths", "35-39 40-44 45-49 50+", "35-39 40-44 45+"),
        ("WaitingTimes", "month,conceived", "1 2 3 4+", "1 2 3+"),
        ("BirthOrders", "order,births", "1 2 3 4+", "1 2-3 4+"),
    ],
)
def test_a_series_with_other_groups_is_set_aside_and_read_if_selected(kind, names, long, short):
    rows = [f"{n},{group},7" for n, own in (("a", long), ("b", short)) for group in own.split()]
    text = " / ".join([f"district,{names}", *rows])
    data = read(text, kind)
    assert data.values[0].tolist() == [7] * len(long.split())
    assert np.isnan(data.values[1]).all()
    assert data.faults[0] is None
    assert "where other series have" in data.faults[1]
    alone = read(text, kind, where={"district": "b"})
    assert (alone.values.tolist(), alone.ends[-1]) == ([[7] * len(short.split())], np.inf)


def test_deaths_of_all_ages_keep_each_series_own_open_group():
    rows = "a,70,1 / a,75,1 / a,80,2 / a,85+,3 / b,70,1 / b,75,1 / b,80+,5"
    data = read(f"town,age,deaths / {rows}", "RegisteredDeaths")
    np.testing.assert_array_equal(data.deaths, [[1, 1, 2, 3], [1, 1, 5, np.nan]])


def test_groups_of_one_series_that_overlap_are_refused():
    with pytest.raises(prodemog.ProdemogError, match=r"groups 2 and 2\+ overlap"):
        read("month,conceived / 1,9 / 2,5 / 2+,7", "WaitingTimes")
    with pytest.raises(prodemog.ProdemogError, match=r"'pop1' ends at 80\+"):
        read("age,pop1,pop2 / 75-79,9,8 / 80+,7, / 80-84,,4 / 85+,,2", "TwoCensuses")


@pytest.mark.parametrize(
    ("title", "labels"),
    [
        ("Table 5. Women by age", {}),
        ("Female population by children ever born", {}),
        ("Female children ever born", {"sex": "female"}),
        ("Sex: Female", {"sex": "female"}),
        ("Male children ever born", {"sex": "male"}),
    ],
)
def test_the_women_of_a_title_are_not_the_childrens_sex(title, labels):
    data = read(f"{title} / age,women,born / 15-19,2695,557 / 20-24,2095,2633", "ChildSurvival")
    assert data.labels.rows() == [labels]


@pytest.mark.parametrize("counts", [(3, 2, 4, 1), (2010, 1950, 1800, 1700)])
def test_counts_that_look_like_ages_or_years_are_figures(counts):
    rows = [f"{n + 1},{9000 - 90 * n},{count},{20 * n}" for n, count in enumerate(counts)]
    data = read(" / ".join(["Month,Women at start,Pregnancy,Lost", *rows]), "Closures")
    assert data.columns["Pregnancy"].tolist() == [list(counts)]


def test_a_row_of_small_counts_is_no_header_of_ages():
    data = read("Month,Conceived,Lost / 1,5,3 / 2,40,0 / 3,21,0", "WaitingTimes")
    assert columns(data) == {"conceived": [5, 40, 21], "censored": [3, 0, 0]}


def test_ages_beside_another_axis_are_found_by_any_name():
    data = read("Age group,Parity,Women / 45-49,0,40 / 45-49,1,90", "ParityDistribution")
    assert data.label("age").tolist() == ["45-49"]


@pytest.mark.parametrize(
    "names",
    [
        "1,2,3,4+",
        "1st,2nd,3rd,4th and higher",
        "First,Second,Third,>3",
        "Order 1,Order 2,Order 3,Order 4 or more",
        "1 child,2 children,3 children,more than 3",
    ],
)
def test_orders_are_read_down_and_across(names):
    down = [f"2000,{name},{9 - n}" for n, name in enumerate(names.split(","))]
    for text in (
        " / ".join(["year,order,births", *down]),
        f"year,{names} / 2000,9,8,7,6 / 2001,9,8,7,5",
        f"year,Births,{names},Total / 2000,30,9,8,7,6,30 / 2001,29,9,8,7,5,29",
    ):
        data = read(text, "BirthOrders")
        assert columns(data) == {"births": [9, 8, 7, 6]}
        assert (data.labels.rows()[0], data.ends.tolist()) == ({"year": 2000}, [2, 3, 4, np.inf])
        assert not warnings(data)


@pytest.mark.parametrize(
    "text",
    [
        "Age group,0,1,2+ / 40-44,5,12,26 / 45-49,4,9,22",
        "Children ever born,40-44,45-49 / 0,5,4 / 1,12,9 / 2+,26,22",
    ],
)
def test_women_by_age_and_parity_may_have_either_across(text):
    data = read(text, "ParityDistribution")
    assert data.select(age="45-49").count.tolist() == [[4, 9, 22]]


def test_woman_years_are_exposures():
    data = read("Age,Woman-years,Births / 20-24,900,360 / 25-29,1600,480", prodemog.Fertility)
    assert data.values.tolist() == [[0.4, 0.3]]


@pytest.mark.parametrize("kind", ["RegisteredDeaths", "TwoCensuses"])
@pytest.mark.parametrize("word", ["Population ", "Census ", ""])
def test_populations_of_two_years_are_two_censuses(kind, word):
    data = read(f"Age,{word}2010,{word}2000,Deaths / 0-4,250,213,5 / 5+,217,185,3", kind)
    assert (data.count1.tolist(), data.count2.tolist()) == ([[213, 185]], [[250, 217]])


def test_years_that_the_deaths_have_too_are_series_and_any_other_is_warned_of():
    names = "Age,Pop 2000,Pop 2010,Deaths 2010"
    data = read(f"{names} / 0-4,213,250,5 / 5+,185,217,3", "RegisteredDeaths")
    assert columns(data) == {"deaths": [5, 3], "count": [250, 217]}
    assert "'Pop 2000' are not used" in warnings(data)


def test_a_causes_code_is_no_unit():
    data = read("age,deaths,Infections (000-136),X100 / 0,90,20,3 / 5,80,14,3", "DeathsByCause")
    assert list(columns(data).values()) == [[90, 80], [20, 14], [3, 3]]


def test_what_cannot_be_read_across_is_told():
    text = "Age,0,1,2+,Births / 40-44,5,12,26,3 / 45-49,4,9,22,1"
    assert "'Births' are not used" in warnings(read(text, "ParityDistribution"))
    with pytest.raises(prodemog.ProdemogError, match="named 1, 2, 3"):
        read("Year,Urban 1,Urban 2 / 2000,5,12 / 2001,4,9", "BirthOrders")
