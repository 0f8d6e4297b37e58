use crate::{assert_near, scene};

#[test]
fn the_run_beside_the_diagram_does_what_the_diagram_says() {
    for model in ["full", "three"] {
        let limit =
            scene("age-structure-diagram", &format!("model={model}")).quantities.get("limit_fished").unwrap();
        for (factor, swings) in [(0.9, false), (1.08, true)] {
            let shown =
                scene("age-structure-diagram", &format!("model={model}, ln_alpha={}", factor * limit));
            let eggs: Vec<f64> = shown.pictures[1].data()[0].values.chunks(2).map(|point| point[1]).collect();
            let swing =
                |years: &[f64]| years.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max);
            let last = swing(&eggs[eggs.len() - 10..]);
            assert_eq!(last > 0.5 * swing(&eggs[..10]), swings, "{model} at {factor} of the limit");
            assert_eq!(shown.sentence.contains("your stock swings"), swings);
        }
    }
}

#[test]
fn the_exponent_of_a_stable_stock_is_the_log_of_its_largest_modulus() {
    for ln_alpha in [1.5, 2.0, 2.6] {
        let modulus = scene("age-structure-equilibria", &format!("rule=survivors, ln_alpha={ln_alpha}"))
            .quantities
            .get("spectral_radius");
        let exponent =
            scene("age-structure-orbits", &format!("ln_alpha={ln_alpha}")).quantities.get("exponent");
        assert_near(exponent.map(f64::exp), modulus.unwrap(), 0.005);
    }
}

#[test]
fn the_pyramid_is_saved_as_fish_by_age() {
    let saved = scene("age-structure-cycle", "start=rest, h=0").pictures[1].data();
    let fish = saved.iter().find(|series| series.name == "fish this year").unwrap();
    assert_eq!((fish.columns.join(", "), fish.values.len()), ("fish, age".into(), 2 * 40));
    // With no harvest, each class is half of the one before.
    assert_eq!([fish.values[1], fish.values[3], fish.values[2] / fish.values[0]], [1.0, 2.0, 0.5]);
}
