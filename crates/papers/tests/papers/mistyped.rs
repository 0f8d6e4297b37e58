//! A setting's name that does not exist fails the figure that reaches it, and fails here even if none does.

use std::fs;
use std::path::Path;

use bionomic_core::InputError;
use bionomic_figures::{Chapter, Control, Controls, Figure, Memo, Quantities, Scene, Settings, finished};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

fn controls() -> Controls {
    Controls::default().and(Control::slider("effort", "effort", 1.0, 0.0, 9.0))
}

fn showing(value: f64) -> Result<Scene, InputError> {
    Ok(Scene::new(Quantities::default().with("value", value), "{value}"))
}

#[track_caller]
fn assert_names_the_slip<T>(result: Result<T, InputError>) {
    assert_eq!(result.err().unwrap().0, "There is no setting named “efort”. There are: effort.");
}

#[test]
fn a_mistyped_name_is_an_error_each_time_and_only_where_it_is_reached() {
    let figure = Figure::new("slips", "", controls(), |settings| {
        static KEPT: Memo<Settings, f64> = Memo::new(|settings| settings["efort"]);
        showing(match settings.choice("effort") {
            2 => settings["efort"],
            3 => settings.list("efort")[0],
            4 => settings.with(&[("efort", 0.0)])["effort"],
            5 => *KEPT.get(settings.clone()),
            _ => settings.including(&[("price", 7.0)])["price"],
        })
    });
    for effort in [2.0, 3.0, 4.0, 5.0, 5.0] {
        assert_names_the_slip(figure.compute(&figure.defaults().with(&[("effort", effort)])));
        assert_eq!(figure.compute(&figure.defaults()).unwrap().quantities.get("value"), Some(7.0));
    }
    let mut settings = figure.defaults();
    settings.set("efort", 2.0);
    assert_names_the_slip(figure.compute(&settings));
}

#[test]
fn a_mistyped_name_fails_a_job_and_a_chapters_results() {
    let start = |effort: f64| Ok(finished(effort));
    let figure = Figure::heavy(
        "job",
        "",
        controls(),
        |settings| settings["efort"],
        start,
        |_, work| showing(work.output),
    );
    for _ in 0..2 {
        assert_names_the_slip(figure.sketch(&figure.defaults()));
        assert_names_the_slip(figure.compute(&figure.defaults()));
    }
    let chapter =
        Chapter::new("slips", &[], controls(), |settings| Ok(showing(settings["efort"])?.quantities));
    assert_names_the_slip(chapter.results(&chapter.settings(&[]).unwrap()));
}

fn trees(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

/// Finds the names that a chapter's source gives to `Settings`, without running it.
struct Scan(Vec<TokenTree>);

impl Scan {
    /// The string literals in `tree`, and in the constants that it names.
    fn literals(&self, tree: &TokenTree) -> Vec<String> {
        let word = tree.to_string();
        match tree {
            TokenTree::Group(group) => {
                trees(group.stream()).iter().flat_map(|tree| self.literals(tree)).collect()
            }
            TokenTree::Literal(_) if word.starts_with('"') => vec![word.trim_matches('"').into()],
            TokenTree::Ident(_) => {
                let is = |tree: &TokenTree, word: &str| match tree {
                    TokenTree::Group(_) => false,
                    _ => tree.to_string() == word,
                };
                let place = self.0.windows(2).position(|pair| is(&pair[0], "const") && is(&pair[1], &word));
                let item = place.map_or(&[][..], |place| &self.0[place..]);
                let value = item.iter().skip_while(|tree| !is(tree, "=")).take_while(|tree| !is(tree, ";"));
                value.flat_map(|tree| self.literals(tree)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// `list` is the statement's latest array of strings, which is where `["p", "c"].map(|name| settings[name])` has its names.
    fn names(&self, tokens: &[TokenTree], mut list: Vec<String>) -> Vec<String> {
        let mut names = Vec::new();
        let mut before = String::new();
        for token in tokens {
            let TokenTree::Group(group) = token else {
                before += &token.to_string();
                if before.ends_with([';', ',']) {
                    list.clear();
                }
                continue;
            };
            let inside = trees(group.stream());
            let is_array = group.delimiter() == Delimiter::Bracket;
            let follows = |endings: &[&str]| endings.iter().any(|ending| before.ends_with(ending));
            let is_read = match group.delimiter() {
                Delimiter::Bracket => follows(&["settings"]),
                Delimiter::Parenthesis if follows(&[".with"]) => {
                    let arguments = group.stream().to_string();
                    arguments.starts_with('&') && !arguments.contains('!')
                }
                Delimiter::Parenthesis => follows(&[
                    "settings.get",
                    "settings.list",
                    "settings.set",
                    "settings.set_list",
                    ".values",
                    ".choice",
                    ".including",
                    ".require_positive",
                    "::sweeping",
                ]),
                _ => false,
            };
            if is_read {
                let given = self.literals(token);
                names.extend(if given.is_empty() { list.clone() } else { given });
            } else if is_array && inside.iter().step_by(2).all(|item| matches!(item, TokenTree::Literal(_))) {
                list = self.literals(token);
            } else {
                let is_block = group.delimiter() == Delimiter::Brace;
                names.extend(self.names(&inside, if is_block { Vec::new() } else { list.clone() }));
            }
            before.clear();
        }
        names
    }
}

fn names_in(source: &str) -> Vec<String> {
    let scan = Scan(trees(source.parse().unwrap()));
    scan.names(&scan.0, Vec::new())
}

#[test]
fn the_scan_finds_a_name_in_a_branch_that_never_runs() {
    let source = r#"
        const STARTS: [&str; 2] = ["a", "b"];
        fn draw(settings: &Settings) {
            if false {
                settings.values(STARTS)[0] + settings["c"] + settings.get("d").unwrap_or(quantities.get("no"));
                ["e", "f"].map(|name| settings[name]);
                settings.with(&[("g", 0.0)]).choice("h");
                quantities.with("no", 1.0).with(&format!("no"), 2.0);
            }
        }"#;
    assert_eq!(names_in(source).concat(), "abcdefgh");
}

#[test]
fn a_chapters_source_names_only_its_own_settings() {
    let mut strangers = Vec::new();
    for chapter in bionomic_papers::chapters() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(chapter.id.replace('-', "_"));
        let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        let rust = files.filter(|path| path.extension().is_some_and(|ending| ending == "rs"));
        let names = names_in(&rust.map(|path| fs::read_to_string(path).unwrap()).collect::<String>());
        assert!(names.len() > 20, "the scan finds too little in {}", chapter.id);
        let mut known = Vec::from_iter(chapter.figures.iter().map(Figure::defaults));
        known.push(chapter.settings(&[]).unwrap());
        let is_unknown = |name: &String| known.iter().all(|settings| settings.get(name).is_none());
        strangers
            .extend(names.into_iter().filter(is_unknown).map(|name| format!("{name} in {}", chapter.id)));
    }
    assert!(strangers.is_empty(), "no figure has these settings: {}", strangers.join(", "));
}
