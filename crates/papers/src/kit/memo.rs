//! Keeps the last few results of work that most moves of a slider do not change.

use std::sync::{Arc, Mutex, PoisonError};

const MOST_KEPT: usize = 4;

pub(crate) struct Memo<T>(Mutex<Vec<(Vec<f64>, Arc<T>)>>);

impl<T> Memo<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub fn get(&self, key: Vec<f64>, compute: impl FnOnce() -> T) -> Arc<T> {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept.iter().position(|entry| entry.0 == key).map(|index| kept.remove(index).1);
        let value = known.unwrap_or_else(|| Arc::new(compute()));
        kept.truncate(MOST_KEPT - 1);
        kept.insert(0, (key, value.clone()));
        value
    }
}
