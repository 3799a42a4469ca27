//! What a run did with each symbol layer.

use std::fmt::{self, Display};

use outgrow_columns::quoted;

/// What was solved, what was left to MapLibre, and what was written. It prints as the command's report,
/// without the warnings.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    pub(crate) layers: Vec<LayerReport>,
    pub(crate) archive: outgrow_web::Summary,
    pub(crate) warnings: Vec<String>,
}

/// What became of one symbol layer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LayerReport {
    /// Its id in the style.
    pub id: String,
    /// The labels that were solved for it.
    pub labels: usize,
    /// Those of them that are shown at some zoom.
    pub shown: usize,
    /// Why it was left to MapLibre, unless it was solved.
    pub left: Option<String>,
    /// Whether it was left, lies above a solved layer, and can still hide labels of that.
    pub can_hide: bool,
}

impl Summary {
    /// Each symbol layer of the style, from the top down.
    pub fn layers(&self) -> &[LayerReport] {
        &self.layers
    }

    /// The depth, size and error of the archive of labels.
    pub fn archive(&self) -> outgrow_web::Summary {
        self.archive
    }

    /// What had to be guessed, or was passed over, as sentences.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl Display for LayerReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "layer {}: ", quoted(&self.id))?;
        match (&self.left, self.labels) {
            (Some(reason), _) => write!(f, "left to MapLibre, since {reason}")?,
            (None, 1) => write!(f, "1 label")?,
            (None, labels) => write!(f, "{labels} labels")?,
        }
        if self.shown < self.labels {
            write!(f, ", of which {} never find room", self.labels - self.shown)?;
        }
        match self.can_hide {
            true => write!(
                f,
                "; it lies above solved layers and can still hide their labels"
            ),
            false => Ok(()),
        }
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.layers
            .iter()
            .try_for_each(|layer| writeln!(f, "{layer}"))?;
        self.archive.fmt(f)
    }
}
