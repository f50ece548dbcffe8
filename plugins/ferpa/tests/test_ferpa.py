import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import prodemog_core as prodemog
from prodemog_core import Fertility


def assessed(ages, values):
    return prodemog.assess("ferpa", Fertility(ages=ages, values=values))


def test_italy_1960_has_the_manuals_indicators():
    row = prodemog.assess("ferpa", "sample:italy-1960").summary.rows()[0]
    assert row["tfr"] == pytest.approx(2.3049)
    assert row["mean_age"] == pytest.approx(29.31656, abs=1e-5)
    assert row["stdv"] ** 2 == pytest.approx(36.90028, abs=1e-5)
    assert row["ias"] == pytest.approx(0.06586, abs=1e-5)
    assert (row["peak_age"], row["peak_rate"]) == pytest.approx((26.5, 0.1537))


@given(st.lists(st.floats(1e-4, 0.4), min_size=38, max_size=38))
def test_the_indicators_follow_their_definitions(rates):
    row = assessed(np.arange(12, 50), rates).summary.rows()[0]
    parities = [
        sum(rates[:first]) + np.dot(rates[first : first + 5], [0.9, 0.7, 0.5, 0.3, 0.1])
        for first in (3, 8, 13, 18)
    ]
    assert [row[f"p{k}"] for k in (1, 2, 3, 4)] == pytest.approx(parities)
    assert [row[f"pr{k}"] for k in (1, 2, 3)] == pytest.approx(
        np.divide(parities[1:], parities[:3])
    )
    deviations = np.arange(38) - np.average(np.arange(38), weights=rates)
    second, third = (np.average(deviations**power, weights=rates) for power in (2, 3))
    assert row["skewness"] == pytest.approx(third / second**1.5, abs=1e-9)


def test_five_year_rates_count_as_level_within_their_groups():
    result = assessed(np.arange(15, 50, 5), [0.02, 0.1, 0.2, 0.1, 0.05, 0.01, 0])
    assert [result.summary[f"p{k}"][0] for k in (1, 2, 3, 4)] == pytest.approx(
        [0.05, 0.35, 1.1, 1.85]
    )
    assert "fit progr" in result.notes[0]


def test_what_the_rates_do_not_determine_is_left_empty():
    result = assessed(np.arange(20, 32), [0.1] * 12)
    row = result.summary.rows()[0]
    assert (row["p1"], row["pr1"], row["p4"], row["pr3"]) == (0, None, None, None)
    assert "ages 20 to 31 only" in result.warnings[0]


def test_a_series_without_births_does_not_stop_the_others():
    result = assessed(np.arange(15, 50), [[0] * 35, [0.1] * 35])
    assert result.summary["problem"].tolist() == ["there are no births", None]
    assert "1: not computed: there are no births." in prodemog.render("legacy", result)


def test_the_printout(cli, file_regression):
    file_regression.check(cli("assess ferpa sample:italy-1930-1965 --format legacy").out)


def test_the_trends_are_drawn_whatever_the_year_is_called():
    rates = prodemog.Fertility(
        ages=[20, 25], values=[[0.1, 0.2]] * 2, labels={"cohort": [1930, 1931]}
    )
    assert [chart.x for chart in prodemog.assess("ferpa", rates).charts] == [
        "age",
        "cohort",
        "cohort",
    ]
