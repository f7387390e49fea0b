"""Plain values: settings that go in, and records that come out."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .options import EventKind, SolverKind

if TYPE_CHECKING:
    from ._crowd import Team, Walker
    from ._thing import Thing

Array = NDArray[np.float64]
FilePath = str | os.PathLike[str]
Place = Literal["start", "end"] | float
Slide = Literal["free"] | float


@dataclass(frozen=True)
class Solver:
    """Chooses the solver.

    kind: "newton" is stable at any stiffness, and the only one with bodies and rigging.
    substeps: Steps a frame, up to 100,000. With 0 the solver picks.
    rebuilds: How often "implicit-cg" builds and solves its system in a step, from 1 to 1,000.
    """

    kind: SolverKind = "newton"
    substeps: int = 0
    rebuilds: int = 10


@dataclass(frozen=True, kw_only=True)
class Air:
    """Air, which drags on ropes wherever they are not under water.

    linear_drag: N per (m/s) per metre of rope.
    quadratic_drag: N per (m/s)^2 per metre of rope.
    wind: m/s.
    """

    linear_drag: float = 0.0
    quadratic_drag: float = 0.0
    wind: ArrayLike = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Wave:
    """A train of regular linear waves.

    height: From trough to crest, m.
    period: s.
    direction: Where the crests travel; only its level part counts.
    phase: rad. At 0, a crest is over the origin at time 0.
    """

    height: float
    period: float
    direction: ArrayLike = (1.0, 0.0, 0.0)
    phase: float = 0.0


@dataclass(frozen=True, kw_only=True)
class Water:
    """Water, which fills everything below its level. Heights run against gravity.

    level: Height of the still surface, m.
    density: kg/m^3.
    current: m/s.
    depth: From the surface down to a frictionless seabed, m. None: no seabed.
    waves: Up to 1,000 trains, which add up.
    """

    level: float = 0.0
    density: float = 1025.0
    current: ArrayLike = (0.0, 0.0, 0.0)
    depth: float | None = None
    waves: Sequence[Wave] = ()


@dataclass(frozen=True, kw_only=True)
class Ground:
    """Garrido's soft, level ground, which acts on the nodes below it. A plane obstacle is the firm kind.

    height: Against gravity, m.
    repulsion: N per metre of depth, per metre of rope.
    absorption: N per (m/s) of sinking, per metre of rope.
    friction: N per (m/s) of sliding, per metre of rope.
    """

    height: float = 0.0
    repulsion: float = 2000.0
    absorption: float = 40.0
    friction: float = 4.0


@dataclass(frozen=True, kw_only=True)
class Circle:
    """A circle that a pin goes round, starting from where the pin is.

    center: A point on the axis, m.
    axis: The pin turns about it by the right-hand rule.
    speed: rad/s.
    radius: m. None: the pin's distance from the axis.
    ramp: Seconds taken to reach a new speed and radius, at the start too.
    """

    center: ArrayLike = (0.0, 0.0, 0.0)
    axis: ArrayLike = (1.0, 0.0, 0.0)
    speed: float = 0.0
    radius: float | None = None
    ramp: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Energy:
    """Mechanical energy, J. `potential` is of height above the origin, without regard to buoyancy."""

    kinetic: float
    potential: float
    elastic: float
    total: float


@dataclass(frozen=True, kw_only=True)
class Effort:
    """What the solver did in the last frame: steps taken, iterations, steps halved, and whether it gave up."""

    substeps: int
    iterations: int
    retries: int
    failed: bool


@dataclass(frozen=True, kw_only=True)
class Clearance:
    """Where a rope comes closest to `other`: at `segment`, with `distance` m between their surfaces."""

    distance: float
    segment: int
    other: Thing


@dataclass(frozen=True, kw_only=True, eq=False)
class Contact:
    """A point at which two things press on each other. One place may show as several, which share its force.

    first: What `force` acts on: the rope, if only one of the two is.
    second: What it touches. None is the seabed.
    point: m.
    normal: Unit vector from the second to the first.
    force: Friction included, N.
    """

    first: Thing
    second: Thing | None
    point: Array
    normal: Array
    force: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Event:
    """Something that happened to `thing` in the last step, or that the host did just before it.

    "parted", "cut": a rope, `distance` m from its start and at `position`. `other` is the far piece.
    "released": a pin let go at its release time.
    "failed": the solver gave up on a rope.
    "arrived": a walker reached its goal. `other` is its team.
    """

    kind: EventKind
    thing: Thing
    other: Thing | None
    distance: float
    position: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Arrival:
    """A walker reached its goal at `time`, s, `travel_time` s after setting off. If it has `left`, it is stale."""

    walker: Walker
    team: Team
    number: int
    time: float
    travel_time: float
    position: Array
    left: bool


@dataclass(frozen=True, kw_only=True)
class TravelTimes:
    """The travel times of a team's `count` arrivals so far, s. All are zero before the first."""

    count: int
    min: float
    mean: float
    max: float
