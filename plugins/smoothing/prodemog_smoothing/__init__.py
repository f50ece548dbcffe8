"""Graduation and TOPALS. `split_counts` and `smooth_rates` serve other plugins, on arrays."""

import prodemog_core as prodemog

from ._splitting import smooth_rates, split_counts

__all__ = ["smooth_rates", "split_counts"]


@prodemog.hookimpl
def read() -> list[object]:
    return []
