//! Marking a teacher's exercise, whose answer, unit and tolerance may be anything.

use bionomic_figures::{mark, mark_choice, mark_within};

#[test]
fn a_tolerance_is_absolute_and_includes_its_ends() {
    let reply = |typed: &str| mark_within(typed, 123.4, "tonnes", Some(2.5)).message;
    for typed in ["120.9", "123", "125.9"] {
        assert_eq!(reply(typed), "Right. The engine finds 123.4.", "{typed}");
    }
    assert!(reply("125.91").starts_with("Close, but not within 2.5 tonnes."));
    assert!(reply("100").contains("too low") && reply("140").contains("too high"));
    assert!(mark("126", 123.4, "").message.starts_with("Close, but not within 1%."));
    assert!(mark_within("300", 100.0, "", Some(50.0)).message.contains("too high"));
    assert!(
        mark_within("0.1+0.2", 0.3, "", Some(0.0)).right && !mark_within("0.301", 0.3, "", Some(0.0)).right
    );
}

#[test]
fn the_answer_is_given_back_to_as_many_digits_as_were_asked_for() {
    assert_eq!(
        mark_within("1234.568", 1234.5678, "", Some(0.001)).message,
        "Right. The engine finds 1234.5678."
    );
}

#[test]
fn an_answer_may_have_any_size_and_sign() {
    for (answer, right, low, high) in [
        (0.0, "−0", "-1e-6", "0.001"),
        (-40.0, "−40.3", "-50", "40"),
        (1e-9, "0.000000001", "0", "1e-8"),
        (1e-9, "1.005*10^-9", "-1e-9", "1"),
        (1e12, "1,000,000,000,000", "1e9", "2E12"),
    ] {
        assert!(mark(right, answer, "").right, "{right}");
        assert!(mark(low, answer, "").message.contains("too low"), "{low}");
        assert!(mark(high, answer, "").message.contains("too high"), "{high}");
    }
    assert!(mark_within("-0.004", 0.0, "", Some(0.005)).right);
}

#[test]
fn a_unit_may_be_any_text() {
    for (unit, right, wrong) in [
        ("kg/ha", "12|12 kg/ha|12kg/ha|12 kg per ha", "12 t/ha"),
        ("€", "€12|12 €|12 euros", "12 £|£12"),
        ("£", "£12|12£", "12 €"),
        ("%", "12%|12 percent", "0.12"),
        ("t", "12t|12 tonnes", "12 kg"),
        ("m^2", "12 m^2|12m^2", "12 m^3"),
        ("t CO2", "12 t CO2", "12 kg CO2"),
        ("2 kg bags", "12 2 kg bags", "122 kg bags"),
        ("thousand tonnes", "12|12 thousand|12 thousand tonnes|12000 tonnes", "12 tonnes|12000"),
        ("million tonnes", "12|12 Mt|12000000", "12 tonnes"),
    ] {
        right.split('|').for_each(|typed| assert!(mark(typed, 12.0, unit).right, "{typed} in {unit}"));
        wrong.split('|').for_each(|typed| assert!(!mark(typed, 12.0, unit).right, "{typed} in {unit}"));
    }
    assert!(mark("25000", 25_000.0, "million euros").right);
}

#[test]
fn a_choice_must_be_made_and_be_the_right_one() {
    assert_eq!(
        [None, Some("0"), Some("1")].map(|chosen| mark_choice(chosen, "1").right),
        [false, false, true]
    );
    assert_eq!(mark_choice(None, "1").message, "Choose an answer first.");
}
