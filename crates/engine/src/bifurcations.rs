//! `model.bifurcations` and `model.cycle`.

use bionomic_core::continuation::{self, Domain};
use bionomic_core::cycles::{self, BranchEnd};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::input::{self, Options};
use crate::model::{Complex, Model, bounds, complex};
use bionomic_wire::{Named, Thrown, plain};

#[derive(Serialize)]
struct BranchPoint<'a> {
    value: f64,
    state: Named<&'a str, f64>,
    stability: &'static str,
}

#[derive(Serialize)]
struct Branch<'a> {
    points: Vec<BranchPoint<'a>>,
}

#[derive(Serialize)]
struct Bifurcation<'a> {
    #[serde(rename = "type")]
    change: &'static str,
    value: f64,
    state: Named<&'a str, f64>,
    frequency: Option<f64>,
    lyapunov: Option<f64>,
    criticality: Option<&'static str>,
}

#[derive(Serialize)]
struct Cycle<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<f64>,
    period: f64,
    multipliers: Vec<Complex>,
    stability: &'static str,
    state: Named<&'a str, f64>,
    range: Named<&'a str, (f64, f64)>,
}

#[derive(Serialize)]
struct CycleBranch<'a> {
    from: usize,
    to: Option<usize>,
    end: &'static str,
    points: Vec<Cycle<'a>>,
}

#[derive(Serialize)]
struct Diagram<'a> {
    branches: Vec<Branch<'a>>,
    points: Vec<Bifurcation<'a>>,
    cycles: Vec<CycleBranch<'a>>,
    reason: Option<String>,
    #[serde(rename = "box")]
    bounds: Named<&'a str, (f64, f64)>,
}

#[wasm_bindgen]
impl Model {
    pub fn bifurcations(&self, options: &JsValue) -> Result<JsValue, Thrown> {
        let options =
            Options::of("bifurcations", options, &["params", "parameter", "from", "to", "box", "cycles"])?;
        let system = self.system_bar(&[&options.text_or("parameter", "")?], &options)?;
        let parameter = input::text("parameter", &options.get("parameter"))?;
        let range = (input::number("from", &options.get("from"))?, input::number("to", &options.get("to"))?);
        let domain = Domain { range, bounds: &bounds(&system, &options)? };
        let diagram = continuation::diagram(&system, &parameter, domain)?;
        let domain = Domain { range, bounds: &diagram.bounds };
        let mut cycles: Vec<CycleBranch> = Vec::new();
        for from in (0..diagram.points.len()).filter(|_| options.get("cycles").is_truthy()) {
            let is_joined = cycles.iter().any(|branch| branch.to == Some(from));
            let Some(mut branch) =
                cycles::CycleBranch::from(&system, &parameter, domain, &diagram.points, from)?
                    .filter(|_| !is_joined)
            else {
                continue;
            };
            let points = branch.by_ref().map(|(value, cycle)| self.wired(Some(value), &cycle)).collect();
            let (to, end) = match branch.end {
                Some(BranchEnd::Hopf(to)) => (Some(to), "hopf"),
                Some(BranchEnd::LeftTheRange) => (None, "range"),
                Some(BranchEnd::LongPeriod) => (None, "long period"),
                Some(BranchEnd::Lost) | None => (None, "lost"),
            };
            cycles.push(CycleBranch { from, to, end, points });
        }
        let point = |point: &continuation::BranchPoint| BranchPoint {
            value: point.value,
            state: self.by_state(point.state.iter().copied()),
            stability: point.stability.name(),
        };
        let bifurcation = |point: &continuation::Bifurcation| Bifurcation {
            change: point.change.name(),
            value: point.value,
            state: self.by_state(point.state.iter().copied()),
            frequency: point.frequency,
            lyapunov: point.lyapunov,
            criticality: point.criticality(),
        };
        Ok(self.calmly(plain(&Diagram {
            branches: diagram
                .branches
                .iter()
                .map(|branch| Branch { points: branch.iter().map(point).collect() })
                .collect(),
            points: diagram.points.iter().map(bifurcation).collect(),
            cycles,
            bounds: self.by_state(diagram.bounds.iter().copied()),
            reason: Some(diagram.doubts.join(" ")).filter(|reason| !reason.is_empty()),
        })))
    }

    pub fn cycle(&self, options: &JsValue) -> Result<JsValue, Thrown> {
        let system = self.system(&Options::of("cycle", options, &["params", "initial"])?)?;
        Ok(self.calmly(plain(&cycles::settle(&system)?.map(|cycle| self.wired(None, &cycle)))))
    }
}

impl Model {
    fn wired(&self, value: Option<f64>, cycle: &cycles::Cycle) -> Cycle<'_> {
        Cycle {
            value,
            period: cycle.period,
            multipliers: complex(&cycle.multipliers),
            stability: cycle.stability.name(),
            state: self.by_state(cycle.nodes[0].iter().copied()),
            range: self.by_state((0..cycle.nodes[0].len()).map(|state| cycle.range(state))),
        }
    }
}
