"""The estimates against the truth of exact populations. With -s, the largest errors are printed."""

import itertools

import numpy as np
import pytest

import prodemog_core as prodemog
from plugins.relatives.tests import relatives_populations as exact
from plugins.relatives.tests.relatives_populations import LEVELS, Population

DECLINE = 0.015
MEAN_AGES = {"female": (25, 27, 29), "male": (31, 34, 37)}
SMAMS = ((19, 24), (21, 25), (23, 26))
PARENT, SPOUSE = {"female": "mother", "male": "father"}, {"female": "wife", "male": "husband"}


def estimates(method, inputs, /, **options):
    table = prodemog.fit(method, exact.districts(inputs), **options)["estimates"]
    return {name: table[name].reshape(len(inputs), -1) for name in table.columns}


def worst(errors, label):
    largest = np.fmax.reduce(np.abs(errors))
    print(f"\n{label}: {largest.round(4).tolist()}", end="")
    return largest


def child_errors(design, decline, families):
    errors = []
    for family in families:
        people = [Population(design, "both", e0, decline, family) for e0 in LEVELS]
        cases = list(itertools.product(people, (27, 28.5, 30)))
        found = estimates("child-mortality", [exact.children(*c) for c in cases], family=family)
        truth = [
            1 - p.period(5, ago) for (p, _), ago in zip(cases, found["years_ago"], strict=True)
        ]
        errors += list(found["q5"] / truth - 1)
    return worst(errors, f"5q0, relative, {design}, decline {decline}")


def orphanhood_errors(design, sex, method):
    cases = list(itertools.product([Population(design, sex, e0) for e0 in LEVELS], MEAN_AGES[sex]))
    inputs, start = [exact.parents(*case) for case in cases], 25 if sex == "female" else 35
    found = estimates("orphanhood", inputs, parent=PARENT[sex], method=method)
    truth = [p.period(start + found["n"][0]) / p.period(start) for p, _ in cases]
    return worst(found["survival"] - truth, f"{PARENT[sex]}s, {method}, {design}")


def widowhood_errors(design, sex):
    errors, people = [], [Population(design, sex, e0) for e0 in LEVELS]
    for smam in SMAMS:
        inputs = [exact.spouses(each, *smam) for each in people]
        found = estimates("widowhood", inputs, spouse=SPOUSE[sex], smam=smam)
        errors += list(found["survival"] - [p.period(found["n"][0]) / p.period(20) for p in people])
    return worst(errors, f"{SPOUSE[sex]}, {design}")


def date_errors(reports_of, population, ages, method, **options):
    """Each date less that at which constant rates would have given the same estimate."""
    grid = np.arange(-4, 29, 4.0)
    inputs = [reports_of(each, *ages) for each in (population, *map(population.frozen_at, grid))]
    found = estimates(method, inputs, **options)
    true = [np.interp(-own, -np.array(frozen), grid) for own, *frozen in found["survival"].T]
    return found["years_ago"][0] - true


def as_in_the_manual(*figures, digits=3):
    return pytest.approx(figures, abs=0.501 * 10**-digits)


@pytest.mark.parametrize("decline", [0, DECLINE])
def test_the_summary_gives_the_under_five_mortality_of_its_date(decline):
    people = [Population("standard", "both", e0, decline) for e0 in LEVELS]
    reports = exact.districts([exact.children(each, 28.5) for each in people])
    summary = prodemog.fit("child-mortality", reports).summary
    truth = [
        1 - each.period(5, ago) for each, ago in zip(people, summary["years_ago"], strict=True)
    ]
    assert summary["q5"] == pytest.approx(truth, rel=0.05)


def test_orphanhood_gives_the_survival_of_parents():
    mothers = orphanhood_errors("standard", "female", "timaeus")
    assert mothers[:-1].max() < 0.012
    assert mothers[-1:] == as_in_the_manual(0.013), "n = 50 is just over that bound"
    fathers = orphanhood_errors("standard", "male", "timaeus")
    assert fathers[:-1].max() < 0.025
    assert fathers[-1:] == as_in_the_manual(0.025), "n = 40 is at that bound"
    weighted = orphanhood_errors("standard", "female", "brass-hill")
    assert np.maximum.reduceat(weighted, [0, 5, 7]) == as_in_the_manual(0.011, 0.032, 0.072)


@pytest.mark.parametrize(("sex", "oldest"), [("female", 0.018), ("male", 0.020)])
def test_widowhood_gives_the_survival_of_spouses(sex, oldest):
    errors = widowhood_errors("standard", sex)
    assert errors[:-1].max() < 0.015
    assert errors[-1:] == as_in_the_manual(oldest), "the oldest respondents are over that bound"


def test_a_date_is_when_mortality_was_at_the_level_found():
    women, men = (Population("standard", sex, 60, DECLINE) for sex in ("female", "male"))
    errors = date_errors(exact.parents, women, [27], "orphanhood")
    assert np.abs(errors[:7]).max() < 0.7
    errors = date_errors(exact.parents, men, [34], "orphanhood", parent="father")
    assert np.abs(errors[1:5]).max() < 2
    errors = date_errors(exact.spouses, men, (21, 25), "widowhood", spouse="husband", smam="21,25")
    assert np.abs(errors[1:]).max() < 2


