"""A golden case: printed figures, each beside what an installed method computes for it."""

import tomllib
from collections.abc import Iterator, Sequence
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from prodemog_core import ProdemogError, Result, run

LABELS = ("reproduced", "replayed", "calibrated", "erratum", "differs")
_AS_PRINTED = "="


@attrs.frozen(kw_only=True)
class Check:
    """One printed figure. It `holds` if ours is within `allowed` of its target.

    The target is `right` for an erratum, `pinned` for a figure that differs, and else `printed`.
    """

    figure: str
    printed: str
    computed: str = ""
    allowed: str = ""
    label: str
    holds: bool = False
    right: str = ""
    reason: str = ""
    pinned: str = ""
    to_the_digit: bool = False


@attrs.frozen(kw_only=True)
class _Figures:
    """Printed figures from one column of a result, as a case file gives them."""

    name: str
    column: str
    label: str = attrs.field(validator=attrs.validators.in_(LABELS))
    printed: str
    table: str = "summary"
    where: dict[str, Any] = attrs.field(factory=dict)
    at: dict[str, Any] = attrs.field(factory=dict)
    times: float = 1.0
    units: int | list[int] = 0
    right: str = ""
    ours: str = ""
    reason: str = ""

    def __attrs_post_init__(self) -> None:
        count = len(self.printed.split())
        units = [] if isinstance(self.units, int) else self.units
        if {len(self.right.split()), len(self.ours.split()), len(units)} - {0, count}:
            raise ValueError(f"'{self.name}' needs {count} of each of right, ours and units")
        is_unpinned = self.label == "differs" and not self.ours
        if is_unpinned or (self.label == "erratum") != bool(self.right):
            raise ValueError(f"'{self.name}' needs right for an erratum, and ours if it differs")

    def keys(self, position: int) -> dict[str, Any]:
        """What tells one figure's row from the others'. `at` lists keys, or a first and a step."""
        return {
            name: keys["first"] + keys["step"] * position
            if isinstance(keys, dict)
            else keys[position]
            for name, keys in self.at.items()
        }

    def unchecked(self) -> Iterator[tuple[Check, int]]:
        """Each figure before it is computed, with the units by which it may miss its target."""
        printed = self.printed.split()
        for position, units in enumerate(np.broadcast_to(self.units, len(printed)).tolist()):
            ours = self.ours.split()[position] if self.ours else _AS_PRINTED
            place = "".join(f", {name} {key}" for name, key in self.keys(position).items())
            check = Check(
                figure=self.name + place,
                printed=printed[position],
                label=self.label if ours == _AS_PRINTED else "differs",
                right=self.right.split()[position] if self.right else "",
                reason=self.reason,
                pinned="" if ours == _AS_PRINTED else ours,
            )
            yield check, units


@attrs.frozen(kw_only=True)
class Case:
    """A case file: where its figures were printed, and the calls that compute them."""

    source: str
    folder: Path
    runs: Sequence[tuple[dict[str, Any], list[_Figures]]]

    @classmethod
    def read(cls, folder: Path) -> "Case":
        """The case in a folder's case.toml."""
        path = folder / "case.toml"
        try:
            case = tomllib.loads(path.read_text(encoding="utf-8"))
            runs = [(call, [_Figures(**each) for each in call["figures"]]) for call in case["run"]]
            return cls(source=case["source"], folder=folder, runs=runs)
        except (OSError, ValueError, TypeError, KeyError) as error:
            fault = f"it lacks {error}" if isinstance(error, KeyError) else error
            raise ProdemogError(f"{path} is not a golden case: {fault}.") from None

    def checks(self) -> Iterator[Check]:
        """Every figure, recomputed. Where a method breaks down, its figures do not hold."""
        for call, groups in self.runs:
            try:
                result = self._result(call)
                yield from [check for group in groups for check in _compared(group, result)]
            except Exception as error:
                known = isinstance(error, ProdemogError)
                reason = str(error) if known else f"{type(error).__name__}: {error}"
                for check, _ in (each for group in groups for each in group.unchecked()):
                    yield attrs.evolve(check, reason=reason)

    def _result(self, call: dict[str, Any]) -> Result:
        def located(value: Any) -> Any:
            return str(self.folder / value[2:]) if str(value).startswith("./") else value

        arguments = {name: located(value) for name, value in call.get("arguments", {}).items()}
        return run(call["verb"], call["method"], *map(located, call.get("inputs", ())), **arguments)


def _compared(figures: _Figures, result: Result) -> Iterator[Check]:
    for position, (check, units) in enumerate(figures.unchecked()):
        # Thirteen digits leave out binary noise, so that a figure on a half always rounds up.
        computed = Decimal(f"{_found(figures, result, position):.13g}")
        target = Decimal(check.pinned or check.right or check.printed)
        unit = Decimal(1).scaleb(min(int(target.as_tuple().exponent), 0))
        allowed = (units + Decimal("0.5")) * unit
        holds = computed.is_finite() and abs(computed - target) <= allowed
        if computed.is_finite():
            computed = (computed / unit).to_integral_value(ROUND_HALF_UP) * unit
        yield attrs.evolve(
            check,
            computed=f"{computed:z.{-unit.adjusted()}f}",
            allowed=f"{allowed:f}",
            holds=holds,
            to_the_digit=holds and computed == target and not (check.pinned or check.right),
        )


def _found(figures: _Figures, result: Result, position: int) -> float:
    table, keys = result[figures.table], figures.where | figures.keys(position)
    mask = np.ones(len(table), dtype=bool)
    for name, key in keys.items():
        mask &= np.array([str(cell) == str(key) or cell == key for cell in table[name].tolist()])
    if mask.sum() != 1:
        raise ProdemogError(f"{mask.sum()} rows of '{figures.table}' match {keys}.")
    return float(table[figures.column][mask][0]) * figures.times
