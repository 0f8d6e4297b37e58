//! One step of a noisy model, as formulas. `docs/noise.md` gives the method.

mod crossings;

use crate::expression::{Binary, Graph, Node, NodeId, Unary};
use crate::integrate::never_negative;
use crate::model::{Hold, Laws};
use crate::{Clock, System};

/// A step's inputs are the carried values, then each of `noises`, and then the spare draws. Its outputs are the
/// carried values again: the states, whether each event's condition holds, each chance of not yet having been below,
/// and perhaps a stock's lowest value. Its length is one more parameter.
pub(super) struct Scheme {
    pub outputs: Vec<NodeId>,
    /// Those that are in the equations, by their place among the model's noises.
    pub noises: Vec<usize>,
    pub spares: usize,
    /// Whether anything keeps each state from going negative.
    pub is_floored: Vec<bool>,
}

/// A series, and the level that it should not fall below.
pub(super) type Watch = (NodeId, f64);

/// `roots` with each noise replaced by what `value` gives for its place.
pub(super) fn with_noise(
    graph: &mut Graph,
    system: &System,
    roots: &[NodeId],
    value: &dyn Fn(usize) -> Option<Node>,
) -> Vec<NodeId> {
    let first = system.parameters().len();
    graph.rewrite(roots, &mut |graph, node| match node {
        Node::Parameter(index) if (first..first + system.model.noises().len()).contains(&index) => {
            Some(value(index - first).map_or(Graph::ZERO, |leaf| graph.insert(leaf)))
        }
        _ => None,
    })
}

/// The places of the noises that are in `roots`.
pub(super) fn noises_in(graph: &Graph, system: &System, roots: &[NodeId]) -> Vec<usize> {
    let reached = graph.reachable(roots);
    let is_used = |noise: &usize| {
        reached.iter().any(|&id| graph.node(id) == Node::Parameter(system.parameters().len() + noise))
    };
    (0..system.model.noises().len()).filter(is_used).collect()
}

/// 1 unless the series is below its level.
pub(super) fn is_clear(graph: &mut Graph, (series, level): Watch) -> NodeId {
    let level = graph.constant(level);
    let is_below = graph.less(series, level);
    graph.subtract(Graph::ONE, is_below)
}

/// The lesser of a carried value and `now`.
pub(super) fn lower(graph: &mut Graph, carried: usize, now: NodeId) -> NodeId {
    let so_far = graph.insert(Node::State(carried));
    graph.binary(Binary::Min, so_far, now)
}

impl Scheme {
    pub fn new(
        graph: &mut Graph,
        system: &System,
        watches: &[Watch],
        stock: Option<NodeId>,
        span: (f64, f64),
    ) -> Self {
        match system.model.clock() {
            Clock::Map => Self::of_a_map(graph, system, watches, stock),
            Clock::Flow => {
                Step::new(graph, system, watches.len() + stock.iter().count()).scheme(watches, stock, span)
            }
        }
    }

    fn of_a_map(graph: &mut Graph, system: &System, watches: &[Watch], stock: Option<NodeId>) -> Self {
        let mut outputs = system.model.laws.sides.clone();
        for &watch in watches {
            let so_far = graph.insert(Node::State(outputs.len()));
            let now = is_clear(graph, watch);
            outputs.push(graph.multiply(so_far, now));
        }
        outputs.extend(stock.map(|now| lower(graph, outputs.len(), now)));
        let noises = noises_in(graph, system, &outputs);
        let row = |noise| Some(Node::State(outputs.len() + noises.iter().position(|&used| used == noise)?));
        let outputs = with_noise(graph, system, &outputs, &row);
        Self { outputs, noises, spares: 0, is_floored: vec![false; system.dimension()] }
    }
}

struct Step<'a> {
    graph: &'a mut Graph,
    system: &'a System<'a>,
    laws: &'a Laws,
    noises: Vec<usize>,
    states: Vec<NodeId>,
    drifts: Vec<NodeId>,
    /// For each state, the size of each noise in its equation.
    sizes: Vec<Vec<NodeId>>,
    /// Each noise's integral over the step.
    increments: Vec<NodeId>,
    first_spare: usize,
    spares: usize,
    length: NodeId,
    half: NodeId,
    end: NodeId,
}

