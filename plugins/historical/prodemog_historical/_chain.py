"""`link chain`: a life table's survival ratios, each from its neighbour."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_bocaz import STEP
from prodemog_core import Array, Chart, Field, LifeTable, Meaning, ProdemogError, Table, option

from ._runs import NOTE, SUBJECT

_FEWEST = 5


class ChainRatios(prodemog.Tabulation):
    """Survival ratios alone, without the births' ratio that a projection would need."""

    kind = "five-year survival ratios by age"

    ratio = Field("Survival ratio", "proportion", names=("survival_ratio", "px", "5px"))


@attrs.frozen
class Options:
    ratio: float = option(help="The known survival ratio of the first link.", low=0.01, high=1)
    from_age: int = option(35, help="The first age of that link's group.", low=0, metavar="AGE")


def _ratios(data: ChainRatios | LifeTable) -> tuple[Array, Array]:
    """The ages, and each series' ratios. Life tables give those below every open group."""
    if isinstance(data, LifeTable):
        ratios = data.survival_ratios()
        closed = ratios.ages + 2 * STEP <= data.ages[data.open_group.min()]
        return ratios.ages[closed], ratios.values[:, closed]
    if (np.diff(data.starts) != 5).any() or (data.ratio > 1).any():
        raise ProdemogError(f"{data.source} needs ratios of at most 1, for five-year groups.")
    return data.starts, data.ratio


def _run(data: ChainRatios | LifeTable, options: Options) -> prodemog.Result:
    ages, known = _ratios(data)
    if len(data) < _FEWEST or len(ages) < 2:
        raise ProdemogError(
            f"The regressions need {_FEWEST} series or more, of two age groups or more, but "
            f"{data.source} has {len(data)} of {len(ages)}."
        )
    if options.from_age not in ages:
        raise ProdemogError(f"--from-age must be one of {ages[0]:g}, {ages[1]:g} ... {ages[-1]:g}.")
    start, places = int(np.searchsorted(ages, options.from_age)), np.arange(len(ages))
    neighbours, linked = places + np.sign(start - places), places != start
    lines = prodemog.fit_lines(known.T[neighbours], known.T)
    if (flat := np.ptp(known, axis=0) == 0).any():
        raise ProdemogError(f"All series have the same ratio at age {ages[flat][0]:g}, so no line.")
    chain = np.full(len(ages), options.ratio)
    for x in sorted(places[linked], key=lambda x: abs(x - start)):
        chain[x] = min(lines.intercept[x] + lines.slope[x] * chain[neighbours[x]], 1)
    lowest, highest = known.min(axis=0), known.max(axis=0)
    span = f"the series have {lowest[start]:.4g} to {highest[start]:.4g} at age {ages[start]:g}"
    if (chain <= 0).any():
        raise ProdemogError(f"--ratio {options.ratio:g} leads to ratios below 0: {span}.")
    correlation = np.sign(lines.slope) * np.sqrt(np.maximum(lines.rr, 0))
    links = {"age": ages.astype(int), "a": lines.intercept, "b": lines.slope}
    ratios = {"age": ages.astype(int), "ratio": chain, "lowest": lowest, "highest": highest}
    warnings, sexes = [], data.label("sex")
    if sexes is not None and len(set(sexes.tolist())) > 1:
        warnings.append("The regressions pool the sexes. For one sex's ratios, select with --sex.")
    if not lowest[start] <= options.ratio <= highest[start]:
        warnings.append(f"--ratio is an extrapolation: {span}.")
    chart = Chart(
        name="ratios", title="Survival ratios", table="ratios", x="age", lines=("ratio",),
        points=("lowest", "highest"), x_label="First age of the group", y_label="Share surviving",
        legend={"ratio": "chain", "lowest": "lowest of the series", "highest": "highest"},
    )  # fmt: skip
    return prodemog.Result(
        tables={
            "summary": Table({"correlation": correlation[linked].min()}),
            "links": Table(links | {"correlation": correlation}).take(linked),
            "ratios": Table(ratios),
        },
        main="ratios",
        notes=[NOTE, "Errors add up along the chain, so the farthest ages are the least sure."],
        warnings=warnings,
        charts=[chart],
    )


CHAIN = prodemog.Method(
    name="chain",
    title="Survival ratios by a chain of regressions",
    summary="Reconstruct CELADE's chain regressions: all survival ratios from that of one age.",
    description="Over a set of life tables, each group's ratio is regressed on that of its "
    "neighbour towards --from-age. The chain then runs both ways from --ratio. This is a "
    "reconstruction.",
    source="Bocaz (1975), section 2.5.",
    columns={
        "a": Meaning("Intercept of the ratio on its neighbour's"),
        "b": Meaning("Slope of the ratio on its neighbour's"),
        "correlation": Meaning("Correlation of the ratio with its neighbour's"),
        "summary.correlation": Meaning("Lowest correlation of any link"),
        "lowest": Meaning("Lowest ratio among the series", "proportion"),
        "highest": Meaning("Highest ratio among the series", "proportion"),
    },
    inputs=[
        prodemog.Input(
            "data", (ChainRatios, LifeTable), "Five or more series of `ratio`, or tables."
        )
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-mortality-decline", ratio=0.97),
    menu="Various",
    subject=SUBJECT,
)
