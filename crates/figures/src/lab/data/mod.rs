//! The views of a table of data: what the page knows of them, and which job draws each.

mod charts;
mod columns;
mod estimates;
mod evidence;
mod history;
mod kobe;
mod profile;
mod residuals;
mod run;
mod surface;

use std::sync::Arc;

use bionomic_core::{InputError, System};
use bionomic_plot::Scale;
use bionomic_plot::markup::literal;
pub use evidence::{Evidence, MOST_TABLE_BYTES, read_table};
use serde::{Deserialize, Serialize};

use super::model::{Entry, Lever};
use super::roles::Roles;
use super::subject::Subject;
use super::{Lab, VIEWS, View};
use crate::{
    AxisSpec, Control, Controls, DataSpec, FigureSpec, Preset, Running, Scene, Settings, finished, mapped,
    unknown,
};

/// Its hyphen keeps it apart from any name in a model.
const UNTIL: &str = "data-until";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shown {
    Columns,
    Run,
    Residuals,
    Profile,
    Surface,
    Kobe,
}

/// What a figure asks of its data, whatever its settings.
#[derive(Clone, Serialize, Deserialize)]
pub struct Study {
    shown: Shown,
    evidence: Evidence,
    intervals: Vec<String>,
    plotted: Vec<String>,
    against: String,
    /// The table's first time and its last, and whether all are whole.
    times: ([f64; 2], bool),
}

#[derive(Serialize, Deserialize)]
pub struct Input {
    study: Study,
    /// Later rows are not used.
    until: f64,
    axes: [AxisSpec; 2],
    /// A surface's two parameters, with their sliders' scales.
    chosen: Vec<(usize, Scale)>,
    roles: Option<Roles>,
}

/// A `plot` that has a table is a `fit` with nothing observed.
pub fn as_driven(view: &View, spec: &FigureSpec) -> Option<(&'static View, FigureSpec)> {
    let data = spec.data.as_deref().filter(|_| view.name == "plot")?;
    let data =
        DataSpec { observe: Some(Vec::new()), estimate: Some(Vec::new()), intervals: None, ..data.clone() };
    let fit = VIEWS.iter().find(|view| view.data == Some(Shown::Run))?;
    Some((fit, FigureSpec { data: Some(Arc::new(data)), ..spec.clone() }))
}

impl Study {
    pub fn of(lab: &Lab, shown: Shown, spec: &FigureSpec) -> Result<Self, InputError> {
        let data = spec.data.as_deref().filter(|data| !data.table.is_empty());
        let data = data.ok_or_else(|| {
            InputError("It needs a table of data. Open a CSV file, or paste cells from a spreadsheet.".into())
        })?;
        let mut evidence = Evidence::of(lab, data)?;
        let table = read_table(&evidence.table)?;
        let sheet = evidence::sheet(&table);
        let times = sheet.column(&evidence.bindings.time)?.1;
        let ends =
            times.iter().fold([f64::MAX, f64::MIN], |[low, high], &time| [low.min(time), high.max(time)]);
        if ends[0] >= ends[1] {
            return Err(InputError("The table needs at least two rows, at different times.".into()));
        }
        let series =
            || lab.series_names().chain(evidence.bindings.inputs.iter().map(|input| input.0.as_str()));
        let along = Some(&spec.against).filter(|name| !name.is_empty() && shown == Shown::Run);
        for name in spec.plot.iter().chain(along) {
            let is_a_column = shown == Shown::Columns && sheet.column(name).is_ok();
            if !is_a_column && !series().any(|known| known == name) {
                return Err(unknown("variable, quantity or input", name, series()));
            }
        }
        if shown != Shown::Columns {
            evidence.record(lab)?;
        }
        let is_compared = matches!(shown, Shown::Residuals | Shown::Profile | Shown::Surface);
        if evidence.observed().is_empty()
            && (is_compared || !evidence.estimate.is_empty())
            && shown != Shown::Columns
        {
            let advice = "Nothing is observed. Say which column measures a variable or a quantity, or give one the column’s name, as in “index = q B”.";
            return Err(InputError(advice.into()));
        }
        if shown == Shown::Columns {
            evidence.estimate.clear();
        }
        let intervals = data.intervals.clone().unwrap_or_else(|| evidence.usual_intervals(lab));
        let mut against = spec.against.clone();
        if shown == Shown::Profile && against.is_empty() {
            against = intervals.iter().chain(&evidence.estimate).next().cloned().unwrap_or_default();
        }
        if shown == Shown::Profile && evidence.estimate.is_empty() {
            return Err(InputError("Nothing is estimated, so there is no profile.".into()));
        }
        let has_a_profile = |name: &str| {
            lab.series_named(name).is_ok()
                || evidence.estimate.iter().any(|own| own == name || lab.control_for(own) == Some(name))
        };
        let wanted = intervals.iter().chain((shown == Shown::Profile).then_some(&against));
        if let Some(name) =
            wanted.into_iter().find(|name| !has_a_profile(name) && !evidence.estimate.is_empty())
        {
            return Err(unknown(
                "estimate or quantity",
                name,
                evidence.estimate.iter().map(String::as_str).chain(lab.series_names()),
            ));
        }
        let times = (ends, times.iter().all(|time| time.fract() == 0.0));
        Ok(Self { shown, evidence, intervals, plotted: spec.plot.clone(), against, times })
    }

