//! Exercises: a number to work out, or a goal to reach in a figure.
//!
//! The page is given plain numbers. A query or a formula there could run a figure's whole job.

mod checks;

use anyhow::{Context, Result, ensure};
use bionomic_figures::{Goal, Query};
use maud::{Markup, html};

use crate::figure;
use crate::page::{folded, prose};
use crate::source::Manuscript;

const OPTIONS: [&str; 6] = ["answer", "unit", "goal", "start", "free", "solved"];

pub fn section(id: &str, count: usize, body: &str, source: &Manuscript) -> Result<Markup> {
    let (head, rest) = body.split_once("\n--- task\n").context("it needs a line `--- task`")?;
    let (task, rest) = rest.split_once("\n--- hint\n").context("it needs a line `--- hint`")?;
    let (hint, solution) = rest.split_once("\n--- solution\n").context("it needs a line `--- solution`")?;
    let options: Vec<(&str, &str)> =
        head.lines().map(|line| line.split_once(": ").unwrap_or((line, ""))).collect();
    for (key, _) in &options {
        ensure!(OPTIONS.contains(key), "`{key}` is not one of {}", OPTIONS.join(", "));
    }
    let option = |key: &str| options.iter().find(|option| option.0 == key).map(|option| option.1);
    let needed = |key: &str| option(key).with_context(|| format!("it needs `{key}:`"));

    let chapter = source.chapter()?;
    let attempt = match option("goal").map(Query::parse) {
        None => {
            let answer =
                Query::parse(needed("answer")?).answer(chapter)?.context("the answer does not exist")?;
            checks::answer(answer, solution, source)?;
            html! {
                div.attempt data-chapter=(chapter.id) data-answer=(answer.to_string()) data-unit=(option("unit").unwrap_or("")) {}
            }
        }
        Some(goal) => {
            let figure = chapter.figure(goal.figure.context("a goal names its figure")?)?;
            let start = option("start").unwrap_or("");
            let free = needed("free")?;
            for name in free.split(' ') {
                figure.control(name)?;
            }
            let pairs = figure.write(&figure.settings_for(start)?);
            let written =
                Vec::from_iter(pairs.iter().map(|(name, value)| format!("{name}={value}"))).join("&");
            let solved = figure.settings_for(&format!("{start}, {}", needed("solved")?))?;
            checks::goal(
                figure,
                &Goal::new(figure, goal.formula, &written, free)?,
                &solved,
                solution,
                source,
            )?;
            html! {
                div.attempt data-chapter=(chapter.id) data-goal=(goal.formula) data-figure=(figure.id)
                    data-figure-name=(figure::name(figure, source)) data-start=(written) data-free=(free) {}
            }
        }
    };
    Ok(html! {
        section.exercise id={ "exercise-" (id) } {
            h3.kicker { "Exercise " (source.number) "." (count) }
            div.task { (prose(task)) }
            (attempt)
            (folded("hint", "Hint", hint))
            (folded("solution", "Worked solution", solution))
        }
    })
}
