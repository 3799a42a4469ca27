//! Costs by counting, which are the same on every machine.

use std::iter::Sum;

/// What a [`FunctionEnvelope`](crate::FunctionEnvelope) has done since it was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EnvelopeWork {
    /// Queries answered.
    pub queries: u64,
    /// Comparisons with a splitting plane, to locate the queries.
    pub descents: u64,
    /// Functions evaluated for the queries.
    pub evaluations: u64,
    /// Calls of [`floor`](crate::PartialFunction::floor), to build and refine the subdivision.
    pub floors: u64,
    /// Cells in the subdivision.
    pub cells: u64,
}

impl EnvelopeWork {
    /// Descents, evaluations and floors together, for each query. It is 0 without queries.
    pub fn per_query(&self) -> f64 {
        if self.queries == 0 {
            return 0.0;
        }
        (self.descents + self.evaluations + self.floors) as f64 / self.queries as f64
    }
}

impl Sum for EnvelopeWork {
    fn sum<I: Iterator<Item = Self>>(works: I) -> Self {
        works.fold(Self::default(), |a, b| Self {
            queries: a.queries + b.queries,
            descents: a.descents + b.descents,
            evaluations: a.evaluations + b.evaluations,
            floors: a.floors + b.floors,
            cells: a.cells + b.cells,
        })
    }
}
