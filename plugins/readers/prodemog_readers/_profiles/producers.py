"""The layouts of the main producers."""

import attrs

from .profile import Profile

_BY_ORDER = ("order", r"(?:ASFR|B)(\d)p?")
_PERIOD = {"Year1": "year", "Year2": "label"}
# SDMX writes "F:Females" when it gives both a code and its wording.
_CODE_AND_WORDING = {r"([\w.-]+): ?\D.*|([\w.-]+): ?\d+ .*": r"\1\2"}
_EUROSTAT = {
    r"demo_(r_)?frate|fertility rates by age": "rate",
    r"demo_(r_)?(magec|maeduc)|deaths by age": "deaths",
    r"demo_(r_)?(fasec|fagec|fordagec)|live births by": "births",
    r"demo_(r_)?(pjan|d2jan)|proj_\d+np\b|population on 1": "population",
    r"demo_(r_)?mlifexp": "ex",
    r"migr_(imm|emi)": "other",
}
_WORLD_BANK = {
    r"SP\.POP\.(?!0014|1564|1524)(\d\d)(\d[49])\.(FE|MA)": r"population \3 \1-\2",
    r"SP\.POP\.80UP\.(FE|MA)": r"population \1 80+",
}

_HMD = Profile(
    name="human-mortality-database",
    summary="Human Mortality Database and its national copies.",
    columns=["Year|Cohort", "Age"],
    wording=r"Last modified|\(period \d+x\d+\)",
    measures={
        "death rates": "mx",
        r"\bdeaths\b": "deaths",
        "exposure": "exposure",
        "life expectancy": "ex",
        r"population(?! ?,)": "population",
    },
    labels={"country": r"^([^,]+?), .*"},
    triangles="Cohort",
)

