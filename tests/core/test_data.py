import pickle

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Fertility, Population, ProdemogError, Table


@pytest.fixture
def rates():
    labels = {"code": ["ITA", "ITA", "FRA", "FRA"], "period": ["1950-1955", "1955-1960"] * 2}
    return Fertility(ages=[15, 20, 25], values=np.arange(12).reshape(4, 3) / 100, labels=labels)


@pytest.mark.parametrize(
    ("wanted", "rows"),
    [
        ({"country": "ita"}, [0, 1]),
        ({"code": "FRA,ITA"}, [0, 1, 2, 3]),
        ({"year": 1955}, [1, 3]),
        ({"year": 1952}, [0, 2]),
        ({"year": "1950-1955"}, [0, 2]),
        ({"year": "1940-1960", "country": ["FRA"]}, [2, 3]),
    ],
)
def test_selection_finds_the_files_own_columns(rates, wanted, rows):
    np.testing.assert_array_equal(rates.select(**wanted).values, rates.values[rows])


@pytest.mark.parametrize(
    ("wanted", "message"),
    [
        ({"country": "ITA,ESP"}, "has code ESP; it has: ITA, FRA"),
        ({"sex": "f"}, "labels are: code, period"),
    ],
)
def test_a_selection_that_finds_nothing_says_what_there_is(rates, wanted, message):
    with pytest.raises(ProdemogError, match=message):
        rates.select(**wanted)


def test_the_base_comes_from_before_the_selection(rates):
    chosen = rates.select(country="FRA", year=1955)
    assert prodemog.pick_base(chosen, {"year": "1950"}).name(0) == "FRA 1950-1955"
    assert prodemog.pick_base(chosen, {"country": "ITA", "year": "1950"}).name(0) == "ITA 1950-1955"
    with pytest.raises(ProdemogError, match="must be one series"):
        prodemog.pick_base(rates, {"year": "1950"})


@pytest.mark.parametrize("ages", [[15, 20, 25], [17.5, 22.5, 27.5]])
def test_completed_years_and_mid_ages_mean_the_same(ages):
    rates = Fertility(ages=ages, values=[0.1, 0.2, 0.1])
    assert list(rates.mid_ages) == [17.5, 22.5, 27.5]
    assert {name: value[0] for name, value in rates.moments().items()} == pytest.approx(
        {"tfr": 2, "mean_age": 22.5, "variance": 12.5, "ias": 0, "skewness": 0}
    )


@pytest.mark.parametrize(
    ("ages", "values", "message"),
    [
        ([15, 16, 18], [0.1] * 3, "from age 16 to 18"),
        ([15, 16, 16], [0.1] * 3, "16 is followed by 16"),
        ([15.5, 15.5, 16.5], [0.1] * 3, "Ages must"),
        ([15, 16, 17], [0.1] * 2, "3 ages for 2 values"),
        ([15, 16, 17], [0.1, -0.1, 0.1], "at age 16 of the series is negative"),
        ([15, 16, 17], [10, 20, 30], "per 1000"),
    ],
)
def test_data_are_checked_when_made(ages, values, message):
    with pytest.raises(ProdemogError, match=message):
        Fertility(ages=ages, values=values)


def test_data_do_not_change_with_the_array_they_came_from():
    values = np.array([0.1, 0.2])
    rates = Fertility(ages=[20, 21], values=values)
    values[0] = 0.9
    assert rates.values[0, 0] == 0.1


def test_populations_that_end_at_different_ages_join_and_part_again():
    short = Population(ages=[0, 1], values=[5, 9], labels={"sex": ["male"]})
    long = Population(
        ages=[0, 1, 2], values=[4, 3, 2], labels={"sex": ["female"]}, open_ended=False
    )
    both = Population.join([short, long])
    assert list(both.problems()) == [None, None]
    assert [block.values.tolist() for _, block in both.blocks()] == [[[5, 9]], [[4, 3, 2]]]
    assert list(both.table()["open_ended"]) == [False, True, False, False, False]


