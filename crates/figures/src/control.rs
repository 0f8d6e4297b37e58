//! What a reader can set, and how their text becomes a value.

use bionomic_core::{InputError, Model, Variable};
use bionomic_plot::{Scale, markup, number};

use crate::typed::{readings, without_unit};
use crate::values::start_name;
use crate::{Settings, quoted, unknown};

#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    Slider(Scale),
    /// Each option's word in an address, and its label.
    Choice(Vec<(String, String)>),
    /// This many values, drawn on a picture or typed.
    List(usize, Scale),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Control {
    pub name: String,
    pub label: String,
    /// In markup. Empty for a setting that no equation holds.
    pub symbol: String,
    pub unit: String,
    pub default: f64,
    /// A list's default, unless that is all one value.
    pub listed: Vec<f64>,
    pub input: Input,
    /// It takes only whole numbers.
    pub is_whole: bool,
    /// A scenario may hold a value beyond its ends, which move when its model is edited.
    pub is_open: bool,
    /// It takes a value beyond its ends, which nobody declared, since a fit may lie there.
    pub is_elastic: bool,
}

impl Control {
    pub fn slider(name: &str, label: &str, default: f64, min: f64, max: f64) -> Self {
        let input = Input::Slider(Scale { min, max, logarithmic: false });
        Self {
            name: name.into(),
            label: label.into(),
            symbol: String::new(),
            unit: String::new(),
            default,
            listed: Vec::new(),
            input,
            is_whole: false,
            is_open: false,
            is_elastic: false,
        }
    }

    /// The first option is the default.
    pub fn choice(name: &str, label: &str, options: &[(&str, &str)]) -> Self {
        let options = options.iter().map(|&(word, label)| (word.into(), label.into())).collect();
        Self { input: Input::Choice(options), ..Self::slider(name, label, 0.0, 0.0, 1.0) }
    }

    pub fn list(name: &str, label: &str, count: usize, default: f64, max: f64) -> Self {
        Self {
            input: Input::List(count, Scale { min: 0.0, max, logarithmic: false }),
            ..Self::slider(name, label, default, 0.0, max)
        }
    }

    pub fn with_symbol(self) -> Self {
        let symbol = match (self.name.strip_prefix("ln_"), symbol(&self.name)) {
            (Some(name), _) => format!("ln ${}$", symbol(name)),
            (_, word) if word.chars().nth(1).is_some_and(char::is_alphabetic) => String::new(),
            (_, letter) => format!("${letter}$"),
        };
        Self { symbol, ..self }
    }

    pub fn whole(self) -> Self {
        Self { is_whole: true, ..self }
    }

    pub fn logarithmic(self) -> Self {
        Self {
            input: self
                .scale()
                .map_or(self.input.clone(), |scale| Input::Slider(Scale { logarithmic: true, ..scale })),
            ..self
        }
    }

    /// A round step near `value`, of which a slider has roughly `stops`.
    pub fn step(&self, value: f64, stops: f64) -> f64 {
        self.scale()
            .map_or(1.0, |scale| scale.step(value.max(scale.min), stops).max(f64::from(self.is_whole)))
    }

    /// The nearest multiple of that step that the slider takes.
    pub fn snap(&self, value: f64, stops: f64) -> f64 {
        self.scale().map_or(value, |scale| scale.snap(value, self.step(value, stops)))
    }

    pub fn unit(self, unit: &str) -> Self {
        Self { unit: unit.into(), ..self }
    }

    fn of(variable: &Variable) -> Self {
        let range = variable.range.expect("a chapter's model gives every variable a range");
        let input = Input::Slider(Scale { min: range.min, max: range.max, logarithmic: range.logarithmic });
        let slider = Self::slider(&variable.name, &variable.label, variable.value, 0.0, 1.0);
        Self { input, ..slider.with_symbol().unit(&variable.unit) }
    }

    fn start_of(state: &Variable) -> Self {
        Self {
            name: start_name(&state.name),
            label: format!("{} at the start", state.label),
            symbol: format!("${}(0)$", symbol(&state.name)),
            ..Self::of(state)
        }
    }

