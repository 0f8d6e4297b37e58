fn main() {
    bionomic::offer(bionomic_papers::alone::tax());
}
