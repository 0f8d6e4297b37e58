//! A tape run on many states at once, so that an operation is chosen once for all of them.

use super::machine::Shape;
use super::tape::{Assignment, Operation};
use super::{Binary, Scalar, Tape, Unary, exp};

/// The draws are made a batch at a time, so a seed's paths depend on this.
pub const LANES: usize = 64;
pub(crate) type Lane = [f64; LANES];

#[derive(Clone)]
pub(crate) struct Batch {
    tape: Tape,
    /// One for each of the tape's slots, and then one for each output.
    rows: Vec<Lane>,
    /// This many of the outputs become the first inputs of the next run.
    carried: usize,
}

impl Batch {
    pub fn new(tape: Tape, carried: usize, parameters: &[f64]) -> Self {
        let rows = vec![[0.0; LANES]; tape.slots.len() + tape.outputs.len()];
        let mut batch = Self { tape, rows, carried };
        batch.set_parameters(parameters);
        batch
    }

    pub fn set_parameters(&mut self, parameters: &[f64]) {
        let slots = self.tape.evaluator::<f64>(parameters).slots;
        for (row, value) in self.rows.iter_mut().zip(slots).skip(1 + self.tape.states) {
            *row = [value; LANES];
        }
    }

    pub fn cost(&self) -> usize {
        self.tape.cost()
    }

    pub fn inputs(&mut self) -> &mut [Lane] {
        &mut self.rows[1..=self.tape.states]
    }

    /// Those that are not carried.
    pub fn outputs(&self) -> &[Lane] {
        &self.rows[self.rows.len() - self.tape.outputs.len() + self.carried..]
    }

    /// Works on the first `count` lanes.
    pub fn run(&mut self, time: f64, count: usize) {
        let count = count.min(LANES);
        if self.tape.reads_the_time {
            self.rows[0][..count].fill(time);
        }
        if let Some(code) = self.tape.code(Shape::Batch { carried: self.carried }, count) {
            return code.run(self.rows.as_flattened_mut(), count);
        }
        for step in &self.tape.varying {
            apply(step, &mut self.rows, count);
        }
        let first_output = self.rows.len() - self.tape.outputs.len();
        let (slots, outputs) = self.rows.split_at_mut(first_output);
        for (output, &slot) in outputs.iter_mut().zip(&self.tape.outputs) {
            output[..count].copy_from_slice(&slots[slot][..count]);
        }
        slots[1..=self.carried].copy_from_slice(&outputs[..self.carried]);
    }
}

fn apply(step: &Assignment, rows: &mut [Lane], count: usize) {
    #[inline(always)]
    fn each(target: &mut [f64], value: impl Fn(usize) -> f64) {
        target.iter_mut().enumerate().for_each(|(lane, target)| *target = value(lane % LANES));
    }
    // A step's operands all come before its target.
    let (known, rest) = rows.split_at_mut(step.target as usize);
    let target = &mut rest[0][..count];
    let row = |slot: u32| &known[slot as usize];
    match step.operation {
        Operation::Add(a, b) => each(target, |i| row(a)[i] + row(b)[i]),
        Operation::Subtract(a, b) => each(target, |i| row(a)[i] - row(b)[i]),
        Operation::Multiply(a, b) => each(target, |i| row(a)[i] * row(b)[i]),
        Operation::Divide(a, b) => each(target, |i| row(a)[i] / row(b)[i]),
        Operation::PlusProduct(a, b, c) => each(target, |i| row(a)[i] + row(b)[i] * row(c)[i]),
        Operation::MinusProduct(a, b, c) => each(target, |i| row(a)[i] - row(b)[i] * row(c)[i]),
        Operation::TimesProduct(a, b, c) => each(target, |i| row(a)[i] * (row(b)[i] * row(c)[i])),
        Operation::Unary(Unary::Exp, a) => each(target, |i| exp(row(a)[i])),
        Operation::Unary(operator, a) => each(target, |i| row(a)[i].unary(operator)),
        Operation::Binary(Binary::Min, a, b) => each(target, |i| row(a)[i].binary(Binary::Min, row(b)[i])),
        Operation::Binary(Binary::Max, a, b) => each(target, |i| row(a)[i].binary(Binary::Max, row(b)[i])),
        Operation::Binary(operator, a, b) => each(target, |i| row(a)[i].binary(operator, row(b)[i])),
        Operation::Select(a, b, c) => each(target, |i| row(a)[i].select(row(b)[i], row(c)[i])),
    }
}
