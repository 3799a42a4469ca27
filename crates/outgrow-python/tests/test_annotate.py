"""What `annotate` draws, judged by matplotlib's own extents."""

import io
import pickle

import matplotlib.pyplot as plt
import numpy as np
import outgrow
import pandas as pd
import pytest
from matplotlib.text import Text
from outgrow import _placement, _ruler
from plots import check, extents, overlaps, plot, zoom

pytestmark = pytest.mark.filterwarnings("ignore:Glyph", "ignore:Matplotlib currently does not support")


@pytest.mark.parametrize(
    ("axes", "figure", "options"),
    [
        ({}, {}, {}),
        ({}, {"dpi": 60}, {"anchor": "center", "padding": 0, "fontsize": 7}),
        ({"xscale": "log", "yscale": "symlog"}, {"dpi": 217, "layout": "constrained"}, {"family": "serif"}),
        (
            {"xlim": (3, 0), "ylim": (3e4, 0)},
            {"figsize": (9, 3)},
            {"fontdict": {"weight": "bold"}, "style": "italic", "icon": 0},
        ),
        ({"aspect": 1e-4}, {}, {"rotation": 30, "anchor": ["top", "bottom"], "padding": 0, "size": 6}),
        ({}, {}, {"bbox": {"boxstyle": "round,pad=0.6"}, "padding": 0, "fontsize": "x-small"}),
        ({}, {}, {"fontsize": np.linspace(5, 16, 4607), "padding": 0}),
    ],
)
def test_no_two_texts_overlap_at_any_zoom(axes, figure, options, cloud):
    ax, _ = plot(cloud, figure, **options)
    ax.set(**axes)
    check(ax)
    for by_x, by_y in [(1.7, 1.7), (2.3, 2.3), (0.5, 3), (3, 0.2), (0.1, 0.1), (0.3, 0.3)]:
        zoom(ax, by_x, by_y)
        check(ax, at_least=1 if by_x < 0.5 else 8)


def test_ink_stays_apart():
    _, ax = plt.subplots(figsize=(3, 2))
    ax.set_axis_off()
    x, y = np.random.default_rng(1).random((2, 900))
    outgrow.annotate(ax, x, y, ["Ångjf", "Ẵy_Q", "f|WJ"] * 300, color=(0, 0, 0, 0.5), style="italic", icon=0)
    check(ax)
    inked = []
    for text in ax.texts:
        renderer = ax.figure.canvas.get_renderer()
        renderer.clear()
        Text.draw(text, renderer)
        inked.append(np.asarray(renderer.buffer_rgba())[..., 3] > 0)
    assert all(ink.any() for ink in inked)
    assert np.sum(inked, axis=0).max() == 1


@pytest.mark.parametrize("pattern", ["{}\nsecond line\n\nÅg", "AVA.ffi {} مرحبا 東京", r"$\frac{{{}}}{{\sum_i x_i}}$"])
def test_lines_scripts_and_formulas_get_their_room(pattern, cloud):
    texts = [pattern.format(row) if row % 20 == 0 else "i" for row in range(len(cloud[0]))]
    ax, _ = plot((*cloud[:2], texts, -(np.arange(len(texts)) % 20)), padding=0, icon=0)
    assert len(check(ax)) > 5


def test_a_wrong_estimate_is_found_before_anything_is_drawn(cloud, monkeypatch):
    estimate = _ruler._estimate
    monkeypatch.setattr(_ruler, "_estimate", lambda *arguments: estimate(*arguments) * 0.7)
    check(plot(cloud, padding=0)[0])


def test_a_pan_or_even_zoom_solves_nothing_and_drops_no_label_that_stays_in_view(cloud, monkeypatch):
    ax, labels = plot(cloud)
    check(ax)
    monkeypatch.setattr(_placement.Placer, "place", None)
    ax.set_xlim(np.array(ax.get_xlim()) - 0.7)
    ax.set_ylim(np.array(ax.get_ylim()) - 7e3)
    first = labels.rows
    assert cloud[3].argmax() in first
    for _ in range(5):
        before = labels.rows
        zoom(ax, 1.4, 1.4)
        check(ax)
        x, y = cloud[0][before], cloud[1][before]
        (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
        assert set(before[(left < x) & (x < right) & (bottom < y) & (y < top)]) <= set(labels.rows)
    assert len(set(labels.rows) - set(first)) > 20


def test_the_labels_depend_on_the_view_and_not_on_the_way_there(cloud):
    ax, _ = plot(cloud)
    home, limits = check(ax), ax.axis()
    zoom(ax, 0.1, 0.2)
    assert check(ax, at_least=1) != home
    ax.axis(limits)
    assert check(ax) == home


def test_a_larger_figure_shows_more(cloud):
    ax, _ = plot(cloud)
    small = check(ax)
    ax.figure.set_size_inches(12, 8)
    assert len(check(ax)) > 2 * len(small)


@pytest.mark.parametrize("options", [{"format": "png", "dpi": 41}, {"format": "pdf"}, {"format": "svg"}])
@pytest.mark.parametrize("crop", [None, "tight"])
def test_saved_figures_are_right_for_their_own_renderer(options, crop, cloud, monkeypatch):
    ax, _ = plot(cloud, padding=0, icon=0)
    on_screen, drawn, draw = check(ax), {}, Text.draw

    def record(text, renderer):
        if text in ax.texts:
            drawn[text] = text.get_window_extent(renderer).extents
        draw(text, renderer)

    with monkeypatch.context() as patch:
        patch.setattr(Text, "draw", record)
        ax.figure.savefig(io.BytesIO(), bbox_inches=crop, **options)
    assert len(ax.texts) > 20
    assert overlaps(np.array([drawn[text] for text in ax.texts])) == 0
    assert check(ax) == on_screen


def test_only_visible_labels_are_artists():
    x, y = np.random.default_rng(2).random((2, 100_000))
    ax, labels = plot((x, y, np.arange(len(x))))
    for _ in range(3):
        check(ax, at_least=40)
        assert len(ax.get_children()) < 500
        assert [text.get_text() for text in labels.texts] == list(map(str, labels.rows))
        zoom(ax, 3, 3)


@pytest.mark.parametrize(
    ("anchor", "right", "up"),
    [("left", 1, 0), ("right", -1, 0), ("bottom", 0, 1), ("top-left", 1, -1), ("center", 0, 0)],
)
def test_a_text_stands_at_its_gap_from_the_icon(anchor, right, up):
    _, ax = plt.subplots(dpi=144)
    ax.invert_yaxis()
    outgrow.annotate(ax, [0.4], [0.6], ["Name"], anchor=anchor, icon=6, gap=2)
    check(ax, at_least=1)
    [box], direction = extents(ax), np.array([right, up])
    edge = (box[:2] + box[2:]) / 2 - direction * (box[2:] - box[:2]) / 2
    np.testing.assert_allclose(edge, ax.transData.transform((0.4, 0.6)) + 10 * direction)


def test_only_labelled_points_get_the_marker():
    _, ax = plt.subplots(dpi=72)
    outgrow.annotate(ax, [0.5, 0.5], [0.5, 0.53], ["a", "b"], marker="s", icon=10, anchor="left", color=["red", "blue"])
    assert check(ax, at_least=1) == {"a"}
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1]
    x, y = ax.transData.transform((0.5, 0.5)).astype(int)
    assert [tuple(pixels[y + up, x, :3]) for up in (-7, -3, 3, 8)] == [(255,) * 3, (255, 0, 0), (255, 0, 0), (255,) * 3]


