"""Finds the peak pull on a buoy's anchor in many seas, on Dask, and prints it as CSV.

    pip install "dask[distributed]"
    python examples/python/sweep.py --heights 1 2 4 --seeds 20

With --scheduler ADDRESS it uses that cluster, whose workers need the ropewalk package.
"""

import argparse
import itertools
from contextlib import ExitStack
from dataclasses import replace

import numpy as np
from distributed import Client, LocalCluster

import ropewalk

DEPTH = 30.0
RATE = 30


def moored_buoy() -> ropewalk.World:
    """A submerged buoy on a nylon tether, at rest in a current."""
    world = ropewalk.World(water=ropewalk.Water(depth=DEPTH, current=(0.5, 0, 0)))
    tether = world.add_rope(path=[(0, -DEPTH, 0), (0, -6, 0)], diameter=0.04, material="nylon", axial_damping=2e4)
    world.add_pin(tether, "start", name="anchor")
    world.add_load(tether, "end", mass=500, volume=1.5, drag_area=0.8, added_mass=0.5)
    world.settle()
    return world


def sea(height: float, period: float, seed: int) -> list[ropewalk.Wave]:
    """Trains from the Pierson-Moskowitz spectrum of this significant height and peak period, at random phases."""
    frequencies = np.linspace(0.6, 2.5, 20) / period
    spectrum = frequencies**-5 * np.exp(-1.25 * (frequencies * period) ** -4)
    # A train of height H has a variance of H^2 / 8, and the sea has one of height^2 / 16.
    heights = height * np.sqrt(spectrum / spectrum.sum() / 2)
    phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, len(frequencies))
    return [ropewalk.Wave(h, 1 / f, phase=p) for h, f, p in zip(heights, frequencies, phases, strict=True)]


def peak_pull(start: ropewalk.World, waves: list[ropewalk.Wave], duration: float) -> float:
    """The greatest force on the anchor, N."""
    # Tasks on one worker may be handed the same object.
    world = start.copy()
    world.water = replace(world.water or ropewalk.Water(), waves=waves)
    anchor, peak = world.pins["anchor"], 0.0
    for _ in range(round(duration * RATE)):
        world.step(1 / RATE)
        peak = max(peak, float(np.linalg.norm(anchor.force)))
    return peak


def main() -> None:
    """Runs every combination of height, period and seed."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--heights", type=float, nargs="+", default=[1, 2, 4], help="significant wave heights, m")
    parser.add_argument("--periods", type=float, nargs="+", default=[8], help="peak periods, s")
    parser.add_argument("--seeds", type=int, default=4, help="runs of each sea state")
    parser.add_argument("--duration", type=float, default=300, help="of each run, s")
    parser.add_argument("--scheduler", help="a Dask scheduler's address; by default a local cluster is started")
    parser.add_argument("--workers", type=int, help="processes of the local cluster; by default one a core")
    given = parser.parse_args()

    cases = list(itertools.product(given.heights, given.periods, range(given.seeds)))
    with ExitStack() as stack:
        cluster = given.scheduler or stack.enter_context(
            LocalCluster(n_workers=given.workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
        )
        client, start = stack.enter_context(Client(cluster)), moored_buoy()
        runs = [client.submit(peak_pull, start, sea(*case), given.duration, pure=False) for case in cases]
        print("height,period,seed,peak_pull")
        for case, peak in zip(cases, client.gather(runs), strict=True):
            print(*case, round(peak, 1), sep=",")


if __name__ == "__main__":
    main()
