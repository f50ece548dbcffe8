"""Writing data files: the columns, the choice of layout, and what is said about any loss."""

import attrs
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import prodemog_core as prodemog
from prodemog_core import Fertility, LifeTable, Population, ProdemogError, ProdemogWarning

pytestmark = pytest.mark.filterwarnings("error::prodemog_core.ProdemogWarning")

ITALY = {"country": ["Italy"], "year": [1960]}
COUPLE = {"country": ["ITA"] * 2, "year": [1960] * 2, "sex": ["female", "male"]}
ABRIDGED = [0, 1, *range(5, 110, 5)]


def rates(ages=range(10, 50, 5), **labels):
    count = len(next(iter(labels.values()), [0]))
    hump = 0.15 * np.exp(-(((np.array(ages) - 28) / 9) ** 2))
    return Fertility(ages=ages, values=np.tile(hump, (count, 1)), labels=labels)


def tables(ages, **labels):
    lx = np.exp(-((np.array(ages) / 80) ** 5))
    return LifeTable.from_lx(ages, np.tile(lx, (len(labels["year"]), 1)), labels=labels)


def codes(lines):
    return [line.split()[0] for line in lines[2:]]


# For each layout, its last decimal place in the data's units and the most that its field takes.
STEPS = {"TAFE": (1e-5, 99_999), "TAFEQ": (1e-5, 99_999), "FE": (2e-6, 499_999)}
STEPS |= {"POP": (0.01, 9_999_999), "MF": (1, 10**10 - 1), "CENSA": (1, 10**8 - 1)}
STEPS |= {"QP": (1e-5, 100_000), "ST": (1, 500_000), "AN": (1e-6, 10**6), "QU": (1e-6, 10**6)}


@settings(max_examples=15)
@given(seed=st.integers(0, 2**32), zeros=st.floats(0, 1), spread=st.floats(0, 8))
def test_writing_then_reading_returns_the_data(layout, files, read, write, seed, zeros, spread):
    model, random = read(files[layout]), np.random.default_rng(seed)
    step, most = STEPS.get(layout, (1, 100_000))
    shape = model.values.shape
    values = np.floor(most * random.random(shape) ** spread) * (random.random(shape) > zeros) * step
    if isinstance(model, LifeTable):
        values = -np.sort(-values)
        values[:, 0] = 100_000
    data = attrs.evolve(model, values=values, title="")
    back = read(write(data))
    assert type(back) is type(data) and back.layout == layout
    assert back.labels.rows() == data.labels.rows()
    assert back.values == pytest.approx(data.values, rel=1e-12)
    assert back.table().columns == data.table().columns
    for name in ("ages", "years", "q0", "births", "years_lived"):
        assert np.array_equal(getattr(back, name, 0), getattr(data, name, 0))


def test_decimals_are_added_where_there_is_room_and_need(write):
    values = [0, 0.0000123, 0.0012346, 0.012346, 0.12346, 0.1, 0.0999999, 1]
    data = Fertility(ages=range(10, 50, 5), values=values, labels=ITALY)
    assert write(data)[2] == "035960   0.0 0.012 1.235 12.35 123.5 100.0 100.0  1000"


def test_a_value_that_does_not_fit_is_an_error_and_nothing_is_written(cli, tmp_path, write):
    trend = prodemog.Trend(years=[1990, 2000], values=[99_999_999, 1e8], labels={"country": ["1"]})
    with pytest.raises(ProdemogError, match=r"100000000, for 1 at 2000, does not fit .* 8 columns"):
        write(trend)
    (tmp_path / "in.csv").write_text("year,population\n1990,1200000000\n2000,1300000000\n")
    assert cli("convert", tmp_path / "in.csv", "-o", tmp_path / "POP.DOC").status == 2
    assert not (tmp_path / "POP.DOC").exists()


def test_a_missing_value_is_an_error(write):
    data = rates(**ITALY)
    with pytest.raises(ProdemogError, match="rate at age 10 is missing"):
        write(attrs.evolve(data, values=np.where(data.ages == 10, np.nan, data.values)))


