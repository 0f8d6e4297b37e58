use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use bionomic_notebook::{Desk, Gesture, Notebook, Place, Refusal, Shelf, Store};

use crate::{COD, pairs};

/// One browser's storage, which its tabs share.
#[derive(Clone, Default)]
struct Browser {
    items: Rc<RefCell<BTreeMap<String, String>>>,
    refusal: Rc<Cell<Option<Refusal>>>,
}

impl Store for Browser {
    fn keys(&self) -> Vec<String> {
        self.items.borrow().keys().cloned().collect()
    }

    fn get(&self, key: &str) -> Option<String> {
        self.items.borrow().get(key).cloned()
    }

    fn set(&self, key: &str, value: &str) -> Result<(), Refusal> {
        self.refusal.get().map_or(Ok(()), Err)?;
        self.items.borrow_mut().insert(key.into(), value.into());
        Ok(())
    }

    fn remove(&self, key: &str) {
        self.items.borrow_mut().remove(key);
    }
}

thread_local!(static NOW: Cell<u64> = const { Cell::new(1_000_000) });

fn starter() -> Notebook {
    Notebook::new("Starter", "x' = -x")
}

impl Browser {
    fn visit(&self, place: Place, linked: Option<Notebook>) -> Desk {
        Desk::new(Shelf::new(Box::new(self.clone())), place, || NOW.get(), linked, starter())
    }

    fn tab(&self, tab: &str) -> Desk {
        self.visit(Place { tab: tab.into(), id: String::new() }, None)
    }

    fn texts(&self) -> Vec<String> {
        Shelf::new(Box::new(self.clone())).entries().into_iter().map(|entry| entry.notebook.text).collect()
    }
}

fn type_in(desk: &mut Desk, text: &str, after: u64) {
    NOW.set(NOW.get() + after);
    desk.change(Gesture::Typing, |notebook| notebook.text = text.into());
    desk.read_text();
}

#[test]
fn opening_overwrites_nothing_and_undo_crosses_it() {
    let browser = Browser::default();
    let mut desk = browser.tab("a");
    assert!(browser.texts().is_empty());
    type_in(&mut desk, "x' = 1 +", 1000);
    NOW.set(NOW.get() + 1000);
    desk.open(Notebook::new("Cod", COD));
    type_in(&mut desk, "y' = 2", 1000);
    assert_eq!(browser.texts(), ["y' = 2", "x' = 1 +"]);
    for expected in [COD, "x' = 1 +", "x' = -x"] {
        desk.undo();
        assert_eq!(desk.notebook().text, expected);
    }
    (0..3).for_each(|_| desk.redo());
    assert_eq!((&*desk.notebook().model, desk.history()), ("y' = 2", [true, false]));
}

#[test]
fn a_burst_of_keys_is_one_step() {
    let mut desk = Browser::default().tab("a");
    ["x' = -x/", "x' = -x/2"].iter().for_each(|text| type_in(&mut desk, text, 100));
    type_in(&mut desk, "x' = -x/25", 2000);
    for expected in ["x' = -x/2", "x' = -x"] {
        desk.undo();
        assert_eq!(desk.notebook().model, expected);
    }
}

#[test]
fn a_deleted_model_can_be_brought_back() {
    let browser = Browser::default();
    let mut desk = browser.tab("a");
    desk.open(Notebook::new("Cod", COD));
    let cod = desk.place().id.clone();
    desk.open(starter());
    desk.remove(&cod);
    assert_eq!(browser.texts(), ["x' = -x"]);
    desk.undo();
    assert!(browser.texts().contains(&COD.into()));
}

#[test]
fn whatever_two_tabs_do_each_ones_latest_work_is_on_the_shelf() {
    let mut random = fastrand::Rng::with_seed(7);
    for round in 0..60 {
        let browser = Browser::default();
        type_in(&mut browser.tab("first"), "x' = 0", 1000);
        let mut tabs = ["a", "b"].map(|tab| browser.tab(tab));
        for step in 0..25 {
            let which = random.usize(..2);
            let before = browser.texts();
            let desk = &mut tabs[which];
            let own = desk.notebook().text.clone();
            match random.usize(..6) {
                0 => desk.undo(),
                1 => desk.redo(),
                2 => desk.open_entry(&random.choice(desk.shelf().entries()).unwrap().id),
                3 => desk.open(starter()),
                _ => {
                    type_in(desk, &format!("x' = {round}.{step} # {which}"), random.u64(..2000));
                    assert!(browser.texts().contains(&desk.notebook().text));
                }
            }
            // A tab replaces only what it has on its own screen.
            assert!(
                before.iter().all(|text| *text == own || browser.texts().contains(text)),
                "{round} {step}"
            );
        }
    }
}

#[test]
fn a_reload_returns_to_its_own_model_faults_and_all() {
    let browser = Browser::default();
    let mut desk = browser.tab("a");
    type_in(&mut desk, "x' = 1", 1000);
    let address = Notebook::from_link(&desk.notebook().to_link()).ok();
    type_in(&mut desk, "x' = 2 +", 1000);
    browser.tab("b").open(Notebook::new("Cod", COD));
    assert_eq!(browser.visit(desk.place().clone(), address).notebook(), desk.notebook());
    assert_eq!(browser.texts().len(), 2);
}

#[test]
fn the_draft_of_version_1_moves_onto_the_shelf_only_when_there_is_room() {
    let browser = Browser::default();
    browser.set("bionomic.draft.v1", r#"{"text": "x' = 3 -", "good": "x' = 3"}"#).unwrap();
    for refusal in [Some(Refusal::Full), None, None] {
        browser.refusal.set(refusal);
        let desk = browser.tab("a");
        assert_eq!([&*desk.notebook().text, &desk.notebook().model], ["x' = 3 -", "x' = 3"]);
        assert_eq!(browser.get("bionomic.draft.v1").is_some(), refusal.is_some());
    }
    assert_eq!(browser.texts(), ["x' = 3 -"]);
}

#[test]
fn version_1_of_the_shelf_opens_and_a_later_entry_is_left_alone() {
    let browser = Browser::default();
    browser.set("bionomic.shelf.v1.old", include_str!("../../../../tests/samples/shelf-1.json")).unwrap();
    browser.set("bionomic.shelf.v1.later", "{}").unwrap();
    let notebook = browser.tab("a").notebook().clone();
    assert_eq!(
        notebook.pairs_for(&notebook.figure("lab-paths").unwrap()),
        pairs(&[("k", "3"), ("pin.Low", "k:1")])
    );
    assert_eq!(browser.get("bionomic.shelf.v1.later").unwrap(), "{}");
}

#[test]
fn full_storage_is_reported_and_loses_nothing_while_the_page_lasts() {
    let browser = Browser::default();
    let mut desk = browser.tab("a");
    browser.refusal.set(Some(Refusal::Full));
    type_in(&mut desk, "x' = 1", 1000);
    desk.open(Notebook::new("Cod", COD));
    assert_eq!((desk.shelf().refusal(), desk.shelf().entries().len()), (Some(Refusal::Full), 2));
    browser.refusal.set(None);
    type_in(&mut desk, "x' = 2", 1000);
    assert_eq!((desk.shelf().refusal(), browser.texts()), (None, vec!["x' = 2".into(), "x' = 1".into()]));
}
