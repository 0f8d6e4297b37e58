//! Branches of rest points on thresholds. Each is an ordinary branch of a model with more variables.

use super::{BranchPoint, Domain, Seed, of_system};
use crate::equilibria::sizes;
use crate::equilibria::thresholds::{Thresholds, classify, roots};
use crate::{InputError, System};

/// Those that are met at one of the parameter's `values`.
pub(super) fn branches(
    system: &System,
    parameter: &str,
    domain: Domain,
    values: &[f64],
) -> Result<Vec<Vec<BranchPoint>>, InputError> {
    let index = system.parameter_index(parameter)?;
    let mut moved = system.clone();
    moved.parameters[index] = values[0];
    let sizes = sizes::natural(&moved);
    let mut branches = Vec::new();
    for model in Thresholds::of(&moved, &sizes).cases {
        let shares = model.states().len() - sizes.len();
        let mut case = model.system_at(system.parameters.clone(), vec![0.0; model.states().len()]);
        let mut seeds: Vec<Seed> = Vec::new();
        for &value in values {
            case.parameters[index] = value;
            seeds.extend(roots(&case, &sizes, domain.bounds).into_iter().map(|root| (value, root)));
        }
        let bounds = [domain.bounds, &vec![(0.0, 1.0); shares]].concat();
        for branch in
            of_system(&case, parameter, Domain { bounds: &bounds, ..domain }, &seeds, false)?.branches
        {
            let judged = Vec::from_iter(branch.iter().map(|point| {
                case.parameters[index] = point.value;
                let rest = classify(&case, &point.state, shares)?;
                Some(BranchPoint { value: point.value, state: rest.state, stability: rest.stability })
            }));
            let stretches = judged.split(Option::is_none).filter(|stretch| stretch.len() > 1);
            branches.extend(stretches.map(|stretch| stretch.iter().flatten().cloned().collect()));
        }
    }
    Ok(branches)
}
