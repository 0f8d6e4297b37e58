//! Paths in three dimensions, seen from any side.

use crate::draw::marks::{self, Projection};
use crate::draw::{TEXT, Typeset, between, distance, ticks};
use crate::mark::{Geometry, Style};
use crate::{Axis, Drawing, Ink, Mark, Measure, Point, Readout, Rect};

type Vector = [f64; 3];

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Portrait {
    /// The third is vertical.
    pub axes: [Axis; 3],
    pub inks: [Ink; 3],
    pub marks: Vec<Mark<Vector>>,
    /// Degrees round the vertical axis.
    pub yaw: f64,
    /// Degrees above the floor.
    pub pitch: f64,
    /// The settings that hold the highlighted path's start, with their values.
    pub start: [(String, f64); 3],
}

/// An orthographic view of the unit cube about the origin.
struct Camera<'a> {
    axes: &'a [Axis; 3],
    right: Vector,
    up: Vector,
    towards_eye: Vector,
    centre: Point,
    /// Pixels to a unit, across and up. They do not change as the cube turns.
    zoom: Point,
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

impl Camera<'_> {
    fn in_cube(&self, point: &Vector) -> Vector {
        [0, 1, 2].map(|axis| self.axes[axis].scale.share(point[axis]) - 0.5)
    }

    fn project(&self, cube: Vector) -> Point {
        [
            self.centre[0] + self.zoom[0] * dot(cube, self.right),
            self.centre[1] - self.zoom[1] * dot(cube, self.up),
        ]
    }
}

impl Projection<Vector> for Camera<'_> {
    fn pixel(&self, point: &Vector) -> Point {
        self.project(self.in_cube(point))
    }
}

fn with(mut vector: Vector, axis: usize, value: f64) -> Vector {
    vector[axis] = value;
    vector
}

