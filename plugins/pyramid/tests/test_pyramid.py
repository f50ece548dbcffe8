import itertools

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_core import Population, ProdemogError

pytestmark = pytest.mark.usefixtures("with_flags")

KEYS = list(itertools.product("AB", (1950, 2000), ("female", "male", "both")))
PEOPLE = Population(
    ages=np.arange(13),
    values=np.random.default_rng(0).integers(1, 99, (len(KEYS), 13)),
    labels=dict(zip(("country", "year", "sex"), zip(*KEYS, strict=True), strict=True)),
)


def pyramid(people=PEOPLE, **options):
    return prodemog.render("pyramid", people, **options)


def counts(*key):
    return PEOPLE.values[KEYS.index(key)]


def test_males_face_females_in_each_country_and_year():
    result = pyramid()
    assert len(result.summary) == 4
    assert result.charts[0].legend == {"left": "male", "right": "female"}
    for labels, rows in result["shares"].groups():
        for side, sex in (("left", "male"), ("right", "female")):
            own = counts(*labels.values(), sex)
            assert rows[side] == pytest.approx(100 * own / own.sum())


def test_percentages_of_both_sides_together():
    shares = pyramid(country="A", year=1950, percent_of="both")["shares"]
    males, females = counts("A", 1950, "male"), counts("A", 1950, "female")
    assert shares["left"] == pytest.approx(100 * males / (males + females).sum())


def test_two_years_make_a_pyramid_for_each_country():
    result = pyramid(sex="male", left=1950, right=2000)
    assert result.summary["country"].tolist() == ["A", "B"]
    assert result["shares"]["right_count"][13:] == pytest.approx(counts("B", 2000, "male"))


def test_one_series_can_face_several():
    result = pyramid(sex="both", left="country=A,year=1950", right="country=B")
    assert result.summary["year"].tolist() == [1950, 2000]
    assert result["shares"]["left_count"] == pytest.approx(np.tile(counts("A", 1950, "both"), 2))
    assert result.charts[0].legend == {"left": "A 1950", "right": "B"}


def test_males_never_face_the_females_of_another_country():
    keys = [("A", 1950, "male"), ("A", 1950, "female"), ("B", 1950, "female")]
    summary = pyramid(PEOPLE.take([KEYS.index(key) for key in keys])).summary
    assert summary["problem"].astype(bool).tolist() == [False, True]


def test_a_series_that_faces_no_other_is_not_dropped_in_silence():
    result = pyramid(PEOPLE.take([0, 1, 3, 7]))
    assert "A 2000 female" in result.warnings[0]


@pytest.mark.parametrize(
    ("options", "starts"), [({"width": 5}, [0, 5, 10]), ({"width": 5, "open_age": 5}, [0, 5])]
)
def test_five_year_groups(options, starts):
    shares = pyramid(country="A", year=1950, **options)["shares"]
    assert shares["age"].tolist() == starts
    assert shares["left_count"] == pytest.approx(np.add.reduceat(counts("A", 1950, "male"), starts))
    assert shares["open_ended"][-1]


def two_sexes(ages, counts):
    return Population(ages=ages, values=[counts] * 2, labels={"sex": ["male", "female"]})


def test_ten_year_groups_are_kept_or_made():
    people = two_sexes([0, 10, 20], [50, 30, 20])
    assert pyramid(people)["shares"]["left"].tolist() == [50, 30, 20]
    assert pyramid(two_sexes(range(25), [1] * 25), width=10)["shares"]["left"].tolist() == [
        40,
        40,
        20,
    ]
    with pytest.raises(ProdemogError, match="age 0 is followed by 10, which does not fit"):
        pyramid(people, width=5)


@pytest.mark.parametrize(("show", "total"), [("shares", 100), ("people", 500)])
def test_in_uneven_groups_a_bars_area_is_its_people(show, total):
    counts = np.array([10, 40, 100, 250, 100])
    figure = pyramid(two_sexes([0, 1, 5, 15, 45], counts), show=show).figure()
    areas = [
        np.ptp(bar.vertices, axis=0).prod() for bar in figure.axes[0].collections[1].get_paths()
    ]
    assert areas == pytest.approx(total * counts / 500)


def test_two_files_end_at_the_lower_of_their_open_ages(cli, tmp_path):
    (tmp_path / "a.csv").write_text("country,age,count\nA,0,50\nA,5,30\nA,10+,20\n")
    (tmp_path / "b.csv").write_text("country,age,count\nB,0,4\nB,5,3\nB,10,2\nB,15+,1\n")
    result = prodemog.render("pyramid", tmp_path / "a.csv", tmp_path / "b.csv")
    assert result["shares"]["right"] == pytest.approx([40, 30, 30])
    assert result.summary["dissimilarity"][0] == pytest.approx(10)


def test_both_sides_are_labelled_with_positive_numbers():
    svg = prodemog.render("svg", pyramid(country="A", year=1950))
    text = svg if isinstance(svg, str) else svg.decode()
    assert "Percent of each side" in text
    assert "−" not in text
    assert "<!-- -" not in text


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"left": "sex=male"}, "both --left and --right"),
        ({"sex": "male"}, "--left 'country=A,year=1950,sex=male'"),
        ({"left": 1950, "right": 1960}, "has year 1960"),
        ({"width": 5, "open_age": 7}, "not the start"),
        ({"width": 5, "open_age": 110}, "past the last age group, which starts at 10"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(ProdemogError, match=words):
        pyramid(**options)


def test_the_printout(cli, file_regression):
    line = "render pyramid sample:synthetic-ages --open-age 90 --format legacy"
    file_regression.check(cli(line).out)
