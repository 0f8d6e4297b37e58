//! The paper's two- and three-class models, beside the full one.

use bionomic_core::stability::{Jury, eigenvalues};
use bionomic_core::{InputError, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker};

use super::ages::{Ages, Harvesting, Life};
use super::stability::polynomial;
use super::{parameters, productivity_axis};
use bionomic_figures::views::bifurcation::at_value;
use bionomic_figures::views::discrete;
use bionomic_figures::views::line::{self, Line};
use bionomic_figures::{Figure, Quantities, Running, Scene, Settings, Table, Work};

const RANGE: (f64, f64) = (0.0, 6.0);

pub fn figure() -> Figure {
    Figure::heavy(
        "reductions",
        "Two classes, three, or all of them",
        parameters().ranged("ln_alpha", RANGE.0, RANGE.1),
        Ages::of,
        start,
        draw,
    )
    .showing(&["ln_alpha", "h", "p"])
}

/// `S`, the bracket in the paper's (22): a recruit's lifetime eggs, with no delay and no last age.
pub fn lumped(life: &Life) -> f64 {
    let Life { survival: p, adult_eggs: k, harvest: h, harvest_ratio: r, .. } = *life;
    1.0 + k * p + k * p * p / (1.0 + h) * (1.0 + p / ((1.0 + r * h) * (1.0 - p)))
}

pub fn line_30(life: &Life) -> f64 {
    1.0 + lumped(life) / (life.adult_eggs * life.survival)
}

fn cut_short(life: &Life, classes: usize) -> Ages {
    Life { classes, delay: classes - 2, rule: Harvesting::Printed, ..life.clone() }.ages()
}

/// Matrix (23). It keeps the whole life's eggs in its normalisation, though it has dropped the ages that lay them.
pub fn two_classes(life: &Life) -> Ages {
    Ages { lifetime_eggs: lumped(life), ..cut_short(life, 2) }
}

/// Matrix (26).
pub fn three_classes(life: &Life) -> Ages {
    Ages { lifetime_eggs: life.survival * lumped(life), ..cut_short(life, 3) }
}

/// The three-class stock that has matrix (26) as its Jacobian, at the same eggs; and its own productivity.
pub fn behind_matrix_26(life: &Life, ln_alpha: f64) -> (Ages, f64) {
    let ages = cut_short(life, 3);
    let own = 1.0 + (ln_alpha - 1.0) * ages.lifetime_eggs / three_classes(life).lifetime_eggs;
    (Ages { crowding: ages.crowding * own / ln_alpha, ..ages }, own)
}

/// The full model's largest modulus, along the productivities.
fn start(ages: Ages) -> Result<Running<'static, Line<f64>>, InputError> {
    let along = productivity_axis(RANGE.0, RANGE.1).scale;
    Ok(line::job(128, 0, move |share| ages.spectral_radius(along.value(share)).unwrap_or(f64::NAN)))
}

fn draw(settings: &Settings, work: &Work<Line<f64>>) -> Result<Scene, InputError> {
    let ln_alpha = settings["ln_alpha"];
    let mut quantities = Quantities::default();
    let along = productivity_axis(RANGE.0, RANGE.1);
    let life = &Life::of(settings);
    let honest = cut_short(life, 2);
    // Map (21) has only its own two ages' eggs, so it is the less productive by this much.
    let shortfall = (lumped(life) / honest.lifetime_eggs).ln();
    let models = [
        ("full", "all classes", Ink::Text, life.ages(), 0.0),
        ("three_class", "three, matrix (26)", Ink::Purple, three_classes(life), 0.0),
        ("two_class", "two, matrix (23)", Ink::Blue, two_classes(life), 0.0),
        ("map_21", "two, map (21) itself", Ink::Green, honest, shortfall),
    ];
    let mut radii = Chart::new(along.clone(), Axis::new("largest modulus of an eigenvalue", 0.0, 1.6))
        .with([Mark::horizontal(1.0, Ink::Rule).dashed()]);
    let mut circle = discrete::unit_circle("eigenvalues", 1.0);
    let mut table = Table::new("The four models", &["model", "largest modulus", "stable up to ln $α$"]);
    for (key, label, ink, ages, shortfall) in models {
        let radius = |ln_alpha: f64| {
            ages.spectral_radius(ln_alpha - shortfall).filter(|_| ln_alpha >= shortfall).unwrap_or(f64::NAN)
        };
        let curve: Vec<_> = match key {
            "full" => work.output.iter().map(|node| [along.scale.value(node.share), node.result]).collect(),
            _ => linspace(RANGE.0, RANGE.1, 181)
                .into_iter()
                .map(|ln_alpha| [ln_alpha, radius(ln_alpha)])
                .collect(),
        };
        let limit = ages.limit().map(|limit| limit.ln_alpha + shortfall);
        let curve = Mark::curve(curve, ink).label(label);
        radii.marks.push(if key == "full" { curve } else { curve.thin() });
        radii.marks.extend(limit.map(|limit| {
            Mark::point([limit, 1.0], Marker::Diamond, ink).series(format!("limit of {label}"))
        }));
        let values = eigenvalues(&ages.jacobian_at_equilibrium(ln_alpha - shortfall))
            .filter(|_| ln_alpha >= shortfall)
            .unwrap_or_default();
        circle.marks.extend(discrete::multiplier_marks(&values, ink).map(|mark| {
            if key == "full" { mark.faint() } else { mark }.series(format!("eigenvalue of {label}"))
        }));
        let [modulus, most] = ["spectral_radius", "ln_alpha_max"]
            .map(|name| if key == "full" { name.into() } else { format!("{name}_{key}") });
        quantities = quantities
            .with(&modulus, values.iter().map(discrete::modulus).reduce(f64::max))
            .with(&most, limit);
        table = table.row(&[label, &format!("{{{modulus}~1}}"), &format!("{{{most}:4}}")]);
    }
    let holding = ["", "_three_class", "_two_class", "_map_21"]
        .iter()
        .filter(|key| quantities.get(&format!("spectral_radius{key}")).is_some_and(|radius| radius < 1.0))
        .count();
    let sentence = match holding {
        _ if ln_alpha == 0.0 => {
            "At a productivity of 0, an egg only just replaces itself, and there is no stock to judge.".into()
        }
        0 => "At a productivity of {ln_alpha}, none of the four models has a stable stock.".into(),
        4 => "At a productivity of {ln_alpha}, all four models agree that the stock is stable.".into(),
        _ => format!(
            "At a productivity of {{ln_alpha}}, the models disagree: the stock is stable in {holding} of the four."
        ),
    };
    let cubic = Jury::of(&three_classes(life).jacobian_at_equilibrium(ln_alpha)).coefficients;
    let cubic = polynomial(&cubic, &mut quantities);
    Ok(Scene::new(quantities, sentence)
        .readouts(&[("matrix (26) has", &cubic)])
        .picture(at_value(radii, "ln_alpha", ln_alpha))
        .picture(circle)
        .table(table))
}
