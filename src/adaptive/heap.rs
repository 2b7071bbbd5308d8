//! A binary max-heap in a borrowed slice, so that the caller decides where intervals live.

/// An item with a place in the heap. The rank must not be NaN.
pub(crate) trait Ranked: Copy {
    fn rank(&self) -> f64;
}

/// Restores the heap after the item at `at` was added or rose in rank.
#[inline]
pub(crate) fn sift_up<T: Ranked>(heap: &mut [T], mut at: usize) {
    if at == 0 || heap[(at - 1) / 2].rank() >= heap[at].rank() {
        return;
    }
    let item = heap[at];
    while at > 0 {
        let parent = (at - 1) / 2;
        if heap[parent].rank() >= item.rank() {
            break;
        }
        heap[at] = heap[parent];
        at = parent;
    }
    heap[at] = item;
}

/// Restores the heap after the item at `at` was replaced or fell in rank.
#[inline]
pub(crate) fn sift_down<T: Ranked>(heap: &mut [T], at: usize) {
    sift_down_by(heap, at, T::rank);
}

#[inline]
fn sift_down_by<T: Copy>(heap: &mut [T], mut at: usize, rank: impl Fn(&T) -> f64) {
    let Some(own) = heap.get(at).map(&rank) else { return };
    // The greater child, if it outranks the item.
    let below = |heap: &[T], at: usize| {
        let left = 2 * at + 1;
        let (mut child, mut highest) = (left, rank(heap.get(left)?));
        if let Some(right) = heap.get(left + 1).map(&rank) {
            (child, highest) = (
                left + usize::from(right > highest),
                if right > highest { right } else { highest },
            );
        }
        (highest > own).then_some(child)
    };
    let Some(mut child) = below(heap, at) else { return };
    let item = heap[at];
    loop {
        heap[at] = heap[child];
        at = child;
        let Some(next) = below(heap, at) else { break };
        child = next;
    }
    heap[at] = item;
}

/// Makes a heap of items in any order.
pub(crate) fn heapify<T: Ranked>(items: &mut [T]) {
    (0..items.len() / 2).rev().for_each(|at| sift_down(items, at));
}

/// Heapsort, which takes a tenth of the code and the stack of the standard library's sort.
pub(crate) fn sort_by_key<T: Copy>(items: &mut [T], key: impl Fn(&T) -> f64) {
    if items.is_sorted_by_key(&key) {
        return;
    }
    (0..items.len() / 2).rev().for_each(|at| sift_down_by(items, at, &key));
    for last in (1..items.len()).rev() {
        items.swap(0, last);
        sift_down_by(&mut items[..last], 0, &key);
    }
}
