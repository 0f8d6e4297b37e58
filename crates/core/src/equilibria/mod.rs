//! Every equilibrium in a box, or of any size, with no starting guess.

mod anywhere;
mod beyond;
pub(crate) mod fate;
pub(crate) mod hunter;
mod leftovers;
mod newton;
pub(crate) mod sizes;
mod subdivision;
pub(crate) mod thresholds;

use std::fmt;

use nalgebra::DMatrix;

use crate::Arrange;
use crate::expression::Interval;
use crate::stability::delays::Spectrum;
use crate::stability::{Eigenvalue, EquilibriumKind, Linearisation, Stability};
use crate::{InputError, System};
pub use anywhere::{LARGEST, positive_sizes, possible_sizes, search};
pub(crate) use anywhere::{cut, hunt, least_reach, widen};
pub use fate::{Fate, fate};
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
    pub kind: EquilibriumKind,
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
    Beyond,
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::NotIsolated => "The equilibria are not isolated: they fill a curve or a surface. One point stands for it.",
            Self::TooManyVariables => "With more than four variables, the search uses many starts and may miss some.",
            Self::Switched => "The search takes no account of the model's when and hold lines.",
            Self::Beyond => "The search could not rule out others, of greater size.",
            Self::BudgetSpent => "The search spent its budget before it had ruled out the whole box.",
            Self::MultipleRoot => "At a double root, equilibria merge, and the search cannot prove how many there are.",
            Self::SingularField => "The equations are undefined, or not smooth, in part of the box, which could not be ruled out.",
        })
    }
}

#[derive(Clone, Debug)]
pub struct Census {
    /// In order of their coordinates.
    pub points: Vec<Equilibrium>,
    /// Empty when the search has proved that these are all of them.
    pub doubts: Vec<Doubt>,
    /// The region that the list speaks of.
    pub bounds: Vec<(f64, f64)>,
}

impl Census {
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

/// Searches a box that fits the model, with one `(low, high)` for each state. Its faces are part of it.
/// [`search`] needs no such box, and costs more wasm.
///
/// ```
/// use bionomic_core::stability::Stability;
/// use bionomic_core::{Model, equilibria};
///
/// // A quota h leaves a stock of (1 ± √(1 − 4h))/2.
/// let model = Model::parse_strict("x' = x (1 - x) - h; par h = 0.16")?;
/// let found = equilibria::find(&model.system(), &[(0.0, 2.0)])?;
/// assert!(found.is_complete());
/// let [low, high] = &found.points[..] else { panic!("there are two") };
/// assert!((low.state[0] - 0.2).abs() < 1e-12 && low.stability == Stability::Unstable);
/// assert!((high.state[0] - 0.8).abs() < 1e-12 && high.stability == Stability::Stable);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn find(system: &System, bounds: &[(f64, f64)]) -> Result<Census, InputError> {
    system.require_autonomous()?;
    system.check_box(bounds)?;
    Ok(find_with(system, bounds, Vec::new()))
}

/// Lists the `known` roots too, wherever they are.
fn find_with(system: &System, bounds: &[(f64, f64)], known: Vec<Root>) -> Census {
    let region: Region = bounds.iter().map(|&(low, high)| Interval::new(low, high)).collect();
    let mut newton = Newton::new(system, &region);
    let (mut roots, mut doubts) = if system.dimension() <= MOST_STATES_TO_PROVE {
        subdivide(system, &region, &mut newton)
    } else {
        (leftovers::from_many_starts(&mut newton), vec![Doubt::TooManyVariables])
    };
    roots.retain(|root| newton.is_inside(root));
    for root in known {
        // A blurred root gives way to the sharp ones that it stood for.
        let n = root.state.len();
        let stands_for = |other: &Root| {
            (0..n).all(|i| {
                (root.state[i] - other.state[i]).abs()
                    <= root.radius[i] + other.radius[i] + 1e-9 * root.state[i].abs()
            })
        };
        if !doubts.is_empty() {
            roots.retain(|other| !(other.isolated && stands_for(other)));
            roots.push(root);
        } else if !newton.is_inside(&root) {
            roots.push(root);
        }
    }
    if roots.iter().any(|root| !root.isolated) {
        doubts.retain(|&doubt| doubt == Doubt::TooManyVariables);
        doubts.push(Doubt::NotIsolated);
    }
    doubts.extend(system.model.is_switched().then_some(Doubt::Switched));
    doubts.arrange(Doubt::cmp);
    doubts.dedup();
    let mut points: Vec<Equilibrium> = roots.iter().map(|root| classify(system, root)).collect();
    in_order(&mut points);
    Census { points, doubts, bounds: bounds.to_vec() }
}

fn in_order(points: &mut [Equilibrium]) {
    points.arrange(|a, b| a.state.partial_cmp(&b.state).unwrap_or(std::cmp::Ordering::Equal));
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
    let mut roots = outcome.proved;
    let mut doubts = Vec::new();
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
    // An absent population cannot be negative, and its equation need not be defined there.
    let is_absent = |i: usize| root.state[i] == 0.0 && system.model.is_population(i);
    let within = |i: usize, radius: f64| {
        if is_absent(i) { Interval::new(0.0, radius) } else { Interval::around(root.state[i], radius) }
    };
    let around: Region = (0..n).map(|i| within(i, root.radius[i])).collect();
    let mut rates = system.model.rate_tape().evaluator(&system.parameters);
    let mut slopes = system.model.jacobian_tape().evaluator(&system.parameters);
    let continuous = rates.at_state(&around).iter().all(|rate| rate.regular);
    // Widened by a hair, so that a corner exactly at the root is seen from both sides. The jump in slope at a
    // corner stays as large when the hair is thinner.
    let [near, far] = [1.0, 1e3].map(|times| {
        let hair = |range: &Interval| times * range.width().max(f64::EPSILON * range.magnitude()).max(1e-300);
        let wider: Region = (0..n).map(|i| within(i, hair(&around[i]))).collect();
        slopes.at_state(&wider).to_vec()
    });
    let has_corner = near
        .iter()
        .zip(far)
        .any(|(near, far)| !near.regular && near.width() > 0.0 && near.width() >= 0.5 * far.width());
    let linear = if system.model.is_delayed() {
        let spectrum = Spectrum::at(system, &root.state).filter(|_| continuous && !has_corner);
        spectrum.map_or(Linearisation::UNAVAILABLE, |spectrum| spectrum.verdict(system.model.clock(), n))
    } else if continuous && !has_corner {
        let error = DMatrix::from_iterator(n, n, slopes.at_state(&around).iter().map(|slope| slope.width()));
        Linearisation::of(&system.jacobian(&root.state), &error, system.model.clock())
    } else {
        Linearisation::UNAVAILABLE
    };
    let kind = if root.isolated { linear.kind } else { EquilibriumKind::NotIsolated };
    let stability = match linear.stability {
        Stability::Stable if !root.isolated => Stability::Undecided,
        stability => stability,
    };
    Equilibrium { state: root.state.clone(), eigenvalues: linear.eigenvalues, stability, kind }
}
