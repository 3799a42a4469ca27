use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use outgrow_quadtree::{Neighbours, Node, Norm, Quadtree};

use crate::inputs::{for_point_sets, trees};
use crate::model::ExactCell;

fn cells<const D: usize>(tree: &Quadtree<D>) -> Vec<ExactCell> {
    let mut cells: Vec<_> = tree
        .nodes()
        .map(|node| ExactCell::of(node.cell()))
        .collect();
    cells.sort();
    cells
}

#[test]
fn plain_tree_has_every_cell_with_a_point_down_to_where_all_points_part() {
    fn check<const D: usize>(points: &[[f64; D]]) {
        let [tree, _] = trees(points);
        let root = ExactCell::of(tree.root().unwrap().cell());
        assert!(
            points.iter().all(|point| root.contains(point)),
            "{points:?}"
        );

        let grid = |level| BTreeSet::from_iter(points.iter().map(|p| ExactCell::around(p, level)));
        let distinct = grid(-400).len();
        let (mut level, mut parted) = (root.level, 1);
        let mut expected = vec![root];
        while parted < distinct {
            level -= 1;
            parted = grid(level).len();
            expected.extend(grid(level));
        }
        expected.sort();
        assert_eq!(cells(&tree), expected, "{points:?}");
    }
    for_point_sets!(96, check);
}

#[test]
fn compressed_tree_keeps_the_two_ends_of_each_singular_path() {
    fn check<const D: usize>(points: &[[f64; D]]) {
        let [plain, compressed] = trees(points);
        let singular = |node: Node<'_, D>| node.children().len() == 1;
        let ends = plain
            .nodes()
            .filter(|&node| !(singular(node) && node.parent().is_some_and(singular)));
        let mut expected: Vec<_> = ends.map(|node| ExactCell::of(node.cell())).collect();
        expected.sort();
        assert_eq!(cells(&compressed), expected, "{points:?}");

        let mut lowest = BTreeMap::new();
        for node in plain.nodes() {
            // Children come first, so the first cell to project to a node is its lowest.
            let projection = compressed.project(&node.cell()).unwrap();
            lowest.entry(projection.index()).or_insert(node.cell());
        }
        assert!(
            lowest
                .into_values()
                .eq(compressed.nodes().map(|node| node.lowest_cell()))
        );
    }
    for_point_sets!(96, check);
}

#[test]
fn parents_children_and_leaves_agree() {
    fn check<const D: usize>(points: &[[f64; D]]) {
        for tree in trees(points) {
            for node in tree.nodes() {
                assert_eq!(node.parent().is_none(), Some(node) == tree.root());
                assert_eq!(node.is_leaf(), node.children().len() == 0);
                for child in node.children() {
                    assert_eq!(child.parent(), Some(node));
                    assert!(child.index() < node.index());
                    assert!(ExactCell::of(node.cell()).includes(&ExactCell::of(child.cell())));
                }
            }
            for (index, &point) in points.iter().enumerate() {
                let leaf = tree.leaf(index).unwrap();
                assert_eq!(tree.locate(point), Some(leaf));
                assert!(
                    leaf.points()
                        .eq((0..points.len()).filter(|&other| points[other] == point))
                );
            }
            assert_eq!(tree.leaf(points.len()), None);
        }
    }
    for_point_sets!(96, check);
}

#[test]
fn locate_is_exact_on_either_side_of_a_border() {
    fn check<const D: usize>(points: &[[f64; D]]) {
        let [_, tree] = trees(points);
        let exact: Vec<_> = tree
            .nodes()
            .map(|node| ExactCell::of(node.cell()))
            .collect();
        for node in tree.nodes() {
            let (corner, side) = (node.cell().corner()[0], node.cell().side());
            for x in [corner, corner + side] {
                let beside = if x == 0.0 {
                    [-1e-100, 1e-100]
                } else {
                    [x.next_down(), x.next_up()]
                };
                for x in [x, beside[0], beside[1]]
                    .into_iter()
                    .filter(|x| *x == 0.0 || x.abs() >= 1e-100)
                {
                    let mut query: [f64; D] = node.cell().corner().into();
                    query[0] = x;
                    let lowest = exact.iter().position(|cell| cell.contains(&query));
                    assert_eq!(
                        tree.locate(query).map(|node| node.index()),
                        lowest,
                        "{query:?}"
                    );
                }
            }
        }
        assert_eq!(tree.locate([f64::NAN; D]), None);
        assert_eq!(tree.locate([f64::INFINITY; D]), None);
    }
    for_point_sets!(48, check);
}

