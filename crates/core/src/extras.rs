//! The parts of the solvers that only some models need, and that a chapter's wasm can do without.
//!
//! Each part lies behind a flag, which is raised before any model that needs it is made. In a program that never
//! raises a flag, link-time optimisation finds it always false, and drops the part.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// What a model may hold besides smooth differential equations that do not involve the time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extras {
    /// Steps, `x(t+1) = …`.
    pub maps: bool,
    /// `when` and `hold` lines, and the time `t` in an equation.
    pub schedules: bool,
    /// `erf`, `erfc` and the Bessel functions.
    pub special_functions: bool,
    /// A comparison or a rounding of a variable, in an equation or a `when` line's condition.
    pub thresholds: bool,
    /// `data` lines, and starts that are formulas.
    pub data: bool,
    /// `noise` lines.
    pub noise: bool,
    /// A variable read at an earlier time.
    pub delays: bool,
}

static MAPS: AtomicBool = AtomicBool::new(false);
static SCHEDULES: AtomicBool = AtomicBool::new(false);
static SPECIAL_FUNCTIONS: AtomicBool = AtomicBool::new(false);
static THRESHOLDS: AtomicBool = AtomicBool::new(false);
static DATA: AtomicBool = AtomicBool::new(false);
static NOISE: AtomicBool = AtomicBool::new(false);
static DELAYS: AtomicBool = AtomicBool::new(false);

impl Extras {
    pub const NONE: Self = Self {
        maps: false,
        schedules: false,
        special_functions: false,
        thresholds: false,
        data: false,
        noise: false,
        delays: false,
    };
    pub const ALL: Self = Self {
        maps: true,
        schedules: true,
        special_functions: true,
        thresholds: true,
        data: true,
        noise: true,
        delays: true,
    };

    /// Inlined, so that a caller's constant leaves no trace of the flags that it does not raise.
    #[inline(always)]
    pub(crate) fn link(self) {
        if self.maps {
            MAPS.store(true, Relaxed);
        }
        if self.schedules {
            SCHEDULES.store(true, Relaxed);
        }
        if self.special_functions {
            SPECIAL_FUNCTIONS.store(true, Relaxed);
        }
        if self.thresholds {
            THRESHOLDS.store(true, Relaxed);
        }
        if self.data {
            DATA.store(true, Relaxed);
        }
        if self.noise {
            NOISE.store(true, Relaxed);
        }
        if self.delays {
            DELAYS.store(true, Relaxed);
        }
    }

    /// No model needs one that is not among these.
    #[inline(always)]
    pub(crate) fn linked() -> Self {
        Self {
            maps: MAPS.load(Relaxed),
            schedules: SCHEDULES.load(Relaxed),
            special_functions: SPECIAL_FUNCTIONS.load(Relaxed),
            thresholds: THRESHOLDS.load(Relaxed),
            data: DATA.load(Relaxed),
            noise: NOISE.load(Relaxed),
            delays: DELAYS.load(Relaxed),
        }
    }
}
