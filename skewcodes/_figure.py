"""The figures that plotting functions return."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from io import BytesIO
from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure
from sage.structure.sage_object import SageObject

if TYPE_CHECKING:
    from sage.repl.rich_output.display_manager import DisplayManager


class Picture(Figure):
    """A figure that behaves like Sage's graphics, without pyplot and its global state."""

    def save(
        self,
        filename: str | os.PathLike[str],
        figsize: tuple[float, float] | float | None = None,
        **options: object,
    ) -> None:
        r"""
        Write the picture in the format that the extension names, such as PNG, PDF or SVG.

        ``figsize`` is the width in inches, or the width and the height. Other options, such as
        ``dpi``, go to matplotlib's ``savefig``.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: picture = SkewBCHCode(GF(4).frobenius_endomorphism(), 4, 2).plot_defining_set()
            sage: picture.save(tmp_filename(ext=".pdf"), figsize=4)
        """
        path, formats = os.path.expanduser(filename), self.canvas.get_supported_filetypes()
        if "format" not in options and os.path.splitext(path)[1][1:].lower() not in formats:
            raise ValueError(
                f"filename must end in one of .{', .'.join(sorted(formats))}, not {path!r}"
            )
        self._write(path, figsize, **options)

    def _write(
        self,
        target: str | BytesIO,
        figsize: tuple[float, float] | float | None = None,
        **options: Any,
    ) -> None:
        width, height = self.get_size_inches().tolist()
        if isinstance(figsize, (tuple, list)):
            self.set_size_inches(float(figsize[0]), float(figsize[1]))
        elif figsize is not None:
            self.set_size_inches(float(figsize), float(figsize) * height / width)
        try:
            self.savefig(target, **options)
        finally:
            self.set_size_inches(width, height)

    def show(self, warn: bool = True, **options: object) -> None:
        r"""
        Show the picture in the notebook, or else in an image viewer, with the options of ``save``.

        Outside Sage's own prompt and notebooks, it also prints the name of the image file.

        EXAMPLES::

            sage: from skewcodes import SkewBCHCode
            sage: SkewBCHCode(GF(4).frobenius_endomorphism(), 4, 2).plot_defining_set().show()
        """
        from sage.repl.rich_output import get_display_manager  # slow to import

        manager, png = get_display_manager(), self._repr_png_(**options)
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        if manager.types.OutputImagePng in manager.supported_output():
            manager.display_immediately(_Image(png))
        elif hasattr(shell, "kernel"):
            from IPython.display import display_png

            display_png(png, raw=True)
        else:
            _view(png)

    def _repr_png_(self, **options: object) -> bytes:
        stream = BytesIO()
        self._write(stream, format="png", **options)  # type: ignore[arg-type]
        return stream.getvalue()


class _Image(SageObject):
    """Sage displays images only for its own objects."""

    def __init__(self, png: bytes) -> None:
        self._png = png

    def _repr_(self) -> str:
        return "Picture"

    def _rich_repr_(self, manager: DisplayManager) -> object:
        kind = manager.types.OutputImagePng
        return kind(self._png) if kind in manager.supported_output() else None


def _view(png: bytes) -> None:
    # Not one of Sage's temporary files, which a script would delete before the viewer starts.
    with tempfile.NamedTemporaryFile(prefix="skewcodes-", suffix=".png", delete=False) as file:
        file.write(png)
    print(f"The picture is in {file.name}")
    has_screen = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    viewer = "open" if sys.platform == "darwin" else has_screen and "xdg-open"
    if viewer and shutil.which(viewer):
        subprocess.Popen([viewer, file.name], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
