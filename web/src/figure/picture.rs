//! One picture: drawn when its data or its size change, and read or set by pointer and keyboard.

use bionomic_papers::kit::Wording;
use bionomic_plot::{Picture, Point, Readout, Rect, number};
use leptos::ev::{KeyboardEvent, PointerEvent};
use leptos::html::Canvas;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{HtmlCanvasElement, ResizeObserver};

use super::canvas;
use super::live::Live;
use super::slider::DRAG_STOPS;

/// A press that moves less than this many pixels is a click.
const SLOP: f64 = 5.0;
const DEGREES_TO_A_PIXEL: f64 = 0.5;
/// Smaller than this, a picture is hidden or not yet laid out.
const SMALLEST: f64 = 60.0;

#[derive(Clone, Copy)]
struct Press {
    last: Point,
    dragged: bool,
}

#[derive(Clone, Copy)]
struct Surface {
    live: Live,
    index: usize,
    size: RwSignal<Point>,
    frame: RwSignal<Rect>,
    cursor: RwSignal<Option<Point>>,
    press: StoredValue<Option<Press>>,
}

impl Surface {
    fn with<T>(self, read: impl FnOnce(&Picture) -> T) -> Option<T> {
        self.live.scene.read().pictures.get(self.index).map(read)
    }

    fn turns(self) -> bool {
        self.with(|picture| matches!(picture, Picture::Portrait(_))) == Some(true)
    }

    /// Sets the controls to round values within their ranges.
    fn set(self, values: &[(&str, f64)]) {
        let rounded = |&(name, value): &(_, f64)| {
            let scale = self.live.figure().control(name).ok()?.scale()?;
            Some((name, scale.snap(value, scale.step(value.max(scale.min), 5.0 * DRAG_STOPS))))
        };
        if !values.is_empty() {
            self.live.change(&values.iter().filter_map(rounded).collect::<Vec<_>>());
        }
    }

    fn pick(self, at: Point) {
        self.set(&self.with(|picture| picture.pick(self.frame.get(), at)).unwrap_or_default());
    }

    fn turn(self, [across, down]: Point) {
        let yaw = (self.live.value("yaw") - DEGREES_TO_A_PIXEL * across + 180.0).rem_euclid(360.0) - 180.0;
        self.set(&[("yaw", yaw), ("pitch", self.live.value("pitch") + DEGREES_TO_A_PIXEL * down)]);
    }

    /// A finger may be starting to scroll the page, so a press changes nothing until it moves or lifts.
    fn pressed(self, event: &PointerEvent) {
        if event.button() == 0 {
            self.press.set_value(Some(Press { last: position(event), dragged: false }));
            let _ = event_target::<HtmlCanvasElement>(event).set_pointer_capture(event.pointer_id());
        }
    }

    fn moved(self, event: &PointerEvent) {
        let at = position(event);
        let Some(Press { last, dragged }) = self.press.get_value() else { return self.cursor.set(Some(at)) };
        let by = [at[0] - last[0], at[1] - last[1]];
        let far = if event.pointer_type() == "touch" {
            by[0].abs() > 2.0 * SLOP + by[1].abs()
        } else {
            by[0].hypot(by[1]) > SLOP
        };
        if dragged || far {
            self.press.set_value(Some(Press { last: at, dragged: true }));
            self.cursor.set((!self.turns()).then_some(at));
            if self.turns() { self.turn(by) } else { self.pick(at) }
        }
    }

    fn lifted(self, event: &PointerEvent) {
        if self.press.get_value().is_some_and(|press| !press.dragged) {
            self.cursor.set(Some(position(event)));
            self.pick(position(event));
        }
        self.press.set_value(None);
    }

    fn keyed(self, event: &KeyboardEvent) {
        let frame = self.frame.get();
        let [x, y] = self.cursor.get().unwrap_or(frame.centre());
        let go = |dx: f64, dy: f64| {
            if self.turns() && !event.shift_key() {
                return self.turn([10.0 * dx, 10.0 * dy]);
            }
            let x = (x + dx * frame.width() / 40.0).clamp(frame.left, frame.right);
            self.cursor.set(Some([x, (y + dy * frame.height() / 30.0).clamp(frame.top, frame.bottom)]));
        };
        match event.key().as_str() {
            "ArrowLeft" => go(-1.0, 0.0),
            "ArrowRight" => go(1.0, 0.0),
            "ArrowUp" => go(0.0, -1.0),
            "ArrowDown" => go(0.0, 1.0),
            "Enter" | " " => self.pick([x, y]),
            "Escape" if self.cursor.get().is_some() => self.cursor.set(None),
            _ => return,
        }
        event.prevent_default();
    }
}

