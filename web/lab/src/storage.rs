//! The browser's `localStorage`, as the shelf's store.

use bionomic_notebook::{Refusal, Store};
use leptos::prelude::window;
use wasm_bindgen::JsCast;
use web_sys::{DomException, Storage};

pub struct LocalStore;

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

impl Store for LocalStore {
    fn keys(&self) -> Vec<String> {
        let Some(storage) = storage() else { return Vec::new() };
        (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?).collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        storage()?.get_item(key).ok()?
    }

    fn set(&self, key: &str, value: &str) -> Result<(), Refusal> {
        storage().ok_or(Refusal::Blocked)?.set_item(key, value).map_err(|error| {
            let is_full =
                error.dyn_ref().is_some_and(|error: &DomException| error.name() == "QuotaExceededError");
            if is_full { Refusal::Full } else { Refusal::Blocked }
        })
    }

    fn remove(&self, key: &str) {
        storage().inspect(|storage| _ = storage.remove_item(key));
    }
}
