//! Which symbol layers are solved, and why each other one is left to MapLibre.

use outgrow_columns::{listed, quoted};
use serde_json::Value as Json;

use crate::error::Error;
use crate::input::Harvest;
use crate::style::layer::Layer;
use crate::style::{Style, SymbolLayer};
use crate::summary::LayerReport;

/// The symbol layers of a style, while they drop out one by one.
pub(crate) struct Selection<'s> {
    style: &'s Style,
    /// Whether the user named the layers, so that none of those may drop out.
    is_named: bool,
    /// In the order of the style's symbol layers.
    reports: Vec<LayerReport>,
}

impl<'s> Selection<'s> {
    /// The layers among `named`, or all if that is empty, as far as the style alone tells.
    pub(crate) fn new(style: &'s Style, named: &[String]) -> Result<Self, Error> {
        let ids = Vec::from_iter(style.symbols.iter().map(|symbol| &symbol.id));
        if ids.is_empty() {
            return Err(Error::data(
                "the style has no symbol layer, and so no labels",
            ));
        }
        if let Some(unknown) = named.iter().find(|id| !ids.contains(id)) {
            let (unknown, ids) = (quoted(unknown), listed(&ids));
            return Err(Error::data(format_args!(
                "the style has no symbol layer {unknown}, only {ids}"
            )));
        }
        let is_named = !named.is_empty();
        let report = |symbol: &SymbolLayer| LayerReport {
            id: symbol.id.clone(),
            labels: 0,
            shown: 0,
            left: (is_named && !named.contains(&symbol.id))
                .then(|| "it is not among `layers`".into()),
            can_hide: symbol.takes_room,
        };
        let mut selection = Self {
            style,
            is_named,
            reports: style.symbols.iter().map(report).collect(),
        };
        for symbol in &style.symbols {
            let reason = match &symbol.layer {
                Ok(layer) => source_reason(&style.json["sources"][&layer.source]),
                Err(reason) => Some(reason.clone()),
            };
            reason.map_or(Ok(()), |reason| selection.leave(&symbol.id, reason))?;
        }
        Ok(selection)
    }

    /// Those that are still in, from the top down.
    pub(crate) fn layers(&self) -> Vec<&'s Layer> {
        let all = self.style.symbols.iter().zip(&self.reports);
        all.filter_map(|(symbol, report)| {
            symbol.layer.as_ref().ok().filter(|_| report.left.is_none())
        })
        .collect()
    }

    /// Whether a layer stays in, given what the inputs have for it.
    pub(crate) fn admit(&mut self, layer: &Layer, harvest: &Harvest) -> Result<bool, Error> {
        let name = quoted(layer.source_layer.as_ref().unwrap_or(&layer.source));
        if harvest.is_cut_up {
            let reason = "its lines or areas exist only cut up in tiles";
            return self.leave(&layer.id, reason.into()).map(|()| false);
        }
        if !harvest.is_found {
            self.report(&layer.id).can_hide &= !harvest.is_served;
            return self
                .leave(&layer.id, format!("no input has the layer {name}"))
                .map(|()| false);
        }
        Ok(true)
    }

    /// Takes out a layer whose features give no label.
    pub(crate) fn leave_empty(&mut self, layer: &Layer) -> Result<(), Error> {
        self.report(&layer.id).can_hide = false;
        self.leave(
            &layer.id,
            "no feature passes its filter and has a text or an icon".into(),
        )
    }

    /// Fails if no layer is left to solve.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let lines = self.reports.iter().map(|report| {
            let reason = report.left.as_ref()?;
            Some(format!("\n  layer {}: {reason}", quoted(&report.id)))
        });
        match lines.collect::<Option<String>>() {
            Some(lines) => Err(Error::data(format_args!("no layer can be solved:{lines}"))),
            None => Ok(()),
        }
    }

    /// The reports, given the number of labels and of shown ones for each layer that is still in.
    pub(crate) fn into_reports(
        mut self,
        mut counts: impl DoubleEndedIterator<Item = (usize, usize)>,
    ) -> Vec<LayerReport> {
        let mut is_above = false;
        for report in self.reports.iter_mut().rev() {
            report.can_hide &= is_above && report.left.is_some();
            if report.left.is_none() {
                (report.labels, report.shown) = counts.next_back().unwrap_or_default();
                is_above = true;
            }
        }
        self.reports
    }

    fn leave(&mut self, id: &str, reason: String) -> Result<(), Error> {
        if self.is_named && self.report(id).left.is_none() {
            return Err(
                Error::data(format_args!("it can't be solved, since {reason}")).in_layer(id),
            );
        }
        self.report(id).left.get_or_insert(reason);
        Ok(())
    }

    fn report(&mut self, id: &str) -> &mut LayerReport {
        let report = self.reports.iter_mut().find(|report| report.id == id);
        report.expect("every symbol layer has a report")
    }
}

/// A GeoJSON source may change its features before any layer sees them.
fn source_reason(source: &Json) -> Option<String> {
    let changes = |name: &&str| source.get(name).is_some_and(|it| *it != false);
    let member = ["cluster", "filter"].into_iter().find(changes)?;
    Some(format!("we can't follow the \"{member}\" of its source"))
}
