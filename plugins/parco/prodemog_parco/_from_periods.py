"""`link truncated --method freeze|trend`: cohorts completed from the latest period rates.

Those rates lie in the older cohorts: an age that a cohort will reach in h years was last lived by
the cohort born h years before it. So a cohort cut off at any age gets only what was known then.
"""

import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Array, Fertility, ProdemogError

from . import _base

# A slope is taken over this many years, and goes on for as many (Myrskylä and others 2013).
_TREND_YEARS = 5

COMPLETED_CHART = prodemog.Chart.of_fit(
    "comparison", "Completed rates", "known, then completed", name="rates",
    used="used", y_label="Births per woman-year",
)  # fmt: skip


def by_period_rates(rates: Fertility, last_age: float | None, *, trend: bool) -> prodemog.Result:
    """The result for the cohorts selected. Their elders are looked for in the whole input."""
    run, ages, width, labels = _Run(rates), rates.mid_ages, rates.width, rates.labels
    known = _base.known_rates(rates, last_age, rates.source)
    is_known, places = np.isfinite(known), np.arange(len(ages))
    last = len(ages) - 1 - is_known[:, ::-1].argmax(axis=1)
    ahead = (int(width) * (places - last[:, None])).clip(min=0)
    future = run.older(ahead)
    if trend:
        future = future + run.slope(ahead) * np.minimum(ahead, _TREND_YEARS)
    completed = np.where(ahead > 0, future.clip(0, 1), known)

    problems = prodemog.Problems(labels)
    whole, unseen = is_known[:, 0], np.isnan(completed) & (ahead > 0)
    _base.refuse_gaps(problems, rates, ~is_known & (ahead == 0) & whole[:, None])
    lacks = "the older cohorts have too few rates at age {:g} to complete it"
    problems.add(whole & unseen.any(axis=1), lambda r: lacks.format(ages[unseen[r].argmax()]))
    done = whole & problems.ok
    if not done.any():
        reasons = [reason for reason in problems.reasons if reason]
        reason = reasons[-1] if reasons else f"the rate at the first age, {ages[0]:g}, is missing"
        raise ProdemogError(f"No cohort chosen from {rates.source} can be completed: {reason}.")
    completed = problems.blank(completed)
    tfr, so_far = width * completed.sum(axis=1), width * np.nansum(known, axis=1)
    remarks = np.full(len(rates), None, dtype=object)
    remarks[so_far < tfr / 2] = "uncertain: most of its births are still to come"
    remarks[is_known.all(axis=1)] = "no rate is missing"
    remarks[~whole] = "its first ages are not known, so it has no total"
    shown = done.repeat(len(ages))
    how = "the trend of the period rates" if trend else "the latest period rates"
    return prodemog.Result(
        title=f"Cohort schedules, completed by {how}",
        tables={
            "summary": problems.summary(
                ["last_age", "tfr_observed"],
                last_age=np.where(is_known.any(axis=1), ages[last], np.nan),
                tfr_estimate=tfr,
                tfr=tfr,
                tfr_known=np.where(whole, so_far, np.nan),
                tfr_observed=rates.tfr,
                absolute_error=width * np.abs(completed - rates.values).sum(axis=1),
                remark=remarks,
            ),
            "rates": lambda: labels.expand(age=ages, rate=completed).take(shown),
            "comparison": lambda: labels.expand(
                age=ages, observed=rates.values, theoretical=completed, used=is_known
            ).take(shown),
        },
        data={"rates": lambda: _base.computed(rates, completed)},
        details=("comparison",),
        meanings={
            "tfr": ("Completed fertility of the cohort", "births per woman"),
            "tfr_estimate": ("The same as tfr, by this method", "births per woman"),
            "tfr_known": ("Births up to the last known age", "births per woman"),
            "theoretical": ("Fertility rate: known, then completed", "births per woman-year"),
        },
        charts=_charts(rates, int(done.sum())),
    )


class _Run:
    """Finds each cohort's elders: those born earlier, with the same other labels."""

    def __init__(self, rates: Fertility) -> None:
        name, self.pool = rates.label_name("year"), rates.whole
        if name is None or name.lower() != "cohort":
            raise ProdemogError(
                f"--method freeze and trend need a run of cohorts, but {rates.source} has no label "
                "cohort. `link cohorts` makes one from period rates; if the years are years of "
                "birth, call their column cohort."
            )
        others = [column for column in rates.labels.columns if column not in (name, "file")]
        populations: dict[tuple[object, ...], int] = {}

        def keys(data: Fertility) -> NDArray[np.int64]:
            """One number for population and year of birth, so that years can be taken off it."""
            found = []
            for labels in data.labels:
                if (year := prodemog.first_year(labels[name])) is None:
                    raise ProdemogError(f"The cohort '{labels[name]}' is not a year of birth.")
                own = tuple(labels.get(column) for column in others)
                found.append(100_000 * populations.setdefault(own, len(populations)) + year)
            return np.array(found)

        self.own = keys(rates)
        self.keys, self.rows = np.unique(keys(self.pool), return_index=True)
        if len(self.keys) < len(self.pool):
            raise ProdemogError(f"A cohort stands twice in {rates.source}. Give each once.")
        self.step = int(np.diff(self.keys).min(initial=int(rates.width)))

    def older(self, years: NDArray[np.int64]) -> Array:
        """Cohorts × ages: the rate at each age of the cohort born that many years earlier."""
        wanted = self.own[:, None] - years
        at = np.searchsorted(self.keys, wanted).clip(max=len(self.keys) - 1)
        values = self.pool.values[self.rows[at], np.arange(years.shape[1])]
        return np.where(self.keys[at] == wanted, values, np.nan)

    def slope(self, years: NDArray[np.int64]) -> Array:
        """The yearly change in those rates, by least squares on them and the few before."""
        back = np.arange(0, max(_TREND_YEARS, self.step + 1), self.step)
        centred = back.mean() - back
        rates = np.stack([self.older(years + more) for more in back], axis=2)
        return np.asarray(rates @ centred / (centred @ centred))


def _charts(rates: Fertility, count: int) -> list[prodemog.Chart]:
    name = rates.label_name("year") or ""
    if count < 2 or rates.labels[name].dtype.kind not in "iuf":
        return [COMPLETED_CHART]
    totals = prodemog.Chart(
        name="totals", title="Completed fertility", table="summary", x=name, lines=("tfr",),
        points=("tfr_known",), by=tuple(each for each in rates.labels.columns if each != name),
        legend={"tfr": "completed", "tfr_known": "born so far"},
        x_label="Year of birth", y_label="Births per woman",
    )  # fmt: skip
    return [totals, COMPLETED_CHART]
