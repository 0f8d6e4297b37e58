//! `par m[1..3] = 0.1, 0.5, 1`: a range of classes, with one value for all or one for each.

use super::{Expander, Fallible, class, classes, outside, within};
use crate::language::lexer::{RANGE, Token, TokenKind};
use crate::language::scope::Statement;
use crate::language::tokens::starts;

/// The statement with each such range written out. Quantities then need a statement each.
pub fn spread(expander: &Expander, statement: &[Token]) -> Fallible<Vec<Statement>> {
    let mut statement = statement.to_vec();
    for (_, start) in classes::declared(&statement).into_iter().rev() {
        let name = &statement[start];
        let inside = within(&statement[start + 1..])?;
        let after = start + inside.len() + 3;
        let has_values = starts(&statement[after..], "=");
        if !outside(inside).any(|entry| entry.1.is(RANGE)) || start == 0 && !has_values {
            continue;
        }
        let indices = Vec::from_iter(expander.range(inside, name)?);
        let rest = &statement[after + usize::from(has_values)..];
        // The next item starts with a name and an equals sign. Any later range has been written out already.
        let is_an_item = |&(index, _): &(usize, &Token)| {
            let is_indexed = starts(&rest[index..], "$")
                && expander.arrays.contains(rest[index].key().unwrap_or_default());
            let bracket = rest
                .get(index + 1)
                .filter(|next| is_indexed && next.is('['))
                .and_then(|_| within(&rest[index + 1..]).ok());
            let sign = index + 1 + bracket.map_or(0, |inside| inside.len() + 2);
            rest[index].key().is_some() && (!has_values || rest.get(sign).is_some_and(|next| next.is('=')))
        };
        let own = &rest[..outside(rest).find(is_an_item).map_or(rest.len(), |entry| entry.0)];
        let length = own.len();
        let own = if own.last().is_some_and(|last| last.is(',')) { &own[..length - 1] } else { own };
        let is_a_description = |&(index, token): &(usize, &Token)| {
            token.is_label() || start > 0 && token.is('[') && (token.is_spaced && index > 0 || !has_values)
        };
        let (values, description) =
            own.split_at(outside(own).find(is_a_description).map_or(own.len(), |entry| entry.0));
        let values = if values.first().is_some_and(|first| first.is('[')) { within(values)? } else { values };
        let commas = outside(values).filter(|entry| entry.1.is(',')).map(|entry| entry.0);
        let mut from = 0;
        let values = Vec::from_iter(
            commas.chain([values.len()]).map(|end| &values[std::mem::replace(&mut from, end + 1)..end]),
        );
        let is_a_group = |value: &&[Token]| matches!(value, [only] if !only.is_spaced && only.number() == Some(0.0) && only.end.column == only.at.column + 3);
        // `1,000,000`. A zero that is written `0.0` has a list of such numbers round it.
        let are_whole = values.iter().all(
            |value| matches!(value, [only] if only.number().is_some_and(|number| number.fract() == 0.0)),
        );
        let starts_short = matches!(values[0], [only] if only.end.column < only.at.column + 3 || only.number() >= Some(100.0));
        if let Some(group) =
            values.iter().skip(1).copied().find(is_a_group).filter(|_| are_whole && starts_short)
        {
            return Err(group[0]
                .at
                .error("Here a comma parts the classes' values. Write a number without any."));
        }
        if values.len() != 1 && values.len() != indices.len() {
            return Err(name.at.error(format!(
                "{} has {} classes here, and {} values. Give one for each, or one for all.",
                name.name(),
                indices.len(),
                values.len()
            )));
        }
        let sign = &statement[after..after + usize::from(has_values)];
        let items = indices
            .iter()
            .zip(values.iter().cycle())
            .map(|(&index, value)| [&[class(name, index)], sign, value, description].concat());
        if start == 0 {
            return Ok(items.collect());
        }
        let comma = name.with(TokenKind::Symbol(','));
        let items = Vec::from_iter(items.flat_map(|item| item.into_iter().chain([comma.clone()])));
        let end = after + sign.len() + length;
        statement.splice(start..end, items);
    }
    // An empty range may have left only the keyword.
    Ok(Vec::from_iter(
        (statement.len() > 1 || !starts(&statement, "par|param|init|data|noise")).then_some(statement),
    ))
}
