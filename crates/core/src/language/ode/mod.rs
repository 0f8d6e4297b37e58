//! XPPAUT's `.ode` files. Where its manual and its behaviour differ, this follows XPPAUT 6.11 as it runs.

mod arrays;
mod event;
mod formula;
mod implicit;
mod limits;
mod line;
mod names;
mod networks;
mod parts;
mod read;
mod remarks;
mod write;

pub(super) use read::read;
