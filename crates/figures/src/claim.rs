//! A row of a paper check: what the paper printed, beside what the engine finds.

use bionomic_core::InputError;
use bionomic_core::integrate::Solution;

use crate::{Chapter, Figure, Quantities, Settings, read_number};

/// Our judgement of the printed case. It is given out only if the comparisons bear it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Agrees,
    /// We know the correction.
    Misprint,
    Differs,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Agrees => "agrees",
            Self::Misprint => "misprint",
            Self::Differs => "differs",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Comparison {
    pub printed: f64,
    /// `None` where the working failed, which no finished paper check holds.
    pub computed: Option<f64>,
    pub tolerance: f64,
}

impl Comparison {
    pub fn agrees(self) -> bool {
        self.computed.is_some_and(|computed| (computed - self.printed).abs() < self.tolerance)
    }
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub id: &'static str,
    /// Where in the paper.
    pub place: &'static str,
    pub subject: &'static str,
    pub status: Status,
    /// These three are templates over `quantities`.
    pub printed: String,
    pub computed: String,
    pub remark: String,
    pub quantities: Quantities,
    pub comparisons: Vec<Comparison>,
    /// For a row about a formula or a statement: whether the printed version passed a numerical trial.
    pub trial: Option<bool>,
    /// The slip is in a formula, where the making of our copy may have caused it.
    pub is_in_our_copy: bool,
    /// Between them, these show every quantity but the `asides`.
    pub cases: Vec<Case>,
    /// Quantities that no figure shows: what a misprinted formula gives, or another model.
    pub asides: &'static [&'static str],
}

/// A figure, by its name in the chapter, and the changes to its defaults.
#[derive(Clone, Debug)]
pub struct Case {
    /// The words of its link, in markup.
    pub label: &'static str,
    figure: &'static str,
    changes: Vec<(&'static str, f64)>,
}

impl Case {
    pub fn open<'a>(&self, chapter: &'a Chapter) -> Result<(&'a Figure, Settings), InputError> {
        let figure = chapter.figure(self.figure)?;
        for &(name, value) in &self.changes {
            let control = figure.control(name)?;
            control.read(&control.write(value))?;
        }
        Ok((figure, figure.defaults().with(&self.changes)))
    }
}

impl Claim {
    pub fn new(status: Status, id: &'static str, place: &'static str, subject: &'static str) -> Self {
        let [printed, computed, remark] = Default::default();
        let (quantities, comparisons) = Default::default();
        Self {
            id,
            place,
            subject,
            status,
            printed,
            computed,
            remark,
            quantities,
            comparisons,
            trial: None,
            is_in_our_copy: false,
            cases: Vec::new(),
            asides: &[],
        }
    }

    /// Sets printed numbers beside computed ones, each in place of a `#` in `pattern`. They agree within
    /// one unit of the last printed digit, so that a truncated number agrees.
    pub fn numbers(mut self, pattern: &str, pairs: &[(&str, Option<f64>)]) -> Self {
        (self.printed, self.computed) = (pattern.into(), pattern.into());
        for &(text, computed) in pairs {
            let decimals = text.split_once('.').map_or(0, |(_, decimals)| decimals.len());
            let digits =
                text.trim_start_matches(['−', '0', '.']).chars().filter(char::is_ascii_digit).count();
            let name = format!("computed_{}", self.comparisons.len() + 1);
            self.printed = self.printed.replacen('#', text, 1);
            self.computed = self.computed.replacen('#', &format!("{{{name}:{}}}", (digits + 1).max(3)), 1);
            self.quantities.set(&name, computed);
            let printed = read_number(text).expect("a printed number is a number");
            self.comparisons.push(Comparison { printed, computed, tolerance: 0.1_f64.powi(decimals as i32) });
        }
        self
    }

    /// Replaces the tolerance of every number so far.
    pub fn within(mut self, tolerance: f64) -> Self {
        self.comparisons.iter_mut().for_each(|pair| pair.tolerance = tolerance);
        self
    }

    /// A formula or a statement, with whether the printed version stands up when the engine tries it.
    pub fn argument(self, printed: &str, found: &str, stands: bool) -> Self {
        Self { printed: printed.into(), computed: found.into(), trial: Some(stands), ..self }
    }

    pub fn remark(mut self, remark: &str, values: &[(&str, Option<f64>)]) -> Self {
        values.iter().for_each(|&(name, value)| self.quantities.set(name, value));
        Self { remark: remark.into(), ..self }
    }

    pub fn loads(self, figure: &'static str, changes: &[(&'static str, f64)]) -> Self {
        self.and_loads("Load this case", figure, changes)
    }

    /// A further case, for a row that compares several.
    pub fn and_loads(
        mut self,
        label: &'static str,
        figure: &'static str,
        changes: &[(&'static str, f64)],
    ) -> Self {
        self.cases.push(Case { label, figure, changes: changes.to_vec() });
        self
    }

    pub fn aside(self, asides: &'static [&'static str]) -> Self {
        Self { asides, ..self }
    }

    pub fn in_our_copy(self) -> Self {
        Self { is_in_our_copy: true, ..self }
    }

    pub(crate) fn finding(&self) -> &'static str {
        if self.comparisons.is_empty() { "We find" } else { "Computed" }
    }

    /// Whether the mark is the one that today's numbers call for.
    pub fn mark_fits(&self) -> bool {
        let agrees = self.comparisons.iter().all(|pair| pair.agrees()) && self.trial != Some(false);
        agrees == (self.status == Status::Agrees)
    }

    /// A number that could not be computed disagrees with the printed one too, and must not pass for a finding.
    pub fn verified(self) -> Result<Self, InputError> {
        if let Some((name, _)) = self.quantities.iter().find(|(_, value)| value.is_none()) {
            return Err(failed(&format!("{name} in the row {}", self.id)));
        }
        if !self.mark_fits() {
            let mark = self.status.name();
            return Err(InputError(format!(
                "The numbers in the paper check's row {} do not bear out “{mark}”.",
                self.id
            )));
        }
        Ok(self)
    }
}

fn failed(what: &str) -> InputError {
    InputError(format!("The paper check could not compute {what}."))
}

/// A result that a row's trial depends on.
pub fn needed<T>(what: &str, result: Option<T>) -> Result<T, InputError> {
    result.ok_or_else(|| failed(what))
}

/// A run that a row's trial depends on, which must not have stopped early.
pub fn whole(run: Solution) -> Result<Solution, InputError> {
    match &run.stop {
        Some(stop) => Err(InputError(format!("A run for the paper check ended early. {stop}"))),
        None => Ok(run),
    }
}

#[test]
fn a_failure_is_not_marked_as_a_finding() {
    let row =
        |status, computed| Claim::new(status, "row", "", "").numbers("#", &[("1.5", computed)]).verified();
    assert!(row(Status::Misprint, Some(2.0)).is_ok() && row(Status::Agrees, Some(1.5)).is_ok());
    for status in [Status::Agrees, Status::Misprint, Status::Differs] {
        for computed in [None, Some(f64::NAN)] {
            assert!(row(status, computed).unwrap_err().0.contains("could not compute"));
        }
    }
    assert!(row(Status::Agrees, Some(2.0)).unwrap_err().0.contains("do not bear out"));
}
