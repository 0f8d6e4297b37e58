//! Which of a model's names a view of noise uses.

use bionomic_core::{InputError, System};
use serde::{Deserialize, Serialize};

use super::Prospect;
use crate::lab::{Lab, curves};
use crate::{ChanceSpec, FigureSpec, readings, unknown};

const MOST_FANS: usize = 4;
const MOST_RULES: usize = 8;
const MOST_SIGHTS: usize = 3;
const SURVEYS: [&str; 4] = ["survey", "index", "observed", "estimate"];

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Level {
    Number(f64),
    Parameter(usize),
    Quantity(usize),
}

impl Level {
    fn named(lab: &Lab, name: &str) -> Result<Self, InputError> {
        let is_constant = |&(index, _): &(usize, _)| {
            !lab.model.quantity_depends_on_state(index) && !lab.model.quantity_depends_on_time(index)
        };
        let constants = || lab.model.quantities().enumerate().filter(is_constant);
        let quantity =
            constants().find(|(_, known)| known.name == name).map(|(index, _)| Self::Quantity(index));
        lab.parameter_named(name).ok().map(Self::Parameter).or(quantity).ok_or_else(|| {
            let names = lab.parameter_names().chain(constants().map(|(_, known)| known.name.as_str()));
            unknown("parameter or constant quantity", name, names)
        })
    }

    pub fn value(self, system: &System) -> f64 {
        match self {
            Self::Number(value) => value,
            Self::Parameter(index) => system.parameters()[index],
            Self::Quantity(index) => system.quantities(system.initial())[index],
        }
    }
}

#[derive(Clone)]
pub struct Weather {
    pub prospect: Prospect,
    /// Series. Only a best rule may have none.
    pub plotted: Vec<usize>,
    pub(super) level: Option<Level>,
    /// The start of the figure's own slider, if the model names no level.
    pub own_level: Option<f64>,
    pub density: Option<usize>,
    pub rules: Vec<String>,
    pub sees: Vec<usize>,
}

impl Weather {
    pub fn of(lab: &Lab, prospect: Prospect, spec: &FigureSpec) -> Result<Self, InputError> {
        let ChanceSpec { below, rules, sees, density } = &spec.chance;
        let unwanted = [
            ("below", below.is_empty() || prospect.takes_a_level()),
            ("rules", rules.is_empty() || prospect.takes_rules()),
            ("sees", sees.is_empty() || prospect.takes_sights()),
            ("density", density.is_empty() || prospect == Prospect::Distribution),
        ];
        if let Some((key, _)) = unwanted.iter().find(|entry| !entry.1) {
            return Err(InputError(format!("This view takes no “{key}”.")));
        }
        if lab.model.span().is_some_and(|(from, to)| to < from) {
            return Err(InputError(
                "A run with noise cannot go backwards. Make the model’s time rise.".into(),
            ));
        }
        let mut plotted = curves::look_up(lab, &spec.plot)?;
        let most = match prospect {
            Prospect::Fan | Prospect::Feedback => MOST_FANS,
            // The second is a secret, which the end reveals.
            Prospect::Game => 2,
            _ => 1,
        };
        if plotted.len() > most || rules.len() > MOST_RULES || sees.len() > MOST_SIGHTS {
            return Err(InputError(format!(
                "This view has room to plot {most}, for {MOST_RULES} rules, and for {MOST_SIGHTS} things that a player sees."
            )));
        }
        if plotted.is_empty() && prospect != Prospect::Feedback {
            let catch = lab.series_named("catch").ok().filter(|_| prospect == Prospect::Average);
            plotted.push(catch.unwrap_or(0));
        }
        let number = readings(below).first().copied();
        let level = match below.as_str() {
            _ if number.is_some() || !prospect.takes_a_level() => None,
            "" => Level::named(lab, "limit").ok(),
            name => Some(Level::named(lab, name)?),
        };
        let needs_a_level = level.is_none() && (prospect == Prospect::Risk || prospect.is_managed());
        let own_level = number.or_else(|| needs_a_level.then(|| usual_level(lab, plotted[0])));
        let mut sees = curves::look_up(lab, sees)?;
        if sees.is_empty() && prospect.takes_sights() {
            sees.push(SURVEYS.iter().find_map(|name| lab.series_named(name).ok()).unwrap_or(plotted[0]));
        }
        let density =
            Some(density).filter(|name| !name.is_empty()).map(|name| lab.series_named(name)).transpose()?;
        if density.is_some() && plotted[0] >= lab.states.len() {
            return Err(InputError(
                "A density can be drawn only over the distribution of a variable.".into(),
            ));
        }
        Ok(Self {
            prospect,
            plotted,
            level,
            own_level,
            density,
            rules: self::rules(lab, prospect, rules)?,
            sees,
        })
    }
}

/// Two fifths of the start: a fifth of the capacity, for a stock that starts at its most productive.
fn usual_level(lab: &Lab, series: usize) -> f64 {
    let system = lab.model.system();
    let start = [system.initial(), &system.quantities(system.initial())].concat()[series];
    let level = bionomic_decimal::read_decimal(&format!("{:.1e}", 0.4 * start));
    level.filter(|level| level.is_finite()).unwrap_or(0.0)
}

fn rules(lab: &Lab, prospect: Prospect, given: &[String]) -> Result<Vec<String>, InputError> {
    let known = || lab.series_names().chain(lab.parameter_names());
    if let Some(name) = given.iter().find(|name| known().all(|known| known != *name)) {
        return Err(unknown("quantity or parameter", name, known()));
    }
    let usual =
        lab.series_names().filter(|name| prospect.takes_rules() && name.to_lowercase().contains("rule"));
    let rules =
        if given.is_empty() { usual.take(MOST_RULES).map(String::from).collect() } else { given.to_vec() };
    if rules.is_empty() && prospect == Prospect::Rules {
        return Err(InputError(format!(
            "It compares rules, which are quantities that say what the control should be. Add some with “rule” in their names, such as “rate_rule = 0.2*{}”, or choose them.",
            lab.states[0].name
        )));
    }
    Ok(rules)
}
