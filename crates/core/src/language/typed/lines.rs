//! Cuts lines at `;`, and joins those that a statement was broken across.

use crate::language::lexer::{Token, TokenKind};
use crate::language::notes::Notes;
use crate::language::page::Edit;
use crate::language::scope::Statement;
use crate::language::tokens::{are, balance, starts};

const OPERATORS: &str = "+-*/^=<>≤≥≡≠∧∨&";

/// What lies between two `;` or line ends. It is never empty.
pub struct Clause {
    pub tokens: Vec<Token>,
    pub starts_its_line: bool,
}

pub fn pieces(lines: &[Vec<Token>]) -> Vec<Clause> {
    let mut pieces = Vec::new();
    for line in lines {
        let mut piece = Clause { tokens: Vec::new(), starts_its_line: true };
        let is_balanced = balance(line) == 0;
        let mut brackets = Vec::new();
        for token in line {
            if token.opens() {
                brackets.push(token);
            } else if token.closes() {
                brackets.pop();
            }
            if !token.is(';') {
                piece.tokens.push(token.clone());
            } else if is_balanced && brackets.last().is_some_and(|bracket| !bracket.is('{')) {
                // Where decimals have a comma, a semicolon separates arguments.
                piece.tokens.push(Token { end: token.at, ..token.with(TokenKind::Symbol(',')) });
            } else {
                pieces.push(std::mem::replace(
                    &mut piece,
                    Clause { tokens: Vec::new(), starts_its_line: false },
                ));
            }
        }
        pieces.push(piece);
    }
    pieces.retain(|piece| !piece.tokens.is_empty());
    pieces
}

/// A statement so far.
#[derive(Default)]
struct Open {
    tokens: Statement,
    brackets: i32,
    has_a_sign: bool,
}

impl Open {
    fn is_continued_by(&self, Clause { tokens: next, starts_its_line }: &Clause) -> bool {
        let Some(last) = self.tokens.last().filter(|_| *starts_its_line) else { return false };
        let is_a_rule = starts(&self.tokens, "when");
        let is_a_list = [
            "$ = c|list|dict|struct (",
            "$ = {",
            "$ = ( $ =",
            "{",
            "NDSolve|NDSolveValue|DSolve (",
            "$ = NDSolve|NDSolveValue|DSolve (",
        ]
        .iter()
        .any(|list| starts(&self.tokens, list));
        let stands_alone = next[1..].iter().any(|token| token.is('='))
            || self.brackets <= 0
                && !last.is_any(OPERATORS)
                && next[0].is('{')
                && next.iter().any(|token| token.is('≡'))
            || ["par|param|init|when|hold|data|noise $", "time (", "$ ' ≡", "$ ' ( $ ) ≡"]
                .iter()
                .any(|start| starts(next, start));
        match last.kind {
            TokenKind::Symbol('\\') => true,
            _ if is_a_list && self.brackets > 0 => true,
            TokenKind::Symbol(':' | ',') if is_a_rule => starts(next, "$ ="),
            _ if next[0].is('=') => !self.has_a_sign,
            _ if next[0].is(',') => self.has_a_sign,
            _ if stands_alone => false,
            _ if self.brackets > 0 || last.is_any(OPERATORS) => true,
            _ => {
                self.has_a_sign && (next[0].is_any(OPERATORS) || next[0].is_any("([{") || next[0].is_label())
            }
        }
    }

    fn extend(&mut self, next: Vec<Token>, notes: &mut Notes) {
        self.tokens.pop_if(|last| last.is('\\'));
        // Some typesetters repeat the operator at which they break a line.
        if let Some(last) =
            self.tokens.pop_if(|last| last.is_any("-*/") && last.kind == next[0].kind && next[0].is_spaced)
            && last.is('-')
        {
            let message = "This minus sign ends one line and starts the next. It is read once.";
            notes.warn(last.at.note(message).fix("Remove one", [Edit::replace(&last, &last, "")]));
        }
        self.brackets += balance(&next);
        self.has_a_sign |= next.iter().any(|token| token.is_any("=≡")) || starts(&next, "when|hold");
        self.tokens.extend(next);
    }
}

pub fn join(pieces: Vec<Clause>, notes: &mut Notes) -> Vec<Statement> {
    let mut statements = Vec::new();
    let mut open = Open::default();
    for piece in pieces {
        // A PDF gives the top and the bottom of dN/dt a line each.
        if are(&open.tokens, "$") && open.tokens[0].name().starts_with('d') && starts(&piece.tokens, "dt") {
            open.tokens.push(piece.tokens[0].with(TokenKind::Symbol('/')));
        } else if !open.is_continued_by(&piece) {
            statements.push(std::mem::take(&mut open).tokens);
        }
        open.extend(piece.tokens, notes);
    }
    statements.push(open.tokens);
    statements.iter_mut().for_each(|statement| drop(statement.pop_if(|last| last.is('\\'))));
    statements.retain(|statement| !statement.is_empty());
    statements
}
