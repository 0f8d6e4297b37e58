use bionomic_core::Model;
use bionomic_core::stability::Stability;
use bionomic_figures::lab;
use bionomic_figures::{Scene, html};
use bionomic_plot::{Theme, estimate_width, to_svg};

use crate::assert_near;

/// As the page and the worker make it between them.
fn scene(id: &str, text: &str) -> Scene {
    let figure = lab::figure(id, text).unwrap();
    let scene = figure.compute(&figure.defaults()).unwrap();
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
        let system = figure.system.unwrap()(&figure.defaults());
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

const SCHAEFER: &str = include_str!("../../../../web/starters/gordon-schaefer.model");

fn words(id: &str, text: &str) -> String {
    let scene = scene(id, text);
    html::findings(&scene, lab::figure(id, text).unwrap().wording(&scene))
}

#[test]
fn every_figure_finds_a_stock_far_above_its_start_or_its_range() {
    let whales = "x' = r x (1 - x/K) - catch; catch = q E x; rent = p catch - c E
        par r = 0.05, K = 150000, q = 1.3e-5, E = 500, p = 7000, c = 364; init x = 2000";
    let wide = SCHAEFER.replace("K = 1000", "K = 10000");
    let slow = format!("{wide}time [0, 1]");
    for (text, stock, msy) in [(whales, 130_500.0, 1875.0), (&wide, 7000.0, 1250.0), (&slow, 7000.0, 1250.0)]
    {
        assert_near(scene("lab-paths", text).quantities.get("P2_1"), stock, 1e-9);
        assert!(words("lab-paths", text).contains("from 0 upwards. These are all of them."));
        assert_eq!(scene("lab-paths", text).verdict.unwrap().stability, Stability::Stable);
        assert_near(scene("lab-economy", text).quantities.get("MSY"), msy, 1e-9);
        let shares = scene("lab-map", text).quantities;
        assert!(shares.get("steady").unwrap() + shares.get("extinction").unwrap() > 99.9, "{shares:?}");
    }
    assert_near(scene("lab-bifurcation", &wide).quantities.get("point1_value"), 50.0, 1e-8);
}

#[test]
fn a_declared_range_is_kept_while_it_is_enough() {
    assert!(words("lab-paths", SCHAEFER).contains("from 0 to 3000"));
    let pendulum = "x' = v; v' = -sin(x) - a v; par a = 0.5; init x = 1 [-4, 4], v = 0 [-3, 3]";
    assert!(words("lab-paths", pendulum).contains("It found 3,"));
    assert!(words("lab-bifurcation", pendulum).contains("range"));
}

#[test]
fn a_collapse_is_not_called_open_access() {
    let quota = "x' = 0.5x(1 - x/1e6) - catch; catch = E; rent = 200 catch; par E = 1e5; init x = 5e5";
    assert_near(scene("lab-economy", quota).quantities.get("MSY"), 125_000.0, 1e-9);
    for text in [quota, include_str!("../../../../web/starters/allee.model")] {
        assert_eq!(scene("lab-economy", text).quantities.get("E_OAE"), None);
        assert!(words("lab-economy", text).contains("collapses before the rent is gone"));
    }
}

#[test]
fn the_map_tells_stable_from_unsteady_from_not_found() {
    let ages: String = (1..7).map(|age| format!("n{age}(t+1) = s n{}\n", age - 1)).collect();
    let stock = format!(
        "n0(t+1) = a n7/(1 + n7/1e9)\n{ages}n7(t+1) = s n6 + 0.99 n7\npar a = 5 [2, 9], s = 0.8 [0.6, 0.9]; init n0 = 1, n7 = 1"
    );
    // Each recruit leaves 100 a s⁷ > 1 others, and the feedback is positive throughout.
    assert_eq!(scene("lab-map", &stock).quantities.get("steady"), Some(100.0));

    // A quota above r/4 leaves no equilibrium, over three quarters of this map.
    let quota = scene("lab-map", "x' = r x(1 - x) - h; par h = 0.1 [0, 0.5], r = 1 [0, 1]").quantities;
    assert_near(quota.get("unsteady"), 75.0, 1e-2);
    let rule = "x' = r x(1 - x) - h(x > 0.4); par h = 0.4 [0.3, 0.5], r = 1 [0.1, 1]";
    assert_eq!(scene("lab-map", rule).quantities.get("steady"), Some(100.0));
    let rivals = scene("lab-map", include_str!("../../../../web/starters/competition.model")).quantities;
    assert_eq!([rivals.get("unsteady"), rivals.get("not_found")], [Some(0.0); 2]);
    let epidemic = "S' = -b S I; I' = b S I - g I; par b = 1 [1, 2], g = 1 [1, 2]";
    assert_eq!(scene("lab-map", epidemic).quantities.get("not_found"), Some(100.0));
}

#[test]
fn a_stock_on_a_threshold_is_listed_and_judged() {
    let text = "x' = 0.5x(1 - x/1000) - if(x > 400, 200, 0); init x = 900";
    assert_near(scene("lab-paths", text).quantities.get("x_end"), 400.0, 1e-12);
    assert_eq!(scene("lab-paths", text).quantities.get("P2_1"), Some(400.0));
    assert!(words("lab-paths", text).contains("the flow pushes towards that from both sides"));
}

#[test]
fn a_running_total_is_named_as_what_hides_the_steady_states() {
    let text = format!("{SCHAEFER}landed' = catch");
    for id in ["lab-paths", "lab-bifurcation", "lab-map", "lab-economy"] {
        assert!(words(id, &text).contains("take out the equation for landed."), "{id}");
        assert!(!words(id, SCHAEFER).contains("running total"), "{id}");
    }
}

#[test]
fn a_rent_that_is_infinite_at_no_effort_is_still_reported() {
    let text =
        "x' = 0.5x(1 - x/1e6) - catch; catch = 1e-3*E*x; rent = 1e8 ln(catch/1e4) - 3e5*E; par E = 100";
    assert_near(scene("lab-economy", text).quantities.get("steady_rent"), 1e8 * 8_f64.ln() - 3e7, 1e-9);
}

const FLEET_IN_REAL_UNITS: &str = r#"B' = r B (1 - B/K) - q E B; E' = k (p q E B - c E)
    par p = 6.5 [0.5, 10] "price" "$/kg"
    par c = 180000 [50000, 400000]
    par r = 0.3, K = 45000000, q = 0.002, k = 1e-6
    init B = 30000000 "biomass" "kg"
    init E = 40 "fleet" "boats""#;

#[test]
fn variables_of_very_different_sizes_get_a_plot_each_with_its_unit() {
    let paths = scene("lab-paths", FLEET_IN_REAL_UNITS);
    let plotted = Vec::from_iter(
        paths.pictures.iter().map(|picture| bionomic_plot::markup::plain(&picture.description())),
    );
    assert_eq!(
        plotted,
        [
            "Plot of kg against time t",
            "Plot of boats against time t",
            "Plot of fleet E, boats against biomass B, kg"
        ]
    );
    assert_eq!(scene("lab-paths", "x' = -x + y; y' = -y; init x = 1, y = 5").pictures.len(), 2);
}

#[test]
fn a_map_names_the_population_that_is_lost() {
    let map = scene("lab-map", FLEET_IN_REAL_UNITS);
    assert!(
        map.sentence.contains("has no fleet $E$.") && !map.sentence.contains("biomass"),
        "{}",
        map.sentence
    );
}

#[test]
fn a_diagram_can_watch_a_quantity_and_offers_totals_before_classes() {
    let text = "n[1]' = 2 ssb/(1 + ssb) - (1 + E) n[1]; n[2]' = n[1] - n[2]; ssb = n[2]; catch = E n[1] + 3; \
        clock = t n[1]; half = E/2; par E = 0.5 [0, 2]; init n[1] = 1, n[2] = 1";
    let figure = lab::figure("lab-bifurcation", text).unwrap();
    let watch = figure.control("watch").unwrap();
    let last = watch.ends()[1] as usize;
    let offered = Vec::from_iter((0..=last).map(|option| watch.write(option as f64)));
    assert_eq!(offered, ["ssb", "catch", "n[1]", "n[2]"]);
    assert_eq!(watch.write(watch.default), "n[1]");
    // The stock is gone at E = 1, and leaves the constant in the catch.
    let found = figure.compute(&figure.read([("watch", "catch")]).0).unwrap().quantities;
    assert_near(found.get("point1_value"), 1.0, 1e-8);
    assert_near(found.get("point1_state"), 3.0, 1e-8);
}

#[test]
fn the_economics_keep_a_models_units() {
    let text = "x' = x(1 - x) - catch; catch = E x \"catch\" \"tonnes\"; rent = 2 catch - E \"rent\" \"euros\"; par E = 0.2";
    let found = scene("lab-economy", text);
    assert!(
        found.sentence.contains("a catch of {steady_catch:4} tonnes, and a rent of {steady_rent:4} euros.")
    );
    assert!(found.pictures[0].description().contains("yield, tonnes"));
}
