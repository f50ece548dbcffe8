"""Living parents and grandparents, against closed forms and simulated families."""

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, ProdemogError
from prodemog_model_tables import Standard
from prodemog_relatives import _kin as kin

pytestmark = pytest.mark.usefixtures("with_flags")

SEXES = {"sex": ["female", "male"]}
AGES = np.arange(0, 201, 5)
HAZARD = {"female": 0.01, "male": 0.02}
STEADY = LifeTable.from_lx(AGES, np.exp(-np.outer([0.01, 0.02], AGES)), labels=SEXES)


def west(alpha):
    ages = np.arange(111)
    alive = [np.where(ages, Standard.of("west", s).survivors(alpha, ages), 1) for s in HAZARD]
    return LifeTable.from_lx(ages, alive, labels=SEXES)


def test_constant_hazards_give_the_closed_form():
    ages = np.arange(25, 35)
    births = Fertility(ages=ages, values=[0.5 * (ages == 27), 0.5 * (ages == 32)], labels=SEXES)
    found = prodemog.project("kin", STEADY, births_file=births)["kin"]
    for relative, line in kin.LINES.items():
        years = found["age"] + 0.75 * (line[-1] == "male")
        years = years + {"female": 27.5, "male": 32.5}[line[0]] * (len(line) - 1)
        assert found[relative] == pytest.approx(np.exp(-HAZARD[line[-1]] * years))


def test_rates_are_weighted_by_the_stable_population():
    rates = [[0.1, 0.1, np.nan], [0.1, 0.1, 0.1]]
    births = Fertility(ages=[20, 25, 30], values=rates, labels=SEXES)
    found = prodemog.project("kin", STEADY, births_file=births, growth=0.03).summary
    ages = np.arange(20.5, 30)
    expected = np.average(np.exp(-0.01 * ages), weights=np.exp(-0.04 * ages))
    assert found["maternal_grandmother"] == pytest.approx([expected])


def test_simulated_families_agree():
    random, size, tables = np.random.default_rng(7), 200_000, west(0.1)
    shares = {s: kin.births_with_mean_age(s, m)[0] for s, m in (("female", 27), ("male", 33))}
    assert [each @ kin.BIRTH_AGES for each in shares.values()] == pytest.approx([27, 33])
    found = prodemog.project("kin", tables, mean_age="27,33")["kin"].rows()[20]
    for relative, line in kin.LINES.items():
        at_births = [random.choice(kin.BIRTH_AGES, size, p=shares[sex]) for sex in line]
        lx = tables.lx[int(line[-1] == "male")]
        known_alive = np.interp(at_births[-1] - 0.75 * (line[-1] == "male"), tables.ages, lx)
        dies_at = np.interp(-random.uniform(size=size) * known_alive, -lx, tables.ages)
        assert found[relative] == pytest.approx((dies_at > sum(at_births) + 20).mean(), abs=0.004)


@pytest.mark.parametrize(
    "births",
    [
        {"mean_age": "27,33"},
        {"births_file": Fertility(ages=[20, 25, 30], values=np.full((2, 3), 0.1), labels=SEXES)},
    ],
)
def test_the_fit_undoes_the_projection(births):
    shares = prodemog.project("kin", west(0.2), **births)["kin"]
    cubic = np.array([-1, 9, 9, -1]) / 16
    middles = {name: np.convolve(shares[name][4:22], cubic, "valid") for name in kin.LINES}
    reports = {
        "relative": [name.replace("_", " ") for name in kin.LINES for _ in range(3)],
        "age": ["5-9", "10-14", "15-19"] * 6,
        "alive": np.reshape(list(middles.values()), (18, 5)).mean(axis=1),
    }
    assert prodemog.fit("kin", reports, **births)["estimates"]["alpha"] == pytest.approx(
        [0.2] * 18, abs=0.002
    )


def test_each_year_is_a_pair_and_a_lone_sex_is_named():
    paths = [
        prodemog.project("model-table", sex=sex, e0=e0, start_year=2000).data["life_table"]
        for sex, e0 in (("female", "50,60,70"), ("male", "48,57"))
    ]
    summary = prodemog.project("kin", *paths, mean_age="27,33").summary
    assert summary["year"].tolist() == [2000, 2005, 2010]
    assert summary["grandparents"][0] < summary["grandparents"][1] < 4
    assert "male" in summary["problem"][2]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "--mean-age 27,33"),
        ({"mean_age": 27}, "the mothers' and the fathers'"),
        ({"mean_age": "47,33"}, "18 to 40 for mothers"),
        ({"mean_age": "27,33", "growth": 0.02}, "--growth is for --births-file"),
        ({"mean_age": "27,33", "sex": "female"}, "a female and a male life table"),
        ({"births_file": "sample:italy-1960"}, "the men's rates"),
    ],
)
def test_what_is_lacking_is_named(options, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.project("kin", STEADY, **options)
