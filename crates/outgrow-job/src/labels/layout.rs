//! From the options to the layout, and the checks that need no data.

use outgrow_columns::{Axes, Columns};
use outgrow_map::{Layout, Projection};

use super::measures::{Measure, Outline, Values};
use crate::error::Error;
use crate::job::Job;
use crate::options::{Lines, Options, PerLabel, Topic};
use crate::priority;
use crate::sheet::Sheet;

impl Options {
    /// Refuses options for labels that no data could make right, as a job does before any work.
    ///
    /// # Errors
    ///
    /// A number is out of range, or options do not go together.
    pub fn check_labels(&self) -> Result<(), Error> {
        priority::check(self)?;
        let conflict = match (&self.width, &self.height, &self.radius) {
            (Some(_), _, Some(_)) | (_, Some(_), Some(_)) => {
                "`radius` can't go with `width` or `height`"
            }
            (Some(_), None, _) => "`width` needs `height`",
            (None, Some(_), _) => "`height` needs `width`",
            (.., Some(_)) if self.icon.is_some() => "`icon` can't go with `radius`",
            (.., Some(_)) if self.fan => "`fan` can't go with `radius`",
            (.., None) if !self.sum.is_empty() => {
                "`sum` needs `radius`, whose disks stand for the places they hide"
            }
            _ if matches!(self.max_width, Some(PerLabel::Number(ems)) if ems.is_nan() || ems <= 0.0) => {
                "`max_width` must be above 0"
            }
            _ if self
                .repeat_until
                .is_some_and(|zoom| !(0.0..=30.0).contains(&zoom)) =>
            {
                "`repeat_until` must be from 0 to 30"
            }
            _ => "",
        };
        if !conflict.is_empty() {
            return Err(Error::usage(conflict));
        }
        let layout = self.layout();
        layout.validate().map_err(Error::usage)?;
        // The constants are judged by the library's own rules, on a label with no other flaw.
        let probe = Values::constants(self)?.label(Outline::of(self), [0.0; 2], "");
        layout
            .check(&probe)
            .map_err(|error| match Measure::at_fault(error) {
                Some(measure) => Error::usage(format!("{}: {error}", measure.flag())),
                None => Error::usage(error),
            })
    }

    /// Names that a table of labels is likely to have, which tell its header from a title above it.
    /// The first two are those of the coordinates.
    pub fn expected_of_labels(&self) -> Vec<&str> {
        let [x, y] = self.axes().usual_names();
        let named = [&self.lon, &self.lat, &self.group, &self.id];
        let named = named
            .into_iter()
            .flatten()
            .chain(&self.text)
            .chain(&self.priority);
        let usual = [&x[..1], &y[..1], &x[1..], &y[1..], &["name", "id"]].concat();
        usual.into_iter().chain(named.map(String::as_str)).collect()
    }

    /// The columns that go into tiles: those that [`properties`](Self::properties) lists, else all
    /// but the geometry.
    ///
    /// # Errors
    ///
    /// A listed column is missing.
    pub fn tile_columns(&self, columns: &mut dyn Columns<'_>) -> Result<Vec<usize>, Error> {
        let mut sheet = Sheet::new(columns);
        let Some(list) = self.properties.as_deref().filter(|&list| list != "all") else {
            let all = 0..sheet.source.names().len();
            return Ok(all.filter(|&column| !sheet.is_geometry(column)).collect());
        };
        match sheet.find(list)? {
            Some(column) => Ok(vec![column]),
            None if matches!(list, "" | "none") || sheet.rows() == 0 => Ok(Vec::new()),
            None => list.split(',').map(|name| sheet.require(name)).collect(),
        }
    }

    pub(crate) fn axes(&self) -> Axes {
        match self.projection() {
            Projection::Plane => Axes::Plane,
            _ => Axes::Globe,
        }
    }

    /// All that does not depend on the row.
    pub(crate) fn layout(&self) -> Layout {
        let mut layout = Layout::new()
            .with_projection(self.projection())
            .with_tile_size(self.tile_size.unwrap_or(Layout::DEFAULT_TILE_SIZE))
            .with_fan(self.fan)
            .with_look_ahead(self.look_ahead)
            .with_ties(self.ties.unwrap_or_default());
        layout = self
            .show_all
            .into_iter()
            .fold(layout, Layout::with_show_all);
        layout = self
            .text_scale
            .iter()
            .cloned()
            .fold(layout, Layout::with_text_scale);
        if self.projection() == Projection::Plane {
            layout = self.extent.into_iter().fold(layout, Layout::with_extent);
            layout = self.size.into_iter().fold(layout, Layout::with_size);
        }
        layout
    }
}

impl Job<'_> {
    /// Warns of the options that can't change these labels. `shows_names` says whether texts are
    /// of use even where they are not measured.
    pub(crate) fn warn_of_idle_options(&mut self, shows_names: bool) {
        let options = self.options;
        self.ignore_topic(Topic::Shapes, "on labels");
        if Outline::of(options) != Outline::Text {
            let reason = "with `width` or `radius`, which take the place of the text \
                          (`icon` puts a symbol beside a text)";
            self.ignore(&["max_width", "short_text"], reason);
            if !shows_names {
                self.ignore(&["font", "font_size"], reason);
            }
            if !shows_names && options.repeat.is_none() && options.lines != Some(Lines::Along) {
                self.ignore(&["text"], reason);
            }
        }
        if options.icon.is_none() {
            self.ignore(&["icon_height", "icon_anchor", "icons"], "without `icon`");
        }
        if options.radius.is_some() {
            self.ignore(&["text_scale", "fit"], "on disks");
        }
        if options.lines != Some(Lines::Along) {
            self.ignore(&["repeat_until"], "without `lines: along`");
        }
        if options
            .anchor
            .as_deref()
            .is_none_or(|anchor| anchor == "center")
            && !options.fan
        {
            self.ignore(&["gap"], "on a centred text; `anchor` gives it a side");
        }
        if options.projection() != Projection::Plane {
            self.ignore(&["extent", "size"], "without `projection: plane`");
        } else if options.size.is_some() {
            self.ignore(&["tile_size"], "with `size`");
        }
        if options.lon.is_some() || options.lat.is_some() {
            self.ignore(
                &["geometry", "lines", "fit"],
                "on the points of `lon` and `lat`",
            );
        }
    }
}
