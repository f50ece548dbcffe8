"""Declared names and sentences, as the pages show them."""

import re

from markupsafe import Markup, escape


def in_words(name: str) -> str:
    """A declared name as a label. What cannot be pronounced is a symbol: Q0, XM, TFR."""
    words = [
        word.upper() if re.fullmatch(r"[^aeiouy]+|\w*\d\w*", word) else word
        for word in name.split("_")
    ]
    text = " ".join(words)
    return text[:1].upper() + text[1:]


def breakable(name: str) -> Markup:
    """A column's name, which may be broken after an underscore."""
    return Markup("_<wbr>").join(name.split("_"))


def with_code(sentence: str) -> Markup:
    """A sentence with its flags, and what stands between backticks, set as code."""
    code = re.compile(r"`([^`]+)`|(?<![\w-])(--[a-z][\w-]*)")
    return Markup(code.sub(r"<code>\1\2</code>", str(escape(sentence))))
