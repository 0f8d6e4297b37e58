//! What every figure must do, at any setting.

use bionomic_figures::{Figure, Input, Scene, Settings, html};
use bionomic_papers::figures;
use bionomic_plot::{Theme, estimate_width, to_svg};

fn shaken(figure: &Figure, random: &mut fastrand::Rng) -> Settings {
    let mut settings = figure.defaults();
    for control in &figure.controls {
        let value = |_| match (&control.input, random.u8(..8)) {
            (_, 0..3) => control.default,
            (_, end @ 3..5) => control.ends()[usize::from(end - 3)],
            (Input::Slider(scale), _) if control.is_whole => scale.value(random.f64()).round(),
            (Input::Slider(scale) | Input::List(_, scale), _) => scale.value(random.f64()),
            (Input::Choice(options), _) => random.usize(..options.len()) as f64,
        };
        settings.set_list(&control.name, control.defaults().into_iter().map(value).collect());
    }
    settings
}

/// A job is run to its end only if `wholly`.
fn check(figure: &Figure, settings: &Settings, wholly: bool) {
    let link = figure.link(settings);
    let scene = if wholly { figure.compute(settings) } else { figure.sketch(settings) };
    let scene = scene.unwrap_or_else(|fault| panic!("{link}: {fault}"));
    let words = html::findings(&scene, figure.wording(&scene));
    let sentence = figure.wording(&scene).html(&scene.sentence);
    assert!(!sentence.is_empty() && !sentence.contains("\"null\""), "{link}: {sentence}");
    assert!(!scene.pictures.is_empty() && !words.contains(['$', '{', '}']), "{link}: {words}");
    for picture in &scene.pictures {
        assert!(
            picture.data().iter().all(|series| !series.name.is_empty()),
            "{link}: a series of “{}” has no name",
            picture.description()
        );
        let svg = to_svg(&picture.lay_out([332.0, 200.0], &estimate_width), Theme::Light);
        let mut parts = svg.split('"').filter(|part| !part.starts_with("data:"));
        assert!(parts.all(|part| !part.contains("NaN") && !part.contains("undefined")), "{link}");
    }
}

#[test]
fn every_control_can_go_to_its_ends() {
    for figure in figures() {
        for control in &figure.controls {
            for end in control.ends() {
                let mut settings = figure.defaults();
                settings.set_list(&control.name, vec![end; control.defaults().len()]);
                check(figure, &settings, false);
            }
        }
    }
}

#[test]
fn any_mix_of_settings_draws_and_survives_its_link() {
    let mut random = fastrand::Rng::with_seed(3);
    for figure in figures() {
        for round in 0..30 {
            let settings = shaken(figure, &mut random);
            check(figure, &settings, round < 3);
            let pairs = figure.write(&settings);
            assert_eq!(
                figure.read(pairs.iter().map(|(name, text)| (*name, text.as_str()))),
                (settings, Vec::new())
            );
        }
    }
}

#[test]
fn every_scene_crosses_to_a_worker_whole() {
    for figure in figures() {
        let scene = figure.compute(&figure.defaults()).unwrap();
        let crossed: Scene = postcard::from_bytes(&postcard::to_allocvec(&scene).unwrap()).unwrap();
        // As text, since a map's blank cells are NaN.
        assert!(format!("{crossed:?}") == format!("{scene:?}"), "{}", figure.id);
    }
}

#[test]
fn presets_stay_within_the_sliders_and_few_controls_show() {
    for figure in figures() {
        assert!((1..=4).contains(&figure.shown), "{}", figure.id);
        let scene = figure.compute(&figure.defaults()).unwrap();
        for preset in &figure.presets {
            let settings = figure
                .after(preset, &figure.defaults(), &scene)
                .unwrap_or_else(|| panic!("{}", preset.label()));
            for (name, value) in settings.iter() {
                let control = figure.control(name).unwrap();
                assert_eq!(control.read(&control.write(value)), Ok(value));
            }
            check(figure, &settings, false);
        }
    }
}

#[test]
fn a_slider_that_only_marks_a_place_does_not_restart_the_job() {
    for (id, marks, restarts) in [
        ("cod-optimiser", "schedule=50", "alpha=0.5"),
        ("cod-reserves", "alpha1=0.5, alpha2=0.2, table=6", "c1=20"),
        ("tax-hopf", "tau=0.5, span=100, yaw=10, B_0=2", "n=1.2"),
        ("tax-map", "tau=0.5, alpha0=1, pitch=30, E_0=2", "up=n"),
        ("seasons-revenue", "tau=5", "T=8"),
        ("seasons-orbits", "tau=-3", "x0=500"),
        ("seasons-cap", "cap=50", "tau=5"),
        ("seasons-map", "tau=5, cap=50, floor=60, wage=2000", "E0=50"),
        ("age-structure-reductions", "ln_alpha=3", "h=0.2"),
        ("age-structure-diagram", "z=0.2, ln_alpha=3", "model=three"),
        ("age-structure-orbits", "ln_alpha=5", "rule=printed"),
    ] {
        let figure = crate::figure(id);
        let request = |case: &str| figure.request(&figure.settings_for(case).unwrap()).unwrap();
        assert!(request(marks) == request("") && request(restarts) != request(""), "{id}");
    }
}
