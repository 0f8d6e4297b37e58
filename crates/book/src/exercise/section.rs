//! An exercise as the page shows it.

use maud::{Markup, PreEscaped, html};

use super::{Answer, Exercise, Plan, Question, Tolerance, vary};
use crate::Study;
use crate::faults::{Outcome, Stuck, offset};
use crate::markdown::Writer;
use crate::page::{folded, slug};

const LONGEST_SLUG: usize = 50;

impl<'a> Exercise<'a> {
    /// For the student of the surroundings.
    pub fn section(&self, writer: &mut Writer<'a>) -> Markup {
        let study = writer.study;
        let written = self.numbers_for(&study.surroundings.student, study).and_then(|drawn| {
            let plan = self.plan()?;
            let earlier = std::mem::replace(&mut writer.scope, plan.scope_with(drawn));
            let question = plan.pose(self.id, writer);
            writer.scope = earlier;
            writer.answer = None;
            writer.chosen = None;
            let question = question.ok_or(Stuck::Excused)?;
            // A reader's compiler shows no warnings, so it need not wait for them.
            if study.book().is_ok() {
                drop(study.notes.at(self.line, self.check(plan, &question, study)));
            }
            Ok(self.written(plan, &question, study))
        });
        written.unwrap_or_else(|stuck| {
            let why = if stuck == Stuck::Waiting {
                "Its numbers are being worked out…"
            } else {
                "It has a fault, and cannot be set."
            };
            html! { section.exercise id=(self.anchor()) { (self.heading(study)) p { (why) } } }
        })
    }

    /// Up to `count` sections for practice, with numbers that are not the student's own.
    pub fn practice(&self, count: usize, study: &'a Study<'a>) -> Outcome<Vec<Markup>> {
        let plan = self.plan()?;
        let student = &study.surroundings.student;
        let own = plan.scope_with(self.numbers_for(student, study)?);
        let own = plan.varied.iter().filter_map(|varied| Some((varied.name.into(), own.value(varied.name)?)));
        let others = self.other_numbers(&vary::tidied(student), count, vec![own.collect()], study)?;
        let write = |drawn| {
            Ok(self.written(plan, &self.attempt(drawn, None, study).map_err(|_| Stuck::Excused)?, study))
        };
        others.into_iter().map(write).collect()
    }

    /// What progress is stored under. Another student, or another question, has another name; new words do not.
    fn stored_name(&self, plan: &Plan, study: &Study) -> String {
        let source = study.source;
        let lesson = slug(source.field("id").unwrap_or(&source.title));
        let lesson = String::from_iter(lesson.chars().filter(char::is_ascii).take(LONGEST_SLUG));
        let asked = ["answer", "goal", "vary", "set"].into_iter().flat_map(|key| plan.options.all(key));
        let asked = String::from_iter(asked.flat_map(str::split_whitespace));
        let mark = vary::hash(&[&vary::tidied(&study.surroundings.student), &asked]) as u32;
        format!("lesson-{lesson}/{}-{mark:08x}", self.id)
    }

    /// With no section above it, it comes straight under the title.
    fn heading(&self, study: &Study) -> Markup {
        let body = study.source.body();
        let is_in_a_section = body[..offset(self.line, body)].lines().any(|line| line.starts_with("## "));
        html! { h3.kicker aria-level=[(!is_in_a_section).then_some(2)] { (self.label) } }
    }

    fn written(&self, plan: &Plan, question: &Question, study: &Study) -> Markup {
        let chapter = study.source.chapter.map_or("lesson", |chapter| chapter.id);
        let name = (!study.source.is_in_the_book()).then(|| self.stored_name(plan, study));
        html! {
            section.exercise id=(self.anchor()) data-varies[self.varies()] {
                (self.heading(study))
                div.task { (PreEscaped(&question.task)) }
                @match &question.answer {
                    Answer::Number { value, tolerance } => {
                        @let tolerance = (plan.tolerance != Tolerance::USUAL).then(|| tolerance.to_string());
                        div.attempt data-chapter=(chapter) data-name=[name] data-answer=(value.to_string())
                            data-unit=(question.unit) data-tolerance=[tolerance] {}
                    }
                    Answer::Choice { options, right } => {
                        div.attempt data-chapter=(chapter) data-name=[name] data-choice=(right) {
                            fieldset.choices {
                                legend.unseen { "Your answer" }
                                @for (index, option) in options.iter().enumerate() {
                                    label { input type="radio" name=(self.anchor()) value=(index); span { (PreEscaped(option)) } }
                                }
                            }
                        }
                    }
                    Answer::Goal(aim) => {
                        div.attempt data-chapter=(chapter) data-name=[name] data-goal=(aim.condition) data-figure=(aim.figure)
                            data-figure-name=(aim.label) data-start=(aim.start) data-free=(aim.free) {}
                    }
                }
                @for (class, summary, body) in [("hint", "Hint", &question.hint), ("solution", "Worked solution", &question.solution)] {
                    @if !body.is_empty() { (folded(class, html! { (summary) }, PreEscaped(body.clone()))) }
                }
            }
        }
    }
}
