"""Life tables from a grid, by the columns that best give the published table back."""

from collections import defaultdict
from typing import Any

import attrs
import numpy as np

import prodemog_core as prodemog

from .._long.grid import Grid
from .._words.texts import Caution
from .closing import closed, doubt_bare_last_age
from .screening import blanked
from .units import Context, divided, risks

_RADIX = 100_000


def life_tables(grid: Grid, context: Context, **common: Any) -> prodemog.LifeTable:
    """Tables from the grid's first role, with any other column filling in what that lacks."""
    grid = closed(grid, context.notes)
    values, names, ages, basis = grid.values, grid.names, grid.ages, grid.role
    if basis == "Lx":
        context.notes.append(f"Life tables are built from the years lived in {names['Lx']}.")
        blanked(grid, values["Lx"])
        return prodemog.LifeTable.from_years_lived(ages, values["Lx"], **common)
    ax, ax_from = _given_ax(grid)
    fields: dict[str, Any] = {"given_ax": ax}
    if basis == "deaths":
        (column, people), basis = divided(grid, "Death rates", context), "mx"
        fields |= {"deaths": values["deaths"], "exposures": people}
    else:
        column = values["lx"] if basis == "lx" else risks(grid, basis, context)
        if basis == "mx":
            doubt_bare_last_age(grid, column, context.notes)
        if basis == "qx" and "lx" in values and (off := _disagree(column, values["lx"])).any():
            rises = (np.diff(values["lx"]) > 0).any(axis=1)
            note = f"{names['qx']} is too rounded, or wrong, to give {names['lx']} back."
            if (rises & off).sum() > (~rises & off).sum():
                note, ax, ax_from = f"{names['lx']} rises with age, and is not used.", None, ""
                fields["given_ax"] = None
            else:
                basis, column = "lx", values["lx"]
            context.notes.append(note)
        fields["open_mx"], open_from = (None, "") if basis == "mx" else _open_mx(grid, context)
        if len(values) > 1:
            helps = {"ax": ax_from, "the open group": open_from}
            besides = " and ".join(f"{what} from {name}" for what, name in helps.items() if name)
            context.notes.append(
                f"Life tables are built from {names[basis]}{f', with {besides}' * bool(besides)}."
            )
    _fail_impossible(grid, basis, column, ax)
    if grid.reached.any():
        column, fields = _in_completed_years(grid, basis, column, fields, context)
    blanked(grid, column, *fields.values())
    # An open group's missing rate is estimated if it is old, or follows a closed last group.
    may_lack = basis == "mx" and (ages[-1] >= 60 or grid.groups[-1].form == "open")
    if (grid.open_at < len(ages) - 1).any() or (may_lack and np.isnan(column[:, -1]).any()):
        fields["open_ages"] = ages[grid.open_at.clip(min=1)]
    tables = prodemog.LifeTable(ages=ages, values=column, basis=basis, **fields, **common)  # type: ignore[arg-type]
    if "ex" in values:
        off = np.abs(tables.ex[:, 0] - values["ex"][:, 0])
        if (far := off > 0.1).any():
            note = (
                f"Life expectancy differs from the file's own {names['ex']} by up to "
                f"{off[far].max():.2f} years{f', for {grid.some(far)}' * bool(grid.labels)}."
            )
            large = off[far].max() > 0.5
            context.notes.append(Caution(note, f"{note} Check the ages and units." * bool(large)))
    return tables


def _fail_impossible(
    grid: Grid, basis: str, column: prodemog.Array, ax: prodemog.Array | None
) -> None:
    def fail(wrong: Any, name: str, values: prodemog.Array, complaint: str) -> None:
        grid.fail(
            wrong,
            lambda r, at: f"the {name} {values[r, at]:g} at age {grid.ages[at]:g} {complaint}",
        )

    if basis == "qx":
        fail(column > 1, "qx", column, "is above 1")
    elif basis == "lx":
        fail(column[:, :1] == 0, "lx", column, "leaves nobody to start the table")
        rises = column > np.fmin.accumulate(column, axis=1) * (1 + 1e-12)
        fail(rises, "lx", column, "is higher than at the age before, but survivors cannot rise")
    if ax is not None:
        beyond = ax[:, :-1] > np.diff(grid.ages) * (1 + 1e-12)
        fail(beyond, "ax", ax, "lies outside its age group")


