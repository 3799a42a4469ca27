//! A symbol layer: its expressions, grouped by what they decide, or why we cannot follow it.

use std::ops::Range;

use maplibre_expr::migrate::property_spec;
use outgrow_web::Property;
use serde_json::{Value as Json, json};

use super::expression::{Expression, Scope, modern};
use super::reads::Reads;
use super::rules::{Conduct, Rules};
use crate::error::Error;
use crate::zooms::Zooms;

/// Operators whose result depends on the running map, the tile or the browser's locale.
const UNFOLLOWED: [&str; 4] = ["global-state", "within", "distance", "collator"];

/// Operators of filters that look at the camera, which the parser does not know.
const OF_CAMERA: [&str; 3] = ["pitch", "bearing", "distance-from-camera"];

/// Declares a struct with an expression for each named property.
macro_rules! properties {
    ($(#[$doc:meta])* $group:ident { $($field:ident: $name:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Debug)]
        pub(crate) struct $group {
            $(pub(crate) $field: Expression,)+
            pub(crate) reads: Reads,
        }

        impl $group {
            fn read(layer: &Json) -> Result<Self, Error> {
                $(let $field = property(layer, $name)?;)+
                Ok(Self { reads: Reads::of_all([$(&$field.reads),+]), $($field),+ })
            }
        }
    };
}

properties! {
    /// What decides the size of the text in ems.
    Wording {
        field: "text-field",
        font: "text-font",
        transform: "text-transform",
        letter_spacing: "text-letter-spacing",
        line_height: "text-line-height",
        max_width: "text-max-width",
    }
}

properties! {
    /// What decides the boxes on the screen, given that size.
    Framing {
        size: "text-size",
        padding: "text-padding",
        anchor: "text-anchor",
        offset: "text-offset",
        radial_offset: "text-radial-offset",
        anchors: "text-variable-anchor",
        anchor_offsets: "text-variable-anchor-offset",
        translate: "text-translate",
        image: "icon-image",
        icon_size: "icon-size",
        icon_padding: "icon-padding",
        icon_anchor: "icon-anchor",
        icon_offset: "icon-offset",
        icon_rotate: "icon-rotate",
        icon_translate: "icon-translate",
    }
}

/// Where the labels of a layer stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    Point,
    Line {
        /// Whether the text follows the line. A route shield stays level.
        is_turned: bool,
        /// Whether it comes again and again, or only at the centre.
        repeats: bool,
    },
}

/// A symbol layer that can be solved, if the inputs have its features.
#[derive(Debug)]
pub(crate) struct Layer {
    pub(crate) id: String,
    /// Its place among all layers of the style, from the bottom.
    pub(crate) place: usize,
    pub(crate) source: String,
    pub(crate) source_layer: Option<String>,
    pub(crate) range: Range<f64>,
    pub(crate) filter: Expression,
    pub(crate) wording: Wording,
    /// The `text-field` of a client that cannot shape the text, if the style provides for one.
    pub(crate) unshaped_field: Option<Expression>,
    pub(crate) framing: Framing,
    pub(crate) sort_key: Expression,
    pub(crate) spacing: Expression,
    pub(crate) placement: Placement,
    /// For each whole zoom.
    pub(crate) rules: Vec<Rules>,
    /// All that the layout and the paint read.
    pub(crate) reads: Reads,
}

impl Layer {
    /// Checks a symbol layer whose members have the right types. The inner error says why a valid
    /// layer is left to MapLibre.
    pub(crate) fn read(json: &Json, place: usize) -> Result<Result<Self, String>, Error> {
        let names = |section: &str| {
            json[section]
                .as_object()
                .into_iter()
                .flat_map(|it| it.keys())
        };
        let unfollowed = |what: &str| Ok(Err(format!("we can't follow its {what}")));
        if let Some(unknown) = names("layout").find(|name| property_spec(name).is_none()) {
            return unfollowed(&format!("property {}", json!(unknown)));
        }
        if let Some(operator) = OF_CAMERA
            .iter()
            .find(|it| has(&json["filter"], &json!([it])))
        {
            return unfollowed(&format!("operator \"{operator}\""));
        }
        let filter = Expression::filter(json.get("filter"));
        let filter = filter.map_err(|cause| Error::data(format_args!("filter: {cause}")))?;
        let reads_of = |section| {
            let known = names(section).filter(|name| property_spec(name).is_some());
            let all = known.map(|name| Ok(property(json, name)?.reads));
            Ok::<_, Error>(Reads::of_all(&all.collect::<Result<Vec<_>, Error>>()?))
        };
        let (layout, paint) = (reads_of("layout")?, reads_of("paint")?);
        let decisive = Reads::of_all([&layout, &filter.reads]);
        if let Some(operator) = UNFOLLOWED
            .iter()
            .find(|it| decisive.operators.contains(**it))
        {
            return unfollowed(&format!("operator \"{operator}\""));
        }
        if decisive.keys().any(|key| key == Property::From.name()) {
            return Ok(Err("an earlier run solved it".into()));
        }
        let layer = Self {
            id: json["id"].as_str().unwrap_or_default().into(),
            place,
            source: json["source"].as_str().unwrap_or_default().into(),
            source_layer: json["source-layer"].as_str().map(Into::into),
            range: json["minzoom"].as_f64().unwrap_or(0.0)
                ..json["maxzoom"].as_f64().unwrap_or(f64::INFINITY),
            filter,
            wording: Wording::read(json)?,
            unshaped_field: unshaped_field(json),
            framing: Framing::read(json)?,
            sort_key: property(json, "symbol-sort-key")?,
            spacing: property(json, "symbol-spacing")?,
            placement: placement(json)?,
            rules: rules(json)?,
            reads: Reads::of_all([&layout, &paint]),
        };
        match layer.obstacle(json)? {
            Some(what) => unfollowed(what),
            None => Ok(Ok(layer)),
        }
    }

