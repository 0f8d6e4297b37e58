//! A model as it was written: what the language reads into, and prints from.

use serde::Serialize;

use super::names::canonical;
use super::{Clock, Variable};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Bionomic,
    /// XPPAUT's.
    Ode,
}

/// A model as it was written, in either format.
#[derive(Debug, Default)]
pub(crate) struct Source {
    pub format: Format,
    /// The comments that open the text.
    pub heading: Vec<String>,
    /// The others, in the order of their places.
    pub comments: Vec<Comment>,
    pub declarations: Vec<Declaration>,
    pub rules: Vec<Rule>,
    /// When a run starts and ends, if the text says.
    pub span: Option<(f64, f64)>,
    /// A divisor of zero counts as a very small number, so that 0/0 is 0.
    pub divides_as_xppaut: bool,
    pub warnings: Vec<Warning>,
    /// How many noises there are. Each is a hidden parameter, after the declared ones, whose value is zero.
    pub noises: usize,
    /// The states whose start a formula reads, as `x(0)`. Each is a hidden parameter, after the noises.
    pub read_starts: Vec<usize>,
}

impl Source {
    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        let declared = self.declarations.iter().map(|declaration| &declaration.formula);
        declared.chain(self.rules.iter().flat_map(Rule::formulas))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub const START: Self = Self { line: 1, column: 1 };
}

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Number(f64),
    Name(String),
    /// A variable's starting value, `x(0)`.
    Start(String),
    Negate,
    Infix(char),
    Call {
        name: String,
        arguments: usize,
    },
}

impl Term {
    /// How many of the values before it this term takes.
    pub fn arity(&self) -> usize {
        match self {
            Self::Number(_) | Self::Name(_) | Self::Start(_) => 0,
            Self::Negate => 1,
            Self::Infix(_) => 2,
            Self::Call { arguments, .. } => *arguments,
        }
    }
}

pub(crate) type Formula = Vec<(Term, Position)>;

#[derive(Debug)]
pub(crate) enum Meaning {
    Equation(Clock),
    Parameter,
    Noise,
    Initial,
    /// A named quantity, or a function if it has arguments.
    Definition {
        arguments: Vec<String>,
    },
}

#[derive(Debug)]
pub(crate) struct Declaration {
    pub meaning: Meaning,
    pub key: String,
    pub at: Position,
    pub variable: Variable,
    /// Empty for a parameter, for a start that is a number, and for a formula that could not be read.
    pub formula: Formula,
}

impl Declaration {
    pub fn new(meaning: Meaning, name: &str, at: Position) -> Self {
        let variable = Variable { name: name.into(), ..Variable::default() };
        Self { meaning, key: canonical(name), at, variable, formula: Vec::new() }
    }

    pub fn arguments(&self) -> &[String] {
        match &self.meaning {
            Meaning::Definition { arguments } => arguments,
            _ => &[],
        }
    }
}

/// A variable, and the formula that it is set to or held at.
#[derive(Debug)]
pub(crate) struct Target {
    pub key: String,
    pub at: Position,
    pub formula: Formula,
}

#[derive(Debug)]
pub(crate) enum Rule {
    When { condition: Formula, changes: Vec<Target> },
    Hold { target: Target, outward: f64 },
}

impl Rule {
    pub fn targets(&self) -> &[Target] {
        match self {
            Self::When { changes, .. } => changes,
            Self::Hold { target, .. } => std::slice::from_ref(target),
        }
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        let condition = if let Self::When { condition, .. } = self { Some(condition) } else { None };
        condition.into_iter().chain(self.targets().iter().map(|target| &target.formula))
    }
}

/// A statement as it is printed, by its index in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Place {
    Declaration(usize),
    /// The `init` line of the equation with this index.
    Start(usize),
    Rule(usize),
    End,
}

#[derive(Debug)]
pub(crate) struct Comment {
    pub place: Place,
    pub text: String,
    /// It shares its statement's line. Any other stands above it.
    pub is_beside: bool,
}

/// A place where the text was read in one way, and may have been meant in another.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Warning {
    pub line: usize,
    pub column: usize,
    pub message: String,
    pub fix: Option<Fix>,
}

/// The change that a fault or a warning proposes.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Fix {
    /// A few words, for a button.
    pub label: String,
    /// The whole model, with the change made.
    pub text: String,
}
