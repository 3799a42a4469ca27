use outgrow_columns::{Array, Cells, Columns, Flaw, Frame, Notation, Offsets, Request, Texts};

fn read<'a>(array: impl Into<Array<'a>>, notation: Notation) -> Cells<'a> {
    let request = Request {
        numbers: vec![(0, notation)],
        texts: vec![0],
        bytes: vec![0],
    };
    Frame::new()
        .with_column("a", array)
        .unwrap()
        .read(&request)
        .unwrap()
}

#[test]
fn floats_are_lent_and_read_as_a_file_would_show_them() {
    let floats = [1.0, f64::NAN, 0.1];
    let cells = read(&floats[..], Notation::Optional);
    assert_eq!(cells.numbers[0].as_ptr(), floats.as_ptr());
    assert!(cells.texts[0].iter().eq(["1", "", "0.1"]));
    assert_eq!(
        read(&floats[..], Notation::Finite).invalid,
        [(1, Flaw::NotANumber(0))]
    );
    assert_eq!(&read(&[0.1f32][..], Notation::Finite).bytes[0][0], b"0.1");
}

#[test]
fn large_integers_stay_apart_and_masked_ones_are_missing() {
    let array = Array::from(vec![u64::MAX, u64::MAX - 1, 7]).with_missing(vec![false, false, true]);
    let cells = read(array, Notation::Optional);
    assert_eq!(cells.numbers[0].remainders(), [-1.0, -2.0]);
    assert!(cells.numbers[0][2].is_nan() && cells.texts[0][2].is_empty());
}

#[test]
fn unequal_lengths_and_ambiguous_commas_are_errors() {
    let mut frame = Frame::new().with_column("a", &["1,234"][..]).unwrap();
    let error = frame.clone().with_column("b", vec![1, 2]).unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"the column "b" has 2 rows, but "a" has 1"#
    );
    let request = Request {
        numbers: vec![(0, Notation::Finite)],
        ..Request::default()
    };
    let error = frame.read(&request).unwrap_err().to_string();
    assert!(
        error.starts_with(r#"row 0, column "a": "1,234" is ambiguous"#),
        "{error}"
    );
}

#[test]
fn borrowed_buffers_are_checked_and_trimmed() {
    let mut texts = Texts::from_buffers("xé b", Offsets::I64(&[1, 3, 5])).unwrap();
    texts.push("c");
    assert!(texts.iter().eq(["é", "b", "c"]));
    for offsets in [[0, 2], [3, 1], [-1, 1], [0, 9]] {
        assert!(Texts::from_buffers("xé b", Offsets::I32(&offsets)).is_none());
    }
}

#[test]
fn number_among_texts_keeps_its_value_beside_a_decimal_comma() {
    let mixed = Array::from(&["2,5", ""][..]).with_numbers(vec![f64::NAN, 1.234]);
    let cells = read(mixed, Notation::Finite);
    assert_eq!(cells.numbers[0][..], [2.5, 1.234]);
    assert!(cells.texts[0].iter().eq(["2,5", "1.234"]));
}
