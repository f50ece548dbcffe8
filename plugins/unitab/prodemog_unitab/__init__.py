"""UNITAB: one life table for both sexes, from a female and a male one."""

import prodemog_core as prodemog

from ._method import UNITAB

_SAMPLES = {
    "synthetic-two-sexes": "Female and male survivors computed from the limit curves of Bocaz "
    "(1975).",
}


@prodemog.hookimpl
def link() -> list[object]:
    return [UNITAB]


@prodemog.hookimpl
def read() -> list[object]:
    return [*prodemog.Sample.beside(__file__, _SAMPLES)]
