//! One more unit of catch: what it brings if landed, and what it would have brought if left.

use bionomic_core::economics::Margin;
use bionomic_core::stability::Stability;
use bionomic_core::{Clock, InputError, System, linspace};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Point, Scale};

use super::Lab;
use super::axes::{fitted, nearness};
use super::roles::{self, Roles};
use super::sayings::with_caveats;
use crate::views::bifurcation::at_value;
use crate::views::series::points;
use crate::{AxisSpec, Quantities, Scene};

/// Values within this share of each other are called equal.
const LEVEL: f64 = 0.005;

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    pub(super) roles: Roles,
    pub discount: f64,
    pub span: f64,
    /// Of the control's slider.
    pub scale: Scale,
    pub axes: [AxisSpec; 2],
}

pub fn scene(lab: &Lab, system: &System, input: &Input) -> Result<Scene, InputError> {
    let roles = &input.roles;
    let discount = roles::rate(input.discount)?;
    let economy = roles.economy(lab, system)?;
    let entry = lab.lever(roles.control);
    let noun = roles.noun(lab);
    let present = roles.control.value(system);
    let curves = economy.margins(discount);
    if curves.iter().flatten().flatten().next().is_none() {
        return Err(InputError(format!(
            "It needs a stable steady state whose catch changes as soon as the {noun} does, and none was found. Under a tax, choose the effort as the control."
        )));
    }
    let is_stable = economy.at(present).is_some_and(|at| at.stability != Stability::Unstable);
    let now = economy.margin_at(present, discount).filter(|_| is_stable);
    let best = economy.optimum(discount).ok().map(|best| best.reference.steady);
    let at_best = best.as_ref().and_then(|best| economy.margin_at(best.effort, discount));

    let along = input.axes[0].over(Axis::spanning(entry.axis_title(), input.scale));
    let worth =
        worth_chart(&curves, along, input.axes[1]).with(at_best.iter().map(|at| {
            Mark::point([at.steady.effort, at.landed], Marker::Diamond, Ink::Text).label("optimum")
        }));
    let times = match lab.model.clock() {
        Clock::Flow => linspace(0.0, input.span, 301),
        Clock::Map => (0..=input.span as u32).map(f64::from).collect(),
    };
    let later = now.as_ref().and_then(|now| economy.later_rents(now, &times)).unwrap_or_default();

    let quantities = Quantities::default()
        .with("landed", now.as_ref().map(|now| now.landed))
        .with("left", now.as_ref().map(|now| now.left))
        .with("stock", now.as_ref().map(|now| now.steady.state[0]))
        .with("control_opt", best.as_ref().map(|best| best.effort))
        .with(&format!("{}_opt", entry.name), best.as_ref().map(|best| best.effort))
        .with("stock_opt", best.as_ref().map(|best| best.state[0]));
    let sentence = match &now {
        None => with_caveats("", &[format!("At this {noun} there is no stable steady catch.")]),
        Some(Margin { landed, left, .. }) => {
            let advice = match landed - left {
                gain if gain.abs() <= LEVEL * landed.abs() => "nothing is gained either way",
                0.0.. => "it pays to fish harder",
                _ => "it pays to fish less",
            };
            format!(
                "One more unit of catch brings {{landed}} now. Left in the sea, it would bring later rents worth {{left}} today, so {advice}."
            )
        }
    };
    Ok(Scene::new(quantities, sentence)
        .picture(at_value(worth, &entry.control, present))
        .picture(stream_chart(lab.model.clock(), &times, &later, discount)))
}

fn worth_chart(curves: &[Vec<Option<Margin>>], along: Axis, up: AxisSpec) -> Chart {
    let line = |height: fn(&Margin) -> f64| {
        let point =
            |at: &Option<Margin>| at.as_ref().map_or([f64::NAN; 2], |at| [at.steady.effort, height(at)]);
        Vec::from_iter(curves.iter().flat_map(|curve| curve.iter().chain([&None]).map(point)))
    };
    let landed = line(|at| at.landed);
    let left = line(|at| at.left);
    let shown = |line: &[Point]| {
        let within = line.iter().filter(|point| (along.scale.min..=along.scale.max).contains(&point[0]));
        Vec::from_iter(within.map(|point| 1.1 * point[1]))
    };
    // Near a collapse, either may run off to infinity.
    let gains = Vec::from_iter(shown(&landed).into_iter().filter(|&value| value > 0.0));
    let later = shown(&left).into_iter().filter(|value| *value > 0.0 && nearness(&gains)(&(4.0 * value)));
    let axis = up.holding("worth of one more unit", later.chain(gains.iter().copied()).chain([0.0]));
    Chart::new(along, axis).with([
        Mark::curve(landed, Ink::Orange).label("landed now"),
        Mark::curve(left, Ink::Blue).label("left in the sea"),
    ])
}

/// The shaded area is what the unit is worth if it is left.
fn stream_chart(clock: Clock, times: &[f64], later: &[f64], discount: f64) -> Chart {
    let rate = if clock == Clock::Map { discount.ln_1p() } else { discount };
    let discounted =
        Vec::from_iter(points(times, later).map(|[time, rent]| [time, rent * (-rate * time).exp()]));
    let end = times[times.len() - 1];
    let up = fitted("extra rent, if it is left", later.iter().map(|rent| 1.1 * rent).chain([0.0]));
    Chart::new(Axis::new("time after it is spared", 0.0, end), up).with([
        Mark::area(discounted.iter().copied().chain([[end, 0.0], [0.0, 0.0]]), Ink::Blue),
        Mark::curve(points(times, later), Ink::Muted).thin().dashed().label("as earned"),
        Mark::curve(discounted, Ink::Blue).label("discounted"),
    ])
}
