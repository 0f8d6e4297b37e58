//! The views of data with their jobs: for chapter 7, and for a lesson that has a table.

fn main() {
    bionomic_figures::lab::Family::Data.link();
    bionomic::offer_typed_with_jobs();
}
