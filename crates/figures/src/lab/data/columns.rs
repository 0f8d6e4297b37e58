//! A table's columns against its time.

use bionomic_core::{Arrange, InputError};
use bionomic_plot::markup::literal;
use bionomic_plot::{Chart, Ink, Mark};

use super::charts::{self, MOST_CHARTS};
use super::evidence::sheet;
use super::history::MOST_POINTS;
use super::{Input, UNTIL, read_table};
use crate::lab::Lab;
use crate::views::series::points;
use crate::{Quantities, Scene};

pub fn scene(lab: &Lab, Input { study, until, axes, .. }: &Input) -> Result<Scene, InputError> {
    let evidence = &study.evidence;
    let table = read_table(&evidence.table)?;
    let sheet = sheet(&table);
    let (time_heading, times) = sheet.column(&evidence.bindings.time)?;
    let mut order = Vec::from_iter((0..times.len()).filter(|&row| times[row].is_finite()));
    order.arrange_by(|&row| times[row]);
    let in_order = |values: &[f64]| Vec::from_iter(order.iter().map(|&row| values[row]));
    let times = in_order(times);
    let count = times.partition_point(|time| time <= until).max(1);

    let bound = || evidence.bindings.inputs.iter().chain(evidence.observed());
    let heading_of =
        |name: &String| bound().find(|pair| pair.0 == *name).map_or(name, |pair| &pair.1).clone();
    let mut headings = Vec::from_iter(study.plotted.iter().map(heading_of));
    if headings.is_empty() {
        headings.extend(
            sheet.columns.iter().map(|column| column.0.to_string()).filter(|own| own != time_heading),
        );
        headings.arrange_by(|heading| f64::from(bound().all(|pair| pair.1 != *heading)));
    }
    let mut scene = Scene::new(Quantities::default().with("until", times[count - 1]), "");
    let mut words = Vec::new();
    for (index, heading) in headings.iter().take(MOST_CHARTS).enumerate() {
        let (heading, values) = sheet.column(heading)?;
        let all = in_order(values);
        let (times_shown, shown) = (&times[..count], &all[..count]);
        let name = bound().find(|pair| pair.1 == heading).map(|pair| pair.0.as_str());
        let entry = name.and_then(|name| charts::entry(lab, name));
        let title = entry.map_or(literal(heading), |entry| entry.title.clone());
        let marks = match name {
            Some(name) if evidence.is_an_input(name) => charts::bars(times_shown, shown, *until, &title),
            _ => {
                let ink = name.map_or(Ink::Text, |name| charts::ink(lab, name));
                let known = Vec::from_iter(points(times_shown, shown).filter(|point| point[1].is_finite()));
                let line = points(times_shown, shown).step_by(count.div_ceil(MOST_POINTS));
                vec![
                    Mark::curve(line, ink).thin().name(&title).ornament(),
                    Mark::beads(known.into_iter(), ink).series(&title),
                ]
            }
        };
        let up =
            axes[1].holding(&entry.map_or(title.clone(), |entry| entry.axis_title()), all.iter().copied());
        scene = scene.picture(
            Chart::new(charts::time_axis(time_heading, &times, axes[0]), up).with(marks).sets(UNTIL),
        );

        let key = name.map_or(format!("column{}", index + 1), String::from);
        let known = || shown.iter().copied().filter(|value| value.is_finite());
        let summary = [
            ("first", known().next()),
            ("last", Some(shown[count - 1])),
            ("peak", known().reduce(f64::max)),
            ("total", Some(known().sum())),
        ];
        summary
            .into_iter()
            .for_each(|(suffix, value)| scene.quantities.set(&format!("{key}_{suffix}"), value));
        words.push(if shown[count - 1].is_nan() {
            format!("{title} is missing")
        } else {
            let unit = entry.map_or("", |entry| &entry.unit);
            format!("{title} is {{{key}_last:4}} {unit}").trim_end().into()
        });
    }
    if words.is_empty() {
        return Err(InputError("The table has only its times.".into()));
    }
    scene.sentence = format!("At {} {{until:6}}, {}.", literal(time_heading), words.join(", and "));
    Ok(scene)
}
