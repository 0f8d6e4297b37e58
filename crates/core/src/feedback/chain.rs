//! The value of keeping to one rule for ever.

/// `value = rent + moves × value`, where the moves are already discounted.
#[derive(Default)]
pub(super) struct Chain {
    pub rents: Vec<f64>,
    /// Every row's entries in turn, and where each row ends.
    pub moves: Vec<(u32, f64)>,
    pub ends: Vec<usize>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add(to: &mut [f64], factor: f64, vector: &[f64]) {
    to.iter_mut().zip(vector).for_each(|(to, part)| *to += factor * part);
}

impl Chain {
    /// `vector − moves × vector`.
    fn apply(&self, vector: &[f64]) -> Vec<f64> {
        let mut start = 0;
        let row = |(&end, own): (&usize, &f64)| {
            let moves = &self.moves[std::mem::replace(&mut start, end)..end];
            own - moves.iter().map(|&(to, share)| share * vector[to as usize]).sum::<f64>()
        };
        self.ends.iter().zip(vector).map(row).collect()
    }

    fn residual(&self, value: &[f64]) -> Vec<f64> {
        self.rents.iter().zip(self.apply(value)).map(|(rent, part)| rent - part).collect()
    }

    /// By BiCGSTAB, which is quick, and where that stalls by plain sweeps, which are sure.
    pub fn value(&self, mut value: Vec<f64>) -> Vec<f64> {
        const ROUNDS: usize = 12;
        const SWEEPS: usize = 100;
        let goal = 1e-22 * dot(&self.rents, &self.rents);
        let miss = |value: &[f64]| {
            let residual = self.residual(value);
            dot(&residual, &residual)
        };
        let mut before = miss(&value);
        for _ in 0..ROUNDS {
            if before <= goal {
                break;
            }
            let trial = self.stabilised(value.clone(), goal);
            let after = miss(&trial);
            if after < before {
                value = trial;
            }
            if after < 0.01 * before || after <= goal {
                before = after;
                continue;
            }
            for _ in 0..SWEEPS {
                let residual = self.residual(&value);
                add(&mut value, 1.0, &residual);
            }
            before = miss(&value);
        }
        value
    }

    fn stabilised(&self, mut value: Vec<f64>, goal: f64) -> Vec<f64> {
        const MOST_STEPS: usize = 80;
        let mut residual = self.residual(&value);
        let shadow = residual.clone();
        let mut direction = residual.clone();
        let mut agreement = dot(&shadow, &residual);
        for _ in 0..MOST_STEPS {
            let image = self.apply(&direction);
            let stride = agreement / dot(&shadow, &image);
            if !stride.is_finite() {
                break;
            }
            add(&mut value, stride, &direction);
            add(&mut residual, -stride, &image);
            let smoothed = self.apply(&residual);
            let weight = dot(&smoothed, &residual) / dot(&smoothed, &smoothed);
            if !weight.is_normal() {
                break;
            }
            add(&mut value, weight, &residual);
            add(&mut residual, -weight, &smoothed);
            if dot(&residual, &residual) <= goal {
                break;
            }
            let earlier = std::mem::replace(&mut agreement, dot(&shadow, &residual));
            let memory = agreement / earlier * stride / weight;
            for ((direction, residual), image) in direction.iter_mut().zip(&residual).zip(&image) {
                *direction = residual + memory * (*direction - weight * image);
            }
        }
        value
    }
}
