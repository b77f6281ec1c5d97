r"""
Checkpoint files

A checkpoint is a JSON Lines file that only ever grows. Its first line describes a job. Each later
line holds the result of the trials from ``start`` up to but not including ``stop``, with a
checksum that also covers the job. A line that a kill has cut short stays where it is, and is
skipped: its trials are done again.

EXAMPLES::

    sage: from skewcodes.experiments.running.checkpoints import Checkpoint
    sage: path = tmp_filename(ext=".jsonl")
    sage: checkpoint = Checkpoint(path, {"kind": "example"})
    sage: list(checkpoint.resume())
    []
    sage: checkpoint.append(0, 5, ["done"])
    sage: print(open(path).read())
    {"format":"skewcodes-checkpoint","version":1,"job":{"kind":"example"}}
    {"start":0,"stop":5,"result":["done"],"crc32":...}
"""

from __future__ import annotations

import codecs
import json
import os
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from skewcodes._checks import brief

_FORMAT = "skewcodes-checkpoint"
_VERSION = 1
_PADDING = " \t\r\n\ufeff"


def _line(data: Any, sort_keys: bool = False) -> str:
    return json.dumps(data, separators=(",", ":"), sort_keys=sort_keys)


class Checkpoint:
    r"""
    The file at ``path``, as the record of the job that the JSON object ``job`` describes.

    EXAMPLES::

        sage: from skewcodes.experiments.running.checkpoints import Checkpoint
        sage: path = tmp_filename(ext=".jsonl")
        sage: list(Checkpoint(path, {"kind": "one"}).resume())
        []
        sage: list(Checkpoint(path, {"kind": "two"}).resume())
        Traceback (most recent call last):
        ...
        ValueError: checkpoint '...' belongs to a different run (its kind is 'one', not 'two');
        it was left as it is: repeat that call, or choose another file
    """

    def __init__(self, path: Any, job: dict[str, Any]) -> None:
        if not isinstance(path, (str, os.PathLike)):
            raise TypeError(f"checkpoint must be the path of a file, not {brief(path)}")
        self._path = Path(path).expanduser().absolute()
        self._name = repr(os.fspath(path))
        if not (self._path.is_file() if self._path.exists() else self._path.parent.is_dir()):
            raise ValueError(f"checkpoint must be a file in an existing folder, not {self._name}")
        self._job = json.loads(_line(job))
        self._header = _line({"format": _FORMAT, "version": _VERSION, "job": job})

    def resume(self) -> Iterator[tuple[int, int, Any]]:
        r"""
        Yield the recorded triples ``(start, stop, result)``, and start the file if it is new.

        Nothing is written to a file that is refused.

        EXAMPLES::

            sage: from skewcodes.experiments.running.checkpoints import Checkpoint
            sage: checkpoint = Checkpoint(tmp_filename(), {})
            sage: list(checkpoint.resume())
            []
            sage: checkpoint.append(0, 5, "done")
            sage: list(checkpoint.resume())
            [(0, 5, 'done')]
        """
        started = False
        for number, text in self._lines():
            try:
                data = json.loads(text.rstrip("\0"))  # a power cut can leave zero bytes
            except (ValueError, RecursionError):
                if started or self._header.startswith(text):
                    continue
                data = None
            if not started or (isinstance(data, dict) and "format" in data):
                self._check_header(data, number)
                started = True
            else:
                yield self._record(data, number)
        if not started:
            self._write(self._header)

    def append(self, start: int, stop: int, result: Any) -> None:
        r"""
        Record ``result`` for the trials in ``range(start, stop)``, and wait until it is on disk.

        EXAMPLES::

            sage: from skewcodes.experiments.running.checkpoints import Checkpoint
            sage: checkpoint = Checkpoint(tmp_filename(), {})
            sage: _ = list(checkpoint.resume())
            sage: checkpoint.append(5, 9, "late"); checkpoint.append(0, 5, "early")
            sage: list(checkpoint.resume())
            [(5, 9, 'late'), (0, 5, 'early')]
        """
        record = {"start": int(start), "stop": int(stop), "result": result}
        self._write(_line({**record, "crc32": self._checksum(record)}))

    def _checksum(self, record: dict[str, Any]) -> int:
        return zlib.crc32(_line([self._job, record], sort_keys=True).encode())

    def _lines(self) -> Iterator[tuple[int, str]]:
        if not self._path.exists():
            return
        with open(self._path, "rb") as file:
            if file.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, b"{\0", b"\0{"):
                raise self._refusal("is in UTF-16", "save it as UTF-8")
        with open(self._path, encoding="utf-8", errors="replace") as file:
            for number, line in enumerate(file, 1):
                if text := line.strip(_PADDING):
                    yield number, text

    def _check_header(self, data: Any, number: int) -> None:
        if not (isinstance(data, dict) and data.get("format") == _FORMAT):
            raise self._refusal(
                f"is not a checkpoint: line {number} is not a {_FORMAT} header",
                "restore that line",
            )
        if data.get("version") != _VERSION:
            raise self._refusal(
                f"has format version {brief(data.get('version'))}, not {_VERSION}",
                "upgrade skewcodes",
            )
        theirs = data.get("job")
        if theirs != self._job:
            theirs = theirs if isinstance(theirs, dict) else {}
            differences = (
                f"its {key} is {brief(theirs.get(key))}, not {brief(value)}"
                for key, value in self._job.items()
                if theirs.get(key) != value
            )
            reason = next(differences, "it has other settings")
            raise self._refusal(f"belongs to a different run ({reason})", "repeat that call")

    def _record(self, data: Any, number: int) -> tuple[int, int, Any]:
        record = dict(data) if isinstance(data, dict) else {}
        if record.pop("crc32", None) != self._checksum(record):
            raise self._refusal(
                f"has a wrong checksum on line {number}", "delete that line to redo its trials"
            )
        return record["start"], record["stop"], record["result"]

    def _refusal(self, problem: str, way_out: str) -> ValueError:
        return ValueError(
            f"checkpoint {self._name} {problem}; it was left as it is: "
            f"{way_out}, or choose another file"
        )

    def _write(self, text: str) -> None:
        with open(self._path, "a+b") as file:
            if file.seek(0, os.SEEK_END):
                file.seek(-1, os.SEEK_END)
                if file.read(1) != b"\n":
                    text = "\n" + text  # leave a torn line on a line of its own
            file.write(text.encode() + b"\n")
            file.flush()
            os.fsync(file.fileno())
