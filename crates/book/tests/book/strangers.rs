use crate::{LOGISTIC, SAMPLE, compile};

const HOSTILE: [&str; 16] = [
    "<script>alert(1)</script>",
    "<img src=x onerror=alert(1)>",
    "\"><iframe src=//example.org>",
    "[a](javascript:alert(1))",
    "[a](JaVa&#9;Script:alert(1))",
    "[a](<\tjavascript:alert(1)>)",
    "<javascript:alert(1)>",
    "[a](data:text/html,x)",
    "![a](https://example.org/a.png)",
    "![a](//example.org/a.png)",
    "![a](/\\example.org/a.png)",
    "![a](</\t/example.org/a.png>)",
    "![{{K}}](a.png) [b](https://example.org/{{K}})",
    "\n## A {#x onclick=alert(1) .y style=z}\n",
    "$\\text{<script>} \\operatorname{<img>}$ $$x \\tag{<iframe>}$$",
    "{{K | <script> # | <iframe>}}",
];

fn assert_harmless(html: &str, text: &str) {
    for tag in html.split('<').skip(1).map(|rest| rest.split('>').next().unwrap()) {
        let mut parts = tag.split('"');
        let names = String::from_iter(tag.split('"').step_by(2));
        assert!(
            !["script", "iframe", "style", "link", "object", "svg", "base", "meta", "form"]
                .contains(&names.split(' ').next().unwrap()),
            "{text}: {tag}"
        );
        assert!(!names.contains(" on") && !names.contains(" style"), "{text}: {tag}");
        while let Some((name, value)) = parts.next().zip(parts.next()) {
            let has_a_host = value.starts_with("//")
                || value.contains(['\\', '\t'])
                || value.split(['/', '?', '#']).next().unwrap().contains(':');
            assert!(!(name.ends_with(" src=") && has_a_host), "{text}: {tag}");
            assert!(
                !(name.ends_with(" href=") && has_a_host && !value.starts_with("https://")),
                "{text}: {tag}"
            );
        }
    }
}

#[test]
fn markup_stays_text_wherever_it_is_written() {
    for text in HOSTILE {
        let label = text.replace(['"', '\n'], "");
        let lesson = format!(
            "---\ntitle: {label}\nquestion: {label}\nauthor: {label}\nnumber: {label}\n---\n{}\n{text}\n\n> {text}\n\n\
             ::: figure a\ntitle: {label}\ncaption: {label}\npoint: {label}\nask: {label}\npreset: {label} @ E=1\npin: {label} @ E=2\n:::\n\
             ::: working {label}\n{text}\n:::\n::: terms\n{label} | {label} | {label}\n:::\n\
             ::: exercise b\nanswer: 1\nunit: {label}\n--- task\n{text}\n:::\n\
             ::: exercise c\nanswer: 1\n--- task\n?\n--- choices\n{label}\nb\n--- solution\n{{{{answer}}}} ${{{{answer}}}}$\n:::",
            LOGISTIC.replace("[0, 60]", &format!("[0, 60] \"{label}\" \"{label}\""))
        );
        let html = compile(&lesson).html;
        assert!(html.contains("exercise-c"), "{lesson}");
        assert_harmless(&html, text);
    }
    assert!(compile("a <b>c</b>").html.contains("a &lt;b&gt;c&lt;/b&gt;"));
}

#[test]
fn a_damaged_lesson_never_panics_and_its_faults_lie_within_it() {
    let mut random = fastrand::Rng::with_seed(15);
    let scraps = [
        "{{",
        "}}",
        "$",
        "`",
        "```",
        "\n",
        ":::",
        "\n--- task\n",
        "|",
        "@",
        ":",
        "é",
        "[",
        "](?",
        "..",
        "-",
        "=",
        "0",
        "\u{FDE0}",
        "&#xFDE0;9",
        "<!--",
        "-->",
        "\\(",
        "\\)",
    ];
    for _ in 0..400 {
        let mut signs = Vec::from_iter(SAMPLE.chars());
        for _ in 0..random.usize(1..5) {
            let start = random.usize(..signs.len());
            let end = signs.len().min(start + random.usize(..12));
            let scrap = if random.u8(..5) == 0 { random.choice(HOSTILE) } else { random.choice(scraps) };
            signs.splice(start..end, scrap.unwrap().chars());
        }
        let text = String::from_iter(signs);
        let compiled = compile(&text);
        assert_harmless(&compiled.html, &text);
        assert!(!compiled.html.contains("NaN"), "{text}");
        for fault in compiled.faults {
            let line = text.split('\n').nth(fault.line - 1).unwrap();
            assert!(fault.column <= line.chars().count() + 1, "{fault}\n{text}");
        }
    }
}
