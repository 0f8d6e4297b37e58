//! Turns marks into shapes, for charts and portraits alike.

use std::f64::consts::PI;

use super::labels::{LabelRequest, Placer};
use super::{Drawing, Measure, Rect, TEXT, Typeset, between, clip, distance};
use crate::mark::{Geometry, Style};
use crate::{Ink, Mark, Marker, Point, Raster};

const RADIUS: f64 = 4.75;

/// How a picture maps its data to pixels.
pub(crate) trait Projection<P> {
    fn pixel(&self, point: &P) -> Point;

    /// The ends of a line across the picture, where that has a meaning.
    fn rule(&self, _axis: usize, _value: f64) -> Vec<Point> {
        Vec::new()
    }

    fn cloud(&self, dots: &[P], frame: Rect, ink: Ink) -> Raster {
        Raster::of_dots(&Vec::from_iter(dots.iter().map(|dot| self.pixel(dot))), frame, ink)
    }
}

/// Paints the marks in order, then labels them: points first, since their labels have least choice.
pub(crate) fn draw<P>(
    marks: &[Mark<P>],
    projection: &dyn Projection<P>,
    drawing: &mut Drawing,
    measure: Measure,
) {
    let frame = drawing.frame.grown(0.01);
    let mut placer =
        Placer::new(drawing, Rect { left: frame.left + 2.0, top: (frame.top - 8.0).max(0.0), ..frame });
    let pixels = |points: &[P]| points.iter().map(|point| projection.pixel(point)).collect::<Vec<Point>>();
    let mut requests: [Vec<LabelRequest>; 4] = Default::default();
    for mark in marks.iter().filter(|mark| mark.style.opacity > 0.0) {
        let (urgency, gap, anchors) = match &mark.geometry {
            Geometry::Curve(points) => {
                let shares = [0.88, 0.97, 0.76, 0.64, 0.52, 0.4, 0.28, 0.16, 0.06];
                (2, Some(4.0), stroke(&pixels(points), &shares, mark.style, drawing, &mut placer))
            }
            Geometry::Rule(axis, value) => {
                let shares = [0.97, 0.88, 0.76, 0.06, 0.6, 0.2, 0.4];
                (
                    1,
                    Some(4.0),
                    stroke(&projection.rule(*axis, *value), &shares, mark.style, drawing, &mut placer),
                )
            }
            Geometry::Area(outline) => {
                let outline = clip::area(&pixels(outline), frame);
                let anchors = interior(&outline, Typeset::new(&mark.label, TEXT, measure).size);
                drawing.fill(outline, mark.style.ink, mark.style.opacity);
                (3, None, anchors)
            }
            Geometry::Point(at, marker) => {
                let at = projection.pixel(at);
                if !frame.grown(1.0).contains(at) {
                    continue;
                }
                point(at, *marker, mark.style, drawing);
                placer.avoid_point(at, !mark.label.is_empty());
                (0, Some(8.0), vec![at])
            }
            Geometry::Words(places) => (1, None, pixels(places)),
            Geometry::Dots(points) if mark.style.width > 0.0 => {
                for at in pixels(points).into_iter().filter(|&at| frame.contains(at)) {
                    drawing.circle(at, mark.style.width, Style { width: 0.0, ..mark.style });
                }
                continue;
            }
            Geometry::Dots(points) => {
                drawing.raster = Some(projection.cloud(points, drawing.frame, mark.style.ink));
                continue;
            }
            Geometry::Arrow(at, towards) => {
                let at = projection.pixel(at);
                if frame.contains(at) {
                    arrow(at, projection.pixel(towards), mark.style, drawing);
                }
                continue;
            }
        };
        if !mark.label.is_empty() && !anchors.is_empty() {
            let ink =
                if matches!(mark.style.ink, Ink::Rule | Ink::Grid) { Ink::Muted } else { mark.style.ink };
            requests[urgency].push(LabelRequest {
                words: &mark.label,
                point: matches!(mark.geometry, Geometry::Point(..)).then_some(anchors[0]),
                ink,
                anchors,
                gap,
            });
        }
    }
    requests.into_iter().flatten().for_each(|request| placer.place(request, drawing, measure));
}

/// Draws the visible parts of a line, and returns the points at `shares` of the longest.
fn stroke(
    points: &[Point],
    shares: &[f64],
    style: Style,
    drawing: &mut Drawing,
    placer: &mut Placer,
) -> Vec<Point> {
    let pieces = clip::line(points, drawing.frame.grown(0.01));
    let longest = pieces.iter().max_by(|a, b| length(a).total_cmp(&length(b))).cloned().unwrap_or_default();
    for piece in pieces {
        placer.avoid_line(&piece, style);
        drawing.line(piece, style);
    }
    let total = length(&longest);
    if style.directed && total > 24.0 {
        let places = [(0.4 * total).min(44.0), 0.62 * total];
        for (at, next) in
            places[..if total > 200.0 { 2 } else { 1 }].iter().filter_map(|&far| along(&longest, far))
        {
            head(at, direction(at, next), 2.0 + 1.3 * style.width, style, drawing);
        }
    }
    shares.iter().filter_map(|share| along(&longest, share * total)).map(|(at, _)| at).collect()
}

