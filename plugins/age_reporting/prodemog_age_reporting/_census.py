"""Censuses laid out for the indices, and the figures of their report."""

from collections import defaultdict
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import prodemog_censa as censa
from prodemog_core import Array, Population, ProdemogError, regrouped

from . import _indices as indices

OLDEST = 130
KANNISTO_AGES = (80, 85, 90, 95)
_WHIPPLE = {5: "highly accurate", 10: "fairly accurate", 25: "approximate", 75: "rough"}
Figures = dict[str, Any]


@attrs.frozen(eq=False)
class Census:
    """Counts from age 0, by `single` year and in five-year `groups`; NaN where none is closed.

    `sexes` has the rows of the males and females of each series' census; -1 if either is absent.
    """

    people: Population
    single: Array
    groups: Array
    sexes: NDArray[np.intp]

    @classmethod
    def of(cls, people: Population) -> "Census":
        single = np.full((len(people), OLDEST + 5), np.nan)
        groups = np.full((len(people), OLDEST // 5 + 1), np.nan)
        if people.ages[-1] > OLDEST:
            raise ProdemogError(f"The ages in {people.source} go beyond {OLDEST}. Check them.")
        for rows, part in people.blocks():
            (starts, sums), annual = regrouped(part, 5), (np.diff(part.ages) == 1).all()
            end = part.ages[-1] + (not part.open_ended[0]) * (1 if annual else 5)
            whole = (starts >= part.ages[0]) & (starts + 5 <= end)
            groups[np.ix_(rows, starts[whole] // 5)] = sums[:, whole]
            if annual:
                closed = part.ages < end
                single[np.ix_(rows, part.ages[closed].astype(int))] = part.values[:, closed]
        return cls(people, single, groups, _sexes(people))

    @property
    def is_annual(self) -> bool:
        return bool(np.isfinite(self.single).any())

    def by_sex(self, values: Array) -> tuple[Array, Array]:
        """For each series, the values of its census's males and of its females; else NaN."""
        padded = np.concatenate([values, np.full_like(values[:1], np.nan)])
        males, females = padded[self.sexes]
        return males, females


def _sexes(people: Population) -> NDArray[np.intp]:
    pairs, name = np.full((2, len(people)), -1), people.label_name("sex")
    if name is None:
        return pairs
    censuses, sexes = defaultdict(list), people.labels[name].tolist()
    for row, labels in enumerate(people.labels.without(name, "file").rows()):
        censuses[tuple(labels.values())].append(row)
    for rows in censuses.values():
        males, females = ([row for row in rows if sexes[row] == sex] for sex in ("male", "female"))
        if len(males) == len(females) == 1:
            pairs[:, rows] = males, females
    return pairs


def classical(census: Census, myers_ages: tuple[int, int] | None) -> Figures:
    """CENSA's indices, each with the ages that it used."""
    figures: Figures = {}
    known = np.isfinite(census.single)
    # All series start at one age and have no gaps, so the number of ages tells which they are.
    sizes = known.sum(axis=1)
    for size in np.unique(sizes):
        rows = sizes == size
        pattern = known[rows.argmax()]
        ages, counts = np.flatnonzero(pattern).astype(float), census.single[rows][:, pattern]
        for name, index in censa.heaping_indices(ages, counts, myers_ages).items():
            figures.setdefault(name, np.full(len(known), np.nan))[rows] = index.value
            figures.setdefault(f"{name}_ages", np.full(len(known), None))[rows] = index.ages
    del figures["bachi_pooled_ages"]
    distance = np.abs(figures["whipple"] - 100)
    words = np.array([*_WHIPPLE.values(), "very rough"])[np.digitize(distance, list(_WHIPPLE))]
    verdict = _where_known(distance, words)
    return {"whipple": figures.pop("whipple"), "whipple_verdict": verdict, **figures}


def by_digit_and_old_age(census: Census, span: tuple[int, int], oldest: tuple[int, ...]) -> Figures:
    """The indices that compare single ages with the five years around them."""
    counts = census.single
    digits, old = indices.noumbissi(counts, *span), np.array(KANNISTO_AGES)
    coale_li = {f"coale_li_{digit}": indices.coale_li(counts, digit) for digit in (0, 5)}
    kannisto = indices.kannisto(counts, old)
    jdanov = 100 * indices.concentration(counts, np.array(oldest))
    return {
        "spoorenberg": np.abs(digits - 1).sum(axis=1),
        **{f"noumbissi_{digit}": digits[:, digit] for digit in range(10)},
        **coale_li,
        **{f"kannisto_{x}": own for x, own in zip(old, kannisto.T, strict=True)},
        "jdanov": jdanov,
        "noumbissi_ages": _where_known(digits[:, 0], "{}-{}".format(*span)),
        "coale_li_ages": _where_known(coale_li["coale_li_0"], "60-89"),
        "jdanov_ages": _where_known(jdanov, ", ".join(map(str, oldest))),
    }


def scores(census: Census, span: tuple[int, int], own_weight: int) -> Figures:
    """The scores of five-year groups, and the United Nations' joint index of both sexes."""
    starts = 5 * np.arange(census.groups.shape[1])
    groups = np.where((starts >= span[0]) & (starts + 4 <= span[1]), census.groups, np.nan)
    own = indices.age_ratio_score(groups, own_weight)
    sex = indices.sex_ratio_score(*census.by_sex(groups))
    # The joint index and its scale are defined on the United Nations' own form of the age ratio.
    joint = 3 * sex + np.add(*census.by_sex(indices.age_ratio_score(groups, 0)))
    # Fractions are thousands or percentages, which say nothing of the population's size.
    counts = np.nan_to_num(census.people.values)
    heads = np.where((counts % 1).any(axis=1), np.inf, counts.sum(axis=1))
    people = np.add(*census.by_sex(heads))
    accuracy = np.maximum(joint - indices.allowance(people), 0)
    words = np.select(
        [accuracy < 20, accuracy <= 40], ["accurate", "inaccurate"], "highly inaccurate"
    )
    known = np.isfinite(groups)
    youngest, oldest = 5 * known.argmax(axis=1), starts[-1] + 4 - 5 * known[:, ::-1].argmax(axis=1)
    used = list(map("{}-{}".format, youngest.tolist(), oldest.tolist()))
    return {
        "age_ratio_score": own,
        "sex_ratio_score": sex,
        "un_accuracy": accuracy,
        "un_accuracy_verdict": _where_known(accuracy, words),
        "un_accuracy_unadjusted": joint,
        "score_ages": _where_known(own, used),
    }


def _where_known(figure: Array, words: Any) -> NDArray[np.object_]:
    return np.where(np.isfinite(figure), np.array(words, dtype=object), np.array(None))
