use outgrow_columns::number::read;
use outgrow_columns::{DecimalMark, Notation};

fn value(text: &str, notation: Notation) -> Option<f64> {
    let reading = read(text, notation, DecimalMark::Point);
    reading.is_valid.then_some(reading.value)
}

#[test]
fn minutes_seconds_and_hemispheres_are_degrees() {
    for (text, expected) in [
        ("48°51'36\"N", 48.86),
        ("48° 51′ 36″ S", -48.86),
        ("W 2 21", -2.35),
        ("2°21,0'E", 2.35),
        ("-0:30:00", -0.5),
        ("48 51 36", 48.86),
        ("48d51m36s", 48.86),
        ("48d51m36sS", -48.86),
        ("48°51'36''N", 48.86),
        ("48.86° s", -48.86),
    ] {
        assert_eq!(value(text, Notation::Degrees), Some(expected), "{text}");
        assert_eq!(value(text, Notation::Finite), None, "{text}");
    }
}

#[test]
fn doubtful_angles_are_refused() {
    for text in [
        "48°60'",
        "-48°S",
        "48.5°30'",
        "12 30",
        "1 023 045",
        "2°O",
        "N",
        "N48S",
        "1°2'3\"4",
        "48'",
    ] {
        assert_eq!(value(text, Notation::OptionalDegrees), None, "{text}");
    }
}

#[test]
fn missing_values_are_valid_only_where_optional() {
    for text in [
        "", "NA", "NaN", "nan", "NULL", "\\N", "#N/A", "None", "<NA>", "n/a",
    ] {
        for notation in [
            Notation::Optional,
            Notation::OptionalDegrees,
            Notation::Written,
        ] {
            assert!(value(text, notation).is_some_and(f64::is_nan), "{text}");
        }
        assert_eq!(value(text, Notation::Finite), None);
        assert_eq!(value(text, Notation::Degrees), None);
    }
    assert_eq!(value("inf", Notation::Optional), None);
    assert_eq!(value("inf", Notation::Written), Some(f64::INFINITY));
}

#[test]
fn plain_decimals_round_as_the_standard_parser_does() {
    for seed in 1..20_000u64 {
        let digits = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).to_string();
        let digits = &digits[..digits.len().min(1 + seed as usize % 18)];
        let (whole, fraction) = digits.split_at(seed as usize / 18 % (digits.len() + 1));
        for text in [
            format!("{whole}.{fraction}"),
            format!("-{whole}.{fraction}"),
            digits.into(),
        ] {
            let expected = text.parse::<f64>().ok().map(f64::to_bits);
            assert_eq!(
                value(&text, Notation::Finite).map(f64::to_bits),
                expected,
                "{text}"
            );
        }
    }
}

#[test]
fn json_numbers_follow_its_grammar_and_are_finite() {
    assert!(
        ["0", "-0.50", "12e-3", "1E+2"]
            .into_iter()
            .all(outgrow_columns::number::is_json)
    );
    let others = [
        "", "-", "007", "1.", ".5", "+1", "1e", "1.e2", "1e999", "1 ", "NaN",
    ];
    assert!(!others.into_iter().any(outgrow_columns::number::is_json));
}
