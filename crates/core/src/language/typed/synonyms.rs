//! Undeclared names that can only be another: the clock's, a constant's, or a variable's with its time attached.

use super::derivatives::Clocks;
use crate::language::advice::factors;
use crate::language::lexer::{Token, TokenKind};
use crate::language::scope::{Declared, Scope, Statement, StatementKind, with_body};
use crate::language::tokens::{self, Replacement, fill, starts};

struct SynonymReader<'a> {
    scope: &'a Scope,
    clocks: &'a Clocks,
    /// There, letters side by side are a product.
    is_latex: bool,
}

pub fn rewrite(statements: &[Statement], scope: &Scope, clocks: &Clocks, is_latex: bool) -> Vec<Statement> {
    let reader = SynonymReader { scope, clocks, is_latex };
    let rewritten = |statement: &Statement| match StatementKind::of(statement).has_formula() {
        true => with_body(statement, |body| {
            tokens::rewrite(body, |before, rest| reader.timed(rest).or_else(|| reader.renamed(before, rest)))
        }),
        false => statement.clone(),
    };
    statements.iter().map(rewritten).collect()
}

impl SynonymReader<'_> {
    fn is_a_clock(&self, key: &str) -> bool {
        key == "t"
            || self.clocks.contains(key)
            || matches!(key, "time" | "Time" | "TIME") && !self.scope.is_taken(key)
    }

    /// `N[t]`, `N(n)`, `N[n-1]` and `N[0]`, with round brackets and `t`.
    fn timed(&self, rest: &[Token]) -> Replacement {
        let declared = self.scope.of_token(&rest[0])?;
        let is_a_state = declared == Declared::State;
        let is_timed = rest
            .get(2)?
            .key()
            .is_some_and(|key| self.is_a_clock(key) && (is_a_state || self.scope.get(key).is_none()));
        match declared {
            Declared::Function { .. } => None,
            _ if is_timed && starts(rest, "$ ( $ )") && self.scope.get("t").is_none() => {
                Some((vec![rest[0].clone()], 4))
            }
            _ if is_a_state && is_timed && (starts(rest, "$ ( $ - # )") || starts(rest, "$ ( $ + # )")) => {
                let close = rest[5].with(TokenKind::Symbol(')'));
                Some((fill("$0(t $1 $2", &rest[0], &[&rest[..1], &rest[3..5], &[close]]), 6))
            }
            _ if is_a_state && starts(rest, "$ ( 0 )") && rest[1].is('[') => {
                Some((fill("$0(0)", &rest[0], &[&rest[..1]]), 4))
            }
            _ => None,
        }
    }

    fn renamed(&self, before: &[Token], rest: &[Token]) -> Replacement {
        let token = &rest[0];
        let key = token.key()?;
        if starts(rest, "pi|Pi|PI ( )") && self.scope.get(key).is_none() && self.scope.get("pi").is_none() {
            return Some((vec![token.renamed("pi")], 3));
        }
        if let Some(arguments) =
            self.scope.usual_arguments(key).filter(|_| !rest.get(1).is_some_and(Token::opens))
        {
            let placed = arguments.iter().map(|each| Token { at: token.at, end: token.at, ..each.clone() });
            return Some(([token.clone()].into_iter().chain(placed).collect(), 1))
                .filter(|_| !self.scope.is_an_argument(key));
        }
        if self.scope.knows(key) {
            return None;
        }
        let is_free = |name: &str| self.scope.get(name).is_none();
        let meant = match key {
            _ if self.is_a_clock(key) && is_free("t") => token.renamed("t"),
            "Pi" | "PI" | "M_PI" if is_free("pi") => token.renamed("pi"),
            "TRUE" | "True" | "true" => token.with(TokenKind::Number(1.0)),
            "FALSE" | "False" | "false" => token.with(TokenKind::Number(0.0)),
            // Mathematica's E, unless it is squared like any effort.
            "E" if (starts(rest, "E ^ (") || starts(rest, "E ^ -")) && !self.scope.is_taken("e") => {
                token.renamed("e")
            }
            _ if let Some(name) = self.untimed(key) => token.renamed(name),
            _ => return self.member(rest).or_else(|| self.product(before, token)),
        };
        Some((vec![meant], 1))
    }

    /// The `N` of `N_t`, and in a map of `Nt`.
    fn untimed<'a>(&self, key: &'a str) -> Option<&'a str> {
        let (name, _) = key.split_at_checked(key.len() - 1).filter(|parts| self.is_a_clock(parts.1))?;
        let marked = name
            .strip_suffix('_')
            .filter(|name| !matches!(self.scope.get(name), None | Some(Declared::Function { .. })));
        marked.or(Some(name).filter(|name| self.scope.is_map && self.scope.is_state(name)))
    }

    /// The `r` of `p.r`, `parms$r` and `parms["r"]`.
    fn member(&self, rest: &[Token]) -> Replacement {
        let (member, used) = match rest {
            [_, sign, name, ..]
                if sign.is_any(".$")
                    && !sign.is_spaced
                    && rest[0].is_word("p|P|par|pars|parms|params|param|parameters") =>
            {
                (name.clone(), 3)
            }
            [_, open, Token { kind: TokenKind::Quoted(name), .. }, close, ..]
                if open.is('[') && close.is(']') =>
            {
                (rest[0].renamed(name), 4)
            }
            [_, _, _, name, ..] if starts(rest, "$ ( ' $ ' )") => (name.clone(), 6),
            _ => return None,
        };
        self.scope.is_value(&member).then(|| (vec![member], used))
    }

    fn product(&self, before: &[Token], token: &Token) -> Replacement {
        let factors = factors(token.key().filter(|_| self.is_latex)?, self.scope)?;
        // After ^ or /, where the product ends is in doubt.
        if before.last().is_some_and(|last| last.is_any("^/")) {
            return None;
        }
        Some((factors.iter().map(|factor| Token { end: token.at, ..token.renamed(factor) }).collect(), 1))
    }
}
