"""Colours and type. Every set of colours here stays distinct for colour-blind readers."""

import functools
import re
import textwrap
from typing import Any

import matplotlib
import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

# Okabe and Ito's, for the sexes and for nothing else.
SEX_COLOURS = {"female": "#d55e00", "male": "#0072b2", "both": "#009e73"}
# Paul Tol's muted scheme.
COLOURS = ("#332288", "#44aa99", "#cc6677", "#999933", "#882255", "#88ccee", "#117733", "#aa4499")
# What stands beside a sex's own colour, and cannot be taken for another sex.
BESIDE_A_SEX = ("#8c8c8c", "#aa4499", "#332288", "#999933", "#882255", "#88ccee", "#262626")
# So that the lines of one series differ in black and white too.
DASHES: tuple[Any, ...] = ("-", (0, (4, 1.6)), (0, (1.2, 1.2)), (0, (5, 1.4, 1.2, 1.4)))
INK, SOFT, FIELD = "#262626", "#595959", "#b4b4b4"
# Viridis, less the yellow that a thin line on white cannot carry.
YEARS = ListedColormap(matplotlib.colormaps["viridis"](np.linspace(0, 0.92, 128)))

TITLE, TEXT, SMALL = 11.0, 9.5, 8.5
STYLE: dict[Any, Any] = {
    "font.size": TEXT,
    "text.color": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.edgecolor": "#777777",
    "axes.labelcolor": INK,
    "axes.titlelocation": "left",
    "axes.titlesize": SMALL + 0.5,
    "axes.titlepad": 4,
    # Placing a title by itself makes matplotlib measure every tick label once more.
    "axes.titley": 1.0,
    "axes.formatter.limits": (-8, 9),
    "axes.formatter.useoffset": False,
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
    "savefig.bbox": "standard",
    "grid.color": "#e9e9e9",
    "legend.frameon": False,
    "xtick.labelsize": SMALL,
    "ytick.labelsize": SMALL,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "xtick.bottom": False,
    "ytick.left": False,
    "xtick.major.pad": 4,
    "ytick.major.pad": 4,
    # A label from a user's file is text, even between dollar signs.
    "text.parse_math": False,
    "svg.hashsalt": "prodemog",
    # Some publishers refuse the Type 3 fonts that are the default.
    "pdf.fonttype": 42,
}

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_SEX_WORDS = {
    "female": "female", "females": "female", "women": "female",
    "male": "male", "males": "male", "men": "male", "both": "both",
}  # fmt: skip


def sex_in(words: str) -> str | None:
    """The one sex that a name such as "e0_female" or "males" speaks of."""
    found = {_SEX_WORDS.get(word) for word in re.split(r"[^a-z]+", words.lower())} - {None}
    return found.pop() if len(found) == 1 else None


def colours_for(sex: str | None) -> tuple[str, ...]:
    """The colours for the layers of a series, in turn."""
    return (SEX_COLOURS[sex], *BESIDE_A_SEX) if sex in SEX_COLOURS else COLOURS


@functools.lru_cache(maxsize=4096)
def width(text: str, size: float, bold: bool = False) -> float:
    """The inches that the longest line of a text takes."""
    font = FontProperties(size=size, weight="bold" if bold else "normal")
    measure = text_to_path.get_text_width_height_descent
    points = max(measure(line, font, False)[0] if line else 0 for line in text.split("\n"))
    # Hinting widens small type a little.
    return 1.03 * points / 72


def height(text: str, size: float) -> float:
    """The inches that the lines of a text take."""
    return (text.count("\n") + 1) * size * 1.25 / 72 if text else 0.0


def wrapped(text: str, inches: float, size: float, most: int = 3, bold: bool = False) -> str:
    """Text in at `most` so many lines of a width, without control characters."""
    text = _CONTROL.sub(" ", text)[: 200 * most]
    if width(text, size, bold) <= inches:
        return text
    letters = int(len(text) * inches / width(text, size, bold))
    while True:
        lines = textwrap.fill(text, max(letters, 4), max_lines=most, placeholder="…")
        if letters <= 4 or width(lines, size, bold) <= inches:
            return lines
        letters -= 1 + letters // 25
