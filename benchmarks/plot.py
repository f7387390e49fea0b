"""Draws the plots of docs/benchmarks.md from the table that the benchmarks print.

cargo bench --bench ropes -- length heap | python benchmarks/plot.py docs/images
"""

import argparse
import re
import sys
from pathlib import Path

from matplotlib.figure import Figure

Row = dict[str, str]
PLOTS = {"length": "One swinging wire with 5 t", "heap": "Ropes of 20 segments falling into a heap"}


def read_table(lines: list[str]) -> list[Row]:
    header, *rows = [line.split() for line in lines if line.strip()]
    return [dict(zip(header, row, strict=True)) for row in rows]


def draw(rows: list[Row], title: str, path: Path) -> None:
    """A frame's cost against the segment count, beside a line in proportion to the first mean."""
    segments = [float(row["segments"]) for row in rows]
    mean, worst = ([float(row[column]) / 1e3 for row in rows] for column in ("mean_us", "worst_us"))
    figure = Figure(figsize=(5.5, 3.6), dpi=110, layout="constrained")
    axes = figure.add_subplot()
    axes.loglog(segments, worst, "^-", color="tab:orange", label="worst frame")
    axes.loglog(segments, mean, "o-", color="tab:blue", label="mean frame")
    axes.loglog(segments, [mean[0] * count / segments[0] for count in segments], ":", color="black", label="linear")
    axes.set_xticks(segments, [f"{count:,.0f}" for count in segments])
    axes.set_xticks([], minor=True)
    axes.set(title=title, xlabel="segments", ylabel="ms")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description="Plots the benchmarks' table, which it reads from standard input.")
    parser.add_argument("folder", type=Path, help="where bench-length.png and bench-heap.png go")
    folder = parser.parse_args().folder
    table = read_table(sys.stdin.readlines())
    for name, title in PLOTS.items():
        if rows := [row for row in table if re.fullmatch(rf"{name}-\d+", row["name"])]:
            draw(rows, title, folder / f"bench-{name}.png")


if __name__ == "__main__":
    main()
