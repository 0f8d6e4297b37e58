//! Which of a typed model's names are its control, its catch, its rent and its discount rate.

use std::cell::RefCell;
use std::rc::Rc;

use bionomic_core::economics::{Economy, Inquiry};
use bionomic_core::{InputError, System, canonical, equilibria};
use bionomic_plot::number;
use serde::{Deserialize, Serialize};

use super::model::{Lab, Lever};
use crate::{RoleSpec, Setup, unknown};

const EFFORTS: [&str; 2] = ["effort", "E"];
const TAXES: [&str; 2] = ["tau", "tax"];
const OTHER_CONTROLS: [&str; 6] = ["quota", "h", "H", "F", "u", "closed"];
const CATCHES: [&str; 7] = ["catch", "harvest", "yield", "landings", "h", "H", "quota"];
const RENTS: [&str; 2] = ["rent", "profit"];

/// What a view does with the control.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Use {
    /// Holds it, and may do without a rent.
    Yield,
    /// Holds it.
    Rent,
    /// Moves it through time, and may do without a catch.
    Schedule,
    /// Sets it each year, and has no use for a rent.
    Rule,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Roles {
    pub control: Lever,
    /// Where the view can do without one, and the model has none, the other stands in.
    pub catch: String,
    pub rent: Option<String>,
    pub bounds: (f64, f64),
    /// A parameter.
    pub discount: Option<usize>,
}

fn first_of(names: &[&str], known: &mut dyn Iterator<Item = &str>) -> Option<String> {
    let known = Vec::from_iter(known);
    names.iter().find_map(|name| Some(known.iter().find(|own| canonical(own) == *name)?.to_string()))
}

/// An effort; or, where that is a variable, the tax that steers it; or a quota or the like.
pub fn usual_control(lab: &Lab) -> Option<String> {
    let parameter = |names: &[&str]| first_of(names, &mut lab.parameter_names());
    let fleet = first_of(&EFFORTS, &mut lab.lever_names());
    let tax = || parameter(&TAXES).filter(|_| fleet.is_some());
    parameter(&EFFORTS)
        .or_else(tax)
        .or(fleet.clone())
        .or_else(|| parameter(&OTHER_CONTROLS))
        .or_else(|| lab.data_names().next().map(String::from))
}

fn control(lab: &Lab, given: &str, purpose: Use) -> Result<Lever, InputError> {
    let name = if given.is_empty() { usual_control(lab) } else { Some(given.into()) };
    let formula = || first_of(&EFFORTS, &mut lab.series_names());
    let replace = |name: &str, role: &str, lines: &str| {
        InputError(format!(
            "It sets the effort itself, and here {name} is {role}. Replace the {lines} {name} with a line such as “par {name} = 100 [0, 500]”, whose range holds the efforts to try, or choose another control."
        ))
    };
    let Some(name) = name else {
        let advice = "It needs to know which parameter is the control, such as an effort, a quota or a tax. Choose one as the figure’s control, or give it the name E or effort.";
        return Err(
            formula().map_or(InputError(advice.into()), |name| replace(&name, "a formula", "equation for"))
        );
    };
    match lab.lever_named(&name)? {
        Lever::Variable(_) if matches!(purpose, Use::Schedule | Use::Rule) => {
            Err(replace(&name, "a variable", "equation and the start of"))
        }
        lever => Ok(lever),
    }
}

/// A name that is given must exist. Else it is the first of the `usual` that does.
fn account(lab: &Lab, given: &str, usual: &[&str]) -> Result<Option<String>, InputError> {
    let names = || lab.series_names().chain(lab.parameter_names());
    if given.is_empty() {
        return Ok(first_of(usual, &mut lab.series_names().skip(lab.states.len())));
    }
    let found = first_of(&[&canonical(given)], &mut names());
    found.map(Some).ok_or_else(|| unknown("quantity, variable or parameter", given, names()))
}

fn bounds(lab: &Lab, control: Lever, spec: &RoleSpec, purpose: Use) -> Result<(f64, f64), InputError> {
    let declared = match control {
        Lever::Parameter(index) => Some(&lab.model.parameters()[index]),
        Lever::Variable(_) => None,
    };
    let range = declared.and_then(|known| known.range).map(|range| (range.min, range.max));
    let value = declared.map_or(0.0, |known| known.value);
    // An effort's slider shows the fleets of interest, and is no limit on where a goal may lie.
    let (low, high) = match purpose {
        Use::Schedule | Use::Rule => range.unwrap_or((0.0, if value > 0.0 { 3.0 * value } else { 1.0 })),
        _ if declared.is_some_and(|known| known.is_data()) => (0.0, f64::INFINITY),
        _ => range.filter(|_| !is_an_effort(lab, control)).unwrap_or((0.0, f64::INFINITY)),
    };
    let (low, high) = (spec.min.unwrap_or(low), spec.max.unwrap_or(high));
    if low < high || low == high && purpose == Use::Schedule && spec.min.or(spec.max).is_none() {
        return Ok((low, high));
    }
    let [low, high] = [low, high].map(|end| number(end, 6));
    Err(InputError(format!("The control’s bounds run from {low} to {high}. Put the lower one first.")))
}

