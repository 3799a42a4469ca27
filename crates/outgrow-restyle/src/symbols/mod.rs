//! The labels of a layer: its features, measured and put in order.
//!
//! A feature gives a label for each run of zooms at which it has a text or an icon. Expressions are
//! evaluated only at the zooms where they can change, and those of the outline once for all features
//! that agree on what they read. So most features cost one evaluation of their text.

mod lines;
pub(crate) mod outline;
mod text;

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use outgrow_columns::{listed, quoted};
use outgrow_geo::Surface;
use outgrow_map::Site;

use self::outline::Outline;
use self::text::{Text, Typesetter};
use crate::assets::glyphs::Glyphs;
use crate::assets::sprite::Sprite;
use crate::error::Error;
use crate::feature::{Attributes, Feature, Place};
use crate::style::expression::Scope;
use crate::style::layer::{Layer, Placement};
use crate::style::reads::Reads;
use crate::style::rules::Rules;
use crate::zooms::Zooms;

/// The features that one thread takes at a time.
const RUN: usize = 1 << 13;

/// A label before it is solved.
#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    /// Its place among the layer's features.
    pub(crate) feature: u32,
    /// Consecutive ones.
    pub(crate) zooms: Zooms,
    pub(crate) rules: Rules,
    pub(crate) point: [f64; 2],
    /// The places that it chooses among, in an area or along a line.
    pub(crate) sites: Box<[Site]>,
    pub(crate) repeat: Option<Box<Repeat>>,
    /// The size of its text, where its outline gives none.
    pub(crate) ems: [f64; 2],
    pub(crate) outline: Arc<Outline>,
    pub(crate) has_text: bool,
    /// Whether MapLibre's box for its text may differ from ours.
    pub(crate) is_estimated: bool,
    sort_key: f64,
}

/// What a name that comes again along its line has to keep to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Repeat {
    pub(crate) pixels: f64,
    /// The same for the same text in one layer.
    pub(crate) key: u32,
    /// 0 for the first on its line.
    level: u32,
    /// The zoom by which it must appear.
    pub(crate) latest: f64,
}

/// What labels are measured with.
#[derive(Clone, Copy)]
pub(crate) struct Kit<'a> {
    pub(crate) glyphs: &'a Glyphs,
    pub(crate) sprite: &'a Sprite,
    pub(crate) repeat_until: Option<f64>,
}

/// A layer with its labels.
pub(crate) struct Roll<'s> {
    pub(crate) layer: &'s Layer,
    pub(crate) features: Vec<Feature>,
    /// The most important first.
    pub(crate) symbols: Vec<Symbol>,
    /// The icons that it asks for and the sprite lacks.
    missing: BTreeSet<String>,
}

impl Symbol {
    pub(crate) fn has_icon(&self) -> bool {
        !(self.outline.icons & self.zooms).is_empty()
    }

    /// Whether its icon is shown while its text has no room.
    pub(crate) fn icon_leads(&self) -> bool {
        let Rules { text, .. } = self.rules;
        self.has_text && self.has_icon() && text.is_optional && !text.overlaps
    }

    /// Whether it is shown whatever it overlaps.
    pub(crate) fn is_kept(&self) -> bool {
        (!self.has_text || self.rules.text.overlaps)
            && (!self.has_icon() || self.rules.icon.overlaps)
    }
}

impl<'s> Roll<'s> {
    /// What to say of the icons that the sprite lacks. A page may add them while it runs.
    pub(crate) fn warning(&self) -> Option<String> {
        let (id, names) = (quoted(&self.layer.id), Vec::from_iter(&self.missing));
        (!names.is_empty()).then(|| {
            let names = listed(&names);
            format!("layer {id}: the sprite lacks {names}, so no room is kept for such an icon")
        })
    }

