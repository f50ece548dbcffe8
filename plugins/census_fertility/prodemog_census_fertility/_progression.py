"""`assess parity-progression`."""

import functools
import re

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Array, Chart, Field, Meaning, Problems, ProdemogError, Tabulation
from prodemog_model_tables import fail_at

from ._reports import WOMEN

_FINAL_AGE, _END_AGE, _MOST_CHILDREN = 45, 50, 40
# Tables leave out empty cells. Only below this share of the women can an absent row be one.
_SPARSE = 0.01


class ParityDistribution(Tabulation):
    """Women by their number of children. The age group is a label of the series."""

    kind = "women by children ever born"
    by = "children"
    by_names = (
        *("parity", "ceb", "children_ever_born", "children_born"),
        *("number_of_children", "number_of_children_ever_born"),
    )

    count = Field("Women with this many children", "women", names=WOMEN)
    births = Field("Last year's births to these women", "births", required=False)


def at_least(women: Array) -> Array:
    """The share of women with 0, 1, 2 ... children or more."""
    above = women[:, ::-1].cumsum(axis=1)[:, ::-1]
    return np.asarray(above / above[:, :1])


def progression(shares: Array) -> Array:
    """Of those who reach each parity, the share who reach the next."""
    return np.asarray(np.pad(shares[:, 1:], ((0, 0), (0, 1))) / shares)


def _by_parity(data: ParityDistribution, column: Array) -> Array:
    """A column on 0, 1, 2 ... children, with NaN for the rows that are absent."""
    values = np.full((len(data), int(data.starts[-1]) + 1), np.nan)
    values[:, data.starts.astype(int)] = column
    return values


def _check(data: ParityDistribution) -> None:
    if data.starts[-1] > _MOST_CHILDREN:
        raise ProdemogError(
            f"{data.source} has women with {data.starts[-1]:g} children. If that is a code for "
            "unknown parity, leave those rows out."
        )
    if data.starts[0] != 0 or (data.starts % 1).any():
        raise ProdemogError(
            f"{data.source} needs a row for each number of children, from 0: 0, 1, 2 ... If the "
            "first is called None, give --recode None=0."
        )


def _counts(data: ParityDistribution) -> tuple[Array, Array, Problems]:
    """The women and their recent births at each parity."""
    women, births = _by_parity(data, data.count), _by_parity(data, data.births)
    problems, known = Problems(data.labels, data.faults), np.nan_to_num(women)
    parities = np.arange(known.shape[1])
    fail = functools.partial(fail_at, problems, places=parities)
    problems.add(~known.any(axis=1), "there are no women")
    absent = np.isnan(women) & (at_least(known) > _SPARSE)
    fail(absent, reason="the women with {} children are missing")
    asked = ~np.isnan(births).all(axis=1, keepdims=True)
    mothers = (known > 0) & (parities > 0)
    fail(np.isnan(births) & mothers & asked, reason="the births at parity {} are missing")
    fail(
        births > np.minimum(parities, 3) * known,
        reason="the women with {} children cannot have had so many births in a year; a birth "
        "counts at the parity that the woman has now",
    )
    return known, np.nan_to_num(births), problems


def _age_groups(data: ParityDistribution) -> tuple[Array, Array]:
    """Each series' first age and width, from its label; NaN where that is no age."""
    labels = data.label("age")
    texts = [""] * len(data) if labels is None else map(str, labels)
    spans = [re.match(r"\D*(\d+)(?:\D+(\d+))?", text) for text in texts]
    starts = np.array([float(span[1]) if span else np.nan for span in spans])
    ends = np.array([float(span[2]) + 1 if span and span[2] else np.nan for span in spans])
    steps = np.diff(np.unique(starts[~np.isnan(starts)]))
    return starts, np.where(np.isnan(ends), steps.min() if steps.size else 5, ends - starts)


def _still_to_come(data: ParityDistribution) -> Array:
    """The share of each age group that will yet reach each parity, at last year's rates.

    It is NaN unless all the older groups are there. They may lie outside the selection.
    """
    whole = data.whole
    women, births, problems = _counts(whole)
    starts, widths = _age_groups(whole)
    unasked = np.isnan(whole.births).all(axis=1) & (starts < _END_AGE)
    rates = births / women.sum(axis=1, keepdims=True)
    rates[~problems.ok | unasked] = np.nan
    to_come = np.full(rates.shape, np.nan)
    populations = whole.labels.without(whole.label_name("age") or "age")
    for _, rows in populations.beside(row=np.arange(len(whole))).groups():
        later, reached = np.zeros(rates.shape[1]), np.inf
        for row in sorted(rows["row"][~np.isnan(starts[rows["row"]])], key=lambda r: -starts[r]):
            if starts[row] + widths[row] < min(reached, _END_AGE):
                break
            # Half the group is still ahead, less the half year since the births.
            to_come[row] = later + (widths[row] - 1) / 2 * rates[row]
            later, reached = later + widths[row] * rates[row], starts[row]
    places = {tuple(labels.values()): row for row, labels in enumerate(whole.labels)}
    return to_come[[places[tuple(labels.values())] for labels in data.labels]]


