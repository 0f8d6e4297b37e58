//! An unbroken curve of steady states, and the roots of a function along it.

use super::rest::Rest;
use crate::economics::local::Sensitivities;
use crate::roots;
use crate::stability::Stability;

/// It runs towards more of the control wherever a constant control could hold it, and so backwards beyond a fold.
pub(super) struct Stretch {
    pub rests: Vec<Rest>,
}

pub(super) struct Root {
    pub rest: Rest,
    /// Whether the function goes from positive to negative, in the stretch's order.
    pub falls: bool,
}

/// The steady state a `share` of the way from one to the next, in the coordinate that changes most.
fn between(slopes: &Sensitivities, [a, b]: [&Rest; 2], share: f64) -> Option<Rest> {
    let ends = Vec::from_iter(a.point().into_iter().zip(b.point()));
    let change = |&index: &usize| {
        let (from, to) = ends[index];
        ((to - from).abs() / (from.abs() + to.abs())).max(0.0)
    };
    let pinned = (0..ends.len()).max_by(|i, j| change(i).total_cmp(&change(j)))?;
    let guess = ends.iter().map(|(from, to)| from + share * (to - from)).collect();
    let stability = if a.stability == Stability::Undecided { b.stability } else { a.stability };
    Some(Rest { local: Rest::settle(slopes, guess, pinned)?, stability })
}

impl Stretch {
    /// Puts `rests` in order, and adds `pieces - 1` more between each two.
    pub fn new(slopes: &Sensitivities, mut rests: Vec<Rest>, pieces: usize) -> Self {
        let heading = |pair: &[Rest]| {
            let [from, to] = [&pair[0], &pair[1]].map(Rest::point);
            // Any positive weights will do, and these take out the units.
            let step = |j: usize| (to[j] - from[j]) / (to[j].abs() + from[j].abs()).max(1e-100).powi(2);
            pair[0].bordered(0.0, &step).0
        };
        if rests.windows(2).map(heading).filter(|sign| !sign.is_nan()).sum::<f64>() < 0.0 {
            rests.reverse();
        }
        let mut filled = Vec::new();
        for (index, pair) in rests.windows(2).enumerate() {
            // At an end, a slope may be undefined, or a value zero with a root just beside it.
            let near_first = (index == 0).then_some(1e-4);
            let near_last = (index + 2 == rests.len()).then_some(1.0 - 1e-4);
            let even = (1..pieces).map(|piece| piece as f64 / pieces as f64);
            let shares = near_first.into_iter().chain(even).chain(near_last);
            filled.push(pair[0].clone());
            filled.extend(shares.filter_map(|share| between(slopes, [&pair[0], &pair[1]], share)));
        }
        filled.extend(rests.pop());
        Self { rests: filled }
    }

    /// Each place where `function` changes sign, or is exactly zero beside a place where it is not.
    pub fn roots(&self, slopes: &Sensitivities, function: &dyn Fn(&Rest) -> f64) -> Vec<Root> {
        let all = self.rests.iter().map(|rest| (rest, function(rest)));
        let known = Vec::from_iter(all.filter(|(_, value)| value.is_finite()));
        let mut found = Vec::new();
        for (index, pair) in known.windows(2).enumerate() {
            let [(a, from), (b, to)] = [pair[0], pair[1]];
            let rest = match () {
                _ if from == to => None,
                _ if to == 0.0 => Some(b.clone()),
                _ if from == 0.0 => (index == 0).then(|| a.clone()),
                _ if (from > 0.0) == (to > 0.0) => None,
                _ => {
                    let along = &mut |share: f64| Some(function(&between(slopes, [a, b], share)?));
                    let share = roots::bracketed(along, (0.0, from), (1.0, to));
                    share.and_then(|share| between(slopes, [a, b], share))
                }
            };
            found.extend(rest.map(|rest| Root { rest, falls: from > to }));
        }
        found
    }

    pub fn ends(&self) -> [&Rest; 2] {
        [&self.rests[0], &self.rests[self.rests.len() - 1]]
    }
}
