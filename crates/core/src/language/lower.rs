//! Declarations to a model: resolves names, orders definitions and builds the graph.

use std::f64::consts::PI;
use std::ops::Range;

use super::name_table::NameTable;
use super::{MOST_ERRORS, MOST_NODES, MOST_STATES, ModelError};
use super::{builtin, noise};
use crate::expression::{Graph, Node, NodeId, Unary};
use crate::model::names::suggestion;
use crate::model::source::{Declaration, Formula, Meaning, Position, Rule, Source, Target, Term};
use crate::model::{Event, Hold, Lag, Laws, Past};
use crate::{Clock, Extras, Model, Variable};

/// A value has no arguments; a function's body uses [`Node::Argument`].
#[derive(Clone, Copy)]
struct Binding {
    body: NodeId,
    arity: usize,
}

struct Builder<'a> {
    /// In a lone formula, `0.01*35 > 0.35` is false, as it is on paper.
    forgives_rounding: bool,
    graph: Graph,
    scope: NameTable<'a, Binding>,
    /// Their places among the parameters. Each start that a formula reads comes after them.
    noises: Range<usize>,
    read_starts: Vec<usize>,
    /// Each is read as one more state, after the model's own.
    lags: Vec<(Lag, Position)>,
    states: usize,
    /// Nodes visited in writing functions out, which can far exceed the nodes made.
    work: usize,
}

pub(super) fn model(source: Source, errors: &mut Vec<ModelError>) -> Option<Model> {
    let mut builder = Builder::new();
    let Source { declarations, rules, .. } = &source;
    builder.graph.is_forgiving = source.divides_as_xppaut;
    let mut equations = Vec::new();
    let mut parameters = Vec::new();
    let mut noises = Vec::new();
    let mut definitions = Vec::new();
    let mut declared_on = NameTable::new();
    let mut started_on = NameTable::new();
    for declaration in declarations {
        let initial = matches!(declaration.meaning, Meaning::Initial);
        let lines = if initial { &mut started_on } else { &mut declared_on };
        if let Some(line) = lines.insert(&declaration.key, declaration.at.line) {
            let done = if initial { "given a start" } else { "declared" };
            errors.push(
                declaration
                    .at
                    .error(format!("{} is already {done} on line {line}.", declaration.variable.name)),
            );
            continue;
        }
        let (body, group) = match declaration.meaning {
            Meaning::Initial => continue,
            Meaning::Equation(_) => (builder.graph.insert(Node::State(equations.len())), &mut equations),
            Meaning::Parameter => (builder.graph.insert(Node::Parameter(parameters.len())), &mut parameters),
            Meaning::Noise => (Graph::ZERO, &mut noises),
            Meaning::Definition { .. } => (Graph::ZERO, &mut definitions),
        };
        group.push(declaration);
        builder.scope.insert(&declaration.key, Binding { body, arity: declaration.arguments().len() });
    }
    if let Some(extra) = equations.get(MOST_STATES) {
        errors.push(
            extra
                .at
                .error(format!("The model has {} variables; the limit is {MOST_STATES}.", equations.len())),
        );
        return None;
    }
    if equations.is_empty() && errors.is_empty() {
        errors
            .push(Position::START.error("The model has no equation. Write one such as x' = r*x*(1 - x/K)."));
    }
    let states = states(&equations, declarations, errors);
    builder.states = states.len();
    let declared = parameters.len();
    for noise in noises.iter().filter(|_| Extras::linked().noise) {
        let body = builder.graph.insert(Node::Parameter(parameters.len()));
        builder.scope.insert(&noise.key, Binding { body, arity: 0 });
        parameters.push(noise);
    }
    builder.noises = declared..parameters.len();

    let mut quantities = Vec::new();
    for definition in in_order_of_use(&definitions, errors) {
        let body = builder.declared(definition, errors);
        builder.scope.insert(&definition.key, Binding { body, arity: definition.arguments().len() });
        if definition.arguments().is_empty() {
            quantities.push((definition.variable.clone(), body));
        }
    }
    let sides = equations.iter().map(|equation| builder.declared(equation, errors)).collect();
    let mut laws = Laws { clock: clock(&equations, errors), sides, ..Laws::default() };
    if Extras::linked().schedules {
        errors.extend(
            rules.iter().filter_map(|rule| builder.add_rule(rule, &mut laws).err()).take(MOST_ERRORS),
        );
    }
    if Extras::linked().noise && errors.is_empty() && !noises.is_empty() {
        errors.extend(noise::misuses(&builder.graph, &laws, builder.noises.clone(), &equations, rules));
    }
    let is_a_formula =
        |start: &&Declaration| matches!(start.meaning, Meaning::Initial) && !start.formula.is_empty();
    let mut places = Vec::new();
    for start in declarations.iter().filter(|start| Extras::linked().data && is_a_formula(start)) {
        let Some(state) = equations.iter().position(|equation| equation.key == start.key) else { continue };
        laws.starts.push((state, builder.start_formula(start, errors)));
        places.push((state, start.formula[0].1));
    }
    let starts = builder.read_starts.iter().map(|&state| &states[state]);
    let parameters = parameters.iter().map(|parameter| &parameter.variable).chain(starts).cloned().collect();
    let Builder { mut graph, read_starts, lags, .. } = builder;
    let past = (Extras::linked().delays && !lags.is_empty()).then(|| {
        Past::set_apart(&mut graph, &mut laws, &mut quantities, lags.iter().map(|lag| lag.0).collect())
    });
    let source = Source { noises: noises.len(), read_starts, ..source };
    let mut model = Model::new(graph, states, laws, parameters, quantities, source);
    if let Some(past) = past {
        model.past = Some(Box::new(past));
        let system = model.system();
        let lengths = lags.iter().zip(system.lag_values());
        errors.extend(
            lengths.filter_map(|((lag, at), length)| Some(at.error(system.check_lag(lag, length).err()?.0))),
        );
    }
    if !places.is_empty() && errors.is_empty() {
        model.work_out_starts();
        let lost = places.iter().filter(|place| !model.states()[place.0].value.is_finite());
        let advice =
            if model.data().next().is_some() { " Data may be given one, as in data C = 1." } else { "" };
        let message = format!("At the declared values, this start is not a finite number.{advice}");
        errors.extend(lost.map(|place| place.1.error(&message)));
    }
    Some(model)
}

