use std::collections::BTreeSet;

use outgrow_quadtree::{CandidatePairs, Node, Norm, Quadtree};

use crate::inputs::{for_point_sets, points, trees};
use crate::model::ExactCell;

type Pairs = BTreeSet<(usize, usize)>;

/// The pairs of the plain tree by conditions (*) and (**), and those with (*) widened by 2e-9.
fn defined<const D: usize>(plain: &Quadtree<D>, norm: Norm, ratio: f64) -> [Pairs; 2] {
    let cells: Vec<_> = plain
        .nodes()
        .map(|node| ExactCell::of(node.cell()))
        .collect();
    let levels = (4.0 * ratio).log2().floor() as i32;
    let [mut exact, mut widened] = [Pairs::new(), Pairs::new()];
    for (i, a) in cells.iter().enumerate() {
        for (j, b) in cells[..i].iter().enumerate() {
            if (a.level - b.level).abs() > levels || a.includes(b) || b.includes(a) {
                continue;
            }
            let (distance, limit) = (a.squared_distance(b, norm), a.squared_limit(b, norm));
            if distance <= limit {
                exact.extend([(i, j), (j, i)]);
            }
            if distance * 250_000_000 <= limit * 250_000_001 {
                widened.extend([(i, j), (j, i)]);
            }
        }
    }
    [exact, widened]
}

fn enumerated<const D: usize>(tree: &Quadtree<D>, norm: Norm, ratio: f64) -> Pairs {
    let candidates = CandidatePairs::new(tree, norm, ratio).unwrap();
    let mut pairs = Pairs::new();
    for node in tree.nodes() {
        for other in candidates.of(node) {
            assert!(
                pairs.insert((node.index(), other.index())),
                "a pair came twice"
            );
        }
    }
    pairs
}

fn check_against_definition<const D: usize>(points: &[[f64; D]], norm: Norm, ratio: f64) {
    let both = trees(points);
    let definitions = defined(&both[0], norm, ratio);
    for tree in &both {
        // Definition (***). On the plain tree, projection changes nothing.
        let up: Vec<_> = both[0]
            .nodes()
            .map(|node| tree.project(&node.cell()).unwrap().index())
            .collect();
        let [exact, widened] = definitions.each_ref().map(|pairs| {
            Pairs::from_iter(
                pairs
                    .iter()
                    .map(|&(a, b)| (up[a], up[b]))
                    .filter(|(a, b)| a != b),
            )
        });
        let found = enumerated(tree, norm, ratio);
        assert!(
            exact.is_subset(&found),
            "a pair is missing: {points:?} {norm:?} {ratio}"
        );
        assert!(
            found.is_subset(&widened),
            "a pair too many: {points:?} {norm:?} {ratio}"
        );
    }
}

#[test]
fn enumeration_finds_the_pairs_of_the_definition_and_no_others() {
    fn check<const D: usize>(points: &[[f64; D]]) {
        let deep = trees(points)[0].nodes().len() > 300;
        let ratios = [1.0, 1.5, 2.0, 37.0, 1e6, 1e200];
        let ratio = ratios[points.len() % if deep { 3 } else { ratios.len() }];
        let norm = if points[0][0] > points[points.len() / 2][0] {
            Norm::Maximum
        } else {
            Norm::Euclidean
        };
        check_against_definition(points, norm, ratio);
    }
    for_point_sets!(64, check);
}

#[test]
fn enumeration_finds_the_pairs_of_the_definition_in_crowded_trees() {
    let mut rng = fastrand::Rng::with_seed(1);
    let crowd: Vec<_> = (0..90)
        .map(|_| [rng.f64() - 0.3, rng.f64() / 8.0])
        .collect();
    check_against_definition(&crowd, Norm::Euclidean, 1.0);
    check_against_definition(&crowd, Norm::Maximum, 5.0);
    check_against_definition(&points::<5>(9), Norm::Euclidean, 3.0);
}

#[test]
fn a_narrowed_search_finds_the_partners_in_its_region() {
    let mut rng = fastrand::Rng::with_seed(2);
    let tree = Quadtree::compressed((0..200).map(|_| [rng.f64(), rng.f64()])).unwrap();
    let pairs = CandidatePairs::new(&tree, Norm::Euclidean, 2.0).unwrap();
    let (center, radius) = ([0.4, 0.6], 0.07);
    let near = |node: &Node<'_, 2>| {
        let (corner, side) = (node.lowest_cell().corner(), node.lowest_cell().side());
        let [x, y] = [0, 1].map(|k| center[k] - f64::clamp(center[k], corner[k], corner[k] + side));
        x.hypot(y) <= radius
    };
    let branches = |node: Node<'_, 2>| !node.is_leaf();
    let mut kept = 0;
    for node in tree.nodes() {
        let mut search = pairs.of(node);
        search.restrict(center, radius);
        let narrowed: Vec<_> = std::iter::from_fn(|| search.next_where(branches)).collect();
        let filtered = pairs.of(node).filter(near).filter(|&other| branches(other));
        assert_eq!(narrowed, Vec::from_iter(filtered));
        kept += narrowed.len();
    }
    assert!(kept > 500);
}
