// ODE owns the bodies and Ropewalk the ropes. Rig::step is the whole coupling; the rest sets up four experiments at
// 60 Hz and checks each against a closed form. The exit status is 1 if a figure is off.

#include <ode/ode.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ropewalk.hpp>
#include <vector>

namespace {

constexpr double PI = 3.14159265358979323846;
constexpr double G = 9.81;
constexpr int RATE = 60;
constexpr double DT = 1.0 / RATE;

// 2 mm steel wire. On 2 m of it a kilogram bounces at 50 Hz, far beyond what an explicit step at 60 Hz can follow.
constexpr double WIRE_STIFFNESS = 2e5;  // EA, N
constexpr double WIRE_MASS = 0.016;     // kg/m
constexpr double SIDE = 0.2;            // of the body, which is a cube, m

RopewalkVec3 vec(const dReal *v) { return {v[0], v[1], v[2]}; }
double norm(RopewalkVec3 v) { return std::hypot(v.x, v.y, v.z); }
double distance(RopewalkVec3 a, RopewalkVec3 b) { return norm({a.x - b.x, a.y - b.y, a.z - b.z}); }

// The host's side: a cube, and a ground at y = 0 of which Ropewalk knows nothing.
class Host {
 public:
  Host(double mass, RopewalkVec3 position) {
    dWorldSetGravity(world_, 0, -G, 0);
    dMass cube;
    dMassSetBoxTotal(&cube, mass, SIDE, SIDE, SIDE);
    dBodySetMass(body_, &cube);
    dBodySetPosition(body_, position.x, position.y, position.z);
    dGeomSetBody(box_, body_);
  }
  Host(const Host &) = delete;
  Host &operator=(const Host &) = delete;
  ~Host() {
    dGeomDestroy(ground_);
    dGeomDestroy(box_);
    dJointGroupDestroy(contacts_);
    dWorldDestroy(world_);
  }

  RopewalkVec3 position() const { return vec(dBodyGetPosition(body_)); }
  void spin(double speed) { dBodySetAngularVel(body_, 0, speed, 0); }

  RopewalkBodyState state() const {
    RopewalkBodyState state = ropewalk_body_state_default();
    const dReal *q = dBodyGetQuaternion(body_);  // ODE puts w first.
    state.position = position();
    state.rotation = {q[1], q[2], q[3], q[0]};
    state.velocity = vec(dBodyGetLinearVel(body_));
    state.angular_velocity = vec(dBodyGetAngularVel(body_));
    dMass mass;
    dBodyGetMass(body_, &mass);
    state.mass = mass.mass;
    for (int i = 0; i < 9; i++) state.inertia[i] = mass.I[i / 3 * 4 + i % 3];  // ODE pads each row to four.
    return state;
  }

  void step(const RopewalkWrench &wrench) {
    dBodyAddForce(body_, wrench.force.x, wrench.force.y, wrench.force.z);
    dBodyAddTorque(body_, wrench.torque.x, wrench.torque.y, wrench.torque.z);
    dContact touches[4] = {};
    const int count = dCollide(box_, ground_, 4, &touches[0].geom, sizeof(dContact));
    for (int i = 0; i < count; i++) {
      touches[i].surface.mode = dContactApprox1;
      touches[i].surface.mu = 0.5;
      dJointAttach(dJointCreateContact(world_, contacts_, &touches[i]), body_, nullptr);
    }
    dWorldQuickStep(world_, DT);
    dJointGroupEmpty(contacts_);
  }

