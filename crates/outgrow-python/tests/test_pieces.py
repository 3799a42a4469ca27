"""The pieces of a label in a plot: icons, short texts, fans, scales, patterns and fonts."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import outgrow
import pandas as pd
import pytest
from plots import check, extents, plot, zoom

pytestmark = pytest.mark.filterwarnings("ignore:Glyph", "ignore:Matplotlib currently does not support")


def points_under_texts(ax, x, y):
    boxes, points = extents(ax)[:, None], ax.transData.transform(np.column_stack([x, y]))
    return ((boxes[..., :2] < points) & (points < boxes[..., 2:])).all(axis=2).sum()


def test_an_icon_comes_first_then_its_short_text_and_then_its_full_one():
    _, ax = plt.subplots()
    names, options = ["Saint Bartholomew", "Saint Christopher", "Far"], {"icons": "first", "anchor": "top"}
    labels = outgrow.annotate(ax, [0, 0.01, 1], [0, 0, 0], names, short_text=["St B.", "St C.", None], **options)
    stages = []
    for half in 0.5 / 1.2 ** np.arange(22):
        ax.set(xlim=(-half, half), ylim=(-half, half))
        stages.append((1 in labels.icon_rows, check(ax, at_least=1) - {names[0]}))
    changes = [stage for at, stage in enumerate(stages) if stage not in stages[at - 1 : at]]
    assert changes == [(False, set()), (True, set()), (True, {"St C."}), (True, {names[1]})]
    assert labels.rows.tolist() == [0, 1]


def test_texts_avoid_every_point_if_icons_always_show():
    x, y = np.random.default_rng(0).random((2, 300))
    names = ["Name" if row % 3 else "" for row in range(300)]
    assert points_under_texts(plot((x, y, names), icon=2)[0], x, y) > 0
    ax, labels = plot((x, y, names), icon=2, icons="always")
    check(ax)
    assert (len(labels.icon_rows), points_under_texts(ax, x, y)) == (300, 0)


def test_a_pin_stands_on_its_point_and_its_text_beside_it():
    _, ax = plt.subplots(dpi=72)
    outgrow.annotate(ax, [0.5], [0.5], ["a"], marker="s", icon=20, icon_anchor="bottom", anchor="left", color="red")
    check(ax, at_least=1)
    pixels, (x, y) = np.asarray(ax.figure.canvas.buffer_rgba())[::-1], ax.transData.transform((0.5, 0.5))
    assert [pixels[int(y) + up, int(x), 1] for up in (-3, 3, 17, 23)] == [255, 0, 0, 255]
    [(left, bottom, _, top)] = extents(ax)
    np.testing.assert_allclose([left - x, (bottom + top) / 2 - y], [11, 10])


def test_labels_on_one_point_fan_out_around_one_icon():
    _, ax = plt.subplots()
    labels = outgrow.annotate(ax, [0.5] * 8, [0.5] * 8, [f"Shop {number}" for number in range(8)], fan=True)
    assert len(check(ax, at_least=8)) == 8
    assert labels.icon_rows.tolist() == [0]


def test_a_name_is_not_repeated_nearby():
    given = ([0, 0.3, 0.6, 1], [0, 0, 0, 0], ["Mill", "Mill", "Pond", "Mill"])
    assert plot(given)[1].rows.tolist() == [0, 1, 2, 3]
    assert plot(given, repeat=200)[1].rows.tolist() == [0, 2, 3]


def test_texts_grow_with_the_zoom_and_neither_overlap_nor_vanish(cloud):
    ax, labels = plot(cloud, text_scale={0.5: 1, 2.5: 2}, fontsize=7, padding=0)
    zoom(ax, 0.3, 0.3)
    check(ax, at_least=3)
    sizes = [ax.texts[0].get_fontsize()]
    zoom(ax, 1 / 0.3, 1 / 0.3)
    for _ in range(8):
        before = labels.rows
        zoom(ax, 1.3, 1.3)
        check(ax)
        points = ax.transData.transform(np.column_stack(cloud[:2])[before])
        assert set(before[[ax.bbox.contains(*point) for point in points]]) <= set(labels.rows)
        sizes += {text.get_fontsize() for text in ax.texts}
    assert (sizes[0], sizes[-1], len(sizes), sorted(sizes)) == (7, 14, 9, sizes)
    np.testing.assert_allclose(sizes[4] - sizes[3], 3.5 * np.log2(1.3))


def test_each_text_is_measured_and_drawn_in_its_own_font(cloud):
    rows = np.arange(len(cloud[0]))
    fonts, weights = np.array(["serif", "monospace", "sans"])[rows % 3], np.array(["bold", "normal"])[rows % 2]
    ax, labels = plot(cloud, font=fonts, weight=weights, padding=0, icon=0, look_ahead=True)
    check(ax)
    drawn = [(*text.get_fontfamily(), text.get_fontweight()) for text in labels.texts]
    assert drawn == list(zip(fonts[labels.rows], weights[labels.rows], strict=True))


def test_strings_refer_to_the_data_as_columns_patterns_and_look_ups():
    peaks = {"x": [0.2, 0.8], "y": 0.5, "text": ["Alp", "Berg"], "ele": [2962, None], "icon": ["red", "blue"]}
    peaks, (_, ax) = pd.DataFrame(peaks), plt.subplots(dpi=72)
    looks = {"fontsize": "ele>=2000:14,9", "color": "icon", "anchor": "text=Alp:left,right", "gap": "text=Alp:7,3"}
    labels = outgrow.annotate(ax, "x", "y", "{text}\n{ele} m", "ele", data=peaks, icon=[2, 4], **looks)
    peaks["text"] = "changed"
    ax.figure.set_size_inches(9, 4)
    check(ax, at_least=2)
    drawn = [(text.get_text(), text.get_fontsize(), text.get_color()[:3]) for text in labels.texts]
    assert drawn == [("Alp\n2962 m", 14, (1, 0, 0)), ("Berg", 9, (0, 0, 1))]
    x = ax.transData.transform(peaks[["x", "y"]])[:, 0]
    np.testing.assert_allclose([extents(ax)[0, 0] - x[0], x[1] - extents(ax)[1, 2]], [8, 5])
    assert len(check(pickle.loads(pickle.dumps(ax.figure)).axes[0], at_least=2)) == 2
