import functools
import json

import attrs
import numpy as np
import pytest

import prodemog
from prodemog import LifeTable, ProdemogError
from prodemog_comparison._causes import Causes

SAMPLE = "sample:synthetic-deaths-by-year"
read = functools.cache(lambda path: prodemog.read(path, LifeTable))


def decomposed(tables, **options):
    return prodemog.link("decomposition", tables, **options)


@pytest.fixture(scope="module")
def pair():
    return read(SAMPLE).select(sex="male", year=[1970, 2020])


def test_it_gives_the_answers_of_demodecomp(real_data):
    path = real_data.parent / "mortality/known_answers/decomposition.json"
    case = json.loads(path.read_text())["cases"][0]
    given, expected = case["input"], case["expected"]
    labels = {"sex": ["male"] * 2, "year": [1950, 2019]}
    tables = LifeTable.from_mx(given["age"], [given["mx_base"], given["mx"]], labels=labels)

    def parts(**options):
        options = {"year": 2019, "base": 1950} | options
        return decomposed(tables, **options)["ages"]["contribution"]

    assert parts() == pytest.approx(expected["arriaga_symmetric"], abs=1e-6)
    assert parts(method="continuous") == pytest.approx(expected["continuous_10_steps"], abs=1e-6)
    exchanged = expected["arriaga_with_the_two_tables_exchanged_and_sign_reversed"]
    assert -parts(method="arriaga", year=1950, base=2019) == pytest.approx(exchanged, abs=1e-6)


@pytest.mark.parametrize("method", ["symmetric", "arriaga"])
@pytest.mark.parametrize(
    "files", [("all_both_5x5",) * 2, ("france_1x1",) * 2, ("france_1x1", "all_both_5x5")]
)
def test_contributions_add_up_for_seeded_pairs_of_real_tables(real_data, files, method):
    chance, sides = np.random.default_rng(19), []
    for name in files:
        tables = read(real_data / "lifetables" / f"hmd_{name}.csv")
        drawn = tables.take(chance.integers(len(tables), size=500))
        sides.append(attrs.evolve(drawn, labels={"pair": range(500)}, whole=None))
    result = decomposed(sides[0], base_file=sides[1], method=method)
    sums = result["ages"]["contribution"].reshape(500, -1).sum(axis=1)
    assert sums == pytest.approx(sides[0].e0 - sides[1].e0, abs=1e-9)
    assert sums == pytest.approx(result.summary["difference"], abs=1e-9)


def test_one_changed_rate_takes_the_whole_difference():
    rates = np.tile(1e-4 * np.exp(0.09 * np.arange(101)), (2, 1))
    rates[1, 40] *= 3
    tables = LifeTable.from_mx(range(101), rates, labels={"year": [1990, 2000]})
    for options in ({}, {"method": "continuous"}, {"index": "e_dagger"}, {"from_age": 30}):
        result = decomposed(tables, base=1990, year=2000, **options)
        expected = (result["ages"]["age"] == 40) * result.summary["difference"][0]
        assert result["ages"]["contribution"] == pytest.approx(expected, abs=1e-7)
    assert result.summary["ex"][0] == pytest.approx(tables.ex[1, 30])


def test_the_remainder_of_the_continuous_method_falls_with_the_square_of_the_steps(pair):
    few, many = (
        decomposed(pair, base=1970, method="continuous", steps=n).summary["remainder"][1]
        for n in (10, 40)
    )
    assert few / many == pytest.approx(16, rel=0.02)


def test_each_series_takes_the_base_with_its_other_labels():
    both = read(SAMPLE)
    women, men = both.select(sex="female").e0, both.select(sex="male").e0
    gaps = decomposed(both, base="sex=male", sex="female").summary["difference"]
    assert gaps == pytest.approx(women - men)
    gains = decomposed(both, base=1970, year=2020).summary["difference"]
    assert gains == pytest.approx([women[-1] - women[0], men[-1] - men[0]])


