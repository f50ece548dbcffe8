"""`project scenario`."""

import numpy as np

import prodemog_core as prodemog
from prodemog_core import Data, Input, LifeTable, Population, ProdemogError

from ._files import Files, file_name, is_divided
from ._options import Options
from ._outcome import run_scenario
from ._report import COLUMNS, report
from ._scenario import COUNTED, KINDS, Scenario, settings_table
from ._settings import Settings, parse
from ._writing import TEMPLATE


def _run(scenario: Scenario | None, options: Options, **inputs: Data | None) -> prodemog.Result:
    given = {role: data for role, data in inputs.items() if data is not None}
    for role, counts in COUNTED.items():
        if counts.name in given and role in given:
            raise ProdemogError(f"--{role} and {counts.flag} both give the {role}. Give one.")
        if counts.name in given:
            given[role] = given.pop(counts.name)
    if options.template:
        if scenario is not None or given or options != Options(template=True):
            raise ProdemogError(
                "--template takes no files and no other options. To save yours as a scenario, "
                "leave it out and give -o FILE.toml."
            )
        return _template()
    settings = options.over(Settings() if scenario is None else scenario.settings)
    if "population" not in given:
        given |= _people_beside(given.get("mortality"), settings)
    return report(run_scenario(Files(settings, scenario, given)))


def _people_beside(mortality: Data | None, settings: Settings) -> dict[str, Data]:
    """The population, where its file was taken up as the exposures of the deaths."""
    if not isinstance(mortality, LifeTable) or not is_divided(mortality):
        return {}
    origin, named = mortality.origins[1], settings.value("population")
    if named is not None and file_name(str(named)) != file_name(origin.name):
        return {}
    if (np.diff(mortality.ages) > 1).any():
        raise ProdemogError(
            f"{origin.name} serves as the exposures of the deaths. To start from it too, add "
            f"--population {origin.name}."
        )
    people = Population(
        ages=mortality.ages, values=mortality.exposures, labels=mortality.labels, origins=(origin,)
    )
    return {"population": people}


def _template() -> prodemog.Result:
    settings = parse(TEMPLATE.read_text(encoding="utf-8"), TEMPLATE.name)
    return prodemog.Result(
        title="A scenario to start from",
        tables={"summary": settings_table(settings)},
        format="toml",
    )


def _input(name: str, words: str, flag_only: bool = False) -> Input:
    whole = () if name == "population" else ("year", "sex")
    return Input(
        name, KINDS[name], words, required=False, flag_only=flag_only, ignores=whole,
        takes_missing=True,
    )  # fmt: skip


SCENARIO = prodemog.Method(
    name="scenario",
    title="Project a region under several sets of assumptions",
    columns=COLUMNS,
    summary="Project by single year under low, medium, high or random assumptions.",
    description="Give a scenario file, which names the data and sets paths for the TFR, the mean "
    "age at childbearing, e0 and migration, for each variant and region; --template -o FILE.toml "
    "writes one to start from. Or give the data themselves, with options, and keep that as a "
    "scenario with -o FILE.toml. An option replaces the file's key for the medium variant. "
    "-o FILE.html writes the report.",
    source="The cohort-component method by single year, with the variants of the United Nations' "
    "World Population Prospects.",
    inputs=[
        Input("scenario", Scenario, "A scenario file, in TOML.", required=False),
        _input("population", "People by age and sex, of one region or several."),
        _input("fertility", "Fertility rates, of one year or of several."),
        _input("mortality", "Death rates or life tables by sex, of one year or of several."),
        _input("migration", "Net migrants by age and sex."),
        *COUNTED.values(),
        _input("migration_pattern", "The migrants' ages, if not Rogers-Castro's."),
        _input("paths", 'Values by year, for a path written "FILE:COLUMN".', flag_only=True),
    ],
    options=Options,
    run=_run,
    example=prodemog.Example("sample:synthetic-region"),
    menu="Population and projections",
    subject="Population projection",
)
