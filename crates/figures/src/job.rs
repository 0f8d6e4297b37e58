//! Work that does not fit in a frame, done a step at a time.

pub struct Step {
    /// The share of the work that is done: exactly 1 at the end.
    pub done: f64,
    /// The output is worth drawing again.
    pub improved: bool,
}

/// Has a rough output from the moment it is made.
pub trait Job {
    type Output;

    /// Works for a few milliseconds.
    fn advance(&mut self) -> Step;
    fn output(&self) -> Self::Output;
}

pub type Running<'a, T> = Box<dyn Job<Output = T> + 'a>;

/// A job's output so far.
#[derive(Clone, Debug)]
pub struct Work<T> {
    pub output: T,
    pub is_finished: bool,
}

struct Finished<T>(T);

impl<T: Clone> Job for Finished<T> {
    type Output = T;

    fn advance(&mut self) -> Step {
        Step { done: 1.0, improved: false }
    }

    fn output(&self) -> T {
        self.0.clone()
    }
}

/// A job with nothing left to work out.
pub fn finished<'a, T: Clone + 'a>(output: T) -> Running<'a, T> {
    Box::new(Finished(output))
}

struct Mapped<'a, T, F> {
    job: Running<'a, T>,
    change: F,
}

impl<T, U, F: Fn(T) -> U> Job for Mapped<'_, T, F> {
    type Output = U;

    fn advance(&mut self) -> Step {
        self.job.advance()
    }

    fn output(&self) -> U {
        (self.change)(self.job.output())
    }
}

/// The same job, with `change` applied to each output.
pub fn mapped<'a, T: 'a, U>(job: Running<'a, T>, change: impl Fn(T) -> U + 'a) -> Running<'a, U> {
    Box::new(Mapped { job, change })
}
