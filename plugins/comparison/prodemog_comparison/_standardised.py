"""`assess standardised`."""

import prodemog_core as prodemog
from prodemog_core import LifeTable, Meaning, Population

from ._standardising import standardise
from ._standards import Options, StandardPopulation

_RATE = "deaths per person-year"

STANDARDISED = prodemog.Method(
    name="standardised",
    title="Age-standardised death rates",
    summary="Directly standardised death rates with limits, the SMR, and Kitagawa's split.",
    description="Rates are per person-year. The data and the standard are gathered to the age "
    "limits that they share, and no group is split. Rates without counts give the standardised "
    "rate alone.",
    source="Preston, Heuveline and Guillot (2001), chapter 2; Fay and Feuer (1997); "
    "Kitagawa (1955).",
    columns={
        "crude": Meaning("Crude death rate", _RATE),
        "rate": Meaning("Directly standardised death rate", _RATE),
        "standard": Meaning("The standard population", "", "constant"),
        "base": Meaning("The series that this one is compared with"),
        "expected": Meaning("Deaths expected at the base's rates", "deaths"),
        "smr": Meaning("Standardised mortality ratio: observed over expected deaths", "ratio"),
        "difference": Meaning("Crude rate less the base's", _RATE),
        "composition_effect": Meaning("Kitagawa: the part due to age composition", _RATE),
        "rate_effect": Meaning("Kitagawa: the part due to age-specific rates", _RATE),
        "weight": Meaning("The age group's share of the standard", "proportion"),
        "series": Meaning("Name of the series", "", "key"),
    },
    inputs=[
        prodemog.Input("deaths", LifeTable, "Deaths and exposures, or rates.", takes_missing=True),
        prodemog.base_input(LifeTable),
        prodemog.Input(
            "standard",
            (StandardPopulation, Population),
            "A standard of your own: a population, or weights, by age.",
            required=False,
            flag_only=True,
        ),
    ],
    options=Options,
    run=standardise,
    example=prodemog.Example("sample:sweden-kazakhstan", base="country=Sweden"),
    menu="Mortality",
    subject="Comparing mortality",
)
