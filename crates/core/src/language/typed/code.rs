//! Takes a model out of the program around it, in R, Python, MATLAB or Julia.

use std::collections::HashSet;

use super::lines::Clause;
use crate::language::lexer::Token;
use crate::language::notes::Notes;
use crate::language::tokens::{self, are, balance, fill, group, inside, starts};

/// Lines that say nothing of the model.
const SCAFFOLDING: [&str; 6] = [
    "import|using|global $",
    "from $ import",
    "from $ . $ import",
    "library|require|rm (",
    "clear|close|clc|syms $",
    "ClearAll|Clear (",
];
const LONE_WORDS: &str = "end|endfunction|done|clear|clc|par|param|init";
/// Calls that run or draw a model.
const COMMANDS: &str =
    "ode|lsoda|rk4|odeint|solve_ivp|ode45|ode23|ode15s|ODEProblem|plot|matplot|print|head|summary";

#[derive(Default)]
struct Unwrapper {
    /// The head of the function just opened, as ours: `f(x)`.
    head: Option<Vec<Token>>,
    /// Every function's arguments, from which a program takes its variables and parameters.
    arguments: HashSet<String>,
    /// Brackets that dropped lines have opened.
    wrapping: i32,
    /// Those that kept lines have.
    open: i32,
}

pub fn unwrap(pieces: Vec<Clause>, notes: &mut Notes) -> Vec<Clause> {
    let mut unwrapper = Unwrapper::default();
    let mut kept = Vec::new();
    // Brackets left open by a command that is being left out.
    let mut skipping = 0;
    for piece in pieces {
        if skipping > 0 || is_a_command(&piece.tokens) {
            if skipping <= 0 {
                let message = "This line runs or shows the model in another program, and is left out.";
                notes.warn(piece.tokens[0].at.note(message));
            }
            skipping = skipping.max(0) + balance(&piece.tokens);
            continue;
        }
        let tokens = unwrapper.model_in(&piece.tokens);
        if !tokens.is_empty() {
            kept.push(Clause { tokens, ..piece });
        }
    }
    kept
}

fn is_a_command(tokens: &[Token]) -> bool {
    let start = tokens::find(tokens, |token| token.is('=')).map_or(0, |sign| sign + 1);
    let is_a_call =
        tokens.get(start).is_some_and(|name| name.is_word(COMMANDS)) && starts(&tokens[start..], "$ (");
    let has_several_arguments = || tokens[start..].iter().any(|token| token.is(','));
    is_a_call
        && (start == 0 || has_several_arguments() && !tokens[..start].iter().any(|token| token.is_any("'/")))
        || starts(tokens, "plt . $")
}

/// Whether the tokens only gather names, as `list(c(dN, dP))` does.
fn only_gathers(tokens: &[Token]) -> bool {
    tokens.iter().all(|token| token.key().is_some() || token.is_any("()[]{},'"))
        && !tokens
            .windows(2)
            .any(|pair| starts(pair, "$ $") || starts(pair, "$ (") && !pair[0].is_word("list|c|array"))
}

impl Unwrapper {
    fn model_in(&mut self, mut rest: &[Token]) -> Vec<Token> {
        while let Some(length) = self.opening(rest) {
            self.wrapping += balance(&rest[..length]);
            rest = &rest[length..];
        }
        self.open += balance(rest);
        while self.open < 0 && self.wrapping > 0 && rest.last().is_some_and(Token::closes) {
            rest = &rest[..rest.len() - 1];
            self.open += 1;
            self.wrapping -= 1;
        }
        self.open = self.open.max(0);
        if rest.is_empty() {
            return Vec::new();
        }
        let head = self.head.take();
        let is_in_a_program = !self.arguments.is_empty();
        let is_returned = is_in_a_program && starts(rest, "return") && !starts(rest, "return =");
        let value = &rest[usize::from(is_returned)..];
        let has_a_sign = tokens::find(rest, |token| token.is('=')).is_some();
        let is_a_result = is_returned || is_in_a_program && starts(rest, "list|c (");
        match head {
            _ if is_a_result && only_gathers(value) || self.is_scaffolding(rest) => Vec::new(),
            Some(head) if !has_a_sign => fill("$0 = $1", &rest[0], &[&head, value]),
            _ => rest.to_vec(),
        }
    }

    /// How many tokens open a function or a block, if they do.
    fn opening(&mut self, rest: &[Token]) -> Option<usize> {
        let is_in_a_program = !self.arguments.is_empty();
        if are(rest, "{") && self.head.is_some() {
            return Some(1);
        }
        if is_in_a_program && starts(rest, "with (") {
            return Some(rest.iter().position(|token| token.is('{'))? + 1);
        }
        if starts(rest, "$ = lambda $") && !rest[3..].iter().take(2).any(|token| token.is_any("*/+-(")) {
            let colon = rest.iter().position(|token| token.is(':'))?;
            self.begin(&rest[0], &rest[3..colon]);
            return Some(colon + 1);
        }
        let forms = [
            ("$ = function (", 0),
            ("$ = @ (", 0),
            ("def|function $ (", 1),
            ("function $ ! (", 1),
            ("function $ = $ (", 3),
        ];
        let (pattern, name) = forms.into_iter().find(|(pattern, _)| starts(rest, pattern))?;
        let start = tokens::length(pattern) - 1;
        let arguments = group(&rest[start..])
            .filter(|list| list.iter().all(|token| token.key().is_some() || token.is_any("(),~")))?;
        self.begin(&rest[name], inside(arguments));
        let end = start + arguments.len();
        Some(end + usize::from(rest.get(end).is_some_and(|next| next.is_any(":{"))))
    }

    fn begin(&mut self, name: &Token, arguments: &[Token]) {
        self.arguments.extend(arguments.iter().filter_map(Token::key).map(String::from));
        self.head = Some(fill("$0($1)", name, &[std::slice::from_ref(name), arguments]));
    }

    fn is_scaffolding(&self, tokens: &[Token]) -> bool {
        let is_an_argument = |token: &Token| token.key().is_some_and(|key| self.arguments.contains(key));
        let has_a_sign = tokens.iter().any(|token| token.is_any("=≡"));
        match tokens {
            [word] => word.is_word(LONE_WORDS),
            // A heading, such as "Parameters:".
            [_, .., colon]
                if colon.is(':') && tokens[..tokens.len() - 1].iter().all(|word| word.key().is_some()) =>
            {
                !starts(tokens, "when|else")
            }
            // N, P = y
            [names @ .., sign, from] if sign.is('=') && is_an_argument(from) => {
                names.iter().any(|name| name.is(',')) && only_gathers(names)
            }
            // N = y[0], or r = parms["r"]
            [name, sign, from, open, index, _]
                if sign.is('=') && is_an_argument(from) && open.is_any("([") =>
            {
                name.key().is_some() && (index.number().is_some() || index.is_label())
            }
            // dydt = [dN; dP]
            [_, sign, list @ ..]
                if sign.is('=')
                    && !self.arguments.is_empty()
                    && list.first().is_some_and(|open| open.is('['))
                    && starts(list, "( $ ,") =>
            {
                only_gathers(list)
            }
            _ => !has_a_sign && SCAFFOLDING.iter().any(|pattern| starts(tokens, pattern)),
        }
    }
}
