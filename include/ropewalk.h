// Ropewalk: ropes, cables and walking crowds in real time. MIT OR Apache-2.0.
// Made by cbindgen from crates/rope-ffi. To change it, edit that and run tests/regenerate.
//
// Units     SI, and radians. Y is up unless gravity says otherwise. Text is UTF-8.
// Errors    A call returns ROPEWALK_STATUS_OK, which is 0, or says why not. It then fills in `error`, unless that is
//           NULL, and leaves the world and its other outputs as they were.
// Defs      Start each from its ropewalk_..._default(), which sets `struct_size`. The library copies all that a def
//           points to. An optional figure that is left out holds ROPEWALK_UNSET. NaN is always an error.
// Rows      In a list of defs, start each row from its own ropewalk_..._default(). Read a lent one with ROPEWALK_ROW.
// Sizes     Where the library writes a struct that may grow, the `size` after it is your sizeof of one such struct.
// Buffers   `capacity` and `*count` are in elements. A NULL buffer of capacity 0 asks for `*count` alone. One that is
//           too short is left alone, and `*count` is set to what it needs. `count` may be NULL.
// Ids       An id names one thing of one world, and is refused once that is removed. 0 names nothing. A call that adds
//           a thing accepts NULL for its `id`.
// Lending   Names, and the arrays of a def that is read back, belong to the world. They last until their thing is
//           changed or removed, or the world is destroyed.
// Threads   Worlds share nothing. Calls that take a const world may run at the same time. Any other call needs the
//           world to itself.

#ifndef ROPEWALK_H
#define ROPEWALK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// This header's version.
#define ROPEWALK_VERSION "0.1.0"
#define ROPEWALK_VERSION_MAJOR 0
#define ROPEWALK_VERSION_MINOR 1
#define ROPEWALK_VERSION_PATCH 0

// Stands for an optional figure that is left out. An optional vector has it in all three parts.
#define ROPEWALK_UNSET ((double)-1e300)

// A place along a rope: its start. Any place but the ends is given in metres of unstretched rope from there.
#define ROPEWALK_START 0.0

// A place along a rope: its end, however long the rope is.
#define ROPEWALK_END ((double)1e300)

// In place of a load's sliding speed: it runs as a pulley does.
#define ROPEWALK_FREE ((double)1e299)

// A tube's vertex is its position (x, y, z), its unit normal (x, y, z), and the texture's u (round) and v (along).
#define ROPEWALK_TUBE_FLOATS_PER_VERTEX 8

// What an id names.
enum RopewalkKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Nothing.
  ROPEWALK_KIND_NONE = 0,
  ROPEWALK_KIND_ROPE = 1,
  ROPEWALK_KIND_PIN = 2,
  ROPEWALK_KIND_LOAD = 3,
  ROPEWALK_KIND_JUNCTION = 4,
  // A solid that ropes and bodies meet.
  ROPEWALK_KIND_OBSTACLE = 5,
  ROPEWALK_KIND_BODY = 6,
  ROPEWALK_KIND_TEAM = 7,
  ROPEWALK_KIND_DOOR = 8,
  // It has no name.
  ROPEWALK_KIND_WALKER = 9,
  // An area that walkers go round. It has no name.
  ROPEWALK_KIND_CROWD_OBSTACLE = 10,
  ROPEWALK_KIND_DECK = 11,
  ROPEWALK_KIND_STAIR = 12,
  ROPEWALK_KIND_VEHICLE = 13,
  // A hinge or a slider.
  ROPEWALK_KIND_JOINT = 14,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkKind RopewalkKind;
#else
typedef uint32_t RopewalkKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// How a call went. The numbers never change, and a later release may add more.
enum RopewalkStatus
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // It succeeded.
  ROPEWALK_STATUS_OK = 0,
  // A pointer that is needed was NULL.
  ROPEWALK_STATUS_NULL_POINTER = 1,
  // A value is out of range, past a limit, or contradicts another.
  ROPEWALK_STATUS_INVALID_VALUE = 2,
  // Nothing of that kind has the name.
  ROPEWALK_STATUS_UNKNOWN_NAME = 3,
  // The id is 0, of something that was removed, of another kind, or of another world.
  ROPEWALK_STATUS_STALE_ID = 4,
  // A buffer is too short.
  ROPEWALK_STATUS_BUFFER_TOO_SMALL = 5,
  // A struct's size is that of no release, or it sets a field that this release does not have.
  ROPEWALK_STATUS_STRUCT_SIZE = 6,
  // The chosen solver cannot run something in the world.
  ROPEWALK_STATUS_UNSUPPORTED = 7,
  // The solver gave up on part of the world, and left that at rest. The frame was taken, and the next may be.
  ROPEWALK_STATUS_NOT_CONVERGED = 8,
  // Settling found no state of rest.
  ROPEWALK_STATUS_NO_EQUILIBRIUM = 9,
  // A file cannot be read, understood or written.
  ROPEWALK_STATUS_FILE = 10,
  // A snapshot is damaged, or is from a later release.
  ROPEWALK_STATUS_SNAPSHOT = 11,
  // The world has no crowd.
  ROPEWALK_STATUS_NO_CROWD = 12,
  // Walkers would start in a wall, or do not fit where they start.
  ROPEWALK_STATUS_NO_ROOM = 13,
  // No way leads to a goal, even with every door open.
  ROPEWALK_STATUS_UNREACHABLE = 14,
  // A fault in Ropewalk itself. The world that it struck refuses every call but ropewalk_world_destroy.
  ROPEWALK_STATUS_INTERNAL = 15,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkStatus RopewalkStatus;
#else
typedef uint32_t RopewalkStatus;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A limit on the SIMD instructions that a world uses. Results are the same to the bit under each.
enum RopewalkSimd
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The widest that the processor has. The default.
  ROPEWALK_SIMD_BEST = 0,
  // No wider than 256 bits.
  ROPEWALK_SIMD_BITS256 = 1,
  // Only what every processor of this architecture has.
  ROPEWALK_SIMD_BASELINE = 2,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkSimd RopewalkSimd;
#else
typedef uint32_t RopewalkSimd;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What an event says. Skip kinds that you do not know: a later release may add more.
enum RopewalkEventKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The rope `id` parted at its breaking load. It keeps its start, and `other` is the far piece.
  ROPEWALK_EVENT_KIND_PARTED = 1,
  // The same, but the host cut it.
  ROPEWALK_EVENT_KIND_CUT = 2,
  // The pin `id` let go at its release time.
  ROPEWALK_EVENT_KIND_RELEASED = 3,
  // The solver gave up on the rope `id`, and left it at rest.
  ROPEWALK_EVENT_KIND_FAILED = 4,
  // The walker `id` of the team `other` reached its goal. ropewalk_crowd_get_arrivals says more.
  ROPEWALK_EVENT_KIND_ARRIVED = 5,
  // The rope `id` swept through the walker `other`, at `position` and `speed`. Neither is moved by it.
  ROPEWALK_EVENT_KIND_STRUCK = 6,
  // The load, junction or pin `other` reached the sheave, winch or sliding load `id`, at `position` and `speed`, and
  // stopped there. At a bare end or an empty drum, `other` is the rope.
  ROPEWALK_EVENT_KIND_STOPPED = 7,
  // The rope `id` is bent tighter than its `min_bend_radius`, at `distance` and `position`. ropewalk_rope_get_bends says more.
  ROPEWALK_EVENT_KIND_OVERBENT = 8,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkEventKind RopewalkEventKind;
#else
typedef uint32_t RopewalkEventKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Which method advances the ropes.
enum RopewalkSolverKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // BDF2 with Newton's method: stable at any stiffness, and the only one with bodies and rigging.
  ROPEWALK_SOLVER_KIND_NEWTON = 0,
  // Garrido's explicit method, of first order.
  ROPEWALK_SOLVER_KIND_SYMPLECTIC_EULER = 1,
  // Liang and Yin's explicit method, of second order, with position and velocity adjustment.
  ROPEWALK_SOLVER_KIND_HEUN = 2,
  // Loock and Schoemer's implicit Euler with conjugate gradients, of first order.
  ROPEWALK_SOLVER_KIND_IMPLICIT_CG = 3,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkSolverKind RopewalkSolverKind;
#else
typedef uint32_t RopewalkSolverKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A common kind of rope.
enum RopewalkMaterial
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // It is left out.
  ROPEWALK_MATERIAL_NONE = 0,
  // Natural fibre.
  ROPEWALK_MATERIAL_MANILA = 1,
  // Floats in water.
  ROPEWALK_MATERIAL_POLYPROPYLENE = 2,
  // Dry nylon: the stretchiest of these.
  ROPEWALK_MATERIAL_NYLON = 3,
  // Polyester fibre.
  ROPEWALK_MATERIAL_POLYESTER = 4,
  // High-modulus polyethylene.
  ROPEWALK_MATERIAL_HMPE = 5,
  // Steel wire rope with a wire core.
  ROPEWALK_MATERIAL_STEEL_WIRE = 6,
  // Studless chain of grade 3. The diameter is that of the bar.
  ROPEWALK_MATERIAL_CHAIN = 7,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkMaterial RopewalkMaterial;
#else
typedef uint32_t RopewalkMaterial;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Which kind of spring resists bending.
enum RopewalkBending
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // A spring on the angle between two segments (Loock and Schoemer).
  ROPEWALK_BENDING_ANGLE = 0,
  // A spring between each node and the next but one (Liang and Yin).
  ROPEWALK_BENDING_FLEXION = 1,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkBending RopewalkBending;
#else
typedef uint32_t RopewalkBending;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Yes, no, or left to the library.
enum RopewalkChoice
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  ROPEWALK_CHOICE_NO = 0,
  ROPEWALK_CHOICE_YES = 1,
  ROPEWALK_CHOICE_UNSET = 2,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkChoice RopewalkChoice;
#else
typedef uint32_t RopewalkChoice;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The form of an obstacle or body, and so which keys describe it. The other shapes' keys are left out.
enum RopewalkShape
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // It is left out.
  ROPEWALK_SHAPE_NONE = 0,
  // `point` and `normal`; solid behind.
  ROPEWALK_SHAPE_PLANE = 1,
  // `center` and `radius`.
  ROPEWALK_SHAPE_SPHERE = 2,
  // `center` and `size`.
  ROPEWALK_SHAPE_BOX = 3,
  // `from`, `to` and `radius`, with flat ends.
  ROPEWALK_SHAPE_CYLINDER = 4,
  // `from`, `to` and `radius`, with round ends.
  ROPEWALK_SHAPE_CAPSULE = 5,
  // Two-sided triangles: `file`, or `vertices` and `triangles`; `scale` and `position`.
  ROPEWALK_SHAPE_MESH = 6,
  // Several shapes, for a body: `parts`.
  ROPEWALK_SHAPE_COMPOUND = 7,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkShape RopewalkShape;
#else
typedef uint32_t RopewalkShape;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The one motion that a joint leaves free.
enum RopewalkJointKind
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // It is left out.
  ROPEWALK_JOINT_KIND_NONE = 0,
  // Turning about the axis, by the right-hand rule. Its position is in rad, and its effort in N m.
  ROPEWALK_JOINT_KIND_HINGE = 1,
  // Moving along the axis. Its position is in m, and its effort in N.
  ROPEWALK_JOINT_KIND_SLIDER = 2,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkJointKind RopewalkJointKind;
#else
typedef uint32_t RopewalkJointKind;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// A*'s estimate of the distance left, for walkers who plan their own way.
enum RopewalkHeuristic
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // The exact distance on an empty grid with 8 neighbours: shortest routes, found soonest.
  ROPEWALK_HEURISTIC_OCTILE = 0,
  // The straight line: shortest routes, after a wider search.
  ROPEWALK_HEURISTIC_EUCLIDEAN = 1,
  // The sum along both axes. It overestimates: a narrower search, and routes that may be longer.
  ROPEWALK_HEURISTIC_MANHATTAN = 2,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkHeuristic RopewalkHeuristic;
#else
typedef uint32_t RopewalkHeuristic;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What a walker who plans its own way does after stepping off it to avoid someone.
enum RopewalkAfterAvoiding
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Goes back to its path, a little farther on.
  ROPEWALK_AFTER_AVOIDING_RETURN = 0,
  // Plans anew from where it stands.
  ROPEWALK_AFTER_AVOIDING_REPLAN = 1,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkAfterAvoiding RopewalkAfterAvoiding;
#else
typedef uint32_t RopewalkAfterAvoiding;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// How walkers move.
enum RopewalkCrowdModel
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // From cell to cell of a grid, one walker to a cell. The fastest, for very large crowds.
  ROPEWALK_CROWD_MODEL_LATTICE = 0,
  // As discs on exact floor plans, with decks, stairs, zones and vehicles.
  ROPEWALK_CROWD_MODEL_CONTINUOUS = 1,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkCrowdModel RopewalkCrowdModel;
#else
typedef uint32_t RopewalkCrowdModel;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What covers a cell of the floor.
enum RopewalkCover
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint8_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Never walkable.
  ROPEWALK_COVER_WALL = 0,
  // Walkable.
  ROPEWALK_COVER_OPEN = 1,
  // Under a shut door or an obstacle for now.
  ROPEWALK_COVER_BLOCKED = 2,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkCover RopewalkCover;
#else
typedef uint8_t RopewalkCover;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// What a walker is doing.
enum RopewalkBehaviour
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : uint32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // Walking along its route.
  ROPEWALK_BEHAVIOUR_FORWARD = 0,
  // Stepping to the right of its route, to avoid someone.
  ROPEWALK_BEHAVIOUR_RIGHT = 1,
  // Stepping to the left of its route, to avoid someone.
  ROPEWALK_BEHAVIOUR_LEFT = 2,
  // Standing until someone passes, its turn comes, its group catches up or a way opens.
  ROPEWALK_BEHAVIOUR_WAIT = 3,
  // Speeding up to pass someone.
  ROPEWALK_BEHAVIOUR_OVERTAKE = 4,
  // Slowing down behind someone.
  ROPEWALK_BEHAVIOUR_FOLLOW = 5,
  // Giving ground to someone who outranks it.
  ROPEWALK_BEHAVIOUR_MOVE_BACK = 6,
  // Not yet set off.
  ROPEWALK_BEHAVIOUR_DELAYED = 7,
  // Standing at its goal.
  ROPEWALK_BEHAVIOUR_ARRIVED = 8,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum RopewalkBehaviour RopewalkBehaviour;
