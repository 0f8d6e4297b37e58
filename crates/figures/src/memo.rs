//! Keeps the last few results of work that most moves of a slider do not change.

use std::sync::{Arc, Mutex, PoisonError};

const MOST_KEPT: usize = 4;

/// Keys are compared by their bits, so that one may hold NaN.
pub struct Memo<T>(Mutex<Vec<(Vec<u64>, Arc<T>)>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Memo<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub fn get(&self, key: Vec<f64>, compute: impl FnOnce() -> T) -> Arc<T> {
        // The lock is not held while computing, so a failure there does not take the memo with it.
        let kept = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = Vec::from_iter(key.into_iter().map(f64::to_bits));
        if let Some(entry) = kept().iter().find(|entry| entry.0 == key) {
            return entry.1.clone();
        }
        let value = Arc::new(compute());
        kept().truncate(MOST_KEPT - 1);
        kept().insert(0, (key, value.clone()));
        value
    }
}
