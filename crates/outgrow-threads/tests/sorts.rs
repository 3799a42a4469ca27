//! The radix sort against the standard library.

use fastrand::Rng;
use outgrow_threads::radix_sort;

#[test]
fn radix_sort_agrees_with_a_comparison_sort_however_skewed_the_keys() {
    let draws: [fn(&mut Rng) -> u64; 6] = [
        |rng| rng.u64(..),
        |rng| rng.u64(..) >> rng.u32(..64),
        |rng| u64::MAX - rng.u64(..3),
        |rng| rng.u64(..2) << 63 | rng.u64(..5000),
        |rng| [0, u64::MAX][rng.usize(..2)],
        |_| 7,
    ];
    let mut rng = Rng::with_seed(1);
    for draw in draws {
        for count in [0, 1, 2048, 2049, 5000, 100_000] {
            let mut keys: Vec<_> = (0..count).map(|_| draw(&mut rng)).collect();
            let mut expected = keys.clone();
            expected.sort_unstable();
            radix_sort(&mut keys);
            assert!(keys == expected, "{count} keys");
        }
    }
}
