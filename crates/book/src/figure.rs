//! A figure as it stands before the engine has loaded, or where scripts do not run.

use anyhow::{Result, ensure};
use bionomic_figures::{Figure, html};
use maud::{Markup, PreEscaped, html};

use crate::source::Manuscript;

/// "Figure 1.3". `home` is the figure's own chapter.
pub fn name(figure: &Figure, home: &Manuscript) -> String {
    let index =
        home.chapter.and_then(|chapter| chapter.figures.iter().position(|known| known.id == figure.id));
    index.map_or(String::new(), |index| format!("Figure\u{A0}{}.{}", home.number, index + 1))
}

pub fn still(figure: &Figure, index: usize) -> String {
    format!("stills/{}-{}.svg", figure.id, index + 1)
}

/// `argument` is `name: point | question`. The point heads the figure's slide, and the question is asked while
/// the slide is veiled. A chapter names its own figures briefly; any other page gives the whole id.
pub fn element(argument: &str, source: &Manuscript, shown: &mut Vec<&'static str>) -> Result<Markup> {
    let (called, point) = argument.split_once(": ").unwrap_or((argument, ""));
    let (point, question) = point.split_once(" | ").unwrap_or((point, ""));
    let figure =
        source.chapter.map_or_else(|| bionomic_papers::figure(called), |chapter| chapter.figure(called))?;
    ensure!(source.chapter.is_none() || !point.is_empty(), "it needs its point, after a colon");
    ensure!(
        source.chapter.is_none() || question.ends_with('?'),
        "it needs a question for its slide, after ` | `"
    );
    shown.push(&figure.id);
    let scene = figure.compute(&figure.defaults())?;
    let wording = figure.wording(&scene);
    let label = name(figure, source);
    Ok(html! {
        // Markdown takes a line for HTML only if it opens with a tag that it knows.
        div.wide {
            p.point { (point) }
            @if !question.is_empty() {
                p.ask hidden { (PreEscaped(figure.labels().html(question))) }
            }
            bionomic-figure id=(figure.id) figure=(figure.id) label=(label) data-state="loading" {
                figure.figure {
                    figcaption { (PreEscaped(html::caption(&label, figure))) }
                    div.pictures {
                        @for (index, picture) in scene.pictures.iter().enumerate() {
                            @let words = wording.plain(&picture.description());
                            div.picture.waiting.(picture.kind()) {
                                noscript { img src={ (source.root()) (still(figure, index)) } alt=(words); }
                            }
                        }
                    }
                    // Empty boxes keep the controls' places, so that the page does not move when they arrive.
                    div.controls {
                        @for control in &figure.controls[..figure.shown] { div.control.(control.kind()) {} }
                    }
                    div.toolbar {}
                    div.findings { (PreEscaped(html::findings(&scene, wording))) }
                    div.actions {}
                }
            }
        }
    })
}
