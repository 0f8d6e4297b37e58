use std::collections::BTreeSet;

use bionomic_book::{Answer, Book, Manuscript, Patience, Question, Study, Surroundings};
use serde_json::Value;

use crate::{AFTER_LOGISTIC, LOGISTIC, SAMPLE, assert_close, compile, compile_for};

fn lesson(options: &str, task: &str) -> String {
    format!("{LOGISTIC}::: exercise a\n{options}\n--- task\n{task}\n:::\n::: figure run\n:::\n")
}

fn question(text: &str, student: &str) -> Question {
    let mut compiled = compile_for(text, student);
    assert_eq!(compiled.faults, [], "{text}");
    compiled.questions.remove(0)
}

fn given(question: &Question, name: &str) -> f64 {
    question.given.iter().find(|given| given.0 == name).unwrap().1
}

fn number(question: &Question) -> f64 {
    let Answer::Number { value, .. } = question.answer else { panic!("{question:?}") };
    value
}

fn right(question: &Question) -> &str {
    let Answer::Choice { options, right } = &question.answer else { panic!("{question:?}") };
    &options[*right]
}

#[test]
fn students_get_the_numbers_of_format_1_whatever_else_is_edited() {
    let drawn: Vec<(String, Value)> =
        serde_json::from_str(include_str!("../../../../tests/samples/variants-1.json")).unwrap();
    let edited = SAMPLE.replace("How small", "How tiny").replace(
        "r = 0.2..0.6 step 0.05, K = 300..800 step 50",
        "K = 300..800 step 50\nvary: r = 0.2..0.6 step 0.05",
    );
    for text in [SAMPLE, &edited] {
        for (student, expected) in &drawn {
            let posed = question(text, student);
            let [r, k, h] = ["r", "K", "h"].map(|name| expected[name].as_f64().unwrap());
            assert_eq!(["r", "K", "h"].map(|name| given(&posed, name)), [r, k, h], "{student}");
            assert_close(&[number(&posed)], &[(r - (r * r - 4.0 * r * h / k).sqrt()) * k / (2.0 * r)]);
        }
    }
}

#[test]
fn a_figures_results_and_phrases_take_the_students_numbers() {
    let text =
        lesson("vary: E = 5..80 step 5\nanswer: run: P2_x", "At {{E}}, [see](?run) {{run: catch_end | 9}}.");
    for student in ["a", "b", "c", "d", "e", "f"] {
        let posed = question(&text, student);
        let effort = given(&posed, "E");
        assert!(effort < 50.0, "past that, there is no second equilibrium");
        assert_close(&[number(&posed)], &[1000.0 - 20.0 * effort]);
        assert!(
            !posed.task.contains("data-follows")
                && (effort == 10.0 || posed.task.contains(&format!("lesson-run.E={effort}#")))
        );
    }
}

#[test]
fn a_given_number_is_shown_in_full_and_a_range_keeps_both_ends() {
    let text = lesson("vary: r = 0.1231..0.1233, n = -0.1..0.1\nanswer: r + n", "{{r}} {{n}}");
    let all = Vec::from_iter((0..60).map(|student| question(&text, &student.to_string())));
    let seen = |name| BTreeSet::from_iter(all.iter().map(|posed| given(posed, name).to_string()));
    assert_eq!(Vec::from_iter(seen("r")), ["0.1231", "0.1232", "0.1233"]);
    assert_eq!(Vec::from_iter(seen("n")), ["-0.1", "0", "0.1"]);
    assert!(all.iter().all(|posed| posed.task.contains(&format!(">{}<", given(posed, "r")))));
}

#[test]
fn a_rare_variant_is_found_for_every_student() {
    let text = lesson("vary: n = 1..3000\nrequire: n == 2718\nanswer: n", "{{n}}");
    assert!(["", "a", "b"].iter().all(|student| number(&question(&text, student)) == 2718.0));
}

