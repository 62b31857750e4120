//! Lists the subsets of a given size, such as every way to place so many traitors.

/// Every choice of `size` of `items`, each in rising order.
pub(crate) fn subsets<T: Copy + Ord>(
    mut items: Vec<T>,
    size: usize,
) -> impl Iterator<Item = Vec<T>> {
    items.sort_unstable();
    let count = items.len();
    let next = move |chosen: &Vec<usize>| {
        let last = (0..size).rfind(|&at| chosen[at] + size - at < count)?;
        Some(
            chosen[..last]
                .iter()
                .copied()
                .chain(chosen[last] + 1..)
                .take(size)
                .collect(),
        )
    };
    std::iter::successors((size <= count).then(|| (0..size).collect()), next)
        .map(move |chosen: Vec<usize>| chosen.iter().map(|&at| items[at]).collect())
}
