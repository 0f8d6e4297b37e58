//! A typed model's stocks and flows, as they stand at the end of a run.

use bionomic_core::{InputError, System, Term};
use bionomic_plot::markup::literal;
use bionomic_plot::{Flow, FlowDiagram, Ink, Route, Stock};

use super::Lab;
use super::curves::{self, Run};
use super::model::Entry;
use crate::Scene;

/// At so many times along the run, the flows are measured for the widest arrow.
const SAMPLES: usize = 12;

pub fn scene(lab: &Lab, system: &System, input: &curves::Input) -> Result<Scene, InputError> {
    let run = Run::of(lab, system, input, None)?;
    let solution = &run.solution;
    let last = solution.times.len() - 1;
    let terms_at = |index: usize| system.terms(solution.times[index], &solution.state(index));
    let sampled = (0..=SAMPLES).flat_map(|sample| terms_at(sample * last / SAMPLES));
    let stock = |(index, amount): (usize, f64)| Stock {
        label: lab.states[index].title.clone(),
        amount,
        ink: lab.trace(index).ink,
    };
    let mut flows = arrows(lab, terms_at(last));
    flows.retain(|flow| flow.rate.is_finite());
    let diagram = FlowDiagram {
        stocks: solution.state(last).into_iter().enumerate().map(stock).collect(),
        rows: lab.states.len(),
        largest_rate: curves::size(sampled.map(|term| term.value).filter(|rate| rate.is_finite()))
            .max(1e-300),
        widest_pitch: 130.0,
        flows,
    };
    let curves = run.curves(&solution.times);
    let charts = curves::charts(lab, &run.time, input.axes[1], &curves);
    let (quantities, sentence) = run.ending(lab, input);
    let sentence = sentence + &curves::unseen(lab, &curves, &charts);
    Ok(charts.into_iter().fold(Scene::new(quantities, sentence).picture(diagram), Scene::picture))
}

/// A term that one stock loses and its neighbour gains runs between them. The rest come in by the left and leave by
/// the right, and share an arrow where there is no free side.
fn arrows(lab: &Lab, terms: Vec<Term>) -> Vec<Flow> {
    let partner = |term: &Term| {
        terms.iter().find(|other| {
            other.formula == term.formula
                && other.is_a_gain != term.is_a_gain
                && other.variable.abs_diff(term.variable) == 1
        })
    };
    let mut routes: Vec<(Route, Vec<&Term>)> = Vec::new();
    for term in &terms {
        let row = term.variable;
        let is_free = |route: Route| routes.iter().all(|taken| taken.0 != route);
        let lacks = |is_a_gain: bool| {
            !terms.iter().any(|other| {
                other.variable == row && other.is_a_gain == is_a_gain && partner(other).is_none()
            })
        };
        let route = match (term.is_a_gain, partner(term)) {
            (true, Some(_)) => continue,
            (false, Some(other)) if other.variable > row => Route::Down(row),
            (false, Some(_)) => Route::Up(row),
            (true, None) if !is_free(Route::InFromLeft(row)) && lacks(false) => Route::InFromRight(row),
            (true, None) => Route::InFromLeft(row),
            (false, None) if is_free(Route::OutToRight(row)) => Route::OutToRight(row),
            (false, None) if lacks(true) => Route::OutToLeft(row),
            (false, None) if lab.states.len() == 1 => Route::OutBelow(row),
            (false, None) => Route::OutToRight(row),
        };
        match routes.iter_mut().find(|taken| taken.0 == route) {
            Some(taken) => taken.1.push(term),
            None => routes.push((route, vec![term])),
        }
    }
    // Two neighbours have one gap between them, so flows both ways are netted.
    let mut flows: Vec<Flow> = Vec::new();
    for (route, terms) in routes {
        let flow = arrow(lab, route, &terms);
        match flows
            .iter_mut()
            .find(|above| matches!((above.route, route), (Route::Down(a), Route::Up(b)) if b == a + 1))
        {
            Some(above) => {
                above.name = "net flow".into();
                above.term.clear();
                above.rate -= flow.rate;
            }
            None => flows.push(flow),
        }
    }
    flows
}

fn arrow(lab: &Lab, route: Route, terms: &[&Term]) -> Flow {
    let entry = |term: &&Term| {
        let quantity = term.quantity.map(|index| lab.series(lab.states.len() + index));
        quantity.or_else(|| lab.parameters.get(term.parameter?))
    };
    let entries: Option<Vec<&Entry>> = terms.iter().map(entry).collect();
    let unnamed = match route {
        Route::InFromLeft(_) | Route::InFromRight(_) => "gain",
        Route::Down(_) | Route::Up(_) => "transfer",
        _ => "loss",
    };
    let (name, term) = match entries.as_deref() {
        Some([only]) => (literal(&only.name), only.unit.clone()),
        Some(all) => {
            (unnamed.into(), Vec::from_iter(all.iter().map(|entry| entry.symbol.as_str())).join(" + "))
        }
        None => (unnamed.into(), String::new()),
    };
    let ink = if terms[0].is_a_gain { lab.trace(terms[0].variable).ink } else { Ink::Muted };
    Flow { route, name, term, rate: terms.iter().map(|term| term.value).sum(), ink }
}
