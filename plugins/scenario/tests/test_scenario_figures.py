"""What must hold of any scenario's figures."""

import csv

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, Population, Source

SEXES, AGES = ["female", "male"], np.arange(101)
PEOPLE = prodemog.read("sample:synthetic-region-population", Population)
MX = 2e-4 + 2e-5 * np.exp(0.1 * AGES) + 0.01 * (AGES == 0)
TABLES = LifeTable.from_mx(AGES, [MX, 1.3 * MX], labels={"sex": SEXES})
RATES = Fertility(ages=np.arange(15, 50), values=0.1 * np.exp(-((np.arange(35) - 15) ** 2) / 80))
UNCERTAIN = "[uncertainty]\ntfr = 0.4\ne0 = 2\nnet = 1000\n"
REGIONS = Population(
    ages=AGES,
    values=[*PEOPLE.values, *PEOPLE.values[:, ::-1] / 2],
    labels={"region": ["North"] * 2 + ["South"] * 2, "year": [2025] * 4, "sex": SEXES * 2},
)


def scenario(text="", population=PEOPLE, **options):
    file = [Source("s.toml", text.encode())] if text else []
    return prodemog.project("scenario", *file, population, RATES, TABLES, **options)


def rows(result, table="summary", **labels):
    found = result[table]
    return found.take(np.all([found[name] == v for name, v in labels.items()], axis=0))


def test_without_paths_it_is_the_plain_projection():
    plain = prodemog.project(
        "population", PEOPLE, RATES, TABLES, step=1, ahead=30, net_migration=500
    )
    result = scenario(net_migration=500)
    assert result["population"]["count"] == pytest.approx(plain["population"]["count"])
    people = result.data["population"].values[-2:].sum(axis=0)
    last = result["ages"].rows()[-1]
    bands = [people[6:18].sum(), people[15:65].sum(), people[65:].sum()]
    assert [last[name] for name in ("school_age", "working_age", "old_age")] == pytest.approx(bands)


@pytest.mark.parametrize("seed", range(3))
def test_targets_are_met_and_everything_balances(seed):
    random, timing = np.random.default_rng(seed), ("end", "even")[seed % 2]
    tfr, age, e0, net = random.uniform([0.5, 22, 45, -3e4], [6, 38, 97, 9e3]).tolist()
    year = int(random.integers(2026, 2036))
    targets = {"tfr": tfr, "mean_age": age, "e0_female": e0, "e0_male": e0 - 4}
    options = {name: {year: value} for name, value in targets.items()}
    result = scenario(
        UNCERTAIN, REGIONS, ahead=10, un_variants=True, trajectories=20, net_migration=net,
        migration_timing=timing, **options,
    )  # fmt: skip
    assumed = rows(result, "assumptions", variant="medium", region="North")
    base = {"mean_age": RATES.moments()["mean_age"][0], "tfr": RATES.tfr[0]}
    base |= dict(zip(("e0_female", "e0_male"), TABLES.e0, strict=True))
    for name, value in targets.items():
        line = np.interp(assumed["year"], [2025, year], [base[name], value])
        assert assumed[name] == pytest.approx(line, rel=1e-9)
    for totals, events in (
        (result.summary, result["components"]),
        (
            result["trajectories"],
            result["trajectories"].take(result["trajectories"]["year"] < 2035),
        ),
    ):
        change = events["births"] - events["deaths"] + events["migrants"]
        assert np.diff(totals["total"].reshape(-1, 11)).ravel() == pytest.approx(change, abs=1e-6)


def test_the_schedules_are_tilted_and_shifted_as_documented():
    result = scenario(tfr=2, mean_age=33, e0_female=88, ahead=1)
    rates, tables = result.data["base_fertility"], result.data["base_mortality"]
    assert (rates.tfr[0], rates.moments()["mean_age"][0]) == pytest.approx((2, 33))
    assert np.diff(np.log(rates.values / RATES.values), 2) == pytest.approx(0, abs=1e-9)
    assert tables.e0 == pytest.approx([88, TABLES.e0[1]])
    shift = np.log(tables.mx[0] / MX)
    assert shift / shift[0] == pytest.approx(np.minimum(1, (105 - AGES) / 40))