impl Portrait {
    fn camera(&self, frame: Rect) -> Camera<'_> {
        let (sin_yaw, cos_yaw) = self.yaw.to_radians().sin_cos();
        let (sin_pitch, cos_pitch) = self.pitch.to_radians().sin_cos();
        let tallest = cos_pitch + std::f64::consts::SQRT_2 * sin_pitch.abs();
        let upright = (frame.height() - 52.0) / tallest;
        Camera {
            axes: &self.axes,
            right: [cos_yaw, sin_yaw, 0.0],
            up: [-sin_yaw * sin_pitch, cos_yaw * sin_pitch, cos_pitch],
            towards_eye: [sin_yaw * cos_pitch, -cos_yaw * cos_pitch, sin_pitch],
            centre: [frame.centre()[0] + 6.0, frame.centre()[1] - 6.0],
            zoom: [((frame.width() - 64.0) / std::f64::consts::SQRT_2).min(1.45 * upright), upright],
        }
    }

    pub(crate) fn lay_out(&self, size: Point, measure: Measure) -> Drawing {
        let mut drawing = Drawing::new(size, Rect::sized(size));
        let camera = self.camera(drawing.frame);
        let far = camera.towards_eye.map(|component| if component >= 0.0 { -0.5 } else { 0.5 });
        let ticks = [0, 1, 2].map(|axis| self.axes[axis].scale.ticks(5));
        let in_cube = |axis: usize, tick: f64| self.axes[axis].scale.share(tick) - 0.5;

        // The floor and the two far walls, ruled at the ticks.
        for wall in 0..3 {
            let (a, b) = ((wall + 1) % 3, (wall + 2) % 3);
            let on_wall = |u: f64, v: f64| camera.project(with(with(far, a, u), b, v));
            let corners =
                vec![on_wall(-0.5, -0.5), on_wall(0.5, -0.5), on_wall(0.5, 0.5), on_wall(-0.5, 0.5)];
            drawing.fill(corners, Ink::Wash, if wall == 2 { 1.0 } else { 0.5 });
            let across = ticks[a].iter().map(|&tick| [-0.5, 0.5].map(|v| on_wall(in_cube(a, tick), v)));
            let along = ticks[b].iter().map(|&tick| [-0.5, 0.5].map(|u| on_wall(u, in_cube(b, tick))));
            across.chain(along).for_each(|ends| drawing.line(ends.to_vec(), Style::new(Ink::Grid, 1.0)));
        }

        // Each axis runs along an outer edge: the floor's two near ones, and the leftmost upright.
        let near = [-far[0], -far[1], -0.5];
        let sides = [with(near, 0, far[0]), with(near, 1, far[1])];
        let leftmost = sides[usize::from(dot(sides[1], camera.right) < dot(sides[0], camera.right))];
        let mut rulers = Vec::new();
        for (axis, edge) in [near, near, leftmost].into_iter().enumerate() {
            let at = |share: f64| camera.project(with(edge, axis, share));
            drawing.line(vec![at(-0.5), at(0.5)], Style::new(self.inks[axis], 1.25));
            let beyond = camera.project(with(edge, axis, 0.0).map(|component| 2.0 * component));
            let outward = if axis == 2 { [-1.0, 0.0] } else { outward(at(0.0), beyond, at(0.5)) };
            let align = 0.5 - 0.5 * outward[0];
            let title = Typeset::fitted(&self.axes[axis].label, TEXT, size[0] / 2.0 - 4.0, measure);
            let (mut place, align_title, away) = match axis {
                2 => ([at(0.5)[0] - 24.0, at(0.5)[1] - 12.0 - title.size[1] / 2.0], 0.0, 1.0),
                _ => (beside(at(0.0), outward, 32.0), align, -1.0),
            };
            // Seen end on, two axes want their titles in one place.
            let titles = drawing.label_boxes();
            for _ in 0..12 {
                let rect = drawing.box_for(title.size, place, align_title);
                if titles.iter().any(|other| ticks::crowd(*other, rect)) {
                    place[1] = rect.centre()[1] + 6.0 * away;
                }
            }
            drawing.text(title, place, align_title, self.inks[axis]);
            let ends = [-0.5, 0.5].map(|end| beside(at(end), outward, if axis == 2 { 7.0 } else { 11.0 }));
            rulers.push((self.axes[axis].scale, ends, align));
        }
        let points = self.marks.iter().filter_map(|mark| match &mark.geometry {
            Geometry::Point(at, _) => Some(Rect::centred(camera.pixel(at), [0.0, 9.0])),
            _ => None,
        });
        let points = Vec::from_iter(points);
        for (scale, [from, to], align) in rulers {
            let taken = [drawing.label_boxes(), points.clone()].concat();
            let (_, labels) = ticks::choose(scale, 5, &|tick| {
                let at = between(from, to, scale.share(tick));
                let tick = ticks::placed(ticks::label(tick, scale, measure), at, align, &drawing);
                (!taken.iter().any(|other| ticks::crowd(*other, tick.1))).then_some(tick)
            });
            ticks::write(labels, &mut drawing);
        }
        marks::draw(&self.marks, &camera, &mut drawing, measure);
        drawing
    }

    /// The coordinates of the nearest named path or point.
    pub(crate) fn read(&self, frame: Rect, pointer: Point) -> Option<Readout> {
        const REACH: f64 = 24.0;
        let camera = self.camera(frame);
        let points =
            self.marks.iter().filter(|mark| !mark.name.is_empty()).flat_map(|mark| match &mark.geometry {
                Geometry::Curve(points) => points.as_slice(),
                Geometry::Point(at, _) => std::slice::from_ref(at),
                _ => &[],
            });
        let gaps = points.map(|point| (distance(camera.pixel(point), pointer), point));
        let (_, point) = gaps.filter(|(gap, _)| *gap < REACH).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let rows =
            (0..3).map(|axis| (self.inks[axis], self.axes[axis].label.clone(), Some(point[axis]))).collect();
        Some(Readout { at: camera.pixel(point), vertical: false, rows })
    }

    /// A pixel is a whole line of sight. Takes the point on it, inside the cube, nearest the present start.
    pub(crate) fn pick(&self, frame: Rect, [x, y]: Point) -> Vec<(String, f64)> {
        const INSIDE: f64 = 0.49;
        let camera = self.camera(frame);
        let (across, up) = ((x - camera.centre[0]) / camera.zoom[0], (camera.centre[1] - y) / camera.zoom[1]);
        let base = [0, 1, 2].map(|axis| across * camera.right[axis] + up * camera.up[axis]);
        let mut depth =
            dot(camera.in_cube(&self.start.each_ref().map(|(_, value)| *value)), camera.towards_eye);
        for (base, slope) in base.into_iter().zip(camera.towards_eye).filter(|(_, slope)| slope.abs() > 1e-6)
        {
            let [a, b] = [-INSIDE, INSIDE].map(|wall| (wall - base) / slope);
            depth = depth.clamp(a.min(b), a.max(b));
        }
        let share =
            |axis: usize| (base[axis] + depth * camera.towards_eye[axis]).clamp(-INSIDE, INSIDE) + 0.5;
        (0..3).map(|axis| (self.start[axis].0.clone(), self.axes[axis].scale.value(share(axis)))).collect()
    }
}

fn beside([x, y]: Point, outward: Point, by: f64) -> Point {
    [x + by * outward[0], y + by * outward[1]]
}

/// The unit vector square to the edge from `middle` to `end`, on the side of `beyond`.
fn outward(middle: Point, beyond: Point, end: Point) -> Point {
    let length = distance(middle, end);
    if length < 1e-6 {
        return [0.0, 1.0];
    }
    let normal = [(middle[1] - end[1]) / length, (end[0] - middle[0]) / length];
    let side = normal[0] * (beyond[0] - middle[0]) + normal[1] * (beyond[1] - middle[1]);
    normal.map(|component| component * side.signum())
}
