fn main() {
    bionomic::offer(vec![bionomic_papers::alone::primer()], None);
}
