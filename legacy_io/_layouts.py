"""PRODEMOG's data files (manual, sections 10 and 11). Each is described once, here.

The descriptions drive detection, reading and writing alike.
"""

import math
from collections.abc import Iterable
from typing import Literal

import attrs

import prodemog_core as prodemog

from ._codes import Code, Country, Sex, Year


@attrs.frozen
class Field:
    """The columns of one figure, which is `per` times the data's attribute `holds`.

    `decimals` is the usual number, and `most` the largest figure that can be right. A `count`
    may have thousands separators.
    """

    width: int
    decimals: int = 0
    heading: str = ""
    per: float = 1
    most: float = math.inf
    count: bool = False
    holds: str = "values"
    sex: str | None = None


@attrs.frozen(kw_only=True)
class Layout:
    """One kind of file: a title, a header, and records of a `code` and `fields`.

    A record is a "series" or an "age"; a "census" spreads each series over several lines.
    `ages` are where the groups start, and a file of ages stops at one of the `ends`; or else
    the `header_gives` the ages or years. `mark` finds, in a file's head, what only this layout
    has. `titled` lists the labels that its title carries. One that is `on_request` is written
    only where it is named.
    """

    names: tuple[str, ...]
    kind: type[prodemog.Data]
    record: Literal["series", "age", "census"] = "series"
    code: Code
    fields: tuple[Field, ...]
    ages: tuple[int, ...] = ()
    ends: tuple[int, ...] = ()
    age_texts: tuple[str, ...] = ()
    header_gives: Literal["ages", "years"] | None = None
    title: str
    corner: str = ""
    mark: str
    titled: tuple[str, ...] = ()
    on_request: bool = False

    @property
    def name(self) -> str:
        """The first of its names."""
        return self.names[0]

    @property
    def widths(self) -> tuple[int, ...]:
        """The columns of the code, then of each field."""
        return (self.code.width, *(field.width for field in self.fields))

    def over(self, headings: Iterable[object]) -> "Layout":
        """This layout with a field for each age or year of a header."""
        return attrs.evolve(self, fields=_each(self.fields[0], headings))


def _each(field: Field, headings: Iterable[object]) -> tuple[Field, ...]:
    return tuple(attrs.evolve(field, heading=str(heading)) for heading in headings)


def _mid_ages(ages: tuple[int, ...]) -> tuple[str, ...]:
    return tuple(str(age + (ages[1] - ages[0]) / 2) for age in ages)


def _groups(ages: Iterable[int]) -> tuple[str, ...]:
    return tuple(f"{age}-{age + 4}" for age in ages)


_ANNUAL = tuple(range(14, 50))
_FIVE_YEAR = tuple(range(10, 50, 5))
_TO_85 = (0, 1, *range(5, 90, 5))
_TO_105 = (0, 1, *range(5, 110, 5))
_TO_95 = tuple(range(0, 100, 5))
_TO_100 = (*_TO_95, 100)

_RATE = Field(6, 1, per=1000, most=1000)
_SURVIVORS = Field(7, count=True, holds="lx")
_RATIO = Field(6, per=100_000, most=100_000)
_Q0 = Field(6, 1, "QO", per=1000, most=1000, holds="q0")
_ANY_YEAR = Year(4, range(1, 10_000), none="0000")
_YEAR = Code(4, "1985", (_ANY_YEAR,))

