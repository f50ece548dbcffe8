"""`fit marital-fertility`."""

from typing import Literal

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Fertility, Meaning, Problems, ProdemogError, option
from prodemog_model_tables import Groups

from . import _marital as model
from ._marital import GROUPS
from ._options import CHART_COLUMNS, rates_chart

_CURVE_AGES = np.arange(22.5, 48)


@attrs.frozen
class Options:
    method: Literal["poisson", "least-squares"] | None = option(
        None,
        help="Maximise the Poisson likelihood, the default with births and exposure; or fit "
        "ln(rate/n) on v by least squares, the default with rates.",
    )


def _run(rates: Fertility, options: Options) -> prodemog.Result:
    groups = Groups.of(rates, GROUPS[0], GROUPS[-1], needed=GROUPS)
    problems = groups.problems
    if rates.births is not None and rates.exposures is not None:
        # A group without married women has no rate, and no weight in the likelihood.
        counted, years = True, rates.exposures
        events = np.where(years == 0, np.nan_to_num(rates.births), rates.births)
    else:
        counted, events, years = False, rates.values, np.ones(rates.values.shape)
    if options.method == "poisson" and not counted:
        raise ProdemogError(
            f"--method poisson needs the columns 'births' and 'exposure' in {rates.source}. For "
            "rates, give --method least-squares."
        )
    births, exposures = groups.sums(events), groups.sums(years)
    groups.need(births, "'births'" if counted else "'rate'")
    groups.need(exposures, "'exposure'")
    groups.fail(births > exposures, "there are more births than woman-years at ages {}")
    observed = births / exposures
    problems.add((births > 0).sum(axis=1) < 2, "fewer than two age groups have births")
    poisson = counted and options.method != "least-squares"
    fit = model.by_likelihood(births, exposures) if poisson else model.by_least_squares(observed)

    remarks = Problems(rates.labels)
    remarks.add(
        problems.ok & ((fit.level < 0.2) | (fit.level > 2) | (np.abs(fit.control - 1) > 2)),
        "M is outside 0.2 to 2, or m outside -1 to 3; check that the rates are married women's",
    )
    remarks.add(
        problems.ok & (not poisson) & (observed == 0).any(axis=1),
        "a group without births is left out, which makes m too low; --method poisson, on births "
        "and exposure, keeps it",
    )
    summary = problems.summary(
        M=fit.level,
        m=fit.control,
        M_error=fit.level * fit.log_level_error,
        m_error=fit.control_error,
        remark=remarks.reasons,
    )
    used = problems.blank((exposures if poisson else births) > 0)
    observed, theoretical = problems.blank(observed), problems.blank(fit.rates)
    by_age = rates.labels.expand(age=GROUPS, observed=observed, theoretical=theoretical, used=used)
    how = "Poisson maximum likelihood" if poisson else "least squares"
    return prodemog.Result(
        title=f"Coale and Trussell's model of marital fertility, by {how}",
        tables={
            "summary": summary,
            "rates": by_age,
            "reported": rates.labels.expand(age=GROUPS + 2.5, observed=observed, used=used),
            "curve": lambda: rates.labels.expand(
                age=_CURVE_AGES, theoretical=problems.blank(fit.at(_CURVE_AGES))
            ),
        },
        details=("reported", "curve"),
        notes=groups.notes,
        warnings=remarks.as_warnings(),
        charts=[rates_chart("theoretical", "Coale-Trussell", used="used")],
    )


MARITAL_FERTILITY = prodemog.Method(
    name="marital-fertility",
    title="Measure fertility control within marriage",
    summary="Fit Coale and Trussell's M and m to married women's fertility at ages 20 to 49.",
    description="The model is rate = M n exp(m v), with n natural fertility and v the typical "
    "departure from it. m near 0 means no parity-specific control, and m near 1 or above, much.",
    source="Coale and Trussell (1974, 1978); Broström (1985). n and v are read at second hand.",
    columns=CHART_COLUMNS
    | {
        "M": Meaning("Level of marital fertility against natural fertility, M"),
        "m": Meaning("Index of fertility control, m"),
        "observed": Meaning("Marital fertility rate", "births per married woman-year"),
        "theoretical": Meaning(
            "Marital fertility rate, as fitted", "births per married woman-year"
        ),
    },
    inputs=[
        prodemog.Input(
            "rates",
            Fertility,
            "Married women's `births` and `exposure`, or `rate`, by age.",
            takes_missing=True,
        )
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-marital-births"),
    menu="Fertility",
    subject="Fertility measures",
)
