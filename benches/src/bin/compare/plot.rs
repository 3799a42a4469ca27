//! The two kinds of plot: bars, and lines on a logarithmic time axis.
//!
//! Both label their data in place and have no legend. The background is opaque, so that a plot can
//! be read on a dark page too.

use std::path::Path;

use outgrow_benches::Outcome;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use outgrow_benches::table::duration;

const WIDTH: i32 = 820;
const MARGIN: i32 = 20;
/// Where the data begins, below the titles.
const TOP: i32 = 76;
const LINE_HEIGHT: i32 = 16;

const INK: RGBColor = RGBColor(31, 35, 40);
const FAINT: RGBColor = RGBColor(101, 109, 118);
const GRID: RGBColor = RGBColor(226, 230, 234);

/// Colours that are dark enough to serve as text too.
const PALETTE: [RGBColor; 8] = [
    RGBColor(0, 102, 187),
    RGBColor(204, 102, 119),
    RGBColor(17, 119, 51),
    RGBColor(184, 134, 11),
    RGBColor(51, 153, 153),
    RGBColor(170, 68, 153),
    RGBColor(51, 34, 136),
    RGBColor(204, 80, 17),
];

fn colour(series: usize) -> RGBColor {
    PALETTE[series % PALETTE.len()]
}

struct Canvas<'a>(DrawingArea<SVGBackend<'a>, Shift>);

impl<'a> Canvas<'a> {
    fn new(path: &'a Path, height: i32, [title, subtitle]: [&str; 2]) -> Outcome<Self> {
        let canvas = Self(SVGBackend::new(path, (WIDTH as u32, height as u32)).into_drawing_area());
        canvas.0.fill(&WHITE)?;
        let bold = ("sans-serif", 21, FontStyle::Bold).into_font().color(&INK);
        canvas.0.draw_text(
            title,
            &bold.pos(Pos::new(HPos::Left, VPos::Center)),
            (MARGIN, 24),
        )?;
        canvas.text(subtitle, (MARGIN, 47), HPos::Left, FAINT)?;
        Ok(canvas)
    }

    fn text(&self, text: &str, at: (i32, i32), side: HPos, colour: RGBColor) -> Outcome<()> {
        let style = ("sans-serif", 16).into_font().color(&colour);
        Ok(self
            .0
            .draw_text(text, &style.pos(Pos::new(side, VPos::Center)), at)?)
    }

    fn stroke(
        &self,
        points: impl Into<Vec<(i32, i32)>>,
        colour: RGBColor,
        width: u32,
    ) -> Outcome<()> {
        Ok(self
            .0
            .draw(&PathElement::new(points, colour.stroke_width(width)))?)
    }
}

/// A generous guess at the width of the longest of `texts`.
fn room_for<'a>(texts: impl Iterator<Item = &'a str>) -> i32 {
    7 * texts.map(|text| text.chars().count()).max().unwrap_or(0) as i32
}

pub(crate) struct Bar {
    /// A bar without a name belongs to the group of the one above it.
    name: String,
    value: f64,
    label: String,
    series: usize,
}

impl Bar {
    pub(crate) fn new(name: &str, value: f64, label: String) -> Self {
        Self {
            name: name.into(),
            value,
            label,
            series: 0,
        }
    }

    pub(crate) fn series(self, series: usize) -> Self {
        Self { series, ..self }
    }
}