def test_the_uns_variants():
    result = scenario(
        "[variants.high]\nfertility.tfr = 3", un_variants=True, ahead=400, net_migration=900,
        tfr="2035=2", e0_female="2035=88",
    )  # fmt: skip
    of = {labels["variant"]: part for labels, part in result["assumptions"].groups(["variant"])}
    gap = (of["medium"]["tfr"] - of["low"]["tfr"])[:12]
    assert gap == pytest.approx([0.25] * 5 + [0.4] * 5 + [0.5] * 2)
    assert of["high"]["tfr"] == pytest.approx(3)
    steady = {
        name: "".join(c[0] for c in ("tfr", "e0_female", "net_migration") if np.ptp(own[c]) < 1e-9)
        + "0" * (not own["net_migration"].any())
        for name, own in of.items()
    }
    assert steady == {
        "medium": "n", "high": "tn", "low": "n", "constant-fertility": "tn", "no-change": "ten",
        "constant-mortality": "en", "zero-migration": "n0", "instant-replacement": "n",
        "momentum": "ten0",
    }  # fmt: skip
    final = prodemog.assess("momentum", PEOPLE, RATES, TABLES).summary["final"][0]
    assert rows(result, variant="momentum")["total"][-1] == pytest.approx(final, rel=1e-6)


def test_one_seed_gives_the_same_figures_and_another_does_not():
    def drawn(seed, count=30):
        result = scenario(UNCERTAIN, ahead=8, trajectories=count, seed=seed)
        assert any(f"seed {seed}" in note for note in result.notes)
        return result["trajectories"]["total"]

    assert (drawn(5) == drawn(5)).all()
    assert drawn(5, 60)[:270] == pytest.approx(drawn(5), rel=1e-12)
    assert (drawn(5) != drawn(6)).any()


def test_no_uncertainty_gives_the_medium_variant():
    result = scenario(trajectories=5, tfr="2040=2", e0_male="2050=85", net_migration=300)
    for limit in ("total_lower", "total_upper"):
        assert result.summary[limit] == pytest.approx(result.summary["total"], rel=1e-12)
    assert "No uncertainty" in result.warnings[0]


def test_the_trajectories_have_the_intervals_that_were_assumed():
    result = scenario(UNCERTAIN, ahead=4, trajectories=4000, net_migration=3000, confidence=95)
    growth = np.sqrt(np.arange(1, 5) / 4)
    for name, half in {"tfr": 0.4 * growth, "e0_male": 2 * growth, "migrants": 1000}.items():
        own = rows(result, "percentiles", indicator=name)
        assert (own["p90"] - own["p10"]) / 2 == pytest.approx(half, rel=0.05)
    drawn = {
        n: result["trajectories"][n].reshape(-1, 5) for n in ("migrants", "e0_female", "e0_male")
    }
    assert np.corrcoef(drawn["migrants"][:, 1:3].T)[0, 1] == pytest.approx(0.7, abs=0.03)
    assert np.ptp(drawn["e0_female"][:, 3] - drawn["e0_male"][:, 3]) < 2 * 0.002
    limit = rows(result, "percentiles", indicator="total")["p2_5"]
    assert result.summary["total_lower"] == pytest.approx(limit)


def test_bounds_may_be_lopsided_and_the_tfr_keeps_above_its_floor():
    text = "fertility.tfr = 1\n[uncertainty]\ntfr = { lower = 0.2, upper = 1.1 }"
    own = rows(scenario(text, ahead=1, trajectories=2000), "percentiles", indicator="tfr")
    assert (own["p2_5"][0], own["p90"][0]) == pytest.approx((0.3, 1.1), abs=0.01)


def test_regions_go_as_they_do_alone_and_add_up():
    text = f"""migration.net = 100
        regions.south.migration.net = -50
        variants.low.fertility.tfr = 1.1
        variants.low.regions.south.migration.net = 0
        {UNCERTAIN}"""
    result = scenario(text, REGIONS, ahead=5, trajectories=50)
    for variant, options in {"medium": {"net_migration": -50}, "low": {"tfr": 1.1}}.items():
        north, south, both = (
            rows(result, variant=variant, region=name)["total"]
            for name in ("North", "South", "All regions")
        )
        alone = scenario("", REGIONS, ahead=5, where="region=South", **options)
        assert south == pytest.approx(alone.summary["total"])
        assert north + south == pytest.approx(both)
    limits = rows(result, variant="medium", region="All regions", year=2030).rows()[0]
    assert limits["total_lower"] < limits["total"] < limits["total_upper"]


def test_a_region_that_fails_does_not_stop_the_others():
    rates = Fertility(
        ages=RATES.ages, values=[RATES.values[0]] * 2, labels={"region": ["North", "X"]}
    )
    result = prodemog.project("scenario", REGIONS, rates, TABLES, ahead=2)
    assert "no fertility rates for South" in rows(result, region="South")["problem"][0]
    assert any("leaves out" in warning for warning in result.warnings)
    assert prodemog.render("json", result)


