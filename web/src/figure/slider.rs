//! A slider and its number box.

use std::time::Duration;

use bionomic_decimal::read_decimal;
use bionomic_figures::Control;
use bionomic_plot::{Scale, markup, number};
use leptos::ev::{Event, KeyboardEvent};
use leptos::prelude::*;

use super::knob::Knob;

/// How many round values a drag can stop at, at least.
pub const DRAG_STOPS: f64 = 200.0;
const KEY_STOPS: f64 = 100.0;
/// Long enough that the 1 of 12 is not taken for the answer.
const TYPING_PAUSE: Duration = Duration::from_millis(450);

/// Where a key moves the value to.
fn stepped(event: &KeyboardEvent, control: &Control, value: f64) -> Option<f64> {
    let steps = match event.key().as_str() {
        "ArrowUp" | "ArrowRight" => 1.0,
        "ArrowDown" | "ArrowLeft" => -1.0,
        "PageUp" => 10.0,
        "PageDown" => -10.0,
        _ => return None,
    };
    event.prevent_default();
    let step = control.step(value, KEY_STOPS);
    Some(control.scale()?.snap(value + steps * step, step))
}

/// The named input holds the true value with no step, so that a link or a script can set any number.
/// A logarithmic slider lays a second input, marked in shares of its length, over that one.
#[component]
pub fn Slider(knob: Knob, scale: Scale, id: String) -> impl IntoView {
    let dragging = StoredValue::new(false);
    // A figure may have dozens of sliders, so each wakes only for its own value, or when it is moved:
    // the move may be rounded or refused, and the thumb must then go back.
    let (value, touched) = (Memo::new(move |_| knob.value()), Trigger::new());
    let shown = move || {
        touched.track();
        value.get()
    };
    let typed = move |event: &Event| {
        touched.notify();
        read_decimal(&event_target_value(event))
    };
    let round = move |value: f64| knob.control().snap(value, DRAG_STOPS);
    let moved = move |event: Event| {
        let value = typed(&event)
            .map(|value| if dragging.get_value() || knob.control().is_whole { round(value) } else { value });
        value.inspect(|&value| knob.set(value));
    };
    let pressed = move |event: KeyboardEvent| {
        stepped(&event, &knob.control(), untrack(|| knob.value())).inspect(|&value| knob.set(value));
    };
    let share = move || scale.share(shown());
    let overlay = scale.logarithmic.then(|| {
        let moved = move |event: Event| {
            typed(&event).inspect(|&share| knob.set(round(scale.value(share))));
        };
        view! {
            <input type="range" min="0" max="1" step="any" tabindex="-1" aria-hidden="true" prop:value=share on:input=moved on:keydown=pressed />
        }
    });
    view! {
        <div class="track" style:--share=move || share().to_string()>
            <input
                type="range"
                id=id
                name=knob.name()
                min=scale.min.to_string()
                max=scale.max.to_string()
                step="any"
                class:covered=scale.logarithmic
                aria-valuetext=move || format!("{} {}", number(value.get(), 4), markup::plain(&knob.control().unit))
                prop:value=shown
                on:pointerdown=move |_| dragging.set_value(true)
                on:change=move |_| dragging.set_value(false)
                on:blur=move |_| dragging.set_value(false)
                on:input=moved
                on:keydown=pressed
            />
            {overlay}
        </div>
    }
}

#[component]
pub fn NumberBox(knob: Knob, invalid: Signal<bool>, message_id: String) -> impl IntoView {
    // The reader's own text. It stays until they leave a good value, or set the figure some other way.
    let draft = RwSignal::new(None::<String>);
    let timer = StoredValue::new(None::<TimeoutHandle>);
    let discard = move || {
        timer.get_value().inspect(|timer| timer.clear());
        draft.set(None);
    };
    let value = Memo::new(move |_| knob.value());
    Effect::new(move || {
        let value = value.get();
        if draft.read_untracked().as_ref().is_some_and(|text| knob.control().read(text) != Ok(value)) {
            discard();
        }
    });
    Effect::new(move || {
        knob.live.replaced.track();
        discard();
    });

    let enter = move || {
        timer.try_get_value()?.inspect(|timer| timer.clear());
        Some(knob.enter(&draft.get_untracked()?))
    };
    let finish = move || {
        if enter() == Some(true) {
            discard();
        }
    };
    let typed = move |event: Event| {
        draft.set(Some(event_target_value(&event)));
        timer.get_value().inspect(|timer| timer.clear());
        timer.set_value(set_timeout_with_handle(move || _ = enter(), TYPING_PAUSE).ok());
    };
    let pressed = move |event: KeyboardEvent| match event.key().as_str() {
        "Enter" => finish(),
        "ArrowUp" | "ArrowDown" => {
            discard();
            stepped(&event, &knob.control(), value.get_untracked()).inspect(|&value| knob.set(value));
        }
        _ => {}
    };
    view! {
        <input
            type="text"
            class="number"
            // A phone's decimal keypad has no minus sign.
            inputmode=if knob.control().scale().is_some_and(|scale| scale.min < 0.0) { "text" } else { "decimal" }
            autocomplete="off"
            spellcheck="false"
            data-for=knob.name()
            aria-label=format!("{}, as a number", markup::plain(&knob.control().label))
            aria-describedby=message_id
            aria-invalid=move || invalid.get().to_string()
            prop:value=move || draft.get().unwrap_or_else(|| knob.control().show(value.get()))
            on:input=typed
            on:change=move |_| finish()
            on:keydown=pressed
        />
    }
}
