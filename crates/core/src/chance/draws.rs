//! Standard normal draws. Links and lessons store seeds, so nothing here may ever change.
//!
//! A draw depends only on its key and its lane, and not on what was drawn before. The bits are SplitMix64's
//! (Steele, Lea and Flood, 2014), and each half of a word makes a normal by the ziggurat of Marsaglia and Tsang (2000).

use std::sync::OnceLock;

use crate::expression::exp;

const LAYERS: usize = 1024;
/// Where the tail begins, and the area of each layer under exp(−x²/2).
const TAIL: f64 = 4.038849846109505;
const AREA: f64 = 0.0012263246463530852;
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
        let Ziggurat { cores, layers } = ziggurat();
        let normal = |bits: u32, counter: u64| {
            let (unit, inner) = cores[bits as usize % LAYERS];
            let place = odd(bits);
            let is_inside = place.wrapping_add_unsigned(inner).cast_unsigned() < 2 * inner;
            size * if is_inside { f64::from(place) * unit } else { beyond(layers, bits, counter) }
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

/// An odd number within ±2²², from the bits that do not choose the layer.
#[inline(always)]
fn odd(bits: u32) -> i32 {
    (bits as i32 >> 9) | 1
}

#[derive(Clone, Copy)]
struct Layer {
    /// Its half-width, over 2²².
    unit: f64,
    /// Within this, it lies wholly under the curve.
    inner: f64,
    bottom: f64,
    top: f64,
}

struct Ziggurat {
    /// Each layer's unit, and how many of them surely lie under the curve. They are kept apart to stay in the cache.
    cores: [(f64, u32); LAYERS],
    layers: [Layer; LAYERS],
}

fn ziggurat() -> &'static Ziggurat {
    static TABLE: OnceLock<Box<Ziggurat>> = OnceLock::new();
    TABLE.get_or_init(|| {
        let mut width = AREA / libm::exp(-0.5 * TAIL * TAIL);
        let mut bottom = 0.0;
        let layers = std::array::from_fn(|_| {
            let top = (bottom + AREA / width).min(1.0);
            let inner = libm::sqrt(-2.0 * libm::log(top));
            let layer = Layer { unit: width / f64::from(1 << 22), inner, bottom, top };
            (width, bottom) = (inner, top);
            layer
        });
        Box::new(Ziggurat {
            cores: layers.map(|layer| (layer.unit, (layer.inner / layer.unit) as u32)),
            layers,
        })
    })
}

/// For the one draw in 200 that falls outside its layer's core.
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
        let x = f64::from(odd(bits)) * unit;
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
