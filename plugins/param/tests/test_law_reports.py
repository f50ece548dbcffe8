import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import LifeTable, ProdemogError

pytestmark = pytest.mark.usefixtures("with_flags")

MALES, COUNTS = "sample:italy-males-1950-53", "sample:synthetic-death-counts"


@pytest.mark.parametrize("name", ["survival-gompertz", "survival-weibull", "petr"])
def test_a_fit_to_survivors_has_no_errors_and_says_why(name):
    result = prodemog.fit(name, MALES, method="least-squares")
    assert np.isnan(result["parameters"]["standard_error"]).all()
    assert any(note.startswith("There are no standard errors") for note in result.notes)


@pytest.mark.parametrize("name", ["survival-gompertz", "survival-weibull"])
def test_survivors_that_hardly_fall_are_fitted_exactly(name):
    qx = [0.000436, 0.000438, 0.00044, 0.000443, 0.000446, 0.000449]
    table = LifeTable.from_qx(range(5, 11), qx)
    [row] = prodemog.fit(name, table, from_age=7, to_age=9).summary
    assert row["converged"]
    assert row["sse"] < 1e-12
    if name == "survival-gompertz":
        assert row["B"] == pytest.approx(1.00682, abs=5e-6)


def test_a_fitted_e0_far_from_the_observed_one_is_warned_of():
    result = prodemog.fit("oppermann", MALES)
    [row], [warning] = result.summary, result.warnings
    assert f"observed one: {row['e0']:.2f} against {row['e0_observed']:.2f}" in warning


def test_abridged_tables_are_drawn_under_single_years_with_unfitted_ages_marked():
    result = prodemog.fit("makeham", MALES, to_age=80)
    [row], chart = result.summary, result.charts[0]
    points, line = result[chart.table], result[chart.line_table]
    assert points[chart.used].tolist() == (points["age"] < 80).tolist()
    expected = row["A"] + row["B"] * np.exp(row["C"] * line[chart.x])
    np.testing.assert_allclose(line["theoretical"], expected, rtol=1e-3)
    assert (result["residuals"]["residual"] ** 2).sum() == pytest.approx(row["sse"])


def test_one_series_fits_a_screen_and_a_half(cli):
    for line in (
        f"heligman-pollard {COUNTS}",
        f"makeham {MALES}",
        "beta sample:italy-five-year --year 1960",
    ):
        assert len(cli(f"fit {line}").out.splitlines()) <= 80


def test_many_years_are_drawn_over_time():
    ages, periods = np.arange(101), [f"{year}-{year + 5}" for year in range(1990, 1960, -5)]
    rates = np.geomspace(2e-5, 5e-5, 6)[:, None] * np.exp(0.095 * ages)
    result = prodemog.fit(
        "hazard-gompertz", LifeTable.from_mx(ages, rates, labels={"period": periods})
    )
    assert [chart.name for chart in result.charts[-3:]] == ["A-over-time", "B-over-time", "e0"]
    assert result["over_time"]["A"].tolist() == result.summary["A"].tolist()


@pytest.mark.parametrize("table", [MALES, COUNTS])
def test_the_ranking_holds_the_fits_that_fit_makes(table):
    ages = {"from_age": 40, "to_age": 90}
    ranking = prodemog.assess("laws", table, laws="makeham,beard,hazard-weibull", **ages)["ranking"]
    assert (np.diff(ranking["aicc"]) > 0).all()
    for row in ranking:
        assert row["aicc"] == pytest.approx(
            prodemog.fit(row["law"], table, **ages).summary["aicc"][0]
        )


@pytest.mark.parametrize(
    ("first", "last", "among", "not_among"),
    [
        (0, 15, {"oppermann"}, {"siler", "makeham"}),
        (40, 90, {"hazard-gompertz", "perks", "survival-weibull"}, {"siler", "kannisto"}),
    ],
)
def test_the_laws_that_suit_the_ages_are_ranked(first, last, among, not_among):
    ranked = set(prodemog.assess("laws", COUNTS, from_age=first, to_age=last)["ranking"]["law"])
    assert among <= ranked
    assert not ranked & not_among


def test_the_law_that_made_the_deaths_ranks_first():
    ages, exposure = np.arange(60, 101), np.full(41, 1e6)
    deaths = exposure / (1 + np.exp(-0.12 * (ages + 0.5)) / 5e-6)
    laws = "kannisto,beard,hazard-gompertz,survival-gompertz"
    result = prodemog.assess("laws", LifeTable.from_deaths(ages, deaths, exposure), laws=laws)
    assert result["ranking"]["law"][:2].tolist() == ["kannisto", "beard"]
    assert result["ranking"]["aicc"][2] == pytest.approx(result["ranking"]["aicc"][3])


@pytest.mark.parametrize(
    ("options", "words"),
    [({"laws": "gompertz"}, "There is no law 'gompertz'"), ({"to_age": 40}, "No law is meant for")],
)
def test_a_ranking_of_nothing_is_explained(options, words):
    with pytest.raises(ProdemogError, match=words):
        prodemog.assess("laws", COUNTS, **options)