def test_mixed_open_ages_and_a_bad_series_stop_nothing(pair):
    early = attrs.evolve(pair.take([1]).at_ages(pair.ages[:18]), labels={"year": [2021]})
    broken = LifeTable.from_mx(pair.ages, pair.mx[1] * np.nan, labels={"year": [2022]})
    tables = LifeTable.join([attrs.evolve(pair, labels={"year": [1970, 2020]}), early, broken])
    result = decomposed(attrs.evolve(tables, whole=None), base=1970)
    assert result.summary["total"][:3] == pytest.approx(tables.e0[:3] - tables.e0[0])
    assert "missing" in result.summary["problem"][3]
    assert result["ages"]["age"][result["ages"]["year"] == 2021].max() == 80


def by_cause(tables, rates, **options):
    causes = Causes.of(tables.ages, rates, labels=tables.labels)
    return decomposed(tables, base=1970, year=2020, causes=causes, **options)


def test_causes_share_each_age_in_proportion_to_their_change(pair):
    share = np.random.default_rng(6).uniform(0.3, 0.4, pair.mx.shape)
    result = by_cause(pair, {"heart": pair.deaths * share, "total": pair.deaths})
    expected = np.diff(pair.mx * share, axis=0) / np.diff(pair.mx, axis=0)
    parts = result["ages_and_causes"]["contribution"].reshape(-1, 2)
    assert parts[:, 0] == pytest.approx(expected[0] * result["ages"]["contribution"])
    assert result["causes"]["cause"].tolist() == ["heart", "unassigned"]
    assert result["causes"]["contribution"].sum() == pytest.approx(result.summary["difference"][0])


def test_causes_that_cancel_stay_the_size_of_their_own_effect():
    ages, labels = np.arange(101), {"year": [1970, 2020]}
    half = 5e-5 * np.exp(0.09 * ages)
    causes = {"falling": np.outer([1, 0.9], half), "rising": np.outer([1, 1.1], half)}
    tables = LifeTable.from_mx(ages, sum(causes.values()), labels=labels)
    falling, rising = by_cause(tables, causes)["causes"]["contribution"]
    apart = LifeTable.from_mx(ages, np.outer([1.95, 2.05], half)).e0
    assert falling == pytest.approx(apart[0] - apart[1], rel=0.01)
    assert falling + rising == pytest.approx(0, abs=1e-10)


def test_a_long_file_of_causes_reads_as_a_wide_one(tmp_path):
    wide, path = prodemog.read("sample:synthetic-causes", Causes), tmp_path / "long.csv"
    groups = ["0-14", "15-44", "45-64", "65+"]
    lines = [
        f"{year},{age},{cause},{values[row, at]}"
        for cause, values in wide.columns.items()
        for row, year in enumerate((1935, 1995))
        for at, age in enumerate(groups)
    ]
    path.write_text("\n".join(["year,age,cause,deaths", *lines]))
    one, other = (
        decomposed("sample:us-females-1935-1995", base=1935, causes=c)["causes"].rows()
        for c in (wide, path)
    )
    assert sorted(map(str, one)) == sorted(map(str, other))


def test_unsound_causes_are_refused(pair):
    with pytest.raises(ProdemogError, match="add up to more than 'total'"):
        by_cause(pair, {"heart": pair.deaths * 2, "total": pair.deaths})
    with pytest.raises(ProdemogError, match="name a sex beside the cause"):
        by_cause(pair, {"heart_female": pair.deaths, "heart_male": pair.deaths})
    with pytest.raises(ProdemogError, match="has no series for"):
        decomposed(pair, base=1970, causes="sample:synthetic-causes")
    with pytest.raises(ProdemogError, match="group from age 18"):
        decomposed(pair, base=1970, causes=Causes.of([0, 18], {"a": [1, 2], "b": [2, 1]}))
    with pytest.raises(ProdemogError, match="one set of rows for it and its base"):
        decomposed(pair, base=1970, year=2020, causes=Causes.of([0], {"a": [1], "b": [2]}))
    with pytest.raises(ProdemogError, match="Name the base"):
        decomposed(pair)
