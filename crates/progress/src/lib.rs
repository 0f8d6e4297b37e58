//! A reader's progress with the exercises, in words and as a file, which outlasts a browser's storage and moves
//! between machines.

use std::collections::BTreeSet;

use serde_json::Value;

pub const FILE_NAME: &str = "bionomic-progress.json";
const FORMAT: &str = "bionomic-progress";
const VERSION: f64 = 2.0;
const MOST_BYTES: f64 = 200_000.0;
const MOST_QUOTED: usize = 60;
const WANTED: &str = "Choose a file that “Save progress” wrote.";

/// Each name is `chapter/exercise`. Those of other releases are kept, though this one cannot show them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record {
    solved: BTreeSet<String>,
    /// Their answers were given away, and they have not been solved since.
    seen: BTreeSet<String>,
}

impl Record {
    /// A name in both lists is solved.
    pub fn new(solved: Vec<String>, seen: Vec<String>) -> Self {
        let mut record = Self::default();
        record.solved.extend(solved);
        record.seen.extend(seen.into_iter().filter(|name| !record.solved.contains(name)));
        record
    }

    pub fn solved(&self) -> Vec<String> {
        self.solved.iter().cloned().collect()
    }

    pub fn seen(&self) -> Vec<String> {
        self.seen.iter().cloned().collect()
    }

    pub fn is_empty(&self) -> bool {
        self.solved.is_empty() && self.seen.is_empty()
    }

    /// The error is a sentence for the reader.
    pub fn from_file(text: &str) -> Result<Self, String> {
        let file = parse(text.trim_matches(|sign: char| sign.is_whitespace() || sign == '\u{feff}'))?;
        if file["format"] != FORMAT {
            return Err(not_progress());
        }
        let version = file["version"].as_f64().filter(|version| version.fract() == 0.0 && *version >= 1.0);
        let version = version.ok_or("It has been edited, and does not say which format it is in.")?;
        if version > VERSION {
            return Err(format!(
                "It is in format {version}, and this copy of the book reads formats up to {VERSION}."
            ));
        }
        let solved = names_in(&file, "solved")?;
        let has_seen = version >= 2.0 || file["seen"].is_array();
        Ok(Self::new(solved, if has_seen { names_in(&file, "seen")? } else { Vec::new() }))
    }

    /// In the oldest format that holds it all, which more copies of the book can read.
    pub fn to_file(&self) -> String {
        let solved = listed("solved", &self.solved);
        let (version, lists) = if self.seen.is_empty() {
            (1.0, solved)
        } else {
            (VERSION, format!("{solved},\n{}", listed("seen", &self.seen)))
        };
        format!("{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {version},\n{lists}\n}}\n")
    }

    /// What a file would add. Nothing is ever taken away, and what is solved stays so.
    pub fn news_in(&self, file: &Self) -> Self {
        let unsolved = |names: Vec<String>| names.into_iter().filter(|name| !self.solved.contains(name));
        let seen = unsolved(file.seen()).filter(|name| !self.seen.contains(name));
        Self::new(unsolved(file.solved()).collect(), seen.collect())
    }

    /// What to say on loading a file. `here` are the page's own exercises.
    pub fn report_on(&self, file: &Self, here: &[String]) -> String {
        let news = self.news_in(file);
        match news.solved.iter().chain(&news.seen).filter(|name| !here.contains(name)).count() {
            _ if file.is_empty() => "The file lists no solved exercises.".into(),
            _ if news.is_empty() => "You already have everything in that file.".into(),
            0 => format!("Added {}.", news.counted()),
            others if here.iter().any(|name| name.starts_with("lesson-")) => {
                format!(
                    "Added {}, {others} of them from other pages or under another student ID.",
                    news.counted()
                )
            }
            others => format!("Added {}, {others} of them from elsewhere in the book.", news.counted()),
        }
    }

    pub fn counted(&self) -> String {
        let exercises = |count: usize| if count == 1 { "exercise" } else { "exercises" };
        match (self.solved.len(), self.seen.len()) {
            (solved, 0) => format!("{solved} solved {}", exercises(solved)),
            (0, seen) => format!("{seen} seen {}", exercises(seen)),
            (solved, seen) => format!("{solved} solved {} and {seen} seen", exercises(solved)),
        }
    }

    /// For a page that has `total` exercises, and whose record this is.
    pub fn tally(&self, total: usize) -> String {
        let solved = self.solved.len();
        match self.seen.len() {
            0 => format!("You have solved {solved} of {total}."),
            seen => format!("You have solved {solved} of {total}, and seen {seen} without solving."),
        }
    }
}

/// Asked before a file is read into memory.
pub fn check_size(bytes: f64) -> Result<(), String> {
    if bytes > MOST_BYTES { Err(format!("It is too large to be a progress file. {WANTED}")) } else { Ok(()) }
}

fn listed(key: &str, names: &BTreeSet<String>) -> String {
    let lines = Vec::from_iter(names.iter().map(|name| format!("\n    {}", Value::from(name.as_str()))));
    format!("  \"{key}\": [{}\n  ]", lines.join(","))
}

fn not_progress() -> String {
    format!("It is not a progress file. {WANTED}")
}

fn parse(text: &str) -> Result<Value, String> {
    serde_json::from_str(text).map_err(|_| match text {
        "" => "It is empty.".into(),
        _ if text.starts_with("# bionomic-model") => "It is a model, which the Lab opens.".into(),
        _ if text.contains(FORMAT) => "It has been cut short or edited, and cannot be read.".into(),
        _ => not_progress(),
    })
}

fn names_in(file: &Value, key: &str) -> Result<Vec<String>, String> {
    let items = file[key]
        .as_array()
        .ok_or_else(|| format!("It has been edited, and has no list of {key} exercises."))?;
    let refusal = |item: &Value| {
        let quoted: String = item.to_string().chars().take(MOST_QUOTED).collect();
        format!("It lists {quoted}, which is not the name of an exercise.")
    };
    items.iter().map(|item| name_in(item).ok_or_else(|| refusal(item))).collect()
}

fn name_in(item: &Value) -> Option<String> {
    let is_word = |word: &str, longest: usize| {
        (1..=longest).contains(&word.len())
            && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
    };
    let name = item.as_str()?;
    let (chapter, exercise) = name.split_once('/')?;
    (is_word(chapter, 60) && is_word(exercise, 80)).then(|| name.into())
}
