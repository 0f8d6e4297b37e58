//! The best effort over time, in the Lab and in a chapter.

use bionomic_figures::Scene;
use bionomic_figures::lab;
use bionomic_plot::Picture;

use crate::{assert_near, scene};

fn policy(text: &str) -> Scene {
    let figure = lab::figure("lab-policy", text).unwrap();
    figure.compute(&figure.defaults()).unwrap()
}

#[test]
fn a_dated_mine_is_worked_from_the_year_it_pays_until_it_is_empty() {
    let found = policy(
        "x' = -catch; catch = E; rent = if(t < 2030, 0, 3) catch - E
        par E = 1 [0, 2]; init x = 20; time [2020, 2060]",
    );
    // A rent of 4 a year from 2030 to 2040, discounted to 2020.
    let right = 4.0 * ((-0.5_f64).exp() - (-1.0_f64).exp()) / 0.05;
    assert_near(found.quantities.get("present_value"), right, 1e-4);
    assert!(found.sentence.ends_with("runs out."), "{}", found.sentence);
    for picture in &found.pictures {
        let Picture::Chart(chart) = picture else { panic!("the policy has only charts") };
        assert_eq!([chart.x.scale.min, chart.x.scale.max], [2020.0, 2060.0]);
    }
}

#[test]
fn a_larger_fleet_never_earns_less() {
    let values = [1, 5, 10, 25].map(|most| {
        scene("stage-structure-path", &format!("E_max={most}")).quantities.get("present_value").unwrap()
    });
    assert!(values.is_sorted_by(|less, more| less <= &(more + 1e-6)), "{values:?}");
}
