//! Cuts a formula that is too long for XPPAUT, such as a sum over many classes, into named parts.

use crate::model::source::{Formula, Term};

/// With the longest names, two such parts still fit on one of XPPAUT's lines.
const TERMS_IN_A_PART: usize = 40;

/// What is left of `whole`. `set_aside` is given each part, innermost first, and returns its name. The
/// arithmetic keeps its order, and so its very result.
pub fn cut(
    whole: &Formula,
    mut set_aside: impl FnMut(&Formula) -> Result<String, String>,
) -> Result<Formula, String> {
    let mut left = Formula::new();
    // Where each waiting value's terms begin.
    let mut beginnings = Vec::new();
    for (term, at) in whole {
        let beginning = beginnings.split_off(beginnings.len() - term.arity()).first().copied();
        let beginning = beginning.unwrap_or(left.len());
        beginnings.push(beginning);
        left.push((term.clone(), *at));
        if left.len() - beginning >= TERMS_IN_A_PART {
            let name = set_aside(&left.split_off(beginning))?;
            left.push((Term::Name(name), *at));
        }
    }
    Ok(left)
}
