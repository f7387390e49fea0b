// Bullet: a Featherstone chain of point masses on spherical joints, stepped directly, without a dynamics world or
// collision detection. It cannot stretch. It needs rotary inertia that the rope does not have, to stay stable.
#include <BulletDynamics/Featherstone/btMultiBody.h>

#include "engine.hpp"

namespace {

class Chains : public Simulation {
 public:
  Chains(const Case &race, int substeps, double rotary) : race_(race), substeps_(substeps) {
    const btVector3 link(0, -race.spacing(), 0);
    const btVector3 inertia = btVector3(1, 1, 1) * (rotary * race.mass_per_length * std::pow(race.rest(), 3));
    for (int rope = 0; rope < race.ropes; rope++) {
      auto chain = std::make_unique<btMultiBody>(race.segments, 0, btVector3(0, 0, 0), true, false);
      for (int index = 0; index < race.segments; index++) {
        chain->setupSpherical(index, race.mass(index + 1), inertia, index - 1, btQuaternion::getIdentity(),
                              btVector3(0, 0, 0), link);
      }
      chain->finalizeMultiDof();
      chain->setLinearDamping(0);
      chain->setAngularDamping(0);
      chain->setMaxCoordinateVelocity(1e6);
      const btScalar turned[] = {0, 0, std::sin(race.angle / 2), std::cos(race.angle / 2)};
      chain->setJointPosMultiDof(0, turned);
      chains_.push_back(std::move(chain));
    }
  }

  void frame() override {
    for (auto &chain : chains_) {
      for (int step = 0; step < substeps_; step++) {
        chain->clearForcesAndTorques();
        for (int index = 0; index < race_.segments; index++) {
          chain->addLinkForce(index, btVector3(0, -kGravity * race_.mass(index + 1), 0));
          if (index > 0 && race_.bending_stiffness > 0) {
            const btScalar *turn = chain->getJointPosMultiDof(index);
            chain->addJointTorqueMultiDof(index, 2,
                                          -race_.bending_stiffness / race_.rest() * 2 * std::atan2(turn[2], turn[3]));
          }
        }
        chain->computeAccelerationsArticulatedBodyAlgorithmMultiDof(kFrame / substeps_, scalars_, vectors_, matrices_,
                                                                    false, false, false);
        chain->stepPositionsMultiDof(kFrame / substeps_);
      }
    }
  }

  Point tip() override {
    const btVector3 position = chains_[0]->localPosToWorld(race_.segments - 1, btVector3(0, 0, 0));
    return {position.x(), position.y(), position.z()};
  }

 private:
  Case race_;
  int substeps_;
  std::vector<std::unique_ptr<btMultiBody>> chains_;
  btAlignedObjectArray<btScalar> scalars_;
  btAlignedObjectArray<btVector3> vectors_;
  btAlignedObjectArray<btMatrix3x3> matrices_;
};

}  // namespace

Engine bullet_engine() {
  return {"Bullet", "rotary inertia", {0.01, 0.17, 1, 10, 100, 300}, [](const Case &race, int substeps, double value) {
            return std::make_unique<Chains>(race, substeps, value);
          }};
}
