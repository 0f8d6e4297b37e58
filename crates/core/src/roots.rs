//! The root of a function of one variable, inside a bracket.

/// Chandrupatla's method: inverse quadratic steps where they are safe, bisection elsewhere.
/// The ends are `(x, f(x))` with values of opposite sign. `None` if `f` is undefined on the way.
pub fn bracketed(f: &mut dyn FnMut(f64) -> Option<f64>, a: (f64, f64), b: (f64, f64)) -> Option<f64> {
    const MOST_STEPS: usize = 100;
    let resolution = 2.0 * f64::EPSILON * a.0.abs().max(b.0.abs());
    let mut newest = a;
    let mut opposite = b;
    let mut fraction = 0.5;
    for _ in 0..MOST_STEPS {
        let least = resolution / (opposite.0 - newest.0).abs();
        if least >= 0.5 || least.is_nan() || newest.1 == 0.0 || opposite.1 == 0.0 {
            break;
        }
        let x = newest.0 + f64::clamp(fraction, least, 1.0 - least) * (opposite.0 - newest.0);
        let value = f(x).filter(|value| !value.is_nan())?;
        let dropped =
            if (value > 0.0) == (newest.1 > 0.0) { newest } else { std::mem::replace(&mut opposite, newest) };
        newest = (x, value);

        let (x1, f1) = newest;
        let (x2, f2) = opposite;
        let (x3, f3) = dropped;
        let spread = (x1 - x2) / (x3 - x2);
        let rise = (f1 - f2) / (f3 - f2);
        fraction = if rise * rise < spread && (1.0 - rise).powi(2) < 1.0 - spread {
            f1 / (f2 - f1) * f3 / (f2 - f3) + (x3 - x1) / (x2 - x1) * f1 / (f3 - f1) * f2 / (f3 - f2)
        } else {
            0.5
        };
    }
    Some(if newest.1.abs() < opposite.1.abs() { newest.0 } else { opposite.0 })
}
