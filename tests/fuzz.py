"""Runs one fuzzer for a given time. `make fuzz` does so under the sanitizers.

A case depends only on the seed and its number, so `--case N` runs a finding again.
"""

import argparse
import faulthandler
import multiprocessing
import sys
import time
from itertools import count

from fuzzers import NAMES, run_case

HANG_SECONDS = 120
MOST_FINDINGS = 10


def work(name, seed, case, deadline):
    for number in count(case.value):
        case.value = number
        if time.time() > deadline:
            break
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        run_case(name, seed, number)
    faulthandler.cancel_dump_traceback_later()


def fuzz(name, seed, seconds):
    """Returns the number of cases, and those that failed. A child runs them, since a failure may be a crash."""
    context = multiprocessing.get_context("spawn")
    case, failed, deadline = context.RawValue("q", 0), [], time.time() + seconds
    while time.time() < deadline and len(failed) < MOST_FINDINGS:
        child = context.Process(target=work, args=(name, seed, case, deadline))
        child.start()
        child.join()
        if child.exitcode:
            print(f"FAILED: {name} --seed {seed} --case {case.value}\n", file=sys.stderr, flush=True)
            failed.append(case.value)
            case.value += 1
    return case.value, failed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=NAMES)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--case", type=int, help="run only this one")
    given = parser.parse_args()
    if given.case is not None:
        print(run_case(given.name, given.seed, given.case))
        return 0
    cases, failed = fuzz(given.name, given.seed, given.seconds)
    print(f"{given.name}, seed {given.seed}: {cases:,} cases; failed: {failed or 'none'}")
    return 1 if failed or not cases else 0


if __name__ == "__main__":
    sys.exit(main())
