//! Derives `src/tables` from the Noto fonts.
//!
//! `cargo run -p outgrow-text --example tables -- /usr/share/fonts/truetype/noto
//! crates/outgrow-text/src/tables` reads the files of Debian's `fonts-noto-core`.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use outgrow_text::Font;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};
use unicode_segmentation::UnicodeSegmentation;

const STEPS_PER_EM: f64 = 32.0;
const UNITS_PER_EM: f64 = 2048.0;
const GAP: u8 = b'\t';
const VIRAMA_CLASS: u8 = 9;

/// The scripts whose characters get an em, or a picture's width.
const UNLISTED: [&str; 8] = [
    "Latin",
    "Greek",
    "Cyrillic",
    "Han",
    "Kana",
    "Hangul",
    "symbols",
    "other scripts",
];

const HEADER: &str = "//! Written by `examples/tables.rs`. Do not edit.\n";

/// Width and overhang in ems.
type Sizes = BTreeMap<u32, [f64; 2]>;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, fonts, tables] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("name the folder of the Noto fonts, and the one to write to".into());
    };
    let tables = Path::new(tables);
    fs::write(tables.join("noto_sans.rs"), advances()?)?;
    fs::write(tables.join("estimates.rs"), estimates(fonts.as_ref())?)?;
    Ok(())
}

fn advances() -> Result<String, Box<dyn Error>> {
    let font = Font::from_bytes(notosans::REGULAR_TTF.to_vec())?;
    let mut source = format!(
        "{HEADER}\npub(crate) const UNITS_PER_EM: u16 = {UNITS_PER_EM};\n\n\
         /// A code point, and the advances of the built-in font from there on.\n\
         pub(crate) const ADVANCES: &[(u16, &[u16])] = &[\n"
    );
    // Between letters, white space is not trimmed.
    let width = |text: &str| font.measure(&format!("a{text}a")).width * UNITS_PER_EM;
    for range in font.faces()[0].unicode_ranges() {
        let characters: Vec<_> = range.filter_map(char::from_u32).collect();
        for row in characters.chunks(16) {
            let advance = |&c: &char| {
                if c == '\r' {
                    0.0
                } else {
                    width(&c.to_string()) - width("")
                }
            };
            let advances: Vec<_> = row.iter().map(|c| advance(c) as u16).collect();
            writeln!(source, "    ({:#x}, &{advances:?}),", u32::from(row[0]))?;
        }
    }
    Ok(source + "];\n")
}

fn estimates(folder: &Path) -> Result<String, Box<dyn Error>> {
    let mut scripts = BTreeMap::<_, Vec<_>>::new();
    for character in '\0'..='\u{ffff}' {
        let coverage = Font::default().measure(&character.to_string()).coverage;
        if let Some(script) = coverage
            .estimated_scripts()
            .find(|name| !UNLISTED.contains(name))
        {
            scripts.entry(script).or_default().push(character);
        }
    }
    let mut tables = <[Sizes; 3]>::default();
    for (script, mut characters) in scripts {
        let name = script.replace(' ', "");
        let sans = folder.join(format!("NotoSans{name}-Regular.ttf"));
        let serif = folder.join(format!("NotoSerif{name}-Regular.ttf"));
        let file = fs::read(&sans).or_else(|_| fs::read(serif));
        let font = Font::from_bytes(file.map_err(|cause| format!("{}: {cause}", sans.display()))?)?;
        characters.retain(|c| !font.measure(&c.to_string()).has_missing_glyphs);
        measure_script(&font, &characters, &mut tables);
    }
    Ok(format!(
        "{HEADER}\n\
         /// A code point, and the widths and overhangs from there on, in steps above a space.\n\
         pub(crate) type Row = (u32, &'static [u8], &'static [u8]);\n\n\
         pub(crate) const STEPS_PER_EM: u64 = {STEPS_PER_EM};\n\n\
         /// The width of a code point that a row only spans.\n\
         pub(crate) const GAP: u8 = {GAP};\n\n\
         /// The room of a character that starts a cluster.\n\
         pub(crate) const LEADING: &[Row] = &[\n{}];\n\n\
         /// What a mark, or a letter after a virama, adds to a letter.\n\
         pub(crate) const FOLLOWING: &[Row] = &[\n{}];\n\n\
         /// What it adds to a conjunct of two letters.\n\
         pub(crate) const STACKED: &[Row] = &[\n{}];\n",
        rows(&tables[0])?,
        rows(&tables[1])?,
        rows(&tables[2])?
    ))
}

