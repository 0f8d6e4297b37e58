//! A tape as a loop over a batch's lanes, in SIMD.

use std::sync::atomic::AtomicU64;

use bionomic_core::machine::{Binary, Exponential, LANES, Program, Unary};
use wasm_encoder::{BlockType, Function, InstructionSink, ValType};

use crate::calls;
use crate::module::{Part, at, parts, setters};

/// Pairs of lanes in one turn of the loop. A step is a long chain, and a processor can work on several at once.
const PAIRS: usize = 4;
/// A browser allows a function 50,000 locals.
const MOST_LOCALS: usize = 4000;

const ADDRESS: u32 = 0;
const LANES_LEFT: u32 = 1;
// Locals for what is needed twice. Each step's own come after them, and then each output's.
const A: u32 = 2;
const B: u32 = 3;
const C: u32 = 4;
const FIRST: u32 = 5;

pub fn function(program: Program, carried: usize) -> Function {
    let setters = setters(program);
    let values = program.steps.len() + carried;
    let pairs = if values * PAIRS <= MOST_LOCALS { PAIRS } else { 1 };
    let local = |value: usize, pair: usize| FIRST + (value * pairs + pair) as u32;
    let read = |code: &mut InstructionSink, slot: usize, pair: usize| {
        match setters[slot] {
            Some(step) => code.local_get(local(step as usize, pair)),
            None => code.local_get(ADDRESS).v128_load(at(slot * LANES + 2 * pair)),
        };
    };
    let mut function = Function::new([((3 + (values + 2) * pairs) as u32, ValType::V128)]);
    let code = &mut function.instructions();
    code.loop_(BlockType::Empty);
    for (index, step) in program.steps.iter().enumerate() {
        let (operands, parts) = parts(step.operation);
        let (last, earlier) = parts.split_last().expect("an operation does something");
        let is_staged = matches!(last, Part::Unary(Unary::Exp));
        for pair in 0..pairs {
            operands.iter().for_each(|&slot| read(code, slot as usize, pair));
            if is_staged { earlier } else { &parts[..] }.iter().for_each(|&part| apply(code, part));
            code.local_set(local(index, pair));
            pin(code, local(index, pair));
        }
        if is_staged {
            let spare = |pair: usize| [0, 1].map(|which| local(values + which, pair));
            exps(
                code,
                &Vec::from_iter((0..pairs).map(|pair| [local(index, pair), spare(pair)[0], spare(pair)[1]])),
            );
        }
    }
    for pair in 0..pairs {
        // An output may be an input, so none is written over until all are read.
        for (index, &slot) in program.outputs.iter().enumerate() {
            if index < carried {
                read(code, slot, pair);
                code.local_set(local(program.steps.len() + index, pair));
            } else {
                read(code.local_get(ADDRESS), slot, pair);
                code.v128_store(at((program.slots + index) * LANES + 2 * pair));
            }
        }
        for index in 0..carried {
            code.local_get(ADDRESS).local_get(local(program.steps.len() + index, pair));
            code.v128_store(at((1 + index) * LANES + 2 * pair));
        }
    }
    code.local_get(ADDRESS).i32_const(16 * pairs as i32).i32_add().local_set(ADDRESS);
    code.local_get(LANES_LEFT).i32_const(2 * pairs as i32).i32_sub().local_tee(LANES_LEFT);
    code.i32_const(0).i32_gt_s().br_if(0).end().end();
    function
}

/// Read from memory, which takes one instruction. A constant in the code takes four, each time.
static CONSTANTS: [f64; 12] = [
    0.0,
    0.5,
    1.0,
    2.0,
    1.0 / 6.0,
    1.0 / 24.0,
    1.0 / 120.0,
    Exponential::REACH,
    Exponential::DENSITY,
    Exponential::ROUNDER,
    Exponential::HIGH,
    Exponential::LOW,
];

/// Puts one of the [`CONSTANTS`] in both lanes.
fn both<'a, 'b>(code: &'a mut InstructionSink<'b>, value: f64) -> &'a mut InstructionSink<'b> {
    let constant = CONSTANTS.iter().find(|known| **known == value).expect("it is among the constants");
    code.i32_const(0).v128_load64_splat(at(std::ptr::from_ref(constant).expose_provenance() / 8))
}

/// Calls a function on each lane of these locals.
fn by_lane(code: &mut InstructionSink, call: u32, operands: &[u32]) {
    for lane in [0, 1] {
        operands.iter().for_each(|&local| _ = code.local_get(local).f64x2_extract_lane(lane));
        code.call(call);
        if lane == 0 {
            code.f64x2_splat()
        } else {
            code.f64x2_replace_lane(1)
        };
    }
}

