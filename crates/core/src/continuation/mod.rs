//! Every branch of equilibria, or of fixed points, as one parameter moves; and where they change.

mod crossings;
mod curve;
mod hopf;
mod search;
mod seeds;
mod sliding;
mod trace;

use nalgebra::DVector;

pub(crate) use hopf::Mode;
pub use search::diagram;

use crate::stability::Stability;
use crate::{Family, Formulas, InputError, System};
use curve::Curve;
use trace::Track;

const MOST_BRANCHES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Fold,
    /// Two branches cross.
    Branch,
    Hopf,
    Flip,
    NeimarkSacker,
}

impl Change {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fold => "fold",
            Self::Branch => "branch",
            Self::Hopf => "hopf",
            Self::Flip => "flip",
            Self::NeimarkSacker => "neimark-sacker",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Bifurcation {
    pub change: Change,
    pub value: f64,
    pub state: Vec<f64>,
    /// Of the oscillation that is born here, in radians a unit of time or a step.
    pub frequency: Option<f64>,
    /// At a Hopf point, the first Lyapunov coefficient: negative if the cycle that is born is stable.
    pub lyapunov: Option<f64>,
}

impl Bifurcation {
    pub fn criticality(&self) -> Option<&'static str> {
        self.lyapunov.map(|coefficient| match coefficient {
            0.0 => "degenerate",
            ..0.0 => "supercritical",
            _ => "subcritical",
        })
    }
}

#[derive(Clone, Debug)]
pub struct BranchPoint {
    pub value: f64,
    pub state: Vec<f64>,
    pub stability: Stability,
}

#[derive(Clone, Debug, Default)]
pub struct Diagram {
    /// Each passes through its bifurcations, where it is undecided.
    pub branches: Vec<Vec<BranchPoint>>,
    /// In order of the parameter.
    pub points: Vec<Bifurcation>,
    /// Why part of it is known to be missing.
    pub doubts: Vec<String>,
    /// The box in which the branches were followed.
    pub bounds: Vec<(f64, f64)>,
    /// The part of it that holds them over most of the range.
    pub usual: Vec<(f64, f64)>,
}

/// Where to look.
#[derive(Clone, Copy, Debug)]
pub struct Domain<'a> {
    pub range: (f64, f64),
    pub bounds: &'a [(f64, f64)],
}

/// A value of the parameter, and a state close to a branch there.
pub type Seed = (f64, Vec<f64>);

/// Follows the branches through `seeds`, and those that cross them, with no search.
pub fn diagram_through(
    system: &System,
    parameter: &str,
    domain: Domain,
    seeds: &[Seed],
) -> Result<Diagram, InputError> {
    check(system, domain)?;
    of_system(system, parameter, domain, seeds, false)
}

/// The same for a family that has no formulas.
pub fn follow(family: &mut dyn Family, domain: Domain, seeds: &[Seed]) -> Diagram {
    explore(family, domain, seeds, false)
}

fn check(system: &System, Domain { range: (from, to), bounds }: Domain) -> Result<(f64, f64), InputError> {
    /// Each point of a branch needs every eigenvalue, and with more variables the budget covers too few points.
    const MOST_VARIABLES: usize = 200;
    if system.dimension() > MOST_VARIABLES {
        let message = "A bifurcation diagram covers up to 200 variables. Use fewer, wider classes.";
        return Err(InputError(message.into()));
    }
    system.check_box(bounds)?;
    match (to - from).is_normal() {
        true => Ok((from, to)),
        false => Err(InputError("from and to must be two different finite numbers.".into())),
    }
}

fn of_system(
    system: &System,
    parameter: &str,
    domain: Domain,
    seeds: &[Seed],
    scatters: bool,
) -> Result<Diagram, InputError> {
    let mut family = Formulas::new(system, parameter)?;
    let mut diagram = explore(&mut family, domain, seeds, scatters);
    if system.model.is_delayed() {
        let doubt = "The delay is so long that some changes of stability may have been missed.";
        diagram.doubts.extend(family.has_missed_roots.then(|| doubt.into()));
        // The first Lyapunov coefficient is that of a model with no past.
        return Ok(diagram);
    }
    let mut moved = system.clone();
    for point in diagram.points.iter_mut().filter(|point| point.change == Change::Hopf) {
        moved.set_parameter(parameter, point.value)?;
        point.lyapunov =
            point.frequency.and_then(|frequency| hopf::first_lyapunov(&moved, &point.state, frequency));
    }
    Ok(diagram)
}

fn explore(family: &mut dyn Family, domain: Domain, seeds: &[Seed], scatters: bool) -> Diagram {
    let mut curve = Curve::new(family, domain, seeds);
    let mut waiting: Vec<DVector<f64>> = if scatters { seeds::scattered_in(&curve) } else { Vec::new() };
    waiting.extend(seeds.iter().rev().map(|seed| seeds::pinned(&mut curve, seed)));
    let mut diagram = Diagram::default();
    let mut traces = Vec::<Track>::new();
    let mut found = Vec::new();
    while let Some(guess) = waiting.pop().filter(|_| curve.has_budget() && traces.len() < MOST_BRANCHES) {
        let Some(seed) = seeds::project(&mut curve, guess).filter(|seed| curve.contains(seed, 1e-9)) else {
            continue;
        };
        if traces.iter().any(|trace| trace.passes_through(&mut curve, &seed)) {
            continue;
        }
        let Some(trace) = Track::through(&mut curve, seed) else { continue };
        // A seed on a corner is just past the end of a branch that is known.
        let mut others = traces.iter().filter(|other| other.stalled && trace.stalled);
        if others.any(|other| other.passes_through(&mut curve, trace.longest_stride())) {
            continue;
        }
        let crossings = crossings::along(&mut curve, &trace);
        for crossing in crossings.iter().filter(|crossing| crossing.change == Change::Branch) {
            waiting.extend(seeds::across(&mut curve, &crossing.sample));
        }
        // Only a search goes on past a corner.
        if scatters && trace.stalled {
            waiting.extend(trace.just_beyond());
        }
        diagram.branches.extend(trace.points(&mut curve, &crossings));
        found.extend(crossings);
        traces.push(trace);
    }
    diagram.points = crossings::distinct(&curve, found);
    if !curve.has_budget() || traces.len() == MOST_BRANCHES {
        diagram.doubts.push("The budget was spent before every branch had been followed.".into());
    }
    if traces.iter().any(|trace| trace.stalled) {
        diagram
            .doubts
            .push("A branch stops inside the box, where the equations are undefined or not smooth.".into());
    }
    Diagram { bounds: domain.bounds.to_vec(), usual: domain.bounds.to_vec(), ..diagram }
}
