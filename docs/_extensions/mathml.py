"""Render formulas as MathML at build time, so that the manual needs no script and no network."""

from __future__ import annotations

import re

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

# Sage's own macros, which docstrings use.
_MACROS = {r"\\GF(?=\{)": r"\\mathbb{F}_", r"\\QQ\b": r"\\mathbb{Q}", r"\\ZZ\b": r"\\mathbb{Z}"}


def _visit(translator: HTML5Translator, node: nodes.Element) -> None:
    source = " ".join(node.astext().split())
    for macro, meaning in _MACROS.items():
        source = re.sub(macro, meaning, source)
    markup = convert(source, display="block" if isinstance(node, nodes.math_block) else "inline")
    if "\\" in markup:  # the converter passes on what it does not know
        logging.getLogger(__name__).warning("cannot render %s", source, location=node)
    # TeX sets no space around a slash.
    translator.body.append(markup.replace("<mo>&#x0002F;", '<mo lspace="0" rspace="0">&#x0002F;'))
    raise nodes.SkipNode


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_html_math_renderer("mathml", (_visit, None), (_visit, None))
    return {"parallel_read_safe": True}
