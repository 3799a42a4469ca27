//! The image that stands for every icon.

/// The pixels over which MapLibre expects a distance field to fall from 1 to 0.
pub(crate) const FIELD_RADIUS: u8 = 8;

/// The share of that fall which lies inside the shape.
pub(crate) const FIELD_CUTOFF: f64 = 0.25;

/// The image of a [`Style`](crate::Style)'s icons: a disk that fills it, as a signed distance field,
/// so that `icon-color` colours it and it is sharp at every size.
///
/// ```
/// use outgrow_web::Dot;
///
/// assert_eq!(Dot::pixels().len() as u32, 4 * Dot::SIDE * Dot::SIDE);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Dot;

impl Dot {
    /// Its id in a style.
    pub const NAME: &str = "icons-0";

    /// Its width and height in pixels.
    pub const SIDE: u32 = 16;

    /// Red, green, blue and alpha, row by row.
    pub fn pixels() -> Vec<u8> {
        let radius = f64::from(Self::SIDE) / 2.0;
        let pixel = |at: u32| {
            let [x, y] = [at % Self::SIDE, at / Self::SIDE].map(|at| f64::from(at) + 0.5 - radius);
            // The quad ends at the image's edge, so the soft rim has to lie within it.
            let outside = ((x * x + y * y).sqrt() - (radius - 1.0)) / f64::from(FIELD_RADIUS);
            [0, 0, 0, (255.0 * (1.0 - FIELD_CUTOFF - outside)) as u8]
        };
        (0..Self::SIDE * Self::SIDE).flat_map(pixel).collect()
    }
}