#else
typedef uint32_t RopewalkBehaviour;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// Copies of a world, which share its threads. Its ids name the same things in each, and each goes on to the bit as a
// world of its own would.
typedef struct RopewalkBatch RopewalkBatch;

// Finds shortest paths on one grid, with 8 neighbours and no cutting of corners.
typedef struct RopewalkPathFinder RopewalkPathFinder;

// Describes a world, and how long to run it, as a scene file does. To edit what it holds, build it, change the
// world, and take ropewalk_world_to_scene.
typedef struct RopewalkScene RopewalkScene;

// Ropes, what holds and loads them, solids, and a crowd, all advancing together.
typedef struct RopewalkWorld RopewalkWorld;

// Names one thing of one world, and of its copies and snapshots. 0 names nothing.
typedef uint64_t RopewalkId;

// Why a call failed. A call that succeeds leaves it alone.
typedef struct {
  // What the call returned.
  RopewalkStatus status;
  // A sentence that names the cause, ended by a zero byte. Its wording may change between releases.
  char message[1020];
} RopewalkError;

// Mechanical energy.
typedef struct {
  // Of motion, J.
  double kinetic;
  // Of height above the origin, without regard to buoyancy, J.
  double potential;
  // Of stretch, bending and twist, J.
  double elastic;
  // The sum of the three, J.
  double total;
} RopewalkEnergy;

// What the solver did in the last frame.
typedef struct {
  // Steps taken.
  uint32_t substeps;
  // Newton iterations, or for implicit-cg those of conjugate gradients, in all steps tried.
  uint32_t iterations;
  // Steps that were tried and then halved.
  uint32_t retries;
  // Whether it gave up, and left the rope at rest.
  bool failed;
} RopewalkEffort;

// A point or vector in space.
typedef struct {
  double x;
  double y;
  double z;
} RopewalkVec3;

// Something that happened in the last step, or that the host did just before it.
typedef struct {
  // What happened.
  RopewalkEventKind kind;
  // What it happened to.
  RopewalkId id;
  // The second thing that its kind names, or 0.
  RopewalkId other;
  // Where a rope parted, was cut or is overbent, in unstretched metres from its start. Otherwise 0.
  double distance;
  // Where a rope parted, was cut, struck someone, was stopped or is overbent, m. Otherwise zero.
  RopewalkVec3 position;
  // How fast a rope was moving where it struck someone or was stopped, m/s. Otherwise 0.
  double speed;
} RopewalkEvent;

// A point at which two things press on each other. One place may show as several, which share its force.
typedef struct {
  // The rope or body that `force` acts on: the rope, if only one of the two is.
  RopewalkId first;
  // The rope, body or obstacle that it touches, or 0 for the seabed.
  RopewalkId second;
  // m.
  RopewalkVec3 point;
  // Unit vector from the second to the first.
  RopewalkVec3 normal;
  // On the first, friction included, N.
  RopewalkVec3 force;
} RopewalkContact;

// Chooses the solver.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // The method. Default: `newton`.
  RopewalkSolverKind kind;
  // Steps a frame, from 1 to 100,000; `newton` takes more only where it would not converge. Default: the solver
  // picks, and `newton` shortens its steps through shocks. 0 leaves it out.
  uint32_t substeps;
  // How often `implicit-cg` builds and solves its system in a step, from 1 to 1,000. Default 10.
  uint32_t rebuilds;
} RopewalkSolver;

// Air, which drags on ropes wherever they are not under water.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // N per (m/s) per metre of rope, zero or more. Default 0.
  double linear_drag;
  // N per (m/s)^2 per metre of rope, zero or more. Default 0.
  double quadratic_drag;
  // The air's velocity, m/s. Default zero.
  RopewalkVec3 wind;
} RopewalkAir;

// A train of regular linear waves.
typedef struct {
  // From trough to crest, m, zero or more.
  double height;
  // s, above zero.
  double period;
  // Where the crests travel; only its level part counts.
  RopewalkVec3 direction;
  // rad. At 0, a crest is over the origin at time 0.
  double phase;
} RopewalkWave;

// Water, which fills everything below its level. Heights run against gravity.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Height of the still surface, m. Default 0.
  double level;
  // kg/m^3, zero or more. Default 1025.
  double density;
  // m/s. Default zero.
  RopewalkVec3 current;
  // From the surface down to a frictionless seabed, m, above zero. Default: no seabed. May be ROPEWALK_UNSET.
  double depth;
  // Up to 1,000 wave trains, which add up. Default: none.
  const RopewalkWave *waves;
  size_t wave_count;
} RopewalkWater;

// Garrido's soft, level ground, which acts on the nodes of ropes below it. A plane obstacle is the firm kind.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Against gravity, m. Default 0.
  double height;
  // N per metre of depth, per metre of rope, zero or more. Default 2000.
  double repulsion;
  // N per (m/s) of sinking, per metre of rope, zero or more. Default 40.
  double absorption;
  // N per (m/s) of sliding, per metre of rope, zero or more. Default 4.
  double friction;
} RopewalkGround;

// Describes one section of a rope: a length of one material, such as the chain at the foot of a mooring line.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unstretched length, m, above zero.
  double length;
  // One or more. Default: its share of the rope's `segments`, by length. 0 leaves it out.
  size_t segments;
  // Nominal diameter, m. May be ROPEWALK_UNSET.
  double diameter;
  // Fills in each figure that the section leaves out, from the diameter.
  RopewalkMaterial material;
  // kg/m. May be ROPEWALK_UNSET.
  double mass_per_length;
  // EA, N. May be ROPEWALK_UNSET.
  double axial_stiffness;
  // N s: tension gains this times the strain rate. May be ROPEWALK_UNSET.
  double axial_damping;
  // N s: resists the whole relative velocity of neighbouring nodes. May be ROPEWALK_UNSET.
  double relative_damping;
  // EI, N m^2. May be ROPEWALK_UNSET.
  double bending_stiffness;
  // N m^2 s: the bending moment gains this times the rate of curvature. May be ROPEWALK_UNSET.
  double bending_damping;
  // N s: as `relative_damping`, between each node and the next but one. May be ROPEWALK_UNSET.
  double flexion_damping;
  // GJ, N m^2. May be ROPEWALK_UNSET.
  double twist_stiffness;
  // 1/m: bending past it stays. May be ROPEWALK_UNSET.
  double yield_curvature;
  // 1/m: the section is a coil of this curvature at rest. May be ROPEWALK_UNSET.
  double rest_curvature;
  // Strain that no segment may pass. May be ROPEWALK_UNSET.
  double max_stretch;
  // Tension at which the section parts, N. May be ROPEWALK_UNSET.
  double breaking_load;
  // Whether a shortened segment pushes.
  RopewalkChoice compression;
  // Coefficient of friction against ropes. May be ROPEWALK_UNSET.
  double friction;
  // Diameter of equal volume, m, which water acts on. May be ROPEWALK_UNSET.
  double volume_diameter;
  // In water: drag coefficient on diameter x length. May be ROPEWALK_UNSET.
  double normal_drag;
  // In water: drag coefficient on pi x diameter x length. May be ROPEWALK_UNSET.
  double axial_drag;
  // In water: added mass coefficient across the rope. May be ROPEWALK_UNSET.
  double added_mass;
  // In water: added mass coefficient along the rope. May be ROPEWALK_UNSET.
  double axial_added_mass;
  // EI of a flat section that is bent in its own plane, N m^2. May be ROPEWALK_UNSET.
  double edgewise_stiffness;
  // The moment that friction between its wires takes before they slip, N m. May be ROPEWALK_UNSET.
  double bending_friction;
  // Of a soft jacket: N per metre of rope, per metre by which something presses into it. May be ROPEWALK_UNSET.
  double radial_stiffness;
  // m. A tighter bend is reported by an event. May be ROPEWALK_UNSET.
  double min_bend_radius;
} RopewalkSectionDef;

// Describes a rope, cable or chain. It needs a `path`, a `diameter`, and either a `material` or both
// `mass_per_length` and `axial_stiffness`. No figure but a coordinate or velocity may be negative.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unique among ropes. Empty: one is made up.
  const char *name;
  // Two or more points, m. Nodes start along this polyline: one on each corner, and the rest evenly spaced.
  const RopewalkVec3 *path;
  size_t path_count;
  // Unstretched length, m. Default: the sections', or the path's. Shorter starts stretched; longer than a
  // two-point path sags. May be ROPEWALK_UNSET.
  double length;
  // From 1 to 2,000,000. Default 20.
  size_t segments;
  // Nominal diameter, m, above zero.
  double diameter;
  // Fills in each optional figure that is left out, from the diameter.
  RopewalkMaterial material;
  // Which springs carry `bending_stiffness`. Default: angle springs.
  RopewalkBending bending;
  // Whether a shortened segment pushes. Default: true, except for chain.
  RopewalkChoice compression;
  // The bends of `path` are the rope's shape at rest. Default false.
  bool keep_shape;
  // Whether it meets obstacles, bodies and other ropes. Default true.
  bool collide;
  // Whether it meets itself. Default false.
  bool self_collision;
  // kg/m, above zero. May be ROPEWALK_UNSET.
  double mass_per_length;
  // EA, N, above zero. May be ROPEWALK_UNSET.
  double axial_stiffness;
  // N s: tension gains this times the strain rate. Default 0.
  double axial_damping;
  // N s: resists the whole relative velocity of neighbouring nodes, per metre between them, so it also slows
  // rotation. Default 0.
  double relative_damping;
  // EI, N m^2. Default: the material's, or 0. May be ROPEWALK_UNSET.
  double bending_stiffness;
  // N m^2 s: the bending moment gains this times the rate of curvature. Default 0.
  double bending_damping;
  // N s: as `relative_damping`, between each node and the next but one. Default 0.
  double flexion_damping;
  // GJ, N m^2. Default 0, which for a rope that yields or is curved at rest means EI / 1.3.
  double twist_stiffness;
  // 1/m: bending past it stays. Default: none. May be ROPEWALK_UNSET.
  double yield_curvature;
  // 1/m: the rope is a coil of this curvature at rest. Default 0.
  double rest_curvature;
  // Strain that no segment may pass. Default: none. May be ROPEWALK_UNSET.
  double max_stretch;
  // Share of its length by which a flexion spring may stretch or shorten; not kept by `newton`. Default: none. May
  // be ROPEWALK_UNSET.
  double max_flexion;
  // Tension at which the rope parts, N. Default: the material's, or none. May be ROPEWALK_UNSET.
  double breaking_load;
  // At the start, of its free nodes and its loads, m/s. Default zero.
  RopewalkVec3 velocity;
  // Coefficient of friction against ropes. Default 0.3.
  double friction;
  // Diameter of equal volume, m, which water acts on. Default: the material's, or `diameter`. May be
  // ROPEWALK_UNSET.
  double volume_diameter;
  // In water: drag coefficient on diameter x length. Default 1.2.
  double normal_drag;
  // In water: drag coefficient on pi x diameter x length. Default 0.
  double axial_drag;
  // In water: added mass coefficient across the rope. Default 1.
  double added_mass;
  // In water: added mass coefficient along the rope. Default 0.
  double axial_added_mass;
  // Lengths of different materials or segment sizes, from the start. They add up to the rope's length. Default:
  // one, as the other fields describe it.
  const RopewalkSectionDef *sections;
  size_t section_count;
  // EI of a flat cable that is bent in its own plane, N m^2, above zero. Default: `bending_stiffness`. May be
  // ROPEWALK_UNSET.
  double edgewise_stiffness;
  // The direction of a flat cable's width at its start. Needed with `edgewise_stiffness`. May be ROPEWALK_UNSET.
  RopewalkVec3 edgewise;
  // The moment that friction between a bundle's wires takes before they slip, N m. Default 0.
  double bending_friction;
  // Of a soft jacket: N per metre of rope, per metre by which something presses into it, above zero. Default:
  // rigid. May be ROPEWALK_UNSET.
  double radial_stiffness;
  // m, above zero. A tighter bend is reported by an event, and adds no force. Default: none. May be
  // ROPEWALK_UNSET.
  double min_bend_radius;
} RopewalkRopeDef;

// One end of a rope.
typedef struct {
  // The rope.
  RopewalkId rope;
  // ROPEWALK_START or ROPEWALK_END.
  double at;
} RopewalkRopeEnd;

// Describes a junction, which ties ropes together.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unique among junctions. Empty: one is made up.
  const char *name;
  // Two or more places: a rope, and its start, its end or metres along it. They must lie within a segment's length
  // of the first.
  const RopewalkRopeEnd *ends;
  size_t end_count;
  // It goes through sheaves and over edges, which then hold the other rope. Needs exactly two ends. Default false.
  bool passes;
  uint64_t reserved_1;
  // It keeps the angles that its ropes have, so that bending and twist pass, as in a taped breakout. Default
  // false.
  bool rigid;
} RopewalkJunctionDef;

// How finely a rope is drawn, and in what coordinates.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Faces round the rope, from 3 to 128. Default 12.
  uint32_t sides;
  // Rings of vertices for each segment, from 1 to 64. Default 4.
  uint32_t rings_per_segment;
  // Subtracted from each position before it is rounded to single precision, m. Default zero.
  RopewalkVec3 origin;
  // Metres of unstretched rope for each unit of the texture's v, above zero. Default 1.
  double texture_length;
  // Whether flat discs close the ends. Default true.
  bool caps;
} RopewalkTubeDef;

// Where something is at one time.
typedef struct {
  // The world's time, s. It rises from each point to the next.
  double time;
  // m.
  RopewalkVec3 position;
} RopewalkTrackPoint;

// A circle that a pin goes round, starting from where the pin is.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // A point on the axis, m. Default: the origin.
  RopewalkVec3 center;
  // The axis; the pin turns about it by the right-hand rule. Default x.
  RopewalkVec3 axis;
  // rad/s. Default 0.
  double speed;
  // m, zero or more. Default: the pin's distance from the axis. May be ROPEWALK_UNSET.
  double radius;
  // Seconds taken to reach a new speed and radius, at the start too. Default 1.
  double ramp;
} RopewalkCircle;

// How far a clamp has turned at one time.
typedef struct {
  // The world's time, s. It rises from each point to the next.
  double time;
  // About the rope, rad.
  double angle;
} RopewalkTurnPoint;

