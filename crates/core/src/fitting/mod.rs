//! Estimates a model's parameters from a record, by maximum likelihood. `docs/fitting.md` gives the method.

mod descent;
mod doubts;
mod likelihood;
mod objective;
mod profile;
mod roles;
mod search;
mod unknown;

use descent::{Aim, Care, Point};
pub use likelihood::{Errors, Pattern};
use objective::Objective;
pub use profile::{Profile, THRESHOLD};
use search::Search;

use crate::data::Record;
use crate::{InputError, System};

const MOST_UNKNOWNS: usize = 30;
pub const MOST_STARTS: usize = 1000;

#[derive(Clone, Copy, Debug)]
pub struct Question<'a> {
    pub record: &'a Record,
    /// Parameters, and variables whose start is wanted.
    pub estimate: &'a [String],
    pub errors: Errors,
    /// Variables whose start does not follow its formula.
    pub pinned: &'a [usize],
    /// With 1, the search only goes downhill from the system's own values.
    pub starts: Option<usize>,
}

/// How one set of values meets the data.
#[derive(Clone, Debug, Default)]
pub struct Assessment {
    pub parameters: Vec<f64>,
    pub start: Vec<f64>,
    /// For each variable, its value at each row that the run reached. Under process error, as the data have it.
    pub states: Vec<Vec<f64>>,
    /// For each observed series, a value for each row. NaN where there is none.
    pub fitted: Vec<Vec<f64>>,
    pub residuals: Vec<Vec<f64>>,
    /// Each named quantity, at the last row.
    pub quantities: Vec<f64>,
    /// Both NaN if there is a `failure`.
    pub sigma: f64,
    pub nll: f64,
    /// Why these values cannot have given the data, and when.
    pub failure: Option<(String, f64)>,
}

#[derive(Clone, Debug)]
pub struct Fit {
    /// In the order of the question.
    pub estimates: Vec<f64>,
    pub assessment: Assessment,
    pub converged: bool,
    pub warnings: Vec<String>,
}

pub struct Fitter {
    objective: Objective,
    search: Search,
}

impl Fitter {
    /// The system's values are the first guess, and stand for whatever is not estimated.
    ///
    /// ```
    /// use bionomic_core::Model;
    /// use bionomic_core::data::{Bindings, Record, Sheet};
    /// use bionomic_core::fitting::{Errors, Fitter, Question};
    ///
    /// let model = Model::parse("x(t+1) = a x; par a = 1; init x = 1").unwrap();
    /// let sheet = Sheet { columns: vec![("t", &[0.0, 1.0, 2.0]), ("x", &[1.0, 3.0, 9.0])], rows: &[] };
    /// let record = &Record::new(&model, &sheet, &Bindings::default())?;
    /// let question = Question { record, estimate: &["a".into()], errors: Errors::Lognormal, pinned: &[], starts: None };
    /// let fit = Fitter::new(&model.system(), question)?.fit()?;
    /// assert!((fit.estimates[0] - 3.0).abs() < 1e-7);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(system: &System, question: Question) -> Result<Self, InputError> {
        let count = question.estimate.len();
        if count > MOST_UNKNOWNS {
            return Err(InputError(format!(
                "A fit may estimate {MOST_UNKNOWNS} numbers, and this one asks for {count}."
            )));
        }
        if question.starts.is_some_and(|starts| !(1..=MOST_STARTS).contains(&starts)) {
            return Err(InputError(format!("starts must be a whole number from 1 to {MOST_STARTS}.")));
        }
        let objective = Objective::new(system, question)?;
        Ok(Self { search: Search::new(&objective, question.starts), objective })
    }

    /// The operations so far, roughly.
    pub fn effort(&self) -> u64 {
        self.objective.work.get()
    }

    /// Tries one more start, and gives the share of the search that is done.
    pub fn advance(&mut self) -> f64 {
        self.search.advance(&mut self.objective)
    }

    fn best(&mut self) -> Result<Point, InputError> {
        while self.advance() < 1.0 {}
        self.search.best().cloned().ok_or_else(|| {
            let why = self.assess(&self.objective.guess()).failure.map_or(String::new(), |failure| failure.0);
            InputError(format!(
                "No values were found that could have given these data. At the first guess, {why} Check the units, and the ranges of the parameters."
            ))
        })
    }

    /// Finishes the search. A profile may find a better fit, so ask for those first.
    pub fn fit(&mut self) -> Result<Fit, InputError> {
        let best = self.best()?;
        let estimates = self.objective.values(&best.place);
        let assessment = self.assess(&estimates);
        let warnings = doubts::about(&self.objective, &self.search, &best, &assessment);
        Ok(Fit { estimates, assessment, converged: best.has_converged, warnings })
    }

    /// With these values for what is estimated.
    pub fn assess(&self, values: &[f64]) -> Assessment {
        self.objective.assess(values)
    }

    /// What is estimated, as `system` has it.
    pub fn values_in(&self, system: &System) -> Vec<f64> {
        self.objective.unknowns.iter().map(|unknown| unknown.value_in(system)).collect()
    }

    /// Whether a search could end at these values.
    pub fn allows(&self, values: &[f64]) -> bool {
        self.objective.unknowns.iter().zip(values).all(|(unknown, &value)| unknown.allows(value))
    }

    /// Searches from these values too, if they fit better than the best found. Gives whether they did.
    pub fn consider(&mut self, values: &[f64]) -> bool {
        self.allows(values) && self.search.consider(&self.objective, &self.objective.place_of(values))
    }

    /// The best so far.
    pub fn least_nll(&self) -> f64 {
        self.search.best().map_or(f64::INFINITY, |best| best.nll)
    }

    /// Each name is of something estimated, or of a quantity or a variable, which is taken at the last row. Only with
    /// `draws` do the profiles have their curves.
    pub fn profiles(&mut self, names: &[String], draws: bool) -> Result<Vec<Profile>, InputError> {
        const MOST_RESTARTS: usize = 4;
        let readings: Vec<_> =
            names.iter().map(|name| self.objective.reading(name)).collect::<Result<_, _>>()?;
        let mut restarts = 0;
        loop {
            let best = self.best()?;
            let trace = |reading| profile::trace(&self.objective, &self.search, &best, reading, draws);
            let (profiles, lowest): (Vec<_>, Vec<_>) = readings.iter().map(trace).unzip();
            let improves = |point: &Point| self.search.adopt(&self.objective, point);
            if restarts == MOST_RESTARTS || !lowest.iter().any(improves) {
                return Ok(profiles);
            }
            restarts += 1;
        }
    }

    /// The least NLL, and its values, with those that are `held` as they are in `values`. The others start there.
    pub fn best_with(&self, values: &[f64], held: &[usize]) -> Option<(f64, Vec<f64>)> {
        let aim = Aim { held, ..Aim::new(Care::Rough) };
        let start = search::revived(&self.objective, self.objective.place_of(values), held)?;
        let point = descent::descend(&self.objective, &start, &aim)?;
        Some((point.nll, self.objective.values(&point.place)))
    }
}
