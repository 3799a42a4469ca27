//! The zoom and the position of every label, in MapLibre's order of priority.
//!
//! A label that may overlap is always shown, and is in the way of lower layers only. A kept label of
//! `outgrow-map` is in the way of all. So each layer with such labels opens a new stage, in which all
//! that earlier stages placed is kept as it is. Most styles have one stage, and s stages cost s solves.

mod debut;
mod placed;

use std::ops::{ControlFlow, Range};
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use outgrow_job::{Options, PerLabel, Stage, TileZoom};
use outgrow_map::{Icons, Label, Labels, Layout, Look, Minzooms, Site};
use outgrow_web::{TileRules, choose_depth};

pub(crate) use self::placed::Placed;
use crate::error::Error;
use crate::progress::Progress;
use crate::symbols::{Roll, Symbol};

/// A label of a stage.
#[derive(Clone)]
struct Entrant<'r> {
    /// Its layer, counted from the top.
    layer: u32,
    symbol: &'r Symbol,
    zooms: Range<f64>,
    /// For a piece that an earlier stage placed.
    fixed: Option<Box<Fixed>>,
}

#[derive(Clone)]
struct Fixed {
    looks: Arc<[Look]>,
    site: usize,
}

/// A stage that is solved.
struct Solution<'r> {
    rolls: &'r [Roll<'r>],
    entrants: Vec<Entrant<'r>>,
    /// The entrants of its own layers. Those before them are fixed.
    own: Range<usize>,
    labels: Labels,
    minzooms: Minzooms,
}

pub(crate) struct Placement {
    /// The zoom of the deepest tiles.
    pub(crate) depth: u8,
    /// For each label, layer after layer.
    pub(crate) placed: Vec<Placed>,
}

