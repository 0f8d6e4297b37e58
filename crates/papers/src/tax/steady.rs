//! The six equilibria, from the paper's polynomials.

use std::sync::Arc;

use bionomic_core::continuation::{Diagram, Domain, diagram_through};
use bionomic_core::equilibria::{self, Equilibrium};
use bionomic_core::{InputError, System, roots};

use super::{MODEL, STARTS};
use bionomic_figures::views::equilibria::{NamedPoint, is_out_of_reach};
use bionomic_figures::{Memo, Quantities, Settings, Setup};

pub type State = [f64; 3];

/// The parameters, under the paper's letters.
#[derive(Clone, Copy)]
pub struct Steady {
    pub r: f64,
    pub s: f64,
    pub k: f64,
    pub l: f64,
    pub alpha: [f64; 2],
    pub beta: [f64; 2],
    pub q: f64,
    pub m: f64,
    pub n: f64,
    pub p: f64,
    pub c: f64,
    pub tau: f64,
}

/// The first root of `f` on the way from zero past `reach`, which doubles until it brackets one.
pub fn first_root(f: impl Fn(f64) -> f64, reach: f64) -> Option<f64> {
    let far = (0..60).map(|doublings| reach * 2_f64.powi(doublings)).find(|&far| f(far) * f(0.0) <= 0.0)?;
    roots::bracketed(&mut |x| Some(f(x)), (0.0, f(0.0)), (far, f(far)))
}

impl Steady {
    pub fn of(settings: &Settings) -> Self {
        let [r, s, k, l, q, m, n, p, c] = settings.values(["r", "s", "K", "L", "q", "m", "n", "p", "c"]);
        let alpha = settings.values(["alpha1", "alpha2"]);
        let beta = settings.values(["beta1", "beta2"]);
        Self { r, s, k, l, alpha, beta, q, m, n, p, c, tau: settings.get("tau").unwrap_or(0.0) }
    }

    pub fn taxed(self, tau: f64) -> Self {
        Self { tau, ..self }
    }

    /// The population that a resource supports.
    pub fn people(self, resource: f64) -> f64 {
        self.l / self.s * (self.s + (self.beta[0] + self.beta[1] * resource) * resource)
    }

    /// The resource's growth per tonne, after the people's use and before any fishing.
    pub fn spare(self, resource: f64, people: f64) -> f64 {
        self.r * (1.0 - resource / self.k) - (self.alpha[0] + self.alpha[1] * resource) * people
    }

    pub fn catch(self, [resource, _, effort]: State) -> f64 {
        self.q * effort * resource / (1.0 + self.m * effort + self.n * resource)
    }

    /// `P₃`, whose resource is negative unless `r > α₁L`.
    pub fn unfished(self) -> Option<State> {
        let spare = |resource: f64| self.spare(resource, self.people(resource));
        first_root(spare, if spare(0.0) > 0.0 { self.k } else { -1e-3 * self.k })
            .map(|resource| [resource, self.people(resource), 0.0])
    }

    /// `P*` or, with no people, `P₄`. Its effort may be negative.
    pub fn fished(self, has_people: bool) -> Option<State> {
        let net = Some(self.p - self.tau).filter(|&net| net > 0.0)?;
        let people = |resource: f64| if has_people { self.people(resource) } else { 0.0 };
        let catch = |resource: f64| resource * self.spare(resource, people(resource));
        let resource = first_root(
            |resource| {
                self.m * catch(resource) - self.q * resource + self.c * (1.0 + self.n * resource) / net
            },
            self.k,
        )?;
        Some([resource, people(resource), net * catch(resource) / self.c])
    }

    pub fn interior(self) -> Option<State> {
        self.fished(true).filter(|state| {
            state[2] > 0.0 && self.closure().is_some_and(|closure| self.tau < closure * (1.0 - 1e-12))
        })
    }

    /// The tax at which even the first boat does not pay. `None` if it does not pay untaxed.
    pub fn closure(self) -> Option<f64> {
        let [resource, ..] = self.unfished().filter(|state| state[0] > 0.0)?;
        Some(self.p - self.c * (1.0 + self.n * resource) / (self.q * resource)).filter(|&tax| tax > 0.0)
    }

    /// Where a start with some of everything ends, unless it cycles; and that equilibrium's name.
    pub fn rest(self) -> (State, &'static str) {
        let unfished = self.unfished().filter(|state| state[0] > 0.0).map(|state| (state, "$P_3$"));
        self.interior().map(|state| (state, "$P*$")).or(unfished).unwrap_or(([0.0, self.l, 0.0], "$P_2$"))
    }

