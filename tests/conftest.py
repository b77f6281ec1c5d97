import pytest
from hypothesis import HealthCheck, settings

# Importing the package starts Sage, so that test modules can import from it.
import skewcodes  # noqa: F401

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _seed_sage():
    from sage.misc.randstate import set_random_seed

    set_random_seed(0)
