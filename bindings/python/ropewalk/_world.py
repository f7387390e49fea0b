"""The world: what a host owns and steps."""

from __future__ import annotations

import ctypes as ct
from collections.abc import Iterable, Mapping
from typing import Any, Self, Unpack, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _native as c
from ._convert import numeric
from ._crowd import Crowd, CrowdObstacle, Door, Team, Walker
from ._errors import InvalidValueError, NoCrowdError, StaleIdError
from ._functions import FUNCTIONS, word_of
from ._library import Owner
from ._regions import spread
from ._ropes import Junction, Load, Pin, Rope
from ._settings import Air, Ground, Solver, Water
from ._site import Deck, Stair, Vehicle
from ._solids import Body, Joint, Obstacle
from ._thing import T, Thing, Things, taking
from ._values import Array, Contact, Effort, Energy, Event, FilePath, Place, Regions
from .options import (
    BodyOptions,
    CrowdOptions,
    JointKind,
    JointOptions,
    LoadOptions,
    ObstacleOptions,
    PinOptions,
    RopeOptions,
    Shape,
    Simd,
)

KINDS = {
    cls._kind.replace("_", "-"): cls
    for cls in (
        *(Rope, Pin, Load, Junction, Obstacle, Body, Joint),
        *(Team, Door, Walker, CrowdObstacle, Deck, Stair, Vehicle),
    )
}


