import pytest
from hypothesis import HealthCheck, settings

# Importing the package starts Sage, so that test modules can import from it.
from skewcodes.experiments.running._main_thread import collecting_on_main_thread

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=25,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _shield_pari_from_the_threads_of_pytest():
    with collecting_on_main_thread():
        yield


@pytest.fixture(autouse=True)
def _seed_sage():
    from sage.misc.randstate import set_random_seed

    set_random_seed(0)
