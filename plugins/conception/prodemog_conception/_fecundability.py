"""`fit fecundability`."""

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Field, Meaning, Problems
from prodemog_decrements import months_of
from prodemog_model_tables import fail_at

from . import _beta_geometric as model


class WaitingTimes(prodemog.Tabulation):
    """Women by the month of exposure in which they conceive, or are last seen."""

    kind = "waiting times to conception"
    by = "month"
    by_names = ("months", "cycle", "cycles", "months_to_conception", "cycles_to_conception")

    conceived = Field("Women who conceive", "women", names=("conceptions", "pregnancies"))
    censored = Field(
        "Women who leave at the month's end",
        "women",
        names=("lost", "lost_to_follow_up", "withdrawn", "withdrawals", "dropouts"),
        required=False,
    )
    entering = Field(
        "Women still waiting at the month's start",
        "women",
        names=("at_risk", "women_at_risk", "number_at_risk"),
        required=False,
    )


def _counts(data: WaitingTimes, problems: Problems) -> tuple[Array, Array]:
    """Those who conceive in each month, and those still waiting at its start."""
    months = months_of(data, "exposure")
    conceived = np.nan_to_num(data.conceived)
    waiting = (conceived + np.nan_to_num(data.censored))[:, ::-1].cumsum(axis=1)[:, ::-1]
    if "entering" in data.columns:
        waiting = np.nan_to_num(data.entering)
        left = waiting - conceived - np.pad(waiting[:, 1:], ((0, 0), (0, 1)))
        wrong = (left < -1e-9 * waiting[:, :1]) & ~np.isnan(data.conceived)
        fail_at(problems, wrong, months, "more women conceive or go on than enter month {}")
    # Of the women in an open last row, such as 13+, we know only that they waited until then.
    size = len(months) - int(np.isinf(data.ends[-1]) and len(months) > 1)
    followed = waiting[:, ::-1].cumsum(axis=1)[:, ::-1] > 0
    gaps = (np.isnan(data.conceived) & followed)[:, :size]
    fail_at(problems, gaps, months, "'conceived' is missing in month {}")
    problems.add(~conceived[:, :size].any(axis=1), "nobody conceives")
    problems.add((waiting[:, :size] > 0).sum(axis=1) < 2, "nobody is followed into a second month")
    return conceived[:, :size], waiting[:, :size]


def _expected(conceived: Array, waiting: Array, chance: Array) -> Array:
    """The model's conceptions, with women lost from view at the observed rates."""
    kept = np.nan_to_num(waiting[:, 1:] / (waiting - conceived)[:, :-1])
    staying = np.insert((1 - chance[:, :-1]) * kept, 0, 1, axis=1).cumprod(axis=1)
    return np.asarray(waiting[:, :1] * staying * chance)


def _run(data: WaitingTimes, options: object) -> prodemog.Result:
    problems = Problems(data.labels)
    conceived, waiting = _counts(data, problems)
    problems.need_one()
    mean, spread = model.estimate(conceived, waiting)
    chance = model.chances(mean, spread, waiting.shape[1])
    size = np.where(spread, 1 / spread, np.nan)
    remarks = Problems(data.labels)
    remarks.add(spread == 0, "the women seem alike, so the mean is the geometric law's")
    remarks.add(spread == model.UNLIKE, "almost nobody conceives after the first month")
    summary = problems.summary(
        a=mean * size,
        b=(1 - mean) * size,
        mean=mean,
        log_likelihood=model.log_likelihood(conceived, waiting, chance),
        converged=spread < model.UNLIKE,
        remark=remarks.reasons,
    )
    months = data.labels.expand(
        month=np.arange(waiting.shape[1]) + 1,
        observed=conceived,
        theoretical=_expected(conceived, waiting, chance),
        chance_observed=conceived / waiting,
        chance_theoretical=chance,
    )
    followed, warnings = (waiting > 0) & problems.ok[:, None], []
    if data.columns.keys() == {"conceived"} and np.isfinite(data.ends[-1]):
        warnings.append(
            "There is no column 'censored', so every woman is taken to have conceived. If some had "
            "not, fecundability is overstated: add it, or name it with --column censored=NAME."
        )
    shown = {"x": "month", "x_label": "Month of exposure"}
    return prodemog.Result(
        tables={"summary": summary, "months": months.take(followed.ravel())},
        warnings=warnings,
        charts=[
            Chart.of_fit("months", "Conceptions", "beta-geometric", y_label="Women", **shown),
            Chart.of_fit(
                "months", "Chance of conceiving", name="chances", points=("chance_observed",),
                lines=("chance_theoretical",), y_label="Share of those still waiting", **shown,
                legend={"chance_observed": "observed", "chance_theoretical": "beta-geometric"},
            ),
        ],
    )  # fmt: skip


FECUNDABILITY = prodemog.Method(
    name="fecundability",
    title="Estimate fecundability from waiting times",
    summary="Fit a Beta law of the monthly chance of conception, by maximum likelihood.",
    description="Each woman has a constant monthly chance, which varies among women as a Pearson "
    "type I, or Beta(a, b), law. The most fecund conceive first, so the rate of conception falls.",
    source="Henry (1964); Bocaz (1975), section 3.2.",
    columns={
        "a": Meaning("First shape parameter of the Beta law"),
        "b": Meaning("Second shape parameter of the Beta law"),
        "mean": Meaning("Mean fecundability, a/(a + b)", "probability per month"),
        "log_likelihood": Meaning("Log-likelihood at the estimate", "", "diagnostic"),
        "month": Meaning("Ordinal month of exposure", "months", "axis"),
        "observed": Meaning("Conceptions in the month", "women"),
        "theoretical": Meaning("Conceptions in the month, as fitted", "women"),
        "chance": Meaning("Share of those still waiting who conceive", "probability"),
    },
    inputs=[
        prodemog.Input(
            "data",
            WaitingTimes,
            "By `month`: `conceived`, and `censored` or `entering`.",
            takes_missing=True,
        )
    ],
    run=_run,
    example=prodemog.Example("sample:synthetic-waiting-times"),
    menu="Fertility",
    subject="Marriage, conception and kin",
)
