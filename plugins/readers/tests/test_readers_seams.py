"""Files that a release read one way, and our own saved tables."""

import pytest

import prodemog_core as prodemog


def table(names, *labels, figure=50):
    rows = [f"{own},{age},{figure * n}" for n, own in enumerate(labels, 1) for age in (15, 20, 25)]
    return "\n".join([names, *rows]).encode()


def portal(indicator, measure, *years, figure=50):
    names = "IndicatorId,SourceYear,LocationId,Location,TimeId,Time,AgeId,Age"
    labels = (f"{indicator},2024,404,Kenya,{year - 1949},{year},1" for year in years)
    return table(f"{names},{measure}", *labels, figure=figure)


def test_a_label_of_code_and_wording_stays_and_is_selected_by_any_name():
    rates = prodemog.read(table("geo,age,rate", "IT:Italy", "FR:France", "ITC1:Piemonte"))
    for wanted in ("IT:Italy", "IT", "Italy", "ITA", "380"):
        assert rates.select(country=wanted).labels["geo"].tolist() == ["IT:Italy"]
    assert rates.select(country="ITC1").labels["geo"].tolist() == ["ITC1:Piemonte"]


@pytest.mark.parametrize("order", [1, -1])
def test_such_a_label_pairs_with_the_bare_code(order):
    mothers, women = [("IT:Italy", "EL:Greece"), ("IT", "EL")][::order]
    files = [table("geo,age,births", *mothers), table("geo,age,pop", *women[::-1], figure=1000)]
    rates = prodemog.read(files, prodemog.Fertility)
    assert rates.values[:, 0].tolist() == [50 / 2000, 100 / 1000]


@pytest.mark.filterwarnings("error")
def test_such_a_label_has_its_legacy_code():
    result = prodemog.convert(table("geo,year,age,rate", "IT:Italy,1960"))
    assert b"035960" in prodemog.render("legacy", result, layout="TAFEQ")


def test_places_that_share_a_code_stay_apart():
    rates = prodemog.read(table("geo,age,rate", "US:Georgia", "US:Alaska"))
    assert (len(rates), rates.aliases) == (2, {})


def test_the_data_portals_numbers_are_labels_and_do_not_keep_files_apart():
    births, women = portal(17, "births", 2020), portal(46, "pop", 2020, 2021, figure=1000)
    result = prodemog.assess("ferpa", births, women)
    row = result.summary.rows()[0]
    assert (row["IndicatorId"], row["SourceYear"], row["TimeId"]) == (17, 2024, 71)
    assert row["tfr"] == pytest.approx(0.75)
    assert not any("are used for" in warning for warning in result.warnings)


def test_a_number_that_changes_with_the_year_is_a_label_only_if_selected():
    file = portal(17, "rate", 2020, 2021)
    assert {"IndicatorId", "TimeId"} & {*prodemog.read(file).labels.columns} == {"IndicatorId"}
    assert prodemog.read(file, where={"TimeId": 72}).label("year").tolist() == [2021]


def test_a_number_that_tells_series_apart_must_agree():
    names, labels = "IndicatorId,LocationId,AgeId,CategoryId,age", ("17,404,1,0", "17,404,1,5")
    files = [table(f"{names},births", *labels), table(f"{names},pop", *labels[::-1], figure=1000)]
    assert prodemog.read(files, prodemog.Fertility).values[:, 0].tolist() == [0.025, 0.1]


@pytest.mark.parametrize(
    ("file", "name", "words"),
    [
        (b"year,boys,girls\n1950,5,6\n1960,7,8", "series", ["boys", "girls"]),
        (b"Geschlecht,year,pop\n1,1950,5\n1,1960,7\n2,1950,6\n2,1960,8", "Geschlecht", [1, 2]),
    ],
)
def test_where_the_sexes_never_pair_the_files_words_stay_beside_them(file, name, words):
    trend = prodemog.read(file, prodemog.Trend)
    assert (trend.labels[name].tolist(), *trend.label("sex")) == (words, "male", "female")
    for wanted in ({name: words[1]}, {"sex": "f"}):
        assert trend.select(**wanted).values.tolist() == [[6, 8]]


def test_where_they_do_the_files_words_still_select():
    tables = b"age,boys,girls\n0,100000,100000\n1,90000,95000\n5,80000,90000"
    summary = prodemog.fit("life-table", tables, where="series=girls").summary
    assert summary["sex"].tolist() == ["female"]
    people = table("kind,sex,age,pop", "1,male", "2,female")
    found = prodemog.read(people, prodemog.Population, where={"kind": 2})
    assert found.labels.rows() == [{"kind": 2, "sex": "female"}]


def test_a_bare_1_among_five_year_groups_is_the_group_1_to_4():
    rows = [f"{age}-{age + 4},{3e-4 + 3e-5 * 1.1**age:.5f}" for age in range(5, 100, 5)]
    tables = prodemog.read("\n".join(["age,mx", "0,0.01", "1,0.001", *rows]).encode())
    assert tables.ages[:3].tolist() == [0, 1, 5]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("fit life-table sample:synthetic-death-counts --confidence 95", "fit life-table"),
        ("fit topals sample:synthetic-town --table rates", "fit life-table"),
        ("fit pf-ratio sample:bangladesh-1974-fertility", "assess ferpa"),
    ],
)
def test_a_saved_table_is_read_without_a_warning(first, second, cli, tmp_path):
    assert cli(first, "-o", tmp_path / "saved.csv").status == 0
    outcome = cli(second, tmp_path / "saved.csv", "--format", "csv")
    assert (outcome.status, "Warning" in outcome.err) == (0, False)
