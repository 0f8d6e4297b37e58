//! A run over the data, with the estimates in a table.

use bionomic_core::InputError;
use bionomic_core::fitting::{Assessment, Errors};
use bionomic_plot::markup::literal;
use bionomic_plot::{Chart, Mark};

use super::charts::{self, entry};
use super::estimates::{AT_THE_BEST, Case};
use super::history::History;
use crate::lab::curves::{groups, size};
use crate::lab::model::Entry;
use crate::lab::paths::MOST_COLUMNS;
use crate::views::series::points;
use crate::{AxisSpec, Quantities, Scene, Table};

const MOST_DERIVED: usize = 6;

pub fn scene(case: &Case) -> Result<Scene, InputError> {
    let study = &case.input.study;
    let history = History::of(case, &case.system, true)?;
    let present = case.present();
    let is_fitted = !case.evidence().estimate.is_empty();
    let mut quantities = case.quantities(present.as_ref(), if is_fitted { &study.intervals } else { &[] });
    let has_ended = history.ending.as_ref().is_some_and(|ending| ending.1 <= case.input.until);
    history
        .ends(case.input.until)
        .for_each(|(name, end)| quantities.set(&format!("{name}_end"), end.filter(|_| !has_ended)));

    let mut names = Vec::from_iter(study.plotted.iter().map(String::as_str));
    match (&names[..], case.record.observed.is_empty()) {
        ([], true) => names.extend(case.lab.plotted_by_default(&study.against).take(MOST_COLUMNS)),
        ([], false) if study.against.is_empty() => {
            names.extend(case.record.inputs.iter().map(|input| input.name.as_str()))
        }
        _ => {}
    }
    let sentence = match &present {
        Some(present) => score(case, present, &quantities),
        None => ending(case, &history, &names, &mut quantities),
    };
    let table = is_fitted.then(|| table(case, &mut quantities));
    let compared = charts::compared(case, &history, case.input.axes, &study.against);
    let up = if compared.is_empty() { case.input.axes[1] } else { AxisSpec::default() };
    let scene = Scene { table, ..Scene::new(quantities, case.with_doubts(&sentence)) };
    Ok(compared.into_iter().chain(others(case, &history, &names, up)).fold(scene, Scene::picture))
}

/// How well a run meets the data.
pub fn score(case: &Case, present: &Assessment, quantities: &Quantities) -> String {
    let best = quantities.get("scatter_fit").map_or("", |_| " The best fit has {scatter_fit~scatter}.");
    if let Some((why, _)) = &present.failure {
        return format!("These values cannot have given the data: {}", literal(why));
    }
    let kind = if case.evidence().errors == Errors::Normal { "" } else { ", in logarithms" };
    match quantities.get("excess") {
        Some(excess) if excess < AT_THE_BEST => {
            format!("This is the best fit. The data scatter about it by $σ$ = {{scatter}}{kind}.")
        }
        Some(_) => format!("The data scatter about this run by $σ$ = {{scatter~scatter_fit}}{kind}.{best}"),
        None => format!("The data scatter about this run by $σ$ = {{scatter}}{kind}."),
    }
}

fn ending(case: &Case, history: &History, names: &[&str], quantities: &mut Quantities) -> String {
    if let Some((why, _)) = history.ending.as_ref().filter(|ending| ending.1 <= case.input.until) {
        quantities.set("run_stopped", 1.0);
        return format!("With these values, {}", literal(why));
    }
    let known = || names.iter().take(MOST_COLUMNS).filter_map(|name| entry(case.lab, name));
    let end =
        |own: &Entry| format!("{} = {{{}_end:4}} {}", own.symbol, own.name, own.unit).trim_end().to_string();
    let mut sentence = format!(
        "At {} {{until:6}}, {}.",
        literal(&case.record.time_heading),
        Vec::from_iter(known().map(end)).join(", ")
    );
    let sinks = |own: &&Entry| {
        let values = history.values(&own.name);
        values[0] > 0.0 && values.iter().any(|&value| value < 0.0)
    };
    sentence.extend(
        case.lab.states.iter().find(sinks).map(|own| format!(" On the way, {} goes below zero.", own.symbol)),
    );
    sentence
}

