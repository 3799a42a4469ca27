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
        (good.with_icon([-1.0, 1.0]), LabelError::IconWidth(-1.0)),
        (good.with_icon([1.0, 1e10]), LabelError::IconHeight(1e10)),
        (good.with_gap(1e10), LabelError::Gap(1e10)),
        (
            good.with_show_from(f64::INFINITY),
            LabelError::ShowFrom(f64::INFINITY),
        ),
        (
            good.with_show_until(f64::NEG_INFINITY),
            LabelError::ShowUntil(f64::NEG_INFINITY),
        ),
        (
            good.with_show_from(5.0).with_show_until(4.0),
            LabelError::Range {
                from: 5.0,
                until: 4.0,
            },
        ),
        (
            Label::disk([0.0, 0.0], 2.0).with_icon([1.0, 1.0]),
            LabelError::IconOnDisk,
        ),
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
    let plane = Layout::new().with_projection(Projection::Plane);
    for (layout, error) in [
        (
            Layout::new().with_show_all(f64::INFINITY),
            MapError::ShowAll(f64::INFINITY),
        ),
        (Layout::new().with_size([9.0; 2]), MapError::NeedsPlane),
        (plane.clone().with_size([0.0; 2]), MapError::Size([0.0; 2])),
        (plane.with_extent([1.0; 4]), MapError::Extent([1.0; 4])),
    ] {
        assert_eq!(layout.validate(), Err(error));
    }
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
