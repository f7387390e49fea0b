"""A valid call of any function in the header, on a world that has one of everything, for tests to spoil.

Arguments are chosen by their type and name. A new function is covered as soon as it is in the header; if it has a
parameter that nothing here provides, its tests fail.
"""

import ctypes as ct

import ropewalk as rw
from generate import short
from header import read
from kit import SCENE
from ropewalk import _native as c
from ropewalk._convert import to_c
from ropewalk._functions import FUNCTIONS, word_of

HEADER = read()
DECLARED = {short(name): members[1:] for name, members in HEADER.functions.items()}
FALLIBLE = [name for name, members in DECLARED.items() if members and members[-1].name == "error"]
MAP = "type octile\nheight 2\nwidth 2\nmap\n..\n..\n"
# Outputs are filled with this, so that any write shows.
UNWRITTEN = b"\xa5"
ROOM = 1 << 16
CAPACITY = {"bytes": ROOM, "text": ROOM}
AREA, TRACK = (3, 0, 4, 1), [(0, 0, 0, 0), (9, 0, 1, 0)]
CORNERS = [(0, 0), (4, 0), (4, 4)]
TRIANGLE = {"vertices": [(9, 0, 0), (9, 1, 0), (9, 0, 1)], "triangles": [(0, 1, 2)]}
MOTOR = {"range": (-1, 1), "speed_rows": [(0, 1)], "max_effort": 1}
CORD = {"diameter": 0.02, "material": "nylon", "segments": 4}


def furnished():
    """A world, its things by the parameter names that take them, and removed things of each kind that can be."""
    world, made = rw.World(water=rw.Water(level=-9, waves=[rw.Wave(1, 8)])), []
    crowd = world.create_crowd([(0, 0, 4, 4)], model="continuous")
    team = crowd.add_team(count=0, start=(0, 0, 2, 4), goals=(0, 0, 2, 4), leave=False)
    door = crowd.add_door((3, 3, 4, 4))
    site = {
        "deck": crowd.add_deck("upper", 3, floor=(6, 0, 8, 4)),
        "stair": crowd.add_stair(("main", "upper"), [(4, 0), (4, 1)], [(6, 0), (6, 1)]),
        "vehicle": crowd.add_vehicle((0, 0, 1, 1), [(0, -9, 0)]),
    }
    crowd.add_zone(AREA, 0.5)
    for kept in (False, True):
        rope, second = (world.add_rope(path=[(0, 0, 0), (x, 0, 0)], bending_stiffness=1, **CORD) for x in (1, -1))
        things = {
            "junction": world.add_junction([(rope, "start"), (second, "start")]),
            "pin": world.add_pin(rope, "end", clamp=True),
            "winch": world.add_pin(second, "end", winch=0),
            "load": world.add_load(rope, 0.5, mass=1),
            "rope": rope,
            "second": second,
            "obstacle": world.add_obstacle("mesh", **TRIANGLE),
            "floor": world.add_obstacle("plane", point=(0, -2, 0)),
            "body": world.add_body("sphere", center=(0, -1.5, 0), radius=0.5, mass=1, max_torque=1),
            "walker": team.add_walker((0.2, 0.2)),
            "crowd_obstacle": crowd.add_obstacle((2.5, 2, 3, 3)),
        }
        things = {"joint": world.add_joint("slider", things["body"], axis=(0, 1, 0))} | things
        made.append(things | {"id": things["load"]})
        for thing in [] if kept else things.values():
            thing.remove()
    while not crowd.arrivals and world.time < 2:
        world.step(0.05)
    return world, made[1] | {"team": team, "door": door} | site, made[0]


