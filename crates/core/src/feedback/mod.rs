//! The best rule for a map with noise: stochastic dynamic programming, by policy iteration on a grid.

mod chain;
mod grid;
mod quadrature;
mod search;

use crate::expression::{Batch, Graph, Node, NodeId, Tape};
use crate::{Clock, InputError, System};
use grid::Grid;
use search::Search;

pub const MOST_STOCKS: usize = 100_000;
const MOST_ROUNDS: usize = 60;

#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    pub control: &'a str,
    pub bounds: (f64, f64),
    pub rent: &'a str,
    /// A step's rent is worth 1/(1 + discount) of the one before.
    pub discount: f64,
    pub region: &'a [(f64, f64)],
    /// Along each side of the region.
    pub points: usize,
}

/// Each list has an entry for each point of the grid. The last variable changes fastest.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    pub states: Vec<Vec<f64>>,
    pub control: Vec<f64>,
    pub value: Vec<f64>,
    pub converged: bool,
    pub warnings: Vec<String>,
}

pub struct Solver {
    search: Search,
    names: Vec<String>,
    control: Vec<f64>,
    value: Vec<f64>,
    rounds: usize,
    converged: bool,
}

impl Solver {
    pub fn new(system: &System, problem: Problem) -> Result<Self, InputError> {
        system.require_no_delay("A feedback policy")?;
        let model = system.model;
        let Problem { bounds: (low, high), discount, region, points, .. } = problem;
        let refuse = |message: &str| Err(InputError(message.into()));
        if model.clock() != Clock::Map {
            return refuse(
                "A feedback policy needs a map, x(t+1) = …. This model is differential equations.",
            );
        }
        let count = system.dimension();
        if count > 2 {
            return refuse(&format!(
                "A feedback policy needs a map of one or two variables, and this has {count}."
            ));
        }
        if !(discount > 0.0 && discount.is_finite()) {
            return refuse("discount must be above zero, or the rents of an endless future have no sum.");
        }
        if !(low < high && (high - low).is_finite()) {
            return refuse("bounds must be two finite numbers, the lower one first.");
        }
        system.check_box(region)?;
        let most = if count == 1 { MOST_STOCKS } else { MOST_STOCKS.isqrt() };
        if !(3..=most).contains(&points) {
            return refuse(&format!("grid must be a whole number from 3 to {most}."));
        }
        let control = system.parameter_index(problem.control)?;
        let mut graph = model.graph.clone();
        let mut roots = model.laws.sides.clone();
        roots.push(match system.parameter_index(problem.rent) {
            Ok(index) => graph.insert(Node::Parameter(index)),
            Err(_) => system.series(problem.rent, &mut graph)?,
        });
        if roots.iter().any(|&root| graph.dependence(root).time) {
            return refuse(
                "The equations or the rent involve the time t, so no one rule is best at every step.",
            );
        }
        if !graph.reachable(&roots).iter().any(|&id| graph.node(id) == Node::Parameter(control)) {
            let name = problem.control;
            return refuse(&format!(
                "Neither the equations nor the rent depend on {name}, so it controls nothing."
            ));
        }
        let nodes = quadrature::nodes(&graph, system, &roots)?;
        let (outputs, weights) = outcomes(&mut graph, system, &roots, control, &nodes);
        let tape = Tape::compile(&graph, &outputs, count + 1, system.parameters.len());
        let grid = Grid::new(region, points);
        let stocks = grid.len();
        let limit = 60_000_000 / tape.cost();
        if stocks > limit {
            return refuse(&format!(
                "The grid has {stocks} points; for this model and its noises, the limit is {limit}."
            ));
        }
        let batch = Batch::new(tape, 0, &system.parameters);
        let search = Search::new(batch, grid, weights, (low, high), 1.0 / (1.0 + discount));
        let names = model.states().iter().map(|state| state.name.clone()).collect();
        Ok(Self {
            search,
            names,
            control: vec![low; stocks],
            value: vec![0.0; stocks],
            rounds: 0,
            converged: false,
        })
    }

    /// Improves the rule once, and works out its value. Says whether there is more to do.
    pub fn advance(&mut self) -> Result<bool, InputError> {
        let improved = self.search.improve(&self.value, &mut self.control, self.rounds == 0);
        if let Some(stock) = improved.iter().position(|value| !value.is_finite()) {
            let place =
                self.names.iter().zip(self.search.grid.point(stock)).map(|(name, x)| format!("{name} = {x}"));
            return Err(InputError(format!(
                "At {}, the rent or the next step is undefined for every control. Leave that out of the box.",
                Vec::from_iter(place).join(", ")
            )));
        }
        let size = improved.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
        let gain =
            improved.iter().zip(&self.value).fold(0.0, |gain: f64, (new, old)| gain.max((new - old).abs()));
        self.converged = self.rounds > 0 && gain <= 1e-7 * (1.0 - self.search.patience) * size + 1e-12 * size;
        self.rounds += 1;
        self.value = if self.converged { improved } else { self.search.chain(&self.control).value(improved) };
        Ok(!self.converged && self.rounds < MOST_ROUNDS)
    }

    /// As it stands.
    pub fn policy(&mut self) -> Policy {
        let Self { search, names, control, value, converged, .. } = self;
        let mut warnings = search.doubts(control, value, names);
        if !*converged {
            let advice = "The value had not settled. It may be without limit, or the box may be too small.";
            warnings.push(advice.into());
        }
        let along = |axis: usize| (0..value.len()).map(|stock| search.grid.point(stock)[axis]).collect();
        let states = (0..names.len()).map(along).collect();
        Policy { states, control: control.clone(), value: value.clone(), converged: *converged, warnings }
    }
}

/// The expected rent, the next state with no noise, and then the next state at each node; and the nodes' weights.
/// Written out together, the nodes share all that the noise does not touch.
fn outcomes(
    graph: &mut Graph,
    system: &System,
    roots: &[NodeId],
    control: usize,
    nodes: &[quadrature::Point],
) -> (Vec<NodeId>, Vec<f64>) {
    let count = system.dimension();
    let mut at = |draws: &[(usize, f64)]| {
        graph.rewrite(roots, &mut |graph, node| match node {
            Node::Parameter(index) if index == control => Some(graph.insert(Node::State(count))),
            Node::Parameter(index) => {
                draws.iter().find(|draw| draw.0 == index).map(|draw| graph.constant(draw.1))
            }
            _ => None,
        })
    };
    let mut outputs = [&[Graph::ZERO], &at(&[])[..count]].concat();
    let mut rents = Vec::new();
    for node in nodes {
        let outcome = at(&node.draws);
        outputs.extend(&outcome[..count]);
        rents.push(outcome[count]);
    }
    let weights = Vec::from_iter(nodes.iter().map(|node| node.weight));
    let shares = Vec::from_iter(weights.iter().map(|&weight| graph.constant(weight)));
    outputs[0] =
        if rents.iter().all(|&rent| rent == rents[0]) { rents[0] } else { graph.dot(&shares, &rents) };
    (outputs, weights)
}

pub fn solve(system: &System, problem: Problem) -> Result<Policy, InputError> {
    let mut solver = Solver::new(system, problem)?;
    while solver.advance()? {}
    Ok(solver.policy())
}
