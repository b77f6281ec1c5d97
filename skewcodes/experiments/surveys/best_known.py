r"""
Tables of the best known codes

Such a table gives two bounds for each length `n` and dimension `k`: a code of distance ``lower`` is
known, and none can have more than ``upper``. The package ships no table, since they keep changing.
"""

from __future__ import annotations

import codecs
import csv
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TypeAlias

from skewcodes._checks import brief, integer
from skewcodes.experiments.running.checkpoints import FilePath

Bounds: TypeAlias = dict[tuple[int, int], tuple[int, int | None]]
BestKnown: TypeAlias = Mapping[tuple[int, int], int | tuple[int, int | None]] | FilePath

_ORDER = ("n", "k", "lower", "upper")
# A heading is matched without its case, spaces and signs. Of two that fit, the earlier one counts.
_HEADINGS = {
    "n": ["n|(code|block)?length(n)?|nlength"],
    "k": ["k|dim(ension)?(k)?|kdimension"],
    "lower": [
        "(d|distance)?(lower|low|lo|lb)(bound)?(d|ond)?|l|dl",
        "(d|(min(imum)?)?dist(ance)?(d)?|dmin|best(known)?(d|distance)?|bounds?)",
    ],
    "upper": ["(d|distance)?(upper|up|high|hi|ub)(bound)?(d|ond)?|u|du|dmax"],
    "q": ["q|field(size|order)?"],
}
# Not 1.000, which may be a thousand.
_INTEGER = re.compile(r"'?\+?(\d{1,9})([.,](0|00|0{4,}))?")
_SCIENTIFIC = re.compile(r"(\d)[.,](\d+)[eE]\+?(\d{1,2})")
# Not a spreadsheet's #DIV/0!, #N/A or ### in the first cell of a row.
_COMMENT = re.compile(r'[ \t"]*#(?!(N/A|[A-Z/0]+[!?]|##+)"?[\t;,])')
_RANGE = re.compile(r"(\d+) *(?:[-\u2013\u2014]|\.\.) *(\d+)")
_UNKNOWN = {"", "-", "\u2013", "\u2014", "?", "na", "n/a", "#n/a", "nan", "none", "null"}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a\0"))
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_ARCHIVES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF")


def read_best_known(path: FilePath, field_order: int | None = None) -> Bounds:
    r"""
    Return the rows ``n k lower upper`` of a text file, as a dictionary from ``(n, k)`` to bounds.

    Spaces, tabs, commas or semicolons part the cells. ``upper`` may be left out, and is then
    ``None``. A title, empty rows and lines that start with ``#`` are skipped. With a header, the
    columns may come in any order and among others. Any other line is an error.

    INPUT:

    - ``path`` -- the file, in UTF-8, UTF-16 or an 8-bit encoding
    - ``field_order`` -- (optional) if the header names a column ``q``, keep only these rows

    EXAMPLES::

        sage: from skewcodes import read_best_known
        sage: path = tmp_filename(ext=".csv")
        sage: with open(path, "w") as file:
        ....:     print("Over GF(4)", "n;k;lower;upper", "12;6;6;6", "30;16;9", sep="\n", file=file)
        sage: read_best_known(path)
        {(12, 6): (6, 6), (30, 16): (9, None)}
        sage: with open(path, "a") as file:
        ....:     print("30;17;eight;9", file=file)
        sage: read_best_known(path)
        Traceback (most recent call last):
        ...
        ValueError: line 5 of '...', '30;17;eight;9', cannot be read: lower must be a whole number,
        not 'eight'; correct the line, or start it with #
    """
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"path must be the path of a file, not {brief(path)}")
    order = None if field_order is None else integer("field_order", field_order, 2)
    name, reader = repr(os.fspath(path)), _Reader(order)
    for number, line in enumerate(_lines(path), 1):
        try:
            reader.read(number, line)
        except (ValueError, csv.Error) as error:
            raise ValueError(
                f"line {number} of {name}, {brief(line)}, cannot be read: {error}; "
                "correct the line, or start it with #"
            ) from None
    if not reader.bounds:
        field = f" with q = {order}" if reader.has_rows else ""
        raise ValueError(f"{name} must hold rows of numbers n k lower upper, but has none{field}")
    return reader.bounds