fn length(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

/// The point `far` along a line, and the next corner after it.
fn along(points: &[Point], mut far: f64) -> Option<(Point, Point)> {
    points.windows(2).find_map(|pair| {
        let step = distance(pair[0], pair[1]);
        far -= step;
        (far < 0.0).then(|| (between(pair[1], pair[0], -far / step), pair[1]))
    })
}

/// Places where a label of `size` fits wholly inside an outline, nearest its middle first.
fn interior(outline: &[Point], size: Point) -> Vec<Point> {
    let ends = |axis: usize| {
        outline.iter().fold((f64::MAX, f64::MIN), |(low, high), p| (low.min(p[axis]), high.max(p[axis])))
    };
    let holds = |[x, y]: Point| {
        let edges = outline.iter().zip(outline.iter().cycle().skip(1));
        let crosses = |(a, b): &(&Point, &Point)| {
            (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
        };
        edges.filter(crosses).count() % 2 == 1
    };
    if size[0] == 0.0 {
        return Vec::new();
    }
    let (left, right) = ends(0);
    let (top, bottom) = ends(1);
    let rows = [0.08, 0.2, 0.35, 0.5, 0.65, 0.8, 0.92].into_iter();
    let grid =
        rows.flat_map(|v| [0.5, 0.35, 0.65].map(|u| [left + u * (right - left), top + v * (bottom - top)]));
    grid.filter(|&at| Rect::centred(at, size).corners().into_iter().all(holds)).collect()
}

fn point(at @ [x, y]: Point, marker: Marker, style: Style, drawing: &mut Drawing) {
    let solid = Style { width: 0.0, ..style };
    match marker {
        Marker::Unseen => {}
        Marker::Cross => {
            for slant in [-3.75, 3.75] {
                drawing
                    .line(vec![[x - 3.75, y - slant], [x + 3.75, y + slant]], Style { width: 2.0, ..style });
            }
        }
        Marker::Diamond => {
            for (reach, ink, opacity) in [(7.5, Ink::Paper, 1.0), (5.75, style.ink, style.opacity)] {
                drawing.fill(
                    vec![[x, y - reach], [x + reach, y], [x, y + reach], [x - reach, y]],
                    ink,
                    opacity,
                );
            }
        }
        Marker::Filled if style.width < 1.5 => drawing.circle(at, RADIUS / 2.2, solid),
        Marker::Filled | Marker::Hollow | Marker::Half => {
            drawing.circle(at, RADIUS + 2.0, Style::new(Ink::Paper, 0.0));
            drawing.circle(at, RADIUS, style);
            if marker == Marker::Filled {
                drawing.circle(at, RADIUS, solid);
            } else if marker == Marker::Half {
                let rim = (0..=10).map(|step| (f64::from(step) * PI / 10.0).sin_cos());
                drawing.fill(
                    rim.map(|(sin, cos)| [x + RADIUS * sin, y + RADIUS * cos]).collect(),
                    style.ink,
                    style.opacity,
                );
            }
        }
    }
}

fn direction(from: Point, to: Point) -> Point {
    let length = distance(from, to);
    [(to[0] - from[0]) / length, (to[1] - from[1]) / length]
}

fn arrow(at @ [x, y]: Point, towards: Point, style: Style, drawing: &mut Drawing) {
    let aim @ [dx, dy] = direction(at, towards);
    if !(dx + dy).is_finite() {
        return;
    }
    if style.width < 2.0 {
        drawing.line(
            vec![[x - 6.0 * dx, y - 6.0 * dy], [x + 1.5 * dx, y + 1.5 * dy]],
            Style { width: 1.0, ..style },
        );
        head([x + 4.0 * dx, y + 4.0 * dy], aim, 2.5, style, drawing);
    } else {
        head(at, aim, 5.5, style, drawing);
    }
}

fn head([x, y]: Point, [dx, dy]: Point, size: f64, style: Style, drawing: &mut Drawing) {
    let corner =
        |ahead: f64, aside: f64| [x + size * (ahead * dx - aside * dy), y + size * (ahead * dy + aside * dx)];
    drawing.fill(
        vec![corner(1.1, 0.0), corner(-1.0, 0.85), corner(-0.6, 0.0), corner(-1.0, -0.85)],
        style.ink,
        style.opacity,
    );
}
