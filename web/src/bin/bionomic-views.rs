//! The views of equilibria and economics with their jobs: for chapter 6, and for any page whose own module lacks them.

use bionomic_figures::lab::Family;

fn main() {
    Family::Equilibria.link();
    Family::Economics.link();
    bionomic::offer_typed_with_jobs();
}
