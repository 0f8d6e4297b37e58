//! A number to estimate, and the coordinate in which it is sought.

use crate::{InputError, Range, System, canonical};

/// How far a coordinate may go from the first guess, where no range stops it.
const REACH: f64 = 60.0;

/// Either way, a step of 1 is a large change whatever the units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Warp {
    /// The logarithm of the value's size. It keeps this sign.
    Log(f64),
    /// Linear within about this distance of zero, and logarithmic beyond.
    Signed(f64),
}

impl Warp {
    pub fn coordinate(self, value: f64) -> f64 {
        match self {
            Self::Log(sign) => (sign * value).ln(),
            Self::Signed(scale) => (value / scale).asinh(),
        }
    }

    pub fn value(self, coordinate: f64) -> f64 {
        match self {
            Self::Log(sign) => sign * coordinate.exp(),
            Self::Signed(scale) => scale * coordinate.sinh(),
        }
    }

    pub fn signed(value: f64) -> Self {
        Self::Signed(if value == 0.0 { 1.0 } else { value.abs() })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Slot {
    Parameter(usize),
    Start(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Unknown {
    pub name: String,
    pub slot: Slot,
    pub guess: f64,
    pub range: Option<Range>,
    pub warp: Warp,
    /// The coordinate's.
    pub limits: [f64; 2],
}

impl Slot {
    /// A start goes by `x` or by `x_0`.
    pub fn named(system: &System, name: &str) -> Result<Self, InputError> {
        let start = || {
            system
                .state_index(name)
                .or_else(|fault| system.state_index(name.strip_suffix("_0").ok_or(fault)?))
        };
        system.parameter_index(name).map(Self::Parameter).or_else(|fault| {
            let is_a_formula =
                system.model.quantities().any(|known| canonical(&known.name) == canonical(name));
            let why = format!("{name} is a formula. Estimate the parameters in it, or declare it with par.");
            start().map(Self::Start).map_err(|_| if is_a_formula { InputError(why) } else { fault })
        })
    }
}

impl Unknown {
    /// With no range, it keeps the sign of its guess unless it `may_change_sign`.
    pub fn new(system: &System, name: &str, may_change_sign: bool) -> Result<Self, InputError> {
        let slot = Slot::named(system, name)?;
        let (declared, guess) = match slot {
            Slot::Parameter(index) => (&system.model.parameters()[index], system.parameters[index]),
            Slot::Start(index) => (&system.model.states()[index], system.initial[index]),
        };
        let name = match slot {
            Slot::Parameter(_) => declared.name.clone(),
            Slot::Start(_) => format!("the start of {}", declared.name),
        };
        let range = declared.range;
        let guess = range.map_or(guess, |range| guess.clamp(range.min, range.max));
        let warp = match range {
            Some(range) if range.min >= 0.0 && guess > 0.0 => Warp::Log(1.0),
            Some(range) if guess == 0.0 => Warp::Signed((0.1 * (range.max - range.min)).min(1.0)),
            None if guess != 0.0 && !may_change_sign => Warp::Log(guess.signum()),
            _ => Warp::signed(guess),
        };
        let centre = warp.coordinate(guess);
        let limits = match range {
            Some(range) if range.min == 0.0 && matches!(warp, Warp::Log(_)) => {
                [centre - REACH, warp.coordinate(range.max)]
            }
            Some(range) => [range.min, range.max].map(|end| warp.coordinate(end)),
            None => [centre - REACH, centre + REACH],
        };
        Ok(Self { name, slot, guess, range, warp, limits })
    }

    /// The end of its declared range that it rests on.
    pub fn bound_at(&self, coordinate: f64) -> Option<f64> {
        let range = self.range?;
        let low = (coordinate <= self.limits[0]).then_some(range.min);
        low.or((coordinate >= self.limits[1]).then_some(range.max))
    }

    pub fn value(&self, coordinate: f64) -> f64 {
        self.bound_at(coordinate).unwrap_or_else(|| self.warp.value(self.within(coordinate)))
    }

    pub fn within(&self, coordinate: f64) -> f64 {
        coordinate.max(self.limits[0]).min(self.limits[1])
    }

    pub fn allows(&self, value: f64) -> bool {
        (self.limits[0]..=self.limits[1]).contains(&self.warp.coordinate(value))
    }

    pub fn value_in(&self, system: &System) -> f64 {
        match self.slot {
            Slot::Parameter(index) => system.parameters[index],
            Slot::Start(index) => system.initial[index],
        }
    }
}
