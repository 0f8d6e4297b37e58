fn main() {
    bionomic::offer(bionomic_papers::alone::age_structure());
}