/// The value of a formula that involves only numbers and what `lookup` knows.
pub(super) fn number(formula: &Formula, lookup: &dyn Fn(&str) -> Option<f64>) -> Result<f64, ModelError> {
    let mut builder = Builder { forgives_rounding: true, ..Builder::new() };
    for (term, at) in formula {
        match term {
            Term::Name(name) if let Some(value) = lookup(name) => {
                let body = builder.graph.constant(value);
                builder.scope.insert(name, Binding { body, arity: 0 });
            }
            Term::Name(name) if name == "t" => return Err(at.error("Time has no value here.")),
            _ => {}
        }
    }
    let root = builder.build(formula, &[])?;
    Ok(builder.graph.value(root).unwrap_or(f64::NAN))
}

fn clock(equations: &[&Declaration], errors: &mut Vec<ModelError>) -> Clock {
    let is_map = |equation: &&Declaration| matches!(equation.meaning, Meaning::Equation(Clock::Map));
    let first = equations.first().is_some_and(is_map);
    if let Some(odd) = equations.iter().find(|equation| is_map(equation) != first) {
        errors.push(odd.at.error(
            "A model is all differential equations, x' = …, or all steps, x(t+1) = …. This one mixes them.",
        ));
    }
    if first { Clock::Map } else { Clock::Flow }
}

/// Each equation's variable, with what its `init` says.
fn states(equations: &[&Declaration], all: &[Declaration], errors: &mut Vec<ModelError>) -> Vec<Variable> {
    let mut states: Vec<Variable> = equations.iter().map(|equation| equation.variable.clone()).collect();
    let keys: Vec<&str> = equations.iter().map(|equation| equation.key.as_str()).collect();
    for initial in all.iter().filter(|declaration| matches!(declaration.meaning, Meaning::Initial)) {
        let Some(index) = keys.iter().position(|key| *key == initial.key) else {
            let name = &initial.variable.name;
            let hint = suggestion(&initial.key, &keys);
            errors.push(initial.at.error(format!("{name} has a starting value but no equation.{hint}")));
            continue;
        };
        let state = &mut states[index];
        (state.value, state.range) = (initial.variable.value, initial.variable.range);
        if !(initial.variable.label.is_empty() && initial.variable.unit.is_empty()) {
            (state.label, state.unit) = (initial.variable.label.clone(), initial.variable.unit.clone());
        }
    }
    states
}

/// Puts each definition after those it uses, and reports one that goes round in a circle.
pub(super) fn in_order_of_use<'a>(
    definitions: &[&'a Declaration],
    errors: &mut Vec<ModelError>,
) -> Vec<&'a Declaration> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        Waiting,
        Open,
        Done,
    }
    let mut index_of = NameTable::new();
    for (index, definition) in definitions.iter().enumerate() {
        index_of.insert(&definition.key, index);
    }
    let mut visits = vec![Visit::Waiting; definitions.len()];
    let mut order = Vec::new();
    // Each entry is a definition and how many of its terms have been followed.
    let mut stack: Vec<(usize, usize)> = (0..definitions.len()).rev().map(|index| (index, 0)).collect();
    while let Some((index, followed)) = stack.pop() {
        if visits[index] == Visit::Done {
            continue;
        }
        let definition = definitions[index];
        let Some((term, at)) = definition.formula.get(followed) else {
            visits[index] = Visit::Done;
            order.push(definition);
            continue;
        };
        visits[index] = Visit::Open;
        stack.push((index, followed + 1));
        if let Term::Name(name) | Term::Call { name, .. } = term
            && let Some(used) = index_of.get(name).filter(|_| !definition.arguments().contains(name))
        {
            match visits[used] {
                Visit::Waiting => stack.push((used, 0)),
                Visit::Open => errors.push(at.error(format!("{name} is defined in terms of itself."))),
                Visit::Done => {}
            }
        }
    }
    order
}

