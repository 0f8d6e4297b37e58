//! Marks on two axes: time series, phase planes, curves with marked points, eigenvalue planes.

use std::cell::RefCell;

use super::legend::Legend;
use crate::draw::marks::{self, Projection};
use crate::draw::{TEXT, Typeset, distance, ticks};
use crate::mark::{Geometry, Style};
use crate::{Axis, Drawing, Field, Ink, Mark, Marker, Measure, Point, Raster, Readout, Rect, Scale};

/// The setting that a click or a drag changes, for the horizontal and the vertical position.
pub type Handle = [Option<String>; 2];

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<Mark>,
    pub handle: Handle,
    /// Points that can each be dragged. A pointer takes the nearest.
    pub grips: Vec<(Point, Handle)>,
    /// The two axes are on an equal footing, so the read-out gives a position and not each curve's height.
    pub plane: bool,
    /// A unit is as long on one axis as on the other, so a circle is round.
    pub true_shape: bool,
    /// Painted under the marks.
    pub field: Option<Field>,
    /// The list of settings, spread along the horizontal axis, that the reader draws here.
    pub sketch: Option<String>,
    /// The scene's curves are shared out among such charts by their size, so another scene may share them differently.
    pub is_one_of_several: bool,
}

struct Mapping {
    frame: Rect,
    scales: [Scale; 2],
    ends: [[f64; 2]; 2],
}

impl Projection<Point> for Mapping {
    fn pixel(&self, &[x, y]: &Point) -> Point {
        // Far enough out to be clipped, and near enough for the clipping to be exact.
        let share = |axis: usize, value: f64| {
            self.scales[axis].share_between(self.ends[axis], value).clamp(-1e9, 1e9)
        };
        [
            self.frame.left + share(0, x) * self.frame.width(),
            self.frame.bottom - share(1, y) * self.frame.height(),
        ]
    }

    /// An orbit diagram's many dots stay put while its slider moves, so the last cloud is kept.
    fn cloud(&self, dots: &[Point], frame: Rect, ink: Ink) -> Raster {
        type Source = ([Scale; 2], Rect, Ink, Vec<Point>);
        thread_local!(static LAST: RefCell<Option<(Source, Raster)>> = RefCell::default());
        let source = (self.scales, frame, ink, dots.to_vec());
        let kept = LAST.take().filter(|last| last.0 == source).map(|last| last.1);
        let raster = kept.unwrap_or_else(|| {
            Raster::of_dots(&Vec::from_iter(dots.iter().map(|dot| self.pixel(dot))), frame, ink)
        });
        LAST.set(Some((source, raster.clone())));
        raster
    }

    fn rule(&self, axis: usize, value: f64) -> Vec<Point> {
        let other = self.scales[1 - axis];
        [other.min, other.max]
            .map(|end| self.pixel(&if axis == 0 { [value, end] } else { [end, value] }))
            .to_vec()
    }
}

impl Mapping {
    fn data(&self, [x, y]: Point) -> Point {
        let shares =
            [(x - self.frame.left) / self.frame.width(), (self.frame.bottom - y) / self.frame.height()];
        [0, 1].map(|axis| self.scales[axis].value(shares[axis]))
    }
}

