//! Any variables and quantities of a run, against the time or against one of them.

use bionomic_core::{Clock, InputError, System};
use bionomic_plot::{Chart, Mark, Marker};

use super::Lab;
use super::curves::{self, Curve, Run};
use crate::Scene;

#[derive(serde::Serialize, serde::Deserialize)]
pub struct Input {
    pub curves: curves::Input,
    /// A series, or else the time.
    pub against: Option<usize>,
}

pub fn scene(lab: &Lab, system: &System, input: &Input) -> Result<Scene, InputError> {
    let run = Run::of(lab, system, &input.curves, input.against)?;
    let [across, up] = input.curves.axes;
    let along = input.against.map_or(&run.solution.times[..], |series| run.values(series));
    let axis = input.against.map_or(run.time.clone(), |series| {
        across.holding(&lab.series(series).axis_title(), along.iter().copied())
    });
    let curves = run.curves(along);
    let mut charts = match (&curves[..], input.against) {
        ([only], Some(against)) => {
            let heights = only.points.iter().map(|point| point[1]);
            vec![path(
                lab,
                Chart::plane(axis, up.holding(&lab.series(only.series).axis_title(), heights)),
                against,
                only,
            )]
        }
        _ => curves::charts(lab, &axis, up, &curves),
    };
    if let ([only], [chart]) = (&curves[..], &mut charts[..]) {
        chart.y.label = lab.series(only.series).axis_title();
    }
    let (quantities, sentence) = run.ending(lab, &input.curves);
    let sentence = sentence + &curves::unseen(lab, &curves, &charts);
    Ok(charts.into_iter().fold(Scene::new(quantities, sentence), Scene::picture))
}

/// One series against another. If both are variables, a click sets the start.
fn path(lab: &Lab, plane: Chart, against: usize, curve: &Curve) -> Chart {
    let trace = lab.trace(curve.series);
    let points = curve.points.iter().copied();
    let trail = match lab.model.clock() {
        Clock::Flow => Mark::curve(points, trace.ink).directed(),
        Clock::Map => Mark::beads(points, trace.ink),
    };
    let plane = plane.with([
        trail.name(trace.label),
        Mark::point(curve.points[0], Marker::Diamond, trace.ink).label("start"),
    ]);
    match [against, curve.series].map(|series| lab.states.get(series)) {
        [Some(x), Some(y)] if against != curve.series => plane.sets_both([&x.control, &y.control]),
        _ => plane,
    }
}
