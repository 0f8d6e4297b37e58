//! A harvest rule with three corners to drag, and what comes of it.

use bionomic_core::chance::Rule;
use bionomic_core::{InputError, System};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Point};

use super::voyage;
use super::{Input, control_of, fan, weather};
use crate::lab::Lab;
use crate::lab::subject::Subject;
use crate::{Control, Running, Scene, Settings};

const CLOSED: &str = "rule-closed";
const BEND: &str = "rule-bend";
const AT_BEND: &str = "rule-at-bend";
const AT_TOP: &str = "rule-at-top";
pub const SHOWN: [&str; 4] = [CLOSED, BEND, AT_BEND, AT_TOP];

fn reach(subject: &Subject) -> f64 {
    subject.lab.reach(weather(subject).sees[0])
}

/// It starts as the control's declared value, held level.
pub fn controls(subject: &Subject) -> [Control; 4] {
    let lab = &subject.lab;
    let seen = lab.series(weather(subject).sees[0]);
    let control = lab.parameter(control_of(subject));
    let (low, high) = subject.roles().bounds;
    let level = lab.model.parameters()[control_of(subject)].value.min(high).max(low).max(0.0);
    let along = |name: &str, label: &str, share: f64| {
        let slider = Control::slider(name, label, 0.0, 0.0, reach(subject)).unit(&seen.unit);
        Control { default: slider.snap(share * reach(subject), 50.0), ..slider }
    };
    let up = |name: &str, place: &str| {
        Control::slider(name, &format!("{} {place}", control.title), level, 0.0, high.max(level))
            .unit(&control.unit)
    };
    [
        along(CLOSED, "no fishing below", 0.1),
        along(BEND, "the rule bends at", 0.4),
        up(AT_BEND, "at the bend"),
        up(AT_TOP, "in a full sea"),
    ]
}

/// The bend is kept between the other two.
pub fn corners(subject: &Subject, settings: &Settings) -> Vec<Point> {
    let [closed, bend, at_bend, at_top] = settings.values(SHOWN);
    let top = reach(subject);
    let closed = closed.min(0.99 * top);
    vec![[closed, 0.0], [bend.min(0.99 * top).max(closed), at_bend], [top, at_top]]
}

/// The rule, on the job's axes.
pub fn chart(subject: &Subject, settings: &Settings, axes: Chart) -> Chart {
    let corners = corners(subject, settings);
    let handles = [[Some(CLOSED), None], [Some(BEND), Some(AT_BEND)], [None, Some(AT_TOP)]];
    let grips = corners
        .iter()
        .copied()
        .zip(handles.map(|handle| handle.map(|name| name.map(String::from))))
        .collect();
    let line = || [[0.0, 0.0]].into_iter().chain(corners.iter().copied());
    let area = Mark::area(line().chain([[corners[2][0], 0.0]]), Ink::Gold).ornament();
    let dots = corners.iter().map(|&corner| Mark::point(corner, Marker::Hollow, Ink::Gold).ornament());
    Chart { grips, ..axes }.with([area, Mark::curve(line(), Ink::Gold).name("your rule")]).with(dots)
}

pub fn start<'a>(lab: &'a Lab, system: System<'a>, input: Input) -> Result<Running<'a, Scene>, InputError> {
    let times = input.times(lab, 0);
    let seen = lab.series(input.sees[0]);
    let sea = input.sea(
        lab,
        &system,
        &times,
        &input.plotted,
        Rule::Drawn { of: &seen.name, corners: &input.corners },
    )?;
    let level = input.level.map(|level| level.value(&system));
    let levers = input.levers.clone().expect("the page names the control");
    let control = lab.parameter(levers.control);
    let axes = Chart::new(
        Axis::new(seen.axis_title(), 0.0, input.corners[2][0]),
        Axis::new(
            format!("{}: drag the corners", control.axis_title()),
            0.0,
            levers.bounds.1.max(input.corners[1][1]),
        ),
    );
    let axes = Chart { grips: vec![Default::default()], ..axes };
    voyage::start(input.plan(vec![sea], true), move |logs| {
        let log = &logs[0];
        let harvest = log.harvest();
        let quantities = fan::quantities(lab, &input, log, level)
            .with("catch_mean", harvest.catch.mean)
            .with("catch_error", harvest.catch.error)
            .with("catch_sd", harvest.sd)
            .with("swing_percent", 100.0 * harvest.swing);
        let sentence = "This rule lands {catch_mean} a year. The stock falls below {level:4} in {risk_percent:2}% of futures.";
        let time = input.axes[0].over(fan::time_axis(&times));
        Scene::new(quantities, sentence)
            .picture(axes.clone())
            .picture(fan::chart(lab, &input, log, 0, time, level))
            .readouts(&[
                ("mean catch", "{catch_mean}"),
                ("its yearly change", "{swing_percent:2}%"),
                ("risk", "{risk_percent:2}%"),
            ])
    })
}
