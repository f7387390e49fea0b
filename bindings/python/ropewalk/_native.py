# Made from include/ropewalk.h by tests/regenerate.
"""The C interface in ctypes."""

import ctypes as ct
from typing import Any

VERSION = "0.1.0"
VERSION_MAJOR = 0
VERSION_MINOR = 1
VERSION_PATCH = 0
UNSET = -1e300
START = 0.0
END = 1e300
FREE = 1e299
TUBE_FLOATS_PER_VERTEX = 8


class Id(ct.c_uint64):
    pass


class Kind(ct.c_uint32):
    pass


class Status(ct.c_uint32):
    pass


class Simd(ct.c_uint32):
    pass


class EventKind(ct.c_uint32):
    pass


class SolverKind(ct.c_uint32):
    pass


class Material(ct.c_uint32):
    pass


class Bending(ct.c_uint32):
    pass


class Choice(ct.c_uint32):
    pass


class Shape(ct.c_uint32):
    pass


class JointKind(ct.c_uint32):
    pass


class Heuristic(ct.c_uint32):
    pass


class AfterAvoiding(ct.c_uint32):
    pass


class CrowdModel(ct.c_uint32):
    pass


class Cover(ct.c_uint8):
    pass


class Behaviour(ct.c_uint32):
    pass


class Error(ct.Structure):
    _fields_ = (
        ("status", Status),
        ("message", ct.c_char * 1020),
    )


class Energy(ct.Structure):
    _fields_ = (
        ("kinetic", ct.c_double),
        ("potential", ct.c_double),
        ("elastic", ct.c_double),
        ("total", ct.c_double),
    )


class Effort(ct.Structure):
    _fields_ = (
        ("substeps", ct.c_uint32),
        ("iterations", ct.c_uint32),
        ("retries", ct.c_uint32),
        ("failed", ct.c_bool),
    )


class Vec3(ct.Structure):
    _fields_ = (
        ("x", ct.c_double),
        ("y", ct.c_double),
        ("z", ct.c_double),
    )


class Event(ct.Structure):
    _fields_ = (
        ("kind", EventKind),
        ("id", Id),
        ("other", Id),
        ("distance", ct.c_double),
        ("position", Vec3),
        ("speed", ct.c_double),
    )


class Contact(ct.Structure):
    _fields_ = (
        ("first", Id),
        ("second", Id),
        ("point", Vec3),
        ("normal", Vec3),
        ("force", Vec3),
    )


class Solver(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("kind", SolverKind),
        ("substeps", ct.c_uint32),
        ("rebuilds", ct.c_uint32),
    )


class Air(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("linear_drag", ct.c_double),
        ("quadratic_drag", ct.c_double),
        ("wind", Vec3),
    )


class Wave(ct.Structure):
    _fields_ = (
        ("height", ct.c_double),
        ("period", ct.c_double),
        ("direction", Vec3),
        ("phase", ct.c_double),
    )


class Water(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("level", ct.c_double),
        ("density", ct.c_double),
        ("current", Vec3),
        ("depth", ct.c_double),
        ("waves", ct.POINTER(Wave)),
        ("wave_count", ct.c_size_t),
    )


class Ground(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("height", ct.c_double),
        ("repulsion", ct.c_double),
        ("absorption", ct.c_double),
        ("friction", ct.c_double),
    )


class SectionDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("length", ct.c_double),
        ("segments", ct.c_size_t),
        ("diameter", ct.c_double),
        ("material", Material),
        ("mass_per_length", ct.c_double),
        ("axial_stiffness", ct.c_double),
        ("axial_damping", ct.c_double),
        ("relative_damping", ct.c_double),
        ("bending_stiffness", ct.c_double),
        ("bending_damping", ct.c_double),
        ("flexion_damping", ct.c_double),
        ("twist_stiffness", ct.c_double),
        ("yield_curvature", ct.c_double),
        ("rest_curvature", ct.c_double),
        ("max_stretch", ct.c_double),
        ("breaking_load", ct.c_double),
        ("compression", Choice),
        ("friction", ct.c_double),
        ("volume_diameter", ct.c_double),
        ("normal_drag", ct.c_double),
        ("axial_drag", ct.c_double),
        ("added_mass", ct.c_double),
        ("axial_added_mass", ct.c_double),
        ("edgewise_stiffness", ct.c_double),
        ("bending_friction", ct.c_double),
        ("radial_stiffness", ct.c_double),
        ("min_bend_radius", ct.c_double),
    )


class RopeDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("path", ct.POINTER(Vec3)),
        ("path_count", ct.c_size_t),
        ("length", ct.c_double),
        ("segments", ct.c_size_t),
        ("diameter", ct.c_double),
        ("material", Material),
        ("bending", Bending),
        ("compression", Choice),
        ("keep_shape", ct.c_bool),
        ("collide", ct.c_bool),
        ("self_collision", ct.c_bool),
        ("mass_per_length", ct.c_double),
        ("axial_stiffness", ct.c_double),
        ("axial_damping", ct.c_double),
        ("relative_damping", ct.c_double),
        ("bending_stiffness", ct.c_double),
        ("bending_damping", ct.c_double),
        ("flexion_damping", ct.c_double),
        ("twist_stiffness", ct.c_double),
        ("yield_curvature", ct.c_double),
        ("rest_curvature", ct.c_double),
        ("max_stretch", ct.c_double),
        ("max_flexion", ct.c_double),
        ("breaking_load", ct.c_double),
        ("velocity", Vec3),
        ("friction", ct.c_double),
        ("volume_diameter", ct.c_double),
        ("normal_drag", ct.c_double),
        ("axial_drag", ct.c_double),
        ("added_mass", ct.c_double),
        ("axial_added_mass", ct.c_double),
        ("sections", ct.POINTER(SectionDef)),
        ("section_count", ct.c_size_t),
        ("edgewise_stiffness", ct.c_double),
        ("edgewise", Vec3),
        ("bending_friction", ct.c_double),
        ("radial_stiffness", ct.c_double),
        ("min_bend_radius", ct.c_double),
    )


class RopeEnd(ct.Structure):
    _fields_ = (
        ("rope", Id),
        ("at", ct.c_double),
    )


class JunctionDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("ends", ct.POINTER(RopeEnd)),
        ("end_count", ct.c_size_t),
        ("passes", ct.c_bool),
        ("reserved_1", ct.c_uint64),
        ("rigid", ct.c_bool),
    )


class TubeDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("sides", ct.c_uint32),
        ("rings_per_segment", ct.c_uint32),
        ("origin", Vec3),
        ("texture_length", ct.c_double),
        ("caps", ct.c_bool),
    )


class TrackPoint(ct.Structure):
    _fields_ = (
        ("time", ct.c_double),
        ("position", Vec3),
    )


class Circle(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("center", Vec3),
        ("axis", Vec3),
        ("speed", ct.c_double),
        ("radius", ct.c_double),
        ("ramp", ct.c_double),
    )


class TurnPoint(ct.Structure):
    _fields_ = (
        ("time", ct.c_double),
        ("angle", ct.c_double),
    )


class Row2(ct.Structure):
    _fields_ = (("values", ct.c_double * 2),)


class Drum(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("radius", ct.c_double),
        ("width", ct.c_double),
        ("stored", ct.c_double),
        ("inertia", ct.c_double),
    )


class Row5(ct.Structure):
    _fields_ = (("values", ct.c_double * 5),)


class PinDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("rope", Id),
        ("at", ct.c_double),
        ("clamp", ct.c_bool),
        ("sheave", ct.c_bool),
        ("track", ct.POINTER(TrackPoint)),
        ("track_count", ct.c_size_t),
        ("circle", ct.POINTER(Circle)),
        ("turn", ct.POINTER(TurnPoint)),
        ("turn_count", ct.c_size_t),
        ("body", Id),
        ("winch", ct.c_double),
        ("max_speed", ct.c_double),
        ("max_acceleration", ct.c_double),
        ("brake", ct.c_double),
        ("release", ct.c_double),
        ("direction", Vec3),
        ("obstacle", Id),
        ("winch_rows", ct.POINTER(Row2)),
        ("winch_row_count", ct.c_size_t),
        ("brake_rows", ct.POINTER(Row2)),
        ("brake_row_count", ct.c_size_t),
        ("max_pull", ct.c_double),
        ("drum", ct.POINTER(Drum)),
        ("radius", ct.c_double),
        ("center", Vec3),
        ("axis", Vec3),
        ("efficiency", ct.c_double),
        ("inertia", ct.c_double),
        ("rotations", ct.POINTER(Row5)),
        ("rotation_count", ct.c_size_t),
        ("max_force", ct.c_double),
        ("max_torque", ct.c_double),
    )


class LoadDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("rope", Id),
        ("at", ct.c_double),
        ("mass", ct.c_double),
        ("volume", ct.c_double),
        ("drag_area", ct.c_double),
        ("added_mass", ct.c_double),
        ("force", Vec3),
        ("slide", ct.c_double),
        ("brake", ct.c_double),
    )


class Triangle(ct.Structure):
    _fields_ = (
        ("a", ct.c_uint32),
        ("b", ct.c_uint32),
        ("c", ct.c_uint32),
    )


class Quat(ct.Structure):
    _fields_ = (
        ("x", ct.c_double),
        ("y", ct.c_double),
        ("z", ct.c_double),
        ("w", ct.c_double),
    )


class Spin(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("center", Vec3),
        ("axis", Vec3),
        ("speed", ct.c_double),
        ("ramp", ct.c_double),
    )


class ObstacleDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("shape", Shape),
        ("point", Vec3),
        ("normal", Vec3),
        ("center", Vec3),
        ("radius", ct.c_double),
        ("size", Vec3),
        ("from_", Vec3),
        ("to", Vec3),
        ("file", ct.c_char_p),
        ("vertices", ct.POINTER(Vec3)),
        ("vertex_count", ct.c_size_t),
        ("triangles", ct.POINTER(Triangle)),
        ("triangle_count", ct.c_size_t),
        ("scale", ct.c_double),
        ("position", Vec3),
        ("rotation", Quat),
        ("track", ct.POINTER(TrackPoint)),
        ("track_count", ct.c_size_t),
        ("friction", ct.c_double),
        ("restitution", ct.c_double),
        ("spin", ct.POINTER(Spin)),
    )


class PartDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("shape", Shape),
        ("center", Vec3),
        ("radius", ct.c_double),
        ("size", Vec3),
        ("from_", Vec3),
        ("to", Vec3),
        ("file", ct.c_char_p),
        ("vertices", ct.POINTER(Vec3)),
        ("vertex_count", ct.c_size_t),
        ("triangles", ct.POINTER(Triangle)),
        ("triangle_count", ct.c_size_t),
        ("scale", ct.c_double),
        ("position", Vec3),
        ("rotation", Quat),
    )


class BodyDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("shape", Shape),
        ("host", ct.c_bool),
        ("center", Vec3),
        ("radius", ct.c_double),
        ("size", Vec3),
        ("from_", Vec3),
        ("to", Vec3),
        ("rotation", Quat),
        ("mass", ct.c_double),
        ("inertia", Vec3),
        ("velocity", Vec3),
        ("angular_velocity", Vec3),
        ("force", Vec3),
        ("friction", ct.c_double),
        ("restitution", ct.c_double),
        ("drag", ct.c_double),
        ("added_mass", ct.c_double),
        ("file", ct.c_char_p),
        ("vertices", ct.POINTER(Vec3)),
        ("vertex_count", ct.c_size_t),
        ("triangles", ct.POINTER(Triangle)),
        ("triangle_count", ct.c_size_t),
        ("scale", ct.c_double),
        ("position", Vec3),
        ("parts", ct.POINTER(PartDef)),
        ("part_count", ct.c_size_t),
        ("inertia_products", Vec3),
        ("host_added_mass", Vec3),
        ("max_force", ct.c_double),
        ("max_torque", ct.c_double),
        ("track", ct.POINTER(TrackPoint)),
        ("track_count", ct.c_size_t),
        ("rotations", ct.POINTER(Row5)),
        ("rotation_count", ct.c_size_t),
    )


class JointDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("kind", JointKind),
        ("body", Id),
        ("other", Id),
        ("point", Vec3),
        ("axis", Vec3),
        ("range", ct.POINTER(Row2)),
        ("speed", ct.c_double),
        ("speed_rows", ct.POINTER(Row2)),
        ("speed_row_count", ct.c_size_t),
        ("max_effort", ct.c_double),
    )


class Area(ct.Structure):
    _fields_ = (
        ("x0", ct.c_double),
        ("y0", ct.c_double),
        ("x1", ct.c_double),
        ("y1", ct.c_double),
    )