impl<'a> Step<'a> {
    fn new(graph: &'a mut Graph, system: &'a System<'a>, tallies: usize) -> Self {
        let laws = &system.model.laws;
        let noises = noises_in(graph, system, &laws.sides);
        let carried = system.dimension() + laws.events.len() + tallies;
        let leaf = |noise: usize| Node::Parameter(system.parameters().len() + noise);
        let by_noise =
            Vec::from_iter(noises.iter().map(|&noise| graph.differentiate(&laws.sides, leaf(noise))));
        let of_state = |state: usize| by_noise.iter().map(|sizes| sizes[state]).collect();
        let length = graph.insert(Node::Parameter(system.parameters.len()));
        let now = graph.insert(Node::Time);
        Self {
            states: (0..system.dimension()).map(|state| graph.insert(Node::State(state))).collect(),
            drifts: with_noise(graph, system, &laws.sides, &|_| None),
            sizes: (0..system.dimension()).map(of_state).collect(),
            increments: (0..noises.len()).map(|index| graph.insert(Node::State(carried + index))).collect(),
            first_spare: carried + noises.len(),
            spares: 0,
            half: graph.scaled(0.5, length),
            end: graph.add(now, length),
            length,
            noises,
            laws,
            system,
            graph,
        }
    }

    /// `roots` at the end of the step, and at these states.
    fn at_the_end(&mut self, roots: &[NodeId], states: &[NodeId]) -> Vec<NodeId> {
        let end = self.end;
        self.graph.rewrite(roots, &mut |_, node| match node {
            Node::State(index) => states.get(index).copied(),
            Node::Time => Some(end),
            _ => None,
        })
    }

    /// The drift and the noises' sizes of a state's logarithm, if the state is a factor of them all.
    fn in_logarithms(&mut self, state: usize) -> Option<(NodeId, Vec<NodeId>)> {
        let growth = self.graph.per_capita(self.drifts[state], state)?;
        let sizes = self.sizes[state].iter().map(|&size| self.graph.per_capita(size, state));
        let sizes = sizes.collect::<Option<Vec<_>>>()?;
        let variance = self.graph.dot(&sizes, &sizes);
        let ito = self.graph.scaled(0.5, variance);
        Some((self.graph.subtract(growth, ito), sizes))
    }

    /// The states that cannot go below zero, since neither the drift nor any noise takes them there.
    fn floors(&mut self, span: (f64, f64)) -> Vec<bool> {
        let mut start = self.system.initial.clone();
        let parameters = &self.system.parameters;
        for (state, sizes) in self.sizes.iter().enumerate() {
            let at_zero = self.graph.rewrite(sizes, &mut |graph, node| match node {
                Node::Parameter(index) => Some(graph.constant(parameters[index])),
                _ => (node == Node::State(state)).then_some(Graph::ZERO),
            });
            if at_zero.iter().any(|&size| size != Graph::ZERO) {
                start[state] = -1.0;
            }
        }
        never_negative(&self.system.starting_at(&start), span.0, span.1)
    }

    fn scheme(mut self, watches: &[Watch], stock: Option<NodeId>, span: (f64, f64)) -> Scheme {
        let mut is_floored = self.floors(span);
        let moved = self.moved(&mut is_floored);
        let (mut outputs, conditions) = self.after_events(&moved);
        let states = outputs.clone();
        outputs.extend(conditions);
        for &(series, level) in watches {
            let mut clear = self.graph.insert(Node::State(outputs.len()));
            let is_never_negative = |state: usize| {
                let is_held = self.laws.holds.iter().any(|hold| hold.state == state);
                is_floored[state] && !is_held && self.system.initial[state] >= 0.0
            };
            let state = self.states.iter().position(|&state| state == series);
            let bridged = match level <= 0.0 && state.is_some_and(is_never_negative) {
                true => Graph::ONE,
                false => self.has_no_dip((series, level), &moved),
            };
            let ends = [&moved, &states].map(|states| self.at_the_end(&[series], states)[0]);
            let ends = &ends[..1 + usize::from(ends[0] != ends[1])];
            for factor in ends.iter().map(|&end| is_clear(self.graph, (end, level))).collect::<Vec<_>>() {
                clear = self.graph.multiply(clear, factor);
            }
            outputs.push(self.graph.multiply(clear, bridged));
        }
        if let Some(stock) = stock {
            let stock = with_noise(self.graph, self.system, &[stock], &|_| None);
            let now = self.at_the_end(&stock, &states)[0];
            outputs.push(lower(self.graph, outputs.len(), now));
        }
        Scheme { outputs, noises: self.noises, spares: self.spares, is_floored }
    }

