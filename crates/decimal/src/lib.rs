//! Stands in for `str::parse::<f64>`, whose table of powers a chapter's 600 kB cannot afford. One call of that,
//! anywhere in a chapter's wasm, brings the table back.

/// A halfway point between two floats has at most 768 digits. Later ones matter only in not being all zeros.
const MOST_DIGITS: usize = 770;
const LEAST_EXPONENT: i64 = f64::MIN_EXP as i64 - 1;

/// The float nearest to a text such as `-1.5e3`, `.5` or `2.`, with ties going to the even one. It is infinite if
/// the number is too large. The words `inf` and `NaN` are not numbers.
///
/// ```
/// assert_eq!(bionomic_decimal::read_decimal("-1.5e3"), Some(-1500.0));
/// ```
pub fn read_decimal(text: &str) -> Option<f64> {
    let (is_negative, unsigned) = signed(text.as_bytes());
    let (mantissa, mut power) = match unsigned.iter().position(|byte| matches!(byte, b'e' | b'E')) {
        Some(at) => (&unsigned[..at], exponent(&unsigned[at + 1..])?),
        None => (unsigned, 0),
    };
    let mut digits = Vec::new();
    let mut has_point = false;
    for &byte in mantissa {
        if byte == b'.' && !has_point {
            has_point = true;
            continue;
        }
        let digit = digit(byte)?;
        power -= i64::from(has_point);
        if digits.len() == MOST_DIGITS {
            digits[MOST_DIGITS - 1] |= u8::from(digit != 0);
            power += 1;
        } else if digit != 0 || !digits.is_empty() {
            digits.push(digit);
        }
    }
    let size = nearest(&digits, power);
    (mantissa.len() > usize::from(has_point)).then_some(if is_negative { -size } else { size })
}

fn signed(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn digit(byte: u8) -> Option<u8> {
    byte.is_ascii_digit().then(|| byte - b'0')
}

fn exponent(text: &[u8]) -> Option<i64> {
    let (is_negative, digits) = signed(text);
    let size =
        digits.iter().try_fold(0, |size, &byte| Some((10 * size + i64::from(digit(byte)?)).min(1 << 40)))?;
    (!digits.is_empty()).then_some(if is_negative { -size } else { size })
}

/// To `digits` × 10^`power`.
fn nearest(digits: &[u8], power: i64) -> f64 {
    let magnitude = digits.len() as i64 + power;
    if digits.is_empty() || magnitude < -330 {
        0.0
    } else if magnitude > 310 {
        f64::INFINITY
    } else if digits.len() <= 15 && power.abs() <= 22 {
        // Both are exact, so only the last operation rounds.
        let whole = digits.iter().fold(0.0, |whole, &digit| 10.0 * whole + f64::from(digit));
        let scale = (0..power.abs()).fold(1.0, |scale, _| 10.0 * scale);
        if power < 0 { whole / scale } else { whole * scale }
    } else {
        by_long_division(digits, power)
    }
}

fn by_long_division(digits: &[u8], power: i64) -> f64 {
    let limbs = (digits.len() + power.unsigned_abs() as usize) / 9 + 2;
    let mut top = Whole(vec![0; limbs]);
    let mut bottom = Whole(vec![0; limbs]);
    digits.iter().for_each(|&digit| top.multiply_and_add(10, digit));
    bottom.multiply_and_add(1, 1);
    let scaled = if power < 0 { &mut bottom } else { &mut top };
    (0..power.abs()).for_each(|_| scaled.multiply_and_add(10, 0));

    // The number stays top/bottom × 2^exponent, while the fraction is brought into [1, 2), or below if subnormal.
    let mut exponent = 0;
    while top.0 >= bottom.0 {
        bottom.multiply_and_add(2, 0);
        exponent += 1;
    }
    while top.0 < bottom.0 && exponent > LEAST_EXPONENT {
        top.multiply_and_add(2, 0);
        exponent -= 1;
    }
    let mut bits = 0;
    for _ in 0..f64::MANTISSA_DIGITS {
        bits *= 2;
        if top.0 >= bottom.0 {
            top.subtract(&bottom);
            bits += 1;
        }
        top.multiply_and_add(2, 0);
    }
    bits += u64::from(top.0 > bottom.0 || top.0 == bottom.0 && bits % 2 == 1);
    // The leading bit, and any carry from rounding, add to the exponent's field.
    let field = ((exponent - LEAST_EXPONENT) as u64) << (f64::MANTISSA_DIGITS - 1);
    f64::from_bits((field + bits).min(f64::INFINITY.to_bits()))
}

/// In base 2³², with the highest limb first, so that two of one length compare as their vectors do.
struct Whole(Vec<u32>);

impl Whole {
    fn multiply_and_add(&mut self, factor: u8, term: u8) {
        let mut carry = u64::from(term);
        for limb in self.0.iter_mut().rev() {
            carry += u64::from(*limb) * u64::from(factor);
            *limb = carry as u32;
            carry >>= 32;
        }
    }

    fn subtract(&mut self, other: &Self) {
        let mut borrow = 0;
        for (limb, taken) in self.0.iter_mut().zip(&other.0).rev() {
            borrow += i64::from(*limb) - i64::from(*taken);
            *limb = borrow as u32;
            borrow >>= 32;
        }
    }
}