fn is_an_effort(lab: &Lab, control: Lever) -> bool {
    EFFORTS.contains(&lab.lever(control).name.as_str())
}

impl Roles {
    /// The error says all that the model lacks.
    pub fn of(lab: &Lab, spec: &RoleSpec, purpose: Use) -> Result<Self, InputError> {
        let control = control(lab, &spec.control, purpose);
        let name = control.as_ref().ok().map(|&control| lab.lever(control).name.as_str());
        let rent = account(lab, &spec.rent, &RENTS)?;
        // A quota that is subtracted as it stands is its own catch.
        let quota = name.filter(|name| {
            (CATCHES.contains(name) || lab.data_names().any(|data| data == *name)) && is_subtracted(lab, name)
        });
        let catch = account(lab, &spec.catch, &CATCHES)?.or(quota.map(String::from));
        let catch = catch.or(rent.clone().filter(|_| purpose == Use::Schedule));
        let lacks_catch = catch.is_none() && purpose != Use::Schedule;
        let lacks_rent = rent.is_none() && purpose != Use::Rule && (purpose != Use::Yield || lacks_catch);
        let lines = [
            (lacks_catch, "catch", format!("“catch = q E {}”", lab.states[0].name)),
            (lacks_rent, "rent", "“rent = p catch - c E”".into()),
        ];
        let (names, examples): (Vec<_>, Vec<_>) =
            lines.into_iter().filter(|line| line.0).map(|line| (line.1, line.2)).unzip();
        let advice = format!("Name the {}, as in {}.", names.join(" and the "), examples.join(" and "));
        let control = match control {
            Ok(control) if names.is_empty() => control,
            Ok(_) => return Err(InputError(advice)),
            Err(fault) if names.is_empty() => return Err(fault),
            Err(fault) => return Err(InputError(format!("{fault} {advice}"))),
        };
        let discount = Some(&spec.discount).filter(|name| !name.is_empty());
        let discount = discount.map(|name| lab.parameter_named(name)).transpose()?;
        if discount.map(Lever::Parameter) == Some(control) {
            return Err(InputError("The discount rate cannot also be the control.".into()));
        }
        let bounds = bounds(lab, control, spec, purpose)?;
        Ok(Self { control, catch: catch.unwrap_or_default(), rent, bounds, discount })
    }

    pub fn is_an_effort(&self, lab: &Lab) -> bool {
        is_an_effort(lab, self.control)
    }

    /// What a sentence calls the control.
    pub fn noun<'a>(&self, lab: &'a Lab) -> &'a str {
        if self.is_an_effort(lab) { "effort" } else { &lab.lever(self.control).title }
    }

    /// The latest is kept, since moving the control or the discount rate changes no steady state.
    pub fn economy(&self, lab: &Lab, system: &System) -> Result<Rc<Economy>, InputError> {
        type Key = (String, Setup, Roles);
        thread_local!(static LATEST: RefCell<Option<(Key, Rc<Economy>)>> = RefCell::default());
        let system = self.control.moved(system, self.control.value(&lab.model.system()));
        let key = (lab.text.clone(), Setup::of(&system), self.clone());
        let inquiry = Inquiry {
            control: &lab.lever(self.control).name,
            catch: &self.catch,
            rent: self.rent.as_deref(),
            bounds: self.bounds,
            region: &equilibria::positive_sizes(&system),
        };
        let kept = LATEST.take().filter(|latest| latest.0 == key).map(|latest| latest.1);
        let economy = kept.map_or_else(|| Economy::new(&system, inquiry).map(Rc::new), Ok)?;
        LATEST.set(Some((key, economy.clone())));
        Ok(economy)
    }
}

fn is_subtracted(lab: &Lab, name: &str) -> bool {
    let system = lab.model.system();
    let index = lab.parameter_names().position(|known| known == name);
    system
        .terms(0.0, system.initial())
        .iter()
        .any(|term| !term.is_a_gain && index.is_some() && term.parameter == index)
}

/// Refuses a rate that a parameter's slider has taken below zero.
pub fn rate(discount: f64) -> Result<f64, InputError> {
    if discount >= 0.0 {
        Ok(discount)
    } else {
        Err(InputError("The discount rate must be zero or more.".into()))
    }
}
