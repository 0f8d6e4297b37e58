//! `model.ensemble`, and `simulate` with a seed.

use bionomic_core::chance::{Accuracy, Choice, Ensemble, Herd, Outlook, Sea, Spread, Stepping};
use bionomic_core::integrate::{Solution, Tabulated};
use bionomic_core::{Clock, InputError};
use bionomic_wire::{Named, Thrown, Typed, plain};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::input::{self, Options, Read};
use crate::model::Model;

const UNSETTLED: &str = "The limit on paths × steps allows no step short enough, so the bias may be larger than the sampling error. Ask for fewer paths or a shorter time.";

type Lists<'a> = Named<&'a str, Typed>;

#[derive(Serialize)]
struct Errors<'a> {
    mean: Lists<'a>,
    risk: Lists<'a>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Futures<'a> {
    t: Typed,
    mean: Lists<'a>,
    sd: Lists<'a>,
    quantiles: Named<&'a str, Vec<Typed>>,
    risk: Lists<'a>,
    standard_error: Errors<'a>,
    paths: usize,
    step: f64,
    status: String,
    warnings: Vec<String>,
}

fn lists<'a>(names: &[&'a str], all: &[&[Spread]], part: fn(&Spread) -> f64) -> Lists<'a> {
    let list = |spreads: &&[Spread]| Typed::of(&Vec::from_iter(spreads.iter().map(part)));
    Named(names.iter().copied().zip(all.iter().map(list)).collect())
}

fn seed(options: &Options) -> Read<u64> {
    const MOST: f64 = ((1_u64 << 53) - 1) as f64;
    match options.number_or("seed", 1.0)? {
        seed if seed.fract() == 0.0 && (0.0..=MOST).contains(&seed) => Ok(seed as u64),
        _ => Err(InputError(format!("seed must be a whole number from 0 to {MOST}."))),
    }
}

fn status(herd: &Herd, choice: Choice, mut sentences: Vec<String>) -> String {
    sentences.splice(
        0..0,
        herd.stop().into_iter().chain((!choice.is_settled).then_some(UNSETTLED)).map(String::from),
    );
    if sentences.is_empty() { "ok".into() } else { sentences.join(" ") }
}

#[wasm_bindgen]
impl Model {
    pub fn ensemble(&self, options: &JsValue) -> Result<JsValue, Thrown> {
        let known = ["times", "paths", "seed", "quantiles", "below", "step", "params", "initial"];
        let options = Options::of("ensemble", options, &known)?;
        let times = input::list("times", &options.get("times"))?;
        let paths = options.count_or("paths", 1000)?;
        let shares =
            options.given("quantiles").map_or(Ok(Vec::new()), |list| input::list("quantiles", &list))?;
        let level = |(name, value): (String, JsValue)| {
            let level = input::number(&format!("The level for {name}"), &value)?;
            Ok((name, level))
        };
        let below = input::entries("below", &options.get("below"))?
            .into_iter()
            .map(level)
            .collect::<Read<Vec<_>>>()?;
        let series = self.series(true);
        let mut ensemble = Ensemble::new(series.len(), below.len(), &shares)?;
        let most_times = 20_000_000 / (series.len() * (shares.len() + 3));
        if times.len() > most_times {
            let message = format!(
                "times has {} entries; with these quantiles, the limit is {most_times}.",
                times.len()
            );
            return Err(InputError(message).into());
        }
        let outlook = Outlook {
            times: &times,
            seed: seed(&options)?,
            series: &series,
            below: &below,
            ..Outlook::default()
        };
        let sea = Sea::new(&self.system(&options)?, outlook)?;
        sea.check(paths, Stepping::Fixed(f64::MAX))?;
        let followed = if sea.is_noisy() { paths } else { 1 };
        let choice = self.stepping(&sea, &options, Accuracy::of(followed))?;
        let mut herd = sea.herd(followed, choice.stepping)?;
        ensemble.follow(&mut herd);

        let names = Vec::from_iter(series.iter().map(String::as_str));
        let watched = Vec::from_iter(below.iter().map(|watch| watch.0.as_str()));
        let spreads = Vec::from_iter(ensemble.series.iter().map(|series| &series.spreads[..]));
        let risks = Vec::from_iter(ensemble.risks.iter().map(Vec::as_slice));
        let undefined =
            names.iter().zip(&spreads).filter(|(_, all)| all.iter().any(|each| !each.mean.is_finite()));
        let gaps = undefined
            .map(|(name, _)| format!("{name} is undefined in some paths, and is NaN at those times."));
        let quantiles =
            ensemble.series.iter().map(|series| series.quantiles.iter().map(|one| Typed::of(one)).collect());
        let heavy = names.iter().enumerate().filter(|&(index, _)| Spread::hangs_on_one(herd.values(index)));
        let warnings = heavy.map(|(_, name)| {
            format!("At the end, one path makes most of {name}'s spread. Its mean and sd may be much further out than the standard error says; its quantiles are sound.")
        });
        Ok(plain(&Futures {
            warnings: warnings.collect(),
            t: Typed::of(&ensemble.times),
            mean: lists(&names, &spreads, |each| each.mean),
            sd: lists(&names, &spreads, |each| each.sd),
            quantiles: Named(names.iter().copied().zip(quantiles).collect()),
            risk: lists(&watched, &risks, |each| each.mean),
            standard_error: Errors {
                mean: lists(&names, &spreads, |each| each.error),
                risk: lists(&watched, &risks, |each| each.error),
            },
            paths,
            step: sea.step(choice.stepping),
            status: status(&herd, choice, gaps.collect()),
        }))
    }
}