#[test]
fn neighbours_are_the_projections_of_the_touching_cells_of_equal_size() {
    fn check<const D: usize>(points: &[[f64; D]]) {
        let both = trees(points);
        let mut by_level: BTreeMap<i32, Vec<_>> = BTreeMap::new();
        for cell in both[0].nodes().map(|node| node.cell()) {
            by_level
                .entry(cell.level())
                .or_default()
                .push((cell, ExactCell::of(cell)));
        }
        for tree in &both {
            let neighbours = Neighbours::new(tree);
            for node in tree.nodes() {
                let own = ExactCell::of(node.cell());
                let touching = by_level[&own.level].iter().filter(|(_, other)| {
                    *other != own && own.squared_distance(other, Norm::Maximum) == BigInt::ZERO
                });
                let mut expected: Vec<_> = touching
                    .map(|(cell, _)| tree.project(cell).unwrap())
                    .collect();
                let mut found: Vec<_> = neighbours.of(node).collect();
                expected.sort_by_key(Node::index);
                found.sort_by_key(Node::index);
                assert_eq!(found, expected, "{points:?}");
            }
        }
    }
    for_point_sets!(64, check);
}

#[test]
fn compressed_tree_has_fewer_than_4n_nodes_on_a_spread_of_2_to_the_300() {
    // Pairs 2^-300 apart on a line of length 1, and a chain that branches at every third level.
    let pairs = (0..=512).flat_map(|k| [0.0, 2f64.powi(-300)].map(|y| [f64::from(k) / 512.0, y]));
    let chain = (0..=100)
        .map(|k| [2f64.powi(-3 * k), 0.0])
        .chain([[0.0; 2]]);
    for points in [pairs.collect::<Vec<_>>(), chain.collect()] {
        let [plain, compressed] = trees(&points);
        assert_eq!(compressed.spread(Norm::Maximum), 2f64.powi(300));
        assert!(compressed.nodes().len() < 4 * points.len());
        assert!(plain.nodes().len() > 140 * points.len());
    }
}

#[test]
fn the_deepest_tree_needs_no_deep_stack() {
    let powers = (-332..=332).map(|k| [2f64.powi(k); 2]);
    let points: Vec<_> = powers.flat_map(|p| [p, p.map(|x| -x)]).collect();
    let work = move || {
        let tree = Quadtree::compressed(points).unwrap();
        let partners = outgrow_quadtree::CandidatePairs::new(&tree, Norm::Maximum, 1e200).unwrap();
        let leaf = tree.leaf(0).unwrap();
        assert!(partners.of(leaf).count() > 600);
        assert_eq!(tree.spread(Norm::Maximum), 2f64.powi(665));
        std::iter::successors(Some(leaf), Node::parent).count()
    };
    let thread = std::thread::Builder::new()
        .stack_size(16 << 10)
        .spawn(work)
        .unwrap();
    assert!(thread.join().unwrap() > 660);
}

#[test]
fn root_fits_points_on_both_sides_of_a_coarse_border() {
    for border in [0.0, 1.0, -1024.0] {
        let [plain, _] = trees(&[[border - 1e-9], [border + 1e-9]]);
        assert_eq!(plain.nodes().len(), 3);
        assert!(plain.root().unwrap().cell().side() < 4.0 * 2e-9);
    }
}

#[test]
fn no_points_make_no_nodes() {
    for tree in trees::<2>(&[]) {
        assert!(tree.is_empty());
        assert_eq!(
            (tree.root(), tree.locate([0.0; 2]), tree.nodes().len()),
            (None, None, 0)
        );
        assert_eq!(tree.spread(Norm::Euclidean), 1.0);
    }
}
