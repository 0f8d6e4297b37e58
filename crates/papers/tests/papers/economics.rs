//! The general views of a fishery's economics.

use bionomic_figures::{Figure, FigureSpec, Quantities, Scene, lab};
use serde_json::Value;

use crate::{assert_near, figure};

const SCHAEFER: &str = include_str!("../../../../web/starters/gordon-schaefer.model");
const BEVERTON_HOLT: &str = "x(t+1) = 3s/(1 + s/100); s = x - catch; catch = E x; rent = 5catch
    final_worth = 4x; par E = 0.2 [0, 0.9]; init x = 200; time [0, 12]";

fn opened(model: &str, json: &str) -> Figure {
    let spec: FigureSpec = serde_json::from_str(json).unwrap();
    lab::open(&FigureSpec { id: "lab-it".into(), model: model.into(), ..spec }).unwrap()
}

fn scene(model: &str, json: &str, case: &str) -> Scene {
    let figure = opened(model, json);
    figure.compute(&figure.settings_for(case).unwrap()).unwrap()
}

fn found(model: &str, json: &str, case: &str) -> Quantities {
    scene(model, json, case).quantities
}

fn words(model: &str, json: &str, case: &str) -> String {
    let scene = scene(model, json, case);
    opened(model, json).wording(&scene).plain(&scene.sentence)
}

