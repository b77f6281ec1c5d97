"""Highlighting for Sage sessions."""

from __future__ import annotations

from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers.python import PythonLexer
from pygments.token import Generic
from sphinx.application import Sphinx


class SageLexer(RegexLexer):
    """Python after a prompt, and plain output elsewhere."""

    tokens = {
        "root": [
            (r"(sage: |\.\.\.\.: ?)(.*\n)", bygroups(Generic.Prompt, using(PythonLexer))),
            (r".*\n", Generic.Output),
        ]
    }


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_lexer("sage", SageLexer)
    return {"parallel_read_safe": True}