class Call:
    """The arguments of one call, by name. Each has a world of its own."""

    def __init__(self, name, kit):
        self.name, self.members, self.kit, self.outputs = name, DECLARED[name], kit, {}
        self.rows = []
        self.world, self.scene, self.finder = kit.world.copy(), rw.Scene(SCENE), rw.PathFinder([[1, 1], [1, 1]])
        if name.startswith("world_settle"):
            self.world = self.scene.build()
        self.batch = rw.Batch(self.world, 1) if name.startswith("batch") else None
        self.types, self.arguments = dict(list(c.FUNCTIONS[name].items())[1:]), {}
        for member in self.members[:-1]:
            self.arguments[member.name] = self.valid(member)

    def role(self, key):
        """Which of the world's things a parameter takes."""
        special = "winch" if self.name in {"pin_set_winch_speed", "pin_set_max_pull", "pin_set_brake"} else key
        special = "body" if special == "other" else special
        return "crowd_obstacle" if self.name.startswith("crowd_obstacle") else special

    def thing(self, key):
        return self.world._thing_of(self.kit.things[key].id)

    def described(self, ctype):
        """A def that uses as many of its fields as go together."""
        rope, circle = lambda: self.thing("rope"), rw.Circle(center=(0, 1, 0))
        rows = [rw.SectionDef(length=1)]
        values = {
            c.RopeDef: lambda: {"path": [(0, 5, 0), (1, 5, 0)], "bending_stiffness": 1, "sections": rows, **CORD},
            c.PinDef: lambda: {"rope": rope(), "at": 0.25, "clamp": True, "circle": circle, "turn": [(0, 0)]},
            c.LoadDef: lambda: {"rope": rope(), "at": 0.75, "mass": 1},
            c.JunctionDef: lambda: {"ends": [(rope(), "start"), (self.thing("second"), "start")]},
            c.ObstacleDef: lambda: {"shape": "mesh", "track": TRACK, "spin": rw.Spin(), **TRIANGLE},
            c.BodyDef: lambda: {"shape": "sphere", "radius": 1, "mass": 1},
            c.JointDef: lambda: {"kind": "hinge", "body": self.thing("body"), "axis": (0, 0, 1), **MOTOR},
            c.BodyState: lambda: {"mass": 1, "inertia": (1, 1, 1)},
            c.Water: lambda: {"waves": [rw.Wave(1, 8)]},
            c.CrowdDef: lambda: {"floor": (0, 0, 4, 4), "walls": AREA, "obstacles": AREA},
            c.TeamDef: lambda: {"start": (1, 1, 2, 2), "goals": AREA, "via": AREA},
            c.DoorDef: lambda: {"area": AREA, "closed": [(1, 2)]},
            c.DeckDef: lambda: {"floor": [CORNERS], "walls": [(0, 0, 1, 1)], "obstacles": [AREA]},
            c.StairDef: lambda: {"decks": ("main", "upper"), "foot": (4, 2, 4, 3), "head": (6, 2, 6, 3)},
            c.ZoneDef: lambda: {"area": CORNERS},
            c.VehicleDef: lambda: {"area": CORNERS, "track": TRACK},
            c.CrowdPlace: lambda: {"area": CORNERS},
        }
        return self.world._def(ctype, values.get(ctype, dict)())

    def valid(self, member):
        key, ctype, last = member.name, self.types[member.name], next(reversed(self.arguments), None)
        if ctype is ct.c_void_p:
            return getattr(self, key)._pointer
        if ctype is c.Id:
            return self.kit.things[self.role(key)].id
        if ctype is ct.c_char_p:
            file = {"world_load": "scene", "scene_load": "scene", "world_load_snapshot": "snapshot"}.get(self.name)
            path = self.kit.folder / (file or ("map" if self.name == "path_finder_load" else "new"))
            return {"path": bytes(path), "text": SCENE.encode(), "name": b"rope1"}[key]
        if member.pointers == 2 or (member.pointers and not member.const):
            self.outputs[key] = ct.create_string_buffer(UNWRITTEN * ROOM, ROOM)
            return ct.cast(self.outputs[key], ctype)
        if member.pointers and ctype._type_ is c.CrowdPlace:
            self.rows.append(self.described(c.CrowdPlace))
            return (c.CrowdPlace * 1)(self.rows[-1])
        if member.pointers and hasattr(ctype._type_, "struct_size"):
            return self.described(ctype._type_)
        if member.pointers:
            rows = {"track": TRACK, "goals": [AREA], "via": [AREA], "points": [(0, 0, 0)], "grid": [1] * 4}
            nodes = [(0, 0, 0)] if self.batch else self.thing("rope").positions
            rows |= {"positions": nodes, "velocities": nodes, "rotations": [(0, 0, 0, 1)]}
            items = [*self.kit.snapshot] if key == "bytes" else rows[key]
            items = items if ctype._type_ is ct.c_uint8 else [to_c(key, ctype._type_, row, None) for row in items]
            return (ctype._type_ * len(items))(*items)
        if key == "size":
            return ct.sizeof(self.types[last]._type_)
        if key.endswith("capacity"):
            return CAPACITY.get(last, ROOM // 4 if last in {"vertices", "indices"} and "_" in key else 700)
        if key.endswith("_count") and isinstance(self.arguments[last], ct.Array):
            return len(self.arguments[last])
        by_type = {c.Vec3: (0, -1, 0), c.Vec2: (1.2, 1.2), c.Quat: (0, 0, 0, 1), c.Area: AREA, ct.c_bool: True}
        by_name = {
            **dict.fromkeys(
                ["dt", "mass", "speed", "slide", "max_pull", "max_effort", "max_force", "max_torque"], 0.01
            ),
            **dict.fromkeys(["at", "distance", "margin"], 0.3),
            **dict.fromkeys(["columns", "rows", "threads", "walker_count", "copies"], 2),
            **{"region": CORNERS, "heading": 1, "index": 0},
            **{"brake": 0, "kind": "rope", "simd": "baseline", "start": (0, 0), "goal": (1, 1)},
        }
        return to_c(key, ctype, by_type[ctype] if ctype in by_type else by_name[key], None)

    def written(self, key, ctype):
        """The start of an output."""
        return ctype.from_buffer(self.outputs[key])

    def status(self, **changes):
        """Makes the call. If it fails, it must say why, and change nothing but a buffer's count."""
        before, error = (self.world.checksum(), self.scene.text), c.Error()
        untouched = {key: output.raw for key, output in self.outputs.items() if key != "count"}
        status = FUNCTIONS[self.name](*(self.arguments | changes).values(), error).value
        self.message = error.message.decode()
        assert error.status.value == status and bool(self.message) == bool(status)
        if status:
            assert (self.world.checksum(), self.scene.text) == before, self.message
            assert all(self.outputs[key].raw == raw for key, raw in untouched.items()), self.message
            assert FUNCTIONS[self.name](*(self.arguments | changes).values(), None).value == status
        for member in self.members:
            if not status and member.pointers == 2 and member.base in HEADER.opaque:
                noun = {"RopewalkWorld": "world", "RopewalkScene": "scene", "RopewalkBatch": "batch"}
                noun = noun.get(member.base, "path_finder")
                FUNCTIONS[f"{noun}_destroy"](self.written(member.name, ct.c_void_p))
        return word_of(c.Status, status)

    def fields(self):
        """Every field that the arguments reach, as its struct or array, its name or index, its type and its path."""

        def within(value, path):
            if isinstance(value, ct.Structure):
                for key, ctype in value._fields_:
                    yield value, key, ctype, f"{path}.{key}"
                    yield from within(getattr(value, key), f"{path}.{key}")
            elif isinstance(value, ct._Pointer) and value:
                yield from within(value[0], path)
            elif isinstance(value, ct.Array) and value._type_ is ct.c_double:
                yield from ((value, index, ct.c_double, f"{path}.{index}") for index in range(len(value)))
            elif isinstance(value, ct.Array):
                yield from within(value[0], path)

        for key, value in self.arguments.items():
            if key not in self.outputs:
                yield self.arguments, key, self.types[key], key
                yield from within(value, key)
