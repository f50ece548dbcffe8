import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import ProdemogError, Trend

TRUTH = np.array([200, 36, 0.031])


def exact(years):
    years = np.asarray(years, dtype=float)
    return Trend(years=years, values=TRUTH[0] / (1 + TRUTH[1] * np.exp(-TRUTH[2] * (years - 1800))))


def parameters(trend, **options):
    summary = prodemog.fit("svilogis", trend, **options).summary
    return np.array([summary[name][0] for name in ("MAS", "C", "H")])


def test_the_error_shrinks_with_the_square_of_the_step():
    errors = []
    for step in (20, 10, 5, 2.5):
        points = [round(years / step) + 1 for years in (0, 40, 100, 160)]
        found = parameters(exact(np.arange(1800, 1961, step)), points=points)
        errors.append(np.abs(found / TRUTH - 1).max())
    print(errors)
    assert errors[0] < 0.05
    assert np.divide(errors[:-1], errors[1:]) == pytest.approx(4, rel=0.05)


@pytest.mark.parametrize(
    ("years", "within"),
    [
        (np.arange(1800, 1961), 1e-4),
        (np.arange(1800, 1961, 10), 1e-2),
        ([1800, 1803, 1815, 1830, 1836, 1851, 1861, 1880, 1885, 1900, 1911, 1921, 1936], 2e-2),
    ],
)
def test_the_points_are_chosen_well(years, within):
    assert parameters(exact(years)) == pytest.approx(TRUTH, rel=within)


def test_time_is_counted_from_the_first_point():
    result = prodemog.fit("svilogis", exact(np.arange(1800, 1961)), points="21,60,110,161")
    assert result.summary["origin"][0] == 1820
    assert result.summary["C"][0] == pytest.approx(36 * np.exp(-0.031 * 20), rel=1e-3)
    assert result["trend"]["theoretical"] == pytest.approx(result["trend"]["observed"], rel=1e-3)


def test_the_areas_are_trapezoids_and_the_chosen_points_can_be_given_back():
    trend = prodemog.read("sample:usa-1800-1910")
    row = prodemog.fit("svilogis", trend).summary.rows()[0]
    points = [row[f"K{k}"] for k in range(1, 5)]
    areas = [np.trapezoid(trend.values[0, :k], trend.years[:k]) for k in points[1:]]
    assert [row[name] for name in "LMQ"] == pytest.approx(areas)
    assert parameters(trend, points=points)[0] == row["MAS"]


def test_the_legacy_file_fits_nearly_as_well_as_by_least_squares(real_data):
    areas, squares = (
        prodemog.fit(name, real_data / "legacy" / "POPUSA.DOC").summary
        for name in ("svilogis", "logpo")
    )
    assert squares["sse"][0] < areas["sse"][0] < 1.1 * squares["sse"][0]


def test_each_series_has_its_own_years_and_its_own_problem():
    years = np.arange(1800, 1961, 10)
    values = np.tile(exact(years).values, (4, 1))
    values[0, [3, -1]], values[1, 3:], values[2], values[3] = np.nan, np.nan, 1.02**years, 0
    summary = prodemog.fit("svilogis", Trend(years=years, values=values)).summary
    assert summary["MAS"][0] == parameters(exact(np.delete(years, [3, -1])))[0]
    for problem, words in zip(
        summary["problem"][1:], ["4 years", "concavity", "is 0"], strict=True
    ):
        assert words in problem


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ("1,3,5,7", "in 1840 is 17.07 and must exceed 17.4092"),
        ("5,12,19,23", "no position 23 in 12 values"),
        ("1,5,5,9", "four rising positions"),
        ("1,5,9", "four rising positions"),
    ],
)
def test_unfit_points_are_explained(points, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.fit("svilogis", "sample:usa-1800-1910", points=points)


def test_the_printout(cli, file_regression):
    file_regression.check(cli("fit svilogis sample:usa-1800-1910 --ahead 30 --format legacy").out)