def _run(women: ParityDistribution, options: object) -> prodemog.Result:
    _check(women)
    counts, _, problems = _counts(women)
    problems.need_one()
    shares, projecting = at_least(counts), "births" in women.columns
    final = shares + _still_to_come(women) if projecting else np.full(shares.shape, np.nan)
    ratios, projected = progression(shares), progression(final)
    notes = []
    # Bare numbers end one step after the last; a group such as 10+ or 10-14 ends later.
    if women.ends[-1] - women.starts[-1] > np.diff(women.starts, prepend=-1)[-1]:
        ratios[:, -1] = projected[:, -1] = np.nan
        notes.append(
            f"Women with {women.starts[-1]:g} children or more count as having "
            f"{women.starts[-1]:g}, so the mean parities are a little low."
        )
    if not (_age_groups(women)[0] >= _FINAL_AGE).all():
        notes.append(f"An observed ratio is final only for women aged {_FINAL_AGE} or over.")

    remarks = Problems(women.labels)
    remarks.add(
        problems.ok & projecting & np.isnan(final[:, 0]),
        "a projection needs the births of this age group and of every older one, up to 45-49",
    )
    # At the highest parities a handful of births is enough to pass 1.
    over = (final > 1) | ((projected > 1) & np.isfinite(projected))
    remarks.add(
        problems.ok & over.any(axis=1),
        lambda row: (
            f"the projection passes 1 at parity {over[row].argmax()}: last year's rates do not "
            "suit this cohort, or rest on few births"
        ),
    )
    summary = problems.summary(
        mean_parity=shares[:, 1:].sum(axis=1),
        childless=counts[:, 0] / counts.sum(axis=1),
        projected_parity=final[:, 1:].sum(axis=1),
        remark=remarks.reasons,
    )
    table = women.labels.expand(
        children=np.arange(shares.shape[1]), at_least=shares, ratio=ratios, projected=projected
    )
    reached = ((shares > 0) | (final > 0)) & problems.ok[:, None]
    drawn = {"ratio": "Parity progression ratios"}
    if not np.isnan(final).all():
        drawn["projected"] = "Projected to the end of childbearing"
    return prodemog.Result(
        tables={"summary": summary, "ratios": table.take(reached.ravel())},
        main="ratios",
        notes=notes,
        warnings=remarks.as_warnings(),
        charts=[ratios_chart(column, title) for column, title in drawn.items()],
    )


def ratios_chart(column: str, title: str) -> Chart:
    """A column of the table `ratios`, by parity."""
    return Chart(
        name=column,
        title=title,
        table="ratios",
        x="children",
        lines=(column,),
        x_label="Children already born",
        y_label="Share who have another",
    )


COLUMNS = {
    "children": Meaning("Children already born", "children", "axis"),
    "ratio": Meaning("Parity progression ratio: the share who have another child", "proportion"),
}

PARITY_PROGRESSION = prodemog.Method(
    name="parity-progression",
    title="Parity progression ratios from a census",
    summary="The share of women at each parity who go on to another child, by age group.",
    description="With last year's births by the mother's present parity, Brass's projection adds "
    "the births that younger women have still to come. Leave out women of unknown parity.",
    source="Preston, Heuveline and Guillot (2001), chapter 5; Brass's projection, after Moultrie "
    "et al. (2013), with our own weight for a group's own rate.",
    columns=COLUMNS
    | {
        "age": Meaning("Age group of the women", "years", "key"),
        "at_least": Meaning("Share of women with this many children or more", "proportion"),
        "projected": Meaning("The ratio, projected to the end of childbearing", "proportion"),
        "mean_parity": Meaning("Mean parity: children ever born", "children per woman"),
        "childless": Meaning("Share of women with no child", "proportion"),
        "projected_parity": Meaning("Projected completed parity", "children per woman"),
    },
    inputs=[
        prodemog.Input(
            "women",
            ParityDistribution,
            "`count` of women by `age` and `children` (0, 1, 2 ...), and perhaps `births`.",
            takes_missing=True,
        )
    ],
    run=_run,
    example=prodemog.Example("sample:synthetic-women-by-parity"),
    menu="Fertility",
    subject="Fertility measures",
)
