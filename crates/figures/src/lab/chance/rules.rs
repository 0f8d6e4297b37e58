//! Rules side by side, under the same luck: their catch, its swings and their risk.

use bionomic_core::chance::Rule;
use bionomic_core::{InputError, System};
use bionomic_plot::markup::literal;
use bionomic_plot::{Chart, Ink, Mark, Marker};

use super::voyage::{self, Log};
use super::{Input, fan};
use crate::lab::Lab;
use crate::lab::axes::fitted;
use crate::{Quantities, Running, Scene, Table};

/// The stock has blue, and a player has the text's own ink.
const INKS: [Ink; 4] = [Ink::Orange, Ink::Green, Ink::Purple, Ink::Gold];

pub fn ink(rule: usize) -> Ink {
    INKS[rule % INKS.len()]
}

pub fn marker(rule: usize) -> Marker {
    if rule < INKS.len() { Marker::Filled } else { Marker::Hollow }
}

impl Lab {
    /// A name's label alone, if it has one. In markup.
    pub(super) fn plain_title(&self, name: &str) -> String {
        let known = self.model.quantities().chain(self.model.parameters()).chain(self.model.states());
        let label = known
            .filter(|known| known.name == name)
            .map(|known| &*known.label)
            .find(|label| !label.is_empty());
        literal(label.unwrap_or(name))
    }

    /// With the catch's unit, if it has one.
    pub(super) fn catch_title(&self, input: &Input) -> String {
        let name = input.levers.as_ref().map_or("", |levers| &levers.catch);
        let known = self.model.quantities().chain(self.model.parameters()).find(|known| known.name == name);
        let unit = known.map(|known| literal(&known.unit)).filter(|unit| !unit.is_empty());
        unit.map_or("mean catch".into(), |unit| format!("mean catch, {unit}"))
    }
}

pub fn start<'a>(lab: &'a Lab, system: System<'a>, input: Input) -> Result<Running<'a, Scene>, InputError> {
    let times = input.times(lab, 0);
    let seas =
        input.rules.iter().map(|rule| input.sea(lab, &system, &times, &input.plotted, Rule::Named(rule)));
    let plan = input.plan(seas.collect::<Result<_, _>>()?, false);
    let level = input.level.map(|level| level.value(&system));
    voyage::start(plan, move |logs| scene(lab, &input, logs, level))
}

fn scene(lab: &Lab, input: &Input, logs: &[Log], level: Option<f64>) -> Scene {
    let mut quantities = Quantities::default().with("level", level);
    let mut table =
        Table::new("The rules, under the same luck", &["rule", "mean catch", "its yearly change", "risk"]);
    // The catch, the risk and the swing of each.
    let mut scores = Vec::new();
    for (name, log) in input.rules.iter().zip(logs) {
        let harvest = log.harvest();
        let risk = fan::quantities(lab, input, log, level).get("risk_percent").unwrap_or(f64::NAN);
        let all = [harvest.catch.mean, risk, 100.0 * harvest.swing, harvest.sd];
        let all = all.map(|value| if log.is_whole() { value } else { f64::NAN });
        for (ending, value) in ["catch", "risk", "swing", "sd"].into_iter().zip(all) {
            quantities.set(&format!("{name}_{ending}"), value);
        }
        let cells =
            [format!("{{{name}_catch}}"), format!("{{{name}_swing:2}}%"), format!("{{{name}_risk:2}}%")];
        table = table.row(&[&lab.plain_title(name), &cells[0], &cells[1], &cells[2]]);
        scores.push(all);
    }
    let chart = |title: &str, part: usize| {
        let along = fitted(title, scores.iter().map(|score| 1.1 * score[part]).chain([0.0, 1.0]));
        let up = fitted(
            &lab.catch_title(input),
            scores.iter().flat_map(|score| [0.93 * score[0], 1.05 * score[0]]),
        );
        let defined =
            input.rules.iter().zip(&scores).enumerate().filter(|(_, (_, score))| score[0].is_finite());
        Chart::plane(along, up).with(defined.map(|(index, (name, score))| {
            Mark::point([score[part], score[0]], marker(index), ink(index)).label(lab.plain_title(name))
        }))
    };
    let best = |worth: fn(&[f64; 4]) -> [f64; 2]| {
        let defined = input.rules.iter().zip(&scores).filter(|(_, score)| score[0].is_finite());
        let top = defined.reduce(|best, next| if worth(next.1) > worth(best.1) { next } else { best });
        top.map(|(name, _)| lab.plain_title(name))
    };
    let sentence = match (best(|score| [score[0], -score[1]]), best(|score| [-score[1], score[0]])) {
        (Some(richest), Some(safest)) if richest == safest => {
            format!("“{richest}” lands the most, and none is safer.")
        }
        (Some(richest), Some(safest)) => format!("“{richest}” lands the most, and “{safest}” is the safest."),
        _ => String::new(),
    };
    Scene::new(quantities, format!("{sentence} The risk is the share of {{paths:6}} futures in which the stock falls below {{level:4}}."))
        .picture(chart("risk, %", 1))
        .picture(chart("yearly change in the catch, %", 2))
        .table(table)
}
