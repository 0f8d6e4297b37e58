//! Copies of a model with more variables: its data, standing still so that a run can set them, or a running total.

use super::source::Source;
use super::{Clock, InputError, Laws, Model, Variable};
use crate::expression::{Graph, Node, NodeId};

impl Model {
    /// The places, among the parameters, of those that a table supplies.
    pub fn data(&self) -> impl Iterator<Item = usize> {
        (0..self.parameters().len()).filter(|&index| self.parameters[index].is_data())
    }

    /// A copy with one more variable for each of these parameters, after its own.
    pub(crate) fn driven(&self, inputs: &[usize]) -> Result<Self, InputError> {
        let mut graph = self.graph.clone();
        let mut laws = self.laws.clone();
        let mut quantities = self.quantities.clone();
        let mut states = self.states.clone();
        laws.rewrite(&mut graph, &mut quantities, &mut |graph, node| {
            let input = inputs.iter().position(|&input| node == Node::Parameter(input))?;
            Some(graph.insert(Node::State(self.states.len() + input)))
        });
        if laws.holds.iter().any(|hold| graph.dependence(hold.bound).state) {
            return Err(InputError("The bound of a hold line cannot be data. Use min(…) or max(…).".into()));
        }
        for &input in inputs {
            let itself = graph.insert(Node::State(states.len()));
            laws.sides.push(if laws.clock == Clock::Map { itself } else { Graph::ZERO });
            states.push(self.parameters[input].clone());
        }
        Ok(self.reshaped(graph, states, laws, quantities))
    }

    /// The parameters, and the variables, on which these variables and quantities depend in the end.
    pub fn behind(&self, names: &[&str]) -> (Vec<usize>, Vec<usize>) {
        let mut graph = self.graph.clone();
        let system = self.system();
        let mut roots = Vec::from_iter(names.iter().flat_map(|name| system.series(name, &mut graph)));
        if roots.iter().any(|&root| graph.dependence(root).state) {
            let changes = self.laws.events.iter().flat_map(|event| &event.changes);
            roots.extend(changes.map(|change| change.1));
            roots.extend(self.laws.events.iter().map(|event| event.condition));
            roots.extend(self.laws.holds.iter().map(|hold| hold.bound));
        }
        loop {
            let leaves = Vec::from_iter(graph.reachable(&roots).into_iter().map(|id| graph.node(id)));
            let sides = self.laws.sides.iter().copied().enumerate().chain(self.laws.starts.iter().copied());
            let is_new =
                |&(state, id): &(usize, NodeId)| leaves.contains(&Node::State(state)) && !roots.contains(&id);
            let more = Vec::from_iter(sides.filter(is_new).map(|side| side.1));
            if more.is_empty() {
                let among = |count: usize, leaf: fn(usize) -> Node| {
                    (0..count).filter(|&index| leaves.contains(&leaf(index))).collect()
                };
                return (
                    among(self.parameters().len(), Node::Parameter),
                    among(self.states.len(), Node::State),
                );
            }
            roots.extend(more);
        }
    }

    /// A copy with one more variable, which adds up a variable or a named quantity.
    pub(crate) fn with_total(&self, series: &str, name: &str) -> Result<Self, InputError> {
        let mut graph = self.graph.clone();
        let mut laws = self.laws.clone();
        let system = self.system();
        let added = system.series(series, &mut graph).or_else(|fault| {
            system.parameter_index(series).map(|index| graph.insert(Node::Parameter(index))).or(Err(fault))
        })?;
        let so_far =
            if laws.clock == Clock::Map { graph.insert(Node::State(self.states.len())) } else { Graph::ZERO };
        laws.sides.push(graph.add(so_far, added));
        let states = [&self.states[..], &[Variable { name: name.into(), ..Variable::default() }]].concat();
        Ok(self.reshaped(graph, states, laws, self.quantities.clone()))
    }

    pub(super) fn reshaped(
        &self,
        graph: Graph,
        states: Vec<Variable>,
        laws: Laws,
        quantities: Vec<(Variable, NodeId)>,
    ) -> Self {
        let Source { format, noises, read_starts, .. } = &self.source;
        let source = Source {
            format: *format,
            noises: *noises,
            read_starts: read_starts.clone(),
            ..Source::default()
        };
        Self::new(graph, states, laws, self.parameters.clone(), quantities, source)
    }
}
