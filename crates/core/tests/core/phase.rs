use bionomic_core::phase::{attracts_from_each_side, direction_field, nullclines, zero_contour};

use crate::{assert_close, model};

#[test]
fn competition_has_four_nullclines_however_it_is_written() {
    for text in ["x' = x(3 - x - y)\ny' = y(2 - 0.5x - y)", "x' = 3x - x^2 - x y\ny' = 2y - 0.5x y - y^2"] {
        let found = nullclines(&model(text).system(), [(0.0, 5.0); 2]);
        assert_eq!(found.len(), 4);
        type Line = fn(f64, f64) -> f64;
        let lines: [(usize, Line); 4] =
            [(0, |x, _| x), (0, |x, y| 3.0 - x - y), (1, |_, y| y), (1, |x, y| 2.0 - 0.5 * x - y)];
        for (state, line) in lines {
            let on_it = |points: &[[f64; 2]]| {
                points.len() > 20 && points.iter().all(|&[x, y]| line(x, y).abs() < 1e-7)
            };
            assert!(found.iter().any(|curve| curve.state == state && on_it(&curve.points)));
        }
    }
}

#[test]
fn a_circle_is_one_closed_curve_and_a_pole_is_none() {
    let circle = zero_contour(&mut |[x, y]| x * x + y * y - 1.0, [(-2.0, 2.0); 2], 30);
    assert_eq!((circle.len(), circle[0].first()), (1, circle[0].last()));
    circle[0].iter().for_each(|[x, y]| assert_close(x.hypot(*y), 1.0, 1e-12));
    assert!(zero_contour(&mut |[x, y]| 1.0 / (x - y - 0.31), [(-2.0, 2.0); 2], 30).is_empty());
}

#[test]
fn the_direction_field_leaves_out_undefined_points() {
    let arrows = direction_field(&model("x' = sqrt(x)\ny' = -y").system(), [(-2.0, 2.0), (0.0, 2.0)], [2, 1]);
    assert_eq!(arrows, [([1.0, 1.0], [1.0, -1.0])]);
}

#[test]
fn a_fold_attracts_from_above_only() {
    assert_eq!(attracts_from_each_side(&model("x' = x(1 - x) - 0.25").system(), 0.5, 1e-3), [false, true]);
}

#[test]
fn pieces_that_leave_the_window_are_not_joined() {
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..50 {
        let [a, b, c, d] = [0; 4].map(|_| 12.0 * random.f64() - 6.0);
        let waves = &mut |[x, y]: [f64; 2]| (a * x + b * y).sin() + (c * x + d * y).cos() - 0.3;
        for line in zero_contour(waves, [(0.0, 1.0); 2], 20) {
            let within_a_cell =
                |pair: &[[f64; 2]]| (0..2).all(|axis| (pair[0][axis] - pair[1][axis]).abs() < 0.0501);
            assert!(line.windows(2).all(within_a_cell), "{a} {b} {c} {d}");
        }
    }
}
