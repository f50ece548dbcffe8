"""The command line that makes a given run."""

import shlex

from .._base.options import flag_of
from .._spec.declarations import Example, Method
from .run import shared_options


def command_line(verb: str, method: Method, call: Example) -> str:
    """The shell command for a `method` of a `verb`, with the inputs and arguments of a `call`.

    >>> command_line("fit", prodemog.methods("fit")["beta"], Example("a.csv", year=1960))
    'prodemog fit beta a.csv --year 1960'
    """
    options = [*(o for group in shared_options(method).values() for o in group)]
    known = {each.name: each for each in (*options, *method.declared_options)}
    files = {each.name for each in method.inputs}
    words = ["prodemog", verb, method.name, *call.inputs]
    for name, value in call.arguments.items():
        flag = flag_of(name)
        if name in files or name not in known:
            for item in value if isinstance(value, list | tuple) else [value]:
                words += [flag, str(item)]
        elif known[name].type is not bool:
            words += [flag, value if isinstance(value, str) else known[name].text(value)]
        elif known[name].parse(value) != known[name].default:
            words.append(flag if known[name].parse(value) else flag_of(f"no_{name}"))
    return shlex.join(filter(None, words))