def test_single_years_join_five_year_groups_by_being_gathered():
    groups = Population(ages=[0, 5, 10], values=[9, 8, 7], labels={"year": [1950]})
    single = Population(
        ages=range(13), values=np.ones((2, 13)), labels={"year": [1, 2]}, open_ended=[True, False]
    )
    both = Population.join([groups, single])
    np.testing.assert_array_equal(both.values, [[9, 8, 7], [5, 5, 3], [5, 5, np.nan]])
    assert "five-year groups" in both.notes[0]


def test_files_on_different_ages_are_not_joined(rates):
    with pytest.raises(ProdemogError, match="differ in their ages"):
        Fertility.join([rates, Fertility(ages=[15, 16, 17], values=[0.1] * 3)])


def test_a_label_is_not_lost_under_a_result_of_its_name():
    table = Table({"tfr": ["high"]}, labels=["tfr"]).beside(tfr=2.0)
    assert table.rows() == [{"input_tfr": "high", "tfr": 2.0}]


def test_a_table_becomes_a_frame(rates):
    table = rates.table().beside(gap=np.nan, remark=None)
    assert table.to_pandas()["rate"].sum() == pytest.approx(0.66)
    assert table.to_polars().to_dicts() == table.rows()


def test_a_label_that_depends_on_the_code_page_gets_a_note():
    content = "country,age,rate\nČesko,20,0.1\nČesko,21,0.2\n".encode("cp1250")
    assert any("'Èesko' looks wrong" in note for note in prodemog.read(content).notes)
    named = prodemog.read(content, encoding="cp1250")
    assert (named.name(0), [note for note in named.notes if "1252" in note]) == ("Česko", [])


def test_padding_after_a_ctrl_z_is_no_part_of_the_text():
    assert prodemog.Source("old", b"1\r\n2\r\n\x1a" + bytes(40)).text == "1\n2\n"


@pytest.mark.parametrize(
    ("verb", "method", "arguments"),
    [
        ("assess", "tempo", {"year": 1950}),
        ("link", "parco", {"year": 1950, "base": 1930}),
    ],
)
def test_a_large_file_still_has_the_years_beyond_the_selection(
    verb, method, arguments, tmp_path, monkeypatch
):
    path = tmp_path / "rates.csv"
    prodemog.save(prodemog.convert("sample:italy-1930-1965"), path)
    small = prodemog.run(verb, method, path, **arguments)
    monkeypatch.setattr("prodemog_core._run.read.LARGE_BYTES", 0)
    large = prodemog.run(verb, method, path, **arguments)
    assert large.provenance["inputs"][0]["reading"] == {"where": {"year": "1950"}}
    assert large.summary.rows() == small.summary.rows() and not large.summary["problem"].any()
    prodemog.save(large, tmp_path / "result.json")
    assert prodemog.replay(tmp_path / "result.json").summary["same"].all()
    assert len(pickle.loads(pickle.dumps(prodemog.read(path, where="year=1950"))).whole) == 8


def test_a_label_in_utf8_gets_no_note_on_its_code_page():
    content = "country,age,rate\nČesko,20,0.1\nČesko,21,0.2\n"
    for encoding in ("utf-8", "utf-16"):
        assert not [n for n in prodemog.read(content.encode(encoding)).notes if "1252" in n]


def test_several_names_may_be_selected_though_one_has_a_comma():
    names = ["China", "China, Macao SAR", "Japan", "Korea, Republic of"]
    rates = prodemog.Fertility(ages=[20, 25], values=[[0.1, 0.1]] * 4, labels={"country": names})
    for wanted, rows in (("china, macao SAR,Japan", [1, 2]), ("Japan, China", [0, 2])):
        assert rates.select(country=wanted).labels["country"].tolist() == [names[r] for r in rows]
