//! A condition to meet in a figure. It must not be met at the start, and `solved:` must meet it.

use bionomic_figures::{Figure, Goal, Progress, Settings};

use crate::Study;
use crate::faults::{Outcome, Stuck, refuse};
use crate::options::{Options, names};
use crate::query::{Query, Scope, control_for, names_in};

/// What the page is told of a goal.
#[derive(Clone, Debug, PartialEq)]
pub struct Aim {
    pub(super) figure: String,
    pub(super) label: String,
    pub(super) condition: String,
    pub(super) start: String,
    pub(super) free: String,
    pub(super) solved: Option<Settings>,
}

impl Aim {
    pub(super) fn is_met(&self, figure: &Figure, settings: &Settings, study: &Study) -> Outcome<bool> {
        let goal = Goal::new(figure, &self.condition, &self.start, &self.free)?;
        Ok(goal.progress(figure, settings, &study.scenes.look(figure, settings)?.scene) == Progress::Reached)
    }
}

/// The page knows nothing of an exercise's own numbers, so their values go in.
fn with_values(formula: &str, figure: &Figure, scope: &Scope) -> String {
    let mut written = String::new();
    let mut done = 0;
    for name in names_in(formula).filter(|name| control_for(figure, name).is_none()) {
        if let Some(value) = scope.value(name) {
            let start = crate::faults::offset(name, formula);
            written += &format!("{}({value:e})", &formula[done..start]);
            done = start + name.len();
        }
    }
    written + &formula[done..]
}

pub fn aim<'a>(options: &Options<'a>, scope: &Scope, study: &Study) -> Result<Aim, (&'a str, Stuck)> {
    let text = options.get("goal").unwrap_or_default();
    let at = |key: &'static str| move |stuck: Stuck| (options.get(key).unwrap_or(text), stuck);
    let query = Query::parse(text);
    let shown = query.subject.map_or_else(
        || refuse("A goal names its figure, as in “goal: run: x_end > 700”."),
        |name| study.figure_named(name),
    );
    let shown = shown.map_err(at("goal"))?;
    let figure = shown.figure().map_err(at("goal"))?;
    let case = options.get("start").unwrap_or_default();
    let start = study.settings(figure, scope, case, false).map_err(at("start"))?;
    let free = match options.get("free") {
        Some(given) => names(given)
            .map(|name| control_for(figure, name).map_or_else(|| figure.control(name), Ok))
            .collect(),
        None => Ok(Vec::from_iter(&figure.controls[..figure.shown])),
    };
    let free =
        Vec::from_iter(free.map_err(|fault| at("free")(fault.into()))?.iter().map(|control| &*control.name));
    let solved = options
        .get("solved")
        .map(|changes| study.settings(figure, scope, &format!("{case}, {changes}"), false));
    let aim = Aim {
        figure: shown.id.clone(),
        label: shown.label.clone(),
        condition: with_values(query.formula, figure, scope),
        start: Vec::from_iter(figure.write(&start).iter().map(|(name, value)| format!("{name}={value}")))
            .join("&"),
        free: free.join(" "),
        solved: solved.transpose().map_err(at("solved"))?,
    };
    let scene = &study.scenes.look(figure, &start).map_err(at("goal"))?.scene;
    match scope.evaluate(&aim.condition, &scene.quantities) {
        Ok(1.0) => return Err((text, Stuck::Absent("The goal is met at the start.".into()))),
        Ok(0.0) | Err(Stuck::Absent(_)) => {}
        Ok(_) => return Err((text, Stuck::Fault("A goal is a condition, such as “x_end > 700”.".into()))),
        Err(stuck) => return Err((text, stuck)),
    }
    match aim
        .solved
        .as_ref()
        .map(|solved| aim.is_met(figure, solved, study))
        .transpose()
        .map_err(at("solved"))?
    {
        Some(false) => Err(at("solved")(Stuck::Absent(
            "“solved:” does not meet the goal, or moves a control that is not free.".into(),
        ))),
        _ => Ok(aim),
    }
}
