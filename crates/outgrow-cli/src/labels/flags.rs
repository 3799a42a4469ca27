//! The flags that say what a label is and where it stands, shared by every command on maps.

use std::convert::Infallible;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use outgrow::{Anchor, Font, Label, Layout, Projection};

use crate::console::Console;
use crate::failure::Failure;
use crate::input::{InputArgs, Sheet};
use crate::position::{Axes, GLOBE, PLANE};

/// Far above the largest collections of CJK fonts.
const MAX_FONT_BYTES: u64 = 256 << 20;

#[derive(Args)]
#[command(next_help_heading = "Labels")]
pub(crate) struct LabelArgs {
    /// The column of longitudes, or of x in the plane [default: lon, longitude, lng, long or x]
    #[arg(long, value_name = "COL")]
    pub(super) lon: Option<String>,

    /// The column of latitudes, or of y in the plane [default: lat, latitude or y]
    #[arg(long, value_name = "COL")]
    pub(super) lat: Option<String>,

    /// The column of texts, whose extents are the boxes [default: name]
    #[arg(long, value_name = "COL")]
    pub(super) text: Option<String>,

    /// A TrueType or OpenType font to measure texts in [default: Noto Sans]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    font: Option<PathBuf>,

    /// The font size in pixels
    #[arg(long, value_name = "PX|COL", allow_negative_numbers = true)]
    #[arg(default_value = "12")]
    pub(super) font_size: Pixels,

    /// The width of a box, in place of text
    #[arg(long, value_name = "PX|COL", allow_negative_numbers = true)]
    #[arg(requires = "height")]
    pub(crate) width: Option<Pixels>,

    /// The height of a box, in place of text
    #[arg(long, value_name = "PX|COL", allow_negative_numbers = true)]
    #[arg(requires = "width")]
    pub(super) height: Option<Pixels>,

    /// The radius of a disk, in place of text; disks stay apart on a rotated map
    #[arg(long, value_name = "PX|COL", allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["width", "height"])]
    pub(crate) radius: Option<Pixels>,

    /// Room added on every side
    #[arg(long, value_name = "PX", allow_negative_numbers = true)]
    #[arg(default_value_t = Layout::DEFAULT_PADDING)]
    padding: f64,

    /// The part of the box that sits on the point: with bottom, the label stands above it
    #[arg(long, default_value_t, value_parser = one_of(Anchor::ALL, Anchor::name))]
    anchor: Anchor,

    /// Move the box to the right
    #[arg(long, value_name = "PX|COL", allow_negative_numbers = true)]
    #[arg(default_value = "0")]
    pub(crate) offset_x: Pixels,

    /// Move the box down
    #[arg(long, value_name = "PX|COL", allow_negative_numbers = true)]
    #[arg(default_value = "0")]
    pub(crate) offset_y: Pixels,

    /// Web Mercator, or the plane of a scatter plot, whose data fill one tile at zoom 0
    #[arg(long, default_value_t, value_parser = one_of(Projection::ALL, Projection::name))]
    pub(super) projection: Projection,

    /// The side of the world at zoom 0: 512 for MapLibre, 256 for Leaflet
    #[arg(long, value_name = "PX", allow_negative_numbers = true)]
    #[arg(default_value_t = Layout::DEFAULT_TILE_SIZE)]
    tile_size: f64,

    /// Let labels collide only with those that have the same value in this column
    #[arg(long, value_name = "COL")]
    pub(super) group: Option<String>,
}

/// A flag's value that is the same for all rows, or names a column.
#[derive(Clone)]
pub(crate) enum Pixels {
    Constant(f64),
    Column(String),
}

impl FromStr for Pixels {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text
            .parse()
            .map_or_else(|_| Self::Column(text.into()), Self::Constant))
    }
}

fn one_of<T>(all: &[T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + FromStr<Err: std::error::Error + Send + Sync> + 'static,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|name| name.parse::<T>())
}

impl LabelArgs {
    /// Checks the flags, and opens the input.
    pub(crate) fn open(&self, input: &InputArgs, console: &Console) -> Result<Sheet, Failure> {
        self.check()?;
        let axes = self.axes();
        let mut expected = axes.concat();
        expected.push(self.text.as_deref().unwrap_or("name"));
        expected.extend(
            [&self.lon, &self.lat, &self.group]
                .into_iter()
                .flatten()
                .map(String::as_str),
        );
        input.open(&expected, axes.map(|names| names[0]), console)
    }

    pub(super) fn axes(&self) -> Axes {
        match self.projection {
            Projection::Plane => PLANE,
            _ => GLOBE,
        }
    }

    /// Judges each constant by the library's own rules, on a label that has no other flaw.
    fn check(&self) -> Result<(), Failure> {
        let layout = self.geometry();
        layout.validate().map_err(Failure::usage)?;
        let check = |flag: &str, pixels: Option<&Pixels>, probe: &dyn Fn(f64) -> Label<'static>| {
            let Some(&Pixels::Constant(value)) = pixels else {
                return Ok(());
            };
            let checked = layout.check(&probe(value));
            checked.map_err(|error| Failure::usage(format!("--{flag}: {error}")))
        };
        let (at, text) = ([0.0; 2], Label::text([0.0; 2], ""));
        check("font-size", Some(&self.font_size), &|px| {
            text.with_font_size(px)
        })?;
        check("offset-x", Some(&self.offset_x), &|x| {
            text.with_offset([x, 0.0])
        })?;
        check("offset-y", Some(&self.offset_y), &|y| {
            text.with_offset([0.0, y])
        })?;
        check("width", self.width.as_ref(), &|w| Label::rect(at, w, 1.0))?;
        check("height", self.height.as_ref(), &|h| Label::rect(at, 1.0, h))?;
        check("radius", self.radius.as_ref(), &|r| Label::disk(at, r))
    }

    pub(crate) fn geometry(&self) -> Layout {
        Layout::new()
            .with_projection(self.projection)
            .with_tile_size(self.tile_size)
            .with_padding(self.padding)
            .with_anchor(self.anchor)
    }

    pub(super) fn layout(&self) -> Result<Layout, Failure> {
        let Some(path) = &self.font else {
            return Ok(self.geometry());
        };
        let font = read_font(path).map_err(|cause| {
            Failure::data(format!("cannot use the font {}: {cause}", path.display()))
        })?;
        Ok(self.geometry().with_font(font))
    }
}

fn read_font(path: &Path) -> Result<Font, Failure> {
    let mut bytes = Vec::new();
    File::open(path)?
        .take(MAX_FONT_BYTES + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FONT_BYTES {
        let limit = MAX_FONT_BYTES >> 20;
        return Err(Failure::data(format!("it is larger than {limit} MiB")));
    }
    Font::from_bytes(bytes).map_err(Failure::data)
}
