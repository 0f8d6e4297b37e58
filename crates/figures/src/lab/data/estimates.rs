//! A fit and its profiles, as a job. It is kept from one request to the next, since moving an estimate's slider
//! changes nothing in it.

use std::cell::RefCell;
use std::rc::Rc;

use bionomic_core::data::Record;
use bionomic_core::fitting::{Assessment, Fit, Fitter, Profile, Question};
use bionomic_core::{InputError, System};
use bionomic_decimal::read_decimal;
use bionomic_plot::markup::literal;

use super::{Evidence, Input, Shown};
use crate::lab::sayings::with_caveats;
use crate::lab::{Lab, only_words};
use crate::{Job, Quantities, Running, Scene, Setup, Step};

/// About a frame's worth of operations. Within it, a figure waits for its fit and so does not flicker.
const PROMPT: u64 = 20_000_000;
/// The sliders are at the best fit when their NLL is within this of it.
pub const AT_THE_BEST: f64 = 1e-3;

pub struct Work {
    pub fitter: Fitter,
    pub fit: Option<Result<Fit, InputError>>,
    /// Each with whether it has its curve.
    profiles: Vec<(String, bool, Profile)>,
    share: f64,
}

impl Work {
    pub fn best(&self) -> Option<&Fit> {
        self.fit.as_ref()?.as_ref().ok()
    }

    pub fn profile(&self, name: &str) -> Option<&Profile> {
        self.profiles.iter().rfind(|own| own.0 == name).map(|own| &own.2)
    }

    /// Does one more piece, and gives the share that is done.
    pub fn advance(&mut self, wanted: &[String], draws: bool) -> f64 {
        let next = self.lacking(wanted, draws).next().cloned();
        if self.fit.is_none() {
            self.share = self.fitter.advance();
            self.fit = (self.share == 1.0).then(|| self.fitter.fit());
        } else if let Some((name, before)) = next.zip(self.best().map(|fit| fit.assessment.nll)) {
            let profile =
                self.fitter.profiles(std::slice::from_ref(&name), draws).map(|mut one| one.remove(0));
            if self.fitter.least_nll() < before - 1e-6 {
                self.refresh();
            }
            self.profiles.push((name, draws, profile.unwrap_or_default()));
        }
        self.done(wanted, draws)
    }

    fn refresh(&mut self) {
        self.fit = Some(self.fitter.fit());
        self.profiles.clear();
    }

    fn lacking<'a>(&self, wanted: &'a [String], draws: bool) -> impl Iterator<Item = &'a String> {
        wanted
            .iter()
            .filter(move |name| !self.profiles.iter().any(|own| own.0 == **name && (own.1 || !draws)))
    }

    pub fn done(&self, wanted: &[String], draws: bool) -> f64 {
        let left = if matches!(self.fit, Some(Err(_))) { 0 } else { self.lacking(wanted, draws).count() };
        ((wanted.len() - left) as f64 + self.share) / (wanted.len() + 1) as f64
    }
}

/// All that a view of a fit draws from.
pub struct Case<'a> {
    pub lab: &'a Lab,
    /// At the sliders.
    pub system: System<'a>,
    pub input: Input,
    /// With the rows that are not used.
    pub record: Record,
    /// `None` if nothing is observed, or if the rows are too few; then `trouble` says so.
    pub work: Option<Rc<RefCell<Work>>>,
    trouble: Option<String>,
}

/// The starts that have a formula, and do not follow it.
pub fn pinned(system: &System) -> Vec<usize> {
    let followers = system.followers();
    system.model().formula_starts().filter(|state| !followers.contains(state)).collect()
}

/// With the estimates as the text has them. That is where the search begins.
pub fn first_guess<'a>(lab: &Lab, system: &System<'a>, estimate: &[String]) -> System<'a> {
    let levers = estimate.iter().flat_map(|name| lab.lever_named(name));
    levers.fold(system.clone(), |guess, lever| lever.moved(&guess, lever.value(&lab.model.system())))
}

