"""What women tell a census: the children that they have ever borne, and last year's births."""

import attrs
import numpy as np

from prodemog_core import Array, Field, Input, Problems, ProdemogError, Tabulation
from prodemog_model_tables import Groups

GROUPS = np.arange(15, 50, 5)
WOMEN = ("women", "females", "number_of_women", "no_of_women", "total_women", "all_women")
_LAST_YEAR = ("last_year", "past_year", "last_12_months", "past_12_months")
_HIGHEST_MEAN_PARITY = 15
# The highest rates, second only to the peak, that are taken to be per woman and per 100.
_HIGHEST_RATES = {1: 2, 100: 35, 1000: np.inf}
# The adjusted TFR over the reported: our bounds for a remark, and those beyond which it is refused.
_USUAL_LEVELS, _POSSIBLE_LEVELS = (0.8, 2.0), (0.2, 5.0)


class FertilityReports(Tabulation):
    """Lifetime and recent fertility by the woman's age, as means or as totals beside `count`."""

    kind = "reports of lifetime and recent fertility"

    parity = Field(
        "Children ever born, as a mean or a total",
        "children",
        names=(
            *("mean_parity", "ceb", "mceb", "total_ceb", "children_ever_born", "ever_born"),
            *("total_children_ever_born", "number_of_children_ever_born"),
        ),
        required=False,
    )
    rate = Field(
        "Reported fertility rate", "births per woman-year", names=("asfr",), required=False
    )
    births = Field(
        "Births in the last year, as a mean or a total",
        "births",
        names=(
            "recent_births",
            *(f"births_{word}{year}" for word in ("", "in_", "in_the_") for year in _LAST_YEAR),
        ),
        required=False,
    )
    count = Field("Women, married or not", "women", names=WOMEN, required=False)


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

    def judge_level(self, level: Array) -> Problems:
        """Fail the series whose adjusted TFR is absurd times the reported; remark on the odd."""

        def reason(row: int) -> str:
            return (
                f"the TFR would be {level[row]:.3g} times the reported one; check that the births "
                "are those of one year, and that both reports are of the same women"
            )

        remarks = Problems(self.problems.labels)
        for found, (low, high) in ((self.problems, _POSSIBLE_LEVELS), (remarks, _USUAL_LEVELS)):
            found.add(self.problems.ok & ((level < low) | (level > high)), reason)
        return remarks


def _of_both_sexes(reports: FertilityReports) -> tuple[FertilityReports, list[str]]:
    """Reports by the child's sex, with each population's sons and daughters added up; a note."""
    sexes = reports.label("sex")
    if sexes is None or not {"female", "male"} <= set(sexes.tolist()):
        return reports, []
    populations = reports.labels.without(reports.label_name("sex") or "sex")
    groups = [rows["row"] for _, rows in populations.beside(row=np.arange(len(reports))).groups()]

    def of_sex(sex: str, values: Array) -> Array:
        rows = np.array([next(iter(own[sexes[own] == sex]), -1) for own in groups])
        return np.where(rows[:, None] < 0, np.nan, values[rows])

    columns = {}
    for name, values in reports.columns.items():
        girls, boys, both = (of_sex(sex, values) for sex in ("female", "male", "both"))
        # A column that is not by sex, as the women are not, is repeated for each.
        if not (np.abs(girls - boys) > 0).any():
            columns[name] = np.fmax(np.fmax(girls, boys), both)
        elif name != "count":
            columns[name] = np.where(np.isnan(both), girls + boys, both)
        else:
            raise ProdemogError(
                f"In {reports.source}, the count differs by sex, so the sex is not the children's. "
                "For the women's reports, give --sex female."
            )
    labels = populations.take([own[0] for own in groups])
    together = FertilityReports.of(
        reports.starts, columns, reports.ends, labels=labels, origins=reports.origins
    )
    return together, ["The sex is taken to be the children's, and sons and daughters are added up."]


def means_of(reports: FertilityReports, with_parities: bool) -> Means:
    """The reports as means, with the series that cannot be right set aside."""
    reports, notes = _of_both_sexes(reports)
    groups = Groups.of(reports, GROUPS[0], GROUPS[-1], needed=GROUPS)
    given, problems, notes = reports.columns, groups.problems, notes + groups.notes
    women = reports.count if "count" in given else np.ones(reports.values.shape)

    def mean(name: str, highest: float = np.inf) -> Array:
        totals = name != "rate" and _holds_totals(reports, name, highest)
        if totals and "count" not in given:
            raise ProdemogError(
                f"In {reports.source}, '{name}' holds totals. Add a column 'count' with the "
                "women of each age group, or name it with --column count=NAME."
            )
        if "count" in given and (name == "parity" or (name == "births" and not totals)):
            words = "parities" if name == "parity" else name
            notes.append(f"The {words} are read as {'totals' if totals else 'means per woman'}.")
        groups.need(groups.sums(given[name]), f"'{name}'")
        groups.need(groups.sums(women), "'count'")
        groups.fail(groups.sums(women) == 0, "there are no women aged {}")
        return groups.sums(given[name] * (1 if totals else women)) / groups.sums(women)

    if "rate" in given:
        peak = _typical_peak(reports.rate)
        per = next(per for per, most in _HIGHEST_RATES.items() if peak <= most)
        rates = mean("rate") / per
        notes += [f"The rates are read as per {per} women."] * (per > 1)
    elif "births" in given:
        rates = mean("births", highest=1)
    else:
        raise ProdemogError(
            f"{reports.source} has no recent fertility. Add a column 'rate', or 'births' (in the "
            "last year) and 'count' (women); or name yours, as in --column births=NAME. For "
            "parities alone, use `prodemog fit parities`."
        )
    groups.fail(rates > 1, "there are more births in a year than women aged {}")
    problems.add(~(rates > 0).any(axis=1), "there are no recent births")
    if not with_parities:
        return Means(np.full(rates.shape, np.nan), rates, problems, notes)

    if "parity" not in given:
        raise ProdemogError(
            f"{reports.source} needs a column 'parity', the children ever born. If it has another "
            "name, give --column parity=NAME."
        )
    parities = mean("parity", _HIGHEST_MEAN_PARITY)
    too_many = f"women aged {{}} have over {_HIGHEST_MEAN_PARITY} children each"
    groups.fail(parities > _HIGHEST_MEAN_PARITY, too_many)
    return Means(parities, rates, problems, notes)


def _holds_totals(reports: FertilityReports, name: str, highest_mean: float) -> bool:
    """Totals are too high for means, or are whole numbers, or stand beside women in thousands."""
    values, women = reports.columns[name], reports.count
    in_thousands = (women % 1 > 0).any() and _typical_peak(women) <= _HIGHEST_MEAN_PARITY
    whole = "count" in reports.columns and not (values % 1 > 0).any()
    return bool(_typical_peak(values) > highest_mean or whole or in_thousands)


def _typical_peak(values: Array) -> float:
    """A file has one unit, which a slip in a single cell or series must not change."""
    return float(np.median(np.sort(np.nan_to_num(values), axis=1)[:, -2]))
