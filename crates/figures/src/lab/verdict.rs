//! The verdict on the equilibrium that a run has most to do with.

use bionomic_core::equilibria::{Census, Fate, fate};
use bionomic_core::integrate::Solution;
use bionomic_core::stability::{EquilibriumKind, Stability};
use bionomic_core::{Clock, System};
use bionomic_plot::markup::literal;

use super::axes::nearness;
use super::paths::MOST_COLUMNS;
use super::{Lab, region};
use crate::views::discrete;
use crate::views::equilibria::{NamedPoint, locally};
use crate::{Quantities, Verdict};

/// `points` are those of the search that the table lists.
pub fn of(
    lab: &Lab,
    system: &System,
    run: &Solution,
    search: &Census,
    points: &[NamedPoint],
    quantities: &mut Quantities,
) -> Verdict {
    let report = report(lab, search, points.len());
    let Some((chosen, role)) = choose(system, run, points) else {
        return Verdict::new(Stability::Undecided, "No equilibrium was found").because("The search", report);
    };
    if chosen.point.kind == EquilibriumKind::NotIsolated {
        let headline = format!("{} stands for many equilibria, whose stability may differ", chosen.label);
        return Verdict::new(Stability::Undecided, headline).because("The search", report);
    }
    let stability = chosen.point.stability;
    let local = match lab.model.clock() {
        _ if chosen.point.kind == EquilibriumKind::Sliding => on_a_threshold(chosen, quantities),
        Clock::Map if !chosen.point.eigenvalues.is_empty() => {
            discrete::locally(&chosen.point.eigenvalues, stability, quantities).into()
        }
        _ => locally(chosen, quantities),
    };
    let local = match chosen.point.kind {
        EquilibriumKind::Unresolved => {
            "The delays are too long, or too many, for every growing root to be ruled out.".into()
        }
        _ if lab.model.is_delayed() => format!(
            "With a delay, the eigenvalues are the leading roots of the characteristic equation. {local}"
        ),
        _ => local,
    };
    let judgement = match stability {
        Stability::Undecided => "cannot be judged by linearisation".into(),
        _ => format!("is {}", stability.name()),
    };
    Verdict::new(stability, format!("{}, {role}, {judgement}", chosen.label))
        .because("Locally", local)
        .because("The search", report)
}

/// The time shown may be too short to tell where the run is going, so it is carried on. A path on a cycle may
/// end beside any equilibrium, but its average lies near the one that it circles.
fn choose<'a>(
    system: &System,
    run: &Solution,
    points: &'a [NamedPoint],
) -> Option<(&'a NamedPoint, &'static str)> {
    let goes_on = run.stop.is_none() && run.times[0] < run.times[run.times.len() - 1];
    let fate = if goes_on { fate(&system.starting_at(&run.last_state())) } else { Fate::Unknown };
    let later_average =
        |values: &Vec<f64>| values[values.len() / 2..].iter().sum::<f64>() / values.len().div_ceil(2) as f64;
    let centre = fate.centre().cloned().unwrap_or_else(|| run.states.iter().map(later_average).collect());
    let size = |i: usize| {
        let reached = [&run.states[i][..], &[centre[i]]].concat();
        let near = points.iter().map(|named| named.point.state[i]).filter(nearness(&reached));
        near.chain(reached.iter().copied()).fold(f64::MIN_POSITIVE, |size, value| size.max(value.abs()))
    };
    let sizes = Vec::from_iter((0..centre.len()).map(size));
    let distance = |named: &NamedPoint| {
        (0..centre.len()).map(|i| ((named.point.state[i] - centre[i]) / sizes[i]).powi(2)).sum::<f64>().sqrt()
    };
    let nearest = points.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    Some(match fate {
        Fate::Rests(_) if distance(nearest) < 1e-3 => (nearest, "where the run comes to rest in the end"),
        _ => (nearest, "the equilibrium nearest the later part of the run"),
    })
}

fn report(lab: &Lab, search: &Census, listed: usize) -> String {
    let ranges = match search.bounds[..] {
        [first, _, ..] if search.bounds.iter().all(|&range| range == first) => {
            format!("each variable {}", region::words(first))
        }
        _ => {
            let named = search.bounds.iter().zip(&lab.states).take(MOST_COLUMNS);
            Vec::from_iter(named.map(|(&range, entry)| format!("{} {}", entry.symbol, region::words(range))))
                .join(", ")
        }
    };
    let doubts = Vec::from_iter(search.doubts.iter().map(|doubt| literal(&doubt.to_string()))).join(" ");
    let left_out = if search.points.len() > listed {
        format!(" The table has the first {listed}.")
    } else {
        String::new()
    };
    format!(
        "It found {}, with {ranges}. {}{left_out}",
        search.points.len(),
        if doubts.is_empty() { "These are all of them." } else { &doubts }
    )
}

fn on_a_threshold(named: &NamedPoint, quantities: &mut Quantities) -> String {
    let held = "It lies on a threshold, and the flow pushes towards that from both sides.";
    match named.point.eigenvalues.is_empty() {
        true => held.into(),
        false => {
            format!("{held} The eigenvalues describe the motion along it. {}", locally(named, quantities))
        }
    }
}
