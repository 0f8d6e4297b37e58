//! The one fleet's reference points, from the generic engine.

use bionomic_core::InputError;
use bionomic_core::economics::{Fishery, SteadyState};
use bionomic_plot::{Axis, Chart, Ink, Mark, Marker};

use super::{MODEL, MORE_MATURE, economy, effort_axis, steady};
use bionomic_figures::views::economics::{
    ROLES, Reference, at_effort, reference_marks, rounded_rent, sweep, table, yield_chart,
};
use bionomic_figures::{Figure, Quantities, Scene, Settings, Setup};

pub const NO_PROFIT: &str =
    "At these prices and costs even the unfished stocks do not pay, so nobody fishes.";

pub fn figure() -> Figure {
    Figure::new("yield", "Yield and rent against effort", economy().ranged("E", 0.0, 500.0), draw)
        .showing(&["E", "alpha"])
        .jump("Optimum", "E", "E_opt")
        .jump("MSY", "E", "E_MSY")
        .jump("Open access", "E", "E_bionomic")
        .case("$α = 0.6$", MORE_MATURE)
}

pub struct Economy {
    pub fishery: Option<Fishery>,
    /// The discounted optimum, MSY and open access.
    references: [Reference; 3],
}

/// What the reference points depend on: neither the effort nor the start.
pub fn setup(settings: &Settings) -> Setup {
    Setup::sweeping(&settings.system(&MODEL).starting_at(MODEL.system().initial()), &["E"])
}

impl Economy {
    pub fn of(settings: &Settings) -> Result<Self, InputError> {
        Self::discounted(settings, settings.get("delta").unwrap_or(0.0))
    }

    pub fn discounted(settings: &Settings, discount: f64) -> Result<Self, InputError> {
        // The box keeps clear of the axes, where the equations are undefined.
        let follow = |unfished: [f64; 2]| {
            Fishery::new(
                &settings.system(&MODEL).starting_at(&unfished),
                ROLES,
                &unfished.map(|x| (0.01 * x, 10.0 * x)),
            )
        };
        let fishery = steady::living(settings, 0.0).map(follow).transpose()?.flatten();
        let references = [
            Reference::new(
                "opt",
                "optimum",
                fishery.as_ref().and_then(|fishery| Some(fishery.optimum(discount)?.steady)),
            ),
            Reference::new("MSY", "MSY", fishery.as_ref().and_then(Fishery::maximum_yield)),
            Reference::new("bionomic", "open access", fishery.as_ref().and_then(Fishery::open_access)),
        ];
        Ok(Self { fishery, references })
    }

    pub fn optimum(&self) -> Option<&SteadyState> {
        self.references[0].at.as_ref()
    }

    pub fn open_access(&self) -> Option<&SteadyState> {
        self.references[2].at.as_ref()
    }

    pub fn quantities(&self, settings: &Settings) -> Quantities {
        let mut quantities = steady::quantities(settings);
        let bite = steady::bite(settings);
        self.references.iter().for_each(|reference| reference.record(&mut quantities));
        quantities.set("MSY", quantities.get("H_MSY"));
        quantities.set_each(&["x1_bionomic", "x2_bionomic"], self.open_access().map(|at| &at.state[..]));
        quantities.set_each(&["x1_opt", "x2_opt"], self.optimum().map(|at| &at.state[..]));
        let catches = self.optimum().map(|at| [0, 1].map(|i| at.effort * bite[i] * at.state[i]));
        quantities.set_each(&["h1_opt", "h2_opt"], catches.as_ref().map(|catches| &catches[..]));
        quantities
    }
}

fn draw(settings: &Settings) -> Result<Scene, InputError> {
    let economy = Economy::of(settings)?;
    let axis = effort_axis(settings);
    let effort = settings["E"];
    let mut quantities = economy.quantities(settings);
    let states = economy.fishery.as_ref().map_or(Vec::new(), |fishery| sweep(fishery, &axis));
    let now = steady::living(settings, effort).and_then(|_| economy.fishery.as_ref()?.at(effort));
    quantities.set("rent", now.as_ref().map(rounded_rent));

    let bite = steady::bite(settings);
    let catches = now.as_ref().map(|at| [0, 1].map(|stock| effort * bite[stock] * at.state[stock]));
    quantities.set_each(&["h1", "h2"], catches.as_ref().map(|catches| &catches[..]));
    let valuation = now.as_ref().and_then(|_| economy.fishery.as_ref()?.valuation(effort, settings["delta"]));
    // At the optimum, what the root finder leaves of it is noise.
    quantities
        .set("switching", valuation.map(|at| if at.switching.abs() < 1e-8 { 0.0 } else { at.switching }));

    let dot = |height: fn(&SteadyState) -> f64| {
        now.as_ref()
            .map(|at| Mark::point([effort, height(at)], Marker::Filled, Ink::Orange).series("your setting"))
    };
    let catches = yield_chart(&states, axis.clone(), Axis::new("yield, million tonnes a year", 0.0, 0.4))
        .with(reference_marks(&economy.references, |at| at.catch))
        .with(dot(|at| at.catch));
    let rents = Chart::new(
        axis,
        Axis::new("rent a year", -1000.0, 2000.0).holding(states.iter().map(|at| at.rent.max(0.0))),
    )
    .with([Mark::curve(states.iter().map(|at| [at.effort, at.rent]), Ink::Gold).name("rent")])
    .with(reference_marks(&economy.references, |at| at.rent))
    .with(dot(|at| at.rent));
    let sentence = match (&now, economy.open_access(), economy.optimum()) {
        (None, ..) => "From $E_0 = {E_extinct:4}$ on, the stocks collapse, and there is no yield to sustain.",
        (_, None, _) => NO_PROFIT,
        (.., None) => "Effort {E} lands {catch} million tonnes a year, for a rent of {rent:4}.",
        _ => {
            "Effort {E} lands {catch} million tonnes a year, for a rent of {rent:4}. The optimum, at effort {E_opt:4}, earns {rent_opt:4}."
        }
    };
    let table = table(&economy.references, (1, "mature $x_2$"), &mut quantities);
    Ok(Scene::new(quantities, sentence)
        .picture(at_effort(catches, effort))
        .picture(at_effort(rents, effort))
        .readouts(&[
            ("immature catch", "{h1:4}"),
            ("mature catch", "{h2:4}"),
            ("switching function $σ$", "{switching}"),
        ])
        .table(table))
}
