"""How a projection's inputs are matched, and what is said when they do not agree."""

import attrs
import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, Migration, Population, ProdemogError, SexRatios
from prodemog_projection import years_in

pytestmark = pytest.mark.usefixtures("with_flags")

SEXES = ["female", "male"]
PEOPLE = prodemog.read("sample:synthetic-population", Population)
RATES = prodemog.read("sample:synthetic-fertility", Fertility)
TABLES = prodemog.read("sample:synthetic-mortality", LifeTable)


def project(population=PEOPLE, fertility=RATES, mortality=TABLES, periods=3, **more):
    return prodemog.project("population", mortality, population, fertility, periods=periods, **more)


def totals(**arguments):
    return project(**arguments).summary["total"]


def relabelled(data, **labels):
    return attrs.evolve(data, labels=labels, whole=None)


def migrants(count, **labels):
    size = len(next(iter(labels.values()), [0]))
    return Migration(ages=[20, 25], values=np.full((size, 2), count), labels=labels)


def test_year_picks_the_start_and_leaves_the_periods():
    whole = project()
    again = project(whole.data["population"], year=2005, periods=2)
    assert again.summary["total"] == pytest.approx(whole.summary["total"][1:])


def test_a_population_without_a_year_starts_with_the_periods_or_when_it_is_told():
    undated = relabelled(PEOPLE, sex=SEXES)
    assert totals(population=undated) == pytest.approx(totals())
    later = project(undated, start_year=2020)["periods"]
    assert later["tfr"] == pytest.approx(RATES.select(year="2020-2030").tfr)
    annual = relabelled(RATES, year=np.arange(2000, 2015))
    for unclear in ({"constant": "fertility"}, {"fertility": annual}):
        with pytest.raises(ProdemogError, match="--start-year"):
            project(undated, **unclear)


def test_both_sexes_together_are_not_counted_twice():
    values = [*PEOPLE.values, PEOPLE.values.sum(axis=0)]
    labels = {"year": [2000] * 3, "sex": [*SEXES, "both"]}
    people = Population(ages=PEOPLE.ages, values=values, labels=labels)
    assert totals(population=people) == pytest.approx(totals())


def test_females_alone_go_as_they_do_beside_the_males():
    assert totals(sex="female") == pytest.approx(project().summary["female"])


def test_single_years_are_grouped_with_a_note():
    counts = np.repeat(PEOPLE.values / 5, 5, axis=1)
    result = project(
        Population(ages=np.arange(105), values=counts, labels=PEOPLE.labels),
        Fertility(ages=np.arange(10, 50), values=RATES.values.repeat(5, 1), labels=RATES.labels),
    )
    assert result.summary["total"] == pytest.approx(totals())
    assert sum("five-year" in note for note in result.notes) == 2


def test_ratios_and_the_life_tables_they_come_from_agree():
    by_ratios, by_tables = project(mortality=TABLES.survival_ratios()), project()
    assert by_ratios["population"]["count"] == pytest.approx(by_tables["population"]["count"])
    assert by_ratios["periods"]["e0_male"] == pytest.approx(by_tables["periods"]["e0_male"])
    males = by_tables.data["life_table"].select(sex="male")
    assert males.e0 == pytest.approx(TABLES.select(sex="male").e0[:3])


@pytest.mark.parametrize("held", ["mortality", "fertility"])
def test_one_component_can_be_held(held):
    periods = project(constant=held)["periods"]
    steady = {name for name in ("tfr", "e0_female") if np.ptp(periods[name]) == 0}
    assert steady == {"tfr" if held == "fertility" else "e0_female"}


def test_what_is_held_is_the_latest_that_has_begun():
    result = project(relabelled(PEOPLE, year=[2013] * 2, sex=SEXES), constant="mortality,fertility")
    assert result["periods"]["tfr"] == pytest.approx(RATES.select(year=2010).tfr[0])
    assert "Mortality is held as in 2010." in result.notes


def test_the_sex_ratio_may_change_by_period():
    ratios = SexRatios(values=[[1.5], [1.0]], labels={"period": ["2005-2010", "2000-2005"]})
    result = project(sex_ratio=ratios, periods=2)
    infants = result.data["population"].values[2:, 0].reshape(2, 2)
    born = infants / TABLES.survival_ratios().select(year="2000-2005").births.reshape(2, 2)
    assert born[:, 1] / born[:, 0] == pytest.approx([1.0, 1.5])


def test_a_share_of_girls_given_as_the_sex_ratio_gets_a_warning():
    for ratio in (0.488, SexRatios(values=[[0.512]])):
        assert "not a share of births" in project(sex_ratio=ratio).warnings[0]
    assert not project(sex_ratio=1.0).warnings


def test_each_country_has_its_own_year_open_age_and_problem():
    short = np.pad(np.add.reduceat(PEOPLE.values, np.arange(17), axis=1), ((0, 0), (0, 4)))
    short[:, 17:] = np.nan
    people = Population(
        ages=PEOPLE.ages,
        values=[*PEOPLE.values, *short, *PEOPLE.values, PEOPLE.values[0]],
        labels={
            "country": list("AABBCCD"),
            "year": [2000, 2000, 2010, 2010, 2001, 2001, 2000],
            "sex": [*SEXES * 3, "female"],
        },
    )
    result = project(people)
    rows = {labels["country"]: part for labels, part in result.summary.groups(["country"])}
    assert rows["A"]["total"] == pytest.approx(totals())
    assert rows["B"]["total"] == pytest.approx(totals(population=people, country="B"))
    assert rows["B"]["year"].tolist() == [2010, 2015, 2020, 2025]
    assert "no fertility rates for 2001" in rows["C"]["problem"][0]
    assert "for D male" in rows["D"]["problem"][0]
    assert result["shares"]["age"][-1] == result["population"]["age"][-1] == 80
    for name in ("legacy", "text", "png"):
        assert prodemog.render(name, result)


