//! What the user should be told about a job that went well.

use std::fmt::{self, Display};

use outgrow_columns::quoted;

/// A guess that was made, a doubt about the data, or a count. It prints as one line.
///
/// [`Spelling`](crate::Spelling) turns the options that it names into flags or keywords.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// No option chose these columns. Each is told with its role.
    GuessedColumns(Vec<String>),
    /// These keys decided priority. Each is told with its direction.
    Priority(Vec<String>),
    /// Row order decided priority. The column of this name, if any, looks meant for that.
    RowOrder(Option<String>),
    /// This flag has no effect, for this reason.
    NoEffect(String, &'static str),
    /// The coordinates were transformed from the system of this name.
    Transformed(String),
    /// Columns named x and y were read as longitude and latitude.
    PlaneAsDegrees,
    /// This many rows have no coordinates, and got no result.
    NoCoordinates(usize),
    /// This many features are no points, and got no result.
    NoPoints(usize),
    /// This many bad rows were passed through. The text describes the first.
    Skipped(usize, String),
    /// This many rows have no value for the first key of the priority.
    EmptyPriorities(usize),
    /// This many longitudes are beyond ±360°.
    WrappedLongitudes(usize),
    /// This many latitudes are beyond Mercator's limit.
    ClampedLatitudes(usize),
    /// This many texts have a character that no font has, in these scripts.
    EstimatedTexts(usize, Vec<String>),
    /// This many labels have neither a text nor an icon.
    BlankTexts(usize),
    /// This many labels were placed, and so many of them show from zoom 0.
    Placed(usize, usize),
    /// This many labels have an infinite minzoom.
    NeverShown(usize),
    /// This many shapes were solved, and so many of them survive.
    Solved(usize, usize),
    /// The look-up of this option matches only so many rows, and may be meant for thresholds.
    RareMatches(String, usize, bool),
    /// A threshold in the look-up of this option follows one that is no higher, and so takes no row.
    IdleThreshold(String),
    /// No text is drawn in this font file.
    UnusedFont(String),
    /// No priority was given, and this column of sizes would make one.
    RankBySize(&'static str),
}

impl Note {
    /// Whether the result may not be what the user meant. The other notes only inform.
    pub fn is_warning(&self) -> bool {
        !matches!(
            self,
            Self::GuessedColumns(_)
                | Self::Priority(_)
                | Self::RowOrder(None)
                | Self::RankBySize(_)
                | Self::Transformed(_)
                | Self::Placed(..)
                | Self::Solved(..)
        )
    }
}

impl Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut count =
            |count: &usize, noun, rest: &dyn Display| write!(f, "{} {rest}", counted(*count, noun));
        match self {
            Self::NoCoordinates(n) => count(n, "row", &"without coordinates got no result"),
            Self::NoPoints(n) => count(
                n,
                "feature",
                &"without a point for a geometry got no result \
                  (`geometry: all` gives labels to polygons and lines)",
            ),
            Self::EmptyPriorities(n) => count(n, "row", &"with an empty priority went last"),
            Self::WrappedLongitudes(n) => count(
                n,
                "longitude",
                &"beyond ±360° wrapped around; if the coordinates are projected, \
                  use `crs` or `projection: plane`",
            ),
            Self::ClampedLatitudes(n) => count(
                n,
                "latitude",
                &"beyond Mercator's limit of ±85.0511° got clamped to it",
            ),
            Self::EstimatedTexts(n, scripts) => count(
                n,
                "label",
                &format_args!(
                    "had a character that the font lacks ({}), and got an estimated size; \
                     `font` adds a font that has it",
                    scripts.join(", ")
                ),
            ),
            Self::BlankTexts(n) => count(
                n,
                "label",
                &"had no text, so went last and got only the room of the padding",
            ),
            Self::NeverShown(n) => count(
                n,
                "label",
                &"can never be shown, and got an infinite minzoom \
                  (`fan` or `show_all` gives a finite one to labels that share a point)",
            ),
            Self::GuessedColumns(guesses) => write!(f, "columns: {}", guesses.join(", ")),
            Self::Priority(keys) => write!(f, "priority: {}", keys.join("; then ")),
            Self::RowOrder(None) => f.write_str("priority: row order, so the earlier row wins"),
            Self::RowOrder(Some(likely)) => write!(
                f,
                "priority is row order, so the earlier row wins; did you mean `priority: {}`?",
                quoted(likely)
            ),
            Self::NoEffect(flag, reason) => write!(f, "{flag} has no effect {reason}"),
            Self::Transformed(name) => write!(f, "transformed the coordinates from {name}"),
            Self::PlaneAsDegrees => f.write_str(
                "x and y were read as longitude and latitude; for a plot or an image, \
                 use `projection: plane`",
            ),
            Self::Skipped(n, first) => {
                let rows = counted(*n, "invalid row");
                write!(f, "skipped {rows}; the first is {first}")
            }
            Self::Placed(labels, at_once) => {
                let labels = counted(*labels, "label");
                write!(f, "placed {labels}, {at_once} of them from zoom 0")
            }
            Self::Solved(shapes, survivors) => write!(
                f,
                "solved {}, with {}",
                counted(*shapes, "shape"),
                counted(*survivors, "survivor")
            ),
            Self::RareMatches(option, rows, is_for_thresholds) => {
                write!(
                    f,
                    "the look-up of {option} matches {}",
                    counted(*rows, "row")
                )?;
                match is_for_thresholds {
                    true => f.write_str("; COL=… asks for equal values, and COL>=… for thresholds"),
                    false => Ok(()),
                }
            }
            Self::IdleThreshold(option) => write!(
                f,
                "the thresholds of {option} do not fall, but the first that a number reaches counts"
            ),
            Self::UnusedFont(file) => write!(
                f,
                "no text is drawn in the font {}: a font serves only the characters that those before it lack, \
                 and a look-up such as kind=capital:Bold.ttf gives one to a class",
                quoted(file)
            ),
            Self::RankBySize(column) => write!(f, "`priority: {column}` lets the larger win"),
        }
    }
}

/// `1 row` or `2 rows`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
