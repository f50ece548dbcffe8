"""`fit additive`: Rothman's analysis of mean parity, by factors that do not interact."""

from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Field, Meaning, Problems, ProdemogError, Table, option

from ._runs import NOTE, SUBJECT

_HIGHEST_MEAN = 15
_MARGINS = {"total", "all", "both"}


class ParityCells(prodemog.Tabulation):
    """Cells of women by age. Their other factors are labels of the series."""

    kind = "mean parities beside counts of women"

    parity = Field(
        "Children ever born, as a mean or a total",
        "children",
        names=("mean_parity", "mceb", "ceb", "children_ever_born"),
    )
    count = Field("Women in the cell", "women", names=("women", "number_of_women", "total_women"))


@attrs.frozen
class Options:
    factors: tuple[str, ...] = option(
        help="The columns that explain parity, in the order in which they enter.",
        metavar="NAME,NAME",
    )


def _cells(data: ParityCells, factors: tuple[str, ...]) -> tuple[Table, list[str]]:
    """The cells that have women, with their mean parities; and notes on how they were read."""
    ages = [
        f"{start:g}" + ("+" if np.isinf(end) else f"-{end - 1:g}" * bool(end - start > 1))
        for start, end in zip(data.starts, data.ends, strict=True)
    ]
    totals = (data.parity > _HIGHEST_MEAN).any() and not (data.parity % 1 > 0).any()
    means = data.parity / data.count if totals else data.parity
    cells = data.labels.expand(age=ages, parity=means, count=data.count)
    filled = (cells["count"] > 0) | (np.isnan(cells["count"]) & (data.parity.ravel() >= 0))
    margins = np.any([[str(x).casefold() in _MARGINS for x in cells[n]] for n in factors], axis=0)
    notes = ["The parities are read as totals."] * bool(totals)
    notes += ["The rows that are a total over a factor are left out."] * bool(margins.any())
    return cells.take(filled & ~margins), notes


def _analysed(cells: Table, factors: tuple[str, ...]) -> dict[str, Any] | str:
    """The tables of one population, or why it has none."""
    weights = cells["count"] / cells["count"].sum()
    mean = weights @ cells["parity"]
    if np.isnan(mean):
        return "a cell has a parity or a count, but not both"
    if cells["parity"].max() > _HIGHEST_MEAN:
        return f"a mean parity is over {_HIGHEST_MEAN}; give means, or totals in whole numbers"
    levels = [list(dict.fromkeys(cells[name].tolist())) for name in factors]
    dummies = [
        cells[n][:, None] == np.array(v, object) for n, v in zip(factors, levels, strict=True)
    ]
    root, deviations, explained = np.sqrt(weights), cells["parity"] - mean, [0.0]
    if np.ptp(deviations) == 0:
        return "the parities do not vary"
    for count in range(1, len(factors) + 1):
        design: Array = np.hstack(dummies[:count]).astype(float)
        effects, _, rank, _ = np.linalg.lstsq(design * root[:, None], deviations * root)
        explained.append(weights @ (design @ effects) ** 2 / (weights @ deviations**2))
    if rank < design.shape[1] - len(factors) + 1:
        return "the factors go together, so their effects cannot be told apart"
    parts = np.split(effects, np.cumsum([len(each) for each in levels])[:-1])
    centred = [own - weights @ each @ own for own, each in zip(parts, dummies, strict=True)]
    return {
        "mean": mean,
        "rr": explained[-1],
        "factors": {"factor": list(factors), "share": np.diff(explained)},
        "effects": {
            "factor": np.repeat(factors, [len(each) for each in levels]),
            "level": [str(level) for each in levels for level in each],
            "effect": np.concatenate(centred).round(12) + 0.0,  # An effect of 0 is not 7e-16.
        },
        "cells": {
            "cell": [prodemog.describe(row) for row in Table({n: cells[n] for n in factors})],
            "observed": cells["parity"],
            "theoretical": mean + design @ effects,
        },
    }


def _run(data: ParityCells, options: Options) -> prodemog.Result:
    offered = {name.casefold(): name for name in ("age", *data.labels.columns)}
    for name in options.factors:
        if name.strip().casefold() not in offered:
            raise ProdemogError(
                f"{data.source} has no factor '{name}'; it has: {', '.join(offered.values())}. If "
                f"its levels are numbers, give --column label={name}."
            )
    factors = tuple(dict.fromkeys(offered[name.strip().casefold()] for name in options.factors))
    others, (cells, notes) = data.labels.without(*factors).columns, _cells(data, factors)
    if not len(cells):
        raise ProdemogError(f"There are no women in {data.source}.")
    groups = cells.groups(others)
    labels = Table({name: [key[name] for key, _ in groups] for name in others}, others, len(groups))
    outcomes, problems = [_analysed(rows, factors) for _, rows in groups], Problems(labels)
    problems.add([isinstance(each, str) for each in outcomes], lambda row: str(outcomes[row]))
    problems.need_one()
    found = {row: each for row, each in enumerate(outcomes) if isinstance(each, dict)}
    figures = {n: problems.spread(np.array([f[n] for f in found.values()])) for n in ("mean", "rr")}
    tables = {
        name: Table.stack([labels.take([row]).expand(**each[name]) for row, each in found.items()])
        for name in ("factors", "effects", "cells")
    }
    chart = Chart.of_fit(
        "cells", "Mean parity of each cell", "additive model", x="theoretical", names="cell",
        x_label="Fitted parity", y_label="Observed parity",
    )  # fmt: skip
    return prodemog.Result(
        tables={"summary": problems.summary(**figures), **tables},
        details=("cells",),
        notes=[*notes, NOTE, "The shares are of the variation between cells, not between women."],
        charts=[chart],
    )


ADDITIVE = prodemog.Method(
    name="additive",
    title="Rothman's additive model of mean parity",
    summary="Reconstruct Rothman's analysis: how much of parity's variation each factor explains.",
    description="parity = mean + a(i) + b(j) ... is fitted by least squares, weighted by the women "
    "in each cell. Labels that are not among --factors mark separate populations. This is a "
    "reconstruction.",
    source="Bocaz (1975), section 3.2.",
    columns={
        "mean": Meaning("Mean parity of all women", "children per woman"),
        "factor": Meaning("Factor", "", "key"),
        "level": Meaning("Level of the factor", "", "key"),
        "cell": Meaning("Levels of the cell", "", "key"),
        "share": Meaning("Share of the sum of squares that the factor adds", "proportion"),
        "effect": Meaning("Departure from the mean at this level", "children per woman"),
        "observed": Meaning("Mean parity of the cell", "children per woman"),
        "theoretical": Meaning("Mean parity of the cell, as fitted", "children per woman"),
    },
    inputs=[
        prodemog.Input(
            "data",
            ParityCells,
            "`parity` and `count` by `age` and other factors.",
            takes_missing=True,
        )
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-parity-by-schooling", factors="age,schooling"),
    menu="Various",
    subject=SUBJECT,
)
