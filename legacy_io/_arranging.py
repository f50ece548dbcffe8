"""Bringing data onto a layout's ages and series. Whatever is lost on the way is said."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, ProdemogError

from ._codes import sexes_of
from ._layouts import Layout
from ._phrases import some, span


@attrs.frozen
class Arranged:
    """The series that go into the file, and each attribute that its fields hold, on `axis`."""

    layout: Layout
    data: prodemog.Data
    axis: list[float]
    held: dict[str, Array]
    losses: list[str]


def arrange(data: prodemog.Data, layout: Layout) -> Arranged:
    """The data as a layout needs them, or the error that says why they cannot be."""
    if not isinstance(data, layout.kind):
        raise ProdemogError(f"{layout.name} holds {layout.kind.kind}, not {data.kind}.")
    losses: list[str] = []
    data = _series(data, layout, losses)
    if (faulty := np.flatnonzero(data.problems().astype(bool))).size:
        raise ProdemogError(
            f"In {data.name(faulty[0])}, {data.problems()[faulty[0]]}, and {layout.name} has no "
            "mark for that. Select the other series, or write CSV."
        )
    if isinstance(data, prodemog.Trend):
        years = data.years.tolist()
        layout = layout.over(f"{year:g}" for year in years)
        return Arranged(layout, data, years, {"values": data.values}, losses)
    if layout.header_gives and isinstance(data, prodemog.LifeTable):
        single = range(max(int(data.ages[-1]) + 1, 5))
        layout = attrs.evolve(layout.over(single), ages=tuple(single))
    if isinstance(data, prodemog.Fertility):
        ages, held = _fertility(data, layout, losses)
    elif isinstance(data, prodemog.Population):
        ages, held = _population(data, layout, losses)
    else:
        assert isinstance(data, prodemog.LifeTable | prodemog.SurvivalRatios | prodemog.Stationary)
        ages, held = _picked(data, layout, losses)
    return Arranged(layout, data, ages.tolist(), held, losses)


def _series(data: prodemog.Data, layout: Layout, losses: list[str]) -> prodemog.Data:
    """The series in the order of the file. One without codes holds a single population."""
    coded = {part.label for part in layout.code.parts}
    if "country" in coded:
        return data
    wanted = [field.sex for field in layout.fields if field.sex]
    own = [data.label(role) for role in (*coded, *(["sex"] if wanted else []), "record")]
    others = [name for name in data.labels.columns if all(data.labels[name] is not c for c in own)]
    varying = [name for name in others if len(data.labels.groups([name])) > 1]
    years = data.label("year")
    told_apart = "year" in coded and years is not None and len(set(years.tolist())) == len(data)
    if varying and not (told_apart and all(map(_is_figure, (data.labels[n] for n in varying)))):
        raise ProdemogError(
            f"{layout.name} holds one population, but these series differ in {some(varying)}. "
            "Select one with --country, --year, --sex or --where; of a method's result, save the "
            "table as CSV and convert that."
        )
    if layout.record != "age":
        return data
    sexes = sexes_of(data)
    rows = [row for sex in wanted for row in range(len(data)) if sexes[row] == sex]
    if not wanted and len(data) == 1:
        return data
    if not wanted or [sexes[row] for row in rows] != wanted:
        needs = "one series of each sex" if wanted else "one series"
        has = some(map(data.name, range(len(data))))
        raise ProdemogError(f"{layout.name} holds {needs}, not {has}.")
    if left := [data.name(row) for row in range(len(data)) if row not in rows]:
        losses.append(f"{layout.name} holds females and males only, and leaves out {some(left)}.")
    return data.take(rows)


def _is_figure(label: Array) -> bool:
    """Whether a label is a parameter that moves with the years, and names no population."""
    return label.dtype.kind == "f"


def _fertility(
    data: prodemog.Fertility, layout: Layout, losses: list[str]
) -> tuple[Array, dict[str, Array]]:
    """Rates that keep the TFR: outer ages join the nearest group, and absent ages are zero."""
    ages = np.array(layout.ages, dtype=float)
    width = ages[1] - ages[0]
    needs_years_lived = layout.kind is prodemog.Maternity
    if width % data.width or (data.ages[0] - ages[0]) % data.width:
        hint = " To split five-year rates, use: prodemog fit progr." if width == 1 else ""
        raise ProdemogError(
            f"Groups of {data.width:g} years from age {data.ages[0]:g} do not fit {layout.name}, "
            f"which has groups of {width:g} from age {ages[0]:g}.{hint}"
        )
    if needs_years_lived:
        ages = ages[(ages >= data.ages[0]) & (ages + width <= data.ages[-1] + data.width)]
        if len(ages) < 2:
            raise _lacking(layout, np.array(layout.ages), data.ages)
    if width != data.width:
        losses.append(f"{layout.name} has five-year groups: each holds the mean of its rates.")
    outer = (data.ages < ages[0]) | (data.ages >= ages[-1] + width)
    if data.values[:, outer].any():
        losses.append(
            f"{layout.name} has ages {ages[0]:g} to {ages[-1] + width - 1:g}. Births at other ages "
            "are added to its first and last rates, which keeps the TFR."
        )
    groups = _membership(data.ages, ages)
    held = {"values": data.values @ groups * (data.width / width)}
    if needs_years_lived and isinstance(data, prodemog.Maternity):
        held["years_lived"] = data.years_lived[:, ~outer] @ groups[~outer]
    return ages, held


def _population(
    data: prodemog.Population, layout: Layout, losses: list[str]
) -> tuple[Array, dict[str, Array]]:
    """Counts that keep the total. A file of ages may stop at the data's own open group."""
    ages = np.array(layout.ages, dtype=float)
    shared = data.ages[: data.lengths.min()]
    if layout.record == "age":
        ages = ages[: max((ages <= shared[-1]).sum(), 2)]
    if not np.isin(ages, shared).all():
        raise _lacking(layout, ages, shared)
    if not np.isin(shared[shared < ages[-1]], ages).all():
        losses.append(f"{layout.name} has five-year groups: each holds the sum of its counts.")
    if data.ages[data.lengths.max() - 1] > ages[-1]:
        losses.append(f"In {layout.name}, the last group holds everyone from age {ages[-1]:g} up.")
    if not data.open_ended.all():
        losses.append(
            f"The last group of {layout.name} is open, but the data leave out the oldest."
        )
    return ages, {"values": np.nan_to_num(data.values) @ _membership(data.ages, ages)}