fn apply(code: &mut InstructionSink, part: Part) {
    match part {
        Part::Unary(Unary::Negate) => _ = code.f64x2_neg(),
        Part::Unary(Unary::Abs) => _ = code.f64x2_abs(),
        Part::Unary(Unary::Sqrt) => _ = code.f64x2_sqrt(),
        Part::Unary(Unary::Floor) => _ = code.f64x2_floor(),
        Part::Unary(Unary::Exp) => {
            exps(code.local_set(A), &[[A, B, C]]);
            code.local_get(A);
        }
        Part::Unary(operator) => by_lane(code.local_set(A), calls::unary(operator), &[A]),
        Part::Binary(Binary::Add) => _ = code.f64x2_add(),
        Part::Binary(Binary::Subtract) => _ = code.f64x2_sub(),
        Part::Binary(Binary::Multiply) => _ = code.f64x2_mul(),
        Part::Binary(Binary::Divide) => _ = code.f64x2_div(),
        // The quick forms pass over a NaN on the right, which is then put back.
        Part::Binary(Binary::Min) => {
            _ = code.local_tee(B).f64x2_pmin().local_get(B).local_get(B).f64x2_ne().v128_or()
        }
        Part::Binary(Binary::Max) => {
            _ = code.local_tee(B).f64x2_pmax().local_get(B).local_get(B).f64x2_ne().v128_or()
        }
        Part::Binary(Binary::Power) => {
            both(code.local_set(B).local_set(A).local_get(B), 2.0).f64x2_eq().i64x2_all_true();
            code.if_(BlockType::Result(ValType::V128)).local_get(A).local_get(A).f64x2_mul().else_();
            by_lane(code, calls::binary(Binary::Power), &[A, B]);
            code.end();
        }
        // A mask of all ones is a NaN.
        Part::Binary(Binary::Less) => {
            both(code.local_set(B).local_set(A), 1.0).local_get(A).local_get(B).f64x2_ge().v128_not();
            code.local_get(A).local_get(B).f64x2_lt().v128_bitselect();
        }
        Part::Binary(operator) => by_lane(code.local_set(B).local_set(A), calls::binary(operator), &[A, B]),
        Part::Select => {
            code.local_set(C).local_set(B).local_set(A).local_get(C).local_get(B).local_get(A);
            both(code, 0.0).f64x2_eq().v128_bitselect().local_get(A).local_get(A).f64x2_ne().v128_or();
        }
    }
}

/// Nothing reads this.
static SCRAP: [AtomicU64; 2] = [const { AtomicU64::new(0) }; 2];

/// A browser puts off each sum until it is needed, which would take the pairs one after another. A store keeps them side by side.
fn pin(code: &mut InstructionSink, local: u32) {
    code.i32_const(0).local_get(local).v128_store(at(SCRAP.as_ptr().expose_provenance() / 8));
}

/// The core's quick exponential, operation for operation, of the first of each three locals and in its place.
fn exps(code: &mut InstructionSink, all: &[[u32; 3]]) {
    for (index, &[value, ..]) in all.iter().enumerate() {
        both(code.local_get(value).f64x2_abs(), Exponential::REACH).f64x2_lt();
        if index > 0 {
            code.v128_and();
        }
    }
    code.i64x2_all_true().if_(BlockType::Empty);
    for &[value, scale, whole] in all {
        both(both(code.local_get(value), Exponential::DENSITY).f64x2_mul(), Exponential::ROUNDER).f64x2_add();
        both(code.local_tee(scale), Exponential::ROUNDER).f64x2_sub().local_set(whole);
        pin(code, whole);
    }
    for &[rest, _, whole] in all {
        both(code.local_get(rest).local_get(whole), Exponential::HIGH).f64x2_mul().f64x2_sub();
        both(code.local_get(whole), Exponential::LOW).f64x2_mul().f64x2_sub().local_set(rest);
        pin(code, rest);
    }
    let powers = Exponential::powers();
    let table = at(powers.as_ptr().expose_provenance() / 8);
    for &[_, scale, _] in all {
        for lane in [2, 0] {
            code.local_get(scale).i32x4_extract_lane(lane).i32_const(powers.len() as i32 - 1).i32_and();
            code.i32_const(3).i32_shl();
        }
        code.v128_load64_zero(table).v128_load64_lane(table, 1);
        code.local_get(scale).i32_const(powers.len().ilog2() as i32).i64x2_shr_u();
        code.i32_const(52).i64x2_shl().i64x2_add().local_set(scale);
    }
    for &[rest, _, square] in all {
        code.local_get(rest).local_get(rest).local_get(rest).f64x2_mul().local_tee(square);
        both(both(code, 0.5).local_get(rest), 1.0 / 6.0).f64x2_mul().f64x2_add().f64x2_mul().f64x2_add();
        code.local_get(square).local_get(square).f64x2_mul();
        both(both(code, 1.0 / 24.0).local_get(rest), 1.0 / 120.0)
            .f64x2_mul()
            .f64x2_add()
            .f64x2_mul()
            .f64x2_add();
        pin(code.local_set(rest), rest);
    }
    for &[value, scale, _] in all {
        code.local_get(scale).local_get(scale).local_get(value).f64x2_mul().f64x2_add().local_set(value);
    }
    code.else_();
    for &[value, ..] in all {
        by_lane(code, calls::QUICK_EXP, &[value]);
        code.local_set(value);
    }
    code.end();
}
