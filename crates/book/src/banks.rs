//! A lesson's exercises as a question bank.

use bionomic_banks::{self as banks, Bank};
use bionomic_core::InputError;

use crate::{Answer, Question, Study};

const MOST_VARIANTS: usize = 500;

/// A goal is met in a figure, which a course system does not have.
fn gradable(question: Question) -> Option<banks::Question> {
    let Question { task, hint, solution, answer, unit, .. } = question;
    let answer = match answer {
        Answer::Number { value, tolerance } => banks::Answer::Number { value, tolerance, unit },
        Answer::Choice { options, right } => banks::Answer::Choice { options, right },
        Answer::Goal(_) => return None,
    };
    Some(banks::Question { task, hint, solution, answer })
}

impl<'a> Study<'a> {
    /// Up to `variants` different versions of each exercise. `maths` writes a formula, inline or displayed.
    pub fn bank(&'a self, variants: usize, maths: fn(&str, bool) -> String) -> Result<Bank, InputError> {
        if !(1..=MOST_VARIANTS).contains(&variants) {
            return Err(InputError(format!("variants must be a whole number from 1 to {MOST_VARIANTS}.")));
        }
        let mut exercises = Vec::new();
        for exercise in self.exercises.iter().filter(|exercise| !exercise.is_a_goal()) {
            let failed = || {
                InputError(
                    self.faults()
                        .first()
                        .map_or(format!("The exercise {} has a fault.", exercise.id), ToString::to_string),
                )
            };
            let all = exercise.variants(variants, maths, self).map_err(|_| failed())?;
            exercises.push(banks::Exercise {
                id: exercise.id.into(),
                variants: all.into_iter().filter_map(gradable).collect(),
            });
        }
        if exercises.is_empty() {
            return Err(InputError(
                "The lesson has no exercise with an answer, so there is nothing to put in a question bank."
                    .into(),
            ));
        }
        Ok(Bank { title: self.source.title.clone(), exercises })
    }
}
