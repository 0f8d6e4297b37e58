//! Reads a text of our own, and refuses one that needs a part of the solvers that was not asked for.

use super::lexer::{self, Cursor, Token, TokenKind};
use super::{ModelError, lower, rule, statement};
use crate::model::source::Position;
use crate::{Clock, Extras, Model};

const SPECIAL_FUNCTIONS: [&str; 5] = ["erf", "erfc", "besselj", "bessely", "besseli"];

impl Model {
    /// Reads a text of our own: no other notations, no advice and no warnings, and so far less code. It allows
    /// none of the [`Extras`].
    pub fn parse_strict(text: &str) -> Result<Self, ModelError> {
        Self::parse_strict_with(text, Extras::NONE)
    }

    /// The same, allowing `extras`. Give a constant, or the program will hold the code for all of them.
    #[inline(always)]
    pub fn parse_strict_with(text: &str, extras: Extras) -> Result<Self, ModelError> {
        extras.link();
        parse(text, extras)
    }
}

fn parse(text: &str, allowed: Extras) -> Result<Model, ModelError> {
    let statements = lexer::statements(text);
    for tokens in &statements {
        if !allowed.special_functions
            && let Some((_, at)) = special_function(tokens)
        {
            return Err(not_allowed(at, "special_functions"));
        }
        if !allowed.schedules && rule::opens(&Cursor::new(tokens)) {
            return Err(not_allowed(tokens[0].at, "schedules"));
        }
    }
    let mut errors = Vec::new();
    let mut source = statement::read(&statements, &mut errors);
    let comments = text.split('\n').map_while(|line| line.strip_prefix('#'));
    source.heading = comments.map(|comment| comment.trim().to_string()).collect();
    let model = lower::model(source, &mut errors).filter(|_| errors.is_empty());
    let model = model.ok_or_else(|| errors.swap_remove(0))?;
    match lacking(&model, allowed) {
        Some(extra) => Err(not_allowed(Position::START, extra)),
        None => Ok(model),
    }
}

/// Reads the laws themselves, since the model's own methods take it that its extras are linked.
fn lacking(model: &Model, allowed: Extras) -> Option<&'static str> {
    let graph = &model.graph;
    let conditions = model.laws.events.iter().map(|event| event.condition);
    let nodes = graph.reachable(&Vec::from_iter(model.rates.iter().copied().chain(conditions)));
    if !allowed.maps && model.laws.clock == Clock::Map {
        Some("maps")
    } else if !allowed.schedules && nodes.iter().any(|&id| graph.dependence(id).time) {
        Some("schedules")
    } else if !allowed.thresholds && nodes.iter().any(|&id| graph.is_threshold(id)) {
        Some("thresholds")
    } else if !allowed.data
        && Extras::linked().data
        && (model.data().next().is_some() || !model.laws.starts.is_empty())
    {
        Some("data")
    } else if !allowed.noise && model.source.noises > 0 {
        Some("noise")
    } else if !allowed.delays && model.is_delayed() {
        Some("delays")
    } else {
        None
    }
}

/// The first call of one, and its place.
pub(super) fn special_function(tokens: &[Token]) -> Option<(&str, Position)> {
    tokens.windows(2).find_map(|pair| match (&pair[0].kind, &pair[1].kind) {
        (TokenKind::Name { key, .. }, TokenKind::Symbol('('))
            if SPECIAL_FUNCTIONS.contains(&key.as_str()) =>
        {
            Some((key.as_str(), pair[0].at))
        }
        _ => None,
    })
}

fn not_allowed(at: Position, extra: &str) -> ModelError {
    at.error(format!("This model needs {extra}. Read it with parse_strict_with, and allow that extra."))
}
