//! The exact gradient of a sweep, by running its steps backwards.

use super::{Guide, OFFSETS, Stride, Sweeper, WEIGHTS};

impl Sweeper<'_> {
    /// Fills `slopes` for the last [`forward`](Self::forward). It works in current values, which do not
    /// underflow however heavy the discounting. With a guide, later efforts answer to each change.
    pub fn backward(&mut self, guide: &Guide) -> Option<()> {
        let n = self.problem.system.dimension();
        let links = &self.problem.table.links;
        let count = self.earned.len() - 1;
        // Prices are of the states and then the rent. The total is by the states and then the effort.
        let [mut prices, mut idle, mut total, mut by_stage, mut by_rate] = [(); 5].map(|()| vec![0.0; n + 1]);
        self.slopes = vec![0.0; count];
        self.costates = vec![0.0; (count + 1) * n];
        for (i, &price) in self.closing.iter().take(n).enumerate() {
            total[i] = price;
            self.costates[count * n + i] = price;
        }
        let mut stages = self.stages.chunks_exact(n + 1 + links.len());
        let mut pull_back = |step: &Stride, prices: &[f64], total: &mut [f64]| {
            let fades = [1.0, step.fade, step.fade, step.fade * step.fade];
            (0..n).for_each(|i| total[i] += prices[i]);
            for (k, output) in (0..4).rev().zip(stages.by_ref().rev()) {
                for i in 0..n {
                    by_rate[i] = step.length * (WEIGHTS[k] * prices[i] + OFFSETS[(k + 1) % 4] * by_stage[i]);
                    by_stage[i] = 0.0;
                }
                by_rate[n] = step.length * WEIGHTS[k] * fades[k] * prices[n];
                for (&(row, column), slope) in links.iter().zip(&output[n + 1..]) {
                    let part = slope * by_rate[row];
                    by_stage[column] += part;
                    total[column] += part;
                }
            }
        };
        let mut later = count - 1;
        for step in self.steps.iter().rev() {
            if step.index < later {
                if let Some((stock, gain)) = guide.gain(later, self.levels[later]) {
                    total[stock] += gain * self.slopes[later];
                }
                later = step.index;
            }
            let fade = step.fade * step.fade;
            for i in 0..n {
                prices[i] = fade * std::mem::take(&mut total[i]);
            }
            prices[n] = 1.0;
            if let Some(shortage) = &step.shortage {
                let spare = shortage.split(&mut prices, &mut idle);
                pull_back(step, &idle, &mut total);
                total[shortage.stock.state] = spare;
            }
            let rest = fade * self.slopes[step.index];
            total[n] = rest;
            pull_back(step, &prices, &mut total);
            self.slopes[step.index] = if step.is_futile && total[n] > rest { rest } else { total[n] };
            self.costates[step.index * n..][..n].copy_from_slice(&total[..n]);
        }
        self.slopes.iter().chain(&self.costates).all(|value| value.is_finite()).then_some(())
    }
}