impl Chart {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            x,
            y,
            marks: Vec::new(),
            handle: [None, None],
            grips: Vec::new(),
            plane: false,
            true_shape: false,
            field: None,
            sketch: None,
            is_one_of_several: false,
        }
    }

    pub fn plane(x: Axis, y: Axis) -> Self {
        Self { plane: true, ..Self::new(x, y) }
    }

    pub fn with(mut self, marks: impl IntoIterator<Item = Mark>) -> Self {
        self.marks.extend(marks);
        self
    }

    /// Lets the reader set `name` by pointing along the horizontal axis.
    pub fn sets(self, name: &str) -> Self {
        Self { handle: [Some(name.into()), None], ..self }
    }

    /// Lets the reader set two names by pointing.
    pub fn sets_both(self, names: [&str; 2]) -> Self {
        Self { handle: names.map(|name| Some(name.into())), ..self }
    }

    /// A shaded band from the bottom of the chart to the top.
    pub fn band(&self, from: f64, to: f64, ink: Ink) -> Mark {
        let Scale { min, max, .. } = self.y.scale;
        Mark::area([[from, min], [to, min], [to, max], [from, max]], ink)
    }

    /// Widens the vertical axis to take in `other`. A band that reached an edge still does.
    pub(crate) fn widen(&mut self, other: Scale) {
        let before = self.y.scale;
        self.y.scale = before.joined(other);
        for mark in &mut self.marks {
            // A strong tint is a bar, whose height is data.
            if let Geometry::Area(corners) = &mut mark.geometry
                && corners.len() == 4
                && mark.style.opacity < 0.5
            {
                for [_, y] in corners {
                    if *y >= before.max {
                        *y = self.y.scale.max;
                    } else if *y <= before.min {
                        *y = self.y.scale.min;
                    }
                }
            }
        }
    }

    fn mapping(&self, frame: Rect) -> Mapping {
        Mapping {
            frame,
            scales: [self.x.scale, self.y.scale],
            ends: [self.x.scale.ends(), self.y.scale.ends()],
        }
    }

    pub(crate) fn lay_out(&self, size @ [width, height]: Point, measure: Measure) -> Drawing {
        let count = |most: f64| most.clamp(3.0, 9.0) as usize;
        let y_ticks = self.y.scale.ticks(count(height / 40.0));
        let y_labels = Vec::from_iter(y_ticks.iter().map(|&tick| ticks::label(tick, self.y.scale, measure)));
        let margin = y_labels.iter().map(|label| label.size[0] + 10.0).fold(34.0, f64::max).ceil();
        let [x_title, y_title] =
            [&self.x, &self.y].map(|axis| Typeset::fitted(&axis.label, TEXT, width, measure));
        // A title on two lines takes its second from the frame.
        let [below, above] = [&x_title, &y_title].map(|title| (title.size[1] - 16.0).max(0.0).ceil());
        let legend = self.field.as_ref().map(|field| field.legend(margin, width, measure));
        let top = 30.0 + above + legend.as_ref().map_or(0.0, Legend::height);
        let mut frame = Rect { left: margin, top, right: width - 12.0, bottom: height - 42.0 - below };
        if self.true_shape {
            let lengths = [&self.x, &self.y].map(|axis| axis.scale.max - axis.scale.min);
            let unit = (frame.width() / lengths[0]).min(frame.height() / lengths[1]);
            frame = Rect::centred(frame.centre(), lengths.map(|length| length * unit));
        }
        let (mapping, mut drawing) = (self.mapping(frame), Drawing::new(size, frame));

        drawing.raster = self.field.as_ref().map(Field::raster);
        if let Some(legend) = legend {
            legend.draw(34.0 + above, &mut drawing);
        }

        // Hairlines sit on pixel centres, to stay crisp.
        let crisp = |position: f64| position.floor() + 0.5;
        let mut up = Vec::new();
        for (tick, label) in y_ticks.into_iter().zip(y_labels) {
            let y = mapping.pixel(&[self.x.scale.min, tick])[1];
            let ink = if tick == 0.0 { Ink::Rule } else { Ink::Grid };
            let (from, to, ink) = if self.field.is_some() {
                (frame.left - 4.0, frame.left, Ink::Rule)
            } else {
                (frame.left, frame.right, ink)
            };
            drawing.line(vec![[from, crisp(y)], [to, crisp(y)]], Style::new(ink, 1.0));
            up.push(ticks::placed(label, [frame.left - 8.0, y], 1.0, &drawing));
        }
        let across = |tick: f64| mapping.pixel(&[tick, self.y.scale.min])[0];
        let (x_ticks, along) = ticks::choose(self.x.scale, count(frame.width() / 44.0), &|tick| {
            Some(ticks::placed(
                ticks::label(tick, self.x.scale, measure),
                [across(tick), frame.bottom + 15.0],
                0.5,
                &drawing,
            ))
        });
        for tick in x_ticks {
            let x = across(tick);
            let top = if self.plane && tick == 0.0 { frame.top } else { frame.bottom };
            drawing.line(vec![[crisp(x), top], [crisp(x), frame.bottom + 4.0]], Style::new(Ink::Rule, 1.0));
        }
        ticks::write(ticks::spaced(up), &mut drawing);
        ticks::write(along, &mut drawing);
        drawing.text(
            y_title,
            [(frame.left - margin).floor(), frame.top - top + 10.0 + above / 2.0],
            0.0,
            Ink::Text,
        );
        drawing.text(x_title, [frame.centre()[0], frame.bottom + 32.0 + below / 2.0], 0.5, Ink::Text);
        marks::draw(&self.marks, &mapping, &mut drawing, measure);
        drawing
    }

    pub(crate) fn read(&self, frame: Rect, pointer: Point) -> Option<Readout> {
        const REACH: f64 = 14.0;
        let mapping = self.mapping(frame);
        if !frame.grown(REACH / 2.0).contains(pointer) {
            return None;
        }
        let points = self.marks.iter().filter_map(|mark| match mark.geometry {
            Geometry::Point(at, marker) if marker != Marker::Unseen => {
                Some((distance(mapping.pixel(&at), pointer), at))
            }
            _ => None,
        });
        let near = points.filter(|(gap, _)| *gap < REACH).min_by(|a, b| a.0.total_cmp(&b.0));
        let at @ [x, y] = near.map_or(mapping.data(pointer), |(_, at)| at);
        let mut rows = vec![(Ink::Text, self.x.label.clone(), Some(x))];
        if self.plane {
            rows.push((Ink::Text, self.y.label.clone(), Some(y)));
            rows.extend(
                self.field.as_ref().map(|field| field.read([self.x.scale.share(x), self.y.scale.share(y)])),
            );
        }
        for mark in self.marks.iter().filter(|mark| !self.plane && !mark.name.is_empty()) {
            if let Geometry::Curve(points) = &mark.geometry {
                rows.extend(
                    height_at(points, x).map(|height| (mark.style.ink, mark.name.clone(), Some(height))),
                );
            }
        }
        Some(Readout { at: mapping.pixel(&at), vertical: !self.plane, rows })
    }

    pub(crate) fn pick(&self, frame: Rect, from: Point, pointer: Point) -> Vec<(String, f64)> {
        let mapping = self.mapping(frame);
        let values = mapping.data(pointer);
        let away = |grip: &&(Point, Handle)| distance(mapping.pixel(&grip.0), from);
        let nearest = self.grips.iter().min_by(|a, b| away(a).total_cmp(&away(b)));
        nearest
            .map_or(&self.handle, |grip| &grip.1)
            .iter()
            .cloned()
            .zip(values)
            .filter_map(|(name, value)| Some((name?, value)))
            .collect()
    }
}

fn height_at(points: &[Point], x: f64) -> Option<f64> {
    let pair = points
        .windows(2)
        .find(|pair| (pair[0][0] - x) * (pair[1][0] - x) <= 0.0 && pair[0][0] != pair[1][0])?;
    let ([x0, y0], [x1, y1]) = (pair[0], pair[1]);
    Some(y0 + (y1 - y0) * (x - x0) / (x1 - x0)).filter(|height| height.is_finite())
}