def test_labels_at_the_edge_turn_inward():
    ax, _ = plot(([0, 1, 1, 0], [0, 0, 1, 1], ["A rather long name"] * 4))
    check(ax, at_least=4)
    assert all(ax.bbox.contains(*corner) for corner in extents(ax).reshape(-1, 2))


@pytest.mark.parametrize(
    ("options", "shown"),
    [
        ({}, "a"),
        ({"priority": pd.Series([1, 3, 2], index=[2, 0, 1])}, "b"),
        ({"priority": [None, 3, 2], "ascending": True}, "c"),
        ({"keep": [False, True, True]}, "bc"),
    ],
)
def test_priority_decides_among_labels_on_one_point(options, shown):
    ax, labels = plot(([1, 1, 1], [2, 2, 2], list("abc")), color=["red", "green", "blue"], **options)
    assert "".join(text.get_text() for text in labels.texts) == shown
    assert np.argmax(labels.texts[0].get_color()[:3]) == "abc".index(shown[0])


def test_what_the_axes_cannot_show_gets_no_label():
    _, ax = plt.subplots()
    x = np.ma.array([1, 10, 0, -1, np.nan, 100, 1e3, 1e4, np.inf], mask=[0, 1, 0, 0, 0, 0, 0, 0, 0])
    labels = outgrow.annotate(ax, x, np.ones(9), ["a", "b", "c", "d", "e", None, " ", "h", "i"])
    ax.set(xscale="log", xlim=(0.1, 1e5), ylim=(0, 2))
    assert check(ax, at_least=2) == {"a", "h"}
    assert labels.rows.tolist() == [0, 7]
    assert outgrow.annotate(ax, [], [], []).texts == outgrow.annotate(ax, [1], [1], [""]).texts == []


def test_dates_categories_and_polar_axes_are_ordinary(cloud):
    days = pd.Series(pd.date_range("2020-01-01", periods=300))
    check(plot((days, list("abc") * 100, cloud[2][:300]))[0], at_least=8)
    check(plot((cloud[0] * 9, *cloud[1:]), {"subplot_kw": {"projection": "polar"}})[0])


def test_labels_can_be_hidden_copied_and_removed(cloud):
    with plt.rc_context({"font.size": 7, "text.color": "red"}):
        ax, labels = plot(cloud)
    zoom(ax, 2, 2)
    shown = check(ax)
    assert {(text.get_fontsize(), text.get_color()) for text in ax.texts} == {(7, "red")}
    assert not ax.figure.stale
    assert check(pickle.loads(pickle.dumps(ax.figure)).axes[0]) == shown
    labels.set_visible(False)
    assert check(ax, at_least=0) == set()
    labels.set_visible(True)
    assert check(ax) == shown
    labels.remove()
    assert check(ax, at_least=0) == set()


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"text": ["a"]}, ValueError, '"text" has 1 rows, but "x" has 2'),
        ({"priority": [1, "high"]}, ValueError, 'row 1, column "priority": "high" is not a finite number$'),
        ({"anchor": "north"}, ValueError, "north"),
        ({"padding": -1}, ValueError, "padding"),
        ({"fontsize": [9, np.nan]}, ValueError, "row 1: `fontsize`"),
        ({"color": ["r", "g", "b"]}, ValueError, "3 values, but there are 2 points"),
        ({"ha": "left"}, TypeError, "`anchor` says"),
        ({"colour": "red"}, AttributeError, "colour"),
    ],
)
def test_bad_arguments_fail_at_the_call_and_leave_nothing(options, error, message):
    _, ax = plt.subplots()
    before = ax.get_children()
    with pytest.raises(error, match=message):
        outgrow.annotate(ax, **{"x": [0.2, 0.8], "y": [0.2, 0.8], "text": ["a", "b"], **options})
    assert ax.get_children() == before
