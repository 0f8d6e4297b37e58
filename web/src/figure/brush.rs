//! A plotters backend for live pictures, which sets a colour or a font only when it changes.

use std::convert::Infallible;
use std::f64::consts::TAU;

use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::canvas::context_of;

type Drawn = Result<(), DrawingErrorKind<Infallible>>;
type Rgb = (u8, u8, u8);

/// Each field is what the context was last given. Text is always set from the middle of its left edge.
pub struct Brush {
    context: CanvasRenderingContext2d,
    stroke: Option<Rgb>,
    fill: Option<Rgb>,
    opacity: Option<f64>,
    width: Option<u32>,
    /// A size, a slant and a family.
    font: (u32, String, String),
}

fn changes<T: Copy + PartialEq>(last: &mut Option<T>, now: T) -> bool {
    last.replace(now) != Some(now)
}

fn hex((red, green, blue): Rgb) -> String {
    format!("#{:06x}", u32::from_be_bytes([0, red, green, blue]))
}

impl Brush {
    pub fn on(canvas: HtmlCanvasElement) -> Option<Self> {
        let context = context_of(&canvas)?;
        context.set_text_baseline("middle");
        Some(Self { context, stroke: None, fill: None, opacity: None, width: None, font: Default::default() })
    }

    fn fade(&mut self, opacity: f64) {
        if changes(&mut self.opacity, opacity) {
            self.context.set_global_alpha(opacity);
        }
    }

    fn dip(&mut self, colour: BackendColor) {
        self.fade(colour.alpha);
        if changes(&mut self.fill, colour.rgb) {
            self.context.set_fill_style_str(&hex(colour.rgb));
        }
    }

    fn trace(&self, path: impl IntoIterator<Item = BackendCoord>) {
        self.context.begin_path();
        // The first `lineTo` of a path only moves.
        path.into_iter().for_each(|(x, y)| self.context.line_to(x.into(), y.into()));
    }

    fn finish(&mut self, style: &impl BackendStyle, is_filled: bool) -> Drawn {
        let colour = style.color();
        if is_filled {
            self.dip(colour);
            self.context.fill();
            return Ok(());
        }
        self.fade(colour.alpha);
        if changes(&mut self.stroke, colour.rgb) {
            self.context.set_stroke_style_str(&hex(colour.rgb));
        }
        if changes(&mut self.width, style.stroke_width()) {
            self.context.set_line_width(style.stroke_width().into());
        }
        self.context.stroke();
        Ok(())
    }
}

impl DrawingBackend for Brush {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.context.canvas().map_or((0, 0), |canvas| (canvas.width(), canvas.height()))
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Drawn {
        self.dip(colour);
        self.context.fill_rect(x.into(), y.into(), 1.0, 1.0);
        Ok(())
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        self.trace(path);
        self.finish(style, false)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        self.trace(path);
        self.finish(style, true)
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        (x, y): BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Drawn {
        self.context.begin_path();
        // It throws only on a negative radius.
        _ = self.context.arc(x.into(), y.into(), radius.into(), 0.0, TAU);
        self.finish(style, fill)
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, (x, y): BackendCoord) -> Drawn {
        let (slant, family) = (style.style(), style.family());
        let font @ (size, slant, family) = (style.size() as u32, slant.as_str(), family.as_str());
        if font != (self.font.0, &self.font.1, &self.font.2) {
            self.context.set_font(&format!("{slant} {size}px {family}"));
            self.font = (size, slant.into(), family.into());
        }
        self.dip(style.color());
        _ = self.context.fill_text(text, x.into(), y.into());
        Ok(())
    }
}
