//! A solved layer in the new style. It keeps its id, its place and its paint, draws from the archive of
//! labels, and reads from each feature when it may show and on which side.

use std::collections::BTreeMap;

use outgrow_map::Anchor;
use outgrow_web::{Property, Style};
use serde_json::{Value as Json, json};

use super::expression::modern;
use super::layer::{Layer, Placement};

/// The property that numbers a label's [`Course`] within its layer.
pub(crate) const SIDE: &str = "outgrow:side";

/// The property of a feature that shows an icon while its text waits.
pub(crate) const BARE: &str = "outgrow:icon_only";

/// The properties that a chosen side takes the place of.
const VARIABLE: [&str; 3] = [
    "text-variable-anchor",
    "text-variable-anchor-offset",
    "text-radial-offset",
];

/// A `text-anchor` and a `text-offset`. An expression cannot make an offset of a feature's numbers, so
/// a style has to list each, and rounding keeps them few.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stance {
    pub(crate) anchor: Anchor,
    hundredths: [i32; 2],
}

/// A label's stance from each of these whole zooms on. The first holds below its zoom too.
pub(crate) type Course = Vec<(u8, Stance)>;

impl Stance {
    pub(crate) fn new(anchor: Anchor, ems: [f64; 2]) -> Self {
        let hundredths = ems.map(|ems| (100.0 * ems).round() as i32);
        Self { anchor, hundredths }
    }

    pub(crate) fn ems(self) -> [f64; 2] {
        self.hundredths
            .map(|hundredths| f64::from(hundredths) / 100.0)
    }
}

/// What the labels of a layer need of its layout.
#[derive(Debug, Default)]
pub(crate) struct Needs {
    /// By the number in [`SIDE`]. Empty without variable anchors.
    pub(crate) courses: Vec<Course>,
    /// Whether a feature is [`BARE`].
    pub(crate) has_bare: bool,
    /// Whether a label can be hidden. If not, the sort key only orders the drawing, and stays.
    pub(crate) competes: bool,
}

/// Turns the `json` of a layer to the tile layer of its own id in `source`.
pub(crate) fn rewrite(json: &mut Json, layer: &Layer, source: &str, needs: &Needs) {
    json["source"] = source.into();
    json["source-layer"] = layer.id.as_str().into();
    json["filter"] = Style::zoom_filter();
    let layout = &mut json["layout"];
    if needs.competes {
        layout["symbol-sort-key"] = json!(["get", Property::Minzoom.name()]);
        if layout
            .get("symbol-z-order")
            .is_some_and(|order| order != "source")
        {
            layout["symbol-z-order"] = "auto".into();
        }
    }
    if needs.has_bare {
        layout["text-field"] = modern("text-field", &layout["text-field"]);
        blank_if_bare(&mut layout["text-field"]);
    }
    match layer.placement {
        Placement::Point => {}
        Placement::Line {
            is_turned: true, ..
        } => layout["symbol-placement"] = "line-center".into(),
        Placement::Line { .. } => {
            layout["symbol-placement"] = "point".into();
            // Along a line no text is wrapped.
            layout["text-max-width"] = 1000.into();
        }
    }
    if let Some(layout) = layout.as_object_mut().filter(|_| !needs.courses.is_empty()) {
        layout.retain(|name, _| !VARIABLE.contains(&name.as_str()));
        let anchors = by_course(&needs.courses, |stance| stance.anchor.name().into());
        let offsets = by_course(&needs.courses, |stance| json!(["literal", stance.ems()]));
        layout.extend([
            ("text-anchor".into(), anchors),
            ("text-offset".into(), offsets),
        ]);
    }
}

/// A curve over the zoom must stay outermost, so the test goes into each of its outputs.
fn blank_if_bare(field: &mut Json) {
    match field.as_array_mut().map(Vec::as_mut_slice) {
        Some([operator, input, outputs @ ..])
            if operator == "step" && *input == json!(["zoom"]) =>
        {
            outputs.iter_mut().step_by(2).for_each(blank_if_bare);
        }
        Some([operator, .., body]) if operator == "let" => blank_if_bare(body),
        Some([operator, options @ ..])
            if operator == "coalesce" && options.iter().any(is_curve) =>
        {
            options.iter_mut().for_each(blank_if_bare);
        }
        _ => *field = json!(["case", ["has", BARE], "", field.take()]),
    }
}

fn is_curve(json: &Json) -> bool {
    json[0] == "step" && json[1] == json!(["zoom"])
}

/// The expression that gives `value` of each label's stance at each zoom.
fn by_course(courses: &[Course], value: impl Fn(Stance) -> Json) -> Json {
    Style::by_whole_zoom(|zoom| {
        let mut arms = BTreeMap::new();
        for (number, course) in courses.iter().enumerate() {
            let step = course
                .iter()
                .rfind(|step| f64::from(step.0) <= zoom)
                .or(course.first());
            let output = step.map_or(Json::Null, |step| value(step.1));
            arms.entry(output.to_string())
                .or_insert((Vec::new(), output))
                .0
                .push(number);
        }
        let mut arms = arms.into_values();
        let default = arms.next_back().map(|arm| arm.1).unwrap_or_default();
        if arms.len() == 0 {
            return default;
        }
        let arms = arms.flat_map(|(numbers, output)| [numbers.into(), output]);
        [json!("match"), json!(["get", SIDE])]
            .into_iter()
            .chain(arms)
            .chain([default])
            .collect()
    })
}