    /// Heun's method for the drift, with each noise at its size at the start, as Itô's integral has it.
    fn moved(&mut self, is_floored: &mut [bool]) -> Vec<NodeId> {
        let count = self.states.len();
        let logarithms = Vec::from_iter((0..count).map(|state| self.in_logarithms(state)));
        let mut drifts = Vec::new();
        let mut free = Vec::new();
        let mut guesses = Vec::new();
        for state in 0..count {
            let plain = (self.drifts[state], self.sizes[state].clone());
            let (drift, sizes) = logarithms[state].clone().unwrap_or(plain);
            let shock = self.graph.dot(&sizes, &self.increments);
            let change = self.graph.dot(&[Graph::ONE, drift], &[shock, self.length]);
            let guess = match logarithms[state] {
                Some(_) => {
                    let factor = self.graph.unary(Unary::Exp, change);
                    self.graph.multiply(self.states[state], factor)
                }
                None => self.graph.add(self.states[state], change),
            };
            let needs_a_floor = is_floored[state] && logarithms[state].is_none();
            let kept = self.kept_at_zero(state, logarithms[state].as_ref().map(|parts| parts.0), guess);
            guesses.push(self.within_bounds(state, kept, needs_a_floor));
            drifts.push(drift);
            free.push(guess);
        }
        let later = self.at_the_end(&drifts, &guesses);
        let mut moved = Vec::new();
        for state in 0..count {
            let rise = self.graph.subtract(later[state], drifts[state]);
            let correction = self.graph.multiply(rise, self.half);
            let mut next = match logarithms[state] {
                Some(_) => {
                    // Three terms of the exponential, which are enough for so small a number, and never negative.
                    let half = self.graph.scaled(0.5, correction);
                    let inner = self.graph.add(Graph::ONE, half);
                    let factor = self.graph.dot(&[Graph::ONE, correction], &[Graph::ONE, inner]);
                    let next = self.graph.multiply(free[state], factor);
                    self.kept_at_zero(state, Some(drifts[state]), next)
                }
                None => self.graph.add(free[state], correction),
            };
            for hold in self.laws.holds.iter().filter(|hold| hold.state == state) {
                next = self.reflected(hold, next);
            }
            moved.push(self.within_bounds(state, next, is_floored[state] && logarithms[state].is_none()));
            is_floored[state] |= logarithms[state].is_some()
                || self.laws.holds.iter().any(|hold| hold.state == state && hold.outward < 0.0);
        }
        moved
    }

    /// A population at zero stays there, though its `growth` per head may be undefined.
    fn kept_at_zero(&mut self, state: usize, growth: Option<NodeId>, next: NodeId) -> NodeId {
        let may_fail = |id: NodeId| match self.graph.node(id) {
            Node::Unary(Unary::Ln, part)
            | Node::Binary(Binary::Divide, _, part)
            | Node::Binary(Binary::Power, part, _) => self.graph.dependence(part).state,
            _ => false,
        };
        match self.graph.reachable(growth.as_slice()).into_iter().any(may_fail) {
            true => self.graph.select(self.states[state], next, Graph::ZERO),
            false => next,
        }
    }

    fn within_bounds(&mut self, state: usize, value: NodeId, has_a_floor: bool) -> NodeId {
        let value = if has_a_floor { self.graph.max(value, Graph::ZERO) } else { value };
        self.laws.holds.iter().filter(|hold| hold.state == state).fold(value, |value, hold| {
            self.graph.binary(if hold.outward > 0.0 { Binary::Min } else { Binary::Max }, value, hold.bound)
        })
    }

    /// A path that met the bound within the step ends as far inside as it has come back since its furthest
    /// point, which is drawn from its exact law (Lépingle, 1995).
    fn reflected(&mut self, hold: &Hold, free: NodeId) -> NodeId {
        let variance = self.variance(self.states[hold.state]);
        if variance == Graph::ZERO {
            return free;
        }
        let draws =
            [0, 1].map(|index| self.graph.insert(Node::State(self.first_spare + self.spares + index)));
        self.spares += 2;
        let exponential = self.graph.dot(&draws, &draws);
        let change = self.graph.subtract(free, self.states[hold.state]);
        let square = self.graph.dot(&[change, variance], &[change, exponential]);
        let root = self.graph.unary(Unary::Sqrt, square);
        let inward = self.graph.scaled(-hold.outward, root);
        let twice = self.graph.add(change, inward);
        let back = self.graph.scaled(0.5, twice);
        let nearest = self.graph.add(hold.bound, back);
        self.graph.binary(if hold.outward > 0.0 { Binary::Min } else { Binary::Max }, free, nearest)
    }
}
