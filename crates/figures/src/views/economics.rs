//! Steady-state catch and money against effort.

use bionomic_core::economics::{Fishery, Roles, SteadyState};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker, Point};

use crate::{Quantities, Table};

/// The names that every chapter's model uses.
pub const ROLES: Roles = Roles { effort: "E", catch: "catch", rent: "rent" };

/// An effort that some goal picks out.
pub struct Reference {
    /// Its quantities are `E_key`, `H_key` and `rent_key`.
    pub key: &'static str,
    pub label: &'static str,
    pub at: Option<SteadyState>,
}

impl Reference {
    pub fn new(key: &'static str, label: &'static str, at: Option<SteadyState>) -> Self {
        Self { key, label, at }
    }

    pub fn record(&self, quantities: &mut Quantities) {
        let values = self.at.as_ref().map(|at| [at.effort, at.catch, rounded_rent(at)]);
        let names = ["E", "H", "rent"].map(|measure| format!("{measure}_{}", self.key));
        quantities.set_each(&names.each_ref().map(String::as_str), values.as_ref().map(|values| &values[..]));
    }
}

/// At open access the rent is zero, and what the root finder leaves of it is noise.
pub fn rounded_rent(at: &SteadyState) -> f64 {
    if at.rent.abs() < 1e-10 * at.catch.max(at.effort) { 0.0 } else { at.rent }
}

/// Steady states across an effort axis, ending at the collapse.
pub fn sweep(fishery: &Fishery, effort: &Axis) -> Vec<SteadyState> {
    fishery.curve(effort.scale.max, 81)
}

/// A measure of the steady states, carried on as zero past the collapse.
pub fn to_the_end(
    states: &[SteadyState],
    effort: &Axis,
    measure: impl Fn(&SteadyState) -> f64,
) -> Vec<Point> {
    let mut points: Vec<Point> = states.iter().map(|at| [at.effort, measure(at)]).collect();
    let last = states.last().map_or(0.0, |at| at.effort);
    if last < effort.scale.max {
        points.extend([[last, 0.0], [effort.scale.max, 0.0]]);
    }
    points
}

pub fn reference_marks(references: &[Reference], height: impl Fn(&SteadyState) -> f64) -> Vec<Mark> {
    let mark = |reference: &Reference| {
        let at = reference.at.as_ref()?;
        Some(Mark::point([at.effort, height(at)], Marker::Diamond, Ink::Text).label(reference.label))
    };
    references.iter().filter_map(mark).collect()
}

pub fn yield_chart(states: &[SteadyState], effort: Axis, catch: Axis) -> Chart {
    let curve = to_the_end(states, &effort, |at| at.catch);
    let catch = catch.holding(curve.iter().map(|point| point[1]));
    Chart::new(effort, catch).with([Mark::curve(curve, Ink::Orange).name("yield")])
}

/// Revenue and a straight cost line, with the rent between them shaded.
pub fn money_chart(revenue: Vec<Point>, cost: impl Fn(f64) -> f64, effort: Axis, money: Axis) -> Chart {
    let money = money.holding(revenue.iter().map(|point| point[1]));
    let floor = revenue.iter().rev().map(|&[effort, revenue]| [effort, cost(effort).min(revenue)]);
    let rent = Mark::area(revenue.iter().copied().chain(floor), Ink::Gold);
    let line = Mark::curve([0.0, effort.scale.max].map(|effort| [effort, cost(effort)]), Ink::Muted);
    // The label belongs on the hump, not on the flat beyond the collapse.
    let hump = revenue.iter().rposition(|point| point[1] > 0.0).map_or(revenue.len(), |last| last + 1);
    let label = Mark::curve(revenue[..hump].to_vec(), Ink::Gold).label("revenue");
    let flat = Mark::curve(revenue[hump.saturating_sub(1)..].to_vec(), Ink::Gold)
        .series("revenue, past the collapse");
    Chart::new(effort, money).with([rent, line.label("cost"), flat, label])
}

/// The line for the reader's own effort, which a click or a drag moves.
pub fn at_effort(mut chart: Chart, effort: f64) -> Chart {
    chart.marks.insert(0, Mark::vertical(effort, Ink::Orange).dotted());
    chart.sets("E")
}

/// `stock` is the index and the heading of the state to list.
pub fn table(references: &[Reference], (stock, head): (usize, &str), quantities: &mut Quantities) -> Table {
    let mut table = Table::new("Steady states", &["goal", "effort $E$", head, "yield", "rent"]);
    let best_catch = references.iter().filter_map(|row| Some(row.at.as_ref()?.catch)).fold(0.0, f64::max);
    for reference in references {
        reference.record(quantities);
        quantities.set(&format!("stock_{}", reference.key), reference.at.as_ref().map(|at| at.state[stock]));
        // Where effort is free, open access ends at the collapse, and what the search leaves of the stock is noise.
        if reference.at.as_ref().is_some_and(|at| at.catch.abs() < 1e-10 * best_catch) {
            quantities.set(&format!("H_{}", reference.key), 0.0);
            let name = format!("stock_{}", reference.key);
            let most = references
                .iter()
                .filter_map(|row| Some(row.at.as_ref()?.state[stock].abs()))
                .fold(0.0, f64::max);
            quantities.set(
                &name,
                quantities.get(&name).map(|left| if left.abs() < 1e-10 * most { 0.0 } else { left }),
            );
        }
        let [effort, stock, catch, rent] =
            ["E", "stock", "H", "rent"].map(|name| format!("{{{name}_{}}}", reference.key));
        table = table.row(&[reference.label, &effort, &stock, &catch, &rent]);
    }
    table
}
