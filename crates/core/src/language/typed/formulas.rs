//! Works through each formula from its innermost brackets out, rewriting calls and operators.

use super::{calls, numbers, operators};
use crate::language::lexer::{Token, TokenKind};
use crate::language::notes::Notes;
use crate::language::page::Edit;
use crate::language::scope::{Scope, Statement, StatementKind, with_body};
use crate::language::tokens::{self, ends, fill, find, group, outermost, split, starts};

/// A token is looked at once for each bracket around it. Past this many looks, the rest is left as it is.
const MOST_WORK: usize = 500_000;

struct Rewriter<'a, 'b> {
    scope: &'a Scope,
    notes: &'a mut Notes<'b>,
    work: usize,
}

pub fn rewrite(statements: &[Statement], scope: &Scope, notes: &mut Notes) -> Vec<Statement> {
    let mut rewriter = Rewriter { scope, notes, work: 0 };
    let rewritten = |statement: &Statement| match StatementKind::of(statement) {
        shape if shape.has_formula() => {
            with_body(statement, |body| rewriter.body(body, shape == StatementKind::Rule))
        }
        _ => statement.clone(),
    };
    statements.iter().map(rewritten).collect()
}

/// `(3)`, `(2.1b)`, `(2.1.3)` or `(A.1)`, but not `(0.5)` nor `(2x)`.
fn is_numbering(bracket: &str) -> bool {
    let Some(text) = bracket.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) else { return false };
    let text = text
        .strip_prefix(|letter: char| letter.is_ascii_uppercase())
        .and_then(|rest| rest.strip_prefix('.'))
        .unwrap_or(text);
    let digits = text.strip_suffix(['a', 'b', 'c']).unwrap_or(text);
    digits.starts_with(|first| matches!(first, '1'..='9'))
        && digits.chars().all(|sign| sign.is_ascii_digit() || sign == '.')
}

impl Rewriter<'_, '_> {
    fn body(&mut self, body: &[Token], is_a_rule: bool) -> Vec<Token> {
        let body = operators::with_symbols(self.without_equation_number(body), self.scope);
        let body = self.with_bracketed_arguments(&body);
        let mut output: Vec<Token> = Vec::new();
        let mut openings = Vec::new();
        for token in body {
            if token.opens() {
                openings.push(output.len());
            }
            let opening = token.closes().then(|| openings.pop()).flatten();
            output.push(token);
            if let Some(opening) = opening.filter(|_| self.work < MOST_WORK) {
                self.work += output.len() - opening;
                self.bracket(&mut output, opening);
            }
        }
        self.formulas(&output, |token| token.is_label() || is_a_rule && token.is_any(":,="))
    }