TAFE = Layout(
    names=("TAFE",),
    kind=prodemog.Fertility,
    code=Code(6, "035930", (Country(), Year(3, range(1501, 2500), none="500"))),
    fields=_each(_RATE, _mid_ages(_ANNUAL)),
    ages=_ANNUAL,
    title="{place} {years} - AGE-SPECIFIC FERTILITY RATES (PER 1000)",
    corner="CODAGE",
    mark=r"^ *CODE?AGE +14[.,]5 |^ *COD[A-Z/]* +14[.,]5 +15[.,]5 .*\n *\w*[0-9]{3}",
)
TAFEQ = attrs.evolve(
    TAFE,
    names=("TAFEQ", "FXQ"),
    fields=_each(_RATE, _mid_ages(_FIVE_YEAR)),
    ages=_FIVE_YEAR,
    corner="CODE",
    mark=r"^ *COD[A-Z/]* +12[.,]5 +17[.,]5 .*\n *\w*[0-9]{3}",
)
FE = Layout(
    names=("FE",),
    kind=prodemog.Fertility,
    code=_YEAR,
    fields=_each(Field(10, 5, per=5, most=5), _groups(_FIVE_YEAR)),
    ages=_FIVE_YEAR,
    title="FEMALE FIVE YEAR PERIOD FERTILITY RATES - {place}",
    corner="YEAR",
    mark=r"FIVE.YEAR PERIOD FERTILITY.*\n *(YEAR +10-14|[0-9]{4}) ",
)
LSWE = Layout(
    names=("LSWE",),
    kind=prodemog.LifeTable,
    code=Code(8, "F0411782", (Sex("U"), Country(), attrs.evolve(_ANY_YEAR, periods=True))),
    fields=_each(_SURVIVORS, _TO_105),
    ages=_TO_105,
    title="{sex} LIFE TABLES - {place}",
    corner="COD/AGES",
    mark=r"^ *COD/AGES +0 |^ *[FMTU][0-9]{7} +100[.,]?000 ",
)
TF = attrs.evolve(LSWE, names=("TF", "TM", "TVS"), fields=_each(_SURVIVORS, _TO_85), ages=_TO_85)
# A reconstruction: the manual does not show the file of single years that LTAN saved.
LTAN = attrs.evolve(
    LSWE,
    names=("LTAN",),
    fields=(_SURVIVORS,),
    ages=(),
    header_gives="ages",
    mark=r"^ *COD/AGES +0 +1 +2 +3 ",
    on_request=True,
)
AMF = Layout(
    names=("AMF",),
    kind=prodemog.LifeTable,
    record="age",
    code=Code(3, "005", pattern="([0-9]{1,3})"),
    fields=(
        Field(10, heading="FEMALES", count=True, holds="lx", sex="female"),
        Field(10, heading="MALES", count=True, holds="lx", sex="male"),
    ),
    ages=tuple(range(110)),
    ends=(60, 85, 105, 109),
    age_texts=tuple(f"{age:03d}" for age in range(110)),
    title="LIFE-TABLE - MALES AND FEMALES - {place} {years}.",
    corner="AGE",
    mark=r"^ *(AGE +FEMALES +MALES *\n *0+|000) +100[.,]?000 +100[.,]?000 *$"
    r"|LIFE-TABLE.*\n *AGE +FEMALES +MALES *$",
    titled=("country", "year"),
)
QMF = attrs.evolve(
    AMF,
    names=("QMF",),
    ages=_TO_105,
    ends=(60, 85, 105),
    age_texts=tuple(f"{age:03d}" for age in _TO_105),
)
POP = Layout(
    names=("POP",),
    kind=prodemog.Trend,
    code=Code(6, "POT035", (Sex("T", prefix="PO"), Country())),
    fields=(Field(8, 2, count=True),),
    header_gives="years",
    title="{place} - POPULATION",
    corner="CODTIM",
    mark=r"(?i)^ *CODTIM +[0-9]|^ *PO[FMT][0-9]{3}( +[0-9][0-9.,]*){2}",
)
CENSA = Layout(
    names=("CENSA",),
    kind=prodemog.Population,
    record="census",
    code=Code(6, "M01466", (Sex("T"), Country(), Year(2, range(1000, 3000), none="00"))),
    fields=(Field(8, count=True),) * 9,
    ages=tuple(range(76)),
    title="{place} - {years} - {sex} (GENERAL TOTAL= {total})",
    mark=r"(?i)^ *[FMTU][0-9]{5} *\n *[0-9][0-9 .,]{12}|[0-9] *\( *PARTIAL TOTAL *=",
)
MF = Layout(
    names=("MF",),
    kind=prodemog.Population,
    record="age",
    # The manual misprints the last group as 94-99.
    code=Code(5, "10-14", pattern=r"([0-9]{1,2})(?:[-–][0-9]{1,2}|\+)"),
    fields=(
        Field(10, heading="M {years}", count=True, sex="male"),
        Field(10, heading="F {years}", count=True, sex="female"),
    ),
    ages=_TO_95,
    ends=(95,),
    age_texts=_groups(_TO_95),
    title="MALE AND FEMALE  POPULATION - {place}  {years}",
    corner="  AGE",
    mark=r"^ *AGE +M *[0-9]{4} +F *[0-9]{4} *\n(.*\n)? *[0-9]+[-–][0-9]"
    r"|MALE AND FEMALE +POPULATION.*\n *0-4",
    titled=("year",),
)
QP = Layout(
    names=("QP", "QPF", "QPM"),
    kind=prodemog.SurvivalRatios,
    code=_YEAR,
    fields=(
        _Q0,
        attrs.evolve(_RATIO, heading="0;0-4", holds="births"),
        *_each(_RATIO, _groups(_TO_95)),
    ),
    ages=_TO_95,
    title="FORECAST  SURVIVING FIVE PERIOD CLASSES PROBABILITIES - {sex} - {place}    {tag}",
    corner="YEAR",
    mark=r"^ *YEAR +Q[O0] +0;0-4 |PROB[FM] *\n *(YEAR|[0-9]{4}) ",
    titled=("sex",),
)
# The manual does not show this file. A seventh column keeps figures up to 500000 apart.
ST = Layout(
    names=("ST", "STF", "STM"),
    kind=prodemog.Stationary,
    code=_YEAR,
    fields=(_Q0, *_each(Field(7, most=500_000), (*_groups(_TO_95), "100+"))),
    ages=_TO_100,
    title="STATIONARY POPULATION - {sex} - {place}",
    corner="YEAR",
    mark=r"^ *YEAR +Q[O0] +0-4 +5-9 ",
    titled=("sex",),
)
AN = Layout(
    names=("AN",),
    kind=prodemog.Maternity,
    record="age",
    code=Code(4, "17.5", pattern="([0-9]{2})[.,]5"),
    fields=(
        Field(10, 4, " FERT.RATES", most=1),
        Field(10, 5, " STAT.POP.", most=1, holds="years_lived"),
    ),
    ages=_ANNUAL,
    ends=(49,),
    age_texts=_mid_ages(_ANNUAL),
    title="{place} {years} - AGE SPECIFIC FERTILITY RATES AND STATIONARY POPULATION",
    corner=" AGE",
    mark=r"^ *AGE +FERT\.RATES +STAT\.POP|STATIONARY POPULATION *\n *1[24][.,]5 ",
    titled=("country", "year"),
)
QU = attrs.evolve(
    AN,
    names=("QU",),
    fields=(
        Field(10, 5, " FERT.RATES", most=1),
        Field(13, 5, " STAT.POP.", most=5, holds="years_lived"),
    ),
    ages=_FIVE_YEAR,
    ends=(45,),
    age_texts=_mid_ages(_FIVE_YEAR),
    title="{place} {years} - QUINQUENNIAL AGE SPECIFIC FERTILITY RATES AND  STATIONARY POPULATION",
)

# Where several layouts would serve equally well, the earlier is taken.
LAYOUTS = (TAFE, TAFEQ, FE, AMF, LTAN, LSWE, TF, QMF, POP, CENSA, MF, QP, ST, AN, QU)
BY_NAME = {name: layout for layout in LAYOUTS for name in layout.names}
# An ST file in the very columns of QP is read too.
READABLE = (
    *LAYOUTS,
    attrs.evolve(ST, fields=tuple(attrs.evolve(field, width=6) for field in ST.fields)),
)
