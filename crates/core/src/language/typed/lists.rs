//! Clears away what surrounds a statement in a paper or a program, and parts those that share a line.

use super::numbers;
use super::units::is_a_unit;
use crate::language::lexer::{Token, TokenKind};
use crate::language::notes::Notes;
use crate::language::page::Edit;
use crate::language::scope::{Statement, StatementKind, lists_names, sides};
use crate::language::tokens::{self, are, ends, fill, group, inside, outermost, starts};

const PARAMETER_WORDS: &str =
    "Par|PAR|Param|PARAM|pars|params|parms|parameter|parameters|Parameter|Parameters|p|par|param";
const START_WORDS: &str = "Init|INIT|initial|Initial|initially|inits|start|i|init";
const IDLE_WORDS: &str = "let|Let|const|var|double|float|real|number|aux|where|Where|with|and|local";

pub fn split(statement: &[Token], notes: &mut Notes) -> Vec<Statement> {
    if let Some(span) = span(statement).or_else(|| our_span(statement, notes)) {
        return vec![span];
    }
    if let Some((system, span)) = solved_by_mathematica(statement) {
        return split(system, notes).into_iter().chain(span).collect();
    }
    if StatementKind::of(statement) == StatementKind::Data {
        return vec![statement.to_vec()];
    }
    let statement = without_numbering(statement, notes);
    let statement = numbers::join_outside_brackets(statement, notes);
    let (items, is_a_list) = unbracketed(&statement);
    let statement = with_our_signs(&items);
    let statement = with_our_keyword(&statement);
    if matches!(StatementKind::of(&statement), StatementKind::Rule | StatementKind::Parameters)
        || starts(&statement, "init $")
    {
        return vec![statement];
    }
    let items = self::items(&statement);
    let is_a_list = is_a_list || items.len() > 1;
    items.into_iter().flat_map(unchained).map(|item| declared(item, is_a_list, notes)).collect()
}

/// `times <- seq(0, 50, 0.1)`, `t = linspace(0, 50)` or `tspan = [0 50]`, as `time [0, 50]`.
fn span(statement: &[Token]) -> Option<Statement> {
    let list = statement.get(2..).filter(|_| starts(statement, "t|time|times|tspan|t_span|ts ="))?;
    let forms = [
        ("seq|linspace|arange|range ( # , #", 2, 4),
        ("( # , # )", 1, 3),
        ("( # # )", 1, 2),
        ("# : # : #", 0, 4),
        ("# : #", 0, 2),
    ];
    let (_, from, to) = forms.into_iter().find(|form| {
        are(list, form.0)
            || form.1 == 2 && starts(list, form.0) && list.get(5).is_some_and(|next| next.is_any(",)"))
    })?;
    Some(fill("time [$0, $1]", &statement[0], &[&list[from..=from], &list[to..=to]]))
}

/// `time [0, 1,000] years`.
fn our_span(statement: &[Token], notes: &mut Notes) -> Option<Statement> {
    let ends = group(statement.get(1..)?).filter(|ends| statement[0].is_word("time") && ends[0].is('['))?;
    statement[1 + ends.len()..].iter().all(is_a_unit).then(|| {
        let joined = numbers::join_arguments(inside(ends), 2, notes);
        fill("time [$0]", &statement[0], &[joined.as_deref().unwrap_or(inside(ends))])
    })
}

/// The equations in `NDSolve[{…}, x, {t, 0, 50}]`, and its span.
fn solved_by_mathematica(statement: &[Token]) -> Option<(&[Token], Option<Statement>)> {
    let call = &statement[if starts(statement, "$ =") { 2 } else { 0 }..];
    let arguments = group(call.get(1..)?).filter(|_| call[0].is_word("NDSolve|NDSolveValue|DSolve"))?;
    let arguments = tokens::split(inside(arguments), |token| token.is(','));
    let span = arguments.last().filter(|last| are(last, "{ $ , # , # }"));
    Some((arguments[0], span.map(|span| fill("time [$0]", &call[0], &[&span[3..6]]))))
}

