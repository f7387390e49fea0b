"""Hoists a swinging 5 t load, and saves crane.gif. It needs the `plot` extra."""

import ropewalk
import ropewalk.plot

world = ropewalk.World()
wire = world.add_rope(path=[(0, 0, 0), (12, -16, 0)], diameter=0.02, material="steel-wire", axial_damping=1e6)
winch = world.add_pin(wire, "start", winch=-0.5, max_acceleration=1)
world.add_load(wire, "end", mass=5000)

ropewalk.plot.animate(world, 4, fps=10).save("crane.gif", writer="pillow")
print(f"{wire.length:.1f} m of wire is out, and the winch holds {-winch.force[1] / 1000:.0f} kN")
