//! One control of a live figure, as a handle that closures can copy.

use bionomic_figures::Control;
use leptos::prelude::*;

use super::live::Live;

#[derive(Clone, Copy)]
pub struct Knob {
    pub live: Live,
    control: StoredValue<Control>,
}

impl Knob {
    pub fn new(live: Live, control: Control) -> Self {
        Self { live, control: StoredValue::new(control) }
    }

    pub fn control(self) -> impl std::ops::Deref<Target = Control> {
        self.control.read_value()
    }

    pub fn name(self) -> String {
        self.control().name.clone()
    }

    pub fn value(self) -> f64 {
        self.live.value(&self.control().name)
    }

    pub fn set(self, value: f64) {
        self.live.change(&[(&self.name(), value)]);
    }

    /// Returns whether the text could be used.
    pub fn enter(self, text: &str) -> bool {
        self.live.enter(&self.name(), text)
    }
}
