mod desk;
mod formats;
mod state;

use bionomic_notebook::{Notebook, Pairs};

const COD: &str = "# Cod, in tonnes
dx/dt = r x (1 - x/K) - catch   # as in the lecture, where E = 9000
catch = q E x
rent = p catch - c E
par E = 9000, r = 0.5 [0, 2], K = 2e6
par q = 1e-5, p = 2, c = 4
";

fn pairs(given: &[(&str, &str)]) -> Pairs {
    given.iter().map(|&(name, value)| (name.into(), value.into())).collect()
}

/// As when the reader sets a figure so.
fn set(notebook: &mut Notebook, id: &str, now: &[(&str, &str)]) {
    let before = notebook.pairs_for(&notebook.figure(id).unwrap());
    notebook.absorb(id, &before, &pairs(now));
}

fn edit(notebook: &mut Notebook, from: &str, to: &str) {
    notebook.text = notebook.text.replace(from, to);
    notebook.read_text();
}