 private:
  dWorldID world_ = dWorldCreate();
  dJointGroupID contacts_ = dJointGroupCreate(0);
  dGeomID box_ = dCreateBox(nullptr, SIDE, SIDE, SIDE);
  dGeomID ground_ = dCreatePlane(nullptr, 0, 1, 0, 0);
  dBodyID body_ = dBodyCreate(world_);
};

// A wire that starts with this tension along `path`, and a pin at its start, which is a winch if `winch` is set.
RopewalkId hang_wire(ropewalk::World &ropes, const std::vector<RopewalkVec3> &path, double tension,
                     double winch = ROPEWALK_UNSET) {
  RopewalkRopeDef wire = ropewalk_rope_def_default();
  wire.path = path.data();
  wire.path_count = path.size();
  wire.length = 0;
  for (size_t i = 1; i < path.size(); i++) wire.length += distance(path[i - 1], path[i]);
  wire.length /= 1 + tension / WIRE_STIFFNESS;
  wire.diameter = 0.002;
  wire.mass_per_length = WIRE_MASS;
  wire.axial_stiffness = WIRE_STIFFNESS;
  wire.compression = ROPEWALK_CHOICE_NO;
  RopewalkPinDef top = ropewalk_pin_def_default();
  top.name = winch == ROPEWALK_UNSET ? nullptr : "winch";
  top.rope = ropes.add(wire);
  top.winch = winch;
  ropes.add(top);
  return top.rope;
}

// Pins the end of a wire to a body, or to the world if `body` is 0.
RopewalkId tie(ropewalk::World &ropes, RopewalkId wire, RopewalkId body) {
  RopewalkPinDef end = ropewalk_pin_def_default();
  end.rope = wire;
  end.at = ROPEWALK_END;
  end.body = body;
  return ropes.add(end);
}

// Both worlds, with a stand-in for the host's cube in Ropewalk's.
struct Rig {
  Host host;
  ropewalk::World ropes;
  RopewalkId stand_in;

  Rig(double mass, RopewalkVec3 position) : host(mass, position) {
    const RopewalkBodyState state = host.state();
    RopewalkBodyDef def = ropewalk_body_def_default();
    def.host = true;
    def.center = position;
    def.mass = mass;
    def.inertia = {state.inertia[0], state.inertia[4], state.inertia[8]};
    stand_in = ropes.add(def);
  }

