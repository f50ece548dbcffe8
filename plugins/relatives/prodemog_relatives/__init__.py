"""Mortality and marriage from reports on children, parents and spouses."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
