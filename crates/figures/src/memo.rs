//! Keeps the last few results of work that most moves of a slider do not change.

use std::sync::{Arc, Mutex, PoisonError};

use crate::mistyped;

const MOST_KEPT: usize = 4;

/// A function and its latest results. The function can capture nothing, so its input is the whole of its key.
pub struct Memo<I, O> {
    compute: fn(&I) -> O,
    kept: Mutex<Vec<(I, Arc<O>)>>,
}

impl<I: PartialEq, O> Memo<I, O> {
    pub const fn new(compute: fn(&I) -> O) -> Self {
        Self { compute, kept: Mutex::new(Vec::new()) }
    }

    pub fn get(&self, input: I) -> Arc<O> {
        // The lock is not held while computing, so a failure there does not take the memo with it.
        let kept = || self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(entry) = kept().iter().find(|entry| entry.0 == input) {
            return entry.1.clone();
        }
        let output = Arc::new((self.compute)(&input));
        if !mistyped::is_noted() {
            kept().truncate(MOST_KEPT - 1);
            kept().insert(0, (input, output.clone()));
        }
        output
    }
}

/// Numbers in a [`Memo`]'s input that may hold NaN. They are compared by their bits, so they equal themselves.
pub struct Bitwise(pub Vec<f64>);

impl PartialEq for Bitwise {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(|(a, b)| a.to_bits() == b.to_bits())
    }
}

#[test]
fn only_a_new_input_is_computed() {
    let count = Memo::new(|values: &Bitwise| values.0.len());
    let first = count.get(Bitwise(vec![1.0, f64::NAN]));
    assert_eq!(*count.get(Bitwise(vec![1.0])), 1);
    assert!(Arc::ptr_eq(&first, &count.get(Bitwise(vec![1.0, f64::NAN]))));
}
