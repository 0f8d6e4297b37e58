//! The statements that switch a model: `when x > 1: x = 0` and `hold E <= cap`.

use super::ModelError;
use super::formula::{self, Role, Surroundings};
use super::lexer::{Cursor, TokenKind};
use super::statement::name;
use crate::model::names::canonical;
use crate::model::source::{Rule, Target};

/// `when` and `hold` remain ordinary names anywhere else.
pub(super) fn opens(cursor: &Cursor) -> bool {
    let mut ahead = cursor.clone();
    match (&ahead.advance().kind, &ahead.peek().kind) {
        (TokenKind::Name { key, .. }, TokenKind::Name { .. }) => key == "when" || key == "hold",
        (TokenKind::Name { key, .. }, _) => key == "when" && cursor.holds(':'),
        _ => false,
    }
}

pub(super) fn parse(cursor: &mut Cursor, role: &dyn Fn(&str) -> Option<Role>) -> Result<Rule, ModelError> {
    let target = |cursor: &mut Cursor, signs: &str, wanted: &str| {
        let at = cursor.peek().at;
        let key = canonical(name(cursor, "the name of a variable")?);
        let sign = signs.chars().find(|&sign| cursor.eat(sign)).ok_or_else(|| cursor.unexpected(wanted))?;
        Ok((Target { key, at, formula: formula::parse(cursor, role, Surroundings::Equation)? }, sign))
    };
    let rule = if name(cursor, "when or hold")? == "hold" {
        let (target, sign) = target(cursor, "≤<≥>", "<= or >=, and a bound")?;
        Rule::Hold { target, outward: if "≤<".contains(sign) { 1.0 } else { -1.0 } }
    } else {
        let condition = formula::parse(cursor, role, Surroundings::Equation)?;
        let mut changes = Vec::new();
        cursor.expect(':', "and what happens then, as in when x > 1: x = 0")?;
        while changes.is_empty() || cursor.eat(',') {
            changes.push(target(cursor, "=", "= and the new value")?.0);
        }
        Rule::When { condition, changes }
    };
    cursor.expect_end().map(|()| rule)
}
