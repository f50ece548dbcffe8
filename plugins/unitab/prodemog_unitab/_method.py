"""`link unitab`."""

import attrs
import numpy as np

import prodemog_core as prodemog
from prodemog_core import LifeTable, option

from ._union import pairs, unite

_COLUMNS = {
    sex: (f"Survivors to exact age x, {words}", "of 100,000 born")
    for sex, words in (("female", "females"), ("male", "males"), ("both", "both sexes"))
}


@attrs.frozen
class Options:
    sex_ratio: float = option(
        1.05, help="Male births per female birth (the manual's K).", low=0.5, high=2
    )


def _run(tables: LifeTable, options: Options) -> prodemog.Result:
    tables.need_birth("A table of both sexes")
    rows, problems = pairs(tables)
    problems.need_one()
    done, labels = problems.ok, problems.labels
    female, male = (tables.take(own) for own in rows[done].T)
    both = unite(female, male, options.sex_ratio, labels.take(done))
    by_single_year = (np.diff(both.ages) == 1).all()
    shown = np.arange(len(both.ages)) <= both.open_group[:, None]
    e0 = problems.spread(np.transpose([both.e0, female.e0, male.e0])).T
    return prodemog.Result(
        title="Life table of both sexes",
        tables={
            "summary": problems.summary(
                e0=e0[0], e0_female=e0[1], e0_male=e0[2], sex_ratio=options.sex_ratio
            ),
            "life_table": both.table,
            "survivors": lambda: both.labels.expand(
                age=both.age_column, female=female.lx, male=male.lx, both=both.lx
            ).take(shown.ravel()),
        },
        data={"life_table": attrs.evolve(both, layout="LTAN") if by_single_year else both},
        main="life_table",
        details=("survivors",),
        warnings=tables.take(rows[done].ravel()).warnings,
        charts=[
            LifeTable.chart(
                "lx", title="Survivors by sex", table="survivors", lines=("both", "female", "male")
            )
        ],
    )


UNITAB = prodemog.Method(
    name="unitab",
    title="Unite female and male life tables",
    columns=_COLUMNS,
    summary="Unite a female and a male life table into one for both sexes.",
    description="l = (lF + k lM) / (1 + k), with k male births per female birth. Tables whose "
    "labels differ in sex alone are paired; they may come in one file or in two.",
    source="Petrioli (2000), section 6.5.",
    inputs=[
        prodemog.Input("tables", LifeTable, "Female and male life tables.", takes_missing=True)
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-two-sexes"),
    menu="Mortality",
    program="UNITAB",
    subject="Life tables",
)
