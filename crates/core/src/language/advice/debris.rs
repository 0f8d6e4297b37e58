//! Warnings for what a paper's typesetting leaves in a formula, and that reads as arithmetic.

use crate::language::lexer::Token;
use crate::language::notes::{Note, Notes};
use crate::language::page::{Edit, TypedText};
use crate::language::print::number;
use crate::language::scope::{self, Scope, Statement, StatementKind};
use crate::language::tokens::{self, are, ends, starts};

pub fn warn(statement: &[Token], scope: &Scope, notes: &mut Notes) {
    let page = notes.page;
    let shape = StatementKind::of(statement);
    if shape.has_formula() {
        notes.warnings.extend(equation_number(unlabelled(scope::body(statement)), scope, page));
    }
    notes.warnings.extend(span_of_values(statement, page).or_else(|| spaced_exponent(statement, page)));
    for (index, _) in statement.iter().enumerate().filter(|entry| entry.1.number().is_some()) {
        let (before, rest) = statement.split_at(index);
        notes.warnings.extend(raised_point(rest, page).or_else(|| lost_power(before, rest, page)));
    }
}

fn unlabelled(formula: &[Token]) -> &[Token] {
    &formula[..formula.iter().position(Token::is_label).unwrap_or(formula.len())]
}

fn is_unspaced(tokens: &[Token]) -> bool {
    tokens[1..].iter().all(|token| !token.is_spaced && token.is_written())
}

/// A closing `(2.1)`, `(3a)`, `(2-1)` or `[12]`.
fn equation_number(formula: &[Token], scope: &Scope, page: &TypedText) -> Option<Note> {
    let form = ["( # )", "( # a|b|c )", "( # - # )"].into_iter().find(|form| ends(formula, form))?;
    let (before, bracket) = formula.split_at(formula.len() - tokens::length(form));
    let last = before.last().filter(|last| last.ends_operand() && scope.arity(last).is_none())?;
    let is_set_off = bracket[0].is_spaced || last.closes() && !ends(before, "( # )") && form == "( # )";
    let is_numbering = (bracket[1].number()? >= 1.0 || are(before, "#"))
        && page.written(&bracket[0]).starts_with(['(', '['])
        && is_unspaced(bracket);
    (is_set_off && is_numbering).then(|| {
        let text = page.quote(bracket);
        let message = format!("{text} is read as a factor, so the term before it is multiplied by {}. If it is the equation's number, remove it.", page.quote(tokens::inside(bracket)));
        let edit = Edit { from: if last.is_written() { last.end } else { bracket[0].at }, to: bracket[bracket.len() - 1].end, text: String::new() };
        bracket[0].at.note(message).fix(format!("Remove {text}"), [edit])
    })
}

/// `0·5`, as older British journals print 0.5.
fn raised_point(rest: &[Token], page: &TypedText) -> Option<Note> {
    let product = rest.get(..3).filter(|product| are(product, "# * #") && is_unspaced(product))?;
    let [whole, sign, fraction] = [0, 1, 2].map(|index| page.written(&product[index]));
    let is_a_power_of_ten = fraction == "10" && starts(&rest[3..], "^");
    let is_digits = |text: &str| text.chars().all(|digit| digit.is_ascii_digit());
    ("·⋅∙•".contains(&sign) && is_digits(&whole) && !fraction.contains('.') && !is_a_power_of_ten).then(|| {
        let value = number(product[0].number().unwrap_or_default() * product[2].number().unwrap_or_default());
        let message = format!("{whole}{sign}{fraction} is read as the product {whole}*{fraction}, which is {value}. For a decimal, write {whole}.{fraction}.");
        rest[0].at.note(message).rewrite(product, &format!("{whole}.{fraction}"))
    })
}

/// `2 × 10−3` and `2 × 106`, whose exponents were raised on the page.
fn lost_power(before: &[Token], rest: &[Token], page: &TypedText) -> Option<Note> {
    let is_scaled = ends(before, "# *") && page.written(before.last()?) != "*";
    let written = page.written(&rest[0]);
    let (tokens, exponent) = match written.strip_prefix("10")? {
        "" if starts(rest, "10 - #")
            && is_unspaced(&rest[..3])
            && (ends(before, "# *")
                || ends(before, "=")
                    && rest.get(3).is_none_or(|next| !next.is_any("+-*/") && !next.starts_operand())) =>
        {
            (&rest[..3], format!("-{}", page.written(&rest[2])))
        }
        digit if is_scaled && matches!(digit.as_bytes(), [b'1'..=b'9']) => (&rest[..1], digit.into()),
        _ => return None,
    };
    let reading = if tokens.len() == 1 { written.clone() } else { format!("10 minus {}", &exponent[1..]) };
    let message = format!("This is read as {reading}. For a power of ten, write 10^{exponent}.");
    Some(rest[0].at.note(message).rewrite(tokens, &format!("10^{exponent}")))
}

