//! The built-in functions, each written with the graph's primitive operations.

use std::f64::consts::{FRAC_PI_2, LN_10};

use crate::expression::{Binary, Graph, NodeId, Unary};

pub(super) struct Builtin {
    pub name: &'static str,
    pub arity: usize,
    pub build: fn(&mut Graph, &[NodeId]) -> NodeId,
}

pub(super) fn find(name: &str) -> Option<&'static Builtin> {
    BUILTINS.iter().find(|builtin| builtin.name == name)
}

const fn function(name: &'static str, arity: usize, build: fn(&mut Graph, &[NodeId]) -> NodeId) -> Builtin {
    Builtin { name, arity, build }
}

pub(super) static BUILTINS: &[Builtin] = &[
    function("exp", 1, |graph, x| graph.unary(Unary::Exp, x[0])),
    function("ln", 1, |graph, x| graph.unary(Unary::Ln, x[0])),
    function("log", 1, |graph, x| graph.unary(Unary::Ln, x[0])),
    function("log10", 1, |graph, x| {
        let (logarithm, base) = (graph.unary(Unary::Ln, x[0]), graph.constant(LN_10));
        graph.divide(logarithm, base)
    }),
    function("sqrt", 1, |graph, x| graph.unary(Unary::Sqrt, x[0])),
    function("sin", 1, |graph, x| graph.unary(Unary::Sin, x[0])),
    function("cos", 1, |graph, x| graph.unary(Unary::Cos, x[0])),
    function("tan", 1, |graph, x| {
        let (sine, cosine) = (graph.unary(Unary::Sin, x[0]), graph.unary(Unary::Cos, x[0]));
        graph.divide(sine, cosine)
    }),
    function("asin", 1, |graph, x| graph.unary(Unary::Asin, x[0])),
    function("acos", 1, |graph, x| {
        let (right_angle, angle) = (graph.constant(FRAC_PI_2), graph.unary(Unary::Asin, x[0]));
        graph.subtract(right_angle, angle)
    }),
    function("atan", 1, |graph, x| graph.unary(Unary::Atan, x[0])),
    function("sinh", 1, |graph, x| graph.unary(Unary::Sinh, x[0])),
    function("cosh", 1, |graph, x| graph.unary(Unary::Cosh, x[0])),
    function("tanh", 1, |graph, x| graph.unary(Unary::Tanh, x[0])),
    function("abs", 1, |graph, x| graph.unary(Unary::Abs, x[0])),
    function("floor", 1, |graph, x| graph.unary(Unary::Floor, x[0])),
    function("ceil", 1, |graph, x| {
        let negated = graph.unary(Unary::Negate, x[0]);
        let floor = graph.unary(Unary::Floor, negated);
        graph.unary(Unary::Negate, floor)
    }),
    function("heav", 1, |graph, x| at_most(graph, Graph::ZERO, x[0])),
    function("sign", 1, |graph, x| {
        let (positive, negative) = (graph.less(Graph::ZERO, x[0]), graph.less(x[0], Graph::ZERO));
        graph.subtract(positive, negative)
    }),
    function("min", 2, |graph, x| graph.binary(Binary::Min, x[0], x[1])),
    function("max", 2, |graph, x| graph.binary(Binary::Max, x[0], x[1])),
    function("mod", 2, |graph, x| {
        let quotient = graph.divide(x[0], x[1]);
        let whole = graph.unary(Unary::Floor, quotient);
        let multiple = graph.multiply(x[1], whole);
        graph.subtract(x[0], multiple)
    }),
    function("if", 3, |graph, x| graph.select(x[0], x[1], x[2])),
];

/// One of the lexer's two-sided operators, applied to `a` and `b`.
pub(super) fn infix(graph: &mut Graph, symbol: char, a: NodeId, b: NodeId) -> NodeId {
    match symbol {
        '+' => graph.add(a, b),
        '-' => graph.subtract(a, b),
        '*' => graph.multiply(a, b),
        '/' => graph.divide(a, b),
        '^' => graph.binary(Binary::Power, a, b),
        '<' => graph.less(a, b),
        '>' => graph.less(b, a),
        '≤' => at_most(graph, a, b),
        '≥' => at_most(graph, b, a),
        _ => {
            let (below, above) = (graph.less(a, b), graph.less(b, a));
            let differs = graph.binary(Binary::Max, below, above);
            if symbol == '≠' { differs } else { graph.select(differs, Graph::ZERO, Graph::ONE) }
        }
    }
}

fn at_most(graph: &mut Graph, a: NodeId, b: NodeId) -> NodeId {
    let above = graph.less(b, a);
    graph.select(above, Graph::ZERO, Graph::ONE)
}
