//! Paints a picture on a canvas, at the screen's own pixel density.

use std::cell::RefCell;
use std::collections::BTreeMap;

use bionomic_plot::{
    Font, OVERSAMPLING, Picture, Point, Raster, Rect, Theme, estimate_width, render, to_svg_with,
};
use leptos::prelude::{document, window};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::{Clamped, JsCast, JsValue};
use web_sys::{CanvasRenderingContext2d, Element, HtmlCanvasElement, ImageData};

/// Labels with changing numbers would fill the cache without end.
const MOST_WIDTHS: usize = 2000;

thread_local! {
    /// Widths at a size of one pixel, by text and by whether it is a symbol.
    static WIDTHS: RefCell<BTreeMap<(String, bool), f64>> = RefCell::default();
}

#[derive(Clone, Copy)]
pub struct Look {
    pub theme: Theme,
    /// Device pixels to a CSS pixel.
    pub density: f64,
}

impl Look {
    pub const PAPER: Self = Self { theme: Theme::Light, density: 1.0 };
}

/// Reads the element's theme and zoom, and forgets the widths that may have been measured before a font arrived.
pub fn appearance(element: &Element) -> Look {
    WIDTHS.take();
    let style = window().get_computed_style(element).ok().flatten();
    let property =
        |name: &str| style.as_ref().and_then(|style| style.get_property_value(name).ok()).unwrap_or_default();
    let zoom = property("--zoom").trim().parse().unwrap_or(1.0);
    Look {
        theme: if property("--theme").trim() == "dark" { Theme::Dark } else { Theme::Light },
        density: zoom * window().device_pixel_ratio(),
    }
}

fn measure(context: &CanvasRenderingContext2d, text: &str, font: Font) -> f64 {
    const SIZE: f64 = 100.0;
    let afresh = || {
        context.set_font(&format!(
            "{} {SIZE}px {}",
            if font.symbol { "italic" } else { "normal" },
            font.family()
        ));
        context
            .measure_text(text)
            .map_or(estimate_width(text, font) / font.size, |metrics| metrics.width() / SIZE)
    };
    WIDTHS.with_borrow_mut(|widths| {
        if widths.len() > MOST_WIDTHS {
            widths.clear();
        }
        font.size * *widths.entry((text.into(), font.symbol)).or_insert_with(afresh)
    })
}

fn blank() -> Option<HtmlCanvasElement> {
    document().create_element("canvas").ok()?.dyn_into().ok()
}

fn image(raster: &Raster, theme: Theme) -> Option<HtmlCanvasElement> {
    let small = blank()?;
    let [columns, rows] = raster.size.map(|count| count as u32);
    small.set_width(columns);
    small.set_height(rows);
    // The image is a view of these bytes, so they must outlive it.
    let bytes = raster.rgba(theme);
    let pixels = ImageData::new_with_u8_clamped_array(Clamped(&bytes), columns).ok()?;
    context_of(&small)?.put_image_data(&pixels, 0.0, 0.0).ok()?;
    Some(small)
}

pub fn svg(picture: &Picture, size: Point) -> Option<String> {
    let context = context_of(&blank()?)?;
    let drawing = picture.lay_out(size, &|text, font| measure(&context, text, font));
    Some(to_svg_with(&drawing, Theme::Light, &|raster| {
        image(raster, Theme::Light).and_then(|image| image.to_data_url().ok()).unwrap_or_default()
    }))
}

/// A picture's last image. A marker often moves over a map that stays the same.
#[derive(Default)]
pub struct Backdrop(Option<(Raster, Theme, HtmlCanvasElement)>);

impl Backdrop {
    fn image(&mut self, raster: Raster, theme: Theme) -> Option<&HtmlCanvasElement> {
        if self.0.as_ref().is_none_or(|last| last.1 != theme || last.0 != raster) {
            self.0 = image(&raster, theme).map(|image| (raster, theme, image));
        }
        self.0.as_ref().map(|last| &last.2)
    }
}

/// Stretches an image over the frame, with the browser's own smoothing.
fn blit(context: &CanvasRenderingContext2d, small: &HtmlCanvasElement, frame: Rect) -> Option<()> {
    let [x, y, width, height] =
        [frame.left, frame.top, frame.width(), frame.height()].map(|length| length * OVERSAMPLING);
    let [across, down] = [small.width(), small.height()].map(|count| f64::from(count - 1));
    context
        .draw_image_with_html_canvas_element_and_sw_and_sh_and_dx_and_dy_and_dw_and_dh(
            small, 0.5, 0.5, across, down, x, y, width, height,
        )
        .ok()
}

fn context_of(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    canvas.get_context("2d").ok()??.dyn_into().ok()
}

/// Returns the picture's frame, which read-outs and clicks need.
pub fn paint(
    canvas: &HtmlCanvasElement,
    picture: &Picture,
    size: Point,
    Look { theme, density }: Look,
    backdrop: &mut Backdrop,
) -> Option<Rect> {
    let context = context_of(canvas)?;
    let [width, height] = size.map(|length| (length * density).round());
    if [canvas.width(), canvas.height()] != [width as u32, height as u32] {
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
    }
    let mut drawing = picture.lay_out(size, &|text, font| measure(&context, text, font));
    let [across, down] = [width / size[0] / OVERSAMPLING, height / size[1] / OVERSAMPLING];
    context.set_transform(across, 0.0, 0.0, down, 0.0, 0.0).ok()?;
    context.clear_rect(0.0, 0.0, size[0] * OVERSAMPLING, size[1] * OVERSAMPLING);
    if let Some(raster) = drawing.raster.take() {
        blit(&context, backdrop.image(raster, theme)?, drawing.frame)?;
    }
    // On lines this thin it looks like a round join, and is far quicker to paint.
    context.set_line_join("bevel");
    context.set_line_cap("round");
    let dasher = |pattern: &[f64]| {
        _ = context
            .set_line_dash(&js_sys::Array::from_iter(pattern.iter().map(|&length| JsValue::from(length))))
    };
    render(&drawing, theme, CanvasBackend::with_canvas_object(canvas.clone())?, Some(&dasher)).ok()?;
    Some(drawing.frame)
}
