//! Formulas compiled to a flat list of steps.

use super::machine::{Compiled, Shape};
use super::{Binary, Graph, Node, NodeId, Scalar, Unary};

#[derive(Clone, Copy, Debug)]
pub enum Operation {
    // Choosing an operation costs more than doing it. So the common ones need one choice and not two, and
    // take in a product that nothing else uses.
    Add(u32, u32),
    Subtract(u32, u32),
    Multiply(u32, u32),
    Divide(u32, u32),
    PlusProduct(u32, u32, u32),
    MinusProduct(u32, u32, u32),
    TimesProduct(u32, u32, u32),
    Unary(Unary, u32),
    Binary(Binary, u32, u32),
    Select(u32, u32, u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Assignment {
    pub target: u32,
    pub operation: Operation,
}

/// Slots hold the time, then the states, then the parameters, then constants and intermediate values.
#[derive(Clone, Debug)]
pub(crate) struct Tape {
    pub(super) states: usize,
    pub(super) slots: Vec<f64>,
    /// Steps that are run once for each set of parameters, and whenever the tape is latched.
    fixed: Vec<Assignment>,
    pub(super) varying: Vec<Assignment>,
    pub(super) outputs: Vec<usize>,
    cost: usize,
    pub(super) reads_the_time: bool,
    pub(super) compiled: Compiled,
}

impl Tape {
    pub fn compile(graph: &Graph, outputs: &[NodeId], states: usize, parameters: usize) -> Self {
        Self::compile_latching(graph, outputs, &[], states, parameters)
    }

    /// The `latched` formulas of time keep their values from one [`Evaluator::latch`] to the next.
    pub fn compile_latching(
        graph: &Graph,
        outputs: &[NodeId],
        latched: &[NodeId],
        states: usize,
        parameters: usize,
    ) -> Self {
        let mut slots = vec![0.0; 1 + states + parameters];
        let reached = graph.reachable(outputs);
        let mut slot_of = vec![0_u32; graph.len()];
        let mut uses = vec![0_u32; graph.len()];
        reached
            .iter()
            .flat_map(|&id| graph.node(id).operands())
            .chain(outputs.iter().copied())
            .for_each(|id| uses[id] += 1);
        let afresh = needed_afresh(graph, &reached, outputs, latched);
        let varies = |id: NodeId| afresh[id];
        let mut operations: Vec<Option<Operation>> = vec![None; graph.len()];
        for &id in &reached {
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
            let mut product = |operand: NodeId| match operations[operand] {
                Some(Operation::Multiply(a, b)) if uses[operand] == 1 && varies(operand) => {
                    operations[operand].take().map(|_| (a, b))
                }
                _ => None,
            };
            let operation = match node {
                Node::Unary(operator, a) => Operation::Unary(operator, slot_of[a]),
                Node::Binary(operator, a, b) => {
                    let operator = graph.as_run(operator);
                    let left = slot_of[a];
                    let right = slot_of[b];
                    let mut either =
                        || product(b).map(|pair| (left, pair)).or_else(|| Some((right, product(a)?)));
                    match operator {
                        Binary::Add => either().map_or(Operation::Add(left, right), |(a, (b, c))| {
                            Operation::PlusProduct(a, b, c)
                        }),
                        Binary::Multiply => either()
                            .map_or(Operation::Multiply(left, right), |(a, (b, c))| {
                                Operation::TimesProduct(a, b, c)
                            }),
                        Binary::Subtract => product(b).map_or(Operation::Subtract(left, right), |(b, c)| {
                            Operation::MinusProduct(left, b, c)
                        }),
                        Binary::Divide => Operation::Divide(left, right),
                        _ => Operation::Binary(operator, left, right),
                    }
                }
                Node::Select(a, b, c) => Operation::Select(slot_of[a], slot_of[b], slot_of[c]),
                _ => continue,
            };
            operations[id] = Some(operation);
        }
        // A latched formula may be built on one that varies, so latching runs every step.
        let steps = |varying: bool| {
            let chosen =
                reached.iter().filter(|&&id| varies(id) == varying || !(varying || latched.is_empty()));
            chosen
                .filter_map(|&id| Some(Assignment { target: slot_of[id], operation: operations[id]? }))
                .collect()
        };
        let [fixed, varying]: [Vec<Assignment>; 2] = [false, true].map(steps);
        slots.resize(slots.len().next_power_of_two(), 0.0);
        Self {
            cost: cost(&varying) + outputs.len(),
            reads_the_time: outputs.iter().any(|&id| graph.dependence(id).time),
            compiled: Compiled::not_yet(),
            states,
            slots,
            fixed,
            varying,
            outputs: outputs.iter().map(|&id| slot_of[id] as usize).collect(),
        }
    }

    /// The number of operations in one evaluation, for scaling budgets to the size of a model.
    pub fn cost(&self) -> usize {
        self.cost
    }

    /// The same for one latch.
    pub fn latch_cost(&self) -> usize {
        cost(&self.fixed)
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

fn cost(steps: &[Assignment]) -> usize {
    // A Bessel function is a long loop.
    let weight = |step: &Assignment| {
        if let Operation::Binary(Binary::Bessel(_), ..) = step.operation { 300 } else { 1 }
    };
    steps.iter().map(weight).sum()
}

/// For each node, whether every evaluation must work it out again.
fn needed_afresh(graph: &Graph, reached: &[NodeId], outputs: &[NodeId], latched: &[NodeId]) -> Vec<bool> {
    let mut varies = vec![false; graph.len()];
    let mut needed = vec![false; graph.len()];
    for &id in reached {
        let node = graph.node(id);
        varies[id] = matches!(node, Node::Time | Node::State(_))
            || node.operands().any(|operand| varies[operand]) && !latched.contains(&id);
    }
    outputs.iter().for_each(|&id| needed[id] = varies[id]);
    for &id in reached.iter().rev() {
        if needed[id] {
            graph.node(id).operands().for_each(|operand| needed[operand] = varies[operand]);
        }
    }
    needed
}

/// A tape with its parameters set, and room to work in.
pub(crate) struct Evaluator<'a, S> {
    tape: &'a Tape,
    pub(super) slots: Vec<S>,
    outputs: Vec<S>,
}

impl<S: Scalar> Evaluator<'_, S> {
    pub fn set_parameter(&mut self, index: usize, value: f64) {
        self.slots[1 + self.tape.states + index] = S::exact(value);
        run(&self.tape.fixed, &mut self.slots);
    }

    pub fn latch(&mut self, time: S) {
        self.slots[0] = time;
        run(&self.tape.fixed, &mut self.slots);
    }

    pub fn at(&mut self, time: S, state: &[S]) -> &[S] {
        self.slots[0] = time;
        for (slot, value) in self.state().iter_mut().zip(state) {
            // Opaque, or the loop becomes wasm's `memory.copy`, which is slow for a few numbers.
            *slot = *std::hint::black_box(value);
        }
        self.work();
        for (output, &slot) in self.outputs.iter_mut().zip(&self.tape.outputs) {
            *output = self.slots[slot];
        }
        &self.outputs
    }

    /// The state as it is given to the next [`run`](Self::run).
    pub fn state(&mut self) -> &mut [S] {
        &mut self.slots[1..=self.tape.states]
    }

    pub fn run(&mut self, time: S) -> impl Iterator<Item = S> {
        self.slots[0] = time;
        self.work();
        self.tape.outputs.iter().map(|&slot| self.slots[slot])
    }

    #[inline(always)]
    fn work(&mut self) {
        match S::as_floats(&mut self.slots).and_then(|slots| Some((self.tape.code(Shape::Single, 1)?, slots)))
        {
            Some((code, slots)) => code.run(slots, 1),
            None => run(&self.tape.varying, &mut self.slots),
        }
    }

    /// For formulas that do not involve time.
    pub fn at_state(&mut self, state: &[S]) -> &[S] {
        self.at(S::exact(0.0), state)
    }
}

fn run<S: Scalar>(steps: &[Assignment], slots: &mut [S]) {
    // The length is a power of two, so the mask changes no index, and spares the checks on bounds.
    let Some(mask) = slots.len().checked_sub(1) else { return };
    for step in steps {
        let get = |slot: u32| slots[slot as usize & mask];
        let product = |a: u32, b: u32| get(a).binary(Binary::Multiply, get(b));
        slots[step.target as usize & mask] = match step.operation {
            Operation::Add(a, b) => get(a).binary(Binary::Add, get(b)),
            Operation::Subtract(a, b) => get(a).binary(Binary::Subtract, get(b)),
            Operation::Multiply(a, b) => product(a, b),
            Operation::Divide(a, b) => get(a).binary(Binary::Divide, get(b)),
            Operation::PlusProduct(a, b, c) => get(a).binary(Binary::Add, product(b, c)),
            Operation::MinusProduct(a, b, c) => get(a).binary(Binary::Subtract, product(b, c)),
            Operation::TimesProduct(a, b, c) => get(a).binary(Binary::Multiply, product(b, c)),
            Operation::Unary(operator, a) => get(a).unary(operator),
            Operation::Binary(operator, a, b) => get(a).binary(operator, get(b)),
            Operation::Select(a, b, c) => get(a).select(get(b), get(c)),
        };
    }
}
