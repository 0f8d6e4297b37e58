use bionomic_core::Model;
use bionomic_figures::FigureSpec;
use bionomic_notebook::{MOST_FIGURES, Notebook};

use crate::{COD, edit, pairs, set};

#[test]
fn a_slider_is_shared_and_a_choice_is_not() {
    let mut cod = Notebook::new("Cod", COD);
    set(&mut cod, "lab-bifurcation", &[("E", "12000"), ("vary", "r")]);
    assert_eq!(cod.pairs_for(&cod.figure("lab-paths").unwrap()), pairs(&[("E", "12000")]));
    // This one has no slider for E, and does not put it back.
    set(&mut cod, "lab-policy", &[("p", "3")]);
    assert_eq!(cod.values, pairs(&[("E", "12000"), ("p", "3")]));
}

#[test]
fn an_edit_moves_only_its_own_slider_and_no_scenario() {
    let mut cod = Notebook::new("Cod", COD);
    set(&mut cod, "lab-paths", &[("E", "12000"), ("p", "3"), ("pin.Cheap", "p:1")]);
    edit(&mut cod, "par E = 9000", "par E = (");
    assert_eq!(cod.model, COD);
    edit(&mut cod, "par E = (", "par E = 7000");
    assert_eq!(
        cod.pairs_for(&cod.figure("lab-paths").unwrap()),
        pairs(&[("p", "3"), ("pin.Cheap", "p:1,E:9000")])
    );
}

#[test]
fn values_are_written_in_place_and_the_slider_keeps_its_ends() {
    let mut cod = Notebook::new("Cod", COD);
    set(&mut cod, "lab-paths", &[("E", "12000"), ("r", "0.75"), ("x_0", "5")]);
    cod.write_values();
    let expected =
        COD.replace("par E = 9000, r = 0.5", "par E = 12000 [0, 27000], r = 0.75") + "init x = 5\n";
    assert_eq!((cod.text, cod.values), (expected, Vec::new()));
}

#[test]
fn a_class_is_written_in_its_list() {
    let text = "n[a]' = -m[a] n[a] for a in 1..3\npar m[1..3] = 0.8, 0.4, 0.2 [0, 1]";
    let mut notebook = Notebook::new("", text);
    notebook.values = [("m[2]".into(), "0.55".into())].into();
    assert_eq!(notebook.model_as_set(), text.replace("0.4", "0.55"));
}

#[test]
fn whatever_the_notation_the_written_model_has_the_sliders_values() {
    let mut random = fastrand::Rng::with_seed(3);
    for text in [
        "x' = a - b x; par a = 2*3, b = 2; init x = 1",
        "x' = a - b*x\npar a = 2\npar b = 400,000\nx(0) = 1",
        r"\frac{dx}{dt} = a - b x; par a = 2e-1, b = 1/3; x(0) = 1",
        "x(t+1) = a - b x # a = 1\npar a = 2 [0, 9] \"a = 3\", b = 2",
    ] {
        for _ in 0..10 {
            let mut notebook = Notebook::new("", text);
            let [a, b, x] = [(); 3].map(|()| random.f64() / 2.0);
            notebook.values =
                [("a", a), ("b", b), ("x_0", x)].map(|(name, value)| (name.into(), value.to_string())).into();
            let model = Model::parse(&notebook.model_as_set()).expect(text);
            assert_eq!(
                (model.system().parameters(), model.system().initial()),
                (&[a, b][..], &[x][..]),
                "{text}"
            );
        }
    }
}

#[test]
fn a_chosen_slider_that_leaves_the_model_comes_back_with_it() {
    let mut cod = Notebook::new("Cod", COD);
    cod.restyle("lab-paths", |spec| spec.sliders = Some(vec!["K".into(), "p".into()]));
    edit(&mut cod, "K", "cap");
    assert_eq!(cod.figure("lab-paths").unwrap().shown, 1);
    edit(&mut cod, "cap", "K");
    assert_eq!(cod.figure("lab-paths").unwrap().shown, 2);
}

#[test]
fn figures_get_ids_of_their_own_up_to_the_limit() {
    let mut cod = Notebook::new("Cod", COD);
    let mut add = || cod.add(FigureSpec { view: "paths".into(), ..FigureSpec::default() });
    assert_eq!([add().unwrap(), add().unwrap()], ["lab-paths-2", "lab-paths-3"]);
    assert_eq!((0..20).flat_map(|_| add()).count(), MOST_FIGURES - 7);
}

#[test]
fn a_scenario_keeps_its_model_for_just_as_long_as_the_equations_differ() {
    let mut cod = Notebook::new("Cod", COD);
    set(&mut cod, "lab-paths", &[("pin.Before", "p:1")]);
    let pinned = |cod: &Notebook| cod.panel("lab-paths").unwrap().settings[0].1.clone();
    edit(&mut cod, "# Cod, in tonnes", "profit = z rent; par z = 2");
    assert_eq!(pinned(&cod), "p:1");
    let own = format!("p:1|{}", cod.model);
    for (from, to) in [
        ("- catch", "- catch - 20"),
        ("c = 4", "c = 5"),
        (" - 20", "; hold x >= 9"),
        ("hold x >= 9", "time [1990, 2040]"),
    ] {
        edit(&mut cod, from, to);
        assert_eq!((pinned(&cod), &cod.model), (own.clone(), &cod.text));
    }
    edit(&mut cod, "time [1990, 2040]", "");
    assert_eq!(pinned(&cod), "p:1,c:4");
}
