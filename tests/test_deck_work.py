"""Joints, winches, sheaves and spinning obstacles from Python, against closed forms."""

import math

import numpy as np
from pytest import approx

import ropewalk as rw

G = 9.81
WIRE = {"diameter": 0.02, "mass_per_length": 0.01, "axial_stiffness": 2e7, "axial_damping": 2e5, "segments": 8}


def run(world, seconds):
    for _ in range(round(60 * seconds)):
        world.step(1 / 60)


def test_a_hinge_s_motor_holds_a_boom_until_it_is_freed_to_fall_on_its_stop():
    world = rw.World()
    parts = [{"shape": "box", "center": (x, 0, 0), "size": (2, 0.2, 0.2)} for x in (1, 3)]
    boom = world.add_body("compound", parts=parts, mass=100)
    heel = world.add_joint("hinge", boom, point=(0, 0, 0), axis=(0, 0, 1), range=(-0.5, 1), speed=0)
    run(world, 1)
    assert (heel.effort, heel.force[1]) == approx((200 * G, 100 * G), rel=1e-3)
    heel.set_motor(None)
    run(world, 2)
    assert (heel.position, heel.effort) == approx((-0.5, 200 * G * math.cos(0.5)), rel=1e-3)


def test_an_eased_brake_lets_a_load_take_rope_off_the_drum_at_the_speed_limit():
    world = rw.World()
    wire = world.add_rope(path=[(0, 0, 0), (0, -10, 0)], **WIRE)
    winch = world.add_pin(wire, "start", winch=0, max_speed=1, drum={"radius": 0.3, "stored": 20})
    world.add_load(wire, "end", mass=1000)
    run(world, 1)
    assert winch.stored == approx(20)
    winch.set_brake(500 * G)
    run(world, 2)
    assert (winch.speed, winch.stored + wire.length) == approx((1, 30), rel=1e-3)


def test_a_spinning_roller_eases_a_pin_by_the_capstan_law_and_the_centre_line_goes_round_it():
    world = rw.World()
    roller = world.add_obstacle("cylinder", from_=(0, 0, -1), to=(0, 0, 1), radius=0.49, friction=0.3)
    wire = world.add_rope(path=[(-8, 0.5, 0), (0, 0.5, 0), (0.354, 0.354, 0), (0.5, 0, 0), (0.5, -8, 0)], **WIRE)
    pin = world.add_pin(wire, "start")
    world.add_load(wire, "end", mass=1000)
    roller.set_spin(rw.Spin(axis=(0, 0, 1), speed=2))
    run(world, 4)
    assert pin.force[0] == approx(1000 * G * math.exp(-0.3 * math.pi / 2), rel=0.01)
    line = wire.center_line
    assert np.linalg.norm(line[1:] + line[:-1], axis=1).min() / 2 == approx(0.5, abs=0.01)
