//! One picture: drawn when its data or its size change, and read or set by pointer and keyboard.

use bionomic_figures::Wording;
use bionomic_plot::{Picture, Point, Readout, Rect, number};
use leptos::html::Canvas;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{HtmlCanvasElement, ResizeObserver};

use super::brush::Brush;
use super::canvas::{self, Look, Shown};
use super::live::{Live, after_effects};
use super::surface::Surface;

/// Smaller than this, a picture is hidden or not yet laid out.
const SMALLEST: f64 = 60.0;

fn watch_size(canvas: HtmlCanvasElement, size: RwSignal<Point>) {
    let watched = canvas.clone();
    let measure = move || {
        let now = [canvas.client_width(), canvas.client_height()].map(f64::from);
        if size.try_get_untracked().is_some_and(|before| before != now) {
            size.set(now);
        }
    };
    measure();
    let callback = Closure::<dyn Fn()>::new(measure);
    let Ok(observer) = ResizeObserver::new(callback.as_ref().unchecked_ref()) else { return };
    observer.observe(&watched);
    let kept = StoredValue::new_local((observer, callback));
    on_cleanup(move || _ = kept.try_with_value(|(observer, _)| observer.disconnect()));
}

#[component]
pub fn PictureView(live: Live, index: usize) -> impl IntoView {
    let size = RwSignal::default();
    let surface @ Surface { frame, cursor, .. } = Surface::new(live, index);
    let node = NodeRef::<Canvas>::new();
    node.on_load(move |canvas| watch_size(canvas, size));
    let shown = StoredValue::new_local(Shown::default());
    let theme = Memo::new_with_compare(
        move |_| {
            live.appearance.track();
            // A font may have arrived, so the same drawing may look different.
            shown.set_value(Shown::default());
            node.get().map(|canvas| canvas::appearance(&canvas))
        },
        |_, _| true,
    );
    let paint = move |canvas: HtmlCanvasElement, size: Point, look: Look| {
        let mut shown = shown.try_write_value()?;
        let painted = live.with_picture(index, |picture| {
            live.guarded(|| canvas::paint(&canvas, picture, size, look, &mut shown, Brush::on))
        })???;
        frame.maybe_update(|frame| std::mem::replace(frame, painted) != painted);
        Some(())
    };
    Effect::new(move |_| {
        live.scene.track();
        live.pins.track();
        let canvas = node.get()?;
        let theme = theme.get()?;
        let size = Some(size.get()).filter(|size| size[0].min(size[1]) > SMALLEST)?;
        // Setting a canvas's font lays out the page. With the text changed first, that is the only layout.
        after_effects(move || _ = paint(canvas, size, theme));
        Some(())
    });

    let hint = Memo::new(move |_| surface.with(Picture::keys).flatten());
    let by_keyboard = RwSignal::new(false);
    let readout = move || {
        let at = cursor.get()?;
        live.scene.track();
        let readout = live.with_picture(index, |picture| picture.read(frame.get(), at))?;
        let bare = || by_keyboard.get().then(|| Readout { at, vertical: false, rows: Vec::new() });
        let readout = readout.or_else(bare)?;
        let side = match readout.at[0] < size.get()[0] / 2.0 {
            _ if surface.must_stay_clear() => "above",
            true => "right",
            false => "left",
        };
        Some(readout_html(&readout, frame.get(), side, live.figure().labels()))
    };
    view! {
        <div class=move || format!("picture {}", surface.with(Picture::kind).unwrap_or_default()) class:settable=move || surface.with(Picture::is_settable) == Some(true)>
            <canvas
                node_ref=node
                role="img"
                tabindex=move || hint.get().map(|_| "0")
                aria-label=move || surface.with(|picture| format!("{}. {}", live.figure().labels().plain(&picture.description()), hint.get().unwrap_or("")))
                on:pointerdown=move |event| untrack(|| surface.pressed(&event))
                on:pointermove=move |event| {
                    by_keyboard.maybe_update(std::mem::take);
                    untrack(|| surface.moved(&event));
                }
                on:pointerup=move |event| untrack(|| surface.lifted(&event))
                on:pointercancel=move |_| surface.released()
                on:pointerleave=move |_| cursor.set(None)
                on:keydown=move |event| {
                    by_keyboard.set(true);
                    untrack(|| surface.keyed(&event));
                }
                on:blur=move |_| cursor.set(None)
                on:contextrestored=move |_: web_sys::Event| live.appearance.notify()
            />
            <p class="keys" aria-hidden="true">{hint}</p>
            <div class="overlay" aria-live=move || if by_keyboard.get() { "polite" } else { "off" } inner_html=move || readout().unwrap_or_default() />
        </div>
    }
}

/// An SVG, because its attributes can place things where a strict Content-Security-Policy bars inline styles.
fn readout_html(readout: &Readout, frame: Rect, side: &str, labels: Wording) -> String {
    let [x, y] = readout.at;
    let pointer = match readout.vertical {
        true => format!(r#"<path d="M{x} {}V{}"/>"#, frame.top, frame.bottom),
        false => format!(r#"<circle cx="{x}" cy="{y}" r="7"/>"#),
    };
    let rows = readout.rows.iter().map(|(ink, name, value)| {
        format!(
            r#"<div><span class="{}">{}</span> <b>{}</b></div> "#,
            ink.name(),
            labels.html(name),
            value.map_or(String::new(), |value| number(value, 4))
        )
    });
    format!(
        r#"<svg aria-hidden="true">{pointer}</svg><div class="readout {side}">{}</div>"#,
        rows.collect::<String>()
    )
}
