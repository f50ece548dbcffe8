"""The commands to try next on the data that `convert` shows."""

from prodemog_core import VERBS, Data, Example, Method, command_line, methods

_USUAL = (
    *("fit life-table", "assess inequality", "assess model-tables", "assess ferpa"),
    *("assess curves", "fit beta", "render pyramid", "assess ages"),
)
_SELECTIONS = ("country", "year", "sex")


def _serves(method: Method, data: Data) -> bool:
    """Whether a method needs nothing but these data."""
    needs = [each for each in method.inputs if each.required] or method.inputs[:1]
    asks = any(each.required for each in method.declared_options)
    return not asks and len(needs) == 1 and isinstance(data, needs[0].kinds)


def suggestions(data: Data) -> list[str]:
    """The usual first commands for these data; for a plugin's own type, any that take it."""
    names = [origin.name for origin in data.origins]
    if not names or "<memory>" in names:
        return []
    reading = {k: v for k, v in data.origins[0].reading.items() if k != "where"}
    steps = (step.items() for step in data.origins[0].selections)
    chosen = {k: v for step in steps for k, v in step if k in _SELECTIONS and isinstance(v, str)}
    call = Example(*names, **reading, **chosen)
    offers = {f"{v} {m.name}": (v, m) for v in VERBS for m in methods(v).values()}
    serving = [name for name, (_, method) in offers.items() if _serves(method, data)]
    best = [name for name in _USUAL if name in serving] or serving[:3]
    heading = f"These commands take {data.kind}, and `prodemog methods` lists more:"
    return [heading, *(command_line(*offers[name], call) for name in best)] if best else []
