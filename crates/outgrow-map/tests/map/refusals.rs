use outgrow_map::{Anchor, Label, LabelError, Layout, MapError, Projection, Viewport};

#[test]
fn first_invalid_label_is_named_with_its_value() {
    let good = Label::text([0.0, 0.0], "A");
    for (bad, cause) in [
        (
            Label::text([f64::INFINITY, 0.0], "A"),
            LabelError::X(f64::INFINITY),
        ),
        (Label::text([0.0, 90.5], "A"), LabelError::Latitude(90.5)),
        (Label::rect([0.0, 0.0], -1.0, 1.0), LabelError::Width(-1.0)),
        (
            Label::rect([0.0, 0.0], 1.0, 1e200),
            LabelError::Height(1e200),
        ),
        (Label::disk([0.0, 0.0], -2.0), LabelError::Radius(-2.0)),
        (Label::disk([0.0, 0.0], 2.0), LabelError::MixedOutlines),
        (good.with_font_size(0.0), LabelError::FontSize(0.0)),
        (good.with_offset([-1e10, 0.0]), LabelError::OffsetX(-1e10)),
        (good.with_offset([0.0, 1e10]), LabelError::OffsetY(1e10)),
    ] {
        let error = Layout::new()
            .place_with(10_000, |i| if i % 3000 == 2999 { bad } else { good })
            .unwrap_err();
        assert_eq!(error, MapError::Label { index: 2999, cause });
    }
}

#[test]
fn nan_is_refused_in_every_projection() {
    for &projection in Projection::ALL {
        let labels = [
            Label::disk([1.0, 2.0], 1.0),
            Label::disk([0.0, f64::NAN], 1.0),
        ];
        let error = Layout::new()
            .with_projection(projection)
            .place(&labels)
            .unwrap_err();
        assert!(
            matches!(error, MapError::Label { index: 1, .. })
                && error.to_string().ends_with("not NaN")
        );
    }
}

#[test]
fn bad_settings_are_refused() {
    assert_eq!(
        Layout::new().with_tile_size(0.0).place(&[]).unwrap_err(),
        MapError::TileSize(0.0)
    );
    assert_eq!(
        Layout::new().with_padding(-1.0).place(&[]).unwrap_err(),
        MapError::Padding(-1.0)
    );
    assert_eq!(
        Viewport::new([0.0, 0.0], f64::NAN, [1.0, 1.0]),
        Err(MapError::Viewport)
    );
    assert_eq!(
        Viewport::new([0.0, 0.0], 1.0, [-1.0, 1.0]),
        Err(MapError::Viewport)
    );
    assert!(
        "north"
            .parse::<Anchor>()
            .unwrap_err()
            .to_string()
            .contains("top-left")
    );
}
