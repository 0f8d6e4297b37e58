//! The standard library's parser is the reference.

use bionomic_decimal::read_decimal;
use fastrand::Rng;

fn agrees(text: &str) {
    assert_eq!(read_decimal(text).map(f64::to_bits), text.parse().ok().map(f64::to_bits), "{text}");
}

#[test]
fn the_ends_of_the_range_and_known_hard_cases() {
    let cases = "0 -0 0e999999999999999999999 1e99999999999999999999 -1e-99999999999999999999 1e22 1e23 \
                 9007199254740993 9007199254740995 2.2250738585072011e-308 2.2250738585072012e-308 5e-324 \
                 2.4703282292062327e-324 2.4703282292062328e-324 1.7976931348623158e308 1.7976931348623159e308 \
                 9.9e309 1e310 1e-331";
    cases.split(' ').for_each(agrees);
    agrees(&format!("0.{}1e5001", "0".repeat(5000)));
    agrees(&format!("{}e-5000", "7".repeat(5000)));
    assert_eq!(["inf", "NaN", "infinity"].map(read_decimal), [None; 3]);
}

#[test]
fn any_short_text_is_read_or_refused_alike() {
    let mut random = Rng::with_seed(1);
    let signs = Vec::from_iter("00159..eE+- _é".chars());
    for _ in 0..100_000 {
        agrees(&String::from_iter((0..random.usize(..8)).map(|_| signs[random.usize(..signs.len())])));
    }
}

#[test]
fn any_float_is_read_alike_at_any_precision() {
    let mut random = Rng::with_seed(2);
    for _ in 0..3000 {
        let digits = random.usize(..22);
        let ordinary = random.f64() * 10f64.powi(random.i32(-30..30));
        agrees(&format!("{ordinary:.digits$e}"));
        agrees(&format!("{:.digits$e}", f64::from_bits(random.u64(..f64::INFINITY.to_bits()))));
    }
}

/// The exact mean of a float and the next, digit by digit.
fn halfway(bits: u64) -> String {
    let [low, high] =
        [bits, bits + 1].map(|bits| format!("{:01400.1080}", f64::from_bits(bits)).replace('.', ""));
    let mut sums = Vec::from_iter(low.bytes().zip(high.bytes()).map(|(a, b)| 5 * (a + b - 2 * b'0')));
    for index in (1..sums.len()).rev() {
        sums[index - 1] += sums[index] / 10;
        sums[index] %= 10;
    }
    String::from_iter(sums.iter().map(|digit| char::from(b'0' + digit)))
}

#[test]
fn a_tie_goes_to_the_even_float_and_the_least_excess_breaks_it() {
    let mut random = Rng::with_seed(3);
    for round in 0..60 {
        let bits = random.u64(..if round % 3 == 0 { 1 << 53 } else { f64::MAX.to_bits() });
        let digits = halfway(bits);
        assert_eq!(read_decimal(&format!("{digits}e-1081")), Some(f64::from_bits(bits + bits % 2)));
        assert_eq!(read_decimal(&format!("{digits}.0001e-1081")), Some(f64::from_bits(bits + 1)));
    }
}
