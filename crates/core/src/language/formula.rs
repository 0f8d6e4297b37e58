//! Tokens to a formula in postfix order, by recursive descent.

use super::lexer::{Cursor, TokenKind};
use super::{MOST_NESTING, ModelError, Parsed, builtin};
use crate::Extras;
use crate::model::source::{Formula, Position, Term};

/// A number as terms, which hold no signed ones.
pub(super) fn constant(value: f64, at: Position) -> Formula {
    let sign = (value < 0.0).then_some((Term::Negate, at));
    [(Term::Number(value.abs()), at)].into_iter().chain(sign).collect()
}

/// What a declared name is. It decides whether `f(x)` is a call or a product.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    State,
    /// A quantity that depends on a variable, and so can be read at an earlier time.
    Varying,
    Value,
    Function,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Surroundings {
    Equation,
    /// In `par a=1 b=2`, a space or a `[` ends the value.
    List,
    /// In `init x = 0.8 K y = 1`, a `[` or the next name's `=` does.
    Start,
}

pub(super) fn parse(
    cursor: &mut Cursor,
    role: &dyn Fn(&str) -> Option<Role>,
    setting: Surroundings,
) -> Result<Formula, ModelError> {
    let mut parser = Parser { cursor, role, setting, depth: 0, output: Vec::new() };
    parser.comparison()?;
    Ok(parser.output)
}

struct Parser<'a, 'b> {
    cursor: &'a mut Cursor<'b>,
    role: &'a dyn Fn(&str) -> Option<Role>,
    setting: Surroundings,
    depth: usize,
    output: Formula,
}

impl Parser<'_, '_> {
    fn operator(&mut self, symbols: &str) -> Option<(char, Position)> {
        match self.cursor.peek().kind {
            TokenKind::Symbol(symbol) if symbols.contains(symbol) => Some((symbol, self.cursor.advance().at)),
            _ => None,
        }
    }

    fn nested(&mut self, at: Position, inner: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MOST_NESTING {
            return Err(at.error(format!(
                "This formula is nested more than {MOST_NESTING} deep, which is the limit."
            )));
        }
        self.depth += 1;
        inner(self)?;
        self.depth -= 1;
        Ok(())
    }

    fn comparison(&mut self) -> Parsed {
        const COMPARISONS: &str = "<>≤≥≡≠";
        self.sum()?;
        if let Some((symbol, at)) = self.operator(COMPARISONS) {
            self.sum()?;
            self.output.push((Term::Infix(symbol), at));
            if let Some((_, at)) = self.operator(COMPARISONS) {
                return Err(at.error("Comparisons do not chain. Write a < x < b as (a < x)*(x < b)."));
            }
        }
        Ok(())
    }

    fn sum(&mut self) -> Parsed {
        self.product()?;
        while let Some((symbol, at)) = self.operator("+-") {
            self.product()?;
            self.output.push((Term::Infix(symbol), at));
        }
        Ok(())
    }

    fn product(&mut self) -> Parsed {
        self.signed()?;
        let mut after_division = false;
        loop {
            let next = self.cursor.peek();
            let adjacent = matches!(next.kind, TokenKind::Name { .. } | TokenKind::Symbol('(' | '[' | '{'));
            let (symbol, at) = match self.operator("*/") {
                Some(found) => found,
                None if !adjacent || self.setting == Surroundings::List && self.depth == 0 => return Ok(()),
                None if self.setting == Surroundings::Start && self.cursor.is_past_a_value() => return Ok(()),
                None if after_division => {
                    let message =
                        "This is ambiguous: a/b c can mean a/(b*c) or (a/b)*c. Add brackets or a *.";
                    return Err(next.at.error(message));
                }
                None => ('*', next.at),
            };
            self.signed()?;
            self.output.push((Term::Infix(symbol), at));
            after_division = symbol == '/';
        }
    }

    /// A sign binds less tightly than a power, so `-x^2` is `-(x^2)`; and `a^b^c` is `a^(b^c)`.
    fn signed(&mut self) -> Parsed {
        let at = self.cursor.peek().at;
        let mut negative = false;
        while let Some((sign, _)) = self.operator("+-") {
            negative ^= sign == '-';
        }
        self.atom()?;
        if let Some((_, at)) = self.operator("^") {
            let natural = matches!(self.output.last(), Some((Term::Name(name), _)) if name == "e")
                && (self.role)("e").is_none();
            if natural {
                self.output.pop();
            }
            self.nested(at, Self::signed)?;
            let term =
                if natural { Term::Call { name: "exp".into(), arguments: 1 } } else { Term::Infix('^') };
            self.output.push((term, at));
        }
        if negative {
            self.output.push((Term::Negate, at));
        }
        Ok(())
    }

    fn atom(&mut self) -> Parsed {
        let token = self.cursor.peek();
        match &token.kind {
            TokenKind::Number(value) => self.output.push((Term::Number(*value), self.cursor.advance().at)),
            TokenKind::Name { key, .. } => {
                self.cursor.advance();
                self.name_or_call(key, token.at)?;
            }
            TokenKind::Symbol(opening @ ('(' | '[' | '{')) => {
                self.cursor.advance();
                self.nested(token.at, Self::comparison)?;
                self.close(*opening, token.at)?;
            }
            _ => return Err(self.cursor.unexpected("a number, a name or a bracket")),
        }
        Ok(())
    }

    fn name_or_call(&mut self, name: &str, at: Position) -> Parsed {
        let role = (self.role)(name).or_else(|| match name {
            "t" | "pi" => Some(Role::Value),
            _ => builtin::find(name).map(|_| Role::Function),
        });
        let bracket = self.cursor.peek().at;
        let is_shifted = role == Some(Role::State)
            && !self.cursor.eat_all("(t)")
            && ["(t-", "(t+"].iter().any(|shift| self.cursor.clone().eat_all(shift));
        if is_shifted && !(Extras::linked().delays && (self.role)("t").is_none()) {
            return Err(at.error(format!(
                "A variable cannot be read at another time. For a product, write {name}*(…)."
            )));
        }
        let is_shifted = is_shifted
            || role == Some(Role::Varying)
                && !self.cursor.peek().is_spaced
                && self.cursor.clone().eat_all("(t-");
        if role == Some(Role::State) && self.cursor.peek().at == bracket && self.cursor.eat_all("(0)") {
            self.output.push((Term::Start(name.into()), at));
            return Ok(());
        }
        if matches!(role, Some(Role::State | Role::Varying | Role::Value)) && !is_shifted
            || !self.cursor.eat('(')
        {
            self.output.push((Term::Name(name.into()), at));
            return Ok(());
        }
        let mut arguments = 0;
        while arguments == 0 || self.cursor.eat(',') {
            self.nested(bracket, Self::comparison)?;
            arguments += 1;
        }
        self.output.push((Term::Call { name: name.into(), arguments }, at));
        self.close('(', bracket)
    }

    fn close(&mut self, opening: char, at: Position) -> Parsed {
        let closing = match opening {
            '[' => ']',
            '{' => '}',
            _ => ')',
        };
        match self.cursor.peek().kind {
            TokenKind::End | TokenKind::Quoted(_) => Err(at.error("This bracket is never closed.")),
            _ => self.cursor.expect(closing, &format!("to close the bracket at column {}", at.column)),
        }
    }
}
