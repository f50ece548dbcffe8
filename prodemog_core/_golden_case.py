"""Golden cases: published figures beside what the installed methods compute for them."""

import tomllib
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from ._errors import ProdemogError, unknown
from ._provenance import provenance
from ._result import Result
from ._running import run
from ._table import Table

GOLDEN = Path(__file__).parent.parent / "golden"
_COLUMNS = ("case", "figure", "printed", "computed", "allowed", "label", "holds", "right", "reason")


@attrs.frozen(kw_only=True)
class _Figures:
    """Printed figures from one column of a result, as a case file gives them."""

    name: str
    column: str
    label: str = attrs.field(
        validator=attrs.validators.in_(("reproduced", "replayed", "calibrated", "erratum"))
    )
    printed: str
    table: str = "summary"
    where: dict[str, Any] = attrs.field(factory=dict)
    at: dict[str, Any] = attrs.field(factory=dict)
    times: float = 1.0
    units: int = 0
    within: float = 0.0
    relative: float = 0.0
    right: str = ""
    reason: str = ""


def golden_cases() -> list[str]:
    """The names of the cases that ship with the package."""
    return sorted(path.parent.name for path in GOLDEN.glob("*/case.toml"))


def verify(*cases: str) -> Result:
    """Recompute the golden cases named, or all. `summary` says whether each one `holds`."""
    known = golden_cases()
    for name in set(cases) - set(known):
        raise unknown("golden case", name, known)
    if not known:
        raise ProdemogError(f"There are no golden cases in {GOLDEN}. Install prodemog again.")
    summary, figures = [], []
    for name in cases or known:
        case = tomllib.loads((GOLDEN / name / "case.toml").read_text(encoding="utf-8"))
        rows = [(name, *row) for each in case["run"] for row in _checked(GOLDEN / name, each)]
        table = Table(dict(zip(_COLUMNS, zip(*rows, strict=True), strict=True)), ["case"])
        labels = ", ".join(f"{len(part)} {key['label']}" for key, part in table.groups(["label"]))
        figures.append(table)
        summary.append((name, len(table), bool(table["holds"].all()), labels, case["source"]))
    columns = ("case", "figures", "holds", "labels", "source")
    return Result(
        title="Published figures, recomputed",
        tables={
            "summary": Table(dict(zip(columns, zip(*summary, strict=True), strict=True)), ["case"]),
            "figures": Table.stack(figures),
        },
        main="figures",
        verb="verify",
        provenance=provenance({}),
    )


def _checked(folder: Path, wanted: dict[str, Any]) -> Iterator[tuple[Any, ...]]:
    def located(value: Any) -> Any:
        return str(folder / value[2:]) if str(value).startswith("./") else value

    arguments = {name: located(value) for name, value in wanted.get("arguments", {}).items()}
    all_figures = [_Figures(**each) for each in wanted["figures"]]
    try:
        inputs = map(located, wanted.get("inputs", ()))
        result = run(wanted["verb"], wanted["method"], *inputs, **arguments)
        rows = [row for figures in all_figures for row in _compared(figures, result)]
    except ProdemogError as error:
        rows = [
            (each.name, each.printed, "", "", each.label, False, "", str(error))
            for each in all_figures
        ]
    yield from rows


def _compared(figures: _Figures, result: Result) -> Iterator[tuple[Any, ...]]:
    printed = figures.printed.split()
    right = figures.right.split() or printed
    for (place, computed), shown, target in zip(
        _found(figures, result, len(printed)), printed, right, strict=True
    ):
        decimals = max(-int(Decimal(target).as_tuple().exponent), 0)
        error = abs(computed - float(target))
        if figures.within or figures.relative:
            allowed = figures.within + figures.relative * abs(float(target))
            holds = error <= allowed
        else:
            allowed = figures.units * 10.0**-decimals
            holds = error * 10.0**decimals <= figures.units + 0.5
        yield (
            f"{figures.name}{place}",
            shown,
            f"{computed:.{decimals}f}",
            f"{allowed:.2g}",
            figures.label,
            bool(holds),
            target if figures.right else "",
            figures.reason,
        )


def _found(figures: _Figures, result: Result, count: int) -> Sequence[tuple[str, float]]:
    """Each figure's place in words, and its value. `at` lists keys, or a first and a step."""
    table = result[figures.table]
    places = []
    for position in range(count):
        own = {name: _key(keys, position) for name, keys in figures.at.items()}
        mask = np.ones(len(table), dtype=bool)
        for name, key in (figures.where | own).items():
            mask &= np.array(
                [str(cell) == str(key) or cell == key for cell in table[name].tolist()]
            )
        if mask.sum() != 1:
            raise ProdemogError(
                f"{mask.sum()} rows of '{figures.table}' match {figures.where | own}."
            )
        words = "".join(f", {name} {key}" for name, key in own.items())
        places.append((words, float(table[figures.column][mask][0]) * figures.times))
    return places


def _key(keys: Any, position: int) -> Any:
    return keys["first"] + keys["step"] * position if isinstance(keys, dict) else keys[position]
