//! A figure as it stands before the engine has loaded, or where scripts do not run.

use anyhow::{Result, ensure};
use bionomic_figures::Figure;
use bionomic_figures::html::{self, escape};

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
pub fn element(argument: &str, source: &Manuscript, shown: &mut Vec<&'static str>) -> Result<String> {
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
    let pictures = scene.pictures.iter().enumerate().map(|(index, picture)| {
        let (source, words) = (
            format!("{}{}", source.root(), still(figure, index)),
            escape(&wording.plain(&picture.description())),
        );
        format!(
            r#"<div class="picture waiting {}"><noscript><img src="{source}" alt="{words}"></noscript></div>"#,
            picture.kind()
        )
    });
    // Empty boxes keep the controls' places, so that the page does not move when they arrive.
    let controls = figure.controls[..figure.shown]
        .iter()
        .map(|control| format!(r#"<div class="control {}"></div>"#, control.kind()));
    let label = name(figure, source);
    Ok(format!(
        concat!(
            // Markdown takes a line for HTML only if it opens with a tag that it knows.
            r#"<div class="wide"><p class="point">{point}</p>{ask}<bionomic-figure id="{id}" figure="{id}" label="{label}" data-state="loading"><figure class="figure">"#,
            r#"<figcaption>{caption}</figcaption><div class="pictures">{pictures}</div><div class="controls">{controls}</div>"#,
            r#"<div class="toolbar"></div><div class="findings">{findings}</div><div class="actions"></div></figure></bionomic-figure></div>"#
        ),
        id = figure.id,
        label = label,
        point = escape(point),
        ask = match question {
            "" => String::new(),
            _ => format!(r#"<p class="ask" hidden>{}</p>"#, figure.labels().html(question)),
        },
        caption = html::caption(&label, figure),
        pictures = pictures.collect::<String>(),
        controls = controls.collect::<String>(),
        findings = html::findings(&scene, wording),
    ))
}
