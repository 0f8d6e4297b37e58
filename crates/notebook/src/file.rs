//! A notebook as a file: a model's text that any reader of the language can take, with its figures in a last comment.

use bionomic_core::{Format, InputError, Model};
use bionomic_figures::lab::Lab;

use crate::Notebook;
use crate::layout::{Layout, Panel};

const HEADER: &str = "# bionomic-model ";
const FOOTER: &str = "# bionomic-figures ";
/// A text somewhat past the language's limit still opens, to be cut down.
const MOST_BYTES: usize = 400_000;
const VERSION: &str = "1";

pub struct Opened {
    pub notebook: Notebook,
    /// Why its figures were left out, if they were.
    pub remark: Option<InputError>,
}

fn check_version(version: &str) -> Result<(), InputError> {
    match version.trim().parse::<u32>() {
        Ok(later @ 2..) => Err(InputError(format!(
            "It is in format {later}, and this copy of the book reads format {VERSION}."
        ))),
        _ => Ok(()),
    }
}

fn read_footer(footer: &str) -> Result<Layout, InputError> {
    let (version, json) = footer
        .trim_end()
        .split_once(' ')
        .ok_or_else(|| InputError("Its last line has been cut short.".into()))?;
    check_version(version)?;
    // A word processor curls the quotes.
    Layout::read(json).or_else(|fault| Layout::read(&json.replace(['“', '”'], "\"")).map_err(|_| fault))
}

impl Notebook {
    pub fn to_file(&self) -> String {
        let mut saved = self.clone();
        saved.write_values();
        // Sliders and figures mean nothing without a model that can be read.
        let is_bare = saved.values.is_empty() && saved.figures == Panel::standard();
        let good = if saved.text == saved.model || is_bare { String::new() } else { saved.model };
        let layout = Layout { values: saved.values, figures: saved.figures, good, data: saved.data }.write();
        let footer = if layout.is_empty() { layout } else { format!("\n{FOOTER}{VERSION} {layout}\n") };
        format!("{HEADER}{VERSION}\n{}{footer}", saved.text)
    }

    pub fn to_ode(&self) -> Result<String, InputError> {
        let lab = Lab::read(&self.text).map_err(|faults| InputError(faults[0].to_string()))?;
        let settings = self.settings();
        let Some(span) = settings.get("span") else { return lab.system(&settings).to_ode() };
        let (from, to) = lab.model.span().unwrap_or((0.0, 1.0));
        let printed = lab.system(&settings).to_text();
        let untimed =
            String::from_iter(printed.split_inclusive('\n').filter(|line| !line.starts_with("time [")));
        let timed = Model::parse(&format!("{untimed}time [{from}, {}]", from + span * (to - from).signum()));
        timed.map_err(|faults| InputError(faults[0].to_string()))?.system().to_ode()
    }

    /// Takes our own files, plain text, and XPPAUT's, which is known by its name.
    pub fn from_file(file_name: &str, text: &str) -> Result<Opened, InputError> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let is_ode = [".ode", ".ode.txt"].iter().any(|ending| file_name.to_lowercase().ends_with(ending));
        let stem = file_name.strip_suffix(".txt").unwrap_or(file_name);
        let name = if is_ode || stem == file_name {
            stem.rsplit_once('.').map_or(stem, |parts| parts.0)
        } else {
            stem
        };
        if is_ode {
            let model =
                Model::read(&text, Format::Ode).map_err(|faults| InputError(faults[0].to_string()))?;
            return Ok(Opened { notebook: Self::new(name, &model.system().to_text()), remark: None });
        }
        if text.trim().is_empty() || text.contains('\0') {
            return Err(InputError(
                if text.contains('\0') { "It is not a text file." } else { "It is empty." }.into(),
            ));
        }
        let header = text.trim_start().strip_prefix(HEADER).and_then(|rest| rest.split_once('\n'));
        let (version, body) =
            header.filter(|parts| parts.0.trim().parse::<u32>().is_ok()).unwrap_or((VERSION, &text));
        check_version(version)?;

        let own = body.rfind(FOOTER).unwrap_or(body.len());
        if own > MOST_BYTES {
            return Err(InputError(format!("It has {} kB, and a model may have 100 kB.", own / 1000)));
        }

        // The reader may have added lines below it.
        let Some((above, rest)) = body.rsplit_once(&format!("\n{FOOTER}")) else {
            return Ok(Opened { notebook: Self::new(name, body), remark: None });
        };
        let (footer, below) = rest.split_once('\n').unwrap_or((rest, ""));
        Ok(match read_footer(footer) {
            Ok(Layout { values, figures, good, data }) => {
                let text = if below.trim().is_empty() { above.into() } else { format!("{above}\n{below}") };
                let mut notebook = Self { values, figures, data, ..Self::new(name, &text) };
                if notebook.model.is_empty() && Lab::read(&good).is_ok() {
                    notebook.model = good;
                }
                Opened { notebook, remark: None }
            }
            Err(fault) => Opened { notebook: Self::new(name, body), remark: Some(fault) },
        })
    }
}
