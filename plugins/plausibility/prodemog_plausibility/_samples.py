"""A result that rests on samples and on the user's data together."""

from collections.abc import Mapping

from prodemog_core import Data, Result


def mixed(result: Result, inputs: Mapping[str, Data]) -> list[str]:
    """The warning for such a result. Data that came from no file are the user's too."""
    names = [name for each in inputs.values() for name in [o.name for o in each.origins] or [""]]
    samples = list(dict.fromkeys(name for name in names if name.startswith("sample:")))
    warning = (
        f"This result mixes your data with {' and '.join(samples)}: a sample is only an example."
    )
    return [warning] if samples and set(names) != set(samples) else []
