fn main() {
    bionomic::offer(vec![bionomic_papers::alone::age_structure()], None);
}