@pytest.mark.parametrize("name", ["TAFE", "TAFEQ", "FE"])
def test_outer_ages_are_folded_in_and_the_tfr_is_kept(name, read, write):
    data = rates(range(12, 56), **ITALY)
    with pytest.warns(ProdemogWarning) as caught:
        back = read(write(data, name))
    assert any("keeps the TFR" in str(each.message) for each in caught)
    assert back.layout == name and back.tfr == pytest.approx(data.tfr, abs=3e-4)


def test_absent_ages_are_zero(read, write):
    data = rates(range(15, 50, 5), **ITALY)
    back = read(write(data))
    assert back.layout == "TAFEQ" and back.values[0, 0] == 0
    assert back.values[0, 1:] == pytest.approx(data.values[0], abs=5e-5)
    assert float(write(data, "fe")[2][34:44]) == pytest.approx(5 * data.values[0, 2])


@pytest.mark.parametrize(
    ("data", "name", "message"),
    [
        (rates(**ITALY), "TAFE", "fit progr"),
        (rates(**ITALY), "LSWE", "LSWE holds life tables, not fertility rates"),
        (rates(**ITALY), "TAFFE", "no layout 'TAFFE'. Choose from: TAFE, TAFEQ"),
        (rates(country=["Italy", "Egypt"], year=[1960, 1965]), "FE", "differ in country"),
        (rates(country=["Italy"], year=[1450]), None, "'1450' does not fit"),
        (tables(ABRIDGED[:19], **COUPLE), "LSWE", "needs ages 0, 1, 5 ... 105"),
        (tables(ABRIDGED, **ITALY, sex=["male"]), "QMF", "one series of each sex"),
        (prodemog.Parities(ages=[15, 20], values=[0.1, 1]), None, "no data file for mean parities"),
    ],
)
def test_refusals(data, name, message, write):
    with pytest.raises(ProdemogError, match=message):
        write(data, name)


@pytest.mark.parametrize(
    ("ages", "labels", "name", "last"),
    [
        (range(111), ITALY | {"sex": ["male"]}, "LSWE", 105),
        (ABRIDGED[:-1], COUPLE, "TF", 85),
        (range(111), COUPLE, "AMF", 109),
    ],
)
def test_a_life_table_is_cut_to_its_layout(ages, labels, name, last, read, write):
    data = tables(ages, **labels)
    with pytest.warns(ProdemogWarning, match="leaves out"):
        back = read(write(data))
    assert (back.layout, back.ages[-1], back.name(0)[:10]) == (name, last, "Italy 1960")
    assert back.lx == pytest.approx(data.lx[:, np.isin(data.ages, back.ages)], abs=0.5)


def test_single_years_are_kept_where_the_data_ask_for_it(read, write):
    data = attrs.evolve(tables(range(110), **ITALY, sex=["both"]), layout="LTAN")
    back = read(write(data))
    assert back.lx == pytest.approx(data.lx, abs=0.5) and back.name(0) == "Italy 1960 both"


def test_data_that_no_longer_suit_their_layout_get_another(files, read, write):
    assert read(write(read(files["QMF"]).select(sex="male"))).layout == "LSWE"


def test_a_last_ratio_that_repeats_is_no_loss(read, write):
    ratios = tables(ABRIDGED[:-1], year=[1985], sex=["male"]).survival_ratios()
    back = read(write(ratios))
    assert back.values == pytest.approx(ratios.values[:, :20], abs=5e-6)
    assert back.name(0) == "1985 male"


@pytest.mark.parametrize(("name", "groups"), [("CENSA", 76), ("MF", 20)])
def test_a_population_keeps_its_total(name, groups, read, write):
    data = Population(ages=range(101), values=np.arange(202).reshape(2, 101), labels=COUPLE)
    with pytest.warns(ProdemogWarning):
        back = read(write(data, name))
    assert len(back.ages) == groups
    assert back.select(sex="male").values.sum() == data.values[1].sum()


def test_a_census_keeps_its_century_whatever_its_place_is_called(read, write):
    labels = {"area": ["A (TOTAL)"], **ITALY, "year": [2011], "sex": ["both"]}
    lines = write(Population(ages=range(76), values=np.arange(76), labels=labels))
    assert lines[0].startswith("A (TOTAL) Italy - 2011 - BOTH SEXES") and lines[1] == "T03511"
    assert read(lines).name(0) == "Italy 2011 both"


