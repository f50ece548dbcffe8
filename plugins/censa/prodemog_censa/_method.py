"""`assess censa`: the declaration, and the result put together from blocks of censuses."""

from collections.abc import Callable
from typing import Literal

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_core as prodemog
from prodemog_core import Chart, Population, ProdemogError, Table, option

from ._census import Block, is_annual
from ._columns import COLUMNS

Correction = Literal[
    "digits", "carrier-farrag", "karup-king-newton", "arriaga",
    "united-nations", "strong", "zigzag", "moving-average",
]  # fmt: skip


@attrs.frozen
class Options:
    correction: Correction | None = option(
        None,
        help="digits removes digit preference alone, and is the default for single years. The "
        "others smooth five-year groups, for which arriaga is the default.",
    )
    myers_ages: tuple[int, int] | None = option(
        None,
        help="The ages for Myers' index. By default from 10 to the last closed age.",
        metavar="FROM:TO", low=0, high=150,
    )  # fmt: skip
    terms: int | None = option(
        None, help="The groups in a moving-average: an odd number, by default 3.", low=3, high=9
    )


def _correction(population: Population, options: Options) -> str:
    if options.terms and options.correction != "moving-average":
        raise ProdemogError("--terms belongs to --correction moving-average. Add that.")
    if options.terms and options.terms % 2 == 0:
        raise ProdemogError("--terms must be odd, so that the average is centred on its group.")
    annual = is_annual(population)
    if not annual and (options.correction == "digits" or options.myers_ages):
        asked = "--myers-ages" if options.myers_ages else "--correction digits"
        raise ProdemogError(
            f"{asked} needs single years of age, but {population.source} has age groups. "
            "Leave it out to smooth the groups."
        )
    if options.myers_ages and options.myers_ages[1] - options.myers_ages[0] < 19:
        raise ProdemogError("--myers-ages must cover two decades or more, as in 10:69.")
    return options.correction or ("digits" if annual else "arriaga")


def _run(population: Population, options: Options) -> prodemog.Result:
    correction, annual = _correction(population, options), is_annual(population)
    terms = options.terms or 3
    blocks = [(rows, Block.of(part, correction, terms)) for rows, part in population.blocks()]

    def gathered(table_of: Callable[[Block], Table], kept: NDArray[np.bool_]) -> Table:
        """The rows of the censuses that are `kept`, in the order of the input."""
        parts = [(rows, table_of(block)) for rows, block in blocks]
        owners = np.concatenate([np.repeat(rows, len(part) // len(rows)) for rows, part in parts])
        order = np.argsort(owners, kind="stable")
        return Table.stack([part for _, part in parts]).take(order[kept[owners[order]]])

    every = np.full(len(population), True)
    summary = gathered(lambda block: block.summary(options.myers_ages), every)
    done = ~summary["problem"].astype(bool)

    def corrected() -> Population:
        ages = max((block.corrected.ages for _, block in blocks), key=len)
        values = np.full((len(population), len(ages)), np.nan)
        for rows, block in blocks:
            values[rows, : len(block.corrected.ages)] = block.corrected.values
        return attrs.evolve(
            population.take(done), ages=ages, values=values[done], notes=(), origins=(), whole=None
        )

    tables: dict[str, Table | Callable[[], Table]] = {
        "summary": summary,
        "ages": lambda: gathered(Block.by_age, done),
        "five_year": lambda: gathered(lambda block: block.by_five_years(cumulated=False), done),
        "cumulated": lambda: gathered(lambda block: block.by_five_years(cumulated=True), done),
    }
    if annual:
        tables["digits"] = lambda: gathered(lambda block: block.digits(options.myers_ages), done)
    caption = "The top bar holds all older people too." if population.open_ended.all() else ""
    pyramid = attrs.evolve(_PYRAMID, caption=caption)
    return prodemog.Result(
        title="Age heaping and its correction",
        tables=tables,
        data={"ages": corrected},
        notes=_notes(correction, annual) + [_NEW_TOTAL] * (correction in _LOSING),
        charts=[pyramid, _DIGITS] if annual else [pyramid],
    )


def _notes(correction: str, annual: bool) -> list[str]:
    if not annual:
        return [f"The groups are smoothed by {correction}. The indices need single years of age."]
    return [
        "Without heaping Whipple is 100, and Myers (0 to 180, not halved) and Bachi (0 to 90) "
        "are 0. Real differences between cohorts also move them by a few points.",
        "The correction is a reconstruction: PRODEMOG's own is not documented."
        if correction == "digits"
        else f"Five-year groups are smoothed by {correction}, then spread over their single years.",
    ]


_LOSING = ("united-nations", "moving-average")
_NEW_TOTAL = "This smoother does not keep the total; percent_change says by how much."
_PYRAMID = Chart(
    name="pyramid",
    title="Observed and corrected ages",
    kind="pyramid",
    table="ages",
    x="age",
    bars=("observed_percent", "corrected_percent"),
    legend={"observed_percent": "observed", "corrected_percent": "corrected"},
    x_label="Percent of the population",
    y_label="Age",
)
_DIGITS = Chart(
    name="digits",
    title="Preference for last digits",
    table="digits",
    x="digit",
    bars=("myers_balanced", "myers_balanced_corrected"),
    legend={"myers_balanced": "observed", "myers_balanced_corrected": "corrected"},
    level=10,
    x_label="Last digit of age",
    y_label="Percent of Myers' blended population",
)

CENSA = prodemog.Method(
    name="censa",
    title="Measure and correct age heaping",
    columns=COLUMNS,
    summary="Measure age heaping in a census (Whipple, Myers, Bachi), and correct it.",
    description="The indices are given before and after the correction, with the ages they use. "
    "The default correction is a reconstruction, since the manual does not describe its own. It "
    "keeps the total and the open group, is never negative, and leaves real cohorts alone.",
    source="Petrioli (2000), sections 8.1 and 15.",
    inputs=[prodemog.Input("population", Population, "Census counts by age.")],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-census", sex="male"),
    subject="Census quality and smoothing",
    program="CENSA",
)
