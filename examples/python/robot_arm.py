"""A MuJoCo arm lifts the end of a Ropewalk cable off a table, and feels it. Needs PyPI's `mujoco`.

Each frame, the cable's hand is sent to the gripper, and the cable's force on that hand is applied to the arm.
"""

import mujoco
import numpy as np

import ropewalk

FRAME = 0.01
ARM = """
<mujoco>
  <option timestep="0.002" integrator="implicitfast"/>
  <default>
    <joint axis="0 -1 0" damping="4"/>
    <geom type="capsule" size="0.03" contype="0" conaffinity="0"/>
  </default>
  <worldbody>
    <body pos="0 0 0.05" gravcomp="1">
      <joint name="shoulder"/>
      <geom fromto="0 0 0 0.3 0 0.3"/>
      <body pos="0.3 0 0.3" gravcomp="1">
        <joint name="elbow"/>
        <geom fromto="0 0 0 0.3 0 -0.3"/>
        <site name="gripper" pos="0.3 0 -0.3"/>
      </body>
    </body>
  </worldbody>
  <actuator>
    <position joint="shoulder" kp="60"/>
    <position joint="elbow" kp="60"/>
  </actuator>
</mujoco>
"""


def main() -> None:
    model = mujoco.MjModel.from_xml_string(ARM)
    data = mujoco.MjData(model)
    mujoco.mj_forward(model, data)
    gripper, forearm = data.site("gripper"), model.site("gripper").bodyid[0]

    world = ropewalk.World(gravity=model.opt.gravity)
    world.add_obstacle("plane", normal=(0, 0, 1))
    cable = world.add_rope(
        path=[gripper.xpos, (0.6, 0.1, 0.005), (0.6, 0.5, 0.005)],
        diameter=0.01,
        mass_per_length=0.3,
        axial_stiffness=1e5,
        bending_stiffness=0.003,
        bending_damping=0.001,
    )
    # The limit keeps the exchange of forces stable if the cable snags.
    hand = world.add_pin(cable, "start", max_force=50)

    forces = []
    for frame in range(1200):
        data.ctrl[:] = np.array([0.5, 0.7]) * min(frame * FRAME / 4, 1)
        data.qfrc_applied[:] = 0
        mujoco.mj_applyFT(model, data, hand.force, np.zeros(3), gripper.xpos, forearm, data.qfrc_applied)
        mujoco.mj_step(model, data, nstep=round(FRAME / model.opt.timestep))
        mujoco.mj_forward(model, data)
        hand.move(gripper.xpos)
        world.step(FRAME)
        forces.append(data.actuator_force[0] / gripper.xpos[0])

    print(f"the cable weighs {0.3 * cable.length * 9.81:.3f} N")
    print(f"the shoulder's motor says {np.mean(forces[-400:]):.3f} N")


if __name__ == "__main__":
    main()
