//! The branches of cycles from a diagram's Hopf points: the job that follows them, and how they are drawn.

use std::f64::consts::TAU;

use bionomic_core::Arrange;
use bionomic_core::continuation::{Bifurcation, Domain};
use bionomic_core::cycles::{BranchEnd, Cycle, CycleBranch};
use bionomic_core::stability::Stability;
use bionomic_core::{InputError, System};
use bionomic_plot::{Ink, Mark};

use super::bifurcation::stretches;
use crate::{Job, Running, Step};

/// One cycle of a branch. A Hopf point stands at each end that has one, as a cycle of no size.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Record {
    pub value: f64,
    pub period: f64,
    pub stability: Stability,
    pub ranges: Vec<[f64; 2]>,
    nodes: Vec<Vec<f64>>,
}

/// The cycles that grow from each of a diagram's points, by its index. Most points have none.
pub type Branches = Vec<Vec<Record>>;

impl Record {
    fn of_hopf(point: &Bifurcation) -> Self {
        let ranges = point.state.iter().map(|&x| [x, x]).collect();
        Self {
            value: point.value,
            period: TAU / point.frequency.unwrap_or(1.0),
            stability: Stability::Undecided,
            ranges,
            nodes: Vec::new(),
        }
    }

    fn of(value: f64, cycle: Cycle) -> Self {
        let ranges = (0..cycle.nodes[0].len()).map(|state| cycle.range(state).into()).collect();
        Self { value, period: cycle.period, stability: cycle.stability, ranges, nodes: cycle.nodes }
    }
}

struct Following<'a> {
    points: Vec<Bifurcation>,
    /// Each with the index of its Hopf point. The last is under way.
    waiting: Vec<(usize, CycleBranch<'a>)>,
    output: Branches,
    count: usize,
}

pub fn job<'a>(
    system: &System<'a>,
    parameter: &str,
    domain: Domain,
    points: &[Bifurcation],
) -> Result<Running<'a, Branches>, InputError> {
    let mut waiting = Vec::new();
    for index in (0..points.len()).rev() {
        waiting.extend(
            CycleBranch::from(system, parameter, domain, points, index)?.map(|branch| (index, branch)),
        );
    }
    Ok(Box::new(Following {
        points: points.to_vec(),
        waiting,
        output: vec![Vec::new(); points.len()],
        count: 0,
    }))
}

impl Job for Following<'_> {
    type Output = Branches;

    fn advance(&mut self) -> Step {
        let Some((from, branch)) = self.waiting.last_mut() else {
            return Step { done: 1.0, improved: false };
        };
        let from = *from;
        let records = &mut self.output[from];
        if records.is_empty() {
            records.push(Record::of_hopf(&self.points[from]));
        }
        match (branch.next(), branch.end) {
            (Some((value, cycle)), _) => records.push(Record::of(value, cycle)),
            (None, end) => {
                if let Some(BranchEnd::Hopf(to)) = end {
                    records.push(Record::of_hopf(&self.points[to]));
                }
                self.waiting.retain(|&(index, _)| index != from && end != Some(BranchEnd::Hopf(index)));
            }
        }
        self.count += 1;
        // A branch's length is not known until it ends.
        Step { done: self.count as f64 / (self.count + 30) as f64, improved: self.count.is_multiple_of(12) }
    }

    fn output(&self) -> Branches {
        self.output.clone()
    }
}

/// The least and the greatest value of one state along each branch, with the range between them shaded.
pub fn envelopes(branches: &[Vec<Record>], state: usize, ink: Ink) -> Vec<Mark> {
    let mut marks = Vec::new();
    for branch in branches.iter().filter(|branch| branch.len() > 1) {
        let edge = |side: usize| {
            branch.iter().map(move |record| ([record.value, record.ranges[state][side]], record.stability))
        };
        marks.push(Mark::area(edge(0).chain(edge(1).rev()).map(|point| point.0), ink));
        for (side, name) in ["trough", "peak"].into_iter().enumerate() {
            for (is_stable, line) in stretches(&edge(side).collect::<Vec<_>>()) {
                let is_long = line.len() > 3;
                let curve =
                    if is_stable { Mark::curve(line, ink) } else { Mark::curve(line, ink).thin().dashed() };
                let curve =
                    curve.series(format!("{} cycle's {name}", if is_stable { "stable" } else { "unstable" }));
                marks.push(if side == 1 && is_long {
                    curve.label(if is_stable { "cycle's peak" } else { "unstable cycle" })
                } else {
                    curve.name(name)
                });
            }
        }
    }
    marks
}

/// The cycles at the system's own `value`, stable ones first, each solved afresh from its neighbours.
pub fn at(branches: &[Vec<Record>], system: &System, value: f64) -> Vec<Cycle> {
    let spanning = branches
        .iter()
        .flat_map(|branch| branch.windows(2))
        .filter(|pair| (pair[0].value - value) * (pair[1].value - value) < 0.0 || pair[1].value == value);
    let solved = spanning.take(3).filter_map(|pair| {
        let (a, b) = if pair[1].nodes.is_empty() { (&pair[1], &pair[0]) } else { (&pair[0], &pair[1]) };
        // From a Hopf point, a cycle grows as the square root of the distance.
        let share =
            ((value - a.value) / (b.value - a.value)).powf(if a.nodes.is_empty() { 0.5 } else { 1.0 });
        let node = |(k, far): (usize, &Vec<f64>)| {
            let near = |i: usize| a.nodes.get(k).map_or(a.ranges[i][0], |node| node[i]);
            (0..far.len()).map(|i| near(i) + share * (far[i] - near(i))).collect()
        };
        Cycle::near(
            system,
            &Vec::from_iter(b.nodes.iter().enumerate().map(node)),
            a.period + share * (b.period - a.period),
        )
    });
    let mut cycles: Vec<Cycle> = solved.collect();
    cycles.arrange_by(|cycle| f64::from(cycle.stability != Stability::Stable));
    cycles
}
