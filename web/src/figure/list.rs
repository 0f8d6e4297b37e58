//! The text box of a control that holds a list.

use bionomic_figures::Control;
use leptos::prelude::*;

use super::live::Live;

#[component]
pub fn ListBox(live: Live, control: &'static Control, invalid: Signal<bool>, id: String) -> impl IntoView {
    // It changes only when the list does, so text that was refused stays for the reader to mend.
    let text =
        Memo::new(move |_| control.write_all(live.settings.read().list(&control.name)).replace('_', " "));
    let shown = move || {
        live.replaced.track();
        text.get()
    };
    view! {
        <input
            type="text"
            autocomplete="off"
            spellcheck="false"
            aria-describedby=format!("{id}-problem")
            id=id
            name=control.name.as_str()
            aria-invalid=move || invalid.get().to_string()
            prop:value=shown
            on:change=move |event| _ = live.enter(&control.name, &event_target_value(&event))
        />
    }
}