// Two numbers, in the order that the field which holds them gives.
typedef struct {
  double values[2];
} RopewalkRow2;

// The drum of a winch. The rope that is stored on it lies in layers, and has no nodes.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Of the bare barrel, m, above zero. Needed.
  double radius;
  // Between the flanges, m, at least the rope's diameter. Default: one layer holds all. May be ROPEWALK_UNSET.
  double width;
  // Unstretched metres on it, besides the rope's length, zero or more. An empty drum stops. Default 0.
  double stored;
  // Of all that turns with it but the rope, about its axis, kg m^2, zero or more. Default 0.
  double inertia;
} RopewalkDrum;

// Five numbers, in the order that the field which holds them gives.
typedef struct {
  double values[5];
} RopewalkRow5;

// Describes a pin, which holds a point of a rope where it is. It may also be a clamp, a winch or a sheave.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unique among pins. Empty: one is made up.
  const char *name;
  // The rope that it holds.
  RopewalkId rope;
  // Where along the rope. Default: its start. It is ROPEWALK_START, ROPEWALK_END, or metres along the unstretched
  // rope.
  double at;
  // Also hold the rope's direction and twist. Default false.
  bool clamp;
  // Makes it a sheave, which the rope runs through. Default false.
  bool sheave;
  // Rows of time (s) and x, y, z (m): followed smoothly, then held.
  const RopewalkTrackPoint *track;
  size_t track_count;
  // A circle to go round, instead of a track. May be NULL.
  const RopewalkCircle *circle;
  // A clamp's rows of time (s) and radians about the rope.
  const RopewalkTurnPoint *turn;
  size_t turn_count;
  // The body that it is fixed to. Default: the world. May be 0.
  RopewalkId body;
  // Makes it a winch, which pays out this many unstretched metres a second. Negative hauls in. May be
  // ROPEWALK_UNSET.
  double winch;
  // The winch's highest speed, also while it renders, m/s, above zero. Default: no limit. May be ROPEWALK_UNSET.
  double max_speed;
  // The winch's highest acceleration, m/s^2, above zero. Default: no limit. May be ROPEWALK_UNSET.
  double max_acceleration;
  // N, zero or more. A winch renders above this tension (default: never); a sheave resists running with it
  // (default 0). May be ROPEWALK_UNSET.
  double brake;
  // The time at which it lets go, s. Default: never. May be ROPEWALK_UNSET.
  double release;
  // The direction in which a clamp holds the rope, towards the rope's end; any length but zero. Default: that of
  // the rope's path there, or of the rope itself once it has left its path. May be ROPEWALK_UNSET.
  RopewalkVec3 direction;
  // The obstacle that it rides on. Default: the world. May be 0.
  RopewalkId obstacle;
  // Makes it a winch whose speed follows these rows of time (s) and m/s, instead of `winch`: joined by straight
  // lines, then held. A scene file gives the rows as `winch`.
  const RopewalkRow2 *winch_rows;
  size_t winch_row_count;
  // Rows of time (s) and N, instead of `brake`: joined by straight lines, then held. A scene file gives the rows
  // as `brake`.
  const RopewalkRow2 *brake_rows;
  size_t brake_row_count;
  // The tension at which the winch's motor stalls, N, zero or more. Default: no limit. May be ROPEWALK_UNSET.
  double max_pull;
  // Makes the winch a drum. Its speeds and forces are then those of the first layer. May be NULL.
  const RopewalkDrum *drum;
  // Of the sheave, to the rope's centre line, m, zero or more. Default 0.
  double radius;
  // Of a sheave with a radius, m. It is this point that is held. Default: a radius inside the rope's bend at `at`.
  // May be ROPEWALK_UNSET.
  RopewalkVec3 center;
  // Of a sheave with a radius, of either sign. Default: it swivels into the plane of the rope. May be
  // ROPEWALK_UNSET.
  RopewalkVec3 axis;
  // Of the sheave: the lower tension over the higher while rope runs round half a turn, above 0 and up to 1.
  // Default 1. May be ROPEWALK_UNSET.
  double efficiency;
  // Of a sheave with a radius, about its axis, kg m^2, zero or more. Default 0.
  double inertia;
  // A clamp's rows of time (s) and its turn from how it was made, as a unit quaternion x, y, z, w: followed
  // smoothly, then held.
  const RopewalkRow5 *rotations;
  size_t rotation_count;
  // Makes it a hand, which pulls towards where it should be with no more than this, N, above zero. Default: no
  // limit. May be ROPEWALK_UNSET.
  double max_force;
  // The most torque with which a clamp turns the rope, N m, above zero. Default: no limit. May be ROPEWALK_UNSET.
  double max_torque;
} RopewalkPinDef;

// Describes a point mass on a rope: a crate, a climber, a pulley, a float or a clump weight.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unique among loads. Empty: one is made up.
  const char *name;
  // The rope that carries it.
  RopewalkId rope;
  // Where along the rope. Default: its start. It is ROPEWALK_START, ROPEWALK_END, or metres along the unstretched
  // rope.
  double at;
  // kg, zero or more. Default 0.
  double mass;
  // Water that it displaces, m^3, zero or more. Default 0.
  double volume;
  // In water: drag coefficient x area, m^2, zero or more. Default 0.
  double drag_area;
  // In water: added mass coefficient on `volume`, zero or more. Default 0.
  double added_mass;
  // A steady force on it, N. Default zero.
  RopewalkVec3 force;
  // How it runs along the rope. Default: it does not. It is ROPEWALK_FREE, or unstretched m/s towards the rope's
  // end. May be ROPEWALK_UNSET.
  double slide;
  // The force with which a freely sliding load grips the rope, N, zero or more. Default 0.
  double brake;
} RopewalkLoadDef;

// Three of a mesh's vertices, counting from 0.
typedef struct {
  uint32_t a;
  uint32_t b;
  uint32_t c;
} RopewalkTriangle;

// A rotation, as a unit quaternion. None at all is {0, 0, 0, 1}.
typedef struct {
  double x;
  double y;
  double z;
  double w;
} RopewalkQuat;

// How an obstacle turns by itself, as a drum, a roller or a turntable does.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // A point on the axis, m. It travels with the obstacle's track. Default: the obstacle's origin. May be
  // ROPEWALK_UNSET.
  RopewalkVec3 center;
  // The axis; the obstacle turns about it by the right-hand rule. Default x.
  RopewalkVec3 axis;
  // rad/s. Default 0.
  double speed;
  // Seconds taken to reach a new speed, at the start too. Default 1.
  double ramp;
} RopewalkSpin;

// Describes an obstacle. Its origin is its `point`, `center`, `position`, or the middle of `from` and `to`.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unique among obstacles. Empty: one is made up.
  const char *name;
  // Its form. Needed.
  RopewalkShape shape;
  // A point of a plane, m. Default: the origin. May be ROPEWALK_UNSET.
  RopewalkVec3 point;
  // A plane's normal, which points out of it. Default y. May be ROPEWALK_UNSET.
  RopewalkVec3 normal;
  // Of a sphere or box, m. Default: the origin. May be ROPEWALK_UNSET.
  RopewalkVec3 center;
  // Of a sphere, cylinder or capsule, m, above zero. May be ROPEWALK_UNSET.
  double radius;
  // A box's full extents, m, above zero. May be ROPEWALK_UNSET.
  RopewalkVec3 size;
  // One end of the axis of a cylinder or capsule, m. May be ROPEWALK_UNSET.
  RopewalkVec3 from;
  // The other end, m. May be ROPEWALK_UNSET.
  RopewalkVec3 to;
  // A mesh's STL or OBJ file. May be NULL.
  const char *file;
  // A mesh's vertices, instead of a file.
  const RopewalkVec3 *vertices;
  size_t vertex_count;
  // A mesh's triangles, as indices into `vertices` from 0.
  const RopewalkTriangle *triangles;
  size_t triangle_count;
  // Metres per unit of a mesh, above zero. Default 1. May be ROPEWALK_UNSET.
  double scale;
  // Where a mesh's origin goes after scaling, m. Default: the origin. May be ROPEWALK_UNSET.
  RopewalkVec3 position;
  // Turns it about its origin: a unit quaternion x, y, z, w. Default: none.
  RopewalkQuat rotation;
  // Rows of time (s) and x, y, z (m) of its origin: followed smoothly, then held.
  const RopewalkTrackPoint *track;
  size_t track_count;
  // The coefficient of every rope's contact with it, zero or more; against a body the lower holds. Default 0.5.
  double friction;
  // From 0 (dead impacts, the default) to 1.
  double restitution;
  // Makes it turn. Default: it does not. May be NULL.
  const RopewalkSpin *spin;
} RopewalkObstacleDef;

// Describes one shape of a compound body, placed as it starts in the world.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // A sphere, box, cylinder, capsule or closed mesh. Needed.
  RopewalkShape shape;
  // Of a sphere or box, m. Default: the origin. May be ROPEWALK_UNSET.
  RopewalkVec3 center;
  // Of a sphere, cylinder or capsule, m, above zero. May be ROPEWALK_UNSET.
  double radius;
  // A box's full extents, m, above zero. May be ROPEWALK_UNSET.
  RopewalkVec3 size;
  // One end of the axis of a cylinder or capsule, m. May be ROPEWALK_UNSET.
  RopewalkVec3 from;
  // The other end, m. May be ROPEWALK_UNSET.
  RopewalkVec3 to;
  // A mesh's STL or OBJ file. May be NULL.
  const char *file;
  // A mesh's vertices, instead of a file.
  const RopewalkVec3 *vertices;
  size_t vertex_count;
  // A mesh's triangles, as indices into `vertices` from 0.
  const RopewalkTriangle *triangles;
  size_t triangle_count;
  // Metres per unit of a mesh, above zero. Default 1. May be ROPEWALK_UNSET.
  double scale;
  // Where a mesh's origin goes after scaling, m. Default: the origin. May be ROPEWALK_UNSET.
  RopewalkVec3 position;
  // Turns it about its own origin: a unit quaternion x, y, z, w. Default: none.
  RopewalkQuat rotation;
} RopewalkPartDef;

// Describes a rigid body: a solid of even density, or a stand-in for one of the host's own.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unique among bodies. Empty: one is made up.
  const char *name;
  // Any but a plane; a mesh must be closed. Without one the body touches nothing, and needs `inertia`.
  RopewalkShape shape;
  // The host moves it, and asks each frame what force the ropes put on it. Default false.
  bool host;
  // The centre of mass, m, unless it is a cylinder or a capsule. Default: the origin, or for a mesh or a compound
  // where even density puts it. May be ROPEWALK_UNSET.
  RopewalkVec3 center;
  // Of a sphere, cylinder or capsule, m, above zero. May be ROPEWALK_UNSET.
  double radius;
  // A box's full extents, m, above zero. May be ROPEWALK_UNSET.
  RopewalkVec3 size;
  // One end of the axis of a cylinder or capsule, m. May be ROPEWALK_UNSET.
  RopewalkVec3 from;
  // The other end, m. May be ROPEWALK_UNSET.
  RopewalkVec3 to;
  // Its orientation: a unit quaternion x, y, z, w. It turns a mesh about the mesh's origin, and leaves a
  // compound's parts as they are placed. Default: none.
  RopewalkQuat rotation;
  // kg, above zero.
  double mass;
  // Moments of inertia about its own x, y and z, kg m^2. Default: the shape's. May be ROPEWALK_UNSET.
  RopewalkVec3 inertia;
  // At the start, m/s. Default zero.
  RopewalkVec3 velocity;
  // At the start, rad/s about the world's axes. Default zero.
  RopewalkVec3 angular_velocity;
  // A steady force on its centre, such as thrust, N. Default zero.
  RopewalkVec3 force;
  // Coefficient of friction; against another solid the lower holds. Default 0.5.
  double friction;
  // From 0 (dead impacts, the default) to 1; against another solid the higher holds.
  double restitution;
  // In water: drag coefficient on its frontal area, zero or more. Default 1.
  double drag;
  // In water: added mass coefficient on the volume that it displaces, zero or more. Default 0.5.
  double added_mass;
  // A mesh's STL or OBJ file. May be NULL.
  const char *file;
  // A mesh's vertices, instead of a file.
  const RopewalkVec3 *vertices;
  size_t vertex_count;
  // A mesh's triangles, as indices into `vertices` from 0.
  const RopewalkTriangle *triangles;
  size_t triangle_count;
  // Metres per unit of a mesh, above zero. Default 1. May be ROPEWALK_UNSET.
  double scale;
  // Where a mesh's origin goes after scaling, m. Default: the origin. May be ROPEWALK_UNSET.
  RopewalkVec3 position;
  // A compound's shapes, up to 1000. Where they overlap, both count.
  const RopewalkPartDef *parts;
  size_t part_count;
  // With `inertia`: the tensor's entries yz, zx and xy, kg m^2. Default zero.
  RopewalkVec3 inertia_products;
  // For one of the host's: the mass that water adds along its own x, y and z, kg, zero or more. Default zero.
  RopewalkVec3 host_added_mass;
  // A hand holds it, and draws its centre to where it should be with no more than this, N, above zero. Default:
  // none does. May be ROPEWALK_UNSET.
  double max_force;
  // A hand holds it, and turns it as it should be with no more than this, N m, above zero. Default: none does. May
  // be ROPEWALK_UNSET.
  double max_torque;
  // With `max_force`: rows of time (s) and x, y, z (m) of its centre, followed smoothly and then held.
  const RopewalkTrackPoint *track;
  size_t track_count;
  // With `max_torque`: rows of time (s) and its orientation, as a unit quaternion x, y, z, w, followed smoothly
  // and then held.
  const RopewalkRow5 *rotations;
  size_t rotation_count;
} RopewalkBodyDef;

// Describes a joint, which lets a body move in one way only, relative to another or to the world. Its position
// is 0 when it is made.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unique among joints. Empty: one is made up.
  const char *name;
  // A hinge or a slider. Needed.
  RopewalkJointKind kind;
  // The body that it holds.
  RopewalkId body;
  // The body that it is joined to. The two do not collide. Default: the world. May be 0.
  RopewalkId other;
  // A point on the axis, in the world, m. Default: the centre of `body`. May be ROPEWALK_UNSET.
  RopewalkVec3 point;
  // The axis, in the world. Needed. May be ROPEWALK_UNSET.
  RopewalkVec3 axis;
  // The least and the greatest position, with 0 between them. Its stops there are dead. Default: no limit. May be
  // NULL.
  const RopewalkRow2 *range;
  // Gives it a motor that runs at this speed, of either sign. With 0 and `max_effort` it is a brake. Default: it
  // is free. May be ROPEWALK_UNSET.
  double speed;
  // Rows of time (s) and speed, instead of `speed`: joined by straight lines, then held. A scene file gives the
  // rows as `speed`.
  const RopewalkRow2 *speed_rows;
  size_t speed_row_count;
  // The most that the motor gives, zero or more. Default: no limit. May be ROPEWALK_UNSET.
  double max_effort;
} RopewalkJointDef;

