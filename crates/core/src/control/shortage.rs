//! A step in which a stock would run out. The fleet fishes while there are fish, and is idle for the rest.
//!
//! So the step is a blend of one that is fished and one that is idle, with that stock empty. The best schedule often empties the sea at
//! the very end, right on the corner where the blend begins, and a climb would stall there. The corner is
//! therefore rounded, always towards fishing less.

/// What the formulas see of an empty stock, so that those which divide by it are defined.
pub const TRACE: f64 = 1e-60;
/// Less than this is nothing, or a stock would grow back from that trace.
pub const DUST: f64 = 1e-30;

/// A variable that cannot go below zero.
#[derive(Clone, Copy, Debug)]
pub struct Depletable {
    pub state: usize,
    /// Where the table has its rate's derivative by effort. With none, idling does not stop the catch, so an
    /// empty stock earns nothing at all.
    pub draw: Option<usize>,
}

/// Each list here has the states, and then the step's rent.
pub struct Shortage {
    pub stock: Depletable,
    /// The share of the step that is fished.
    pub share: f64,
    /// How many such steps the stock would last.
    lasts: f64,
    /// The share's derivative by `lasts`, over what one step takes.
    give: f64,
    /// Whether the empty stock fills, as it does from outside or from its young.
    refills: bool,
    /// The fished step's end, less the idle one's.
    gap: Vec<f64>,
}

impl Shortage {
    /// `None` if the stock would last `1 + softness` steps.
    pub fn of(stock: Depletable, start: &[f64], fished: &[f64], idle: &[f64], softness: f64) -> Option<Self> {
        let i = stock.state;
        let rent = start.len();
        let refills = idle[i] > DUST;
        let spare = start[i] + if refills { idle[i] } else { 0.0 };
        let taken = spare - fished[i];
        if taken <= 0.0 || fished[i] >= softness * taken {
            return None;
        }
        let lasts = spare / taken;
        let bend = ((lasts - 1.0 + softness) / (2.0 * softness)).max(0.0);
        let mut gap = fished.to_vec();
        gap.iter_mut().zip(idle).for_each(|(gap, idle)| *gap -= idle);
        gap[i] = -taken;
        if stock.draw.is_none() {
            gap[rent] = fished[rent];
        }
        let share = lasts - softness * bend * bend;
        Some(Self { stock, share, lasts, give: (1.0 - bend) / taken, refills, gap })
    }

    /// Turns the fished step's end into the blend's.
    pub fn blend(&self, end: &mut [f64], idle: &[f64]) {
        let i = self.stock.state;
        let rent = end.len() - 1;
        // Built up from the idle end, since the fished one may be vast.
        for (end, (idle, gap)) in end.iter_mut().zip(idle.iter().zip(&self.gap)) {
            *end = idle + self.share * gap;
        }
        end[i] = (self.share - self.lasts) * self.gap[i];
        if self.stock.draw.is_none() {
            end[rent] -= idle[rent];
        }
    }

    /// Shares out what the blend's end is worth. `prices` keeps the fished step's part, and `idle` gets the idle
    /// step's. Returns the part that passes straight to the stock at the start.
    pub fn split(&self, prices: &mut [f64], idle: &mut [f64]) -> f64 {
        let i = self.stock.state;
        let rent = prices.len() - 1;
        let scarcity = self.give * prices.iter().zip(&self.gap).map(|(price, gap)| price * gap).sum::<f64>();
        for (price, idle) in prices.iter_mut().zip(idle.iter_mut()) {
            *idle = (1.0 - self.share) * *price;
            *price *= self.share;
        }
        prices[i] += scarcity * self.lasts;
        let spare = idle[i] + scarcity * (1.0 - self.lasts);
        idle[i] = if self.refills { spare } else { 0.0 };
        if self.stock.draw.is_none() {
            idle[rent] = 0.0;
        }
        spare
    }
}
