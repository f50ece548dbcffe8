import json

import attrs
import numpy as np
import pytest
from scipy import stats

import prodemog
from prodemog import LifeTable, ProdemogError
from prodemog_comparison._standards import PUBLISHED

SAMPLE = "sample:sweden-kazakhstan"


def standardised(tables, **options):
    return prodemog.assess("standardised", tables, **options)


@pytest.fixture(scope="module")
def two():
    return prodemog.read(SAMPLE)


def test_it_gives_the_answers_of_epitools_and_poisson_test(real_data):
    path = real_data.parent / "mortality/known_answers/standardisation.json"
    book, case = json.loads(path.read_text())["cases"]
    given = case["input"]
    tables = LifeTable.from_deaths(given["age"], given["deaths"], given["exposure"])
    row = standardised(tables, standard="europe-2013").summary.rows()[0]
    found = [row[name] for name in ("crude", "rate", "rate_lower", "rate_upper")]
    assert found == pytest.approx(list(case["expected"].values()), rel=1e-8)
    row = standardised(SAMPLE, base="country=Sweden").summary.rows()[1]
    expected = [book["expected"]["smr_kazakhstan"], *book["expected"]["smr_limits"]]
    assert [row["smr"], row["smr_lower"], row["smr_upper"]] == pytest.approx(expected, abs=1e-7)


def test_the_published_standards_sum_to_their_totals():
    assert [sum(weights) for *_, weights in PUBLISHED.values()] == [10**6 // 10, 10**6, 10**6]
    assert all(len(ages) == len(weights) for _, ages, weights in PUBLISHED.values())


def test_its_own_population_as_the_standard_gives_the_crude_rate_and_poisson_limits(two, tmp_path):
    sweden, path = two.select(country="Sweden"), tmp_path / "standard.csv"
    rows = [f"{age:g},{people:g}" for age, people in zip(two.ages, two.exposures[0], strict=True)]
    for heading in ("age,weight", "age,population"):
        path.write_text("\n".join([heading, *rows]))
        row = standardised(sweden, standard=path).summary.rows()[0]
        assert row["rate"] == pytest.approx(row["crude"])
        assert row["rate_lower"] == pytest.approx(stats.gamma.ppf(0.025, 46256) / 4385469)


def test_the_limits_cover_in_small_areas(two):
    exposures = np.tile(two.exposures[0] / 1000, (2000, 1))
    deaths = np.random.default_rng(4).poisson(exposures * two.mx[0])
    areas = standardised(
        LifeTable.from_deaths(two.ages, deaths, exposures), base_file=two.take([0])
    )
    truth, summary = standardised(two).summary["rate"][0], areas.summary
    assert 0.945 < ((summary["rate_lower"] < truth) & (truth < summary["rate_upper"])).mean() < 0.99
    assert 0.945 < ((summary["smr_lower"] < 1) & (summary["smr_upper"] > 1)).mean() < 0.97
    parts = summary["composition_effect"] + summary["rate_effect"]
    assert parts == pytest.approx(summary["crude"] - 46256 / 4385469)


def test_a_range_of_ages_is_standardised_on_those_ages(two):
    weights = np.array(PUBLISHED["europe-2013"][2][5:13])
    expected = two.mx[:, 6:14] @ weights / weights.sum()
    found = standardised(two, standard="europe-2013", from_age=25, to_age=64)
    assert found.summary["rate"] == pytest.approx(expected)
    cut = LifeTable.from_deaths(two.ages[6:14], two.deaths[:, 6:14], two.exposures[:, 6:14])
    assert "give --to-age 64" in standardised(cut).warnings[0]
    stopped = standardised(cut, standard="europe-2013", to_age=64)
    assert stopped.summary["rate"] == pytest.approx(expected)


def test_rates_alone_give_the_rate_and_serve_as_a_base(two):
    rates = attrs.evolve(two, deaths=None)
    summary = standardised(rates, standard="us-2000").summary
    assert summary["rate"] == pytest.approx(standardised(two, standard="us-2000").summary["rate"])
    assert np.isnan([summary["crude"], summary["rate_lower"]]).all()
    smr = standardised(two, base_file=rates.take([0])).summary["smr"]
    assert smr == pytest.approx([1, 1.7671271])


def test_mixed_open_ages_no_deaths_and_empty_groups(two):
    def area(name, tables):
        return attrs.evolve(tables, labels={"area": [name]}, whole=None)

    sweden, hollow = two.take([0]), two.ages != 85
    parts = [
        area("early", sweden.at_ages(two.ages[:17])),
        area("spared", LifeTable.from_deaths(two.ages, 0 * two.ages, two.exposures[0])),
        area("young", LifeTable.from_deaths(two.ages, hollow * 1, hollow * 100)),
    ]
    summary = standardised(LifeTable.join(parts)).summary
    assert summary["rate"][0] == pytest.approx(standardised(sweden, open_age=75).summary["rate"][0])
    assert summary["rate"][1] == summary["rate_lower"][1] == 0 < summary["rate_upper"][1]
    assert "give --open-age 80" in summary["problem"][2]
    assert standardised(parts[2], open_age=80).summary["rate"][0] == pytest.approx(0.01)
    assert standardised(parts[2], base_file=sweden).summary["smr"][0] > 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"to_age": 72}, "none is split. Try `to_age=74`"),
        ({"from_age": 1}, "No age group of the standard starts at 1"),
        ({"from_age": 50, "to_age": 30}, "at least 50"),
    ],
)
def test_no_group_is_split(two, options, words):
    with pytest.raises(ProdemogError, match=words):
        standardised(two, **options)


def test_a_table_that_stops_is_told_the_age_at_which_it_does(with_flags):
    ages = [f"{age}-{age + 4}" for age in range(0, 65, 5)]
    rates = 1e-4 * np.exp(0.4 * np.arange(13))
    counts = {"age": ages, "deaths": rates * 1e5, "exposure": [1e5] * 13}
    with pytest.raises(ProdemogError, match="give --to-age 64"):
        standardised(counts)
    assert "give --to-age 64" in " ".join(standardised({"age": ages, "mx": rates}).warnings)
    assert standardised(counts, to_age=64).summary["crude"] == pytest.approx(rates.mean())


def test_too_few_groups_are_blamed_on_the_open_age_that_left_them(two):
    (warning,) = standardised(two, open_age=1).warnings
    assert "Only 1 age group is left" in warning
    assert "a higher --open-age" in warning


def test_the_chart_calls_a_country_by_its_name_and_not_its_code(two):
    aliases = {"country": {"752": ("Sweden",), "398": ("Kazakhstan",)}}
    coded = attrs.evolve(two, labels={"country": ["752", "398"], "year": 1992}, aliases=aliases)
    assert standardised(coded)["comparison"]["series"].tolist() == ["Sweden", "Kazakhstan"]
