//! A modal dialog, which is taken down when it closes.

use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;

use leptos::ev::Event;
use leptos::html::Dialog;
use leptos::mount::mount_to;
use leptos::prelude::*;

use crate::figure::Figure;
use crate::page::find;

/// It goes in the figure's own container, which in a guest page is where the styles are.
pub fn show(
    figure: &Figure,
    title: String,
    class: &'static str,
    contents: impl FnOnce() -> AnyView + 'static,
) {
    // The button may have been pressed again while this wasm loaded.
    if find(&figure.container(), "dialog").is_some() {
        return;
    }
    let mounted = Rc::new(Cell::new(None::<Box<dyn Any>>));
    let to_drop = mounted.clone();
    mounted.set(Some(Box::new(mount_to(figure.container(), move || {
        let dialog = NodeRef::<Dialog>::new();
        Effect::new(move |_| dialog.get().map(|dialog| dialog.show_modal().is_ok()));
        view! {
            <dialog
                node_ref=dialog
                class=class
                aria-label=title.clone()
                on:close=move |_: Event| drop(to_drop.take())
                // A choice made here is no change of the figure's.
                on:change=|event| event.stop_propagation()
            >
                <header>
                    <h2>{title.clone()}</h2>
                    <button type="button" on:click=move |_| dialog.get().iter().for_each(|dialog| dialog.close())>"Close"</button>
                </header>
                {contents()}
            </dialog>
        }
    }))));
}
