use bionomic_progress::{Solved, check_size};

const SAMPLE: &str = include_str!("../../../tests/samples/progress-1.json");

fn solved(names: &[&str]) -> Solved {
    Solved(names.iter().map(|name| name.to_string()).collect())
}

#[test]
fn a_file_of_version_1_is_written_as_it_came() {
    let read = Solved::from_file(SAMPLE).unwrap();
    assert_eq!(read, solved(&["primer/faster-stock", "stage-structure/poor-year"]));
    assert_eq!(read.to_file(), SAMPLE);
}

#[test]
fn a_file_reads_alike_however_an_editor_saved_it() {
    let spellings = [
        format!("\u{feff}{SAMPLE}\n\n"),
        SAMPLE.replace('\n', "\r\n"),
        SAMPLE.replace(": 1,", ": 1.0, \"note\": \"mine\","),
        SAMPLE.replace('[', "[\"primer\\/faster-stock\","),
    ];
    for text in spellings {
        assert_eq!(Solved::from_file(&text), Solved::from_file(SAMPLE), "{text}");
    }
}

#[test]
fn a_wrong_file_is_refused_with_its_cause() {
    let cases = [
        (" \n".into(), "empty"),
        ("a,b\n1,2\n".into(), "not a progress file"),
        ("null".into(), "not a progress file"),
        ("[".repeat(100_000), "not a progress file"),
        (SAMPLE[..70].into(), "cut short"),
        ("# bionomic-model 1\nx' = -x".into(), "Lab"),
        (SAMPLE.replace(": 1,", ": 2,"), "in format 2,"),
        (SAMPLE.replace(": 1,", ": 0,"), "which format"),
        (SAMPLE.replace(": 1,", ": 1.5,"), "which format"),
        (SAMPLE.replace("solved", "done"), "no list"),
        (SAMPLE.replace("primer/faster-stock", "<b>"), "lists \"<b>\","),
        (SAMPLE.replace("faster-stock", &"é".repeat(99)), "éé, which is not"),
        (SAMPLE.replace('[', "[7,"), "lists 7,"),
    ];
    for (text, cause) in cases {
        let refusal = Solved::from_file(&text).unwrap_err();
        assert!(refusal.contains(cause), "{refusal} should say {cause}");
    }
    assert!(check_size(200_001.0).unwrap_err().contains("too large"));
    assert_eq!(check_size(200_000.0), Ok(()));
}

#[test]
fn merging_takes_nothing_away_and_says_what_was_new() {
    let here = ["a/one".to_string(), "a/two".to_string()];
    let mut own = solved(&["b/one"]);
    assert_eq!(own.merge(solved(&[]), &here), "The file lists no solved exercises.");
    assert_eq!(own.merge(solved(&["a/one"]), &here), "Added 1 solved exercise.");
    assert_eq!(
        own.merge(solved(&["a/one", "a/two", "c/one"]), &here),
        "Added 2 solved exercises, 1 of them from elsewhere in the book."
    );
    assert_eq!(own.merge(solved(&["b/one"]), &here), "You already have everything in that file.");
    assert_eq!(own, solved(&["a/one", "a/two", "b/one", "c/one"]));
}

#[test]
fn storage_keeps_its_format_and_forgives_damage() {
    let stored = r#"{"solved":["a/one","b/two"]}"#;
    assert_eq!(Solved::from_stored(stored).to_stored(), stored);
    assert_eq!(Solved::from_stored(r#"{"solved":[7,"a/one",null]}"#), solved(&["a/one"]));
    for damaged in ["", "{", "null", "[]", r#"{"solved":"all"}"#] {
        assert_eq!(Solved::from_stored(damaged), Solved::default());
    }
}
