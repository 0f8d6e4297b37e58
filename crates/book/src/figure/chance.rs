//! The options of the views of noise.

use bionomic_figures::ChanceSpec;

use crate::faults::quoted;
use crate::options::{Options, names};

const KEYS: [&str; 4] = ["below", "rules", "sees", "density"];

pub fn spec(options: &Options) -> ChanceSpec {
    let [below, rules, sees, density] = KEYS.map(|key| options.get(key).unwrap_or_default());
    let list = |text: &str| names(text).map(String::from).collect();
    ChanceSpec { below: below.into(), rules: list(rules), sees: list(sees), density: density.into() }
}

/// The option that a view's complaint is about, if it is about one of these.
pub fn place_of<'a>(message: &str, options: &Options<'a>) -> Option<&'a str> {
    KEYS.into_iter().find_map(|key| {
        options.get(key).filter(|text| names(text).chain([key]).any(|name| message.contains(&quoted(name))))
    })
}