// A rectangle on a crowd's floor, m, with x0 <= x1 and y0 <= y1. It holds the cells whose centres lie in it.
typedef struct {
  double x0;
  double y0;
  double x1;
  double y1;
} RopewalkArea;

// A point or vector on a crowd's floor, which has its own x and y.
typedef struct {
  double x;
  double y;
} RopewalkVec2;

// A part of a crowd's floor, in one of three forms. Fill it with zeros, and then set one.
typedef struct {
  // A rectangle.
  RopewalkArea area;
  // A polygon's corners, wound either way, m.
  const RopewalkVec2 *corners;
  size_t corner_count;
  // The well-known text of a POLYGON or MULTIPOLYGON, which may have holes.
  const char *wkt;
} RopewalkRegion;

// The floor and the rules that hold on it: a scene's `[crowd]` table.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // The side of a cell, which holds one walker. m, 0.01 to 100; default 0.5.
  double cell;
  // The walkable areas. Give these or a map.
  const RopewalkArea *floor;
  size_t floor_count;
  // Where a Moving AI map is kept. May be NULL.
  const char *map;
  // A byte for each cell, row after row from the origin, that is 0 in a wall. It takes the place of `floor` and
  // `map`. May be NULL.
  const uint8_t *grid;
  size_t grid_columns;
  size_t grid_rows;
  // Areas taken out of the floor or the map for good. Default none.
  const RopewalkArea *walls;
  size_t wall_count;
  // Areas blocked by things that the host can move or remove. Default none.
  const RopewalkArea *obstacles;
  size_t obstacle_count;
  // Flow through a saturated opening. Persons per second and metre, 0.1 to 1000; default 1.9.
  double capacity;
  // `false` is the baseline without priorities, lanes or turns. Default `true`.
  bool rules;
  // A*'s heuristic. Default octile.
  RopewalkHeuristic heuristic;
  // Whether a walker returns to its path or replans. Default return.
  RopewalkAfterAvoiding after_avoiding;
  // Decides everything that is drawn at random. Default 0.
  uint64_t seed;
  // How walkers move. Default: on the lattice.
  RopewalkCrowdModel model;
  // The distance between the nodes of the continuous model's route fields. m, 0.05 to 1; default 0.2.
  double field_spacing;
  // More of `floor`, in any shape.
  const RopewalkRegion *floor_shapes;
  size_t floor_shape_count;
  // More `walls`, in any shape.
  const RopewalkRegion *wall_shapes;
  size_t wall_shape_count;
  // More `obstacles`, in any shape.
  const RopewalkRegion *obstacle_shapes;
  size_t obstacle_shape_count;
} RopewalkCrowdDef;

// A range, with low <= high.
typedef struct {
  double low;
  double high;
} RopewalkSpan;

// A part of the floor that can be shut: a scene's `[[door]]` table.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unique among the doors. Left empty, the Nth door is called `doorN`.
  const char *name;
  // The cells that it shuts; at least one must be walkable.
  RopewalkArea area;
  // Rows of from and until, in seconds of the crowd's time; until may be infinite. Default none.
  const RopewalkSpan *closed;
  size_t closed_count;
  // Stands instead of `area`. Default none. May be NULL.
  const RopewalkRegion *shape;
  // The name of the deck that it lies on. Default: empty, for `main`.
  const char *deck;
  // At most this many persons a second pass it, both ways together. Default: no limit. Needs the continuous model.
  // May be ROPEWALK_UNSET.
  double flow;
} RopewalkDoorDef;

// A goal, or a stop on the way. A scene writes an area alone, or `{ area, deck, dwell }`.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // A walker has reached the place once its centre is in this.
  RopewalkRegion area;
  // The name of the deck that it lies on. Default: empty, for the team's deck.
  const char *deck;
  // How long a walker stands at a stop. s, 0 to 1e9; default 0. Only for `via`, in the continuous model.
  RopewalkSpan dwell;
} RopewalkCrowdPlace;

// Walkers who share a description: a scene's `[[team]]` table.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unique among the teams. Left empty, the Nth team is called `teamN`.
  const char *name;
  // How many walkers to place; 0 makes a team to be filled later. Default 1.
  size_t count;
  // Walkers are placed on free cells of this area, by the seed.
  RopewalkArea start;
  // Any one of these areas will do. At least one.
  const RopewalkArea *goals;
  size_t goal_count;
  // Areas to visit first, in order. Default none.
  const RopewalkArea *via;
  size_t via_count;
  // Preferred speed. m/s, from 0.01 to 100 cells a second, or 0.005 to 6 in the continuous model; default 1.34.
  RopewalkSpan speed;
  // The wait between being placed and setting off. s, 0 to 1e9; default 0.
  RopewalkSpan delay;
  // Higher goes first. Default 0.
  int32_t priority;
  // `false`: stays at the goal, and still makes way for others. Default `true`.
  bool leave;
  // Walks as one group. Default `false`.
  bool together;
  // Stands instead of `start`. Default none. May be NULL.
  const RopewalkRegion *start_shape;
  // More `goals`, in any shape and on any deck.
  const RopewalkCrowdPlace *goal_places;
  size_t goal_place_count;
  // More stops, after those of `via`: in any shape, on any deck, and with a time to stand there.
  const RopewalkCrowdPlace *via_places;
  size_t via_place_count;
  // The radius of a body. m, 0.05 to 0.6; default 0.18. This and the rest need the continuous model.
  double radius;
  // The name of the deck where `start` lies, and any place that names none. Default: empty, for `main`.
  const char *deck;
  // The speed up a stair, along its slope, m/s. Default: 0.5 of `speed`. May be NULL.
  const RopewalkSpan *speed_up;
  // The speed down a stair, along its slope, m/s. Default: 0.6 of `speed`. May be NULL.
  const RopewalkSpan *speed_down;
  // Makes the team a source of this many persons a second: walker k appears at `delay` + k / `rate`, or once there
  // is room. Default: all are there from the start. May be ROPEWALK_UNSET.
  double rate;
} RopewalkTeamDef;

// A floor at some height, beside the crowd's own: a scene's `[[deck]]` table.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unique among the decks and stairs. Left empty, the Nth deck that is added is called `deckN`.
  const char *name;
  // Its height above the crowd's own floor, m. Default 0.
  double elevation;
  // The walkable areas. At least one.
  const RopewalkRegion *floor;
  size_t floor_count;
  // Areas taken out of the floor for good. Default none.
  const RopewalkRegion *walls;
  size_t wall_count;
  // Areas blocked by things that the host can move or remove. Default none.
  const RopewalkRegion *obstacles;
  size_t obstacle_count;
} RopewalkDeckDef;

// The names of the two decks that a stair joins.
typedef struct {
  const char *lower;
  const char *upper;
} RopewalkDeckPair;

// A straight line on a crowd's floor, m.
typedef struct {
  RopewalkVec2 start;
  RopewalkVec2 end;
} RopewalkEdge;

// A straight flight between two decks: a scene's `[[stair]]` table. It has walls at its sides, and is cut out of
// both decks.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unique among the decks and stairs. Left empty, the Nth stair is called `stairN`.
  const char *name;
  // The names of the lower deck and the upper.
  RopewalkDeckPair decks;
  // The two ends of its bottom edge, m.
  RopewalkEdge foot;
  // The two ends of its top edge, the first on the same side as the foot's first, m.
  RopewalkEdge head;
} RopewalkStairDef;

// An area in which people walk more slowly: a scene's `[[zone]]` table.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Where it lies.
  RopewalkRegion area;
  // The name of its deck. Default: empty, for `main`.
  const char *deck;
  // Multiplies speeds there, 0.01 to 1; default 1. Where zones overlap, the least holds.
  double speed_factor;
} RopewalkZoneDef;

// Four numbers, in the order that the field which holds them gives.
typedef struct {
  double values[4];
} RopewalkRow4;

// Something that moves over a deck and stops for nobody: a scene's `[[vehicle]]` table. Walkers see it coming.
typedef struct {
  // Set by the default function.
  size_t struct_size;
  // Unique among the vehicles. Left empty, the Nth vehicle is called `vehicleN`.
  const char *name;
  // The name of its deck. Default: empty, for `main`.
  const char *deck;
  // Its outline about its origin.
  RopewalkRegion area;
  // At least one row of time, x, y and heading, in rising order of time. It goes from each to the next at even
  // speed, and stands at the first before that and at the last after it. It may leave the floor.
  const RopewalkRow4 *track;
  size_t track_count;
} RopewalkVehicleDef;

// A body's pose, velocities and inertia.
typedef struct {
  // Set by the default function, and by ropewalk_body_get_state.
  size_t struct_size;
  // Of its centre of mass, m. Default: the origin.
  RopewalkVec3 position;
  // Its orientation. Default: not turned.
  RopewalkQuat rotation;
  // Of its centre of mass, m/s. Default zero.
  RopewalkVec3 velocity;
  // About the world's axes, rad/s. Default zero.
  RopewalkVec3 angular_velocity;
  // kg, above zero.
  double mass;
  // The symmetric 3 x 3 tensor about its centre of mass, in its own frame, kg m^2. Positive definite.
  double inertia[9];
  // For one of the host's: the symmetric 3 x 3 tensor of the mass that water adds, in its own frame, kg. What water adds
  // to its turning belongs in `inertia`. Default zero.
  double added_mass[9];
} RopewalkBodyState;

// What ropes, joints and contacts put on a body in the last step.
typedef struct {
  // N.
  RopewalkVec3 force;
  // About its centre of mass, in the world's axes, N m.
  RopewalkVec3 torque;
} RopewalkWrench;

// A crowd as it is now.
typedef struct {
  // The seconds that have been stepped through since it was made.
  double time;
  // The outer edges of the smallest rectangle of cells that holds the floor, m.
  RopewalkArea bounds;
  // The side of a cell, m.
  double cell;
  // The number of cells along x.
  size_t columns;
  // The number of cells along y.
  size_t rows;
  // How many walkers are on the floor.
  size_t walker_count;
  // Whether everyone has left or is standing at their goal.
  bool finished;
  // How many zones it has.
  size_t zone_count;
} RopewalkCrowdState;

// A joint as it is now. A hinge's figures are in rad and N m, and a slider's in m and N.
typedef struct {
  // How far it has moved since it was made. A hinge counts whole turns too.
  double position;
  // How fast it moved in the last step.
  double speed;
  // What its motor and its stops put on its body, about or along its axis.
  double effort;
  // Its whole force on its body, N.
  RopewalkVec3 force;
  // Where its point is on its body, m.
  RopewalkVec3 point;
  // Its axis, as a unit vector in the world.
  RopewalkVec3 axis;
} RopewalkJointState;

// A load as it is now.
typedef struct {
  // The rope that carries it.
  RopewalkId rope;
  // kg.
  double mass;
  // m.
  RopewalkVec3 position;
  // m/s.
  RopewalkVec3 velocity;
  // The unstretched length of rope before it, m.
  double distance;
  // How fast it slides towards the rope's end, in unstretched m/s.
  double speed;
} RopewalkLoadState;

// An obstacle as it is now. To draw it, lay its def's shape about its origin, turn that by `rotation`, and move it to
// `position`.
typedef struct {
  // Of its origin, m.
  RopewalkVec3 position;
  // About its origin. This stands in place of its def's.
  RopewalkQuat rotation;
} RopewalkObstacleState;

// A cell of a grid, counting from 0.
typedef struct {
  size_t column;
  size_t row;
} RopewalkCell;

// A pin as it is now.
typedef struct {
  // The rope that it holds.
  RopewalkId rope;
  // m. For a sheave with a radius, its centre.
  RopewalkVec3 position;
  // The whole force that the rope puts on it, the weight lumped at its node included, N.
  RopewalkVec3 force;
  // The moment of bending and twist that the rope puts on a clamp, N m.
  RopewalkVec3 torque;
  // The unstretched length of rope before it, m; 0 once it has let go.
  double distance;
  // How fast rope is running, in unstretched m/s: out of a winch, or through a sheave towards the rope's start.
  double speed;
  // False once it has let go at its release time.
  bool holding;
  // The unstretched length of rope on its drum, m; 0 if it has no drum.
  double stored;
  // The axis of a sheave that has a radius, as a unit vector; otherwise zero.
  RopewalkVec3 axis;
} RopewalkPinState;

// The highest that a force has been at the end of any of the solver's steps in a frame.
typedef struct {
  // N.
  double force;
  // The world's time when it was reached, s.
  double time;
} RopewalkPeak;

// A rope as it is now.
typedef struct {
  // One more than it has segments. Winches and sliding loads change it.
  size_t node_count;
  // Unstretched, m.
  double length;
  // The tension at which it parts, its material's if it was given none, N. Of several sections, the weakest
  // counts. Unset: it never does.
  double breaking_load;
  // The radius of its sharpest bend, m. Infinite if it is straight.
  double least_bend_radius;
} RopewalkRopeState;

// A point or vector in space, in single precision.
typedef struct {
  float x;
  float y;
  float z;
} RopewalkVec3f;

// Where a rope comes closest to something else.
typedef struct {
  // Between their surfaces, m. Negative where they overlap, and infinite if there is nothing else.
  double distance;
  // The rope's segment that is closest, counting from 0.
  size_t segment;
  // What it is closest to, or 0 if there is nothing else.
  RopewalkId other;
} RopewalkClearance;

// How much room a tube takes.
typedef struct {
  // Vertices, each of ROPEWALK_TUBE_FLOATS_PER_VERTEX floats.
  size_t vertex_count;
  // Indices, three for each triangle.
  size_t index_count;
} RopewalkTubeSize;

// The bend and twist at a node.
typedef struct {
  // Unstretched metres from the rope's start.
  double distance;
  // Where it is, m.
  RopewalkVec3 position;
  // One over the radius of the bend, 1/m.
  double curvature;
  // The size of the bending moment, without that of damping, N m.
  double moment;
  // About the rope's direction by the right-hand rule, rad/m. It is 0 in a rope without a twist stiffness.
  double twist;
} RopewalkBend;

