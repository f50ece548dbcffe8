import attrs
import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Fertility, ProdemogError
from prodemog_parco._completion import complete

pytestmark = pytest.mark.usefixtures("with_flags")

AGES, YEARS = np.arange(15, 50), np.arange(1960, 2021)
LEVEL = 0.1 * np.exp(-(((AGES - 29) / 9) ** 2))
SLOPE = LEVEL * (AGES - 29) / 3000


def cohorts(rates, years=YEARS, ages=AGES, **labels):
    periods = Fertility(ages=ages, values=rates, labels={**labels, "year": years})
    return prodemog.link("cohorts", periods).data["rates"]


def completed(run, method, cohort, **options):
    return prodemog.link("truncated", run, method=method, year=cohort, **options)


def test_freeze_takes_the_last_year_and_trend_goes_on_for_five():
    run = cohorts(LEVEL + SLOPE * (YEARS[:, None] - 2020))
    ahead = 1990 + AGES - 2020
    for method, most in (("freeze", 0), ("trend", 5)):
        rates = completed(run, method, 1990)["rates"]["rate"]
        assert rates == pytest.approx(LEVEL + SLOPE * np.minimum(ahead, most))


def test_the_slope_is_numpys_on_the_last_five_years():
    rates = LEVEL * np.random.default_rng(1).uniform(0.9, 1.1, (len(YEARS), len(AGES)))
    expected = rates[-1] + np.polyfit(YEARS[-5:], rates[-5:], 1)[0] * np.minimum(AGES - 30, 5)
    assert completed(cohorts(rates), "trend", 1990)["rates"]["rate"][16:] == pytest.approx(
        expected[16:]
    )


@pytest.mark.parametrize("method", ["freeze", "trend"])
def test_a_cohort_that_is_cut_off_gets_only_what_was_known_then(method):
    rates = LEVEL * np.random.default_rng(2).uniform(0.8, 1.2, (len(YEARS), len(AGES)))
    then = completed(cohorts(rates[YEARS <= 1998], YEARS[YEARS <= 1998]), method, 1965)
    cut = completed(cohorts(rates), method, 1965, last_age=33)
    assert cut["rates"].rows() == then["rates"].rows()
    assert cut.summary["absolute_error"][0] > 0


def test_five_year_cohorts_of_each_country_keep_to_their_own():
    years, ages = np.arange(1960, 2021, 5), AGES[::5]
    rates = np.outer(1 + (years - 2020) / 200, LEVEL[2::5])
    periods = [f"{year}-{year + 5}" for year in years] * 2
    run = cohorts(np.vstack([rates, 2 * rates]), periods, ages, country=np.repeat(["A", "B"], 13))
    found = completed(run, "trend", 1990).data["rates"].values
    assert found[:, 4:] == pytest.approx(np.outer([1.025, 2.05], LEVEL[2::5][4:]))


def test_a_short_run_of_years_is_enough_through_a_saved_file(cli, tmp_path):
    path = tmp_path / "cohorts.csv"
    assert not cli("link cohorts sample:synthetic-periods --year 2005-2024 -o", path).status
    result = prodemog.link("truncated", path, method="freeze")
    rows = {row["cohort"]: row for row in result.summary}
    assert not result.warnings
    assert (rows[1989]["tfr"], rows[1989]["remark"][:14]) == (None, "its first ages")
    assert rows[2000]["remark"].startswith("uncertain")
    last_year = prodemog.read("sample:synthetic-periods").select(year=2024)
    assert rows[2009]["tfr"] == pytest.approx(last_year.tfr[0])


def test_refusals():
    with pytest.raises(ProdemogError, match="link cohorts"):
        completed("sample:italy-1930-1965", "freeze", 1960, last_age=33)
    with pytest.raises(ProdemogError, match="too few rates"):
        completed(cohorts([LEVEL] * 3, YEARS[:3]), "trend", 1945)


@pytest.mark.parametrize(
    ("last_age", "count", "misses"),
    [
        (29, 407, [0.178, 0.103, 0.086]),
        (33, 508, [0.052, 0.042, 0.032]),
        (37, 620, [0.015, 0.012, 0.009]),
    ],
)
@pytest.mark.slow
def test_the_three_methods_on_hfd_cohorts_with_what_was_known(real_data, last_age, count, misses):
    hfd = prodemog.read(real_data / "fertility" / "hfd_asfr1.csv")
    hfd = attrs.evolve(hfd, ages=hfd.ages[:38], values=hfd.values[:, :38])
    run = prodemog.link("cohorts", hfd).data["rates"]
    keys = zip(run.label("country"), run.label("year"), strict=True)
    whole = {key: row for row, key in enumerate(keys) if np.isfinite(run.values[row]).all()}
    # The base is the youngest cohort that was complete at the time.
    older = 49 - last_age
    rows, bases = np.array(
        [(r, whole[c, y - older]) for (c, y), r in whole.items() if (c, y - older) in whole]
    ).T
    truth = run.values[rows]
    with np.errstate(all="ignore"):
        found = [
            complete(run.values[bases], np.where(run.ages <= last_age, truth, np.nan), 1).rates
        ]
    for method in ("freeze", "trend"):
        result = prodemog.link("truncated", run.take(rows), method=method, last_age=last_age)
        found.append(result.data["rates"].values)
    errors = np.array(found) - truth
    totals = errors.sum(axis=2)
    measured = np.abs(errors).sum(axis=2).mean(axis=1)
    print(
        len(set(run.label("country")[rows])),
        len(rows),
        measured,
        np.abs(totals).mean(axis=1),
        totals.mean(axis=1),
    )
    assert len(rows) == count
    assert measured == pytest.approx(misses, abs=5e-4)
