use bionomic_core::Model;
use bionomic_papers::kit::{Scene, Work, html};
use bionomic_papers::lab;
use bionomic_plot::{Theme, estimate_width, to_svg};

use crate::assert_near;

/// As the page and the worker make it between them.
fn scene(id: &str, text: &str) -> Scene {
    let figure = lab::figure(id, text).unwrap();
    let mut job = lab::start(id, text, &figure.order(&figure.defaults()).unwrap()).unwrap();
    while job.advance().done < 1.0 {}
    let work = Work {
        scene: Scene::from_bytes(&job.scene().unwrap().to_bytes()),
        is_finished: true,
        ..Work::default()
    };
    let scene = figure.draw(&figure.defaults(), &work).unwrap();
    assert!(!html::findings(&scene, figure.wording(&scene)).contains(['$', '{', '}']), "{id} {text}");
    for picture in &scene.pictures {
        let svg = to_svg(&picture.lay_out([332.0, 200.0], &estimate_width), Theme::Light);
        assert!(svg.split('"').all(|part| part.starts_with("data:") || !part.contains("NaN")), "{id} {text}");
    }
    scene
}

#[test]
fn the_schaefer_starter_has_its_closed_forms() {
    let text = include_str!("../../../../web/starters/gordon-schaefer.model");
    let found = scene("lab-economy", text).quantities;
    for (name, expected) in [("MSY", 125.0), ("E_MSY", 25.0), ("E_OAE", 40.0), ("E_MEY", 20.0)] {
        assert_near(found.get(name), expected, 1e-8);
    }
    assert_near(scene("lab-bifurcation", text).quantities.get("point1_value"), 50.0, 1e-8);
    assert_near(scene("lab-policy", text).quantities.get("middle_effort"), found.get("E_opt").unwrap(), 1e-2);
}

#[test]
fn awkward_models_get_a_picture_and_words_in_every_figure() {
    for text in [
        "x' = x^2; init x = 1",
        "x' = 0",
        "x' = ln(x - a); par a = 1, b = 0",
        "x' = sin(t) - span*x; par span = 1, x_0 = 2",
        "S' = -b S I; I' = b S I - g I; par b = 1, g = 1; init S = 3, I = 0.1",
        "x' = 1e300*a - x; par a = 1e-300, b = 1e308 \"$ {oops} <b>\"",
        "x(t+1) = 1 - a x^2 + y; y(t+1) = b x; par a = 1.4, b = 0.3",
        "v' = a - v; when v > 1: v = 0; par a = 2, E = 1; catch = v; rent = v",
        "x' = -x; catch = E x; rent = catch; par E = 0; time [5, -5]",
    ] {
        for figure in lab::figures(text).unwrap() {
            let scene = scene(&figure.id, text);
            assert!(
                !scene.pictures.is_empty()
                    && !figure.wording(&scene).html(&scene.sentence).contains("\"null\""),
                "{} {text}",
                figure.id
            );
        }
    }
}

#[test]
fn every_figure_with_a_model_file_opens_in_the_lab_with_its_settings() {
    for figure in bionomic_papers::figures().filter(|figure| figure.chapter != "age-structure") {
        let system = figure.model.unwrap()(&figure.defaults());
        let copy = Model::parse(&system.to_text()).unwrap();
        assert_eq!(
            copy.system().rates(copy.system().initial()),
            system.rates(system.initial()),
            "{}",
            figure.id
        );
        assert!(!lab::figures(&system.to_text()).unwrap().is_empty());
    }
}
