//! What `annotate` needs of a solved map, as columns.

use outgrow_job::{LabelMap, NewColumn, PlacedLabel};

/// Each row's text and pieces. Offsets run right and down, and a piece that is never shown has an
/// infinite minzoom.
pub(crate) fn pieces(map: &LabelMap) -> Vec<(&'static str, NewColumn)> {
    let label = |row| map.rank(row).map(|rank| map.label(rank));
    let labels: Vec<_> = (0..map.rows()).map(label).collect();
    let numbers = |none: f64, of: fn(&PlacedLabel<'_>) -> Option<f64>| {
        let number = |label: &Option<_>| label.as_ref().and_then(of).unwrap_or(none);
        NewColumn::Numbers(labels.iter().map(number).collect())
    };
    let texts = |of: for<'m> fn(&PlacedLabel<'m>) -> Option<&'m str>| {
        let each = labels.iter().map(|label| label.as_ref().and_then(of));
        NewColumn::Texts(each.map(Option::unwrap_or_default).collect())
    };
    const NEVER: f64 = f64::INFINITY;
    vec![
        ("text", texts(|it| Some(it.text))),
        ("font_size", numbers(f64::NAN, |it| Some(it.font_size))),
        ("minzoom", numbers(NEVER, |it| Some(it.minzoom))),
        ("icon", numbers(0.0, |it| Some(it.icon?[0]))),
        ("icon_anchor", texts(|it| Some(it.icon_anchor.name()))),
        ("text_minzoom", numbers(NEVER, |it| Some(it.text_minzoom))),
        ("text_anchor", texts(|it| Some(it.anchor.name()))),
        ("text_right", numbers(0.0, |it| Some(it.offset[0]))),
        ("text_down", numbers(0.0, |it| Some(it.offset[1]))),
        (
            "short_minzoom",
            numbers(NEVER, |it| Some(it.short?.minzoom)),
        ),
        ("short_anchor", texts(|it| Some(it.short?.anchor.name()))),
        ("short_right", numbers(0.0, |it| Some(it.short?.offset[0]))),
        ("short_down", numbers(0.0, |it| Some(it.short?.offset[1]))),
    ]
}
