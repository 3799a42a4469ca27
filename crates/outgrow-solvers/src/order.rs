//! Puts fates in order: by true time, then most important first.

use outgrow_geometry::{Shape, TouchTime};

use crate::Elimination;

pub(crate) fn finish<S: Shape>(
    shapes: &[S],
    times: Vec<f64>,
    eliminators: Vec<u32>,
) -> Elimination {
    let mut order: Vec<u32> = (0..shapes.len() as u32).collect();
    let pair = |shape: usize| [&shapes[shape], &shapes[eliminators[shape] as usize]];
    order.sort_by(|&a, &b| {
        let (a, b) = (a as usize, b as usize);
        TouchTime::<S>::cmp_values(times[a], times[b])
            .unwrap_or_else(|| S::cmp_touch_times(pair(a), pair(b)))
    });
    Elimination::new(times, eliminators, order)
}
