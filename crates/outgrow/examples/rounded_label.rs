//! A shape of your own: a label with rounded corners, solved by `fast` and by `bucketed`.
//!
//! Run it with `cargo run -p outgrow --example rounded_label`.

use outgrow::{Bounds, Bucketed, Fast, Shape, SolveError, Solver};

/// All points within `radius` of a box that reaches `half` to either side of `center`, at time 1.
struct RoundedLabel {
    center: [f64; 2],
    half: [f64; 2],
    radius: f64,
}

impl Shape for RoundedLabel {
    type Bounds = Bounds<2>;

    /// Optional. It only sets the default size of buckets.
    const PARAMETERS: usize = 5;

    fn bounds(&self) -> Bounds<2> {
        let [x, y] = self.half.map(|half| half + self.radius);
        Bounds::rect(self.center, [-x, -y], [x, y])
    }

    /// Two labels touch when one with the sum of their sizes, on one centre, reaches the other
    /// centre. Only sums and absolute differences enter, so both orders give the same bits.
    fn touch_time(&self, other: &Self) -> f64 {
        let [x, y] = [0, 1].map(|axis| (self.center[axis] - other.center[axis]).abs());
        let [width, height] = [0, 1].map(|axis| self.half[axis] + other.half[axis]);
        let radius = self.radius + other.radius;

        if y * (width + radius) <= x * height {
            x / (width + radius)
        } else if x * (height + radius) <= y * width {
            y / (height + radius)
        } else {
            // On a corner: the first root of (x − t·width)² + (y − t·height)² = (t·radius)².
            let squared_distance = x * x + y * y;
            let discriminant =
                radius * radius * squared_distance - (x * height - y * width).powi(2);
            squared_distance / (x * width + y * height + discriminant.max(0.0).sqrt())
        }
    }
}

fn main() -> Result<(), SolveError> {
    let mut rng = fastrand::Rng::with_seed(1);
    let label = |_| RoundedLabel {
        center: [4000.0 * rng.f64(), 3000.0 * rng.f64()],
        half: [10.0 + 40.0 * rng.f64(), 3.0],
        radius: 6.0,
    };
    // Most important first.
    let labels: Vec<_> = (0..2000).map(label).collect();

    let result = Fast::new().solve(&labels)?;
    assert_eq!(Bucketed::new().solve(&labels)?, result);

    println!("fast and bucketed agree on {} labels", labels.len());
    for label in 0..5 {
        match result.eliminator(label) {
            Some(by) => println!(
                "label {label} gives way to label {by} at time {:.3}",
                result.time(label)
            ),
            None => println!("label {label} stays for ever"),
        }
    }
    Ok(())
}

#[test]
fn solvers_agree() -> Result<(), SolveError> {
    main()
}

#[test]
fn labels_touch_on_sides_and_on_corners() {
    let at = |center| RoundedLabel {
        center,
        half: [4.0, 1.0],
        radius: 2.5,
    };
    // At time 1 the boxes are 5 apart: along x, along y, and by (3, 4).
    for center in [[13.0, 1.0], [-2.0, 7.0], [11.0, -6.0]] {
        assert_eq!(at([0.0, 0.0]).touch_time(&at(center)), 1.0);
    }
}
