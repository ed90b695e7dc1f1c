"""A free front's geometry, without finite elements: how it advances, slides and breaks through."""

import numpy as np
import pytest

import fem_crack
from fem_crack.analyses.grow.inputs import growth_inputs
from fem_crack.geometry.solid.ligament import Ligament

PLATE = {"kind": "surface-cracked-plate", "width": 100, "height": 200, "thickness": 10}
HOLE = {"kind": "plate-with-hole", "width": 100, "radius": 5, "thickness": 5}
PIPE = {"kind": "cylinder", "inner_radius": 50, "thickness": 10, "length": 300}


def source_of(part, crack, load=None):
    case = fem_crack.Case(
        part={**part, "state": "3d"},
        crack=crack,
        load=load or {"stress": 100},
        material={"E": 2e5, "nu": 0.3},
        cycles={"ratio": 0},
        growth={"law": "bs7910-air-simple"},
    )
    return growth_inputs(case).source


def evenly(source, state, distance):
    return source.advance(state, np.full(len(source.points), distance))


@pytest.mark.parametrize("seed", range(4))
def test_an_even_advance_gives_the_parallel_curve(seed):
    """Seven markers hold it to a few thousandths of the depth."""
    random = np.random.default_rng(seed)
    a, distance = random.uniform(1, 3), random.uniform(0.2, 1.5)
    c = a * random.uniform(0.7, 2.5)
    source = source_of(PLATE, {"depth": a, "half_length": c})
    state = evenly(source, source.start, distance)
    angles = np.linspace(0, np.pi, 4000)
    ellipse = c * np.cos(angles) + 1j * a * np.sin(angles)
    apart = np.abs(state.fronts[0].places[:, None] - ellipse).min(axis=1)
    assert apart == pytest.approx(distance, abs=0.01 * a)
    assert list(source.size(state).values()) == pytest.approx([a + distance, c + distance], 5e-3)


def test_the_ends_slide_round_a_bar():
    source = source_of({"kind": "round-bar", "radius": 10}, {"depth": 3, "half_length": 3})
    state = source.start
    for _ in range(5):
        state = evenly(source, state, 1.0)
    front = state.fronts[0]
    ends = front.plane.points(front.markers[[0, -1]])
    assert np.hypot(ends[:, 0], ends[:, 1]) == pytest.approx(10)
    # An even advance keeps a circle about the point on the surface.
    assert np.abs(front.places) == pytest.approx(8, rel=5e-3)


@pytest.mark.parametrize(
    ("part", "crack", "names", "through"),
    [
        (PLATE, {"depth": 9.5, "half_length": 12}, ["length", "back length"], [True, True]),
        (HOLE, {"shape": "corner", "depth": 4.8, "length": 4}, ["length", "back length"], [True]),
        (
            PLATE,
            {"shape": "embedded", "height": 3, "half_length": 2, "ligament": 0.15},
            ["depth", "length"],
            [False],
        ),
    ],
    ids=["surface", "corner", "embedded"],
)
def test_a_thin_ligament_gives_way(part, crack, names, through):
    source = source_of(part, crack)
    change = source.after("surface", source.start, 0)
    after = change.source
    assert [Ligament(front).is_through for front in after.start.fronts] == through
    assert sorted(point.name for point in after.points if point.is_listed) == sorted(names)
    assert change.goes_through == through[0]
    # Every new marker inherits an overload zone, and the crack has lost none of its length.
    assert set(change.origins) == {point.id for point in after.points}
    before, now = source.size(source.start)["length"], after.size(after.start)["length"]
    assert before * 0.995 < now < before * 1.1


def test_a_through_front_is_carried_round_a_pipe():
    crack = {"shape": "through", "orientation": "circumferential", "half_length": 20}
    source = source_of(PIPE, crack, {"force": 1e5})
    radii = np.concatenate(
        [np.linalg.norm(f.plane.points(f.markers), axis=1) for f in source.start.fronts]
    )
    state = source.advance(source.start, 0.15 * radii)
    for front in state.fronts:
        x, y, _ = front.plane.points(front.places).T
        assert np.abs(np.arctan2(y, x)) == pytest.approx(20 / 55 + 0.15, rel=2e-3)


def test_a_stop_early_in_a_step_has_the_size_that_the_front_then_has():
    """The step's end leads steeply, so its own gearing would not reach back to the start."""
    source = source_of(HOLE, {"shape": "through", "length": 4})
    steps = np.array([1.6, 1.0, 0.8, 1.0, 1.6])
    start, end = (source.limits(source.advance(source.start, k * steps)) for k in (0, 1))
    early = source.limits(source.advance(source.start, 0.1 * steps))
    assert end.back_to(start).to_sizes(early.lengths) == pytest.approx(early.sizes, rel=5e-3)
