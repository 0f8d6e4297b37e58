//! What a pointer or a key does on a picture.

use bionomic_figures::Input;
use bionomic_plot::{Chart, Picture, Point, Rect, Scale};
use leptos::ev::{KeyboardEvent, PointerEvent};
use leptos::prelude::*;
use web_sys::HtmlCanvasElement;

use super::live::Live;
use super::slider::DRAG_STOPS;

/// A press that moves less than this many pixels is a click.
const SLOP: f64 = 5.0;
const DEGREES_TO_A_PIXEL: f64 = 0.5;

#[derive(Clone, Copy)]
struct Press {
    last: Point,
    dragged: bool,
}

#[derive(Clone, Copy)]
pub struct Surface {
    live: Live,
    index: usize,
    pub frame: RwSignal<Rect>,
    pub cursor: RwSignal<Option<Point>>,
    /// The cursor is under a finger.
    is_touched: StoredValue<bool>,
    press: StoredValue<Option<Press>>,
}

impl Surface {
    pub fn new(live: Live, index: usize) -> Self {
        Self {
            live,
            index,
            frame: RwSignal::default(),
            cursor: RwSignal::default(),
            is_touched: StoredValue::new(false),
            press: StoredValue::new(None),
        }
    }

    pub fn with<T>(self, read: impl FnOnce(&Picture) -> T) -> Option<T> {
        self.live.scene.read().pictures.get(self.index).map(read)
    }

    fn turns(self) -> bool {
        self.with(|picture| matches!(picture, Picture::Portrait(_))) == Some(true)
    }

    fn is_drawn_on(self) -> bool {
        self.with(Picture::is_drawn_on) == Some(true)
    }

    /// A hand already hides some of a picture, and one who draws must see all of it.
    pub fn must_stay_clear(self) -> bool {
        self.is_touched.get_value() || self.is_drawn_on()
    }

    /// Sets the controls to round values within their ranges.
    fn set(self, values: &[(&str, f64)]) {
        let rounded = |&(name, value): &(_, f64)| {
            Some((name, self.live.figure().control(name).ok()?.snap(value, 5.0 * DRAG_STOPS)))
        };
        if !values.is_empty() {
            self.live.change(&values.iter().filter_map(rounded).collect::<Vec<_>>());
        }
    }

    /// The list that this picture draws: its name, its length and the range of its values.
    fn sketched(self) -> Option<(String, usize, Scale)> {
        let name = self.with(|picture| {
            if let Picture::Chart(Chart { sketch, .. }) = picture { sketch.clone() } else { None }
        })??;
        let Input::List(count, scale) = self.live.figure().control(&name).ok()?.input else { return None };
        Some((name, count, scale))
    }

    /// The entry of a list of `count` that lies under `x`.
    fn entry(self, x: f64, count: usize) -> usize {
        let frame = self.frame.get();
        (((x - frame.left) / frame.width() * count as f64) as usize).min(count - 1)
    }

    /// Draws a straight stroke into the list, so that a quick drag leaves no gaps.
    fn sketch(self, from: Point, to: Point) -> Option<()> {
        let ((name, count, scale), frame) = (self.sketched()?, self.frame.get());
        let [first, last] = [from, to].map(|[x, _]| self.entry(x, count));
        let mut values = self.live.settings.read().list(&name).to_vec();
        for (index, value) in values.iter_mut().enumerate().take(first.max(last) + 1).skip(first.min(last)) {
            let along =
                if first == last { 1.0 } else { index.abs_diff(first) as f64 / last.abs_diff(first) as f64 };
            let share = (frame.bottom - from[1] - along * (to[1] - from[1])) / frame.height();
            // The ends are sticky, since most good schedules live there.
            *value = scale.snap(scale.value(0.5 + 1.06 * (share - 0.5)), scale.step(0.0, 100.0));
        }
        self.live.change_list(&name, values);
        Some(())
    }

