"""What methods that relate series share: the base, and the line between two series."""

import attrs
import numpy as np

from ._arrays import Array
from ._data.base import Kind
from ._errors import ProdemogError, listed
from ._labels import label_for
from ._options import Selection


def pick_base(data: Kind, base: Selection | None, base_file: Kind | None = None) -> Kind:
    """The one series that `--base` names, in `base_file` or in the data before any selection."""
    pool = data.whole if base_file is None else base_file
    if not base and base_file is None:
        raise ProdemogError(
            "Name the base series with --base (a year, or labels such as "
            "country=Italy,year=1930), or give --base-file."
        )
    found = pool.select(**(base or {}))
    # With --country Italy, --base 1930 means Italy's 1930.
    for name in data.labels.columns:
        shared, column = set(data.labels[name].tolist()), label_for(found.labels, name)
        if (
            len(found) > 1
            and len(shared) == 1
            and column
            and column != label_for(found.labels, "year")
        ):
            alike = found.labels[column] == shared.pop()
            found = found.take(alike) if alike.any() else found
    if len(found) > 1:
        example = ",".join(f"{k}={v}" for k, v in found.labels.take([0]).rows()[0].items())
        names = listed((found.name(row) for row in range(min(len(found), 3))), most=3)
        raise ProdemogError(
            f"The base must be one series, but {len(found)} in {pool.source} match ({names}"
            f"{' ...' if len(found) > 3 else ''}). Narrow it: --base {example}."
        )
    if problem := found.problems()[0]:
        raise ProdemogError(f"In the base, {found.name(0)}, {problem}.")
    return found


@attrs.frozen(eq=False)
class Lines:
    """A least-squares line for each series, with standard errors, RR and the points used."""

    intercept: Array
    slope: Array
    intercept_error: Array
    slope_error: Array
    rr: Array
    points: Array


def fit_lines(x: Array, y: Array) -> Lines:
    """Fit y = intercept + slope x along each row, leaving out points that are not finite."""
    used = np.atleast_2d(np.isfinite(x) & np.isfinite(y))
    count = used.sum(axis=1)
    with np.errstate(all="ignore"):
        x_mean, y_mean = (np.where(used, v, 0).sum(axis=1) / count for v in (x, y))
        dx, dy = np.where(used, x - x_mean[:, None], 0), np.where(used, y - y_mean[:, None], 0)
        spread = (dx**2).sum(axis=1)
        slope = (dx * dy).sum(axis=1) / spread
        sse = ((dy - slope[:, None] * dx) ** 2).sum(axis=1)
        variance = np.where(count > 2, sse / (count - 2), np.nan)
        return Lines(
            intercept=y_mean - slope * x_mean,
            slope=slope,
            intercept_error=np.sqrt(variance * (1 / count + x_mean**2 / spread)),
            slope_error=np.sqrt(variance / spread),
            rr=1 - sse / (dy**2).sum(axis=1),
            points=count,
        )
