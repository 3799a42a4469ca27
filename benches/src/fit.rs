//! How fast a cost grows.

/// The `k` of the power law `cost = c · size^k` that fits the `(size, cost)` samples best, by least
/// squares on their logarithms. It is NaN without two different sizes.
pub fn fitted_exponent(samples: &[(f64, f64)]) -> f64 {
    let mean_size = samples.iter().map(|(size, _)| size.ln()).sum::<f64>() / samples.len() as f64;
    let (mut covariance, mut variance) = (0.0, 0.0);
    for (size, cost) in samples {
        let deviation = size.ln() - mean_size;
        covariance += deviation * cost.ln();
        variance += deviation * deviation;
    }
    covariance / variance
}

#[test]
fn exponent_of_a_power_law_is_recovered() {
    let samples = [10.0, 300.0, 5000.0].map(|n: f64| (n, 7.0 * n.powf(1.5)));
    assert!((fitted_exponent(&samples) - 1.5).abs() < 1e-12);
}
