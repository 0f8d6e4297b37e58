//! A picture over pale copies of the curves of named scenarios.

use crate::mark::{Geometry, Style};
use crate::markup::literal;
use crate::{Chart, Mark, Marker, Picture, Point, Portrait, Scale};

/// Each scenario's line: its width as a share of the original's, its opacity, and whether it is dotted. None is
/// dashed, which means unstable. `controls.css` repeats them as a key.
const LINES: [(f64, f64, bool); 6] = [
    (1.0, 0.35, false),
    (1.0, 0.7, true),
    (0.45, 0.7, false),
    (0.6, 0.8, true),
    (2.0, 0.2, false),
    (1.7, 0.4, true),
];

impl Picture {
    /// Puts beneath this picture, the `index`th of its scene, what each named scene shows on the same axes.
    pub fn lay_over(&mut self, index: usize, scenes: &[(&str, &[Self])]) {
        let scenes =
            scenes.iter().zip(LINES).map(|(&(name, pictures), line)| (literal(name), pictures, line));
        match self {
            Self::Chart(now) => {
                let copy = |(name, pictures, line): (String, _, _)| {
                    let related = now.make_room_for(index, pictures);
                    (pale(&related, &now.marks, &name, line), name)
                };
                let copies = Vec::from_iter(scenes.map(copy));
                now.marks.splice(0..0, copies.iter().flat_map(|copy| copy.0.clone()));
                for (marks, name) in copies {
                    now.marks.extend(now.tag(&marks).map(|tag| tag.label(name)));
                }
            }
            Self::Portrait(now) => {
                let own = now.marks.clone();
                for (name, pictures, line) in scenes {
                    let mut marks = pale(&now.make_room_for(pictures), &own, &name, line);
                    if let Some(path) = marks.iter_mut().rfind(|mark| !mark.name.is_empty()) {
                        path.label = name;
                    }
                    now.marks.splice(0..0, marks);
                }
            }
            _ => {}
        }
    }
}

/// Only what differs from `own` is copied.
fn pale<P: Clone + PartialEq>(
    marks: &[&Mark<P>],
    own: &[Mark<P>],
    name: &str,
    line: (f64, f64, bool),
) -> Vec<Mark<P>> {
    let renamed = |own: &str| if own.is_empty() { String::new() } else { format!("{own}, {name}") };
    let copy = |mark: &&Mark<P>| {
        let (width, opacity, is_dotted) = match mark.geometry {
            // Faint paths are background, and a copy of each would bury the picture.
            Geometry::Curve(_) if (0.01..1.0).contains(&mark.style.opacity) => return None,
            Geometry::Curve(_) if mark.style.dash.is_none() => line,
            Geometry::Dots(_) if mark.style.width == 0.0 => return None,
            Geometry::Curve(_) | Geometry::Point(..) | Geometry::Dots(_) => LINES[0],
            _ => return None,
        };
        let width = width * mark.style.width;
        let dash = if is_dotted { Some([0.5, 2.0 + 1.3 * width]) } else { mark.style.dash };
        own.iter().all(|own| own.geometry != mark.geometry).then(|| Mark {
            geometry: mark.geometry.clone(),
            style: Style {
                width,
                opacity: opacity * mark.style.opacity,
                dash,
                directed: false,
                ..mark.style
            },
            label: String::new(),
            name: renamed(&mark.name),
            series: renamed(&mark.series),
            is_ornament: mark.is_ornament,
        })
    };
    marks.iter().filter_map(copy).collect()
}

fn points(mark: &Mark) -> &[Point] {
    match &mark.geometry {
        Geometry::Curve(points) | Geometry::Dots(points) => points,
        Geometry::Point(point, _) => std::slice::from_ref(point),
        _ => &[],
    }
}

