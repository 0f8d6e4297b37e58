use std::path::Path;

use anyhow::Result;

use crate::source::Source;
use crate::{links, markdown};

fn sources() -> Vec<Source> {
    Source::all(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../web")).unwrap()
}

/// The primer, with `text` added at the end.
fn render(text: &str) -> Result<String> {
    let mut all = sources();
    let index = all.iter().position(|source| source.folder == "primer/").unwrap();
    let figures: Vec<&str> = all[index].body.lines().filter(|line| line.starts_with("::figure")).collect();
    all[index].body = format!("{}\n\nMARK\n\n{text}\n", figures.join("\n"));
    let page = markdown::render(&all[index], &all)?;
    let added = page.html.split("MARK").nth(1).unwrap().to_string();
    links::check(&[page])?;
    Ok(added)
}

#[test]
fn a_fault_fails_the_build_and_is_named() {
    for (text, named) in [
        ("::figure nonesuch", "nonesuch"),
        ("::figure quota", "its point"),
        ("::figure quota: Again.", "each of its figures once"),
        ("::: working\nnever closed", "never closed"),
        ("::paper-check", "no claims"),
        ("::sidebar", "not a directive"),
        ("{{E_MYS}}", "E_MYS"),
        ("{{x_star @ E=55}}", "does not exist"),
        ("{{yield: catch @ Q=1}}", "“Q”"),
        ("[go](?yield.E=1000)", "out of range"),
        ("[go](#nowhere)", "leads nowhere"),
        ("[go](atlas/)", "no page"),
        (r"$\fracc{1}{2}$", "fracc"),
        (
            "::: exercise a\ngoal: yield: E > 1\nfree: E\nsolved: E=2\n--- task\nt\n--- hint\nh\n--- solution\ns\n:::",
            "met at the start",
        ),
    ] {
        let message = format!("{:#}", render(text).expect_err(text));
        assert!(message.contains(named), "{text}: {message}");
    }
}

#[test]
fn numbers_are_computed_in_prose_and_in_maths() {
    let html = render(r"{{2*MSY @ K=500}} and $E = \frac{{{yield: E_MSY}}}{1}$").unwrap();
    assert!(html.contains(r#"data-quantity="2*MSY @ K=500""#) && html.contains(">125</span>"), "{html}");
    assert!(html.contains(r#"data-follows="primer-yield" data-digits="3">25</mn>"#), "{html}");
    assert!(html.contains(r#"<mi class="orange">E</mi>"#), "{html}");
}

#[test]
fn a_link_sets_a_figure_and_can_name_it() {
    let html = render("[](?yield.r=1&E=E_MSY)").unwrap();
    assert!(
        html.contains("href=\"?primer-yield.E=50&amp;primer-yield.r=1#primer-yield\">Figure\u{A0}P.4</a>"),
        "{html}"
    );
}

#[test]
fn an_exercise_leaves_the_page_nothing_to_work_out() {
    let exercise = |options: &str| {
        render(&format!("::: exercise a\n{options}\n--- task\nt\n--- hint\nh\n--- solution\ns\n:::")).unwrap()
    };
    let html = exercise("answer: yield: 2*r*K @ r=1, E=E_MSY");
    assert!(html.contains(r#"data-answer="2000""#), "{html}");
    let html = exercise("goal: yield: E > 55\nstart: r=1, E=E_MSY\nfree: E\nsolved: E=56");
    assert!(html.contains(r#"data-start="E=50&amp;r=1""#), "{html}");
}

#[test]
fn a_chapter_with_claims_must_show_them() {
    let mut all = sources();
    let index = all.iter().position(|source| source.folder == "age-structure/").unwrap();
    all[index].body = all[index].body.replace("::paper-check", "");
    let message = format!("{:#}", crate::directives::expand(&all[index], &all).unwrap_err());
    assert!(message.contains("no `::paper-check`"), "{message}");
}
