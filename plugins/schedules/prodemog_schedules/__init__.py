"""Tempo, cohorts and model migration schedules."""

import prodemog_core as prodemog


@prodemog.hookimpl
def read() -> list[object]:
    return []
