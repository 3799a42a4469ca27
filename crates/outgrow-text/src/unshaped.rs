//! The widths that outgrow 0.1.0 gave, by which the results that it stored are verified: advances
//! at the font's default weight, summed, with an em or a picture's width for all that it lacks.

use crate::coverage::Coverage;
use crate::estimate::PICTOGRAPHS;
use crate::metrics::MISSING;
use crate::script::{Script, is_invisible};
use crate::size::Size;
use crate::stack::Stack;

const ARABIC_LETTER_MARK: char = '\u{61c}';

#[cold]
pub(crate) fn unshaped_size(stack: &Stack, line: &str) -> Size {
    let metrics = stack.faces[0].metrics();
    let advances = metrics.as_stored.as_ref().unwrap_or(&metrics.advances);
    let size = |character: char| match advances.get(character as usize) {
        Some(&advance) if advance != MISSING => stack.converted(0, Size::wide(advance.into())),
        _ if is_invisible(character) && character != ARABIC_LETTER_MARK => Size::default(),
        _ => {
            let script = Script::of(character);
            let is_picture = script == Script::Emoji || PICTOGRAPHS.contains(&character);
            let width = if is_picture {
                stack.estimator.picture()
            } else {
                stack.estimator.em()
            };
            Size::wide(width).with(Coverage::of_estimate(script))
        }
    };
    line.chars().map(size).sum()
}
