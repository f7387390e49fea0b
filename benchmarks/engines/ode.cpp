// ODE: point masses joined by distance joints with the rope's compliance, under its direct stepper. Bending is an
// explicit force, worked out in the plane of the swing.
#include <ode/ode.h>

#include <complex>
#include <stdexcept>

#include "engine.hpp"

namespace {

class Chains : public Simulation {
 public:
  Chains(const Case &race, int substeps, double error_reduction)
      : race_(race), substeps_(substeps), world_(dWorldCreate()) {
    const double step = kFrame / substeps;
    dWorldSetGravity(world_, 0, -kGravity, 0);
    for (int rope = 0; rope < race.ropes; rope++) {
      for (int node = 1; node <= race.segments; node++) {
        const Point from = race.node(node - 1, rope), to = race.node(node, rope);
        dBodyID body = dBodyCreate(world_);
        dMass mass;
        dMassSetSphereTotal(&mass, race.mass(node), race.rest());
        dBodySetMass(body, &mass);
        dBodySetGyroscopicMode(body, 0);
        dBodySetPosition(body, to[0], to[1], to[2]);
        dJointID joint = dJointCreateDBall(world_, nullptr);
        dJointAttach(joint, body, node > 1 ? bodies_.back() : nullptr);
        dJointSetDBallAnchor1(joint, to[0], to[1], to[2]);
        dJointSetDBallAnchor2(joint, from[0], from[1], from[2]);
        dJointSetDBallDistance(joint, race.rest());
        dJointSetDBallParam(joint, dParamERP, error_reduction);
        dJointSetDBallParam(joint, dParamCFM, error_reduction * race.rest() / (step * race.axial_stiffness));
        bodies_.push_back(body);
      }
    }
  }

  ~Chains() override { dWorldDestroy(world_); }

  void frame() override {
    for (int step = 0; step < substeps_; step++) {
      for (int rope = 0; rope < race_.ropes && race_.bending_stiffness > 0; rope++)
        bend(&bodies_[rope * race_.segments]);
      dWorldStep(world_, kFrame / substeps_);
    }
  }

  Point tip() override {
    const dReal *position = dBodyGetPosition(bodies_[race_.segments - 1]);
    return {position[0], position[1], position[2]};
  }

 private:
  using Plane = std::complex<double>;

  void bend(const dBodyID *bodies) const {
    auto at = [&](int index) {
      return index < 0 ? Plane() : Plane(dBodyGetPosition(bodies[index])[0], dBodyGetPosition(bodies[index])[1]);
    };
    auto push = [&](int index, Plane force) {
      if (index >= 0) dBodyAddForce(bodies[index], force.real(), force.imag(), 0);
    };
    for (int index = 0; index + 1 < race_.segments; index++) {
      const Plane before = at(index) - at(index - 1), after = at(index + 1) - at(index);
      const Plane moment(0, race_.bending_stiffness / race_.rest() * std::arg(after * std::conj(before)));
      const Plane back = -moment * before / std::norm(before), ahead = -moment * after / std::norm(after);
      push(index - 1, back);
      push(index, -back - ahead);
      push(index + 1, ahead);
    }
  }

  Case race_;
  int substeps_;
  dWorldID world_;
  std::vector<dBodyID> bodies_;
};

}  // namespace

Engine ode_engine() {
  dInitODE();
  // A setting that explodes loses the race, and must not end it.
  dSetMessageHandler([](int, const char *, va_list) {});
  dSetDebugHandler([](int, const char *, va_list) { throw std::runtime_error("ODE gave up"); });
  return {"ODE", "ERP", {0.5, 0.8, 1}, [](const Case &race, int substeps, double value) {
            return std::make_unique<Chains>(race, substeps, value);
          }};
}
