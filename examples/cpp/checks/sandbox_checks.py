"""Checks the sandbox through its window. Usage: sandbox_checks.py PROGRAM [CHECK]..."""

import math
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Callable
from pathlib import Path

from sandbox_driver import Pixel, Report, Sandbox, display, launched

EXAMPLES = Path(__file__).resolve().parents[2] / "scenes"
VIEW = ((300, 80), (800, 470))  # clear of the panels, the notices and the scale
MEMORY = 0.8  # MB

ROPE = """[[rope]]
name = "line"
diameter = 0.04
mass_per_length = 0.5
axial_stiffness = 1e5
"""
PIN = '[[pin]]\nname = "{0}"\nrope = "line"\nat = "{0}"\n'
FLOOR = '[[obstacle]]\nname = "floor"\nshape = "plane"\n'
SCENES = {
    "span": "settle = true\nduration = 7\n[air]\nlinear_drag = 0.5\n"
    + f"{ROPE}path = [[-1.5, 2, 0], [1.5, 2, 0]]\nlength = 4\n{PIN.format('start')}{PIN.format('end')}{FLOOR}",
    "hoist": f"settle = true\n{ROPE}path = [[0, 4, 0], [0, 1, 0]]\naxial_damping = 1e3\nbreaking_load = 3e3\n"
    + PIN.format("start")
    + FLOOR
    + '[[load]]\nrope = "line"\nat = "end"\nmass = 20\n',
    "spliced": '[[rope]]\nname = "line"\npath = [[0, 4, 0], [0, 1, 0]]\nsections = [\n'
    + '{ length = 2, material = "polyester", diameter = 0.06 }, { length = 1, material = "chain", diameter = 0.02 }]\n'
    + PIN.format("start"),
    "refused": f'[solver]\nkind = "heun"\n{ROPE}path = [[0, 4, 0], [0, 1, 0]]\n{PIN.format("start")}winch = 1\n'
    + "[crowd]\nfloor = [[-10, -7, 10, 7]]\n",
    "broken": '[[rope]]\nname = "line"\ndiameter = "thick"\n',
}


def near(value: float, expected: float, tolerance: float) -> None:
    assert abs(value - expected) <= tolerance, f"{value} is not within {tolerance} of {expected}"


def beside(pixel: Pixel, right: float, down: float) -> Pixel:
    return pixel[0] + right, pixel[1] + down


def open_scene(sandbox: Sandbox, name: str) -> Report:
    sandbox.press("Escape")
    report = sandbox.choose("Scene", name)
    assert not report["error"] and report["frame"] == 0 and not report["playing"], report
    return report


def saved(sandbox: Sandbox) -> Report:
    assert sandbox.press("ctrl+s")["notice"] == "Saved scene.toml"
    return tomllib.loads((sandbox.folder / "scene.toml").read_text())


def count(sandbox: Sandbox, kind: Callable[[int, int, int], bool]) -> int:
    return sum(kind(*colour) for colour in sandbox.pixels(VIEW))


def until_drawn(sandbox: Sandbox, what: str, kind: Callable[[int, int, int], bool], least: int) -> None:
    sandbox.until(f"{least} pixels of {what}", lambda _: count(sandbox, kind) >= least)


def red(r: int, g: int, b: int) -> bool:
    return r > 110 and r > 2.5 * g and r > 2.5 * b


def green(r: int, g: int, b: int) -> bool:
    return g > 110 and g > 1.4 * r and g > 1.4 * b


def blue(r: int, g: int, b: int) -> bool:
    return b > 110 and b > 2.5 * r


def shadow(r: int, g: int, b: int) -> bool:
    return 110 < r < 165 and r < g < b < r + 30


def drawing_and_camera(sandbox: Sandbox) -> None:
    before = open_scene(sandbox, "span")
    until_drawn(sandbox, "rope", red, 500)
    until_drawn(sandbox, "shadow", shadow, 200)
    assert count(sandbox, green) == 0
    sandbox.press("t")  # The middle of this catenary has less than half the tension of its ends.
    until_drawn(sandbox, "middling tension", green, 200)
    sandbox.press("t")

    turned = sandbox.drag((700, 120), (600, 150), 3)
    assert math.dist(turned["eye"], before["eye"]) > 1 and turned["target"] == before["target"]
    distance = math.dist(before["eye"], before["target"])
    near(math.dist(turned["eye"], turned["target"]), distance, 1e-6)
    assert sandbox.drag((700, 120), (650, 120), 2)["target"] != before["target"]
    sandbox.xdotool("click", 4)
    sandbox.until("a zoom", lambda report: math.dist(report["eye"], report["target"]) < 0.95 * distance)
    assert sandbox.press("f")["eye"] == before["eye"]


