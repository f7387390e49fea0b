// What the engines in the race share: the cases, and the form of a contestant.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <memory>
#include <vector>

using Point = std::array<double, 3>;

constexpr double kGravity = 9.81;
constexpr double kFrame = 1.0 / 60;

// Ropes that are pinned at the top, 1 m apart in z, and let go straight at an angle to the vertical.
struct Case {
  const char *name;
  int ropes, segments, frames;
  double length, angle, mass_per_length, axial_stiffness, bending_stiffness, load;
  // The farthest that the tip may stray from the reference, m.
  double tolerance;

  double rest() const { return length / segments; }
  double mass(int node) const {
    return node < segments ? mass_per_length * rest() : mass_per_length * rest() / 2 + load;
  }
  // A load starts with its wire stretched, so that it does not bounce.
  double spacing() const { return rest() * (1 + load * kGravity * std::cos(angle) / axial_stiffness); }
  Point node(int index, int rope) const {
    return {index * spacing() * std::sin(angle), -index * spacing() * std::cos(angle), static_cast<double>(rope)};
  }
};

struct Simulation {
  virtual ~Simulation() = default;
  virtual void frame() = 0;
  // Of the first rope.
  virtual Point tip() = 0;
};

struct Engine {
  const char *name;
  // Its one setting besides the substeps, and the values of it to try.
  const char *setting;
  std::vector<double> values;
  std::function<std::unique_ptr<Simulation>(const Case &, int substeps, double value)> start;
};

Engine ropewalk_engine();
Engine ode_engine();
Engine bullet_engine();
