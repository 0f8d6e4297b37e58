//! Every figure, and the Lab. Its neighbours each hold one part, so that a page loads less.

use bionomic_lab_page as _;

fn main() {
    bionomic::offer_any_spec(bionomic_papers::all_chapters());
}
