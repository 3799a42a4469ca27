//! The recurrence `t_i = min { t(i,j) : j < i and t(i,j) < t_j }`, with its tie rules.
//!
//! A solver decides which pairs to offer; the ledger decides what they mean. Offering a pair twice,
//! or one that cannot matter, is harmless. So a solver is correct if it offers each shape its true
//! eliminator, and offers only shapes whose own fate is final.

use std::hint::select_unpredictable;

use outgrow_geometry::{ROUNDING_ALLOWANCE, Shape, TouchTime};

use crate::elimination::NOBODY;
use crate::error::check_shapes;
use crate::{Elimination, SolveError};

/// The earliest elimination found so far for one shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fate {
    /// The rounded touch time with the eliminator.
    pub(crate) time: f64,
    pub(crate) eliminator: u32,
}

impl Fate {
    pub(crate) const SURVIVES: Self = Self {
        time: f64::INFINITY,
        eliminator: NOBODY,
    };
}

/// The fates of all shapes during a solve: the way to write a [`Solver`](crate::Solver).
///
/// A solver only chooses which pairs to [`offer`](Self::offer). The ledger applies the rules for ties
/// and compares times exactly. The result is right if each shape is offered its true eliminator, and
/// is itself offered as a rival only once that has happened. More offers do no harm.
/// [`verify`](crate::verify) tells whether a pair was missed.
///
/// ```
/// use outgrow_geometry::Disk;
/// use outgrow_solvers::{Fast, Ledger, Solver};
///
/// let disks = [0.0, 2.0, 5.0].map(|x| Disk::new([x, 0.0], 1.0).unwrap());
/// let mut ledger = Ledger::new(&disks)?;
/// for shape in 0..disks.len() {
///     (0..shape).for_each(|rival| ledger.offer(shape, rival));
/// }
/// assert_eq!(ledger.time(1), 1.0);
/// assert_eq!(ledger.finish(), Fast::new().solve(&disks)?);
/// # Ok::<(), outgrow_solvers::SolveError>(())
/// ```
#[derive(Debug)]
pub struct Ledger<'a, S> {
    shapes: &'a [S],
    times: Vec<f64>,
    eliminators: Vec<u32>,
}

impl<'a, S: Shape> Ledger<'a, S> {
    /// A ledger in which every shape survives.
    ///
    /// # Errors
    ///
    /// For input that every solver refuses: too many shapes, invalid bounds or mixed periods.
    pub fn new(shapes: &'a [S]) -> Result<Self, SolveError> {
        let count = shapes.len();
        check_shapes(shapes)?;
        Ok(Self {
            shapes,
            times: vec![f64::INFINITY; count],
            eliminators: vec![NOBODY; count],
        })
    }

    /// The earliest elimination of `shape` so far, as a rounded time, or infinity. Times within
    /// [`ROUNDING_ALLOWANCE`] of it may still be earlier.
    ///
    /// # Panics
    ///
    /// If there is no such shape.
    #[inline]
    pub fn time(&self, shape: usize) -> f64 {
        self.times[shape]
    }

    #[inline]
    pub(crate) fn fate(&self, shape: usize) -> Fate {
        Fate {
            time: self.times[shape],
            eliminator: self.eliminators[shape],
        }
    }

    #[inline]
    pub(crate) fn record(&mut self, shape: usize, fate: Fate) {
        (self.times[shape], self.eliminators[shape]) = (fate.time, fate.eliminator);
    }

    /// Lets `rival`, which is more important and has its final fate, try to eliminate `shape`.
    ///
    /// # Panics
    ///
    /// If there is no such shape, or `rival` is not below it.
    #[inline]
    pub fn offer(&mut self, shape: usize, rival: usize) {
        assert!(
            rival < shape,
            "a rival must be more important than its shape"
        );
        let mut fate = self.fate(shape);
        if self.challenge(shape, rival, &mut fate) {
            self.record(shape, fate);
        }
    }

    /// Like [`offer`](Self::offer), on a `fate` that the caller holds. Returns whether it changed.
    #[inline]
    pub(crate) fn challenge(&self, shape: usize, rival: usize, fate: &mut Fate) -> bool {
        let time = self.shapes[shape].touch_time(&self.shapes[rival]);
        let contact = Contact { shape, rival, time };
        contact.challenge(self.shapes, fate, self.times[rival], || {
            self.eliminators[rival]
        })
    }

    /// Sorts the fates into the result, in O(n log n) time.
    ///
    /// # Panics
    ///
    /// If a shape was eliminated by a rival that later turned out to be gone by then.
    pub fn finish(self) -> Elimination {
        let result = crate::order::finish(self.shapes, self.times, self.eliminators);
        // At equal times the more important shape ranks first, so ranks tell strictly longer lives.
        if let Some(shape) = result.first_to_outlast_its_eliminator() {
            panic!("the eliminator of shape {shape} was offered before its own fate was final");
        }
        result
    }
}

/// A shape, a more important rival, and their rounded touch time.
#[derive(Clone, Copy)]
pub(crate) struct Contact {
    pub(crate) shape: usize,
    pub(crate) rival: usize,
    pub(crate) time: f64,
}

impl Contact {
    /// Makes this the shape's `fate` if it comes sooner and the rival is still there, given the
    /// rival's final time and eliminator. Returns whether it did.
    #[inline]
    pub(crate) fn challenge<S: Shape>(
        self,
        shapes: &[S],
        fate: &mut Fate,
        rival_time: f64,
        rival_eliminator: impl FnOnce() -> u32,
    ) -> bool {
        // Far more than the error of any touch time, and yet rarely reached.
        const MARGIN: f64 = 1.0 + ROUNDING_ALLOWANCE;
        let (time, eliminator) = (self.time.abs(), self.rival as u32);
        // Times order as their bits do, and integers are chosen between without a branch.
        let deadline = f64::from_bits(rival_time.to_bits().min(fate.time.to_bits()));
        let (early, late) = (time * MARGIN < deadline, deadline * MARGIN < time);
        if early == late {
            return self.challenge_exactly(shapes, fate, rival_time, rival_eliminator());
        }
        let bits = select_unpredictable(early, time.to_bits(), fate.time.to_bits());
        fate.time = f64::from_bits(bits);
        fate.eliminator = select_unpredictable(early, eliminator, fate.eliminator);
        early
    }

    #[inline(never)]
    fn challenge_exactly<S: Shape>(
        self,
        shapes: &[S],
        fate: &mut Fate,
        rival_time: f64,
        rival_eliminator: u32,
    ) -> bool {
        let (time, eliminator) = (self.time.abs(), self.rival as u32);
        // Times too close to tell apart are both finite, so each has an eliminator.
        let exactly = |victim: usize, its_eliminator: u32| {
            S::cmp_touch_times(
                [&shapes[self.shape], &shapes[self.rival]],
                [&shapes[victim], &shapes[its_eliminator as usize]],
            )
        };
        let sooner = time < f64::INFINITY
            && TouchTime::<S>::cmp_values(time, fate.time)
                .unwrap_or_else(|| exactly(self.shape, fate.eliminator))
                .then(eliminator.cmp(&fate.eliminator))
                .is_lt();
        let eliminates = sooner
            && TouchTime::<S>::cmp_values(time, rival_time)
                .unwrap_or_else(|| exactly(self.rival, rival_eliminator))
                .is_lt();
        if eliminates {
            *fate = Fate { time, eliminator };
        }
        eliminates
    }
}
