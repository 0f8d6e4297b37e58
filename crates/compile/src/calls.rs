//! The functions that compiled code leaves to this program, so that they give the interpreter's very numbers.

use bionomic_core::machine::{Bessel, Binary, Unary, quick_exp};

type One = extern "C" fn(f64) -> f64;
type Two = extern "C" fn(f64, f64) -> f64;

macro_rules! functions {
    (one: $($unary:ident),*; two: $($binary:expr),*) => {
        const UNARY: &[(Unary, One)] = &[$((Unary::$unary, {
            extern "C" fn call(value: f64) -> f64 {
                Unary::$unary.of(value)
            }
            call
        })),*];
        const BINARY: &[(Binary, Two)] = &[$(($binary, {
            extern "C" fn call(left: f64, right: f64) -> f64 {
                $binary.of(left, right)
            }
            call
        })),*];
    };
}

functions!(
    one: Exp, Ln, Sin, Cos, Asin, Atan, Sinh, Cosh, Tanh, Erfc;
    two: Binary::Power, Binary::ForgivingDivide, Binary::Bessel(Bessel::J), Binary::Bessel(Bessel::Y), Binary::Bessel(Bessel::I)
);

extern "C" fn quick(value: f64) -> f64 {
    quick_exp(value)
}

/// Those of one argument come first, and the quick exponential is the first of them.
pub const QUICK_EXP: u32 = 0;
pub const OF_ONE: usize = 1 + UNARY.len();
pub const COUNT: usize = OF_ONE + BINARY.len();

/// In this program's table.
pub fn places() -> impl Iterator<Item = u32> {
    let of_one =
        [quick as One].into_iter().chain(UNARY.iter().map(|entry| entry.1)).map(|call| call as usize);
    of_one.chain(BINARY.iter().map(|entry| entry.1 as usize)).map(|place| place as u32)
}

pub fn unary(operator: Unary) -> u32 {
    1 + UNARY.iter().position(|entry| entry.0 == operator).expect("any other is an instruction") as u32
}

pub fn binary(operator: Binary) -> u32 {
    (OF_ONE + BINARY.iter().position(|entry| entry.0 == operator).expect("any other is an instruction"))
        as u32
}
