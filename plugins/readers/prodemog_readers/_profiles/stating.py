"""Restating a sheet as a profile, or the user, says that it is meant."""

import re
from collections.abc import Mapping

import attrs
import numpy as np

import prodemog_core as prodemog

from .._cells.sheet import Column, Sheet
from .._long.layout import Request
from .._words.names import Heading, heading
from .._words.numbers import is_number
from .._words.texts import quoted
from .._words.vocabulary import ASIDE
from .profile import Profile

_SEXES = {"fe": "female", "ma": "male"}


def profile_of(sheet: Sheet, name: str) -> Profile | None:
    """The first profile that claims a sheet. A plugin's come before the built-in ones."""
    from .producers import PROFILES

    offered = prodemog.installed(Profile).values()
    samples = [text for column in sheet.columns[:5] for text in column.sample]
    wording = "\n".join([_wording(sheet, name), *samples])
    for profile in sorted(offered, key=PROFILES.__contains__):
        has_all = all(_positions(sheet, pattern) for pattern in profile.columns)
        if has_all and re.search(profile.wording, wording, re.IGNORECASE):
            return profile
    return None


def _wording(sheet: Sheet, name: str) -> str:
    return "\n".join([*sheet.wording(), re.split(r"[/\\]", name)[-1]])


def _positions(sheet: Sheet, pattern: str) -> list[int]:
    return [n for n, c in enumerate(sheet.columns) if pattern and _match(pattern, c)]


def _match(pattern: str, column: Column) -> re.Match[str] | None:
    """SDMX may follow a column's code with its wording: "AGE: Age"."""
    names = (column.name, *column.parts[-1:], column.name.partition(":")[0])
    return next(filter(None, (re.fullmatch(pattern, name, re.IGNORECASE) for name in names)), None)


def _expanded(found: re.Match[str], meaning: str) -> str:
    return " ".join(_SEXES.get(word.lower(), word) for word in found.expand(meaning).split())


def _decoded(text: str, codes: Mapping[str, str]) -> str:
    matches = ((re.fullmatch(code, text, re.IGNORECASE), new) for code, new in codes.items())
    return next((_expanded(found, new) for found, new in matches if found), text)


def _meaning(words: str) -> Heading:
    return Heading(words) if words in ("label", "other", ASIDE) else heading(words)


def stated(sheet: Sheet, profile: Profile, request: Request, notes: list[str]) -> Sheet:
    """The sheet with the meanings that its profile gives."""
    wording = _wording(sheet, request.name)
    marks = dict.fromkeys(profile.missing, "") | dict.fromkeys(profile.zero, "0")
    columns = []
    for column in sheet.columns:
        for pattern, codes in profile.codes.items():
            if _match(pattern, column):
                meant = {text: _decoded(text, codes) for text in column.texts}
                written = {new: old for old, new in meant.items()}
                column = attrs.evolve(column.recoded(meant.__getitem__), written=written)
        named = ((_match(pattern, column), words) for pattern, words in profile.names.items())
        says = next((_meaning(_expanded(found, words)) for found, words in named if found), None)
        columns.append(attrs.evolve(_with_marks(column, marks), stated=says))
    measures = (words for key, words in profile.measures.items() if re.search(key, wording, re.I))
    sheet = attrs.evolve(sheet, columns=columns, measure=next(measures, None))
    sheet = _on_request(_with_widths(sheet, profile), profile, request, notes)
    if profile.reached and re.search(profile.reached, wording, re.IGNORECASE):
        sheet = attrs.evolve(sheet, titles=[*sheet.titles, "Age reached during the year"])
    sheet = _with_triangles(sheet, profile, notes)
    roles = {heading(column.name).role for column in columns}
    for label, pattern in profile.labels.items():
        found = re.search(pattern, "\n".join(sheet.titles))
        if found and not roles & {label, "place" if label == "country" else label}:
            sheet = sheet.with_constant(label, found[1].strip())
    return sheet


def _with_marks(column: Column, marks: Mapping[str, str]) -> Column:
    if not marks or column.levels.dtype == float or not any(map(is_number, column.sample)):
        return column
    levels = column.levels.copy()
    for mark, meant in marks.items():
        levels[levels == (mark.encode() if levels.dtype.kind == "S" else mark)] = meant
    return attrs.evolve(column, levels=levels)


