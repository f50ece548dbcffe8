"""`project parco`: from a base, A, B and a total to a schedule."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Fertility, ProdemogError, Selection, option

from . import _base
from ._columns import COLUMNS
from ._transforms import TRANSFORMS, Name, points, schedules


@attrs.frozen
class Options:
    base: Selection | None = prodemog.base_option()
    parameters: dict[str, float] | None = option(
        None,
        help="The link. By default A=0,B=1, which keeps the base's shape.",
        metavar="A=..,B=..",
    )
    tfr: float | None = option(
        None, help="The new schedule's total fertility rate; by default the base's.", low=0, high=30
    )
    transform: Name = option("force", help=_base.TRANSFORM_HELP)
    to_year: int | None = option(
        None, help="Label the new schedule with this year.", low=1000, high=9999, metavar="YEAR"
    )


def _link(given: dict[str, float]) -> tuple[float, float]:
    link = {"A": 0.0, "B": 1.0} | given
    if strangers := sorted(link.keys() - {"A", "B"}):
        raise ProdemogError(
            f"A link has no parameter '{strangers[0]}'. Give --parameters A=..,B=.."
        )
    if link["B"] <= 0:
        raise ProdemogError(f"B must be above 0, not {link['B']:g}. The base's own is 1.")
    return link["A"], link["B"]


def _run(rates: Fertility, options: Options) -> prodemog.Result:
    base = _base.chosen_base(rates, options.base, None if options.base else rates)
    transform, (a, b) = TRANSFORMS[options.transform], _link(options.parameters or {})
    tfr = base.tfr if options.tfr is None else np.array([options.tfr])
    values = schedules(transform, base.values, base.width, np.array([a]), np.array([b]), tfr)
    if not (values <= 1).all():
        raise ProdemogError(
            f"A = {a:g}, B = {b:g} and a TFR of {tfr[0]:g} give a rate of over one birth per woman "
            "a year. Lower the TFR, or take A nearer 0 and B nearer 1."
        )
    labels = base.labels
    if options.to_year is not None:
        undated = labels.without(base.label_name("year") or "year")
        labels = undated.beside(year=options.to_year).as_labels()
    linked = Fertility(ages=base.ages, values=values, labels=labels)
    return prodemog.Result(
        title=f"A schedule linked to {base.name(0)}, on {transform.formula}",
        tables={
            "summary": labels.beside(A=a, B=b, **linked.moments()),
            "rates": linked.table(),
            "comparison": labels.expand(
                age=base.mid_ages,
                base=base.values,
                theoretical=values,
                transformed=a + b * points(transform, base.values, base.width),
                cumulated=base.width * values.cumsum(axis=1),
            ),
        },
        data={"rates": linked},
        main="rates",
        charts=[
            prodemog.Chart.of_lines(
                "comparison",
                "Linked schedule",
                "Births per woman-year",
                "theoretical",
                "base",
                name="rates",
                legend={"theoretical": f"A = {a:g}, B = {b:g}", "base": f"base: {base.name(0)}"},
            )
        ],
    )


WAY_BACK = prodemog.Method(
    name="parco",
    title="Make a fertility schedule from a base and a link",
    columns=COLUMNS,
    summary="Make a fertility schedule from a base, the linking parameters A and B, and a TFR.",
    description="This is the way back from `link parco`. Give the transform that A and B are for.",
    source="Petrioli (1996), section 2.5.",
    inputs=[
        prodemog.Input("rates", Fertility, "The rates that hold the base.", takes_missing=True)
    ],
    options=Options,
    run=_run,
    example=prodemog.Example(
        "sample:italy-five-year",
        base=1930,
        parameters="A=-0.0352,B=1.037928",
        tfr=2.4445,
        to_year=1945,
    ),
    menu="Fertility",
    subject="Fertility measures",
)