/// Measures each character alone, after each of the script's first letters, and after conjuncts of them.
fn measure_script(
    font: &Font,
    characters: &[char],
    [leading, following, stacked]: &mut [Sizes; 3],
) {
    let is_letter = |c: &&char| c.general_category() == GeneralCategory::OtherLetter;
    let letters: Vec<_> = characters
        .iter()
        .filter(is_letter)
        .take(56)
        .map(char::to_string)
        .collect();
    let is_virama = |&&c: &&char| harfrust::unicode::combining_class(c.into()) == VIRAMA_CLASS;
    let virama: String = characters.iter().find(is_virama).into_iter().collect();
    let conjuncts = letters
        .iter()
        .map(|letter| format!("{}{virama}{letter}", letters[letters.len() / 3]));
    let conjuncts: Vec<_> = conjuncts.filter(|conjunct| is_cluster(conjunct)).collect();
    for &character in characters {
        let (code, alone) = (u32::from(character), font.measure(&character.to_string()));
        leading.insert(code, [alone.width, alone.overhang]);
        following.extend(added(font, &letters, &virama, character).map(|size| (code, size)));
        stacked.extend(added(font, &conjuncts, &virama, character).map(|size| (code, size)));
    }
}

/// What a character adds to most bases, if it joins them at all.
fn added(font: &Font, bases: &[String], virama: &str, character: char) -> Option<[f64; 2]> {
    let is_mark = character.general_category_group() == GeneralCategoryGroup::Mark;
    let sizes = bases.iter().filter_map(|base| {
        let stem = format!("{base}{}", if is_mark { "" } else { virama });
        let cluster = format!("{stem}{character}");
        // A cluster before the word makes sure that its marks count as attached.
        let measure = |text| font.measure(&format!("a\u{301} {text}"));
        let whole = (is_mark || is_cluster(&cluster)).then(|| measure(&cluster))?;
        Some((whole.width - measure(&stem).width, whole.overhang))
    });
    let (widths, overhangs): (Vec<_>, Vec<_>) = sizes.unzip();
    (2 * widths.len() > bases.len()).then(|| [quantile(widths, 0.6), quantile(overhangs, 0.75)])
}

fn is_cluster(text: &str) -> bool {
    text.graphemes(true).count() == 1
}

fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() as f64 * share) as usize]
}

/// A row spans short gaps, which take less room than starting another.
fn rows(sizes: &Sizes) -> Result<String, Box<dyn Error>> {
    let (codes, mut source) = (sizes.keys().copied().collect::<Vec<_>>(), String::new());
    for stretch in codes.chunk_by(|a, b| b - a <= 12) {
        let all: Vec<_> = (stretch[0]..=stretch[stretch.len() - 1]).collect();
        for row in all.chunks(64) {
            let [widths, overhangs] = [0, 1].map(|part| {
                let steps = |ems: f64| b' ' + (ems * STEPS_PER_EM).round().clamp(0.0, 223.0) as u8;
                let steps = row
                    .iter()
                    .map(|code| sizes.get(code).map_or(GAP, |size| steps(size[part])));
                steps.collect::<Vec<_>>().escape_ascii().to_string()
            });
            writeln!(
                source,
                "    ({:#x}, b\"{widths}\", b\"{overhangs}\"),",
                row[0]
            )?;
        }
    }
    Ok(source)
}
