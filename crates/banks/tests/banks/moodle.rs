use bionomic_banks::moodle::{maths, write};
use roxmltree::Document;

use crate::*;

/// Moodle parts a path at each slash that stands alone.
fn category_names(path: &str) -> Vec<String> {
    let is_slash = |index: usize| path.as_bytes().get(index) == Some(&b'/');
    let stands_alone =
        |index: usize| is_slash(index) && !is_slash(index + 1) && !is_slash(index.wrapping_sub(1));
    let parted: String =
        path.char_indices().map(|(index, c)| if stands_alone(index) { '\0' } else { c }).collect();
    parted.split('\0').map(|name| name.replace("//", "/").trim().into()).collect()
}

fn is_marked_right(question: Node, typed: f64) -> bool {
    let answer = first(question, "answer");
    let value: f64 = text(answer, "text").parse().unwrap();
    let reach = text(answer, "tolerance").parse::<f64>().unwrap() + 1e-14 * value.abs().max(1.0);
    answer.attribute("fraction") == Some("100") && (value - reach..=value + reach).contains(&typed)
}

fn task_as_imported(task: &str) -> String {
    let xml = write(&bank_of(vec![asking(task, number(1.0, 0.0))]));
    text(Document::parse(&xml).unwrap().root(), "questiontext")
}

/// What the filter would take for a delimiter, wherever it is in the HTML.
fn delimiters(html: &str) -> Vec<&str> {
    let pairs = (0..html.len()).filter_map(|index| html.get(index..index + 2));
    pairs.filter(|pair| [r"\(", r"\)", r"\[", r"\]", "$$"].contains(pair)).collect()
}

#[test]
fn each_exercise_is_a_category_of_its_variants() {
    let xml = write(&lesson(maths));
    let quiz = Document::parse(&xml).unwrap();
    let questions = all(quiz.root(), "question");
    let kinds: Vec<_> = questions.iter().filter_map(|question| question.attribute("type")).collect();
    assert_eq!(kinds, ["category", "numerical", "numerical", "category", "multichoice"]);
    let title = "/Catch/effort // \"h＜r\" & ]]＞ é";
    assert_eq!(category_names(&text(questions[0], "category")), ["top", title, "1. tipping/point/"]);
    assert_eq!(category_names(&text(questions[3], "category")), ["top", title, "3. top"]);
    assert_eq!(text(questions[2], "name"), "tipping/point/, variant 2");
    assert!(is_marked_right(questions[2], 90.4) && !is_marked_right(questions[2], 80.0));
}

#[test]
fn the_texts_and_options_arrive() {
    let xml = write(&lesson(maths));
    let quiz = Document::parse(&xml).unwrap();
    let questions = all(quiz.root(), "question");
    assert_eq!(
        text(questions[1], "questiontext"),
        r#"<p>Is <em><span class="bionomic-tex">\(x &lt; K\)</span></em> <em>so</em>? ]]></p>"#.to_owned()
            + "<p>Unit: &lt;t&gt; a year. Enter the number alone.</p>"
    );
    assert_eq!(text(questions[1], "unitgradingtype"), "0");
    assert_eq!(text(questions[1], "hint"), "<p>Set growth equal to the quota.</p>");
    assert_eq!(
        text_nodes(&text(questions[1], "generalfeedback")),
        [r"\[\begin{aligned} a &= b \\ c &> d \end{aligned} \tag{1}\]"]
    );
    let options = all(questions[4], "answer");
    let marks: Vec<_> = options.iter().filter_map(|option| option.attribute("fraction")).collect();
    assert_eq!(marks, ["0", "100", "0"]);
    assert_eq!(text(options[1], "text"), "<em>unstable</em>");
    assert!(all(questions[4], "hint").is_empty());
}

#[test]
fn a_number_is_right_within_its_tolerance_and_no_further() {
    let xml = write(&bank_of_numbers());
    let quiz = Document::parse(&xml).unwrap();
    let questions = &all(quiz.root(), "question")[1..];
    assert_eq!(questions.len(), numbers().len());
    for (question, (value, tolerance)) in questions.iter().zip(numbers()) {
        for side in [-1.0, 0.0, 1.0] {
            assert!(is_marked_right(*question, value + side * tolerance), "{value}");
        }
        for side in [-1.0, 1.0] {
            assert!(!is_marked_right(*question, value + side * (1.001 * tolerance + 1e-13)), "{value}");
        }
    }
    assert_eq!(text(questions[2], "name"), "only, variant 003");
    assert_eq!(text(first(questions[2], "answer"), "text"), "0");
}

#[test]
fn prose_is_not_taken_for_maths_or_for_the_answer_box() {
    let task = task_as_imported(&format!(r#"<p title="\(a\) $$">{LIKE_MATHS}</p>"#));
    assert_stays_prose(&task);
    assert!(delimiters(&task).is_empty() && !task.contains("_____"), "{task}");
}

#[test]
fn the_filter_finds_only_a_formulas_own_delimiters() {
    let tex = r"\begin{cases} a \\[2pt] b \\(c) \end{cases} \text{$a$$b$}";
    let task = task_as_imported(&maths(tex, false));
    assert_eq!(delimiters(&task), [r"\(", r"\)"]);
    assert_eq!(text_nodes(&task), [format!(r"\({tex}\)")]);
}

#[test]
fn no_tag_lies_between_braces() {
    let html =
        format!("<p>{{a, <em>b</em>}} {} {}</p>", maths(r"\left\{ x \right.", false), maths("x_{1}", false));
    let task = task_as_imported(&html);
    assert_eq!(text_nodes(&task), text_nodes(&html));
    for (index, _) in task.match_indices('{') {
        assert!(!task[index..].split('}').next().unwrap().contains(['<', '>']), "{task}");
    }
}
