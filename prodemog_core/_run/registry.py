"""Loading plugins one by one, so that a broken one costs nothing but itself."""

import functools
import warnings
from collections.abc import Callable, Iterable
from importlib import metadata
from typing import Any, TypeVar

import attrs
import pluggy

from .._base.errors import ProdemogError, ProdemogWarning, unknown
from .._solver.curve import Curve
from .._solver.survival_law import SurvivalLaw
from .._spec import hooks as specifications
from .._spec.declarations import Command, Family, Method, Reader, Renderer, RenderOptions, Sample
from .._spec.hooks import HOOKS, VERBS

Offered = TypeVar("Offered")

_TAKES: dict[str, tuple[type, ...]] = {
    **dict.fromkeys(VERBS, (Method, Family)),
    "render": (Method, Family, Renderer),
    "read": (Reader, Sample),
    "command": (Command,),
}
_OWN_COMMANDS = ("convert", "help", "methods", "plugins", "replay", "samples", "verify")
_OWN_FLAGS = ("format", "help", "output", *attrs.fields_dict(RenderOptions))


@attrs.frozen
class Offer:
    """One thing that a plugin returned from a hook."""

    plugin: str
    hook: str
    item: Any


@attrs.frozen
class Plugin:
    """An installed plugin: its name, its distribution with the version, and how to import it."""

    name: str
    distribution: str
    load: Callable[[], object]


class Registry:
    """Everything that a set of plugins offers, and what went wrong in loading them."""

    def __init__(self, plugins: Iterable[Plugin]) -> None:
        self.plugins: dict[str, Plugin] = {}
        self.offers: list[Offer] = []
        self.methods: dict[str, dict[str, Offer]] = {verb: {} for verb in VERBS}
        self.problems: list[str] = []
        found = [offer for plugin in plugins for offer in self._load(plugin)]
        families = [offer.item for offer in found if isinstance(offer.item, Family)]
        owners: dict[tuple[str, str], str] = {}
        for offer in found:
            try:
                self._admit(offer, families, owners)
            except Exception as error:
                self.problems.append(
                    f"An offer from the {offer.hook} hook of plugin '{offer.plugin}' "
                    f"is left out: {error}"
                )

    def _load(self, plugin: Plugin) -> list[Offer]:
        if plugin.name in self.plugins:
            self.problems.append(
                f"Plugin '{plugin.name}' of {plugin.distribution} is left out: "
                f"{self.plugins[plugin.name].distribution} has a plugin of that name."
            )
            return []
        self.plugins[plugin.name] = plugin
        try:
            return _offers_of(plugin)
        except (Exception, SystemExit) as error:
            cause = (
                error if isinstance(error, ProdemogError) else f"{type(error).__name__}: {error}"
            )
            self.problems.append(f"Plugin '{plugin.name}' is left out: {cause}")
            return []

    def _admit(
        self, offer: Offer, families: list[Family], owners: dict[tuple[str, str], str]
    ) -> None:
        item = offer.item
        if isinstance(item, Family):
            self.offers.append(offer)
            return
        family = next((family for family in families if isinstance(item, family.kind)), None)
        if family is None and not isinstance(item, (*_TAKES[offer.hook], Curve, SurvivalLaw)):
            raise ProdemogError(f"this hook does not take a {type(item).__name__}.")
        method = family.method_of(item) if family else item
        _check(method)
        key = (offer.hook if isinstance(method, Method) else type(item).__name__, item.name)
        if key in owners:
            raise ProdemogError(f"plugin '{owners[key]}' already has the name '{item.name}'.")
        owners[key] = offer.plugin
        self.offers.append(offer)
        if isinstance(method, Method):
            self.methods[offer.hook][method.name] = attrs.evolve(offer, item=method)


def _check(item: Any) -> None:
    """Refuse what could not be reached, or would break the commands and forms of the others."""
    if item.name != item.name.lower():
        raise ProdemogError(f"the name '{item.name}' must be in lower case.")
    if isinstance(item, Command) and item.name in (*VERBS, *_OWN_COMMANDS):
        raise ProdemogError(f"'{item.name}' is one of prodemog's own commands.")
    for option in item.declared_options if isinstance(item, Method) else ():
        if option.name in _OWN_FLAGS:
            raise ProdemogError(f"every command has {option.flag}; rename that option.")


def _offers_of(plugin: Plugin) -> list[Offer]:
    manager = pluggy.PluginManager("prodemog")
    manager.add_hookspecs(specifications)
    module = plugin.load()
    manager.register(module, plugin.name)
    hooks = manager.get_hookcallers(module) or []
    if not hooks:
        raise ProdemogError("it has no function marked @hookimpl.")
    offers = []
    for hook in hooks:
        if hook.name not in HOOKS:
            raise unknown("hook", hook.name, HOOKS)
        for returned in hook():
            items = returned if isinstance(returned, Iterable) else [returned]
            offers += [Offer(plugin.name, hook.name, item) for item in items]
    return offers


def _installed() -> list[Plugin]:
    # Reading a distribution's name parses its metadata, so do it once for each.
    @functools.cache
    def titled(distribution: metadata.Distribution | None) -> str:
        details = distribution.metadata if distribution else None
        return f"{details['Name']} {details['Version']}" if details else ""

    plugins = [
        Plugin(point.name, titled(point.dist), point.load)
        for point in metadata.entry_points(group="prodemog")
    ]
    # Built-ins come first, so that a stranger's plugin cannot take a name from one.
    return sorted(plugins, key=lambda p: (not p.distribution.startswith("prodemog "), p.name))


@functools.cache
def registry() -> Registry:
    """The installed plugins, loaded on first use."""
    loaded = Registry(_installed())
    for problem in loaded.problems:
        warnings.warn(problem, ProdemogWarning, stacklevel=2)
    return loaded


def installed(kind: type[Offered]) -> dict[str, Offered]:
    """Every installed offer of a type, such as `Curve`, `Sample` or `Renderer`, by name."""
    items: list[Any] = [o.item for o in registry().offers if isinstance(o.item, kind)]
    return {item.name: item for item in items}


def methods(verb: str) -> dict[str, Method]:
    """The installed methods of a verb, by name."""
    if verb not in VERBS:
        raise unknown("verb", verb, VERBS)
    return {name: offer.item for name, offer in sorted(registry().methods[verb].items())}


def find_method(verb: str, wanted: object) -> Method:
    """The method with a name, or the one for a declaration that no plugin need offer."""
    if isinstance(wanted, Method):
        return wanted
    for offer in registry().offers:
        if isinstance(offer.item, Family) and isinstance(wanted, offer.item.kind):
            return offer.item.method_of(wanted)
    name, known = str(wanted).lower(), methods(verb)
    for method in known.values():
        if method.name.lower() == name:
            return method
    if elsewhere := commands_for(name):
        raise ProdemogError(f"There is no '{verb} {wanted}'. Type: {' or '.join(elsewhere)}")
    raise unknown(f"method to {verb} named", str(wanted), known)


def commands_for(word: str) -> list[str]:
    """The commands for a method's name, or for a program's name in PRODEMOG."""
    return [
        f"prodemog {verb} {name}"
        for verb in VERBS
        for name, method in methods(verb).items()
        if word.lower() in (name.lower(), *method.program.lower().split(", "))
    ]
