"""The figures printed in the PRODEMOG manual, its papers and textbooks, for `verify`."""

from pathlib import Path

import prodemog_core as prodemog

from ._method import method_of

_HERE = Path(__file__).parent
_COLLECTIONS = {
    "PRODEMOG": "*/case.toml",
    "Worked examples of other methods": "textbooks/*/case.toml",
}


@prodemog.hookimpl
def verify() -> list[object]:
    # A wheel holds a copy of the checkout's golden folder.
    golden = _HERE / "cases" if (_HERE / "cases").is_dir() else _HERE.parents[2] / "golden"
    cases = [
        prodemog.GoldenCase(path.parent.name, path.parent, collection)
        for collection, pattern in _COLLECTIONS.items()
        for path in sorted(golden.glob(pattern))
    ]
    return [prodemog.Family(prodemog.GoldenCase, method_of), *cases]