@pytest.mark.slow
def test_the_uns_totals_and_intervals_follow_from_its_paths(real_data, tmp_path):
    folder = real_data.parent / "population" / "data" / "wpp2024"
    rates = prodemog.read(folder / "fertility.csv", Fertility)
    ages = zip(
        *(rates.label(n) for n in ("country", "year")), rates.moments()["mean_age"], strict=True
    )
    (tmp_path / "ages.csv").write_text(
        "country,year,mac\n" + "".join(f"{c},{y},{a}\n" for c, y, a in ages)
    )
    paths = f"{folder}/assumptions.csv"
    names = {"tfr": "tfr", "e0_female": "e0_female", "e0_male": "e0_male", "net": "net_migration"}
    bounds = "\n".join(
        f'{key} = {{ lower = "{paths}:{name}_80l", upper = "{paths}:{name}_80u" }}'
        for key, name in names.items()
    )
    (tmp_path / "un.toml").write_text(f"""
        population = "{folder}/population_2025.csv"
        sex_ratio = "{folder}/sex_ratio.csv:srb"
        fertility.base = "{folder}/fertility.csv"
        fertility.tfr = "{paths}:tfr"
        fertility.mean_age = "ages.csv:mac"
        mortality.base = "{folder}/mortality.csv"
        mortality.e0_female = "{paths}:e0_female"
        mortality.e0_male = "{paths}:e0_male"
        migration.net = "{paths}:net_migration"
        files."{folder}/fertility.csv".select.year = 2025
        files."{folder}/mortality.csv".select.year = 2025
        [uncertainty]
        {bounds}
    """)
    (tmp_path / "whole.toml").write_text(f"""
        population = "{folder}/population_2025.csv"
        sex_ratio = "{folder}/sex_ratio.csv:srb"
        fertility.base = "{folder}/fertility.csv"
        mortality.base = "{folder}/mortality.csv"
        migration.base = "{folder}/migration.csv"
        a0 = "andreev-kingkade"
        variants.low.fertility.tfr = "{paths}:tfr_low"
        variants.high.fertility.tfr = "{paths}:tfr_high"
    """)
    result = prodemog.project("scenario", tmp_path / "un.toml", trajectories=1000)
    variants = prodemog.project("scenario", tmp_path / "whole.toml", ahead=75, variant="low,high")
    with (folder / "expected_totals.csv").open() as file:
        expected = list(csv.DictReader(file))
    misses, widths, far = [], [], []
    for theirs in (row for row in expected if row["year"] == "2055"):
        ours = rows(result, country=theirs["country"], year=2055).rows()[0]
        misses.append(ours["total"] / (float(theirs["female"]) + float(theirs["male"])) - 1)
        width = float(theirs["total_80u"]) - float(theirs["total_80l"])
        widths.append((ours["total_upper"] - ours["total_lower"]) / width)
    for theirs in (row for row in expected if row["year"] == "2100"):
        for name in ("low", "high"):
            ours = rows(variants, country=theirs["country"], year=2100, variant=name)["total"][0]
            far.append(ours / float(theirs[f"total_{name}"]) - 1)
    print(*(np.round(each, 4) for each in (misses, widths, far)), sep="\n")
    assert np.abs(misses).max() < 0.0175
    assert 0.6 < min(widths) < max(widths) < 1.25
    assert np.abs(far).max() < 0.0135


@pytest.mark.slow
def test_a_very_long_table_of_people_keeps_its_ends_and_says_so():
    result = scenario("", REGIONS, ahead=190, un_variants=True)
    assert set(result["population"]["year"].tolist()) == {2025, 2215}
    assert len(result.data["population"]) == 9 * 3 * 191 * 2
    assert any("first and last years only" in note for note in result.notes)


def test_a_unit_beside_a_yearly_total_is_said_to_have_no_effect():
    result = scenario('ahead = 1\n[migration]\nnet = 500\nunit = "five-years"')
    assert any("always people a year" in warning for warning in result.warnings)


def test_an_uncertainty_of_e0_replaces_those_of_each_sex_below_it():
    by_sex = "ahead = 2\ntrajectories = 20\n[uncertainty]\ne0_female = 5\ne0_male = 5\n"
    assert np.ptp(rows(scenario(by_sex, e0_uncertainty=0), "trajectories", year=2027)["total"]) == 0
    result = scenario(by_sex + "[regions.North.uncertainty]\ne0 = 0", REGIONS)
    north, south = (rows(result, region=name, year=2027) for name in ("North", "South"))
    assert north["total_lower"] == north["total_upper"]
    assert south["total_lower"] < south["total_upper"]
