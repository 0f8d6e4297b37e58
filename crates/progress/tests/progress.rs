use bionomic_progress::{Record, check_size};

const SAMPLE: &str = include_str!("../../../tests/samples/progress-1.json");
const WITH_SEEN: &str = include_str!("../../../tests/samples/progress-2.json");

fn record(solved: &[&str], seen: &[&str]) -> Record {
    let owned = |names: &[&str]| names.iter().map(|name| name.to_string()).collect();
    Record::new(owned(solved), owned(seen))
}

#[test]
fn a_file_of_version_1_is_written_as_it_came() {
    let read = Record::from_file(SAMPLE).unwrap();
    assert_eq!(read, record(&["primer/faster-stock", "stage-structure/poor-year"], &[]));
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
        assert_eq!(Record::from_file(&text), Record::from_file(SAMPLE), "{text}");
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
        (SAMPLE.replace(": 1,", ": 3,"), "in format 3,"),
        (SAMPLE.replace(": 1,", ": 2,"), "no list of seen"),
        (WITH_SEEN.replace("primer/faster-stock", "primer"), "lists \"primer\","),
        (SAMPLE.replace(": 1,", ": 0,"), "which format"),
        (SAMPLE.replace(": 1,", ": 1.5,"), "which format"),
        (SAMPLE.replace("solved", "done"), "no list"),
        (SAMPLE.replace("primer/faster-stock", "<b>"), "lists \"<b>\","),
        (SAMPLE.replace("faster-stock", &"é".repeat(99)), "éé, which is not"),
        (SAMPLE.replace('[', "[7,"), "lists 7,"),
    ];
    for (text, cause) in cases {
        let refusal = Record::from_file(&text).unwrap_err();
        assert!(refusal.contains(cause), "{refusal} should say {cause}");
    }
    assert!(check_size(200_001.0).unwrap_err().contains("too large"));
    assert_eq!(check_size(200_000.0), Ok(()));
}

#[test]
fn a_file_of_version_2_is_written_as_it_came() {
    let read = Record::from_file(WITH_SEEN).unwrap();
    let seen = ["lesson-week-3/tipping-point-1a2b3c4d", "primer/faster-stock"];
    assert_eq!(read, record(&["stage-structure/poor-year"], &seen));
    assert_eq!(read.to_file(), WITH_SEEN);
    let only_seen = record(&[], &seen);
    assert_eq!(Record::from_file(&only_seen.to_file()), Ok(only_seen));
}

#[test]
fn a_file_takes_nothing_away_and_solved_wins() {
    let own = record(&["a/solved"], &["a/seen", "a/later"]);
    let file = record(&["a/later", "a/both"], &["a/solved", "a/seen", "a/both", "b/new"]);
    assert_eq!(own.news_in(&file), record(&["a/later", "a/both"], &["b/new"]));
}

#[test]
fn loading_says_what_was_new() {
    let here = ["a/one".to_string(), "a/two".to_string()];
    for (file, report) in [
        (record(&[], &[]), "The file lists no solved exercises."),
        (record(&["a/one"], &[]), "Added 1 solved exercise."),
        (record(&[], &["a/one", "a/two"]), "Added 2 seen exercises."),
        (
            record(&["a/one", "b/one", "c/one"], &["a/two"]),
            "Added 2 solved exercises and 1 seen, 1 of them from elsewhere in the book.",
        ),
        (record(&[], &["b/one"]), "You already have everything in that file."),
    ] {
        assert_eq!(record(&["b/one"], &[]).report_on(&file, &here), report);
    }
}
