//! A model that reads its variables at earlier times.

use std::sync::OnceLock;

use super::{Clock, InputError, Laws, Model, System, Variable};
use crate::Extras;
use crate::expression::{Graph, Node, NodeId, Tape};

/// Of a map, counting each earlier value that it must remember.
const MOST_REMEMBERED: f64 = 2000.0;

/// The variable that a further state remembers, and the state that it copies.
type Link = (usize, usize);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lag {
    pub state: usize,
    /// A formula of the parameters.
    pub length: NodeId,
}

/// The model as it was written, where each lag is one more state after its own.
#[derive(Debug)]
pub(crate) struct Past {
    pub laws: Laws,
    quantities: Vec<(Variable, NodeId)>,
    lags: Vec<Lag>,
    lengths: OnceLock<Tape>,
    recalling: OnceLock<Model>,
}

impl Past {
    /// Keeps the `laws` and `quantities`, and leaves in their place those that hold at rest.
    pub fn set_apart(
        graph: &mut Graph,
        laws: &mut Laws,
        quantities: &mut [(Variable, NodeId)],
        lags: Vec<Lag>,
    ) -> Self {
        let past = Self {
            laws: laws.clone(),
            quantities: quantities.to_vec(),
            lags,
            lengths: OnceLock::new(),
            recalling: OnceLock::new(),
        };
        let count = laws.sides.len();
        laws.rewrite(graph, quantities, &mut |graph, node| {
            let lag = past.lags.get(lag_of(node, count)?)?;
            Some(graph.insert(Node::State(lag.state)))
        });
        past
    }
}

fn lag_of(node: Node, states: usize) -> Option<usize> {
    if let Node::State(index) = node { index.checked_sub(states) } else { None }
}

impl Model {
    #[inline(always)]
    pub fn is_delayed(&self) -> bool {
        Extras::linked().delays && self.past.is_some()
    }

    #[inline(always)]
    pub(crate) fn lags(&self) -> &[Lag] {
        self.past.as_ref().filter(|_| self.is_delayed()).map_or(&[], |past| &past.lags)
    }

    /// Whether a map's lag depends on this parameter, which then takes only whole numbers.
    pub fn counts_steps(&self, parameter: usize) -> bool {
        let reads_it = |lag: &Lag| {
            self.graph
                .reachable(&[lag.length])
                .into_iter()
                .any(|id| self.graph.node(id) == Node::Parameter(parameter))
        };
        self.clock() == Clock::Map
            && self.parameters()[parameter].value.fract() == 0.0
            && self.lags().iter().any(reads_it)
    }

    /// A copy in which each lag reads the state that `place` gives, with these further states and their sides.
    fn looking_back(&self, past: &Past, place: &dyn Fn(usize) -> usize, more: &[(usize, Node)]) -> Self {
        let mut graph = self.graph.clone();
        let mut laws = past.laws.clone();
        let mut quantities = past.quantities.clone();
        let mut states = self.states.clone();
        laws.rewrite(&mut graph, &mut quantities, &mut |graph, node| {
            Some(graph.insert(Node::State(place(lag_of(node, self.states.len())?))))
        });
        for &(source, side) in more {
            laws.sides.push(graph.insert(side));
            states.push(Variable {
                name: format!("the earlier {}", self.states[source].name),
                ..Variable::default()
            });
        }
        self.reshaped(graph, states, laws, quantities)
    }

    /// A copy with one more state for each lag, whose rate is 1. A lag that `is_idle` reads the present.
    fn recalling(&self, past: &Past, is_idle: &dyn Fn(usize) -> bool) -> Self {
        let count = self.states.len();
        let place = |lag: usize| if is_idle(lag) { past.lags[lag].state } else { count + lag };
        let clocks = Vec::from_iter(past.lags.iter().map(|lag| (lag.state, Node::Constant(1_f64.to_bits()))));
        Self { recalled: past.lags.clone(), ..self.looking_back(past, &place, &clocks) }
    }
}

impl<'a> System<'a> {
    pub(crate) fn lag_values(&self) -> Vec<f64> {
        let model = self.model;
        let tape =
            |lags: &[Lag]| model.compile(&model.graph, &Vec::from_iter(lags.iter().map(|lag| lag.length)));
        match &model.past {
            Some(past) => {
                past.lengths.get_or_init(|| tape(&past.lags)).evaluator(&self.parameters).run(0.0).collect()
            }
            None => tape(&model.recalled).evaluator(&self.parameters).run(0.0).collect(),
        }
    }

