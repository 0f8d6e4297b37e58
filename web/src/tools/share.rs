//! The Share dialog: a link, and a frame's code with a preview.

use gloo_events::EventListener;
use js_sys::{Array, Object, Promise};
use leptos::html::{Div, Iframe};
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;
use web_sys::{Event, HtmlElement, HtmlIFrameElement, MessageEvent, Url};

use crate::dialog;
use crate::figure::Figure;
use crate::page::find;

/// The column that the offered height is for, and room for a sentence to gain a line. A narrower frame fits itself.
const COLUMN: u32 = 900;
const SPARE: u32 = 25;
/// Offered until the preview has been measured.
const USUAL_HEIGHT: u32 = 640;

/// An option of the embed's. The empty value is its default.
struct Choice {
    name: &'static str,
    label: &'static str,
    values: [(&'static str, &'static str); 3],
}

const CHOICES: [Choice; 2] = [
    Choice {
        name: "ui",
        label: "Show ",
        values: [("", "everything"), ("controls", "plots and controls"), ("plot", "plots alone")],
    },
    Choice {
        name: "theme",
        label: "Colours ",
        values: [("", "the reader’s choice"), ("light", "light"), ("dark", "dark")],
    },
];

#[wasm_bindgen]
extern "C" {
    /// From `scripts/links.js`.
    #[wasm_bindgen(extends = Object, typescript_type = "{ chapterLink: Function, embedLink: Function, frameCode: Function }")]
    #[derive(Clone)]
    pub type Links;
    #[wasm_bindgen(method, catch, js_name = chapterLink)]
    fn chapter_link(this: &Links, figure: &Figure) -> Result<String, JsValue>;
    #[wasm_bindgen(method, catch, js_name = embedLink)]
    fn embed_link(this: &Links, figure: &Figure, options: Array) -> Result<String, JsValue>;
    #[wasm_bindgen(method, js_name = frameCode)]
    fn frame_code(this: &Links, link: &str, title: &str, height: u32) -> String;

    /// An input or a text area.
    type TextBox;
    #[wasm_bindgen(method)]
    fn select(this: &TextBox);
    #[wasm_bindgen(method, getter)]
    fn value(this: &TextBox) -> String;

    /// It throws on a page that is not secure, which has no clipboard.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "clipboard"], js_name = writeText)]
    fn write_text(text: &str) -> Result<Promise, JsValue>;
}

#[wasm_bindgen(js_name = showShare)]
pub fn show_share(figure: &Figure, links: Links) -> Result<(), JsValue> {
    let title = figure.started()?.summary().title();
    let link = links.chapter_link(figure)?;
    let address = Url::new(&link)?;
    let is_local =
        address.protocol() == "file:" || ["localhost", "127.0.0.1"].contains(&&*address.hostname());
    let source = links.embed_link(figure, Array::new())?;
    let shared = figure.clone();
    dialog::show(figure, format!("Share: {title}"), "share", move || {
        view! {
            <p hidden=!is_local>"This copy of the book is on your own machine, so these work only here."</p>
            <Copyable label="Link"><input type="text" readonly prop:value=link /></Copyable>
            <Embedding figure=shared links title source />
        }
        .into_any()
    });
    Ok(())
}

#[component]
fn Embedding(figure: Figure, links: Links, title: String, source: String) -> impl IntoView {
    let source = RwSignal::new(source);
    let height = RwSignal::new(USUAL_HEIGHT);
    let chosen = CHOICES.map(|_| RwSignal::new(String::new()));
    let links = StoredValue::new_local(links);
    Effect::new(move || {
        let given = CHOICES.iter().zip(chosen).filter(|(_, value)| !value.read().is_empty());
        let options = given.map(|(choice, value)| Array::of2(&choice.name.into(), &value.get().into()));
        if let Ok(link) = links.read_value().embed_link(&figure, options.collect())
            && link != *source.read_untracked()
        {
            source.set(link);
        }
    });
    let code = move || links.read_value().frame_code(&source.read(), &title, height.get());
    let menus = CHOICES.iter().zip(chosen).map(|(choice, chosen)| {
        let options = choice.values.map(|(value, words)| view! { <option value=value>{words}</option> });
        view! {
            <label>
                {choice.label}
                <select name=choice.name on:change=move |event| chosen.set(event_target_value(&event))>{options}</select>
            </label>
        }
    });
    view! {
        <Copyable label="Embed code"><textarea readonly rows="3" prop:value=code /></Copyable>
        <p class="menus">{menus.collect_view()}</p>
        <p>{format!("This is how it looks in a column of {COLUMN} px. In a narrower or a shorter frame, it shrinks to fit.")}</p>
        <Preview source height />
    }
}

#[component]
fn Preview(source: RwSignal<String>, height: RwSignal<u32>) -> impl IntoView {
    let stage = NodeRef::<Div>::new();
    let frame = NodeRef::<Iframe>::new();
    let scale = RwSignal::new(1.0);
    let shrink = move || {
        if let Some(stage) = stage.get_untracked() {
            scale.set((f64::from(stage.client_width()) / f64::from(COLUMN)).min(1.0));
        }
    };
    let fit = move |event: &Event| {
        if let Some(told) = frame.get_untracked().and_then(|frame| height_told(&frame, event.unchecked_ref()))
        {
            height.set(10 * ((told + f64::from(SPARE)) / 10.0).ceil() as u32);
            shrink();
        }
    };
    // The dialog's own effect comes first, and opens it.
    Effect::new(shrink);
    StoredValue::new_local([
        EventListener::new(&window(), "message", fit),
        EventListener::new(&window(), "resize", move |_| shrink()),
    ]);
    // Setting `src` again would add to the page's history.
    let go = move |link: &String, _: Option<&String>, _: Option<Option<()>>| {
        frame.get_untracked()?.content_window()?.location().replace(link).ok()
    };
    Effect::watch(move || source.get(), go, false);
    view! {
        <div class="preview" node_ref=stage style:height=move || format!("{}px", scale.get() * f64::from(height.get()))>
            <iframe
                node_ref=frame
                title="Preview of the embedded figure"
                src=source.get_untracked()
                width=COLUMN
                height=height
                style:scale=move || scale.get().to_string()
            />
        </div>
    }
}

fn height_told(frame: &HtmlIFrameElement, message: &MessageEvent) -> Option<f64> {
    message.source().filter(|sender| frame.content_window().is_some_and(|own| Object::is(sender, &own)))?;
    serde_json::from_str::<serde_json::Value>(&message.data().as_string()?).ok()?["height"].as_f64()
}

#[component]
fn Copyable(label: &'static str, children: Children) -> impl IntoView {
    let whole = NodeRef::<Div>::new();
    let status = RwSignal::new("");
    let copy = move |_| {
        let text_box = whole.get().and_then(|whole| find(&whole, "input, textarea"));
        let Some(text_box) = text_box.map(HtmlElement::unchecked_into::<TextBox>) else { return };
        text_box.select();
        // Safari grants this only during the press itself.
        let writing = write_text(&text_box.value());
        spawn_local(async move {
            let is_copied = async { writing?.await }.await.is_ok();
            status.try_set(if is_copied { "Copied." } else { "It is selected: copy it with your keyboard." });
        });
    };
    view! {
        <div class="copyable" node_ref=whole>
            <label>{label} {children()}</label>
            <button type="button" on:click=copy>{format!("Copy {}", label.to_lowercase())}</button>
            <span role="status">{status}</span>
        </div>
    }
}
