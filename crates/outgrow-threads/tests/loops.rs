//! Each loop against its plain twin, on both sides of the size at which threads start.

use std::convert::Infallible;
use std::panic::catch_unwind;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use outgrow_threads::{count, for_each, map, sort_unstable_by, stream, tabulate, unzip};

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

#[test]
fn stream_runs_only_a_little_ahead_of_its_consumer() {
    let (tasks, produced) = (Vec::from_iter(0..1000), AtomicUsize::new(0));
    let produce = |&task: &usize| (task, produced.fetch_add(1, Relaxed)).0;
    let consume = |task| {
        std::thread::yield_now();
        let is_near = produced.load(Relaxed) <= task + 8 * count();
        is_near.then_some(()).ok_or(task)
    };
    assert_eq!(stream(&tasks, produce, consume), Ok(()));
}

#[test]
fn streams_may_be_nested_in_each_other_and_in_loops() {
    let tasks = Vec::from_iter(0..20);
    let sum_of = |produce: &(dyn Fn(&usize) -> usize + Sync)| {
        let mut sum = 0;
        let Ok(()) = stream(&tasks, produce, |value| {
            sum += value;
            Ok::<(), Infallible>(())
        });
        sum
    };
    let sums = map(0..8, |_| {
        sum_of(&|_| sum_of(&|&task| tabulate(300, |_| task)[299]))
    });
    assert_eq!(sums, [20 * 190; 8]);
}

#[test]
fn panic_in_any_task_reaches_the_caller_of_a_stream() {
    let tasks = Vec::from_iter(0..12);
    for &bad in &tasks {
        let produce = |&task: &usize| assert_ne!(task, bad);
        assert!(catch_unwind(|| stream(&tasks, produce, Ok::<(), ()>)).is_err());
    }
}