def dragging_and_replay(sandbox: Sandbox) -> None:
    start = open_scene(sandbox, "span")
    middle = start["ropes"]["line"]["pixel"]
    target = beside(middle, 30, -70)
    sandbox.point(middle)
    sandbox.button(True)
    sandbox.point(target)
    during = sandbox.step(10)
    held = sandbox.step(35)
    assert math.dist(held["ropes"]["line"]["pixel"], target) < 3, held
    # However far the mouse goes, the rope is not pulled beyond its length.
    sandbox.point((790, 10))
    assert sandbox.step(30)["ropes"]["line"]["tension"] < 500
    assert set(sandbox.button(False)["pins"]) == {"start", "end"}
    end = sandbox.step(40)
    assert end["frame"] == 115 and end["ropes"]["line"]["position"][1] < 2
    assert any(r > 230 and 130 < g < 180 and b < 70 for r, g, b in sandbox.pixels(end["controls"]["plot"]))
    assert end["memory"] <= MEMORY * 1e6 and end["first"] == 0, end

    assert sandbox.press("comma")["frame"] == 114
    assert sandbox.press("period")["checksum"] == end["checksum"]
    near(sandbox.use("##Time", 0.5)["frame"], 57, 3)
    assert sandbox.press("Home")["frame"] == 0
    assert sandbox.step(10)["ropes"] == during["ropes"], "a replay repeats the drag"
    assert "(mouse)" in sandbox.now["pins"] and len(saved(sandbox)["pin"]) == 2
    assert sandbox.press("End")["checksum"] == end["checksum"]

    assert sandbox.use("##Speed", 0.8)["speed"] > 4
    sandbox.press("b")
    sandbox.until("a replay backwards", lambda report: report["frame"] == 0 and not report["playing"])
    sandbox.step(10)
    sandbox.use("Ball")
    branch = sandbox.click((700, 200))
    assert branch["last"] == 10 and set(branch["pins"]) == {"start", "end"}, "an edit starts a new future"

    sandbox.use("##Speed", 0.97)
    sandbox.use("Play")
    sandbox.until("the oldest past to be forgotten", lambda report: report["first"] > 0)
    full = sandbox.press("space")
    assert full["memory"] <= 1.05 * MEMORY * 1e6 and not full["playing"]
    assert sandbox.press("Home")["frame"] == full["first"]
    assert sandbox.press("End")["checksum"] == full["checksum"]


def anchor_and_winch(sandbox: Sandbox) -> None:
    start = open_scene(sandbox, "hoist")
    near(start["ropes"]["line"]["tension"], (20 + 1.5) * 9.81, 1)
    with sandbox.holding("w"):
        sandbox.step(60)
    hauled = sandbox.step(30)["ropes"]["line"]["length"]
    near(3 - hauled, math.sqrt(1.5) / 3, 0.02)  # a second at the winch's speed for a scene of this size
    near(sandbox.step(10)["ropes"]["line"]["length"], hauled, 1e-6)
    with sandbox.holding("s"):
        sandbox.step(60)
    near(sandbox.step(30)["ropes"]["line"]["length"], 3, 0.01)

    with sandbox.holding("Right"):
        sandbox.step(20)
    moved = sandbox.step(20)["pins"]["start"]
    assert moved["pixel"][0] > start["pins"]["start"]["pixel"][0] + 20 and moved["position"][1] == 4
    with sandbox.holding("Prior"):
        assert sandbox.step(20)["pins"]["start"]["position"][1] > 4.1

    refused = sandbox.choose("Method", "heun")
    assert refused["error"] and "heun" in refused["notice"] and refused["solver"] == 0, refused


def letting_go(sandbox: Sandbox) -> None:
    """A winch hauls on rope that the mouse holds, and draws the hand along."""
    sandbox.point(open_scene(sandbox, "hoist")["ropes"]["line"]["pixel"])
    held = sandbox.button(True)["pins"]["(mouse)"]["position"]
    with sandbox.holding("w"):
        drawn = sandbox.step(40)
    assert drawn["pins"]["(mouse)"]["position"][1] > held[1] + 0.05 and set(drawn["ropes"]) == {"line"}, drawn
    sandbox.button(False)


