"""Fit autodoc to Sage's conventions, and warn of public names that the reference leaves out."""

from __future__ import annotations

import re
from typing import Any

from sphinx.application import Sphinx
from sphinx.util import logging

import skewcodes

_HEADING = re.compile(r"(ALGORITHM|EXAMPLES|INPUT|OUTPUT):(:?)(.*)")


def unwrap_cached_methods(app: Sphinx) -> None:
    """Autodoc takes a cached method for an attribute, so put the plain function in its place."""
    from sage.misc.cachefunc import CachedMethod

    classes = [value for value in vars(skewcodes).values() if isinstance(value, type)]
    for owner in {base for cls in classes for base in cls.__mro__ if _is_ours(base)}:
        for name, member in list(vars(owner).items()):
            if isinstance(member, CachedMethod):
                setattr(owner, name, getattr(owner, name).f)


def _is_ours(thing: Any) -> bool:
    return str(getattr(thing, "__module__", "")).startswith("skewcodes")


def skip_member(app: Sphinx, what: str, name: str, member: Any, skip: bool, options: Any) -> bool:
    """Leave out what Sage defines; a method that only guards one of Sage's has Sage's module."""
    return skip or not _is_ours(getattr(member, "fget", member))


def tidy_docstring(
    app: Sphinx, what: str, name: str, thing: Any, options: Any, lines: list[str]
) -> None:
    """Drop the title of a module and the ``TESTS`` block, and mark the other headings."""
    if what == "module":
        del lines[:2]
    for number, line in enumerate(lines):
        if line.startswith("TESTS:"):
            del lines[number:]
            break
        if found := _HEADING.match(line):
            lines[number] = f"**{found[1].capitalize()}:**{found[2] and ' ::'}{found[3]}"


def resolve_public_name(app: Sphinx, env: Any, node: Any, text: Any) -> Any:
    """Link a name given by its module, or by none, to its entry under ``skewcodes``."""
    if node.get("refdomain") != "py":
        return None
    parts = node["reftarget"].split(".")
    for start, part in enumerate(parts):
        if part in skewcodes.__all__:
            target = ".".join(["skewcodes", *parts[start:]])
            arguments = node["refdoc"], app.builder, node["reftype"], target, node, text
            return env.get_domain("py").resolve_xref(env, *arguments)
    return None


def check_complete(app: Sphinx, env: Any) -> None:
    documented = env.get_domain("py").objects
    for name in skewcodes.__all__:
        if f"skewcodes.{name}" not in documented:
            logging.getLogger(__name__).warning("skewcodes.%s is not in docs/api", name)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", unwrap_cached_methods)
    app.connect("autodoc-skip-member", skip_member)
    app.connect("autodoc-process-docstring", tidy_docstring)
    app.connect("missing-reference", resolve_public_name)
    app.connect("env-check-consistency", check_complete)
    return {"parallel_read_safe": True}
