//! Cuts lines and areas to a rectangle. plotters does not clip: it drags stray points to the border.

use super::{Rect, between, distance};
use crate::Point;

/// How far inside each of the four sides a point lies.
fn margins(frame: Rect, [x, y]: Point) -> [f64; 4] {
    [x - frame.left, frame.right - x, y - frame.top, frame.bottom - y]
}

/// The visible stretches of a line, less the points whose loss would move it too little to see.
pub(super) fn line(points: &[Point], frame: Rect) -> Vec<Vec<Point>> {
    const SLACK: f64 = 0.15;
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    // `strayed` is at least as far as any dropped point lies from the last segment.
    let mut continues = false;
    let mut strayed = 0.0;
    for pair in points.windows(2) {
        let Some((enter, leave)) = visible_shares(pair[0], pair[1], frame) else {
            continues = false;
            continue;
        };
        let end = between(pair[0], pair[1], leave);
        match pieces.last_mut().filter(|_| continues) {
            Some(piece) => {
                strayed += if let [.., before, last] = piece[..] { gap(last, before, end) } else { SLACK };
                if strayed < SLACK {
                    piece.pop();
                } else {
                    strayed = 0.0;
                }
                piece.push(end);
            }
            None => pieces.push(vec![between(pair[0], pair[1], enter), end]),
        }
        continues = leave == 1.0;
    }
    pieces
}

/// From `point` to the nearest point of the segment from `a` to `b`.
fn gap(point: Point, a: Point, b: Point) -> f64 {
    let across = b[0] - a[0];
    let down = b[1] - a[1];
    let share =
        ((point[0] - a[0]) * across + (point[1] - a[1]) * down) / (across * across + down * down + 1e-12);
    distance(point, between(a, b, share.clamp(0.0, 1.0)))
}

fn visible_shares(a: Point, b: Point, frame: Rect) -> Option<(f64, f64)> {
    if frame.contains(a) && frame.contains(b) {
        return Some((0.0, 1.0));
    }
    let mut enter = 0.0_f64;
    let mut leave = 1.0_f64;
    for (from, to) in margins(frame, a).into_iter().zip(margins(frame, b)) {
        match (from < 0.0, to < 0.0) {
            _ if !(from - to).is_finite() => return None,
            (true, true) => return None,
            (true, false) => enter = enter.max(from / (from - to)),
            (false, true) => leave = leave.min(from / (from - to)),
            (false, false) => {}
        }
    }
    (enter <= leave).then_some((enter, leave))
}

/// Sutherland and Hodgman's method: one side of the frame at a time.
pub(super) fn area(outline: &[Point], frame: Rect) -> Vec<Point> {
    let finite = outline.iter().copied().filter(|[x, y]| (x + y).is_finite()).collect();
    (0..4).fold(finite, |outline: Vec<Point>, side| {
        let mut kept = Vec::new();
        for (&a, &b) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            let (from, to) = (margins(frame, a)[side], margins(frame, b)[side]);
            kept.extend((from >= 0.0).then_some(a));
            kept.extend(((from < 0.0) != (to < 0.0)).then(|| between(a, b, from / (from - to))));
        }
        kept
    })
}
