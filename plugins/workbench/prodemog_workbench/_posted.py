"""From a submitted form to a draft, keeping the files that came with it."""

from flask import request

import prodemog_core as prodemog
from prodemog_core import Input

from ._bench import Bench
from ._draft import FROM_THE_START, Draft, all_options, most_files
from ._menus import Entry
from ._sources import Given, pasted, uploaded


def posted(entry: Entry, bench: Bench) -> Draft:
    """The draft that the request holds. Fields that the method does not declare are ignored."""
    form = request.form
    entry = next((e for e in entry.group.entries if e.method.name == form.get("member")), entry)
    method = entry.method
    typed = {
        option.name: option.separator.join(form.getlist(f"option-{option.name}")).strip()
        for option in all_options(method)
    }
    if (last := form.get("last-year")) and "year" in typed:
        typed["year"] = _span(typed["year"], last)
    files = {}
    for each in method.inputs:
        references = _references(each, bench)
        if form.get("add") == each.name:
            references = [*references, ""]
        files[each.name] = references[: most_files(method, each)] or [""]
    return Draft(entry, files, typed)


def _span(first: str, last: str) -> str:
    """From the year in which one label starts, or from the beginning, to another year."""
    # With a colon it is always a span, while "1950-1955" may be the name of one period.
    return f"{prodemog.first_year(first) or FROM_THE_START}:{last}"


def _references(wanted: Input, bench: Bench) -> list[str]:
    references = []
    for position, chosen in enumerate(request.form.getlist(f"input-{wanted.name}")):
        new = _brought(f"{wanted.name}-{position}", wanted)
        for file in new:
            bench.files.put(file.reference, file)
        references += [file.reference for file in new] or [chosen]
    return list(dict.fromkeys(filter(None, references)))


def _brought(place: str, wanted: Input) -> list[Given]:
    """The files or cells that take the place of what is chosen there."""
    if uploads := [file for file in request.files.getlist(f"upload-{place}") if file.filename]:
        return [uploaded(file.filename or "", file.read(), wanted.kinds) for file in uploads]
    text = request.form.get(f"paste-{place}", "")
    if not text.strip():
        return []
    cells = pasted(text, wanted.kinds)
    # Cells shown for editing come back with every submission, and count only once changed.
    return [] if cells.reference == request.form.get(f"shown-{place}") else [cells]
