"""Loading plugins one by one, so that a broken one costs nothing but itself."""

import functools
import warnings
from collections.abc import Callable, Iterable
from importlib import metadata, util
from pathlib import Path
from typing import Any, TypeVar

import attrs
import pluggy

from .._base.errors import ProdemogError, ProdemogWarning, unknown
from .._data.base import Data
from .._solver.curve import Curve
from .._solver.survival_law import SurvivalLaw
from .._spec import declarations as kinds
from .._spec.declarations import Command, Family, Method
from .._spec.hooks import HOOKS, SPECIFICATIONS, VERBS

Offered = TypeVar("Offered")

_TAKES: dict[str, tuple[type, ...]] = {
    **dict.fromkeys(VERBS, (Method,)),
    "render": (Method, kinds.Renderer, kinds.Printout),
    "assess": (Method, kinds.Check),
    "read": (kinds.Reader, kinds.Sample),
    "verify": (kinds.GoldenCase,),
    "command": (Command,),
}
_OWN_COMMANDS = ("convert", "help", "plugins", "replay", "samples", "verify")
_BUILT_IN = "prodemog-built-in"
_OWN_FLAGS = ("format", "help", "output", *attrs.fields_dict(kinds.RenderOptions))


@attrs.frozen
class Offer:
    """One thing that a plugin returned from a hook."""

    plugin: str
    hook: str
    item: Any
    # As the plugin declared it, where `item` is a family's method or has a longer name.
    declared: Any = None


@attrs.frozen
class Plugin:
    """An installed plugin: its name, its distribution with the version, and how to import it."""

    name: str
    distribution: str
    load: Callable[[], object]
    built_in: bool = False


class Registry:
    """Everything that a set of plugins offers, and what went wrong in loading them."""

    def __init__(self, plugins: Iterable[Plugin]) -> None:
        self.plugins: dict[str, Plugin] = {}
        self.offers: list[Offer] = []
        self.methods: dict[str, dict[str, Offer]] = {verb: {} for verb in VERBS}
        self.problems: list[str] = []
        found = [offer for plugin in plugins for offer in self._load(plugin)]
        self.families = [offer.item for offer in found if isinstance(offer.item, Family)]
        owners: dict[tuple[str, str], str] = {}
        for offer in found:
            try:
                self._admit(offer, owners)
            except Exception as error:
                whose = f"the {offer.hook} hook of plugin '{offer.plugin}'"
                self.problems.append(f"An offer from {whose} is left out: {error}")

    def _load(self, plugin: Plugin) -> list[Offer]:
        if (rival := self.plugins.get(plugin.name)) and plugin.built_in:
            return []
        if rival and rival.distribution != plugin.distribution:
            name = f"{plugin.distribution.split(' ')[0].lower()}.{plugin.name}"
            return self._load(attrs.evolve(plugin, name=name)) if name not in self.plugins else []
        if rival:
            self.problems.append(f"{rival.distribution} has two plugins named '{plugin.name}'.")
            return []
        self.plugins[plugin.name] = plugin
        try:
            return _offers_of(plugin)
        except (Exception, SystemExit) as error:
            kind = "" if isinstance(error, ProdemogError) else f"{type(error).__name__}: "
            self.problems.append(f"Plugin '{plugin.name}' is left out: {kind}{error}")
            return []

    def family_of(self, item: object) -> Family | None:
        """The family that makes a method of a declaration, such as a curve."""
        return next((family for family in self.families if isinstance(item, family.kind)), None)

    def _admit(self, offer: Offer, owners: dict[tuple[str, str], str]) -> None:
        item = offer.item
        is_type = isinstance(item, type) and issubclass(item, Data) and offer.hook == "read"
        if isinstance(item, Family) or is_type:
            self.offers.append(offer)
            return
        family = self.family_of(item) if offer.hook in VERBS else None
        if family is None and not isinstance(item, (*_TAKES[offer.hook], Curve, SurvivalLaw)):
            raise ProdemogError(f"this hook does not take a {type(item).__name__}.")
        method = family.method_of(item) if family else item
        _check(method)
        key = (offer.hook if isinstance(method, Method) else type(item).__name__, item.name)
        if owners.get(key) == offer.plugin:
            raise ProdemogError(f"it already has the name '{item.name}'.")
        if key in owners:
            longer = attrs.evolve(item, name=f"{offer.plugin.lower()}:{item.name}")
            self._admit(attrs.evolve(offer, item=longer, declared=item), owners)
            self.problems.append(
                f"Plugin '{owners[key]}' already has the name '{item.name}'. For that of plugin "
                f"'{offer.plugin}', type {longer.name}."
            )
            return
        owners[key] = offer.plugin
        self.offers.append(offer)
        if isinstance(method, Method):
            made = attrs.evolve(offer, item=method, declared=offer.declared or item)
            self.methods[offer.hook][method.name] = made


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
    manager.add_hookspecs(SPECIFICATIONS)  # type: ignore[arg-type]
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
    def facts(distribution: Any) -> tuple[str, bool]:
        details = distribution.metadata
        return f"{details['Name']} {details['Version']}", _BUILT_IN in details.get("Keywords", "")

    points = [(point, *facts(point.dist)) for point in metadata.entry_points(group="prodemog")]
    plugins = [Plugin(point.name, title, point.load, ours) for point, title, ours in points]
    # Built-ins come first, so that a stranger's plugin cannot take a name from one.
    return sorted(plugins, key=lambda p: (not p.built_in, p.name, p.distribution))


