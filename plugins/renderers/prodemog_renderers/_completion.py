"""`prodemog completion`: the installed methods and their flags, for a shell's Tab key."""

from collections.abc import Iterable, Sequence
from typing import Annotated

import attrs
import typer

import prodemog_core as prodemog
from prodemog_core import Option, Renderer

_COMMANDS = ("convert", "plugins", "replay", "samples", "verify")
# Each asks prodemog for the words that can follow those typed, and offers files as well.
_SCRIPTS = {
    "bash": """_prodemog() {
    local line=${COMP_LINE:0:COMP_POINT} IFS=$'\\n'
    local word=${line##* }
    COMPREPLY=($(prodemog completion --line="$line" 2>/dev/null))
    # Bash ends a word at a colon, as in sample:NAME.
    [[ $word == *:* && $COMP_WORDBREAKS == *:* ]] && COMPREPLY=("${COMPREPLY[@]#"${word%:*}:"}")
    return 0
}
complete -o default -F _prodemog prodemog""",
    "zsh": """_prodemog() {
    local -a found
    found=(${(f)"$(prodemog completion --line="${words[1,CURRENT]}" 2>/dev/null)"})
    compadd -a found || _files
}
compdef _prodemog prodemog""",
    "fish": "complete -c prodemog -a '(prodemog completion --line (commandline -cp) 2>/dev/null)'",
}


def completion(
    shell: Annotated[str, typer.Argument(metavar="bash|zsh|fish", hidden=True)] = "bash",
    line: Annotated[str | None, typer.Option(hidden=True)] = None,
) -> None:
    """Print the script that completes commands in bash, zsh or fish.

    \b
    In ~/.bashrc:  eval "$(prodemog completion bash)"
    In ~/.zshrc:   eval "$(prodemog completion zsh)"
    In fish:       prodemog completion fish > ~/.config/fish/completions/prodemog.fish
    """
    if line is not None:
        *typed, begun = [*line.split(), *[""] * (line[-1:] in ("", " "))]
        offered = dict.fromkeys(_following(typed[1:], begun))
        typer.echo("".join(f"{word}\n" for word in offered if word.startswith(begun)), nl=False)
    elif shell in _SCRIPTS:
        typer.echo(_SCRIPTS[shell])
    else:
        raise prodemog.ProdemogError(f"There is no script for '{shell}'. Name bash, zsh or fish.")


def _following(typed: Sequence[str], begun: str) -> Iterable[str]:
    """The words that can come next. Where there are none, the shell offers files."""
    if not typed:
        return [*prodemog.VERBS, *_COMMANDS, *prodemog.installed(prodemog.Command)]
    if typed[-1] == "--format":
        return prodemog.installed(Renderer)
    if begun.startswith("sample"):
        return [f"sample:{name}" for name in prodemog.installed(prodemog.Sample)]
    named = {"samples": prodemog.Sample, "verify": prodemog.GoldenCase}
    if typed[0] in named and not begun.startswith("-"):
        return prodemog.installed(named[typed[0]])
    methods = prodemog.methods(typed[0]) if typed[0] in prodemog.VERBS else {}
    if len(typed) == 1 and not begun.startswith("-"):
        return _SCRIPTS if typed[0] == "completion" else methods
    method = methods.get(typed[1]) if len(typed) > 1 else None
    if method is None:
        return ["--help"] * begun.startswith("-")
    shared = (option for group in prodemog.shared_options(method).values() for option in group)
    options: list[Option] = [*method.declared_options, *shared]
    if not begun.startswith("-"):
        return next((option.choices for option in options if option.flag == typed[-1]), ())
    unnamed = sum(not each.flag_only for each in method.inputs)
    renderers = prodemog.installed(Renderer).values()
    return [
        *(f"--no-{o.flag[2:]}" if o.default is True else o.flag for o in options),
        *(each.flag for each in method.inputs if each.flag_only or unnamed > 1),
        *(f"--{name}" for each in renderers for name in attrs.fields_dict(each.options)),
        *("--format", "--output", "--help"),
    ]
