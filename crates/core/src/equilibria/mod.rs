//! Every equilibrium in a box, with no starting guess.

mod leftovers;
mod newton;
mod subdivision;

use std::fmt;

use nalgebra::DMatrix;

use crate::Arrange;
use crate::expression::Interval;
use crate::stability::{Eigenvalue, Kind, Linearisation, Stability};
use crate::{InputError, System};
use newton::Newton;
use subdivision::Subdivision;

/// Subdivision grows exponentially with the dimension; past this, we search from many starts.
const MOST_STATES_TO_PROVE: usize = 4;

#[derive(Clone, Debug)]
pub struct Equilibrium {
    pub state: Vec<f64>,
    /// The fastest growing first. Empty where the rates have no derivative.
    pub eigenvalues: Vec<Eigenvalue>,
    pub stability: Stability,
    pub kind: Kind,
}

/// Why a search cannot promise that its list is whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    NotIsolated,
    TooManyVariables,
    BudgetSpent,
    MultipleRoot,
    SingularField,
    Switched,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::NotIsolated => "The equilibria are not isolated: they fill a curve or a surface. One point stands for it.",
            Self::TooManyVariables => "With more than four variables, the search uses many starts and may miss some.",
            Self::Switched => "The search takes no account of the model's when and hold lines.",
 Self::BudgetSpent => "The search spent its budget before it had ruled out the whole box.",
            Self::MultipleRoot => "At a double root, equilibria merge, and the search cannot prove how many there are.",
            Self::SingularField => "The equations are undefined, or not smooth, in part of the box, which could not be ruled out.",
        })
    }
}

#[derive(Clone, Debug)]
pub struct Search {
    /// In order of their coordinates.
    pub points: Vec<Equilibrium>,
    /// Empty when the search has proved that these are all of them.
    pub doubts: Vec<Doubt>,
}

impl Search {
    pub fn is_complete(&self) -> bool {
        self.doubts.is_empty()
    }
}

type Region = Vec<Interval>;

/// A root, and how far from it in each coordinate the true one may lie.
#[derive(Clone, Debug)]
struct Root {
    state: Vec<f64>,
    radius: Vec<f64>,
    isolated: bool,
}

/// Searches the box with one `(low, high)` for each state. Its faces are part of it.
pub fn find(system: &System, bounds: &[(f64, f64)]) -> Result<Search, InputError> {
    system.require_autonomous()?;
    system.check_box(bounds)?;
    let region: Region = bounds.iter().map(|&(low, high)| Interval::new(low, high)).collect();
    let mut newton = Newton::new(system, &region);
    let (mut roots, mut doubts) = if system.dimension() <= MOST_STATES_TO_PROVE {
        subdivide(system, &region, &mut newton)
    } else {
        (leftovers::from_many_starts(&mut newton), vec![Doubt::TooManyVariables])
    };
    roots.retain(|root| newton.is_inside(root));
    if roots.iter().any(|root| !root.isolated) {
        doubts.retain(|&doubt| doubt == Doubt::TooManyVariables);
        doubts.push(Doubt::NotIsolated);
    }
    doubts.extend(system.model.is_switched().then_some(Doubt::Switched));
    doubts.arrange(Doubt::cmp);
    doubts.dedup();
    let mut points: Vec<Equilibrium> = roots.iter().map(|root| classify(system, root)).collect();
    points.arrange(|a, b| a.state.partial_cmp(&b.state).unwrap_or(std::cmp::Ordering::Equal));
    Ok(Search { points, doubts })
}

/// Classifies an equilibrium that is known to the precision of a float, as from a closed form.
pub fn at(system: &System, state: &[f64]) -> Equilibrium {
    near(system, state, 8.0 * f64::EPSILON)
}

/// Classifies an equilibrium whose coordinates are each known to within this `share` of their size.
pub fn near(system: &System, state: &[f64], share: f64) -> Equilibrium {
    let radius = state.iter().map(|value| share * value.abs()).collect();
    classify(system, &Root { state: state.to_vec(), radius, isolated: true })
}

fn subdivide(system: &System, region: &Region, newton: &mut Newton) -> (Vec<Root>, Vec<Doubt>) {
    let mut search = Subdivision::new(system, region);
    // A curve of equilibria would swallow any budget, so look for one between rounds.
    let mut sampled = Vec::new();
    while search.run_a_round(newton) {
        sampled = leftovers::from_samples(&search.undecided(), newton);
        if !search.has_budget() || sampled.iter().any(|root| !root.isolated) {
            break;
        }
    }
    let outcome = search.finish();
    let (mut roots, mut doubts) = (outcome.proved, Vec::new());
    if outcome.exhausted {
        let (unproved, reasons) = leftovers::from_smallest_boxes(outcome.smallest, newton);
        (sampled, doubts) = (unproved, reasons);
    } else {
        doubts.push(Doubt::BudgetSpent);
    }
    for root in sampled {
        newton.add_if_new(&mut roots, root);
    }
    (roots, doubts)
}

fn classify(system: &System, root: &Root) -> Equilibrium {
    let n = system.dimension();
    let around: Region =
        root.state.iter().zip(&root.radius).map(|(&x, &radius)| Interval::around(x, radius)).collect();
    let mut rates = system.model.rate_tape().evaluator(&system.parameters);
    let mut slopes = system.model.jacobian_tape().evaluator(&system.parameters);
    let continuous = rates.at_state(&around).iter().all(|rate| rate.regular);
    // Widened by a hair, so that a corner exactly at the root is seen from both sides.
    let wider: Region =
        around.iter().map(|range| Interval::new(range.low.next_down(), range.high.next_up())).collect();
    let has_corner = slopes.at_state(&wider).iter().any(|slope| !slope.regular && slope.width() > 1e-6);
    let linear = if continuous && !has_corner {
        let error = DMatrix::from_iterator(n, n, slopes.at_state(&around).iter().map(|slope| slope.width()));
        Linearisation::of(&system.jacobian(&root.state), &error, system.model.clock())
    } else {
        Linearisation::UNAVAILABLE
    };
    let kind = if root.isolated { linear.kind } else { Kind::NotIsolated };
    let stability = match linear.stability {
        Stability::Stable if !root.isolated => Stability::Undecided,
        stability => stability,
    };
    Equilibrium { state: root.state.clone(), eigenvalues: linear.eigenvalues, stability, kind }
}
