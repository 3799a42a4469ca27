use std::ops::{Bound, RangeBounds};

use outgrow_rangetree::{MultiLevelTree, RangePart, RangeTreeBuilder, Toward};
use proptest::array::uniform;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

fn collect<const D: usize>(found: &mut Vec<usize>, part: RangePart<'_, Vec<usize>, D>) {
    match part {
        RangePart::Point(point) => found.push(point),
        RangePart::Set { structure, members } => {
            assert_eq!(*structure, members.collect::<Vec<_>>());
            found.extend(structure);
        }
    }
}

/// Few distinct keys, so that most points tie with each other and with the borders of queries.
fn queries_partition_their_range<const D: usize>() {
    let toward = || uniform::<_, D>(prop_oneof![Just(Toward::Lower), Just(Toward::Higher)]);
    let bound = || {
        prop_oneof![
            Just(Bound::Unbounded),
            (-1..9).prop_map(Bound::Included),
            (-1..9).prop_map(Bound::Excluded)
        ]
    };
    let inputs = (
        vec(uniform::<_, D>(0..8), 0..120),
        0..6usize,
        proptest::option::of(toward()),
        vec(
            (
                uniform::<_, D>((bound(), bound())),
                uniform::<_, D>(-1..9),
                toward(),
            ),
            12,
        ),
    );
    let config = Config {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&inputs, |(points, scan_limit, orthant, queries)| {
        let builder = RangeTreeBuilder::new().with_scan_limit(scan_limit);
        let builder = orthant.map_or(builder, |toward| builder.for_orthants(toward));
        let tree = builder.build(&points, |members| members.collect()).unwrap();
        let scan = |inside: &dyn Fn(usize, i32) -> bool| -> Vec<usize> {
            (0..points.len())
                .filter(|&i| (0..D).all(|axis| inside(axis, points[i][axis])))
                .collect()
        };
        for (ranges, corner, toward) in queries {
            let mut found = Vec::new();
            tree.query_box(ranges, |part| collect(&mut found, part));
            found.sort_unstable();
            prop_assert_eq!(found, scan(&|axis, key| ranges[axis].contains(&key)));

            let mut found = Vec::new();
            tree.query_orthant(&corner, toward, |part| collect(&mut found, part));
            found.sort_unstable();
            let expected = scan(&|axis, key| match toward[axis] {
                Toward::Lower => key <= corner[axis],
                Toward::Higher => key >= corner[axis],
            });
            prop_assert_eq!(found, expected);
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn queries_partition_their_range_in_one_to_four_dimensions() {
    queries_partition_their_range::<1>();
    queries_partition_their_range::<2>();
    queries_partition_their_range::<3>();
    queries_partition_their_range::<4>();
}

#[test]
fn tree_large_enough_to_build_in_parallel_finds_the_same_points_as_a_scan() {
    let mut rng = fastrand::Rng::with_seed(2);
    let points: Vec<_> = (0..5000).map(|_| [rng.u8(..), rng.u8(..)]).collect();
    let tree = MultiLevelTree::new(&points, |members| members.collect()).unwrap();
    let mut found = Vec::new();
    tree.query_box([10..200, 77..250], |part| collect(&mut found, part));
    found.sort_unstable();
    let inside =
        |&i: &usize| (10..200).contains(&points[i][0]) && (77..250).contains(&points[i][1]);
    assert_eq!(found, (0..tree.len()).filter(inside).collect::<Vec<_>>());
}

#[test]
fn members_come_by_last_key_and_then_by_index() {
    let points = [["a", "z"], ["b", "x"], ["c", "z"], ["d", "x"]];
    let tree = RangeTreeBuilder::new()
        .with_scan_limit(1)
        .build(&points, |members| members.collect())
        .unwrap();
    let mut found = Vec::new();
    tree.query_box([.., ..], |part| collect(&mut found, part));
    assert_eq!(found, [1, 3, 0, 2]);
}

#[test]
fn empty_tree_has_no_parts() {
    let tree = MultiLevelTree::<u8, (), 2>::new(&[], |_| ()).unwrap();
    assert!(tree.is_empty());
    tree.query_box([.., ..], |part| panic!("found {part:?}"));
}