    pub fn scale(&self) -> Option<Scale> {
        match self.input {
            Input::Slider(scale) => Some(scale),
            Input::Choice(_) | Input::List(..) => None,
        }
    }

    /// The least and the greatest value that it takes.
    pub fn ends(&self) -> [f64; 2] {
        match &self.input {
            Input::Slider(scale) | Input::List(_, scale) => [scale.min, scale.max],
            Input::Choice(options) => [0.0, options.len() as f64 - 1.0],
        }
    }

    pub fn kind(&self) -> &'static str {
        match self.input {
            Input::Slider(_) => "slider",
            Input::Choice(_) => "choice",
            Input::List(..) => "list",
        }
    }

    pub fn defaults(&self) -> Vec<f64> {
        if !self.listed.is_empty() {
            return self.listed.clone();
        }
        vec![self.default; if let Input::List(count, _) = self.input { count } else { 1 }]
    }

    /// All the control's values. A list is runs such as `0*4 100*3`, which repeat until it is full.
    pub fn read_all(&self, text: &str) -> Result<Vec<f64>, InputError> {
        Ok(self.read_given(text)?.into_iter().cycle().take(self.defaults().len()).collect())
    }

    /// The values in `text`, which for a list may be fewer than it holds.
    pub(crate) fn read_given(&self, text: &str) -> Result<Vec<f64>, InputError> {
        let Input::List(count, _) = self.input else { return Ok(vec![self.read(text)?]) };
        let mut values = Vec::new();
        for run in
            text.split([' ', '_', ';']).map(|run| run.trim_end_matches(',')).filter(|run| !run.is_empty())
        {
            let (value, times) = run.split_once(['*', '×', 'x']).unwrap_or((run, "1"));
            let Some(times) = times.parse::<usize>().ok().filter(|&times| times <= count - values.len())
            else {
                return Err(InputError(format!(
                    "{} does not fit: {} holds {count} values, in runs written value*count.",
                    quoted(run),
                    self.name
                )));
            };
            values.extend(std::iter::repeat_n(self.read(value)?, times));
        }
        if values.is_empty() {
            self.read("")?;
        }
        Ok(values)
    }

    /// Runs are joined by `_`, which an address need not escape.
    pub fn write_all(&self, values: &[f64]) -> String {
        let run = |run: &[f64]| {
            if run.len() == 1 { self.write(run[0]) } else { format!("{}*{}", self.write(run[0]), run.len()) }
        };
        values.chunk_by(|a, b| a == b).map(run).collect::<Vec<_>>().join("_")
    }

    /// The one value that `text` stands for, if the control can take it.
    pub fn read(&self, text: &str) -> Result<f64, InputError> {
        match &self.input {
            Input::Choice(options) => {
                let index = options.iter().position(|option| option.0 == text.trim());
                let words = options.iter().map(|option| option.0.as_str());
                Ok(index.ok_or_else(|| unknown(&format!("option of {}", self.name), text, words))? as f64)
            }
            Input::Slider(scale) | Input::List(_, scale) => {
                self.read_within(text, *scale).map_err(InputError)
            }
        }
    }

    fn read_within(&self, text: &str, Scale { min, max, .. }: Scale) -> Result<f64, String> {
        let range = format!("{} takes a number from {} to {}", self.name, number(min, 6), number(max, 6));
        let bare = without_unit(text, &markup::plain(&self.unit));
        let meant = bare.as_deref().map_or(Vec::new(), readings);
        let is_inside = |value: &f64| (min..=max).contains(value) || self.is_elastic && meant.len() == 1;
        let fits = |value: &f64| is_inside(value) && !(self.is_whole && value.fract() != 0.0);
        let fitting: Vec<f64> = meant.iter().copied().filter(fits).collect();
        match (&fitting[..], meant.first()) {
            (&[only], _) => Ok(only),
            ([one, other], _) => {
                Err(format!("Does {} mean {one} or {other}? Write it as one of those.", quoted(text)))
            }
            (_, Some(value)) if is_inside(value) => {
                Err(format!("{} is not a whole number: {range}.", number(*value, 9)))
            }
            (_, Some(value)) => Err(format!("{} is out of range: {range}.", number(*value, 9))),
            _ if text.trim().is_empty() => Err(format!("No value was given: {range}.")),
            _ if self.unit.is_empty() || bare.is_ok() => {
                Err(format!("{} is not a number: {range}.", quoted(text)))
            }
            _ => Err(format!("{} {range}.", bare.err().unwrap_or_default())),
        }
    }

    /// The value as a number box shows it, to six figures.
    pub fn show(&self, value: f64) -> String {
        let rounded = bionomic_decimal::read_decimal(&format!("{value:.5e}")).unwrap_or(value);
        if rounded.abs() >= 1e9 { format!("{rounded:e}") } else { self.write(rounded) }
    }

    /// The shortest text that [`read`](Self::read) turns back into exactly `value`.
    pub fn write(&self, value: f64) -> String {
        match &self.input {
            Input::Choice(options) => options[value as usize].0.clone(),
            _ if value != 0.0 && value.abs() < 1e-6 => format!("{value:e}"),
            _ => value.to_string(),
        }
    }
}

