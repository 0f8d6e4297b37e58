use bionomic_book::{Book, Manuscript};
use serde_json::{Value, json};

use crate::{AFTER_LOGISTIC, LOGISTIC, SAMPLE, assert_close, compile, html, values};

#[test]
fn the_sample_of_format_1_gives_its_closed_forms() {
    let page = html(SAMPLE);
    assert_close(&values(&page)[..4], &[40.0, 300.0, 40.0, 40.0]);
    assert!(
        page.contains(r#"href="?lesson-run.h=45#lesson-run""#) && page.contains("Figure\u{A0}2</a>"),
        "{page}"
    );
    assert!(page.contains(r#"data-follows="lesson-fold" data-digits="3">40</mn>"#), "{page}");
}

#[test]
fn numbers_come_from_the_model_in_any_case() {
    let asked = "{{MSY}} {{100 MSY/K}} {{MSY @ r=0.8, K=max(400, 500)}} {{catch @ x=500}} {{catch_0}} {{x_end @ E=25}} {{P2_x}} {{sea: x_0}}";
    assert_close(
        &values(&html(&format!("{LOGISTIC}{asked}"))),
        &[125.0, 12.5, 100.0, 50.0, 80.0, 500.0, 800.0, 800.0],
    );
    let greek = "```model\nx' = α x - f(x)\nf(u) = β u^2\npar α = 2, β = 0.5\n```\n{{α/β}} {{alpha @ α=3}} {{f(4) @ beta=2}} {{erf(0)}}";
    assert_close(&values(&html(greek)), &[4.0, 3.0, 32.0, 0.0]);
}

#[test]
fn a_name_is_of_the_model_above_unless_only_another_has_it() {
    let lake = "```model lake hidden\ny' = K - y\npar K = 7\n```\n";
    assert_close(
        &values(&html(&format!("{LOGISTIC}{{{{K}}}}\n{lake}{{{{K}}}} {{{{sea: K}}}} {{{{MSY}}}}"))),
        &[1000.0, 7.0, 1000.0, 125.0],
    );
}

#[test]
fn a_figure_takes_its_own_defaults_buttons_and_scenarios() {
    let options = "set: E=r/(2 q), span=300\npreset: Boom @ E=40\njump: Half @ x_0=MSY\nplay: E = 0..50\npin: No boats @ E=0\ny: 1..2000 log";
    let page = html(&format!(
        "{LOGISTIC}::: figure a\n{options}\n:::\n{{{{a: x_end}}}} {{{{a: catch_end}}}} [rest](?a.E=10)"
    ));
    assert_close(&values(&page), &[500.0, 125.0]);
    let spec = page.split(r#" spec=""#).nth(1).unwrap().split('"').next().unwrap().replace("&quot;", "\"");
    let spec: Value = serde_json::from_str(&spec).unwrap();
    assert_eq!(spec["values"], json!([["E", "25"], ["span", "300"]]));
    assert_eq!(spec["presets"][0], json!({ "case": { "label": "Boom", "changes": [["E", 40.0]] } }));
    assert!(page.contains("?lesson-a.E=10#"), "{page}");
}

#[test]
fn every_view_opens_and_gives_the_quantities_that_the_guide_names() {
    let model = LOGISTIC.replace("MSY = r K/4", "rent = 2 catch - 6 E");
    let figures = "::: figure a\nview: economy\n:::\n::: figure b\nview: bifurcation\nparameter: E\n:::\n\
        ::: figure c\nview: map\nparameter: E, r\n:::\n::: figure d\nview: policy\n:::\n::: figure e\nview: plot\nplot: catch\nagainst: x\n:::\n";
    let page = html(&format!(
        "{model}{figures}{{{{a: E_MSY}}}} {{{{a: E_MEY}}}} {{{{a: E_OAE}}}} {{{{a: steady_catch}}}} {{{{b: point1_value}}}} {{{{e: catch_end}}}}"
    ));
    assert_close(&values(&page), &[25.0, 17.5, 35.0, 80.0, 50.0, 80.0]);
}

#[test]
fn each_fault_is_at_its_line_and_column_and_names_its_cause() {
    for (text, line, column, named) in [
        ("Some {{MYS}}.", 0, 6, "MSY"),
        ("{{MSY}} and {{MSY", 0, 13, "never closed"),
        ("{{K}} $\\fracc{1}{2}$", 0, 7, "fracc"),
        ("{{MSY | 0}}", 0, 1, "from 1 to 15"),
        ("{{sqrt(-K)}}", 0, 1, "does not exist"),
        ("[go](?nowhere.E=1)", 0, 1, "no figure named"),
        ("a\nb [go](#nowhere)", 1, 3, "leads nowhere"),
        ("::: figure a\nview: pahts\n:::", 1, 7, "bifurcation"),
        ("::: figure a\nplot: x, y\n:::", 1, 7, "“y”"),
        ("::: figure a\nview: plot\ncontrols: F\n:::", 2, 11, "“F”"),
        ("::: figure a\nmodel: lake\n:::", 1, 8, "sea"),
        ("::: figure a\nview: policy\n:::", 1, 7, "rent"),
        ("::: figure a\ncolour: red\n:::", 1, 1, "not an option"),
        ("::: figure a\nset: E=99\n:::", 1, 6, "out of range"),
        ("::: figure a\n:::\n::: figure a\n:::", 2, 1, "already named"),
        ("::: figure a b\n:::", 0, 1, "cannot be a name"),
        ("::: figure a\n\n::: note\n:::", 0, 1, "never closed"),
        ("::: figure a\n:::\n[go](?a.E=61)", 2, 1, "out of range"),
        ("::: figure a\n:::\n[go](?a.E=5 \"unstable\")", 2, 1, "verdict, “stable”"),
        ("::: figure a\n:::\n{{a: P3_x}}", 2, 1, "The figure says"),
        ("    ::: note\n    a\n    :::", 0, 1, "indented"),
        ("<!-- a\nb -->\n{{Q}}", 2, 1, "“Q”"),
        ("{{4,000,000}}", 0, 1, "no comma"),
        ("{{E > 1 and r < 2}}", 0, 1, "(a > 1) * (b < 2)"),
        (
            "```model b\nn(t+1) = n/2\n```\n::: figure a\nview: economy\n:::",
            4,
            7,
            "which parameter is the control",
        ),
        ("::: figure a\nview: economy\ncontrol: F\n:::", 2, 10, "“F”"),
        ("::: figure a\nview: economy\nbounds: 9..1\n:::", 2, 9, "lower one first"),
        ("::: figure a\nview: economy\ndiscount: 0.1\n:::", 2, 11, "set: discount=0.1"),
        ("::: figure a\ncontrol: E\n:::", 1, 10, "write “controls:”"),
        ("::: figure a\nsay: It ends at {{y_end}}.\n:::", 1, 6, "“y_end”"),
        ("::: figure a\nsay: At $\\delta$.\n:::", 1, 6, "no TeX"),
        ("::: figure a\nsay: {{x_end @ E=0}} now.\n:::", 1, 6, "fixed case"),
        ("::: figure a\nsay: It costs $5.\n:::", 1, 6, "each $"),
        ("::: sidebar\n:::", 0, 1, "not a directive"),
        (":::", 0, 1, "closes nothing"),
        ("::paper-check", 0, 1, "chapter: tax"),
        ("```model b\ny' = -y\n  z' = k y\n```", 2, 8, "k"),
        ("```model b\ny' = -y\n", 0, 1, "never closed"),
        ("```model b\ny' = y^2\ninit y = 1\n```\n{{y_end}}", 4, 1, "does not reach its end"),
    ] {
        let faults = compile(&format!("{LOGISTIC}{text}")).faults;
        let [fault] = &faults[..] else { panic!("{text}: {faults:?}") };
        assert!(
            (fault.line, fault.column) == (AFTER_LOGISTIC + line, column) && fault.message.contains(named),
            "{text}: {fault}"
        );
    }
}

#[test]
fn all_faults_are_listed_and_none_is_blamed_on_what_depends_on_it() {
    let text = SAMPLE.replace("growth - h", "growth - hh").replace("[](#fold)", "$\\nonesuch$");
    assert_eq!(Vec::from_iter(compile(&text).faults.iter().map(|fault| fault.line)), [9, 22]);
}

#[test]
fn a_models_discount_rate_is_used() {
    let model = LOGISTIC.replace("MSY = r K/4", "rent = 2 catch - 6 E\npar discount = 0.2");
    let figure = "::: figure a\nview: economy\n:::\n{{a: E_opt}} {{a: E_opt @ discount=0.1}}";
    // Clark's golden rule for the Schaefer model, where open access leaves 0.3 of the capacity.
    let best = |discount: f64| {
        let middle = 1.3 - discount / 0.5;
        50.0 * (1.0 - (middle + (middle * middle + 8.0 * 0.3 * discount / 0.5).sqrt()) / 4.0)
    };
    assert_close(&values(&html(&format!("{model}{figure}"))), &[best(0.2), best(0.1)]);
    let with_delta = html(&format!("{}{figure}", model.replace("discount", "δ")));
    assert_close(&values(&with_delta), &[best(0.2), best(0.1)]);
}

#[test]
fn a_figure_of_a_chapter_with_no_rust_is_copied_and_can_be_changed() {
    let html = html("::: figure a\nview: golden-rule-tax\nset: c=8\ncontrols: c\n:::\n{{a: stock_OAE}}");
    assert_close(&values(&html), &[400.0]);
    assert!(html.contains(" model=") && html.contains("&quot;view&quot;:&quot;economy&quot;"), "{html}");
}

#[test]
fn prices_are_not_maths() {
    assert!(html(r"From $5-$10, or $3 and $4 \[1\].").contains("From $5-$10, or $3 and $4 [1]."));
}

#[test]
fn code_is_left_as_it_was_written() {
    let page = html("`<!-- c -->` `{{a}}` and `{{`\n\n````\n```model x\n::: figure\n{{b}}\n```\n````\n");
    assert!(
        page.contains("-- c --")
            && page.contains("<code>{{a}}</code>")
            && page.contains("```model x\n::: figure\n{{b}}\n```\n</code>"),
        "{page}"
    );
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let curly = SAMPLE.replace('\'', "’").replace(" \"", " “").replace('"', "”");
    let plain = html(SAMPLE);
    for text in [
        SAMPLE.replace('\n', "\r\n"),
        SAMPLE.replace('\n', "\r"),
        format!("\u{FEFF}{SAMPLE}"),
        format!("\n\n{}", SAMPLE.trim_end()),
        SAMPLE.replace(":::\n", ":::  \n").replace("--- ", "— ").replace("..", "…"),
        SAMPLE.replace("title: How small is too small?", "Title: \"How small is too small?\"\ndate: today"),
        format!("# How small is too small?\n{}", SAMPLE.splitn(3, "---\n").last().unwrap()),
        SAMPLE.replace("--- ", r"\-\-- ").replace("$x$", r"\( x \)"),
        SAMPLE.replace("## Exercises", "<!-- ::: exercise old\n```model\n``` -->\n## Exercises"),
        curly,
    ] {
        let unnamed = |html: &str| {
            Vec::from_iter(html.split(' ').filter(|word| !word.starts_with("data-name"))).join(" ")
        };
        assert_eq!(unnamed(&html(&text)), unnamed(&plain), "{text}");
    }
}

#[test]
fn a_text_past_a_limit_or_of_a_later_format_is_refused() {
    assert!(Manuscript::read(&"é".repeat(100_001)).unwrap_err().message.contains("200 kB"));
    assert_eq!(Manuscript::read("---\ntitle: a\nformat: 2\n---\n").unwrap_err().line, 3);
    let figures = String::from_iter((0..41).map(|index| format!("::: figure f{index}\n:::\n")));
    let compiled = compile(&format!("{LOGISTIC}{figures}"));
    assert!(compiled.faults[0].line == AFTER_LOGISTIC + 80 && !compiled.html.contains("bionomic-figure"));
    assert!(
        compile(&format!("${}x{}$", "{ ".repeat(300), " }".repeat(300))).faults[0].message.contains("Split")
    );
}

/// Each output of a compilation as a job.
fn stages(text: &str, book: Option<&'static Book>) -> Vec<Value> {
    let mut job =
        bionomic_book::start(&json!({ "text": text, "surroundings": { "root": "../" } }).to_string(), book)
            .unwrap();
    let mut outputs = Vec::new();
    loop {
        let step = job.advance();
        outputs.extend(step.improved.then(|| serde_json::from_slice::<Value>(&job.output()).unwrap()));
        if step.done == 1.0 {
            return outputs;
        }
    }
}

#[test]
fn a_job_gives_the_text_first_and_then_what_patience_would() {
    let outputs = stages(SAMPLE, None);
    let first = outputs[0]["html"].as_str().unwrap();
    assert!(first.contains(">40</span> tonnes a year") && first.contains(">…</span> tonnes"), "{first}");
    assert_eq!(outputs.last().unwrap()["html"], html(SAMPLE));
    assert_eq!(
        stages(&SAMPLE.replace("A herd", "A bed"), None).len(),
        1,
        "an edit to the prose runs no figure"
    );
}

#[test]
fn a_program_without_the_book_says_when_it_needs_it() {
    for (text, wants) in [
        ("[a](primer/)", false),
        ("[a](primer/#quota)", true),
        ("::: figure a\nview: tax-hopf\n:::", true),
        ("---\nchapter: cod\n---\n", true),
    ] {
        assert_eq!(stages(text, None)[0]["wantsMore"], wants, "{text}");
    }
}

#[test]
fn a_copy_of_a_chapter_is_a_lesson_with_the_same_numbers() {
    for (source, chapter) in
        Book::whole().chapters().filter(|(_, chapter)| ["primer", "stage-structure"].contains(&chapter.id))
    {
        let copy = compile(&Book::whole().copy_of(chapter.id).unwrap());
        assert_eq!([copy.faults, copy.warnings], [[], []]);
        assert_eq!(values(&copy.html), values(&crate::compile_as(source, "").html));
        assert!(!copy.html.contains(&format!("href=\"?{}-", chapter.id)));
    }
}

#[test]
fn the_primers_views_take_a_copys_numbers_and_refuse_its_new_equations() {
    let copy = Book::whole().copy_of("primer").unwrap();
    let richer =
        compile(&(copy.replacen("par K = 1000", "par K = 1200", 1) + "\n{{yield: MSY}} {{chapter: MSY}}"));
    assert_close(values(&richer.html).last_chunk::<2>().unwrap(), &[150.0, 150.0]);
    assert!(richer.warnings[0].message.contains("promises “lands 125”"));
    assert!(
        matches!(&richer.faults[..], [only] if only.message.contains("does not meet the goal")),
        "{:?}",
        richer.faults
    );
    let added = compile(
        &(Book::whole().copy_of("cod").unwrap().split("\n::figure").next().unwrap().to_string()
            + "\n{{E}}\n"
            + LOGISTIC),
    );
    assert_eq!(values(&added.html).last(), Some(&40.0));
    let faults = compile(&copy.replacen("(1 - x/K)\ncatch", "(1 - x/K)^2\ncatch", 1)).faults;
    assert!(faults[0].message.contains("only the equations"), "{faults:?}");
}

#[test]
fn the_guides_lesson_is_sound() {
    let guide = include_str!("../../../../docs/writing-chapters.md");
    let compiled = compile(guide.split("````\n").nth(1).unwrap());
    assert_eq!([compiled.faults, compiled.warnings], [[], []]);
}
