//! The numbers that Canvas is to mark right. It rounds what a student types to four decimal places before it marks it.

/// Below this, four decimal places leave fewer than three digits.
const SMALL: f64 = 0.01;

pub struct Range {
    /// The student is asked to multiply the answer by ten to this power.
    pub power: i32,
    pub low: String,
    pub high: String,
}

impl Range {
    /// The ends are rounded as a student's number is, so rounding takes no right number outside.
    pub fn around(value: f64, tolerance: f64) -> Self {
        let tolerance = tolerance.abs();
        let is_small = tolerance < value.abs() && value.abs() < SMALL;
        let reaches_one = |power: &i32| value.abs() * 10f64.powi(*power) >= 1.0 - 1e-9;
        let power = if is_small { (3..300).step_by(3).find(reaches_one).unwrap_or(300) } else { 0 };
        let end = |number: f64| to_four_places(number * 10f64.powi(power));
        Self { power, low: end(value - tolerance), high: end(value + tolerance) }
    }

    /// To follow the task.
    pub fn note(&self) -> String {
        match self.power {
            0 => String::new(),
            power => format!(
                "<p><strong>Multiply your answer by 10<sup>{power}</sup> before you enter it,</strong> \
                 because the box keeps only four decimal places.</p>"
            ),
        }
    }
}

fn to_four_places(number: f64) -> String {
    match format!("{number:.4}").trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".into(),
        digits => digits.into(),
    }
}
