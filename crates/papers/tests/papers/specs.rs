//! Figures made from specs, and scenarios pinned beneath them.

use bionomic_core::InputError;
use bionomic_figures::{Figure, FigureSpec, Scenario, Scene, open};
use bionomic_plot::{Chart, Picture, Theme, estimate_width, to_svg};

use crate::assert_near;

const SCHAEFER: &str = include_str!("../../../../web/starters/gordon-schaefer.model");
const PREDATOR: &str = include_str!("../../../../web/starters/rosenzweig-macarthur.model");

fn opened(model: &str, json: &str) -> Result<Figure, InputError> {
    open(
        &FigureSpec { model: model.into(), ..serde_json::from_str(json).unwrap() },
        bionomic_papers::figures(),
    )
}

fn drawn(model: &str, json: &str) -> Scene {
    let figure = opened(model, json).unwrap();
    let scene = figure.compute(&figure.defaults()).unwrap();
    assert!(!figure.wording(&scene).plain(&scene.sentence).contains("none"), "{json}");
    for picture in &scene.pictures {
        let svg = to_svg(&picture.lay_out([332.0, 200.0], &estimate_width), Theme::Light);
        assert!(svg.split('"').all(|part| part.starts_with("data:") || !part.contains("NaN")), "{json}");
    }
    scene
}

/// The points of every series whose name starts so.
fn points(pictures: &[Picture], name: &str) -> Vec<[f64; 2]> {
    let series = pictures.iter().flat_map(Picture::data).filter(|series| series.name.starts_with(name));
    let found = Vec::from_iter(series.flat_map(|series| series.values.as_chunks().0.to_vec()));
    assert!(!found.is_empty(), "nothing is named {name}");
    found
}

fn chart(picture: &Picture) -> &Chart {
    let Picture::Chart(chart) = picture else { panic!("not a chart") };
    chart
}

#[test]
fn every_chapters_figure_is_a_spec_that_survives_json_and_names_only_its_own_controls() {
    for figure in bionomic_papers::figures() {
        let mut spec: FigureSpec =
            serde_json::from_str(&serde_json::to_string(&figure.spec).unwrap()).unwrap();
        assert_eq!(open(&spec, bionomic_papers::figures()).unwrap().spec, figure.spec);
        spec.sliders = Some(vec!["nonesuch".into()]);
        assert!(open(&spec, bionomic_papers::figures()).unwrap_err().0.contains("nonesuch"));
    }
}

