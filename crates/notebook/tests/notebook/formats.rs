use bionomic_core::{Format, Model};
use bionomic_figures::{AxisSpec, FigureSpec};
use bionomic_notebook::{Link, Notebook};

use crate::{COD, edit, pairs, set};

fn arranged() -> Notebook {
    let mut cod = Notebook::new("Cod", COD);
    let y = AxisSpec { log: true, min: Some(0.1 + 0.2), max: None };
    let spec = FigureSpec {
        view: "plot".into(),
        title: "Catch\n\"now\"".into(),
        plot: vec!["catch".into()],
        y,
        ..FigureSpec::default()
    };
    let id = cod.add(spec).unwrap();
    cod.remove("lab-map");
    set(&mut cod, &id, &[("E", "12000"), ("span", "20"), ("pin.Before", "")]);
    cod
}

#[test]
fn a_link_holds_the_whole_notebook() {
    assert_eq!(Notebook::from_link(&arranged().to_link()), Ok(arranged()));
    assert_eq!(Notebook::new("Cod", COD).to_link().lab, "");
}

#[test]
fn a_file_holds_what_is_on_screen_and_is_still_a_model() {
    let file = arranged().to_file();
    assert_eq!(Model::parse(&file).unwrap().parameters()[0].value, 12_000.0);
    let mut expected = arranged();
    expected.write_values();
    assert_eq!(expected.figures[0].settings, pairs(&[("pin.Before", "E:9000")]));
    for saved in [file.clone(), file.replace('\n', "\r\n"), format!("{file}\n\n"), file.trim_end().into()] {
        assert_eq!(Notebook::from_file("Cod.txt", &saved).unwrap().notebook, expected);
    }
    assert_eq!(Notebook::new("Cod", COD).to_file(), format!("# bionomic-model 1\n{COD}"));
    let ode = Model::read(&arranged().to_ode().unwrap(), Format::Ode).unwrap();
    assert_eq!((ode.parameters()[0].value, ode.span()), (12_000.0, Some((0.0, 20.0))));
}

#[test]
fn a_file_with_a_fault_keeps_the_text_and_the_figures() {
    let mut cod = arranged();
    edit(&mut cod, "catch = q", "catch = (q");
    assert_eq!(Notebook::from_file("Cod.txt", &cod.to_file()).unwrap().notebook, cod);
}

#[test]
fn a_file_whose_figures_are_cut_short_opens_its_model_and_says_so() {
    let file = arranged().to_file();
    for end in file.find("# bionomic-figures 1").unwrap() + 20..file.len() - 1 {
        let opened = Notebook::from_file("Cod.txt", &file[..end]).unwrap();
        assert!(opened.remark.is_some() && opened.notebook.model.contains("E = 12000"), "{}", &file[..end]);
    }
}

#[test]
fn version_1_of_a_file_with_figures_opens() {
    let cod = Notebook::from_file("cod.txt", include_str!("../../../../tests/samples/figures-1.txt"))
        .unwrap()
        .notebook;
    let plot = cod.figure("lab-plot").unwrap();
    assert_eq!((&*plot.title, plot.shown, plot.y.min), ("Landings", 1, Some(10.0)));
    assert_eq!(cod.pairs_for(&plot), pairs(&[("span", "20"), ("pin.Before", "E:9000")]));
}

#[test]
fn version_1_of_a_file_with_a_table_opens() {
    let text = include_str!("../../../../tests/samples/figures-1-data.txt");
    let fit = Notebook::from_file("hake.txt", text).unwrap().notebook.figure("lab-fit").unwrap();
    // SciPy's fit of the hake.
    assert_eq!(fit.compute(&fit.defaults()).unwrap().quantities.get("MSY_fit").map(f64::round), Some(261.0));
}

#[test]
fn version_1_of_a_file_with_roles_sentences_and_a_schedule_opens() {
    let text = include_str!("../../../../tests/samples/figures-1-roles.txt");
    let notebook = Notebook::from_file("quota.txt", text).unwrap().notebook;
    let economy = notebook.figure("lab-economy").unwrap();
    assert_eq!(
        economy.compute(&economy.defaults()).unwrap().quantities.get("B_opt").map(f64::round),
        Some(225.0)
    );
    assert_eq!((economy.says.len(), economy.roles.max), (1, Some(150.0)));
    let race = notebook.figure("lab-race").unwrap();
    let pairs = notebook.pairs_for(&race);
    let (settings, problems) = race.read(pairs.iter().map(|(name, value)| (&**name, &**value)));
    assert_eq!((settings.list("your-schedule")[10], problems), (80.0, Vec::new()));
}

#[test]
fn an_older_links_settings_reach_every_figure() {
    let query = pairs(&[("lab-map.E", "1"), ("lab-paths.E", "2"), ("lab-map.up", "K"), ("utm", "x")]);
    let cod =
        Notebook::from_link(&Link { model: COD.into(), figure: "lab-map".into(), query, ..Link::default() })
            .unwrap();
    assert_eq!((&*cod.name, &cod.values), ("Cod", &pairs(&[("E", "1")])));
    assert_eq!(cod.panel("lab-map").unwrap().settings, pairs(&[("up", "K")]));
}

#[test]
fn a_strangers_layout_is_checked() {
    let many = format!(r#"{{"figures": [{}]}}"#, [r#"{"spec": {"id": "lab-plot"}}"#; 13].join(","));
    for (lab, why) in [
        (r#"{"figures": [{"spec": {"id": "main"}}]}"#, "an id of its own"),
        (r#"{"figures": [{"spec": {"id": "lab-pie"}}]}"#, "no view"),
        (r#"{"figures": [{"spec": {"id": "lab-plot", "colour": 1}}]}"#, "colour"),
        (&many, "holds 12"),
        (&"[".repeat(9_000_000), "9000 kB"),
    ] {
        let fault =
            Notebook::from_link(&Link { model: COD.into(), lab: lab.into(), ..Link::default() }).unwrap_err();
        assert!(fault.0.contains(why), "{fault}");
    }
}
