"""Making plots, moving their view, and judging them by matplotlib's own extents."""

# ruff: noqa: ANN001, ANN003, ANN201

import matplotlib.pyplot as plt
import numpy as np
import outgrow


def extents(ax, renderer=None):
    boxes = [(text.get_bbox_patch() or text).get_window_extent(renderer).extents for text in ax.texts]
    return np.array(boxes).reshape(-1, 4)


def overlaps(boxes):
    meet = (boxes[:, None, :2] < boxes[None, :, 2:]).all(axis=2)
    return np.triu(meet & meet.T, 1).sum()


def check(ax, at_least=10):
    """Draws, and returns the texts, none of which overlaps another."""
    ax.figure.canvas.draw()
    assert len(ax.texts) >= at_least
    assert overlaps(extents(ax)) == 0
    return {text.get_text() for text in ax.texts}


def zoom(ax, by_x, by_y):
    shares = np.array([[0.5 - 0.5 / by_x, 0.5 - 0.5 / by_y], [0.5 + 0.5 / by_x, 0.5 + 0.5 / by_y]])
    xlim, ylim = ax.transData.inverted().transform(ax.transAxes.transform(shares)).T
    ax.set(xlim=xlim, ylim=ylim)


def plot(cloud, figure=None, **options):
    _, ax = plt.subplots(**figure or {})
    ax.plot(*cloud[:2], ",")
    return ax, outgrow.annotate(ax, *cloud, **options)
