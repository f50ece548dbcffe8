"""Each series has its own faults, its own ages and its own open age; counts may be in two files."""

import numpy as np
import pytest

import prodemog_core as prodemog

pytestmark = pytest.mark.usefixtures("with_flags")

AGES = [0, 1, *range(5, 105, 5)]
MX = np.array([0.01, 0.001, *(0.0003 + 0.00002 * np.exp(0.1 * (np.array(AGES[2:]) + 2.5)))])
E0 = prodemog.LifeTable.from_mx(AGES, MX).e0[0]
FIVES = range(15, 50, 5)
RATES = np.array([0.02, 0.12, 0.15, 0.1, 0.05, 0.02, 0.001])


def read(lines, kind=(), **options):
    return prodemog.read(lines.replace("|", "\n").encode(), kind, **options)


@pytest.fixture
def file(tmp_path):
    def write(name, header, *columns):
        rows = (",".join(map(str, row)) for row in zip(*columns, strict=True))
        (tmp_path / name).write_text("\n".join([header, *rows]))
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("b,20,oops", "give --missing 'oops'"),
        ("b,20,0,1", "line 4 has more or fewer cells"),
        ("b,20,-0.1", "is negative"),
        ("b,20,1.7", "over one birth"),
        ("b,20,.1|b,20,.3", "given twice, on line 4 and line 5"),
        ("b,2O,.1", "the age '2O' is not understood"),
    ],
)
def test_a_fault_in_one_series_never_refuses_another(row, fault):
    text = f"code,age,rate|a,20,.1|a,25,.2|{row}|b,25,.2".replace("|", "\n").encode()
    summary = prodemog.assess("ferpa", text).summary
    assert summary["tfr"][0] == pytest.approx(1.5)
    assert fault in summary["problem"][1]
    assert prodemog.assess("ferpa", text, country="a").summary["problem"].tolist() == [None]
    with pytest.raises(prodemog.ProdemogError, match=fault):
        prodemog.assess("ferpa", text, country="b")


@pytest.mark.parametrize("is_open", ["true", "false", "1", "0"])
def test_a_saved_population_says_whether_it_is_open(is_open):
    data = read(f"age,count,open_ended|0,5,0|1,4,0|2,9,{is_open}")
    assert (data.open_ended.tolist(), data.notes) == ([is_open in ("true", "1")], ())


def test_identical_rows_count_once():
    assert read("age,count|0,5|1,4|1,4|2,9").values.tolist() == [[5, 4, 9]]


def test_the_selection_decides_the_ages_and_is_replayed(file, tmp_path):
    ages = [*range(15, 30), "15-19", "20-24", "25-29"]
    path = file("mixed.csv", "code,age,rate", ["a"] * 15 + ["b"] * 3, ages, [0.1] * 18)
    result = prodemog.assess("ferpa", path, country="b")
    assert result.summary["tfr"] == pytest.approx([1.5])
    prodemog.save(result, tmp_path / "result.json")
    assert prodemog.replay(tmp_path / "result.json").summary["same"][0]


def test_a_unit_is_judged_on_the_whole_file():
    text = "order,age,rate|1,20,90|1,25,120|2,20,60|2,25,80|9,20,0.3|9,25,"
    with pytest.raises(prodemog.ProdemogError, match="missing"):
        prodemog.assess("ferpa", text.replace("|", "\n").encode(), where="order=9")
    assert read(text, where="order=9").values[0, 0] == pytest.approx(0.0003)


def test_rates_that_run_out_close_the_table_at_its_last_usable_age():
    short = np.where(np.array(AGES) >= 95, np.nan, MX)
    holed = np.where(np.array(AGES) == 30, np.nan, MX)
    data = prodemog.read({"year": [1, 2, 3], "age": AGES, "mx": [MX, short, holed]})
    assert data.open_ages.tolist() == [100, 95, 100]
    assert data.e0[:2] == pytest.approx([E0, E0], abs=0.02)
    assert data.problems().tolist() == [None, None, "the mx at age 30 is missing"]


def test_a_closed_last_group_is_followed_by_an_open_one():
    groups = ["0", "1-4", *(f"{age}-{age + 4}" for age in AGES[2:18])]
    data = prodemog.read({"age": groups, "mx": MX[:18]})
    assert (data.ages[-1], data.e0[0]) == (85, pytest.approx(E0, abs=0.15))
    assert prodemog.read({"age": groups, "mx": MX[:18]}, recode="80-84=80+").ages[-1] == 80


def test_deaths_where_nobody_is_exposed_join_the_open_group():
    people = [*[1000] * 20, 10, 0]
    data = prodemog.read({"age": AGES, "deaths": [*MX[:20] * 1000, 4, 2], "population": people})
    assert (data.ages[-1], data.ex[0, -1]) == (95, pytest.approx(10 / 6))


