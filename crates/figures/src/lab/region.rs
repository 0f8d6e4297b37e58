//! Where the Lab looks for equilibria: at every size, unless a declared range is enough.

use bionomic_core::equilibria::{self, Census, Doubt, LARGEST};
use bionomic_core::integrate::Solution;
use bionomic_core::stability::Stability;
use bionomic_core::{InputError, System};
use bionomic_plot::number;

type Region = Vec<(f64, f64)>;

fn declared(system: &System) -> Region {
    let ranges = system.model().states().iter().map(|state| state.range);
    let open = equilibria::possible_sizes(system);
    ranges.zip(open).map(|(range, open)| range.map_or(open, |range| (range.min, range.max))).collect()
}

/// A declared range still says which signs are meant.
fn unlimited(region: &[(f64, f64)]) -> Region {
    let end = |end: f64, side: f64| if end * side > 0.0 { side * LARGEST } else { 0.0 };
    region.iter().map(|&(low, high)| (end(low, -1.0), end(high, 1.0))).collect()
}

/// The search at every size. `None` if the equilibria go on for ever, as a pendulum's do.
fn search_unlimited(system: &System, region: &[(f64, f64)]) -> Result<Option<Census>, InputError> {
    let search = equilibria::search(system, &unlimited(region))?;
    Ok(Some(search).filter(|search| !search.doubts.contains(&Doubt::Beyond)))
}

/// For a figure that moves the parameters, and so may move the equilibria out of any range.
pub fn for_all_parameters(system: &System) -> Result<Region, InputError> {
    let declared = declared(system);
    let unlimited = unlimited(&declared);
    Ok(if declared == unlimited || search_unlimited(system, &declared)?.is_some() {
        unlimited
    } else {
        declared
    })
}

/// Searches the declared ranges, and past them if the run leaves them or nothing in them is stable.
pub fn search(system: &System, run: &Solution) -> Result<Census, InputError> {
    let declared = declared(system);
    // A run that blows up has left for no equilibrium.
    let kept = if run.stop.is_none() { run.times.len() } else { 1 };
    let holding = |(&range, values): (&(f64, f64), &Vec<f64>)| {
        values[..kept].iter().fold(range, |(low, high), &value| (low.min(value), high.max(value)))
    };
    let visited = Vec::from_iter(declared.iter().zip(&run.states).map(holding));
    let within = equilibria::search(system, &visited)?;
    let is_enough =
        visited == declared && within.points.iter().any(|point| point.stability == Stability::Stable);
    if is_enough || visited == unlimited(&visited) {
        return Ok(within);
    }
    let wider = search_unlimited(system, &visited)?;
    Ok(wider
        .filter(|wider| visited != declared || wider.points.len() > within.points.len())
        .unwrap_or(within))
}

pub fn words((low, high): (f64, f64)) -> String {
    match (low <= -LARGEST, high >= LARGEST) {
        (true, true) => "of any size".into(),
        (false, true) => format!("from {} upwards", number(low, 4)),
        (true, false) => format!("from {} downwards", number(high, 4)),
        (false, false) => format!("from {} to {}", number(low, 4), number(high, 4)),
    }
}