PROFILES = (
    Profile(
        name="human-fertility-database",
        summary="Human Fertility Database: rates, births and exposures, in every Lexis shape.",
        columns=["Age|ARDY"],
        wording=r"(?s)(fertility|births|female population).*Last modified",
        measures={r"births": "births", r"population": "exposure", r"cumulative": "other"},
        labels={"country": r"^(?!Period|Cohort|Live|Female)([^,]+?), .*"},
        reached=r"\(ARDY\)",
        triangles="Cohort",
        on_request=_BY_ORDER,
    ),
    attrs.evolve(
        _HMD,
        name="human-mortality-database-cohorts",
        summary="The Human Mortality Database's cohorts, whose years are years of birth.",
        wording=r"\(cohort \d+x\d+\)",
        names={"Year": "cohort"},
    ),
    _HMD,
    Profile(
        name="human-fertility-collection",
        summary="Human Fertility Collection: rates by either definition of age.",
        columns=["Year1", "Age", "AgeInt", "AgeDef"],
        names=_PERIOD
        | {"AgeDef|Collection|RefCode": "label", "Vitality|Split": "flag", "CPFR.*": "other"},
        width="AgeInt",
        on_request=_BY_ORDER,
    ),
    Profile(
        name="human-life-table-database",
        summary="Human Life-Table Database.",
        columns=["Year1", "TypeLT", "Age"],
        names=_PERIOD | {"TypeLT|Ref.ID|Version": "label", r"e.x.Orig": "other"},
        codes={"Sex": {"1": "male", "2": "female"}},
        width="AgeInt",
    ),
    Profile(
        name="kannisto-thatcher",
        summary="The Kannisto-Thatcher Database, whose populations are no exposures.",
        columns=["Triangle", "Cohort", "Population", "Deaths"],
        names={"Population": "other"},
        triangles="Triangle|Cohort",
    ),
    Profile(
        name="lexis-triangles",
        summary="Events counted by age, year and Lexis triangle.",
        columns=["Triangle", "count|value"],
        triangles="Triangle|Cohort",
    ),
    Profile(
        name="statistics-canada",
        summary="Statistics Canada's tables, as CSV for databases.",
        columns=["REF_DATE", "VECTOR", "COORDINATE"],
        names={"VECTOR|COORDINATE|TERMINATED|UOM_ID|SCALAR_(ID|FACTOR)": "other"},
    ),
    Profile(
        name="eurostat-workbook",
        summary="Eurostat's workbooks, from the Data Browser or its forerunner.",
        wording=r"from \[ESTAT\]|Source of data Eurostat",
        names={
            r"GEO\b.*": "geo",
            r"AGE \(.*|AGE/.*": "age",
            r"TIME/.*": "year",
            "SEX[ /].+": "sex",
        },
        measures=_EUROSTAT,
        joins_sheets=True,
    ),
    Profile(
        name="eurostat",
        summary="Eurostat's TSV, and SDMX-CSV with codes, wording or both.",
        columns=["geo"],
        codes={"age|sex|indic_de": _CODE_AND_WORDING},
        measures=_EUROSTAT,
    ),
    Profile(
        name="sdmx-labelled",
        summary="SDMX-CSV in which each code is followed by its wording, as the ABS serves it.",
        columns=["OBS_VALUE", r"AGE\w*: .+"],
        names={r"AGE\w*: .+": "age", r"SEX\w*: .+": "sex", r"(\w+): .+": r"\1"},
        codes={r"\w+: .+": {r"[\w.-]+: (.+)": r"\1"}},
    ),
    Profile(
        name="un-data-portal",
        summary="The UN's Data Portal, downloaded or through its API.",
        columns=["IndicatorId", "LocationId", "AgeId"],
        names={
            "LocationId|Iso[23]": "code",
            "(Sex|Parent|LocType|Var)Id|Age(Start|End)": "other",
            "Source": "flag",
            ".*Id|(Age|Time)Mid|Variant(Short|Label).*|Indicator(Short|Display).*": "aside",
            "Source.*|Author|Revision|Category|Estimate.*": "aside",
        },
    ),
    Profile(
        name="un-world-population-prospects",
        summary="The UN's World Population Prospects, as workbooks or CSV.",
        wording="World Population Prospects",
        names={"Reference date.*": "year", "Major area, region.*": "geo"},
        measures={
            r"File FERT\S+ Age-specific fertility": "rate per 1000",
            r"File FERT\S+ Births": "births (thousands)",
            r"File MORT\S+ (\w+ )?Deaths": "deaths (thousands)",
            r"File POP\S+ (?!Percent)[^\n]*population[^\n]* by": "population (thousands)",
        },
    ),
    Profile(
        name="cdc-wonder",
        summary="CDC WONDER's exports of deaths, births and populations.",
        columns=["Notes", ".* Code", "Deaths|Births|(Projected )?Populations?"],
        names={
            r"(Crude|Age.Adjusted|Birth) Rate.*|% of .*": "other",
            ".* Code": "aside",
            r".*\bAges?\b.*": "age",
            ".*Year.*": "year",
            "Female Population": "exposure",
            "Fertility Rate": "rate per 1000",
        },
    ),
    Profile(
        name="us-census-estimates",
        summary="The US Census Bureau's population estimates by age and sex.",
        columns=["AGE", r"POPEST.*\d{4}.*"],
        names={
            r"POPEST(?:IMATE)?(\d{4})(?:_CIV)?": r"population \1",
            r"EST.*BASE.*|CENSUS\d{4}POP|SUMLEV|REGION|DIVISION": "other",
        },
        codes={"SEX": {"0": "both", "1": "male", "2": "female"}},
    ),
    Profile(
        name="world-bank-columns",
        summary="The World Bank's codes for population by age and sex, as columns.",
        columns=[r"SP\.POP\.\d.*"],
        names=_WORLD_BANK | {r"\w\w\.\w+\.[\w.]+": "other"},
    ),
    Profile(
        name="world-bank-rows",
        summary="The World Bank's indicators, a row for each.",
        columns=["Country Code", "(Indicator|Series) Code"],
        wording=r"SP\.POP\.\d",
        names={"(Indicator|Series) Code": "indicator", "(Indicator|Series) Name": "other"},
        codes={"(Indicator|Series) Code": _WORLD_BANK | {".*": ""}},
    ),
    Profile(
        name="oecd",
        summary="The OECD's exports, from OECD.Stat or the Data Explorer.",
        columns=["LOCATION|REF_AREA|COU", "(OBS_)?Value", "Flag Codes|STRUCTURE|DATAFLOW"],
        names={"(Unit|PowerCode|Reference Period|Flag) Codes?|Observation value": "other"},
        codes={"Age": {r"Population \(.*\) +(.*)": r"\1"}},
    ),
    Profile(
        name="genesis-flat",
        summary="GENESIS flat files, from Germany's statistical offices.",
        columns=[r"1_(Auspraegung|variable_attribute)_Label"],
        names={
            r".*_Code|(Zeit|time|\d_Merkmal|\d_variable)_Label|.*_q": "other",
            "Statisti(k|cs)_Label|value_unit": "flag",
            "value_variable_label": "indicator",
            r"\w+?__(\w+?)__\w+": r"\1",
        },
        missing=["/", "x"],
        zero=["-"],
    ),
    Profile(
        name="genesis",
        summary="GENESIS tables, from Germany's statistical offices.",
        wording=r"(GENESIS-)?Tabelle: \d{5}-",
        missing=["/", "x"],
        zero=["-"],
    ),
    Profile(
        name="pxweb",
        summary="PxWeb's tables, as the Nordic and other offices serve them.",
        wording=r"(?m)^(?:\w+: )?[^\n]* (by|efter|etter|muuttujina) [^\n]*\b(age|ålder|alder|ikä)\b"
        r"[^\n]* (and|och|og|ja) (year|år|vuosi|time|tid)$",
        missing=["..", "...", "....", ".....", "......"],
        zero=["-"],
    ),
)
