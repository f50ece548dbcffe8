import json

import numpy as np
import pytest

import prodemog_core as prodemog
from prodemog_censa._neighbourly import given_up
from prodemog_core import Population, ProdemogError

pytestmark = pytest.mark.usefixtures("with_flags")

LINE = 1000.0 - 45 * np.arange(20)


def smooth(groups, correction, open_ended=True, **options):
    ages = 5 * np.arange(np.shape(groups)[-1])
    people = Population(ages=ages, values=groups, open_ended=open_ended)
    return prodemog.assess("censa", people, correction=correction, **options)


def test_known_answers(real_data):
    file = real_data.parent / "population" / "known_answers" / "smoothing.json"
    cases = [c for c in json.loads(file.read_text())["cases"] if c["method"] == "smooth"]
    names = ["united-nations", "strong", "moving-average", "moving-average", "zigzag"]
    for case, name in zip(cases, names, strict=True):
        given, expected = case["input"], case["expected"]
        pairs = zip(expected["smoothed"], given["groups"], strict=True)
        found = smooth(given["groups"], name, terms=given.get("terms"))["ages"]["corrected"]
        assert found == pytest.approx(
            [new or old for new, old in pairs], rel=0, abs=case["abs_tol"]["smoothed"]
        ), case["id"]
    residuals = given_up(np.array([given["groups"]], float), np.arange(9, 16, 2), given["p"])[1]
    assert (residuals**2).sum() == pytest.approx(expected["objective"], abs=1e-6)


@pytest.mark.parametrize("name", ["united-nations", "strong", "moving-average", "zigzag"])
def test_a_straight_line_and_the_open_group_are_left_alone(name):
    result = smooth([*LINE, 5000], name)
    assert result["ages"]["corrected"] == pytest.approx([*LINE, 5000])
    assert result.summary["percent_change"][0] == 0
    annual = prodemog.assess("censa", "sample:synthetic-census", correction=name).summary
    assert annual["whipple_corrected"] == pytest.approx(100, abs=1)
    assert (annual["percent_change"] == 0).all() == (name in ("strong", "zigzag"))


def test_zigzag_undoes_heaps_on_fives_and_on_tens():
    heaped = np.array([LINE, LINE, LINE])
    for row, givers in enumerate((np.arange(9, 16, 2), np.arange(8, 15, 2))):
        heaped[row, givers] += 40
        heaped[row, givers - 1] -= 20
        heaped[row, givers + 1] -= 20
    heaped[2, 12] = 0
    result = smooth(heaped, "zigzag")
    assert result.data["ages"].values == pytest.approx(np.array([LINE, LINE, heaped[2]]))
    assert result.summary["remark"].astype(bool).tolist() == [False, False, True]


def test_a_group_that_would_go_negative_stays_as_observed():
    result = smooth([900, 800, 700, 600, 500, 5, 4, 3, 2, 1], "united-nations")
    assert result["ages"]["corrected"][6] == 4
    assert "negative count in a group" in result.summary["remark"][0]


def test_terms_must_be_odd_and_belong_to_the_moving_average():
    with pytest.raises(ProdemogError, match="must be odd"):
        smooth(LINE, "moving-average", terms=4)
    with pytest.raises(ProdemogError, match="belongs to"):
        smooth(LINE, "strong", terms=3)