class Vec2(ct.Structure):
    _fields_ = (
        ("x", ct.c_double),
        ("y", ct.c_double),
    )


class Region(ct.Structure):
    _fields_ = (
        ("area", Area),
        ("corners", ct.POINTER(Vec2)),
        ("corner_count", ct.c_size_t),
        ("wkt", ct.c_char_p),
    )


class CrowdDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("cell", ct.c_double),
        ("floor", ct.POINTER(Area)),
        ("floor_count", ct.c_size_t),
        ("map", ct.c_char_p),
        ("grid", ct.POINTER(ct.c_uint8)),
        ("grid_columns", ct.c_size_t),
        ("grid_rows", ct.c_size_t),
        ("walls", ct.POINTER(Area)),
        ("wall_count", ct.c_size_t),
        ("obstacles", ct.POINTER(Area)),
        ("obstacle_count", ct.c_size_t),
        ("capacity", ct.c_double),
        ("rules", ct.c_bool),
        ("heuristic", Heuristic),
        ("after_avoiding", AfterAvoiding),
        ("seed", ct.c_uint64),
        ("model", CrowdModel),
        ("field_spacing", ct.c_double),
        ("floor_shapes", ct.POINTER(Region)),
        ("floor_shape_count", ct.c_size_t),
        ("wall_shapes", ct.POINTER(Region)),
        ("wall_shape_count", ct.c_size_t),
        ("obstacle_shapes", ct.POINTER(Region)),
        ("obstacle_shape_count", ct.c_size_t),
    )


class Span(ct.Structure):
    _fields_ = (
        ("low", ct.c_double),
        ("high", ct.c_double),
    )


class DoorDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("area", Area),
        ("closed", ct.POINTER(Span)),
        ("closed_count", ct.c_size_t),
        ("shape", ct.POINTER(Region)),
        ("deck", ct.c_char_p),
        ("flow", ct.c_double),
    )


class CrowdPlace(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("area", Region),
        ("deck", ct.c_char_p),
        ("dwell", Span),
    )


class TeamDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("count", ct.c_size_t),
        ("start", Area),
        ("goals", ct.POINTER(Area)),
        ("goal_count", ct.c_size_t),
        ("via", ct.POINTER(Area)),
        ("via_count", ct.c_size_t),
        ("speed", Span),
        ("delay", Span),
        ("priority", ct.c_int32),
        ("leave", ct.c_bool),
        ("together", ct.c_bool),
        ("start_shape", ct.POINTER(Region)),
        ("goal_places", ct.POINTER(CrowdPlace)),
        ("goal_place_count", ct.c_size_t),
        ("via_places", ct.POINTER(CrowdPlace)),
        ("via_place_count", ct.c_size_t),
        ("radius", ct.c_double),
        ("deck", ct.c_char_p),
        ("speed_up", ct.POINTER(Span)),
        ("speed_down", ct.POINTER(Span)),
        ("rate", ct.c_double),
    )


class DeckDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("elevation", ct.c_double),
        ("floor", ct.POINTER(Region)),
        ("floor_count", ct.c_size_t),
        ("walls", ct.POINTER(Region)),
        ("wall_count", ct.c_size_t),
        ("obstacles", ct.POINTER(Region)),
        ("obstacle_count", ct.c_size_t),
    )


class DeckPair(ct.Structure):
    _fields_ = (
        ("lower", ct.c_char_p),
        ("upper", ct.c_char_p),
    )


class Edge(ct.Structure):
    _fields_ = (
        ("start", Vec2),
        ("end", Vec2),
    )


class StairDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("decks", DeckPair),
        ("foot", Edge),
        ("head", Edge),
    )


class ZoneDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("area", Region),
        ("deck", ct.c_char_p),
        ("speed_factor", ct.c_double),
    )


class Row4(ct.Structure):
    _fields_ = (("values", ct.c_double * 4),)


class VehicleDef(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("name", ct.c_char_p),
        ("deck", ct.c_char_p),
        ("area", Region),
        ("track", ct.POINTER(Row4)),
        ("track_count", ct.c_size_t),
    )


class BodyState(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("position", Vec3),
        ("rotation", Quat),
        ("velocity", Vec3),
        ("angular_velocity", Vec3),
        ("mass", ct.c_double),
        ("inertia", ct.c_double * 9),
        ("added_mass", ct.c_double * 9),
    )


class Wrench(ct.Structure):
    _fields_ = (
        ("force", Vec3),
        ("torque", Vec3),
    )


class CrowdState(ct.Structure):
    _fields_ = (
        ("time", ct.c_double),
        ("bounds", Area),
        ("cell", ct.c_double),
        ("columns", ct.c_size_t),
        ("rows", ct.c_size_t),
        ("walker_count", ct.c_size_t),
        ("finished", ct.c_bool),
        ("zone_count", ct.c_size_t),
    )


class JointState(ct.Structure):
    _fields_ = (
        ("position", ct.c_double),
        ("speed", ct.c_double),
        ("effort", ct.c_double),
        ("force", Vec3),
        ("point", Vec3),
        ("axis", Vec3),
    )


class LoadState(ct.Structure):
    _fields_ = (
        ("rope", Id),
        ("mass", ct.c_double),
        ("position", Vec3),
        ("velocity", Vec3),
        ("distance", ct.c_double),
        ("speed", ct.c_double),
    )


class ObstacleState(ct.Structure):
    _fields_ = (
        ("position", Vec3),
        ("rotation", Quat),
    )


class Cell(ct.Structure):
    _fields_ = (
        ("column", ct.c_size_t),
        ("row", ct.c_size_t),
    )


class PinState(ct.Structure):
    _fields_ = (
        ("rope", Id),
        ("position", Vec3),
        ("force", Vec3),
        ("torque", Vec3),
        ("distance", ct.c_double),
        ("speed", ct.c_double),
        ("holding", ct.c_bool),
        ("stored", ct.c_double),
        ("axis", Vec3),
    )


class Peak(ct.Structure):
    _fields_ = (
        ("force", ct.c_double),
        ("time", ct.c_double),
    )


class RopeState(ct.Structure):
    _fields_ = (
        ("node_count", ct.c_size_t),
        ("length", ct.c_double),
        ("breaking_load", ct.c_double),
        ("least_bend_radius", ct.c_double),
    )


class Vec3f(ct.Structure):
    _fields_ = (
        ("x", ct.c_float),
        ("y", ct.c_float),
        ("z", ct.c_float),
    )


