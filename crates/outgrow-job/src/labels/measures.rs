//! The numbers that describe a label, each from a constant, a column or a look-up by class.

use outgrow_columns::{Notation, quoted};
use outgrow_map::{Label, LabelError};

use crate::admission::{Judged, Rejection};
use crate::error::Error;
use crate::options::{Options, PerLabel, flag};
use crate::priority::Classes;
use crate::sheet::{Cells, NumberKey, Sheet, TextKey};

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
}

/// Each measure with its option's name and value, and its default. NaN stands for empty.
fn declared(options: &Options) -> [(Measure, &'static str, &Option<PerLabel>, f64); 11] {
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
pub(crate) struct Values([f64; 11]);

impl Values {
    /// The options that are numbers, and the defaults in place of the others.
    pub(crate) fn constants(options: &Options) -> Result<Self, Error> {
        let mut values = [0.0; 11];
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
    fn given(&self, measure: Measure) -> Option<f64> {
        Some(self.get(measure)).filter(|value| !value.is_nan())
    }

    /// The icon's width and height. A side of 0 is no icon.
    #[inline]
    pub(crate) fn icon(&self) -> Option<[f64; 2]> {
        let width = self.given(Measure::Icon)?;
        Some([width, self.given(Measure::IconHeight).unwrap_or(width)])
    }

    #[inline(always)]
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
            .given(ShowFrom)
            .map_or(label, |zoom| label.with_show_from(zoom));
        self.given(ShowUntil)
            .map_or(label, |zoom| label.with_show_until(zoom))
    }
}

/// Where a measure comes from that differs from row to row.
enum Source {
    Column(NumberKey),
    Classes(TextKey, Classes<f64>, Option<f64>),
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
        for (measure, _, given, _) in declared(options) {
            if let Some(floors) = floors.take_if(|_| measure == Measure::ShowFrom) {
                varying.push((measure, Source::Rows(floors)));
            } else if let Some(PerLabel::Named(text)) = given {
                varying.push((measure, Source::select(measure, text, sheet)?));
            }
        }
        let constants = Values::constants(options)?;
        Ok(Self { constants, varying })
    }

    #[inline(always)]
    pub(crate) fn of(&self, cells: &Cells<'_>, row: usize) -> Judged<Values> {
        let mut values = self.constants;
        for (measure, source) in &self.varying {
            values.0[*measure as usize] = match source {
                Source::Column(key) => cells.number(*key, row),
                Source::Rows(numbers) => numbers[row],
                Source::Classes(key, classes, default) => {
                    let value = classes.get(cells.text(*key, row)).or(*default);
                    value.ok_or_else(|| unlisted(*measure, key.column))?
                }
            };
        }
        Ok(values)
    }

    /// The measures of every row, unless they differ.
    pub(crate) fn shared(&self) -> Option<&Values> {
        self.varying.is_empty().then_some(&self.constants)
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
            Source::Classes(key, ..) => Some(key.column),
            Source::Rows(_) => None,
        }
    }
}

#[cold]
fn unlisted(measure: Measure, column: usize) -> Box<Rejection> {
    let cause = format!(
        "{} has no entry for this class, and no default",
        measure.flag()
    );
    let hint = "a last value without a class is the default, as in kind=city:16,12";
    Rejection::new(Some(column), cause, Some(hint))
}

impl Source {
    fn select(measure: Measure, text: &str, sheet: &mut Sheet<'_, '_>) -> Result<Self, Error> {
        let is_column = sheet.find(text)?.is_some();
        let Some((name, list)) = text.split_once('=').filter(|_| !is_column) else {
            let notation = match measure.may_be_empty() {
                true => Notation::Optional,
                false => Notation::Finite,
            };
            let column = sheet.require(text)?;
            return Ok(Self::Column(sheet.numbers(column, notation)));
        };
        let refuse = |entry: &str| {
            let (flag, entry) = (measure.flag(), quoted(entry));
            Error::usage(format!(
                "{flag}: {entry} is neither CLASS:NUMBER nor a last NUMBER"
            ))
        };
        let number = |entry: &str, value: &str| match value.trim().parse::<f64>() {
            Ok(number) if !number.is_nan() => Ok(number),
            _ if value.trim().is_empty() && measure.may_be_empty() => Ok(f64::NAN),
            _ => Err(refuse(entry)),
        };
        let mut entries: Vec<&str> = list.split(',').collect();
        let default = entries.pop_if(|last| !last.contains(':'));
        let default = default.map(|last| number(last, last)).transpose()?;
        let mut listed = Vec::new();
        for entry in entries {
            let (class, value) = entry.rsplit_once(':').ok_or_else(|| refuse(entry))?;
            listed.push((class, number(entry, value)?));
        }
        let column = sheet.require(name)?;
        Ok(Self::Classes(
            sheet.texts(column),
            Classes::new(listed.into_iter()),
            default,
        ))
    }
}
