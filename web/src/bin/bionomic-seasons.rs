fn main() {
    bionomic::offer(vec![bionomic_papers::alone::seasons()], None);
}
