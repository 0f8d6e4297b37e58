//! What a view needs of a model. Each need that is not met gives a sentence: why, and what to add or change.

use bionomic_core::Clock;

use super::Lab;

const MOST_STOCKS: usize = 4;

pub type Need = fn(&Lab) -> Option<String>;

pub fn no_time(lab: &Lab) -> Option<String> {
    let why =
        "The equations involve the time t, so they have no fixed equilibria. Put a parameter in its place.";
    lab.model.depends_on_time().then(|| why.into())
}

pub fn no_switches(lab: &Lab) -> Option<String> {
    let why = "It cannot follow a “when” or a “hold” line. To set one aside, put # before it.";
    lab.model.is_switched().then(|| why.into())
}

pub fn no_switches_above_zero(lab: &Lab) -> Option<String> {
    no_switches(lab).filter(|_| lab.model.is_switched_above_zero())
}

pub fn a_quantity(lab: &Lab) -> Option<String> {
    let why = "It draws named quantities, and the model has none. Name one, as in “growth = r x (1 - x/K)”.";
    lab.model.quantities().next().is_none().then(|| why.into())
}

pub fn few_variables(lab: &Lab) -> Option<String> {
    let count = lab.states.len();
    (count > MOST_STOCKS)
        .then(|| format!("It has room for {MOST_STOCKS} variables, and the model has {count}."))
}

pub fn a_parameter(lab: &Lab) -> Option<String> {
    lab.parameters
        .is_empty()
        .then(|| "It needs a parameter to vary. Give a number a name, as in “par r = 0.5”.".into())
}

pub fn two_parameters(lab: &Lab) -> Option<String> {
    let count = *["none", "one"].get(lab.parameters.len())?;
    Some(format!(
        "It needs two parameters, and the model has {count}. Give a number a name, as in “par K = 1000”."
    ))
}

pub fn noise(lab: &Lab) -> Option<String> {
    let name = &lab.states[0].name;
    let how = match lab.model.clock() {
        Clock::Flow => format!("add “+ sigma*{name}*w” to an equation"),
        Clock::Map => "multiply an equation by “exp(sigma*w - sigma^2/2)”".into(),
    };
    let why = format!("The model has no noise. Add the lines “noise w” and “par sigma = 0.2”, and {how}.");
    lab.model.noises().is_empty().then_some(why)
}

pub fn a_small_map(lab: &Lab) -> Option<String> {
    let why = "It needs a map, x(t+1) = …, of one or two variables.";
    (lab.model.clock() != Clock::Map || lab.states.len() > 2).then(|| why.into())
}

pub fn no_delay(lab: &Lab) -> Option<String> {
    lab.model.is_delayed().then(|| "It does not cover delays, and the model has one.".into())
}

pub fn an_array(lab: &Lab) -> Option<String> {
    let why = "It shows an array, and the model has none. Write one as in “n[a]' = … for a in 1..9”.";
    lab.array_names().is_empty().then(|| why.into())
}