/// A model's name in markup: `alpha1` is `α_1`.
pub(crate) fn symbol(name: &str) -> String {
    const GREEK: [(&str, &str); 12] = [
        ("rho", "ρ"),
        ("sigma", "σ"),
        ("alpha", "α"),
        ("beta", "β"),
        ("gamma", "γ"),
        ("delta", "δ"),
        ("theta", "θ"),
        ("lambda", "λ"),
        ("mu", "μ"),
        ("nu", "ν"),
        ("tau", "τ"),
        ("phi", "φ"),
    ];
    let plain = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let (word, digits) = name.strip_suffix(']').and_then(|name| name.split_once('[')).unwrap_or(plain);
    let letter = GREEK.iter().find(|entry| entry.0 == word).map_or(word, |entry| entry.1);
    if digits.is_empty() { letter.into() } else { format!("{letter}_{digits}") }
}

/// A figure's controls while they are being gathered.
#[derive(Clone, Debug, Default)]
pub struct Controls(pub Vec<Control>);

impl Controls {
    pub fn parameters(model: &Model) -> Self {
        Self(model.parameters().iter().map(Control::of).collect())
    }

    pub fn and_starts(mut self, model: &Model) -> Self {
        self.0.extend(model.states().iter().map(Control::start_of));
        self
    }

    pub fn and(mut self, control: Control) -> Self {
        self.0.push(control);
        self
    }

    /// How long a run lasts.
    pub fn and_span(self, default: f64, max: f64, unit: &str) -> Self {
        self.and(Control::slider("span", "time shown", default, 1.0, max).unit(unit))
    }

    /// Where a portrait is seen from.
    pub fn and_view(self, yaw: f64) -> Self {
        self.and(Control::slider("yaw", "turn the view", yaw, -180.0, 180.0).unit("degrees"))
            .and(Control::slider("pitch", "tilt the view", 20.0, 0.0, 85.0).unit("degrees"))
    }

    pub fn without(mut self, names: &[&str]) -> Self {
        self.0.retain(|control| !names.contains(&control.name.as_str()));
        self
    }

    /// Gives a slider other ends, and an even scale.
    pub fn ranged(mut self, name: &str, min: f64, max: f64) -> Self {
        let control = self.0.iter_mut().find(|control| control.name == name);
        control.expect("a range is given only for a control").input =
            Input::Slider(Scale { min, max, logarithmic: false });
        self
    }

    pub fn scale(&self, name: &str) -> Scale {
        self.0
            .iter()
            .find(|control| control.name == name)
            .and_then(Control::scale)
            .expect("a scale is asked only of a slider")
    }

    pub fn defaults(mut self, changes: &[(&str, f64)]) -> Self {
        for &(name, value) in changes {
            let control = self.0.iter_mut().find(|control| control.name == name);
            control.expect("a default is given only for a control").default = value;
        }
        self
    }
}

pub(crate) fn defaults(controls: &[Control]) -> Settings {
    let mut settings = Settings::default();
    controls.iter().for_each(|control| settings.insert(&control.name, control.defaults()));
    settings
}
