#![no_main]

#[path = "../../crates/core/tests/core/properties.rs"]
mod properties;

libfuzzer_sys::fuzz_target!(|text: &str| properties::check(text, bionomic_core::Format::Bionomic));
