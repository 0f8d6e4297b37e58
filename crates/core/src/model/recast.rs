//! A model as its economics sees it.

use super::source::Source;
use super::{Clock, InputError, Laws, Model, System, Variable};
use crate::expression::{Graph, Node, NodeId};

impl Model {
    /// Whether it has an event, or any hold but a floor of zero, which no steady state with a catch rests on.
    pub fn is_switched_above_zero(&self) -> bool {
        let Laws { events, holds, .. } = &self.laws;
        !events.is_empty() || holds.iter().any(|hold| hold.outward > 0.0 || hold.bound != Graph::ZERO)
    }
}

impl System<'_> {
    /// A copy with no holds, whose only quantities are `catch` and `rent`; its parameters' values; and the name of the
    /// one that is the control. A variable that is to be the control becomes a parameter, and then merely follows it.
    pub(crate) fn recast(
        &self,
        control: &str,
        catch: &str,
        rent: Option<&str>,
    ) -> Result<(Model, Vec<f64>, String), InputError> {
        let model = self.model;
        let n = self.dimension();
        let mut graph = model.graph.clone();
        let mut formulas = model.laws.sides.clone();
        formulas.push(self.formula(catch, &mut graph)?);
        formulas.push(rent.map_or(Ok(Graph::ZERO), |rent| self.formula(rent, &mut graph))?);
        let mut parameters = model.parameters.clone();
        let mut values = self.parameters.clone();
        let index = match (self.parameter_index(control), self.state_index(control)) {
            (Ok(index), _) => index,
            (_, Ok(state)) => {
                let chosen = graph.insert(Node::Parameter(parameters.len()));
                let follower = graph.insert(Node::State(state));
                formulas =
                    graph.rewrite(&formulas, &mut |_, node| (node == Node::State(state)).then_some(chosen));
                formulas[state] = match model.clock() {
                    Clock::Flow => graph.subtract(chosen, follower),
                    Clock::Map => chosen,
                };
                parameters.push(model.states[state].clone());
                values.push(self.initial[state]);
                parameters.len() - 1
            }
            (Err(fault), _) => return Err(fault),
        };
        let name = parameters[index].name.clone();
        if !graph.reachable(&formulas[..=n]).iter().any(|&id| graph.node(id) == Node::Parameter(index)) {
            return Err(InputError(format!(
                "Neither the equations nor the catch depend on {name}, so it controls nothing."
            )));
        }
        let named =
            |(name, node): (&str, NodeId)| (Variable { name: name.into(), ..Variable::default() }, node);
        let quantities = ["catch", "rent"].into_iter().zip(formulas.split_off(n)).map(named).collect();
        let laws = Laws { clock: model.laws.clock, sides: formulas, ..Laws::default() };
        Ok((
            Model::new(graph, model.states.clone(), laws, parameters, quantities, Source::default()),
            values,
            name,
        ))
    }

    /// A quantity's, a parameter's or a variable's.
    fn formula(&self, name: &str, graph: &mut Graph) -> Result<NodeId, InputError> {
        let node =
            self.quantity_index(name).map(|index| self.model.quantities[index].1).or_else(|fault| {
                let leaf = self
                    .parameter_index(name)
                    .map(Node::Parameter)
                    .or(self.state_index(name).map(Node::State));
                Ok(graph.insert(leaf.or(Err(fault))?))
            })?;
        match graph.dependence(node).time {
            true => Err(InputError(format!(
                "{name} involves the time t, so it has no fixed value at a steady state."
            ))),
            false => Ok(node),
        }
    }
}