/// `r = 0.3–0.7`, as a table gives a range.
fn span_of_values(statement: &[Token], page: &TypedText) -> Option<Note> {
    let value = unlabelled(scope::body(statement));
    let is_dashed = are(value, "# - #") && page.written(&value[1]) == "–";
    (is_dashed && value[0].number() < value[2].number()).then(|| {
        let low = page.written(&value[0]);
        let high = page.written(&value[2]);
        value[1].at.note(format!(
            "This is read as {low} minus {high}. For a range, give a value and then [{low}, {high}]."
        ))
    })
}

/// `q = 1.3 e-5`.
pub fn spaced_exponent(statement: &[Token], page: &TypedText) -> Option<Note> {
    let value = unlabelled(scope::body(statement));
    (are(value, "# e|E - #") && value[1].is_spaced && is_unspaced(&value[1..])).then(|| {
        let meant = format!("{}e-{}", page.written(&value[0]), page.written(&value[3]));
        let message = format!(
            "With a space before it, {} is a name and not an exponent. For a number, write {meant}.",
            value[1].name()
        );
        value[1].at.note(message).rewrite(value, &meant)
    })
}

/// `250.000`, in a text that elsewhere has a decimal comma or points between its thousands.
pub fn warn_of_points(statements: &[Statement], notes: &mut Notes) {
    let page = notes.page;
    let numbers = || statements.iter().flatten().filter(|token| token.number().is_some());
    let is_continental = |text: String| {
        let has_a_decimal_comma = text
            .rsplit_once(',')
            .is_some_and(|(whole, fraction)| whole == "0" || !fraction.contains('.') && fraction.len() != 3);
        has_a_decimal_comma || text.matches('.').count() > 1
    };
    if !numbers().any(|token| is_continental(page.written(token))) {
        return;
    }
    for token in numbers() {
        let text = page.written(token);
        let Some((whole, group)) = text.split_once('.') else { continue };
        let is_digits = text.chars().all(|sign| sign.is_ascii_digit() || sign == '.');
        if is_digits && (1..=3).contains(&whole.len()) && !whole.starts_with('0') && group.len() == 3 {
            let value = number(token.number().unwrap_or_default());
            let message = format!("{text} is read as {value}, not as {whole}{group}.");
            notes.warn(
                token.at.note(message).rewrite(std::slice::from_ref(token), &format!("{whole}{group}")),
            );
        }
    }
}

/// `h = 2 t`, where `t` may be tonnes.
pub fn warn_of_tonnes(statements: &[Statement], scope: &Scope, notes: &mut Notes) {
    let times = statements
        .iter()
        .flat_map(|statement| scope::body(statement))
        .filter(|token| token.is_word("t"))
        .count();
    for statement in statements
        .iter()
        .filter(|statement| !scope.is_taken("t") && StatementKind::of(statement).has_formula())
    {
        let formula = unlabelled(scope::body(statement));
        let Some(form) = ["# t", "# ( t )", "# t / $"].into_iter().find(|form| ends(formula, form)) else {
            continue;
        };
        let (before, amount) = formula.split_at(formula.len() - tokens::length(form));
        let is_all_of_it = StatementKind::of(statement) == StatementKind::Quantity
            && (before.is_empty() || ends(before, "10 ^"));
        // A small multiple of t in an equation is an ordinary trend.
        let is_a_catch = times == 1
            && amount[0].number() >= Some(10.0)
            && before.last().is_some_and(|sign| sign.is_any("-="));
        let is_per_a_unit = form != "# t / $" || amount[3].is_word("y|d|a");
        if amount[1].is_spaced && amount[1].is_written() && is_per_a_unit && (is_all_of_it || is_a_catch) {
            let value = notes.page.quote(if is_all_of_it { &formula[..=before.len()] } else { &amount[..1] });
            let message = format!(
                "This is read as {value}*t, which grows with the time t. If t stands for tonnes, remove it."
            );
            let edit = Edit { from: amount[0].end, to: amount[amount.len() - 1].end, text: String::new() };
            notes.warn(amount[1].at.note(message).fix("Remove the unit", [edit]));
        }
    }
}
