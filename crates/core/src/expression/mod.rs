//! Formulas as a shared graph, with exact derivatives and fast evaluation on floats or intervals.

mod batch;
mod derivative;
mod exp;
mod factor;
mod graph;
mod interval;
pub mod machine;
mod narrow;
mod operator;
mod rounded;
mod tape;

pub(crate) use batch::{Batch, LANES, Lane};
pub(crate) use exp::exp;
pub(crate) use graph::{Graph, Node, NodeId};
pub(crate) use interval::Interval;
pub(crate) use narrow::Narrower;
pub(crate) use operator::{Bessel, Binary, Scalar, Unary};
pub(crate) use rounded::Rounded;
pub(crate) use tape::{Evaluator, Tape};
