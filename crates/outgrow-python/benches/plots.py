"""Labels one scatter plot with outgrow, adjustText and textalloc, and prints a table.

Each is timed from its call to the end of the first drawing, in a process of its own that is given up after a while.
"""

import argparse
import multiprocessing
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path

import adjustText
import numpy as np
import textalloc
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import NDArray
from outgrow import annotate

Floats = NDArray[np.float64]
FONT_SIZE = 8


def with_outgrow(ax: Axes, x: Floats, y: Floats, names: list[str]) -> None:
    annotate(ax, x, y, names, fontsize=FONT_SIZE, icon=2, padding=0.5)


def with_adjusttext(ax: Axes, x: Floats, y: Floats, names: list[str]) -> None:
    adjustText.adjust_text([ax.text(x[row], y[row], name, fontsize=FONT_SIZE) for row, name in enumerate(names)], ax=ax)


def with_textalloc(ax: Axes, x: Floats, y: Floats, names: list[str]) -> None:
    textalloc.allocate(ax, x, y, names, textsize=FONT_SIZE, draw_all=False)


TOOLS: dict[str, Callable[[Axes, Floats, Floats, list[str]], None]] = {
    "outgrow": with_outgrow,
    "adjustText": with_adjusttext,
    "textalloc": with_textalloc,
}


def seconds(*steps: Callable[[], object]) -> float:
    start = time.perf_counter()
    for step in steps:
        step()
    return time.perf_counter() - start


def overlaps(ax: Axes) -> int:
    """The pairs of texts whose drawn extents overlap."""
    boxes = np.array([text.get_window_extent().extents for text in ax.texts]).reshape(-1, 4)
    meets = (((box[:2] < boxes[:, 2:]) & (boxes[:, :2] < box[2:])).all(axis=1).sum() - 1 for box in boxes)
    return int(sum(meets)) // 2


def measure(tool: str, count: int, pictures: Path | None, report: Connection) -> None:
    x, y = np.random.default_rng(0).normal(size=(2, count))
    names = [f"gene{row}" for row in range(count)]
    figure = Figure(figsize=(10, 8), dpi=100)
    canvas, ax = FigureCanvasAgg(figure), figure.subplots()
    ax.plot(x, y, ".", markersize=2, color="silver")
    canvas.draw()
    first = seconds(lambda: TOOLS[tool](ax, x, y, names), canvas.draw)
    shown, pairs = len(ax.texts), overlaps(ax)
    if pictures:
        figure.savefig(pictures / f"{tool}-{count}.png")
    ax.set(xlim=np.array(ax.get_xlim()) / 2, ylim=np.array(ax.get_ylim()) / 2)
    report.send(f"{first:.2f} s | {shown:,} | {pairs:,} | {seconds(canvas.draw):.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, nargs="+", default=[200, 2000, 100_000])
    parser.add_argument("--tools", nargs="+", choices=TOOLS, default=list(TOOLS))
    parser.add_argument("--patience", type=float, default=60, help="seconds before a run is given up")
    parser.add_argument("--pictures", type=Path, help="a folder for the plots")
    arguments = parser.parse_args()
    print("| Points | Tool | Time | Labels shown | Overlaps | Zooming in |\n|--:|---|--:|--:|--:|--:|")
    for count in arguments.points:
        for tool in arguments.tools:
            results, report = multiprocessing.Pipe(duplex=False)
            process = multiprocessing.Process(target=measure, args=(tool, count, arguments.pictures, report))
            process.start()
            process.join(arguments.patience)
            failure = f"over {arguments.patience:.0f} s" if process.is_alive() else "failed"
            print(f"| {count:,} | {tool} | {results.recv() if results.poll() else failure + ' | | |'} |", flush=True)
            process.kill()


if __name__ == "__main__":
    main()
