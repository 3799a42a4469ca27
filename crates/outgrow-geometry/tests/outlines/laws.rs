//! The laws of `Shape`, for one pair.

use std::fmt::Debug;

use outgrow_geometry::{Bounds, Shape};

pub(crate) fn check<S: Shape<Bounds = Bounds<2>> + Debug>(a: &S, b: &S) {
    let t = a.touch_time(b);
    assert_eq!(t.to_bits(), b.touch_time(a).to_bits(), "{a:?} {b:?}");
    assert!(t.is_sign_positive(), "{t} for {a:?} {b:?}");
    for (first, second) in [(a, b), (b, a)] {
        assert!(
            first.touch_time_floor(second) <= t,
            "floor above {t} for {a:?} {b:?}"
        );
        let (p, q) = (first.bounds(), second.bounds());
        let offset = q.anchor() - p.anchor();
        let closes =
            |gap: f64, speed: f64| t == f64::INFINITY || gap <= t * speed + 1e-10 * gap.abs();
        assert!(
            closes(offset.norm(), p.radius() + q.radius()),
            "{t} for {a:?} {b:?}"
        );
        for axis in 0..2 {
            assert!(
                closes(offset[axis], p.max()[axis] - q.min()[axis]),
                "{t} for {a:?} {b:?}"
            );
        }
    }
}
