//! What a statement holds that the language cannot read, where the parser could only say what it expected.

use super::debris::spaced_exponent;
use crate::language::lexer::{Token, TokenKind};
use crate::language::notes::Note;
use crate::language::page::{Edit, TypedText};
use crate::language::scope::{self, Declared, Scope, StatementKind, sides};
use crate::language::tokens::{self, are, starts};

const RANDOM: &str = "rand|randn|random|normal|rnorm|runif|rlnorm|rpois|rbinom|uniform|gauss|ran|noise|RAND|RandomReal|RandomVariate";
const CASES: &str = "A formula in cases is written with if, as in if(x > 1, a, b).";
const SUMS: &str = "Write a sum term by term, or as sum(n[a] for a in 1..9). To add something up over time, give it an equation: total' = catch.";

pub fn cause(statement: &[Token], scope: &Scope, page: &TypedText) -> Option<Note> {
    let shape = StatementKind::of(statement);
    first(statement, |_, rest| symbol(rest, page)).or_else(|| match shape {
        StatementKind::Other => head(statement, scope, page),
        StatementKind::Parameters => value(statement, scope),
        StatementKind::Starts | StatementKind::Data => None,
        _ if let Some(fault) = spaced_exponent(statement, page)
            && !scope.is_value(&scope::body(statement)[1]) =>
        {
            Some(fault)
        }
        _ => first(scope::body(statement), |before, rest| {
            let is_a_change = shape == StatementKind::Rule && rest[0].is('=');
            in_a_formula(before, rest, scope, page).filter(|_| !is_a_change)
        }),
    })
}

/// The first that `cause` finds, given the tokens before each place and those from it on.
fn first(tokens: &[Token], cause: impl Fn(&[Token], &[Token]) -> Option<Note>) -> Option<Note> {
    (0..tokens.len()).find_map(|index| cause(&tokens[..index], &tokens[index..]))
}

fn symbol(rest: &[Token], page: &TypedText) -> Option<Note> {
    let TokenKind::Symbol(sign) = rest[0].kind else { return None };
    let message = match sign {
        '\\' if starts(rest, "\\ cases") => CASES.into(),
        '\\' if starts(rest, "\\ int|sum|prod") => SUMS.into(),
        '\\' if starts(rest, "\\ $") => format!("The LaTeX command \\{} is not known here.", rest[1].name()),
        '∫' | '∑' | '∏' => SUMS.into(),
        // What is left of an operator that could not be rewritten.
        _ if !sign.is_ascii()
            && !sign.is_control()
            && !"≤≥≡≠".contains(sign)
            && page.written(&rest[0]).is_ascii() =>
        {
            format!(
                "The operator {} is not understood here. Put brackets round it and what it applies to.",
                page.written(&rest[0])
            )
        }
        '±' => {
            let note =
                rest[0].at.note("A value has no ±. Give one number, and a slider's range as [min, max].");
            return Some(if starts(rest, "± #") {
                note.fix(
                    format!("Remove {}", page.quote(&rest[..2])),
                    [Edit::replace(&rest[0], &rest[1], "")],
                )
            } else {
                note
            });
        }
        '$' if page.quote(&rest[..rest.len().min(4)]).matches('$').count() > 1 => {
            "This is a spreadsheet's cell. Give its value a name, as in par r = 0.5, and use that.".into()
        }
        _ => return None,
    };
    Some(rest[0].at.note(message))
}

/// A statement that starts as none of ours does.
fn head(statement: &[Token], scope: &Scope, page: &TypedText) -> Option<Note> {
    let first = statement.first()?;
    let (head, body) = sides(statement);
    let name = first.name();
    let note = |message: String| first.at.note(message);
    let primes = head.iter().filter(|token| token.is('\'')).count();
    Some(match first {
        _ if starts(statement, "time (") && statement[1].is('[') || starts(statement, "division xppaut") => return None,
        _ if head.is_empty() => note("This formula has no name. Put x' before it for a rate, or x(t+1) for the next value.".into()),
        _ if first.is('@') => note("This is an XPPAUT option. Open the file as an .ode file, or write time [0, 100].".into()),
        _ if starts(statement, "time|tspan #") || starts(statement, "time (") => note("A run's start and end are written time [0, 100].".into()),
        _ if first.is_word("for|while") => note("A model has no loops. Write one step, as x(t+1) = …, and time [0, 100].".into()),
        _ if first.is_word("if|else|elif|elseif") => {
            note("A choice goes inside a formula, as in h = if(x > 400, 200, 0). For an event, write when x > 400: x = 0.".into())
        }
        _ if first.is_word("return|list") => note("Give each rate a line of its own, as in x' = r x.".into()),
        _ if body.is_empty() && starts(statement, "$ $") => note("This line is not understood. If it is a remark, start it with #.".into())
            .fix("Make it a comment", [Edit::insert(first.at, "# ")]),
        _ if body.is_empty() && statement.get(1).is_some_and(|sign| sign.is_any("<>≤≥")) && scope.is_state(first.key()?) => {
            note(format!("This line is not understood. To keep {name} within a bound, start it with hold."))
                .fix("Add hold", [Edit::insert(first.at, "hold ")])
        }
        _ if body.is_empty() => return None,
        _ if starts(head, "$ ' ' '") => note(format!("Only first and second derivatives are read. Give {name}' a name and an equation of its own.")),
        _ if are(head, "$ ( # )") && scope.get(first.key()?) == Some(Declared::State) => {
            let from = head[2].number()?;
            let time = format!("time [{from}, {}]", from + 50.0);
            let message = format!("A start is written init {name} = …. To start at another time than 0, add {time}.");
            let start = Edit::replace(first, &head[3], format!("init {name}"));
            match scope.has_time {
                true => note(message).fix(format!("Write init {name}"), [start]),
                false => note(message).fix(format!("Write init {name}, and add {time}"), [start, page.append(&time)]),
            }
        }
        _ if are(head, "$ ( # )") || are(head, "$ ( $ )") || are(head, "$ ( )") || starts(head, "$ ( # ) '") || starts(head, "$ ( $ ) '") && head[1].is('[') => {
            note("Variables cannot be numbered with brackets. Give each its own name and equation, as in x1' = … and x2' = ….".into())
        }
        _ if starts(head, "$ ( $ +") || starts(head, "$ ( $ -") => note(format!(
            "A map moves one step at a time, as {name}(t+1) = …, so {} cannot be set. For a rate, write {name}' = ….",
            page.quote(head)
        )),
        _ if are(head, "$ +") || are(head, "$ -") => note(format!("To change {name}, give its rate, {name}' = …, or its next value, {name}(t+1) = ….")),
        _ if primes > 0 => note("This equation is not solved for its rate. Leave one rate alone on the left, as in x' = ….".into()),
        _ if head.iter().all(|token| token.key().is_some()) => {
            let joined = Vec::from_iter(head.iter().map(Token::name)).join("_");
            note("This line is not understood: a name has no spaces in it.".into()).rewrite(head, &joined)
        }
        _ => return None,
    })
}