// How a scene is run.
typedef struct {
  // Set by the default function, and by ropewalk_scene_get_settings.
  size_t struct_size;
  // How long a run lasts, s, zero or more. Default 10.
  double duration;
  // Frames a second, above zero. The scene can be built only if it is from 0.001 to 1e9. Default 60.
  double rate;
  // Decides everything that is drawn at random. Default 0.
  uint64_t seed;
  // Whether everything starts from static equilibrium. Default false.
  bool settle;
  uint64_t reserved_1;
  // Whether the ropes alone do, as after ropewalk_world_settle_ropes. `settle` overrides it. Default false.
  bool settle_ropes;
} RopewalkSceneSettings;

// A vehicle as it is now.
typedef struct {
  // The deck that it is on.
  RopewalkId deck;
  // Of its origin, m.
  RopewalkVec2 position;
  // The turn of its outline, in radians from +x towards +y.
  double heading;
} RopewalkVehicleState;

// A team as it is now.
typedef struct {
  // How many of its walkers are on the floor.
  size_t walker_count;
  // How many arrivals it has had.
  uint64_t arrival_count;
  // The shortest of their travel times, s; 0 before the first.
  double min_travel_time;
  // The mean, s.
  double mean_travel_time;
  // The longest, s.
  double max_travel_time;
} RopewalkTeamState;

// A walker as it is now.
typedef struct {
  // Its id.
  RopewalkId id;
  // Its team.
  RopewalkId team;
  // Counts the walkers from 0 in the order of adding, and is never used again.
  uint64_t number;
  // Of its centre, m.
  RopewalkVec2 position;
  // m/s.
  RopewalkVec2 velocity;
  // Where it faces, turning smoothly: radians from +x towards +y, from -pi to pi.
  double heading;
  // Its preferred speed, m/s.
  double speed;
  // What it is doing.
  RopewalkBehaviour behaviour;
  // The height of its feet, m.
  double elevation;
  // The deck or stair that it is on.
  RopewalkId level;
  // Of its body, m.
  double radius;
} RopewalkWalkerState;

// A walker reached its goal.
typedef struct {
  // Who. The id is already stale if it has left.
  RopewalkId walker;
  // Its team.
  RopewalkId team;
  // The walker's number.
  uint64_t number;
  // When, in seconds of the crowd's time.
  double time;
  // The time since it set off or was given this goal, s.
  double travel_time;
  // Where, m.
  RopewalkVec2 position;
  // Whether it has left the floor.
  bool left;
} RopewalkArrival;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's version, such as "1.2.3". It is never NULL, and lasts for good. ROPEWALK_VERSION is the header's.
const char *ropewalk_version(void);

// The kind of thing that an id is for, whether or not that is still there.
RopewalkKind ropewalk_id_kind(RopewalkId id);

// Makes an empty world with gravity of 9.81 m/s^2 down y, no air or water, and the newton solver on one thread.
RopewalkStatus ropewalk_world_create(RopewalkWorld **world, RopewalkError *error);

// Makes the world that a scene file or a MoorDyn input file describes.
RopewalkStatus ropewalk_world_load(const char *path, RopewalkWorld **world, RopewalkError *error);

// Makes a copy that has the same ids and goes on bit for bit alike. It shares the original's threads.
RopewalkStatus ropewalk_world_clone(const RopewalkWorld *world, RopewalkWorld **copy, RopewalkError *error);

// Frees a world and all that it has lent. NULL does nothing.
void ropewalk_world_destroy(RopewalkWorld *world);

// Advances by one frame of `dt` seconds, from 0 to 3600. Frames need not be even.
//
// Pins and obstacles reach where they were sent, the host's forces act and are cleared, and
// ropewalk_world_get_events then lists what happened.
RopewalkStatus ropewalk_world_step(RopewalkWorld *world, double dt, RopewalkError *error);

// Brings ropes and bodies to static equilibrium, at rest, without passing time.
//
// Winches, sliding loads and the host's bodies are held still, and waves are left out. Current and wind act.
// Forces that were applied to ropes and bodies act too, and are kept for the next step.
RopewalkStatus ropewalk_world_settle(RopewalkWorld *world, RopewalkError *error);

// As ropewalk_world_settle, but loads, junctions and bodies are held where they are while the ropes come to rest
// between them. They are let go, from rest, at the next step.
RopewalkStatus ropewalk_world_settle_ropes(RopewalkWorld *world, RopewalkError *error);

// What the files that this world read held and it does not simulate, a line each: the notes of its scene, and then
// those of its mesh files. Show it to whoever chose the files. The count includes the zero byte that ends it.
RopewalkStatus ropewalk_world_get_notes(const RopewalkWorld *world,
                                        char *text,
                                        size_t capacity,
                                        size_t *count,
                                        RopewalkError *error);

// The seconds that have been stepped through.
RopewalkStatus ropewalk_world_get_time(const RopewalkWorld *world, double *time, RopewalkError *error);

// The energy of all ropes, loads and bodies.
RopewalkStatus ropewalk_world_get_energy(const RopewalkWorld *world,
                                         RopewalkEnergy *energy,
                                         size_t size,
                                         RopewalkError *error);

// The energy that the solver's guards have taken out of ropes and bodies since the world was made, J.
//
// A step across a snap or an impact can gain energy that is not real, and the guards slow the motion to give it back.
// A figure that is large beside the world's energy says that the scene needs more `substeps` or segments.
RopewalkStatus ropewalk_world_get_energy_removed(const RopewalkWorld *world, double *energy, RopewalkError *error);

// What the solver did in the last frame: the highest of each figure over all ropes and bodies.
RopewalkStatus ropewalk_world_get_effort(const RopewalkWorld *world,
                                         RopewalkEffort *effort,
                                         size_t size,
                                         RopewalkError *error);

// Gives the world threads of its own, up to 1024; 0 is one for each core. With 1, the default, it starts none.
// Results are the same to the bit on any number.
RopewalkStatus ropewalk_world_set_threads(RopewalkWorld *world, size_t threads, RopewalkError *error);

// How many threads a step may use.
RopewalkStatus ropewalk_world_get_threads(const RopewalkWorld *world, size_t *threads, RopewalkError *error);

// Lets each of the world's threads move itself to another processor when it wakes on the one that the calling thread
// is using. Its affinity is left as it was. This is off by default, acts only on Linux, and is not in a snapshot.
//
// On some virtual machines a second thread gains nothing without it. Leave it off if you place threads yourself.
RopewalkStatus ropewalk_world_set_thread_migration(RopewalkWorld *world, bool allowed, RopewalkError *error);

// Limits the SIMD instructions in use.
RopewalkStatus ropewalk_world_set_simd(RopewalkWorld *world, RopewalkSimd simd, RopewalkError *error);

// Everything that the world holds but its thread count, as bytes for ropewalk_world_from_snapshot. Asking for the
// count alone costs as much as writing them.
RopewalkStatus ropewalk_world_get_snapshot(const RopewalkWorld *world,
                                           uint8_t *bytes,
                                           size_t capacity,
                                           size_t *count,
                                           RopewalkError *error);

// Makes the world that a snapshot holds. It has the original's ids, goes on bit for bit alike, and runs on one thread.
RopewalkStatus ropewalk_world_from_snapshot(const uint8_t *bytes,
                                            size_t byte_count,
                                            RopewalkWorld **world,
                                            RopewalkError *error);

// Writes a snapshot to a file. Whatever was there stays whole until the new file is.
RopewalkStatus ropewalk_world_save_snapshot(const RopewalkWorld *world, const char *path, RopewalkError *error);

// Makes the world that a snapshot file holds.
RopewalkStatus ropewalk_world_load_snapshot(const char *path, RopewalkWorld **world, RopewalkError *error);

// A number that is the same for two worlds in the same state, to check that runs agree.
RopewalkStatus ropewalk_world_get_checksum(const RopewalkWorld *world, uint32_t *checksum, RopewalkError *error);

// The ids of every thing of one kind, in a fixed order.
RopewalkStatus ropewalk_world_list(const RopewalkWorld *world,
                                   RopewalkKind kind,
                                   RopewalkId *ids,
                                   size_t capacity,
                                   size_t *count,
                                   RopewalkError *error);

// The id of the thing of one kind that has this name.
RopewalkStatus ropewalk_world_find(const RopewalkWorld *world,
                                   RopewalkKind kind,
                                   const char *name,
                                   RopewalkId *id,
                                   RopewalkError *error);

// Lends the name of any thing; "" for the kinds that have none. It succeeds exactly if the thing is there.
RopewalkStatus ropewalk_world_get_name(const RopewalkWorld *world,
                                       RopewalkId id,
                                       const char **name,
                                       RopewalkError *error);

// Removes any thing but a team, door, deck, stair or vehicle. A rope takes its pins and loads with it, a body its
// joints, and any solid the pins that are on it. A pin lets go. A walker leaves without an arrival.
RopewalkStatus ropewalk_world_remove(RopewalkWorld *world, RopewalkId id, RopewalkError *error);

// The events of the last step, in a fixed order.
RopewalkStatus ropewalk_world_get_events(const RopewalkWorld *world,
                                         RopewalkEvent *events,
                                         size_t size,
                                         size_t capacity,
                                         size_t *count,
                                         RopewalkError *error);

// The contacts at the end of the last step, in a fixed order.
RopewalkStatus ropewalk_world_get_contacts(const RopewalkWorld *world,
                                           RopewalkContact *contacts,
                                           size_t size,
                                           size_t capacity,
                                           size_t *count,
                                           RopewalkError *error);

// Fills `solver` with its defaults.
RopewalkStatus ropewalk_solver_init(RopewalkSolver *solver, size_t size, RopewalkError *error);

// Fills `air` with its defaults.
RopewalkStatus ropewalk_air_init(RopewalkAir *air, size_t size, RopewalkError *error);

// Fills `water` with its defaults.
RopewalkStatus ropewalk_water_init(RopewalkWater *water, size_t size, RopewalkError *error);

