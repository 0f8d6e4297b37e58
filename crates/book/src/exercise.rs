//! Exercises: a number to work out, or a goal to reach in a figure.
//!
//! The page is given plain numbers. A query or a formula there could run a figure's whole job.

mod checks;

use anyhow::{Context, Result, ensure};
use bionomic_figures::html::escape;
use bionomic_figures::{Goal, Query};

use crate::figure;
use crate::page::folded;
use crate::source::Manuscript;

const OPTIONS: [&str; 6] = ["answer", "unit", "goal", "start", "free", "solved"];

pub fn section(id: &str, count: usize, body: &str, source: &Manuscript) -> Result<String> {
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
    let data = match option("goal").map(Query::parse) {
        None => {
            let answer =
                Query::parse(needed("answer")?).answer(chapter)?.context("the answer does not exist")?;
            checks::answer(answer, solution, source)?;
            vec![("answer", answer.to_string()), ("unit", option("unit").unwrap_or("").into())]
        }
        Some(goal) => {
            let figure = chapter.figure(goal.figure.context("a goal names its figure")?)?;
            let (start, free) = (option("start").unwrap_or(""), needed("free")?);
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
            vec![
                ("goal", goal.formula.into()),
                ("figure", figure.id.clone()),
                ("figure-name", figure::name(figure, source)),
                ("start", written),
                ("free", free.into()),
            ]
        }
    };
    let data: String =
        data.iter().map(|(key, value)| format!(r#" data-{key}="{}""#, escape(value))).collect();
    Ok(format!(
        concat!(
            "<section class=\"exercise\" id=\"exercise-{id}\"><h3 class=\"kicker\">Exercise {number}.{count}</h3>",
            "<div class=\"task\">\n\n{task}\n\n</div><div class=\"attempt\" data-chapter=\"{chapter}\"{data}></div>",
            "{hint}{solution}</section>"
        ),
        id = id,
        number = source.number,
        count = count,
        task = task,
        chapter = chapter.id,
        data = data,
        hint = folded("hint", "Hint", hint),
        solution = folded("solution", "Worked solution", solution),
    ))
}
