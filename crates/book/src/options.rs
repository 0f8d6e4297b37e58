//! The `key: value` lines of a figure or an exercise.

use crate::faults::{Notes, Outcome, quoted, refuse, spanning};

const LONGEST_NAME: usize = 60;
/// These may go on over several lines.
const WORDY: [&str; 5] = ["caption", "point", "ask", "say", "vary"];
const REPEATABLE: [&str; 7] = ["preset", "jump", "pin", "say", "vary", "require", "set"];

#[derive(Default)]
pub struct Options<'a>(Vec<(&'static str, &'a str)>);

impl<'a> Options<'a> {
    pub fn read(text: &'a str, keys: &[&'static str], notes: &Notes) -> Self {
        let mut options = Self::default();
        for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
            let pair = line.split_once(':').map(|(key, value)| (key.trim(), value.trim()));
            let pair = pair.filter(|(key, _)| key.chars().all(char::is_alphabetic));
            let known = pair.and_then(|(word, _)| keys.iter().find(|key| key.eq_ignore_ascii_case(word)));
            match (known, pair, options.0.last_mut()) {
                (Some(key), Some((_, value)), _) => {
                    if options.get(key).is_some() && !REPEATABLE.contains(key) {
                        notes.fault(line, format!("“{key}:” is given twice."));
                    }
                    options.0.push((key, value));
                }
                (_, None, Some((key, value))) if WORDY.contains(key) => *value = spanning(text, value, line),
                _ => {
                    let said = quoted(pair.map_or(line, |pair| pair.0));
                    notes.fault(
                        line,
                        format!(
                            "{said} is not an option. Write “name: value”, with one of {}.",
                            keys.join(", ")
                        ),
                    );
                }
            }
        }
        options
    }

    pub fn get(&self, key: &'static str) -> Option<&'a str> {
        self.all(key).next()
    }

    pub fn all(&self, key: &'static str) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |option| option.0 == key).map(|option| option.1)
    }
}

/// Names with commas or spaces between, and perhaps in square brackets.
pub fn names(text: &str) -> impl Iterator<Item = &str> {
    let bare = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    bare.split(|sign: char| sign == ',' || sign == ';' || sign.is_whitespace())
        .filter(|name| !name.is_empty())
}

/// A name that can stand in an address.
pub fn check_name<'a>(name: &str, role: &str, mut taken: impl Iterator<Item = &'a str>) -> Outcome<()> {
    let is_plain = name.chars().all(|sign| sign.is_ascii_alphanumeric() || "-_".contains(sign));
    match name.len() {
        0 => refuse(format!("Give this {role} a name, after the word “{role}”.")),
        _ if !is_plain => refuse(format!(
            "{} cannot be a name. Use the letters a to z, digits and hyphens, with no spaces.",
            quoted(name)
        )),
        length if length > LONGEST_NAME => refuse(format!("A name may have {LONGEST_NAME} characters.")),
        _ if taken.any(|other| other == name) => {
            refuse(format!("Another {role} is already named {}.", quoted(name)))
        }
        _ => Ok(()),
    }
}

pub fn unknown<'a>(role: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let known = Vec::from_iter(known).join(", ");
    let offer =
        if known.is_empty() { "This lesson has none.".into() } else { format!("There are: {known}.") };
    format!("There is no {role} named {}. {offer}", quoted(name))
}

/// The two sides of `0.4..0.8`. A word processor makes one sign of the dots.
pub fn ends(text: &str) -> Option<(&str, &str)> {
    let (low, high) = ["...", "..", "…", " to "].iter().find_map(|dots| text.split_once(dots))?;
    Some((low.trim(), high.trim()))
}

/// With a decimal point, since commas part the items of a list.
pub fn number(text: &str) -> Outcome<f64> {
    let read = bionomic_figures::read_number(text).filter(|_| !text.contains(','));
    read.map_or_else(
        || refuse(format!("{} is not a number. Write one as 0.5 or 1200, with no comma.", quoted(text))),
        Ok,
    )
}
