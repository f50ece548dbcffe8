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


def annual(groups, ages=GROUPS, **options):
    rates = Fertility(ages=ages, values=groups)
    return prodemog.fit("progr", rates, **options).data["rates"].values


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


def test_the_even_rule_gives_the_smoothest_rates_that_scipy_can_find():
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
    assert annual(groups, bending="even")[0, 2:] == pytest.approx(best.x**4, abs=1e-5)


def test_a_series_is_split_alike_alone_and_among_others():
    groups = np.array([[0, 0.2, 0.3, 0.3, 0.2, 0.1, 0.05, 0.01], [1e-4, *[0.03] * 6, 0]])
    assert annual(groups)[1] == pytest.approx(annual(groups[1])[0], abs=1e-12)


def test_an_empty_first_group_is_the_same_as_none():
    groups = [0.13, 0.27, 0.28, 0.27, 0.23, 0.13, 0.03]
    assert annual([0, *groups])[0, 5:] == pytest.approx(annual(groups, GROUPS[1:])[0])


def test_other_widths_are_split_too():
    rates = annual([0.05, 0.2, 0.1, 0.01], [10, 20, 30, 40])
    assert rates.reshape(4, 10).mean(axis=1) == pytest.approx([0.05, 0.2, 0.1, 0.01])


def largest_swing(groups):
    """The most that any annual rate moves when one group's rate rises by 0.0002."""
    groups = np.atleast_2d(groups)
    nudged = groups[:, None] + 0.0002 * np.eye(9, 8)
    rates = split(nudged.reshape(-1, 8), 10, 5).reshape(len(groups), 9, -1)
    return np.abs(rates[:, :8] - rates[:, 8:]).max()


TINY = st.just(0.0) | st.floats(0, 0.002)


@given(st.floats(0.5, 8.5), st.floats(22, 33), st.floats(4, 8), TINY, TINY)
def test_a_tiny_change_in_one_group_moves_no_annual_rate_far(tfr, peak, spread, first, last):
    shape = np.exp(-((np.log((GROUPS + 2.5) / peak) * peak / spread) ** 2) / 2)
    groups = tfr / 5 * shape / shape.sum()
    assert largest_swing([first, *groups[1:-1], last]) < 0.002


def test_even_jagged_schedules_do_not_swing():
    random = np.random.default_rng(4)
    groups = random.uniform(0, 0.3, (30, 8)) * (random.random((30, 8)) > 0.3)
    assert largest_swing(groups) < 0.004


def test_thailands_peak_stays_put():
    groups = [
        [first, 0.0523, 0.0782, 0.085, 0.0649, 0.0286, 0.007, 0.0005] for first in (0, 1e-4, 8e-4)
    ]
    assert (10.5 + annual(groups).argmax(axis=1)).tolist() == [27.5] * 3


def test_italy_before_the_hfd_begins():
    truth = from_age_10(prodemog.read("sample:italy-1930-1965").select(year="1930-1950"))
    errors = [
        rmse(annual(grouped(truth), bending=rule), truth).mean() for rule in ("by-age", "even")
    ]
    assert errors == pytest.approx([3.62, 3.45], abs=0.01)


def held_out(rates):
    """Every second country, in the order of their codes as text, played no part in the tuning."""
    return np.unique(rates.label("country").astype(str), return_inverse=True)[1] % 2 == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bending", "errors", "peaks"),
    [("by-age", [1.95, 2.12], [0.018, 0.011]), ("even", [2.10, 2.27], [0.055, 0.057])],
)
def test_the_accuracy_on_held_out_countries_and_on_the_others(
    real_data, hfd, bending, errors, peaks
):
    truth, apart = from_age_10(hfd), held_out(hfd)
    error = rmse(annual(grouped(truth), bending=bending), truth)
    assert [error[apart].mean(), error[~apart].mean()] == pytest.approx(errors, abs=0.005)
    wpp = prodemog.read(real_data / "wpp" / "wpp2019_asfr5.csv")
    summary, apart = prodemog.fit("progr", wpp, bending=bending).summary, held_out(wpp)
    assert not summary["problem"].any()
    humped = summary["remark"].astype(bool)
    assert [humped[apart].mean(), humped[~apart].mean()] == pytest.approx(peaks, abs=0.0005)


@pytest.mark.slow
def test_no_real_schedule_swings(real_data, hfd):
    wpp = prodemog.read(real_data / "wpp" / "wpp2019_asfr5.csv")
    groups = np.vstack([grouped(from_age_10(hfd)), np.pad(wpp.values, ((0, 0), (1, 0)))])
    print(swing := largest_swing(groups))
    assert swing < 0.002


def test_the_hfd_schedules_come_back_well_within_the_target(hfd):
    truth = from_age_10(hfd)[held_out(hfd)]
    assert rmse(annual(grouped(truth)), truth).mean() == pytest.approx(1.95, abs=0.005)
    truth = from_age_10(hfd)
    sums = np.pad(5 * grouped(truth).cumsum(axis=1), ((0, 0), (1, 0)))
    pchip = np.diff(PchipInterpolator(np.arange(10, 51, 5), sums, axis=1)(np.arange(10, 51)))
    assert rmse(pchip, truth).mean() == pytest.approx(7.8, abs=0.05)


def test_a_second_peak_that_the_groups_lack_is_remarked():
    rates = Fertility(ages=GROUPS[1:], values=[0.027, 0.104, 0.114, 0.102, 0.102, 0.026, 0.005])
    assert "second peak" in prodemog.fit("progr", rates).summary["remark"][0]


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
