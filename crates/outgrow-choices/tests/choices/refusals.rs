use outgrow_choices::{Alternative, ChoiceError, Composite, MAX_ALTERNATIVES, Part, Role, Rules};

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
    let crowded = [unit(); MAX_ALTERNATIVES + 1]
        .into_iter()
        .fold(good.clone(), Composite::with_alternative);
    assert_eq!(refusal(crowded), ChoiceError::Alternatives(1));
    let with = |part: Part| refusal(good.clone().with_alternative(part));
    let ring = Part::disk([0.0; 2], 1.0);
    assert_eq!(with(unit().with_key(0)), ChoiceError::Key(1));
    assert_eq!(
        with(Part::disk([1.0, 0.0], 1.0).with_key(0)),
        ChoiceError::Key(1)
    );
    let two_keys = good
        .clone()
        .with_part(ring.with_key(0))
        .with_part(ring.with_key(1));
    assert_eq!(refusal(two_keys), ChoiceError::Key(1));
    assert_eq!(
        with(Part::turned([0.0; 2], [1.0; 2], [0.0; 2])),
        ChoiceError::Direction(1)
    );
    assert_eq!(with(unit().during(0.0, f64::NAN)), ChoiceError::Life(1));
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
        good.clone()
            .with_part(Part::turned([0.0; 2], [-1.0, 1.0], [1.0, 0.0])),
        good.clone().with_alternative_of(
            [],
            Alternative {
                anchor: Some([9.0, 0.0]),
                death: None,
            },
        ),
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

#[test]
fn link_must_lead_to_a_figure_that_is_surely_settled_earlier() {
    let solve = |roles: [Role; 2]| {
        let figures = roles.map(|role| Composite::new([0.0; 2]).with_role(role));
        Rules::new().solve(&figures).map(drop)
    };
    let (free, tier) = (Role::default(), Some(0));
    let kept = Role {
        is_kept: true,
        ..free
    };
    let after = |other: usize| Role {
        starts_after: Some(other),
        ..free
    };
    let tied = Role { tier, ..free };

    assert_eq!(solve([free, after(0)]), Ok(()));
    assert_eq!(solve([after(1), kept]), Ok(()));
    assert_eq!(
        solve([
            tied,
            Role {
                tier,
                follows: true,
                ..after(0)
            }
        ]),
        Ok(())
    );
    for bad in [
        [free, after(1)],
        [free, after(2)],
        [
            free,
            Role {
                ends_with: Some(0),
                ..kept
            },
        ],
        [tied, Role { tier, ..after(0) }],
    ] {
        assert_eq!(solve(bad), Err(ChoiceError::Link(1)));
    }
    assert_eq!(solve([after(1), free]), Err(ChoiceError::Link(0)));
}
