//! The options of a job, declared once for every front end.
//!
//! One declaration gives the field, its serde form, and the [`Descriptor`] from which a front end
//! makes a flag or a keyword. Nothing is filled in with a default, so a job can tell what was asked.

mod lookup;
mod stored;
mod values;

use std::num::NonZeroUsize;

pub(crate) use lookup::Lookup;
use outgrow_map::{Icons, Projection, TextScale, Ties};

pub use values::{Arity, Geometries, Lines, PerLabel, ShapeName, SolverName, TileZoom};

use crate::error::Error;
use values::Setting;

/// What a front end needs to know of one option.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Descriptor {
    /// The field's name in [`Options`], such as `font_size`.
    pub name: &'static str,
    /// The jobs that it belongs to.
    pub topic: Topic,
    /// How many values it takes.
    pub arity: Arity,
    /// What stands for its value in a manual, such as `PX|COL`.
    pub placeholder: &'static str,
    /// All its values, if they are few.
    pub choices: fn() -> Vec<&'static str>,
    /// What it means.
    pub help: &'static str,
}

/// A group of options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Topic {
    /// Which rows take part, and in what order. They belong to every job.
    Rows,
    /// What a label is and where it stands.
    Labels,
    /// What a shape is and how it is solved.
    Shapes,
    /// Vector tiles and their style.
    Tiles,
    /// What a map says about itself.
    Credit,
}

