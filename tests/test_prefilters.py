"""The C scanner with its prefilters against the same scanner without them.

If this fails after a change to the model, a bound in `engine/bounds.py` no longer holds.
"""

from collections import namedtuple
from unittest import mock

import pytest
from disguising import make_scene, randoms
from effort import seeded
from hypothesis import given, note
from scanners import using

from hansieve import Sieve
from hansieve.engine import bounds, weights
from hansieve.engine.bounds import Bounds
from hansieve.engine.weights import WEIGHTS

BROKEN = "a prefilter changed the result; see engine/bounds.py"
# The language tables hold prices that were made from these.
IN_THE_TABLES = {"same_sound", "unknown_character"}
THRESHOLDS = {"disguised", "gapped", "literal"}  # only these may be below 0


def hits_on(backend, scene):
    with using(backend):
        return Sieve(scene.rules, **scene.options).find(scene.text, mode="all")


def draw_scene(random):
    """Mostly `standard`, since the bounds on evidence do not apply to `aggressive`."""
    scene = make_scene(random, disguises=random.choice([1, 4, 20]), spacing=random.choice([1, 3, 12]))
    if random.random() < 0.7:
        scene.options["profile"] = "standard"
    note(repr(scene))
    return scene


def other_weights(random):
    def moved(name, value):
        if name in IN_THE_TABLES or random.random() < 0.5:
            return value
        value += random.randint(-12, 12)
        return value if name in THRESHOLDS else max(value, 0)

    return WEIGHTS._make(moved(*item) for item in WEIGHTS._asdict().items())


def test_the_prefilters_change_no_hit():
    found = []

    @seeded(1500)
    @given(randoms)
    def compare(random):
        scene = draw_scene(random)
        want = hits_on("unfiltered", scene)
        assert hits_on("c", scene) == hits_on("portable", scene) == want, BROKEN
        found.extend(want)

    compare()
    assert sum(hit.confidence < 0.7 for hit in found) > 100  # only hits near the threshold test the bounds


@pytest.mark.parametrize(("reference", "examples"), [("unfiltered", 600), ("python", 40)])
def test_the_bounds_follow_the_weights(reference, examples):
    @seeded(examples)
    @given(randoms)
    def compare(random):
        scene, moved = draw_scene(random), other_weights(random)
        note(repr(moved))
        with mock.patch.object(weights, "WEIGHTS", moved):
            assert hits_on("c", scene) == hits_on("portable", scene) == hits_on(reference, scene), BROKEN

    compare()


@pytest.mark.parametrize("name", Bounds._fields)
def test_a_bound_that_is_too_tight_shows_only_with_prefilters(name):
    sound = bounds.bounds_of(WEIGHTS)
    too_tight = sound._replace(**{name: 0 if name.startswith("most") else getattr(sound, name) + 16})
    differences = []

    @seeded(2000)
    @given(randoms)
    def compare(random):
        if not differences:
            scene = draw_scene(random)
            want = hits_on("c", scene)
            with mock.patch.object(bounds, "bounds_of", return_value=too_tight):
                if hits_on("c", scene) != want:
                    differences.append((hits_on("unfiltered", scene), want))

    compare()
    [(unfiltered, want)] = differences
    assert unfiltered == want


def test_weights_are_read_by_name():
    backwards = namedtuple("Weights", reversed(WEIGHTS._fields))(**WEIGHTS._asdict())
    with using("c"):
        want = Sieve(["赌博"]).find("网上堵博，出国读博")
        with mock.patch.object(weights, "WEIGHTS", backwards):
            assert Sieve(["赌博"]).find("网上堵博，出国读博") == want != []


def test_a_weight_that_only_python_has_is_refused():
    longer = namedtuple("Weights", [*WEIGHTS._fields, "new_bonus"])(*WEIGHTS, 4)
    with using("c"), mock.patch.object(weights, "WEIGHTS", longer):  # noqa: SIM117
        with pytest.raises(ValueError, match="Weights has a field that the C scanner lacks"):
            Sieve(["赌博"])
