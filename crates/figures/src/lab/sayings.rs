//! A spec's own sentences, in place of its view's.

use bionomic_core::InputError;
use bionomic_plot::markup::literal;

use crate::{Quantities, Saying, Scene};

const MOST_SAYINGS: usize = 12;
const LONGEST: usize = 500;
/// In a job's sentence, what follows this stays whatever the spec says.
const CAVEATS: char = '\n';

pub(super) fn with_caveats(sentence: &str, caveats: &[String]) -> String {
    format!("{sentence}{CAVEATS}{}", caveats.join(" ").trim())
}

enum Part<'a> {
    Words(&'a str),
    /// A formula, and its digits.
    Number(&'a str, usize),
}

impl Saying {
    fn parts(&self) -> Result<Vec<Part<'_>>, InputError> {
        let refuse = |why: &str| InputError(format!("In a sentence, {why}."));
        let mut stretches = self.words.split("{{");
        let mut parts = Vec::from_iter(stretches.next().map(Part::Words));
        for stretch in stretches {
            let (inside, after) = stretch.split_once("}}").ok_or_else(|| refuse("each {{ needs its }}"))?;
            if inside.contains('@') {
                return Err(refuse("a number follows the sliders, and cannot have a fixed case"));
            }
            let (formula, digits) = inside.split_once('|').unwrap_or((inside, "3"));
            let digits = digits.trim().parse().ok().filter(|digits| (1..=15).contains(digits));
            let digits =
                digits.ok_or_else(|| refuse("a bar is followed by the number of figures, from 1 to 15"))?;
            parts.extend([Part::Number(formula.trim(), digits), Part::Words(after)]);
        }
        Ok(parts)
    }

    /// Its condition, and those of its numbers.
    pub fn formulas(&self) -> Vec<&str> {
        let parts = self.parts().unwrap_or_default().into_iter();
        let numbers =
            parts.filter_map(|part| if let Part::Number(formula, _) = part { Some(formula) } else { None });
        numbers.chain(Some(self.when.as_str()).filter(|when| !when.is_empty())).collect()
    }

    /// As a template, if its condition holds and all its numbers exist. Those are added to `quantities`.
    fn template(&self, quantities: &mut Quantities) -> Option<String> {
        let value = |formula: &str, quantities: &Quantities| quantities.work_out(formula).ok().flatten();
        if !self.when.is_empty() && value(&self.when, quantities)? == 0.0 {
            return None;
        }
        let mut template = String::new();
        for (index, part) in self.parts().ok()?.into_iter().enumerate() {
            template += &match part {
                Part::Words(words) => Vec::from_iter(words.split('$').map(literal)).join("$"),
                Part::Number(formula, digits) => {
                    let name = if quantities.has(formula) { formula.into() } else { format!("said_{index}") };
                    quantities.set(&name, value(formula, quantities)?);
                    format!("{{{name}:{digits}}}")
                }
            };
        }
        Some(template)
    }
}

pub(super) fn check(sayings: &[Saying]) -> Result<(), InputError> {
    if sayings.len() > MOST_SAYINGS || sayings.iter().any(|one| one.words.len() + one.when.len() > LONGEST) {
        return Err(InputError(format!(
            "A figure may have {MOST_SAYINGS} sentences, of {LONGEST} characters each."
        )));
    }
    if sayings.iter().any(|one| one.words.matches('$').count() % 2 == 1) {
        return Err(InputError("In a sentence, each $ needs another to close it.".into()));
    }
    if sayings.iter().any(|one| one.words.split('$').skip(1).step_by(2).any(|maths| maths.contains('\\'))) {
        return Err(InputError("A sentence has no TeX. Type the sign itself, such as δ.".into()));
    }
    sayings.iter().try_for_each(|saying| saying.parts().map(drop))
}

/// A view that has only a caveat to give, or whose run stopped, keeps its own words.
pub(super) fn say(sayings: &[Saying], scene: &mut Scene) {
    let Scene { sentence, quantities, .. } = scene;
    let (own, caveats) = sentence.split_once(CAVEATS).unwrap_or((sentence, ""));
    let may_be_replaced = !own.is_empty() && !quantities.has("run_stopped");
    let chosen = sayings.iter().filter(|_| may_be_replaced).find_map(|saying| saying.template(quantities));
    *sentence =
        format!("{} {}", chosen.as_deref().unwrap_or(own), caveats.replace(CAVEATS, " ")).trim().into();
}
