//! Paints a picture on a canvas, at the screen's own pixel density.

use std::cell::RefCell;
use std::collections::BTreeMap;

use bionomic_plot::{Font, OVERSAMPLING, Picture, Point, Raster, Rect, Theme, estimate_width, render};
use leptos::prelude::{document, window};
use plotters_canvas::CanvasBackend;
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, Element, HtmlCanvasElement, ImageData};

/// Labels with changing numbers would fill the cache without end.
const MOST_WIDTHS: usize = 2000;

thread_local! {
    /// Widths at a size of one pixel, by text and by whether it is a symbol.
    static WIDTHS: RefCell<BTreeMap<(String, bool), f64>> = RefCell::default();
}

/// Reads the element's theme, and forgets the widths that may have been measured before a font arrived.
pub fn appearance(element: &Element) -> Theme {
    WIDTHS.take();
    let style = window().get_computed_style(element).ok().flatten();
    let name = style.and_then(|style| style.get_property_value("--theme").ok());
    if name.is_some_and(|name| name.trim() == "dark") { Theme::Dark } else { Theme::Light }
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

/// Stretches an image over the frame, with the browser's own smoothing.
fn blit(context: &CanvasRenderingContext2d, raster: &Raster, frame: Rect, theme: Theme) -> Option<()> {
    let small: HtmlCanvasElement = document().create_element("canvas").ok()?.dyn_into().ok()?;
    let [columns, rows] = raster.size.map(|count| count as u32);
    small.set_width(columns);
    small.set_height(rows);
    // The image is a view of these bytes, so they must outlive it.
    let bytes = raster.rgba(theme);
    let pixels = ImageData::new_with_u8_clamped_array(Clamped(&bytes), columns).ok()?;
    context_of(&small)?.put_image_data(&pixels, 0.0, 0.0).ok()?;
    let [x, y, width, height] =
        [frame.left, frame.top, frame.width(), frame.height()].map(|length| length * OVERSAMPLING);
    let [across, down] = [columns, rows].map(|count| f64::from(count - 1));
    context
        .draw_image_with_html_canvas_element_and_sw_and_sh_and_dx_and_dy_and_dw_and_dh(
            &small, 0.5, 0.5, across, down, x, y, width, height,
        )
        .ok()
}

fn context_of(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    canvas.get_context("2d").ok()??.dyn_into().ok()
}

/// Returns the picture's frame, which read-outs and clicks need.
pub fn paint(canvas: &HtmlCanvasElement, picture: &Picture, size: Point, theme: Theme) -> Option<Rect> {
    let context = context_of(canvas)?;
    let [width, height] = size.map(|length| (length * window().device_pixel_ratio()).round());
    if [canvas.width(), canvas.height()] != [width as u32, height as u32] {
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
    }
    let drawing = picture.lay_out(size, &|text, font| measure(&context, text, font));
    let [across, down] = [width / size[0] / OVERSAMPLING, height / size[1] / OVERSAMPLING];
    context.set_transform(across, 0.0, 0.0, down, 0.0, 0.0).ok()?;
    context.clear_rect(0.0, 0.0, size[0] * OVERSAMPLING, size[1] * OVERSAMPLING);
    if let Some(raster) = &drawing.raster {
        blit(&context, raster, drawing.frame, theme)?;
    }
    context.set_line_join("round");
    context.set_line_cap("round");
    render(&drawing, theme, CanvasBackend::with_canvas_object(canvas.clone())?).ok()?;
    Some(drawing.frame)
}