#[test]
fn choices_are_computed() {
    assert_eq!(right(&question(&lesson("answer: run: P1_verdict", "?"), "")), "unstable");
    assert_eq!(right(&question(&lesson("answer: P1_verdict @ E=55", "?"), "")), "stable");
    let own = lesson("vary: E = {20, 55}\nanswer: if(q E > r, 1, 2)", "{{E}}\n--- choices\n- dies\n- lives");
    for student in ["a", "b", "c", "d"] {
        let posed = question(&own, student);
        assert_eq!(right(&posed), if given(&posed, "E") > 50.0 { "dies" } else { "lives" });
    }
    // The trace is -d and the determinant k.
    let spring =
        "```model\nx' = y\ny' = -k x - d y\npar k = 1, d = 1\ninit x = 0.1 [-1, 1], y = 0 [-1, 1]\n```\n";
    for (case, kind) in
        [("d=1", "spiral sink"), ("d=3", "sink"), ("d=-1", "spiral source"), ("k=-1", "saddle")]
    {
        let text = format!("{spring}::: exercise a\nanswer: P1_kind @ {case}\n--- task\n?\n:::");
        assert_eq!(right(&question(&text, "")), kind);
    }
}

#[test]
fn each_fault_is_at_its_line() {
    for (options, line, named) in [
        ("vary: E = 60..90\nanswer: sqrt(r - q E)", 1, "No variant"),
        ("answer: sqrt(-1)", 1, "does not exist"),
        ("vary: E = 1..9\nanswer: Q", 2, "“Q”"),
        ("vary: k = 1..9\nanswer: MSY", 1, "no parameter"),
        ("vary: MSY = 1..9\nanswer: MSY", 1, "worked out by the model"),
        ("vary: r = 0,4..0,8\nanswer: r", 1, "neither a range"),
        ("vary: K = {10,000, 20,000}\nanswer: K", 1, "no comma"),
        ("vary: r = 9..1\nanswer: r", 1, "lower end"),
        ("vary: r = 1..9 step 0\nanswer: r", 1, "above zero"),
        ("vary: r = 0..1 step 1e-9\nanswer: r", 1, "a million"),
        ("answer: r\ntolerance: near", 2, "not a number"),
        ("unit: t", 0, "either"),
        ("goal: run: x_end > 5", 1, "met at the start"),
        ("goal: run: x_end", 1, "a condition"),
        ("goal: run: x_end > 900\nfree: E\nsolved: E=9", 3, "does not meet"),
    ] {
        let faults = compile(&lesson(options, "{{1}}")).faults;
        let [fault] = &faults[..] else { panic!("{options}: {faults:?}") };
        assert!(fault.line == AFTER_LOGISTIC + line && fault.message.contains(named), "{options}: {fault}");
    }
}

#[test]
fn what_would_mislead_a_student_draws_a_warning() {
    for (options, task, named) in [
        ("vary: r = 0.2..0.9\nanswer: MSY", "What is it?", "does not show r"),
        ("answer: MSY", "?\n--- solution\nIt is 130.", "prints no number"),
        ("answer: MSY @ r=0.8", "{{r}}", "shows it unchanged"),
        ("answer: catch", "?", "at the start"),
        ("goal: run: x_end > 900", "?", "can be met"),
    ] {
        let warnings = compile(&lesson(options, task)).warnings;
        assert!(warnings.len() == 1 && warnings[0].message.contains(named), "{options}: {warnings:?}");
    }
    assert_eq!(compile(&lesson("vary: r = 0.2..0.9\nanswer: r", "MSY is {{MSY}}.")).warnings, []);
}

