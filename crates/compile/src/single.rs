//! A tape as a function of one state.

use bionomic_core::machine::{Binary, Program, Unary};
use wasm_encoder::{BlockType, Function, InstructionSink, ValType};

use crate::calls;
use crate::module::{Part, at, parts, setters};

const ADDRESS: u32 = 0;
// Locals for operands that are needed twice. Each step's own come after them.
const A: u32 = 2;
const B: u32 = 3;
const C: u32 = 4;
const FIRST: u32 = 5;

pub fn function(program: Program) -> Function {
    let setters = setters(program);
    let mut function = Function::new([(3 + program.steps.len() as u32, ValType::F64)]);
    let code = &mut function.instructions();
    for (index, step) in program.steps.iter().enumerate() {
        let (operands, parts) = parts(step.operation);
        for slot in operands {
            match setters[slot as usize] {
                Some(step) => code.local_get(FIRST + step),
                None => code.local_get(ADDRESS).f64_load(at(slot as usize)),
            };
        }
        parts.into_iter().for_each(|part| apply(code, part));
        code.local_set(FIRST + index as u32);
    }
    for (slot, step) in program.outputs.iter().filter_map(|&slot| Some((slot, setters[slot]?))) {
        code.local_get(ADDRESS).local_get(FIRST + step).f64_store(at(slot));
    }
    code.end();
    function
}

fn apply(code: &mut InstructionSink, part: Part) {
    match part {
        Part::Unary(Unary::Negate) => code.f64_neg(),
        Part::Unary(Unary::Abs) => code.f64_abs(),
        Part::Unary(Unary::Sqrt) => code.f64_sqrt(),
        Part::Unary(Unary::Floor) => code.f64_floor(),
        Part::Unary(operator) => code.call(calls::unary(operator)),
        Part::Binary(Binary::Add) => code.f64_add(),
        Part::Binary(Binary::Subtract) => code.f64_sub(),
        Part::Binary(Binary::Multiply) => code.f64_mul(),
        Part::Binary(Binary::Divide) => code.f64_div(),
        Part::Binary(Binary::Min) => code.f64_min(),
        Part::Binary(Binary::Max) => code.f64_max(),
        Part::Binary(Binary::Power) => {
            code.local_set(B).local_set(A);
            code.local_get(B).f64_const(2.0.into()).f64_eq().if_(BlockType::Result(ValType::F64));
            code.local_get(A).local_get(A).f64_mul().else_();
            code.local_get(A).local_get(B).call(calls::binary(Binary::Power)).end()
        }
        // Neither less nor at least: one of them is undefined.
        Part::Binary(Binary::Less) => {
            code.local_set(B)
                .local_set(A)
                .f64_const(1.0.into())
                .f64_const(0.0.into())
                .f64_const(f64::NAN.into());
            code.local_get(A).local_get(B).f64_ge().select();
            code.local_get(A).local_get(B).f64_lt().select()
        }
        Part::Binary(operator) => code.call(calls::binary(operator)),
        Part::Select => {
            code.local_set(C).local_set(B).local_tee(A).local_get(C).local_get(B);
            code.local_get(A).f64_const(0.0.into()).f64_eq().select();
            code.local_get(A).local_get(A).f64_ne().select()
        }
    };
}
