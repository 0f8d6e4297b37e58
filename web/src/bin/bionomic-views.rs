//! The general views and their jobs, for the chapters that have no Rust of their own.

fn main() {
    bionomic::offer_typed_with_jobs();
}
