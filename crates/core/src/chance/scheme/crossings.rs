//! What a path may have met between the two ends of a step: a level to stay above, or an event's condition.

use super::{Step, Watch};
use crate::expression::{Binary, Graph, Node, NodeId, Unary};
use crate::model::equality;

/// A path that is watched at intervals overshoots a level by this many of a step's standard deviations, on average
/// (Broadie, Glasserman and Kou, 1997).
const OVERSHOOT: f64 = 0.582_597_157_939_010_7;

impl Step<'_> {
    /// Of a formula's change over the step.
    pub fn variance(&mut self, formula: NodeId) -> NodeId {
        let along = |noise: usize| {
            let size =
                |node| if let Node::State(state) = node { Some(self.sizes[state][noise]) } else { None };
            self.graph.differentiate_along(&[formula], &size)[0]
        };
        let sizes = Vec::from_iter((0..self.noises.len()).map(along));
        let rate = self.graph.dot(&sizes, &sizes);
        self.graph.multiply(rate, self.length)
    }

    /// The chance that a Brownian bridge between the step's two ends stays above the level.
    pub fn has_no_dip(&mut self, (series, level): Watch, moved: &[NodeId]) -> NodeId {
        let state = self.states.iter().position(|&state| state == series);
        let relative = state.filter(|_| level > 0.0).and_then(|state| self.in_logarithms(state));
        let level = self.graph.constant(level);
        let mut height = self.graph.subtract(series, level);
        let mut variance = self.variance(series);
        if let Some((_, sizes)) = relative {
            // Within a third of a cube of ln(x/level), and far cheaper.
            let sum = self.graph.add(series, level);
            let middle = self.graph.scaled(0.5, sum);
            height = self.graph.divide(height, middle);
            let rate = self.graph.dot(&sizes, &sizes);
            variance = self.graph.multiply(rate, self.length);
        }
        let later = self.at_the_end(&[height, variance], moved);
        let heights = self.graph.multiply(height, later[0]);
        let variances = self.graph.multiply(variance, later[1]);
        let spread = if later[1] == variance { variance } else { self.graph.unary(Unary::Sqrt, variances) };
        let ratio = self.graph.divide(heights, spread);
        let ratio = self.graph.max(ratio, Graph::ZERO);
        let negligible = self.graph.constant(20.0);
        let ratio = self.graph.binary(Binary::Min, ratio, negligible);
        let exponent = self.graph.scaled(-2.0, ratio);
        let dip = self.graph.unary(Unary::Exp, exponent);
        let mut dip = self.graph.select(spread, dip, Graph::ZERO);
        for hold in self.laws.holds.iter().filter(|hold| Some(hold.state) == state && hold.outward < 0.0) {
            let is_open = self.graph.less(hold.bound, level);
            dip = self.graph.multiply(dip, is_open);
        }
        self.graph.subtract(Graph::ONE, dip)
    }

    /// The states once the events have fired, and whether each condition then still holds.
    pub fn after_events(&mut self, moved: &[NodeId]) -> (Vec<NodeId>, Vec<NodeId>) {
        let before = self.states.clone();
        let mut states = moved.to_vec();
        let mut were_met = Vec::new();
        for (index, event) in self.laws.events.iter().enumerate() {
            let is_met = self.is_met(event.condition, &before, moved);
            let was_met = self.graph.insert(Node::State(moved.len() + index));
            let fires = self.graph.less(was_met, is_met);
            for &(state, value) in &event.changes {
                let value = self.at_the_end(&[value], moved)[0];
                let value = self.within_bounds(state, value, false);
                states[state] = self.graph.select(fires, value, states[state]);
            }
            were_met.push(is_met);
        }
        for (event, was_met) in self.laws.events.iter().zip(&mut were_met) {
            let is_met = self.is_met(event.condition, &states, &states);
            *was_met = self.graph.binary(Binary::Min, *was_met, is_met);
        }
        (states, were_met)
    }

    /// 1 if the condition holds at the end of a step between these states. A noisy threshold is met early by the
    /// mean overshoot, for the crossings that no step's end would see, and an equality is met by a crossing.
    fn is_met(&mut self, condition: NodeId, from: &[NodeId], to: &[NodeId]) -> NodeId {
        let mut is_met = Graph::ZERO;
        for shift in [OVERSHOOT, -OVERSHOOT] {
            let mut changes = Vec::new();
            for id in self.graph.reachable(&[condition]) {
                let node = self.graph.node(id);
                changes.extend(self.as_stepped(node, shift, from, to).map(|change| (node, change)));
            }
            changes.extend(to.iter().enumerate().map(|(state, &value)| (Node::State(state), value)));
            changes.push((Node::Time, self.end));
            let changed = |node| changes.iter().find(|change| change.0 == node).map(|change| change.1);
            let value = self.graph.rewrite(&[condition], &mut |_, node| changed(node))[0];
            let truth = self.graph.select(value, Graph::ONE, Graph::ZERO);
            is_met =
                if is_met == Graph::ZERO || is_met == truth { truth } else { self.graph.max(is_met, truth) };
        }
        is_met
    }

    fn as_stepped(&mut self, node: Node, shift: f64, from: &[NodeId], to: &[NodeId]) -> Option<NodeId> {
        if let Some((a, b)) = equality::unequal_sides(self.graph, node) {
            let gap = self.graph.subtract(a, b);
            if !self.graph.dependence(gap).state {
                let differs = equality::differs(self.graph, a, b, &self.drifts);
                return Some(self.at_the_end(&[differs], to)[0]);
            }
            let earlier = if from == self.states { gap } else { self.at_the_end(&[gap], from)[0] };
            let later = self.at_the_end(&[gap], to)[0];
            let product = self.graph.multiply(earlier, later);
            return Some(self.graph.less(Graph::ZERO, product));
        }
        let Node::Binary(Binary::Less, a, b) = node else { return None };
        let gap = self.graph.subtract(a, b);
        let variance = Some(self.variance(gap)).filter(|&variance| variance != Graph::ZERO)?;
        let spread = self.graph.unary(Unary::Sqrt, variance);
        let margin = self.graph.scaled(shift, spread);
        let shifted = self.graph.less(gap, margin);
        Some(self.at_the_end(&[shifted], to)[0])
    }
}
