//! Arabic letters replaced by their joined forms, which is how MapLibre draws them: one by one,
//! from Unicode's blocks of presentation forms. Linear time.

use unicode_joining_type::{JoiningType, get_joining_type};

use crate::script::is_nonspacing;

/// A letter, its isolated form, and how many of the isolated, final, initial and medial forms
/// Unicode has in a row from there.
#[rustfmt::skip]
const FORMS: [(u16, u16, u16); 76] = [
    (0x621, 0xfe80, 1), (0x622, 0xfe81, 2), (0x623, 0xfe83, 2), (0x624, 0xfe85, 2), (0x625, 0xfe87, 2),
    (0x626, 0xfe89, 4), (0x627, 0xfe8d, 2), (0x628, 0xfe8f, 4), (0x629, 0xfe93, 2), (0x62a, 0xfe95, 4),
    (0x62b, 0xfe99, 4), (0x62c, 0xfe9d, 4), (0x62d, 0xfea1, 4), (0x62e, 0xfea5, 4), (0x62f, 0xfea9, 2),
    (0x630, 0xfeab, 2), (0x631, 0xfead, 2), (0x632, 0xfeaf, 2), (0x633, 0xfeb1, 4), (0x634, 0xfeb5, 4),
    (0x635, 0xfeb9, 4), (0x636, 0xfebd, 4), (0x637, 0xfec1, 4), (0x638, 0xfec5, 4), (0x639, 0xfec9, 4),
    (0x63a, 0xfecd, 4), (0x641, 0xfed1, 4), (0x642, 0xfed5, 4), (0x643, 0xfed9, 4), (0x644, 0xfedd, 4),
    (0x645, 0xfee1, 4), (0x646, 0xfee5, 4), (0x647, 0xfee9, 4), (0x648, 0xfeed, 2), (0x649, 0xfeef, 2),
    (0x64a, 0xfef1, 4), (0x671, 0xfb50, 2), (0x677, 0xfbdd, 1), (0x679, 0xfb66, 4), (0x67a, 0xfb5e, 4),
    (0x67b, 0xfb52, 4), (0x67e, 0xfb56, 4), (0x67f, 0xfb62, 4), (0x680, 0xfb5a, 4), (0x683, 0xfb76, 4),
    (0x684, 0xfb72, 4), (0x686, 0xfb7a, 4), (0x687, 0xfb7e, 4), (0x688, 0xfb88, 2), (0x68c, 0xfb84, 2),
    (0x68d, 0xfb82, 2), (0x68e, 0xfb86, 2), (0x691, 0xfb8c, 2), (0x698, 0xfb8a, 2), (0x6a4, 0xfb6a, 4),
    (0x6a6, 0xfb6e, 4), (0x6a9, 0xfb8e, 4), (0x6ad, 0xfbd3, 4), (0x6af, 0xfb92, 4), (0x6b1, 0xfb9a, 4),
    (0x6b3, 0xfb96, 4), (0x6ba, 0xfb9e, 2), (0x6bb, 0xfba0, 4), (0x6be, 0xfbaa, 4), (0x6c0, 0xfba4, 2),
    (0x6c1, 0xfba6, 4), (0x6c5, 0xfbe0, 2), (0x6c6, 0xfbd9, 2), (0x6c7, 0xfbd7, 2), (0x6c8, 0xfbdb, 2),
    (0x6c9, 0xfbe2, 2), (0x6cb, 0xfbde, 2), (0x6cc, 0xfbfc, 4), (0x6d0, 0xfbe4, 4), (0x6d2, 0xfbae, 2),
    (0x6d3, 0xfbb0, 2),
];

const LAM: char = '\u{644}';

/// The only letter whose initial and medial forms are not beside the others.
const ALEF_MAKSURA: char = '\u{649}';

/// A run with each letter in the form that its neighbours give it, and lam and alef as one.
/// Vowel marks too have forms, which take room of their own.
pub(crate) fn joined(run: &str) -> String {
    use JoiningType::*;
    let mut forms = String::with_capacity(run.len() * 3 / 2);
    let (mut rest, mut is_offered, mut is_absorbed) = (run.chars(), false, false);
    let mut is_joining = false;
    while let Some(letter) = rest.next() {
        let kind = get_joining_type(letter);
        if kind == Transparent {
            forms.push(vowel_form(letter, is_joining).unwrap_or(letter));
            continue;
        }
        let next = rest.clone().find(|&next| !is_nonspacing(next));
        let takes = |kind| matches!(kind, DualJoining | RightJoining | JoinCausing);
        let offers = matches!(kind, DualJoining | LeftJoining | JoinCausing);
        let before = is_offered && takes(kind);
        let after = offers && next.map(get_joining_type).is_some_and(takes);
        (is_offered, is_joining) = (offers, after && kind == DualJoining);
        if std::mem::take(&mut is_absorbed) {
            continue;
        }
        let ligature = next.filter(|_| letter == LAM).and_then(lam_with);
        is_absorbed = ligature.is_some();
        let form = match ligature {
            Some(isolated) => Some(isolated + u16::from(before)),
            None => form(letter, u16::from(before) + 2 * u16::from(after)),
        };
        forms.push(
            form.and_then(|form| char::from_u32(form.into()))
                .unwrap_or(letter),
        );
    }
    forms
}

fn form(letter: char, index: u16) -> Option<u16> {
    if letter == ALEF_MAKSURA && index >= 2 {
        return Some(0xfbe6 + index);
    }
    let at = FORMS.binary_search_by_key(&u32::from(letter), |row| row.0.into());
    let (_, isolated, count) = FORMS[at.ok()?];
    Some(isolated + if index < count { index } else { 0 })
}

/// Each of the eight marks has an isolated form, and all but two a medial one after it.
fn vowel_form(mark: char, is_medial: bool) -> Option<char> {
    let index = u32::from(mark)
        .checked_sub(0x64b)
        .filter(|&index| index < 8)?;
    char::from_u32(0xfe70 + 2 * index + u32::from(is_medial && !matches!(index, 1 | 2)))
}

fn lam_with(alef: char) -> Option<u16> {
    match alef {
        '\u{622}' => Some(0xfef5),
        '\u{623}' => Some(0xfef7),
        '\u{625}' => Some(0xfef9),
        '\u{627}' => Some(0xfefb),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::joined;

    #[test]
    fn letters_join_across_marks_and_not_across_a_non_joiner() {
        assert_eq!(joined("سلام"), "\u{feb3}\u{fefc}\u{fee1}");
        assert_eq!(joined("ب\u{64e}ب"), "\u{fe91}\u{fe77}\u{fe90}");
        assert_eq!(joined("ب\u{200c}ب"), "\u{fe8f}\u{200c}\u{fe8f}");
        assert_eq!(joined("بىب"), "\u{fe91}\u{fbe9}\u{fe90}");
    }
}
