"""Shakes many cables at random, as a learning loop would, and prints how many world steps a second that makes."""

import argparse
import time

import numpy as np

import ropewalk


def steps_a_second(on_table: bool, copies: int, frames: int, threads: int) -> float:
    world = ropewalk.World()
    world.threads = threads
    world.set_thread_migration(True)
    home = (0.0, 0.2, 0.0)
    path = [home, (0.1, 0.004, 0), (0.8, 0.004, 0)] if on_table else [home, (0, -0.8, 0)]
    cable = world.add_rope(
        path=path,
        segments=30,
        diameter=0.008,
        mass_per_length=0.08,
        axial_stiffness=5e4,
        axial_damping=20,
        bending_stiffness=0.005,
    )
    hand = world.add_pin(cable, "start")
    if on_table:
        world.add_obstacle("plane")
    batch, random = ropewalk.Batch(world, copies), np.random.default_rng(0)
    offsets, velocities = np.zeros((copies, 3)), np.zeros((copies, 3))

    start = time.perf_counter()
    for _ in range(frames):
        velocities += random.normal(0, 0.08, (copies, 3)) - 0.1 * velocities - 0.3 * offsets
        offsets += velocities / 60
        batch.move(hand, offsets + home)
        batch.step(1 / 60)
        tips = batch.positions(cable)[:, -1]
        strayed = np.abs(tips[:, 2]) > 0.3
        batch.reset(strayed)
        offsets[strayed] = velocities[strayed] = 0
    return copies * frames / (time.perf_counter() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", type=int, default=256)
    parser.add_argument("--frames", type=int, default=600)
    parser.add_argument("--threads", type=int, default=2)
    options = parser.parse_args()
    for name, on_table in [("free", False), ("on a table", True)]:
        print(f"{name}: {steps_a_second(on_table, options.copies, options.frames, options.threads):.0f} steps a second")


if __name__ == "__main__":
    main()
