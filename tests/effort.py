"""How hard the property tests try. `HANSIEVE_TEST_EFFORT=20` draws twenty times the examples."""

import os

from hypothesis import HealthCheck, Phase, settings

EFFORT = int(os.environ.get("HANSIEVE_TEST_EFFORT", "1"))


def quick(examples, **others):
    return settings(
        max_examples=examples * EFFORT,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        **others,
    )


def seeded(examples):
    """For tests that draw only a seed, which cannot be shrunk to a simpler one."""
    return quick(examples, phases=[Phase.generate])