impl Portrait {
    fn make_room_for<'a>(&mut self, pictures: &'a [Picture]) -> Vec<&'a Mark<[f64; 3]>> {
        for picture in pictures {
            if let Picture::Portrait(then) = picture
                && self.axes.iter().zip(&then.axes).all(|(a, b)| a.label == b.label)
            {
                self.axes.iter_mut().zip(&then.axes).for_each(|(a, b)| a.scale = a.scale.joined(b.scale));
                return then.marks.iter().collect();
            }
        }
        Vec::new()
    }
}

impl Chart {
    /// Widens the axes for the marks of another scene that belong on them, and returns those.
    fn make_room_for<'a>(&mut self, index: usize, pictures: &'a [Picture]) -> Vec<&'a Mark> {
        let chart =
            |picture: &'a Picture| if let Picture::Chart(chart) = picture { Some(chart) } else { None };
        if self.is_one_of_several {
            let related = pictures.iter().filter_map(chart).filter(|then| then.is_one_of_several);
            let is_here = |mark: &&Mark| self.marks.iter().any(|own| own.name == mark.name);
            let marks = Vec::from_iter(related.flat_map(|then| &then.marks).filter(is_here));
            let heights =
                marks.iter().flat_map(|mark| points(mark)).map(|point| point[1]).filter(|y| y.is_finite());
            self.widen(heights.fold(self.y.scale, |scale, y| match y > scale.max {
                true => Scale { max: y + 0.04 * (y - scale.min), ..scale },
                false => Scale { min: scale.min.min(y), ..scale },
            }));
            return marks;
        }
        let is_alike = |then: &&Chart| then.x.label == self.x.label && then.y.label == self.y.label;
        let then = pictures.get(index).into_iter().chain(pictures).filter_map(chart).find(is_alike);
        // A place on one map means nothing on another.
        let Some(then) = then.filter(|then| then.field == self.field) else { return Vec::new() };
        // A plane's arrows were worked out for its axes as they are.
        let has_arrows = self.marks.iter().any(|mark| matches!(mark.geometry, Geometry::Arrow(..)));
        if !(self.plane && has_arrows) {
            self.widen(then.y.scale);
        }
        if self.plane && !has_arrows {
            self.x.scale = self.x.scale.joined(then.x.scale);
        }
        then.marks.iter().collect()
    }

    /// An unseen point for a scenario's name, where its marks stand furthest from all the others.
    fn tag(&self, own: &[Mark]) -> Option<Mark> {
        let place = |&[x, y]: &Point| [self.x.scale.share(x), self.y.scale.share(y)];
        let is_drawn = |mark: &&Mark| mark.style.opacity > 0.0;
        let others = self.marks.iter().filter(is_drawn).filter(|mark| !own.contains(mark));
        let others =
            Vec::from_iter(others.flat_map(|mark| samples(points(mark), 80)).map(|point| place(&point)));
        let mut best = None;
        let mut widest = -1.0;
        for mark in own.iter().filter(is_drawn) {
            // A nullcline or an unstable branch is a poor place for it.
            let weight = if mark.is_ornament {
                0.01
            } else if mark.name.is_empty() {
                0.3
            } else {
                1.0
            };
            for point in samples(points(mark), 24) {
                let [x, y] = place(&point);
                let margin = x.min(1.0 - x).min(y).min(1.0 - y);
                let nearest =
                    others.iter().map(|[a, b]| (a - x) * (a - x) + (b - y) * (b - y)).fold(1.0, f64::min);
                let room = weight * nearest * if margin < 0.04 { 0.2 } else { 1.0 };
                if margin >= 0.0 && room > widest {
                    widest = room;
                    best = Some(Mark::point(point, Marker::Unseen, mark.style.ink).ornament());
                }
            }
        }
        best
    }
}

/// At most `count` points along a line, with some between its corners if it has few.
fn samples(points: &[Point], count: usize) -> impl Iterator<Item = Point> {
    let count = if points.len() > 1 { count } else { points.len() };
    let along = (0..count).map(move |step| {
        let far = (step as f64 + 0.5) / count as f64 * (points.len() - 1) as f64;
        crate::draw::between(points[far as usize], points[far.ceil() as usize], far.fract())
    });
    along.filter(|[x, y]| (x + y).is_finite())
}
