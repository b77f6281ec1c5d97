"""Rules that hold for the source as a whole."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import skewcodes

ROOT = Path(skewcodes.__file__).parent
MODULES = sorted(ROOT.rglob("*.py"))
LAYERS = [
    "fields",
    "arrays",
    "polynomials",
    "bounds",
    "convolutional",
    "metrics",
    "decoders",
    "codes",
    "experiments",
]


def layer(parts):
    return LAYERS.index(parts[0]) if parts and parts[0] in LAYERS else -1


@pytest.mark.parametrize("path", MODULES, ids=lambda path: str(path.relative_to(ROOT)))
def test_imports_point_one_way_and_public_names_have_examples(path):
    tree, parts = ast.parse(path.read_text()), path.relative_to(ROOT).parts
    for node in ast.walk(tree) if parts != ("__init__.py",) else []:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("skewcodes"):
            assert layer(node.module.split(".")[1:]) <= layer(parts), node.module
    if not any(part.startswith("_") for part in parts if part != "__init__.py"):
        for node in public(tree.body):
            assert "EXAMPLES:" in (ast.get_docstring(node) or ""), node.name


def public(body):
    for node in body:
        is_named = isinstance(node, (ast.ClassDef, ast.FunctionDef)) and node.name[0] != "_"
        if is_named and "overload" not in map(ast.unparse, node.decorator_list):
            yield node
            yield from public(node.body if isinstance(node, ast.ClassDef) else [])


def test_the_import_works_first_thing_and_plotting_says_what_it_needs():
    script = (
        "import sys; sys.modules['matplotlib.figure'] = None; import skewcodes\n"
        "from sage.rings.finite_rings.finite_field_constructor import GF\n"
        "skewcodes.SkewBCHCode(GF(4).frobenius_endomorphism(), 4, 2).plot_defining_set()"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=ROOT.parent)
    assert b"ImportError: plotting needs matplotlib" in run.stderr
