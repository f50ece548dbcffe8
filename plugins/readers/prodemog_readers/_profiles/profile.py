"""Profile: the declaration of one producer's layout."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

import prodemog_core as prodemog


def _never(*_: Any) -> Any:
    return False


@attrs.frozen(kw_only=True)
class Profile(prodemog.Reader):
    """How a producer's tables are recognised, and what they mean. Offer it in the `read` hook.

    Patterns ignore letter case. They must match the whole of a name or a cell, and any part of the
    wording: the titles, the columns that never vary, and the file's name. A meaning is written as
    a plain column name would be, such as "age", "mx per 1000" or "population female 0-4", and may
    use the pattern's groups. "label" tells series apart, and "other" is not read. An "aside", such
    as the number of an indicator, is a label that need not agree with another file's.
    """

    #: Recognised by having all these columns, and by this in the wording.
    columns: Sequence[str] = ()
    wording: str = ""
    #: The meaning of each column whose name matches.
    names: Mapping[str, str] = attrs.field(factory=dict)
    #: For each column that matches, what its cells stand for.
    codes: Mapping[str, Mapping[str, str]] = attrs.field(factory=dict)
    #: By the wording, the meaning of figures whose columns name none. The first match counts.
    measures: Mapping[str, str] = attrs.field(factory=dict)
    #: Labels that the titles give, each as its pattern's first group.
    labels: Mapping[str, str] = attrs.field(factory=dict)
    #: Marks for a missing value, and for none.
    missing: Sequence[str] = ()
    zero: Sequence[str] = ()
    #: By the wording, ages are those reached during the year.
    reached: str = ""
    #: The column that gives each age group's width.
    width: str = ""
    #: The column that splits an age and a year into Lexis triangles, where both stand beside it.
    triangles: str = ""
    #: A label, and the pattern of columns that are read only if it is selected.
    on_request: tuple[str, str] | None = None
    #: Whether the sheets of a workbook are parts of one table.
    joins_sheets: bool = False

    detect: Any = attrs.field(default=_never, init=False)
    read: Any = attrs.field(default=_never, init=False)
