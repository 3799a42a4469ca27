//! Each loop against its plain twin, on both sides of the size at which threads start.

use outgrow_threads::{for_each, map, sort_unstable_by, stream, tabulate, unzip};

#[test]
fn results_come_in_the_order_of_the_input() {
    for count in [0, 1, 2, 257, 10_000] {
        let expected = Vec::from_iter((0..count).map(|index| 3 * index));
        assert_eq!(map(0..count, |index| 3 * index), expected);
        assert_eq!(tabulate(count, |index| 3 * index), expected);
        let (mut indices, tripled) = unzip(count, 8, |index| (index, 3 * index));
        assert_eq!(tripled, expected);
        for_each(&mut indices, 8, |index| *index *= 3);
        assert_eq!(indices, expected);
        sort_unstable_by(&mut indices, |a, b| b.cmp(a));
        assert!(indices.iter().rev().eq(&expected));
    }
}

#[test]
fn stream_consumes_in_order_up_to_the_first_error() {
    let tasks = Vec::from_iter(0..1000);
    for limit in [0, 500, 999, 1000] {
        let mut seen = Vec::new();
        let consume = |task| {
            if task >= limit {
                return Err(task);
            }
            seen.push(task);
            Ok(())
        };
        let outcome = stream(&tasks, |&task| task, consume);
        assert_eq!(outcome.err(), tasks.get(limit).copied());
        assert_eq!(seen, tasks[..limit]);
    }
}
