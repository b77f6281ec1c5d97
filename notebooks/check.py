"""
Execute the notebooks on the ``sagemath`` kernel, and fail on any error.

Each runs in an empty temporary directory, so it imports the installed package and not the checkout.
"""

from __future__ import annotations

import argparse
import re
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from jupyter_client.kernelspec import NoSuchKernel
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

KERNEL = {"name": "sagemath", "display_name": "SageMath", "language": "sage"}
SECONDS_PER_CELL = 300
COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def execute(path: Path) -> nbformat.NotebookNode:
    """Return the notebook at ``path`` with fresh outputs."""
    notebook = nbformat.read(path, as_version=4)
    with TemporaryDirectory() as folder:
        NotebookClient(
            notebook,
            kernel_name=KERNEL["name"],
            timeout=SECONDS_PER_CELL,
            record_timing=False,
            resources={"metadata": {"path": folder}},
        ).execute()
    return notebook


def tidy(notebook: nbformat.NotebookNode) -> None:
    """Drop what depends on the machine, and what viewers do not show."""
    notebook.metadata = nbformat.from_dict(
        {"kernelspec": KERNEL, "language_info": {"name": "python", "pygments_lexer": "ipython3"}}
    )
    for cell in notebook.cells:
        if cell.cell_type != "code":
            continue
        outputs, cell.outputs = cell.outputs, []
        for output in outputs:
            # Progress bars, and the breaks in printed text, depend on the speed of the machine.
            if output.get("name") == "stderr":
                continue
            if "text" in output and cell.outputs and "text" in cell.outputs[-1]:
                cell.outputs[-1].text += output.text
                continue
            # Viewers prefer HTML, and then remove the script in which SageMath 9.5 puts a formula.
            if "text/latex" in output.get("data", {}):
                output.data.pop("text/html", None)
            cell.outputs.append(output)


def main() -> int:
    """Run the command line, and return its exit status."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: all beside this script")
    parser.add_argument("--write", action="store_true", help="store the outputs in the notebooks")
    options = parser.parse_args()
    paths = options.notebooks or sorted(Path(__file__).parent.glob("*.ipynb"))
    if not paths or not all(path.is_file() for path in paths):
        parser.error("no such notebook")
    status = 0
    for path in paths:
        start = time.monotonic()
        try:
            notebook = execute(path)
        except NoSuchKernel:
            sys.exit("there is no kernel sagemath: use Sage's Python, or run `make notebook`")
        except (CellExecutionError, RuntimeError, TimeoutError) as error:
            print(f"{path.name} failed: {COLOUR.sub('', str(error))}", file=sys.stderr)
            status = 1
            continue
        print(f"{path.name} ran in {time.monotonic() - start:.0f} s")
        if options.write:
            tidy(notebook)
            nbformat.write(notebook, path)
    return status


if __name__ == "__main__":
    sys.exit(main())
