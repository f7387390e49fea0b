"""Plain values: a wave, and the records that calls return."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native as c
from ._convert import stands_for
from ._settings import Air, Circle, CrowdPlace, Ground, Solver, Water  # noqa: F401 (stored pickles look for them here)
from .options import EventKind

if TYPE_CHECKING:
    from ._crowd import Team, Walker
    from ._thing import Thing

Array = NDArray[np.float64]
FilePath = str | os.PathLike[str]
Place = Literal["start", "end"] | float
# One area or a list of them. An area is a rectangle, a polygon or WKT text, and a team's may also be a place.
Regions = ArrayLike | Mapping[str, Any] | CrowdPlace | Sequence[Any]
Slide = Literal["free"] | float


def or_unset(value: float | None) -> float:
    """A number that may be left out, as the library takes it."""
    return c.UNSET if value is None else value


@stands_for(c.Wave)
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
class Energy:
    """Mechanical energy, J. `potential` is of height above the origin, without regard to buoyancy."""

    kinetic: float
    potential: float
    elastic: float
    total: float


@dataclass(frozen=True, kw_only=True)
class Peak:
    """The highest that a force has been within a frame, N, and the world's time when that was, s."""

    force: float
    time: float


@dataclass(frozen=True, kw_only=True)
class Effort:
    """What the solver did in the last frame: steps taken, iterations, steps halved, and whether it gave up."""

    substeps: int
    iterations: int
    retries: int
    failed: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class Bend:
    """A rope's `curvature` (1/m), bending `moment` (N m) and `twist` (rad/m), `distance` m along it at `position`."""

    distance: float
    position: Array
    curvature: float
    moment: float
    twist: float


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
    "struck": a rope swept through the walker `other`, at `position` and at `speed` m/s.
    "stopped": `other` reached a sheave, a winch or a sliding load, at `position` and at `speed` m/s.
    "overbent": a rope is bent tighter than its `min_bend_radius`, `distance` m from its start and at `position`.
    """

    kind: EventKind
    thing: Thing
    other: Thing | None
    distance: float
    position: Array
    speed: float = 0.0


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
