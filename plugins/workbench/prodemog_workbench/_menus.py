"""The installed methods, arranged in PRODEMOG's four menus and by task."""

import functools
from collections.abc import Sequence

import attrs

import prodemog_core as prodemog
from prodemog_core import Method

_MENUS = ("Fertility", "Mortality", "Population and projections", "Various")
_SMALLEST_FAMILY = 4
_LAST_TASKS = ("Various", "Historical reconstructions")


@attrs.frozen(eq=False)
class Entry:
    """A method under its verb."""

    verb: str
    method: Method

    @property
    def title(self) -> str:
        """What the method does, in plain words; without those, its command."""
        return self.method.title or self.command.capitalize()

    @property
    def command(self) -> str:
        """The verb and the name."""
        return f"{self.verb} {self.method.name}"

    @property
    def program(self) -> str:
        """The method's name in PRODEMOG."""
        return self.method.program

    @property
    def group(self) -> "Group":
        """The line of a menu that the method stands in."""
        return next(group for group in groups() if self in group.entries)

    @property
    def menu(self) -> "Menu":
        """The menu that the method stands in."""
        return next(menu for menu in menus() if self.group in menu.groups)


@attrs.frozen(eq=False)
class Group:
    """One line of a menu: a method, or a family of methods that have one form."""

    entries: Sequence[Entry]

    @property
    def first(self) -> Entry:
        """The method on which the line's form opens."""
        return self.entries[0]

    @property
    def words(self) -> str:
        """All that a search looks through, in lower case."""
        methods = ((e.command, e.title, e.program, e.method.subject) for e in self.entries)
        return " ".join([self.title, self.summary, *map(" ".join, methods)]).lower()

    @property
    def is_family(self) -> bool:
        """Whether the line holds several methods."""
        return len(self.entries) > 1

    @property
    def title(self) -> str:
        """The method's title, or what the family does."""
        first = self.first
        if not self.is_family:
            return first.title
        taken = first.method.inputs[0].kinds[0].kind if first.method.inputs else "a model"
        fitted = "a model to " if first.verb == "fit" and first.method.inputs else ""
        return f"{first.verb.capitalize()} {fitted}{taken}"

    @property
    def summary(self) -> str:
        """The method's summary, or the size of the family."""
        if not self.is_family:
            return self.first.method.summary
        first, *_, last = (entry.method.name for entry in self.entries)
        return f"{len(self.entries)} models, from {first} to {last}."

    @property
    def programs(self) -> str:
        """The names that these methods had in PRODEMOG."""
        return ", ".join(dict.fromkeys(e.program for e in self.entries if e.program))


@attrs.frozen(eq=False)
class Menu:
    """One of the four menus."""

    title: str
    groups: Sequence[Group]

    @property
    def slug(self) -> str:
        """The menu's name in an address."""
        return self.title.split()[0].lower()


@functools.cache
def entries() -> dict[tuple[str, str], Entry]:
    """Every installed method, by verb and name."""
    return {
        (verb, name): Entry(verb, method)
        for verb in prodemog.VERBS
        for name, method in prodemog.methods(verb).items()
    }


@functools.cache
def menus() -> list[Menu]:
    """The four menus. A method that names none of them is in the last."""
    placed: dict[str, list[Entry]] = {title: [] for title in _MENUS}
    for entry in entries().values():
        placed.get(entry.method.menu, placed[_MENUS[-1]]).append(entry)
    return [Menu(title, _grouped(members)) for title, members in placed.items()]


def groups() -> list[Group]:
    """The lines of all the menus."""
    return [group for menu in menus() for group in menu.groups]


def in_tasks(lines: Sequence[Group]) -> dict[str, list[Group]]:
    """Lines under their subjects, which follow the order of the menus."""
    tasks: dict[str, list[Group]] = {}
    for group in lines:
        tasks.setdefault(group.first.method.subject or group.first.menu.title, []).append(group)
    return dict(sorted(tasks.items(), key=lambda task: task[0] in _LAST_TASKS))


def _grouped(members: Sequence[Entry]) -> list[Group]:
    """Families first, then PRODEMOG's own programs, then the rest."""
    alike: dict[object, list[Entry]] = {}
    for entry in members:
        method = entry.method
        form = (entry.verb, method.options, tuple(method.inputs))
        # Methods without options are alike by accident.
        alike.setdefault(form if method.declared_options else entry, []).append(entry)
    lines: list[Group] = []
    for same in alike.values():
        lines += [Group(same)] if len(same) >= _SMALLEST_FAMILY else [Group([e]) for e in same]
    return sorted(lines, key=lambda g: (not g.is_family, not g.first.program))
