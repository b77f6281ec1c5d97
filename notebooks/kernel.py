"""
A ``sagemath`` Jupyter kernel for the passagemath wheels.

The kernel that comes with ``passagemath-repl`` takes its globals from ``sage.all_cmdline``, which
the small wheels lack, so it dies at the start. This is the same kernel with the globals that they
do have. ``python notebooks/kernel.py install`` puts it in place of that one, in the current virtual
environment. A full SageMath does not need it.
"""

from __future__ import annotations

import json
import os
import shutil
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

# The first one binds Integer to Python's int, which the others correct.
DISTRIBUTIONS = ("repl", "flint", "modules", "pari")


def install() -> None:
    """Register a copy of this file as the kernel ``sagemath`` of this environment."""
    from jupyter_client.kernelspec import KernelSpecManager

    if sys.prefix == sys.base_prefix:
        sys.exit("run this with the Python of the virtual environment that holds the wheels")
    if find_spec("sage") is None:
        sys.exit('Sage is missing: run `pip install ".[passagemath]"` first')
    if find_spec("sage.all_cmdline") is not None:
        print("This Sage has a working kernel of its own.")
        return
    specification = {
        "argv": [sys.executable, "{resource_dir}/kernel.py", "-f", "{connection_file}"],
        "display_name": "SageMath",
        "language": "sage",
    }
    with TemporaryDirectory() as folder:
        shutil.copy(__file__, Path(folder, "kernel.py"))
        Path(folder, "kernel.json").write_text(json.dumps(specification, indent=1))
        place = KernelSpecManager().install_kernel_spec(folder, "sagemath", prefix=sys.prefix)
    print(f"Installed the kernel sagemath in {place}")


def launch() -> None:
    """Run the kernel; Jupyter passes the connection file on the command line."""
    os.environ["SAGE_IMPORTALL"] = "no"  # Sage reads this when it is first imported
    modules = [import_module(f"sage.all__sagemath_{name}") for name in DISTRIBUTIONS]

    from ipykernel.kernelapp import IPKernelApp
    from sage.repl.ipython_kernel.kernel import SageKernel
    from sage.repl.user_globals import initialize_globals

    class Kernel(SageKernel):
        def __init__(self, **options: Any) -> None:
            super().__init__(**options)
            for module in modules:
                initialize_globals(module, self.shell.user_ns)

    IPKernelApp.launch_instance(kernel_class=Kernel)


if __name__ == "__main__":
    if sys.argv[1:] == ["install"]:
        install()
    elif "-f" in sys.argv:
        launch()
    else:
        sys.exit("usage: python notebooks/kernel.py install")
