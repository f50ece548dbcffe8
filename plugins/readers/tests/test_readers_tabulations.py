"""Census tabulations as they are printed: their numbers, units, open groups and headings."""

import numpy as np
import pytest

import prodemog_core as prodemog

KINDS = {kind.__name__: kind for kind in prodemog.installed(type).values()}


def read(text, kind, **options):
    wanted = KINDS[kind] if isinstance(kind, str) else kind
    return prodemog.read(text.replace(" / ", "\n").encode(), wanted, **options)


def columns(data):
    return {name: values[0].tolist() for name, values in data.columns.items()}


def warnings(data):
    return " ".join(getattr(note, "warning", "") for note in data.notes)


@pytest.mark.parametrize("women", [('"2,695"', '"2,095"'), ("695", "895")])
def test_one_mark_for_thousands_serves_every_column(women):
    text = 'age,women,born / 15-19,{},558 / 20-24,{},"2,604"'.format(*women)
    assert read(text, "ChildSurvival").parity.tolist() == [[558, 2604]]
    means = read(text.replace("born", "parity"), prodemog.Parities).values
    assert means[0, 1] == pytest.approx(2604 / int(women[1].strip('"').replace(",", "")))
