//! The one seam between a model and what evaluates it.
//!
//! A tape is interpreted until it has done enough work to be worth compiling. Then it is offered to the
//! [`Compiler`], if the program has installed one. What that makes must give the interpreter's very numbers.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, OnceLock};

pub use super::batch::LANES;
pub use super::exp::{Exponential, exp as quick_exp};
use super::operator::Scalar;
pub use super::operator::{Bessel, Binary, Unary};
use super::tape::Tape;
pub use super::tape::{Assignment, Operation};

/// Interpreting this many operations takes about as long as compiling a small tape.
const WORTH_COMPILING: usize = 100_000;
/// Each step adds this many.
const WORTH_A_STEP: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A slot is one number. Each output is left in its own slot.
    Single,
    /// A slot is [`LANES`] numbers, and `exp` is [`quick_exp`]. The first `carried` outputs go to the slots from 1 on.
    /// The rest go to their places among one more slot for each output.
    Batch { carried: usize },
}

/// Slots that no step sets are inputs.
#[derive(Clone, Copy, Debug)]
pub struct Program<'a> {
    pub shape: Shape,
    pub slots: usize,
    pub steps: &'a [Assignment],
    pub outputs: &'a [usize],
}

pub trait Code: Send + Sync {
    /// A batch needs only its first `lanes`.
    fn run(&self, slots: &mut [f64], lanes: usize);
}

/// `None` leaves the program to the interpreter.
pub type Compiler = fn(Program) -> Option<Box<dyn Code>>;

/// In a program that never raises this, the linker drops all that follows.
static IS_INSTALLED: AtomicBool = AtomicBool::new(false);
static COMPILER: OnceLock<Compiler> = OnceLock::new();

/// For models that are made from now on.
pub fn install(compiler: Compiler) {
    COMPILER.get_or_init(|| compiler);
    IS_INSTALLED.store(true, Relaxed);
}

impl Unary {
    pub fn of(self, value: f64) -> f64 {
        value.unary(self)
    }
}

impl Binary {
    pub fn of(self, left: f64, right: f64) -> f64 {
        left.binary(self, right)
    }
}

#[derive(Default)]
struct Shared {
    work: AtomicUsize,
    code: OnceLock<Option<Box<dyn Code>>>,
}

/// A tape's compiled form, which its copies share, and which is freed with the last of them.
#[derive(Clone)]
pub(super) struct Compiled(Option<Arc<Shared>>);

impl std::fmt::Debug for Compiled {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("Compiled")
    }
}

impl Compiled {
    pub fn not_yet() -> Self {
        Self(IS_INSTALLED.load(Relaxed).then(Arc::default))
    }
}

impl Tape {
    /// Counts one run of so many lanes.
    #[inline(always)]
    pub(super) fn code(&self, shape: Shape, lanes: usize) -> Option<&dyn Code> {
        let shared = self.compiled.0.as_ref().filter(|_| IS_INSTALLED.load(Relaxed))?;
        if let Some(code) = shared.code.get() {
            return code.as_deref();
        }
        let work = shared.work.load(Relaxed) + self.varying.len() * (1 + lanes / 4);
        shared.work.store(work, Relaxed);
        if work > WORTH_COMPILING + WORTH_A_STEP * self.varying.len() {
            self.offer(shared, shape);
        }
        None
    }

    #[cold]
    fn offer(&self, shared: &Shared, shape: Shape) {
        let program =
            Program { shape, slots: self.slots.len(), steps: &self.varying, outputs: &self.outputs };
        shared.code.get_or_init(|| COMPILER.get()?(program));
    }
}