#[test]
fn a_bank_has_different_variants_with_their_numbers_in_the_tex_and_no_goal() {
    let source = Manuscript::read(SAMPLE).unwrap();
    let surroundings = Surroundings::default();
    let study = Study::open(&source, &surroundings, Some(Book::whole()), Patience::Patient);
    let tasks = |count| {
        let bank = study.bank(count, |tex, _| format!("[{tex}]")).unwrap();
        assert_eq!(Vec::from_iter(bank.exercises.iter().map(|exercise| &*exercise.id)), ["least", "lower"]);
        assert_eq!(bank.exercises[1].variants.len(), 1);
        Vec::from_iter(bank.exercises[0].variants.iter().map(|variant| variant.task.clone()))
    };
    assert_eq!(BTreeSet::from_iter(tasks(20)).len(), 20);
    let grid = (4..=12).flat_map(|r| (6..=16).flat_map(move |k| [20, 35, 50].map(|h| 8 * h <= 5 * r * k)));
    let possible = grid.filter(|&has_a_root| has_a_root).count();
    // Exactly at MSY, rounding decides.
    assert!((possible - 5..=possible).contains(&BTreeSet::from_iter(tasks(500)).len()));
    assert!(tasks(1)[0].starts_with("<p>With [r = 0."));
}

#[test]
fn a_task_shows_the_numbers_that_its_answer_was_worked_from() {
    let lake = "```model lake\ny' = r (K - y)\npar r = 0.2, K = 50\n```\n";
    let text = format!(
        "{LOGISTIC}::: figure run\nset: r=0.8\n:::\n{lake}::: exercise a\nvary: E = 11..29\nanswer: run: P2_x\n--- task\n{{{{K}}}} {{{{q E/r/3}}}}\n:::"
    );
    let posed = question(&text, "a");
    let shown = Vec::from_iter(
        posed.task.split("</span>").filter_map(|part| part.rsplit('>').next()?.parse::<f64>().ok()),
    );
    assert_close(&[number(&posed)], &[shown[0] * (1.0 - 3.0 * shown[1])]);
}

#[test]
fn zero_is_right_for_a_stock_that_has_all_but_died_out() {
    for (effort, accepts_zero) in [(56, true), (49, false)] {
        let posed = question(&lesson(&format!("set: E={effort}\nanswer: run: x_end"), "?"), "");
        let Answer::Number { value, tolerance } = posed.answer else { panic!() };
        assert!(value > 0.0 && (tolerance >= value) == accepts_zero, "{posed:?}");
    }
}

#[test]
fn a_tie_is_a_tie_and_a_choice_is_never_doubled() {
    let choices = "?\n--- choices\n1. it dies\n   out, as $qE > r$\n2. it lives\n--- solution\n{{answer}}";
    assert_eq!(
        right(&question(&lesson("set: E=35, r=0.35\nanswer: if(q E > r, 1, 2)", choices), "")),
        "it lives"
    );
    assert!(question(&lesson("answer: 1", choices), "").solution.contains("<math"));
    let doubled =
        lesson("vary: E = {25, 30}\nanswer: 2", "{{E}}\n--- choices\n{{E}} boats\n{{r/(2 q)}} boats");
    assert!(["a", "b", "c", "d"].iter().all(|student| given(&question(&doubled, student), "E") == 30.0));
}

#[test]
fn a_number_in_a_formula_stays_one_number() {
    let task = r"$\sqrt{{K}}$ $\frac{{K}}{{E}}$ $1 + {{a}}^2$ $2{{E}}$ $x = {{a}}$ $e^{{a}}$ $5%$";
    let source = Manuscript::read(&lesson("set: a=-3\nanswer: a", task)).unwrap();
    let surroundings = Surroundings::default();
    let study = Study::open(&source, &surroundings, Some(Book::whole()), Patience::Patient);
    let bank = study.bank(1, |tex, _| tex.into()).unwrap();
    assert_eq!(
        bank.exercises[0].variants[0].task,
        "<p>\\sqrt{1000} \\frac{1000}{10} 1 + (-3)^2 2(10) x = -3 e^{-3} 5\\%</p>\n"
    );
    assert!(!study.page().article.contains("8765"));
}

#[test]
fn a_student_may_type_large_numbers_in_the_usual_ways() {
    for typed in ["4.45x10^6", "4.45 x 10^6 tonnes", "4.45 million tonnes", "4450 thousand"] {
        assert!(bionomic_figures::mark(typed, 4.45e6, "tonnes").right, "{typed}");
    }
}
