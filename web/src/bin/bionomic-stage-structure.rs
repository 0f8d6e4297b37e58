fn main() {
    bionomic::offer(vec![bionomic_papers::alone::stage_structure()], None);
}
