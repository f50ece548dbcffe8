"""One-year survival ratios in the UN's form, read as the life tables that give them back."""

import re

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import Data, Field, LifeTable, ProdemogError, ReadOptions, Source

_NOTE = (
    "Each sx is read as leading to its age, so that of age 0 is the newborns' survival. The ratios "
    "give Lx and e0; lx is estimated."
)


class _Ratios(prodemog.Tabulation):
    kind = "one-year survival ratios"

    sx = Field("Share alive at the year's end, by the age then reached", "proportion")


def _detect(source: Source) -> bool:
    """A first line that names sx, and no column of a life table, whose Sx starts from its age."""
    words = set(re.findall(rb"[a-z]+", source.content[:300].partition(b"\n")[0].lower()))
    return b"sx" in words and words.isdisjoint({b"mx", b"qx", b"px", b"lx", b"nlx", b"nqx", b"ex"})


def _read(source: Source, options: ReadOptions, kinds: tuple[type[Data], ...]) -> LifeTable:
    given = prodemog.read(source, _Ratios, **attrs.asdict(options))
    ratios, ages = given.sx, given.starts
    if len(ages) < 3 or (ages != np.arange(len(ages))).any() or (ratios > 1).any():
        raise ProdemogError(
            "The sx must be shares of at most 1, by single year from age 0. Otherwise give death "
            "rates or a life table."
        )
    lived = np.maximum(ratios, 1e-6).cumprod(axis=1)
    lx = np.column_stack([np.ones(len(lived)), (lived[:, :-1] + lived[:, 1:]) / 2])
    # Most infant deaths come early, so the first year's mean says little about its end.
    lx[:, 1] = np.minimum(lx[:, 1], 2 * lived[:, 1] - lx[:, 2])
    lived[:, -1] /= np.maximum(1 - ratios[:, -1], 1e-9)
    later = np.column_stack([lx[:, 1:], np.zeros(len(lx))])
    ax = np.where(lx > later, (lived - later) / np.maximum(lx - later, 1e-300), 0.5)
    ax[:, :-1] = ax[:, :-1].clip(0, 1)
    return LifeTable.from_mx(
        ages, (lx - later) / lived, given_ax=ax, labels=given.labels, notes=(*given.notes, _NOTE)
    )


READER = prodemog.Reader(
    name="survival-ratios",
    summary="One-year survival ratios sx by the age reached, as the UN's projections have them.",
    detect=_detect,
    read=_read,
    kinds=(LifeTable,),
)
