"""From a submitted form to a draft, keeping the files that came with it."""

from collections.abc import Sequence

import attrs
from flask import request

import prodemog_core as prodemog
from prodemog_core import Input

from ._bench import Bench
from ._draft import FROM_THE_START, Draft, all_options, blank, has_own_data, most_files, opening
from ._menus import Entry
from ._sources import Given, pasted, samples, uploaded


def posted(entry: Entry, bench: Bench) -> Draft:
    """The draft that the request holds. Fields that the method does not declare are ignored.

    With the user's first file the example's samples and options go, so that none gets into a
    result unnoticed.
    """
    form = request.form
    entry = next((e for e in entry.group.entries if e.method.name == form.get("member")), entry)
    typed = {}
    for option in all_options(entry.method):
        texts = filter(None, form.getlist(f"option-{option.name}"))
        typed[option.name] = option.separator.join(texts).strip()
    if (last := form.get("last-year")) and "year" in typed:
        typed["year"] = _span(typed["year"], last)
    files = _references(entry.method.inputs, bench)
    if "own-data" not in form and has_own_data(files):
        files = {name: [r for r in each if r not in samples()] for name, each in files.items()}
        example, unset = opening(entry).typed, blank(entry).typed
        typed |= {k: unset[k] for k, text in example.items() if typed[k] == text}
    for each in entry.method.inputs:
        references = list(dict.fromkeys(filter(None, files[each.name])))
        if form.get("add") == each.name or not references:
            references.append("")
        files[each.name] = references[: most_files(entry.method, each)]
    return Draft(entry, files, typed)


def _span(first: str, last: str) -> str:
    """From the year in which one label starts, or from the beginning, to another year."""
    # With a colon it is always a span, while "1950-1955" may be the name of one period.
    return f"{prodemog.first_year(first) or FROM_THE_START}:{last}"


def _references(inputs: Sequence[Input], bench: Bench) -> dict[str, list[str]]:
    """Each input's files. Those that are brought take the place of what was chosen there."""
    files: dict[str, list[str]] = {each.name: [] for each in inputs}
    strays: dict[str, list[str]] = {}
    for wanted in inputs:
        for position, chosen in enumerate(request.form.getlist(f"input-{wanted.name}")):
            arrived = brought(f"{wanted.name}-{position}")
            own: list[str] = []
            for file in arrived:
                taker = _taker(file, wanted, inputs) if len(arrived) > 1 else wanted
                bench.keep(attrs.evolve(file, kinds=taker.kinds))
                place = own if taker is wanted else strays.setdefault(taker.name, [])
                place.append(file.reference)
            files[wanted.name] += own or [chosen]
    return files | strays


def _taker(file: Given, wanted: Input, inputs: Sequence[Input]) -> Input:
    """Of files that are uploaded together, each goes to the input that can read it."""
    others = sorted((each for each in inputs if each is not wanted), key=lambda e: e.flag_only)
    # A base is no place for a stray file, but a year's births or deaths are.
    others = [each for each in others if not each.flag_only or each.kinds != wanted.kinds]
    return next((each for each in (wanted, *others) if others and file.kind_as(each.kinds)), wanted)


def brought(place: str) -> list[Given]:
    """The files that were uploaded at a place of a form, or else the cells pasted there."""
    if uploads := [file for file in request.files.getlist(f"upload-{place}") if file.filename]:
        return [uploaded(file.filename or "", file.read()) for file in uploads]
    text = request.form.get(f"paste-{place}", "")
    if not text.strip():
        return []
    cells = pasted(text)
    # Cells shown for editing come back with every submission, and count only once changed.
    return [] if cells.reference == request.form.get(f"shown-{place}") else [cells]
