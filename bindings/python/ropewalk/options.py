# Made from include/ropewalk.h by tests/regenerate.
"""The keyword arguments that describe things. They are the keys of a scene file."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypedDict

if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence
    from typing import Any

    from numpy.typing import ArrayLike

    from ._settings import Circle, CrowdPlace, Drum, PartDef, SectionDef, Spin
    from ._solids import Body
    from ._thing import Thing
    from ._values import FilePath, Regions, Slide

Simd = Literal[
    "best",
    "bits256",
    "baseline",
]
EventKind = Literal[
    "parted",
    "cut",
    "released",
    "failed",
    "arrived",
    "struck",
    "stopped",
    "overbent",
]
SolverKind = Literal[
    "newton",
    "symplectic-euler",
    "heun",
    "implicit-cg",
]
Material = Literal[
    "manila",
    "polypropylene",
    "nylon",
    "polyester",
    "hmpe",
    "steel-wire",
    "chain",
]
Bending = Literal[
    "angle",
    "flexion",
]
Shape = Literal[
    "plane",
    "sphere",
    "box",
    "cylinder",
    "capsule",
    "mesh",
    "compound",
]
JointKind = Literal[
    "hinge",
    "slider",
]
Heuristic = Literal[
    "octile",
    "euclidean",
    "manhattan",
]
AfterAvoiding = Literal[
    "return",
    "replan",
]
CrowdModel = Literal[
    "lattice",
    "continuous",
]
Behaviour = Literal[
    "forward",
    "right",
    "left",
    "wait",
    "overtake",
    "follow",
    "move-back",
    "delayed",
    "arrived",
]


class RopeOptions(TypedDict, total=False):
    """Keyword arguments:

    name: Unique among ropes. Empty: one is made up.
    path: Two or more points, m. Nodes start along this polyline: one on each corner, and the rest evenly spaced.
    length: Unstretched length, m. Default: the sections', or the path's. Shorter starts stretched; longer than a
        two-point path sags.
    segments: From 1 to 2,000,000. Default 20.
    diameter: Nominal diameter, m, above zero.
    material: Fills in each optional figure that is left out, from the diameter.
    bending: Which springs carry `bending_stiffness`. Default: angle springs.
    compression: Whether a shortened segment pushes. Default: true, except for chain.
    keep_shape: The bends of `path` are the rope's shape at rest. Default false.
    collide: Whether it meets obstacles, bodies and other ropes. Default true.
    self_collision: Whether it meets itself. Default false.
    mass_per_length: kg/m, above zero.
    axial_stiffness: EA, N, above zero.
    axial_damping: N s: tension gains this times the strain rate. Default 0.
    relative_damping: N s: resists the whole relative velocity of neighbouring nodes, per metre between them, so it
        also slows rotation. Default 0.
    bending_stiffness: EI, N m^2. Default: the material's, or 0.
    bending_damping: N m^2 s: the bending moment gains this times the rate of curvature. Default 0.
    flexion_damping: N s: as `relative_damping`, between each node and the next but one. Default 0.
    twist_stiffness: GJ, N m^2. Default 0, which for a rope that yields or is curved at rest means EI / 1.3.
    yield_curvature: 1/m: bending past it stays. Default: none.
    rest_curvature: 1/m: the rope is a coil of this curvature at rest. Default 0.
    max_stretch: Strain that no segment may pass. Default: none.
    max_flexion: Share of its length by which a flexion spring may stretch or shorten; not kept by `newton`.
        Default: none.
    breaking_load: Tension at which the rope parts, N. Default: the material's, or none.
    velocity: At the start, of its free nodes and its loads, m/s. Default zero.
    friction: Coefficient of friction against ropes. Default 0.3.
    volume_diameter: Diameter of equal volume, m, which water acts on. Default: the material's, or `diameter`.
    normal_drag: In water: drag coefficient on diameter x length. Default 1.2.
    axial_drag: In water: drag coefficient on pi x diameter x length. Default 0.
    added_mass: In water: added mass coefficient across the rope. Default 1.
    axial_added_mass: In water: added mass coefficient along the rope. Default 0.
    sections: Lengths of different materials or segment sizes, from the start. They add up to the rope's length.
        Default: one, as the other fields describe it.
    edgewise_stiffness: EI of a flat cable that is bent in its own plane, N m^2, above zero. Default:
        `bending_stiffness`.
    edgewise: The direction of a flat cable's width at its start. Needed with `edgewise_stiffness`.
    bending_friction: The moment that friction between a bundle's wires takes before they slip, N m. Default 0.
    radial_stiffness: Of a soft jacket: N per metre of rope, per metre by which something presses into it, above
        zero. Default: rigid.
    min_bend_radius: m, above zero. A tighter bend is reported by an event, and adds no force. Default: none.
    """

    name: str
    path: ArrayLike
    length: float | None
    segments: int
    diameter: float
    material: Material | None
    bending: Bending
    compression: bool | None
    keep_shape: bool
    collide: bool
    self_collision: bool
    mass_per_length: float | None
    axial_stiffness: float | None
    axial_damping: float
    relative_damping: float
    bending_stiffness: float | None
    bending_damping: float
    flexion_damping: float
    twist_stiffness: float
    yield_curvature: float | None
    rest_curvature: float
    max_stretch: float | None
    max_flexion: float | None
    breaking_load: float | None
    velocity: ArrayLike
    friction: float
    volume_diameter: float | None
    normal_drag: float
    axial_drag: float
    added_mass: float
    axial_added_mass: float
    sections: Sequence[SectionDef | Mapping[str, Any]]
    edgewise_stiffness: float | None
    edgewise: ArrayLike | None
    bending_friction: float
    radial_stiffness: float | None
    min_bend_radius: float | None


class PinOptions(TypedDict, total=False):
    """Keyword arguments:

    name: Unique among pins. Empty: one is made up.
    clamp: Also hold the rope's direction and twist. Default false.
    sheave: Makes it a sheave, which the rope runs through. Default false.
    track: Rows of time (s) and x, y, z (m): followed smoothly, then held.
    circle: A circle to go round, instead of a track.
    turn: A clamp's rows of time (s) and radians about the rope.
    body: The body that it is fixed to. Default: the world.
    winch: Makes it a winch, which pays out this many unstretched metres a second. Negative hauls in.
    max_speed: The winch's highest speed, also while it renders, m/s, above zero. Default: no limit.
    max_acceleration: The winch's highest acceleration, m/s^2, above zero. Default: no limit.
    brake: N, zero or more. A winch renders above this tension (default: never); a sheave resists running with it
        (default 0).
    release: The time at which it lets go, s. Default: never.
    direction: The direction in which a clamp holds the rope, towards the rope's end; any length but zero. Default:
        that of the rope's path there, or of the rope itself once it has left its path.
    obstacle: The obstacle that it rides on. Default: the world.
    winch_rows: Makes it a winch whose speed follows these rows of time (s) and m/s, instead of `winch`: joined by
        straight lines, then held. A scene file gives the rows as `winch`.
    brake_rows: Rows of time (s) and N, instead of `brake`: joined by straight lines, then held. A scene file gives
        the rows as `brake`.
    max_pull: The tension at which the winch's motor stalls, N, zero or more. Default: no limit.
    drum: Makes the winch a drum. Its speeds and forces are then those of the first layer.
    radius: Of the sheave, to the rope's centre line, m, zero or more. Default 0.
    center: Of a sheave with a radius, m. It is this point that is held. Default: a radius inside the rope's bend at
        `at`.
    axis: Of a sheave with a radius, of either sign. Default: it swivels into the plane of the rope.
    efficiency: Of the sheave: the lower tension over the higher while rope runs round half a turn, above 0 and up
        to 1. Default 1.
    inertia: Of a sheave with a radius, about its axis, kg m^2, zero or more. Default 0.
    rotations: A clamp's rows of time (s) and its turn from how it was made, as a unit quaternion x, y, z, w:
        followed smoothly, then held.
    max_force: Makes it a hand, which pulls towards where it should be with no more than this, N, above zero.
        Default: no limit.
    max_torque: The most torque with which a clamp turns the rope, N m, above zero. Default: no limit.
    """

    name: str
    clamp: bool
    sheave: bool
    track: ArrayLike
    circle: Circle | Mapping[str, Any] | None
    turn: ArrayLike
    body: Body | str | None
    winch: float | None
    max_speed: float | None
    max_acceleration: float | None
    brake: float | None
    release: float | None
    direction: ArrayLike | None
    obstacle: Thing | str | None
    winch_rows: ArrayLike
    brake_rows: ArrayLike
    max_pull: float | None
    drum: Drum | Mapping[str, Any] | None
    radius: float
    center: ArrayLike | None
    axis: ArrayLike | None
    efficiency: float | None
    inertia: float
    rotations: ArrayLike
    max_force: float | None
    max_torque: float | None


class LoadOptions(TypedDict, total=False):
    """Keyword arguments:

    name: Unique among loads. Empty: one is made up.
    mass: kg, zero or more. Default 0.
    volume: Water that it displaces, m^3, zero or more. Default 0.
    drag_area: In water: drag coefficient x area, m^2, zero or more. Default 0.
    added_mass: In water: added mass coefficient on `volume`, zero or more. Default 0.
    force: A steady force on it, N. Default zero.
    slide: How it runs along the rope. Default: it does not. It is "free", or unstretched m/s towards the rope's
        end.
    brake: The force with which a freely sliding load grips the rope, N, zero or more. Default 0.
    """

    name: str
    mass: float
    volume: float
    drag_area: float
    added_mass: float
    force: ArrayLike
    slide: Slide | None
    brake: float


class ObstacleOptions(TypedDict, total=False):
    """Keyword arguments:

    name: Unique among obstacles. Empty: one is made up.
    point: A point of a plane, m. Default: the origin.
    normal: A plane's normal, which points out of it. Default y.
    center: Of a sphere or box, m. Default: the origin.
    radius: Of a sphere, cylinder or capsule, m, above zero.
    size: A box's full extents, m, above zero.
    from_: One end of the axis of a cylinder or capsule, m.
    to: The other end, m.
    file: A mesh's STL or OBJ file.
    vertices: A mesh's vertices, instead of a file.
    triangles: A mesh's triangles, as indices into `vertices` from 0.
    scale: Metres per unit of a mesh, above zero. Default 1.
    position: Where a mesh's origin goes after scaling, m. Default: the origin.
    rotation: Turns it about its origin: a unit quaternion x, y, z, w. Default: none.
    track: Rows of time (s) and x, y, z (m) of its origin: followed smoothly, then held.
    friction: The coefficient of every rope's contact with it, zero or more; against a body the lower holds. Default
        0.5.
    restitution: From 0 (dead impacts, the default) to 1.
    spin: Makes it turn. Default: it does not.
    """

    name: str
    point: ArrayLike | None
    normal: ArrayLike | None
    center: ArrayLike | None
    radius: float | None
    size: ArrayLike | None
    from_: ArrayLike | None
    to: ArrayLike | None
    file: FilePath | None
    vertices: ArrayLike
    triangles: ArrayLike
    scale: float | None
    position: ArrayLike | None
    rotation: ArrayLike
    track: ArrayLike
    friction: float
    restitution: float
    spin: Spin | Mapping[str, Any] | None


class BodyOptions(TypedDict, total=False):
    """Keyword arguments:

    name: Unique among bodies. Empty: one is made up.
    host: The host moves it, and asks each frame what force the ropes put on it. Default false.
    center: The centre of mass, m, unless it is a cylinder or a capsule. Default: the origin, or for a mesh or a
        compound where even density puts it.
    radius: Of a sphere, cylinder or capsule, m, above zero.
    size: A box's full extents, m, above zero.
    from_: One end of the axis of a cylinder or capsule, m.
    to: The other end, m.
    rotation: Its orientation: a unit quaternion x, y, z, w. It turns a mesh about the mesh's origin, and leaves a
        compound's parts as they are placed. Default: none.
    mass: kg, above zero.
    inertia: Moments of inertia about its own x, y and z, kg m^2. Default: the shape's.
    velocity: At the start, m/s. Default zero.
    angular_velocity: At the start, rad/s about the world's axes. Default zero.
    force: A steady force on its centre, such as thrust, N. Default zero.
    friction: Coefficient of friction; against another solid the lower holds. Default 0.5.
    restitution: From 0 (dead impacts, the default) to 1; against another solid the higher holds.
    drag: In water: drag coefficient on its frontal area, zero or more. Default 1.
    added_mass: In water: added mass coefficient on the volume that it displaces, zero or more. Default 0.5.
    file: A mesh's STL or OBJ file.
    vertices: A mesh's vertices, instead of a file.
    triangles: A mesh's triangles, as indices into `vertices` from 0.
    scale: Metres per unit of a mesh, above zero. Default 1.
    position: Where a mesh's origin goes after scaling, m. Default: the origin.
    parts: A compound's shapes, up to 1000. Where they overlap, both count.
    inertia_products: With `inertia`: the tensor's entries yz, zx and xy, kg m^2. Default zero.
    host_added_mass: For one of the host's: the mass that water adds along its own x, y and z, kg, zero or more.
        Default zero.
    max_force: A hand holds it, and draws its centre to where it should be with no more than this, N, above zero.
        Default: none does.
    max_torque: A hand holds it, and turns it as it should be with no more than this, N m, above zero. Default: none
        does.
    track: With `max_force`: rows of time (s) and x, y, z (m) of its centre, followed smoothly and then held.
    rotations: With `max_torque`: rows of time (s) and its orientation, as a unit quaternion x, y, z, w, followed
        smoothly and then held.
    """

    name: str
    host: bool
    center: ArrayLike | None
    radius: float | None
    size: ArrayLike | None
    from_: ArrayLike | None
    to: ArrayLike | None
    rotation: ArrayLike
    mass: float
    inertia: ArrayLike | None
    velocity: ArrayLike
    angular_velocity: ArrayLike
    force: ArrayLike
    friction: float
    restitution: float
    drag: float
    added_mass: float
    file: FilePath | None
    vertices: ArrayLike
    triangles: ArrayLike
    scale: float | None
    position: ArrayLike | None
    parts: Sequence[PartDef | Mapping[str, Any]]
    inertia_products: ArrayLike
    host_added_mass: ArrayLike
    max_force: float | None
    max_torque: float | None
    track: ArrayLike
    rotations: ArrayLike


class JointOptions(TypedDict, total=False):
    """Keyword arguments:

    name: Unique among joints. Empty: one is made up.
    other: The body that it is joined to. The two do not collide. Default: the world.
    point: A point on the axis, in the world, m. Default: the centre of `body`.
    axis: The axis, in the world. Needed.
    range: The least and the greatest position, with 0 between them. Its stops there are dead. Default: no limit.
    speed: Gives it a motor that runs at this speed, of either sign. With 0 and `max_effort` it is a brake. Default:
        it is free.
    speed_rows: Rows of time (s) and speed, instead of `speed`: joined by straight lines, then held. A scene file
        gives the rows as `speed`.
    max_effort: The most that the motor gives, zero or more. Default: no limit.
    """

    name: str
    other: Body | str | None
    point: ArrayLike | None
    axis: ArrayLike | None
    range: ArrayLike | None
    speed: float | None
    speed_rows: ArrayLike
    max_effort: float | None


class TubeOptions(TypedDict, total=False):
    """Keyword arguments:

    sides: Faces round the rope, from 3 to 128. Default 12.
    rings_per_segment: Rings of vertices for each segment, from 1 to 64. Default 4.
    origin: Subtracted from each position before it is rounded to single precision, m. Default zero.
    texture_length: Metres of unstretched rope for each unit of the texture's v, above zero. Default 1.
    caps: Whether flat discs close the ends. Default true.
    """

    sides: int
    rings_per_segment: int
    origin: ArrayLike
    texture_length: float
    caps: bool


class CrowdOptions(TypedDict, total=False):
    """Keyword arguments:

    cell: The side of a cell, which holds one walker. m, 0.01 to 100; default 0.5.
    map: Where a Moving AI map is kept.
    grid: An array of rows by columns from the origin, that is 0 in a wall. It takes the place of `floor` and `map`.
    walls: Areas taken out of the floor or the map for good. Default none.
    obstacles: Areas blocked by things that the host can move or remove. Default none.
    capacity: Flow through a saturated opening. Persons per second and metre, 0.1 to 1000; default 1.9.
    rules: `false` is the baseline without priorities, lanes or turns. Default `true`.
    heuristic: A*'s heuristic. Default octile.
    after_avoiding: Whether a walker returns to its path or replans. Default return.
    seed: Decides everything that is drawn at random. Default 0.
    model: How walkers move. Default: on the lattice.
    field_spacing: The distance between the nodes of the continuous model's route fields. m, 0.05 to 1; default 0.2.
    floor_shapes: More of `floor`, in any shape.
    wall_shapes: More `walls`, in any shape.
    obstacle_shapes: More `obstacles`, in any shape.
    """

    cell: float
    map: FilePath | None
    grid: ArrayLike | None
    walls: Regions
    obstacles: Regions
    capacity: float
    rules: bool
    heuristic: Heuristic
    after_avoiding: AfterAvoiding
    seed: int
    model: CrowdModel
    field_spacing: float
    floor_shapes: Regions
    wall_shapes: Regions
    obstacle_shapes: Regions


class TeamOptions(TypedDict, total=False):
    """Keyword arguments:

    count: How many walkers to place; 0 makes a team to be filled later. Default 1.
    start: Walkers are placed on free cells of this area, by the seed.
    goals: Any one of these areas will do. At least one.
    via: Areas to visit first, in order. Default none.
    speed: Preferred speed. m/s, from 0.01 to 100 cells a second, or 0.005 to 6 in the continuous model; default
        1.34. One number, or (low, high).
    delay: The wait between being placed and setting off. s, 0 to 1e9; default 0. One number, or (low, high).
    priority: Higher goes first. Default 0.
    leave: `false`: stays at the goal, and still makes way for others. Default `true`.
    together: Walks as one group. Default `false`.
    start_shape: Stands instead of `start`. Default none.
    goal_places: More `goals`, in any shape and on any deck.
    via_places: More stops, after those of `via`: in any shape, on any deck, and with a time to stand there.
    radius: The radius of a body. m, 0.05 to 0.6; default 0.18. This and the rest need the continuous model.
    deck: The name of the deck where `start` lies, and any place that names none. Default: empty, for `main`.
    speed_up: The speed up a stair, along its slope, m/s. Default: 0.5 of `speed`.
    speed_down: The speed down a stair, along its slope, m/s. Default: 0.6 of `speed`.
    rate: Makes the team a source of this many persons a second: walker k appears at `delay` + k / `rate`, or once
        there is room. Default: all are there from the start.
    """

    count: int
    start: ArrayLike
    goals: Regions
    via: Regions
    speed: ArrayLike
    delay: ArrayLike
    priority: int
    leave: bool
    together: bool
    start_shape: ArrayLike | None
    goal_places: Sequence[CrowdPlace | Mapping[str, Any]]
    via_places: Sequence[CrowdPlace | Mapping[str, Any]]
    radius: float
    deck: str
    speed_up: ArrayLike | None
    speed_down: ArrayLike | None
    rate: float | None


class DoorOptions(TypedDict, total=False):
    """Keyword arguments:

    name: Unique among the doors. Left empty, the Nth door is called `doorN`.
    closed: Rows of from and until, in seconds of the crowd's time; until may be infinite. Default none.
    shape: Stands instead of `area`. Default none.
    deck: The name of the deck that it lies on. Default: empty, for `main`.
    flow: At most this many persons a second pass it, both ways together. Default: no limit. Needs the continuous
        model.
    """

    name: str
    closed: ArrayLike
    shape: ArrayLike | None
    deck: str
    flow: float | None


class DeckOptions(TypedDict, total=False):
    """Keyword arguments:

    floor: The walkable areas. At least one.
    walls: Areas taken out of the floor for good. Default none.
    obstacles: Areas blocked by things that the host can move or remove. Default none.
    """

    floor: Regions
    walls: Regions
    obstacles: Regions


class StairOptions(TypedDict, total=False):
    """Keyword arguments:

    name: Unique among the decks and stairs. Left empty, the Nth stair is called `stairN`.
    """

    name: str


class ZoneOptions(TypedDict, total=False):
    """Keyword arguments:

    deck: The name of its deck. Default: empty, for `main`.
    """

    deck: str


class VehicleOptions(TypedDict, total=False):
    """Keyword arguments:

    name: Unique among the vehicles. Left empty, the Nth vehicle is called `vehicleN`.
    deck: The name of its deck. Default: empty, for `main`.
    """

    name: str
    deck: str
