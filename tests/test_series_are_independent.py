"""A series gets the same rows in a batch as it does alone, whatever stands beside it.

A batch has one set of ages, so a short life table is carried on above its own open age. Those
columns are no observations, and a method that takes them for some gives other figures.
"""

from collections.abc import Callable

import attrs
import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, Population, ProdemogError

SEXES = ("female", "male")


@attrs.frozen
class Country:
    """A made-up country. Its `level` sets mortality, fertility and numbers; at 0 all are 0.

    With an `exposure` in each young age group it has counts, and without one only rates.
    """

    name: str
    level: float
    open_age: int
    exposure: float = 0
    width: int = 5

    def _labels(self, years, sexes):
        year, sex = np.repeat(years, len(sexes)), np.tile(sexes, len(years))
        return {"country": [self.name] * len(year), "year": year, "sex": sex}

    def tables(self, years=(2000,), sexes=("female",)):
        ages = np.union1d(np.arange(0, self.open_age + 1, self.width), [1])
        labels = self._labels(years, sexes)
        x = ages + np.diff(ages, append=0.6 * ages[-1] + 46) / 2
        ageing = 4e-5 * np.exp(0.095 * x)
        hump = 6e-4 * np.exp(-(((x - 22) / 7) ** 2))
        rates = 0.06 * np.exp(-1.2 * x) + 6e-4 + hump + ageing / (1 + ageing)
        factors = 0.98 ** (labels["year"] - 2000.0) * np.where(labels["sex"] == "male", 1.3, 1)
        # No law fits this ripple, so the ages fitted show in every figure.
        rates = self.level * factors[:, None] * rates * (1 + 0.03 * np.sin(x))
        if not self.exposure:
            return LifeTable.from_mx(ages, rates, labels=labels)
        exposures = np.ones_like(rates) * self.exposure * np.exp(-((x / 75) ** 4))
        return LifeTable.from_deaths(ages, np.round(rates * exposures), exposures, labels=labels)

    def births(self, years=(2000,)):
        ages = np.arange(15, 50, self.width)
        labels = self._labels(years, ["female"])
        del labels["sex"]
        x = (ages + self.width / 2 - 13) / (2.6 + self.level / 2)
        fall = 0.99 ** (labels["year"][:, None] - 2000.0)
        rates = self.level * fall * 0.03 * x**4 * np.exp(-x) * (1 + 0.03 * np.sin(ages))
        if not self.exposure:
            return Fertility(ages=ages, values=rates, labels=labels)
        women = np.full(rates.shape, self.exposure)
        return Fertility.from_births(ages, np.round(rates * women), women, labels=labels)

    def people(self):
        ages = np.arange(0, self.open_age + 1, self.width)
        heaped = 1 + 0.2 * (ages % 10 == 0)
        counts = self.level * 1e4 * self.width * np.exp(-ages / 60 - (ages / 80) ** 5) * heaped
        values = np.round(counts * [[1], [1.02]])
        return Population(ages=ages, values=values, labels=self._labels([2000], SEXES))


def tables(country):
    return [country.tables()]


def both_sexes(country):
    return [country.tables(sexes=SEXES)]


def run_of_tables(country):
    return [country.tables(years=(1990, 1995, 2000))]


def yearly_tables(country):
    return [country.tables(years=range(1989, 2001))]


def schedule(country):
    return [country.births()]


def run_of_schedules(country):
    return [country.births(years=(1990, 1995, 2000))]


def yearly_schedules(country):
    return [country.births(years=range(1960, 2001))]


def cohorts(country):
    rates = country.births(years=range(1945, 1966))
    born = rates.label("year")
    values = np.where(born[:, None] + rates.ages <= 2000, rates.values, np.nan)
    labels = {"country": rates.label("country"), "cohort": born}
    return [Fertility(ages=rates.ages, values=values, labels=labels)]


def census(country):
    return [country.people()]


def census_and_tables(country):
    return census(country) + both_sexes(country)


def schedule_and_tables(country):
    return schedule(country) + tables(country)


def components(country):
    return census_and_tables(country) + schedule(country)


def census_past_yearly_tables(country):
    years, people = range(2000, 2006), attrs.evolve(country, open_age=100).people()
    return [people, country.tables(years, SEXES), country.births(years)]


@attrs.frozen
class Case:
    """A command, its `inputs` by age groups of a `width`, and its choices of --method (or all)."""

    command: str
    inputs: Callable
    arguments: dict = attrs.field(factory=dict)
    width: int = 5
    methods: tuple = ()

    @property
    def choices(self):
        options = METHODS[self.command].declared_options
        return self.methods or next((o.choices for o in options if o.name == "method"), [None])

    def run(self, method, *countries):
        """The result for these countries in one batch, or None if it is refused."""
        parts = [self.inputs(attrs.evolve(each, width=self.width)) for each in countries]
        inputs = [type(alike[0]).join(alike) for alike in zip(*parts, strict=True)]
        arguments = self.arguments | ({"method": method} if method else {})
        try:
            return prodemog.run(*self.command.split(), *inputs, **arguments)
        except ProdemogError:
            return None