    pub(crate) fn check_lag(&self, lag: &Lag, length: f64) -> Result<(), InputError> {
        let name = &self.model.states[lag.state].name;
        let length = length + 0.0;
        Err(InputError(match self.model.clock() {
            _ if !length.is_finite() => format!("The lag of {name} is undefined."),
            _ if length < 0.0 => format!(
                "The lag of {name} is {length}. A lag cannot be negative: that would read the future."
            ),
            Clock::Map if length.fract() != 0.0 => {
                format!("The lag of {name} is {length}, and in a map it must be a whole number.")
            }
            Clock::Map if length > MOST_REMEMBERED => {
                format!("The lag of {name} is {length}; the limit in a map is {MOST_REMEMBERED}.")
            }
            _ => return Ok(()),
        }))
    }

    /// Refuses any that cannot be.
    pub(crate) fn lags(&self) -> Result<Vec<f64>, InputError> {
        let lengths = self.lag_values();
        self.model.lags().iter().zip(&lengths).try_for_each(|(lag, &length)| self.check_lag(lag, length))?;
        Ok(lengths)
    }

    #[inline(always)]
    pub(crate) fn require_no_delay(&self, analysis: &str) -> Result<(), InputError> {
        if !self.model.is_delayed() {
            return Ok(());
        }
        let advice = match self.model.clock() {
            Clock::Map => " Give the earlier value a variable of its own, as in before(t+1) = N.",
            Clock::Flow => "",
        };
        Err(InputError(format!("{analysis} does not cover delays, and this model has one.{advice}")))
    }

    /// A delayed system with each lag as one more state, all at `state`.
    pub(crate) fn recalling_at(&self, state: &[f64]) -> Option<Self> {
        let past = self.model.past.as_deref()?;
        let model = past.recalling.get_or_init(|| self.model.recalling(past, &|_| false));
        let start = state.iter().copied().chain(past.lags.iter().map(|lag| state[lag.state]));
        Some(model.system_at(self.parameters.clone(), start.collect()))
    }

    /// Gives `run` a system with no delay of its own, which has this one's variables first.
    pub(crate) fn unrolled<T>(
        &self,
        run: &mut dyn FnMut(&System) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        let Some((past, whole)) = self.model.past.as_deref().zip(self.recalling_at(&self.initial)) else {
            return run(self);
        };
        let lengths = self.lags()?;
        if self.model.clock() == Clock::Flow {
            return match lengths.contains(&0.0) {
                true => {
                    run(&System { model: &self.model.recalling(past, &|lag| lengths[lag] == 0.0), ..whole })
                }
                false => run(&whole),
            };
        }
        let (places, chain) = self.chains(&lengths)?;
        let more = Vec::from_iter(chain.iter().map(|&(source, before)| (source, Node::State(before))));
        let model = self.model.looking_back(past, &|lag| places[lag], &more);
        let start = self.initial.iter().copied().chain(chain.iter().map(|link| self.initial[link.0]));
        run(&model.system_at(self.parameters.clone(), start.collect()))
    }

    /// A map remembers by a chain of further states. This gives the state that each lag reads, and the chain.
    pub(crate) fn chains(&self, lengths: &[f64]) -> Result<(Vec<usize>, Vec<Link>), InputError> {
        let count = self.dimension();
        let mut earlier = Vec::from_iter((0..count).map(|state| vec![state]));
        let mut chain = Vec::new();
        let mut places = Vec::new();
        for (lag, &length) in self.model.lags().iter().zip(lengths) {
            let own = &mut earlier[lag.state];
            while own.len() <= length as usize {
                chain.push((lag.state, own[own.len() - 1]));
                own.push(count + chain.len() - 1);
            }
            places.push(own[length as usize]);
        }
        match chain.len() as f64 > MOST_REMEMBERED {
            true => Err(InputError(format!(
                "The lags add up to {} steps; the limit is {MOST_REMEMBERED}.",
                chain.len()
            ))),
            false => Ok((places, chain)),
        }
    }
}
