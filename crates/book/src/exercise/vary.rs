//! Each student's own numbers. How they are drawn is a stored format: `docs/interface.md` gives it, and it must
//! never change.

use std::hash::Hasher;

use siphasher::sip::SipHasher24;

use crate::faults::{Notes, Outcome, quoted, refuse};
use crate::options::{ends, number};
use crate::query::names_in;

const MOST_NAMES: usize = 12;
const MOST_VALUES: f64 = 1e6;

enum Values {
    Steps { from: f64, step: f64, count: u64 },
    Listed(Vec<f64>),
}

pub struct Varied<'a> {
    pub name: &'a str,
    values: Values,
}

/// SipHash-2-4 with a key of zeros, of the parts joined by NUL.
pub fn hash(parts: &[&str]) -> u64 {
    let mut hasher = SipHasher24::new();
    hasher.write(parts.join("\0").as_bytes());
    hasher.finish()
}

/// The same student, however the name was typed.
pub fn tidied(student: &str) -> String {
    student.trim().to_ascii_lowercase()
}

/// The power of ten of a number's last written digit.
fn last_place(text: &str) -> i32 {
    let (digits, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let decimals = digits.split_once('.').map_or(0, |parts| parts.1.len());
    power.parse::<i32>().unwrap_or(0).saturating_sub(decimals as i32)
}

fn values(text: &str) -> Outcome<Values> {
    let listed = [('{', '}'), ('[', ']')]
        .iter()
        .find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    if let Some(items) = listed {
        let is_within_a_number = |item: &str| item.starts_with(|sign: char| sign.is_ascii_digit());
        let is_padded = |item: &str| item.strip_prefix('0').is_some_and(is_within_a_number);
        if items
            .split(',')
            .skip(1)
            .any(|item| is_padded(item) || is_within_a_number(item) && items.contains(", "))
        {
            return refuse(
                "Commas part the items of a list, so write its numbers as 0.5 or 10000, with no comma.",
            );
        }
        return Ok(Values::Listed(items.split(',').map(|item| number(item.trim())).collect::<Outcome<_>>()?));
    }
    let (range, step) =
        text.split_once("step").map_or((text, None), |(range, step)| (range, Some(step.trim())));
    let Some((low, high)) = ends(range) else {
        return refuse(format!(
            "{} is neither a range, such as 0.4..0.8 step 0.05, nor a list, such as {{1, 2, 5}}.",
            quoted(text)
        ));
    };
    let from = number(low)?;
    let to = number(high)?;
    let step = number(step.unwrap_or(&format!("1e{}", last_place(low).min(last_place(high)))))?;
    // Rounding must not lose the last value.
    let count = ((to - from) / step + 1e-9).floor() + 1.0;
    match () {
        _ if to < from => refuse("Put the lower end of the range first."),
        _ if step <= 0.0 => refuse("The step must be above zero."),
        _ if count > MOST_VALUES => refuse("A range may have a million values. Take a longer step."),
        _ if count < 2.0 && to > from => refuse("The step is longer than the range."),
        _ => Ok(Values::Steps { from, step, count: count as u64 }),
    }
}

pub fn read<'a>(texts: impl Iterator<Item = &'a str>, notes: &Notes) -> Outcome<Vec<Varied<'a>>> {
    let mut varied: Vec<Varied> = Vec::new();
    for text in texts {
        let mut depth = 0;
        let parts = text.split(|sign| {
            depth += i32::from("{[".contains(sign)) - i32::from("}]".contains(sign));
            depth <= 0 && ",;\n".contains(sign)
        });
        for part in parts.map(str::trim).filter(|part| !part.is_empty()) {
            let (name, range) =
                part.split_once('=').map_or(("", part), |(name, range)| (name.trim(), range.trim()));
            let values = match () {
                _ if names_in(name).next() != Some(name) => refuse(format!(
                    "{} should be a name, = and a range, as in “r = 0.4..0.8 step 0.05”. Write decimals with a point.",
                    quoted(part)
                )),
                _ if varied.iter().any(|other| other.name == name) => {
                    refuse(format!("{name} is varied twice."))
                }
                _ if varied.len() == MOST_NAMES => {
                    refuse(format!("An exercise may vary {MOST_NAMES} numbers."))
                }
                _ => values(range),
            };
            varied.push(Varied { name, values: notes.at(part, values)? });
        }
    }
    Ok(varied)
}

impl Varied<'_> {
    pub fn count(&self) -> u64 {
        match &self.values {
            Values::Steps { count, .. } => *count,
            Values::Listed(values) => values.len() as u64,
        }
    }

    pub fn value(&self, index: u64) -> f64 {
        match self.values {
            Values::Listed(ref values) => values[index as usize],
            // Twelve figures give 0.55, where the sum is 0.5500000000000001.
            Values::Steps { from, step, .. } => {
                let sum = from + index as f64 * step;
                let sum = if sum.abs() < 1e-9 * step { 0.0 } else { sum };
                number(&format!("{sum:.11e}")).unwrap_or(sum)
            }
        }
    }
}

/// A student's draw with this number, counted from 0.
pub fn draw(varied: &[Varied], student: &str, exercise: &str, attempt: usize) -> Vec<(String, f64)> {
    let attempt = attempt.to_string();
    let pick = |one: &Varied| {
        (one.name.into(), one.value(hash(&[student, exercise, one.name, &attempt]) % one.count()))
    };
    varied.iter().map(pick).collect()
}

/// Each combination in turn, the first name moving fastest.
pub fn every<'v>(varied: &'v [Varied]) -> impl Iterator<Item = Vec<(String, f64)>> + 'v {
    (0..combinations(varied)).map(|mut index| {
        let pick = |one: &Varied| {
            let value = one.value(index % one.count());
            index /= one.count();
            (one.name.into(), value)
        };
        varied.iter().map(pick).collect()
    })
}

pub fn combinations(varied: &[Varied]) -> u64 {
    varied.iter().fold(1, |product, one| product.saturating_mul(one.count()))
}
