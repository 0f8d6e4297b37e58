//! What a view needs of a model. Each need that is not met gives a sentence: why, and what to add or change.

use bionomic_core::Clock;

use super::Lab;

pub type Need = fn(&Lab) -> Option<String>;

const EFFORTS: [&str; 2] = ["effort", "E"];

/// The index of the parameter that is the effort.
pub fn effort(lab: &Lab) -> Option<usize> {
    EFFORTS.iter().find_map(|name| lab.parameter_names().position(|known| known == *name))
}

pub fn no_time(lab: &Lab) -> Option<String> {
    let why =
        "The equations involve the time t, so they have no fixed equilibria. Put a parameter in its place.";
    lab.model.depends_on_time().then(|| why.into())
}

pub fn no_switches(lab: &Lab) -> Option<String> {
    let why = "It cannot follow a “when” or a “hold” line. To set one aside, put # before it.";
    lab.model.is_switched().then(|| why.into())
}

pub fn a_flow(lab: &Lab) -> Option<String> {
    let why = "It needs differential equations, such as “x' = …”, and this model moves in whole steps. For its yield curve, add a figure of curves at equilibrium.";
    (lab.model.clock() == Clock::Map).then(|| why.into())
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

pub fn an_effort(lab: &Lab) -> Option<String> {
    let index = lab.series_names().position(|name| EFFORTS.contains(&name));
    effort(lab).is_none().then(|| match index {
        Some(index) => {
            let name = &lab.series(index).name;
            let (role, lines) = if index < lab.states.len() { ("a variable", "equation and the start of") } else { ("a formula", "equation for") };
format!("It sets the effort itself, and here {name} is {role}. Replace the {lines} {name} with a line such as “par {name} = 100 [0, 500]”, whose range holds the efforts to try.")
}
None => "It needs to know which parameter is the fishing effort. Give that one the name E or effort.".into(),
    })
}

pub fn accounts(lab: &Lab) -> Option<String> {
    let stock = &lab.states[0].name;
    let lines = [("catch", format!("“catch = q E {stock}”")), ("rent", "“rent = p catch - c E”".into())];
    let lacks = |line: &(&str, String)| lab.model.quantities().all(|quantity| quantity.name != line.0);
    let (names, examples): (Vec<_>, Vec<_>) = lines.into_iter().filter(lacks).unzip();
    (!names.is_empty())
        .then(|| format!("Name the {}, as in {}.", names.join(" and the "), examples.join(" and ")))
}
