//! Compiles a model's tapes to wasm at run time.
//!
//! Each becomes a module of one function, which shares this program's memory and is put in its table of functions. So
//! it is called with no JavaScript between. The program must be linked with `--growable-table`.

mod batch;
mod calls;
mod module;
mod single;

use std::cell::{Cell, RefCell};

use bionomic_core::machine::{self, Code, LANES, Program, Shape};
use js_sys::{Array, Function, Object, Reflect, Uint8Array, WebAssembly};
use wasm_bindgen::prelude::*;

/// A longer function takes a browser longer to optimise than it saves.
const MOST_STEPS: usize = 20_000;

type Entry = extern "C" fn(*mut f64, usize);

thread_local! {
    /// Places in the table whose code has been freed.
    static FREE: RefCell<Vec<u32>> = RefCell::default();
    /// Whether a single program, and a batch, has been refused. Safari before 16.4 has no SIMD.
    static IS_REFUSED: [Cell<bool>; 2] = Default::default();
}

/// From now on, a tape that does much work is compiled.
pub fn install() {
    machine::install(compile);
}

fn table() -> WebAssembly::Table {
    wasm_bindgen::function_table().unchecked_into()
}

struct Compiled {
    place: u32,
    /// Of the numbers that it touches.
    length: usize,
}

impl Code for Compiled {
    #[allow(unsafe_code)]
    fn run(&self, slots: &mut [f64], lanes: usize) {
        assert!(slots.len() >= self.length && lanes <= LANES);
        // SAFETY: in wasm, a function pointer is a place in the table. Until `self` is dropped, this place holds a
        // function of this type, which touches only the first `length` numbers at the address that it is given.
        let entry = unsafe { std::mem::transmute::<usize, Entry>(self.place as usize) };
        entry(slots.as_mut_ptr(), lanes);
    }
}

impl Drop for Compiled {
    fn drop(&mut self) {
        // The table was all that kept the module alive.
        _ = table().set(self.place, JsValue::NULL.unchecked_ref());
        FREE.with_borrow_mut(|free| free.push(self.place));
    }
}

fn compile(program: Program) -> Option<Box<dyn Code>> {
    let kind = usize::from(program.shape != Shape::Single);
    if program.steps.len() > MOST_STEPS || IS_REFUSED.with(|refused| refused[kind].get()) {
        return None;
    }
    let (function, length) = match program.shape {
        Shape::Single => (single::function(program), program.slots),
        Shape::Batch { carried } => {
            (batch::function(program, carried), LANES * (program.slots + program.outputs.len()))
        }
    };
    let place = link(&module::around(&function)).ok();
    IS_REFUSED.with(|refused| refused[kind].set(place.is_none()));
    Some(Box::new(Compiled { place: place?, length }))
}

fn link(bytes: &[u8]) -> Result<u32, JsValue> {
    let table = table();
    let given = Array::of1(&wasm_bindgen::memory());
    for place in calls::places() {
        given.push(&table.get(place)?.into());
    }
    let imports = Object::new();
    Reflect::set(&imports, &module::HOST.into(), &given)?;
    let instance =
        WebAssembly::Instance::new(&WebAssembly::Module::new(&Uint8Array::from(bytes))?, &imports)?;
    let function: Function = Reflect::get(&instance.exports(), &module::ENTRY.into())?.unchecked_into();
    let place = FREE.with_borrow_mut(Vec::pop).map_or_else(|| table.grow(1), Ok)?;
    table.set(place, &function).map(|()| place)
}