class Clearance(ct.Structure):
    _fields_ = (
        ("distance", ct.c_double),
        ("segment", ct.c_size_t),
        ("other", Id),
    )


class TubeSize(ct.Structure):
    _fields_ = (
        ("vertex_count", ct.c_size_t),
        ("index_count", ct.c_size_t),
    )


class Bend(ct.Structure):
    _fields_ = (
        ("distance", ct.c_double),
        ("position", Vec3),
        ("curvature", ct.c_double),
        ("moment", ct.c_double),
        ("twist", ct.c_double),
    )


class SceneSettings(ct.Structure):
    _fields_ = (
        ("struct_size", ct.c_size_t),
        ("duration", ct.c_double),
        ("rate", ct.c_double),
        ("seed", ct.c_uint64),
        ("settle", ct.c_bool),
        ("reserved_1", ct.c_uint64),
        ("settle_ropes", ct.c_bool),
    )


class VehicleState(ct.Structure):
    _fields_ = (
        ("deck", Id),
        ("position", Vec2),
        ("heading", ct.c_double),
    )


class TeamState(ct.Structure):
    _fields_ = (
        ("walker_count", ct.c_size_t),
        ("arrival_count", ct.c_uint64),
        ("min_travel_time", ct.c_double),
        ("mean_travel_time", ct.c_double),
        ("max_travel_time", ct.c_double),
    )


class WalkerState(ct.Structure):
    _fields_ = (
        ("id", Id),
        ("team", Id),
        ("number", ct.c_uint64),
        ("position", Vec2),
        ("velocity", Vec2),
        ("heading", ct.c_double),
        ("speed", ct.c_double),
        ("behaviour", Behaviour),
        ("elevation", ct.c_double),
        ("level", Id),
        ("radius", ct.c_double),
    )


class Arrival(ct.Structure):
    _fields_ = (
        ("walker", Id),
        ("team", Id),
        ("number", ct.c_uint64),
        ("time", ct.c_double),
        ("travel_time", ct.c_double),
        ("position", Vec2),
        ("left", ct.c_bool),
    )


# Each enumeration's values.
WORDS: dict[Any, dict[str, int]] = {
    Kind: {
        "none": 0,
        "rope": 1,
        "pin": 2,
        "load": 3,
        "junction": 4,
        "obstacle": 5,
        "body": 6,
        "team": 7,
        "door": 8,
        "walker": 9,
        "crowd-obstacle": 10,
        "deck": 11,
        "stair": 12,
        "vehicle": 13,
        "joint": 14,
    },
    Status: {
        "ok": 0,
        "null-pointer": 1,
        "invalid-value": 2,
        "unknown-name": 3,
        "stale-id": 4,
        "buffer-too-small": 5,
        "struct-size": 6,
        "unsupported": 7,
        "not-converged": 8,
        "no-equilibrium": 9,
        "file": 10,
        "snapshot": 11,
        "no-crowd": 12,
        "no-room": 13,
        "unreachable": 14,
        "internal": 15,
    },
    Simd: {
        "best": 0,
        "bits256": 1,
        "baseline": 2,
    },
    EventKind: {
        "parted": 1,
        "cut": 2,
        "released": 3,
        "failed": 4,
        "arrived": 5,
        "struck": 6,
        "stopped": 7,
        "overbent": 8,
    },
    SolverKind: {
        "newton": 0,
        "symplectic-euler": 1,
        "heun": 2,
        "implicit-cg": 3,
    },
    Material: {
        "none": 0,
        "manila": 1,
        "polypropylene": 2,
        "nylon": 3,
        "polyester": 4,
        "hmpe": 5,
        "steel-wire": 6,
        "chain": 7,
    },
    Bending: {
        "angle": 0,
        "flexion": 1,
    },
    Choice: {
        "no": 0,
        "yes": 1,
        "unset": 2,
    },
    Shape: {
        "none": 0,
        "plane": 1,
        "sphere": 2,
        "box": 3,
        "cylinder": 4,
        "capsule": 5,
        "mesh": 6,
        "compound": 7,
    },
    JointKind: {
        "none": 0,
        "hinge": 1,
        "slider": 2,
    },
    Heuristic: {
        "octile": 0,
        "euclidean": 1,
        "manhattan": 2,
    },
    AfterAvoiding: {
        "return": 0,
        "replan": 1,
    },
    CrowdModel: {
        "lattice": 0,
        "continuous": 1,
    },
    Cover: {
        "wall": 0,
        "open": 1,
        "blocked": 2,
    },
    Behaviour: {
        "forward": 0,
        "right": 1,
        "left": 2,
        "wait": 3,
        "overtake": 4,
        "follow": 5,
        "move-back": 6,
        "delayed": 7,
        "arrived": 8,
    },
}

