/// Adds with a running correction, so the error does not grow with the number of terms.
pub(crate) fn sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let (mut total, mut lost) = (0.0_f64, 0.0);
    for term in terms {
        let next = total + term;
        let added = next - total;
        lost += (total - (next - added)) + (term - added);
        total = next;
    }
    total + lost
}
