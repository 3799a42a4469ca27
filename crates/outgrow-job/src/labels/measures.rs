//! The numbers that describe a label, each from a constant, a column or a look-up.

use outgrow_columns::Notation;
use outgrow_map::{Label, LabelError};

use super::table::{Table, lookup_in};
use crate::admission::Judged;
use crate::error::Error;
use crate::note::Note;
use crate::options::{Options, PerLabel, flag};
use crate::sheet::{Cells, NumberKey, Sheet};

const MEASURES: usize = 15;

/// What gives the labels of a map their size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outline {
    /// Their texts.
    Text,
    /// A width and a height.
    Box,
    /// A radius.
    Disk,
}

impl Outline {
    /// The outline that these options ask for.
    pub fn of(options: &Options) -> Self {
        match (&options.width, &options.radius) {
            (Some(_), _) => Self::Box,
            (_, Some(_)) => Self::Disk,
            _ => Self::Text,
        }
    }
}

/// One number of a label. Those from `Icon` on may be empty.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Measure {
    FontSize,
    Width,
    Height,
    Radius,
    OffsetX,
    OffsetY,
    Icon,
    IconHeight,
    Gap,
    ShowFrom,
    ShowUntil,
    Padding,
    MaxWidth,
    Repeat,
    Fit,
}

/// Each measure with its option's name and value, and its default. NaN stands for empty.
fn declared(options: &Options) -> [(Measure, &'static str, &Option<PerLabel>, f64); MEASURES] {
    use Measure::*;
    [
        (
            FontSize,
            "font_size",
            &options.font_size,
            Label::DEFAULT_FONT_SIZE,
        ),
        (Width, "width", &options.width, 0.0),
        (Height, "height", &options.height, 0.0),
        (Radius, "radius", &options.radius, 0.0),
        (OffsetX, "offset_x", &options.offset_x, 0.0),
        (OffsetY, "offset_y", &options.offset_y, 0.0),
        (Icon, "icon", &options.icon, f64::NAN),
        (IconHeight, "icon_height", &options.icon_height, f64::NAN),
        (Gap, "gap", &options.gap, f64::NAN),
        (ShowFrom, "show_from", &options.show_from, f64::NAN),
        (ShowUntil, "show_until", &options.show_until, f64::NAN),
        (Padding, "padding", &options.padding, f64::NAN),
        (MaxWidth, "max_width", &options.max_width, f64::NAN),
        (Repeat, "repeat", &options.repeat, f64::NAN),
        (Fit, "fit", &options.fit, f64::NAN),
    ]
}

impl Measure {
    /// The measure that an error is about.
    pub(crate) fn at_fault(error: LabelError) -> Option<Self> {
        Some(match error {
            LabelError::FontSize(_) => Self::FontSize,
            LabelError::Width(_) => Self::Width,
            LabelError::Height(_) => Self::Height,
            LabelError::Radius(_) => Self::Radius,
            LabelError::OffsetX(_) => Self::OffsetX,
            LabelError::OffsetY(_) => Self::OffsetY,
            LabelError::IconWidth(_) | LabelError::IconOnDisk => Self::Icon,
            LabelError::IconHeight(_) => Self::IconHeight,
            LabelError::Gap(_) => Self::Gap,
            LabelError::ShowFrom(_) => Self::ShowFrom,
            LabelError::ShowUntil(_) | LabelError::Range { .. } => Self::ShowUntil,
            LabelError::Padding(_) => Self::Padding,
            LabelError::Repeat(_) => Self::Repeat,
            LabelError::Fit(_) => Self::Fit,
            _ => return None,
        })
    }

    pub(crate) fn flag(self) -> String {
        flag(declared(&Options::new())[self as usize].1)
    }

    fn may_be_empty(self) -> bool {
        self >= Self::Icon
    }
}

/// The measures of one label.
#[derive(Clone, Copy)]
pub(crate) struct Values([f64; MEASURES]);

impl Values {
    /// The options that are numbers, and the defaults in place of the others.
    pub(crate) fn constants(options: &Options) -> Result<Self, Error> {
        let mut values = [0.0; MEASURES];
        for (measure, _, given, default) in declared(options) {
            values[measure as usize] = match *given {
                Some(PerLabel::Number(number)) if number.is_nan() => {
                    return Err(Error::usage(format!("{} can't be NaN", measure.flag())));
                }
                Some(PerLabel::Number(number)) => number,
                _ => default,
            };
        }
        Ok(Self(values))
    }

    #[inline]
    pub(crate) fn get(&self, measure: Measure) -> f64 {
        self.0[measure as usize]
    }

    #[inline]
    pub(crate) fn given(&self, measure: Measure) -> Option<f64> {
        Some(self.get(measure)).filter(|value| !value.is_nan())
    }

    /// Equal for labels that are alike.
    pub(crate) fn bits(&self) -> [u64; MEASURES] {
        self.0.map(f64::to_bits)
    }

    pub(crate) fn has_icon(&self) -> bool {
        self.icon().is_some_and(|icon| !icon.contains(&0.0))
    }

    /// The icon's width and height. A side of 0 is no icon.
    #[inline]
    fn icon(&self) -> Option<[f64; 2]> {
        let width = self.given(Measure::Icon)?;
        Some([width, self.given(Measure::IconHeight).unwrap_or(width)])
    }

    #[inline]
    pub(crate) fn label<'t>(&self, outline: Outline, point: [f64; 2], text: &'t str) -> Label<'t> {
        use Measure::*;
        let mut label = match outline {
            Outline::Text => Label::text(point, text),
            Outline::Box => Label::rect(point, self.get(Width), self.get(Height)),
            Outline::Disk => Label::disk(point, self.get(Radius)),
        }
        .with_font_size(self.get(FontSize))
        .with_offset([self.get(OffsetX), self.get(OffsetY)]);
        label = self.icon().map_or(label, |icon| label.with_icon(icon));
        label = self.given(Gap).map_or(label, |gap| label.with_gap(gap));
        label = self
            .given(Padding)
            .map_or(label, |padding| label.with_padding(padding));
        label = self.given(Fit).map_or(label, |share| label.with_fit(share));
        label = self
            .given(Repeat)
            .map_or(label, |pixels| label.with_repeat(pixels, 0));
        label = self
            .given(ShowFrom)
            .map_or(label, |zoom| label.with_show_from(zoom));
        self.given(ShowUntil)
            .map_or(label, |zoom| label.with_show_until(zoom))
    }
}

