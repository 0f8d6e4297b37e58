//! The discounted optimum where it lies round the fold, at a stock that no constant effort could hold.

use super::local::{Local, Sensitivities};
use crate::equilibria::hunter::Hunter;
use crate::expression::Node;
use crate::{Model, System};

/// Solves Pontryagin's conditions for the state, the shadow prices and the effort together, from the `brink`.
pub(super) fn optimum(
    system: &System,
    rent: usize,
    model: &Sensitivities,
    brink: &Local,
    discount: f64,
) -> Option<Local> {
    let n = system.dimension();
    let conditions = conditions(system.model, rent, model.effort, discount);
    // A stock is worth some years of its rent, and a variable that is absent takes a token size.
    let worth = brink.steady().rent.abs() / discount.max(brink.pace());
    let prices = Vec::from_iter(brink.state.iter().map(|&size| if size > 0.0 { worth / size } else { 1.0 }));
    let start = [&brink.state[..], &prices, &[brink.effort]].concat();
    let unknowns = conditions.system_at(system.parameters.clone(), start.clone());
    let root = Hunter::unbounded(&unknowns, &start).converge(start, &[])?;
    let found = model.at(root[..n].to_vec(), root[2 * n]);
    let is_possible = found.state.iter().all(|&size| size >= 0.0)
        && (0.0..=1.000_001 * brink.effort).contains(&found.effort);
    (is_possible && found.steady().rent > 0.0).then_some(found)
}

fn conditions(model: &Model, rent: usize, effort: usize, discount: f64) -> Model {
    let n = model.rates.len();
    let mut graph = model.graph.clone();
    let unknown_effort = graph.insert(Node::State(2 * n));
    let formulas = [&model.rates[..], &[model.quantities[rent].1]].concat();
    let mut sides =
        graph.rewrite(&formulas, &mut |_, node| (node == Node::Parameter(effort)).then_some(unknown_effort));
    let mut hamiltonian = sides.remove(n);
    let prices = Vec::from_iter((n..2 * n).map(|index| graph.insert(Node::State(index))));
    for (&price, &rate) in prices.iter().zip(&sides) {
        let term = graph.multiply(price, rate);
        hamiltonian = graph.add(hamiltonian, term);
    }
    let discount = graph.constant(discount);
    for (state, &price) in prices.iter().enumerate() {
        let interest = graph.multiply(discount, price);
        let gain = graph.differentiate(&[hamiltonian], Node::State(state))[0];
        sides.push(graph.subtract(interest, gain));
    }
    sides.extend(graph.differentiate(&[hamiltonian], Node::State(2 * n)));
    model.derived(graph, sides)
}
