"""Every C function, with each of its arguments spoiled in turn."""

import ctypes as ct
import math
from types import SimpleNamespace

import pytest

from calls import DECLARED, FALLIBLE, MAP, ROOM, UNWRITTEN, Call, furnished
from kit import SCENE
from ropewalk import _native as c
from ropewalk._convert import LAYOUTS
from ropewalk._functions import FUNCTIONS


@pytest.fixture(scope="module")
def kit(tmp_path_factory):
    world, things, removed = furnished()
    folder, foreign = tmp_path_factory.mktemp("files"), furnished()
    # Worlds are told apart by 16 random bits.
    while foreign[1]["rope"].id == things["rope"].id:
        foreign = furnished()
    (folder / "scene").write_text(SCENE)
    (folder / "map").write_text(MAP)
    world.save_snapshot(folder / "snapshot")
    return SimpleNamespace(
        world=world, things=things, removed=removed, foreign=foreign[1], folder=folder, snapshot=world.snapshot()
    )


def spoiled(kit, wanted, values):
    """For each field of each function that is `wanted`, and each of its `values`: a call that has it so."""
    for name in FALLIBLE:
        sample = Call(name, kit)
        for index, (_, _, ctype, path) in enumerate(sample.fields()):
            for value in values(sample, path) if wanted(ctype, path) else []:
                call = Call(name, kit)
                holder, key, *_ = list(call.fields())[index]
                if isinstance(holder, ct.Structure):
                    setattr(holder, key, value)
                else:
                    holder[key] = value
                yield call, f"{name} {path}", value


def outcomes(calls, status):
    """The calls that do not end with `status`."""
    found = [(where, value, call.status()) for call, where, value in calls]
    assert found
    return [(where, value, got) for where, value, got in found if got != status]


def taking(*keys):
    return [name for name in FALLIBLE if set(keys) <= {member.name for member in DECLARED[name]}]


@pytest.mark.parametrize("name", FALLIBLE)
def test_a_valid_call_succeeds(name, kit):
    call = Call(name, kit)
    assert call.status() == "ok", call.message
    assert all(output.raw != UNWRITTEN * ROOM for output in call.outputs.values())


def test_the_functions_that_cannot_fail(kit):
    frees = {"world_destroy", "scene_destroy", "path_finder_destroy", "batch_destroy"}
    assert set(DECLARED) - set(FALLIBLE) == {"version", "id_kind", *frees}
    assert [FUNCTIONS[name](None) for name in frees] == [None] * len(frees)
    assert FUNCTIONS["version"]().decode() == c.VERSION
    assert [FUNCTIONS["id_kind"](bits).value for bits in (0, 1, 2**64 - 1)] == [0, 0, 0]
    for thing in kit.things.values():
        assert FUNCTIONS["id_kind"](thing.id).value == c.WORDS[c.Kind][thing._kind.replace("_", "-")]


@pytest.mark.parametrize("name", FALLIBLE)
def test_null_arguments(name, kit):
    optional = {"count", "present", "piece", *(["id"] if name.endswith("_add") else [])}
    optional |= {name.removeprefix("world_set_")} & {"air", "water", "ground"}
    optional |= {"ids"} if name == "team_add_walkers" else set()
    for key in [member.name for member in DECLARED[name][:-1] if member.pointers]:
        call = Call(name, kit)
        assert call.status(**{key: None}) == ("ok" if key in optional else "null-pointer"), key
        assert key in optional or f"`{key}`" in call.message


def test_null_arrays_in_defs(kit):
    def counted(call, path):
        holder, key, *_ = next(field for field in call.fields() if field[3] == path)
        _, count = LAYOUTS[type(holder)][key]
        return [None] if count and getattr(holder, count) else []

    calls = spoiled(kit, lambda ctype, path: "." in path and issubclass(ctype, ct._Pointer), counted)
    assert outcomes(calls, "null-pointer") == []


def test_counts_that_no_array_has(kit):
    def counts(call, path):
        return [] if path == "walker_count" else [2**64 - 1]

    calls = spoiled(
        kit,
        lambda _, path: path.endswith(("_count", "columns")) or path.split(".")[-1] in {"rows", "grid_rows"},
        counts,
    )
    assert [fault for fault in outcomes(calls, "invalid-value") if fault[2] != "null-pointer"] == []


def test_stale_foreign_and_mistaken_ids(kit):
    optional = {"def.body", "def.obstacle", "def.other"}

    def ids(call, path):
        role = call.role(path.split(".")[-1])
        others = [] if role == "id" else [thing for thing in kit.things.values() if thing._kind not in call.name + role]
        things = [kit.foreign[role], *others, *([kit.removed[role]] if role in kit.removed else [])]
        things = [thing for thing in things if thing.id != kit.things[role].id]
        return (
            [thing.id for thing in things]
            + [1, 2**64 - 1]
            + ([] if path in optional - ({"def.body"} if call.name == "joint_add" else set()) else [0])
        )

    assert outcomes(spoiled(kit, lambda ctype, _: ctype is c.Id, ids), "stale-id") == []


