//! Which exercises a reader has solved: as the browser stores it, and as a file, which outlasts a browser's
//! storage and moves between machines.

use std::collections::BTreeSet;

use serde_json::Value;

pub const FILE_NAME: &str = "bionomic-progress.json";
const FORMAT: &str = "bionomic-progress";
const VERSION: f64 = 1.0;
const MOST_BYTES: f64 = 200_000.0;
const MOST_QUOTED: usize = 60;
const WANTED: &str = "Choose a file that “Save progress” wrote.";

/// Each name is `chapter/exercise`. Those of other releases are kept, though this one cannot show them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solved(pub BTreeSet<String>);

impl Solved {
    /// What cannot be read counts as unsolved.
    pub fn from_stored(text: &str) -> Self {
        let stored: Value = serde_json::from_str(text).unwrap_or_default();
        let mut solved = Self::default();
        solved.0.extend(stored["solved"].as_array().into_iter().flatten().filter_map(name_in));
        solved
    }

    pub fn to_stored(&self) -> String {
        format!(r#"{{"solved":[{}]}}"#, self.quoted().join(","))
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
                "It is in format {version}, and this copy of the book reads format {VERSION}."
            ));
        }
        let listed =
            file["solved"].as_array().ok_or("It has been edited, and has no list of solved exercises.")?;
        let mut solved = Self::default();
        for item in listed {
            solved.0.insert(name_in(item).ok_or_else(|| {
                let quoted: String = item.to_string().chars().take(MOST_QUOTED).collect();
                format!("It lists {quoted}, which is not the name of an exercise.")
            })?);
        }
        Ok(solved)
    }

    pub fn to_file(&self) -> String {
        let names = self.quoted().join(",\n    ");
        format!(
            "{{\n  \"format\": \"{FORMAT}\",\n  \"version\": {VERSION},\n  \"solved\": [\n    {names}\n  ]\n}}\n"
        )
    }

    /// Adds a file's exercises, takes none away, and says what happened. `here` are the page's own.
    pub fn merge(&mut self, file: Self, here: &[String]) -> String {
        if file.0.is_empty() {
            return "The file lists no solved exercises.".into();
        }
        let added: Vec<String> = file.0.into_iter().filter(|name| self.0.insert(name.clone())).collect();
        match added.iter().filter(|name| !here.contains(name)).count() {
            _ if added.is_empty() => "You already have everything in that file.".into(),
            0 => format!("Added {}.", counted(added.len())),
            others => format!("Added {}, {others} of them from elsewhere in the book.", counted(added.len())),
        }
    }

    fn quoted(&self) -> Vec<String> {
        self.0.iter().map(|name| Value::from(name.as_str()).to_string()).collect()
    }
}

/// Asked before a file is read into memory.
pub fn check_size(bytes: f64) -> Result<(), String> {
    if bytes > MOST_BYTES { Err(format!("It is too large to be a progress file. {WANTED}")) } else { Ok(()) }
}

pub fn counted(count: usize) -> String {
    format!("{count} solved exercise{}", if count == 1 { "" } else { "s" })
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

fn name_in(item: &Value) -> Option<String> {
    let is_word = |word: &str, longest: usize| {
        (1..=longest).contains(&word.len())
            && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
    };
    let name = item.as_str()?;
    let (chapter, exercise) = name.split_once('/')?;
    (is_word(chapter, 60) && is_word(exercise, 80)).then(|| name.into())
}
