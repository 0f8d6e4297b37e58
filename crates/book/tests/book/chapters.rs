//! The rules that the book's own pages are held to.

use std::collections::HashSet;

use bionomic_book::{Book, Manuscript, Patience, Study, Surroundings};

fn sources() -> impl Iterator<Item = &'static Manuscript> {
    Book::whole().pages.iter().filter(|source| source.folder() != "guide/")
}

fn as_chapter(folder: &'static str, text: &str) -> Manuscript {
    let mut source = Manuscript::read(text).unwrap();
    source.folder = Some(folder);
    source.chapter = Book::whole().page(folder).unwrap().chapter;
    source
}

/// The primer's figures, and then `text`.
fn render(text: &str) -> Result<String, String> {
    let figures = ["effort", "yield", "rent"].map(|name| format!("::figure {name}: So. | Why?\n")).concat();
    let source =
        as_chapter("primer/", &format!("---\nchapter: primer\nnumber: P\n---\n{figures}\nMARK\n\n{text}\n"));
    let compiled = crate::compile_as(&source, "");
    let faults =
        Vec::from_iter([compiled.faults, compiled.warnings].concat().into_iter().map(|fault| fault.message));
    if faults.is_empty() {
        Ok(compiled.html.split("MARK").nth(1).unwrap().into())
    } else {
        Err(faults.join(" "))
    }
}

fn exercise(options: &str, solution: &str) -> Result<String, String> {
    render(&format!("::: exercise a\n{options}\n--- task\nt\n--- hint\nh\n--- solution\n{solution}\n:::"))
}

#[test]
fn an_exercise_accepts_its_own_solution_and_no_preset() {
    for (options, solution, named) in [
        ("answer: MSY", "It is 130.", "no number that would be marked right"),
        ("goal: yield: E > 1\nfree: E\nsolved: E=2", "[2](?yield.E=2)", "met at the start"),
        ("goal: yield: E > 30\nfree: E\nsolved: E=31", "[About 30](?yield.E=31)", "does not print E = 31"),
        ("goal: yield: E > 30\nfree: E\nsolved: E=31", "[31](?yield.E=30)", "first phrase"),
        ("goal: yield: E > 20\nfree: E\nsolved: E=31", "[31](?yield.E=31)", "preset “MSY”"),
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
        let mut rest = source.body();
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
                    source.title
                );
            }
        }
    }
}

#[test]
fn each_slide_asks_its_own_question_and_each_paper_is_cited_in_full() {
    let all = Vec::from_iter(sources());
    let lines = all.iter().flat_map(|source| source.body().lines());
    let asked = |line: &'static str| {
        line.strip_prefix("ask: ")
            .or(line.strip_prefix("::figure").and_then(|rest| Some(rest.split_once(" | ")?.1)))
    };
    let questions = Vec::from_iter(lines.filter_map(asked));
    assert_eq!(HashSet::<&&str>::from_iter(&questions).len(), Book::whole().figures().count());
    for source in all.iter().filter(|source| source.body().contains("::paper-check")) {
        let (_, citation) = source.body().split_once("**Source.**").unwrap();
        let has_journal_and_pages = citation.contains('*')
            && citation
                .split(' ')
                .any(|word| word.split_once('–').is_some_and(|(page, _)| page.parse::<u32>().is_ok()));
        assert!(has_journal_and_pages || citation.contains("Our copy lacks"), "{}", source.title);
    }
}

#[test]
fn a_fault_fails_the_build_and_is_named() {
    for (text, named) in [
        ("::figure nonesuch", "nonesuch"),
        ("::figure quota", "its point"),
        ("::figure quota: Again.", "a question for its slide"),
        ("::: figure quota\nview: quota\npoint: So.\nask: Why?\nset: h=9\n:::", "as they come"),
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
        html.contains("href=\"?primer-yield.E=50&amp;primer-yield.r=1#primer-yield\">Figure\u{A0}P.2</a>"),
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
fn a_chapter_must_show_its_claims_and_each_of_its_figures() {
    let text = &Book::whole().page("age-structure/").unwrap().text;
    for (line, named) in [("::paper-check", "no “::paper-check”"), ("::figure", "each of its figures once")]
    {
        let source = as_chapter("age-structure/", &text.replacen(line, "", 1));
        let surroundings = Surroundings::default();
        let fault =
            Study::open(&source, &surroundings, Some(Book::whole()), Patience::Patient).check_as_a_chapter();
        assert!(fault.unwrap_err().0.contains(named), "{line}");
    }
}

#[test]
fn every_numeric_exercise_has_other_numbers() {
    for source in sources() {
        assert_eq!(
            source.body().matches("\nanswer:").count() - source.body().matches("\n--- choices").count(),
            source.body().matches("\nvary:").count(),
            "{}",
            source.title
        );
    }
}

#[test]
fn the_golden_rule_chapter_has_its_closed_forms() {
    let book = Book::whole();
    // Clark's closed forms, and SciPy's integrals along the most rapid approach.
    for (name, case, formula, expected) in [
        ("rule", "", "crossing", 537.22813),
        ("tonne", "", "E_opt", 23.138593),
        ("tax", "", "rent_opt", 156.05969),
        ("tax", "", "tau_opt", 1.2554374),
        ("quota", "Q=golden_catch, span=2000", "price_end", 1.2554374),
        ("race", "", "value_rapid", 2184.6036),
        ("race", "x_0=100", "value_rapid", 976.07657),
        ("extinction", "", "stock_opt", 500.0 * (1.0 - 0.03 / 0.08)),
        ("species", "delta=0.2", "whale_stock", 58_997.5),
        ("species", "delta=0.05", "halibut_stock", 47.2161),
        ("fold", "", "stock_last", 600.0),
        ("fleets", "N=3", "rent", 75.0),
    ] {
        let figure = book.page("golden-rule/").unwrap().chapter.unwrap().figure(name).unwrap();
        let scene = figure.compute(&figure.settings_for(case).unwrap()).unwrap();
        crate::assert_close(&Vec::from_iter(scene.quantities.get(formula)), &[expected]);
    }
}

#[test]
fn a_figure_with_no_rust_has_whole_words_at_the_ends_of_its_controls() {
    for figure in Book::whole().figures().filter(|figure| !figure.model.is_empty()) {
        for (control, end) in
            figure.controls.iter().flat_map(|control| control.ends().map(|end| (control, end)))
        {
            let mut settings = figure.defaults();
            settings.set_list(&control.name, vec![end; control.defaults().len()]);
            let scene = figure.compute(&settings).unwrap();
            let sentence = figure.wording(&scene).html(&scene.sentence);
            assert!(
                !sentence.is_empty() && !sentence.contains("\"null\""),
                "{}: {sentence}",
                figure.link(&settings)
            );
        }
    }
}