def test_a_selected_census_keeps_its_own_title(files, read, write):
    assert tuple(write(read(files["CENSA"]).select(sex="female"))) == files["CENSA"][11:]


def test_countries_without_a_code_get_stand_ins(write):
    data = rates(country=["France", "ITA", "999", "Peru", "France"], year=range(1960, 1965))
    with pytest.warns(ProdemogWarning, match="998 for France, 997 for Peru"):
        assert codes(write(data)) == ["998960", "035961", "999962", "997963", "998964"]


def test_the_numbers_of_the_un_are_not_taken_for_prodemogs(write):
    with pytest.warns(ProdemogWarning, match="999 for 14, 840 for 840"):
        lines = write(rates(country_code=[14, 380, 840], year=[1960] * 3))
    assert codes(lines) == ["999960", "035960", "840960"]


def test_series_without_labels_are_all_written_and_gain_none(read, write):
    with pytest.warns(ProdemogWarning) as caught:
        lines = write(rates(region=["north", "south"]))
    assert len(caught) == 3 and codes(lines) == ["000500"] * 2
    assert read(lines).labels.rows() == [{"record": 1}, {"record": 2}]


def test_periods(write):
    def written(*years):
        return codes(write(tables(ABRIDGED, **COUPLE | {"year": years})))

    assert written("1936-38", "1901-1902") == ["F0353638", "M0350102"]
    with pytest.warns(ProdemogWarning, match="first year"):
        assert written("1950-1955", "2050-2055") == ["F0351950", "M0352050"]


def test_a_title_cannot_add_a_line(read, write):
    data = attrs.evolve(rates(**ITALY), layout="TAFEQ", title="Città\n日本")
    assert write(data)[0] == "Città ??"


def test_a_users_codes_are_read_and_written_back(files, cli, tmp_path):
    table, source = tmp_path / "codes.txt", tmp_path / "TAFE.DOC"
    table.write_text("code;name\n# mine\n2;Côte d'Azur\nKorea, Republic of\t077\n", "cp1252")
    source.write_text("\n".join([*files["TAFE"], ""]), newline="\r\n")
    chosen = cli("convert --format csv", source, "--country-codes", table)
    assert "Côte d'Azur,2005" in chosen.out
    back = cli("convert --format legacy", source, "--country-codes", table)
    assert back.out.splitlines() == list(files["TAFE"]) and not back.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("001 Egypt\nFrance\n", "line 2: give a code"),
        ("050 France\n051 france\n", "line 2: 051 france clashes with 050 France"),
        ("", "holds no country codes"),
        (None, "Cannot read the country codes"),
    ],
)
def test_a_faulty_table_of_codes(text, message, files, read, tmp_path):
    if text is not None:
        (tmp_path / "codes").write_text(text)
    with pytest.raises(ProdemogError, match=message):
        read(files["TAFE"], country_codes=tmp_path / "codes")


def test_only_a_table_that_is_data_can_be_a_data_file(cli):
    outcome = cli("convert sample:italy-1960 --format legacy --table summary")
    assert outcome.status == 2 and "--table data" in outcome.err
    assert (
        "--layout needs a table"
        in cli("fit beta sample:italy-1960 --format legacy --layout FE").err
    )


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_the_figures_come_back_from_a_spreadsheet(format, layout, files, read, write):
    content = prodemog.render(format, prodemog.convert(read(files[layout])))
    data = read(content if isinstance(content, bytes) else content.encode(), f"file.{format}")
    records = [line for line in write(data, layout)[2:] if "GENERAL" not in line]
    assert records == [line for line in files[layout][2:] if "GENERAL" not in line]


def test_the_human_fertility_database_keeps_its_tfr(real_data, read, write):
    data = prodemog.read(real_data / "fertility" / "hfd_asfr1.csv")
    with pytest.warns(ProdemogWarning):
        back = read(write(data))
    assert back.layout == "TAFE" and len(back) == 2255 and "record" not in back.labels
    assert np.abs(back.tfr - data.tfr).max() < 5e-4