def test_counts_win_over_their_rounded_rate_only():
    counts = {"age": AGES, "deaths": MX * 1e6, "population": 1e6}
    data = prodemog.read(counts | {"mx": MX.round(3)})
    assert (data.e0[0], data.deaths[0, 0]) == pytest.approx((E0, 10_000))
    assert any("'mx' is not used" in note for note in data.notes)
    assert prodemog.read(counts | {"mx": MX * 2}).mx[0] == pytest.approx(MX * 2)
    births = {"age": FIVES, "births": RATES * 1234, "women": 1234, "asfr": RATES.round(1)}
    assert prodemog.read(births).values[0] == pytest.approx(RATES)


def test_uneven_groups_of_mothers():
    rates = read("age,asfr|15-17,6|18-19,28|20-24,60|25-29,90")
    assert rates.values[0] == pytest.approx([0.0148, 0.06, 0.09])
    counts = read("age,births,women|15-17,6,1000|18-19,24,500|20-24,60,1000|25-29,90,1000")
    assert (counts.values[0, 0], counts.births[0, 0]) == pytest.approx((0.02, 30))
    astride = read("age,asfr|15-17,6|18-24,50|25-34,90|35-44,20")
    assert (astride.width, astride.tfr[0]) == (1, pytest.approx(0.018 + 0.35 + 0.9 + 0.2))


def test_births_beside_both_sexes_are_divided_by_the_women():
    rows = "female,20,0,100|female,25,0,100|total,20,10,200|total,25,20,200"
    assert read(f"sex,age,births,exposure|{rows}").values.tolist() == [[0.1, 0.2]]


def test_migrants_at_some_ages():
    data = read("age,migrants|20-24,100|25-29,50|40-44,-10")
    assert data.values.tolist() == [[100, 50, 0, 0, -10]]


@pytest.mark.parametrize(
    ("lines", "warning"),
    [
        ("age,count|0,5|1,4|2,3|aged folk,9", "'aged folk' are left out"),
        ("age,count|0,5|1,4|2,3|Total,20", "add up to 12, but the total to 20"),
        ("age,count|0,5|1,4|2,3|1+,16", r"group 1+ of the series is left out"),
        ("age,count,abroad|0,5,7|1,4,2|2,3,4", "figures in 'abroad' are not used"),
    ],
)
def test_what_is_dropped_gets_a_warning(lines, warning):
    assert warning in " ".join(prodemog.convert(lines.replace("|", "\n").encode()).warnings)


def test_what_is_redundant_gets_none():
    text = b"id,age,Total,urban,rural\n1,0,5,2,3\n2,1,4,1,3\n3,2,3,2,1\n4,0-2,12,5,7"
    assert prodemog.convert(text).warnings == ()


@pytest.fixture
def counts(file):
    sexes, ages = np.repeat(["F", "M"], len(AGES)), AGES * 2
    deaths = file("d.csv", "country,sex,age,deaths", ["Italy"] * 44, sexes, ages, [*MX * 1e4] * 2)
    singles = [*range(100), "100+"]
    widths = np.repeat(np.diff(AGES, append=101), np.diff(AGES, append=101))
    people = file("p.csv", "geo,age,male,female", ["IT"] * 101, singles, 5e3 / widths, 1e4 / widths)
    return deaths, people


def test_deaths_and_exposures_in_two_files(counts, tmp_path):
    for files in (counts, counts[::-1]):
        data = prodemog.read(list(files), prodemog.LifeTable)
        assert data.mx == pytest.approx(np.array([MX, 2 * MX]))
        assert data.exposures[:, 0].tolist() == [1e4, 5e3]
    result = prodemog.fit("life-table", *counts, sex="female")
    assert result.summary["e0"] == pytest.approx([E0], abs=1e-3)
    prodemog.save(result, tmp_path / "result.json")
    assert prodemog.replay(tmp_path / "result.json").summary.rows()[0]["same"]
    with pytest.raises(prodemog.ProdemogError, match="deaths alone"):
        prodemog.read(counts[0])


def test_a_projection_from_counts_alone(counts, file, cli, tmp_path):
    deaths, people = counts
    births = file("b.csv", "age,births", FIVES, RATES * 1e4)
    rates = file("f.csv", "age,rate", FIVES, RATES)
    named = (
        "--population",
        people,
        "--fertility",
        rates,
        "--mortality",
        deaths,
        "--mortality",
        people,
    )
    totals = []
    for files in ((births, people, deaths), named):
        stored = tmp_path / "result.json"
        assert cli("project population --periods 1 -o", stored, *files).status == 0
        assert prodemog.replay(stored).summary["same"][0]
        totals.append(prodemog.Result.from_json(stored.read_text()).summary["total"])
    assert totals[0] == pytest.approx(totals[1])


def test_exposures_must_be_split_as_finely_as_the_deaths(counts, file):
    everyone = file("all.csv", "age,population", AGES, [1e4] * len(AGES))
    with pytest.raises(prodemog.ProdemogError, match="not split as finely"):
        prodemog.read([counts[0], everyone], prodemog.LifeTable)


def test_ages_between_two_series_are_no_gap():
    data = prodemog.read(b"sex,age,rate\nfemale,27,1\nfemale,28,0\nmale,32,1\nmale,33,0")
    assert data.ages.tolist() == list(range(27, 34))
    assert np.isfinite(data.values).sum(axis=1).tolist() == [2, 2]