def test_a_stationary_population_stays_so_whatever_its_open_age():
    table = TABLES.select(year=2000, sex="female").at_ages(np.arange(0, 105, 5))
    rates = Fertility(ages=[20, 25], values=[0, 2.05e5 / table.Lx[0, 5]])
    for groups in (14, 20, 21):
        counts = np.add.reduceat(table.Lx[0], np.arange(groups))
        people = Population(ages=table.ages[:groups], values=counts, labels={"sex": ["female"]})
        for mortality in (table, table.survival_ratios()):
            result = project(people, rates, mortality, constant="mortality")
            assert result.data["population"].values[-1] == pytest.approx(counts)


def test_an_early_open_group_would_swell_by_the_ratio_of_its_first_five_years():
    ratios = TABLES.select(year=2070, sex="female").survival_ratios()
    lived = np.r_[1, ratios.values[0, :-1]].cumprod()
    lived[-1] /= 1 - ratios.values[0, -1]
    swelling = {age: lived[age // 5] / (1 - ratios.values[0, age // 5]) for age in (65, 80)}
    excess = {age: round(size / lived[age // 5 :].sum() - 1, 2) for age, size in swelling.items()}
    assert excess == {65: 1.45, 80: 0.33}


def test_migrants_of_countries_that_start_in_different_years_are_not_taken_as_yearly():
    labels = {"country": list("AABB"), "year": [2000, 2000, 2001, 2001], "sex": SEXES * 2}
    people = Population(ages=PEOPLE.ages, values=[*PEOPLE.values] * 2, labels=labels)
    moves = migrants(10, **labels)
    result = project(people, periods=1, constant="mortality,fertility", migration=moves)
    assert result["periods"]["migrants"].tolist() == [40, 40]


def test_migrants_without_a_sex_are_said_to_be_taken_as_females():
    result = project(sex="female", migration=migrants(10))
    assert "The net migrants name no sex, and are taken as the females'." in result.notes


def test_the_final_year_is_an_mf_file_from_which_to_go_on(cli, tmp_path):
    samples = [f"sample:synthetic-{name}" for name in ("population", "fertility", "mortality")]
    file = tmp_path / "MF.DOC"
    assert cli("project population --periods 2 --table final -o", file, *samples).status == 0
    onward = project(prodemog.read(file), periods=1).summary
    assert onward["year"].tolist() == [2010, 2015]
    assert onward["total"] == pytest.approx(totals()[2:], rel=2e-6)


def test_the_population_ends_where_the_mortality_does():
    result = project(mortality=TABLES.at_ages(np.arange(0, 90, 5)))
    assert result.summary["total"][0] == PEOPLE.values.sum()
    assert "The mortality data end at age 85, so the open group is 85+." in result.notes


def test_a_table_of_both_sexes_is_used_with_a_warning():
    table = relabelled(TABLES.take([0]), sex=["both"])
    assert "used for each sex alike" in project(mortality=table).warnings[0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (
            {"periods": 16},
            "fertility rates for 2075.* give --periods 15, or .* --constant fertility",
        ),
        ({"mortality": TABLES.select(year="2005-2070")}, "for female 2000, only for 2005"),
        ({"fertility": RATES.select(year=[2000, 2010])}, "for 2005, only for 2000, 2010"),
        ({"mortality": TABLES.select(sex="female")}, "for male; .* --sex female"),
        (
            {
                "population": relabelled(PEOPLE, country=["A"] * 2, year=[2003] * 2, sex=SEXES),
                "fertility": relabelled(RATES.take([0, 0]), country=["B", "C"], year=[2000] * 2),
                "constant": "mortality,fertility",
            },
            r"no fertility rates for A\.$",
        ),
        ({"start_year": 2005}, "this one is of 2000"),
        ({"sex": "male"}, "needs the females"),
        ({"population": relabelled(PEOPLE, year=[2000, 2005], sex=SEXES)}, "--year 2000"),
        ({"population": attrs.evolve(PEOPLE, ages=PEOPLE.ages * 2)}, "0 is followed by 10"),
        ({"population": attrs.evolve(PEOPLE, ages=PEOPLE.ages + 5)}, "starts at 5"),
        ({"population": attrs.evolve(PEOPLE, values=0 * PEOPLE.values)}, "nobody"),
        ({"mortality": TABLES.at_ages(np.arange(0, 45, 5))}, "open age group"),
        ({"migration": migrants(10)}, "must be given by sex"),
        (
            {"migration": migrants(10, sex=SEXES, year=[2000] * 2)},
            "no net migrants for female 2005",
        ),
        (
            {"migration": migrants(10, sex=SEXES * 13, year=np.repeat(np.arange(2000, 2013), 2))},
            "only some years of the period from 2010",
        ),
        ({"migration": migrants(-1e7, sex=SEXES)}, "more females of the age group from 20"),
    ],
)
def test_inputs_that_do_not_agree(arguments, words):
    with pytest.raises(ProdemogError, match=words):
        project(**arguments)


def test_a_month_is_not_a_period_of_many_years():
    dates = ("2020-03", "2020-12", "1998-02", "2020-24", "1950-2000")
    assert [years_in(date) for date in dates] == [1, 1, 5, 5, 50]
