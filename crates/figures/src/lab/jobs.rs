//! The worker's side of the Lab. Nothing here is linked into a page's wasm.

use std::sync::Arc;

use bionomic_core::{InputError, System};
use serde::{Deserialize, Serialize};

use super::sayings::with_caveats;
use super::{
    Family, Lab, ages, bifurcation, capital, chance, curves, data, economy, flows, graph, only_words, paths,
    plan, plot, policy, race, regimes,
};
use crate::analysis::{decode, encode};
use crate::{Job, Running, Scene, Setup, Step, finished, mapped};

#[derive(Serialize, Deserialize)]
pub struct Request {
    pub model: String,
    pub setup: Setup,
    pub analysis: Analysis,
}

#[derive(Serialize, Deserialize)]
pub enum Analysis {
    Plot(plot::Input),
    Paths(paths::Input),
    Bifurcation(bifurcation::Input),
    Regimes(regimes::Input),
    Economy(economy::Input),
    Policy(plan::Question),
    Graph(graph::Input),
    Flows(curves::Input),
    Capital(capital::Input),
    Race(race::Input),
    Data(data::Input),
    Chance(chance::Input),
    Ages(ages::Input),
}

type Drawing<'a> = Running<'a, Scene>;

self_cell::self_cell!(
    /// A job borrows its model, so the two are kept, and dropped, together.
    struct WithItsModel {
        owner: Arc<Lab>,
        #[not_covariant]
        dependent: Drawing,
    }
);

impl Job for WithItsModel {
    type Output = Vec<u8>;

    fn advance(&mut self) -> Step {
        self.with_dependent_mut(|_, job| job.advance())
    }

    fn output(&self) -> Vec<u8> {
        self.with_dependent(|_, job| encode(&job.output()))
    }
}

/// The job for a Lab figure's request.
pub fn start(request: &[u8]) -> Result<Running<'static, Vec<u8>>, InputError> {
    let Request { model, setup, analysis } = decode(request)?;
    Ok(Box::new(WithItsModel::new(Lab::read_or_first_fault(&model)?, |lab| drawing(lab, &setup, analysis))))
}

fn drawing<'a>(lab: &'a Lab, setup: &Setup, analysis: Analysis) -> Drawing<'a> {
    let system = setup.system(&lab.model);
    let seeks_rest = matches!(
        analysis,
        Analysis::Paths(_)
            | Analysis::Bifurcation(_)
            | Analysis::Regimes(_)
            | Analysis::Economy(_)
            | Analysis::Capital(_)
    );
    let is_calmed = !(lab.model.noises().is_empty() || matches!(analysis, Analysis::Chance(_)));
    let calm = is_calmed.then(|| "This figure sets the noise to zero.".into());
    let notes = Vec::from_iter(lab.tally_note().filter(|_| seeks_rest).into_iter().chain(calm));
    let started = system.require_starts().and_then(|()| analyse(lab, system, analysis));
    let job = started.unwrap_or_else(|fault| finished(only_words(&fault.0)));
    if notes.is_empty() {
        return job;
    }
    mapped(job, move |scene| Scene { sentence: with_caveats(&scene.sentence, &notes), ..scene })
}

fn analyse<'a>(lab: &'a Lab, system: System<'a>, analysis: Analysis) -> Result<Drawing<'a>, InputError> {
    use Family::{Chance, Data, Economics, Equilibria};
    match analysis {
        Analysis::Plot(input) => plot::scene(lab, &system, &input).map(finished),
        Analysis::Graph(input) => graph::scene(lab, &system, &input).map(finished),
        Analysis::Ages(input) => ages::scene(lab, &system, &input).map(finished),
        Analysis::Flows(input) => flows::scene(lab, &system, &input).map(finished),
        Analysis::Paths(input) if Equilibria.is_linked() => paths::scene(lab, &system, &input).map(finished),
        Analysis::Bifurcation(input) if Equilibria.is_linked() => bifurcation::start(lab, system, input),
        Analysis::Regimes(input) if Economics.is_linked() => regimes::start(lab, &system, input),
        Analysis::Economy(input) if Economics.is_linked() => {
            economy::scene(lab, &system, &input).map(finished)
        }
        Analysis::Policy(input) if Economics.is_linked() => policy::start(lab, &system, &input),
        Analysis::Capital(input) if Economics.is_linked() => {
            capital::scene(lab, &system, &input).map(finished)
        }
        Analysis::Race(input) if Economics.is_linked() => race::start(lab, &system, input),
        Analysis::Data(input) if Data.is_linked() => data::start(lab, system, input),
        Analysis::Chance(input) if Chance.is_linked() => chance::start(lab, system, input),
        _ => Err(InputError("This module holds no job for this view.".into())),
    }
}