    /// Moves along the list by `dx` entries, or changes the present entry by `dy` tenths of its range.
    fn sketch_by_key(self, x: f64, [dx, dy]: Point, carrying: bool) -> Option<()> {
        let ((name, count, scale), frame) = (self.sketched()?, self.frame.get());
        let (from, mut values) = (self.entry(x, count), self.live.settings.read().list(&name).to_vec());
        let to = from.saturating_add_signed(dx as isize).min(count - 1);
        if dy != 0.0 || carrying {
            values[to] =
                scale.snap(values[from] - dy * (scale.max - scale.min) / 10.0, scale.step(0.0, 100.0));
        }
        let x = frame.left + (to as f64 + 0.5) / count as f64 * frame.width();
        self.cursor.set(Some([x, frame.bottom - scale.share(values[to]) * frame.height()]));
        self.live.change_list(&name, values);
        Some(())
    }

    fn pick(self, from: Point, at: Point) {
        let picked = self
            .live
            .with_picture(self.index, |picture| picture.drag(self.frame.get(), from, at))
            .unwrap_or_default();
        self.set(&Vec::from_iter(picked.iter().map(|(name, value)| (name.as_str(), *value))));
    }

    fn turn(self, [across, down]: Point) {
        let yaw = (self.live.value("yaw") - DEGREES_TO_A_PIXEL * across + 180.0).rem_euclid(360.0) - 180.0;
        self.set(&[("yaw", yaw), ("pitch", self.live.value("pitch") + DEGREES_TO_A_PIXEL * down)]);
    }

    /// A finger may be starting to scroll the page, so a press changes nothing until it moves or lifts.
    pub fn pressed(self, event: &PointerEvent) {
        if event.button() == 0 {
            self.is_touched.set_value(event.pointer_type() == "touch");
            self.cursor.set(Some(position(event)));
            self.press.set_value(Some(Press { last: position(event), dragged: false }));
            let _ = event_target::<HtmlCanvasElement>(event).set_pointer_capture(event.pointer_id());
        }
    }

    pub fn moved(self, event: &PointerEvent) {
        let at = position(event);
        let Some(Press { last, dragged }) = self.press.get_value() else {
            return self.cursor.set((event.pointer_type() != "touch").then_some(at));
        };
        let by = [at[0] - last[0], at[1] - last[1]];
        // Up and down belong to the page, except where the reader draws.
        let far = if self.is_touched.get_value() && !self.is_drawn_on() {
            by[0].abs() > 2.0 * SLOP + by[1].abs()
        } else {
            by[0].hypot(by[1]) > SLOP
        };
        if dragged || far {
            self.press.set_value(Some(Press { last: at, dragged: true }));
            self.cursor.set((!self.turns()).then_some(at));
            if self.turns() {
                self.turn(by);
            } else if self.sketch(last, at).is_none() {
                self.pick(last, at);
            }
        }
    }

    pub fn lifted(self, event: &PointerEvent) {
        if self.press.get_value().is_some_and(|press| !press.dragged) {
            self.cursor.set(Some(position(event)));
            if self.sketch(position(event), position(event)).is_none() {
                self.pick(position(event), position(event));
            }
        }
        self.released();
    }

    pub fn released(self) {
        self.press.set_value(None);
        if self.is_touched.get_value() {
            self.is_touched.set_value(false);
            self.cursor.set(None);
        }
    }

    pub fn keyed(self, event: &KeyboardEvent) {
        let frame = self.frame.get();
        let [x, y] = self.cursor.get().unwrap_or(frame.centre());
        let go = |dx: f64, dy: f64| {
            if self.turns() && !event.shift_key() {
                return self.turn([10.0 * dx, 10.0 * dy]);
            }
            if self.sketch_by_key(x, [dx, dy], event.shift_key()).is_some() {
                return;
            }
            let x = (x + dx * frame.width() / 40.0).clamp(frame.left, frame.right);
            self.cursor.set(Some([x, (y + dy * frame.height() / 30.0).clamp(frame.top, frame.bottom)]));
        };
        match event.key().as_str() {
            "ArrowLeft" => go(-1.0, 0.0),
            "ArrowRight" => go(1.0, 0.0),
            "ArrowUp" => go(0.0, -1.0),
            "ArrowDown" => go(0.0, 1.0),
            "Enter" | " " => self.pick([x, y], [x, y]),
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