# Each function's result, and then its parameters.
FUNCTIONS: dict[str, dict[str, Any]] = {
    "version": {
        "return": ct.c_char_p,
    },
    "id_kind": {
        "return": Kind,
        "id": Id,
    },
    "world_create": {
        "return": Status,
        "world": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "world_load": {
        "return": Status,
        "path": ct.c_char_p,
        "world": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "world_clone": {
        "return": Status,
        "world": ct.c_void_p,
        "copy": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "world_destroy": {
        "return": None,
        "world": ct.c_void_p,
    },
    "world_step": {
        "return": Status,
        "world": ct.c_void_p,
        "dt": ct.c_double,
        "error": ct.POINTER(Error),
    },
    "world_settle": {
        "return": Status,
        "world": ct.c_void_p,
        "error": ct.POINTER(Error),
    },
    "world_settle_ropes": {
        "return": Status,
        "world": ct.c_void_p,
        "error": ct.POINTER(Error),
    },
    "world_get_notes": {
        "return": Status,
        "world": ct.c_void_p,
        "text": ct.POINTER(ct.c_char),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "world_get_time": {
        "return": Status,
        "world": ct.c_void_p,
        "time": ct.POINTER(ct.c_double),
        "error": ct.POINTER(Error),
    },
    "world_get_energy": {
        "return": Status,
        "world": ct.c_void_p,
        "energy": ct.POINTER(Energy),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "world_get_energy_removed": {
        "return": Status,
        "world": ct.c_void_p,
        "energy": ct.POINTER(ct.c_double),
        "error": ct.POINTER(Error),
    },
    "world_get_effort": {
        "return": Status,
        "world": ct.c_void_p,
        "effort": ct.POINTER(Effort),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "world_set_threads": {
        "return": Status,
        "world": ct.c_void_p,
        "threads": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "world_get_threads": {
        "return": Status,
        "world": ct.c_void_p,
        "threads": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "world_set_thread_migration": {
        "return": Status,
        "world": ct.c_void_p,
        "allowed": ct.c_bool,
        "error": ct.POINTER(Error),
    },
    "world_set_simd": {
        "return": Status,
        "world": ct.c_void_p,
        "simd": Simd,
        "error": ct.POINTER(Error),
    },
    "world_get_snapshot": {
        "return": Status,
        "world": ct.c_void_p,
        "bytes": ct.POINTER(ct.c_uint8),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "world_from_snapshot": {
        "return": Status,
        "bytes": ct.POINTER(ct.c_uint8),
        "byte_count": ct.c_size_t,
        "world": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "world_save_snapshot": {
        "return": Status,
        "world": ct.c_void_p,
        "path": ct.c_char_p,
        "error": ct.POINTER(Error),
    },
    "world_load_snapshot": {
        "return": Status,
        "path": ct.c_char_p,
        "world": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "world_get_checksum": {
        "return": Status,
        "world": ct.c_void_p,
        "checksum": ct.POINTER(ct.c_uint32),
        "error": ct.POINTER(Error),
    },
    "world_list": {
        "return": Status,
        "world": ct.c_void_p,
        "kind": Kind,
        "ids": ct.POINTER(Id),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "world_find": {
        "return": Status,
        "world": ct.c_void_p,
        "kind": Kind,
        "name": ct.c_char_p,
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "world_get_name": {
        "return": Status,
        "world": ct.c_void_p,
        "id": Id,
        "name": ct.POINTER(ct.c_char_p),
        "error": ct.POINTER(Error),
    },
    "world_remove": {
        "return": Status,
        "world": ct.c_void_p,
        "id": Id,
        "error": ct.POINTER(Error),
    },
    "world_get_events": {
        "return": Status,
        "world": ct.c_void_p,
        "events": ct.POINTER(Event),
        "size": ct.c_size_t,
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "world_get_contacts": {
        "return": Status,
        "world": ct.c_void_p,
        "contacts": ct.POINTER(Contact),
        "size": ct.c_size_t,
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "solver_init": {
        "return": Status,
        "solver": ct.POINTER(Solver),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "air_init": {
        "return": Status,
        "air": ct.POINTER(Air),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "water_init": {
        "return": Status,
        "water": ct.POINTER(Water),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "ground_init": {
        "return": Status,
        "ground": ct.POINTER(Ground),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_def_init": {
        "return": Status,
        "def": ct.POINTER(RopeDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "junction_def_init": {
        "return": Status,
        "def": ct.POINTER(JunctionDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "tube_def_init": {
        "return": Status,
        "def": ct.POINTER(TubeDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "pin_def_init": {
        "return": Status,
        "def": ct.POINTER(PinDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "load_def_init": {
        "return": Status,
        "def": ct.POINTER(LoadDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "obstacle_def_init": {
        "return": Status,
        "def": ct.POINTER(ObstacleDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "body_def_init": {
        "return": Status,
        "def": ct.POINTER(BodyDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "joint_def_init": {
        "return": Status,
        "def": ct.POINTER(JointDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "section_def_init": {
        "return": Status,
        "def": ct.POINTER(SectionDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "circle_init": {
        "return": Status,
        "circle": ct.POINTER(Circle),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "drum_init": {
        "return": Status,
        "drum": ct.POINTER(Drum),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "spin_init": {
        "return": Status,
        "spin": ct.POINTER(Spin),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "part_def_init": {
        "return": Status,
        "def": ct.POINTER(PartDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "crowd_def_init": {
        "return": Status,
        "def": ct.POINTER(CrowdDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "door_def_init": {
        "return": Status,
        "def": ct.POINTER(DoorDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "team_def_init": {
        "return": Status,
        "def": ct.POINTER(TeamDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "deck_def_init": {
        "return": Status,
        "def": ct.POINTER(DeckDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "stair_def_init": {
        "return": Status,
        "def": ct.POINTER(StairDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "zone_def_init": {
        "return": Status,
        "def": ct.POINTER(ZoneDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "vehicle_def_init": {
        "return": Status,
        "def": ct.POINTER(VehicleDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "crowd_place_init": {
        "return": Status,
        "place": ct.POINTER(CrowdPlace),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "world_set_gravity": {
        "return": Status,
        "world": ct.c_void_p,
        "gravity": Vec3,
        "error": ct.POINTER(Error),
    },
    "world_get_gravity": {
        "return": Status,
        "world": ct.c_void_p,
        "gravity": ct.POINTER(Vec3),
        "error": ct.POINTER(Error),
    },
    "world_set_up": {
        "return": Status,
        "world": ct.c_void_p,
        "up": Vec3,
        "error": ct.POINTER(Error),
    },
    "world_get_up": {
        "return": Status,
        "world": ct.c_void_p,
        "up": ct.POINTER(Vec3),
        "error": ct.POINTER(Error),
    },
    "world_set_solver": {
        "return": Status,
        "world": ct.c_void_p,
        "solver": ct.POINTER(Solver),
        "error": ct.POINTER(Error),
    },
    "world_get_solver": {
        "return": Status,
        "world": ct.c_void_p,
        "solver": ct.POINTER(Solver),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "world_set_air": {
        "return": Status,
        "world": ct.c_void_p,
        "air": ct.POINTER(Air),
        "error": ct.POINTER(Error),
    },
    "world_get_air": {
        "return": Status,
        "world": ct.c_void_p,
        "air": ct.POINTER(Air),
        "size": ct.c_size_t,
        "present": ct.POINTER(ct.c_bool),
        "error": ct.POINTER(Error),
    },
    "world_set_water": {
        "return": Status,
        "world": ct.c_void_p,
        "water": ct.POINTER(Water),
        "error": ct.POINTER(Error),
    },
    "world_get_water": {
        "return": Status,
        "world": ct.c_void_p,
        "water": ct.POINTER(Water),
        "size": ct.c_size_t,
        "present": ct.POINTER(ct.c_bool),
        "error": ct.POINTER(Error),
    },
    "world_get_water_surface": {
        "return": Status,
        "world": ct.c_void_p,
        "points": ct.POINTER(Vec3),
        "point_count": ct.c_size_t,
        "heights": ct.POINTER(ct.c_double),
        "error": ct.POINTER(Error),
    },
    "world_set_ground": {
        "return": Status,
        "world": ct.c_void_p,
        "ground": ct.POINTER(Ground),
        "error": ct.POINTER(Error),
    },
    "world_get_ground": {
        "return": Status,
        "world": ct.c_void_p,
        "ground": ct.POINTER(Ground),
        "size": ct.c_size_t,
        "present": ct.POINTER(ct.c_bool),
        "error": ct.POINTER(Error),
    },
    "rope_add": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(RopeDef),
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "rope_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "def": ct.POINTER(RopeDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_set_material": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "def": ct.POINTER(RopeDef),
        "error": ct.POINTER(Error),
    },
    "rope_apply_force": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "at": ct.c_double,
        "force": Vec3,
        "error": ct.POINTER(Error),
    },
    "rope_shift": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "offset": Vec3,
        "error": ct.POINTER(Error),
    },
    "rope_cut": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "distance": ct.c_double,
        "piece": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "junction_add": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(JunctionDef),
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "junction_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "junction": Id,
        "def": ct.POINTER(JunctionDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_set_positions": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "positions": ct.POINTER(Vec3),
        "position_count": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_set_velocities": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "velocities": ct.POINTER(Vec3),
        "velocity_count": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "batch_create": {
        "return": Status,
        "world": ct.c_void_p,
        "copies": ct.c_size_t,
        "batch": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "batch_destroy": {
        "return": None,
        "batch": ct.c_void_p,
    },
    "batch_step": {
        "return": Status,
        "batch": ct.c_void_p,
        "dt": ct.c_double,
        "error": ct.POINTER(Error),
    },
    "batch_move_pin": {
        "return": Status,
        "batch": ct.c_void_p,
        "pin": Id,
        "positions": ct.POINTER(Vec3),
        "position_count": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "batch_rotate_pin": {
        "return": Status,
        "batch": ct.c_void_p,
        "pin": Id,
        "rotations": ct.POINTER(Quat),
        "rotation_count": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "batch_set_world": {
        "return": Status,
        "batch": ct.c_void_p,
        "index": ct.c_size_t,
        "world": ct.c_void_p,
        "error": ct.POINTER(Error),
    },
    "batch_clone_world": {
        "return": Status,
        "batch": ct.c_void_p,
        "index": ct.c_size_t,
        "copy": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "batch_get_positions": {
        "return": Status,
        "batch": ct.c_void_p,
        "rope": Id,
        "positions": ct.POINTER(Vec3),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "batch_get_velocities": {
        "return": Status,
        "batch": ct.c_void_p,
        "rope": Id,
        "velocities": ct.POINTER(Vec3),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "batch_get_pin_forces": {
        "return": Status,
        "batch": ct.c_void_p,
        "pin": Id,
        "forces": ct.POINTER(Vec3),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "batch_get_pin_torques": {
        "return": Status,
        "batch": ct.c_void_p,
        "pin": Id,
        "torques": ct.POINTER(Vec3),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "body_state_init": {
        "return": Status,
        "state": ct.POINTER(BodyState),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "body_add": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(BodyDef),
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "body_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "body": Id,
        "def": ct.POINTER(BodyDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "body_get_state": {
        "return": Status,
        "world": ct.c_void_p,
        "body": Id,
        "state": ct.POINTER(BodyState),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "body_set_state": {
        "return": Status,
        "world": ct.c_void_p,
        "body": Id,
        "state": ct.POINTER(BodyState),
        "error": ct.POINTER(Error),
    },
    "body_get_wrench": {
        "return": Status,
        "world": ct.c_void_p,
        "body": Id,
        "wrench": ct.POINTER(Wrench),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "body_apply_force": {
        "return": Status,
        "world": ct.c_void_p,
        "body": Id,
        "force": Vec3,
        "torque": Vec3,
        "error": ct.POINTER(Error),
    },
    "body_get_vertices": {
        "return": Status,
        "world": ct.c_void_p,
        "body": Id,
        "vertices": ct.POINTER(Vec3),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "body_get_triangles": {
        "return": Status,
        "world": ct.c_void_p,
        "body": Id,
        "triangles": ct.POINTER(Triangle),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "body_set_limits": {
        "return": Status,
        "world": ct.c_void_p,
        "body": Id,
        "max_force": ct.c_double,
        "max_torque": ct.c_double,
        "error": ct.POINTER(Error),
    },
    "body_move": {
        "return": Status,
        "world": ct.c_void_p,
        "body": Id,
        "position": Vec3,
        "rotation": Quat,
        "error": ct.POINTER(Error),
    },
    "body_get_hand_wrench": {
        "return": Status,
        "world": ct.c_void_p,
        "body": Id,
        "wrench": ct.POINTER(Wrench),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "crowd_create": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(CrowdDef),
        "error": ct.POINTER(Error),
    },
    "crowd_remove": {
        "return": Status,
        "world": ct.c_void_p,
        "error": ct.POINTER(Error),
    },
    "crowd_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(CrowdDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "crowd_get_state": {
        "return": Status,
        "world": ct.c_void_p,
        "state": ct.POINTER(CrowdState),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "crowd_get_cells": {
        "return": Status,
        "world": ct.c_void_p,
        "cells": ct.POINTER(Cover),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "crowd_obstacle_add": {
        "return": Status,
        "world": ct.c_void_p,
        "area": Area,
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "crowd_obstacle_move": {
        "return": Status,
        "world": ct.c_void_p,
        "obstacle": Id,
        "area": Area,
        "error": ct.POINTER(Error),
    },
    "deck_obstacle_add": {
        "return": Status,
        "world": ct.c_void_p,
        "deck": Id,
        "region": Region,
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "crowd_obstacle_set_region": {
        "return": Status,
        "world": ct.c_void_p,
        "obstacle": Id,
        "region": Region,
        "error": ct.POINTER(Error),
    },
    "region_get_outline": {
        "return": Status,
        "region": Region,
        "edges": ct.POINTER(Edge),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "crowd_obstacle_get_area": {
        "return": Status,
        "world": ct.c_void_p,
        "obstacle": Id,
        "area": ct.POINTER(Area),
        "error": ct.POINTER(Error),
    },
    "door_add": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(DoorDef),
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "door_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "door": Id,
        "def": ct.POINTER(DoorDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "door_get_open": {
        "return": Status,
        "world": ct.c_void_p,
        "door": Id,
        "open": ct.POINTER(ct.c_bool),
        "error": ct.POINTER(Error),
    },
    "door_set_open": {
        "return": Status,
        "world": ct.c_void_p,
        "door": Id,
        "open": ct.c_bool,
        "error": ct.POINTER(Error),
    },
    "joint_add": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(JointDef),
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "joint_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "joint": Id,
        "def": ct.POINTER(JointDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "joint_get_state": {
        "return": Status,
        "world": ct.c_void_p,
        "joint": Id,
        "state": ct.POINTER(JointState),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "joint_set_motor": {
        "return": Status,
        "world": ct.c_void_p,
        "joint": Id,
        "speed": ct.c_double,
        "max_effort": ct.c_double,
        "error": ct.POINTER(Error),
    },
    "load_add": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(LoadDef),
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "load_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "load": Id,
        "def": ct.POINTER(LoadDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "load_get_state": {
        "return": Status,
        "world": ct.c_void_p,
        "load": Id,
        "state": ct.POINTER(LoadState),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "load_set_mass": {
        "return": Status,
        "world": ct.c_void_p,
        "load": Id,
        "mass": ct.c_double,
        "error": ct.POINTER(Error),
    },
    "load_set_slide": {
        "return": Status,
        "world": ct.c_void_p,
        "load": Id,
        "slide": ct.c_double,
        "brake": ct.c_double,
        "error": ct.POINTER(Error),
    },
    "obstacle_add": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(ObstacleDef),
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "obstacle_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "obstacle": Id,
        "def": ct.POINTER(ObstacleDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "obstacle_get_state": {
        "return": Status,
        "world": ct.c_void_p,
        "obstacle": Id,
        "state": ct.POINTER(ObstacleState),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "obstacle_get_vertices": {
        "return": Status,
        "world": ct.c_void_p,
        "obstacle": Id,
        "vertices": ct.POINTER(Vec3),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "obstacle_get_triangles": {
        "return": Status,
        "world": ct.c_void_p,
        "obstacle": Id,
        "triangles": ct.POINTER(Triangle),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "obstacle_move": {
        "return": Status,
        "world": ct.c_void_p,
        "obstacle": Id,
        "position": Vec3,
        "rotation": Quat,
        "error": ct.POINTER(Error),
    },
    "obstacle_place": {
        "return": Status,
        "world": ct.c_void_p,
        "obstacle": Id,
        "position": Vec3,
        "rotation": Quat,
        "error": ct.POINTER(Error),
    },
    "obstacle_set_spin": {
        "return": Status,
        "world": ct.c_void_p,
        "obstacle": Id,
        "spin": ct.POINTER(Spin),
        "error": ct.POINTER(Error),
    },
    "path_finder_create": {
        "return": Status,
        "grid": ct.POINTER(ct.c_uint8),
        "columns": ct.c_size_t,
        "rows": ct.c_size_t,
        "finder": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "path_finder_load": {
        "return": Status,
        "path": ct.c_char_p,
        "finder": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "path_finder_destroy": {
        "return": None,
        "finder": ct.c_void_p,
    },
    "path_finder_find": {
        "return": Status,
        "finder": ct.c_void_p,
        "start": Cell,
        "goal": Cell,
        "cells": ct.POINTER(Cell),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "pin_add": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(PinDef),
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "pin_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "pin": Id,
        "def": ct.POINTER(PinDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "pin_get_state": {
        "return": Status,
        "world": ct.c_void_p,
        "pin": Id,
        "state": ct.POINTER(PinState),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "pin_get_peak_force": {
        "return": Status,
        "world": ct.c_void_p,
        "pin": Id,
        "peak": ct.POINTER(Peak),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "pin_move": {
        "return": Status,
        "world": ct.c_void_p,
        "pin": Id,
        "position": Vec3,
        "error": ct.POINTER(Error),
    },
    "pin_rotate": {
        "return": Status,
        "world": ct.c_void_p,
        "pin": Id,
        "rotation": Quat,
        "error": ct.POINTER(Error),
    },
    "pin_set_track": {
        "return": Status,
        "world": ct.c_void_p,
        "pin": Id,
        "track": ct.POINTER(TrackPoint),
        "track_count": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "pin_set_circle": {
        "return": Status,
        "world": ct.c_void_p,
        "pin": Id,
        "circle": ct.POINTER(Circle),
        "error": ct.POINTER(Error),
    },
    "pin_set_winch_speed": {
        "return": Status,
        "world": ct.c_void_p,
        "pin": Id,
        "speed": ct.c_double,
        "error": ct.POINTER(Error),
    },
    "pin_set_max_pull": {
        "return": Status,
        "world": ct.c_void_p,
        "pin": Id,
        "max_pull": ct.c_double,
        "error": ct.POINTER(Error),
    },
    "pin_set_brake": {
        "return": Status,
        "world": ct.c_void_p,
        "pin": Id,
        "brake": ct.c_double,
        "error": ct.POINTER(Error),
    },
    "pin_set_limits": {
        "return": Status,
        "world": ct.c_void_p,
        "pin": Id,
        "max_force": ct.c_double,
        "max_torque": ct.c_double,
        "error": ct.POINTER(Error),
    },
    "rope_get_state": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "state": ct.POINTER(RopeState),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_get_positions": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "positions": ct.POINTER(Vec3),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "rope_get_positions_f32": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "origin": Vec3,
        "positions": ct.POINTER(Vec3f),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "rope_get_center_line": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "points": ct.POINTER(Vec3),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "rope_get_center_line_tensions": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "tensions": ct.POINTER(ct.c_double),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "rope_get_velocities": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "velocities": ct.POINTER(Vec3),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "rope_get_velocities_f32": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "velocities": ct.POINTER(Vec3f),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "rope_get_tensions": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "tensions": ct.POINTER(ct.c_double),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "rope_get_tensions_f32": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "tensions": ct.POINTER(ct.c_float),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "rope_get_rest_lengths": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "lengths": ct.POINTER(ct.c_double),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "rope_get_diameters": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "diameters": ct.POINTER(ct.c_double),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "rope_get_breaking_loads": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "loads": ct.POINTER(ct.c_double),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "rope_get_position_at": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "at": ct.c_double,
        "position": ct.POINTER(Vec3),
        "error": ct.POINTER(Error),
    },
    "rope_get_peak_tension": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "peak": ct.POINTER(Peak),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_get_energy": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "energy": ct.POINTER(Energy),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_get_effort": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "effort": ct.POINTER(Effort),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_get_clearance": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "clearance": ct.POINTER(Clearance),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_get_routing_clearance": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "margin": ct.c_double,
        "clearance": ct.POINTER(Clearance),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_get_tube_size": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "def": ct.POINTER(TubeDef),
        "tube": ct.POINTER(TubeSize),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_get_tube": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "def": ct.POINTER(TubeDef),
        "vertices": ct.POINTER(ct.c_float),
        "vertex_capacity": ct.c_size_t,
        "indices": ct.POINTER(ct.c_uint32),
        "index_capacity": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_get_bends": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "bends": ct.POINTER(Bend),
        "size": ct.c_size_t,
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "rope_get_tightest_bend": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "bend": ct.POINTER(Bend),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "rope_get_frames": {
        "return": Status,
        "world": ct.c_void_p,
        "rope": Id,
        "frames": ct.POINTER(Quat),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "scene_load": {
        "return": Status,
        "path": ct.c_char_p,
        "scene": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "scene_parse": {
        "return": Status,
        "text": ct.c_char_p,
        "scene": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "world_to_scene": {
        "return": Status,
        "world": ct.c_void_p,
        "scene": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "scene_destroy": {
        "return": None,
        "scene": ct.c_void_p,
    },
    "scene_build": {
        "return": Status,
        "scene": ct.c_void_p,
        "world": ct.POINTER(ct.c_void_p),
        "error": ct.POINTER(Error),
    },
    "scene_save": {
        "return": Status,
        "scene": ct.c_void_p,
        "path": ct.c_char_p,
        "error": ct.POINTER(Error),
    },
    "scene_get_text": {
        "return": Status,
        "scene": ct.c_void_p,
        "text": ct.POINTER(ct.c_char),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "scene_get_notes": {
        "return": Status,
        "scene": ct.c_void_p,
        "text": ct.POINTER(ct.c_char),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "scene_settings_init": {
        "return": Status,
        "settings": ct.POINTER(SceneSettings),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "scene_get_settings": {
        "return": Status,
        "scene": ct.c_void_p,
        "settings": ct.POINTER(SceneSettings),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "scene_set_settings": {
        "return": Status,
        "scene": ct.c_void_p,
        "settings": ct.POINTER(SceneSettings),
        "error": ct.POINTER(Error),
    },
    "deck_add": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(DeckDef),
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "deck_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "deck": Id,
        "def": ct.POINTER(DeckDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "deck_get_outline": {
        "return": Status,
        "world": ct.c_void_p,
        "deck": Id,
        "edges": ct.POINTER(Edge),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "stair_add": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(StairDef),
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "stair_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "stair": Id,
        "def": ct.POINTER(StairDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "crowd_add_zone": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(ZoneDef),
        "error": ct.POINTER(Error),
    },
    "crowd_get_zone_def": {
        "return": Status,
        "world": ct.c_void_p,
        "index": ct.c_size_t,
        "def": ct.POINTER(ZoneDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "vehicle_add": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(VehicleDef),
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "vehicle_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "vehicle": Id,
        "def": ct.POINTER(VehicleDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "vehicle_get_state": {
        "return": Status,
        "world": ct.c_void_p,
        "vehicle": Id,
        "state": ct.POINTER(VehicleState),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "vehicle_get_outline": {
        "return": Status,
        "world": ct.c_void_p,
        "vehicle": Id,
        "edges": ct.POINTER(Edge),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "vehicle_set_track": {
        "return": Status,
        "world": ct.c_void_p,
        "vehicle": Id,
        "track": ct.POINTER(Row4),
        "track_count": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "vehicle_move": {
        "return": Status,
        "world": ct.c_void_p,
        "vehicle": Id,
        "position": Vec2,
        "heading": ct.c_double,
        "velocity": Vec2,
        "error": ct.POINTER(Error),
    },
    "team_add": {
        "return": Status,
        "world": ct.c_void_p,
        "def": ct.POINTER(TeamDef),
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "team_get_def": {
        "return": Status,
        "world": ct.c_void_p,
        "team": Id,
        "def": ct.POINTER(TeamDef),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "team_get_state": {
        "return": Status,
        "world": ct.c_void_p,
        "team": Id,
        "state": ct.POINTER(TeamState),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "team_set_goals": {
        "return": Status,
        "world": ct.c_void_p,
        "team": Id,
        "goals": ct.POINTER(Area),
        "goal_count": ct.c_size_t,
        "via": ct.POINTER(Area),
        "via_count": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "team_add_walkers": {
        "return": Status,
        "world": ct.c_void_p,
        "team": Id,
        "walker_count": ct.c_size_t,
        "ids": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "walker_add": {
        "return": Status,
        "world": ct.c_void_p,
        "team": Id,
        "position": Vec2,
        "id": ct.POINTER(Id),
        "error": ct.POINTER(Error),
    },
    "walker_get_state": {
        "return": Status,
        "world": ct.c_void_p,
        "walker": Id,
        "state": ct.POINTER(WalkerState),
        "size": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "walker_set_goals": {
        "return": Status,
        "world": ct.c_void_p,
        "walker": Id,
        "goals": ct.POINTER(Area),
        "goal_count": ct.c_size_t,
        "via": ct.POINTER(Area),
        "via_count": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "crowd_get_walkers": {
        "return": Status,
        "world": ct.c_void_p,
        "walkers": ct.POINTER(WalkerState),
        "size": ct.c_size_t,
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "crowd_get_poses_f32": {
        "return": Status,
        "world": ct.c_void_p,
        "origin": Vec2,
        "poses": ct.POINTER(Vec3f),
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "crowd_get_arrivals": {
        "return": Status,
        "world": ct.c_void_p,
        "arrivals": ct.POINTER(Arrival),
        "size": ct.c_size_t,
        "capacity": ct.c_size_t,
        "count": ct.POINTER(ct.c_size_t),
        "error": ct.POINTER(Error),
    },
    "team_set_places": {
        "return": Status,
        "world": ct.c_void_p,
        "team": Id,
        "goals": ct.POINTER(CrowdPlace),
        "goal_count": ct.c_size_t,
        "via": ct.POINTER(CrowdPlace),
        "via_count": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
    "walker_set_places": {
        "return": Status,
        "world": ct.c_void_p,
        "walker": Id,
        "goals": ct.POINTER(CrowdPlace),
        "goal_count": ct.c_size_t,
        "via": ct.POINTER(CrowdPlace),
        "via_count": ct.c_size_t,
        "error": ct.POINTER(Error),
    },
}
