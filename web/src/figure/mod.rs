//! A figure, and the handle by which `<bionomic-figure>` drives it.

mod brush;
mod canvas;
mod challenge;
mod control;
mod export;
mod game;
mod handle;
mod knob;
mod list;
mod live;
mod picture;
mod pins;
mod slider;
mod surface;
mod view;

pub use challenge::{Challenge, set_challenge, withdraw_challenge};