fn work_for(
    lab: &Lab,
    system: &System,
    evidence: &Evidence,
    record: &Record,
) -> Result<Rc<RefCell<Work>>, InputError> {
    const MOST_KEPT: usize = 12;
    type Key = (String, Evidence, usize, Setup);
    thread_local!(static LATEST: RefCell<Vec<(Key, Rc<RefCell<Work>>)>> = RefCell::default());
    let guess = first_guess(lab, system, &evidence.estimate);
    let key = (lab.text.clone(), evidence.clone(), record.times.len(), Setup::of(&guess));
    let kept = LATEST.with_borrow_mut(|all| Some(all.remove(all.iter().position(|own| own.0 == key)?).1));
    let fresh = || {
        let question = Question {
            record,
            estimate: &evidence.estimate,
            errors: evidence.errors,
            pinned: &pinned(&guess),
            starts: None,
        };
        Ok::<_, InputError>(Rc::new(RefCell::new(Work {
            fitter: Fitter::new(&guess, question)?,
            fit: None,
            profiles: Vec::new(),
            share: 0.0,
        })))
    };
    let work = kept.map_or_else(fresh, Ok)?;
    LATEST.with_borrow_mut(|all| {
        all.truncate(if record.times.len() > 10_000 { 1 } else { MOST_KEPT - 1 });
        all.insert(0, (key, work.clone()));
    });
    Ok(work)
}

impl<'a> Case<'a> {
    pub fn new(lab: &'a Lab, system: System<'a>, input: Input) -> Result<Self, InputError> {
        let evidence = &input.study.evidence;
        let record = evidence.record(lab)?;
        let used = record.until(input.until);
        let work =
            (!evidence.observed().is_empty()).then(|| work_for(lab, &system, evidence, &used)).transpose();
        Ok(Self {
            trouble: work.as_ref().err().map(|fault| fault.0.clone()),
            work: work.unwrap_or(None),
            lab,
            system,
            input,
            record,
        })
    }

    pub fn evidence(&self) -> &Evidence {
        &self.input.study.evidence
    }

    pub fn needed_work(&self) -> Result<&RefCell<Work>, InputError> {
        self.work.as_deref().ok_or_else(|| InputError(self.trouble.clone().unwrap_or_default()))
    }

    pub fn best(&self) -> Option<Fit> {
        self.work.as_ref().filter(|_| !self.evidence().estimate.is_empty())?.borrow().best().cloned()
    }

    /// How the sliders' values meet the rows that are used.
    pub fn present(&self) -> Option<Assessment> {
        let fitter = &self.work.as_ref()?.borrow().fitter;
        Some(fitter.assess(&fitter.values_in(&self.system)))
    }

    pub fn system_of(&self, assessment: &Assessment) -> System<'a> {
        self.lab.model.system_at(assessment.parameters.clone(), assessment.start.clone())
    }

    /// The name of an estimate's or a quantity's results, as in `K_fit` or `x_0_low`.
    pub fn key<'n>(&'n self, name: &'n str) -> &'n str {
        let is_estimated = self.evidence().estimate.iter().any(|own| own == name);
        self.lab.control_for(name).filter(|_| is_estimated).unwrap_or(name)
    }

    /// The sliders' score, the best fit, and whichever intervals are `wanted`.
    pub fn quantities(&self, present: Option<&Assessment>, wanted: &[String]) -> Quantities {
        let best = self.best();
        let mut quantities = Quantities::default().with("until", self.input.until);
        for (suffix, own) in [("", present), ("_fit", best.as_ref().map(|fit| &fit.assessment))] {
            quantities.set(&format!("nll{suffix}"), own.map(|own| own.nll));
            quantities.set(&format!("scatter{suffix}"), own.map(|own| own.sigma));
        }
        // A run that fails has no likelihood, and so no excess.
        let excess = present.zip(best.as_ref()).map(|(own, fit)| own.nll - fit.assessment.nll);
        quantities.set("excess", excess.map(|excess| if excess < 1e-6 { 0.0 } else { excess }));
        quantities.set("fails_at", present.and_then(|own| Some(own.failure.as_ref()?.1)));
        for (index, name) in self.evidence().estimate.iter().enumerate() {
            quantities.set(&format!("{}_fit", self.key(name)), best.as_ref().map(|fit| fit.estimates[index]));
        }
        for (index, known) in self.lab.model.quantities().enumerate() {
            quantities.set(
                &format!("{}_fit", known.name),
                best.as_ref().map(|fit| fit.assessment.quantities[index]),
            );
        }
        let work = self.work.as_ref().map(|work| work.borrow());
        for name in wanted {
            let profile = work.as_ref().and_then(|work| work.profile(name));
            quantities.set(
                &format!("{}_fit", self.key(name)),
                profile.map(|own| own.estimate).or(quantities.get(&format!("{}_fit", self.key(name)))),
            );
            for (side, suffix) in ["low", "high"].into_iter().enumerate() {
                quantities
                    .set(&format!("{}_{suffix}", self.key(name)), profile.and_then(|own| own.interval[side]));
            }
        }
        quantities
            .lists
            .extend(best.zip(work).map(|(fit, work)| ("fit".into(), rounded(&work.fitter, &fit))));
        quantities
    }

    /// `sentence`, and then the fit's warnings, or why there is no fit.
    pub fn with_doubts(&self, sentence: &str) -> String {
        let work =
            self.work.as_ref().filter(|_| !self.evidence().estimate.is_empty()).map(|work| work.borrow());
        let doubts = match work.as_ref().map(|work| &work.fit) {
            Some(Some(Ok(fit))) => fit.warnings.clone(),
            Some(Some(Err(fault))) => vec![fault.0.clone()],
            Some(None) => vec!["The best fit is still being sought.".into()],
            None => Vec::from_iter(self.trouble.clone()),
        };
        with_caveats(sentence, &Vec::from_iter(doubts.iter().map(|doubt| literal(doubt))))
    }
}

