use outgrow_map::{Label, Layout};

use crate::oracle::RandomMap;

#[test]
fn solved_map_passes_and_any_changed_minzoom_fails() {
    for seed in 0..60 {
        let labels = RandomMap::new(seed, 70).labels;
        let zooms = labels.minzooms().unwrap();
        assert_eq!(
            labels.verify(|i| (zooms.minzoom(i), zooms.hidden_by(i))),
            [],
            "seed {seed}"
        );
        let changed = seed as usize;
        for change in [-1e-10, 1e-8] {
            let zoom = zooms.minzoom(changed).min(1e4) + change;
            let faults = labels.verify(|i| {
                (
                    if i == changed { zoom } else { zooms.minzoom(i) },
                    zooms.hidden_by(i),
                )
            });
            assert_eq!(faults[0].label(), changed, "seed {seed}");
        }
    }
}

#[test]
fn fault_is_told_in_zooms_and_by_the_labels_own_indices() {
    // The last two are in one group and come clear of each other at zoom 3.
    let label = |(x, group)| Label::rect([x, 0.0], 32.0, 32.0).with_group(group);
    let labels = [(0.0, 5), (0.0, 1), (45.0 / 16.0, 1)].map(label);
    let labels = Layout::new().with_padding(0.0).place(&labels).unwrap();
    for (stated, sentence) in [
        (
            (0.0, None),
            "has minzoom 0, but overlaps label 1 below zoom 3",
        ),
        (
            (2.5, Some(1)),
            "has minzoom 2.5, but comes clear of label 1 at zoom 3",
        ),
        ((3.0, None), "has minzoom 3, but no label hides it"),
        (
            (3.0, Some(0)),
            "is hidden by label 0, which is in another group",
        ),
        (
            (3.0, Some(2)),
            "is hidden by label 2, which does not outrank it",
        ),
        ((3.0, Some(9)), "is hidden by a label that does not exist"),
        ((f64::NAN, Some(1)), "has the impossible minzoom NaN"),
    ] {
        let faults = labels.verify(|i| if i == 2 { stated } else { (0.0, None) });
        let told: Vec<String> = faults.iter().map(ToString::to_string).collect();
        assert_eq!(told, [format!("label 2 {sentence}")]);
    }
}