def _lines(path: FilePath) -> list[str]:
    data = Path(path).expanduser().read_bytes()
    if data.startswith(_ARCHIVES):
        raise ValueError(
            f"{os.fspath(path)!r} must be a text file, not a workbook, an archive or a PDF; "
            "save the table as CSV"
        )
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and 4 * data.count(0) > len(data):
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.decode("cp1252" if encoding == "utf-8" else encoding, "replace")
    return re.split(r"\r*\n|\r", text.translate(_INVISIBLE))


def _cells(line: str) -> list[str]:
    """Return the cells of a line, without empty ones at its end."""
    bare = re.sub(r'"[^"]*"', "", line)
    delimiter = next((sign for sign in "\t;|," if sign in bare), None)
    # Tabs may also be typed in place of spaces, to line the columns up.
    if delimiter is None or (delimiter == "\t" and re.search(r"^\s*\d+ +\d|\t\d+ +\d", line)):
        line, delimiter = " ".join(line.split()), " "
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _is_row(cells: list[str]) -> bool:
    """Tell a row, even one with a slip in it, from a title."""
    filled = [cell for cell in cells if cell]
    numeric = [bool(re.fullmatch(r"[-+'(\[]*\d[-+\d.,eE\s)\]]*", cell)) for cell in filled]
    if sum(numeric) >= 2:
        return 2 * sum(numeric) >= len(filled)
    return numeric[:1] == [True] and any(_INTEGER.match(cell) for cell in filled[1:3])


def _columns(cells: list[str]) -> dict[str, int]:
    """Return the place of each heading that is understood."""
    words = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]
    found = {}
    for name, patterns in _HEADINGS.items():
        for pattern in reversed(patterns):
            if places := [i for i, word in enumerate(words) if re.fullmatch(pattern, word)]:
                found[name] = places
    if "n" in found and "k" in found:
        for name, places in found.items():
            if len(places) > 1:
                raise ValueError(f"it has {len(places)} columns for {name}")
    return {name: places[0] for name, places in found.items()}


def _number(name: str, cell: str) -> int:
    if parts := _SCIENTIFIC.fullmatch(cell):
        digits, size = parts[1] + parts[2], int(parts[3]) + 1
        if size <= len(digits) and not digits[size:].strip("0"):  # no digit was rounded away
            return int(digits[:size])
    if not (match := _INTEGER.fullmatch(cell)):
        raise ValueError(f"{name} must be a whole number, not {brief(cell) if cell else 'empty'}")
    return int(match[1])


