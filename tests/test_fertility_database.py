"""Every installed curve on every schedule of the Human Fertility Database."""

import numpy as np
import pytest

import prodemog_core as prodemog
import prodemog_curves
from tests.optimum_check import from_wrong_moments, share_at_optimum

CURVES = prodemog.installed(prodemog.Curve)
EARLY_HUMP = {"hadwiger-mixture", "peristera-kostaki-2"}


@pytest.fixture(scope="module")
def hfd(real_data):
    return prodemog.read(real_data / "fertility" / "hfd_asfr1.csv")


def assert_whole(result, curve):
    summary = result.summary
    for column in (*curve.names, "sse", "rr", "isc", "rr_cumulated", "isc_cumulated"):
        assert np.isfinite(summary[column]).all(), column
    assert np.isfinite(result["rates"]["theoretical"]).all()
    assert all(row["converged"] or row["remark"] for row in summary)


def two_humps_anywhere(curve, random, tries, tfr, mean, variance):
    """Starts that owe nothing to the curve's guess: a hump of any size and width at any age."""
    share = random.uniform(0.02, 0.8, tries)
    centres = [random.uniform(17, 42, tries), mean + random.normal(0, 2, tries)]
    spreads = [np.exp(random.uniform(0, 2, tries)), variance**0.5 * random.uniform(0.6, 1.2, tries)]
    humps = list(zip([share * tfr, (1 - share) * tfr], centres, spreads, strict=True))
    if curve.name == "peristera-kostaki-2":
        values = [v for area, mu, sd in humps for v in (area / sd / 2.5, mu, sd * 1.41)]
    else:
        values = [share, *(v for _, mu, sd in humps for v in (mu / sd / 1.41, mu)), share * 0 + tfr]
    return np.transpose(values)


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name in EARLY_HUMP)) for name in CURVES]
)
def test_all_schedules_are_fitted_and_99_in_100_reach_the_optimum(name, hfd):
    result = prodemog.fit(name, hfd)
    assert len(result.summary) == 2255
    assert_whole(result, CURVES[name])
    assert all("no finite optimum" in row["remark"] for row in result.summary if row["remark"])
    scattered, tries = (two_humps_anywhere, 10) if name in EARLY_HUMP else (from_wrong_moments, 5)
    assert share_at_optimum(CURVES[name], hfd, result.summary["sse"], scattered, tries) >= 0.99


@pytest.mark.parametrize("name", [curve.name for curve in prodemog_curves.CURVES])
def test_five_year_groups_reach_the_optimum_too(name, hfd):
    values = hfd.values[:, 3:38].reshape(-1, 7, 5).mean(axis=2)
    groups = prodemog.Fertility(ages=range(15, 50, 5), values=values)
    sse = prodemog.fit(name, groups).summary["sse"]
    assert share_at_optimum(CURVES[name], groups, sse, from_wrong_moments, 5) >= 0.99


@pytest.mark.parametrize("file", ["TAFEITA.DOC", "TAFEQDNK.DOC"])
@pytest.mark.parametrize("name", CURVES)
def test_every_legacy_record_is_fitted(name, file, real_data):
    assert_whole(prodemog.fit(name, real_data / "legacy" / file), CURVES[name])


def test_a_curve_with_an_early_hump_comes_first_in_britain_and_america(hfd):
    recent = hfd.select(country=["GBR_NP", "USA"], year="2000-2020")
    winners = prodemog.assess("curves", recent).summary["curve"]
    assert len(winners) > 30
    assert set(winners) <= EARLY_HUMP
