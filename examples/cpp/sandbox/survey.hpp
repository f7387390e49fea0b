// Questions about a world that drawing, picking and the panels share.
#pragma once

#include <ropewalk.hpp>

#include "geometry.hpp"

using ropewalk::World;

// How tall the things on a crowd's floor are shown, in cells.
constexpr double WALL_HEIGHT = 1.6, DOOR_HEIGHT = 1.5, BARRIER_HEIGHT = 1.8, WALKER_HEIGHT = 3.4;

// An obstacle or a body. `frame` takes the shape of unit radius or half-size to its place. The axis of a cylinder or
// capsule, and the normal of a plane, is its z; a capsule's round ends lie beyond that.
struct Solid {
  Id id;
  RopewalkShape shape;
  Frame frame;

  // The box round it, for any shape but a plane or a mesh.
  Frame hull() const;
};

// The vertices and triangles of an obstacle that is a mesh, or of any body.
std::vector<Vec3> vertices_of(const World &world, Id solid);
std::vector<RopewalkTriangle> triangles_of(const World &world, Id solid);

// Where a scene lies.
struct Stage {
  Frame level;       // x and y are those of a crowd's floor, and z is up
  Bounds bounds;     // of everything, in `level`
  double floor;      // the height of what things stand on, or of a backdrop under them
  bool solid_floor;  // whether something of the world is at that height
  bool only_a_crowd;
};

std::vector<Solid> solids_of(const World &world);
Stage stage_of(const World &world);
std::optional<RopewalkCrowdState> crowd_of(const World &world);
std::optional<RopewalkWater> water_of(const World &world);
std::optional<RopewalkGround> ground_of(const World &world);

// The things of a kind that only a crowd has; none if there is no crowd.
std::vector<Id> crowd_list(const World &world, RopewalkKind kind);
std::vector<RopewalkWalkerState> walkers_of(const World &world);

bool exists(const World &world, Id id);
double peak_tension(const World &world, Id rope);

// The pins that hold `rope` and are not on a body.
std::vector<Id> anchors_of(const World &world, Id rope);

// A rope's def as if it were all of this section, with the mass and stiffnesses that its material gives it written out.
RopewalkRopeDef figures_of(const World &world, Id rope, size_t section = 0);

// The mass per length and the EA of a uniform rope that weighs and stretches as this one did when it was made.
struct MeanFigures {
  double mass_per_length, axial_stiffness;
};
MeanFigures mean_figures_of(const World &world, Id rope);
