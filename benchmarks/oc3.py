"""The OC3-Hywind mooring in MoorDyn. Run it to time MoorDyn at its fastest beside Ropewalk's `oc3` benchmark."""

from __future__ import annotations

import importlib
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

TIMES = np.arange(3601) / 60
SURGE = 5 * np.sin(2 * np.pi * TIMES / 12) * np.minimum(TIMES / 24, 1)
# Where the three fairleads are in each frame.
FAIRLEADS = np.array([(5.2, 0, -70), (-2.6, 4.5, -70), (-2.6, -4.5, -70)]) + SURGE[:, None, None] * [1, 0, 0]
# The most that MoorDyn's force may differ from its own with short steps, as a share of the peak.
TOLERANCE = 0.025

INPUT = """--- MoorDyn Input File ---
The OC3-Hywind mooring
--- LINE TYPES ---
Name Diam Mass EA BA EI Cd Ca CdAx CaAx
(-) (m) (kg/m) (N) (-) (N-m^2) (-) (-) (-) (-)
chain 0.09 77.7066 384.243e6 -0.8 0 1.6 1 0.1 0
--- POINTS ---
ID Type X Y Z M V CdA Ca
(-) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)
1 Fixed 853.87 0 -320 0 0 0 0
2 Fixed -426.94 739.47 -320 0 0 0 0
3 Fixed -426.94 -739.47 -320 0 0 0 0
4 Coupled 5.2 0 -70 0 0 0 0
5 Coupled -2.6 4.5 -70 0 0 0 0
6 Coupled -2.6 -4.5 -70 0 0 0 0
--- LINES ---
ID Type A B Length Segments Outputs
(-) (-) (-) (-) (m) (-) (-)
1 chain 1 4 902.2 20 -
2 chain 2 5 902.2 20 -
3 chain 3 6 902.2 20 -
--- OPTIONS ---
{scheme} tScheme
{step} dtM
9.81 g
320 WtrDpth
0 writeLog
1 disableOutput
1 disableOutTime
1 ICgenDynamic
4 CdScaleIC
100 dtIC
300 TmaxIC
1e-9 threshIC
--- END ---
"""


def write(folder: Path, scheme: str, substeps: int) -> Path:
    file = folder / "oc3.txt"
    # A hair long, so that rounding adds no sliver of a step to a frame.
    file.write_text(INPUT.format(scheme=scheme, step=(1 + 1e-9) / 60 / substeps))
    return file


def run_moordyn(scheme: str, substeps: int) -> tuple[NDArray[np.float64], float]:
    """The first fairlead's force after each frame, and the seconds that a frame took."""
    moordyn = importlib.import_module("moordyn")
    places = FAIRLEADS.reshape(-1, 9)
    frames = list(zip(places.tolist(), (np.diff(places, axis=0) * 60).tolist(), TIMES.tolist(), strict=False))
    with tempfile.TemporaryDirectory() as folder:
        system = moordyn.Create(str(write(Path(folder), scheme, substeps)))
        moordyn.SetVerbosity(system, 4)
        moordyn.Init(system, frames[0][0], [0] * 9)
        start = time.perf_counter()
        forces = [moordyn.Step(system, place, velocity, now, 1 / 60) for place, velocity, now in frames]
        seconds = time.perf_counter() - start
        moordyn.Close(system)
    return np.linalg.norm(np.array(forces)[:, :3], axis=1), seconds / len(frames)


def is_accurate(substeps: int, reference: NDArray[np.float64]) -> bool:
    try:
        return bool(np.abs(run_moordyn("Euler", substeps)[0] - reference).max() <= TOLERANCE * reference.max())
    except RuntimeError:
        return False


def main() -> None:
    reference = run_moordyn("RK2", 16)[0]
    substeps = next(count for count in range(1, 17) if is_accurate(count, reference))
    best = min(run_moordyn("Euler", substeps)[1] for _ in range(5))
    print(f"MoorDyn, {substeps} Euler steps a frame: {best * 1e6:.1f} us a frame", flush=True)
    command = ["cargo", "bench", "--quiet", "--bench", "ropes", "--", "--runs", "5", "oc3"]
    subprocess.run(command, cwd=Path(__file__).parent, check=True)


if __name__ == "__main__":
    main()
