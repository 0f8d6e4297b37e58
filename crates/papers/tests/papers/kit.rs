use bionomic_figures::{Goal, Progress, Quantities, Wording, mark, read_number};

use crate::figure;

#[test]
fn numbers_are_read_as_people_type_them() {
    for (text, value) in
        [("0,5", 0.5), (" −3 ", -3.0), ("1e-3", 0.001), ("1\u{A0}200,5", 1200.5), (".5", 0.5), ("+2", 2.0)]
    {
        assert_eq!(read_number(text), Some(value), "{text}");
    }
    for text in ["", "abc", "NaN", "inf", "1e999", "1,2,3", "1 2", "0x10", "5%"] {
        assert_eq!(read_number(text), None, "{text}");
    }
}

#[test]
fn a_garbled_address_keeps_what_it_can_and_names_the_rest() {
    let (settings, problems) = figure("stage-structure-taxes").read([
        ("p", "20"),
        ("a", "99"),
        ("b", "x"),
        ("tax", "poll"),
        ("zeta", "1"),
    ]);
    assert_eq!([settings["p"], settings["a"], settings["b"]], [20.0, 3.0, 4.0]);
    let expected = [
        (Some("a"), "from 0.5 to 6"),
        (Some("b"), "“x” is not a number"),
        (Some("tax"), "landing, effort, entry"),
        (None, "“zeta”"),
    ];
    assert_eq!(problems.len(), expected.len());
    for (problem, (control, words)) in problems.iter().zip(expected) {
        assert!(problem.control.as_deref() == control && problem.message.contains(words), "{problem:?}");
    }
}

#[test]
fn a_template_gives_each_number_its_name_and_keeps_text_as_text() {
    let quantities = Quantities::default().with("E", 1.0 / 3.0).with("gone", f64::NAN);
    let wording = Wording::new(&[], &quantities);
    assert_eq!(wording.plain("$x_1 < {E:2}y$ and {gone}"), "x1 < 0.33y and none");
    assert_eq!(
        wording.html("<b>{E}"),
        r#"&lt;b&gt;<span data-quantity="E" data-value="0.3333333333333333">0.333</span>"#
    );
}

#[test]
fn answers_are_marked_within_a_hundredth() {
    for (typed, right) in [
        ("1305", true),
        ("1,305", true),
        ("1305,4", true),
        ("2610/2", true),
        ("1330", false),
        ("", false),
        ("lots", false),
    ] {
        assert_eq!(mark(typed, 1305.4, "").right, right, "{typed}");
    }
    assert!(mark("0,5", 0.5, "").right && !mark("0,5", 5.0, "").right);
}

#[test]
fn a_goal_is_not_reached_by_moving_the_wrong_control() {
    let figure = figure("primer-yield");
    let goal = Goal::new(figure, "catch > 120", "", "E").unwrap();
    let progress = |case: &str| {
        goal.progress(figure, &figure.settings_for(case).unwrap(), &crate::scene("primer-yield", case))
    };
    assert_eq!(
        ["E=5", "E=25", "K=2000"].map(progress),
        [Progress::NotYet, Progress::Reached, Progress::Strayed("carrying capacity".into())]
    );
}

#[test]
fn a_goal_does_not_run_a_job_to_find_its_start() {
    assert!(Goal::new(figure("tax-hopf"), "tau > 0", "tau=0.3", "tau").is_ok());
    assert!(Goal::new(figure("tax-hopf"), "tau > 0", "tau=tau_hopf_1", "tau").is_err());
}

#[test]
fn a_quota_at_msy_is_called_half_stable() {
    for case in ["h=125", "r=0.37, K=911, h=MSY"] {
        let scene = crate::scene("primer-quota", case);
        assert_eq!(scene.table.unwrap().rows.len(), 1, "{case}");
        assert!(scene.verdict.unwrap().headline.starts_with("Half-stable"), "{case}");
    }
}

#[test]
fn a_comma_that_could_mean_two_things_is_asked_about() {
    let read = |name: &str, text: &str| {
        figure("primer-effort").control(name).unwrap().read(text).map_err(|fault| fault.0)
    };
    assert!(read("x_0", "1,000").unwrap_err().contains("mean 1000 or 1?"));
    for (name, text, value) in [
        ("K", "1,500", 1500.0),
        ("r", "1,250", 1.25),
        ("x_0", "0,125", 0.125),
        ("x_0", "1,000.5", 1000.5),
        ("x_0", "1.000,5", 1000.5),
        ("x_0", "1.000", 1.0),
        ("x_0", "300 tonnes", 300.0),
        ("E", "1 boat", 1.0),
    ] {
        assert_eq!(read(name, text), Ok(value), "{text}");
    }
    assert!(read("x_0", "300 kg").unwrap_err().contains("“kg”"));
}

#[test]
fn an_answer_may_carry_its_own_unit_and_no_other() {
    for typed in [
        "300 tonnes",
        "300 t/yr",
        "300 tonnes per year.",
        "MSY = 300t",
        "about 300",
        "0.8*1,500/4",
        "0.8*1500/4 tonnes a year",
    ] {
        assert!(mark(typed, 300.0, "tonnes a year").right, "{typed}");
    }
    for typed in ["300 kg", "300 thousand", "300 million tonnes"] {
        assert!(
            mark(typed, 300.0, "tonnes a year").message.contains("The unit is “tonnes a year”"),
            "{typed}"
        );
    }
    assert!(
        ["2,235,000 tonnes", "2.24 Mt", "2.24"]
            .iter()
            .all(|typed| mark(typed, 2.235, "million tonnes").right)
    );
    assert!(["2π/√0.1301", "2π/√(0.1301) years"].iter().all(|typed| mark(typed, 17.42, "years").right));
    assert!(mark("4*pi", 12.57, "years").right && mark("$37.50", 37.5, "dollars a tonne").right);
}

#[test]
fn a_list_that_is_too_short_for_its_link_says_so() {
    let (settings, problems) = figure("cod-optimiser").read([("schedule", "0*4_100*3")]);
    assert_eq!(settings.list("schedule")[6..8], [100.0, 0.0]);
    assert!(problems[0].message.contains("only 7 of the 120"), "{problems:?}");
    assert!(figure("cod-optimiser").read([("schedule", "0*20_40*100")]).1.is_empty());
}

#[test]
fn a_readers_signs_are_shown_as_typed() {
    let text = "x' = -p x\npar p = 2 [0, 5] \"price {net}\" \"$/kg\"\ninit x = 1";
    let paths = bionomic_figures::lab::figure("lab-paths", text).unwrap();
    let price = paths.control("p").unwrap();
    assert_eq!(
        [&price.unit, &price.label].map(|words| paths.labels().html(words)),
        ["$/kg", "price {net} <var>p</var>"]
    );
}