    fn estimated<'a>(&self, lab: &'a Lab) -> Vec<&'a Entry> {
        self.evidence
            .estimate
            .iter()
            .flat_map(|name| lab.lever_named(name))
            .map(|lever| lab.lever(lever))
            .collect()
    }

    /// The one that sends the sliders to the best fit.
    pub fn button(&self, lab: &Lab) -> Option<Preset> {
        let controls = Vec::from_iter(self.estimated(lab).into_iter().map(|entry| entry.control.clone()));
        (!controls.is_empty() && self.shown != Shown::Profile)
            .then(|| Preset::Fit { label: "Fit to the data".into(), controls })
    }
}

fn study(subject: &Subject) -> &Study {
    subject.study.as_ref().expect("only a view of data asks for its study")
}

pub fn controls(subject: &Subject) -> (Controls, Vec<&str>) {
    let lab = &subject.lab;
    let study = study(subject);
    let ([first, last], is_whole) = study.times;
    let until = Control { is_whole, ..Control::slider(UNTIL, "data up to", last, first, last) };
    if study.shown == Shown::Columns {
        return (Controls(vec![until]), Vec::new());
    }
    let estimated = Vec::from_iter(study.estimated(lab).into_iter().map(|entry| entry.control.as_str()));
    let inputs = study.evidence.bindings.inputs.iter().filter_map(|input| lab.control_for(&input.0));
    let mut controls = lab.controls().without(&Vec::from_iter(inputs.chain(["span"])));
    let declared =
        lab.model.parameters().iter().zip(&lab.parameters).chain(lab.model.states().iter().zip(&lab.states));
    for (_, entry) in
        declared.filter(|(known, entry)| known.range.is_none() && estimated.contains(&&*entry.control))
    {
        controls
            .0
            .iter_mut()
            .filter(|control| control.name == entry.control)
            .for_each(|control| control.is_elastic = true);
    }
    let fixed = |control: &Control| !estimated.contains(&&*control.name);
    match study.shown {
        // It finds the estimates for itself.
        Shown::Profile => (Controls(controls.0.into_iter().filter(fixed).collect()).and(until), vec![UNTIL]),
        Shown::Surface => {
            let places = study.evidence.estimate.iter().flat_map(|name| lab.parameter_named(name));
            let mut places = places.chain(0..2);
            let across = places.next().unwrap_or(0);
            let up = places.find(|&place| place != across).unwrap_or(1);
            let choices = [("across", "across the map", across), ("up", "up the map", up)];
            let choices = choices.map(|(name, label, default)| lab.parameter_choice(name, label, default));
            (
                choices.into_iter().fold(controls.and(until), Controls::and),
                vec![subject.control(across), subject.control(up), "across", "up"],
            )
        }
        _ => (controls.and(until), estimated.into_iter().chain([UNTIL]).collect()),
    }
}

pub fn ask(subject: &Subject, settings: &Settings) -> Input {
    let study = study(subject).clone();
    let chosen = (study.shown == Shown::Surface).then(|| subject.map_axes(settings));
    Input {
        until: settings[UNTIL],
        axes: subject.axes,
        chosen: chosen
            .into_iter()
            .flatten()
            .map(|index| (index, subject.scale(Lever::Parameter(index))))
            .collect(),
        roles: (study.shown == Shown::Kobe).then(|| subject.roles().clone()),
        study,
    }
}

pub fn start<'a>(lab: &'a Lab, system: System<'a>, input: Input) -> Result<Running<'a, Scene>, InputError> {
    let credit =
        bionomic_table::published::of_text(&input.study.evidence.table).map(|series| literal(series.credit));
    let job = match input.study.shown {
        Shown::Columns => finished(columns::scene(lab, &input)?),
        Shown::Run => estimates::start(lab, system, input, run::scene)?,
        Shown::Residuals => estimates::start(lab, system, input, residuals::scene)?,
        Shown::Profile => estimates::start(lab, system, input, profile::scene)?,
        Shown::Surface => surface::start(lab, system, input)?,
        Shown::Kobe => estimates::start(lab, system, input, kobe::scene)?,
    };
    Ok(mapped(job, move |mut scene| {
        scene.readouts.extend(credit.clone().map(|credit| (crate::html::CREDIT.into(), credit)));
        scene
    }))
}