/// A value that is a formula. By now each has a statement of its own.
fn value(statement: &[Token], scope: &Scope) -> Option<Note> {
    if !starts(statement, "$ $ =") || statement[3..].iter().any(|token| token.is('=')) {
        return None;
    }
    let value = &statement[3..];
    let value =
        &value[..tokens::find(value, |token| token.is_label() || token.is('[')).unwrap_or(value.len())];
    let used = value
        .iter()
        .find(|token| token.key().is_some() && !token.is_word("pi|e") && scope.arity(token).is_none())?;
    let name = statement[1].name();
    let note = used.at.note(format!(
        "A parameter must be a number. For a formula, define a quantity: {name} = …, without par."
    ));
    // A new line parts it from the values around it in the list.
    let is_first = statement[0].end.line == statement[1].at.line
        && statement[1].at.column <= statement[0].end.column + 2;
    let edit = if is_first {
        Edit { from: statement[0].at, to: statement[1].at, text: String::new() }
    } else {
        Edit::insert(statement[1].at, "\n")
    };
    Some(note.fix(format!("Make {name} a quantity"), [edit]))
}

fn in_a_formula(before: &[Token], rest: &[Token], scope: &Scope, page: &TypedText) -> Option<Note> {
    let token = &rest[0];
    let name = token.name();
    let last = before.last().filter(|last| last.ends_operand() && scope.arity(last).is_none());
    if scope.of_token(token) == Some(Declared::State) && starts(rest, "$ ( t +") && rest[1].is('(') {
        let message = format!(
            "{name} cannot be read at a later time: a lag cannot be negative. For a product, write {name}*(…)."
        );
        return Some(token.at.note(message));
    }
    if (token.is_word(RANDOM) && starts(rest, "$ (") || token.is_word("dW|randn")) && !scope.is_taken(name) {
        return Some(token.at.note(format!(
            "{name} stands for random numbers. Add the line noise w, and use w: in a map it is a new standard normal at each step, and in a flow it is white noise."
        )));
    }
    if starts(rest, "user|parameter ( )") && !scope.is_taken(name) {
        return Some(token.at.note("This parameter has no value. Give it one, as in par r = 0.5."));
    }
    if starts(rest, "Piecewise|piecewise|case_when (") && !scope.is_taken(name) {
        return Some(token.at.note(CASES));
    }
    if scope.arity(token).is_some() && rest.get(1).is_some_and(Token::is_atom) {
        return Some(
            token.at.note(format!("{name} is a function: write {name}(…), to show where its argument ends.")),
        );
    }
    if starts(rest, "$ '") {
        return Some(token.at.note(format!(
            "A formula can use only the first rate of a variable that has an equation {name}' = …."
        )));
    }
    let is_a_second_derivative =
        starts(rest, "d ^ 2") && rest.iter().take(6).any(|token| token.is('/')) && !scope.is_taken("d");
    if is_a_second_derivative || page.written(token).starts_with('∂') {
        return Some(
            token.at.note("A model has derivatives by time only. Diffusion needs a variable for each place."),
        );
    }
    let last = last?;
    match token.kind {
        TokenKind::Symbol('.') if rest.get(1).is_some_and(Token::starts_operand) => {
            Some(token.at.note("A point does not multiply. Write * or a space.").rewrite(&rest[..1], "*"))
        }
        TokenKind::Symbol('!') => {
            Some(token.at.note("There is no factorial. For n!, write exp(lgamma(n + 1))."))
        }
        TokenKind::Symbol('=') if tokens::balance(before) > 0 => {
            Some(token.at.note("Arguments go by position, without names. To compare, write ==."))
        }
        TokenKind::Symbol('=') => {
            Some(token.at.note("A statement has one =. Put the next on a new line, or write == to compare."))
        }
        // A PDF loses the raising of a power.
        TokenKind::Number(power @ (2.0 | 3.0)) if last.closes() && !token.is_spaced => {
            let message = format!(
                "A number cannot follow a bracket. For a power write ^{power}, and for a product *{power}."
            );
            Some(token.at.note(message).rewrite(&rest[..1], &format!("^{power}")))
        }
        TokenKind::Number(_) if last.number().is_none() => {
            let number = page.written(token);
            let message =
                format!("An operator is missing before the number {number}. For a product, write *{number}.");
            Some(token.at.note(message).rewrite(&rest[..1], &format!("*{number}")))
        }
        _ => None,
    }
}
