//! `0=…` and `solv y`. Linear equations are solved by Cramer's rule, and a lone other one by Newton's method.

use super::pieces::{linear, sum, times};
use super::{Rewriting, Statement};
use crate::language::ModelError;
use crate::language::ode::formula::refuse;

const MOST_UNKNOWNS: usize = 3;
const NEWTON_STEPS: usize = 16;

type Row = Vec<Option<String>>;

pub(super) fn rewrite(
    statements: &[Statement],
    step: f64,
    rewriting: &mut Rewriting,
) -> Result<(), ModelError> {
    let equations =
        Vec::from_iter(statements.iter().filter(|each| each.keyword.is_empty() && each.sides().0 == "0"));
    let unknowns = Vec::from_iter(statements.iter().filter(|each| each.keyword.starts_with("so")));
    let Some(first) = equations.iter().chain(&unknowns).next() else { return Ok(()) };
    if equations.len() != unknowns.len() {
        return Err(first.at.error("Algebraic equations (0=…) need one solv line each."));
    }
    let names = Vec::from_iter(unknowns.iter().map(|unknown| unknown.sides().0));
    let rows: Option<Vec<Row>> = (names.len() <= MOST_UNKNOWNS)
        .then(|| equations.iter().map(|equation| linear(equation.sides().1, &names)).collect())
        .flatten();
    rewriting.replaced.extend(equations.iter().map(|equation| (equation.index, String::new())));
    rewriting.solved.extend(names.iter().map(|&name| name.into()));
    match (rows, &unknowns[..]) {
        (Some(rows), _) => {
            let all = Vec::from_iter(0..names.len());
            let divisor = determinant(&rows, &all).ok_or_else(|| {
                first.at.error("Algebraic equations (0=…) must name each of their unknowns.")
            })?;
            for (column, unknown) in unknowns.iter().enumerate() {
                let mut columns = all.clone();
                columns[column] = names.len();
                let dividend = determinant(&rows, &columns).unwrap_or("0".into());
                rewriting.replaced.push((unknown.index, format!("{}=-{dividend}/{divisor}", names[column])));
            }
        }
        (None, [unknown]) => by_newton(first, unknown, step, rewriting),
        _ => {
            return Err(refuse(
                first.at,
                "Algebraic equations, but for a lone one or up to three linear ones",
                "0=…",
            ));
        }
    }
    Ok(())
}

/// Of these columns, by the first row. `None` if it is plainly zero.
fn determinant(rows: &[Row], columns: &[usize]) -> Option<String> {
    let Some((row, lower)) = rows.split_first() else { return Some("1".into()) };
    sum((0..columns.len()).filter_map(|place| {
        let minor = determinant(lower, &[&columns[..place], &columns[place + 1..]].concat())?;
        let sign = if place % 2 == 0 { "1" } else { "(-1)" };
        Some(times(sign, &times(row[columns[place]].as_ref()?, &minor)))
    }))
}

/// XPPAUT starts from the last step's root, and so keeps to one branch. Here a further variable trails the root.
fn by_newton(equation: &Statement, unknown: &Statement, step: f64, rewriting: &mut Rewriting) {
    let (y, guess) = unknown.sides();
    let lines = [
        format!("{y}_miss({y})={}", equation.sides().1),
        format!("{y}_nudge({y})=1e-6*sqrt({y}^2+1e-6)"),
        format!("{y}_slope({y},{y}_by)=({y}_miss({y}+{y}_by)-{y}_miss({y}-{y}_by))/(2*{y}_by)"),
        format!("{y}_newton({y})={y}-{y}_miss({y})/{y}_slope({y},{y}_nudge({y}))"),
        // It is undefined, and stops the run, unless Newton's method has settled.
        format!("{y}_checked({y})={y}*(1+1e-300*sqrt({y}_nudge({y})^2-({y}_newton({y})-{y})^2))"),
        format!("{y}_last'=({y}-{y}_last)/({step})"),
        format!("init {y}_last={}", if guess.is_empty() { "0" } else { guess }),
    ];
    rewriting.added.extend(lines.map(|line| (equation.at, line)));
    let root = (0..NEWTON_STEPS).fold(format!("{y}_last"), |so_far, _| format!("{y}_newton({so_far})"));
    rewriting.replaced.push((unknown.index, format!("{y}={y}_checked({root})")));
    rewriting.heading.push(format!(
        "Newton's method finds {y} from {y}_last, which trails it, and adds an eigenvalue of {} to each equilibrium.",
        -1.0 / step
    ));
}
