"""Ropes, cables and walking crowds in real time: real units in, right forces out, stable at 60 Hz.

Units are SI and radians, and y is up unless gravity says otherwise. Arrays that are read are copies.

>>> import ropewalk
>>> world = ropewalk.World()
>>> wire = world.add_rope(path=[(0, 0, 0), (0, -20, 0)], diameter=0.02, material="steel-wire")
>>> hook = world.add_pin(wire, "start")
>>> crate = world.add_load(wire, "end", mass=5000)
>>> world.settle()
>>> world.step(1 / 60)
>>> round(hook.force[1])
-49363
"""

from ._batch import Batch
from ._crowd import BEHAVIOURS, Crowd, CrowdObstacle, Door, PathFinder, Team, Walker
from ._errors import (
    Error,
    FileError,
    InternalError,
    InvalidValueError,
    NoCrowdError,
    NoEquilibriumError,
    NoRoomError,
    NotConvergedError,
    SnapshotError,
    StaleIdError,
    UnknownNameError,
    UnreachableError,
    UnsupportedError,
)
from ._native import VERSION as __version__
from ._ropes import Junction, Load, Pin, Rope
from ._scene import Scene
from ._settings import Air, Circle, CrowdPlace, Drum, Ground, PartDef, SectionDef, Solver, Spin, Water
from ._site import Deck, Stair, Vehicle
from ._solids import Body, Joint, Obstacle
from ._thing import Thing, Things
from ._values import Arrival, Bend, Clearance, Contact, Effort, Energy, Event, Peak, TravelTimes, Wave
from ._world import World

__all__ = [
    "BEHAVIOURS",
    "Air",
    "Arrival",
    "Batch",
    "Bend",
    "Body",
    "Circle",
    "Clearance",
    "Contact",
    "Crowd",
    "CrowdObstacle",
    "CrowdPlace",
    "Deck",
    "Door",
    "Drum",
    "Effort",
    "Energy",
    "Error",
    "Event",
    "FileError",
    "Ground",
    "InternalError",
    "InvalidValueError",
    "Joint",
    "Junction",
    "Load",
    "NoCrowdError",
    "NoEquilibriumError",
    "NoRoomError",
    "NotConvergedError",
    "Obstacle",
    "PartDef",
    "PathFinder",
    "Peak",
    "Pin",
    "Rope",
    "Scene",
    "SectionDef",
    "SnapshotError",
    "Solver",
    "Spin",
    "Stair",
    "StaleIdError",
    "Team",
    "Thing",
    "Things",
    "TravelTimes",
    "UnknownNameError",
    "UnreachableError",
    "UnsupportedError",
    "Vehicle",
    "Walker",
    "Water",
    "Wave",
    "World",
    "__version__",
]