fn position(event: &PointerEvent) -> Point {
    let bounds = event_target::<HtmlCanvasElement>(event).get_bounding_client_rect();
    let zoom = f64::from(event_target::<HtmlCanvasElement>(event).client_width()) / bounds.width();
    [zoom * (event.client_x() as f64 - bounds.left()), zoom * (event.client_y() as f64 - bounds.top())]
}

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
    let (size, frame, cursor) = Default::default();
    let surface = Surface { live, index, size, frame, cursor, press: StoredValue::new(None) };
    let (node, labels) = (NodeRef::<Canvas>::new(), live.figure().labels());
    node.on_load(move |canvas| watch_size(canvas, size));
    let theme = Memo::new_with_compare(
        move |_| {
            live.appearance.track();
            node.get().map(|canvas| canvas::appearance(&canvas))
        },
        |_, _| true,
    );
    Effect::new(move |_| {
        let (canvas, theme, size) =
            (node.get()?, theme.get()?, Some(size.get()).filter(|size| size[0].min(size[1]) > SMALLEST)?);
        let painted = surface.with(|picture| canvas::paint(&canvas, picture, size, theme))??;
        frame.maybe_update(|frame| std::mem::replace(frame, painted) != painted);
        Some(())
    });

    let hint = Memo::new(move |_| surface.with(Picture::keys).flatten());
    let by_keyboard = RwSignal::new(false);
    let readout = move || {
        let at = cursor.get()?;
        let readout = surface.with(|picture| picture.read(frame.get(), at))?;
        let bare = || by_keyboard.get().then(|| Readout { at, vertical: false, rows: Vec::new() });
        Some(readout_html(&readout.or_else(bare)?, frame.get(), surface.size.get(), labels))
    };
    view! {
        <div class=move || format!("picture {}", surface.with(Picture::kind).unwrap_or_default()) class:settable=move || surface.with(Picture::is_settable) == Some(true)>
            <canvas
                node_ref=node
                role="img"
                tabindex=move || hint.get().map(|_| "0")
                aria-label=move || surface.with(|picture| format!("{}. {}", labels.plain(&picture.description()), hint.get().unwrap_or("")))
                on:pointerdown=move |event| untrack(|| surface.pressed(&event))
                on:pointermove=move |event| {
                    by_keyboard.maybe_update(std::mem::take);
                    untrack(|| surface.moved(&event));
                }
                on:pointerup=move |event| untrack(|| surface.lifted(&event))
                on:pointercancel=move |_| surface.press.set_value(None)
                on:pointerleave=move |event| {
                    if event.pointer_type() != "touch" {
                        cursor.set(None);
                    }
                }
                on:keydown=move |event| {
                    by_keyboard.set(true);
                    untrack(|| surface.keyed(&event));
                }
                on:blur=move |_| cursor.set(None)
            />
            <p class="keys" aria-hidden="true">{hint}</p>
            <div class="overlay" aria-live=move || if by_keyboard.get() { "polite" } else { "off" } inner_html=move || readout().unwrap_or_default() />
        </div>
    }
}

/// An SVG, because its attributes can place things where a strict Content-Security-Policy bars inline styles.
fn readout_html(readout: &Readout, frame: Rect, size: Point, labels: Wording) -> String {
    let [x, y] = readout.at;
    let pointer = match readout.vertical {
        true => format!(r#"<path d="M{x} {}V{}"/>"#, frame.top, frame.bottom),
        false => format!(r#"<circle cx="{x}" cy="{y}" r="7"/>"#),
    };
    let rows = readout.rows.iter().map(|(ink, name, value)| {
        format!(r#"<span class="{}">{}</span> <b>{}</b> "#, ink.name(), labels.html(name), number(*value, 4))
    });
    let side = if x < size[0] / 2.0 { "right" } else { "left" };
    format!(
        r#"<svg aria-hidden="true">{pointer}</svg><div class="readout {side}">{}</div>"#,
        rows.collect::<String>()
    )
}