impl Model {
    fn series(&self, with_quantities: bool) -> Vec<String> {
        let quantities = self.0.quantities().filter(|_| with_quantities);
        self.0.states().iter().chain(quantities).map(|series| series.name.clone()).collect()
    }

    fn stepping(&self, sea: &Sea, options: &Options, accuracy: Accuracy) -> Read<Choice> {
        match options.given("step").map(|step| input::number("step", &step)).transpose()? {
            Some(step) if self.0.clock() == Clock::Map && step != 1.0 => {
                Err(InputError("A map moves in whole steps, so step cannot be set.".into()))
            }
            Some(step) => Ok(Choice { stepping: Stepping::Fixed(step), is_settled: true }),
            None => sea.choose(accuracy),
        }
    }

    /// The first path of the ensemble with this seed, and its status.
    pub(crate) fn one_path(&self, options: &Options, with_quantities: bool) -> Read<(Tabulated, String)> {
        let times = input::list("times", &options.get("times"))?;
        let series = self.series(with_quantities);
        // The step is judged by the variables alone, so that asking for the quantities does not change the path.
        let states = self.series(false);
        let outlook = Outlook { times: &times, seed: seed(options)?, series: &states, ..Outlook::default() };
        let system = self.system(options)?;
        let accuracy = Accuracy { pilots: 32, floor: 1e-5, ..Accuracy::of(400) };
        let sea = Sea::new(&system, outlook)?;
        let is_a_map = self.0.clock() == Clock::Map;
        let choice = self.stepping(&sea, options, if is_a_map { Accuracy::of(1) } else { accuracy });
        // A run too long to be repeated many times may still be made once.
        let choice =
            choice.or_else(|_| self.stepping(&sea, options, Accuracy { pilots: 4, ..Accuracy::of(16) }))?;
        let mut herd = Sea::new(&system, Outlook { series: &series, ..outlook })?.herd(1, choice.stepping)?;
        let mut ensemble = Ensemble::new(series.len(), 0, &[])?;
        ensemble.follow(&mut herd);
        let values =
            ensemble.series.iter().map(|series| series.spreads.iter().map(|each| each.mean).collect());
        let mut values: Vec<Vec<f64>> = values.collect();
        let quantities = values.split_off(states.len());
        let solution = Solution { times: ensemble.times, states: values, stop: None, steps: 0 };
        Ok((Tabulated { solution, quantities }, status(&herd, choice, Vec::new())))
    }

    /// A result, with a note if the model has noise, which the analysis has left out.
    pub(crate) fn calmly(&self, result: JsValue) -> JsValue {
        let names = Vec::from_iter(self.0.noises().iter().map(|noise| noise.name.as_str()));
        if !names.is_empty() && result.is_object() {
            let note = format!(
                "The noise ({}) was set to zero. For its effects, use ensemble, or simulate with a seed.",
                names.join(", ")
            );
            js_sys::Object::assign(
                result.unchecked_ref::<js_sys::Object>(),
                plain(&Named(vec![("note", note)])).unchecked_ref(),
            );
        }
        result
    }
}
