"""What women tell a census: the children that they have ever borne, and last year's births."""

import attrs
import numpy as np

from prodemog_core import Array, Field, Input, Problems, ProdemogError, Tabulation

from ._groups import Grouping

GROUPS = np.arange(15, 50, 5)
_HIGHEST_MEAN_PARITY = 15


class FertilityReports(Tabulation):
    """Lifetime and recent fertility by the woman's age, as means or as totals beside `count`."""

    kind = "reports of lifetime and recent fertility"

    parity = Field(
        "Children ever born, as a mean or a total",
        "children",
        names=("mean_parity", "ceb", "mceb", "children_ever_born", "ever_born"),
        required=False,
    )
    rate = Field(
        "Reported fertility rate", "births per woman-year", names=("asfr",), required=False
    )
    births = Field("Births in the last year", "births", names=("recent_births",), required=False)
    count = Field("Women, married or not", "women", names=("women",), required=False)


INPUT = Input(
    "reports",
    FertilityReports,
    "By age, 15-19 ... 45-49: `parity`, and `rate` or `births`. Totals need `count`, the women.",
    takes_missing=True,
)


@attrs.frozen(eq=False)
class Means:
    """Per woman of 15-19 ... 45-49. `parities` are NaN where they are not used."""

    parities: Array
    rates: Array
    problems: Problems
    notes: list[str]


def means_of(reports: FertilityReports, with_parities: bool) -> Means:
    """The reports as means, with the series that cannot be right set aside."""
    grouping, problems = Grouping.of(reports, GROUPS), Problems(reports.labels)
    given, notes = reports.columns, grouping.notes()
    women = reports.count if "count" in given else np.ones(reports.values.shape)

    def mean(name: str, totals: bool) -> Array:
        if totals and "count" not in given:
            raise ProdemogError(
                f"In {reports.source}, '{name}' holds totals. Add a column 'count' with the "
                "women of each age group, or give means per woman."
            )
        grouping.need(problems, name, given[name])
        grouping.need(problems, "count", women)
        grouping.fail(problems, grouping.sums(women) == 0, "there are no women aged {}")
        return grouping.sums(given[name] * (1 if totals else women)) / grouping.sums(women)

    if "rate" in given:
        rates = mean("rate", totals=False)
        if _typical_peak(rates) > 2:
            rates = rates / 1000
            notes.append("The rates are read as per 1000 women.")
    elif "births" in given:
        rates = mean("births", totals=True)
    else:
        raise ProdemogError(
            f"{reports.source} has no recent fertility. Add a column 'rate', or 'births' (in the "
            "last year) and 'count' (women). For parities alone, use `prodemog fit parities`."
        )
    grouping.fail(problems, rates > 1, "there are more births in a year than women aged {}")
    problems.add(~(rates > 0).any(axis=1), "there are no recent births")
    if not with_parities:
        return Means(np.full(rates.shape, np.nan), rates, problems, notes)

    if "parity" not in given:
        raise ProdemogError(f"{reports.source} needs a column 'parity', the children ever born.")
    whole = "count" in given and not (reports.parity % 1 > 0).any()
    totals = whole or _typical_peak(reports.parity) > _HIGHEST_MEAN_PARITY
    parities = mean("parity", totals)
    if "count" in given:
        notes.append(f"The parities are read as {'totals' if totals else 'means per woman'}.")
    too_many = f"women aged {{}} have over {_HIGHEST_MEAN_PARITY} children each"
    grouping.fail(problems, parities > _HIGHEST_MEAN_PARITY, too_many)
    return Means(parities, rates, problems, notes)


def _typical_peak(values: Array) -> float:
    """A file has one unit, which a slip in a single cell or series must not change."""
    return float(np.median(np.sort(np.nan_to_num(values), axis=1)[:, -2]))