    /// Drops an equation's number where it cannot be read as a factor.
    fn without_equation_number<'a>(&mut self, body: &'a [Token]) -> &'a [Token] {
        let start =
            outermost(body).last().filter(|(_, open)| open.is('(') && open.is_spaced).map(|entry| entry.0);
        let Some((formula, bracket)) = start.map(|start| body.split_at(start)) else { return body };
        let text = self.notes.page.quote(bracket);
        if !is_numbering(&text) {
            return body;
        }
        let lead = ["Eq|eq|Eqn|eqn|Equation", "\\", "…", "⋯"].into_iter().find(|lead| ends(formula, lead));
        let lead = lead.filter(|_| !self.scope.is_value(&formula[formula.len() - 1]));
        let (formula, number) = body.split_at(formula.len() - lead.map_or(0, tokens::length));
        let outer: Vec<&Token> = outermost(formula).map(|entry| entry.1).collect();
        let is_unreadable = |token: &Token| {
            matches!(token.kind, TokenKind::Invalid(_))
                || token.key().is_some_and(|key| !self.scope.knows(key))
        };
        let is_no_factor = lead.is_some()
            || bracket.iter().any(is_unreadable)
            || matches!(outer[..], [.., sign, _] if sign.is('/'));
        let ends_an_operand = formula
            .last()
            .is_some_and(|last| last.ends_operand() && calls::arity(last, self.scope).is_none());
        if !is_no_factor || !ends_an_operand {
            return body;
        }
        let message = format!("{text} is read as the equation's number, and left out.");
        self.notes.warn(
            number[0]
                .at
                .note(message)
                .fix("Remove it", [Edit::replace(&number[0], &body[body.len() - 1], "")]),
        );
        formula
    }

    /// `sin^2(x)` as `sin(x)^2`; and `ln x` as `ln(x)`, where nothing that follows could belong to the argument.
    fn with_bracketed_arguments(&self, formula: &[Token]) -> Vec<Token> {
        tokens::rewrite(formula, |_, rest| {
            let takes_one = self.scope.arity(&rest[0]) == Some(1) && self.scope.of_token(&rest[0]).is_none();
            if let Some(power) =
                ["$ ^ 2 (", "$ ^ { 2 } ("].into_iter().find(|power| takes_one && starts(rest, power))
            {
                let start = tokens::length(power) - 1;
                let argument = group(&rest[start..])?;
                return Some((fill("$0 $1^2", &rest[0], &[&rest[..1], argument]), start + argument.len()));
            }
            let argument = rest.get(1).filter(|next| takes_one && next.is_atom())?;
            let length = match self.scope.arity(argument) {
                Some(_) => 1 + group(&rest[2..])?.len(),
                None => 1,
            };
            let ends_there =
                rest.get(1 + length).is_none_or(|next| !next.starts_operand() && !next.is_any("^/*"));
            let is_a_root = rest[0].name() == "√";
            (ends_there || is_a_root)
                .then(|| (fill("$0($1)", &rest[0], &[&rest[..1], &rest[1..=length]]), 1 + length))
        })
    }

    /// Rewrites each formula between the separators.
    fn formulas(&self, tokens: &[Token], separates: impl Fn(&Token) -> bool) -> Vec<Token> {
        if find(tokens, operators::is_foreign).is_none() {
            return tokens.to_vec();
        }
        let mut separators = outermost(tokens).map(|entry| entry.1).filter(|token| separates(token));
        let with_its_separator =
            |part| operators::rewrite(part, self.scope).into_iter().chain(separators.next().cloned());
        split(tokens, &separates).into_iter().flat_map(with_its_separator).collect()
    }

    /// Rewrites the bracket that ends `output`, with the name before it if that is a function's.
    fn bracket(&mut self, output: &mut Vec<Token>, opening: usize) {
        let mut inside = output.split_off(opening);
        let mut open = inside.remove(0);
        let Some(mut close) = inside.pop() else { return };
        let name = output.last().filter(|name| name.key().is_some());
        let arity = name.and_then(|name| calls::arity(name, self.scope));
        let is_unknown =
            name.is_some_and(|name| arity.is_none() && !self.scope.is_value(name) && name.name().len() > 2);
        // In log(8,2) the comma may give a base, and in max(0,5,x) a third value.
        let takes_more = name.is_some_and(|name| name.is_word("log|Log|LOG|min|max"));
        let has_other_commas =
            inside.windows(2).any(|pair| pair[0].is(',') && (pair[1].is_spaced || !pair[0].is_written()));
        if !is_unknown && (!takes_more || has_other_commas) {
            inside = numbers::join_arguments(&inside, arity.unwrap_or(1), self.notes).unwrap_or(inside);
        }
        // A spreadsheet compares with a single =.
        if name.is_some_and(|name| name.is_word("if|IF|If|AND|OR|NOT")) {
            let signs: Vec<usize> =
                outermost(&inside).filter(|entry| entry.1.is('=')).map(|entry| entry.0).collect();
            signs.into_iter().for_each(|sign| inside[sign].kind = TokenKind::Symbol('≡'));
        }
        let inside = self.formulas(&inside, |token| token.is(','));
        let arguments = split(&inside, |token| token.is(','));
        let is_paired = ["()", "[]", "{}"].iter().any(|pair| open.is_any(pair) && close.is_any(pair));
        if let Some(name) = name.filter(|_| is_paired).cloned() {
            if name.is_word("LOG") && arguments.len() == 1 && arity.is_some() {
                let message = "LOG is read as the natural logarithm, ln. In a spreadsheet it is log10.";
                self.notes.warn(name.at.note(message).rewrite(std::slice::from_ref(&name), "log10"));
            }
            if let Some(call) = calls::rewrite(&name, &arguments, open.is('['), self.scope) {
                output.pop();
                return output.extend(call);
            }
            if self.scope.arity(&name).is_some() || is_unknown && open.is('[') && !open.is_spaced {
                open.kind = TokenKind::Symbol('(');
                close.kind = TokenKind::Symbol(')');
            }
        }
        output.extend([open].into_iter().chain(inside).chain([close]));
    }
}
