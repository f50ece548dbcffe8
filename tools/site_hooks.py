"""MkDocs hooks: formulas become MathML, so that the manual needs no script from elsewhere."""

import html
import re
from pathlib import Path
from typing import Any

from latex2mathml.converter import convert

_FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
_LINK = re.compile(r"\[([^\]]+)\]\((\.\./[^)#]+)[^)]*\)")


def on_page_markdown(markdown: str, page: Any, config: Any, **_: Any) -> str:
    """A link to a file of the checkout that is not in the site becomes that file's path."""
    docs = Path(config["docs_dir"]).resolve()

    def kept(link: re.Match[str]) -> str:
        target = (Path(page.file.abs_src_path).parent / link[2]).resolve()
        outside = not target.is_relative_to(docs)
        return f"{link[1]} (`{target.relative_to(docs.parent)}`)" if outside else link[0]

    return _LINK.sub(kept, markdown)


def on_page_content(content: str, **_: Any) -> str:
    """Set the formulas that arithmatex has marked."""

    def formula(found: re.Match[str]) -> str:
        display = "block" if found[1] == "div" else "inline"
        return str(convert(html.unescape(found[2]), display=display))

    return _FORMULA.sub(formula, content)
