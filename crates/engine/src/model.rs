//! `parse`, and what a parsed model can do.

use bionomic_core::data::{Column, Course, Record};
use bionomic_core::equilibria::{self, Equilibrium};
use bionomic_core::integrate::{Output, Tabulated, Tolerances, solve, tabulate};
use bionomic_core::stability::Eigenvalue;
use bionomic_core::{Clock, Format, InputError, Supply, System};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::input::{self, Options, Read};
use crate::table;
use bionomic_wire::{Named, Thrown, Typed, plain};

#[wasm_bindgen]
pub struct Model(pub(crate) bionomic_core::Model);

#[wasm_bindgen]
pub fn parse(text: &JsValue, options: &JsValue) -> Result<Model, Thrown> {
    let format = Options::of("parse", options, &["format"])?.get("format");
    let format = match format.as_string().as_deref() {
        Some("ode") => Format::Ode,
        Some("bionomic") => Format::Bionomic,
        None if format.is_null_or_undefined() => Format::Bionomic,
        _ => return Err(InputError("format must be \"bionomic\" or \"ode\".".into()).into()),
    };
    Ok(Model(bionomic_core::Model::read(&input::text("The model's text", text)?, format)?))
}

#[derive(Serialize)]
struct Run<'a> {
    t: Typed,
    states: Named<&'a str, Typed>,
    status: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    quantities: Option<Named<&'a str, Typed>>,
}

#[derive(Serialize)]
pub(crate) struct Complex {
    re: f64,
    im: f64,
}

pub(crate) fn complex(values: &[Eigenvalue]) -> Vec<Complex> {
    values.iter().map(|value| Complex { re: value.re, im: value.im }).collect()
}

#[derive(Serialize)]
struct Point<'a> {
    state: Named<&'a str, f64>,
    eigenvalues: Vec<Complex>,
    stability: &'static str,
    kind: &'static str,
}

#[derive(Serialize)]
struct Census<'a> {
    complete: bool,
    reason: Option<String>,
    points: Vec<Point<'a>>,
    #[serde(rename = "box")]
    bounds: Named<&'a str, (f64, f64)>,
}

#[wasm_bindgen]
impl Model {
    #[wasm_bindgen(getter)]
    pub fn states(&self) -> Vec<String> {
        self.0.states().iter().map(|state| state.name.clone()).collect()
    }

    #[wasm_bindgen(getter)]
    pub fn discrete(&self) -> bool {
        self.0.clock() == Clock::Map
    }

    #[wasm_bindgen(getter)]
    pub fn params(&self) -> JsValue {
        plain(&self.by_parameter(self.0.system().parameters()))
    }

    #[wasm_bindgen(getter)]
    pub fn data(&self) -> Vec<String> {
        self.0.data().map(|index| self.0.parameters()[index].name.clone()).collect()
    }

    #[wasm_bindgen(getter)]
    pub fn noises(&self) -> Vec<String> {
        self.0.noises().iter().map(|noise| noise.name.clone()).collect()
    }

    #[wasm_bindgen(getter)]
    pub fn initial(&self) -> JsValue {
        plain(&self.by_state(self.0.states().iter().map(|state| state.value)))
    }

    #[wasm_bindgen(getter)]
    pub fn span(&self) -> JsValue {
        plain(&self.0.span())
    }

    #[wasm_bindgen(js_name = toText)]
    pub fn to_text(&self, options: &JsValue) -> Result<String, Thrown> {
        Ok(self.as_set(&Options::of("toText", options, &["params", "initial"])?)?.to_text())
    }

    #[wasm_bindgen(js_name = toOde)]
    pub fn to_ode(&self, options: &JsValue) -> Result<String, Thrown> {
        Ok(self.as_set(&Options::of("toOde", options, &["params", "initial"])?)?.to_ode()?)
    }

    pub fn simulate(&self, options: &JsValue) -> Result<JsValue, Thrown> {
        let known = [
            "params",
            "initial",
            "times",
            "rtol",
            "atol",
            "quantities",
            "seed",
            "step",
            "table",
            "time",
            "inputs",
        ];
        let options = Options::of("simulate", options, &known)?;
        let has_a_table = known[8..].iter().any(|name| options.given(name).is_some());
        let wants_quantities = options.get("quantities").is_truthy();
        if options.given("seed").is_some() && !self.0.noises().is_empty() {
            if has_a_table {
                return Err(InputError("A run with noise cannot follow a table. Leave out the seed, or hold the data constant with params.".into()).into());
            }
            let (run, status) = self.one_path(&options, wants_quantities)?;
            return Ok(self.run(run, wants_quantities, status));
        }
        if options.given("step").is_some() && options.given("seed").is_none() {
            return Err(InputError(
                "step is for a run with noise and a seed. Any other has rtol and atol.".into(),
            )
            .into());
        }
        let record = has_a_table.then(|| table::record(&self.0, &options, false)).transpose()?;
        let system =
            record.as_ref().map_or_else(|| self.system(&options), |record| self.fed_by(record, &options))?;
        let times = match record.as_ref().filter(|_| options.get("times").is_null_or_undefined()) {
            Some(record) => record.times.clone(),
            None => input::list("times", &options.get("times"))?,
        };
        let default = Tolerances::default();
        let tolerances = Tolerances {
            relative: options.number_or("rtol", default.relative)?,
            absolute: options.number_or("atol", default.absolute)?,
        };
        let run = match &record {
            Some(record) => {
                let until = times.last().copied().unwrap_or(record.times[0]);
                Course::new(&system, record, until, &self.pinned(&options)?)?.tabulate(&times, tolerances)?
            }
            None if wants_quantities => tabulate(&system, &times, tolerances)?,
            None => Tabulated {
                solution: solve(&system, Output::At(&times), tolerances)?,
                quantities: Vec::new(),
            },
        };
        let status = run.solution.stop.as_ref().map_or("ok".into(), ToString::to_string);
        Ok(self.calmly(self.run(run, wants_quantities, status)))
    }