pub(crate) fn bars(path: &Path, titles: [&str; 2], bars: &[Bar]) -> Outcome<()> {
    let pitch = |bar: &Bar| LINE_HEIGHT + if bar.name.is_empty() { 2 } else { 8 };
    let has_groups = bars.iter().any(|bar| bar.name.is_empty());
    let pitch = |bar: &Bar| {
        pitch(bar)
            + if has_groups && !bar.name.is_empty() {
                8
            } else {
                0
            }
    };
    let mut y = TOP + 4 - bars.first().map_or(0, pitch);
    let canvas = Canvas::new(
        path,
        y + bars.iter().map(pitch).sum::<i32>() + MARGIN + 4,
        titles,
    )?;
    let left = MARGIN + room_for(bars.iter().map(|bar| bar.name.as_str()));
    let span = WIDTH - MARGIN - room_for(bars.iter().map(|bar| bar.label.as_str())) - left;
    let largest = bars
        .iter()
        .map(|bar| bar.value)
        .fold(f64::MIN_POSITIVE, f64::max);
    let x = |value: f64| left + ((value / largest * f64::from(span)) as i32).max(1);
    for bar in bars {
        y += pitch(bar);
        let (upper, lower) = (y - LINE_HEIGHT / 2, y + LINE_HEIGHT / 2);
        let end = x(bar.value);
        canvas.text(&bar.name, (left - 8, y), HPos::Right, INK)?;
        canvas.0.draw(&Rectangle::new(
            [(left, upper), (end, lower)],
            colour(bar.series).filled(),
        ))?;
        canvas.text(&bar.label, (end + 6, y), HPos::Left, INK)?;
    }
    Ok(canvas.0.present()?)
}

pub(crate) struct Line {
    pub(crate) name: &'static str,
    /// Its colour, or `None` for a grey line of reference.
    pub(crate) series: Option<usize>,
    /// Positions on the horizontal axis, with seconds.
    pub(crate) points: Vec<(f64, f64)>,
}

/// `ticks` are the labelled positions on the horizontal axis, which is linear.
pub(crate) fn lines(
    path: &Path,
    titles: [&str; 2],
    ticks: &[(f64, String)],
    lines: &[Line],
) -> Outcome<()> {
    let (left, bottom) = (MARGIN + 54, 440);
    let right = WIDTH - MARGIN - 30 - room_for(lines.iter().map(|line| line.name));
    let canvas = Canvas::new(path, bottom + 2 * MARGIN, titles)?;
    let points = || lines.iter().flat_map(|line| &line.points);
    let [first, last] = extremes(points().map(|point| point.0));
    // A clock may read 0 for the shortest work.
    let decade = |seconds: f64| seconds.max(1e-9).log10();
    let [low, high] = extremes(points().map(|point| decade(point.1)));
    let (low, high) = (low.floor(), high.floor() + 1.0);
    let x = |position: f64| {
        left + ((position - first) / (last - first) * f64::from(right - left)) as i32
    };
    let y = |decade: f64| bottom - ((decade - low) / (high - low) * f64::from(bottom - TOP)) as i32;

    for decade in low as i32..=high as i32 {
        let (y, label) = (
            y(f64::from(decade)),
            duration(format!("1e{decade}").parse()?),
        );
        canvas.stroke([(left, y), (right, y)], GRID, 1)?;
        canvas.text(
            &label.replace(".00", "").replace(".0", ""),
            (left - 8, y),
            HPos::Right,
            FAINT,
        )?;
    }
    for (position, label) in ticks {
        canvas.stroke([(x(*position), TOP), (x(*position), bottom)], GRID, 1)?;
        canvas.text(
            label,
            (x(*position), bottom + LINE_HEIGHT),
            HPos::Center,
            FAINT,
        )?;
    }

    let mut ends = Vec::new();
    for line in lines {
        let colour = line.series.map_or(FAINT, colour);
        let path: Vec<_> = line
            .points
            .iter()
            .map(|point| (x(point.0), y(decade(point.1))))
            .collect();
        canvas.stroke(path.as_slice(), colour, 2)?;
        for &point in &path {
            canvas.0.draw(&Circle::new(point, 3, colour.filled()))?;
        }
        ends.extend(path.last().map(|&end| (end, line.name, colour)));
    }
    // Names stand in the right margin, in the order of their lines' ends and clear of each other.
    ends.sort_by_key(|&((_, y), ..)| y);
    let mut free = TOP;
    for ((x, y), name, colour) in ends {
        let level = y.max(free);
        if x == right {
            canvas.stroke([(x + 5, y), (right + 22, level)], colour, 1)?;
        } else {
            canvas.stroke([(right + 6, level), (right + 22, level)], colour, 2)?;
        }
        canvas.text(name, (right + 26, level), HPos::Left, colour)?;
        free = level + LINE_HEIGHT;
    }
    Ok(canvas.0.present()?)
}

fn extremes(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| {
        [low.min(value), high.max(value)]
    })
}