def _doubled(plugins: list[Plugin]) -> list[str]:
    """The warning for the bundle beside its own parts, with which it shares files."""
    names = {plugin.distribution.split(" ")[0] for plugin in plugins if plugin.built_in}
    names |= {"prodemog-core" for _ in metadata.distributions(name="prodemog-core")}
    parts = " ".join(sorted(names - {"prodemog"}))
    warning = (
        f"The bundle prodemog is installed beside its own parts ({parts}). They share files, so "
        "removing either breaks the other. Remove them all, then install the bundle or the parts: "
        f"pip uninstall prodemog {parts}"
    )
    return [warning] if parts and "prodemog" in names else []


@functools.cache
def registry() -> Registry:
    """The installed plugins, loaded on first use."""
    plugins = _installed()
    loaded = Registry(plugins)
    for problem in (*_doubled(plugins), *loaded.problems):
        warnings.warn(problem, ProdemogWarning, stacklevel=2)
    return loaded


def command_offers() -> dict[str, Command]:
    """The plugins' commands, without loading the built-ins that have none: for a quick --help."""

    def may_offer(plugin: Plugin) -> bool:
        spec = util.find_spec(f"prodemog_{plugin.name}") if plugin.built_in else None
        return not (spec and spec.origin) or b"def command(" in Path(spec.origin).read_bytes()

    offers = Registry(filter(may_offer, _installed())).offers
    return {each.item.name: each.item for each in offers if isinstance(each.item, Command)}


def installed(kind: type[Offered]) -> dict[str, Offered]:
    """Every installed offer of a `kind`, such as `Curve`, by name. `type` gives the data types.

    >>> installed(prodemog.Curve)["beta"].names
    ('A', 'B', 'C')
    """
    items: list[Any] = [o.item for o in registry().offers if isinstance(o.item, kind)]
    return {item.__name__ if isinstance(item, type) else item.name: item for item in items}


def methods(verb: str) -> dict[str, Method]:
    """The installed methods of a `verb`, by name.

    >>> methods("fit")["progr"].title
    'Split five-year rates into single years'
    """
    if verb not in VERBS:
        raise unknown("verb", verb, VERBS)
    return {name: offer.item for name, offer in sorted(registry().methods[verb].items())}


def namesakes(verb: str, name: str) -> list[Offer]:
    """The methods that were declared under a name, and first the one that has kept it."""
    offers = registry().methods.get(verb, {}).values()
    return [offer for offer in offers if name in (offer.item.name, offer.declared.name)]


def find_method(verb: str, wanted: object) -> Method:
    """The method with a name, or the one for a declaration that no plugin need offer."""
    if isinstance(wanted, Method):
        return wanted
    if family := registry().family_of(wanted):
        return family.method_of(wanted)
    name, known = str(wanted).lower(), methods(verb)
    if name in known:
        return known[name]
    if elsewhere := commands_for(name):
        raise ProdemogError(f"There is no '{verb} {wanted}'. Type: {' or '.join(elsewhere)}")
    raise unknown(f"method to {verb} named", str(wanted), known)


def commands_for(word: str) -> list[str]:
    """The commands for a method's name, or for a program's name in PRODEMOG."""
    return [
        f"prodemog {verb} {name}"
        for verb in VERBS
        for name, method in methods(verb).items()
        if word.lower() in (name, *method.program.lower().split(", "))
    ]
