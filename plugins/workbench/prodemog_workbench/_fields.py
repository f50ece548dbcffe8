"""A checked draft as the fields that the form's template sets."""

import re
from collections.abc import Mapping, Sequence
from typing import Literal

import attrs

import prodemog_core as prodemog
from prodemog_core import Data, Input, Method, Option

from ._bench import Bench
from ._checking import Checked
from ._draft import (
    FROM_THE_START,
    has_own_data,
    most_files,
    option_groups,
    several_choices,
    text_of,
    untouched,
)
from ._wording import in_words

_FEW_OPTIONS, _SHOWN_OF_MANY = 6, 4
_MOST_SUGGESTIONS = 300
_LONGEST_EDITED = 200_000


@attrs.frozen(kw_only=True)
class Field:
    """One option. `choices` maps values to what is shown for them."""

    id: str
    label: str
    control: Literal["text", "select", "list", "checkbox", "several"]
    value: str
    flag: str = ""
    help: str = ""
    hint: str = ""
    error: str = ""
    required: bool = False
    is_set: bool = False
    choices: Mapping[str, str] = attrs.field(factory=dict)
    ticked: Sequence[str] = ()


@attrs.frozen(kw_only=True)
class Slot:
    """One of an input's files."""

    place: str
    reference: str
    offers: Mapping[str, Mapping[str, str]]
    about: str
    warnings: Sequence[str]
    cells: str
    error: str


@attrs.frozen(kw_only=True)
class InputFields:
    """One input, with a slot for each file that it joins."""

    input: Input
    label: str
    slots: Sequence[Slot]
    takes_more: bool

    @property
    def is_set(self) -> bool:
        """Whether there is anything to see in it."""
        return self.input.required or any(slot.reference or slot.error for slot in self.slots)


@attrs.frozen(kw_only=True)
class Form:
    """A form's sections. Those called "more" and `reading` are folded until something is set."""

    inputs: Sequence[InputFields]
    more_inputs: Sequence[InputFields]
    selection: Sequence[Field]
    reading: Sequence[Field]
    options: Sequence[Field]
    more_options: Sequence[Field]
    has_own_data: bool


def form_of(checked: Checked, bench: Bench) -> Form:
    """The form for a draft, with each message beside its field."""
    method, groups = checked.method, option_groups(checked.method)
    inputs = [_input(each, checked, bench) for each in method.inputs]
    first = _foremost(groups["own"], method)
    folded = [option for option in groups["own"] if option not in first]
    by_label = [option for option in groups["select"] if option.name in checked.labels]
    rest = [option for option in groups["select"] + groups["read"] if option not in by_label]
    return Form(
        inputs=[each for each in inputs if each.is_set or each is inputs[0]],
        more_inputs=[each for each in inputs[1:] if not each.is_set],
        selection=[field for option in by_label for field in _selectors(option, checked)],
        reading=[option_field(option, checked) for option in rest],
        options=[option_field(option, checked) for option in first],
        more_options=[option_field(option, checked) for option in folded],
        has_own_data=has_own_data(checked.draft.files),
    )


def _foremost(options: Sequence[Option], method: Method) -> Sequence[Option]:
    """The options that are never folded. Of many: those needed, and the first."""
    if len(options) <= _FEW_OPTIONS:
        return options
    leading = options[:_SHOWN_OF_MANY]
    return [o for o in options if o in leading or o.required or o.name in method.example.arguments]


def option_field(option: Option, checked: Checked) -> Field:
    """The field of one option, as the draft has it."""
    value = checked.draft.typed.get(option.name, "")
    field = Field(
        id=f"option-{option.name}",
        label=in_words(option.name),
        control="text",
        value=value,
        flag=option.flag,
        help=option.help,
        error=checked.errors.get(f"option-{option.name}", ""),
        required=option.required,
        is_set=value != untouched(option),
    )
    if option.type is bool:
        return attrs.evolve(field, control="checkbox")
    if option.choices:
        unset = {"": "Choose" if option.required else "Default"} if option.default is None else {}
        choices = unset | {choice: choice for choice in option.choices}
        return attrs.evolve(field, control="select", choices=choices)
    if choices := {choice: choice for choice in several_choices(option)}:
        ticked = value.split(option.separator)
        return attrs.evolve(field, control="several", choices=choices, ticked=ticked)
    bounds = option.range and f" Range: {option.range}."
    picks_series = option.type == prodemog.Selection and option in checked.method.declared_options
    return attrs.evolve(
        field,
        help=option.help + bounds,
        hint=text_of(option, option.default) or ("" if option.type is float else option.metavar),
        choices=_series(checked) if picks_series else {},
    )


