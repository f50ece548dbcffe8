"""Whether a search has ended at an optimum, and if not, why."""

import numpy as np

from .._base.arrays import Array, Column
from .marquardt import Search
from .normal_equations import Problem, solve
from .parameter import Parameter, from_search


def remarks_on(problem: Problem, search: Search, best: Column, start: Array) -> Column:
    """Why each search has not converged, or None where it has."""
    curvature, position = search.curvature[..., best], search.position[:, best]
    diagonal = np.einsum("kks->ks", curvature)
    ridge = np.eye(len(start))[:, :, None] * (1e-13 * diagonal + 1e-300)
    # Next to an optimum the undamped step is tiny. On a slope that flattens for ever, it is not.
    step = solve(curvature + ridge, search.gradient[:, best])
    reach = np.abs(step) / problem.sizes(position)
    # A parameter that has gone so far that it no longer shows in the fit is not determined either.
    influence = diagonal * problem.sizes(position) ** 2
    reach[~(influence > 1e-11 * problem.magnitudes()[best])] = np.inf
    remarks = np.full(len(best), None, dtype=object)
    remarks[~search.settled[best]] = "the search stopped before it reached an optimum"
    for row in np.flatnonzero(~(reach.max(axis=0) < 0.05)):
        travelled = np.abs(position[:, row] - start[:, row])
        k = int((travelled if np.isnan(reach[:, row]).any() else reach[:, row]).argmax())
        remarks[row] = _drift(problem.parameters[k], start[k, row], position[k, row])
    left_to_gain = np.einsum("ks,ks->s", step, search.gradient[:, best])
    early = search.cut_short[best] & ~(left_to_gain <= 1e-6 * search.sse[best])
    remarks[early] = "the tolerance stopped the search before it reached an optimum"
    remarks[~np.isfinite(search.sse[best])] = "the model cannot be computed at its starting values"
    return remarks


def _drift(parameter: Parameter, start: float, end: float) -> str:
    if not abs(end - start) > 2 * parameter.typical:
        return f"no finite optimum: the data do not determine {parameter.name}"
    before, after = from_search(parameter, np.array([start, end]))
    bound, way = (parameter.upper, "grows") if after > before else (parameter.lower, "falls")
    towards = f"runs to its bound {bound:g}" if np.isfinite(bound) else f"{way} without limit"
    return f"no finite optimum: {parameter.name} {towards}"