def _picked(
    data: prodemog.LifeTable | prodemog.SurvivalRatios | prodemog.Stationary,
    layout: Layout,
    losses: list[str],
) -> tuple[Array, dict[str, Array]]:
    """The figures at the layout's ages. None is interpolated."""
    ages = np.array(layout.ages, dtype=float)
    ends = [end for end in layout.ends if end <= data.ages[-1]]
    if layout.ends and data.layout == layout.name:
        ages = ages[ages <= data.ages[-1]]
    elif ends:
        ages = ages[ages <= ends[-1]]
    # Survivors stand at exact ages, but the other figures belong to a group of one width.
    given = data.ages if isinstance(data, prodemog.LifeTable) else data.ages[: len(ages)]
    if not np.isin(ages, given).all():
        raise _lacking(layout, ages, data.ages)
    kept = np.isin(data.ages, ages)
    # A last ratio serves for all older ages, so those that repeat it are no loss.
    repeats = isinstance(data, prodemog.SurvivalRatios) and np.allclose(
        data.values[:, ~kept], data.values[:, kept][:, -1:], rtol=1e-9, atol=0
    )
    if not kept.all() and not repeats:
        single = layout.record == "series" and (np.diff(data.ages) == 1).all()
        losses.append(
            f"{layout.name} has ages {span(ages)}, and leaves out the other "
            f"{len(data.ages) - len(ages)} of {span(data.ages)}."
            + (" To keep every single year, add --layout LTAN." if single else "")
        )
    held = {field.holds: getattr(data, field.holds) for field in layout.fields}
    return ages, {n: a[:, kept] if a.ndim == 2 else a[:, None] for n, a in held.items()}


def _membership(own: Array, ages: Array) -> Array:
    """A matrix that adds each of the data's groups to the layout's group that is nearest."""
    group = np.maximum(np.searchsorted(ages, own, side="right") - 1, 0)
    return np.asarray(group[:, None] == np.arange(len(ages)), dtype=float)


def _lacking(layout: Layout, ages: Array, own: Array) -> ProdemogError:
    return ProdemogError(f"{layout.name} needs ages {span(ages)}, but the data have {span(own)}.")
