import numpy as np
import pytest
from numpy.polynomial import Polynomial

import prodemog_core as prodemog
from prodemog_core import Fertility, Parities, ProdemogError

GROUPS = np.arange(15, 50, 5)
EDGES = np.arange(0, 36, 5)


def convert(data, **options):
    return next(iter(prodemog.fit("parities", data, **options).data.values())).values


@pytest.mark.parametrize("pieces", [1, 2])
@pytest.mark.parametrize("k", [50, 70])
def test_the_models_own_schedules_convert_exactly_both_ways(pieces, k):
    cumulated = Polynomial([0, k, -1]) * Polynomial([1e-3, 1e-4, 1e-6, 3e-8])
    rates, parities = (np.diff(f(EDGES)) / 5 for f in (cumulated, cumulated.integ()))
    options = {"pieces": pieces, "extension": k}
    annual = Fertility(ages=np.arange(15, 50), values=np.diff(cumulated(np.arange(36))))
    assert convert(Fertility(ages=GROUPS, values=rates), **options)[0] == pytest.approx(parities)
    assert convert(annual, **options)[0] == pytest.approx(parities)
    assert convert(Parities(ages=GROUPS, values=parities), **options)[0] == pytest.approx(rates)


def test_births_before_15_are_in_every_parity():
    rates = [0.1, 0.25, 0.25, 0.2, 0.15, 0.08, 0.02]
    earlier = convert(Fertility(ages=[10, *GROUPS], values=[0.004, *rates]))
    assert earlier - convert(Fertility(ages=GROUPS, values=rates)) == pytest.approx(0.02)


def test_the_sample_holds_the_parities_of_italy_1930_and_converts_back():
    italy = prodemog.read("sample:italy-1930-1965").select(year=1930).values[0]
    exact = (italy.cumsum() - italy / 2)[3:].reshape(7, 5).mean(axis=1)
    assert prodemog.read("sample:synthetic-parities").values[0] == pytest.approx(exact, abs=5e-5)
    result = prodemog.fit("parities", "sample:synthetic-parities")
    assert result["rates"]["rate"] == pytest.approx(italy[3:].reshape(7, 5).mean(axis=1), abs=0.01)
    assert "negative rates are set to 0" in result.summary["remark"][0]


@pytest.mark.parametrize(("pieces", "rate_error", "parity_error"), [(1, 8.6, 0.022), (2, 5, 0.01)])
def test_the_errors_on_the_hfd(real_data, pieces, rate_error, parity_error):
    annual = prodemog.read(real_data / "fertility" / "hfd_asfr1.csv").values[:, 3:38]
    rates = annual.reshape(-1, 7, 5).mean(axis=2)
    parities = (annual.cumsum(axis=1) - annual / 2).reshape(-1, 7, 5).mean(axis=2)
    misses = convert(Parities(ages=GROUPS, values=parities), pieces=pieces) - rates
    assert 1000 * np.sqrt((misses**2).mean(axis=1)).mean() == pytest.approx(rate_error, abs=0.05)
    misses = convert(Fertility(ages=GROUPS, values=rates), pieces=pieces) - parities
    assert np.abs(misses).mean() == pytest.approx(parity_error, abs=5e-4)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (Parities(ages=GROUPS[:4], values=[0.1, 1, 2, 3]), "all the ages 15 to 49"),
        (Parities(ages=GROUPS, values=np.arange(1, 8) * 500), "per woman"),
        (Parities(ages=GROUPS, values=np.zeros(7)), "no births"),
    ],
)
def test_refusals(data, message):
    with pytest.raises(ProdemogError, match=message):
        convert(data)


def test_the_annual_rates_add_up_to_the_five_year_ones():
    result = prodemog.fit("parities", "sample:synthetic-parities", pieces=2)
    means = result["annual"]["rate"].reshape(7, 5).mean(axis=1)
    assert means.clip(0) == pytest.approx(result["rates"]["rate"])


def test_negative_annual_rates_are_not_kept_in_silence():
    result = prodemog.fit("parities", "sample:synthetic-parities")
    assert result["annual"]["rate"][0] < 0
    assert "negative rates, at ages 15, 16" in result.notes[-1]