def jump_rope(sandbox: Sandbox) -> None:
    open_scene(sandbox, "span")
    first = sandbox.press("j")["circle"]
    second = sandbox.press("bracketright", "equal")["circle"]
    assert second["radius"] > first["radius"] and second["speed"] > first["speed"]
    _, y, z = sandbox.step(70)["pins"]["end"]["position"]
    near(math.hypot(y - 2, z), second["radius"], 0.005)
    assert max(sandbox.step(8)["ropes"]["line"]["position"][1] for _ in range(10)) > 2.6, "it goes over the top"
    assert sandbox.press("j")["circle"]["speed"] == 0


def material_and_solver(sandbox: Sandbox) -> None:
    start = open_scene(sandbox, "span")["ropes"]["line"]
    assert sandbox.use("Stretch EA", 0.06)["ropes"]["line"]["axial_stiffness"] < 100
    assert sandbox.choose("Method", "symplectic-euler")["solver"] == 1
    assert sandbox.step(30)["ropes"]["line"]["position"][1] < start["position"][1] - 0.1
    sandbox.choose("Method", "newton")
    wire = sandbox.choose("Material", "steel-wire")["ropes"]["line"]
    near(wire["mass_per_length"], 6.7, 0.7)  # 40 mm wire rope, as catalogues give it
    near(wire["axial_stiffness"], 8e7, 3e7)


def sections(sandbox: Sandbox) -> None:
    polyester = open_scene(sandbox, "spliced")["ropes"]["line"]
    near(sandbox.choose("Section", "2 of 2")["ropes"]["line"]["mass_per_length"], 8.0, 0.9)  # 20 mm chain
    assert sandbox.use("Stretch EA", 0.06)["ropes"]["line"]["axial_stiffness"] < 100
    assert sandbox.step(30)["ropes"]["line"]["length"] == polyester["length"]
    assert sandbox.choose("Section", "1 of 2")["ropes"]["line"]["axial_stiffness"] == polyester["axial_stiffness"]


def obstacles_and_saving(sandbox: Sandbox) -> None:
    open_scene(sandbox, "span")
    for tool, pixel in {"Box": (400, 400), "Ball": (700, 420), "Post": (740, 250), "Bar": (550, 130)}.items():
        sandbox.use(tool)
        solids = sandbox.click(pixel)["solids"]
        assert any(math.dist(solid["pixel"], pixel) < 1 for solid in solids.values()), solids
    sandbox.use("Move")
    solids = sandbox.drag((400, 400), (430, 350))["solids"]
    assert any(math.dist(solid["pixel"], (430, 350)) < 5 for solid in solids.values()), solids
    sandbox.use("Erase")
    sandbox.click((740, 250))
    sandbox.use("Cut")
    before = sandbox.click(sandbox.now["ropes"]["line"]["pixel"])

    scene = saved(sandbox)
    assert sorted(obstacle["shape"] for obstacle in scene["obstacle"]) == ["box", "cylinder", "plane", "sphere"]
    kept, piece = (rope["length"] for rope in scene["rope"])
    near(kept, 2, 0.1)  # half a segment
    near(kept + piece, 4, 1e-9)
    assert scene["duration"] == 7
    reopened = sandbox.use("Open")
    assert reopened["scene"] == "scene.toml" and not reopened["error"]
    for name, solid in before["solids"].items():
        assert math.dist(reopened["solids"][name]["position"], solid["position"]) < 1e-9


def walkers(sandbox: Sandbox) -> None:
    open_scene(sandbox, "(empty floor)")
    sandbox.use("Goal")
    assert "no team" in sandbox.drag((680, 270), (700, 290))["notice"]
    sandbox.use("Walkers")
    sandbox.drag((400, 230), (440, 290))
    placed = sandbox.drag((470, 200), (500, 210))
    assert len(placed["walkers"]) == 12 and all(abs(walker["pixel"][0] - 420) < 45 for walker in placed["walkers"]), (
        placed
    )
    until_drawn(sandbox, "walkers", blue, 300)
    sandbox.use("Goal")
    sandbox.drag((660, 260), (690, 300))
    sandbox.use("Barrier")
    sandbox.drag((540, 240), (550, 290))
    sandbox.use("Move")
    barrier = sandbox.now["barriers"][0]["pixel"]
    near(sandbox.drag(barrier, beside(barrier, 20, 0))["barriers"][0]["pixel"][0], barrier[0] + 20, 2)
    sandbox.use("Door")
    door = sandbox.drag((520, 320), (540, 335))["doors"][0]
    sandbox.use("Drag")
    assert door["open"] and not sandbox.click(door["pixel"])["doors"][0]["open"]

    scene = saved(sandbox)
    (team,), (goal,) = scene["team"], scene["team"][0]["goals"]
    assert team["count"] == 12 and team["start"][2] < -3 and goal[0] > 3, team
    assert len(scene["crowd"]["obstacles"]) == 1 and len(scene["door"]) == 1
    walking = sandbox.step(200)["walkers"]
    assert len(walking) == 12 and min(walker["pixel"][0] for walker in walking) > 420
    sandbox.use("##Speed", 0.9)
    sandbox.press("space")
    sandbox.until("them all to arrive", lambda report: not report["walkers"])
    sandbox.press("space")