    /// A box that holds every possible equilibrium, at any tax that is not a subsidy.
    pub fn bounds(self) -> [(f64, f64); 3] {
        [self.k, self.people(self.k), self.p * self.r * self.k / (4.0 * self.c)]
            .map(|most| (0.0, 1.01 * most + 1e-9))
    }

    pub fn all(self, system: &System) -> Vec<NamedPoint> {
        let states = [
            ("P0", "$P_0$ empty", Some([0.0; 3])),
            ("P1", "$P_1$ resource alone", Some([self.k, 0.0, 0.0])),
            ("P2", "$P_2$ people alone", Some([0.0, self.l, 0.0])),
            ("P3", "$P_3$ no fleet", self.unfished()),
            ("P4", "$P_4$ no people", self.fished(false)),
            (
                "P",
                "$P*$ all three",
                self.fished(true)
                    .map(|state| if self.is_closing() { [state[0], state[1], 0.0] } else { state }),
            ),
        ];
        states
            .into_iter()
            .filter_map(|(key, label, state)| {
                Some(NamedPoint::new(key, label, self.classified(system, state?)))
            })
            .collect()
    }

    /// The tax is the closing one, to within rounding.
    pub fn is_closing(self) -> bool {
        self.closure().is_some_and(|closure| (self.tau / closure - 1.0).abs() <= 1e-12)
    }

    /// The roots here come from iteration, so they are known a little less well than a closed form.
    pub fn classified(self, system: &System, state: State) -> Equilibrium {
        equilibria::near(system, &state, 1e-12)
    }

    pub fn quantities(self, settings: &Settings) -> Quantities {
        let mut quantities = Quantities::default();
        let star = self.interior();
        quantities.set_each(&["B_star", "N_star", "E_star"], star.as_ref().map(|star| &star[..]));
        let leading = star
            .and_then(|star| Some(self.classified(&settings.system(&MODEL), star).eigenvalues.first()?.re));
        quantities
            .with("leading_real_part", leading)
            .with("tau_closure", self.closure())
            .with("catch", star.map_or(0.0, |star| self.catch(star)))
    }

    /// The start lacks something that the fishery's rest has.
    pub fn is_out_of_reach(self, settings: &Settings) -> bool {
        is_out_of_reach(&STARTS.map(|start| settings.get(start).unwrap_or(1.0)), &self.rest().0)
    }

    /// What happens in the long run, given the `leading_real_part` at `P*`.
    pub fn outcome(self, settings: &Settings, quantities: &Quantities) -> &'static str {
        match (quantities.get("leading_real_part"), self.rest().1, self.closure()) {
            _ if self.is_out_of_reach(settings) => {
                "Something is absent from this start, and it can never appear. Any start with a little of everything ends elsewhere."
            }
            (Some(0.0), ..) => {
                "At a tax of {tau:6}, the fishery is on the very edge between calm and cycles."
            }
            (Some(..0.0), ..) => {
                "At a tax of {tau}, the fishery settles: {B_star} tonnes of resource, {N_star} people and {E_star} boats."
            }
            (Some(_), ..) => {
                "At a tax of {tau}, the fishery never settles. The fleet booms and busts around its equilibrium of {E_star} boats."
            }
            (_, "$P_2$", _) => {
                "The people alone use the resource faster than it can grow. It runs out, and the fleet goes with it."
            }
            (.., None) => "Even untaxed, a boat cannot cover its costs, so the fleet dwindles away.",
            _ => "From a tax of {tau_closure:4} on, not even the first boat pays. The fleet dwindles away.",
        }
    }
}

/// The branches that have people, against taxes from zero to `top`.
pub fn diagram(settings: &Settings, top: f64) -> Result<Arc<Diagram>, InputError> {
    static DIAGRAMS: Memo<(Setup, f64), Result<Arc<Diagram>, InputError>> = Memo::new(|(setup, top)| {
        let untaxed = Steady::of(&setup.settings(&MODEL)).taxed(0.0);
        let seeds = [Some(untaxed.rest().0), untaxed.unfished()].into_iter().flatten();
        let seeds = Vec::from_iter(seeds.map(|state| (0.0, state.to_vec())));
        let domain = Domain { range: (0.0, *top), bounds: &untaxed.bounds() };
        diagram_through(&setup.system(&MODEL), "tau", domain, &seeds).map(Arc::new)
    });
    let system = settings.system(&MODEL).starting_at(MODEL.system().initial());
    Result::clone(&DIAGRAMS.get((Setup::sweeping(&system, &["tau"]), top)))
}
