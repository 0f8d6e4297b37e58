//! Formulas compiled to a flat list of steps.

use super::{Binary, Graph, Node, NodeId, Scalar, Unary};

#[derive(Clone, Copy, Debug)]
enum Operation {
    Unary(Unary, u32),
    Binary(Binary, u32, u32),
    Select(u32, u32, u32),
}

#[derive(Clone, Copy, Debug)]
struct Step {
    target: u32,
    operation: Operation,
}

/// Slots hold the time, then the states, then the parameters, then constants and intermediate values.
#[derive(Clone, Debug)]
pub(crate) struct Tape {
    states: usize,
    slots: Vec<f64>,
    /// Steps that involve only parameters, run once for each set of them.
    fixed: Vec<Step>,
    varying: Vec<Step>,
    outputs: Vec<usize>,
}

impl Tape {
    pub fn compile(graph: &Graph, outputs: &[NodeId], states: usize, parameters: usize) -> Self {
        let mut slots = vec![0.0; 1 + states + parameters];
        let (mut fixed, mut varying) = (Vec::new(), Vec::new());
        let mut slot_of = vec![0_u32; graph.len()];
        for id in graph.reachable(outputs) {
            let node = graph.node(id);
            slot_of[id] = match node {
                Node::Time => 0,
                Node::State(index) => 1 + index,
                Node::Parameter(index) => 1 + states + index,
                _ => {
                    slots.push(graph.value(id).unwrap_or(0.0));
                    slots.len() - 1
                }
            } as u32;
            let operation = match node {
                Node::Unary(operator, a) => Operation::Unary(operator, slot_of[a]),
                Node::Binary(operator, a, b) => {
                    Operation::Binary(graph.as_run(operator), slot_of[a], slot_of[b])
                }
                Node::Select(a, b, c) => Operation::Select(slot_of[a], slot_of[b], slot_of[c]),
                _ => continue,
            };
            let dependence = graph.dependence(id);
            let steps = if dependence.time || dependence.state { &mut varying } else { &mut fixed };
            steps.push(Step { target: slot_of[id], operation });
        }
        Self {
            states,
            slots,
            fixed,
            varying,
            outputs: outputs.iter().map(|&id| slot_of[id] as usize).collect(),
        }
    }

    /// The number of operations in one evaluation, for scaling budgets to the size of a model.
    pub fn cost(&self) -> usize {
        self.varying.len() + self.outputs.len()
    }

    pub fn is_empty(&self) -> bool {
        self.outputs.is_empty()
    }

    pub fn evaluator<S: Scalar>(&self, parameters: &[f64]) -> Evaluator<'_, S> {
        let mut slots: Vec<S> = self.slots.iter().map(|&value| S::exact(value)).collect();
        for (slot, &value) in slots[1 + self.states..].iter_mut().zip(parameters) {
            *slot = S::exact(value);
        }
        run(&self.fixed, &mut slots);
        Evaluator { tape: self, slots, outputs: vec![S::exact(0.0); self.outputs.len()] }
    }
}

/// A tape with its parameters set, and room to work in.
pub(crate) struct Evaluator<'a, S> {
    tape: &'a Tape,
    slots: Vec<S>,
    outputs: Vec<S>,
}

impl<S: Scalar> Evaluator<'_, S> {
    pub fn set_parameter(&mut self, index: usize, value: f64) {
        self.slots[1 + self.tape.states + index] = S::exact(value);
        run(&self.tape.fixed, &mut self.slots);
    }

    pub fn at(&mut self, time: S, state: &[S]) -> &[S] {
        self.slots[0] = time;
        self.slots[1..=self.tape.states].copy_from_slice(state);
        run(&self.tape.varying, &mut self.slots);
        for (output, &slot) in self.outputs.iter_mut().zip(&self.tape.outputs) {
            *output = self.slots[slot];
        }
        &self.outputs
    }

    /// For formulas that do not involve time.
    pub fn at_state(&mut self, state: &[S]) -> &[S] {
        self.at(S::exact(0.0), state)
    }
}

fn run<S: Scalar>(steps: &[Step], slots: &mut [S]) {
    for step in steps {
        let get = |slot: u32| slots[slot as usize];
        slots[step.target as usize] = match step.operation {
            Operation::Unary(operator, a) => get(a).unary(operator),
            Operation::Binary(operator, a, b) => get(a).binary(operator, get(b)),
            Operation::Select(a, b, c) => get(a).select(get(b), get(c)),
        };
    }
}
