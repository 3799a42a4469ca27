//! `--style`: a MapLibre style that shows each label from its minzoom on, as it was measured.
//!
//! MapLibre evaluates `zoom` in a filter at whole zooms only, but honours a layer's fractional
//! `minzoom`. So there is a layer for each eighth of a zoom, with the labels whose minzoom rounds up
//! to it. Showing a label late never makes an overlap.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use outgrow::{Anchor, Font, Layout, Minzooms};
use serde_json::{Value, json};

use crate::failure::Failure;
use crate::labels::{Field, LabelArgs, MINZOOM, Outline, Pixels, Places};

const STEPS_PER_ZOOM: f64 = 8.0;

/// The largest `minzoom` that a layer may have.
const MAX_LAYER_ZOOM: f64 = 24.0;

/// More ems than any text is wide or offset.
const FAR: f64 = 1e6;

const INK: &str = "#1f2933";

/// Refuses labels that a style can't draw as they were measured.
pub(crate) fn check(args: &LabelArgs) -> Result<(), Failure> {
    let layout = args.geometry();
    let is_zero = |offset: &Pixels| matches!(offset, Pixels::Constant(0.0));
    let is_centered =
        layout.anchor() == Anchor::Center && is_zero(&args.offset_x) && is_zero(&args.offset_y);
    let flaw = if layout.tile_size() != Layout::DEFAULT_TILE_SIZE {
        "needs --tile-size 512, as MapLibre counts zooms"
    } else if args.width.is_some() {
        "draws texts and disks, and can't know what fills the boxes of --width and --height"
    } else if args.radius.is_some() && !is_centered {
        "draws disks only on their points, without --anchor or an offset"
    } else {
        return Ok(());
    };
    Err(Failure::usage(format!("--style {flaw}")))
}

pub(crate) struct Style<'a> {
    pub(crate) places: &'a Places,
    pub(crate) minzooms: &'a Minzooms,
    pub(crate) tile_url: &'a str,
    pub(crate) max_zoom: u8,
}

impl Style<'_> {
    /// How many labels are in the tiles and in no layer.
    pub(crate) fn beyond_reach(&self) -> usize {
        let zooms = self.minzooms.as_slice().iter();
        zooms
            .filter(|&&zoom| zoom > MAX_LAYER_ZOOM && zoom.is_finite())
            .count()
    }

    pub(crate) fn to_json(&self) -> Value {
        let mut style = json!({
            "version": 8,
            "name": "outgrow labels",
            "sources": {
                "labels": { "type": "vector", "tiles": [self.tile_url], "maxzoom": self.max_zoom },
            },
        });
        let look = match self.places.fields.outline {
            Outline::Disk(radius) => json!({
                "type": "circle",
                "paint": { "circle-radius": self.number(radius), "circle-color": INK },
            }),
            _ => {
                let font = self.places.labels.layout().font();
                let url = format!("data:font/ttf;base64,{}", STANDARD.encode(font.bytes()));
                style["font-faces"] = json!({ font.name(): url });
                style["metadata"] = json!({ "outgrow:font-notice": font.notice() });
                self.text()
            }
        };
        style["layers"] = self.steps().map(|zoom| layer(&look, zoom)).collect();
        style
    }

    /// The eighths of a zoom at which some label appears.
    fn steps(&self) -> impl Iterator<Item = f64> {
        let mut is_used = [false; (MAX_LAYER_ZOOM * STEPS_PER_ZOOM) as usize + 1];
        for &zoom in self.minzooms.as_slice() {
            if zoom <= MAX_LAYER_ZOOM {
                is_used[(zoom * STEPS_PER_ZOOM).ceil() as usize] = true;
            }
        }
        let steps = (0..is_used.len()).filter(move |&step| is_used[step]);
        steps.map(|step| step as f64 / STEPS_PER_ZOOM)
    }

    fn text(&self) -> Value {
        let Places {
            fields,
            labels,
            sheet,
            ..
        } = self.places;
        let layout = labels.layout();
        let column = fields
            .text
            .map_or("", |(column, _)| sheet.table.name(column));
        json!({
            "type": "symbol",
            "layout": {
                "text-field": ["to-string", ["get", column]],
                "text-font": [layout.font().name()],
                "text-size": self.number(fields.font_size),
                "text-line-height": Font::LINE_HEIGHT,
                "text-max-width": FAR,
                "text-anchor": layout.anchor().name(),
                "text-offset": self.offset(),
                "text-padding": layout.padding(),
                "text-allow-overlap": true,
                "text-ignore-placement": true,
            },
            "paint": { "text-color": INK, "text-halo-color": "#ffffff", "text-halo-width": 1 },
        })
    }

    /// The offset in ems, MapLibre's unit for it.
    fn offset(&self) -> Value {
        let fields = &self.places.fields;
        if let ([Field::Constant(x), Field::Constant(y)], size) = (fields.offset, fields.font_size)
        {
            match size {
                Field::Constant(size) => return json!([x / size, y / size]),
                _ if [x, y] == [0.0; 2] => return json!([0, 0]),
                _ => {}
            }
        }
        // Interpolating between far corners is how every version can make a pair from two numbers.
        let along = |axis: usize, low: Value, high: Value| {
            let ems = json!([
                "/",
                self.number(fields.offset[axis]),
                self.number(fields.font_size)
            ]);
            json!(["interpolate", ["linear"], ems, -FAR, low, FAR, high])
        };
        let side = |x: f64| {
            along(
                1,
                json!(["literal", [x, -FAR]]),
                json!(["literal", [x, FAR]]),
            )
        };
        along(0, side(-FAR), side(FAR))
    }

    fn number(&self, field: Field) -> Value {
        match field {
            Field::Constant(value) => json!(value),
            Field::Column(column, _) => {
                json!(["to-number", ["get", self.places.sheet.table.name(column)]])
            }
        }
    }
}

fn layer(look: &Value, zoom: f64) -> Value {
    let mut layer = look.clone();
    layer["id"] = json!(format!("labels-{zoom}"));
    layer["source"] = json!("labels");
    layer["source-layer"] = json!("labels");
    layer["minzoom"] = json!(zoom);
    layer["filter"] = json!([
        "all",
        ["has", MINZOOM],
        [">", ["get", MINZOOM], zoom - 1.0 / STEPS_PER_ZOOM],
        ["<=", ["get", MINZOOM], zoom]
    ]);
    layer
}
