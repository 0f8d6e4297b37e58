mod chapters;
mod exercises;
mod lessons;
mod strangers;

use bionomic_book::{Book, Fault, Manuscript, Patience, Question, Study, Surroundings};

const SAMPLE: &str = include_str!("../../../../tests/samples/lesson-1.md");
const LOGISTIC: &str = "```model sea\nx' = r x (1 - x/K) - q E x\ncatch = q E x\nMSY = r K/4\n\
    par E = 10 [0, 60], r = 0.5, K = 1000, q = 0.01\ninit x = 800 [0, 1200]\ntime [0, 200]\n```\n";
/// What follows it starts on this line.
const AFTER_LOGISTIC: usize = 9;

struct Compiled {
    html: String,
    faults: Vec<Fault>,
    warnings: Vec<Fault>,
    questions: Vec<Question>,
}

fn compile_as(source: &Manuscript, student: &str) -> Compiled {
    let surroundings =
        Surroundings { root: "../".into(), student: student.into(), ..Surroundings::default() };
    let study = Study::open(source, &surroundings, Some(Book::whole()), Patience::Patient);
    let html = study.page().main().0;
    Compiled { html, questions: study.questions(), faults: study.faults(), warnings: study.warnings() }
}

fn compile_for(text: &str, student: &str) -> Compiled {
    compile_as(&Manuscript::read(text).unwrap(), student)
}

fn compile(text: &str) -> Compiled {
    compile_for(text, "")
}

/// Of a text that must have no fault.
fn html(text: &str) -> String {
    let compiled = compile(text);
    assert_eq!(compiled.faults, [], "{text}");
    compiled.html
}

/// Each `data-value`, in order.
fn values(html: &str) -> Vec<f64> {
    html.split(r#"data-value=""#)
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap().parse().unwrap())
        .collect()
}

fn assert_close(found: &[f64], expected: &[f64]) {
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-5 * b.abs().max(1e-3);
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_close),
        "{found:?}, not {expected:?}"
    );
}
