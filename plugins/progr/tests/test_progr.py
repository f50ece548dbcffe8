import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator
from scipy.optimize import minimize

import prodemog_core as prodemog
from prodemog_core import Fertility, ProdemogError
from prodemog_progr._splitting import split

GROUPS = np.arange(10, 50, 5)


def annual(groups, ages=GROUPS):
    return prodemog.fit("progr", Fertility(ages=ages, values=groups)).data["rates"].values


def from_age_10(rates):
    return np.pad(rates.values[:, rates.ages < 50], ((0, 0), (2, 0)))


def grouped(values):
    return values.reshape(len(values), -1, 5).mean(axis=2)


def rmse(estimate, truth):
    return 1000 * np.sqrt(((estimate - truth) ** 2).mean(axis=1))


@pytest.fixture(scope="module")
def hfd(real_data):
    return prodemog.read(real_data / "fertility" / "hfd_asfr1.csv")


@given(st.lists(st.just(0.0) | st.floats(1e-9, 0.19), min_size=8, max_size=8).filter(any))
def test_any_groups_keep_their_totals_and_no_rate_is_negative(groups):
    rates = annual(groups)
    assert (rates >= 0).all()
    assert grouped(rates)[0] == pytest.approx(groups, rel=1e-12, abs=0)


def test_the_rates_are_the_smoothest_that_scipy_can_find():
    groups = prodemog.read("sample:italy-five-year").values[2]

    def roughness(roots):
        return (np.diff([0, 0, *roots], 2) ** 2).sum()

    def misses(roots):
        return grouped(np.r_[0, 0, roots**4][None])[0] ** 0.25 - groups**0.25

    best = minimize(
        roughness,
        groups.repeat(5)[2:] ** 0.25,
        constraints={"type": "eq", "fun": misses},
        options={"ftol": 1e-14, "maxiter": 500},
    )
    assert annual(groups)[0, 2:] == pytest.approx(best.x**4, abs=1e-5)


def test_a_series_is_split_alike_alone_and_among_others():
    groups = np.array([[0, 0.2, 0.3, 0.3, 0.2, 0.1, 0.05, 0.01], [1e-4, *[0.03] * 6, 0]])
    assert annual(groups)[1] == pytest.approx(annual(groups[1])[0], abs=1e-12)


def test_an_empty_first_group_is_the_same_as_none():
    groups = [0.13, 0.27, 0.28, 0.27, 0.23, 0.13, 0.03]
    assert annual([0, *groups])[0, 5:] == pytest.approx(annual(groups, GROUPS[1:])[0])


def test_other_widths_are_split_too():
    rates = annual([0.05, 0.2, 0.1, 0.01], [10, 20, 30, 40])
    assert rates.reshape(4, 10).mean(axis=1) == pytest.approx([0.05, 0.2, 0.1, 0.01])


def test_italy_before_the_hfd_begins():
    truth = from_age_10(prodemog.read("sample:italy-1930-1965").select(year="1930-1950"))
    assert rmse(annual(grouped(truth)), truth).mean() == pytest.approx(3.45, abs=0.01)


def test_the_hfd_schedules_come_back_well_within_the_target(hfd):
    truth = from_age_10(hfd)
    error = rmse(annual(grouped(truth)), truth).mean()
    assert error < 3.5
    assert error == pytest.approx(2.19, abs=0.005)
    sums = np.pad(5 * grouped(truth).cumsum(axis=1), ((0, 0), (1, 0)))
    pchip = np.diff(PchipInterpolator(np.arange(10, 51, 5), sums, axis=1)(np.arange(10, 51)))
    assert rmse(pchip, truth).mean() == pytest.approx(7.8, abs=0.05)


def test_the_root_chosen_without_a_population_does_as_well_on_it(hfd):
    truth, country = from_age_10(hfd), hfd.label("country")
    errors = np.array([rmse(split(grouped(truth), 10, 5, root), truth) for root in range(2, 7)])
    held_out = [
        errors[errors[:, country != each].mean(axis=1).argmin(), country == each]
        for each in set(country)
    ]
    assert np.concatenate(held_out).mean() == pytest.approx(2.19, abs=0.005)


def test_few_wpp_schedules_gain_a_peak_and_those_say_so(real_data):
    summary = prodemog.fit("progr", real_data / "wpp" / "wpp2019_asfr5.csv").summary
    assert not summary["problem"].any()
    assert summary["remark"].astype(bool).mean() == pytest.approx(0.056, abs=0.001)


def test_both_sets_of_indicators_are_ferpas():
    result = prodemog.fit("progr", "sample:italy-five-year")
    for table, rates in (
        ("summary", result.data["rates"]),
        ("five_year", "sample:italy-five-year"),
    ):
        expected = prodemog.assess("ferpa", rates).summary.without("problem")
        assert result[table].without("problem", "remark").rows() == expected.rows()


def test_the_tafe_file_keeps_the_tfr(cli, tmp_path):
    path = tmp_path / "TAFE.DOC"
    assert not cli("fit progr sample:italy-five-year --format legacy --table rates -o", path).status
    written = prodemog.read(path)
    assert (written.layout, written.mid_ages[0]) == ("TAFE", 14.5)
    # Six columns hold two decimals of a rate per 1000.
    assert written.tfr == pytest.approx([3.5051, 2.4445, 2.46305], abs=36 * 0.005 / 1000)


def test_impossible_series_get_their_reasons_and_stay_out_of_the_data():
    values = [[0, 0, 0, 0], [0.01, 0.01, 0.01, 0.1], [0, 0, 0.9, 0.01], [0, 0.001, 0.02, 0.1]]
    result = prodemog.fit("progr", Fertility(ages=[5, 10, 15, 20], values=values))
    assert result.summary["problem"].tolist() == [
        "there are no births",
        "there are births to children under 12",
        "an annual rate would be over one birth per woman",
        None,
    ]
    assert len(result.data["rates"]) == 1


def test_annual_rates_are_sent_to_ferpa():
    with pytest.raises(ProdemogError, match=r"annual already.*assess ferpa"):
        prodemog.fit("progr", "sample:italy-1960")


def test_the_printout(cli, file_regression):
    file_regression.check(cli("fit progr sample:italy-five-year --format legacy").out)
