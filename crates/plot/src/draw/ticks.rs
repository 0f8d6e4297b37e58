//! Labels an axis's ticks: as many as have room, and evenly spaced where that can be.

use super::{Drawing, Measure, Rect, SMALL_TEXT, Typeset};
use crate::{Ink, Point, Scale, number};

/// A tick's label, and where it would go.
pub(crate) type Tick = (Typeset, Rect);

pub(crate) fn label(value: f64, scale: Scale, measure: Measure) -> Typeset {
    Typeset::new(&number::among(value, scale.max.max(-scale.min)), SMALL_TEXT, measure)
}

pub(crate) fn placed(label: Typeset, at: Point, align: f64, drawing: &Drawing) -> Tick {
    let rect = drawing.box_for(label.size, at, align);
    (label, rect)
}

/// Figures side by side need more room than figures one above another, or they read as one number.
pub(crate) fn crowd(a: Rect, b: Rect) -> bool {
    a.overlaps(Rect { left: b.left - 6.0, right: b.right + 6.0, ..b })
}

/// Every tick, or every second, and so on: the first such choice whose labels are apart.
pub(crate) fn spaced(ticks: Vec<Tick>) -> Vec<Tick> {
    let is_roomy = |stride: &usize| {
        (*stride..ticks.len()).step_by(*stride).all(|index| !crowd(ticks[index - stride].1, ticks[index].1))
    };
    let stride = (1..ticks.len()).find(is_roomy).unwrap_or(ticks.len().max(1));
    ticks.into_iter().step_by(stride).collect()
}

/// The values to mark, about `most` of them, and their labels. Finer ones are tried until two labels have
/// room. `place` may refuse a value.
pub(crate) fn choose(
    scale: Scale,
    most: usize,
    place: &dyn Fn(f64) -> Option<Tick>,
) -> (Vec<f64>, Vec<Tick>) {
    let attempt = |most: usize| {
        let values = scale.ticks(most);
        let labels = spaced(values.iter().copied().filter_map(place).collect());
        (values, labels)
    };
    [most, 9, 20]
        .into_iter()
        .map(attempt)
        .find(|(_, labels)| labels.len() >= 2)
        .unwrap_or_else(|| attempt(most))
}

pub(crate) fn write(ticks: Vec<Tick>, drawing: &mut Drawing) {
    drawing.ticks.push(ticks.len());
    for (label, rect) in ticks {
        drawing.text(label, rect.centre(), 0.5, Ink::Muted);
    }
}
