fn main() {
    bionomic::offer_alone(bionomic_papers::alone::cod());
}
