"""Remarks on a series' figures are collected as `Problems` are, but blank nothing."""

from prodemog_core import Problems, describe


def warnings_of(remarks: Problems) -> list[str]:
    """The first remark, with a count of the others."""
    rows = remarks.summary().take(~remarks.ok)
    if not len(rows):
        return []
    name = describe(rows.without("problem").take([0]).rows()[0]) or "The series"
    others = f" {len(rows) - 1} more series have a remark in the summary." * (len(rows) > 1)
    return [f"{name}: {rows['problem'][0]}.{others}"]