METHODS = {f"{v} {name}": m for v in prodemog.VERBS for name, m in prodemog.methods(v).items()}
LAWS, CURVES = (prodemog.installed(kind) for kind in (prodemog.SurvivalLaw, prodemog.Curve))
STANDARD = Country("Standard", 0.8, 100)
BASE_TABLE = {"base_file": STANDARD.tables()}
BASE_SCHEDULE = {"base_file": attrs.evolve(STANDARD, width=1).births()}
HELD, TWO = {"constant": "mortality,fertility"}, {"periods": 2}
CASES = [
    *(
        Case(f"fit {name}", tables, {"from_age": min(law.from_age, 40)})
        for name, law in LAWS.items()
        if name != "van-der-maen"
    ),
    Case("fit petr", tables),
    Case("assess laws", tables, {"from_age": 40, "laws": "makeham,kannisto"}),
    Case("fit life-table", tables),
    Case("fit life-table", both_sexes, {"close_at": 110, "coherent": True}),
    Case("fit life-table", tables, {"confidence": 95, "abridged": True}, width=1),
    Case("fit ltan", tables),
    Case("fit ltpa", tables),
    Case("fit graduation", tables),
    Case("fit topals", tables, BASE_TABLE),
    Case("fit un-pattern", tables),
    Case("assess model-tables", tables),
    Case("link logit", tables, BASE_TABLE),
    Case("link unitab", both_sexes),
    Case("link decomposition", tables, BASE_TABLE),
    Case("assess inequality", tables),
    Case("assess healthy-life", tables, {"prevalence": "sample:synthetic-prevalence"}),
    Case("assess standardised", tables, {"standard": "who-2000"}),
    Case("project mortality", run_of_tables, TWO),
    Case("project mortality-trend", run_of_tables, TWO),
    Case("project lee-carter", yearly_tables, {"ahead": 2}),
    Case("fit cohort-life-table", yearly_tables, {"from_age": 65, "hold": True}, width=1),
    Case("assess lotka", schedule_and_tables, {"sex_ratio": 1.05}),
    Case("assess leslie", schedule_and_tables),
    Case("assess leslie", schedule_and_tables, width=1),
    Case("assess momentum", components),
    Case("project population", components, HELD | TWO),
    Case("project population", components, HELD | {"ahead": 2, "step": 1}),
    Case("project population", census_past_yearly_tables, {"periods": 1}),
    Case("project population", census_past_yearly_tables, {"ahead": 2, "step": 1}, width=1),
    Case("project kin", both_sexes, {"mean_age": "27,33"}),
    Case("fit stable", census_and_tables),
    Case("assess censa", census, {"correction": "digits"}, width=1),
    Case("assess censa", census, {"correction": "arriaga"}),
    Case("assess ages", census, width=1),
    Case("fit graduation", census),
    Case("fit beta", schedule, width=1),
    *(Case(f"fit {name}", schedule, {}, 1, ("iterative",)) for name in CURVES if name != "beta"),
    Case("assess curves", schedule, {"curves": "beta,gamma"}),
    Case("assess ferpa", schedule, width=1),
    Case("fit progr", schedule),
    Case("fit parities", schedule),
    Case("fit marital-fertility", schedule),
    Case("link parco", schedule, BASE_SCHEDULE, width=1),
    Case("link truncated", schedule, BASE_SCHEDULE | {"last_age": 33.5}, 1, ("link",)),
    Case("link truncated", cohorts, width=1, methods=("freeze", "trend")),
    Case("project fertility", run_of_schedules, TWO | {"tfr": 1.8}, 5, ("tilt", "bilogistic")),
    Case("project fertility", run_of_schedules, TWO | {"tfr": 1.8}, methods=("logistic",)),
    Case("project fertility", schedule, TWO | BASE_SCHEDULE, methods=("model",)),
    Case("project fertility-trend", run_of_schedules, TWO, methods=("bilogistic",)),
    Case("project fertility-trend", run_of_schedules, TWO | {"asymptote": 1.8}, 5, ("logistic",)),
    Case("link cohorts", yearly_schedules, width=1),
    Case("assess tempo", yearly_schedules, width=1),
]
# By default these stand for the laws and the curves.
FOR_THEIR_FAMILY = {"makeham", "survival-gompertz", "oppermann", "beta"}