/// The series that are plotted and not observed, on as few charts as their sizes allow.
fn others(case: &Case, history: &History, names: &[&str], up: AxisSpec) -> Vec<Chart> {
    let Case { lab, record, input, .. } = case;
    let against = &input.study.against;
    let input_of =
        |name: &str| record.inputs.iter().find(|column| column.name == name).filter(|_| against.is_empty());
    let values = |name: &str| {
        input_of(name)
            .map_or(history.values(name), |column| &column.values)
            .iter()
            .copied()
            .filter(|own| own.is_finite())
    };
    let along = match entry(lab, against) {
        Some(own) => input.axes[0].holding(&own.axis_title(), values(against)),
        None => charts::time_axis(&record.time_heading, &record.times, input.axes[0]),
    };
    let chart = |group: Vec<usize>| {
        let entries = Vec::from_iter(group.iter().filter_map(|&place| entry(lab, names[place])));
        let bars = entries.iter().find(|own| input_of(&own.name).is_some());
        let title = match (&entries[..], bars) {
            ([only], _) => only.axis_title(),
            ([one, other], Some(_)) if one.unit.is_empty() || one.unit != other.unit => {
                format!("{}, and {}", one.axis_title(), other.axis_title())
            }
            (_, Some(bars)) => bars.axis_title(),
            _ if entries.iter().all(|own| own.unit == entries[0].unit) => entries[0].unit.clone(),
            _ => String::new(),
        };
        let floor = if history.ending.is_some() { 0.0 } else { f64::MIN };
        let heights = entries.iter().flat_map(|own| values(&own.name)).map(|height| height.max(floor));
        let marks = entries.iter().flat_map(|own| match input_of(&own.name) {
            Some(column) if bars.is_some_and(|first| first.name == own.name) => {
                charts::bars(&record.times, &column.values, input.until, &own.title)
            }
            _ => {
                let across = if against.is_empty() { &history.times[..] } else { history.values(against) };
                let curve =
                    Mark::curve(points(across, history.values(&own.name)), charts::ink(lab, &own.name));
                vec![if entries.len() > 1 { curve.label(&own.title) } else { curve.name(&own.title) }]
            }
        });
        Chart::new(along.clone(), up.holding(&title, heights)).with(marks)
    };
    groups(&Vec::from_iter(names.iter().map(|name| size(values(name)))), up).into_iter().map(chart).collect()
}

/// An interval in words, from the quantities `key_low` and `key_high`.
pub fn interval(key: &str, quantities: &Quantities) -> String {
    let [low, high] = ["low", "high"].map(|end| format!("{key}_{end}"));
    match [&low, &high].map(|end| quantities.get(end).is_some()) {
        [true, true] => format!("{{{low}:4~{high}}} to {{{high}:4~{low}}}"),
        [true, false] => format!("from {{{low}:4}}, and open above"),
        [false, true] => format!("open below, and up to {{{high}:4}}"),
        [false, false] => "open at both ends".into(),
    }
}

fn table(case: &Case, quantities: &mut Quantities) -> Table {
    let Case { lab, input, .. } = case;
    let intervals = &input.study.intervals;
    let mut names = Vec::from_iter(case.evidence().estimate.iter().map(String::as_str));
    for name in case
        .evidence()
        .derived(lab)
        .into_iter()
        .take(MOST_DERIVED)
        .chain(intervals.iter().map(String::as_str))
    {
        names.extend(Some(name).filter(|name| names.iter().all(|own| case.key(own) != case.key(name))));
    }
    let columns = ["name", "at the sliders", "best fit", "95% interval"];
    let width = columns.len() - usize::from(intervals.is_empty());
    let work = case.work.as_ref().map(|work| work.borrow());
    let constants = lab.model.quantities().zip(case.system.quantities(case.system.initial()));
    let constants =
        Vec::from_iter(constants.filter(|(known, _)| case.evidence().derived(lab).contains(&&*known.name)));
    let mut table = Table::new("Estimates", &columns[..width]);
    for name in names {
        let Some(own) = entry(lab, name) else { continue };
        let key = case.key(name);
        let lever =
            lab.lever_named(name).ok().filter(|_| case.evidence().estimate.iter().any(|own| own == name));
        let constant = constants.iter().find(|constant| constant.0.name == name).map(|constant| constant.1);
        let now = lever.map(|lever| lever.value(&case.system)).or(constant);
        quantities.set(&format!("{key}_now"), now.or(quantities.get(&format!("{name}_end"))));
        let asked = intervals.iter().find(|own| case.key(own) == key);
        let bounds = match asked.map(|name| work.as_ref().and_then(|work| work.profile(name))) {
            Some(Some(_)) => interval(key, quantities),
            Some(None) => "…".into(),
            None => String::new(),
        };
        let when = if key != name && lab.series_named(name).is_ok() {
            " at the start"
        } else if now.is_none() {
            " at the end"
        } else {
            ""
        };
        let best = if quantities.get(&format!("{key}_fit")).is_some() {
            format!("{{{key}_fit:4}}")
        } else {
            "…".into()
        };
        let cells = [format!("{}{when}", own.title), format!("{{{key}_now:4}}"), best, bounds];
        table = table.row(&cells.each_ref().map(String::as_str)[..width]);
    }
    table
}