/// Solves `rolls`, which go from the top down.
pub(crate) fn solve(
    rolls: &[Roll<'_>],
    options: &Options,
    progress: Progress<'_>,
) -> Result<Placement, Error> {
    let (layout, fit) = (
        Layout::new().with_look_ahead(options.look_ahead),
        fit(options)?,
    );
    let depth = options.max_zoom.map(TileZoom::get);
    if let Some(roll) = rolls.iter().find(|roll| roll.layer.is_turned())
        && depth.is_some_and(|depth| depth < TileRules::LINE_ZOOM)
    {
        let cause = format!(
            "names along lines slide unless `max_zoom` is at least {}",
            TileRules::LINE_ZOOM
        );
        return Err(Error::usage(cause).in_layer(&roll.layer.id));
    }
    let (mut solutions, mut layers) = (Vec::<Solution<'_>>::new(), 0..0);
    for stage in rolls.chunk_by(|_, next| !next.symbols.iter().any(is_obstacle)) {
        layers = layers.end..layers.end + stage.len();
        let mut entrants = solutions.last().map_or(Vec::new(), Solution::fixed);
        let first = entrants.len();
        for (layer, roll) in (layers.start as u32..).zip(stage) {
            entrants.extend(
                roll.symbols
                    .iter()
                    .map(|symbol| Entrant::new(layer, roll, symbol)),
            );
        }
        let labels = layout.place_with(entrants.len(), |index| entrants[index].label(rolls, fit));
        let (labels, stop) = (labels.map_err(Error::data)?, OnceLock::new());
        let minzooms = labels.minzooms_with(|share| {
            let done = (layers.start as f64 + share * layers.len() as f64) / rolls.len() as f64;
            if let Err(error) = progress.reach(Stage::Solving(done)) {
                stop.get_or_init(|| error);
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        });
        solutions.push(Solution {
            minzooms: minzooms.map_err(|error| stop.into_inner().unwrap_or(Error::data(error)))?,
            own: first..entrants.len(),
            rolls,
            entrants,
            labels,
        });
    }
    let sketches = solutions
        .iter()
        .flat_map(|it| it.own.clone().map(|index| it.sketch(index)));
    let depth = depth.unwrap_or_else(|| choose_depth(sketches));
    let placed = |it: Solution<'_>| {
        outgrow_threads::tabulate(it.own.len(), |at| it.placed(it.own.start + at, depth))
    };
    let placed = solutions.into_iter().flat_map(placed).collect();
    Ok(Placement { depth, placed })
}

/// The share of a text that a polygon must reach.
pub(crate) fn fit(options: &Options) -> Result<f64, Error> {
    match options.fit {
        None => Ok(1.0),
        Some(PerLabel::Number(share)) if (0.0..=1000.0).contains(&share) => Ok(share),
        _ => Err(Error::usage("`fit` must be a number from 0 to 1000 here")),
    }
}

/// Whether some piece of it is always shown, and takes room.
fn is_obstacle(symbol: &Symbol) -> bool {
    let [text, icon] = [symbol.rules.text, symbol.rules.icon];
    let icon_stands = symbol.has_icon() && icon.overlaps && !icon.is_ignored;
    match symbol.is_kept() {
        true => icon_stands || symbol.has_text && !text.is_ignored,
        false => icon_stands && symbol.icon_leads(),
    }
}

impl<'r> Entrant<'r> {
    fn new(layer: u32, roll: &Roll<'_>, symbol: &'r Symbol) -> Self {
        let (own, of_layer) = (symbol.zooms.span(), &roll.layer.range);
        Self {
            layer,
            symbol,
            zooms: own.start.max(of_layer.start)..own.end.min(of_layer.end),
            fixed: None,
        }
    }

    fn label(&self, rolls: &[Roll<'_>], fit: f64) -> Label<'_> {
        let symbol = self.symbol;
        let label = Label::rect(symbol.point, symbol.ems[0], symbol.ems[1])
            .with_show_from(self.zooms.start)
            .with_show_until(self.zooms.end);
        if let Some(fixed) = &self.fixed {
            let site = symbol
                .sites
                .get(fixed.site..=fixed.site)
                .unwrap_or_default();
            return label
                .with_looks(&fixed.looks)
                .with_sites(site)
                .with_keep(true);
        }
        let mut label = (label
            .with_looks(&symbol.outline.looks)
            .with_sites(&symbol.sites))
        .with_fit(if rolls[self.layer as usize].layer.is_turned() {
            1.0
        } else {
            fit
        })
        .with_keep(symbol.is_kept() && symbol.repeat.is_none())
        .with_icons(match (symbol.icon_leads(), symbol.rules.icon.overlaps) {
            (false, _) => Icons::Together,
            (true, false) => Icons::First,
            (true, true) => Icons::Always,
        });
        if let Some(repeat) = &symbol.repeat {
            let earlier = rolls[..self.layer as usize]
                .iter()
                .map(|roll| roll.features.len());
            let key = repeat.key + earlier.sum::<usize>() as u32;
            label = label
                .with_repeat(repeat.pixels, key)
                .with_latest(repeat.latest);
        }
        label
    }

    fn point(&self, site: usize) -> [f64; 2] {
        let site = self.fixed.as_ref().map_or(site, |fixed| fixed.site);
        self.symbol
            .sites
            .get(site)
            .map_or(self.symbol.point, Site::point)
    }
}

impl<'r> Solution<'r> {
    /// All that is shown, for the next stage to keep.
    fn fixed(&self) -> Vec<Entrant<'r>> {
        let (mut entrants, mut known) =
            (self.entrants[..self.own.start].to_vec(), HashMap::default());
        for (index, entrant) in self.entrants.iter().enumerate().skip(self.own.start) {
            let (outline, taken) = (
                &entrant.symbol.outline,
                self.labels.taken(&self.minzooms, index),
            );
            let [start, text_start] = [
                self.minzooms.minzoom(index),
                self.minzooms.text_minzoom(index),
            ];
            let end = entrant.zooms.end;
            for (zooms, has_text) in [(start..text_start.min(end), false), (text_start..end, true)]
            {
                let narrowed = |look: &Look| Look {
                    size: if has_text { look.size } else { Some([0.0; 2]) },
                    sides: vec![look.sides[taken.side.min(look.sides.len() - 1)]],
                    ..look.clone()
                };
                if !zooms.is_empty() {
                    let looks = known.entry((Arc::as_ptr(outline), taken.side, has_text));
                    let looks =
                        looks.or_insert_with(|| Arc::from_iter(outline.looks.iter().map(narrowed)));
                    let fixed = Fixed {
                        looks: Arc::clone(looks),
                        site: taken.site,
                    };
                    entrants.push(Entrant {
                        zooms,
                        fixed: Some(fixed.into()),
                        ..*entrant
                    });
                }
            }
        }
        entrants
    }
}
