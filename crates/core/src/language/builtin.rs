//! The built-in functions, each written with the graph's primitive operations.

use std::f64::consts::{FRAC_PI_2, LN_10, PI, TAU};

use crate::expression::{Bessel, Binary, Graph, NodeId, Unary};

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
        let logarithm = graph.unary(Unary::Ln, x[0]);
        let base = graph.constant(LN_10);
        graph.divide(logarithm, base)
    }),
    function("sqrt", 1, |graph, x| graph.unary(Unary::Sqrt, x[0])),
    function("sin", 1, |graph, x| graph.unary(Unary::Sin, x[0])),
    function("cos", 1, |graph, x| graph.unary(Unary::Cos, x[0])),
    function("tan", 1, |graph, x| {
        let sine = graph.unary(Unary::Sin, x[0]);
        let cosine = graph.unary(Unary::Cos, x[0]);
        graph.divide(sine, cosine)
    }),
    function("asin", 1, |graph, x| graph.unary(Unary::Asin, x[0])),
    function("acos", 1, |graph, x| {
        let right_angle = graph.constant(FRAC_PI_2);
        let angle = graph.unary(Unary::Asin, x[0]);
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
        let positive = graph.less(Graph::ZERO, x[0]);
        let negative = graph.less(x[0], Graph::ZERO);
        graph.subtract(positive, negative)
    }),
    function("min", 2, |graph, x| graph.binary(Binary::Min, x[0], x[1])),
    function("max", 2, |graph, x| graph.binary(Binary::Max, x[0], x[1])),
    function("mod", 2, |graph, x| remainder(graph, x[0], x[1])),
    function("xppmod", 2, |graph, x| {
        // XPPAUT takes C's remainder, and adds the divisor if that is negative. Ours agrees for a positive divisor.
        let ours = remainder(graph, x[0], x[1]);
        let added = graph.add(ours, x[1]);
        let taken = graph.subtract(ours, x[1]);
        let [is_inexact, is_negative, is_reversed] =
            [ours, x[0], x[1]].map(|side| graph.less(side, Graph::ZERO));
        let shifted = graph.select(is_negative, added, taken);
        let reversed = graph.select(is_inexact, shifted, ours);
        graph.select(is_reversed, reversed, ours)
    }),
    function("atan2", 2, |graph, x| {
        // The half-angle form has no gap but on the negative axis itself.
        let squares = [x[0], x[1]].map(|side| graph.square(side));
        let two = graph.constant(2.0);
        let half_turn = graph.constant(PI);
        let sum = graph.add(squares[0], squares[1]);
        let radius = graph.unary(Unary::Sqrt, sum);
        let beyond = graph.add(radius, x[1]);
        let short = graph.subtract(radius, x[1]);
        let is_left = graph.less(x[1], Graph::ZERO);
        let (right, left) = (graph.divide(x[0], beyond), graph.divide(short, x[0]));
        let tangent = graph.select(is_left, left, right);
        let half = graph.unary(Unary::Atan, tangent);
        let angle = graph.multiply(two, half);
        let on_the_axis = graph.multiply(is_left, half_turn);
        let off_the_axis = infix(graph, '≠', x[0], Graph::ZERO);
        let is_regular = graph.less(Graph::ZERO, x[1]);
        let otherwise = graph.select(off_the_axis, angle, on_the_axis);
        graph.select(is_regular, angle, otherwise)
    }),
    function("erfc", 1, |graph, x| graph.unary(Unary::Erfc, x[0])),
    function("erf", 1, |graph, x| {
        let rest = graph.unary(Unary::Erfc, x[0]);
        graph.subtract(Graph::ONE, rest)
    }),
    function("lgamma", 1, |graph, x| log_gamma(graph, x[0])),
    function("besselj", 2, |graph, x| graph.binary(Binary::Bessel(Bessel::J), x[0], x[1])),
    function("bessely", 2, |graph, x| graph.binary(Binary::Bessel(Bessel::Y), x[0], x[1])),
    function("besseli", 2, |graph, x| graph.binary(Binary::Bessel(Bessel::I), x[0], x[1])),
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

/// It has the sign of the divisor.
fn remainder(graph: &mut Graph, dividend: NodeId, divisor: NodeId) -> NodeId {
    let quotient = graph.divide(dividend, divisor);
    let whole = graph.unary(Unary::Floor, quotient);
    let multiple = graph.multiply(divisor, whole);
    graph.subtract(dividend, multiple)
}

fn at_most(graph: &mut Graph, a: NodeId, b: NodeId) -> NodeId {
    let above = graph.less(b, a);
    graph.select(above, Graph::ZERO, Graph::ONE)
}

/// Stirling's series at `x + 12`, less the logarithm of the factors between. Written out so, it has exact
/// derivatives of every order. It is good to 1e-12 for positive `x`, and undefined otherwise.
fn log_gamma(graph: &mut Graph, x: NodeId) -> NodeId {
    let mut plus = |constant: f64| {
        let constant = graph.constant(constant);
        graph.add(x, constant)
    };
    let z = plus(12.0);
    let less_a_half = plus(11.5);
    let factors = (0..12).map(f64::from).map(&mut plus).collect::<Vec<_>>();
    let square = graph.square(z);
    let logarithm = graph.unary(Unary::Ln, z);
    let series = [1.0 / 1188.0, -1.0 / 1680.0, 1.0 / 1260.0, -1.0 / 360.0, 1.0 / 12.0].into_iter().fold(
        Graph::ZERO,
        |rest, coefficient| {
            let rest = graph.divide(rest, square);
            let coefficient = graph.constant(coefficient);
            graph.add(rest, coefficient)
        },
    );
    let terms = [
        graph.multiply(less_a_half, logarithm),
        graph.unary(Unary::Negate, z),
        graph.constant(TAU.ln() / 2.0),
        graph.divide(series, z),
    ];
    let stirling = terms.into_iter().fold(Graph::ZERO, |sum, term| graph.add(sum, term));
    factors.into_iter().fold(stirling, |sum, factor| {
        let logarithm = graph.unary(Unary::Ln, factor);
        graph.subtract(sum, logarithm)
    })
}
