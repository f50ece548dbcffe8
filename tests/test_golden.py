import pytest

import prodemog_core as prodemog
from prodemog_core._golden import golden_cases


@pytest.mark.parametrize("case", golden_cases())
def test_the_published_figures_hold(case):
    figures = prodemog.verify(case)["figures"]
    assert len(figures)
    assert [row for row in figures if not row["holds"]] == []
    assert all(row["right"] and row["reason"] for row in figures if row["label"] == "erratum")
