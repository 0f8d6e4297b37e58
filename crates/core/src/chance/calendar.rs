//! The stretches of time that a noisy run steps through, and how finely.

use crate::integrate::{Jump, JumpFinder, resolution};
use crate::{Clock, InputError, System};

/// Time in which no equation jumps, and nothing is reported.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub from: f64,
    pub length: f64,
    /// The time just past the jump that ends it, if one does.
    pub past: Option<f64>,
}

/// How a flow's time is cut into steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stepping {
    /// Each stretch is cut evenly, into steps no longer than this.
    Fixed(f64),
    /// Each is halved until its steps are no longer than `longest`, and then `more` times. Every such stepping
    /// follows the same Brownian paths.
    Halved { longest: f64, more: u32 },
}

impl Stepping {
    pub(super) fn count(self, length: f64) -> f64 {
        match self {
            _ if length == 0.0 => 0.0,
            Self::Fixed(step) => (length / step * (1.0 - 1e-9)).ceil(),
            Self::Halved { longest, more } => {
                let mut count = 1.0;
                while length > count * longest * (1.0 + 1e-9) && count < 1e18 {
                    count *= 2.0;
                }
                count * f64::from(1 << more)
            }
        }
    }
}

/// For each time but the first, the stretches that lead to it from the one before.
pub(super) fn stretches(system: &System, times: &[f64]) -> Result<Vec<Vec<Stretch>>, InputError> {
    const MOST_JUMPS: usize = 100_000;
    let start = times[0];
    let end = times[times.len() - 1];
    let instant = 8.0 * resolution(start.abs().max(end.abs()), end - start);
    let mut finder = JumpFinder::new(system, start);
    let mut jumps: Vec<Jump> = Vec::new();
    while let Some(jump) = Some(jumps.last().map_or(start, |last| last.after))
        .filter(|&from| from < end && system.model.clock() == Clock::Flow)
        .and_then(|from| finder.next(from, end))
    {
        if jumps.len() == MOST_JUMPS {
            return Err(InputError(format!(
                "The equations change abruptly more than {MOST_JUMPS} times in this run, which is the limit with noise."
            )));
        }
        jumps.push(jump);
    }
    let mut jumps = jumps.into_iter().peekable();
    let mut from = start;
    let lead_to = |&time: &f64| {
        let mut stretches = Vec::new();
        let mut add = |to: f64, past: Option<f64>| {
            let length = if to - from > instant { to - from } else { 0.0 };
            stretches.extend((length > 0.0 || past.is_some()).then_some(Stretch { from, length, past }));
            from = past.unwrap_or(to).max(from);
        };
        while let Some(jump) = jumps.next_if(|jump| jump.before < time + instant && time > start) {
            add(jump.before, Some(jump.after));
        }
        add(time, None);
        stretches
    };
    Ok(times[1..].iter().map(lead_to).collect())
}
