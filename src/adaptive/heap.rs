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
pub(crate) fn sift_down<T: Ranked>(heap: &mut [T], mut at: usize) {
    let Some(&item) = heap.get(at) else { return };
    loop {
        let mut child = 2 * at + 1;
        if child >= heap.len() {
            break;
        }
        if child + 1 < heap.len() {
            child += usize::from(heap[child + 1].rank() > heap[child].rank());
        }
        if item.rank() >= heap[child].rank() {
            break;
        }
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = item;
}

/// Makes a heap of items in any order.
pub(crate) fn heapify<T: Ranked>(items: &mut [T]) {
    (0..items.len() / 2).rev().for_each(|at| sift_down(items, at));
}
