//! The ways to write a rate, and equations that are not yet solved for one.

use std::collections::{HashMap, HashSet};

use crate::language::builtin;
use crate::language::lexer::Token;
use crate::language::scope::{self, Declared, Scope, Statement, StatementKind, sides};
use crate::language::tokens::{self, are, ends, fill, find, length, outermost, starts};

/// No left side that people write is longer.
const LONGEST_HEAD: usize = 100;
/// Functions that other programs take a derivative with.
const WORDS: &str = "deriv|der|D|diff|Derivative|dot|ddt";

/// The names, other than `t`, by which the equations count time.
pub type Clocks = HashSet<String>;

pub struct Derivative {
    pub variable: Token,
    order: usize,
    /// What it is taken with respect to, if that is said.
    clock: Option<String>,
    /// In tokens.
    pub length: usize,
}

/// The name in `dN`.
fn differential(token: &Token) -> Option<Token> {
    let name = token.name().strip_prefix('d').filter(|name| name.starts_with(char::is_alphabetic))?;
    Some(token.renamed(name))
}

/// `x'`, `x''` and `x'(t)`. In a head, the time may have any name.
fn primed(rest: &[Token], is_a_head: bool) -> Option<Derivative> {
    let order = rest[1..].iter().take(3).take_while(|token| token.is('\'')).count();
    rest[0].key().filter(|_| (1..=2).contains(&order))?;
    let has_a_time = starts(&rest[1 + order..], "( t|tau )") || are(&rest[1 + order..], "( $ )") && is_a_head;
    let clock = has_a_time.then(|| rest[order + 2].key().map(String::from)).flatten();
    Some(Derivative {
        variable: rest[0].clone(),
        order,
        clock,
        length: 1 + order + 3 * usize::from(has_a_time),
    })
}

/// `dN/dt`, `dN(t)/dt`, `d^2 N/dt^2`, `d/dt N` and the like.
fn leibniz(rest: &[Token]) -> Option<Derivative> {
    const TOPS: [(&str, usize); 8] = [
        ("d ^ 2 $", 2),
        ("d ^ { 2 } $", 2),
        ("d ( $ )", 1),
        ("d ( $ ( $ ) )", 1),
        ("( d $ )", 1),
        ("d $", 1),
        ("( $ )", 1),
        ("$", 1),
    ];
    if let Some(form) = ["d_t $", "d / dt $", "d / dt ( $ )", "d / dt ( $ ( t ) )"]
        .into_iter()
        .find(|form| starts(rest, form))
    {
        let variable = rest[form.split(' ').position(|part| part == "$")?].clone();
        let time = 3 * usize::from(starts(&rest[length(form)..], "( t )"));
        return Some(Derivative { variable, order: 1, clock: None, length: length(form) + time });
    }
    TOPS.into_iter().filter(|(top, _)| starts(rest, top)).find_map(|(top, order)| {
        let name = &rest[top.split(' ').position(|part| part == "$")?];
        let is_squared = !top.contains('d') && name.name().starts_with("d2");
        let variable = match top.contains('d') {
            true => name.clone(),
            false => differential(&name.renamed(&name.name().replacen("d2", "d", usize::from(is_squared))))?,
        };
        let mut used = length(top) + 3 * usize::from(starts(&rest[length(top)..], "( $ ) /"));
        let bottom = ["/ d $", "/ ( d $ )", "/ ( $ )", "/ $"]
            .into_iter()
            .find(|bottom| starts(&rest[used..], bottom))?;
        let time = &rest[used + bottom.split(' ').position(|part| part == "$")?];
        let time = if bottom.contains('d') { time.clone() } else { differential(time)? };
        used += length(bottom);
        let square = ["^ 2", "^ { 2 }"].into_iter().find(|square| starts(&rest[used..], square));
        let is_second = order == 2 || is_squared;
        let clock = time.key()?.strip_suffix('2').filter(|_| is_second).or(time.key()).map(String::from);
        used += square.filter(|_| is_second).map_or(0, length);
        Some(Derivative { variable, order: 1 + usize::from(is_second), clock, length: used })
    })
}

/// `deriv(N)`, `diff(N, t)` and `D[N[t], t]`.
fn called(rest: &[Token]) -> Option<Derivative> {
    rest.first().filter(|word| word.is_word(WORDS))?;
    let forms = ["$ ( $ )", "$ ( $ ( t ) )", "$ ( $ , t )", "$ ( $ ( t ) , t )"];
    let form = forms.into_iter().find(|form| starts(rest, form))?;
    Some(Derivative { variable: rest[2].clone(), order: 1, clock: None, length: length(form) })
}