    /// The whole zooms at which the layer is drawn for some of their span.
    pub(crate) fn zooms(&self) -> Zooms {
        Zooms::meeting(&self.range)
    }

    /// The zooms at which the rules differ from those of the zoom before.
    pub(crate) fn rule_changes(&self) -> Zooms {
        let differs =
            |&zoom: &u8| self.rules[usize::from(zoom)] != self.rules[usize::from(zoom) - 1];
        (1..=Zooms::LAST).filter(differs).map(Zooms::only).collect()
    }

    /// The property that its `source` takes for the ids of its features.
    pub(crate) fn promoted_id<'s>(&self, source: &'s Json) -> Option<&'s str> {
        let promoted = &source["promoteId"];
        (promoted.as_str()).or_else(|| promoted[self.source_layer.as_ref()?].as_str())
    }

    pub(crate) fn has_variable_anchors(&self) -> bool {
        let is_variable = self.framing.anchors.is_given() || self.framing.anchor_offsets.is_given();
        is_variable && !self.is_turned()
    }

    pub(crate) fn is_turned(&self) -> bool {
        matches!(
            self.placement,
            Placement::Line {
                is_turned: true,
                ..
            }
        )
    }

    /// A property under which MapLibre's boxes are not the ones that we would solve.
    fn obstacle(&self, json: &Json) -> Result<Option<&'static str>, Error> {
        let (layout, framing) = (&json["layout"], &self.framing);
        let is_set = |name: &str, plain: Json| layout.get(name).is_some_and(|it| *it != plain);
        let varies = |it: &Expression| !it.reads.changes.is_empty();
        let has_icon = framing.image.is_given();
        let icon_turns = self.is_turned() || layout["icon-rotation-alignment"] != "viewport";
        let obstacles = [
            (
                "text-rotate",
                is_set("text-rotate", json!(0)) && layout["text-rotate"] != 0.0,
            ),
            (
                "text-writing-mode",
                is_set("text-writing-mode", json!(["horizontal"])),
            ),
            (
                "icon-text-fit",
                has_icon && is_set("icon-text-fit", json!("none")),
            ),
            (
                "images in the text",
                self.wording.field.reads.operators.contains("image"),
            ),
            (
                "symbol-placement, which changes with the zoom",
                varies(&property(json, "symbol-placement")?),
            ),
            (
                "translation, which changes with the zoom",
                varies(&framing.translate) || varies(&framing.icon_translate),
            ),
            (
                "icons that turn with a line",
                has_icon && self.placement != Placement::Point && icon_turns,
            ),
        ];
        Ok(obstacles.into_iter().find(|it| it.1).map(|it| it.0))
    }
}

/// Whether a valid layer is drawn and takes room from those below it.
pub(crate) fn takes_room(json: &Json) -> bool {
    let layout = &json["layout"];
    let takes = |content, flag| layout.get(content).is_some() && layout[flag] != true;
    layout["visibility"] != "none"
        && (takes("text-field", "text-ignore-placement")
            || takes("icon-image", "icon-ignore-placement"))
}

fn property(layer: &Json, name: &str) -> Result<Expression, Error> {
    let given = layer["layout"].get(name).or(layer["paint"].get(name));
    Expression::property(name, given).map_err(|cause| Error::data(format_args!("{name}: {cause}")))
}

fn placement(layer: &Json) -> Result<Placement, Error> {
    let mut scope = Scope::default();
    let (placement, scope) = (property(layer, "symbol-placement")?, scope.at(0));
    if placement.is("point", scope) {
        return Ok(Placement::Point);
    }
    let is_level = property(layer, "text-rotation-alignment")?.is("viewport", scope);
    Ok(Placement::Line {
        is_turned: !is_level && layer["layout"].get("text-field").is_some(),
        repeats: placement.is("line", scope),
    })
}

fn rules(layer: &Json) -> Result<Vec<Rules>, Error> {
    let conduct = |piece: &str| {
        let [mode, allows, ignored, optional] =
            ["overlap", "allow-overlap", "ignore-placement", "optional"]
                .map(|name| property(layer, &format!("{piece}-{name}")));
        let (mode, allows, ignored, optional) = (mode?, allows?, ignored?, optional?);
        Ok::<_, Error>(move |scope: &Scope| Conduct {
            overlaps: mode.is("always", scope) || !mode.is_given() && allows.is_true(scope),
            cooperates: mode.is("cooperative", scope),
            is_ignored: ignored.is_true(scope),
            is_optional: optional.is_true(scope),
        })
    };
    let (text, icon, mut scope) = (conduct("text")?, conduct("icon")?, Scope::default());
    let rules = (0..=Zooms::LAST).map(|zoom| Rules {
        text: text(scope.at(zoom)),
        icon: icon(scope.at(zoom)),
    });
    Ok(rules.collect())
}

/// The parser's `is-supported-script` is always true. Which scripts a client supports depends on its
/// version and plugins.
fn unshaped_field(layer: &Json) -> Option<Expression> {
    fn deny(json: &mut Json) {
        match json.as_array_mut() {
            Some(call) if call.first().is_some_and(|it| it == "is-supported-script") => {
                *json = json!(false)
            }
            Some(call) => call.iter_mut().for_each(deny),
            None => {}
        }
    }
    let field = modern("text-field", layer["layout"].get("text-field")?);
    let mut denied = field.clone();
    deny(&mut denied);
    (denied != field).then(|| Expression::property("text-field", Some(&denied)).ok())?
}

fn has(json: &Json, part: &Json) -> bool {
    json == part
        || json
            .as_array()
            .is_some_and(|items| items.iter().any(|item| has(item, part)))
}
