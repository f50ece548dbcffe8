"""Births and deaths that come without their exposure."""

import attrs
import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Population, ProdemogError, Source

pytestmark = pytest.mark.usefixtures("with_flags")

REGION = [f"sample:synthetic-region-{name}" for name in ("population", "births", "deaths")]
PEOPLE = prodemog.read(REGION[0], Population)


def table(name, header, rows):
    return Source(name, "\n".join([header, *rows]).encode())


def project(population=PEOPLE, births=REGION[1], deaths=REGION[2]):
    return prodemog.project("scenario", population, births=births, deaths=deaths, ahead=2)


def test_every_way_of_giving_the_three_files_has_the_same_figures(tmp_path):
    plain = prodemog.project("population", *REGION, step=1, ahead=2).summary["total"]
    unflagged = prodemog.project("scenario", *REGION, ahead=2)
    prodemog.save(unflagged, tmp_path / "saved.toml")
    prodemog.save(unflagged, tmp_path / "saved.json", table="summary")
    assert prodemog.replay(tmp_path / "saved.json").summary["same"][0]
    for result in (project(), unflagged, prodemog.project("scenario", tmp_path / "saved.toml")):
        assert result.summary["total"] == pytest.approx(plain, rel=1e-9)


def test_grouped_counts_of_earlier_years_meet_single_years_of_people():
    starts, births = np.r_[0, 1, 5:90:5], [18, 500, 1600, 1800, 800, 180, 18]
    sums = np.add.reduceat((2e-4 + 2e-5 * np.exp(0.1 * np.arange(101))) * PEOPLE.values, starts, 1)
    rows = [f"2024,{a}{'+' * int(a == 85)},{f},{m}" for a, f, m in zip(starts, *sums, strict=True)]
    first = project(
        births=table(
            "b.csv",
            "year,age,births",
            [f"2023-2024,{15 + 5 * k}-{19 + 5 * k},{n}" for k, n in enumerate(births)],
        ),
        deaths=table("d.csv", "year,age,deaths_female,deaths_male", rows),
    )["components"].rows()[0]
    assert first["births"] == pytest.approx(sum(births) / 2, rel=0.015)
    assert first["deaths"] == pytest.approx(sums.sum(), rel=0.03)


def test_counts_that_do_not_fit_the_population_are_refused():
    labels = {"region": list("AABB"), "year": [2025] * 4, "sex": ["female", "male"] * 2}
    with pytest.raises(ProdemogError, match="would serve several populations"):
        project(Population(ages=PEOPLE.ages, values=[*PEOPLE.values] * 2, labels=labels))
    with pytest.raises(ProdemogError, match="in the population's unit"):
        project(attrs.evolve(PEOPLE, values=PEOPLE.values / 1000))
    with pytest.raises(ProdemogError, match="Give it as --fertility"):
        project(births=table("b.csv", "age,births,women", ["20,5,90", "25,7,80"]))


def test_the_births_of_another_country_get_a_warning():
    people = attrs.evolve(PEOPLE, labels=PEOPLE.labels.beside(country="Fiji"))
    births = table("b.csv", "country,age,births", [f"Italy,{age},400" for age in range(15, 50, 5)])
    assert any("for Italy are used for Fiji" in each for each in project(people, births).warnings)
