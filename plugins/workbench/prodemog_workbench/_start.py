"""Starting from a file: what was read in it, and the methods that take it."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

import prodemog_core as prodemog
from prodemog_core import Data, Input, Method, ProdemogError

from ._checking import Checked
from ._draft import MOST_FILES_AN_INPUT, Draft, all_options, option_groups
from ._fields import contents, option_field
from ._menus import Entry, entries
from ._pages import bench, computed, entry_named, form_context
from ._passing import by_task, input_for, opening_with, takers
from ._posted import brought
from ._runs import explained
from ._sources import Given, Kinds, Read, read_together
from ._tables import TablePage, table_page

start = Blueprint("start", __name__, url_prefix="/data")

_FIRST_ROWS = 8
_RATES = (prodemog.LifeTable, prodemog.Fertility)
# A method that takes anything lends this page its options for reading, and their checking.
_LOOKING = Entry(
    "assess",
    Method(
        name="look",
        summary="",
        run=prodemog.convert,
        inputs=[Input("data", Data, "", required=False)],
    ),
)
_READING = option_groups(_LOOKING.method)["read"]


@attrs.frozen
class Look:
    """What was found in a file: its `data` with their first rows, or else an `error`."""

    file: Given
    data: Data | None = None
    about: str = ""
    warnings: Sequence[str] = ()
    rows: TablePage | None = None
    error: str = ""


@functools.cache
def _kinds() -> dict[str, type[Data]]:
    """Every kind of data that a method takes, by its name in words."""
    taken = (k for e in entries().values() for each in e.method.inputs for k in each.kinds)
    return dict(sorted({kind.kind: kind for kind in taken if kind is not Data}.items()))


def _look(file: Given, kinds: Kinds, reading: Mapping[str, Any], part: Read | None = None) -> Look:
    try:
        part = part or file.read(kinds, reading)
        shown = prodemog.convert(part.data.take([0]))
        first = shown["data"].take(slice(_FIRST_ROWS))
    except Exception as error:
        return Look(file, error=explained(error))
    rows = table_page(attrs.evolve(shown, tables={**shown.tables, "data": first}), "data")
    return Look(file, part.data, contents(part.data), [*part.warnings, *shown.warnings], rows)


def _asked(fields: Any) -> tuple[Checked, list[Look]]:
    """The options for reading that a request holds, and its files as they are then read."""
    typed = {each.name: fields.get(f"option-{each.name}", "").strip() for each in _READING}
    checked = Checked(Draft(_LOOKING, {"data": []}, typed), bench(), complete=False)
    files = [bench().find(each) for each in fields.getlist("file")[:MOST_FILES_AN_INPUT]]
    if not files or None in files:
        abort(404, "That file is not in memory. Drop it on the home page again.")
    kinds = tuple(kind for name, kind in _kinds().items() if name == fields.get("kind"))
    looks = [_look(file, kinds, checked.values) for file in filter(None, files)]
    for kind in (kinds or _RATES) if len(looks) > 1 and any(look.error for look in looks) else ():
        if parts := read_together([look.file for look in looks], (kind,), checked.values):
            looks = [_look(part.file, (kind,), checked.values, part) for part in parts]
    for look in looks:
        if look.data is not None and look.file.origin in ("upload", "paste"):
            bench().keep(attrs.evolve(look.file, kinds=(type(look.data),)))
    return checked, looks


@start.post("")
def bring() -> ResponseReturnValue:
    """Keep the files or the cells that were given on the home page."""
    files = [bench().keep(file).reference for file in brought("start")[:MOST_FILES_AN_INPUT]]
    if not files:
        raise ProdemogError("Choose a file, or paste cells with their headings.")
    return redirect(url_for(".show", file=files), 303)


@start.get("")
def show() -> str:
    """What the files hold, the options that correct it, and the methods that take it."""
    checked, looks = _asked(request.args)
    found = [look.data for look in looks if look.data is not None]
    return render_template(
        "data.html",
        looks=looks,
        kinds=_kinds(),
        kind=request.args.get("kind", ""),
        reading=[option_field(each, checked) for each in _READING],
        tasks=by_task([target for data in found for target in takers(data)]),
    )


@start.post("/use")
def use() -> ResponseReturnValue:
    """Compute the method that was picked, or open its form if it needs more."""
    checked, looks = _asked(request.form)
    verb, _, name = request.form.get("method", "").partition(" ")
    entry = entry_named(verb, name)
    given: dict[Input, list[Given]] = {}
    for look in looks:
        if taker := input_for(entry, look.data):
            given.setdefault(taker, []).append(look.file)
    draft = opening_with(entry, given, bench())
    own = {option.name for option in entry.method.declared_options}
    offered = {option.name for option in all_options(entry.method)} - own
    draft.typed.update({k: text for k, text in checked.draft.typed.items() if k in offered})
    ready = Checked(draft, bench(), complete=True)
    if ready.errors:
        return render_template("method.html", **form_context(ready))
    return computed(ready)
