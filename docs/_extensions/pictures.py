"""Draw the pictures of the manual at each build, so that they show what the package draws."""

from __future__ import annotations

from pathlib import Path

from sphinx.application import Sphinx

from skewcodes import SkewBCHCode, SkewHartmannTzengCode


def draw(app: Sphinx) -> None:
    from sage.rings.finite_rings.finite_field_constructor import GF

    folder = Path(app.srcdir, "_build", "pictures")
    folder.mkdir(parents=True, exist_ok=True)
    code = SkewHartmannTzengCode(GF(256).frobenius_endomorphism(), 16, 3, 1, 1, 3)
    code.plot_defining_set().savefig(folder / "defining_set.png")
    code = SkewBCHCode(GF(8).frobenius_endomorphism(), 12, 3)
    code.plot_weight_distribution().savefig(folder / "weights.png")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", draw)
    return {"parallel_read_safe": True}