impl Builder<'_> {
    fn is_a_tie(&self, left: NodeId, right: NodeId) -> bool {
        let values = self.graph.value(left).zip(self.graph.value(right)).filter(|_| self.forgives_rounding);
        values.is_some_and(|(left, right)| (left - right).abs() < 1e-13 * left.abs())
    }

    fn new() -> Self {
        Self {
            forgives_rounding: false,
            graph: Graph::new(),
            scope: NameTable::new(),
            noises: 0..0,
            read_starts: Vec::new(),
            lags: Vec::new(),
            states: 0,
            work: 0,
        }
    }

    fn too_large(&self) -> bool {
        self.graph.len() > MOST_NODES || self.work > 200 * MOST_NODES
    }

    /// A faulty formula counts as zero, so that the rest of the text is still checked.
    fn declared(&mut self, declaration: &Declaration, errors: &mut Vec<ModelError>) -> NodeId {
        if errors.len() >= MOST_ERRORS || self.too_large() {
            return Graph::ZERO;
        }
        self.build(&declaration.formula, declaration.arguments()).unwrap_or_else(|error| {
            errors.push(error);
            Graph::ZERO
        })
    }

    fn start_formula(&mut self, start: &Declaration, errors: &mut Vec<ModelError>) -> NodeId {
        let root = self.declared(start, errors);
        let moves = |id: NodeId| match self.graph.node(id) {
            Node::Parameter(index) => index >= self.noises.start,
            node => matches!(node, Node::Time | Node::State(_)),
        };
        if self.graph.reachable(&[root]).into_iter().any(moves) {
            let message = "A start may involve parameters, but no variable, no noise and not the time.";
            errors.push(start.formula[0].1.error(message));
        }
        root
    }

    fn target(
        &mut self,
        Target { key, at, formula }: &Target,
        clock: Clock,
    ) -> Result<(usize, NodeId), ModelError> {
        match self.scope.get(key).map(|binding| self.graph.node(binding.body)) {
            _ if clock == Clock::Map => {
                Err(at.error("A map has no when or hold lines. Use if(…) or min(…) in its equations."))
            }
            Some(Node::State(state)) => Ok((state, self.build(formula, &[])?)),
            _ => Err(at.error(format!("{key} is not a variable. To make it one, add: {key}' = 0"))),
        }
    }

    fn add_rule(&mut self, rule: &Rule, laws: &mut Laws) -> Result<(), ModelError> {
        match rule {
            Rule::When { condition, changes } => {
                let changes =
                    changes.iter().map(|change| self.target(change, laws.clock)).collect::<Result<_, _>>()?;
                laws.events.push(Event { condition: self.build(condition, &[])?, changes });
            }
            Rule::Hold { target, outward } => {
                let (state, bound) = self.target(target, laws.clock)?;
                let varies = self.graph.dependence(bound);
                if varies.time || varies.state {
                    return Err(target
                        .at
                        .error("A bound may involve parameters, but no variable and not the time."));
                }
                laws.holds.push(Hold { state, bound, outward: *outward });
            }
        }
        Ok(())
    }

    fn build(&mut self, formula: &Formula, arguments: &[String]) -> Result<NodeId, ModelError> {
        let mut stack: Vec<NodeId> = Vec::new();
        for (term, at) in formula {
            let operands = stack.split_off(stack.len() - term.arity());
            stack.push(match term {
                Term::Number(value) => self.graph.constant(*value),
                Term::Negate => self.graph.unary(Unary::Negate, operands[0]),
                Term::Infix(symbol)
                    if "<>≤≥≡≠".contains(*symbol) && self.is_a_tie(operands[0], operands[1]) =>
                {
                    builtin::infix(&mut self.graph, *symbol, operands[0], operands[0])
                }
                Term::Infix(symbol) => builtin::infix(&mut self.graph, *symbol, operands[0], operands[1]),
                Term::Name(name)
                    if let Some(index) = arguments.iter().position(|argument| argument == name) =>
                {
                    self.graph.insert(Node::Argument(index))
                }
                Term::Call { name, arguments: 1 }
                    if Extras::linked().delays
                        && let Some(Binding { body, arity: 0 }) = self.scope.get(name)
                        && self.graph.dependence(body).state =>
                {
                    self.at_an_earlier_time(body, operands[0], *at)?
                }
                Term::Name(name) | Term::Call { name, .. } => {
                    let is_unknown = self.scope.get(name).is_none() && builtin::find(name).is_none();
                    self.resolve(name, &operands).map_err(|message| ModelError {
                        undeclared: is_unknown.then(|| name.clone()),
                        ..at.error(message)
                    })?
                }
                Term::Start(name) => self.start(name),
            });
            if self.too_large() {
                let message = format!(
                    "Written out in full, the model has more than {MOST_NODES} operations, the limit."
                );
                return Err(at.error(message));
            }
        }
        Ok(stack.pop().unwrap_or(Graph::ZERO))
    }

    /// A variable or a quantity, with all that it reads at `time`.
    fn at_an_earlier_time(&mut self, body: NodeId, time: NodeId, at: Position) -> Result<NodeId, ModelError> {
        let mut earlier = vec![Graph::ZERO; self.states];
        for id in self.graph.reachable(&[body]) {
            match self.graph.node(id) {
                Node::State(state) if state < self.states => {
                    earlier[state] = self.earlier(state, time, at)?
                }
                Node::Parameter(index) if !self.noises.contains(&index) => {}
                Node::State(_) | Node::Parameter(_) => {
                    return Err(at.error("A quantity with a noise or a lag in it cannot be read at an earlier time. Put the lag on its variables."));
                }
                _ => {}
            }
        }
        self.work += body;
        let mut replace = |_: &mut Graph, node| match node {
            Node::State(state) => Some(earlier[state]),
            _ => (node == Node::Time).then_some(time),
        };
        Ok(self.graph.rewrite(&[body], &mut replace)[0])
    }

    /// A state at the time `t − lag`.
    fn earlier(&mut self, state: usize, time: NodeId, at: Position) -> Result<NodeId, ModelError> {
        let at_zero =
            self.graph.rewrite(&[time], &mut |_, node| (node == Node::Time).then_some(Graph::ZERO))[0];
        let moves = |id: NodeId| match self.graph.node(id) {
            Node::Parameter(index) => self.noises.contains(&index),
            node => {
                matches!(node, Node::State(_) | Node::Argument(_))
                    || node.is_jump() && self.graph.dependence(id).time
            }
        };
        if self.graph.reachable(&[time]).into_iter().any(moves)
            || self.graph.differentiate(&[time], Node::Time)[0] != Graph::ONE
        {
            return Err(at.error("A lag must be constant: it may involve numbers and parameters, but no variable, argument or time."));
        }
        let lag = Lag { state, length: self.graph.unary(Unary::Negate, at_zero) };
        let known = self.lags.iter().position(|known| known.0 == lag);
        let index = known.unwrap_or(self.lags.len());
        if index == MOST_STATES {
            return Err(
                at.error(format!("A model may read {MOST_STATES} earlier values, and this one reads more."))
            );
        }
        self.lags.extend(known.is_none().then_some((lag, at)));
        Ok(self.graph.insert(Node::State(self.states + index)))
    }

    fn start(&mut self, name: &str) -> NodeId {
        match self.scope.get(name).map(|binding| self.graph.node(binding.body)) {
            Some(Node::State(state)) => {
                let known = self.read_starts.iter().position(|&read| read == state);
                let index = known.unwrap_or(self.read_starts.len());
                self.read_starts.extend(known.is_none().then_some(state));
                self.graph.insert(Node::Parameter(self.noises.end + index))
            }
            // Only a name that is declared twice comes here, and that is reported.
            _ => Graph::ZERO,
        }
    }

    fn resolve(&mut self, name: &str, operands: &[NodeId]) -> Result<NodeId, String> {
        let check = |arity: usize| match operands.len() {
            given if given == arity => Ok(()),
            0 => Err(format!("{name} is a function: write {name}(…).")),
            given => Err(format!(
                "{name} takes {arity} argument{}, not {given}.",
                if arity == 1 { "" } else { "s" }
            )),
        };
        match (self.scope.get(name), builtin::find(name), name) {
            (Some(Binding { body, arity: 0 }), ..) => check(0).map(|()| body),
            (Some(Binding { body, arity }), ..) => check(arity).map(|()| {
                self.work += body;
                self.graph.apply(body, operands)
            }),
            (_, Some(builtin), _) => {
                check(builtin.arity).map(|()| (builtin.build)(&mut self.graph, operands))
            }
            (.., "t") => check(0).map(|()| self.graph.insert(Node::Time)),
            (.., "pi") => check(0).map(|()| self.graph.constant(PI)),
            _ => Err(format!("{name} is not declared.")),
        }
    }
}
