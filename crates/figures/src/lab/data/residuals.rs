//! What is left of the data once the run is taken from them.

use bionomic_core::InputError;
use bionomic_core::fitting::{Errors, Pattern};
use bionomic_plot::{Axis, Chart, Ink, Mark};

use super::charts::{self, MOST_CHARTS, entry};
use super::estimates::Case;
use super::history::History;
use super::run::score;
use crate::lab::axes::fitted;
use crate::views::series::points;
use crate::{AxisSpec, Scene};

/// More than this are drawn with no stems.
const MOST_STEMS: usize = 300;

pub fn scene(case: &Case) -> Result<Scene, InputError> {
    let Case { lab, record, input, .. } = case;
    case.needed_work()?;
    let present = case.present().unwrap_or_default();
    let mut quantities = case.quantities(Some(&present), &[]);
    let mut sentence = score(case, &present, &quantities);
    let along = charts::time_axis(&record.time_heading, &record.times, input.axes[0]);
    let mut pictures = Vec::new();
    if record.observed.len() == 1 {
        pictures = charts::compared(
            case,
            &History::of(case, &case.system, true)?,
            [input.axes[0], AxisSpec::default()],
            "",
        );
    }
    for (index, (column, residuals)) in
        record.observed.iter().zip(&present.residuals).enumerate().take(MOST_CHARTS)
    {
        let symbol = entry(lab, &column.name).map_or("", |own| &own.symbol);
        let ink = charts::ink(lab, &column.name);
        let known = Vec::from_iter(points(&record.times, residuals).filter(|point| point[1].is_finite()));
        let label = match case.evidence().errors {
            Errors::Normal => format!("residual of {symbol}: data − model"),
            _ => format!("residual of {symbol}: ln(data/model)"),
        };
        let reach = fitted("", known.iter().map(|point| point[1].abs()).chain([0.0])).scale.max;
        let stems = known.iter().flat_map(|&[time, height]| [[time, 0.0], [time, height], [f64::NAN; 2]]);
        let is_few = known.len() <= MOST_STEMS;
        let stems = is_few.then(|| {
            [
                Mark::curve(stems, ink).thin().ornament(),
                Mark::curve(known.clone(), ink).hidden().name("residual").ornament(),
            ]
        });
        let chart = Chart::new(along.clone(), input.axes[1].over(Axis::new(label, -reach, reach)));
        pictures.push(
            chart
                .with(stems.into_iter().flatten())
                .with([Mark::beads(known.into_iter(), Ink::Text).series("residual")]),
        );

        let pattern = Pattern::of(residuals).filter(|_| present.failure.is_none());
        let suffix = if index == 0 { String::new() } else { format!("_{}", column.name) };
        quantities.set(&format!("runs{suffix}"), pattern.map(|own| own.runs as f64));
        quantities.set(&format!("expected_runs{suffix}"), pattern.map(|own| own.expected_runs));
        quantities.set(&format!("correlation{suffix}"), pattern.map(|own| own.correlation));
        sentence.extend(pattern.map(|own| {
            let whose = if record.observed.len() == 1 { "The residuals".into() } else { format!("Those of {symbol}") };
            let verdict = if own.has_runs { "That is a pattern" } else { "That could be chance" };
            // With nearly all on one side, chance gives few runs too.
            let chance = if own.expected_runs > 5.0 { format!(", where chance gives about {{expected_runs{suffix}:2}}") } else { String::new() };
            format!(" {whose} fall into {{runs{suffix}}} run{} of one sign{chance}, and each has a correlation of {{correlation{suffix}:2}} with the next. {verdict}.", if own.runs == 1 { "" } else { "s" })
        }));
    }
    Ok(pictures.into_iter().fold(Scene::new(quantities, case.with_doubts(&sentence)), Scene::picture))
}
