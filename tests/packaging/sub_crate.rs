//! A program whose only dependency is one of the data structures.

use outgrow_quadtree::Quadtree;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let tree = Quadtree::compressed([[0.0, 0.0], [1e-30, 0.0], [3.0, 1.0]])?;
    let node = tree.locate([3.0, 1.0]).ok_or("the point is outside")?;
    assert!(node.cell().contains([3.0, 1.0]) && !node.cell().contains([0.0, 0.0]));
    Ok(())
}