def _in_completed_years(
    grid: Grid, basis: str, column: prodemog.Array, fields: dict[str, Any], context: Context
) -> tuple[prodemog.Array, dict[str, Any]]:
    """At age x reached, people run from x - 0.5 to x + 0.5, and at 0 only from birth to 0.5."""
    if (np.diff(grid.ages) != 1).any() or grid.ages[0] != 0:
        note = "Ages reached during the year are read as completed years"
        warning = f"{note}, which makes life expectancy about half a year too high."
        context.notes.append(Caution(f"{note}.", warning))
        return column, fields
    if basis == "lx":
        new = np.sqrt(column * np.column_stack([column[:, 1:], column[:, -1] ** 2 / column[:, -2]]))
        new[:, 0] = column[:, 0]
    else:
        hazard = -np.log1p(-np.minimum(column, 1 - 1e-9)) if basis == "qx" else column.copy()
        hazard[:, 0] *= 2 if basis == "qx" else 1
        later = np.column_stack([hazard[:, 1:], hazard[:, -1]])
        at_end = np.arange(len(grid.ages)) >= grid.open_at[:, None] - 1
        hazard = (hazard + np.where(at_end & ~(later < 5), hazard, later)) / 2
        new = -np.expm1(-hazard) if basis == "qx" else hazard
    context.notes.append(
        "Ages reached during the year are moved back by half a year, to completed years; "
        "--age-definition overrides."
    )
    return np.where(grid.reached[:, None], new, column), {"open_mx": fields.get("open_mx")}


def _disagree(qx: prodemog.Array, lx: prodemog.Array) -> Any:
    """The series whose probabilities do not give the survivors, to within 50 in 100000."""
    off = np.abs(np.cumprod(1 - qx[:, :-1], axis=1) - lx[:, 1:] / lx[:, :1])
    return (off > 5e-4).any(axis=1)


def _given_ax(grid: Grid) -> tuple[prodemog.Array | None, str]:
    """The closed groups' ax as the file gives it or implies it, and the column that it is from."""
    values, widths = grid.values, np.diff(grid.ages)
    ax, is_open = np.full(grid.main.shape, np.nan), np.arange(len(widths)) >= grid.open_at[:, None]
    if "ax" in values:
        ax[:, :-1] = np.where(is_open, np.nan, values["ax"][:, :-1])
        wide = ax[:, :-1][:, (widths >= 4) & (grid.ages[:-1] >= 5)]
        # Chiang's tables give the share of the group that is lived, not the years.
        if np.isfinite(wide).sum() > 2 and not (wide >= 1).any():
            ax[:, :-1] *= widths
            return ax, f"the shares of each group in {grid.names['ax']}"
        return ax, grid.names["ax"]
    if "Lx" not in values or "lx" not in values:
        return None, ""
    lx, lived = (values[role] * _RADIX / values["lx"][:, :1] for role in ("lx", "Lx"))
    deaths = -np.diff(lx)
    implied = (lived[:, :-1] - widths * lx[:, 1:]) / deaths
    # Among few deaths, the rounding of lx and Lx would swamp ax; a rule serves better there.
    rounded = not (np.abs(lived - lived.round()) > 1e-6).any()
    sound = (deaths > (100 if rounded else 1e-6)) & (implied >= 0) & (implied <= widths)
    ax[:, :-1] = np.where(sound, implied, np.nan)
    return (ax, grid.names["Lx"]) if sound.any() else (None, "")


def _open_mx(grid: Grid, context: Context) -> tuple[prodemog.Array | None, str]:
    """The open group's death rate, from the first column that gives it for each series."""
    ends = np.arange(len(grid)), grid.open_at
    nothing, quiet = np.full(len(grid), np.nan), attrs.evolve(context, notes=[])
    last = defaultdict(lambda: nothing, {role: own[ends] for role, own in grid.values.items()})
    last |= {role: risks(grid, role, quiet)[ends] for role in ("qx", "mx") if role in last}
    # A table that merely stops has a closed last group, whose mx and Lx are not the open one's.
    stops = last["qx"] < 0.999
    offers = {
        "mx": np.where(stops, np.nan, last["mx"]),
        "ex": 1 / last["ex"],
        "Tx": last["lx"] / last["Tx"],
        "Lx": np.where(stops, np.nan, last["lx"] / last["Lx"]),
        "ax": np.where(stops, np.nan, 1 / last["ax"]),
    }
    rate, used = nothing, []
    for role, offer in offers.items():
        if (usable := np.isnan(rate) & np.isfinite(offer) & (offer > 0)).any():
            rate = np.where(usable, offer, rate)
            used.append(grid.names[role])
    return (rate, " or ".join(used)) if used else (None, "")