/// Without a bullet or a number before it, nor punctuation and an equation's number after it.
fn without_numbering<'a>(statement: &'a [Token], notes: &mut Notes) -> &'a [Token] {
    let is_an_item = starts(statement, "# $") && notes.page.written(&statement[0]).ends_with('.');
    let lead = match statement {
        [_, _, _, next, ..] if starts(statement, "( # )") && next.is_spaced => 3,
        [_, _, next, ..] if starts(statement, "# )") && next.is_spaced => 2,
        [first, next, ..] if next.is_spaced && (is_an_item || first.is('*')) => 1,
        // Before a rate, a dash is a sign.
        [_, next, ..] if next.is_spaced && starts(statement, "- $ =") => 1,
        _ => 0,
    };
    if lead == 3
        && statement[1].number() != Some(1.0)
        && statement[3..].iter().take(3).any(|token| token.is_any("'/"))
    {
        let message = format!(
            "{} is read as the equation's number, not as a factor.",
            notes.page.quote(&statement[..3])
        );
        notes.warn(
            statement[0].at.note(message).fix("Remove it", [Edit::replace(&statement[0], &statement[2], "")]),
        );
    }
    let mut rest = &statement[lead..];
    let tail = ["Eq|eq|Eqn|eqn . ( # )", ", ( # )", ". ( # )", ", ( # $ )", ". ( # $ )", ",", "."];
    while let Some(pattern) =
        tail.iter().find(|pattern| ends(rest, pattern) && rest.len() > tokens::length(pattern))
    {
        rest = &rest[..rest.len() - tokens::length(pattern)];
    }
    rest
}

/// The items of `parms <- c(r = 1, K = 2)`, `{"r": 1}` or `{x'[t] == 1, x[0] == 0}`, and whether it was such a list.
fn unbracketed(statement: &[Token]) -> (Vec<Token>, bool) {
    let start = ["$ = c|list|dict", "$ =", ""].into_iter().find_map(|lead| {
        let start =
            if lead.is_empty() { 0 } else { starts(statement, lead).then(|| tokens::length(lead))? };
        group(&statement[start..]).filter(|list| start + list.len() == statement.len()).map(|_| start)
    });
    let Some(items) = start.map(|start| inside(&statement[start..])) else {
        return (statement.to_vec(), false);
    };
    let is_braced = start.is_some_and(|start| statement[start].is('{'));
    let items = tokens::rewrite(items, |_, rest| match &rest[0].kind {
        TokenKind::Quoted(name)
            if starts(&rest[1..], ":")
                && name.chars().all(|sign| sign.is_ascii_alphanumeric() || sign == '_') =>
        {
            let is_a_name = name.starts_with(char::is_alphabetic);
            is_a_name.then(|| (vec![rest[0].renamed(name), rest[1].with(TokenKind::Symbol('='))], 2))
        }
        _ if starts(rest, "' $ ' :") => {
            Some((vec![rest[1].clone(), rest[3].with(TokenKind::Symbol('='))], 4))
        }
        _ => None,
    });
    let is_a_system = is_braced && items.iter().any(|token| token.is(',')) || start == Some(0);
    match tokens::find(&items, |token| token.is('=') || is_a_system && token.is('≡')) {
        Some(_) => (items, true),
        None => (statement.to_vec(), false),
    }
}

/// `=` for Mathematica's `==`, and for the gap or the colon in a table's row.
fn with_our_signs(statement: &[Token]) -> Statement {
    let is_a_rule = StatementKind::of(statement) == StatementKind::Rule;
    if are(statement, "$ #") || starts(statement, "$ # $") && !is_a_rule && sides(statement).1.is_empty() {
        return fill("par $0 = $1", &statement[0], &[&statement[..1], &statement[1..]]);
    }
    let mut changed = statement.to_vec();
    if is_a_rule {
        let condition = outermost(statement).take_while(|entry| !entry.1.is(':'));
        let has_changes = statement.iter().any(|token| token.is(':'));
        for (index, _) in condition.filter(|entry| has_changes && entry.1.is('=')) {
            changed[index].kind = TokenKind::Symbol('≡');
        }
    } else if sides(statement).1.is_empty() {
        let mut is_due = true;
        for (index, token) in outermost(statement) {
            let is_a_sign = token.is('≡')
                || token.is(':') && ends(&statement[..index], "$") && starts(&statement[index + 1..], "#");
            if is_due && is_a_sign {
                changed[index].kind = TokenKind::Symbol('=');
            }
            is_due = token.is(',') || is_due && !is_a_sign;
        }
    }
    changed
}