    pub fn equilibria(&self, options: &JsValue) -> Result<JsValue, Thrown> {
        let options = Options::of("equilibria", options, &["params", "box"])?;
        let system = self.system(&options)?;
        let search = equilibria::search(&system, &bounds(&system, &options)?)?;
        let point = |point: &Equilibrium| Point {
            state: self.by_state(point.state.iter().copied()),
            eigenvalues: complex(&point.eigenvalues),
            stability: point.stability.name(),
            kind: point.kind.name(),
        };
        let doubts: Vec<String> = search.doubts.iter().map(ToString::to_string).collect();
        let complete = search.is_complete();
        Ok(self.calmly(plain(&Census {
            complete,
            reason: (!complete).then(|| doubts.join(" ")),
            points: search.points.iter().map(point).collect(),
            bounds: self.by_state(search.bounds.iter().copied()),
        })))
    }
}

impl Model {
    fn run(
        &self,
        Tabulated { solution, quantities }: Tabulated,
        wants_quantities: bool,
        status: String,
    ) -> JsValue {
        let named = |all: Vec<Vec<f64>>| {
            Named(
                self.0
                    .quantities()
                    .zip(all)
                    .map(|(quantity, series)| (quantity.name.as_str(), Typed::of(&series)))
                    .collect(),
            )
        };
        plain(&Run {
            quantities: wants_quantities.then(|| named(quantities)),
            t: Typed::of(&solution.times),
            states: self.by_state(solution.states.iter().map(|series| Typed::of(series))),
            status,
        })
    }

    pub(crate) fn by_state<T>(&self, values: impl Iterator<Item = T>) -> Named<&str, T> {
        Named(self.0.states().iter().map(|state| state.name.as_str()).zip(values).collect())
    }

    /// Less the data.
    pub(crate) fn by_parameter(&self, values: &[f64]) -> Named<&str, f64> {
        let pairs = self.0.parameters().iter().zip(values).filter(|pair| !pair.0.is_data());
        Named(pairs.map(|(known, &value)| (known.name.as_str(), value)).collect())
    }

    pub(crate) fn system(&self, options: &Options) -> Read<System<'_>> {
        self.system_bar(&[], options)
    }

    pub(crate) fn fed_by(&self, record: &Record, options: &Options) -> Read<System<'_>> {
        let given = input::entries("params", &options.get("params"))?;
        if let Some(input) =
            record.inputs.iter().find(|input| given.iter().any(|entry| entry.0 == input.name))
        {
            let Column { name, heading, .. } = input;
            return Err(InputError(format!(
                "{name} comes from the column “{heading}”, so params cannot set it."
            )));
        }
        self.system_bar(&Vec::from_iter(record.inputs.iter().map(|input| input.name.as_str())), options)
    }

    /// Each series of data needs a value, unless the analysis has `supplied` it.
    pub(crate) fn system_bar(&self, supplied: &[&str], options: &Options) -> Read<System<'_>> {
        let system = self.as_set(options)?;
        let given = input::entries("params", &options.get("params"))?;
        let names = given.iter().map(|entry| entry.0.as_str()).chain(supplied.iter().copied());
        let known = Vec::from_iter(names.flat_map(|name| system.parameter_index(name)));
        let lacks_a_value =
            |index: &usize| self.0.parameters()[*index].supply == Supply::Data && !known.contains(index);
        match self.0.data().find(lacks_a_value).map(|index| &self.0.parameters()[index].name) {
            Some(name) => Err(InputError(format!(
                "{name} is data, and has no value. Give simulate or fit a table and inputs: {{ {name}: \"its column\" }}, or hold it constant with params: {{ {name}: … }}."
            ))),
            None => Ok(system),
        }
    }

    /// The variables whose start is given.
    pub(crate) fn pinned(&self, options: &Options) -> Read<Vec<usize>> {
        let system = self.0.system();
        input::entries("initial", &options.get("initial"))?
            .iter()
            .map(|entry| system.state_index(&entry.0))
            .collect()
    }

    fn as_set(&self, options: &Options) -> Read<System<'_>> {
        let mut system = self.0.system();
        for (name, value) in input::entries("params", &options.get("params"))? {
            system.set_parameter(&name, input::number(&name, &value)?)?;
        }
        for (name, value) in input::entries("initial", &options.get("initial"))? {
            system.set_initial(&name, input::number(&name, &value)?)?;
        }
        system.require_starts().map(|()| system)
    }
}

pub(crate) fn bounds(system: &System, options: &Options) -> Read<Vec<(f64, f64)>> {
    let mut bounds = equilibria::positive_sizes(system);
    for (bounds, state) in bounds.iter_mut().zip(system.model().states()) {
        *bounds = state.range.map_or(*bounds, |range| (range.min, range.max));
    }
    boxed(system, bounds, options)
}

/// With the ranges that the option `box` gives.
pub(crate) fn boxed(
    system: &System,
    mut bounds: Vec<(f64, f64)>,
    options: &Options,
) -> Read<Vec<(f64, f64)>> {
    for (name, value) in input::entries("box", &options.get("box"))? {
        let index = system.state_index(&name)?;
        bounds[index] = input::range(&format!("The box for {name}"), &value)?;
    }
    Ok(bounds)
}
