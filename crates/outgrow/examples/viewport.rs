//! Towns in any order, each with a dot and a name on its best side, and what a screen shows of them.

use outgrow::{Anchors, Label, LabelIndex, Layout, MapError, Priority, Ranking, Viewport};

const TOWNS: [(&str, [f64; 2], f64); 5] = [
    ("Versailles", [2.13, 48.80], 85e3),
    ("Orléans", [1.90, 47.90], 117e3),
    ("Paris", [2.35, 48.86], 2.1e6),
    ("Saint-Denis", [2.36, 48.94], 113e3),
    ("Rouen", [1.10, 49.44], 114e3),
];

fn main() -> Result<(), MapError> {
    let ranking = Ranking::new(TOWNS.len()).then_by(|town| Priority::larger_first(TOWNS[town].2));
    let towns = ranking.arrange(&TOWNS);
    let labels = Layout::new()
        .with_anchors(Anchors::AUTO)
        .place_with(towns.len(), |rank| {
            let (name, point, _) = towns[rank];
            Label::text(point, name).with_icon([6.0; 2])
        })?;
    let minzooms = labels.minzooms()?;
    let index = LabelIndex::new(&labels, &minzooms);
    for zoom in [3.0, 5.5, 8.0] {
        println!("Zoom {zoom}");
        for rank in index.visible(&Viewport::new([2.0, 48.7], zoom, [1280.0, 960.0])?) {
            let (anchor, hidden) = (
                labels.anchor(&minzooms, rank),
                index.cluster(rank, zoom).len(),
            );
            println!(
                "  {}, anchored {anchor}, stands for {hidden} more",
                towns[rank].0
            );
        }
    }
    Ok(())
}
