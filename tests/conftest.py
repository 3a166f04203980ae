import pytest
from hypothesis import HealthCheck, settings

from ihaohho_nb.algorithms.registry import METHODS

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(params=list(METHODS))
def method(request):
    """The name of each method in turn."""
    return request.param