    pub(crate) fn new(
        layer: &'s Layer,
        features: Vec<Feature>,
        kit: Kit<'_>,
    ) -> Result<Self, Error> {
        let reads = Reads::of_all([
            &layer.wording.reads,
            &layer.framing.reads,
            &layer.sort_key.reads,
        ]);
        let runs = Vec::from_iter((0..).step_by(RUN).zip(features.chunks(RUN)));
        let measure = |&(first, features): &(u32, &[Feature])| {
            let mut maker = Maker::new(layer, kit, &reads);
            (first..)
                .zip(features)
                .try_for_each(|(place, feature)| maker.add(place, feature))?;
            Ok((maker.symbols, maker.missing))
        };
        let (mut symbols, mut missing, mut outlines) =
            (Vec::new(), BTreeSet::new(), HashSet::default());
        outgrow_threads::stream(&runs, measure, |run: Result<(Vec<Symbol>, _), Error>| {
            let (mut own, lacking) = run?;
            let mut shared = HashMap::default();
            for symbol in &mut own {
                // The entry keeps the run's own outline alive, so that its address stays unique.
                let share = || {
                    (
                        symbol.outline.clone(),
                        intern(&mut outlines, symbol.outline.clone()),
                    )
                };
                symbol.outline = shared
                    .entry(Arc::as_ptr(&symbol.outline))
                    .or_insert_with(share)
                    .1
                    .clone();
            }
            symbols.append(&mut own);
            missing.extend::<BTreeSet<_>>(lacking);
            Ok::<_, Error>(())
        })?;
        if let Placement::Line { is_turned, repeats } = layer.placement {
            let manner = lines::Manner {
                is_turned,
                repeats,
                repeat_until: kit.repeat_until,
            };
            symbols = lines::stations(layer, &features, &symbols, manner)?;
        }
        let level = |symbol: &Symbol| symbol.repeat.as_ref().map_or(0, |it| it.level);
        symbols.sort_by(|a, b| {
            a.sort_key
                .total_cmp(&b.sort_key)
                .then(level(a).cmp(&level(b)))
        });
        Ok(Self {
            layer,
            features,
            symbols,
            missing,
        })
    }
}

/// Makes the labels of one run of features.
struct Maker<'a> {
    layer: &'a Layer,
    sprite: &'a Sprite,
    reads: &'a Reads,
    rule_changes: Zooms,
    scope: Scope,
    typesetter: Typesetter<'a>,
    /// By what the outline reads, and whether the text is blank.
    known: HashMap<(Attributes, bool), Arc<Outline>>,
    outlines: HashSet<Arc<Outline>>,
    symbols: Vec<Symbol>,
    missing: BTreeSet<String>,
}

impl<'a> Maker<'a> {
    fn new(layer: &'a Layer, kit: Kit<'a>, reads: &'a Reads) -> Self {
        Self {
            layer,
            sprite: kit.sprite,
            reads,
            rule_changes: layer.rule_changes(),
            scope: Scope::with_images(kit.sprite.names()),
            typesetter: Typesetter::new(layer, kit.glyphs),
            known: HashMap::default(),
            outlines: HashSet::default(),
            symbols: Vec::new(),
            missing: BTreeSet::new(),
        }
    }

    fn add(&mut self, place: u32, feature: &Feature) -> Result<(), Error> {
        self.scope.enter(&feature.attributes, self.reads);
        let text = self.typesetter.text(feature.zooms, &mut self.scope)?;
        let outline = self.outline(&feature.attributes, &text);
        let drawn = feature.zooms & (text.zooms | outline.icons);
        for (first, zooms) in drawn.runs(self.rule_changes) {
            let Some((point, sites)) = self.sites(&feature.place) else {
                break;
            };
            self.symbols.push(Symbol {
                feature: place,
                zooms,
                rules: self.layer.rules[usize::from(first)],
                point,
                sites,
                repeat: None,
                ems: text
                    .sizes
                    .iter()
                    .find_map(|size| size.1)
                    .unwrap_or_default(),
                outline: outline.clone(),
                has_text: !(text.zooms & zooms).is_empty(),
                is_estimated: text.is_estimated,
                sort_key: self.layer.sort_key.number(self.scope.at(first)) + 0.0,
            });
        }
        Ok(())
    }

    fn outline(&mut self, attributes: &Attributes, text: &Text) -> Arc<Outline> {
        let mut new = |sizes| {
            let outline = Outline::new(
                self.layer,
                self.sprite,
                sizes,
                &mut self.scope,
                &mut self.missing,
            );
            intern(&mut self.outlines, outline.into())
        };
        let [(_, size)] = text.sizes[..] else {
            return new(&text.sizes);
        };
        let key = (self.layer.framing.reads.part_of(attributes), size.is_none());
        let sizes: &[_] = if size.is_none() { &[(0, None)] } else { &[] };
        self.known.entry(key).or_insert_with(|| new(sizes)).clone()
    }

    /// A label's point, and in an area its other places. Those along lines come later.
    fn sites(&self, place: &Place) -> Option<([f64; 2], Box<[Site]>)> {
        let shape = match place {
            Place::Point(point) => return Some((*point, Box::default())),
            Place::Shape(_) if self.layer.placement != Placement::Point => {
                return Some(Default::default());
            }
            Place::Shape(shape) => shape,
        };
        let Some(region) = shape.region(Surface::Mercator) else {
            return Some((shape.label_point(Surface::Mercator)?, Box::default()));
        };
        let sites = region
            .inner_points()
            .into_iter()
            .map(|it| Site::inside(it.point, it.room));
        Some((region.pole(), sites.collect()))
    }
}

fn intern(outlines: &mut HashSet<Arc<Outline>>, outline: Arc<Outline>) -> Arc<Outline> {
    if let Some(known) = outlines.get(&outline) {
        return known.clone();
    }
    outlines.insert(outline.clone());
    outline
}