class World(Owner):
    """Ropes, what holds and loads them, solids, and a crowd, all advancing together.

    Calls release the GIL, so worlds on different threads run at the same time. Threads that share a world take turns,
    call by call. A copy, or a pickled world, goes on bit for bit as the original does.
    """

    _noun = "world"

    def __init__(
        self,
        *,
        gravity: ArrayLike | None = None,
        solver: Solver | None = None,
        air: Air | None = None,
        water: Water | None = None,
        ground: Ground | None = None,
        threads: int = 1,
        up: ArrayLike | None = None,
    ) -> None:
        """An empty world. By default it has 9.81 m/s^2 of gravity down y, no air or water, and the newton solver."""
        self._create("world_create")
        if gravity is not None:
            self.gravity = gravity
        if up is not None:
            self.up = up
        self.solver, self.air, self.water, self.ground, self.threads = solver or Solver(), air, water, ground, threads

    @classmethod
    def load(cls, path: FilePath) -> Self:
        """The world that a scene file or a MoorDyn input file describes. See its `notes` afterwards."""
        return cls.__new__(cls)._create("world_load", path)

    def step(self, dt: float) -> None:
        """Advances by one frame of `dt` seconds, from 0 to 3600. Frames need not be even."""
        self._call("world_step", dt)

    def settle(self) -> None:
        """Brings ropes and bodies to static equilibrium, at rest, without passing time.

        Waves are left out. Forces that were applied to ropes and bodies act, and act in the next step too.
        """
        self._call("world_settle")

    def settle_ropes(self) -> None:
        """As `settle`, but loads, junctions and bodies are held where they are. The next step lets them go."""
        self._call("world_settle_ropes")

    @property
    def notes(self) -> list[str]:
        """What the files that it read held and it does not simulate: its scene's notes, and then its meshes'."""
        return self._read("world_get_notes").tobytes()[:-1].decode().splitlines()

    def _id_of(self, key: str, thing: object) -> int:
        if isinstance(thing, Thing):
            if thing.world is not self:
                raise StaleIdError(f"`{key}` is of another world")
            return thing.id
        if isinstance(thing, str):
            return int(self._get("world_find", "body" if key == "other" else key, thing).id)
        if thing is None:
            return 0
        raise TypeError(f"`{key}` must be a {key} or its name, not {thing!r:.60}")

    def _thing_of(self, bits: int) -> Thing:
        return KINDS[word_of(c.Kind, FUNCTIONS["id_kind"](bits).value)](self, bits)

    def _add(self, cls: type[T], ctype: Any, values: Mapping[str, Any]) -> T:
        return cls(self, self._get(f"{cls._kind}_add", self._def(ctype, values)).id)

    @taking(RopeOptions)
    def add_rope(self, **options: Unpack[RopeOptions]) -> Rope:
        """Adds a rope. It needs `path`, `diameter`, and `material` or both `mass_per_length` and `axial_stiffness`."""
        return self._add(Rope, c.RopeDef, options)

    @taking(PinOptions)
    def add_pin(self, rope: Rope | str, at: Place = "start", **options: Unpack[PinOptions]) -> Pin:
        """Holds a rope, where it is now, at its "start", its "end" or so many unstretched metres along it."""
        return self._add(Pin, c.PinDef, {"rope": rope, "at": at, **options})

    @taking(LoadOptions)
    def add_load(self, rope: Rope | str, at: Place = "start", **options: Unpack[LoadOptions]) -> Load:
        """Puts a point mass on a rope, at its "start", its "end" or so many unstretched metres along it."""
        return self._add(Load, c.LoadDef, {"rope": rope, "at": at, **options})

    def add_junction(
        self, ends: Iterable[tuple[Rope | str, Place]], *, name: str = "", passes: bool = False, rigid: bool = False
    ) -> Junction:
        """Ties two or more places on ropes together. They must lie within a segment's length of the first.

        A junction of two ends that `passes` goes through sheaves and over edges. One that is `rigid` keeps its angles.
        """
        return self._add(Junction, c.JunctionDef, {"ends": ends, "name": name, "passes": passes, "rigid": rigid})

    @taking(ObstacleOptions)
    def add_obstacle(self, shape: Shape, **options: Unpack[ObstacleOptions]) -> Obstacle:
        """Adds a "plane", "sphere", "box", "cylinder", "capsule" or "mesh" that only the host moves."""
        return self._add(Obstacle, c.ObstacleDef, {"shape": shape, **options})

    @taking(BodyOptions)
    def add_body(self, shape: Shape | None = None, **options: Unpack[BodyOptions]) -> Body:
        """Adds a rigid body of any shape but a plane. Without a shape it touches nothing, and needs `inertia`."""
        return self._add(Body, c.BodyDef, {"shape": shape, **options})

    @taking(JointOptions)
    def add_joint(self, kind: JointKind, body: Body | str, **options: Unpack[JointOptions]) -> Joint:
        """Joins a body to the world, or to the body `other`, by a "hinge" or a "slider". It needs an `axis`."""
        return self._add(Joint, c.JointDef, {"kind": kind, "body": body, **options})

    @taking(CrowdOptions)
    def create_crowd(self, floor: Regions = (), **options: Unpack[CrowdOptions]) -> Crowd:
        """Gives the world an empty crowd on the areas `floor`, a `map` or a `grid`.

        It takes the place of any that the world had, whose handles must not be used again.
        """
        self._call("crowd_create", self._def(c.CrowdDef, spread({"floor": floor, **options})))
        return Crowd(self)

    @property
    def crowd(self) -> Crowd:
        """Its crowd. This raises NoCrowdError unless the world `has_crowd`."""
        self._get("crowd_get_state")
        return Crowd(self)

    @property
    def has_crowd(self) -> bool:
        """Whether it has a crowd."""
        try:
            self._get("crowd_get_state")
        except NoCrowdError:
            return False
        return True

    @property
    def ropes(self) -> Things[Rope]:
        """Its ropes: `world.ropes["wire"]`, `world.ropes[0]`, or `for rope in world.ropes`."""
        return Things(self, Rope)

    @property
    def pins(self) -> Things[Pin]:
        """Its pins."""
        return Things(self, Pin)

    @property
    def loads(self) -> Things[Load]:
        """Its point loads."""
        return Things(self, Load)

    @property
    def junctions(self) -> Things[Junction]:
        """Its junctions."""
        return Things(self, Junction)

    @property
    def obstacles(self) -> Things[Obstacle]:
        """Its obstacles."""
        return Things(self, Obstacle)

    @property
    def bodies(self) -> Things[Body]:
        """Its bodies."""
        return Things(self, Body)

    @property
    def joints(self) -> Things[Joint]:
        """Its hinges and sliders."""
        return Things(self, Joint)

    @property
    def time(self) -> float:
        """The seconds that have been stepped through."""
        return float(self._get("world_get_time"))

    @property
    def energy(self) -> Energy:
        """The energy of all ropes, loads and bodies."""
        return Energy(**self._get("world_get_energy"))

    @property
    def energy_removed(self) -> float:
        """The energy that the solver's guards have taken out after snaps and impacts since the world was made, J."""
        return float(self._get("world_get_energy_removed"))

    @property
    def effort(self) -> Effort:
        """What the solver did in the last frame: the highest of each figure over all ropes and bodies."""
        return Effort(**self._get("world_get_effort"))

    @property
    def events(self) -> list[Event]:
        """The events of the last step, in a fixed order."""
        return [Event(thing=fields.pop("id"), **fields) for fields in self._records("world_get_events", c.Event)]

    @property
    def contacts(self) -> list[Contact]:
        """The contacts at the end of the last step, in a fixed order."""
        return [Contact(**fields) for fields in self._records("world_get_contacts", c.Contact)]

    @property
    def gravity(self) -> Array:
        """m/s^2. Heights run against it, or along `up` if it is zero."""
        return np.asarray(self._get("world_get_gravity"))

    @gravity.setter
    def gravity(self, value: ArrayLike) -> None:
        self._call("world_set_gravity", value)

    @property
    def up(self) -> Array:
        """Which way heights run while there is no gravity. Default y."""
        return np.asarray(self._get("world_get_up"))

    @up.setter
    def up(self, value: ArrayLike) -> None:
        self._call("world_set_up", value)

    @property
    def solver(self) -> Solver:
        """The solver. If one that is set cannot run what the world holds, the next step says so."""
        return cast(Solver, self._get("world_get_solver"))

    @solver.setter
    def solver(self, value: Solver) -> None:
        self._call("world_set_solver", value)

    @property
    def air(self) -> Air | None:
        """The air, if it drags."""
        return cast(Air | None, self._get("world_get_air"))

    @air.setter
    def air(self, value: Air | None) -> None:
        self._call("world_set_air", value)

    @property
    def water(self) -> Water | None:
        """The water, if there is any. Set it before adding ropes that should start lying on its seabed."""
        return cast(Water | None, self._get("world_get_water"))

    @water.setter
    def water(self, value: Water | None) -> None:
        self._call("world_set_water", value)

    @property
    def ground(self) -> Ground | None:
        """Garrido's soft ground, if there is any."""
        return cast(Ground | None, self._get("world_get_ground"))

    @ground.setter
    def ground(self, value: Ground | None) -> None:
        self._call("world_set_ground", value)

    def water_surface(self, points: ArrayLike) -> Array:
        """The height of the water's surface now, waves included, over points of shape (..., 3), m."""
        array = numeric("points", points, np.float64)
        if array.shape[-1:] != (3,):
            raise InvalidValueError(f"`points` must be of shape (..., 3), not {array.shape}")
        heights = np.empty(array.shape[:-1])
        self._call("world_get_water_surface", array.reshape(-1, 3), heights.ctypes.data_as(ct.POINTER(ct.c_double)))
        if (heights == c.UNSET).any():
            raise InvalidValueError("the world has no water")
        return heights

    @property
    def threads(self) -> int:
        """How many threads a step may use, up to 1024. Set 0 for one a core. Results are the same on any number."""
        return int(self._get("world_get_threads"))

    @threads.setter
    def threads(self, value: int) -> None:
        self._call("world_set_threads", value)

    def set_thread_migration(self, allowed: bool) -> None:
        """Lets its threads move off the processor that the calling thread is using. Off by default; Linux only.

        On some virtual machines a second thread gains nothing without this. A copy or a snapshot does not keep it.
        """
        self._call("world_set_thread_migration", allowed)

    def set_simd(self, simd: Simd) -> None:
        """Limits the SIMD instructions in use to "best", "bits256" or "baseline". Results are the same under each."""
        self._call("world_set_simd", simd)

    def checksum(self) -> int:
        """A number that is the same for two worlds in the same state, to check that runs agree."""
        return int(self._get("world_get_checksum"))

    def snapshot(self) -> bytes:
        """Everything that it holds, but its thread count."""
        return self._read("world_get_snapshot").tobytes()

    @classmethod
    def from_snapshot(cls, snapshot: bytes) -> Self:
        """The world that a snapshot holds. It runs on one thread."""
        return cls.__new__(cls)._create("world_from_snapshot", snapshot)

    def save_snapshot(self, path: FilePath) -> None:
        """Writes a snapshot to a file. Whatever was there stays whole until the new file is."""
        self._call("world_save_snapshot", path)

    @classmethod
    def load_snapshot(cls, path: FilePath) -> Self:
        """The world that a snapshot file holds."""
        return cls.__new__(cls)._create("world_load_snapshot", path)

    def copy(self) -> Self:
        """An independent world in the same state."""
        return type(self).__new__(type(self))._adopt(self._get("world_clone"))

    def __copy__(self) -> Self:
        return self.copy()

    def __getstate__(self) -> dict[str, Any]:
        return {"snapshot": self.snapshot(), "threads": self.threads}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._create("world_from_snapshot", state["snapshot"]).threads = state["threads"]

    def __repr__(self) -> str:
        return "<closed World>" if self._pointer is None else f"<World at {self.time:g} s, ropes: {len(self.ropes)}>"
