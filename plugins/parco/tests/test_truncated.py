from pathlib import Path

import attrs
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import prodemog_core as prodemog
from prodemog_core import ProdemogError
from prodemog_parco._completion import complete

pytestmark = pytest.mark.usefixtures("with_flags")

ITALY = "sample:italy-1930-1965"
TABLE_8_1965 = Path(__file__).parents[3] / "golden" / "truncated-italy" / "italy-1965.csv"


def completed(rates=ITALY, base=1930, **options):
    return prodemog.link("truncated", rates, base_file=ITALY, base=base, **options)


def test_table_8s_five_pairs_are_missed_by_less_than_the_paper_misses_them():
    pairs = [(ITALY, 1930), (ITALY, 1935), (ITALY, 1950), (ITALY, 1955), (TABLE_8_1965, 1960)]
    miss = unscaled = 0
    for source, base in pairs:
        truth = prodemog.read(source).select(year=base + 5)
        result = completed(truth, base, last_age=33.5)
        own = np.abs(result["rates"]["rate"] - truth.values[0]).sum()
        assert result.summary["absolute_error"][0] == pytest.approx(own)
        miss += own
        rates, row = prodemog.read(ITALY).select(year=base).values, result.summary
        link = by_the_link_alone(rates, row["A"], row["B"], row["tfr_estimate"])
        unscaled += np.abs(link - truth.values[:, 22:]).sum()
    assert miss < 0.289
    assert (miss, unscaled) == pytest.approx((0.262, 0.299), abs=5e-4)


def test_three_ways_to_cut_a_schedule_off_agree():
    italy = prodemog.read(ITALY)
    shorter = attrs.evolve(italy, ages=italy.ages[:22], values=italy.values[:, :22])
    emptied = attrs.evolve(italy, values=np.where(italy.ages < 34, italy.values, np.nan))
    expected = completed(last_age=33.5)
    for result in (completed(shorter), completed(emptied), completed(last_age=33)):
        assert result["rates"].rows() == expected["rates"].rows()
        assert result.summary["tfr_estimate"].tolist() == expected.summary["tfr_estimate"].tolist()
        assert not result.warnings


@given(st.floats(0.1, 2), st.integers(16, 48))
def test_a_multiple_of_the_base_is_completed_exactly(factor, last_age):
    base = prodemog.read(ITALY).select(year=1930)
    result = completed(attrs.evolve(base, values=factor * base.values), last_age=last_age)
    assert result.summary["absolute_error"][0] < 1e-9
    assert result.summary["tfr_estimate"] == pytest.approx(factor * base.tfr)


def test_each_series_may_end_at_its_own_age():
    italy = prodemog.read(ITALY).take([1, 2, 3, 4, 5])
    values = np.where(italy.ages <= [[49], [33], [24], [13], [33]], italy.values, np.nan)
    values[4, 8] = np.nan
    result = completed(attrs.evolve(italy, values=values))
    rows = result.summary.rows()
    assert [row["remark"] or row["problem"] for row in rows] == [
        "no rate is missing",
        None,
        "uncertain: the base has most of its births after this age",
        "fewer than three known ages have births, as the base has",
        "the rate at age 20.5 is missing, but a later one is known",
    ]
    assert rows[0]["tfr_estimate"] == pytest.approx(italy.tfr[0])
    assert rows[1]["tfr"] == completed(year=1940, last_age=33.5).summary["tfr"][0]
    assert rows[4]["tfr_estimate"] is None
    assert len(result.data["rates"]) == 3


def test_five_year_rates_are_completed_too():
    result = prodemog.link("truncated", "sample:italy-five-year", base=1930, last_age=34, year=1945)
    row = result.summary.rows()[0]
    assert row["last_age"] == 32.5
    assert (row["tfr"], row["tfr_estimate"]) == pytest.approx((2.4445, 2.4445), abs=0.03)


def test_complete_schedules_are_refused():
    with pytest.raises(ProdemogError, match=r"nothing to complete.*--last-age"):
        completed()


def by_the_link_alone(base, a, b, tfr):
    sums = base.cumsum(axis=1)
    distance = np.log(sums[:, -1:] / sums[:, 21:]) ** b[:, None]
    return np.diff(tfr[:, None] * np.exp(-np.exp(a)[:, None] * distance))


def test_hfd_calendar_years_five_apart(real_data):
    hfd = prodemog.read(real_data / "fertility" / "hfd_asfr1.csv")
    keys = zip(*map(hfd.label, ("country", "year")), strict=True)
    whole = dict(zip(keys, hfd.values[:, :38], strict=True))
    base, truth = np.array(
        [(whole[c, year], whole[c, year + 5]) for c, year in whole if (c, year + 5) in whole]
    ).transpose(1, 0, 2)
    known = np.where(np.arange(38) < 22, truth, np.nan)
    with np.errstate(all="ignore"):
        completion = complete(base, known, 1)
    assert len(truth) == 2080
    assert np.abs(completion.rates - truth).sum(axis=1).mean() == pytest.approx(0.026, abs=5e-4)
    link = by_the_link_alone(base, completion.a, completion.b, completion.totals[:, 21])
    assert np.abs(link - truth[:, 22:]).sum(axis=1).mean() == pytest.approx(0.034, abs=5e-4)


def test_the_printout(cli, file_regression):
    line = f"link truncated {ITALY} --year 1935 --base 1930 --last-age 33.5 --format legacy"
    file_regression.check(cli(line).out)


def test_the_erratic_estimates_of_the_youngest_ages_are_not_drawn():
    result = prodemog.link("truncated", "sample:italy-1930-1965", year=1935, base=1930, last_age=33)
    assert np.ptp(result["estimates"]["tfr_estimate"]) > 2
    assert np.ptp(result[result.charts[0].table]["tfr_estimate"]) < 0.2
