"""The globals of a Sage session, for ``sage.doctest --environment`` on the passagemath wheels."""

# This comes first because it binds Integer to Python's int, which the others correct.
from sage.all__sagemath_repl import *  # noqa: F403

# isort: split
from sage.all__sagemath_flint import *  # noqa: F403
from sage.all__sagemath_modules import *  # noqa: F403
from sage.all__sagemath_pari import *  # noqa: F403