/// Where a measure comes from that differs from row to row.
enum Source {
    Column(NumberKey),
    Table(Table<f64>),
    Rows(Vec<f64>),
}

/// The measures of all labels.
pub(crate) struct Measures {
    constants: Values,
    varying: Vec<(Measure, Source)>,
}

impl Measures {
    /// Finds the columns that the options name, and asks for them. `floors`, if given, stand in for
    /// the column of [`Measure::ShowFrom`].
    pub(crate) fn select(
        options: &Options,
        sheet: &mut Sheet<'_, '_>,
        mut floors: Option<Vec<f64>>,
    ) -> Result<Self, Error> {
        let mut varying = Vec::new();
        for (measure, name, given, _) in declared(options) {
            if let Some(floors) = floors.take_if(|_| measure == Measure::ShowFrom) {
                varying.push((measure, Source::Rows(floors)));
            } else if let Some(PerLabel::Named(text)) = given {
                varying.push((measure, Source::select(measure, name, text, sheet)?));
            }
        }
        let constants = Values::constants(options)?;
        Ok(Self { constants, varying })
    }

    #[inline]
    pub(crate) fn of(&self, cells: &Cells<'_>, row: usize) -> Judged<Values> {
        let mut values = self.constants;
        for (measure, source) in &self.varying {
            values.0[*measure as usize] = match source {
                Source::Column(key) => cells.number(*key, row),
                Source::Rows(numbers) => numbers[row],
                Source::Table(table) => table.get(cells, row)?,
            };
        }
        Ok(values)
    }

    /// The measures of every row, unless they differ.
    pub(crate) fn shared(&self) -> Option<&Values> {
        self.varying.is_empty().then_some(&self.constants)
    }

    /// The warnings about look-ups.
    pub(crate) fn doubts(&self, cells: &Cells<'_>, rows: usize) -> impl Iterator<Item = Note> {
        self.varying
            .iter()
            .filter_map(move |(_, source)| match source {
                Source::Table(table) => table.doubt(cells, rows),
                _ => None,
            })
    }

    /// The column that a measure comes from.
    pub(crate) fn column(&self, wanted: Measure) -> Option<usize> {
        match self
            .varying
            .iter()
            .find(|(measure, _)| *measure == wanted)?
            .1
        {
            Source::Column(key) => Some(key.column),
            Source::Table(ref table) => Some(table.column()),
            Source::Rows(_) => None,
        }
    }
}

impl Source {
    fn select(
        measure: Measure,
        name: &'static str,
        text: &str,
        sheet: &mut Sheet<'_, '_>,
    ) -> Result<Self, Error> {
        let Some(lookup) = lookup_in(text, sheet)? else {
            let notation = match measure.may_be_empty() {
                true => Notation::Optional,
                false => Notation::Finite,
            };
            let column = sheet.require(text)?;
            return Ok(Self::Column(sheet.numbers(column, notation)));
        };
        let read = |value: &str| match value {
            "" => measure.may_be_empty().then_some(f64::NAN),
            _ => value.parse().ok().filter(|number: &f64| !number.is_nan()),
        };
        Table::select(name, &lookup, ("NUMBER", &read), sheet).map(Self::Table)
    }
}
