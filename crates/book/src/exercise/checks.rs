//! What a sound exercise does: it shows the numbers that it varies, accepts the answer that its solution prints, and
//! is not solved by one button. Each lapse is a warning, and the book's build allows none.

use bionomic_figures::{assignments, read_number};

use super::goal::Aim;
use super::{Answer, Exercise, Plan, Question};
use crate::Study;
use crate::faults::Outcome;
use crate::query::{Query, Scope, names_in};

const ROUNDING: f64 = 1e-11;

/// The numbers in a solution, as a reader sees them.
fn printed(question: &Question) -> Vec<f64> {
    let texts = between_tags(&question.solution);
    let words =
        texts.flat_map(|text| text.split(|sign: char| !sign.is_ascii_digit() && !".,−-".contains(sign)));
    let typed = words
        .filter_map(|word| read_number(word.trim_matches(['.', ','])))
        .flat_map(|number| [number, -number]);
    typed.chain(question.printed.iter().copied()).collect()
}

impl<'a> Exercise<'a> {
    pub(super) fn check(&self, plan: &Plan<'a>, question: &Question, study: &'a Study<'a>) -> Outcome<()> {
        let queries = || plan.task.split("{{").skip(1).filter_map(|rest| Some(rest.split_once("}}")?.0));
        for varied in plan.varied.iter().filter(|varied| varied.count() > 1) {
            if queries().flat_map(names_in).any(|name| name == varied.name) {
                continue;
            }
            // It may show through a number that is computed from it.
            let mut drawn = question.given.clone();
            for given in drawn.iter_mut().filter(|given| given.0 == varied.name) {
                given.1 = varied.value(u64::from(varied.value(0) == given.1));
            }
            if self
                .attempt(drawn, None, study)
                .is_ok_and(|other| words_of(&other.task) == words_of(&question.task))
            {
                let name = varied.name;
                study.notes.warn(name, format!("The task does not show {name}, so a student cannot know it. Put {{{{{name}}}}} in the task."));
            }
        }
        let case = plan.options.get("answer").and_then(|text| Query::parse(text).case);
        for (name, _) in case.into_iter().flat_map(assignments).flatten() {
            if queries().any(|query| query.trim() == name) {
                study.notes.warn(name, format!("The answer changes {name}, and the task shows it unchanged. To change it in both, use “set:”."));
            }
        }
        match &question.answer {
            Answer::Number { value, tolerance } => {
                if *value != 0.0 && value.abs() < ROUNDING && *tolerance < value.abs() {
                    let message = "The answer may be zero but for rounding, and 0 would be marked wrong. If so, give a tolerance as a plain amount.";
                    study.notes.warn(plan.options.get("answer").unwrap_or(self.line), message);
                }
                let is_shown = printed(question).iter().any(|number| (number - value).abs() <= *tolerance);
                if !is_shown && !plan.solution.trim().is_empty() {
                    study.notes.warn(
                        plan.solution,
                        "The solution prints no number that would be marked right. {{answer}} prints it.",
                    );
                }
                Ok(())
            }
            Answer::Choice { .. } => Ok(()),
            Answer::Goal(aim) => self.check_goal(plan, question, aim, study),
        }
    }

    fn check_goal(&self, plan: &Plan, question: &Question, aim: &Aim, study: &Study) -> Outcome<()> {
        let notes = &study.notes;
        let shown = study.figure_named(&aim.figure)?;
        let figure = shown.figure()?;
        let start = study.settings(figure, &Scope::default(), &aim.start, false)?;
        let scene = &study.scenes.look(figure, &start)?.scene;
        for preset in &figure.presets {
            if let Some(settings) = figure.after(preset, &start, scene)
                && aim.is_met(figure, &settings, study)?
            {
                notes.warn(
                    self.line,
                    format!(
                        "The preset “{}” meets the goal by itself.",
                        figure.labels().plain(preset.label())
                    ),
                );
            }
        }
        let Some(solved) = &aim.solved else {
            notes.warn(
                self.line,
                "Nothing shows that this goal can be met. Give settings that meet it, as in “solved: h=60”.",
            );
            return Ok(());
        };
        let is_close = |number: &f64, value: f64| {
            *number == value || !plan.varied.is_empty() && (number - value).abs() <= 0.005 * value.abs()
        };
        for (name, value) in
            solved.iter().filter(|&(name, value)| value != start[name] && !plan.solution.is_empty())
        {
            if !printed(question).iter().any(|number| is_close(number, value)) {
                notes.warn(
                    plan.solution,
                    format!("The solution does not print {name} = {value}, as “solved:” has it."),
                );
            }
        }
        let link = plan.solution.split_once(&format!("](?{}.", shown.name)).map(|(_, link)| link);
        let case =
            link.and_then(|link| link.split([')', ' ']).next()).filter(|case| !case.contains(['(', '{']));
        let scope = Scope { given: question.given.clone(), ..Scope::default() };
        match case {
            Some(case) if !aim.is_met(figure, &study.settings(figure, &scope, case, false)?, study)? => {
                notes.warn(case, "The solution’s first phrase does not meet the goal.");
            }
            None if study.source.is_in_the_book() => {
                notes.warn(plan.solution, "The solution needs a phrase that shows its answer.")
            }
            _ => {}
        }
        Ok(())
    }
}

fn between_tags(html: &str) -> impl Iterator<Item = &str> {
    html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text))
}

/// The words of some HTML.
pub(super) fn words_of(html: &str) -> String {
    between_tags(html).collect()
}