class _Reader:
    """The rows so far, and what the lines before them said of the columns."""

    def __init__(self, field_order: int | None) -> None:
        self.bounds: Bounds = {}
        self.has_rows = False
        self._order = field_order
        self._places: dict[str, int] | None = None  # None: by position
        self._header: list[str] = []
        self._margin = 0
        self._first_lines: dict[tuple[int, int], int] = {}

    def read(self, number: int, line: str) -> None:
        is_comment = bool(_COMMENT.match(line))
        cells = _cells(line.replace("#", "", 1) if is_comment else line.partition(" # ")[0])
        if is_comment and (self.has_rows or _is_row(cells)):
            return
        if not cells or cells == self._header or re.fullmatch(r"[-=+|:_\s]+|```\w*", line):
            return
        if self.has_rows or _is_row(cells) or (self._places and _INTEGER.fullmatch(cells[0])):
            self._row(number, self._named(cells))
        else:
            self._heading(cells, line)

    def _heading(self, cells: list[str], line: str) -> None:
        columns = _columns(cells)
        if not {"n", "k"} <= set(columns):
            return
        self._header, self._places = cells, None
        margin = next(i for i, cell in enumerate(cells) if cell)
        is_spaced = not re.search(r"[\t;|,]", line)
        in_place = all(_ORDER[i - margin :][:1] == (name,) for name, i in columns.items())
        if is_spaced and len(set(columns.values())) < len(cells):
            # Its words need not be its cells: "n k lower bound upper bound", or a title.
            named = sorted(columns, key=lambda name: columns[name])
            if named[:2] == ["k", "n"] or named[-2:] == ["upper", "lower"]:
                raise ValueError("spaces do not show which column is which; part them by commas")
        elif "lower" in columns:
            self._places = columns
        elif not in_place:
            raise ValueError("it is a header, but has no column 'lower'")

    def _named(self, cells: list[str]) -> dict[str, str]:
        if self._places is not None:
            if len(cells) > len(self._header):
                raise ValueError(f"it has {len(cells)} cells under {len(self._header)} headings")
            padded = cells + [""] * len(self._header)
            return {name: padded[place] for name, place in self._places.items()}
        if not self.has_rows:
            self._margin = next(i for i, cell in enumerate(cells) if cell)
        cells = cells if any(cells[: self._margin]) else cells[self._margin :]
        if len(cells) not in (3, 4):
            raise ValueError(
                f"without a header that names n, k and lower, a row must be n k lower or "
                f"n k lower upper, but it has {len(cells)} cell{'s' * (len(cells) > 1)}"
            )
        return dict(zip(_ORDER, cells))

    def _row(self, number: int, row: dict[str, str]) -> None:
        self.has_rows = True
        if row.get("upper", "").lower() in _UNKNOWN:
            row.pop("upper", None)
            if both := _RANGE.fullmatch(row["lower"]):
                row["lower"], row["upper"] = both.groups()
        if "q" in row:
            row["q"] = re.sub(r"(?i)G?F_?\(?(\d+)\)?", r"\1", row["q"])
        values = {name: _number(name, cell) for name, cell in row.items()}
        if self._order is not None and values.get("q", self._order) != self._order:
            return
        n, k, bounds = values["n"], values["k"], (values["lower"], values.get("upper"))
        _check(n, k, *bounds)
        first = self._first_lines.setdefault((n, k), number)
        if self.bounds.setdefault((n, k), bounds) != bounds:
            field = (
                " (pass field_order to keep one field)" if "q" in row and not self._order else ""
            )
            raise ValueError(f"line {first} gives other bounds for [{n}, {k}]{field}")


def _check(n: int, k: int, lower: int, upper: int | None) -> None:
    if k > n:
        raise ValueError(f"the dimension k = {k} is above the length n = {n}")
    if lower > n - k + 1:
        raise ValueError(f"no [{n}, {k}] code has distance {lower}, which is above n - k + 1")
    if upper is not None and upper < lower:
        raise ValueError(f"upper = {upper} is below lower = {lower}")


def _entries(table: Mapping[object, object]) -> Iterator[tuple[int, int, int, int | None]]:
    for key, value in table.items():
        try:
            pair = tuple(value) if isinstance(value, (tuple, list)) else (value, None)
            if not isinstance(key, tuple) or len(key) != 2 or len(pair) != 2:
                raise ValueError("it must map (n, k) to lower, or to (lower, upper)")
            n, k, lower = (integer(name, x, 0) for name, x in zip(_ORDER, (*key, pair[0])))
            upper = None if pair[1] is None else integer("upper", pair[1])
            _check(n, k, lower, upper)
        except (TypeError, ValueError) as error:
            raise type(error)(f"best_known has {brief(key)}: {brief(value)}, but {error}") from None
        yield n, k, lower, upper


def checked_bounds(best_known: object, field_order: int) -> Bounds:
    r"""
    Return the argument ``best_known`` of :func:`~skewcodes.survey` as a dictionary of pairs.

    EXAMPLES::

        sage: from skewcodes.experiments.surveys.best_known import checked_bounds
        sage: checked_bounds({(30, 16): 9}, 4)
        {(30, 16): (9, None)}
    """
    if isinstance(best_known, (str, os.PathLike)):
        return read_best_known(best_known, field_order)
    if not isinstance(best_known, Mapping):
        raise TypeError(
            "best_known must be the path of a file, or a dictionary such as {(30, 16): (9, 10)}, "
            f"not {brief(best_known)}"
        )
    return {(n, k): (lower, upper) for n, k, lower, upper in _entries(best_known)}
