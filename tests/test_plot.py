"""What the pictures show."""

import numpy as np
import pytest
from matplotlib import pyplot as plt
from matplotlib.collections import EllipseCollection, LineCollection
from PIL import Image
from pytest import approx

import ropewalk as rw
from calls import furnished
from ropewalk import plot


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def colour_at(ax, point):
    ax.figure.canvas.draw()
    pixels, (x, y) = np.asarray(ax.figure.canvas.buffer_rgba()), ax.transData.transform(point)
    return tuple(pixels[len(pixels) - 1 - int(y), int(x), :3].tolist())


def test_ropes_are_seen_from_the_side_and_coloured_by_tension():
    world = rw.World(gravity=(0, 0, -9.81))
    rope = world.add_rope(path=[(0, 0, 0), (0, 4, 0)], length=5, diameter=0.02, material="chain")
    world.add_pin(rope, "start"), world.add_pin(rope, "end")
    world.settle()
    ax = plot.draw(world)
    (lines,) = (each for each in ax.collections if isinstance(each, LineCollection))
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("y (m)", "z (m)")
    assert np.array(lines.get_segments())[:, 0] == approx(rope.positions[:-1, 1:])
    assert np.asarray(lines.get_array()) == approx(rope.tensions)


def test_solids_cover_their_silhouettes():
    world = rw.World()
    world.add_obstacle("plane", point=(0, -2, 0))
    world.add_obstacle("box", size=(4, 0.5, 1), rotation=(0, 0, np.sin(np.pi / 8), np.cos(np.pi / 8)))
    world.add_obstacle("cylinder", from_=(4, 0, -1), to=(4, 0, 1), radius=1)
    world.add_obstacle("capsule", from_=(7, -1, 0), to=(7, 1, 0), radius=0.5)
    ax = plot.draw(world, view="xy")
    assert {colour_at(ax, point) for point in [(1.2, 1.2), (4.6, 0.6), (7, 1.4), (3, -2.2)]} == {(191, 191, 191)}
    assert {colour_at(ax, point) for point in [(1.2, -1.2), (4.9, 0.9), (7.45, 1.45), (3, -1.8)]} == {(255, 255, 255)}


def test_without_gravity_levels_run_along_y_alone():
    world = rw.World(gravity=(0, 0, 0), ground=rw.Ground())
    world.add_rope(path=[(-1, 1, -1), (1, -1, 1)], diameter=0.02, material="chain")
    tan, white = (210, 180, 140), (255, 255, 255)
    assert [colour_at(plot.draw(world, view=view), (0, -0.8)) for view in ("xy", "xz")] == [tan, white]


def test_the_floor_shows_each_walker():
    world = furnished()[0]
    ax = plot.draw(world, view="floor")
    (discs,) = (each for each in ax.collections if isinstance(each, EllipseCollection))
    assert np.asarray(discs.get_offsets()) == approx(world.crowd.positions)
    assert colour_at(ax, (2.75, 2.5)) != colour_at(ax, (1.5, 2.5))


def test_an_animation_steps_the_world(tmp_path):
    world = furnished()[0]
    start = world.time
    plot.animate(world, 0.5, fps=4).save(tmp_path / "run.gif", writer="pillow")
    with Image.open(tmp_path / "run.gif") as picture:
        assert (picture.n_frames, world.time) == (3, approx(start + 0.5))


def test_an_empty_world_and_bad_arguments():
    assert plot.draw(rw.World()).get_title() == "0.00 s"
    with pytest.raises(ValueError, match="`view`"):
        plot.draw(rw.World(), view="xx")
    with pytest.raises(ValueError, match="`rate`"):
        plot.animate(rw.World(), 1, rate=0)