def test_nan_and_infinity(kit):
    def values(call, path):
        # Changing a material takes no notice of where the def puts the rope or its sections.
        placing = ("def.path", "def.length", "def.velocity", "def.sections.length")
        unused = call.name == "rope_set_material" and path.startswith(placing)
        return [] if unused else [math.nan, -math.inf] + ([] if path == "def.closed.high" else [math.inf])

    assert outcomes(spoiled(kit, lambda ctype, _: ctype is ct.c_double, values), "invalid-value") == []


def test_numbers_that_are_in_no_enumeration(kit):
    assert outcomes(spoiled(kit, lambda ctype, _: ctype in c.WORDS, lambda *_: [99, 2**32 - 1]), "invalid-value") == []


def test_text_that_is_not_utf8(kit):
    calls = spoiled(kit, lambda _, path: path.endswith(("name", "text")), lambda *_: [b"\xff"])
    assert outcomes(calls, "invalid-value") == []


def test_missing_files(kit):
    calls = spoiled(kit, lambda _, path: path == "path", lambda *_: [bytes(kit.folder / "no" / "such")])
    assert outcomes(calls, "file") == []


def test_a_world_without_a_crowd(kit):
    nouns = ("crowd_", "team_", "walker_", "door_")
    for name in {name for name in taking("world") if name.startswith(nouns)} - {"crowd_create", "crowd_remove"}:
        call = Call(name, kit)
        call.world.crowd.remove()
        assert call.status() == "no-crowd", name


@pytest.mark.parametrize("name", taking("capacity"))
def test_buffers(name, kit):
    call = Call(name, kit)
    (key,) = call.outputs.keys() - {"count"}
    assert call.status(**{key: None, "capacity": 0}) == "ok"
    needed = call.written("count", ct.c_size_t).value
    assert needed > 0
    call.written("count", ct.c_size_t).value = 0
    assert call.status(capacity=needed - 1) == "buffer-too-small"
    assert call.written("count", ct.c_size_t).value == needed
    assert call.status(capacity=needed) == "ok"
    end = needed * ct.sizeof(call.types[key]._type_)
    assert call.outputs[key].raw[end:] == UNWRITTEN * (ROOM - end)


def test_the_buffers_of_a_tube(kit):
    vertices, triangles = kit.things["rope"].tube()
    call = Call("rope_get_tube", kit)
    assert call.status(vertex_capacity=vertices.size - 1) == "buffer-too-small"
    assert call.status(index_capacity=triangles.size - 1) == "buffer-too-small"
    assert call.status(vertex_capacity=vertices.size, index_capacity=triangles.size) == "ok"
    for key, array in [("vertices", vertices), ("indices", triangles)]:
        assert call.outputs[key].raw == array.tobytes().ljust(ROOM, UNWRITTEN)


@pytest.mark.parametrize("name", taking("size"))
def test_outputs_of_other_sizes(name, kit):
    call = Call(name, kit)
    key, own = next(iter(call.outputs)), call.arguments["size"]
    ctype = call.types[key]._type_
    for size in (0, 4, own + 1, 1 << 20):
        assert call.status(size=size) == "struct-size"
    assert call.status() == "ok"
    count = call.written("count", ct.c_size_t).value if "count" in call.outputs else 1
    whole = call.outputs[key].raw
    for size in (8, own - 8, own + 16):
        ct.memmove(call.outputs[key], UNWRITTEN * ROOM, ROOM)
        assert call.status(size=size) == "ok"
        raw = call.outputs[key].raw
        assert raw[count * size :] == UNWRITTEN * (ROOM - count * size)
        for index in range(count):
            item, full = raw[index * size :][:size], whole[index * own :][:own]
            full = bytes(ct.c_size_t(size)) + full[8:] if hasattr(ctype, "struct_size") else full
            assert not any(item[own:])
            for field in (getattr(ctype, field) for field, _ in ctype._fields_):
                part = slice(field.offset, min(field.offset + field.size, size))
                assert item[part] == full[part]


def test_inputs_of_sizes_that_no_release_has(kit):
    calls = spoiled(kit, lambda _, path: path.endswith("struct_size"), lambda *_: [0, 4, 13, 1 << 20])
    assert outcomes(calls, "struct-size") == []


@pytest.mark.parametrize("name", [name for name in FALLIBLE if name not in taking("size") or "tube" in name])
def test_inputs_of_earlier_and_later_releases(name, kit):
    def resized(key, size, rest):
        call = Call(name, kit)
        data = (bytes(ct.c_size_t(size)) + bytes(call.arguments[key])[8:size]).ljust(4096, rest)
        status = call.status(**{key: ct.cast(ct.create_string_buffer(data), call.types[key])})
        return status, call.world.checksum()

    sample = Call(name, kit)
    assert sample.status() == "ok"
    for key, value in sample.arguments.items():
        if hasattr(value, "struct_size"):
            own = ct.sizeof(value)
            assert resized(key, own + 16, b"\0") == ("ok", sample.world.checksum())
            assert resized(key, own + 16, b"\1")[0] == "struct-size"
            # What lies past the end must make no difference.
            for size in range(8, own, 8):
                assert resized(key, size, b"\0") == resized(key, size, b"\xff"), size
