//! Dates and times in their usual spellings.

use outgrow_columns::{AmbiguousDate, Dates, Texts};

fn read(cells: &[&str]) -> Result<Option<Dates>, AmbiguousDate> {
    Dates::read(&Texts::from(cells))
}

#[test]
fn every_usual_spelling_gives_the_same_moment() {
    const MIDNIGHT: f64 = 1_710_374_400.0;
    let days = "2024-03-14;2024/3/14;14.03.2024;14. 3. 2024;14/03/2024;3/14/2024;14-03-2024;14 Mar 2024;\
                14-Mar-2024;March 14, 2024;Thu, 14 Mar 2024;Thursday, March 14, 2024";
    let times = "T20:30:00Z; 20:30; 8:30 PM;, 08:30:00 pm; 20:30:00 UTC;T22:30:00.000+02:00; 15:30:00 -0500; 21:30:00+01";
    for day in days.split(';') {
        assert_eq!(read(&[day]).unwrap().expect(day).seconds[0], MIDNIGHT);
        for text in times.split(';').map(|time| format!("{day}{time}")) {
            assert_eq!(
                read(&[&text]).unwrap().expect(&text).seconds[0],
                MIDNIGHT + 73_800.0
            );
        }
    }
}

#[test]
fn one_clear_date_settles_its_column_and_none_is_an_error() {
    for [earlier, later] in [
        ["1/2/2024", "1/13/2024"],
        ["13/1/2024", "1/2/2024"],
        ["1.2.2024", "1.3.2024"],
    ] {
        let dates = read(&[earlier, later]).unwrap().unwrap();
        assert!(dates.seconds[0] < dates.seconds[1] && dates.invalid.is_empty());
    }
    assert_eq!(
        read(&["1/1/2024", "1/2/2024"]).unwrap_err(),
        AmbiguousDate::Order(1)
    );
}

#[test]
fn a_year_of_two_digits_is_named_as_the_cause() {
    for text in ["14-Mar-24", "3/14/24 9:30", "14.03.24", "14/03/24"] {
        assert_eq!(read(&["", text]).unwrap_err(), AmbiguousDate::Century(1));
    }
}

#[test]
fn years_and_months_count_from_their_start_and_times_do_not_mix_with_dates() {
    let dates = read(&[
        "1971",
        "NA",
        "1971-01",
        "Jan 1971",
        "08:30",
        "12",
        "2023-02-29",
        "1/13/71",
    ]);
    let dates = dates.unwrap().unwrap();
    assert_eq!(
        [0, 2, 3].map(|row| dates.seconds[row]),
        [365.0 * 86_400.0; 3]
    );
    assert_eq!(dates.invalid, [4, 5, 6, 7]);
    assert_eq!(
        read(&["00:01:00.25"])
            .unwrap()
            .unwrap()
            .seconds
            .remainders(),
        [0.25]
    );
    assert!(read(&["12", "2024-03-14"]).unwrap().is_none());
}
