"""Hands, harnesses and batches from Python."""

import sys

import numpy as np
import pytest
from pytest import approx

import ropewalk as rw
from kit import PYTHON_ENVIRONMENT, ROOT, run

CABLE = {"diameter": 0.008, "mass_per_length": 0.08, "axial_stiffness": 5e4, "bending_stiffness": 0.01, "segments": 20}


def held():
    world = rw.World()
    cable = world.add_rope(name="cable", path=[(0, 0, 0), (0, -1, 0)], **CABLE)
    return world, cable, world.add_pin(cable, "start", name="hand", clamp=True, max_force=20)


def test_a_cable_that_is_laid_on_a_circle_has_its_curvature_and_moment():
    world, cable, hand = held()
    hand.remove()
    cable.set_material(min_bend_radius=0.6)
    angles = np.linspace(0, 2, 21)
    cable.positions = circle = 0.5 * np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=1)
    cable.velocities = np.ones((21, 3))
    assert (cable.positions == circle).all() and (cable.velocities == 1).all()
    assert cable.bends["curvature"][1:-1] == approx(2, rel=1e-3)
    assert cable.tightest_bend.moment == approx(0.02, rel=1e-3) and cable.frames.shape == (20, 4)
    world.step(1e-3)
    assert [(event.kind, event.thing) for event in world.events] == [("overbent", cable)]


@pytest.mark.parametrize("bad", [np.ones((20, 3)), np.ones((21, 2)), np.full((21, 3), np.nan), None])
@pytest.mark.parametrize("name", ["positions", "velocities"])
def test_a_bad_state_is_refused_and_changes_nothing(name, bad):
    world, cable, _ = held()
    before = world.checksum()
    with pytest.raises(rw.InvalidValueError, match=name):
        setattr(cable, name, bad)
    assert world.checksum() == before


def test_a_batch_equals_single_worlds_and_resets_the_chosen_copies():
    world, cable, hand = held()
    world.threads = 2
    batch, singles = rw.Batch(world, 3), [world.copy() for _ in range(3)]
    for targets in np.random.default_rng(0).normal(0, 0.01, (20, 3, 3)):
        batch.move("hand", targets)
        batch.rotate(hand, [(0, 0, 0, 1)] * 3)
        batch.step(1 / 60)
        for single, target in zip(singles, targets, strict=True):
            single.pins["hand"].move(target)
            single.step(1 / 60)
    assert (batch.positions(cable) == [single.ropes[0].positions for single in singles]).all()
    assert (batch.velocities("cable") == [single.ropes[0].velocities for single in singles]).all()
    assert (batch.forces(hand) == [single.pins[0].force for single in singles]).all()
    assert (batch.torques(hand) == [single.pins[0].torque for single in singles]).all()
    batch.reset([True, False, False])
    batch.reset([2], singles[1])
    assert [batch.world(k).checksum() for k in range(3)] == [
        each.checksum() for each in (world, singles[1], singles[1])
    ]
    for refused in (lambda: batch.reset([3]), lambda: batch.move(hand, [(0, 0, 0)]), lambda: rw.Batch(world, 0)):
        with pytest.raises(rw.InvalidValueError):
            refused()


def test_the_plug_is_guided_home_and_its_hand_feels_its_limit():
    world = rw.World.load(ROOT / "examples/scenes/plug.toml")
    for _ in range(240):
        world.step(1 / 60)
    plug = world.bodies["plug"]
    assert plug.position == approx((0, 0.1, 0), abs=7e-4)
    assert np.linalg.norm(plug.hand_force) == approx(15, rel=0.01)


def test_the_robot_s_motor_feels_the_weight_of_the_cable_that_it_has_lifted(tmp_path):
    printed = run(sys.executable, ROOT / "examples/python/robot_arm.py", cwd=tmp_path, **PYTHON_ENVIRONMENT)
    weight, felt = (float(line.split()[-2]) for line in printed.splitlines())
    assert felt == approx(weight, rel=0.02)


def test_the_batch_example_runs(tmp_path):
    command = [sys.executable, ROOT / "examples/python/batch.py", "--copies", "4", "--frames", "30"]
    assert run(*command, cwd=tmp_path, **PYTHON_ENVIRONMENT).count("steps a second") == 2
