//! The text box of a control that holds a list.

use leptos::prelude::*;

use super::knob::Knob;

#[component]
pub fn ListBox(knob: Knob, invalid: Signal<bool>, id: String) -> impl IntoView {
    // It changes only when the list does, so text that was refused stays for the reader to mend.
    let text = Memo::new(move |_| {
        knob.control().write_all(knob.live.settings.read().list(&knob.name())).replace('_', " ")
    });
    let shown = move || {
        knob.live.replaced.track();
        text.get()
    };
    view! {
        <input
            type="text"
            autocomplete="off"
            spellcheck="false"
            aria-describedby=format!("{id}-problem")
            id=id
            name=knob.name()
            aria-invalid=move || invalid.get().to_string()
            prop:value=shown
            on:change=move |event| _ = knob.enter(&event_target_value(&event))
        />
    }
}
