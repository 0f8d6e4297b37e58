//! A quick exponential. Every population is decoded from its logarithm at every stage of every step, and
//! the standard function took a sixth of a run in wasm.

use std::f64::consts::LN_2;

const PARTS: usize = 64;

/// 2^(j/64), from its series, summed from the small end.
static POWERS: [f64; PARTS] = {
    let mut powers = [1.0; PARTS];
    let mut part = 0;
    while part < PARTS {
        let mut term = 24;
        while term > 0 {
            powers[part] = 1.0 + powers[part] * (LN_2 * part as f64 / PARTS as f64) / term as f64;
            term -= 1;
        }
        part += 1;
    }
    powers
};

/// The constants of [`exp`], for a compiler that writes it out.
pub struct Exponential;

impl Exponential {
    /// Beyond this, the standard function is used.
    pub const REACH: f64 = 700.0;
    pub const DENSITY: f64 = PARTS as f64 / LN_2;
    /// Adding this rounds to a whole number, and leaves that number in the low bits.
    pub const ROUNDER: f64 = (3_u64 << 51) as f64;
    /// ln 2/64 in two pieces, of which the first has so few digits that its multiples are exact.
    pub const HIGH: f64 = f64::from_bits(LN_2.to_bits() & !0xffff_ffff) / PARTS as f64;
    pub const LOW: f64 = (LN_2 - Self::HIGH * PARTS as f64 + 2.319_046_813_846_3e-17) / PARTS as f64;

    pub fn powers() -> &'static [f64; PARTS] {
        &POWERS
    }
}

#[inline(always)]
pub fn exp(x: f64) -> f64 {
    if !(-Exponential::REACH..Exponential::REACH).contains(&x) {
        return x.exp();
    }
    let shifted = x * Exponential::DENSITY + Exponential::ROUNDER;
    let count = shifted.to_bits();
    let whole = shifted - Exponential::ROUNDER;
    let rest = x - whole * Exponential::HIGH - whole * Exponential::LOW;
    let scale =
        f64::from_bits(POWERS[count as usize % PARTS].to_bits().wrapping_add((count / PARTS as u64) << 52));
    let square = rest * rest;
    scale
        + scale
            * (rest
                + square * (0.5 + rest * (1.0 / 6.0))
                + square * square * (1.0 / 24.0 + rest * (1.0 / 120.0)))
}

#[test]
fn it_is_within_two_roundings_of_the_standard_one() {
    let mut random = fastrand::Rng::with_seed(1);
    for reach in [1e-9, 1.0, 40.0, 720.0].repeat(20_000) {
        let x = reach * (2.0 * random.f64() - 1.0);
        assert!(exp(x).to_bits().abs_diff(x.exp().to_bits()) <= 2, "{x}");
    }
    assert!(exp(0.0) == 1.0 && exp(f64::NAN).is_nan());
}
