//! The model file, at a figure's settings.

use bionomic_figures::Settings;

const MODEL: &str = include_str!("ages.model");

/// Each name in the file that is not the figures' own, with theirs.
const RENAMED: [(&str, &str); 3] =
    [("survivors", "rule"), ("living[1..12]", "survival"), ("laying[1..12]", "fecundity")];

pub fn at(settings: &Settings) -> String {
    let set = |line: &str| {
        let (name, rest) = line.strip_prefix("par ")?.split_once(" = ")?;
        let control = RENAMED.iter().find(|pair| pair.0 == name).map_or(name, |pair| pair.1);
        let values = settings.get(control).map(|_| settings.list(control))?;
        let values = if values.iter().all(|value| *value == values[0]) { &values[..1] } else { values };
        let description = rest.find(' ').map_or("", |end| &rest[end..]);
        Some(format!(
            "par {name} = {}{description}",
            Vec::from_iter(values.iter().map(f64::to_string)).join(", ")
        ))
    };
    MODEL.lines().map(|line| set(line).unwrap_or(line.into()) + "\n").collect()
}

#[test]
fn the_file_and_the_leslie_matrix_are_one_model() {
    use bionomic_core::Model;
    use bionomic_core::integrate::{Output, Tolerances, solve};

    let figure = crate::figure("age-structure-fishery").unwrap();
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..12 {
        let mut settings = figure.defaults().with(&[
            ("p", 0.2 + 0.7 * random.f64()),
            ("h", 0.5 * random.f64()),
            ("R", random.f64()),
            ("ln_alpha", 2.0 * random.f64() - 0.3),
            ("n", f64::from(random.u8(3..30))),
            ("rule", f64::from(random.bool())),
            ("delay", f64::from(random.bool())),
        ]);
        for name in ["survival", "fecundity"] {
            settings.set_list(name, (0..12).map(|_| 50.0 + 100.0 * random.f64()).collect());
        }
        let model = Model::parse(&figure.model_text(&settings).unwrap()).unwrap();
        let found =
            solve(&model.system(), Output::At(&[0.0, 20.0]), Tolerances::default()).unwrap().last_state();
        let mut ages = super::Ages::of(&settings);
        let expected = ages.run(ages.nudged(settings["ln_alpha"]), settings["ln_alpha"], 20).remove(20);
        assert!(
            found.len() == expected.len()
                && found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-9 * expected[0].abs())
        );
    }
}
