import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import prodemog_core as prodemog
from prodemog_core import Fertility, ProdemogError

pytestmark = pytest.mark.usefixtures("with_flags")

ITALY = "sample:italy-five-year"
START, _, MODEL = prodemog.read(ITALY).values
MID_AGES = np.arange(12.5, 50, 5)


def ahead(rates=ITALY, **options):
    return prodemog.project("fertility", rates, **options).data["rates"]


@given(st.sampled_from(["tilt", "model", "logistic"]), st.floats(0.2, 9), st.integers(1, 20))
def test_every_path_goes_steadily_from_the_start_to_the_target(method, tfr, periods):
    base = 1960 if method == "model" else None
    rates = ahead(year=1930, method=method, tfr=tfr, periods=periods, base=base)
    assert rates.labels["year"].tolist() == list(range(1930, 1931 + 5 * periods, 5))
    assert rates.values[0] == pytest.approx(START)
    assert rates.tfr[-1] == pytest.approx(tfr)
    assert (np.diff(rates.tfr) * np.sign(tfr - rates.tfr[0]) >= -1e-12).all()


def test_each_tilt_is_an_exponential_in_age_and_the_tfr_moves_evenly():
    rates = ahead(year=1930, tfr=2, periods=3)
    k = -np.diff(np.log(rates.values), axis=0) / MID_AGES
    assert np.ptp(k, axis=1) == pytest.approx(0, abs=1e-12)
    assert rates.tfr == pytest.approx(np.linspace(3.5051, 2, 4))


def test_the_model_is_reached_in_a_straight_line():
    rates = ahead(year=1930, method="model", base=1960, periods=2)
    assert rates.values == pytest.approx(np.array([START, (START + MODEL) / 2, MODEL]))


def test_each_group_follows_a_logistic_between_the_asymptotes():
    rates = ahead(year=1930, method="logistic", tfr=2, asymptotes="1.5:4").values
    lower, upper = (ahead(year=1930, tfr=tfr).values[-1] for tfr in (1.5, 4))
    assert np.diff(np.log((upper - rates) / (rates - lower)), 2, axis=0) == pytest.approx(
        0, abs=1e-9
    )


@pytest.mark.parametrize("method", ["tilt", "logistic"])
def test_a_target_that_is_met_changes_nothing_and_empty_groups_stay_empty(method):
    rates = Fertility(ages=np.arange(20, 40, 5), values=[0.1] * 4)
    path = ahead(rates, method=method, tfr=2, start_year=2020, periods=2)
    assert path.values == pytest.approx(np.tile([0, 0, 0.1, 0.1, 0.1, 0.1, 0, 0], (3, 1)))


def test_annual_rates_are_grouped_with_every_birth_kept():
    rates = Fertility(ages=np.arange(12, 56), values=[0.05] * 44, labels={"period": ["2015-2020"]})
    path = ahead(rates, tfr=2, periods=1)
    assert path.values[0] == pytest.approx([0.03, *[0.05] * 6, 0.11])
    assert path.labels.rows() == [{"year": 2015}, {"year": 2020}]


def test_several_years_keep_their_origin_and_a_failure_stops_no_other():
    result = prodemog.project(
        "fertility", ITALY, method="logistic", tfr=2, asymptotes="1:3", periods=1
    )
    assert result.summary["input_year"].tolist() == [1945, 1945, 1960, 1960, 1930]
    assert "between the --asymptotes" in result.summary["problem"][-1]
    assert prodemog.render("svg", result)


@pytest.mark.parametrize(
    ("rates", "options", "message"),
    [
        (ITALY, {}, "Give the target"),
        (ITALY, {"method": "model"}, "Name the base"),
        (ITALY, {"tfr": 2, "base": 1960}, "for --method model"),
        (ITALY, {"tfr": 2, "asymptotes": "1:5"}, "for --method logistic"),
        (Fertility(ages=[15, 20], values=[0.1, 0.1]), {"tfr": 2}, "Give --start-year"),
        (Fertility(ages=[15, 25], values=[0.1, 0.1]), {"tfr": 2, "start_year": 2000}, "fit progr"),
        (Fertility(ages=[15, 20], values=[0, 0]), {"tfr": 2, "start_year": 2000}, "no births"),
    ],
)
def test_refusals(rates, options, message):
    with pytest.raises(ProdemogError, match=message):
        ahead(rates, **options)


def test_a_year_of_birth_does_not_date_the_projection():
    cohort = prodemog.Fertility(ages=[20, 25], values=[0.2, 0.3], labels={"cohort": [1920]})
    with pytest.raises(prodemog.ProdemogError, match=r"by year of birth\. Give --start-year"):
        prodemog.project("fertility", cohort, tfr=2)
    assert prodemog.project("fertility", cohort, tfr=2, start_year=1950).summary["year"][0] == 1950
