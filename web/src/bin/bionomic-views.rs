//! The general views and their jobs, for the chapters that have no Rust of their own, and for a lesson's heavy
//! views.

fn main() {
    bionomic_figures::lab::allow_heavy_views();
    bionomic::offer_typed_with_jobs();
}
