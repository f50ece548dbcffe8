"""What the correction achieves. `pytest -s` on this file prints the figures of the manual."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import prodemog_core as prodemog
from prodemog_core import LifeTable, Population

CENSUSES = "census/single_year_ages.csv"
CLEAN = {
    "Russia 2002": (CENSUSES, {"dataset": "russia_2002"}),
    "Russia 2010": (CENSUSES, {"dataset": "russia_2010"}),
    "Italy 2024": ("formats/istat_demo_popolazione_2024.csv", {"sex": "female"}),
    "Italy 2025": ("formats/istat_esploradati_popolazione_2025.csv", {"sex": "male"}),
}


def corrected(counts, first=0, **options):
    people = Population(ages=first + np.arange(len(counts)), values=counts)
    return prodemog.assess("censa", people, **options)["ages"]["corrected"]


def heaped(counts, first=0):
    """30% of each closed age from `first` on, moved to the nearest ending in 0 or 5."""
    ages = np.arange(len(counts))
    moving = 0.3 * counts * (ages >= first) * (ages < ages[-1])
    return (
        counts - moving + np.bincount(np.minimum((ages + 2) // 5 * 5, ages[-1]), moving, len(ages))
    )


def removed(truth, observed, **options):
    return 1 - np.abs(corrected(observed, **options) - truth).sum() / np.abs(observed - truth).sum()


@pytest.mark.parametrize("dataset", ["bangladesh_1974", "india_1991"])
def test_heaped_censuses_come_out_smooth(real_data, dataset):
    result = prodemog.assess("censa", real_data / CENSUSES, where={"dataset": dataset})
    row, counts = result.summary.rows()[0], result["ages"]["corrected"][:75]
    print(dataset, {name: round(value, 2) for name, value in row.items() if type(value) is float})
    assert 97 < row["whipple_corrected"] < 103
    assert row["myers_balanced_corrected"] < 3
    assert np.abs(np.diff(np.log(counts[10:]), 2)).max() < 0.03


def test_the_legacy_file_of_the_same_censuses(real_data):
    summary = prodemog.assess("censa", real_data / "legacy" / "CENSA.DOC").summary
    assert summary["myers_ages"].tolist() == ["10-74"] * 2
    assert summary["whipple_corrected"] == pytest.approx(100, abs=3)
    assert (summary["myers_balanced_corrected"] < 3).all()


@pytest.mark.parametrize("name", CLEAN)
def test_real_cohorts_stay_and_added_heaping_goes(real_data, name):
    file, labels = CLEAN[name]
    truth = prodemog.read(real_data / file, Population).select(**labels).values[0]
    moved, by_arriaga = (
        np.abs(corrected(truth, correction=how) - truth).sum() / 2 / truth.sum()
        for how in ("digits", "arriaga")
    )
    everyone, adults = removed(truth, heaped(truth)), removed(truth, heaped(truth, 18))
    print(f"{name}: moved {moved:.2%} (arriaga {by_arriaga:.2%}); {everyone:.1%}, {adults:.1%}")
    assert moved < 0.005
    assert min(everyone, adults) > 0.9


def test_the_stationary_populations_of_france_stay(real_data):
    tables = prodemog.read(real_data / "lifetables" / "hmd_france_1x1.csv", LifeTable)
    result = prodemog.assess("censa", Population(ages=tables.ages, values=tables.Lx))
    print(f"{len(tables)} tables: at most {result.summary['percent_moved'].max():.3f}% moved")
    assert result.summary["percent_moved"].max() < 0.2


def test_the_sample_comes_back_near_the_population_that_it_was_made_from():
    maker = runpy.run_path(str(Path(__file__).with_name("make_census_sample.py")))
    sample = prodemog.installed(prodemog.Sample)["synthetic-census"]
    assert sample.path.read_text() == maker["text"]()
    truth = np.add.reduceat(maker["true_counts"]("male"), np.arange(86))
    assert removed(truth, prodemog.read(sample.path).select(sex="male").values[0]) > 0.95


def test_a_missing_cohort_is_kept_through_heaping():
    truth = 1e5 * np.exp(-((np.arange(91) / 70) ** 4))
    truth[56:59] *= 0.5
    assert corrected(truth) == pytest.approx(truth, rel=0.03)
    assert corrected(heaped(truth))[57] == pytest.approx(truth[57], rel=0.1)


def test_a_census_of_round_ages_only_is_filled_in():
    counts = np.append(np.arange(80) % 5 == 0, 0) * 500.0
    assert corrected(counts)[10:70] == pytest.approx(100, rel=0.1)


@given(
    counts=st.lists(st.integers(0, 10**7), min_size=42, max_size=110).filter(any),
    first=st.integers(0, 18),
    correction=st.sampled_from(["digits", "carrier-farrag", "karup-king-newton", "arriaga"]),
)
def test_any_census_keeps_its_total_and_never_goes_negative(counts, first, correction):
    result = corrected(counts, first, correction=correction)
    assert (result >= 0).all()
    assert result.sum() == pytest.approx(sum(counts))
    assert result[-1] == counts[-1]


def test_the_unit_of_the_counts_does_not_matter():
    counts = heaped(np.linspace(9e5, 1e4, 80))
    assert corrected(counts / 1e6) == pytest.approx(corrected(counts) / 1e6)
