//! The paper's parameter sets, as changes to its set (24).

pub type Set = &'static [(&'static str, f64)];

pub const SET_25: Set = &[("s", 3.0), ("p", 0.5), ("q", 0.01), ("alpha0", 0.1), ("c", 0.001)];
pub const SET_25_CORRECTED: Set =
    &[("s", 3.0), ("p", 0.5), ("q", 0.01), ("alpha0", 0.1), ("c", 0.001), ("beta1", 0.001)];

macro_rules! set_27 {
    ($($change:expr),*) => {
        &[("s", 0.002_929_69), ("K", 64.0), ("L", 0.5), ("p", 1.0), ("alpha0", 2.75), ("alpha1", 1.16875), ("alpha2", 0.03125),
          ("beta1", 0.001_464_84), ("beta2", 0.001_464_84), ("c", 0.1875), ("m", 0.5), $($change),*]
    };
}

/// The value of `n` that set (27) prints, and the one that gives its printed results.
pub const PRINTED_N: (&str, f64) = ("n", 1.6667);
const CORRECTED_N: (&str, f64) = ("n", 1.16667);

pub const SET_27: Set = set_27![PRINTED_N, ("tau", 0.6)];
pub const SET_27_CORRECTED: Set = set_27![CORRECTED_N, ("tau", 0.6)];
