use outgrow_choices::{ChoiceError, Composite, MAX_PARTS, Part, Rules};

fn unit() -> Part {
    Part::rect([0.0; 2], [1.0; 2])
}

#[test]
fn first_invalid_figure_is_named() {
    let good = Composite::new([0.0; 2]).with_part(unit());
    let refusal = |bad: Composite| {
        let figures = [good.clone(), bad.clone(), bad];
        Rules::new().with_period(4.0).solve(&figures).unwrap_err()
    };
    let crowded = [unit(); MAX_PARTS]
        .into_iter()
        .fold(good.clone(), Composite::with_alternative);
    assert_eq!(refusal(crowded), ChoiceError::PartCount(1));
    assert_eq!(refusal(Composite::new([0.0; 2])), ChoiceError::PartCount(1));
    assert_eq!(
        refusal(good.clone().with_part(Part::disk([0.0; 2], 1.0))),
        ChoiceError::MixedParts(1)
    );
    assert_eq!(refusal(good.clone().with_birth(-1.0)), ChoiceError::Life(1));
    assert_eq!(
        refusal(good.clone().with_death(f64::NAN)),
        ChoiceError::Life(1)
    );
    for bad in [
        Composite::new([0.0, f64::NAN]).with_part(unit()),
        Composite::new([2.5, 0.0]).with_part(unit()),
        good.clone()
            .with_alternative(Part::rect([1.0; 2], [0.0; 2])),
    ] {
        assert!(matches!(refusal(bad), ChoiceError::Shape { index: 1, .. }));
    }
}

#[test]
fn bad_settings_and_missing_claims_are_refused() {
    let figures = [Composite::new([0.0; 2]).with_part(unit())];
    let rules = Rules::new();
    for bad in [
        rules.with_period(0.0),
        rules.with_truce(f64::NAN),
        rules.with_divisor(0.0),
    ] {
        assert!(matches!(
            bad.solve(&figures),
            Err(ChoiceError::Setting { .. })
        ));
    }
    assert_eq!(rules.verify(&figures, &[]), Err(ChoiceError::ClaimCount));
    assert_eq!(rules.solve(&figures[..0]), Ok(Vec::new()));
    assert_eq!(rules.verify(&figures[..0], &[]), Ok(Vec::new()));
}
