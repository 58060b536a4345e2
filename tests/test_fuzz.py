"""A short seeded run of each fuzzer. `fuzz.py` runs them for longer."""

from collections import Counter

import pytest
from effort import EFFORT
from fuzzers import NAMES, run_case

# A fuzzer whose cases were all turned away at the door would prove nothing, so each has outcomes that must occur.
RUNS = {
    "scanner": (100, {"hits"}),
    "saved": (600, {"loaded", "refused"}),
    "classifier": (200, {"loaded", "refused"}),
    "lists": (600, {"text read", "text refused", "workbook read", "workbook refused"}),
    "markup": (2500, {"hits", "compared hits"}),
}


@pytest.mark.parametrize("name", NAMES)
def test_a_short_run(name):
    cases, outcomes = RUNS[name]
    seen = Counter(run_case(name, 0, number) for number in range(cases * EFFORT))
    assert {outcome for outcome in outcomes if seen[outcome] < cases / 50} == set()
