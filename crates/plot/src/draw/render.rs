//! Paints a drawing with plotters.

use plotters::coord::Shift;
use plotters::element::{Circle, DashedPathElement, PathElement, Polygon, Text};
use plotters::prelude::{Color, DrawingArea, DrawingAreaErrorKind, IntoDrawingArea, RGBColor, ShapeStyle};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{FontDesc, FontFamily, FontStyle};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
};

use super::{Drawing, Shape};
use crate::mark::Style;
use crate::{Ink, Point, Theme};

/// plotters works in whole pixels, which makes curves jagged. So it is given this many units to a CSS
/// pixel, and the caller scales the surface down to match.
pub const OVERSAMPLING: f64 = 16.0;

fn units(length: f64) -> i32 {
    (length * OVERSAMPLING).round() as i32
}

fn coordinates([x, y]: Point) -> BackendCoord {
    (units(x), units(y))
}

/// Sets the dashes of the lines that follow. plotters draws each dash as a path of its own, which is slow.
pub type Dasher<'a> = &'a dyn Fn(&[f64]);

pub fn render<B: DrawingBackend>(
    drawing: &Drawing,
    theme: Theme,
    backend: B,
    dasher: Option<Dasher>,
) -> Result<(), DrawingAreaErrorKind<B::ErrorType>> {
    let [width, height] = drawing.size.map(|length| units(length) as u32);
    let area: DrawingArea<Resized<B>, Shift> = Resized { backend, size: (width, height) }.into_drawing_area();
    let colour = |ink: Ink| {
        let [red, green, blue] = ink.rgb(theme);
        RGBColor(red, green, blue)
    };
    let paint = |style: &Style| ShapeStyle {
        color: colour(style.ink).mix(style.opacity),
        filled: style.width == 0.0,
        stroke_width: units(style.width) as u32,
    };
    let path = |points: &[Point]| points.iter().copied().map(coordinates).collect::<Vec<_>>();
    for shape in &drawing.shapes {
        match shape {
            Shape::Line(points, style) => match (style.dash, dasher) {
                (Some(pattern), Some(set_dashes)) => {
                    set_dashes(&pattern.map(|length| length * OVERSAMPLING));
                    area.draw(&PathElement::new(path(points), paint(style)))?;
                    set_dashes(&[]);
                }
                (Some([dash, gap]), None) => {
                    area.draw(&DashedPathElement::new(path(points), units(dash), units(gap), paint(style)))?
                }
                (None, _) => area.draw(&PathElement::new(path(points), paint(style)))?,
            },
            Shape::Fill(outline, style) => area.draw(&Polygon::new(path(outline), paint(style)))?,
            Shape::Circle(centre, radius, style) => {
                area.draw(&Circle::new(coordinates(*centre), units(*radius), paint(style)))?
            }
            Shape::Text(rect, runs, ink) => {
                for run in runs {
                    let slant = if run.font.symbol { FontStyle::Italic } else { FontStyle::Normal };
                    let font = FontDesc::new(
                        FontFamily::Name(run.font.family()),
                        f64::from(units(run.font.size)),
                        slant,
                    );
                    let style = font.color(&colour(*ink)).pos(Pos::new(HPos::Left, VPos::Center));
                    let at = [rect.left + run.offset[0], rect.centre()[1] + run.offset[1]];
                    area.draw(&Text::new(run.text.as_str(), coordinates(at), style))?;
                }
            }
        }
    }
    area.present()
}

/// Reports the oversampled size, since plotters pulls every point inside the size that a backend gives.
struct Resized<B> {
    backend: B,
    size: (u32, u32),
}

type Drawn<B> = Result<(), DrawingErrorKind<<B as DrawingBackend>::ErrorType>>;

impl<B: DrawingBackend> DrawingBackend for Resized<B> {
    type ErrorType = B::ErrorType;

    fn get_size(&self) -> (u32, u32) {
        self.size
    }

    fn ensure_prepared(&mut self) -> Drawn<B> {
        self.backend.ensure_prepared()
    }

    fn present(&mut self) -> Drawn<B> {
        self.backend.present()
    }

    fn draw_pixel(&mut self, point: BackendCoord, colour: BackendColor) -> Drawn<B> {
        self.backend.draw_pixel(point, colour)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn<B> {
        self.backend.draw_path(path, style)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn<B> {
        self.backend.fill_polygon(path, style)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Drawn<B> {
        self.backend.draw_circle(centre, radius, style, fill)
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn<B> {
        self.backend.draw_text(text, style, at)
    }
}
