//! The worker's side of the Lab. Nothing here is linked into a page's wasm.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use bionomic_core::InputError;
use serde::{Deserialize, Serialize};

use super::sayings::with_caveats;
use super::{
    Lab, bifurcation, capital, curves, data, economy, flows, graph, only_words, paths, plan, plot, policy,
    race, regimes,
};
use crate::analysis::{decode, encode};
use crate::{Job, Running, Scene, Setup, Step, finished, mapped};

/// In a program that never raises this, the linker drops the heavy views' jobs.
static RUNS_HEAVY_VIEWS: AtomicBool = AtomicBool::new(cfg!(not(target_arch = "wasm32")));

pub fn allow_heavy_views() {
    RUNS_HEAVY_VIEWS.store(true, Relaxed);
}

#[inline(always)]
pub fn runs_heavy_views() -> bool {
    RUNS_HEAVY_VIEWS.load(Relaxed)
}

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
    let note = lab.tally_note().filter(|_| seeks_rest);
    let started = match analysis {
        Analysis::Regimes(_)
        | Analysis::Economy(_)
        | Analysis::Capital(_)
        | Analysis::Policy(_)
        | Analysis::Race(_)
        | Analysis::Data(_)
            if !runs_heavy_views() =>
        {
            Err(InputError("This module holds no job for this view.".into()))
        }
        _ if let Err(fault) = system.require_starts() => Err(fault),
        Analysis::Data(input) => data::start(lab, system, input),
        Analysis::Plot(input) => plot::scene(lab, &system, &input).map(finished),
        Analysis::Paths(input) => paths::scene(lab, &system, &input).map(finished),
        Analysis::Bifurcation(input) => bifurcation::start(lab, system, input),
        Analysis::Regimes(input) => regimes::start(lab, &system, input),
        Analysis::Economy(input) => economy::scene(lab, &system, &input).map(finished),
        Analysis::Policy(input) => policy::start(lab, &system, &input),
        Analysis::Graph(input) => graph::scene(lab, &system, &input).map(finished),
        Analysis::Flows(input) => flows::scene(lab, &system, &input).map(finished),
        Analysis::Capital(input) => capital::scene(lab, &system, &input).map(finished),
        Analysis::Race(input) => race::start(lab, &system, input),
    };
    let job = started.unwrap_or_else(|fault| finished(only_words(&fault.0)));
    match note {
        Some(note) => mapped(job, move |scene| Scene {
            sentence: with_caveats(&scene.sentence, std::slice::from_ref(&note)),
            ..scene
        }),
        None => job,
    }
}