#[test]
fn a_spec_retitles_a_papers_figure_and_chooses_its_sliders() {
    let figure = opened("", r#"{"view": "tax-hopf", "title": "Mine", "sliders": ["p"]}"#).unwrap();
    assert_eq!((&*figure.title, figure.shown, &*figure.controls[0].name), ("Mine", 1, "p"));
}

#[test]
fn a_quantity_over_time_and_against_a_variable_follows_the_logistic_solution() {
    let stock = |t: f64| 700.0 / (1.0 + 2.5 * (-0.35 * t).exp());
    for [t, catch] in points(&drawn(SCHAEFER, r#"{"view": "plot", "plot": ["catch"]}"#).pictures, "catch") {
        assert_near(Some(catch), 0.15 * stock(t), 1e-6);
    }
    for [x, rent] in
        points(&drawn(SCHAEFER, r#"{"view": "plot", "plot": ["rent"], "against": "x"}"#).pictures, "rent")
    {
        assert!((rent - (0.3 * x - 60.0)).abs() < 1e-9);
    }
}

#[test]
fn quantities_at_equilibrium_are_schaefers_parabolas() {
    let scene = drawn(
        SCHAEFER,
        r#"{"view": "bifurcation", "plot": ["catch", "rent"], "against": "E", "x": {"max": 45}}"#,
    );
    let catch = |effort: f64| 10.0 * effort * (1.0 - effort / 50.0);
    assert_eq!(chart(&scene.pictures[0]).x.scale.max, 45.0);
    assert!(
        points(&scene.pictures, "catch, stable").iter().all(|&[e, found]| (found - catch(e)).abs() < 1e-6)
    );
    assert!(
        points(&scene.pictures, "rent, stable")
            .iter()
            .all(|&[e, found]| (found - 2.0 * catch(e) + 4.0 * e).abs() < 1e-6)
    );
}

#[test]
fn on_a_threshold_the_steady_catch_is_the_growth() {
    let rule = "x' = x (1 - x) - catch; catch = if(x > B, 5 x, 0); par B = 0.5 [0.1, 0.9]; init x = 0.3";
    let scene = drawn(rule, r#"{"view": "bifurcation", "plot": ["catch"], "against": "B"}"#);
    assert!(points(&scene.pictures, "stable").iter().all(|&[b, catch]| (catch - b * (1.0 - b)).abs() < 1e-6));
}

#[test]
fn thirty_series_are_all_plotted() {
    let chain = String::from_iter((1..=30).map(|age| format!("n{age}' = {age} - n{age}\n")));
    for view in ["plot", "paths"] {
        let pictures = drawn(&chain, &format!(r#"{{"view": "{view}"}}"#)).pictures;
        assert_near(points(&pictures, "n 30").last().map(|point| point[1]), 30.0, 1e-6);
    }
}

#[test]
fn axes_are_fixed_or_logarithmic_and_say_what_they_hide() {
    let decay = "x' = -x; y = -x; init x = 100; time [0, 10]";
    let scene = drawn(decay, r#"{"view": "plot", "x": {"log": true}, "y": {"log": true}}"#);
    let Chart { x, y, .. } = chart(&scene.pictures[0]);
    assert!(x.scale.logarithmic && y.scale.logarithmic);
    assert_near(Some(y.scale.min), 1e-3, 1e-12);
    let fixed = drawn(decay, r#"{"view": "plot", "y": {"min": 500}}"#);
    assert_eq!(chart(&fixed.pictures[0]).y.scale.min, 500.0);
    assert!(fixed.sentence.contains("Outside these axes"));
    assert!(
        drawn(decay, r#"{"view": "plot", "plot": ["y"], "y": {"log": true}}"#)
            .sentence
            .contains("zero or less")
    );
}

#[test]
fn any_axes_that_are_accepted_can_be_drawn() {
    let mut random = fastrand::Rng::with_seed(14);
    let mut axis = || {
        let mut end = || {
            random
                .choice(["null", "null", "0", "-3", "1e-12", "0.5", "40", "1e9", "-1e150", "1e150"])
                .unwrap()
        };
        format!(r#"{{"min": {}, "max": {}, "log": {}}}"#, end(), end(), random.bool())
    };
    let mut count = 0;
    for view in
        [r#""plot""#, r#""plot", "against": "rent""#, r#""bifurcation", "plot": ["rent", "x"]"#].repeat(60)
    {
        let json = format!(r#"{{"view": {view}, "x": {}, "y": {}}}"#, axis(), axis());
        if opened(SCHAEFER, &json).is_ok() {
            for Chart { x, y, .. } in drawn(SCHAEFER, &json).pictures.iter().map(chart) {
                assert!([x, y].iter().all(|axis| axis.scale.min < axis.scale.max), "{json}");
            }
            count += 1;
        }
    }
    assert!(count > 20);
}

#[test]
fn a_figure_that_does_not_apply_says_what_to_add() {
    let open_access = "x' = x (1 - x) - catch; E' = rent; catch = E x; rent = 2 catch - E";
    for (model, json, words) in [
        (
            open_access,
            r#"{"view": "policy"}"#,
            "E is a variable. Replace the equation and the start of E with a line",
        ),
        ("N' = -E N; par E = 1", r#"{"view": "economy"}"#, "“catch = q E N” and “rent = p catch - c E”"),
        ("x(t+1) = x/2", r#"{"view": "economy"}"#, "which parameter is the control"),
        (SCHAEFER, r#"{"view": "economy", "roles": {"rent": "gain"}}"#, "“gain”. There are: x, catch"),
        (SCHAEFER, r#"{"view": "race", "roles": {"min": 9, "max": 1}}"#, "lower one first"),
        (SCHAEFER, r#"{"view": "plot", "roles": {"control": "E"}}"#, "takes no control"),
        (SCHAEFER, r#"{"view": "plot", "says": [{"words": "{{x_end"}]}"#, "needs its }}"),
        ("x' = -x", r#"{"view": "graph"}"#, "Name one"),
        ("x' = sin(t) - x", r#"{"view": "bifurcation"}"#, "the time t"),
        ("x' = a - x; par a = 1", r#"{"view": "map"}"#, "the model has one"),
        (SCHAEFER, r#"{"view": "plot", "plot": ["ssb"]}"#, "“ssb”. There are: x, catch, rent."),
        (SCHAEFER, r#"{"view": "plot", "y": {"min": 2, "max": 1}}"#, "lower end first"),
        (SCHAEFER, r#"{"view": "plot", "y": {"min": 0, "log": true}}"#, "above zero"),
        (SCHAEFER, r#"{"view": "map", "plot": ["x"]}"#, "takes no “plot”"),
        (SCHAEFER, r#"{"view": "plot", "sweep": {"control": "E", "from": 0, "to": 99}}"#, "out of range"),
        (SCHAEFER, r#"{"view": "pie"}"#, "There are: plot, paths"),
    ] {
        let why = opened(model, json).unwrap_err().0;
        assert!(why.contains(words), "{why}");
    }
}

#[test]
fn a_scenario_is_named_for_its_changes_and_reads_back() {
    let figure = crate::figure("tax-hopf");
    let settings = figure.settings_for("tau=0.6").unwrap();
    let scenario = figure.scenario(&settings, &|name| name == "τ = 0.6");
    assert_eq!([&*scenario.key(), &scenario.changes], ["pin.τ = 0.6 (2)", "tau:0.6"]);
    assert_eq!(figure.settings_of(&scenario), Ok(settings));
    assert!(figure.settings_of(&Scenario::from_pair("pin.A", "tau:0.6,p").unwrap()).is_err());
}

#[test]
fn a_pinned_plane_gets_room_and_arrows_all_over_it() {
    let figure = opened(PREDATOR, r#"{"view": "paths"}"#).unwrap();
    let far = figure.compute(&figure.settings_for("y_0=6").unwrap()).unwrap().pictures;
    let request = figure.request_beside(&figure.defaults(), &Vec::from_iter(&far)).unwrap();
    let report = figure.report(&bionomic_figures::lab::start(&request).unwrap().output(), true).unwrap();
    let mut plane = figure.draw(&figure.defaults(), &report).unwrap().pictures.pop().unwrap();
    let axes = chart(&plane).y.clone();
    plane.lay_over(1, &[("Crowded", &far)]);
    assert_eq!(chart(&plane).y, axes);
    assert!(axes.scale.max > 6.0);
    assert_eq!(points(&[plane], "path, Crowded")[0][1], 6.0);
}

#[test]
fn a_pinned_curve_finds_its_variable_when_the_plots_are_shared_out_differently() {
    let figure = opened("x' = 1 - x; y' = a - y; par a = 1 [0, 1000]", r#"{"view": "plot"}"#).unwrap();
    let [together, mut apart] =
        ["a=2", "a=1000"].map(|case| figure.compute(&figure.settings_for(case).unwrap()).unwrap().pictures);
    assert_eq!([together.len(), apart.len()], [1, 2]);
    apart[1].lay_over(1, &[("Low", &together)]);
    assert_near(points(&apart[1..], "y, Low").last().map(|point| point[1]), 2.0, 1e-6);
}

#[test]
fn the_rent_under_open_access_is_zero_and_not_rounding() {
    let open_access =
        "x' = 0.4 x (1 - x/3e6) - catch; E' = 1e-6 rent; catch = 7e-4 E x; rent = p catch - 4.1e5 E
        par p = 1700 [900, 3000]; init x = 1e6, E = 100";
    let scene = drawn(open_access, r#"{"view": "bifurcation", "plot": ["rent"], "against": "p"}"#);
    assert!(points(&scene.pictures, "stable").iter().all(|point| point[1] == 0.0));
}

#[test]
fn a_scenario_with_its_own_model_plots_what_that_has() {
    let figure = std::sync::Arc::new(
        opened(SCHAEFER, r#"{"view": "plot", "plot": ["x", "rent"], "sliders": ["E"]}"#).unwrap(),
    );
    let scenario = Scenario::from_pair("pin.Before", "k:3|x' = k - x; par k = 2").unwrap();
    let earlier = figure.for_scenario(&scenario).unwrap();
    assert_near(
        earlier.compute(&earlier.settings_of(&scenario).unwrap()).unwrap().quantities.get("x_end"),
        3.0,
        1e-6,
    );
}
