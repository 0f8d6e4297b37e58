//! The same survey for a model whose equilibria may be of any size. Where Newton's method finds nothing
//! stable, a run decides whether there is nothing to find.

use super::{CELLS, Survey, nearest_node};
use crate::equilibria::fate::{self, Fate};
use crate::equilibria::hunter::{Hunter, State, guesses, is_within};
use crate::equilibria::sizes;
use crate::equilibria::thresholds::Thresholds;
use crate::integrate::is_sliding;
use crate::stability::Stability;
use crate::{Clock, InputError, System};

#[derive(Clone, Debug, PartialEq)]
pub enum Behaviour {
    /// The stable equilibria that were found: one at least.
    Steady(Vec<State>),
    /// Paths cycle, wander or escape.
    Unsteady,
    /// No stable equilibrium was found, and no sign that there is none.
    Unknown,
}

pub struct OpenSurvey<'a> {
    survey: Survey<'a>,
    system: System<'a>,
    thresholds: Option<Thresholds>,
}

impl<'a> OpenSurvey<'a> {
    pub fn new(
        system: &System<'a>,
        parameters: [&str; 2],
        region: &[(f64, f64)],
    ) -> Result<Self, InputError> {
        system.require_no_delay("The map of two parameters")?;
        system.require_autonomous()?;
        system.check_box(region)?;
        let sizes = sizes::natural(system);
        let has_thresholds = system.model.has_thresholds();
        Ok(Self {
            survey: Survey::from_starts(
                system,
                parameters,
                region,
                Vec::new(),
                Hunter::unbounded(system, &sizes),
            )?,
            system: system.clone(),
            thresholds: has_thresholds.then(|| Thresholds::of(system, &sizes)),
        })
    }

    /// At the parameters `values`, which lie `shares` of the way across the plane. Ask about coarse grids first.
    pub fn behaviour(&mut self, shares: [f64; 2], values: [f64; 2]) -> Behaviour {
        let Self { survey, system, thresholds } = self;
        survey.axes.into_iter().zip(values).for_each(|(axis, value)| system.parameters[axis] = value);
        let sizes = sizes::natural(system);
        survey.hunter = Hunter::unbounded(system, &sizes);
        survey.starts = guesses(&sizes, &survey.bounds, if sizes.len() > 12 { 0 } else { 12 });
        let found = survey.equilibria(shares, values);
        let mut stable = Vec::from_iter(found.iter().filter(|state| survey.attracts(state)).cloned());
        let rests =
            thresholds.iter().flat_map(|all| all.rest_points(&system.parameters, &sizes, &survey.bounds));
        stable.extend(rests.filter(|rest| rest.stability == Stability::Stable).map(|rest| rest.state));
        if !stable.is_empty() {
            return Behaviour::Steady(stable);
        }
        // The run is the costly part, so between the nodes an equilibrium that oscillates stands in for it.
        let is_node =
            shares.iter().all(|share| (CELLS as f64 * share - (CELLS as f64 * share).round()).abs() < 1e-3);
        if !is_node && found.iter().any(|state| oscillates(survey, state)) {
            return Behaviour::Unsteady;
        }
        let fate = fate::of(system, &sizes);
        let near = fate.centre().and_then(|state| survey.hunter.converge(state.clone(), &[]));
        if let Some(state) = near.filter(|state| survey.attracts(state)) {
            survey.lattice[nearest_node(shares)].iter_mut().for_each(|known| known.push(state.clone()));
            return Behaviour::Steady(vec![state]);
        }
        match fate {
            Fate::Rests(state) if is_within(&state, &survey.bounds) && is_sliding(system, &state) => {
                Behaviour::Steady(vec![state])
            }
            Fate::Wanders(_) | Fate::Escapes => Behaviour::Unsteady,
            _ if found.iter().any(|state| oscillates(survey, state)) => Behaviour::Unsteady,
            _ => Behaviour::Unknown,
        }
    }
}

/// Whether its fastest disturbance swings to and fro.
fn oscillates(survey: &mut Survey, state: &[f64]) -> bool {
    let clock = survey.clock;
    let values = survey.eigenvalues(state).unwrap_or_default();
    let leading = values.into_iter().max_by(|a, b| clock.growth(*a).total_cmp(&clock.growth(*b)));
    leading.is_some_and(|value| value.im != 0.0 || clock == Clock::Map && value.re < 0.0)
}