def test_dates_at_the_usual_mean_ages_are_close_for_all_respondents():
    women, men = (Population("standard", sex, 60, DECLINE, shift=0.2) for sex in ("female", "male"))
    mothers = np.abs(date_errors(exact.parents, women, [27], "orphanhood"))
    assert mothers[:7].max() < 0.7 and mothers[7:].max() < 3.2
    fathers = np.abs(date_errors(exact.parents, men, [34], "orphanhood", parent="father"))
    assert fathers.max().round(1) <= 2


@pytest.mark.slow
@pytest.mark.parametrize(("sex", "largest"), [("female", 1.8), ("male", 2.0)])
def test_the_dates_that_miss_most_are_remarked_on(sex, largest):
    trusted = []
    for e0, age in itertools.product(LEVELS, MEAN_AGES[sex]):
        people, options = Population("standard", sex, e0, DECLINE), {"parent": PARENT[sex]}
        errors = date_errors(exact.parents, people, [age], "orphanhood", **options)
        remarks = estimates("orphanhood", [exact.parents(people, age)], **options)["remark"][0]
        trusted += list(errors[~remarks.astype(bool)])
    assert [np.abs(trusted).max()] == as_in_the_manual(largest, digits=1)


def test_smam_is_the_mean_age_of_first_marriages():
    married = np.cumsum(0.9 * exact.first_marriages(25.0)) - 0.45 * exact.first_marriages(25.0)
    single = 1 - married[(exact.AGES > 15) & (exact.AGES < 55)].reshape(8, -1).mean(axis=1)
    found = prodemog.assess("smam", {"age": range(15, 55, 5), "single": single}).summary
    assert found["smam"] == pytest.approx([25], abs=0.03)
    assert found["never_married"] == pytest.approx([0.1], abs=0.001)


@pytest.mark.parametrize("sex", PARENT)
def test_fit_kin_gives_the_level_of_the_parents(sex):
    reports = [exact.parents(Population("standard", sex, e0), 30) for e0 in LEVELS]
    found = estimates("kin", reports, relative=PARENT[sex], mean_age="30,30")
    assert np.abs(found["alpha"].T - list(LEVELS.values())).max() < 0.002


@pytest.mark.slow
@pytest.mark.parametrize(
    ("design", "decline", "figures"),
    [
        ("standard", 0, (0.18, 0.04, 0.04)),
        ("standard", DECLINE, (0.18, 0.08, 0.12)),
        ("other", 0, (0.25, 0.14, 0.07)),
        ("other", DECLINE, (0.25, 0.15, 0.14)),
    ],
)
def test_the_manuals_errors_of_child_mortality(design, decline, figures):
    errors = child_errors(design, decline, ["north", "south", "east", "west", "general"])
    assert np.maximum.reduceat(errors, [0, 1, 4]) == as_in_the_manual(*figures, digits=2)


@pytest.mark.slow
def test_the_manuals_errors_of_survival():
    for errors, beyond, figures in (
        (orphanhood_errors("standard", "female", "timaeus"), 7, (0.011, 0.013)),
        (orphanhood_errors("standard", "male", "timaeus"), 4, (0.022, 0.025)),
        (widowhood_errors("standard", "male"), 5, (0.008, 0.020)),
        (widowhood_errors("standard", "female"), 5, (0.013, 0.018)),
        (orphanhood_errors("other", "female", "timaeus"), 7, (0.006, 0.024)),
        (orphanhood_errors("other", "female", "brass-hill"), 7, (0.023, 0.050)),
        (orphanhood_errors("other", "male", "timaeus"), 4, (0.014, 0.037)),
        (widowhood_errors("other", "male"), 5, (0.010, 0.012)),
        (widowhood_errors("other", "female"), 5, (0.015, 0.018)),
    ):
        assert np.maximum.reduceat(errors, [0, beyond]) == as_in_the_manual(*figures)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sex", "beyond", "of_parents", "of_spouses"),
    [("female", 7, (1.0, 6.5), (1.7, 1.4)), ("male", 4, (2.0, 5.6), (1.7, 0.9))],
)
def test_the_manuals_errors_of_dates(sex, beyond, of_parents, of_spouses):
    people = [Population("standard", sex, e0, DECLINE) for e0 in LEVELS]
    parents = [
        date_errors(exact.parents, each, [age], "orphanhood", parent=PARENT[sex])
        for each, age in itertools.product(people, MEAN_AGES[sex])
    ]
    spouses = [
        date_errors(exact.spouses, each, smam, "widowhood", spouse=SPOUSE[sex], smam=smam)
        for each, smam in itertools.product(people, SMAMS)
    ]
    for errors, split, figures in ((parents, beyond, of_parents), (spouses, 5, of_spouses)):
        found = np.maximum.reduceat(worst(errors, f"dates, {sex}"), [0, split])
        assert found == as_in_the_manual(*figures, digits=1)