/// The derivative by time that the tokens start with, in a formula.
pub fn in_a_formula(rest: &[Token], scope: &Scope) -> Option<Derivative> {
    let is_by_time =
        |found: &Derivative| found.clock.as_deref().is_none_or(|clock| clock == "t" || clock == "tau");
    let is_no_quotient = |_: &Derivative| {
        !scope.is_taken("dt") && !rest[0].key().is_some_and(|key| key != "d" && scope.is_taken(key))
    };
    primed(rest, false).or_else(|| leibniz(rest).filter(is_by_time).filter(is_no_quotient))
}

/// Writes each equation as `x' = …` or `x'' = …`.
pub fn rewrite_heads(statements: Vec<Statement>) -> (Vec<Statement>, Clocks) {
    let used: HashSet<&str> =
        statements.iter().flat_map(|statement| scope::body(statement)).filter_map(Token::key).collect();
    let scope = Scope::of(&statements);
    let mut clocks = Clocks::new();
    let mut rewritten = |statement: &Statement| {
        let (head, body) = sides(statement);
        let is_a_list = matches!(
            StatementKind::of(statement),
            StatementKind::Parameters | StatementKind::Starts | StatementKind::Rule
        );
        if is_a_list || body.len() < 2 || head.is_empty() || head.len() > LONGEST_HEAD {
            return None;
        }
        let is_reversed = in_a_formula(&body[1..], &scope).is_some_and(|found| {
            found.length + 1 == body.len() && scope.get(found.variable.name()).is_none()
        });
        let reversed = (is_reversed && !head.iter().any(|token| token.is_any("'/")))
            .then(|| fill("$0 = $1", &body[0], &[&body[1..], head]));
        let (head, body) = sides(reversed.as_ref().unwrap_or(statement));
        if let Some(variable) = named_as_a_rate(statement, &scope, &used) {
            // dN = (…) dt
            let is_a_differential = ends(body, "dt")
                && !scope.is_taken("dt")
                && find(&body[2..], |token| token.is_any("+-")).is_none();
            let body = if is_a_differential {
                &body[..body.len() - 1 - usize::from(ends(body, "* dt"))]
            } else {
                body
            };
            return Some(fill("$0' $1", &head[0], &[&[variable], body]));
        }
        let head = tokens::rewrite(head, |_, rest| {
            let by_word = || called(rest).filter(|_| !used.contains(rest[0].name()));
            let is_by_time = |found: &Derivative| {
                found
                    .clock
                    .as_deref()
                    .is_none_or(|clock| matches!(clock, "t" | "tau") || !scope.is_taken(clock))
            };
            let found = primed(rest, true).or_else(|| leibniz(rest)).filter(is_by_time).or_else(by_word)?;
            clocks.extend(found.clock);
            let variable = Token { at: rest[0].at, ..found.variable };
            Some((
                fill(if found.order == 1 { "$0'" } else { "$0''" }, &rest[0], &[&[variable]]),
                found.length,
            ))
        });
        solved(&head, &body[1..])
    };
    let statements = statements
        .iter()
        .map(|statement| rewritten(statement).unwrap_or_else(|| statement.clone()))
        .collect();
    (statements, clocks)
}

/// The variable whose rate a name such as `dN`, `dNdt` or `N_dot` would be.
pub fn variable_of_rate(name: &str) -> Option<(&str, bool)> {
    let surely = ["_dt", "dt"].into_iter().find_map(|end| name.strip_prefix('d')?.strip_suffix(end));
    let surely = surely
        .or_else(|| ["_dot", "dot", "_prime", "prime"].into_iter().find_map(|end| name.strip_suffix(end)));
    let variable = surely.or(name.strip_prefix("d_")).or(name.strip_prefix('d'))?;
    variable.starts_with(char::is_alphabetic).then_some((variable, surely.is_some()))
}

/// A program has no primes, so it calls the rate of `N` `dN`.
fn named_as_a_rate(statement: &[Token], scope: &Scope, used: &HashSet<&str>) -> Option<Token> {
    let (head, body) = sides(statement);
    let (variable, is_sure) =
        variable_of_rate(head.first()?.name()).filter(|_| are(head, "$") || are(head, "$ dt"))?;
    let variable = head[0].renamed(variable);
    let key = variable.key()?;
    let is_sure = is_sure || head.len() == 2;
    let is_known = used.contains(key) || scope.started.contains(key) || scope.get(key).is_some();
    let is_wanted = scope.get(key).is_none() || !scope.has_equation();
    let is_a_formula = body.iter().any(|token| token.key().is_some());
    let is_free = !used.contains(head[0].key()?)
        && !matches!(scope.get(key), Some(Declared::State | Declared::Function { .. }));
    (is_free && key != "t" && (is_sure || is_known && is_wanted && is_a_formula)).then_some(variable)
}