macro_rules! options {
    ($($topic:ident { $($(#[doc = $doc:literal])+ $name:ident: $type:ty = $placeholder:literal,)+ })+) => {
        /// What a job is to do. Each field is a flag of the command and a keyword in Python and
        /// JavaScript. One that is not set has the default that its description gives.
        ///
        /// ```
        /// use outgrow_job::Options;
        ///
        /// let mut options = Options::new().with("priority", "population")?.with("anchor", "auto")?;
        /// options.icon = Some(6.0.into());
        /// let stored = r#"{ "priority": "population", "icon": 6, "anchor": "auto" }"#;
        /// assert_eq!(serde_json::from_str::<Options>(stored)?, options);
        /// # Ok::<(), Box<dyn std::error::Error>>(())
        /// ```
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct Options {
            $($($(#[doc = $doc])+ pub $name: $type,)+)+
        }

        impl Options {
            /// Every option, in the order of a manual.
            pub const ALL: &[Descriptor] = &[$($(Descriptor {
                name: stringify!($name),
                topic: Topic::$topic,
                arity: <$type>::ARITY,
                placeholder: $placeholder,
                choices: <$type>::choices,
                help: concat!($($doc),+).trim_ascii(),
            },)+)+];

            fn assign(&mut self, option: &Descriptor, text: &str) -> Result<(), String> {
                match option.name {
                    $($(stringify!($name) => self.$name.assign(text),)+)+
                    _ => Err("it is no option".into()),
                }
            }

            /// The values of an option as [`set`](Self::set) takes them. Empty if it is not set.
            pub fn given(&self, name: &str) -> Vec<String> {
                match name {
                    $($(stringify!($name) => self.$name.given(),)+)+
                    _ => Vec::new(),
                }
            }
        }
    };
}

options! {
    Rows {
        /// What makes a row win: COL (the larger number or later date), COL:asc, or
        /// COL=city,town,village (the first listed). Empty and unlisted values come last. Repeat it
        /// to break ties. Default: the earlier row wins
        priority: Vec<String> = "KEY",
        /// Let the smaller priority win
        ascending: bool = "",
        /// The column by which results name other rows. Default: id, else the row's number
        id: Option<String> = "COL",
        /// Pass bad rows through without a result, and count them
        skip_invalid: bool = "",
        /// The coordinate system, where the input does not say. Default: WGS 84 degrees
        crs: Option<String> = "EPSG:N",
        /// The coordinate system, in place of a wrong one that the input declares
        override_crs: Option<String> = "EPSG:N",
    }
    Labels {
        /// The column of longitudes, or of x in the plane. Default: the geometry, else by its name
        lon: Option<String> = "COL",
        /// The column of latitudes, or of y in the plane
        lat: Option<String> = "COL",
        /// With all, polygons and lines get labels. Default: points, or all if there is none
        geometry: Option<Geometries> = "WHICH",
        /// The column of texts, a path such as names.primary, or a pattern such as {name}\n{ele} m.
        /// Repeat it to take the first that is not blank. Default: name, or a column named like it
        text: Vec<String> = "COL",
        /// A text that stands in until the full one appears: a column or a pattern
        short_text: Option<String> = "COL",
        /// A font to measure texts in, or a look-up such as kind=capital:Bold.ttf,Regular.ttf.
        /// Repeat it to cover more scripts. Default: Noto Sans
        font: Vec<String> = "FILE",
        /// The font size in pixels. Like every PX|COL: a number, a column, or a look-up such as
        /// kind=city:16,town:13,12 or people>=1000000:16,11. Default: 12
        font_size: Option<PerLabel> = "PX|COL",
        /// Factors for the size of texts and boxes: linear between these zooms, constant outside them
        text_scale: Option<TextScale> = "ZOOM:FACTOR,…",
        /// Wrap texts that are wider than this into balanced lines
        max_width: Option<PerLabel> = "EMS|COL",
        /// The width of a box, in place of text
        width: Option<PerLabel> = "PX|COL",
        /// The height of a box, in place of text
        height: Option<PerLabel> = "PX|COL",
        /// The radius of a disk, in place of text. Disks stay apart on a rotated map
        radius: Option<PerLabel> = "PX|COL",
        /// The side of an icon on the point. 0 or empty is none
        icon: Option<PerLabel> = "PX|COL",
        /// The icon's height, if it is not square
        icon_height: Option<PerLabel> = "PX|COL",
        /// The part of the icon that is on the point: bottom for a pin. Default: center
        icon_anchor: Option<String> = "ANCHOR|COL",
        /// Show an icon together with its text, first and the text when there is room, or always.
        /// Default: together
        icons: Option<Icons> = "WHEN",
        /// The part of the text that sits on the point: center, left, top-left and so on. A list or
        /// auto lets each label take its best side, and auto a polygon's name its best place.
        /// Default: center
        anchor: Option<String> = "A,B,…|auto|COL",
        /// The room between the text and its icon or point. Default: 2 with an icon, clear of the
        /// padding with one that is shown first or always, else 0
        gap: Option<PerLabel> = "PX|COL",
        /// Move the text to the right
        offset_x: Option<PerLabel> = "PX|COL",
        /// Move the text down
        offset_y: Option<PerLabel> = "PX|COL",
        /// Room added on every side. Default: 2
        padding: Option<PerLabel> = "PX|COL",
        /// Let labels on one point share an icon, and spread their texts around it
        fan: bool = "",
        /// Keep the points of labels with the same text this far apart. Default: 0, and 250 along
        /// lines
        repeat: Option<PerLabel> = "PX|COL",
        /// Name a polygon once it is this share of the text's width and height. 0 names it at once.
        /// Default: 1
        fit: Option<PerLabel> = "SHARE|COL",
        /// Name a line once at its middle, or along it again and again, with a row for each label.
        /// Default: middle
        lines: Option<Lines> = "HOW",
        /// Along lines, add no more repeats beyond this zoom. Default: the deepest up to 18 that
        /// gives at most 100 labels a line
        repeat_until: Option<f64> = "ZOOM",
        /// Let each label weigh what its positions would cost the labels after it
        look_ahead: bool = "",
        /// Show a label no earlier than this zoom. Empty is no limit
        show_from: Option<PerLabel> = "ZOOM|COL",
        /// Show a label only below this zoom. Empty is no limit
        show_until: Option<PerLabel> = "ZOOM|COL",
        /// Ignore overlaps at this zoom and deeper, so that labels on one point appear there
        show_all: Option<f64> = "ZOOM",
        /// Rows with true, yes or 1 in this column outrank all others, and show even over each other
        keep: Option<String> = "COL",
        /// Among equal priorities, keep row order or fill the map with what fits first. Default: row
        ties: Option<Ties> = "RULE",
        /// Let labels collide only with those that have the same value in this column
        group: Option<String> = "COL",
        /// Web Mercator, or the plane of a plot, whose data fill one tile at zoom 0. Default: mercator
        projection: Option<Projection> = "NAME",
        /// In the plane, the rectangle of the data that fills the size at zoom 0. Y0 is the bottom edge
        extent: Option<[f64; 4]> = "X0,Y0,X1,Y1",
        /// In the plane, the pixels that the extent fills at zoom 0. Default: one tile
        size: Option<[f64; 2]> = "W,H",
        /// The side of the world at zoom 0: 512 for MapLibre, 256 for Leaflet. Default: 512
        tile_size: Option<f64> = "PX",
    }
    Shapes {
        /// What a row describes, and so which columns it needs. Default: ball
        shape: Option<ShapeName> = "SHAPE",
        /// The algorithm. All give the same result. Default: fast
        solver: Option<SolverName> = "SOLVER",
        /// Shapes in each bucket of the bucketed solver. Default: a root of their number
        bucket_size: Option<NonZeroUsize> = "N",
    }
    Tiles {
        /// The zoom of the deepest tiles, which is tippecanoe's -z. Default: 14, or less where
        /// that is exact enough for a large archive
        max_zoom: Option<TileZoom> = "N",
        /// The columns that go into the tiles, separated by commas, or all. Default: none
        properties: Option<String> = "COL,…",
        /// Where the style looks for tiles. Default: the archive, or /tiles/{z}/{x}/{y}.pbf
        tile_url: Option<String> = "URL",
        /// A server that has the style's glyphs, with {fontstack} and {range}. Default: files
        /// beside the style
        glyph_url: Option<String> = "URL",
        /// With disks, a column to total over the places that each stands for. May be repeated
        sum: Vec<String> = "COL",
    }
    Credit {
        /// A credit for the data, shown as plain text in a corner of the map
        attribution: Option<String> = "TEXT",
    }
}

impl Options {
    /// No option set.
    pub fn new() -> Self {
        Self::default()
    }

    /// The option of this name, spelled as `font_size`, `font-size` or `fontSize`.
    pub fn describe(name: &str) -> Option<&'static Descriptor> {
        fn letters(name: &str) -> impl Iterator<Item = u8> {
            let kept = name.bytes().filter(|byte| !b"_-".contains(byte));
            kept.map(|byte| byte.to_ascii_lowercase())
        }
        (Self::ALL.iter()).find(|option| letters(option.name).eq(letters(name)))
    }

    /// Sets an option from its text on a command line, or adds to one that may be repeated. A switch
    /// takes `true` or `false`.
    ///
    /// # Errors
    ///
    /// There is no such option, or it has no such value.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let option = Self::require(name)?;
        self.assign(option, text).map_err(|cause| {
            let (flag, text) = (flag(option.name), outgrow_columns::quoted(text));
            Error::usage(format!("{flag} can't be {text}: {cause}"))
        })
    }

    /// Like [`set`](Self::set), for a list: the values of an option that may be repeated, or the
    /// parts of one value, such as an extent. An empty list sets nothing.
    ///
    /// # Errors
    ///
    /// As for [`set`](Self::set).
    pub fn set_all(&mut self, name: &str, texts: &[String]) -> Result<(), Error> {
        match Self::require(name)?.arity {
            Arity::Switch | Arity::One if !texts.is_empty() => self.set(name, &texts.join(",")),
            _ => texts.iter().try_for_each(|text| self.set(name, text)),
        }
    }

    /// Like [`set`](Self::set), for chaining.
    ///
    /// # Errors
    ///
    /// As for [`set`](Self::set).
    pub fn with(mut self, name: &str, text: &str) -> Result<Self, Error> {
        self.set(name, text).map(|()| self)
    }

    /// The projection, or its default.
    pub fn projection(&self) -> Projection {
        self.projection.unwrap_or_default()
    }

    /// The zoom of the deepest tiles, or its default.
    pub fn max_zoom(&self) -> u8 {
        self.max_zoom.map_or(TileZoom::DEFAULT, TileZoom::get)
    }

    /// The files that [`font`](Self::font) names, alone or in look-ups, each once. That is the order
    /// in which [`Job::with_fonts`](crate::Job::with_fonts) takes them.
    pub fn font_files(&self) -> Vec<&str> {
        let mut files = Vec::new();
        for entry in &self.font {
            let named = Lookup::of_files(entry).map_or(vec![&**entry], |it| it.values().collect());
            for file in named {
                if !file.is_empty() && !files.contains(&file) {
                    files.push(file);
                }
            }
        }
        files
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        debug_assert!(Self::describe(name).is_some_and(|option| option.name == name));
        !self.given(name).is_empty()
    }

    fn require(name: &str) -> Result<&'static Descriptor, Error> {
        let unknown = || format!("there is no option {}", outgrow_columns::quoted(name));
        Self::describe(name).ok_or_else(|| Error::usage(unknown()))
    }
}

/// An option as messages name it: in backticks.
pub(crate) fn flag(name: &str) -> String {
    format!("`{name}`")
}
