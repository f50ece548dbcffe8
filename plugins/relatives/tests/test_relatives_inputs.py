"""The forms that reports come in, and what is said of those that cannot be right."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import prodemog_core as prodemog
from plugins.relatives.tests.relatives_populations import districts
from prodemog_core import ProdemogError

pytestmark = pytest.mark.usefixtures("with_flags")

MOTHERS = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
WOMEN = np.array([2700.0, 2100, 1800, 1600, 1400, 1100, 900])
BORN = np.array([560.0, 2600, 4800, 6100, 6700, 6400, 5300])
DEAD = np.array([40.0, 130, 310, 440, 640, 690, 690])
ALIVE = np.array([0.96, 0.93, 0.9, 0.84, 0.77, 0.64, 0.5])
TOTALS = {"age": MOTHERS, "count": WOMEN, "parity": BORN, "dead": DEAD}
SHARES = {"age": MOTHERS, "alive": ALIVE}


def children(options=None, **columns):
    given = {name: each for name, each in (TOTALS | columns).items() if each is not None}
    return prodemog.fit("child-mortality", given, **options or {})


def orphans(reports=SHARES, **options):
    return prodemog.fit("orphanhood", reports, **{"mean_age": 27} | options)


@pytest.mark.parametrize(
    "form",
    [
        {"dead": None, "surviving": BORN - DEAD},
        {"surviving": BORN - DEAD},
        {"dead": None, "share_dead": DEAD / BORN},
        {"parity": BORN / WOMEN, "dead": None, "Proportion dead": DEAD / BORN, "count": None},
        {"parity": BORN / WOMEN, "dead": DEAD / WOMEN, "count": [3, 2, 2, 2, 1, 1, 1]},
        {"count": None, "Number of women": WOMEN},
        {"parity": BORN / WOMEN, "dead": DEAD / WOMEN},
        {"parity": BORN / WOMEN, "dead": DEAD / WOMEN, "count": None},
        {"parity": BORN / WOMEN, "dead": None, "surviving": (BORN - DEAD) / WOMEN, "count": None},
        {"parity": BORN / 1000, "dead": DEAD / 1000, "count": WOMEN / 1000},
        {"parity": BORN * 1.37, "dead": DEAD * 1.37, "count": WOMEN * 1.37},
        {"age": range(15, 50), **{n: TOTALS[n].repeat(5) / 5 for n in ("count", "parity", "dead")}},
    ],
)
def test_every_form_of_the_children_gives_the_same(form):
    assert children(**form)["estimates"]["q5"] == pytest.approx(children()["estimates"]["q5"])


@pytest.mark.parametrize(
    "form",
    [
        {"dead": 1 - ALIVE},
        {"Mother alive": ALIVE * WOMEN, "Mother dead": (1 - ALIVE) * WOMEN},
        {"alive": [f"{share:.0%}" for share in ALIVE]},
        {"alive": ALIVE, "count": WOMEN * 1.001},
        {"alive": ALIVE * WOMEN, "dead": (1 - ALIVE) * WOMEN},
        {"alive": ALIVE * 100, "dead": (1 - ALIVE) * 100, "count": WOMEN},
        {"surviving": ALIVE * WOMEN, "count": WOMEN},
        {"alive": ALIVE, "count": WOMEN},
    ],
)
def test_every_form_of_the_parents_gives_the_same(form):
    found = orphans({"age": MOTHERS, **form})["estimates"]["survival"]
    assert found == pytest.approx(orphans()["estimates"]["survival"])


def test_brass_and_hill_pool_two_groups_by_their_numbers():
    reports = {"age": MOTHERS[:2], "alive": [2700, 800], "dead": [300, 200]}
    found = orphans(reports, method="brass-hill")["estimates"]
    assert found["survival"] == pytest.approx([0.838 * 0.9 + 0.162 * 0.8])
    assert found["years_ago"] == pytest.approx([10 * (1 - np.log(3500 / 4000) / 3 - 0.16)])


def test_each_sex_of_a_file_gets_its_own_standard():
    together = prodemog.fit("child-mortality", "sample:children-panama-1976").summary
    for row in together.rows():
        alone = prodemog.fit(
            "child-mortality",
            "sample:children-panama-1976",
            sex=row["sex"],
            standard_sex=row["sex"],
        )
        assert alone.summary["q0"] == pytest.approx([row["q0"]])


def test_both_parents_in_one_file_may_cover_different_ages():
    fathers = {"age": MOTHERS[:5], "alive": ALIVE[:5] ** 2}
    both = districts([SHARES, fathers])
    both["parent"] = ["Mothers" if name == "d0" else "Fathers" for name in both.pop("district")]
    found = orphans(both, mean_age="27,34").summary["q15_60"]
    apart = orphans(), orphans(fathers, parent="father", mean_age=34)
    assert found == pytest.approx([each.summary["q15_60"][0] for each in apart])
    assert orphans(both, parent="father", mean_age=34).summary["q15_60"] == pytest.approx(found[1:])
    with pytest.raises(ProdemogError, match="--mean-age 27,33"):
        orphans(both)


def test_respondents_of_each_sex_report_on_the_other_and_the_guess_is_owned():
    both = districts([SHARES, SHARES])
    both["sex"] = ["female" if name == "d0" else "male" for name in both.pop("district")]
    result = prodemog.fit("widowhood", both, smam="21,25")
    husbands = prodemog.fit("widowhood", SHARES, smam="21,25", spouse="husband")
    assert result.summary["spouse"].tolist() == ["husband", "wife"]
    assert result.summary["q15_60"][0] == husbands.summary["q15_60"][0]
    assert "is a guess" in " ".join(result.notes) and "guess" not in " ".join(husbands.notes)


def test_a_thousand_districts_go_on_past_those_that_fail():
    random = np.random.default_rng(1)
    parts = [
        TOTALS | {"dead": random.binomial(BORN.astype(int), DEAD / BORN), "mean_age": [age] * 7}
        for age in random.uniform(26, 30, 1000)
    ]
    parts[3] |= {"dead": BORN + 1}
    parts[7] = {name: np.delete(column, 4) for name, column in parts[7].items()}
    result = prodemog.fit("child-mortality", districts(parts), family="general")
    problems = {row["district"]: row["problem"] for row in result.summary if row["problem"]}
    assert problems == {
        "d3": "more children are dead than were born, at ages 15-19",
        "d7": "'count' is missing at ages 35-39",
    }
    assert len(result["estimates"]) == 998 * 7
    alone = children(
        {"family": "general", "mean_age": parts[9]["mean_age"][0]}, dead=parts[9]["dead"]
    )
    assert result.summary["q5"][9] == pytest.approx(alone.summary["q5"][0])


def test_a_district_that_lacks_the_last_group_of_the_others_is_named():
    short = {name: column[:-1] for name, column in SHARES.items()}
    problems = orphans(districts([SHARES, short])).summary["problem"]
    assert problems.tolist() == [None, "'alive' is missing at ages 45-49"]


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"dead": np.where(BORN == 4800, 4801, DEAD)}, "dead than were born, at ages 25-29"),
        ({"dead": None, "surviving": BORN + 1}, "more children are surviving than were born"),
        ({"surviving": BORN - 2 * DEAD}, "do not add up"),
        ({"count": None}, "add a column 'count'"),
        ({"dead": None}, "needs a column 'dead', 'surviving' or 'share_dead'"),
        ({"dead": None, "share_dead": 100 * DEAD / BORN}, "'share_dead' is over 1 at ages 15-19"),
        ({"dead": DEAD / BORN}, "give both alike"),
        ({"count": WOMEN / 1000}, "over 15 children each"),
        ({"count": WOMEN * (WOMEN != 1800)}, "no women aged 25-29"),
        ({"parity": BORN * (BORN != 2600), "dead": 0 * DEAD}, "20-24 have no children"),
        ({name: column[1:] for name, column in TOTALS.items()}, "no age group 15-19"),
        ({name: column[:2] for name, column in TOTALS.items()}, "no age group 25-29"),
        ({name: np.delete(column, 3) for name, column in TOTALS.items()}, "25-29 .* 35-39"),
    ],
)
def test_children_that_cannot_be_right_are_refused(columns, words):
    with pytest.raises(ProdemogError, match=words):
        children(**columns)


@pytest.mark.parametrize(
    ("columns", "options", "words"),
    [
        ({"alive": ALIVE * 100}, {}, "each with a % sign"),
        ({"dead": WOMEN // 10}, {}, "give both alike"),
        ({"alive": WOMEN, "dead": DEAD, "count": WOMEN}, {}, "add up to more than 'count'"),
        ({"alive": ALIVE * WOMEN / 1e4, "count": WOMEN / 1e4}, {}, "could be proportions"),
        ({"father_alive": ALIVE}, {}, "no plain 'alive'"),
        ({"alive": (ALIVE * 100).round(), "count": WOMEN}, {}, "looks like percentages"),
        ({"alive": WOMEN + 1, "count": WOMEN}, {}, "more than 'count' at ages 15-19"),
        ({"alive": np.where(ALIVE == 0.9, np.nan, ALIVE)}, {}, "missing at ages 25-29"),
        ({}, {"mean_age": None}, "Give --mean-age"),
        ({}, {"mean_age": 31, "method": "brass-hill"}, "22 to 30; use --method timaeus"),
        ({}, {"use": "41:44"}, "holds one of 10, 15"),
        ({}, {"base": "1950"}, "--base-file"),
    ],
)
def test_parents_that_cannot_be_right_are_refused(columns, options, words):
    with pytest.raises(ProdemogError, match=words):
        orphans(SHARES | columns, **options)


def test_an_unknown_relative_is_named():
    with pytest.raises(ProdemogError, match="'aunt' is none of: mother, father"):
        orphans({"parent": ["aunt"] * 7} | SHARES)


def test_doubtful_reports_get_a_warning():
    for result, words in (
        (children(dead=BORN - DEAD), "swapped"),
        (children(count=WOMEN * [0.2, 0.6, 0.9, 1, 1, 1, 1]), "single women"),
        (orphans(SHARES | {"alive": 1 - ALIVE}), "rises with age"),
        (orphans(SHARES | {"alive": np.ones(7)}), "give no level"),
        (
            prodemog.fit("kin", SHARES | {"alive": ALIVE**0.03}, relative="mother", mean_age=27),
            "extreme",
        ),
        (children(parity=BORN / WOMEN, dead=DEAD / BORN), "call it 'share_dead'"),
        (children(parity=BORN / WOMEN, dead=DEAD / WOMEN, count=WOMEN / 1000), "leave 'count' out"),
        (orphans(mean_age=36), "check --mean-age and --parent"),
        (prodemog.fit("widowhood", SHARES, smam="25,21", spouse="wife"), "women's comes first"),
    ):
        assert words in " ".join(result.warnings)


def test_smam_refuses_the_share_ever_married():
    with pytest.raises(ProdemogError, match="counts the never married"):
        prodemog.assess("smam", {"age": range(15, 55, 5), "single": np.linspace(0.1, 0.95, 8)})


def test_the_summary_averages_the_points_that_the_chart_marks():
    result = children({"date": 2000, "use": "25:39"}, dead=DEAD * (DEAD != 310))
    rows, (chart,) = result["estimates"], result.charts
    used = rows.take(rows[chart.used])
    assert used["age"].tolist() == [25, 30, 35] and used["q5"][0] == 0 and chart.x == "date"
    for name in ("q0", "q5", "date"):
        assert result.summary[name] == pytest.approx([used[name].mean()])


def test_a_model_table_as_the_base_file_is_the_family_itself():
    base = prodemog.project("model-table", sex="female,male", e0=60, family="south")
    own = children({"family": "south", "base_file": base.data["life_table"]})
    assert own["estimates"]["q0"] == pytest.approx(children({"family": "south"})["estimates"]["q0"])


@settings(max_examples=15)
@given(st.lists(st.floats(0, 1), min_size=7, max_size=7))
def test_any_shares_give_probabilities_or_a_remark(shares):
    for result, column in (
        (children(dead=(BORN * shares).round()), "q5"),
        (orphans(SHARES | {"alive": np.round(shares, 4)}), "q15_60"),
    ):
        for row in result["estimates"]:
            assert row["remark"] if row[column] is None else 0 <= row[column] <= 1


def test_an_estimate_from_few_dead_children_says_so():
    few = children(count=WOMEN // 100, parity=BORN // 100, dead=DEAD // 100)
    assert "under 25 dead children" in few.warnings[0]
    assert not children().warnings


def test_an_estimate_from_few_dead_parents_says_so():
    few = {"age": MOTHERS, "alive": [26, 19, 16, 13, 11, 7, 4], "dead": [1, 2, 2, 3, 3, 4, 5]}
    assert "under 25 dead relatives" in orphans(few).warnings[0]
    assert not orphans().warnings and not orphans(SHARES | {"count": WOMEN}).warnings


def test_an_empty_group_loses_only_its_own_estimate():
    kept = WOMEN > 900
    result = children(count=WOMEN * kept, parity=BORN * kept, dead=DEAD * kept)
    assert result.summary["q5"] == pytest.approx(children().summary["q5"])
    assert result["estimates"]["remark"][-1] == "there are no women"
    people = WOMEN * kept
    result = orphans({"age": MOTHERS, "alive": ALIVE * people, "dead": (1 - ALIVE) * people})
    assert result["estimates"]["q15_60"] == pytest.approx(orphans()["estimates"]["q15_60"][:-1])
    assert "nobody in it" in result.warnings[0]


def test_columns_that_name_the_parent_are_read_as_that_parents():
    columns = {"age": MOTHERS, "Father alive": ALIVE**2}
    fathers = orphans(SHARES | {"alive": ALIVE**2}, parent="father", mean_age=34).summary["q15_60"]
    assert orphans(columns, mean_age=34).summary["q15_60"] == pytest.approx(fathers)
    both = orphans(columns | {"Mother alive": ALIVE}, mean_age="27,34").summary
    assert both["parent"].tolist() == ["mother", "father"]
    assert both["q15_60"] == pytest.approx([*orphans().summary["q15_60"], *fathers])


def test_men_do_not_report_on_husbands_because_the_file_has_a_total():
    three = districts([SHARES] * 3)
    three["sex"] = [{"d0": "F", "d1": "M", "d2": "Total"}[name] for name in three.pop("district")]
    chosen = prodemog.fit("widowhood", three, smam="21,25", spouse="husband").summary
    assert chosen["sex"].tolist() == ["female"]
    problems = prodemog.fit("widowhood", three, smam="21,25").summary["problem"]
    assert problems.astype(bool).tolist() == [False, False, True]


def test_a_file_of_females_alone_is_said_to_be_of_girls():
    assert "--standard-sex both" in " ".join(children(sex=["female"] * 7).notes)
