//! Numbers as a reader sees them.

/// From this power of ten, a number is written with its exponent.
const FIRST_LARGE_POWER: i32 = 9;

/// Rounds to `digits` significant figures, keeping every whole digit and dropping trailing zeros.
pub fn number(value: f64, digits: usize) -> String {
    written(value, digits, FIRST_LARGE_POWER)
}

/// A tick's label. On an axis that reaches a number with an exponent, the millions have one too.
pub(crate) fn among(value: f64, largest: f64) -> String {
    written(value, 6, if largest < 10_f64.powi(FIRST_LARGE_POWER) { FIRST_LARGE_POWER } else { 6 })
}

fn written(value: f64, digits: usize, first_large_power: i32) -> String {
    let size = value.abs();
    if size == 0.0 {
        return "0".into();
    }
    if !size.is_finite() {
        return "undefined".into();
    }
    let sign = if value < 0.0 { "−" } else { "" };
    let scientific = format!("{size:.*e}", digits.saturating_sub(1));
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let power: i32 = exponent.parse().unwrap_or(0);
    if !(-4..first_large_power).contains(&power) {
        let raised: String = exponent.chars().map(superscript).collect();
        return format!("{sign}{}×10{raised}", trimmed(mantissa));
    }
    let fixed = format!("{size:.*}", (digits as i32 - 1 - power).max(0) as usize);
    let mut text = trimmed(&fixed).to_string();
    let whole = text.find('.').unwrap_or(text.len());
    if whole > 4 {
        (1..whole).rev().skip(2).step_by(3).for_each(|index| text.insert(index, ','));
    }
    format!("{sign}{text}")
}

fn trimmed(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

fn superscript(character: char) -> char {
    character.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻')
}