def _series(checked: Checked) -> dict[str, str]:
    """Suggestions for an option that picks one series, such as a base."""
    suggestions = {}
    for data in (part.data for parts in checked.inputs.values() for part in parts):
        labels = data.labels.take(slice(_MOST_SUGGESTIONS))
        telling = [name for name in labels.columns if len(set(data.labels[name].tolist())) > 1]
        for row in labels.rows() if telling else ():
            text = ",".join(f"{name}={row[name]}" for name in telling)
            suggestions[text] = prodemog.describe(row)
    return suggestions


def _selectors(option: Option, checked: Checked) -> list[Field]:
    """A list of the values that the data hold for a label; for years, a second ends a span."""
    field, held = option_field(option, checked), sorted(checked.labels[option.name], key=_in_order)
    if len(held) < 2 and not field.value and not field.error:
        return []
    value, last = _span_ends(field.value, held) if option.name == "year" else (field.value, "")
    # The comma in "China, Macao SAR" parts nothing.
    listed = [value] if value in held else re.split(r",(?! )", value)
    picked = [each for each in held if each in listed]
    names = checked.label_names
    shown = {each: names.get(each, each) for each in (*held, *(picked or [value])) if each}
    first = attrs.evolve(
        field,
        control="select" if option.name == "sex" else "list",
        value=value,
        ticked=picked or [value],
        choices={"": f"All ({len(held)})"} | shown,
        help="",
        flag="",
    )
    years = [str(year) for year in map(prodemog.first_year, held) if year]
    if option.name != "year" or (len(years) < 3 and not last):
        return [first]
    ends = {"": "–"} | {year: year for year in (*years, last) if year}
    return [first, Field(id="last-year", label="Up to", control="select", value=last, choices=ends)]


def _in_order(label: str) -> str:
    """A key by which numeric codes sort as numbers: 4, 12, 100."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), label.casefold())


def _span_ends(text: str, held: Sequence[str]) -> tuple[str, str]:
    """The label with which a span of years starts and its last year, or else the text alone."""
    span = re.fullmatch(r"(\d{4})[-:](\d{4})", text)
    if not span or text in held:
        return text, ""
    starts = {str(prodemog.first_year(label)): label for label in held} | {FROM_THE_START: ""}
    return starts.get(span[1], span[1]), span[2]


def _input(wanted: Input, checked: Checked, bench: Bench) -> InputFields:
    references = checked.draft.files[wanted.name]
    offers = bench.offers(wanted.kinds)
    read = {part.file.reference: part for part in checked.inputs.get(wanted.name, ())}
    slots = []
    for position, reference in enumerate(references):
        file, part = checked.files.get(reference), read.get(reference)
        is_listed = any(reference in group for group in offers.values())
        is_edited = file and file.origin == "paste" and len(file.content) < _LONGEST_EDITED
        chosen = {"Chosen": {reference: file.label}} if file and not is_listed else {}
        slot = Slot(
            place=f"{wanted.name}-{position}",
            reference=reference if file else "",
            offers=offers | chosen,
            about=(file.about if file else "") or (contents(part.data) if part else ""),
            warnings=part.warnings if part else (),
            cells=file.content.decode() if file and is_edited else "",
            error=checked.errors.get(f"input-{wanted.name}-{position}", ""),
        )
        slots.append(slot)
    return InputFields(
        input=wanted,
        label=in_words(wanted.name),
        slots=slots,
        takes_more=all(references) and len(references) < most_files(checked.method, wanted),
    )


def contents(data: Data) -> str:
    """What was read, so that a misread shows before anything is computed."""
    names = data.name(0) if len(data) == 1 else f"{data.name(0)} to {data.name(len(data) - 1)}"
    series = f"{len(data):,} series" + (f", {names}" if data.labels.columns else "")
    return " ".join([f"{data.kind.capitalize()}: {series}.", *data.notes])
