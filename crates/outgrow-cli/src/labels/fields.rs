//! Where each part of a label comes from, a column or a flag, and the label that a row makes.

use std::collections::HashMap;

use outgrow::{Label, LabelError, Projection};
use outgrow_io::{Column, Notation, NumberKey, Selection, TextKey, Values};

use super::flags::{LabelArgs, Pixels};
use crate::failure::Failure;
use crate::input::Sheet;
use crate::position;
use crate::ranking::Rejection;

const NO_TEXT: &str =
    "--text names the column of texts; --width and --height, or --radius, give a size without one";

/// When to read the column of texts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Texts {
    /// Only if they give the labels their size.
    IfMeasured,
    /// Also beside `--width` or `--radius`, if there is such a column.
    Always,
}

/// One number of a label.
#[derive(Clone, Copy)]
pub(crate) enum Field {
    Constant(f64),
    Column(Column, NumberKey),
}

impl Field {
    #[inline]
    pub(crate) fn of(self, values: &Values, row: usize) -> f64 {
        match self {
            Self::Constant(value) => value,
            Self::Column(_, key) => values[key][row],
        }
    }

    pub(crate) fn column(self) -> Option<Column> {
        match self {
            Self::Constant(_) => None,
            Self::Column(column, _) => Some(column),
        }
    }
}

/// What gives a label its size.
#[derive(Clone, Copy)]
pub(crate) enum Outline {
    Text,
    Rect([Field; 2]),
    Disk(Field),
}

/// The cells of a row that nearly every label has, side by side.
#[derive(Clone, Copy)]
pub(super) struct Name<'v> {
    point: [f64; 2],
    pub(super) text: &'v str,
}

pub(crate) struct Fields {
    pub(crate) position: [Field; 2],
    pub(crate) outline: Outline,
    pub(crate) text: Option<(Column, TextKey)>,
    pub(crate) font_size: Field,
    pub(crate) offset: [Field; 2],
    group: Option<TextKey>,
}

impl Fields {
    /// Finds the columns that the flags ask for, and adds them to `selection`.
    pub(super) fn select(
        args: &LabelArgs,
        sheet: &mut Sheet,
        texts: Texts,
        selection: &mut Selection,
    ) -> Result<Self, Failure> {
        let notation = match args.projection {
            Projection::Plane => Notation::Finite,
            _ => Notation::Degrees,
        };
        let flags = [args.lon.as_deref(), args.lat.as_deref()];
        let position = position::find(sheet, args.axes(), flags)
            .map_err(|failure| failure.with_hint("--lon and --lat name the columns of the point"))?
            .map(|column| Field::Column(column, selection.numbers(column, notation)));

        let mut field = |pixels: &Pixels| -> Result<Field, Failure> {
            Ok(match pixels {
                Pixels::Constant(value) => Field::Constant(*value),
                Pixels::Column(name) => {
                    let column = sheet.table.require(name)?;
                    Field::Column(column, selection.numbers(column, Notation::Finite))
                }
            })
        };
        let outline = match (&args.width, &args.height, &args.radius) {
            (Some(width), Some(height), _) => Outline::Rect([field(width)?, field(height)?]),
            (_, _, Some(radius)) => Outline::Disk(field(radius)?),
            _ => Outline::Text,
        };
        let font_size = field(&args.font_size)?;
        let offset = [field(&args.offset_x)?, field(&args.offset_y)?];

        let is_measured = matches!(outline, Outline::Text);
        let is_wanted = is_measured || texts == Texts::Always;
        let mut text = sheet.named(args.text.as_deref())?;
        if text.is_none() && is_wanted {
            text = if is_measured {
                let name = sheet.named(Some("name"));
                name.map_err(|failure| failure.with_hint(NO_TEXT))?
            } else {
                sheet.table.find("name")?
            };
            sheet.guessed("text", text);
        }
        let group = sheet.named(args.group.as_deref())?;
        Ok(Self {
            position,
            outline,
            text: text
                .filter(|_| is_wanted)
                .map(|column| (column, selection.texts(column))),
            font_size,
            offset,
            group: group.map(|column| selection.texts(column)),
        })
    }

    /// The text of a row, or nothing if texts were not read.
    #[inline]
    pub(crate) fn text_of<'v>(&self, values: &'v Values, row: usize) -> &'v str {
        self.text.map_or("", |(_, key)| &values[key][row])
    }

    #[inline]
    pub(super) fn name<'v>(&self, values: &'v Values, row: usize) -> Name<'v> {
        let [x, y] = self.position;
        Name {
            point: [x.of(values, row), y.of(values, row)],
            text: self.text_of(values, row),
        }
    }

    /// The label of a row with that `name`, in no group yet.
    #[inline]
    pub(super) fn label<'v>(&self, name: Name<'v>, values: &Values, row: usize) -> Label<'v> {
        let number = |field: Field| field.of(values, row);
        let Name { point, text } = name;
        let label = match self.outline {
            Outline::Text => Label::text(point, text),
            Outline::Rect([width, height]) => Label::rect(point, number(width), number(height)),
            Outline::Disk(radius) => Label::disk(point, number(radius)),
        };
        label
            .with_font_size(number(self.font_size))
            .with_offset([number(self.offset[0]), number(self.offset[1])])
    }

    /// The number of each row's group. Empty if there are no groups.
    pub(crate) fn groups(&self, values: &Values) -> Vec<u32> {
        let mut numbers = HashMap::new();
        let names = self.group.iter().flat_map(|&key| values[key].iter());
        let number = |name| {
            let next = numbers.len() as u32;
            *numbers.entry(name).or_insert(next)
        };
        names.map(number).collect()
    }

    pub(super) fn reject(&self, values: &Values, row: usize, error: LabelError) -> Box<Rejection> {
        let field = match (error, self.outline) {
            (LabelError::X(_), _) => Some(self.position[0]),
            (LabelError::Y(_) | LabelError::Latitude(_), _) => Some(self.position[1]),
            (LabelError::Width(_), Outline::Rect([width, _])) => Some(width),
            (LabelError::Height(_), Outline::Rect([_, height])) => Some(height),
            (LabelError::Radius(_), Outline::Disk(radius)) => Some(radius),
            (LabelError::FontSize(_), _) => Some(self.font_size),
            (LabelError::OffsetX(_), _) => Some(self.offset[0]),
            (LabelError::OffsetY(_), _) => Some(self.offset[1]),
            _ => None,
        };
        let hint = matches!(error, LabelError::Latitude(_))
            .then(|| position::misplacement(self.position.map(|field| field.of(values, row))));
        Rejection::new(field.and_then(Field::column), error, hint)
    }
}
