//! Paints a picture on a canvas, at the screen's own pixel density.

use std::cell::RefCell;
use std::collections::BTreeMap;

use bionomic_decimal::read_decimal;
use bionomic_plot::{
    Drawing, Font, OVERSAMPLING, Picture, Point, Raster, Rect, Theme, estimate_width, render, to_svg_with,
};
use leptos::prelude::{document, window};
use plotters_backend::DrawingBackend;
use wasm_bindgen::{Clamped, JsCast, JsValue};
use web_sys::{CanvasRenderingContext2d, Element, HtmlCanvasElement, ImageData};

/// Labels with changing numbers would fill the cache without end.
const MOST_WIDTHS: usize = 2000;

thread_local! {
    /// Widths at a size of one pixel, by text and by whether it is a symbol.
    static WIDTHS: RefCell<BTreeMap<(String, bool), f64>> = RefCell::default();
}

#[derive(Clone, Copy, PartialEq)]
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
    let zoom = read_decimal(property("--zoom").trim()).unwrap_or(1.0);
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

/// What a canvas shows, so that a picture that a slider leaves alone is not repainted.
#[derive(Default)]
pub struct Shown {
    look: Option<Look>,
    drawing: Drawing,
    /// The drawing's raster. A marker often moves over a map that stays the same.
    image: Option<HtmlCanvasElement>,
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

pub fn context_of(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    canvas.get_context("2d").ok()??.dyn_into().ok()
}

/// Returns the picture's frame, which read-outs and clicks need.
pub fn paint<B: DrawingBackend>(
    canvas: &HtmlCanvasElement,
    picture: &Picture,
    size: Point,
    look @ Look { theme, density }: Look,
    shown: &mut Shown,
    backend: fn(HtmlCanvasElement) -> Option<B>,
) -> Option<Rect> {
    // If painting fails half way, nothing is known of the canvas.
    let before = Some(std::mem::take(shown)).filter(|shown| shown.look == Some(look)).unwrap_or_default();
    let context = context_of(canvas)?;
    let [width, height] = size.map(|length| (length * density).round());
    let drawing = picture.lay_out(size, &|text, font| measure(&context, text, font));
    if drawing == before.drawing {
        *shown = before;
        return Some(drawing.frame);
    }
    if [canvas.width(), canvas.height()] != [width as u32, height as u32] {
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
    }
    let [across, down] = [width / size[0], height / size[1]].map(|scale| scale / OVERSAMPLING);
    context.set_transform(across, 0.0, 0.0, down, 0.0, 0.0).ok()?;
    context.clear_rect(0.0, 0.0, (size[0] + 1.0) * OVERSAMPLING, (size[1] + 1.0) * OVERSAMPLING);
    let kept = before.image.filter(|_| drawing.raster == before.drawing.raster);
    let image = kept.or_else(|| image(drawing.raster.as_ref()?, theme));
    if let Some(image) = &image {
        context.set_global_alpha(1.0);
        blit(&context, image, drawing.frame)?;
    }
    // On lines this thin it looks like a round join, and is far quicker to paint.
    context.set_line_join("bevel");
    context.set_line_cap("round");
    let dasher = |pattern: &[f64]| {
        _ = context
            .set_line_dash(&js_sys::Array::from_iter(pattern.iter().map(|&length| JsValue::from(length))))
    };
    render(&drawing, theme, backend(canvas.clone())?, Some(&dasher)).ok()?;
    *shown = Shown { look: Some(look), drawing, image };
    Some(shown.drawing.frame)
}
