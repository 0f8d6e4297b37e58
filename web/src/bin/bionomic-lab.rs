use bionomic_lab_page as _;

fn main() {
    bionomic::offer_any_spec(Vec::new());
}
