//! Point location in a subdivision of the domain that is refined where queries fall.
//!
//! The domain is cut into boxes by a binary tree of axis-parallel planes. The tree divides the space
//! of queries and not the functions: a query descends to one [`Cell`] without backtracking, and a
//! function is listed in every cell where it may be defined. A cell is split once its queries have
//! wasted as many evaluations as the split takes floors, so refinement at most doubles the work.

use super::cell::{ALLOWANCE, Candidate, Cell};
use super::split::{Plane, Split, best_split, open_axes};
use super::{EnvelopeWork, Interval, PartialFunction};

/// What a cell takes from the budget beside its candidates, mostly for its samples.
const CELL_SIZE: usize = 16;

/// A query's point has the wrong number of coordinates, or is not in the envelope's domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the point is not in the domain of the envelope")]
#[non_exhaustive]
pub struct OutsideDomain;

#[derive(Clone, Copy, Debug)]
enum Node {
    /// The node below the plane is at `children`, and the one above follows it.
    Branch {
        plane: Plane,
        children: usize,
    },
    Leaf {
        cell: usize,
    },
}

/// The pointwise minimum of m partial functions over a box, for vertical ray shooting.
///
/// Making one takes m floors and a sort. A query locates its point in O(log m) comparisons, and
/// evaluates the functions that the floors over that cell cannot rule out. Cells where those are
/// many get split, which is why queries take `&mut self`. All splits together take no more floors
/// than the queries took evaluations, and the space stays O(m) in a fixed dimension.
///
/// How few functions are left depends on the functions and their floors: m at worst. The
/// subdivision adapts best to queries that come in random order.
///
/// ```
/// use outgrow_envelope::{FunctionEnvelope, Interval, PartialFunction};
///
/// /// The distance to a shop on a street.
/// struct Shop(f64);
///
/// impl PartialFunction for Shop {
///     fn floor(&self, cell: &[Interval]) -> f64 {
///         (self.0.clamp(cell[0].low, cell[0].high) - self.0).abs()
///     }
/// }
///
/// let mut nearest = FunctionEnvelope::new([Shop(1.0), Shop(7.0)], &[Interval::new(0.0, 10.0)]);
/// assert_eq!(nearest.shoot(&[5.0], |shop| Some((shop.0 - 5.0).abs()))?, Some((1, 2.0)));
/// # Ok::<(), outgrow_envelope::OutsideDomain>(())
/// ```
#[derive(Clone, Debug)]
pub struct FunctionEnvelope<F> {
    functions: Vec<F>,
    domain: Vec<Interval>,
    /// The root is first.
    nodes: Vec<Node>,
    cells: Vec<Cell>,
    /// How many axes of the domain can be split.
    axes: usize,
    max_depth: usize,
    /// How many more candidates the cells may hold.
    budget: usize,
    work: EnvelopeWork,
}

impl<F: PartialFunction> FunctionEnvelope<F> {
    /// The envelope of `functions` over the box `domain`, which may be unbounded.
    pub fn new(functions: impl IntoIterator<Item = F>, domain: &[Interval]) -> Self {
        let functions = Vec::from_iter(functions);
        let count = functions.len();
        let unbounded = |function| Candidate {
            floor: f64::NEG_INFINITY,
            function,
        };
        let all: Vec<_> = (0..count).map(unbounded).collect();
        Self {
            cells: vec![Cell::new(Candidate::within(&all, &functions, domain))],
            nodes: vec![Node::Leaf { cell: 0 }],
            functions,
            domain: domain.to_vec(),
            axes: open_axes(domain).count(),
            max_depth: 24 + 2 * count.max(1).ilog2() as usize,
            budget: count.saturating_mul(128).saturating_add(1 << 16),
            work: EnvelopeWork {
                floors: count as u64,
                cells: 1,
                ..EnvelopeWork::default()
            },
        }
    }

    /// The functions, in the order given.
    pub fn functions(&self) -> &[F] {
        &self.functions
    }

    /// The work done so far.
    pub fn work(&self) -> EnvelopeWork {
        self.work
    }

