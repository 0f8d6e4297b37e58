//! A control that is decided afresh at each of the times.

use crate::expression::{Binary, Graph, Node, NodeId};
use crate::{InputError, Model, System};

/// No text can declare this name.
pub(super) const TOTAL: &str = "the total catch";

/// A parameter that is set at each of the times, and holds until the next.
#[derive(Clone, Copy, Debug)]
pub struct Management<'a> {
    pub control: &'a str,
    pub rule: Rule<'a>,
    /// A series or a parameter. Its total so far is one more series, after the others.
    pub catch: &'a str,
    /// A series whose lowest value is wanted. See [`Herd::lowest`](super::Herd::lowest).
    pub stock: Option<&'a str>,
}

/// What the control is set to. A formula that involves the control has the one before.
#[derive(Clone, Copy, Debug)]
pub enum Rule<'a> {
    /// See [`Herd::steer`](super::Herd::steer).
    ByHand,
    /// A series or a parameter.
    Named(&'a str),
    /// The same, kept between a least and a most.
    Within(&'a str, (f64, f64)),
    /// Straight lines through `corners`, which are in order, against a series. It is level before the first, goes on past
    /// the last, and is never negative.
    Drawn { of: &'a str, corners: &'a [[f64; 2]] },
}

impl Rule<'_> {
    pub(super) fn formula(self, system: &System, graph: &mut Graph) -> Result<Option<NodeId>, InputError> {
        Ok(Some(match self {
            Self::ByHand => return Ok(None),
            Self::Named(name) => match system.parameter_index(name) {
                Ok(index) => graph.insert(Node::Parameter(index)),
                Err(_) => system.series(name, graph)?,
            },
            Self::Within(name, (least, most)) => {
                let Some(wanted) = Self::Named(name).formula(system, graph)? else { return Ok(None) };
                let [least, most] = [least, most].map(|bound| graph.constant(bound));
                let enough = graph.max(wanted, least);
                graph.binary(Binary::Min, enough, most)
            }
            Self::Drawn { of, corners } => {
                let seen = system.series(of, graph)?;
                let mut value = graph.constant(corners[0][1]);
                for pair in corners.windows(2).filter(|pair| pair[0][0] < pair[1][0]) {
                    let [from, height] = pair[0].map(|part| graph.constant(part));
                    let past = graph.subtract(seen, from);
                    let rise = graph.scaled((pair[1][1] - pair[0][1]) / (pair[1][0] - pair[0][0]), past);
                    let line = graph.add(height, rise);
                    let is_before = graph.less(seen, from);
                    value = graph.select(is_before, value, line);
                }
                graph.max(value, Graph::ZERO)
            }
        }))
    }
}

impl Management<'_> {
    /// The model with two more variables, the total catch and the control; and its start.
    pub(super) fn model(self, system: &System) -> Result<(Model, Vec<f64>), InputError> {
        let control = system.parameter_index(self.control)?;
        let model = system.model.with_total(self.catch, TOTAL)?.driven(&[control])?;
        Ok((model, [system.initial(), &[0.0, system.parameters[control]]].concat()))
    }
}
