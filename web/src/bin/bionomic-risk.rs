//! The views of noise with their jobs: for chapter 8, and for a lesson that has one.

fn main() {
    bionomic_compile::install();
    bionomic_figures::lab::Family::Chance.link();
    bionomic::offer_typed_with_jobs();
}
