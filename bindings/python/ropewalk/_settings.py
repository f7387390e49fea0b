# Made from include/ropewalk.h by tests/regenerate.
"""The tables of a scene file that are values in Python. Their defaults are the library's."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _native as c
from ._convert import default, stands_for

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import ArrayLike

    from ._values import FilePath, Wave
    from .options import Material, Shape, SolverKind


@stands_for(c.Solver)
@dataclass(frozen=True)
class Solver:
    """Chooses the solver.

    kind: The method. Default: `newton`.
    substeps: Steps a frame, from 1 to 100,000; `newton` takes more only where it would not converge. Default: the
        solver picks, and `newton` shortens its steps through shocks. 0 leaves it out.
    rebuilds: How often `implicit-cg` builds and solves its system in a step, from 1 to 1,000. Default 10.
    """

    kind: SolverKind = default(c.Solver, "kind")
    substeps: int = default(c.Solver, "substeps")
    rebuilds: int = default(c.Solver, "rebuilds")


@stands_for(c.Air)
@dataclass(frozen=True, kw_only=True)
class Air:
    """Air, which drags on ropes wherever they are not under water.

    linear_drag: N per (m/s) per metre of rope, zero or more. Default 0.
    quadratic_drag: N per (m/s)^2 per metre of rope, zero or more. Default 0.
    wind: The air's velocity, m/s. Default zero.
    """

    linear_drag: float = default(c.Air, "linear_drag")
    quadratic_drag: float = default(c.Air, "quadratic_drag")
    wind: ArrayLike = default(c.Air, "wind")


@stands_for(c.Water)
@dataclass(frozen=True, kw_only=True)
class Water:
    """Water, which fills everything below its level. Heights run against gravity.

    level: Height of the still surface, m. Default 0.
    density: kg/m^3, zero or more. Default 1025.
    current: m/s. Default zero.
    depth: From the surface down to a frictionless seabed, m, above zero. Default: no seabed.
    waves: Up to 1,000 wave trains, which add up. Default: none.
    """

    level: float = default(c.Water, "level")
    density: float = default(c.Water, "density")
    current: ArrayLike = default(c.Water, "current")
    depth: float | None = default(c.Water, "depth")
    waves: Sequence[Wave] = default(c.Water, "waves")


@stands_for(c.Ground)
@dataclass(frozen=True, kw_only=True)
class Ground:
    """Garrido's soft, level ground, which acts on the nodes of ropes below it. A plane obstacle is the firm kind.

    height: Against gravity, m. Default 0.
    repulsion: N per metre of depth, per metre of rope, zero or more. Default 2000.
    absorption: N per (m/s) of sinking, per metre of rope, zero or more. Default 40.
    friction: N per (m/s) of sliding, per metre of rope, zero or more. Default 4.
    """

    height: float = default(c.Ground, "height")
    repulsion: float = default(c.Ground, "repulsion")
    absorption: float = default(c.Ground, "absorption")
    friction: float = default(c.Ground, "friction")


@stands_for(c.SectionDef)
@dataclass(frozen=True, kw_only=True)
class SectionDef:
    """Describes one section of a rope: a length of one material, such as the chain at the foot of a mooring line.

    length: Unstretched length, m, above zero.
    segments: One or more. Default: its share of the rope's `segments`, by length. 0 leaves it out.
    diameter: Nominal diameter, m.
    material: Fills in each figure that the section leaves out, from the diameter.
    mass_per_length: kg/m.
    axial_stiffness: EA, N.
    axial_damping: N s: tension gains this times the strain rate.
    relative_damping: N s: resists the whole relative velocity of neighbouring nodes.
    bending_stiffness: EI, N m^2.
    bending_damping: N m^2 s: the bending moment gains this times the rate of curvature.
    flexion_damping: N s: as `relative_damping`, between each node and the next but one.
    twist_stiffness: GJ, N m^2.
    yield_curvature: 1/m: bending past it stays.
    rest_curvature: 1/m: the section is a coil of this curvature at rest.
    max_stretch: Strain that no segment may pass.
    breaking_load: Tension at which the section parts, N.
    compression: Whether a shortened segment pushes.
    friction: Coefficient of friction against ropes.
    volume_diameter: Diameter of equal volume, m, which water acts on.
    normal_drag: In water: drag coefficient on diameter x length.
    axial_drag: In water: drag coefficient on pi x diameter x length.
    added_mass: In water: added mass coefficient across the rope.
    axial_added_mass: In water: added mass coefficient along the rope.
    edgewise_stiffness: EI of a flat section that is bent in its own plane, N m^2.
    bending_friction: The moment that friction between its wires takes before they slip, N m.
    radial_stiffness: Of a soft jacket: N per metre of rope, per metre by which something presses into it.
    min_bend_radius: m. A tighter bend is reported by an event.
    """

    length: float = default(c.SectionDef, "length")
    segments: int = default(c.SectionDef, "segments")
    diameter: float | None = default(c.SectionDef, "diameter")
    material: Material | None = default(c.SectionDef, "material")
    mass_per_length: float | None = default(c.SectionDef, "mass_per_length")
    axial_stiffness: float | None = default(c.SectionDef, "axial_stiffness")
    axial_damping: float | None = default(c.SectionDef, "axial_damping")
    relative_damping: float | None = default(c.SectionDef, "relative_damping")
    bending_stiffness: float | None = default(c.SectionDef, "bending_stiffness")
    bending_damping: float | None = default(c.SectionDef, "bending_damping")
    flexion_damping: float | None = default(c.SectionDef, "flexion_damping")
    twist_stiffness: float | None = default(c.SectionDef, "twist_stiffness")
    yield_curvature: float | None = default(c.SectionDef, "yield_curvature")
    rest_curvature: float | None = default(c.SectionDef, "rest_curvature")
    max_stretch: float | None = default(c.SectionDef, "max_stretch")
    breaking_load: float | None = default(c.SectionDef, "breaking_load")
    compression: bool | None = default(c.SectionDef, "compression")
    friction: float | None = default(c.SectionDef, "friction")
    volume_diameter: float | None = default(c.SectionDef, "volume_diameter")
    normal_drag: float | None = default(c.SectionDef, "normal_drag")
    axial_drag: float | None = default(c.SectionDef, "axial_drag")
    added_mass: float | None = default(c.SectionDef, "added_mass")
    axial_added_mass: float | None = default(c.SectionDef, "axial_added_mass")
    edgewise_stiffness: float | None = default(c.SectionDef, "edgewise_stiffness")
    bending_friction: float | None = default(c.SectionDef, "bending_friction")
    radial_stiffness: float | None = default(c.SectionDef, "radial_stiffness")
    min_bend_radius: float | None = default(c.SectionDef, "min_bend_radius")


@stands_for(c.Circle)
@dataclass(frozen=True, kw_only=True)
class Circle:
    """A circle that a pin goes round, starting from where the pin is.

    center: A point on the axis, m. Default: the origin.
    axis: The axis; the pin turns about it by the right-hand rule. Default x.
    speed: rad/s. Default 0.
    radius: m, zero or more. Default: the pin's distance from the axis.
    ramp: Seconds taken to reach a new speed and radius, at the start too. Default 1.
    """

    center: ArrayLike = default(c.Circle, "center")
    axis: ArrayLike = default(c.Circle, "axis")
    speed: float = default(c.Circle, "speed")
    radius: float | None = default(c.Circle, "radius")
    ramp: float = default(c.Circle, "ramp")


@stands_for(c.Drum)
@dataclass(frozen=True, kw_only=True)
class Drum:
    """The drum of a winch. The rope that is stored on it lies in layers, and has no nodes.

    radius: Of the bare barrel, m, above zero. Needed.
    width: Between the flanges, m, at least the rope's diameter. Default: one layer holds all.
    stored: Unstretched metres on it, besides the rope's length, zero or more. An empty drum stops. Default 0.
    inertia: Of all that turns with it but the rope, about its axis, kg m^2, zero or more. Default 0.
    """

    radius: float = default(c.Drum, "radius")
    width: float | None = default(c.Drum, "width")
    stored: float = default(c.Drum, "stored")
    inertia: float = default(c.Drum, "inertia")


@stands_for(c.Spin)
@dataclass(frozen=True, kw_only=True)
class Spin:
    """How an obstacle turns by itself, as a drum, a roller or a turntable does.

    center: A point on the axis, m. It travels with the obstacle's track. Default: the obstacle's origin.
    axis: The axis; the obstacle turns about it by the right-hand rule. Default x.
    speed: rad/s. Default 0.
    ramp: Seconds taken to reach a new speed, at the start too. Default 1.
    """

    center: ArrayLike | None = default(c.Spin, "center")
    axis: ArrayLike = default(c.Spin, "axis")
    speed: float = default(c.Spin, "speed")
    ramp: float = default(c.Spin, "ramp")


@stands_for(c.PartDef)
@dataclass(frozen=True, kw_only=True)
class PartDef:
    """Describes one shape of a compound body, placed as it starts in the world.

    shape: A sphere, box, cylinder, capsule or closed mesh. Needed.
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
    rotation: Turns it about its own origin: a unit quaternion x, y, z, w. Default: none.
    """

    shape: Shape | None = default(c.PartDef, "shape")
    center: ArrayLike | None = default(c.PartDef, "center")
    radius: float | None = default(c.PartDef, "radius")
    size: ArrayLike | None = default(c.PartDef, "size")
    from_: ArrayLike | None = default(c.PartDef, "from_")
    to: ArrayLike | None = default(c.PartDef, "to")
    file: FilePath | None = default(c.PartDef, "file")
    vertices: ArrayLike = default(c.PartDef, "vertices")
    triangles: ArrayLike = default(c.PartDef, "triangles")
    scale: float | None = default(c.PartDef, "scale")
    position: ArrayLike | None = default(c.PartDef, "position")
    rotation: ArrayLike = default(c.PartDef, "rotation")


@stands_for(c.CrowdPlace)
@dataclass(frozen=True, kw_only=True)
class CrowdPlace:
    """A goal, or a stop on the way. A scene writes an area alone, or `{ area, deck, dwell }`.

    area: A walker has reached the place once its centre is in this.
    deck: The name of the deck that it lies on. Default: empty, for the team's deck.
    dwell: How long a walker stands at a stop. s, 0 to 1e9; default 0. Only for `via`, in the continuous model. One
        number, or (low, high).
    """

    area: ArrayLike = default(c.CrowdPlace, "area")
    deck: str = default(c.CrowdPlace, "deck")
    dwell: ArrayLike = default(c.CrowdPlace, "dwell")
