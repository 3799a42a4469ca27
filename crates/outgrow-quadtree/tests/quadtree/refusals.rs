use outgrow_quadtree::{CandidatePairs, Neighbours, Norm, Quadtree, QuadtreeError, rate_ratio};

use crate::inputs::{for_point_sets, trees};

#[test]
fn a_coordinate_out_of_range_is_refused_by_its_place() {
    for bad in [f64::NAN, f64::INFINITY, -1e101, 1e-101, 5e-324] {
        let points = [[0.0, 0.0], [1.0, 1.0], [1.0, bad]];
        for result in [Quadtree::compressed(points), Quadtree::plain(points, 100)] {
            assert!(matches!(
                result,
                Err(QuadtreeError::Coordinate {
                    index: 2,
                    axis: 1,
                    ..
                })
            ));
        }
    }
}

#[test]
fn a_bad_rate_or_ratio_is_refused() {
    let tree = Quadtree::compressed([[0.0], [1.0]]).unwrap();
    for bad in [f64::NAN, 0.0, -1.0, 1e-101] {
        assert!(matches!(
            rate_ratio([1.0, bad]),
            Err(QuadtreeError::Rate { index: 1, .. })
        ));
        let pairs = CandidatePairs::new(&tree, Norm::Euclidean, bad);
        assert!(matches!(pairs, Err(QuadtreeError::RateRatio { .. })));
    }
    let unlimited = CandidatePairs::new(&tree, Norm::Euclidean, f64::INFINITY).unwrap();
    assert!(unlimited.of(tree.leaf(0).unwrap()).eq(tree.leaf(1)));
}

#[test]
fn plain_tree_is_refused_exactly_when_it_has_too_many_nodes() {
    fn check<const D: usize>(points: &[[f64; D]]) {
        let count = trees(points)[0].nodes().len();
        assert!(Quadtree::plain(points.iter().copied(), count).is_ok());
        let error = Quadtree::plain(points.iter().copied(), count - 1).unwrap_err();
        assert!(
            matches!(error, QuadtreeError::TooManyNodes { nodes, .. } if nodes == count as u64)
        );
        assert!(error.to_string().contains("compressed"));
    }
    for_point_sets!(32, check);
}

#[test]
#[should_panic(expected = "another tree")]
fn a_node_of_another_tree_is_not_answered() {
    let [plain, compressed] = trees(&[[0.0], [1.0]]);
    let _ = Neighbours::new(&plain)
        .of(compressed.root().unwrap())
        .count();
}