def refused_team(sandbox: Sandbox) -> None:
    """The solver cannot step this scene, so no edit is taken, and the notice must go on saying why."""
    open_scene(sandbox, "refused")
    sandbox.use("Walkers")
    sandbox.drag((480, 300), (520, 330))
    refused = sandbox.drag((600, 300), (640, 330))
    assert not refused["walkers"] and "heun" in refused["notice"], refused["notice"]


def errors(sandbox: Sandbox) -> None:
    before = open_scene(sandbox, "span")
    after = sandbox.choose("Scene", "broken")
    assert after["error"] and "broken.toml" in after["notice"] and after["checksum"] == before["checksum"]
    sandbox.until("a red notice", lambda _: sum(red(*c) for c in sandbox.pixels(((300, 30), (800, 80)))) > 3000)
    assert not sandbox.use("OK")["notice"]

    sandbox.use("File", 0.6)
    sandbox.xdotool("type", "/j.t")  # Each of these would be a command, if the field did not take it.
    typed = sandbox.until("the typing", lambda report: report["file"] == "scene.toml/j.t")
    assert typed["frame"] == 0 and "circle" not in typed
    failed = sandbox.use("Save")
    assert failed["error"] and "j.t" in failed["notice"] and sandbox.step(1)["frame"] == 1


def command_line(program: Path) -> None:
    for arguments in (["--size", "3x3"], ["--memory", "nan"], ["--report"], ["--colour"], ["a.toml", "b.toml"]):
        run = subprocess.run([program, *arguments], capture_output=True, text=True, env={}, check=False)
        assert run.returncode == 2 and "Usage" in run.stderr, run
    run = subprocess.run([program], capture_output=True, text=True, env={}, check=False)
    assert run.returncode == 1 and "no display" in run.stderr, run


def examples(sandbox: Sandbox) -> None:
    """Each example opens from the list, takes a frame and is drawn."""
    names = [path.stem for path in sorted(EXAMPLES.glob("*.toml"))]
    for index, name in enumerate(names):
        report = sandbox.press("n", "period") if index else sandbox.step(1)
        assert Path(report["scene"]).stem == name and report["frame"] == 1 and not report["error"], report
    sandbox.xdotool("key", "ctrl+q")
    assert sandbox.process.wait(60) == 0


# `errors` comes last, as it leaves a bad path in the File field.
CHECKS = (
    drawing_and_camera,
    dragging_and_replay,
    anchor_and_winch,
    letting_go,
    jump_rope,
    material_and_solver,
    sections,
    obstacles_and_saving,
    walkers,
    refused_team,
    errors,
)


def main() -> None:
    program, wanted = Path(sys.argv[1]).resolve(), set(sys.argv[2:])
    if unknown := wanted - {check.__name__ for check in (*CHECKS, examples)}:
        sys.exit(f"there is no such check: {', '.join(sorted(unknown))}")

    def run(check: Callable[[Sandbox], None], sandbox: Sandbox) -> None:
        if not wanted or check.__name__ in wanted:
            start = time.monotonic()
            check(sandbox)
            print(f"sandbox: {check.__name__} ok, {time.monotonic() - start:.1f} s", flush=True)

    command_line(program)
    with tempfile.TemporaryDirectory() as name, display() as environment:
        folder = Path(name)
        (folder / "scenes").mkdir()
        for scene, text in SCENES.items():
            (folder / "scenes" / f"{scene}.toml").write_text(text)
        with launched(program, folder, environment, "--scenes", "scenes", "--memory", str(MEMORY)) as sandbox:
            for check in CHECKS:
                run(check, sandbox)
        first = min(EXAMPLES.glob("*.toml"))
        with launched(program, folder / "scenes", environment, str(first)) as sandbox:
            run(examples, sandbox)


if __name__ == "__main__":
    main()
