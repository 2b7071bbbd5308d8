//! What the default integrator asks of the heap, counted by the allocator itself.

#![allow(unsafe_code, reason = "an allocator is the only witness")]

use quadrel::{Integrator, Interval, Partition, Report, Status, Tolerance, integrate};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

const TOLERANCE: Tolerance = Tolerance::relative(1e-10);

thread_local! {
    /// This thread's bytes now, and at their most.
    static BYTES: Cell<(isize, isize)> = const { Cell::new((0, 0)) };
}

fn count(change: isize) {
    let (now, most) = BYTES.get();
    BYTES.set((now + change, most.max(now + change)));
}

struct Counting;

// SAFETY: every call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller's contract is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: the caller's contract is the same.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn peak_bytes(work: impl FnOnce() -> Report) -> (Status, isize) {
    BYTES.set((0, 0));
    let status = work().status;
    let (left, most) = BYTES.get();
    assert_eq!(left, 0);
    (status, most)
}

#[test]
fn ordinary_integrals_touch_no_heap() {
    type Integrand = fn(f64) -> f64;
    let cases: [(Integrand, _); 5] = [
        (f64::exp, 1.0),
        (|x| 1.0 / (x - 0.3).abs().sqrt(), 1.0),
        (|x| 1.0 / ((x - 0.3).powi(2) + 1e-8), 1.0),
        (f64::floor, 4.5),
        (|x| x.ln() * (-x).exp(), f64::INFINITY),
    ];
    for (f, b) in cases {
        assert_eq!(peak_bytes(|| integrate(f, 0.0, b, TOLERANCE)), (Status::Success, 0));
    }
}

#[test]
fn default_storage_stays_under_a_megabyte() {
    let (status, bytes) = peak_bytes(|| integrate(|x| (1e4 * x).sin().abs(), 0.0, 2.0, TOLERANCE));
    assert!(matches!(status, Status::EvaluationLimit | Status::StorageLimit), "{status:?}");
    assert!((100_000..1_000_000).contains(&bytes), "{bytes}");
}

#[test]
fn lent_storage_is_all_that_is_used() {
    let mut storage = [Interval::EMPTY; 500];
    for (intervals, status) in
        [(500, Status::Success), (50, Status::StorageLimit), (0, Status::StorageLimit)]
    {
        let mut partition = Partition::in_storage(&mut storage[..intervals]);
        let mut integrator = Integrator::new(TOLERANCE).partition(&mut partition);
        let work = || {
            let report = integrator.integrate(f64::floor, 0.0, 100.0);
            assert!((report.value - 4950.0).abs() <= report.error);
            report
        };
        assert_eq!(peak_bytes(work), (status, 0));
    }
}

#[test]
fn a_raised_budget_raises_the_storage() {
    let report =
        Integrator::new(TOLERANCE).max_evaluations(10_000_000).integrate(f64::floor, 0.0, 1e4);
    assert!((report.result().unwrap() / 49_995_000.0 - 1.0).abs() < TOLERANCE.relative);
}
