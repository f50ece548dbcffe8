"""Tables as people have them: downloads, CSV in any dialect, workbooks and Python objects.

The folders are the stages, and each imports only those above it:

    _words      what one text means: an age, a number, a column's name, a country
    _cells      bytes or objects to sheets of cells
    _long       the one long table with stated meanings, its selection, and the grid of that
    _data       the selected series, each checked by itself, to a data type
    _profiles   what a known producer's columns and codes mean
    _guess      the guesser, for whatever no profile has stated

_pages finds a source's sheets, _tables takes one through the stages, _choice picks among them, and
_reading joins two files of counts and tries advice before giving it.
`Profile` is public, so that a plugin can declare another producer.
"""

from collections.abc import Mapping

import prodemog_core as prodemog

from ._cells.containers import is_container
from ._cells.statistics import program_of
from ._profiles.producers import PROFILES
from ._profiles.profile import Profile
from ._words.texts import COHORTS

__all__ = ["Profile"]


def _read(
    source: prodemog.Source, options: prodemog.ReadOptions, kinds: tuple[type[prodemog.Data], ...]
) -> prodemog.Data:
    from ._reading import read_source

    return read_source(source, options, kinds)


def _cautions(result: prodemog.Result, inputs: Mapping[str, prodemog.Data]) -> list[str]:
    """The warnings that go with the notes on what was read."""
    found = (
        (data, getattr(note, "warning", "")) for data in inputs.values() for note in data.notes
    )
    doubts = [f"{data.source}: {warning}" for data, warning in found if warning]
    # A method that works in calendar time knows cohorts only by a label of that name.
    doubts += [
        f"{data.source}: {COHORTS} This method takes their years of birth as calendar years."
        for data in inputs.values()
        if result.verb == "project" and "cohort" in data.aliases.get("", {}).get("year", ())
    ]
    return doubts


@prodemog.hookimpl
def read() -> list[object]:
    return [
        prodemog.Reader(
            name="table",
            summary="CSV, TSV and spaced text, long or wide; PC-Axis and JSON-stat.",
            detect=lambda source: True,
            read=_read,
            fallback=True,
        ),
        prodemog.Reader(
            name="workbook",
            summary="An xlsx, xls or ods workbook; Stata, SPSS or R data; a packed table.",
            detect=lambda s: is_container(s.content) or bool(program_of(s.content[:20])),
            read=_read,
        ),
        prodemog.Reader(
            name="python",
            summary="In Python: a dict, rows, an array, or a pandas or polars frame.",
            detect=lambda source: source.value is not None,
            read=_read,
        ),
        *PROFILES,
    ]


@prodemog.hookimpl
def assess() -> list[object]:
    return [prodemog.Check("reading", _cautions)]
