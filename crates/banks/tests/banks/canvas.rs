use std::collections::HashSet;
use std::io::{Cursor, read_to_string};

use bionomic_banks::qti::{maths, write};
use roxmltree::Document;
use zip::ZipArchive;

use crate::*;

/// By way of the manifest.
fn quiz_in(bank: &Bank) -> String {
    let mut zip = ZipArchive::new(Cursor::new(write(bank))).unwrap();
    let manifest = read_to_string(zip.by_name("imsmanifest.xml").unwrap()).unwrap();
    let manifest = Document::parse(&manifest).unwrap();
    assert_eq!(first(manifest.root(), "resource").attribute("type"), Some("imsqti_xmlv1p2"));
    read_to_string(zip.by_name(first(manifest.root(), "file").attribute("href").unwrap()).unwrap()).unwrap()
}

/// The score, and the feedback that is shown, by QTI's rules.
fn marked(item: Node, response: f64) -> (u32, Vec<String>) {
    let holds = |test: Node| {
        let given = || test.text().unwrap().parse::<f64>().unwrap();
        match test.tag_name().name() {
            "other" => true,
            "varequal" => response == given(),
            "vargte" => response >= given(),
            "varlte" => response <= given(),
            name => panic!("{name} is not a test"),
        }
    };
    let mut score = 0;
    let mut shown = Vec::new();
    for rule in all(item, "respcondition") {
        if !first(rule, "conditionvar").children().filter(Node::is_element).all(holds) {
            continue;
        }
        score = all(rule, "setvar").first().map_or(score, |set| set.text().unwrap().parse().unwrap());
        for link in all(rule, "displayfeedback") {
            let is_linked = |feedback: &Node| feedback.attribute("ident") == link.attribute("linkrefid");
            let feedback = all(item, "itemfeedback").into_iter().find(is_linked).unwrap();
            shown.push(text_nodes(&text(feedback, "mattext")).concat());
        }
        if rule.attribute("continue") == Some("No") {
            break;
        }
    }
    (score, shown)
}

/// A student does as the task says, and Canvas rounds what is typed.
fn is_marked_right(item: Node, answer: f64) -> bool {
    let task = text(item, "mattext");
    let power = task.split_once("by 10<sup>").map_or("0", |(_, rest)| rest.split('<').next().unwrap());
    let typed: f64 = format!("{answer}e{power}").parse().unwrap();
    marked(item, format!("{typed:.4}").parse().unwrap()).0 == 100
}

fn idents(bank: &Bank) -> Vec<String> {
    let xml = quiz_in(bank);
    let quiz = Document::parse(&xml).unwrap();
    let named = ["assessment", "section", "item"].iter().flat_map(|name| all(quiz.root(), name));
    named
        .filter(|node| node.has_attribute("title"))
        .map(|node| node.attribute("ident").unwrap().into())
        .collect()
}

#[test]
fn each_exercise_is_a_group_that_draws_one_variant() {
    let xml = quiz_in(&lesson(maths));
    let quiz = Document::parse(&xml).unwrap();
    assert_eq!(
        first(quiz.root(), "assessment").attribute("title"),
        Some("/Catch/effort // \"h＜r\" & ]]＞ é")
    );
    let groups: Vec<_> = all(quiz.root(), "section")[1..]
        .iter()
        .map(|group| {
            (group.attribute("title").unwrap(), text(*group, "selection_number"), all(*group, "item").len())
        })
        .collect();
    assert_eq!(groups, [("1. tipping/point/", "1".into(), 2), ("3. top", "1".into(), 1)]);
}

#[test]
fn the_hint_follows_a_wrong_answer_and_the_solution_any() {
    let xml = quiz_in(&lesson(maths));
    let quiz = Document::parse(&xml).unwrap();
    let items = all(quiz.root(), "item");
    let solution = r"$$\begin{aligned} a &= b \\ c &> d \end{aligned} \tag{1}$$".to_owned();
    assert_eq!(marked(items[1], 90.5), (100, vec![solution.clone()]));
    assert_eq!(marked(items[1], 80.0), (0, vec![solution, "Set growth equal to the quota.".into()]));
    assert!(
        text(items[1], "mattext")
            .ends_with("]]></p><p>Unit: &lt;t&gt; a year. Enter the number alone.</p></div>")
    );
    let options: Vec<_> = all(items[2], "response_label")
        .into_iter()
        .map(|option| {
            let (score, _) = marked(items[2], option.attribute("ident").unwrap().parse().unwrap());
            (text_nodes(&text(option, "mattext")).concat(), score)
        })
        .collect();
    assert_eq!(options, [("stable".into(), 0), ("unstable".into(), 100), (r"\(x<0\)".into(), 0)]);
}

#[test]
fn rounding_marks_no_right_number_wrong() {
    let xml = quiz_in(&bank_of_numbers());
    let quiz = Document::parse(&xml).unwrap();
    let items = all(quiz.root(), "item");
    assert_eq!(items.len(), numbers().len());
    for (item, (value, tolerance)) in items.into_iter().zip(numbers()) {
        for side in [-0.999_999, 0.0, 0.999_999] {
            assert!(is_marked_right(item, value + side * tolerance), "{value}");
        }
        let blur = if value != 0.0 && value.abs() < 0.01 { 1e-4 * value.abs() } else { 1e-4 };
        for side in [-1.001, 1.001] {
            assert!(!is_marked_right(item, value + side * (tolerance + blur)), "{value}");
        }
    }
}

#[test]
fn only_a_small_answer_is_asked_for_in_other_units() {
    let asked = |value: f64, tolerance: f64| {
        let xml = quiz_in(&bank_of(vec![asking("", number(value, tolerance))]));
        let quiz = Document::parse(&xml).unwrap();
        let is_scaled = text(quiz.root(), "mattext").contains("Multiply");
        (is_scaled, format!("{} to {}", text(quiz.root(), "vargte"), text(quiz.root(), "varlte")))
    };
    assert_eq!(asked(1e-7, 1e-9), (true, "99 to 101".into()));
    assert_eq!(asked(-0.001, 0.0), (true, "-1 to -1".into()));
    assert_eq!(asked(1e-17, 1e-9), (false, "0 to 0".into()));
    assert_eq!(asked(0.25, 0.0025), (false, "0.2475 to 0.2525".into()));
    assert_eq!(asked(3e12, 3e10), (false, "2970000000000 to 3030000000000".into()));
}

#[test]
fn prose_is_not_taken_for_maths() {
    let xml = quiz_in(&bank_of(vec![asking(LIKE_MATHS, number(1.0, 0.0))]));
    assert_stays_prose(&text(Document::parse(&xml).unwrap().root(), "mattext"));
}

#[test]
fn rows_with_tags_are_set_where_mathjax_allows_them() {
    let html = maths(r" \begin{aligned} a &= b \tag{1} \\ c &= d \tag{2} \end{aligned}", true);
    assert_eq!(text_nodes(&html), [r"$$\begin{align*} a &= b \tag{1} \\ c &= d \tag{2} \end{align*}$$"]);
}

#[test]
fn a_bank_is_the_same_each_time_and_shares_no_identifier() {
    assert_eq!(write(&lesson(maths)), write(&lesson(maths)));
    let both = [idents(&lesson(maths)), idents(&Bank { title: "Week 4".into(), ..lesson(maths) })].concat();
    assert_eq!(both.len(), 12);
    assert_eq!(both.iter().collect::<HashSet<_>>().len(), 12);
}
