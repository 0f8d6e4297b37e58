//! Which of the general views a program holds. No page has room for them all.
//!
//! Each family lies behind a flag. In a program that never raises one, the linker drops that family's jobs.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// `scripts/engine.js` says which module runs each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Runs and graphs, which every program holds.
    Plain,
    Equilibria,
    /// With the map of two parameters, which is as large.
    Economics,
    /// Without this, a program cannot even read a table.
    Data,
    /// Noise, risk and the game.
    Chance,
}

const IS_NATIVE: bool = cfg!(not(target_arch = "wasm32"));

static EQUILIBRIA: AtomicBool = AtomicBool::new(IS_NATIVE);
static ECONOMICS: AtomicBool = AtomicBool::new(IS_NATIVE);
static DATA: AtomicBool = AtomicBool::new(IS_NATIVE);
static CHANCE: AtomicBool = AtomicBool::new(IS_NATIVE);

impl Family {
    #[inline(always)]
    pub fn link(self) {
        match self {
            Self::Plain => {}
            Self::Equilibria => EQUILIBRIA.store(true, Relaxed),
            Self::Economics => ECONOMICS.store(true, Relaxed),
            Self::Data => DATA.store(true, Relaxed),
            Self::Chance => CHANCE.store(true, Relaxed),
        }
    }

    pub(super) fn link_all() {
        Self::Equilibria.link();
        Self::Economics.link();
        Self::Data.link();
        Self::Chance.link();
    }

    #[inline(always)]
    pub fn is_linked(self) -> bool {
        match self {
            Self::Plain => true,
            Self::Equilibria => EQUILIBRIA.load(Relaxed),
            Self::Economics => ECONOMICS.load(Relaxed),
            Self::Data => DATA.load(Relaxed),
            Self::Chance => CHANCE.load(Relaxed),
        }
    }
}
