//! What solving finds for one label.

/// Where and when a label is shown.
#[derive(Clone, Debug)]
pub(crate) struct Placed {
    /// In shares of the world.
    pub(crate) position: [f64; 2],
    pub(crate) side: u8,
    /// Along a line, in degrees clockwise.
    pub(crate) angle: Option<f32>,
    /// The box around all that it shows, in pixels.
    pub(crate) reach: [f32; 4],
    /// Of its icon, if that is shown before its text.
    pub(crate) icon: Option<Debut>,
    /// Of the whole label.
    pub(crate) whole: Debut,
    /// The end of its range.
    pub(crate) until: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Debut {
    /// Infinite if it is never shown.
    pub(crate) minzoom: f64,
    /// The whole zoom from which the filter passes it.
    pub(crate) first_zoom: f64,
}

impl Debut {
    /// At the start of its range, where only the layer's own `minzoom` has a fraction.
    pub(super) fn at_once(minzoom: f64) -> Self {
        Self {
            minzoom,
            first_zoom: minzoom.floor(),
        }
    }
}