// Fills `ground` with its defaults.
RopewalkStatus ropewalk_ground_init(RopewalkGround *ground, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_rope_def_init(RopewalkRopeDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_junction_def_init(RopewalkJunctionDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_tube_def_init(RopewalkTubeDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_pin_def_init(RopewalkPinDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_load_def_init(RopewalkLoadDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_obstacle_def_init(RopewalkObstacleDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_body_def_init(RopewalkBodyDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_joint_def_init(RopewalkJointDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_section_def_init(RopewalkSectionDef *def, size_t size, RopewalkError *error);

// Fills `circle` with its defaults.
RopewalkStatus ropewalk_circle_init(RopewalkCircle *circle, size_t size, RopewalkError *error);

// Fills `drum` with its defaults.
RopewalkStatus ropewalk_drum_init(RopewalkDrum *drum, size_t size, RopewalkError *error);

// Fills `spin` with its defaults.
RopewalkStatus ropewalk_spin_init(RopewalkSpin *spin, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_part_def_init(RopewalkPartDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_crowd_def_init(RopewalkCrowdDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_door_def_init(RopewalkDoorDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_team_def_init(RopewalkTeamDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_deck_def_init(RopewalkDeckDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_stair_def_init(RopewalkStairDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_zone_def_init(RopewalkZoneDef *def, size_t size, RopewalkError *error);

// Fills `def` with its defaults.
RopewalkStatus ropewalk_vehicle_def_init(RopewalkVehicleDef *def, size_t size, RopewalkError *error);

// Fills `place` with its defaults.
RopewalkStatus ropewalk_crowd_place_init(RopewalkCrowdPlace *place, size_t size, RopewalkError *error);

// Sets gravity, m/s^2. Heights run against it, or along ropewalk_world_set_up's direction if it is zero.
RopewalkStatus ropewalk_world_set_gravity(RopewalkWorld *world, RopewalkVec3 gravity, RopewalkError *error);

// Gravity, m/s^2.
RopewalkStatus ropewalk_world_get_gravity(const RopewalkWorld *world, RopewalkVec3 *gravity, RopewalkError *error);

// Sets which way heights run while there is no gravity. It may have any length but zero. Default y.
RopewalkStatus ropewalk_world_set_up(RopewalkWorld *world, RopewalkVec3 up, RopewalkError *error);

// Which way heights run while there is no gravity, as it was set.
RopewalkStatus ropewalk_world_get_up(const RopewalkWorld *world, RopewalkVec3 *up, RopewalkError *error);

// Chooses the solver, at any time. If it cannot run what the world holds, the next step says so.
RopewalkStatus ropewalk_world_set_solver(RopewalkWorld *world, const RopewalkSolver *solver, RopewalkError *error);

// The solver in use.
RopewalkStatus ropewalk_world_get_solver(const RopewalkWorld *world,
                                         RopewalkSolver *solver,
                                         size_t size,
                                         RopewalkError *error);

// Sets the air. NULL removes it.
RopewalkStatus ropewalk_world_set_air(RopewalkWorld *world, const RopewalkAir *air, RopewalkError *error);

// The air, or its defaults if there is none. `present`, which may be NULL, says which.
RopewalkStatus ropewalk_world_get_air(const RopewalkWorld *world,
                                      RopewalkAir *air,
                                      size_t size,
                                      bool *present,
                                      RopewalkError *error);

// Sets the water. NULL removes it. Set it before adding ropes that should start lying on its seabed.
RopewalkStatus ropewalk_world_set_water(RopewalkWorld *world, const RopewalkWater *water, RopewalkError *error);

// The water, or its defaults if there is none. `present`, which may be NULL, says which.
RopewalkStatus ropewalk_world_get_water(const RopewalkWorld *world,
                                        RopewalkWater *water,
                                        size_t size,
                                        bool *present,
                                        RopewalkError *error);

// The height of the water's surface now, waves included, above or below each of `points`, m. `heights` has room for
// as many. Each is ROPEWALK_UNSET if there is no water.
RopewalkStatus ropewalk_world_get_water_surface(const RopewalkWorld *world,
                                                const RopewalkVec3 *points,
                                                size_t point_count,
                                                double *heights,
                                                RopewalkError *error);

// Sets Garrido's soft ground. NULL removes it.
RopewalkStatus ropewalk_world_set_ground(RopewalkWorld *world, const RopewalkGround *ground, RopewalkError *error);

// The soft ground, or its defaults if there is none. `present`, which may be NULL, says which.
RopewalkStatus ropewalk_world_get_ground(const RopewalkWorld *world,
                                         RopewalkGround *ground,
                                         size_t size,
                                         bool *present,
                                         RopewalkError *error);

// Adds a rope. A world's ropes may have 5,000,000 segments in all.
RopewalkStatus ropewalk_rope_add(RopewalkWorld *world,
                                 const RopewalkRopeDef *def,
                                 RopewalkId *id,
                                 RopewalkError *error);

// The def that it, or the rope that it parted from, was made with, with any later change of material.
RopewalkStatus ropewalk_rope_get_def(const RopewalkWorld *world,
                                     RopewalkId rope,
                                     RopewalkRopeDef *def,
                                     size_t size,
                                     RopewalkError *error);

// Gives a rope other figures while it runs. It keeps its name, shape, length, segments and motion, whatever `def`
// says of those. Start from ropewalk_rope_get_def. If `def` has `sections`, there must be one for each of the rope's;
// if not, they all get its figures.
RopewalkStatus ropewalk_rope_set_material(RopewalkWorld *world,
                                          RopewalkId rope,
                                          const RopewalkRopeDef *def,
                                          RopewalkError *error);

// Applies a force, in N, to the place `at` along a rope throughout the next step. Calls add up.
RopewalkStatus ropewalk_rope_apply_force(RopewalkWorld *world,
                                         RopewalkId rope,
                                         double at,
                                         RopewalkVec3 force,
                                         RopewalkError *error);

// Moves a rope bodily by `offset`, in m, with its loads and its fixed pins, and leaves its motion as it is.
RopewalkStatus ropewalk_rope_shift(RopewalkWorld *world, RopewalkId rope, RopewalkVec3 offset, RopewalkError *error);

// Cuts a rope `distance` unstretched metres from its start. `piece`, which may be NULL, gets the far piece's id.
RopewalkStatus ropewalk_rope_cut(RopewalkWorld *world,
                                 RopewalkId rope,
                                 double distance,
                                 RopewalkId *piece,
                                 RopewalkError *error);

// Ties the ends of ropes together.
RopewalkStatus ropewalk_junction_add(RopewalkWorld *world,
                                     const RopewalkJunctionDef *def,
                                     RopewalkId *id,
                                     RopewalkError *error);

// A junction's name, and the ends that it ties now.
RopewalkStatus ropewalk_junction_get_def(const RopewalkWorld *world,
                                         RopewalkId junction,
                                         RopewalkJunctionDef *def,
                                         size_t size,
                                         RopewalkError *error);

// Puts each node of a rope at its position, in m. Its fixed pins go with their nodes, and its velocities stay as they are.
RopewalkStatus ropewalk_rope_set_positions(RopewalkWorld *world,
                                           RopewalkId rope,
                                           const RopewalkVec3 *positions,
                                           size_t position_count,
                                           RopewalkError *error);

// Gives each node of a rope its velocity, in m/s.
RopewalkStatus ropewalk_rope_set_velocities(RopewalkWorld *world,
                                            RopewalkId rope,
                                            const RopewalkVec3 *velocities,
                                            size_t velocity_count,
                                            RopewalkError *error);

// Makes one or more `copies` of a world as it is now.
RopewalkStatus ropewalk_batch_create(const RopewalkWorld *world,
                                     size_t copies,
                                     RopewalkBatch **batch,
                                     RopewalkError *error);

// Frees a batch. NULL does nothing.
void ropewalk_batch_destroy(RopewalkBatch *batch);

// Advances every copy by one frame of `dt` seconds. If any fails, the others still take their frame, and the error is that
// of the first.
RopewalkStatus ropewalk_batch_step(RopewalkBatch *batch,
                                   double dt,
                                   RopewalkError *error);

// Sends a pin of each copy to its own position, in m, by the end of the next step.
RopewalkStatus ropewalk_batch_move_pin(RopewalkBatch *batch,
                                       RopewalkId pin,
                                       const RopewalkVec3 *positions,
                                       size_t position_count,
                                       RopewalkError *error);

// Turns a clamp of each copy by the end of the next step, to its own rotation from how it was made.
RopewalkStatus ropewalk_batch_rotate_pin(RopewalkBatch *batch,
                                         RopewalkId pin,
                                         const RopewalkQuat *rotations,
                                         size_t rotation_count,
                                         RopewalkError *error);

// Makes the copy with this `index`, from 0, a copy of `world`. That must be the world that the batch was made from, or a
// clone of it, in any state.
RopewalkStatus ropewalk_batch_set_world(RopewalkBatch *batch,
                                        size_t index,
                                        const RopewalkWorld *world,
                                        RopewalkError *error);

// Makes a world of its own from the copy with this `index`, from 0.
RopewalkStatus ropewalk_batch_clone_world(const RopewalkBatch *batch,
                                          size_t index,
                                          RopewalkWorld **copy,
                                          RopewalkError *error);

// The position of each node of a rope, copy after copy, m.
RopewalkStatus ropewalk_batch_get_positions(const RopewalkBatch *batch,
                                            RopewalkId rope,
                                            RopewalkVec3 *positions,
                                            size_t capacity,
                                            size_t *count,
                                            RopewalkError *error);

// The velocity of each node of a rope, copy after copy, m/s.
RopewalkStatus ropewalk_batch_get_velocities(const RopewalkBatch *batch,
                                             RopewalkId rope,
                                             RopewalkVec3 *velocities,
                                             size_t capacity,
                                             size_t *count,
                                             RopewalkError *error);

// The rope's force on a pin in each copy, N.
RopewalkStatus ropewalk_batch_get_pin_forces(const RopewalkBatch *batch,
                                             RopewalkId pin,
                                             RopewalkVec3 *forces,
                                             size_t capacity,
                                             size_t *count,
                                             RopewalkError *error);

// The rope's moment on a clamp in each copy, N m.
RopewalkStatus ropewalk_batch_get_pin_torques(const RopewalkBatch *batch,
                                              RopewalkId pin,
                                              RopewalkVec3 *torques,
                                              size_t capacity,
                                              size_t *count,
                                              RopewalkError *error);

// Fills `state` with its defaults. Its `mass` and `inertia` are zero, and must be set.
RopewalkStatus ropewalk_body_state_init(RopewalkBodyState *state, size_t size, RopewalkError *error);

// Adds a rigid body, and reads its mesh files if it has any. Tie ropes to it with pins.
RopewalkStatus ropewalk_body_add(RopewalkWorld *world,
                                 const RopewalkBodyDef *def,
                                 RopewalkId *id,
                                 RopewalkError *error);

// The def that it was made with. That of a mesh or a compound has its `center` filled in.
RopewalkStatus ropewalk_body_get_def(const RopewalkWorld *world,
                                     RopewalkId body,
                                     RopewalkBodyDef *def,
                                     size_t size,
                                     RopewalkError *error);

// A body's state. For one of the host's, after a step: where the host's own step will take it.
RopewalkStatus ropewalk_body_get_state(const RopewalkWorld *world,
                                       RopewalkId body,
                                       RopewalkBodyState *state,
                                       size_t size,
                                       RopewalkError *error);

// Says where one of the host's bodies is, before each step. After the step, apply ropewalk_body_get_wrench to it,
// and step the host's own physics by the same time. Any other body jumps to `state`.
RopewalkStatus ropewalk_body_set_state(RopewalkWorld *world,
                                       RopewalkId body,
                                       const RopewalkBodyState *state,
                                       RopewalkError *error);

// The force and torque that ropes and contacts put on a body in the last step.
RopewalkStatus ropewalk_body_get_wrench(const RopewalkWorld *world,
                                        RopewalkId body,
                                        RopewalkWrench *wrench,
                                        size_t size,
                                        RopewalkError *error);

// Applies a force (N) at a body's centre and a torque (N m) throughout the next step. Calls add up. For one of the
// host's bodies, this says what else the host is about to apply, besides gravity.
RopewalkStatus ropewalk_body_apply_force(RopewalkWorld *world,
                                         RopewalkId body,
                                         RopewalkVec3 force,
                                         RopewalkVec3 torque,
                                         RopewalkError *error);

// The vertices of triangles that follow a body's surface, for drawing, m. They are relative to its centre of mass, in
// its own frame.
RopewalkStatus ropewalk_body_get_vertices(const RopewalkWorld *world,
                                          RopewalkId body,
                                          RopewalkVec3 *vertices,
                                          size_t capacity,
                                          size_t *count,
                                          RopewalkError *error);

// Those triangles. A body without a shape has none.
RopewalkStatus ropewalk_body_get_triangles(const RopewalkWorld *world,
                                           RopewalkId body,
                                           RopewalkTriangle *triangles,
                                           size_t capacity,
                                           size_t *count,
                                           RopewalkError *error);

// Takes hold of a body where it is, or changes the most force, in N, and torque, in N m, of the hand that holds it. With
// ROPEWALK_UNSET that part of its motion is free, and with both unset the hand lets go.
RopewalkStatus ropewalk_body_set_limits(RopewalkWorld *world,
                                        RopewalkId body,
                                        double max_force,
                                        double max_torque,
                                        RopewalkError *error);

// Has the hand that holds a body draw its centre to `position`, in m, and turn it to `rotation`, by the end of the next
// step. That takes it off any rows.
RopewalkStatus ropewalk_body_move(RopewalkWorld *world,
                                  RopewalkId body,
                                  RopewalkVec3 position,
                                  RopewalkQuat rotation,
                                  RopewalkError *error);

// The force and torque that a body put on its hand at the end of the last step. This is what a haptic device should show.
RopewalkStatus ropewalk_body_get_hand_wrench(const RopewalkWorld *world,
                                             RopewalkId body,
                                             RopewalkWrench *wrench,
                                             size_t size,
                                             RopewalkError *error);

// Gives the world a crowd with nobody in it yet, in place of any that it had, whose ids must not be used again.
RopewalkStatus ropewalk_crowd_create(RopewalkWorld *world, const RopewalkCrowdDef *def, RopewalkError *error);

// Takes the world's crowd away, if it has one.
RopewalkStatus ropewalk_crowd_remove(RopewalkWorld *world, RopewalkError *error);

// The def that the crowd was made with, with its obstacles where they are now, and without its grid.
RopewalkStatus ropewalk_crowd_get_def(const RopewalkWorld *world,
                                      RopewalkCrowdDef *def,
                                      size_t size,
                                      RopewalkError *error);

// The crowd's floor and progress. ROPEWALK_STATUS_NO_CROWD says that the world has none.
RopewalkStatus ropewalk_crowd_get_state(const RopewalkWorld *world,
                                        RopewalkCrowdState *state,
                                        size_t size,
                                        RopewalkError *error);

// What covers each cell now, row after row from the low corner of the floor's bounds.
RopewalkStatus ropewalk_crowd_get_cells(const RopewalkWorld *world,
                                        RopewalkCover *cells,
                                        size_t capacity,
                                        size_t *count,
                                        RopewalkError *error);

// Blocks an area of the floor until the obstacle is moved or removed. Whoever is under it walks out.
RopewalkStatus ropewalk_crowd_obstacle_add(RopewalkWorld *world,
                                           RopewalkArea area,
                                           RopewalkId *id,
                                           RopewalkError *error);

// Gives a crowd's obstacle another area.
RopewalkStatus ropewalk_crowd_obstacle_move(RopewalkWorld *world,
                                            RopewalkId obstacle,
                                            RopewalkArea area,
                                            RopewalkError *error);

// As ropewalk_crowd_obstacle_add, for any shape on any deck.
RopewalkStatus ropewalk_deck_obstacle_add(RopewalkWorld *world,
                                          RopewalkId deck,
                                          RopewalkRegion region,
                                          RopewalkId *id,
                                          RopewalkError *error);

// As ropewalk_crowd_obstacle_move, for any shape.
RopewalkStatus ropewalk_crowd_obstacle_set_region(RopewalkWorld *world,
                                                  RopewalkId obstacle,
                                                  RopewalkRegion region,
                                                  RopewalkError *error);

// The edges of any region, with the region on their left, for a host that draws it. Malformed text has none.
RopewalkStatus ropewalk_region_get_outline(RopewalkRegion region,
                                           RopewalkEdge *edges,
                                           size_t capacity,
                                           size_t *count,
                                           RopewalkError *error);

// The rectangle round what a crowd's obstacle blocks.
RopewalkStatus ropewalk_crowd_obstacle_get_area(const RopewalkWorld *world,
                                                RopewalkId obstacle,
                                                RopewalkArea *area,
                                                RopewalkError *error);

// Adds a door, which opens and shuts by its timetable until ropewalk_door_set_open is called.
RopewalkStatus ropewalk_door_add(RopewalkWorld *world,
                                 const RopewalkDoorDef *def,
                                 RopewalkId *id,
                                 RopewalkError *error);

// A door's def. Once the host has opened or shut it, its timetable says never or always.
RopewalkStatus ropewalk_door_get_def(const RopewalkWorld *world,
                                     RopewalkId door,
                                     RopewalkDoorDef *def,
                                     size_t size,
                                     RopewalkError *error);

// Whether a door is open.
RopewalkStatus ropewalk_door_get_open(const RopewalkWorld *world, RopewalkId door, bool *open, RopewalkError *error);

// Opens or shuts a door from now on, in place of its timetable. Whoever is in a closing door walks out of it.
RopewalkStatus ropewalk_door_set_open(RopewalkWorld *world, RopewalkId door, bool open, RopewalkError *error);

// Joins a body to another, or to the world, where they are now. ropewalk_world_remove frees it.
RopewalkStatus ropewalk_joint_add(RopewalkWorld *world,
                                  const RopewalkJointDef *def,
                                  RopewalkId *id,
                                  RopewalkError *error);

// The def that it was made with, with its present motor.
RopewalkStatus ropewalk_joint_get_def(const RopewalkWorld *world,
                                      RopewalkId joint,
                                      RopewalkJointDef *def,
                                      size_t size,
                                      RopewalkError *error);

// Where a joint is, and what it bears.
RopewalkStatus ropewalk_joint_get_state(const RopewalkWorld *world,
                                        RopewalkId joint,
                                        RopewalkJointState *state,
                                        size_t size,
                                        RopewalkError *error);

// Sets the speed of a joint's motor, in place of any rows, and the most effort that it gives. With ROPEWALK_UNSET for
// both the joint is free, and with it for `max_effort` alone the motor has no limit.
RopewalkStatus ropewalk_joint_set_motor(RopewalkWorld *world,
                                        RopewalkId joint,
                                        double speed,
                                        double max_effort,
                                        RopewalkError *error);

// Adds a point load to a rope.
RopewalkStatus ropewalk_load_add(RopewalkWorld *world,
                                 const RopewalkLoadDef *def,
                                 RopewalkId *id,
                                 RopewalkError *error);

// A def of the load as it is now.
RopewalkStatus ropewalk_load_get_def(const RopewalkWorld *world,
                                     RopewalkId load,
                                     RopewalkLoadDef *def,
                                     size_t size,
                                     RopewalkError *error);

// Where a load is, and how it moves.
RopewalkStatus ropewalk_load_get_state(const RopewalkWorld *world,
                                       RopewalkId load,
                                       RopewalkLoadState *state,
                                       size_t size,
                                       RopewalkError *error);

// Sets a load's mass, kg.
RopewalkStatus ropewalk_load_set_mass(RopewalkWorld *world, RopewalkId load, double mass, RopewalkError *error);

// Sets how a load runs along its rope: ROPEWALK_FREE, or unstretched m/s towards the rope's end, where 0 stops it.
// `brake` is the grip of a free one, N, and otherwise 0.
RopewalkStatus ropewalk_load_set_slide(RopewalkWorld *world,
                                       RopewalkId load,
                                       double slide,
                                       double brake,
                                       RopewalkError *error);

// Adds an obstacle, and reads its mesh file if it has one.
RopewalkStatus ropewalk_obstacle_add(RopewalkWorld *world,
                                     const RopewalkObstacleDef *def,
                                     RopewalkId *id,
                                     RopewalkError *error);

// The def that it was made with, without its track and its mesh's arrays.
RopewalkStatus ropewalk_obstacle_get_def(const RopewalkWorld *world,
                                         RopewalkId obstacle,
                                         RopewalkObstacleDef *def,
                                         size_t size,
                                         RopewalkError *error);

// Where an obstacle is.
RopewalkStatus ropewalk_obstacle_get_state(const RopewalkWorld *world,
                                           RopewalkId obstacle,
                                           RopewalkObstacleState *state,
                                           size_t size,
                                           RopewalkError *error);

// A mesh's vertices, scaled and relative to its origin, m. Other shapes have none.
RopewalkStatus ropewalk_obstacle_get_vertices(const RopewalkWorld *world,
                                              RopewalkId obstacle,
                                              RopewalkVec3 *vertices,
                                              size_t capacity,
                                              size_t *count,
                                              RopewalkError *error);

// A mesh's triangles. Other shapes have none.
RopewalkStatus ropewalk_obstacle_get_triangles(const RopewalkWorld *world,
                                               RopewalkId obstacle,
                                               RopewalkTriangle *triangles,
                                               size_t capacity,
                                               size_t *count,
                                               RopewalkError *error);

// Sends an obstacle's origin to `position`, and turns it to `rotation`, over the next step. It pushes and drags what
// it meets. That takes it off any track, and ends its spin.
RopewalkStatus ropewalk_obstacle_move(RopewalkWorld *world,
                                      RopewalkId obstacle,
                                      RopewalkVec3 position,
                                      RopewalkQuat rotation,
                                      RopewalkError *error);

// Puts an obstacle somewhere else at once, without touching what lies between.
RopewalkStatus ropewalk_obstacle_place(RopewalkWorld *world,
                                       RopewalkId obstacle,
                                       RopewalkVec3 position,
                                       RopewalkQuat rotation,
                                       RopewalkError *error);

// Makes an obstacle spin, or changes the spin that it has. It stays on its track.
RopewalkStatus ropewalk_obstacle_set_spin(RopewalkWorld *world,
                                          RopewalkId obstacle,
                                          const RopewalkSpin *spin,
                                          RopewalkError *error);

// Makes a path finder for a grid that has a byte for each cell, row after row, that is 0 in a wall.
RopewalkStatus ropewalk_path_finder_create(const uint8_t *grid,
                                           size_t columns,
                                           size_t rows,
                                           RopewalkPathFinder **finder,
                                           RopewalkError *error);

// Makes a path finder for a Moving AI map file.
RopewalkStatus ropewalk_path_finder_load(const char *path, RopewalkPathFinder **finder, RopewalkError *error);

// Frees a path finder. NULL does nothing.
void ropewalk_path_finder_destroy(RopewalkPathFinder *finder);

// Every cell of a shortest path from `start` to `goal`, both included. There are none if there is no path.
RopewalkStatus ropewalk_path_finder_find(RopewalkPathFinder *finder,
                                         RopewalkCell start,
                                         RopewalkCell goal,
                                         RopewalkCell *cells,
                                         size_t capacity,
                                         size_t *count,
                                         RopewalkError *error);

// Adds a pin, which holds its point of the rope where that is now: also the way to grab a rope while it runs.
// ropewalk_world_remove lets go.
RopewalkStatus ropewalk_pin_add(RopewalkWorld *world, const RopewalkPinDef *def, RopewalkId *id, RopewalkError *error);

// The def that it was made with, with its present rope, circle, winch speed, brake and pull, and without its track.
RopewalkStatus ropewalk_pin_get_def(const RopewalkWorld *world,
                                    RopewalkId pin,
                                    RopewalkPinDef *def,
                                    size_t size,
                                    RopewalkError *error);

// Where a pin is, and what the rope puts on it.
RopewalkStatus ropewalk_pin_get_state(const RopewalkWorld *world,
                                      RopewalkId pin,
                                      RopewalkPinState *state,
                                      size_t size,
                                      RopewalkError *error);

// The greatest size of the rope's force on a pin during the last frame.
RopewalkStatus ropewalk_pin_get_peak_force(const RopewalkWorld *world,
                                           RopewalkId pin,
                                           RopewalkPeak *peak,
                                           size_t size,
                                           RopewalkError *error);

// Sends a pin to `position`, in m, by the end of the next step. That takes it off any track or circle.
RopewalkStatus ropewalk_pin_move(RopewalkWorld *world, RopewalkId pin, RopewalkVec3 position, RopewalkError *error);

// Turns a clamp by the end of the next step, to `rotation` from how it was made. Turn less than half a turn a frame.
RopewalkStatus ropewalk_pin_rotate(RopewalkWorld *world, RopewalkId pin, RopewalkQuat rotation, RopewalkError *error);

// Puts a pin on a track of one or more points.
RopewalkStatus ropewalk_pin_set_track(RopewalkWorld *world,
                                      RopewalkId pin,
                                      const RopewalkTrackPoint *track,
                                      size_t track_count,
                                      RopewalkError *error);

// Sends a pin round a circle, or changes the radius and speed of the one that it is on.
RopewalkStatus ropewalk_pin_set_circle(RopewalkWorld *world,
                                       RopewalkId pin,
                                       const RopewalkCircle *circle,
                                       RopewalkError *error);

// Sets the speed at which a winch pays out, in unstretched m/s, in place of any rows. Negative hauls in.
RopewalkStatus ropewalk_pin_set_winch_speed(RopewalkWorld *world, RopewalkId pin, double speed, RopewalkError *error);

// Sets the tension at which a winch's motor stalls, in N. With ROPEWALK_UNSET it never does.
RopewalkStatus ropewalk_pin_set_max_pull(RopewalkWorld *world, RopewalkId pin, double max_pull, RopewalkError *error);

// Sets the brake of a winch or a sheave, in N, in place of any rows. With ROPEWALK_UNSET a winch never renders, and a
// sheave runs freely.
RopewalkStatus ropewalk_pin_set_brake(RopewalkWorld *world, RopewalkId pin, double brake, RopewalkError *error);

// Sets the most force, in N, and torque, in N m, with which a pin draws its rope to where it should be. ROPEWALK_UNSET is no
// limit.
RopewalkStatus ropewalk_pin_set_limits(RopewalkWorld *world,
                                       RopewalkId pin,
                                       double max_force,
                                       double max_torque,
                                       RopewalkError *error);

// A rope's size and limits now.
RopewalkStatus ropewalk_rope_get_state(const RopewalkWorld *world,
                                       RopewalkId rope,
                                       RopewalkRopeState *state,
                                       size_t size,
                                       RopewalkError *error);

// The position of each node from the rope's start, m.
RopewalkStatus ropewalk_rope_get_positions(const RopewalkWorld *world,
                                           RopewalkId rope,
                                           RopewalkVec3 *positions,
                                           size_t capacity,
                                           size_t *count,
                                           RopewalkError *error);

// The position of each node, m, less `origin`, and then rounded to single precision.
RopewalkStatus ropewalk_rope_get_positions_f32(const RopewalkWorld *world,
                                               RopewalkId rope,
                                               RopewalkVec3 origin,
                                               RopewalkVec3f *positions,
                                               size_t capacity,
                                               size_t *count,
                                               RopewalkError *error);

// The points of a rope's whole centre line, m, which follows each arc round a sheave, a roller or an edge. It may have
// more points than there are nodes, and their number may change in any frame.
RopewalkStatus ropewalk_rope_get_center_line(const RopewalkWorld *world,
                                             RopewalkId rope,
                                             RopewalkVec3 *points,
                                             size_t capacity,
                                             size_t *count,
                                             RopewalkError *error);

// The tension at each of those points, N: that of the rope after it, or at the last that of the rope before.
RopewalkStatus ropewalk_rope_get_center_line_tensions(const RopewalkWorld *world,
                                                      RopewalkId rope,
                                                      double *tensions,
                                                      size_t capacity,
                                                      size_t *count,
                                                      RopewalkError *error);

// The velocity of each node, m/s.
RopewalkStatus ropewalk_rope_get_velocities(const RopewalkWorld *world,
                                            RopewalkId rope,
                                            RopewalkVec3 *velocities,
                                            size_t capacity,
                                            size_t *count,
                                            RopewalkError *error);

// The velocity of each node, m/s, in single precision.
RopewalkStatus ropewalk_rope_get_velocities_f32(const RopewalkWorld *world,
                                                RopewalkId rope,
                                                RopewalkVec3f *velocities,
                                                size_t capacity,
                                                size_t *count,
                                                RopewalkError *error);

// The tension of each segment, N. Compression is negative.
RopewalkStatus ropewalk_rope_get_tensions(const RopewalkWorld *world,
                                          RopewalkId rope,
                                          double *tensions,
                                          size_t capacity,
                                          size_t *count,
                                          RopewalkError *error);

// The tension of each segment, N, in single precision.
RopewalkStatus ropewalk_rope_get_tensions_f32(const RopewalkWorld *world,
                                              RopewalkId rope,
                                              float *tensions,
                                              size_t capacity,
                                              size_t *count,
                                              RopewalkError *error);

// The unstretched length of each segment, m.
RopewalkStatus ropewalk_rope_get_rest_lengths(const RopewalkWorld *world,
                                              RopewalkId rope,
                                              double *lengths,
                                              size_t capacity,
                                              size_t *count,
                                              RopewalkError *error);

// The diameter of each segment, m.
RopewalkStatus ropewalk_rope_get_diameters(const RopewalkWorld *world,
                                           RopewalkId rope,
                                           double *diameters,
                                           size_t capacity,
                                           size_t *count,
                                           RopewalkError *error);

// The tension at which each segment parts, N. It is infinite for one that never does.
RopewalkStatus ropewalk_rope_get_breaking_loads(const RopewalkWorld *world,
                                                RopewalkId rope,
                                                double *loads,
                                                size_t capacity,
                                                size_t *count,
                                                RopewalkError *error);

// Where the place `at` along a rope is, m.
RopewalkStatus ropewalk_rope_get_position_at(const RopewalkWorld *world,
                                             RopewalkId rope,
                                             double at,
                                             RopewalkVec3 *position,
                                             RopewalkError *error);

// The highest tension in any of a rope's segments during the last frame. A snap can come and go within a frame.
RopewalkStatus ropewalk_rope_get_peak_tension(const RopewalkWorld *world,
                                              RopewalkId rope,
                                              RopewalkPeak *peak,
                                              size_t size,
                                              RopewalkError *error);

// A rope's energy, with that of its loads.
RopewalkStatus ropewalk_rope_get_energy(const RopewalkWorld *world,
                                        RopewalkId rope,
                                        RopewalkEnergy *energy,
                                        size_t size,
                                        RopewalkError *error);

// What the solver did for a rope in the last frame.
RopewalkStatus ropewalk_rope_get_effort(const RopewalkWorld *world,
                                        RopewalkId rope,
                                        RopewalkEffort *effort,
                                        size_t size,
                                        RopewalkError *error);

// A rope's least clearance from any obstacle, body or other rope that it is not tied to.
RopewalkStatus ropewalk_rope_get_clearance(const RopewalkWorld *world,
                                           RopewalkId rope,
                                           RopewalkClearance *clearance,
                                           size_t size,
                                           RopewalkError *error);

// A rope's least clearance as part of a harness. That leaves out every rope that junctions join it to, however indirectly,
// and its segments that come within `margin` unstretched metres of a clip or any other pin.
RopewalkStatus ropewalk_rope_get_routing_clearance(const RopewalkWorld *world,
                                                   RopewalkId rope,
                                                   double margin,
                                                   RopewalkClearance *clearance,
                                                   size_t size,
                                                   RopewalkError *error);

// The room that a rope's tube takes now. It changes with the number of nodes.
RopewalkStatus ropewalk_rope_get_tube_size(const RopewalkWorld *world,
                                           RopewalkId rope,
                                           const RopewalkTubeDef *def,
                                           RopewalkTubeSize *tube,
                                           size_t size,
                                           RopewalkError *error);

// Writes a triangle mesh round a rope, ready for glBufferData. `vertex_capacity` is in floats. Both buffers are
// needed, and must not overlap.
//
// The rings come first, from the rope's start, each of `sides` + 1 vertices. Each cap follows as its centre and
// `sides` more. Triangles run counter-clockwise seen from outside.
RopewalkStatus ropewalk_rope_get_tube(const RopewalkWorld *world,
                                      RopewalkId rope,
                                      const RopewalkTubeDef *def,
                                      float *vertices,
                                      size_t vertex_capacity,
                                      uint32_t *indices,
                                      size_t index_capacity,
                                      RopewalkError *error);

// The bend and twist at each node of a rope.
RopewalkStatus ropewalk_rope_get_bends(const RopewalkWorld *world,
                                       RopewalkId rope,
                                       RopewalkBend *bends,
                                       size_t size,
                                       size_t capacity,
                                       size_t *count,
                                       RopewalkError *error);

// A rope's tightest bend, with where that is.
RopewalkStatus ropewalk_rope_get_tightest_bend(const RopewalkWorld *world,
                                               RopewalkId rope,
                                               RopewalkBend *bend,
                                               size_t size,
                                               RopewalkError *error);

// The orientation of each segment of a rope. Its z lies along the rope, and its x across the width of a flat cable.
RopewalkStatus ropewalk_rope_get_frames(const RopewalkWorld *world,
                                        RopewalkId rope,
                                        RopewalkQuat *frames,
                                        size_t capacity,
                                        size_t *count,
                                        RopewalkError *error);

// Reads a scene file or a MoorDyn input file. Paths in it are relative to it.
RopewalkStatus ropewalk_scene_load(const char *path, RopewalkScene **scene, RopewalkError *error);

// Reads the text of a scene file or a MoorDyn input file. Paths in it are relative to the working directory.
RopewalkStatus ropewalk_scene_parse(const char *text, RopewalkScene **scene, RopewalkError *error);

// Makes a scene of a world as it is now. Unlike a snapshot, it can be edited as text and does not go on bit for bit.
RopewalkStatus ropewalk_world_to_scene(const RopewalkWorld *world, RopewalkScene **scene, RopewalkError *error);

// Frees a scene. Worlds that were built from it live on. NULL does nothing.
void ropewalk_scene_destroy(RopewalkScene *scene);

// Makes the world that a scene describes, and settles it if the scene says so. This checks ranges and names.
RopewalkStatus ropewalk_scene_build(const RopewalkScene *scene, RopewalkWorld **world, RopewalkError *error);

// Saves a scene file, with its paths made relative to it. If that fails, the previous file is left as it was.
RopewalkStatus ropewalk_scene_save(const RopewalkScene *scene, const char *path, RopewalkError *error);

// The text of a scene file. The count includes the zero byte that ends it.
RopewalkStatus ropewalk_scene_get_text(const RopewalkScene *scene,
                                       char *text,
                                       size_t capacity,
                                       size_t *count,
                                       RopewalkError *error);

// What a MoorDyn file asked for that the scene does not carry over as it stands, a line each. Show it to whoever
// chose the file. The count includes the zero byte that ends it.
RopewalkStatus ropewalk_scene_get_notes(const RopewalkScene *scene,
                                        char *text,
                                        size_t capacity,
                                        size_t *count,
                                        RopewalkError *error);

// Fills `settings` with its defaults.
RopewalkStatus ropewalk_scene_settings_init(RopewalkSceneSettings *settings, size_t size, RopewalkError *error);

// How a scene is run.
RopewalkStatus ropewalk_scene_get_settings(const RopewalkScene *scene,
                                           RopewalkSceneSettings *settings,
                                           size_t size,
                                           RopewalkError *error);

// Changes how a scene is run.
RopewalkStatus ropewalk_scene_set_settings(RopewalkScene *scene,
                                           const RopewalkSceneSettings *settings,
                                           RopewalkError *error);

// Adds a deck, with its obstacles. The crowd's own floor is the first deck, and is called "main".
RopewalkStatus ropewalk_deck_add(RopewalkWorld *world,
                                 const RopewalkDeckDef *def,
                                 RopewalkId *id,
                                 RopewalkError *error);

// A deck's def, with its obstacles where they are now.
RopewalkStatus ropewalk_deck_get_def(const RopewalkWorld *world,
                                     RopewalkId deck,
                                     RopewalkDeckDef *def,
                                     size_t size,
                                     RopewalkError *error);

// The edges of a deck's floor less its walls, ring after ring, with the floor on their left. There are none on the
// lattice, whose floor is its cells.
RopewalkStatus ropewalk_deck_get_outline(const RopewalkWorld *world,
                                         RopewalkId deck,
                                         RopewalkEdge *edges,
                                         size_t capacity,
                                         size_t *count,
                                         RopewalkError *error);

// Adds a stair between two decks. Each of its ends must meet some floor, and nobody may stand where it comes.
RopewalkStatus ropewalk_stair_add(RopewalkWorld *world,
                                  const RopewalkStairDef *def,
                                  RopewalkId *id,
                                  RopewalkError *error);

// A stair's def.
RopewalkStatus ropewalk_stair_get_def(const RopewalkWorld *world,
                                      RopewalkId stair,
                                      RopewalkStairDef *def,
                                      size_t size,
                                      RopewalkError *error);

// Adds a zone in which people walk more slowly.
RopewalkStatus ropewalk_crowd_add_zone(RopewalkWorld *world, const RopewalkZoneDef *def, RopewalkError *error);

// The def of a zone, counting from 0 in the order of adding. The crowd's state says how many there are.
RopewalkStatus ropewalk_crowd_get_zone_def(const RopewalkWorld *world,
                                           size_t index,
                                           RopewalkZoneDef *def,
                                           size_t size,
                                           RopewalkError *error);

// Adds a vehicle, which follows its track until it is given another.
RopewalkStatus ropewalk_vehicle_add(RopewalkWorld *world,
                                    const RopewalkVehicleDef *def,
                                    RopewalkId *id,
                                    RopewalkError *error);

// A vehicle's def, with its present track.
RopewalkStatus ropewalk_vehicle_get_def(const RopewalkWorld *world,
                                        RopewalkId vehicle,
                                        RopewalkVehicleDef *def,
                                        size_t size,
                                        RopewalkError *error);

// Where a vehicle is.
RopewalkStatus ropewalk_vehicle_get_state(const RopewalkWorld *world,
                                          RopewalkId vehicle,
                                          RopewalkVehicleState *state,
                                          size_t size,
                                          RopewalkError *error);

// The edges of a vehicle's outline where it is now, with the vehicle on their left.
RopewalkStatus ropewalk_vehicle_get_outline(const RopewalkWorld *world,
                                            RopewalkId vehicle,
                                            RopewalkEdge *edges,
                                            size_t capacity,
                                            size_t *count,
                                            RopewalkError *error);

// Gives a vehicle another track: rows of time, x, y and heading.
RopewalkStatus ropewalk_vehicle_set_track(RopewalkWorld *world,
                                          RopewalkId vehicle,
                                          const RopewalkRow4 *track,
                                          size_t track_count,
                                          RopewalkError *error);

// Puts a vehicle somewhere now, and has it go on at this velocity, in place of its track. A host that drives a
// vehicle calls this in every frame; the velocity is what lets walkers see it coming.
RopewalkStatus ropewalk_vehicle_move(RopewalkWorld *world,
                                     RopewalkId vehicle,
                                     RopewalkVec2 position,
                                     double heading,
                                     RopewalkVec2 velocity,
                                     RopewalkError *error);

// Adds a team, and places its walkers on free cells of its start area from which its goal can be reached.
RopewalkStatus ropewalk_team_add(RopewalkWorld *world,
                                 const RopewalkTeamDef *def,
                                 RopewalkId *id,
                                 RopewalkError *error);

// A team's def, with its present goals.
RopewalkStatus ropewalk_team_get_def(const RopewalkWorld *world,
                                     RopewalkId team,
                                     RopewalkTeamDef *def,
                                     size_t size,
                                     RopewalkError *error);

// How many walkers a team has, and how long they have taken.
RopewalkStatus ropewalk_team_get_state(const RopewalkWorld *world,
                                       RopewalkId team,
                                       RopewalkTeamState *state,
                                       size_t size,
                                       RopewalkError *error);

// Sends all of a team's walkers, and those added later, through `via` in order and then to any one of `goals`.
RopewalkStatus ropewalk_team_set_goals(RopewalkWorld *world,
                                       RopewalkId team,
                                       const RopewalkArea *goals,
                                       size_t goal_count,
                                       const RopewalkArea *via,
                                       size_t via_count,
                                       RopewalkError *error);

// Adds walkers to a team, on free cells of its start area: all of them or none. `ids` is NULL, or has room for
// `walker_count`.
RopewalkStatus ropewalk_team_add_walkers(RopewalkWorld *world,
                                         RopewalkId team,
                                         size_t walker_count,
                                         RopewalkId *ids,
                                         RopewalkError *error);

// Adds one walker to a team, on the cell that holds `position`. The cell must be free.
RopewalkStatus ropewalk_walker_add(RopewalkWorld *world,
                                   RopewalkId team,
                                   RopewalkVec2 position,
                                   RopewalkId *id,
                                   RopewalkError *error);

// One walker.
RopewalkStatus ropewalk_walker_get_state(const RopewalkWorld *world,
                                         RopewalkId walker,
                                         RopewalkWalkerState *state,
                                         size_t size,
                                         RopewalkError *error);

// Sends one walker through `via` in order and then to any one of `goals`. It no longer keeps with a group.
RopewalkStatus ropewalk_walker_set_goals(RopewalkWorld *world,
                                         RopewalkId walker,
                                         const RopewalkArea *goals,
                                         size_t goal_count,
                                         const RopewalkArea *via,
                                         size_t via_count,
                                         RopewalkError *error);

// Every walker on the floor. Two walkers keep their order for as long as both are there.
RopewalkStatus ropewalk_crowd_get_walkers(const RopewalkWorld *world,
                                          RopewalkWalkerState *walkers,
                                          size_t size,
                                          size_t capacity,
                                          size_t *count,
                                          RopewalkError *error);

// Every walker's x and y less `origin`, m, and its heading as z, rad, in single precision and in the same order:
// ready to be an instance buffer.
RopewalkStatus ropewalk_crowd_get_poses_f32(const RopewalkWorld *world,
                                            RopewalkVec2 origin,
                                            RopewalkVec3f *poses,
                                            size_t capacity,
                                            size_t *count,
                                            RopewalkError *error);

// The arrivals during the last step, in order of time.
RopewalkStatus ropewalk_crowd_get_arrivals(const RopewalkWorld *world,
                                           RopewalkArrival *arrivals,
                                           size_t size,
                                           size_t capacity,
                                           size_t *count,
                                           RopewalkError *error);

// As ropewalk_team_set_goals, for places of any shape on any deck.
RopewalkStatus ropewalk_team_set_places(RopewalkWorld *world,
                                        RopewalkId team,
                                        const RopewalkCrowdPlace *goals,
                                        size_t goal_count,
                                        const RopewalkCrowdPlace *via,
                                        size_t via_count,
                                        RopewalkError *error);

// As ropewalk_walker_set_goals, for places of any shape on any deck.
RopewalkStatus ropewalk_walker_set_places(RopewalkWorld *world,
                                          RopewalkId walker,
                                          const RopewalkCrowdPlace *goals,
                                          size_t goal_count,
                                          const RopewalkCrowdPlace *via,
                                          size_t via_count,
                                          RopewalkError *error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

// Row `index` of a list of defs that the library has lent. Its rows may be longer than this header's.
#define ROPEWALK_ROW(type, rows, index) \
  ((const type *)(const void *)((const char *)(rows) + (size_t)(index) * (rows)->struct_size))

// Each of these returns a struct that is filled with its defaults.
static inline RopewalkSolver ropewalk_solver_default(void) {
  RopewalkSolver value;
  ropewalk_solver_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkAir ropewalk_air_default(void) {
  RopewalkAir value;
  ropewalk_air_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkWater ropewalk_water_default(void) {
  RopewalkWater value;
  ropewalk_water_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkGround ropewalk_ground_default(void) {
  RopewalkGround value;
  ropewalk_ground_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkRopeDef ropewalk_rope_def_default(void) {
  RopewalkRopeDef value;
  ropewalk_rope_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkJunctionDef ropewalk_junction_def_default(void) {
  RopewalkJunctionDef value;
  ropewalk_junction_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkTubeDef ropewalk_tube_def_default(void) {
  RopewalkTubeDef value;
  ropewalk_tube_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkPinDef ropewalk_pin_def_default(void) {
  RopewalkPinDef value;
  ropewalk_pin_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkLoadDef ropewalk_load_def_default(void) {
  RopewalkLoadDef value;
  ropewalk_load_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkObstacleDef ropewalk_obstacle_def_default(void) {
  RopewalkObstacleDef value;
  ropewalk_obstacle_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkBodyDef ropewalk_body_def_default(void) {
  RopewalkBodyDef value;
  ropewalk_body_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkJointDef ropewalk_joint_def_default(void) {
  RopewalkJointDef value;
  ropewalk_joint_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkSectionDef ropewalk_section_def_default(void) {
  RopewalkSectionDef value;
  ropewalk_section_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkCircle ropewalk_circle_default(void) {
  RopewalkCircle value;
  ropewalk_circle_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkDrum ropewalk_drum_default(void) {
  RopewalkDrum value;
  ropewalk_drum_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkSpin ropewalk_spin_default(void) {
  RopewalkSpin value;
  ropewalk_spin_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkPartDef ropewalk_part_def_default(void) {
  RopewalkPartDef value;
  ropewalk_part_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkCrowdDef ropewalk_crowd_def_default(void) {
  RopewalkCrowdDef value;
  ropewalk_crowd_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkDoorDef ropewalk_door_def_default(void) {
  RopewalkDoorDef value;
  ropewalk_door_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkTeamDef ropewalk_team_def_default(void) {
  RopewalkTeamDef value;
  ropewalk_team_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkDeckDef ropewalk_deck_def_default(void) {
  RopewalkDeckDef value;
  ropewalk_deck_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkStairDef ropewalk_stair_def_default(void) {
  RopewalkStairDef value;
  ropewalk_stair_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkZoneDef ropewalk_zone_def_default(void) {
  RopewalkZoneDef value;
  ropewalk_zone_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkVehicleDef ropewalk_vehicle_def_default(void) {
  RopewalkVehicleDef value;
  ropewalk_vehicle_def_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkCrowdPlace ropewalk_crowd_place_default(void) {
  RopewalkCrowdPlace value;
  ropewalk_crowd_place_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkBodyState ropewalk_body_state_default(void) {
  RopewalkBodyState value;
  ropewalk_body_state_init(&value, sizeof value, NULL);
  return value;
}

static inline RopewalkSceneSettings ropewalk_scene_settings_default(void) {
  RopewalkSceneSettings value;
  ropewalk_scene_settings_init(&value, sizeof value, NULL);
  return value;
}

#endif  /* ROPEWALK_H */
