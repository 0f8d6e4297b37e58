//! Reads each format with other libraries than wrote it, and marks answers by the importers' rules.

mod canvas;
mod moodle;

use bionomic_banks::{Answer, Bank, Exercise, Question};
use roxmltree::Node;

/// Values and tolerances.
const NUMBERS: [(f64, f64); 9] = [
    (87.68943743823394, 0.8768943743823394),
    (0.0, 1e-9),
    (-0.0, 0.01),
    (-11.7, 0.02),
    (1e-7, 1e-9),
    (-0.00123456, 0.0000123456),
    (0.0123456, 0.000123456),
    (3e12, 3e10),
    (4.0, 0.0),
];

fn numbers() -> Vec<(f64, f64)> {
    let mut random = fastrand::Rng::with_seed(1);
    let drawn = (0..300).map(|_| {
        let value = (2.0 * random.f64() - 1.0) * 10f64.powi(random.i32(-12..15));
        (value, value.abs() * [0.005, 0.01, 0.05][random.usize(0..3)])
    });
    NUMBERS.into_iter().chain(drawn).collect()
}

fn asking(task: &str, answer: Answer) -> Question {
    Question { task: task.into(), hint: String::new(), solution: String::new(), answer }
}

fn number(value: f64, tolerance: f64) -> Answer {
    Answer::Number { value, tolerance, unit: String::new() }
}

fn bank_of(variants: Vec<Question>) -> Bank {
    Bank { title: "Week 3".into(), exercises: vec![Exercise { id: "only".into(), variants }] }
}

fn bank_of_numbers() -> Bank {
    bank_of(
        numbers()
            .into_iter()
            .map(|(value, tolerance)| asking("<p>How much?</p>", number(value, tolerance)))
            .collect(),
    )
}

/// Two exercises with awkward names and texts, and one with no variants.
fn lesson(maths: fn(&str, bool) -> String) -> Bank {
    let tipping = |value: f64| Question {
        task: format!("<p>Is <em>{}</em> <em>so</em>? ]]>\u{1}</p>", maths("x < K", false)),
        hint: "<p>Set growth equal to the quota.</p>".into(),
        solution: format!(
            "<p>{}</p>",
            maths(r"\begin{aligned} a &= b \\ c &> d \end{aligned} \tag{1}", true)
        ),
        answer: Answer::Number { value, tolerance: 0.5, unit: "<t> a year".into() },
    };
    let options = vec!["stable".into(), "<em>unstable</em>".into(), maths("x<0", false)];
    let exercises = vec![
        Exercise { id: "tipping/point/".into(), variants: vec![tipping(80.0), tipping(90.0)] },
        Exercise { id: "unused".into(), variants: vec![] },
        Exercise {
            id: "top".into(),
            variants: vec![asking("<p>Which?</p>", Answer::Choice { options, right: 1 })],
        },
    ];
    Bank { title: "/Catch/effort // \"h<r\" & ]]>\u{0}\n\u{ffff}é".into(), exercises }
}

fn all<'a, 'b>(node: Node<'a, 'b>, name: &str) -> Vec<Node<'a, 'b>> {
    node.descendants().filter(|node| node.has_tag_name(name)).collect()
}

fn first<'a, 'b>(node: Node<'a, 'b>, name: &str) -> Node<'a, 'b> {
    node.descendants().find(|node| node.has_tag_name(name)).unwrap_or_else(|| panic!("there is no {name}"))
}

fn text(node: Node, name: &str) -> String {
    first(node, name)
        .descendants()
        .filter(Node::is_text)
        .filter_map(|node| node.text())
        .collect::<String>()
        .trim()
        .into()
}

/// The page's text nodes, within each of which MathJax looks for a formula.
fn text_nodes(html: &str) -> Vec<String> {
    let page = format!("<body>{html}</body>");
    let page = roxmltree::Document::parse(&page).expect(html);
    page.descendants().filter(Node::is_text).filter_map(|node| node.text()).map(String::from).collect()
}

const LIKE_MATHS: &str = r"Pay $$5 or $$6, \(a\), \[b\], \begin{x}y\end{x}, `c` _______";

/// Holds prose to reading as it did, with no delimiter whole in a text node.
fn assert_stays_prose(html: &str) {
    let nodes = text_nodes(html);
    assert_eq!(nodes.concat(), LIKE_MATHS);
    assert!(nodes.iter().all(|node| node.len() == 1 || !node.contains(['$', '\\', '`'])), "{nodes:?}");
}
