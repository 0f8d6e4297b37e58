use std::collections::HashSet;
use std::path::Path;

use anyhow::Result;

use crate::source::Manuscript;
use crate::{frame, links, markdown};

fn sources() -> Vec<Manuscript> {
    crate::files::manuscripts(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../web")).unwrap()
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

fn exercise(options: &str, solution: &str) -> Result<String> {
    render(&format!("::: exercise a\n{options}\n--- task\nt\n--- hint\nh\n--- solution\n{solution}\n:::"))
}

#[test]
fn an_exercise_accepts_its_own_solution_and_no_preset() {
    for (options, solution, named) in [
        ("answer: MSY", "It is 130.", "no number that would be marked right"),
        ("goal: yield: E > 1\nfree: E\nsolved: E=2", "[2](?yield.E=2)", "met at the start"),
        ("goal: yield: E > 30\nfree: E\nsolved: E=31", "[About 30](?yield.E=31)", "does not print E = 31"),
        ("goal: yield: E > 30\nfree: E\nsolved: E=31", "[31](?yield.E=30)", "first phrase"),
        ("goal: yield: E > 20\nfree: E\nsolved: E=31", "[31](?yield.E=31)", "the preset “MSY”"),
    ] {
        let message = format!("{:#}", exercise(options, solution).expect_err(options));
        assert!(message.contains(named), "{options}: {message}");
    }
}

/// What follows a slash, less its first factor.
fn after_a_factor(tex: &str) -> &str {
    let bracketed = |open: char, close: char| {
        tex.starts_with(open).then(|| tex.find(close).map_or("", |end| &tex[end + 1..]))
    };
    bracketed('(', ')').or(bracketed('{', '}')).unwrap_or_else(|| match tex.strip_prefix('\\') {
        Some(command) => command.trim_start_matches(|letter: char| letter.is_ascii_alphabetic()),
        None if tex.starts_with(|first: char| first.is_ascii_digit()) => {
            tex.trim_start_matches(|digit: char| digit.is_ascii_digit() || digit == '.')
        }
        None => tex.get(1..).unwrap_or(""),
    })
}

#[test]
fn a_slash_divides_by_one_factor_only() {
    const OPERATORS: [&str; 7] = ["\\le", "\\ge", "\\right", "\\quad", "\\qquad", "\\\\", "\\end"];
    for source in sources() {
        let mut rest = source.body.as_str();
        let mut text = String::new();
        while let Some((before, query)) = rest.split_once("{{") {
            text += before;
            rest = query.split_once("}}").unwrap().1;
        }
        for formula in (text + rest).replace("$$", "$").split('$').skip(1).step_by(2) {
            for (place, _) in formula.match_indices('/') {
                let mut next = after_a_factor(&formula[place + 1..]);
                while let Some(script) = next.strip_prefix(['_', '^']) {
                    next = after_a_factor(script);
                }
                let next = next.trim_start();
                let is_a_factor =
                    next.starts_with(|first: char| first.is_alphabetic() || "(\\".contains(first));
                assert!(
                    !is_a_factor || OPERATORS.iter().any(|sign| next.starts_with(sign)),
                    "{}: ${formula}$",
                    source.file
                );
            }
        }
    }
}

#[test]
fn each_slide_asks_its_own_question_and_each_paper_is_cited_in_full() {
    let all = sources();
    let figures =
        all.iter().flat_map(|source| source.body.lines()).filter(|line| line.starts_with("::figure"));
    let questions: Vec<&str> = figures.filter_map(|line| Some(line.split_once(" | ")?.1)).collect();
    assert_eq!(HashSet::<&&str>::from_iter(&questions).len(), bionomic_papers::figures().count());
    for source in all.iter().filter(|source| source.body.contains("::paper-check")) {
        let (_, citation) = source.body.split_once("**Source.**").unwrap();
        let has_journal_and_pages = citation.contains('*')
            && citation
                .split(' ')
                .any(|word| word.split_once('–').is_some_and(|(page, _)| page.parse::<u32>().is_ok()));
        assert!(has_journal_and_pages || citation.contains("Our copy lacks"), "{}", source.file);
    }
}

#[test]
fn a_fault_fails_the_build_and_is_named() {
    for (text, named) in [
        ("::figure nonesuch", "nonesuch"),
        ("::figure quota", "its point"),
        ("::figure quota: Again.", "a question for its slide"),
        ("::figure quota: Again. | Why?", "each of its figures once"),
        ("::: working\nnever closed", "never closed"),
        ("::paper-check", "no claims"),
        ("::sidebar", "not a directive"),
        ("{{E_MYS}}", "E_MYS"),
        ("{{x_star @ E=55}}", "does not exist"),
        ("{{yield: catch @ Q=1}}", "“Q”"),
        ("[go](?yield.E=1000)", "out of range"),
        ("[go](#nowhere)", "leads nowhere"),
        ("[go](atlas/)", "no page"),
        ("[go](?effort.E=58)", "verdict, “unstable”"),
        (r#"[go](?effort.E=49.9999988 "undecided")"#, "verdict, “stable”"),
        (r#"[go](?yield.E=10 "overfished")"#, "it promises “overfished”"),
        ("[go](?yield+E=12)", "to a quantity"),
        ("{{rent: E_OAE}}", "“none” at p = 0.2"),
        (r"$\fracc{1}{2}$", "fracc"),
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
    let html = exercise("answer: yield: 2*r*K @ r=1, E=E_MSY", "2000").unwrap();
    assert!(html.contains(r#"data-answer="2000""#), "{html}");
    let html =
        exercise("goal: yield: E > 55\nstart: r=1, E=E_MSY\nfree: E\nsolved: E=56", "[56](?yield.r=1&E=56)")
            .unwrap();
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

#[test]
fn front_matter_stays_text() {
    let text = "---\ntitle: <b>Cod</b> & co\nquestion: Why?\nsummary: \"><script>\n---\n";
    let source = Manuscript::parse("notes.md", "notes/", None, text).unwrap();
    let page = markdown::render(&source, &[]).unwrap();
    let html = frame::document(&page, &[], &frame::Site { modules: Vec::new(), reloader: "" }).0;
    assert!(html.contains("<h1>&lt;b&gt;Cod&lt;/b&gt; &amp; co</h1>"), "{html}");
    assert!(html.contains(r#"content="&quot;&gt;&lt;script&gt;""#), "{html}");
}