/// Solves for the highest derivative, which must be a factor of one term on the left.
fn solved(head: &[Token], body: &[Token]) -> Option<Statement> {
    let head = tokens::rewrite(head, |before, rest| {
        before.last().and_then(Token::key).is_none_or(|name| builtin::find(name).is_none()).then_some(())?;
        let form = ["( $ ' )", "( $ ' ' )", "{ $ ' }"].into_iter().find(|form| starts(rest, form))?;
        Some((tokens::inside(&rest[..length(form)]).to_vec(), length(form)))
    });
    let at = |pattern| outermost(&head).map(|entry| entry.0).find(|&index| starts(&head[index..], pattern));
    let (start, width) = at("$ ' '").map(|start| (start, 3)).or_else(|| Some((at("$ '")?, 2)))?;
    solved_for(&head, start, width, body)
}

/// Solves for the `width` tokens at `start`.
pub fn solved_for(head: &[Token], start: usize, width: usize, body: &[Token]) -> Option<Statement> {
    let derivative = &head[start..start + width];
    let like = &head[start];
    if head.len() == width {
        return Some(fill("$0 = $1", like, &[derivative, body]));
    }
    let signs = || outermost(head).filter(|entry| entry.1.is_any("+-")).map(|entry| entry.0);
    let first = signs().filter(|&sign| sign < start).last().unwrap_or(0);
    let end = signs().find(|&sign| sign > start).unwrap_or(head.len());
    let before = &head[first..start];
    let after = &head[start + width..end];
    if before.last().is_some_and(|last| last.is_any("/^"))
        || after.first().is_some_and(|next| !next.is_any("*/"))
    {
        return None;
    }
    let (formula, labels) = body.split_at(body.iter().position(Token::is_label).unwrap_or(body.len()));
    let others = [&head[..first], &head[end..]].concat();
    let right = fill(if others.is_empty() { "{$0}" } else { "{{$0} - {$1}}" }, like, &[formula, &others]);
    let before = &before[..before.len() - usize::from(ends(before, "*"))];
    let stands_alone = before.last().is_some_and(Token::ends_operand);
    let factor = fill(if stands_alone { "$0 $1" } else { "$0 1 $1" }, like, &[before, after]);
    if are(&factor, "1") || are(&factor, "+ 1") {
        return Some(fill("$0 = $1 $2", like, &[derivative, &right, labels]));
    }
    // A rate per head is multiplied out, which leaves it defined at zero.
    let bare = Vec::from_iter(factor.iter().filter(|token| !token.opens() && !token.closes()).cloned());
    Some(match are(&bare, "1 / $") {
        true => fill("$0 = $1 * $2 $3", like, &[derivative, &bare[2..3], &right, labels]),
        false => fill("$0 = $1 / {$2} $3", like, &[derivative, &right, &factor, labels]),
    })
}

/// Gives a name to each rate that a formula uses, and makes `x''` a variable `x_dot` with its own equation.
pub fn name_rates(statements: Vec<Statement>) -> Vec<Statement> {
    let scope = Scope::of(&statements);
    let name_for = |variable: &Token| scope.fresh(format!("{}_dot", variable.name()));
    let is_second_order = |statement: &&Statement| starts(statement, "$ ' ' =");
    let mut names: HashMap<String, String> = HashMap::new();
    for statement in statements.iter().filter(is_second_order) {
        names.extend(statement[0].key().map(|key| (key.into(), name_for(&statement[0]))));
    }
    let mut renamed = |statement: &Statement| {
        let is_a_start = starts(statement, "init") || starts(statement, "$ ' ( 0 ) =");
        let (head, body) = statement.split_at(if is_a_start { 0 } else { scope::body_start(statement) });
        let body = tokens::rewrite(body, |_, rest| {
            let found = in_a_formula(rest, &scope).filter(|found| found.order == 1)?;
            let key = found.variable.key()?;
            if scope.is_state(key) && !scope.is_map && !is_a_start {
                names.entry(key.into()).or_insert_with(|| name_for(&found.variable));
            }
            Some((vec![rest[0].renamed(names.get(key)?)], found.length))
        });
        [head, &body].concat()
    };
    let statements: Vec<Statement> = statements.iter().map(&mut renamed).collect();
    let split = |statement: Statement| {
        let is_second_order = is_second_order(&&statement);
        let variable = if is_second_order { statement[0].key() } else { scope::subjects(&statement).pop() };
        let name = variable
            .filter(|_| is_second_order || StatementKind::of(&statement) == StatementKind::Rate)
            .and_then(|key| names.get(key));
        let Some(name) = name else { return vec![statement] };
        let (head, body) = sides(&statement);
        let like = &statement[0];
        let rate = [Token { end: like.at, ..like.renamed(name) }];
        let second = if is_second_order { "$0' $1" } else { "$0 $1" };
        vec![
            fill("$0 = $1", like, &[&head[..head.len() - usize::from(is_second_order)], &rate]),
            fill(second, like, &[&rate, body]),
        ]
    };
    statements.into_iter().flat_map(split).collect()
}
