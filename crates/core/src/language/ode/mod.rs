//! XPPAUT's `.ode` files. Where its manual and its behaviour differ, this follows XPPAUT 6.11 as it runs.

mod event;
mod formula;
mod limits;
mod line;
mod names;
mod read;
mod remarks;
mod write;

pub(super) use read::read;
