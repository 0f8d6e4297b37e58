fn main() {
    bionomic::offer(bionomic_papers::alone::stage_structure());
}
