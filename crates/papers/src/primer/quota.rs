//! A fixed quota, and its fold.

use std::sync::LazyLock;

use bionomic_core::continuation::{Domain, diagram_through};
use bionomic_core::stability::Stability;
use bionomic_core::{InputError, equilibria};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker};

use super::stock::{phase_line, sides};
use super::{STOCK, stock_axis};
use bionomic_figures::views::equilibria::{NamedPoint, locally, marker, table};
use bionomic_figures::views::{ModelFile, bifurcation};
use bionomic_figures::{Controls, Figure, Quantities, Scene, Settings, Verdict};

static MODEL: ModelFile = LazyLock::new(|| super::model("quota"));

pub fn figure() -> Figure {
    Figure::new("quota", "A fixed quota", Controls::parameters(&MODEL).and_starts(&MODEL), quota)
        .showing(&["h", "x_0"])
        .of(|settings| settings.system(&MODEL))
        .playing("h", 0.0, 140.0)
        .jump("Quota = MSY", "h", "MSY")
}

fn quota(settings: &Settings) -> Result<Scene, InputError> {
    let system = settings.system(&MODEL);
    let [quota, capacity, start] = settings.values(["h", "K", "x_0"]);
    let named = |(index, point): (usize, equilibria::Equilibrium)| {
        let label = match point.stability {
            Stability::Stable => "upper",
            Stability::Unstable => "lower",
            Stability::Undecided => "merged",
        };
        NamedPoint::new(&format!("P{index}"), label, point)
    };
    let found = equilibria::find(&system, &[(-2.0 * capacity, 2.0 * capacity)])?;
    let points: Vec<NamedPoint> = found.points.into_iter().enumerate().map(named).collect();
    let growth = |stock: f64| system.quantities(&[stock])[0];
    let mut quantities = Quantities::default().with("MSY", growth(capacity / 2.0));
    quantities.set("x_star", points.last().map(|named| named.point.state[0]));
    quantities.set("x_tipping", points.first().map(|named| named.point.state[0]));

    let mut line = phase_line(&system, capacity, &points);
    line.marks.insert(0, Mark::horizontal(quota, Ink::Orange).label("quota"));
    line.marks.push(Mark::point([start, 0.0], Marker::Diamond, Ink::Text).label("start"));

    let domain = Domain { range: (0.0, 800.0), bounds: &[(0.0, 2.0 * capacity)] };
    let followed = diagram_through(&system, "h", domain, &[(0.0, vec![capacity])])?;
    let dots = points.iter().map(|named| {
        Mark::point([quota, named.point.state[0]], marker(named.point.stability), STOCK.ink)
            .series(format!("equilibrium: {}", named.label))
    });
    let diagram =
        Chart::new(Axis::new("quota $h$, tonnes a year", 0.0, 200.0), stock_axis().holding([capacity]))
            .with([Mark::vertical(quota, Ink::Orange).dotted()])
            .with(bifurcation::branches(&followed, 0, STOCK.ink, |_, is_stable| {
                if is_stable { "stable" } else { "unstable" }
            }))
            .with(bifurcation::points(&followed, 0))
            .with(dots)
            .sets("h");

    let beyond_tipping = points.first().map_or(0.0, |lowest| (start - lowest.point.state[0]) / capacity);
    let sentence = match points.len() {
        _ if start == 0.0 => "With no fish to begin with, there will never be any.",
        0 => {
            "The quota of {h~MSY} tonnes is more than the stock can ever grow in a year, {MSY~h}. From any start it runs out."
        }
        _ if beyond_tipping.abs() < 1e-11 => {
            "A stock of {x_0} tonnes is balanced on the tipping point, and stays there. The smallest loss would doom it."
        }
        _ if beyond_tipping < 0.0 => {
            "A stock of {x_0~x_tipping} tonnes is below the tipping point, {x_tipping~x_0}. It grows by less than the quota, and runs out."
        }
        1 => {
            "A stock of {x_0~x_star} tonnes creeps down to {x_star~x_0}. One bad year there, and it never comes back."
        }
        _ if quota == 0.0 => {
            "With no catch, a stock of {x_0} tonnes settles at {x_star}, and there is no tipping point."
        }
        _ => {
            "A stock of {x_0~x_tipping} tonnes settles at {x_star~x_tipping}. It would run out if it ever fell below {x_tipping~x_0}."
        }
    };
    let Some(highest) = points.last() else {
        let verdict = Verdict::new(Stability::Unstable, "No equilibrium: the stock collapses").because(
            "Globally",
            "The quota line passes above the whole growth curve, so every arrow points down.",
        );
        return Ok(Scene::new(quantities, sentence).picture(line).picture(diagram).verdict(verdict));
    };
    let arrows = sides(&system, highest.point.state[0]);
    let (headline, reach) = match highest.point.stability {
        Stability::Undecided => ("Half-stable: the two equilibria have merged", arrows.into()),
        _ if quota == 0.0 => ("Stable, for any living stock", arrows.into()),
        _ => (
            "The upper equilibrium is stable, but only locally",
            format!("{arrows} A stock below {{x_tipping}} tonnes does not come back."),
        ),
    };
    let verdict = Verdict::new(highest.point.stability, headline)
        .because("Locally", locally(highest, &mut quantities))
        .because("Globally", reach);
    let table = table(&points, &[STOCK], &mut quantities);
    Ok(Scene::new(quantities, sentence).picture(line).picture(diagram).table(table).verdict(verdict))
}