#[test]
fn a_chapters_model_in_the_lab_has_the_optimum_that_scipy_finds() {
    let rows: Vec<Value> =
        serde_json::from_str(include_str!("../../../../tests/reference/values.json")).unwrap();
    let taxes = [("E_opt", "E_OSY"), ("landing_tax", "landing_tax"), ("effort_tax", "effort_tax")];
    for (chapter, id, rate, names) in [
        ("stage-structure", "stage-structure-yield", "theta", &taxes[..]),
        ("cod", "cod-yield", "delta", &[("E_opt", "E_opt")]),
        ("tax", "tax-optimal", "delta", &[("tau_opt", "tau_opt")]),
    ] {
        let mut checked = 0;
        for row in rows.iter().filter(|row| row["chapter"] == chapter) {
            let params = row["params"].as_object().unwrap();
            let changes =
                Vec::from_iter(params.iter().map(|(name, value)| (name.as_str(), value.as_f64().unwrap())));
            let settings = bionomic_papers::chapter(chapter).unwrap().settings(&changes).unwrap();
            let mut text = figure(id).system.unwrap()(&settings).to_text();
            text += &format!("par discount = {}", settings[rate]);
            let quantities = found(&text, r#"{"view": "economy"}"#, "");
            for (name, reference) in names {
                if let Some(expected) = row["expect"][reference].as_f64() {
                    assert!(quantities.get(name).is_some(), "{chapter} {params:?} has no {name}");
                    assert_near(quantities.get(name), expected, 1e-6);
                    checked += 1;
                }
            }
        }
        assert!(checked > 8, "{chapter}");
    }
}

#[test]
fn any_names_may_play_the_parts() {
    let model = "B' = 0.4B(1 - B/900) - TAC; surplus = 3TAC; par TAC = 50 [0, 200], rho = 0.1; init B = 900";
    let json = r#"{"view": "economy", "roles": {"control": "TAC", "catch": "TAC", "rent": "surplus", "discount": "rho"}}"#;
    let quantities = found(model, json, "rho=0.2");
    assert_near(quantities.get("TAC_MSY"), 90.0, 1e-9);
    assert_near(quantities.get("B_opt"), 225.0, 1e-8);
    assert_near(quantities.get("shadow_B"), 3.0, 1e-8);
    assert!(words(model, json, "").contains("unstable at the optimum"));
    assert!(words(model, json, "rho=0.3").contains("unstable"));
    assert!(opened(model, json).control("discount").is_err());

    let capped = r#"{"view": "economy", "roles": {"max": 15}}"#;
    assert!(words(SCHAEFER, capped, "").contains("upper bound at MEY and at the optimum and at MSY"));
}

#[test]
fn a_spare_delta_starts_the_discount_rate_and_one_in_the_equations_does_not() {
    let json = r#"{"view": "economy"}"#;
    let spare = format!("{SCHAEFER}par delta = 0.1");
    assert_near(found(&spare, json, "").get("stock_opt"), 537.22813, 1e-8);
    assert!(words(&spare, json, "delta=0.2").contains("It discounts at 0.1, and not at δ."));
    let deaths = spare.replace("- catch", "- catch - delta*x");
    assert_eq!(opened(&deaths, json).defaults()["discount"], 0.05);
}

#[test]
fn a_quota_with_no_rent_still_has_a_yield() {
    let model = "x' = x(1 - x) - h; par h = 0.1";
    assert_near(found(model, r#"{"view": "economy"}"#, "").get("MSY"), 0.25, 1e-9);
    assert!(words(model, r#"{"view": "economy"}"#, "").contains("name the rent"));
}

#[test]
fn a_map_has_an_economy_a_policy_and_a_race() {
    // The best escapement has G′(s) = 1.1, and is reached in one step.
    let escapement = 100.0 * ((3.0_f64 / 1.1).sqrt() - 1.0);
    let stock = 3.0 * escapement / (1.0 + escapement / 100.0);
    let for_ever = 5.0 * (200.0 - escapement) + 5.0 * (stock - escapement) / 0.1;
    assert_near(found(BEVERTON_HOLT, r#"{"view": "economy"}"#, "discount=0.1").get("x_opt"), stock, 1e-8);
    let policy = |case: &str| found(BEVERTON_HOLT, r#"{"view": "policy"}"#, &format!("discount=0.1, {case}"));
    assert_near(policy("final-value=shadow-prices").get("present_value"), for_ever, 1e-6);
    assert_near(policy("final-value=shadow-prices").get("x_end"), stock, 1e-3);
    assert!(policy("").get("x_end").unwrap() < 0.5 * stock);
    // A fish that is left is worth 4, so the last escapement has 4 G′(s) = 5.5.
    let last = 100.0 * ((12.0_f64 / 5.5).sqrt() - 1.0);
    assert_near(policy("final-value=final_worth").get("x_end"), 3.0 * last / (1.0 + last / 100.0), 1e-3);
    let race = found(BEVERTON_HOLT, r#"{"view": "race"}"#, "discount=0.1, your-schedule=best");
    assert_near(race.get("value_yours"), for_ever, 1e-4);
}

#[test]
fn a_race_is_won_by_the_most_rapid_approach() {
    let json = r#"{"view": "race", "roles": {"max": 80}}"#;
    let race = found(SCHAEFER, json, "discount=0.1, x_0=100, span=20, your-schedule=0");
    // SciPy's.
    assert_near(race.get("value_rapid"), 976.07657, 1e-7);
    assert_near(race.get("value_best"), 976.07657, 1e-4);
    // Unfished, the stock is logistic, and is then priced as it stands.
    let left = 1000.0 / (1.0 + 9.0 * (-10.0_f64).exp());
    assert_near(
        race.get("value_yours"),
        (-2.0_f64).exp() * (1560.5969 + 1.2554374 * (left - 537.22813)),
        1e-5,
    );
}

#[test]
fn with_no_optimum_a_policy_says_what_the_end_is_worth() {
    let whales = "x' = 0.05x(1 - x) - catch; catch = E x; rent = catch; par E = 0.1 [0, 1]; init x = 1";
    let said = words(whales, r#"{"view": "policy"}"#, "discount=0.1, final-value=shadow-prices");
    assert!(said.contains("fish the stock out") && said.contains("counts for nothing"), "{said}");
}

#[test]
fn a_unit_left_in_a_map_repays_from_the_next_step() {
    let quantities = found(BEVERTON_HOLT, r#"{"view": "capital"}"#, "discount=0.1, E=E_opt");
    assert_near(quantities.get("landed"), 5.0, 1e-9);
    assert_near(quantities.get("left"), 5.0, 1e-7);
}

#[test]
fn a_graph_finds_crossings_and_peaks_but_not_poles() {
    let model = "x' = growth - catch; growth = x(1 - x); catch = E x; wall = 1/(x - 0.3001)
        par E = 0.25; init x = 0.2 [0, 1]";
    let both = found(model, r#"{"view": "graph", "plot": ["growth", "catch"]}"#, "");
    assert_near(both.get("crossing"), 0.75, 1e-12);
    assert_near(both.get("growth_peak"), 0.25, 1e-12);
    assert_near(both.get("growth_peak_at"), 0.5, 1e-6);
    assert_near(both.get("growth"), 0.16, 1e-12);
    assert_eq!(found(model, r#"{"view": "graph", "plot": ["wall"]}"#, "").get("crossings"), Some(0.0));
    let by_effort =
        found(model, r#"{"view": "graph", "plot": ["growth", "catch"], "against": "E"}"#, "x_0=0.6");
    assert_near(by_effort.get("crossing"), 0.4, 1e-12);
}

#[test]
fn a_diagram_joins_neighbours_by_the_term_that_they_share() {
    let model =
        "J' = births - maturing - 0.5J; A' = maturing - catch; births = 2; maturing = J/2; catch = A/4
        init J = 2, A = 4";
    let described = scene(model, r#"{"view": "flows"}"#, "").pictures[0].description();
    assert!(described.ends_with("Flows: births 2, maturing 1, loss 1, catch 1"), "{described}");
}

#[test]
fn a_specs_sentence_replaces_the_views_own_and_keeps_its_caveats() {
    let allee = include_str!("../../../../web/starters/allee.model");
    let json = r#"{"view": "economy", "says": [
        {"words": "Gone {at} {{E}}.", "when": "E > 45"},
        {"words": "It lands {{steady_catch/2 | 2}}, twice."}]}"#;
    assert!(words(allee, json, "E=50").starts_with("Gone {at} 50. No steady catch survives"));
    // At an effort of 30, the stock rests at 800.
    assert!(words(allee, json, "E=30").starts_with("It lands 120, twice."));
    assert!(words(allee, json, "E=42").starts_with("At this effort there is no steady catch."));
}