def _with_widths(sheet: Sheet, profile: Profile) -> Sheet:
    """Ages that are written as a start and a width. A width of 99 is an open end."""
    ages, widths = _positions(sheet, "age"), _positions(sheet, profile.width)
    if not ages or not widths:
        return sheet
    age, width = sheet.columns[ages[0]], sheet.columns[widths[0]]
    starts, sizes = (
        np.array([int(t) if t.isdecimal() and len(t) < 9 else -1 for t in c.texts])[c.codes]
        for c in (age, width)
    )
    steps = np.diff(starts, append=0)
    sizes = np.where((steps > 0) & (steps < sizes), steps, sizes)  # No group overruns the next.
    pairs, codes = np.unique(np.column_stack([age.codes, sizes]), axis=0, return_inverse=True)
    texts = []
    for code, size in pairs.tolist():
        start = age.texts[code]
        end = "" if size < 2 or not start.isdecimal() else f"-{int(start) + size - 1}"
        texts.append(start + ("+" if end and size >= 99 else end))
    columns = [Column.of(age.name, texts, codes.ravel()) if c is age else c for c in sheet.columns]
    return attrs.evolve(sheet, columns=columns)


def _with_triangles(sheet: Sheet, profile: Profile, notes: list[str]) -> Sheet:
    split = _positions(sheet, profile.triangles)
    if not split or not _positions(sheet, "year|time"):
        return sheet
    pooled = bool(_positions(sheet, "age"))
    if pooled:
        notes.append("Lexis triangles are joined into squares: counts summed, and rates averaged.")
    columns = [column for n, column in enumerate(sheet.columns) if n not in split]
    return attrs.evolve(sheet, columns=columns, pooled=pooled)


def _on_request(sheet: Sheet, profile: Profile, request: Request, notes: list[str]) -> Sheet:
    label, pattern = profile.on_request or ("", "")
    extra = _positions(sheet, pattern)
    if not extra:
        return sheet
    columns, asked = list(sheet.columns), label in request.selection
    whole = columns[extra[0] - 1]
    role = heading(whole.name).role
    for n in extra:
        found = _match(pattern, columns[n])
        says = Heading(role, rest=found[1]) if asked and found else Heading("other")
        columns[n] = attrs.evolve(columns[n], stated=says)
    if asked:
        columns[extra[0] - 1] = attrs.evolve(whole, stated=Heading(role, rest="all"))
    else:
        notes.append(f"The file has each {label} too: --where {label}=1 takes the first.")
    return attrs.evolve(sheet, columns=columns, series=label)


def _are_figures(column: Column) -> bool:
    """Whether a column has thousands of different numbers."""
    return len(column.levels) >= 5000 and column.is_numeric


def as_told(sheet: Sheet, options: prodemog.ReadOptions) -> Sheet:
    """The sheet after `--missing` and `--recode`. OLD may be written COLUMN:OLD."""
    marks = dict.fromkeys(options.missing or (), "")
    columns = [_with_marks(column, marks) for column in sheet.columns]
    for n, column in enumerate(columns if marks else ()):
        if column.levels.dtype in (object, float) and heading(column.name).role != "age":
            gone = np.array([text in marks for text in column.texts])
            columns[n] = attrs.evolve(column, levels=np.where(gone, np.nan, column.levels))
    changes: dict[int, dict[str, str]] = {}
    for key, new in (options.recode or {}).items():
        for n, column in enumerate(columns):
            if key in (parts := column.parts or (column.name,)):
                parts = tuple(new if part == key else part for part in parts)
                columns[n] = attrs.evolve(column, name=" ".join(parts), parts=parts)
        olds = {n: key.removeprefix(f"{c.name}:") for n, c in enumerate(columns)}
        labels = (n for n, c in enumerate(columns) if olds[n] != key or not _are_figures(c))
        having = [n for n in labels if olds[n] in columns[n].texts]
        if len(having) > 1 and is_number(key):
            names = [columns[n].name for n in having]
            raise prodemog.ProdemogError(
                f"'{key}' stands in {quoted(names)}. "
                f"Name the column: --recode '{names[0]}:{key}={new}'."
            )
        for n in having:
            changes.setdefault(n, {})[olds[n]] = new
    for n, own in changes.items():
        columns[n] = columns[n].recoded(lambda text, own=own: own.get(text, text))  # type: ignore[misc]
    return attrs.evolve(sheet, columns=columns)
