"""`project parafuso`."""

import re

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, ProdemogError, Table, option

from ._columns import COLUMNS
from ._report import CHARTS, E0_NOTE, figures, with_resistance
from ._resistance import PARAMETER_NAMES, first_rise, linked_parameters
from ._table import life_table


@attrs.frozen
class Options:
    parameters: dict[str, float] = option(
        help="The five parameters of the resistance function, as P1 or P(1) ...",
        metavar="P1=..,...,P5=..",
    )
    link: dict[str, float] | None = option(
        None,
        help="Take those parameters as a base, and give the table linked to it by A and B.",
        metavar="A=..,B=..",
    )
    abridged: bool = option(False, help="Give ages 0, 1, 5, 10 ... and not single years.")


def _in_order(flag: str, given: dict[str, float], names: tuple[str, ...]) -> list[float]:
    plain = [re.sub(r"[()\s]", "", name).upper() for name in given]
    if sorted(plain) != list(names):
        wanted = f"{', '.join(names[:-1])} and {names[-1]}"
        raise ProdemogError(f"{flag} takes {wanted}, not {', '.join(given)}.")
    return [value for _, value in sorted(zip(plain, given.values(), strict=True))]


def _parameters(options: Options) -> Array:
    base = np.array([_in_order("--parameters", options.parameters, PARAMETER_NAMES)])
    if options.link is None:
        return base
    a, b = _in_order("--link", options.link, ("A", "B"))
    if b <= 0:
        raise ProdemogError("In --link, B must be above 0, or survivors would not fall.")
    return linked_parameters(base, a, b)


def _run(options: Options) -> prodemog.Result:
    parameters = _parameters(options)
    if np.isfinite(age := first_rise(parameters)[0]):
        raise ProdemogError(
            f"These parameters give no life table: survivors rise from age {age:g} to "
            f"{age + 1:g}. Check their signs, and give P3 with all its digits."
        )
    summary = figures(parameters)
    if not 0 < summary["q0"][0] < 1:
        raise ProdemogError(
            f"These parameters give no life table: {'everyone' if summary['q0'][0] else 'no one'} "
            "dies before age 1. Check their signs and their order."
        )
    table = life_table(parameters)
    if options.abridged:
        table = table.abridged()
    remark = "resistance has no peak, so there is no XM" if np.isnan(summary["xm"][0]) else None
    return prodemog.Result(
        title="The life table of a resistance function",
        tables={
            "summary": Table({**summary, "remark": remark}),
            "life_table": with_resistance(table),
        },
        data={"life_table": table},
        main="life_table",
        notes=[E0_NOTE],
        charts=CHARTS,
    )


PARAFUSO = prodemog.Method(
    name="parafuso",
    title="Life table from resistance parameters",
    columns=COLUMNS,
    summary="The life table, XM and E0 of five resistance parameters.",
    description=(
        "With p the share alive at age x, resistance is r = p/(1-p) · x/(110-x), and "
        "ln r = P1 ln x + P2 ln(110-x) + P3 x² + P4 x + P5. XM is the age at which r peaks. "
        "`fit petr` finds the parameters of an observed table."
    ),
    source="Petrioli (2000), sections 6.2, 8.3 and 13.4; Petrioli (1996), eq. 19.",
    options=Options,
    run=_run,
    example=prodemog.Example(
        parameters="P1=0.89566,P2=5.45972,P3=-0.00007111,P4=0.068816,P5=-26.6997"
    ),
    menu="Various",
    program="PARAFUSO",
    subject="Model life tables",
)
