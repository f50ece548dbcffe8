"""`fit pf-ratio`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Chart, Fertility, Meaning, option

from . import _options as shared
from ._options import chosen
from ._pf_ratio import parity_equivalents, shifted
from ._reports import GROUPS, INPUT, FertilityReports, means_of

# Our own threshold for a remark.
_RISE = 1.1


@attrs.frozen
class Options:
    ages: tuple[int, int] = option(
        (20, 34), help="The ages whose P/F ratios are averaged.", low=15, high=49, metavar="FROM:TO"
    )
    age_at: shared.AgeAt = shared.age_at_option()


def _run(reports: FertilityReports, options: Options) -> prodemog.Result:
    used = chosen(GROUPS, options.ages, "--ages")
    means = means_of(reports, with_parities=True)
    problems, observed = means.problems, means.rates
    equivalent = parity_equivalents(observed, options.age_at)
    ratios = np.where(equivalent > 0, means.parities / equivalent, np.nan)
    problems.add(
        ~(ratios[:, used] > 0).all(axis=1),
        "P or F is 0 in one of the groups that are averaged; choose others with --ages",
    )
    factor = ratios[:, used].mean(axis=1)
    rates = factor[:, None] * (shifted(observed) if options.age_at == "interview" else observed)
    remarks = means.judge_level(factor)
    problems.add((rates > 1).any(axis=1), "an adjusted rate would be over one birth a year")
    problems.add((rates < 0).any(axis=1), "the rates are too irregular to move by half a year")
    problems.need_one()

    ok = problems.ok
    remarks.add(
        ok & (ratios[:, 3:5].mean(axis=1) > _RISE * ratios[:, 1]),
        "P/F rises with age, as it does when fertility is falling, and the factor is then too high",
    )
    adjusted = Fertility(ages=GROUPS, values=rates[ok], labels=problems.labels.take(ok))
    summary = problems.summary(
        factor=factor,
        tfr_reported=5 * observed.sum(axis=1),
        tfr=5 * rates.sum(axis=1),
        remark=remarks.reasons,
    )
    by_age = adjusted.labels.expand(
        age=GROUPS,
        parity=means.parities[ok],
        observed=observed[ok],
        equivalent=equivalent[ok],
        ratio=ratios[ok],
        rate=adjusted.values,
    )
    points = adjusted.labels.expand(
        mid_age=GROUPS + 2.5, ratio=ratios[ok], factor=factor[ok, None], used=used
    )
    return prodemog.Result(
        tables={
            "summary": summary,
            "rates": by_age,
            "points": points,
            **shared.chart_tables(observed[ok], adjusted, options.age_at),
        },
        data={"rates": adjusted},
        main="rates",
        details=("points", "reported", "curve"),
        notes=means.notes,
        warnings=remarks.as_warnings(),
        charts=[_RATIOS_CHART, shared.rates_chart("rate", "adjusted", caption=shared.SPLIT)],
    )


_RATIOS_CHART = Chart(
    name="ratios",
    title="P/F ratios",
    table="points",
    x="mid_age",
    points=("ratio",),
    lines=("factor",),
    used="used",
    legend={"ratio": "P/F", "factor": "adjustment factor"},
    x_label="Age",
    y_label="Reported parity over its equivalent",
)

PF_RATIO = prodemog.Method(
    name="pf-ratio",
    title="Adjust recent fertility by the P/F ratio",
    summary="Correct the level of reported fertility rates by young women's mean parities.",
    description="Brass's method compares mean parities, P, with the parities that last year's "
    "rates imply, F, and multiplies the rates by the mean of P/F. It assumes constant fertility, "
    "and the same share of recent births reported at every age. The table `rates` feeds `project "
    "population`.",
    source="United Nations (1983), Manual X, chapter II; coefficients read at second hand.",
    columns=shared.COLUMNS
    | {
        "parity": Meaning("Mean parity, P", "children per woman"),
        "equivalent": Meaning("Parity equivalent of the reported rates, F", "children per woman"),
        "ratio": Meaning("P/F ratio", "ratio"),
        "factor": Meaning("Adjustment factor: the mean P/F of the groups used", "ratio"),
        "used": Meaning("Whether the group enters the factor", "", "diagnostic"),
    },
    inputs=[INPUT],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:bangladesh-1974-fertility"),
    menu="Fertility",
    subject="Indirect estimation",
)
