//! Answers that are words: a figure's verdict, and the kind of an equilibrium.

use bionomic_core::stability::{EquilibriumKind, Stability};
use bionomic_figures::{Row, Scene, Table};

use crate::faults::{Outcome, Stuck, refuse};

#[derive(Clone, Debug, PartialEq)]
pub struct Word {
    pub word: String,
    /// What it might have been, itself included.
    pub among: Vec<String>,
}

fn among(word: &str, usual: &[&str]) -> Word {
    let unusual = Some(word).filter(|word| !usual.contains(word));
    Word { word: word.into(), among: usual.iter().copied().chain(unusual).map(String::from).collect() }
}

fn stability(found: Stability) -> Word {
    among(found.name(), &[Stability::Stable, Stability::Unstable, Stability::Undecided].map(Stability::name))
}

fn kind(table: &Table, row: &Row) -> Outcome<Word> {
    use EquilibriumKind::*;
    let Some(column) = table.columns.iter().position(|head| head == "type") else {
        return refuse("This figure’s table does not give the kinds of its equilibria.");
    };
    // Before it come the names, a column for each variable, and the eigenvalues.
    let usual = match column.saturating_sub(2) {
        ..=1 => &[Sink, Source, Degenerate][..],
        2 => &[Sink, SpiralSink, Saddle, Source, SpiralSource, Centre, Degenerate],
        _ => &[Sink, SpiralSink, Saddle, SpiralSaddle, Source, SpiralSource, Centre, Degenerate],
    };
    Ok(among(&row.cells[column], &Vec::from_iter(usual.iter().map(|kind| kind.name()))))
}

/// `None` unless the formula is `verdict`, `kind`, or one of those after an equilibrium's name, as in `P2_kind`.
pub fn word(formula: &str, scene: &Scene, is_typed: bool) -> Option<Outcome<Word>> {
    let (point, wanted) = formula.rsplit_once('_').unwrap_or(("", formula));
    if !["verdict", "kind"].contains(&wanted) || scene.quantities.has(formula) {
        return None;
    }
    let absent =
        |what: &str| Some(Err(Stuck::Absent(format!("The figure has no {what} at these settings."))));
    // With no table, a typed model's verdict only says that nothing was found.
    let verdict = scene.verdict.as_ref().filter(|_| !is_typed || scene.table.is_some());
    if formula == "verdict" {
        return verdict.map_or_else(|| absent("verdict"), |verdict| Some(Ok(stability(verdict.stability))));
    }
    let is_meant = |row: &&Row| match point {
        "" => verdict.is_some_and(|verdict| verdict.headline.starts_with(&row.cells[0])),
        _ => row.cells.get(1).is_some_and(|cell| cell.starts_with(&format!("{{{point}_1"))),
    };
    let found = scene.table.as_ref().and_then(|table| Some((table, table.rows.iter().find(is_meant)?)));
    match (found, wanted) {
        (Some((table, row)), "kind") => Some(kind(table, row)),
        (Some((_, Row { stability: Some(found), .. })), _) => Some(Ok(stability(*found))),
        _ if point.is_empty() => {
            absent("one equilibrium that its verdict names. Name one, as in P2_kind, that exists")
        }
        _ => absent(&format!("equilibrium {point}")),
    }
}