/// With six figures, or as many more as the fit needs.
fn rounded(fitter: &Fitter, fit: &Fit) -> Vec<f64> {
    let to = |digits: usize| {
        Vec::from_iter(
            fit.estimates.iter().map(|&value| read_decimal(&format!("{value:.digits$e}")).unwrap_or(value)),
        )
    };
    let is_as_good = |values: &Vec<f64>| {
        fitter.allows(values) && fitter.assess(values).nll < fit.assessment.nll + 0.01 * AT_THE_BEST
    };
    [5, 8, 11].into_iter().map(to).find(is_as_good).unwrap_or_else(|| fit.estimates.clone())
}

type Draw = fn(&Case) -> Result<Scene, InputError>;

struct Estimating<'a> {
    case: Case<'a>,
    draw: Draw,
    wanted: Vec<String>,
    draws: bool,
}

pub fn start<'a>(
    lab: &'a Lab,
    system: System<'a>,
    input: Input,
    draw: Draw,
) -> Result<Running<'a, Scene>, InputError> {
    let study = &input.study;
    let draws = study.shown == Shown::Profile;
    let wanted = match study.shown {
        Shown::Profile => vec![study.against.clone()],
        Shown::Run => study.intervals.clone(),
        _ => Vec::new(),
    };
    let mut job = Estimating { case: Case::new(lab, system, input)?, draw, wanted, draws };
    let effort = |job: &Estimating| job.case.work.as_ref().map_or(0, |work| work.borrow().fitter.effort());
    let is_quick = job.case.record.times.len() <= 1000;
    let limit = effort(&job) + PROMPT;
    while is_quick && effort(&job) < limit && job.advance().done < 1.0 {}
    Ok(Box::new(job))
}

impl Job for Estimating<'_> {
    type Output = Scene;

    fn advance(&mut self) -> Step {
        let Some(work) = self.case.work.as_ref().filter(|_| !self.case.evidence().estimate.is_empty()) else {
            return Step { done: 1.0, improved: false };
        };
        let mut work = work.borrow_mut();
        let mut done = work.advance(&self.wanted, self.draws);
        let values = work.fitter.values_in(&self.case.system);
        // A reader may have found by hand what the search did not.
        if done == 1.0 && work.fitter.consider(&values) {
            work.refresh();
            done = work.done(&self.wanted, self.draws);
        }
        Step { done, improved: work.fit.is_some() }
    }

    fn output(&self) -> Scene {
        (self.draw)(&self.case).unwrap_or_else(|fault| only_words(&fault.0))
    }
}
