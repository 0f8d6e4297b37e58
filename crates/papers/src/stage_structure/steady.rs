//! The equilibria in closed form, and which of them the fishery settles at.

use bionomic_core::stability::Stability;
use bionomic_core::{System, equilibria};

use bionomic_figures::views::equilibria::{NamedPoint, locally, routh_hurwitz};
use bionomic_figures::{Quantities, Settings, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prospect {
    Coexistence,
    /// `c + qE = e + ad`.
    Threshold,
    FishDieOut,
    /// Only where the paper's assumption `c + qE ≥ e` fails.
    PlanktonDiesOut,
}

pub struct Steady {
    pub interior: [f64; 3],
    pub plankton_only: [f64; 3],
    pub fish_only: [f64; 3],
    /// `c + qE`.
    pub losses: f64,
    /// `e + ad`.
    pub gains: f64,
    pub fate: Prospect,
}

/// Zero where the two differ only by rounding, so that a typed threshold lands on it.
fn difference(a: f64, b: f64) -> f64 {
    if (a - b).abs() <= 1e-13 * a.abs().max(b.abs()) { 0.0 } else { a - b }
}

/// The effort at which losses equal gains. `None` if the fish die out unfished.
pub fn threshold(settings: &Settings) -> Option<f64> {
    let [a, c, d, e, q] = settings.values(["a", "c", "d", "e", "q"]);
    Some((e + a * d - c) / q).filter(|&effort| effort >= 0.0)
}

impl Steady {
    pub fn of(settings: &Settings) -> Self {
        let [a, b, c, d, e, f, q, effort] = settings.values(["a", "b", "c", "d", "e", "f", "q", "E"]);
        let losses = c + q * effort;
        let gains = e + a * d;
        let fish = difference(gains, losses) / (b * d + f);
        let plankton = difference(a, b * fish);
        let unfed_fish = difference(e, losses) / f;
        let fate = match fish {
            0.0 => Prospect::Threshold,
            ..0.0 => Prospect::FishDieOut,
            _ if plankton > 0.0 => Prospect::Coexistence,
            _ => Prospect::PlanktonDiesOut,
        };
        let fish_only = [0.0, unfed_fish, unfed_fish];
        Self {
            interior: [plankton, fish, fish],
            plankton_only: [a, 0.0, 0.0],
            fish_only,
            losses,
            gains,
            fate,
        }
    }

    pub fn breaks_the_assumption(&self) -> bool {
        self.fish_only[2] > 0.0
    }

    /// Where paths from positive starts end.
    pub fn attractor(&self) -> [f64; 3] {
        match self.fate {
            Prospect::Coexistence => self.interior,
            Prospect::Threshold | Prospect::FishDieOut => self.plankton_only,
            Prospect::PlanktonDiesOut => self.fish_only,
        }
    }

    pub fn quantities(&self, settings: &Settings) -> Quantities {
        let mut quantities = Quantities::default().with("losses", self.losses).with("gains", self.gains);
        let positive = self.fate == Prospect::Coexistence;
        quantities.set_each(&["x1_star", "x2_star", "x3_star"], positive.then_some(&self.interior));
        quantities.with("catch", settings["q"] * settings["E"] * self.attractor()[2])
    }

    /// All four solutions of the steady-state equations, negative ones too. Those that coincide are one.
    pub fn all(&self, system: &System) -> Vec<NamedPoint> {
        let candidates = [
            ("P0", "$P_0$", "empty sea", [0.0; 3]),
            ("P1", "$P_1$", "plankton only", self.plankton_only),
            ("P2", "$P_2$", "coexistence", self.interior),
            ("P3", "$P_3$", "fish only", self.fish_only),
        ];
        let mut points: Vec<NamedPoint> = Vec::new();
        for (key, symbol, words, state) in candidates {
            let same = |known: &&mut NamedPoint| {
                known.point.state.iter().zip(state).all(|(&a, b)| (a - b).abs() < 1e-11)
            };
            match points.iter_mut().find(same) {
                Some(known) => known.label = format!("{} = {symbol}", &known.label[..symbol.len()]),
                None => points.push(NamedPoint::new(
                    key,
                    &format!("{symbol} {words}"),
                    equilibria::at(system, &state),
                )),
            }
        }
        points
    }

    pub fn verdict(&self, system: &System, quantities: &mut Quantities) -> Verdict {
        let end = NamedPoint::new("", "", equilibria::at(system, &self.attractor()));
        let local = locally(&end, quantities);
        let beyond = "Here $c + qE < e$: the fish can live without plankton, and $P_3$ is possible. The paper assumes otherwise, so its theorems no longer apply.";
        match self.fate {
            Prospect::Coexistence => {
                routh_hurwitz(system, &self.interior, quantities);
                let global = "Every path from a positive start ends at $P_2$, by Lyapunov's method (Theorem 2.2). So the system is permanent (Theorem 2.3).";
                Verdict::new(Stability::Stable, "The fish persist: $P_2$ is stable")
                    .because("The test", "Losses $c + qE = {losses:4~gains}$ are below the best possible gains $e + ad = {gains:4~losses}$.")
                    .because("Locally", format!("{local} Routh–Hurwitz agrees: $A_1 = {{A1}}$, $A_3 = {{A3}}$ and $A_1A_2 − A_3 = {{hurwitz}}$ are all positive."))
                    .because("Globally", if self.breaks_the_assumption() { beyond } else { global })
            }
            Prospect::Threshold => Verdict::new(Stability::Undecided, "On the threshold: linearisation cannot decide")
                .because("The test", "Losses $c + qE = {losses:4~gains}$ equal the best possible gains $e + ad = {gains:4~losses}$, so $P_2$ has merged with $P_1$.")
                .because("Locally", local)
                .because("Globally", "Lyapunov's method can decide (Theorem 2.2): the fish still die out, though very slowly."),
            Prospect::FishDieOut => Verdict::new(Stability::Unstable, "The fish die out: $P_1$ is stable, and $P_2$ is impossible")
                .because("The test", "Losses $c + qE = {losses:4~gains}$ are above the best possible gains $e + ad = {gains:4~losses}$.")
                .because("Locally", format!("At $P_1$: {local}"))
                .because("Globally", "Every path with some plankton ends at $P_1$, by Lyapunov's method (Theorem 2.2). The fish go extinct (Theorem 2.3)."),
            Prospect::PlanktonDiesOut => Verdict::new(Stability::Unstable, "The plankton dies out: the fish settle at $P_3$")
                .because("The test", "The fish that live without plankton would graze it faster than it can grow.")
                .because("Locally", format!("At $P_3$: {local}"))
                .because("Globally", beyond),
        }
    }
}
