"""Osculatory interpolation: five single ages are a fixed panel times five neighbouring groups.

The multipliers, in ten-thousandths, are those of Siegel and Swanson (2004), appendix C. Each table
has the panels of the first, the second and any middle group. The last two mirror the first two.
"""

import numpy as np

from prodemog_core import Array

# fmt: off
SPRAGUE = np.array([
    [ 3616, -2768,  1488,  -336,     0],
    [ 2640,  -960,   400,   -80,     0],
    [ 1840,   400,  -320,    80,     0],
    [ 1200,  1360,  -720,   160,     0],
    [  704,  1968,  -848,   176,     0],
    [  336,  2272,  -752,   144,     0],
    [   80,  2320,  -480,    80,     0],
    [  -80,  2160,   -80,     0,     0],
    [ -160,  1840,   400,   -80,     0],
    [ -176,  1408,   912,  -144,     0],
    [ -128,   848,  1504,  -240,    16],
    [  -16,   144,  2224,  -416,    64],
    [   64,  -336,  2544,  -336,    64],
    [   64,  -416,  2224,   144,   -16],
    [   16,  -240,  1504,   848,  -128],
]) / 1e4
BEERS = np.array([
    [ 3333, -1636,  -210,   796,  -283],
    [ 2595,  -780,   130,   100,   -45],
    [ 1924,    64,   184,  -256,    84],
    [ 1329,   844,    54,  -356,   129],
    [  819,  1508,  -158,  -284,   115],
    [  404,  2000,  -344,  -128,    68],
    [   93,  2268,  -402,    28,    13],
    [ -108,  2272,  -248,   112,   -28],
    [ -198,  1992,   172,    72,   -38],
    [ -191,  1468,   822,   -84,   -15],
    [ -117,   804,  1570,  -284,    27],
    [  -20,   160,  2200,  -400,    60],
    [   50,  -280,  2460,  -280,    50],
    [   60,  -400,  2200,   160,   -20],
    [   27,  -284,  1570,   804,  -117],
]) / 1e4
BEERS_MODIFIED = np.array([
    [ 3332, -1938,   702,  -118,    22],
    [ 2569,  -753,   205,   -27,     6],
    [ 1903,   216,  -146,    32,    -5],
    [ 1334,   969,  -351,    59,   -11],
    [  862,  1506,  -410,    54,   -12],
    [  486,  1831,  -329,    21,    -9],
    [  203,  1955,  -123,   -31,    -4],
    [    8,  1893,   193,   -97,     3],
    [ -108,  1677,   577,  -153,     7],
    [ -159,  1354,   972,  -170,     3],
    [ -160,   973,  1321,  -121,   -13],
    [ -129,   590,  1564,    18,   -43],
    [  -85,   260,  1650,   260,   -85],
    [  -43,    18,  1564,   590,  -129],
    [  -13,  -121,  1321,   973,  -160],
]) / 1e4
GRABILL = np.array([
    [  111,   816,   826,   256,    -9],
    [   49,   673,   903,   377,    -2],
    [   15,   519,   932,   519,    15],
    [   -2,   377,   903,   673,    49],
    [   -9,   256,   826,   816,   111],
]) / 1e4
# fmt: on

FEWEST_GROUPS = 5


def interpolated(groups: Array, panels: Array) -> Array:
    """Each row of five-year groups as single years, by a table with end panels."""
    weights = _banded(panels[10:], groups.shape[1])
    weights[:10], weights[-10:] = 0, 0
    weights[:10, :5], weights[-10:, -5:] = panels[:10], panels[9::-1, ::-1]
    return np.asarray(groups @ weights.T)


def grabill(groups: Array) -> Array:
    """Grabill's smoothing, which has no end panels and so fades into Sprague's at both ends."""
    smooth = groups @ _banded(GRABILL, groups.shape[1]).T
    share = np.ones(smooth.shape[1])
    share[:10] = np.exp(np.arange(1, 11) - 10.1)
    share[-10:] = share[9::-1]
    mixed = share * smooth + (1 - share) * interpolated(groups, SPRAGUE)
    lost, carriers = groups.sum(axis=1) - mixed.sum(axis=1), share * mixed
    total = carriers.sum(axis=1)
    return np.asarray(mixed + carriers * (lost / np.where(total == 0, 1, total))[:, None])


def _banded(panel: Array, count: int) -> Array:
    """Single ages × groups: the panel centred on each group, with nobody beyond the ends."""
    weights = np.zeros((5 * count, count + 4))
    for group in range(count):
        weights[5 * group : 5 * group + 5, group : group + 5] = panel
    return weights[:, 2:-2]
