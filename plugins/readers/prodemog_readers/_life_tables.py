"""Life tables from a grid, by the columns that best give the published table back."""

from typing import Any

import numpy as np

import prodemog_core as prodemog

from ._grid import Grid
from ._units import Context, people_at_risk, risks

_RADIX = 100_000


def life_tables(grid: Grid, context: Context, **common: Any) -> prodemog.LifeTable:
    """Tables from the grid's first role, with any other column filling in what that lacks."""
    values, names, ages = grid.values, grid.names, grid.ages
    basis = next(iter(values))
    if grid.groups[-1].form == "range":
        context.notes.append(f"The last group, {grid.groups[-1]}, is taken as open.")
    if basis == "deaths":
        people = people_at_risk(grid, "deaths", "Death rates", context)
        ax = _given_ax(grid)[0]
        return prodemog.LifeTable.from_deaths(ages, values["deaths"], people, given_ax=ax, **common)
    if basis == "Lx":
        context.notes.append(f"Life tables are built from the years lived in {names['Lx']}.")
        return prodemog.LifeTable.from_years_lived(ages, values["Lx"], **common)
    column = values["lx"] if basis == "lx" else risks(grid, basis, context)
    if basis == "qx" and "lx" in values and not _agree(column, values["lx"]):
        context.notes.append(f"{names['qx']} is too rounded, or wrong, to give {names['lx']} back.")
        basis, column = "lx", values["lx"]
    ax, ax_from = _given_ax(grid)
    open_mx, open_from = (None, "") if basis == "mx" else _open_mx(grid, context)
    if len(values) > 1:
        helps = {"ax": ax_from, "the open group": open_from}
        besides = " and ".join(f"{what} from {name}" for what, name in helps.items() if name)
        context.notes.append(
            f"Life tables are built from {names[basis]}{f', with {besides}' * bool(besides)}."
        )
    build = getattr(prodemog.LifeTable, f"from_{basis}")
    tables: prodemog.LifeTable = build(ages, column, given_ax=ax, open_mx=open_mx, **common)
    if "ex" in values:
        with np.errstate(invalid="ignore"):
            off = np.abs(tables.ex[:, 0] - values["ex"][:, 0])
        if (far := off > 0.1).any():
            context.notes.append(
                f"For {grid.some(far)}, life expectancy differs from the file's own {names['ex']}, "
                f"by up to {off[far].max():.2f} years."
            )
    return tables


def _agree(qx: prodemog.Array, lx: prodemog.Array) -> bool:
    """Whether the probabilities give the survivors, to within 50 in 100000."""
    with np.errstate(all="ignore"):
        off = np.abs(np.cumprod(1 - qx[:, :-1], axis=1) - lx[:, 1:] / lx[:, :1])
    return not (off > 5e-4).any()


def _given_ax(grid: Grid) -> tuple[prodemog.Array | None, str]:
    """The closed groups' ax as the file gives it or implies it, and the column that it is from."""
    values, widths = grid.values, np.diff(grid.ages)
    ax = np.full(grid.main.shape, np.nan)
    if "ax" in values:
        ax[:, :-1] = values["ax"][:, :-1]
        wide = ax[:, :-1][:, (widths >= 4) & (grid.ages[:-1] >= 5)]
        # Chiang's tables give the share of the group that is lived, not the years.
        if wide.size > 2 and (wide < 1).all():
            ax[:, :-1] *= widths
            return ax, f"the shares of each group in {grid.names['ax']}"
        return ax, grid.names["ax"]
    if "Lx" not in values or "lx" not in values:
        return None, ""
    with np.errstate(all="ignore"):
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
    last = {role: values[:, -1] for role, values in grid.values.items()}
    nothing = np.full(len(grid), np.nan)
    quiet = Context(None, context.titles, [])
    # A table that merely stops has a closed last group, whose mx and Lx are not the open one's.
    closed = (risks(grid, "qx", quiet)[:, -1] if "qx" in last else nothing) < 0.999
    with np.errstate(all="ignore"):
        offers = {
            "mx": np.where(
                closed, np.nan, risks(grid, "mx", quiet)[:, -1] if "mx" in last else nothing
            ),
            "ex": 1 / last.get("ex", nothing),
            "Tx": last.get("lx", nothing) / last.get("Tx", nothing),
            "Lx": np.where(closed, np.nan, last.get("lx", nothing) / last.get("Lx", nothing)),
            "ax": np.where(closed, np.nan, 1 / last.get("ax", nothing)),
        }
    rate, used = nothing, []
    for role, offer in offers.items():
        if (usable := np.isnan(rate) & np.isfinite(offer) & (offer > 0)).any():
            rate = np.where(usable, offer, rate)
            used.append(grid.names[role])
    return (rate, " or ".join(used)) if used else (None, "")
