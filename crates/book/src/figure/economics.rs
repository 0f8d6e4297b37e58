//! The options that say which of a model's names play which part in its economics.

use bionomic_figures::RoleSpec;

use crate::faults::{Notes, Outcome, quoted, refuse};
use crate::options::{Options, ends, number};

const NAMING: [&str; 4] = ["control", "catch", "rent", "discount"];

pub fn roles(options: &Options, notes: &Notes) -> Outcome<RoleSpec> {
    let [control, catch, rent, discount] = NAMING.map(|key| options.get(key).unwrap_or_default().to_string());
    if let Some(text) = options.get("discount").filter(|text| number(text).is_ok()) {
        let advice = format!("“discount:” names a parameter. For a number, write “set: discount={text}”.");
        return notes.at(text, refuse(advice));
    }
    let bounds = options.get("bounds").map(|text| notes.at(text, bounds(text))).transpose()?;
    let [min, max] = bounds.unwrap_or_default();
    Ok(RoleSpec { control, catch, rent, discount, min, max })
}

fn bounds(text: &str) -> Outcome<[Option<f64>; 2]> {
    let Some((low, high)) = ends(text) else {
        return refuse("Write the control’s bounds as “0..80”, or “0..”.");
    };
    let end = |text: &str| (!text.is_empty()).then(|| number(text)).transpose();
    Ok([end(low)?, end(high)?])
}

/// The option that a view's complaint is about, if it is about one.
pub fn place_of<'a>(message: &str, options: &Options<'a>) -> Option<&'a str> {
    let given = || NAMING.into_iter().chain(["bounds"]).filter_map(|key| options.get(key));
    let named = given().find(|name| message.contains(&quoted(name)));
    let bounded = options.get("bounds").filter(|_| message.contains("bounds"));
    named.or(bounded).or(given().next().filter(|_| message.contains("takes no control")))
}
