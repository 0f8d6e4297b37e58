//! An exercise must accept the answer that its solution prints, and must not be solved by one button.

use anyhow::{Context, Result, ensure};
use bionomic_figures::{Figure, Goal, Progress, Settings, mark, read_number};

use crate::numbers;
use crate::source::Manuscript;

/// The numbers in a solution, as a reader sees them.
fn printed(solution: &str, source: &Manuscript) -> Result<Vec<String>> {
    let text = numbers::spelt(solution, source)?;
    let without_links = text.split("](").map(|part| part.split_once(')').map_or(part, |(_, rest)| rest));
    let first = text.split("](").next();
    let is_numeric = |character: char| character.is_ascii_digit() || ".,−".contains(character);
    let words = first
        .into_iter()
        .chain(without_links.skip(1))
        .flat_map(|part| part.split(|character| !is_numeric(character)));
    Ok(words.map(|word| word.trim_matches(['.', ',']).to_string()).collect())
}

pub fn answer(answer: f64, solution: &str, source: &Manuscript) -> Result<()> {
    let is_shown = printed(solution, source)?.iter().any(|number| mark(number, answer, "").right);
    ensure!(is_shown, "the solution prints no number that would be marked right");
    Ok(())
}

/// `solved` is the goal's start, changed as the option of that name says.
pub fn goal(
    figure: &Figure,
    goal: &Goal,
    solved: &Settings,
    solution: &str,
    source: &Manuscript,
) -> Result<()> {
    let is_met = |settings: &Settings| {
        Ok::<_, anyhow::Error>(
            goal.progress(figure, settings, &figure.compute(settings)?) == Progress::Reached,
        )
    };
    ensure!(!is_met(&goal.start)?, "the goal is met at the start");
    ensure!(is_met(solved)?, "`solved:` does not meet the goal");

    let printed = printed(solution, source)?;
    for (name, value) in solved.iter().filter(|&(name, value)| value != goal.start[name]) {
        let is_shown = printed.iter().any(|number| read_number(number) == Some(value));
        ensure!(is_shown, "the solution does not print {name} = {value}, as `solved:` has it");
    }
    let opening = format!("](?{}.", &figure.id[figure.chapter.len() + 1..]);
    let (_, link) =
        solution.split_once(&opening).context("the solution needs a phrase that shows its answer")?;
    let case = link.split([')', ' ']).next().unwrap_or_default();
    ensure!(is_met(&figure.settings_for(case)?)?, "the solution's first phrase does not meet the goal");

    let scene = figure.compute(&goal.start)?;
    for preset in &figure.presets {
        if let Some(settings) = figure.after(preset, &goal.start, &scene) {
            ensure!(!is_met(&settings)?, "the preset “{}” meets the goal by itself", preset.label());
        }
    }
    Ok(())
}
