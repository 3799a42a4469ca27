//! All shapes as points of parameter space, and the order in which they query an envelope.
//!
//! An envelope is shaped by its first queries, so those should be a fair sample however priority
//! relates to position. Every sixteenth shape goes first, in a fixed random order. The others follow
//! by priority, which reads memory in sequence.

use outgrow_envelope::Interval;
use outgrow_geometry::{Bounds, Shape};

use super::parameters::Layout;

const SAMPLE_STEP: usize = 16;

pub(super) struct Queries<const D: usize> {
    /// The point of each shape, one after the other.
    points: Vec<f64>,
    sample: Vec<usize>,
}

impl<const D: usize> Queries<D> {
    const STRIDE: usize = Layout::<D>::LEN;

    pub(super) fn new(shapes: &[impl Shape<Bounds = Bounds<D>>]) -> Self {
        let mut points = Vec::with_capacity(shapes.len() * Self::STRIDE);
        for shape in shapes {
            Layout::push(&shape.bounds(), &mut points);
        }
        let mut sample = Vec::from_iter((0..shapes.len()).step_by(SAMPLE_STEP));
        fastrand::Rng::with_seed(0).shuffle(&mut sample);
        Self { points, sample }
    }

    /// The least box that holds all the points.
    pub(super) fn domain(&self) -> Vec<Interval> {
        let mut domain = vec![Interval::new(f64::INFINITY, f64::NEG_INFINITY); Self::STRIDE];
        for point in self.points.chunks_exact(Self::STRIDE) {
            for (extent, &x) in domain.iter_mut().zip(point) {
                *extent = Interval::new(extent.low.min(x), extent.high.max(x));
            }
        }
        domain
    }

    /// The shapes from `first` on, with their points. `first` must not fall from call to call.
    pub(super) fn starting_at(&mut self, first: usize) -> impl Iterator<Item = (usize, &[f64])> {
        self.sample.retain(|&shape| shape >= first);
        let points = &self.points;
        let others = (first..points.len() / Self::STRIDE).filter(|shape| shape % SAMPLE_STEP != 0);
        let shapes = self.sample.iter().copied().chain(others);
        shapes.map(|shape| (shape, &points[shape * Self::STRIDE..][..Self::STRIDE]))
    }
}
