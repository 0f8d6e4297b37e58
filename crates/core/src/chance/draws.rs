//! Standard normal draws. Links and lessons store seeds, so nothing here may ever change.
//!
//! A draw depends only on its key and its lane, and not on what was drawn before. The bits are SplitMix64's
//! (Steele, Lea and Flood, 2014), and each half of a word makes a normal by the ziggurat of Marsaglia and Tsang (2000).

use std::sync::OnceLock;

use crate::expression::exp;

const LAYERS: usize = 256;
/// Where the tail begins, and the area of each layer under exp(−x²/2).
const TAIL: f64 = 3.654_152_885_361_009;
const AREA: f64 = 0.004_928_673_233_974_658;
const GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// Names one stream of draws.
#[derive(Clone, Copy, Debug)]
pub(super) struct Key(u64);

#[inline(always)]
fn mixed(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

impl Key {
    /// By the noise's name, so that one keeps its luck when another is added.
    pub fn new(seed: u64, name: &str) -> Self {
        name.bytes().fold(Self(0).and(seed), |key, byte| key.and(byte.into()))
    }

    pub fn and(self, part: u64) -> Self {
        Self(mixed(self.0 ^ mixed(part.wrapping_add(GAMMA))))
    }

    /// Draws with this standard deviation.
    pub fn fill(self, lanes: &mut [f64], size: f64) {
        let layers = layers();
        let normal = |bits: u32, counter: u64| {
            let Layer { unit, inner, .. } = layers[bits as usize % LAYERS];
            let x = odd(bits) * unit;
            size * if x.abs() < inner { x } else { beyond(layers, bits, counter) }
        };
        let mut counter = self.0;
        let (pairs, last) = lanes.as_chunks_mut();
        for pair in pairs {
            counter = counter.wrapping_add(GAMMA);
            let word = mixed(counter);
            *pair = [normal(word as u32, counter), normal((word >> 32) as u32, counter)];
        }
        counter = counter.wrapping_add(GAMMA);
        last.iter_mut().for_each(|lane| *lane = normal(mixed(counter) as u32, counter));
    }
}

/// An odd number within ±2²⁴, from the bits that do not choose the layer.
#[inline(always)]
fn odd(bits: u32) -> f64 {
    f64::from((bits as i32 >> 7) | 1)
}

#[derive(Clone, Copy)]
struct Layer {
    /// Its half-width, over 2²⁴.
    unit: f64,
    /// Within this, it lies wholly under the curve.
    inner: f64,
    bottom: f64,
    top: f64,
}

fn layers() -> &'static [Layer; LAYERS] {
    static TABLE: OnceLock<[Layer; LAYERS]> = OnceLock::new();
    TABLE.get_or_init(|| {
        let mut width = AREA / libm::exp(-0.5 * TAIL * TAIL);
        let mut bottom = 0.0;
        std::array::from_fn(|_| {
            let top = (bottom + AREA / width).min(1.0);
            let inner = libm::sqrt(-2.0 * libm::log(top));
            let layer = Layer { unit: width / f64::from(1 << 24), inner, bottom, top };
            (width, bottom) = (inner, top);
            layer
        })
    })
}

/// For the one draw in seventy that falls outside its layer's core.
#[cold]
#[inline(never)]
fn beyond(layers: &[Layer; LAYERS], mut bits: u32, counter: u64) -> f64 {
    let mut counter = mixed(!counter ^ u64::from(bits));
    let mut word = || {
        counter = counter.wrapping_add(GAMMA);
        mixed(counter)
    };
    let uniform = |word: u64| ((word >> 12) as i64 as f64 + 0.5) / (1_u64 << 52) as f64;
    loop {
        let Layer { unit, inner, bottom, top } = layers[bits as usize % LAYERS];
        let x = odd(bits) * unit;
        if x.abs() < inner {
            return x;
        }
        if bottom == 0.0 {
            loop {
                let excess = -libm::log(uniform(word())) / TAIL;
                if -2.0 * libm::log(uniform(word())) > excess * excess {
                    return (TAIL + excess).copysign(x);
                }
            }
        }
        if bottom + uniform(word()) * (top - bottom) < exp(-0.5 * x * x) {
            return x;
        }
        bits = word() as u32;
    }
}
