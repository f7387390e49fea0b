"""Works the sandbox as a user would, with real X events, and reads its --report. Every action waits for its effect."""

import json
import os
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

Report = dict[str, Any]
Pixel = Sequence[float]

WIDTH, HEIGHT = 800, 680
PATIENCE = 60.0  # s, for any one thing to happen


@contextmanager
def running(command: Sequence[str], **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


@contextmanager
def display() -> Iterator[dict[str, str]]:
    """Starts an X server on a free display, and gives the environment that reaches it."""
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", f"{WIDTH}x{HEIGHT}x24"]
    # -r: a key that is held does not repeat, however slow the machine.
    with running([*command, "-r"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        assert server.stdout
        number = server.stdout.readline().decode().strip()
        assert number, "Xvfb did not start"
        yield {**os.environ, "DISPLAY": f":{number}", "LIBGL_ALWAYS_SOFTWARE": "1"}


class Sandbox:
    def __init__(self, process: "subprocess.Popen[bytes]", folder: Path, environment: dict[str, str]) -> None:
        self.process, self.folder, self.environment = process, folder, environment

    @property
    def now(self) -> Report:
        path = self.folder / "report.json"
        report: Report = json.loads(path.read_text()) if path.exists() else {}
        return report

    def until(self, what: str, condition: Callable[[Report], object]) -> Report:
        deadline = time.monotonic() + PATIENCE
        while not ((report := self.now) and condition(report)):
            assert self.process.poll() is None, f"the sandbox ended with {self.process.returncode} before {what}"
            assert time.monotonic() < deadline, f"waited in vain for {what}: {report | {'controls': None}}"
            time.sleep(0.01)
        return report

    def xdotool(self, *words: object) -> None:
        subprocess.run(["xdotool", *map(str, words)], env=self.environment, check=True)

    def keys(self, action: str, *names: str, events: int) -> Report:
        handled = self.now["keys"] + events
        self.xdotool(action, "--delay", 2, *names)  # GLFW drops a second press of a key within one millisecond.
        return self.until(f"{action} {names}", lambda report: report["keys"] >= handled)

    def press(self, *names: str) -> Report:
        return self.keys("key", *names, events=sum(2 * len(name.split("+")) for name in names))

    @contextmanager
    def holding(self, name: str) -> Iterator[None]:
        self.keys("keydown", name, events=1)
        yield
        self.keys("keyup", name, events=1)

    def point(self, pixel: Pixel) -> Report:
        place = [round(pixel[0]), round(pixel[1])]
        self.xdotool("mousemove", *place)
        return self.until(f"the mouse at {place}", lambda report: report["mouse"] == place)

    def button(self, down: bool, number: int = 1) -> Report:
        self.xdotool("mousedown" if down else "mouseup", number)
        return self.until("the mouse's button", lambda report: report["button"] == down)

    def click(self, pixel: Pixel) -> Report:
        self.point(pixel)
        self.button(True)
        return self.button(False)

    def drag(self, start: Pixel, end: Pixel, number: int = 1) -> Report:
        self.point(start)
        self.button(True, number)
        self.point(end)
        return self.button(False, number)

    def use(self, label: str, share: float = 0.5) -> Report:
        """Clicks a control, this share of the way along it."""
        (left, top), (right, bottom) = self.until(label, lambda report: label in report["controls"])["controls"][label]
        return self.click((left + share * (right - left), (top + bottom) / 2))

    def choose(self, label: str, item: str) -> Report:
        self.use(label)
        self.until(f"the list {label}", lambda report: f"{label}/{item}" in report["controls"])
        return self.use(f"{label}/{item}")

    def step(self, frames: int) -> Report:
        """Takes exactly so many frames, however fast the machine is."""
        return self.press(*["period"] * frames)

    def pixels(self, corners: Sequence[Pixel]) -> list[tuple[int, int, int]]:
        """The colours of a rectangle of the screen."""
        (left, top), (right, bottom) = corners
        crop = f"{round(right - left)}x{round(bottom - top)}+{round(left)}+{round(top)}"
        command = ["import", "-silent", "-window", "root", "-crop", crop, "-depth", "8", "rgb:-"]
        data = subprocess.run(command, env=self.environment, check=True, stdout=subprocess.PIPE).stdout
        return list(zip(data[0::3], data[1::3], data[2::3], strict=True))


@contextmanager
def launched(program: Path, folder: Path, environment: dict[str, str], *arguments: str) -> Iterator[Sandbox]:
    """Starts the sandbox, paused, in `folder`."""
    command = [str(program), "--fast", "--paused", "--size", f"{WIDTH}x{HEIGHT}", "--report", "report.json", *arguments]
    with running(command, cwd=folder, env=environment) as process:
        sandbox = Sandbox(process, folder, environment)
        sandbox.until("the first frame", lambda _: True)
        yield sandbox
