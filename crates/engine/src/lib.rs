//! The JavaScript API. `web/public/bionomic.js` wraps it, and `bionomic.d.ts` beside that describes it.
//!
//! Wire types live here and nowhere else.

mod bifurcations;
mod control;
mod input;
mod jobs;
mod model;
pub mod output;
mod papers;