  // Advances both by a frame, and returns the size of the ropes' force on the cube.
  double step() {
    const RopewalkBodyState state = host.state();
    ropes.call(ropewalk_body_set_state, stand_in, &state);
    ropes.step(DT);
    const RopewalkWrench wrench = ropes.get(ropewalk_body_get_wrench, stand_in);
    host.step(wrench);
    return norm(wrench.force);
  }
};

// The mean time between upward zero crossings of one sample a frame; NaN if there are fewer than two.
double period(const std::vector<double> &samples) {
  std::vector<double> times;
  for (size_t i = 1; i < samples.size(); i++) {
    const double before = samples[i - 1], after = samples[i];
    if (before < 0 && after >= 0) times.push_back((double(i) - after / (after - before)) * DT);
  }
  return times.size() < 2 ? NAN : (times.back() - times.front()) / double(times.size() - 1);
}

double highest_of_last(const std::vector<double> &samples, int seconds) {
  return *std::max_element(samples.end() - seconds * RATE, samples.end());
}

bool within(const char *what, double value, double expected, double tolerance) {
  const bool good = std::abs(value - expected) <= tolerance;
  std::printf("  %-42s %9.4f, expected %9.4f +- %-7.2g %s\n", what, value, expected, tolerance, good ? "ok" : "OFF");
  return good;
}

// The pendulum that is run both ways.
constexpr double BOB = 1, LENGTH = 2, SWING = 0.3;  // kg, m, rad
const RopewalkVec3 PIVOT = {0, 3, 0};
const RopewalkVec3 RELEASE = {LENGTH * std::sin(SWING), PIVOT.y - std::cos(SWING) * LENGTH, 0};

// With wire of mass m, it swings as a point mass M would on l = L (M + m/3) / (M + m/2): its period is
// 2 pi sqrt(l / g) (1 + a^2/16) at amplitude a, and at the bottom the wire pulls M g (1 + 2 (1 - cos a) L / l).
bool pendulum() {
  std::puts("A 1 kg cube swings on 2 m of steel wire for 20 s");
  Rig rig(BOB, RELEASE);
  tie(rig.ropes, hang_wire(rig.ropes, {PIVOT, RELEASE}, BOB * G * std::cos(SWING)), rig.stand_in);
  std::vector<double> angles, forces;
  for (int frame = 0; frame < 20 * RATE; frame++) {
    forces.push_back(rig.step());
    angles.push_back(std::atan2(rig.host.position().x, PIVOT.y - rig.host.position().y));
  }
  const double wire = WIRE_MASS * LENGTH, reduced = LENGTH * (BOB + wire / 3) / (BOB + wire / 2);
  const double seconds = 2 * PI * std::sqrt(reduced / G) * (1 + SWING * SWING / 16);
  const double pull = BOB * G * (1 + 2 * (1 - std::cos(SWING)) * LENGTH / reduced);
  bool good = within("period, s", period(angles), seconds, 0.002 * seconds);
  good &= within("amplitude at the end, rad", highest_of_last(angles, 3), SWING, 0.01 * SWING);
  good &= within("tension at the bottom of the swing, N", highest_of_last(forces, 3), pull, 0.005 * pull);
  return good;
}

// Two wires of length L, each r from the axis, give a period of 2 pi sqrt(I L / (M g r^2)). Each wire adds a third of
// its mass to what turns, and half to what is lifted.
bool bifilar() {
  std::puts("It turns to and fro on two wires, which tests the torque");
  const double r = SIDE / 2, top = PIVOT.y - LENGTH;
  Rig rig(BOB, {0, top - SIDE / 2, 0});
  for (const double x : {-r, r}) {
    tie(rig.ropes, hang_wire(rig.ropes, {{x, PIVOT.y, 0}, {x, top, 0}}, BOB * G / 2), rig.stand_in);
  }
  rig.host.spin(0.3);
  std::vector<double> turns;
  for (int frame = 0; frame < 10 * RATE; frame++) {
    rig.step();
    turns.push_back(rig.host.state().rotation.y);
  }
  const double wires = 2 * WIRE_MASS * LENGTH, inertia = BOB * SIDE * SIDE / 6 + wires * r * r / 3;
  const double seconds = 2 * PI * std::sqrt(inertia * LENGTH / ((BOB + wires / 2) * G * r * r));
  return within("period, s", period(turns), seconds, 0.005 * seconds);
}

// Ropewalk is not told of the ground's force. Once the cube hangs, the wire's length fixes its height.
bool lift() {
  std::puts("A 5 kg cube rests on ODE's ground under slack wire, and a winch lifts it at 0.25 m/s");
  const double mass = 5, speed = 0.25;
  Rig rig(mass, {0, SIDE / 2, 0});
  const RopewalkId wire = hang_wire(rig.ropes, {PIVOT, {0.3, 1, 0}, {0, SIDE, 0}}, 0, 0);
  tie(rig.ropes, wire, rig.stand_in);
  const auto mean_force = [&](int seconds) {
    double sum = 0;
    for (int frame = 0; frame < seconds * RATE; frame++) sum += rig.step();
    return sum / (seconds * RATE);
  };
  const double length = rig.ropes.get(ropewalk_rope_get_state, wire).length;
  bool good = within("force of the slack wire, N", mean_force(3), 0, WIRE_MASS * length * G);
  good &= within("height at rest, m", rig.host.position().y, SIDE / 2, 0.001);

  rig.ropes.call(ropewalk_pin_set_winch_speed, rig.ropes.find(ROPEWALK_KIND_PIN, "winch"), -speed);
  mean_force(3);
  good &= within("force while it rises, N", mean_force(1), mass * G, 0.005 * mass * G);
  good &= within("speed, m/s", rig.host.state().velocity.y, speed, 0.01 * speed);
  const double hanging = (length - 4 * speed) * (1 + mass * G / WIRE_STIFFNESS);
  good &= within("height after 4 s, m", rig.host.position().y, PIVOT.y - hanging - SIDE / 2, 0.005);
  return good;
}

// What not to do: a pin follows the body, and the body gets the force that the pin then feels. That is an explicit
// spring, which is stable only if dt sqrt(EA / (L M)) < 2. Here it is 5.3.
bool feedback() {
  std::puts("For contrast, the same pendulum is fed the force on a pin that follows it");
  Host host(BOB, RELEASE);
  ropewalk::World ropes;
  const RopewalkId pin = tie(ropes, hang_wire(ropes, {PIVOT, RELEASE}, BOB * G * std::cos(SWING)), 0);
  for (int frame = 1; frame <= 5 * RATE; frame++) {
    ropes.call(ropewalk_pin_move, pin, host.position());
    ropes.step(DT);
    const RopewalkVec3 force = ropes.get(ropewalk_pin_get_state, pin).force;
    if (norm(force) > 100 * BOB * G) {
      std::printf("  it explodes, as expected: %.0f times its weight in frame %d\n", norm(force) / (BOB * G), frame);
      return true;
    }
    host.step({force, {0, 0, 0}});
  }
  std::puts("  it did not explode: OFF");
  return false;
}

}  // namespace

int main() {
  dInitODE();
  bool good = true;
  for (const auto experiment : {pendulum, bifilar, lift, feedback}) {
    try {
      good &= experiment();
    } catch (const ropewalk::Error &error) {
      std::printf("  failed: %s\n", error.what());
      good = false;
    }
  }
  dCloseODE();
  return good ? 0 : 1;
}