fn with_our_keyword(statement: &[Token]) -> Statement {
    let words = statement.iter().take_while(|token| token.key().is_some()).count();
    let has_a_colon = words > 0 && statement.get(words).is_some_and(|next| next.is(':'));
    let rest = &statement[if has_a_colon { words + 1 } else { 1.min(statement.len()) }..];
    let opens_a_value = starts(rest, "$ =") || starts(rest, "$ ( 0 ) =");
    match statement.first() {
        Some(first) if first.is_word(START_WORDS) && opens_a_value => {
            fill("$0 $1", first, &[&[first.renamed("init")], rest])
        }
        Some(first) if first.is_word(PARAMETER_WORDS) && starts(rest, "$ =") => {
            fill("$0 $1", first, &[&[first.renamed("par")], rest])
        }
        Some(first) if first.is_word("when") => statement.to_vec(),
        // "Prey: x' = …"
        Some(_)
            if has_a_colon && !sides(rest).1.is_empty() && !starts(statement, "if|else|elif|for|while") =>
        {
            rest.to_vec()
        }
        Some(first) if first.is_word(IDLE_WORDS) && starts(rest, "$") && !sides(rest).1.is_empty() => {
            rest.to_vec()
        }
        _ => statement.to_vec(),
    }
}

/// The parts of `a = 1, b = 2`, `a = 1 and b = 2`, `a = 1 b = 2` or `a, b = 1, 2`.
fn items(statement: &[Token]) -> Vec<Statement> {
    let (names, values) = sides(statement);
    let is_a_comma = |token: &Token| token.is(',');
    if names.len() > 2 && lists_names(names) && !values.is_empty() {
        let values = tokens::split(&values[1..], is_a_comma);
        if values.len() * 2 == names.len() + 1 {
            return names
                .chunks(2)
                .zip(values)
                .map(|(name, value)| fill("$0 = $1", &name[0], &[&name[..1], value]))
                .collect();
        }
    }
    let mut items = Vec::new();
    let mut start = 0;
    let mut has_a_sign = false;
    // Where this item would end and the next begin, should another = follow.
    let mut parting = None;
    for (index, token) in outermost(statement) {
        let is_spaced_off =
            token.is_spaced && starts(&statement[index..], "$ =") && ends(&statement[..index], "= #");
        let is_a_conjunction = token.is_word("and|where|with")
            && ["$ $ =", "$ $ ( 0 ) ="].iter().any(|next| starts(&statement[index..], next));
        if token.is(',') || is_a_conjunction {
            parting = Some((index - usize::from(ends(&statement[..index], ",") && index > start), index + 1));
        } else if is_spaced_off {
            parting = Some((index, index));
        } else if token.is('=') {
            if let Some((end, next)) = parting.take().filter(|_| has_a_sign) {
                items.push(statement[start..end].to_vec());
                start = next;
            }
            has_a_sign = true;
        }
    }
    items.push(statement[start..].to_vec());
    items
}

/// `dN/dt = F(N) = r N` is two statements, and so is `a = b = 1`.
fn unchained(item: Statement) -> Vec<Statement> {
    let parts = tokens::split(&item, |token| token.is('='));
    let [first, middle, last] = parts[..] else { return vec![item] };
    let Some(like) = middle.first() else { return vec![item] };
    let second = fill("$0 = $1", like, &[middle, last]);
    match StatementKind::of(&second) {
        StatementKind::Function | StatementKind::Quantity => {
            vec![fill("$0 = $1", like, &[first, middle]), second]
        }
        _ => vec![item],
    }
}

/// A value in a list or from R is a parameter. The `par` is put in, so `values` may yet take it out.
fn declared(item: Statement, is_in_a_list: bool, notes: &Notes) -> Statement {
    if !starts(&item, "$ =") {
        return item;
    }
    // odin marks a parameter, and gives its default.
    let is_marked = starts(&item[2..], "user|parameter ( #") && ends(&item, ")");
    let value = if is_marked { inside(&item[3..]) } else { &item[2..] };
    let is_a_value =
        starts(value, "#") || starts(value, "- #") || starts(value, "( #") || starts(value, "{ ( #");
    let is_from_r = notes.page.written(&item[1]) == "<-";
    if is_a_value && (is_in_a_list || is_from_r || is_marked) {
        return fill("par $0 $1", &item[0], &[&item[..2], value]);
    }
    item
}
