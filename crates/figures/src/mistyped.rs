//! What becomes of a setting's name that does not exist.
//!
//! Formulas read settings in mid-expression, where no error can be returned, and wasm cannot unwind. So the name is
//! noted, the work goes on with a stand-in, and [`checked`] throws away what came of it.

use std::cell::RefCell;

use bionomic_core::InputError;

thread_local!(static FIRST: RefCell<Option<InputError>> = const { RefCell::new(None) });

/// It will do as a count, a divisor or a choice.
pub(crate) const STAND_IN: &[f64] = &[1.0];

pub(crate) fn note(fault: InputError) {
    FIRST.with_borrow_mut(|first| _ = first.get_or_insert(fault));
}

pub(crate) fn is_noted() -> bool {
    FIRST.with_borrow(Option::is_some)
}

/// `result`, unless a setting that does not exist was read or changed on the way to it.
pub fn checked<T>(result: Result<T, InputError>) -> Result<T, InputError> {
    FIRST.take().map_or(result, Err)
}
