"""`project parafuso`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import ProdemogError, Table, option

from ._report import CHARTS, E0_NOTE, figures, with_resistance
from ._resistance import PARAMETER_NAMES, first_rise
from ._table import life_table


@attrs.frozen
class Options:
    parameters: dict[str, float] = option(
        help="The five parameters of the resistance function.", metavar="P1=..,...,P5=.."
    )
    abridged: bool = option(False, help="Give ages 0, 1, 5, 10 ... and not single years.")


def _run(options: Options) -> prodemog.Result:
    given = {name.upper(): value for name, value in options.parameters.items()}
    if sorted(map(str.upper, options.parameters)) != list(PARAMETER_NAMES):
        raise ProdemogError(
            f"--parameters takes P1, P2, P3, P4 and P5, not {', '.join(options.parameters)}."
        )
    parameters = np.array([[given[name] for name in PARAMETER_NAMES]])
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
    summary="The life table, XM and E0 of five resistance parameters.",
    description=(
        "With p the share alive at age x, resistance is r = p/(1-p) · x/(110-x), and "
        "ln r = P1 ln x + P2 ln(110-x) + P3 x² + P4 x + P5. XM is the age at which r peaks. "
        "`fit petr` finds the parameters of an observed table."
    ),
    source="Petrioli (2000), sections 6.2, 8.3 and 13.4.",
    options=Options,
    run=_run,
    example=prodemog.Example(
        parameters="P1=0.89566,P2=5.45972,P3=-0.00007111,P4=0.068816,P5=-26.6997"
    ),
    menu="Various",
    program="PARAFUSO",
)
