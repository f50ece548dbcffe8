"""MkDocs hooks: formulas become MathML, so that the manual needs no script from elsewhere."""

import html
import re
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert

_FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
_FUNCTION = re.compile(r"<mi>(ln|log|exp|max|min)</mi>")
_FILE_NAME = re.compile(r"^(```\w+ title=)(\S+)$", re.MULTILINE)
_LINK = re.compile(r"\[([^\]]+)\]\((\.\./[^)#]+)[^)]*\)")


def on_page_markdown(markdown: str, page: Any, config: Any, **_: Any) -> str:
    """Quote a code block's file name, and turn a link that leaves the site into a path."""
    docs = Path(config["docs_dir"]).resolve()

    def kept(link: re.Match[str]) -> str:
        target = (Path(page.file.abs_src_path).parent / link[2]).resolve()
        outside = not target.is_relative_to(docs)
        return f"{link[1]} (`{target.relative_to(docs.parent)}`)" if outside else link[0]

    return _FILE_NAME.sub(r'\1"\2"', _LINK.sub(kept, markdown))


def on_page_content(content: str, **_: Any) -> str:
    """Set the formulas that arithmatex has marked."""

    def formula(found: re.Match[str]) -> str:
        display = "block" if found[1] == "div" else "inline"
        markup = convert(html.unescape(found[2]), display=display)
        return _FUNCTION.sub(r'<mo lspace="0.15em" rspace="0.15em">\1</mo>', markup)

    return _FORMULA.sub(formula, content)
