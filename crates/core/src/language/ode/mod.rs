//! XPPAUT's `.ode` files. Where its manual and its behaviour differ, this follows XPPAUT 6.11 as it runs.

mod event;
mod formula;
mod line;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::builtin_call;