    /// The index and the value of the lowest function at `point`, and the least index among equals.
    ///
    /// `value` evaluates a function at `point`. `None`, infinity and NaN all say that it is
    /// undefined there.
    ///
    /// # Errors
    ///
    /// If `point` is not in the domain.
    pub fn shoot(
        &mut self,
        point: &[f64],
        mut value: impl FnMut(&F) -> Option<f64>,
    ) -> Result<Option<(usize, f64)>, OutsideDomain> {
        let (mut height, mut lowest) = (f64::INFINITY, None);
        self.search(point, height, |index, function| {
            match value(function) {
                Some(y) if y < height || (y == height && Some(index) < lowest) => {
                    (height, lowest) = (y, Some(index));
                }
                _ => {}
            }
            height
        })?;
        Ok(lowest.map(|index| (index, height)))
    }

    /// Like [`shoot`](Self::shoot), for a caller who compares values by rules of its own, or needs
    /// none above `ceiling`.
    ///
    /// `visit` gets a function with its index, and returns the new ceiling: the least value so far.
    /// Every function whose value at `point` is at most the last ceiling is visited, once.
    ///
    /// # Errors
    ///
    /// If `point` is not in the domain.
    #[inline]
    pub fn search(
        &mut self,
        point: &[f64],
        mut ceiling: f64,
        mut visit: impl FnMut(usize, &F) -> f64,
    ) -> Result<(), OutsideDomain> {
        let axes = self.domain.iter().zip(point);
        let inside = axes.fold(true, |all, (extent, &x)| all & extent.contains(x));
        if !inside || point.len() != self.domain.len() {
            return Err(OutsideDomain);
        }
        let mut depth = 0;
        let (_, cell) = self.locate(point, |_, _| depth += 1);
        let mut evaluations = 0;
        for &Candidate { floor, function } in &self.cells[cell].candidates {
            if floor > ceiling {
                break;
            }
            ceiling = visit(function, &self.functions[function]);
            evaluations += 1;
        }
        self.work.queries += 1;
        self.work.descents += depth as u64;
        self.work.evaluations += evaluations as u64;

        if evaluations > ALLOWANCE
            && self.may_split(cell, depth)
            && self.cells[cell].charge(point, ceiling, evaluations, self.axes)
        {
            self.refine(point, depth);
        }
        Ok(())
    }

    /// The leaf and the cell that hold `point`. `pass` gets each plane on the way, with the side.
    #[inline]
    fn locate(&self, point: &[f64], mut pass: impl FnMut(Plane, usize)) -> (usize, usize) {
        let mut node = 0;
        loop {
            match self.nodes[node] {
                Node::Leaf { cell } => return (node, cell),
                Node::Branch { plane, children } => {
                    let side = plane.side(point);
                    pass(plane, side);
                    node = children + side;
                }
            }
        }
    }

    /// Whether a split keeps the depth logarithmic and the size linear, whatever the functions do.
    fn may_split(&self, cell: usize, depth: usize) -> bool {
        depth < self.max_depth && self.cells[cell].candidates.len() + CELL_SIZE <= self.budget
    }

    /// Splits the cell that holds `point`.
    #[cold]
    fn refine(&mut self, point: &[f64], depth: usize) {
        let mut bounds = self.domain.clone();
        let (leaf, cell) = self.locate(point, |plane, side| plane.clip(&mut bounds, side));
        let count = self.cells[cell].candidates.len();
        let Some(Split { plane, halves }) =
            best_split(&self.cells[cell], &self.functions, &bounds, depth)
        else {
            self.cells[cell].waste = 0;
            return;
        };
        self.work.floors += (2 * open_axes(&bounds).count() * count) as u64;
        self.work.cells += 1;
        self.budget = self.budget + count - (halves[0].len() + halves[1].len() + CELL_SIZE);

        let samples = &self.cells[cell].samples;
        let on = |side| samples.iter().filter(move |s| plane.side(&s.point) == side);
        let [below, above] = halves.map(Cell::new);
        let (below, above) = (below.inheriting(on(0)), above.inheriting(on(1)));
        let children = self.nodes.len();
        self.nodes[leaf] = Node::Branch { plane, children };
        self.nodes
            .extend([cell, self.cells.len()].map(|cell| Node::Leaf { cell }));
        self.cells[cell] = below;
        self.cells.push(above);
    }
}
