//! What a map does in the long run: fixed points, periodic orbits and chaos.

use nalgebra::{DMatrix, DVector};

use crate::family::{imbalance, nudge};
use crate::linear::{generic, solve};
use crate::stability::eigenvalues;
use crate::{Clock, Family};

/// Newton's method from `guess`, with no step that more than halves or doubles a state's size. It also
/// gives the Jacobian there. A state that starts at zero stays there.
pub fn fixed_point(
    map: &mut dyn Family,
    guess: &[f64],
    value: f64,
    tolerance: f64,
) -> Option<(Vec<f64>, DMatrix<f64>)> {
    const MOST_STEPS: usize = 18;
    /// A Jacobian may cost several runs of a model, so a rough one is kept while each step is this share of the last.
    const SHRINKING: f64 = 0.1;
    let n = guess.len();
    let mut state = guess.to_vec();
    let present = || (0..n).filter(|&i| guess[i] != 0.0);
    let mut kept = None;
    let mut last_size = 1.0;
    for _ in 0..MOST_STEPS {
        let miss = imbalance(map, &state, value);
        let share =
            |change: &DVector<f64>| present().map(|i| (change[i] / state[i]).abs()).fold(0.0, f64::max);
        let is_near = share(&miss) < 2.0 * tolerance;
        let jacobian = match kept {
            _ if is_near => map.jacobian(&state, value),
            Some(jacobian) => jacobian,
            None => rough_jacobian(map, &state, value, &miss),
        };
        let step = solve(DMatrix::identity(n, n) - &jacobian, &miss)?;
        let size = share(&step);
        present().for_each(|i| state[i] += step[i] * (0.5 / size).min(1.0));
        if size < tolerance {
            let jacobian = if is_near { jacobian } else { map.jacobian(&state, value) };
            return Some((state, jacobian));
        }
        kept = (size < SHRINKING * std::mem::replace(&mut last_size, size)).then_some(jacobian);
    }
    None
}

/// By one-sided differences, for half the runs. `miss` is the map's image less `state`.
fn rough_jacobian(map: &mut dyn Family, state: &[f64], value: f64, miss: &DVector<f64>) -> DMatrix<f64> {
    let mut jacobian = DMatrix::identity(state.len(), state.len());
    for column in 0..state.len() {
        let mut moved = state.to_vec();
        let step = nudge(state[column]);
        moved[column] += step;
        let missed = imbalance(map, &moved, value);
        (0..state.len()).for_each(|row| jacobian[(row, column)] += (missed[row] - miss[row]) / step);
    }
    jacobian
}

/// The end of a long orbit.
#[derive(Clone, Debug)]
pub struct Attractor {
    /// One state after another.
    pub states: Vec<Vec<f64>>,
    /// The largest Lyapunov exponent, per step: positive for chaos.
    pub exponent: f64,
}

impl Attractor {
    /// Throws away `settling` steps, and keeps `kept`. `None` if the orbit escapes or becomes undefined.
    ///
    /// The exponent comes from a twin orbit that is pulled back beside the first after every step, so a map
    /// needs no Jacobian. The twin starts early, to turn into the fastest growing direction. The two lie
    /// a millionth apart, so the map must be far more exact than that.
    pub fn of(map: &mut dyn Family, start: &[f64], value: f64, settling: usize, kept: usize) -> Option<Self> {
        const GAP: f64 = 1e-6;
        let length = |vector: &[f64]| vector.iter().map(|part| part * part).sum::<f64>().sqrt();
        let mut state = start.to_vec();
        let mut next = start.to_vec();
        let mut twin = start.to_vec();
        let mut apart = generic(start.len()).as_slice().to_vec();
        let mut states = Vec::new();
        let mut total = 0.0;
        for step in 0..settling + kept {
            map.apply(&state, value, &mut next);
            if step + kept / 4 >= settling {
                let gap = GAP * length(&state).max(1e-100);
                let shrink = gap / length(&apart);
                (0..state.len()).for_each(|i| twin[i] = state[i] + shrink * apart[i]);
                map.apply(&twin, value, &mut apart);
                apart.iter_mut().zip(&next).for_each(|(apart, next)| *apart -= next);
                if !length(&apart).is_normal() {
                    apart = generic(start.len()).iter().map(|part| part * gap * GAP).collect();
                }
                total += if step >= settling { (length(&apart) / gap).ln() } else { 0.0 };
            }
            std::mem::swap(&mut state, &mut next);
            if !length(&state).is_finite() {
                return None;
            }
            if step >= settling {
                states.push(state.clone());
            }
        }
        Some(Self { states, exponent: total / kept as f64 })
    }

    /// The stable cycle near `guess` that repeats after `length` steps, or after a share of them, with the
    /// exponent of its multiplier. It is for a map too costly, or too rough, for a long twin orbit.
    pub fn cycle(
        map: &mut dyn Family,
        guess: &[f64],
        value: f64,
        length: usize,
        tolerance: f64,
    ) -> Option<Self> {
        let (first, jacobian) = fixed_point(&mut Repeated { map, times: length }, guess, value, tolerance)?;
        let moduli = eigenvalues(&jacobian)?.into_iter().map(|value| value.re.hypot(value.im));
        let exponent = moduli.fold(f64::MIN_POSITIVE, f64::max).ln() / length as f64;
        let mut states = vec![first];
        while states.len() < length {
            let mut next = guess.to_vec();
            map.apply(&states[states.len() - 1], value, &mut next);
            states.push(next);
        }
        (exponent < 0.0).then(|| Self { states: [&states[..]; 4].concat(), exponent })
    }

    pub fn period(&self, tolerance: f64) -> Option<usize> {
        period(&self.states, tolerance)
    }
}

/// A map applied several times over.
struct Repeated<'a> {
    map: &'a mut dyn Family,
    times: usize,
}

impl Family for Repeated<'_> {
    fn clock(&self) -> Clock {
        Clock::Map
    }

    fn apply(&mut self, state: &[f64], value: f64, image: &mut [f64]) {
        image.copy_from_slice(state);
        for _ in 0..self.times {
            let before = image.to_vec();
            self.map.apply(&before, value, image);
        }
    }
}

/// The fewest steps after which the last states repeat, to within a share `tolerance` of their size.
pub fn period(states: &[Vec<f64>], tolerance: f64) -> Option<usize> {
    let last = states.len().checked_sub(1)?;
    let size = states[last / 2..].iter().flatten().fold(0.0, |size: f64, x| size.max(x.abs()));
    let alike =
        |a: usize, b: usize| states[a].iter().zip(&states[b]).all(|(a, b)| (a - b).abs() <= tolerance * size);
    (1..=states.len() / 2).find(|&period| (0..period).all(|back| alike(last - back, last - back - period)))
}

/// The corners of the staircase by which a map of one variable is iterated on its own graph.
pub fn cobweb(next: &dyn Fn(f64) -> f64, start: f64, steps: usize) -> Vec<[f64; 2]> {
    let orbit = std::iter::successors(Some((start, next(start))), |&(_, now)| Some((now, next(now))));
    [[start, 0.0]]
        .into_iter()
        .chain(orbit.take(steps).flat_map(|(now, then)| [[now, then], [then, then]]))
        .collect()
}