LEFT_OUT = {
    "fit van-der-maen": "its optimum is so flat that rounding moves the parameters' third digit",
    "render lexis": "it draws the years side by side",
    "render pyramid": "it draws two series back to back",
    "link chain": "its regressions run over all the series",
    "fit surface": "one surface goes through all the years",
    "project scenario": "regions add up to a total, and exchange migrants",
    "project parco": "it takes one base out of the series",
    "project income": "it takes one schedule",
    "project surface": "it takes one life table",
    "project model-table": "the tables are the levels of one family",
    "assess census-survival": "its series are pairs of censuses, a type of its own",
}
ONE_SET_OF_AGES = {
    ("project mortality", "survival"): "survival ratios have no open age of their own",
    ("project mortality-trend", "survival"): "likewise",
    ("project lee-carter", "survival"): "likewise",
    ("link decomposition", "groups"): "the broad age groups are those that all the series have",
}


def _parameters():
    for case in CASES:
        name = case.command.split()[1]
        one_of_many = name in LAWS.keys() | CURVES.keys() and name not in FOR_THEIR_FAMILY
        for method in case.choices:
            words = filter(None, [case.command, method, case.inputs.__name__])
            marks = [pytest.mark.slow] * (one_of_many or method == "pclm")
            yield pytest.param(case, method, id=" ".join(words), marks=marks)


def _rows(table, country):
    return table.take(table["country"] == country.name)


def _assert_same(found, expected, name):
    assert len(found) == len(expected), name
    for column in expected.columns:
        ours, theirs, place = found[column], expected[column], f"{name}.{column}"
        if theirs.dtype == float:
            # A search ends a little differently with its sums in another order.
            np.testing.assert_allclose(ours.astype(float), theirs, 1e-5, 1e-5, err_msg=place)
        else:
            assert ours.tolist() == theirs.tolist(), place


def _has_no_optimum(row):
    """Such a search stops wherever rounding leaves it."""
    return row.get("converged") is False or "rates are settled" in (row.get("remark") or "")


def _is_computed_alike(case, method, country, batch):
    """Whether a country is computed alone. Either way, it must fare the same in the batch."""
    if (alone := case.run(method, country)) is None:
        assert batch is None or all(_rows(batch.summary, country)["problem"])
        return False
    assert batch is not None, "the batch is refused"
    if any(_has_no_optimum(row) for row in alone.summary):
        assert not any(_rows(batch.summary, country)["problem"])
        return True
    for name in alone:
        if "country" in alone[name] and (case.command, name) not in ONE_SET_OF_AGES:
            _assert_same(_rows(batch[name], country), _rows(alone[name], country), name)
    return True


def _company(open_age, exposure):
    """A country that few methods can do anything with, one with a long table, and a short one."""
    sizes = (("Void", 0, 90), ("Long", 1, 105), ("Short", 1.4, open_age))
    return [Country(*each, exposure) for each in sizes]


@pytest.mark.parametrize(("case", "method"), list(_parameters()))
def test_a_short_series_gets_the_same_rows_beside_a_long_one_and_one_that_fails(case, method):
    computed = [
        _is_computed_alike(case, method, company[-1], case.run(method, *company))
        for company in (_company(70, exposure=0), _company(85, exposure=2e5))
    ]
    assert any(computed)


@pytest.mark.slow
@pytest.mark.parametrize(("case", "method"), list(_parameters()))
def test_so_does_the_long_one_and_so_do_series_with_few_deaths(case, method):
    computed = []
    for company in (_company(85, 0), _company(70, 2e5), _company(85, 600)):
        batch = case.run(method, *company)
        computed += [_is_computed_alike(case, method, each, batch) for each in company[1:]]
    assert any(computed)


def test_every_method_of_these_data_is_tried_with_each_choice_or_has_a_reason():
    tried = {(case.command, choice) for case in CASES for choice in case.choices}
    for command, method in METHODS.items():
        kinds = {kind for each in method.inputs if not each.flag_only for kind in each.kinds}
        if kinds & {LifeTable, Fertility, Population} and command not in LEFT_OUT:
            # The curves share their methods, and only beta has them all.
            choices = ["iterative"] if command[4:] in CURVES else Case(command, None).choices
            assert {(command, choice) for choice in choices} <= tried


def test_a_table_that_is_open_before_the_births_end_serves_lotka_in_no_batch():
    case = Case("assess lotka", schedule_and_tables, {"sex_ratio": 1.05})
    company = _company(40, exposure=0)
    assert not _is_computed_alike(case, None, company[-1], case.run(None, *company))


def test_nothing_is_said_of_the_ages_above_a_tables_open_age():
    batch = Case("fit life-table", tables).run(None, *_company(60, exposure=0)[1:])
    assert np.isnan(batch.summary["e65"]).tolist() == [False, True]
    assert not batch.warnings
