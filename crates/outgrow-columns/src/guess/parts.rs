//! The words in a name, and the choice among ranked candidates.

use crate::names::NameError;

/// The words of a name in lower case: `decimalLatitude`, `@lat` and `INTPTLAT20` have two, one and two.
pub(super) fn parts(name: &str) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    let mut previous = ' ';
    for character in name.chars() {
        let continues = previous.is_alphanumeric()
            && previous.is_numeric() == character.is_numeric()
            && !(previous.is_lowercase() && character.is_uppercase());
        match parts.last_mut() {
            _ if !character.is_alphanumeric() => {}
            Some(part) if continues => part.extend(character.to_lowercase()),
            _ => parts.push(character.to_lowercase().collect()),
        }
        previous = character;
    }
    parts
}

/// Whether `word` is in a list of words with a space between them.
pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The candidate of the least rank. `describe` puts one into the message about a tie.
pub(super) fn best<R: Ord, T>(
    candidates: impl IntoIterator<Item = (R, T)>,
    role: &str,
    describe: impl Fn(&T) -> String,
) -> Result<Option<T>, NameError> {
    let mut candidates: Vec<(R, T)> = candidates.into_iter().collect();
    candidates.sort_by(|a, b| a.0.cmp(&b.0));
    match &candidates[..] {
        [a, b, ..] if a.0 == b.0 => {
            let (a, b) = (describe(&a.1), describe(&b.1));
            Err(NameError(format!(
                "{a} and {b} are equally likely to hold the {role}"
            )))
        }
        _ => Ok(candidates
            .into_iter()
            .next()
            .map(|(_, candidate)| candidate)),
    }
}
