//! Keeps the child of a fork from waiting for a thread that only its parent has.

use core::cell::UnsafeCell;
use core::mem::MaybeUninit;
use core::sync::atomic::AtomicU64;
use core::sync::atomic::Ordering::{Acquire, Release};

/// Has `handler` run first in the child of each fork.
pub(in crate::ffi) fn in_each_child(handler: extern "C" fn()) {
    #[cfg(unix)]
    // SAFETY: the C library drops the handler before it unloads its code.
    unsafe {
        libc::pthread_atfork(None, None, Some(handler))
    };
    #[cfg(not(unix))]
    let _ = handler;
}

/// A value that is made once. Unlike `OnceLock`, it is made again in a child whose parent was
/// making it at the fork.
pub(in crate::ffi) struct Once<T> {
    /// Zero, then the ID of the process that is making the value, then [`Self::MADE`].
    state: AtomicU64,
    value: UnsafeCell<MaybeUninit<T>>,
}

// SAFETY: one thread writes the value, and the others read it only after that.
unsafe impl<T: Send + Sync> Sync for Once<T> {}

impl<T> Once<T> {
    const MADE: u64 = u64::MAX;

    pub const fn new() -> Self {
        Self { state: AtomicU64::new(0), value: UnsafeCell::new(MaybeUninit::uninit()) }
    }

    pub fn get(&self) -> Option<&T> {
        // SAFETY: a value that has been made is never written again.
        let value = || unsafe { (*self.value.get()).assume_init_ref() };
        (self.state.load(Acquire) == Self::MADE).then(value)
    }

    pub fn get_or_init(&self, make: impl Fn() -> T) -> &T {
        loop {
            if let Some(value) = self.get() {
                return value;
            }
            let process = u64::from(std::process::id());
            let claim = |state| (state != process && state != Self::MADE).then_some(process);
            if self.state.fetch_update(Acquire, Acquire, claim).is_ok() {
                // SAFETY: no other thread of this process touches the value until it is made.
                unsafe { self.value.get().write(MaybeUninit::new(make())) };
                self.state.store(Self::MADE, Release);
            } else {
                std::thread::yield_now();
            }
        }
    }
}

/// Runs `walk`, which takes the lock on the loader's list. Other C libraries than glibc free that
/// lock in a child themselves.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(super) fn postponed<T>(walk: impl FnOnce() -> T) -> T {
    walk()
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub(super) use glibc::*;

/// glibc leaves the lock on the loader's list as the fork found it.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod glibc {
    use core::sync::atomic::{AtomicBool, AtomicU32, Ordering::SeqCst};
    use core::time::Duration;
    use std::time::Instant;

    /// A walk takes microseconds. One that outlasts this was interrupted by a signal handler that
    /// is now forking, and cannot end first.
    const LONGEST_WALK: Duration = Duration::from_secs(2);

    static WALKS: AtomicU32 = AtomicU32::new(0);
    static FORKS: AtomicU32 = AtomicU32::new(0);
    static IS_CHILD: AtomicBool = AtomicBool::new(false);

    // A fork may come before the first call.
    crate::ffi::platform::loader::at_load!(watch_forks);

    extern "C" fn watch_forks() {
        extern "C" fn before() {
            FORKS.fetch_add(1, SeqCst);
            let start = Instant::now();
            while WALKS.load(SeqCst) > 0 && start.elapsed() < LONGEST_WALK {
                std::thread::yield_now();
            }
        }
        extern "C" fn in_parent() {
            FORKS.fetch_sub(1, SeqCst);
        }
        // SAFETY: the C library drops the handlers before it unloads their code.
        unsafe { libc::pthread_atfork(Some(before), Some(in_parent), Some(become_child)) };
    }

    pub(in super::super) extern "C" fn become_child() {
        WALKS.store(0, SeqCst);
        FORKS.store(0, SeqCst);
        IS_CHILD.store(true, SeqCst);
    }

    /// Whether one of the parent's other threads may have left the lock held for good.
    pub(in super::super) fn is_child() -> bool {
        IS_CHILD.load(SeqCst)
    }

    /// Runs `walk`, which takes the lock on the loader's list, and makes a fork wait for it.
    pub(in super::super) fn postponed<T>(walk: impl FnOnce() -> T) -> T {
        // Forks go first, or busy threads could keep one waiting. Not for ever, though: this may
        // be a call from another of the fork's handlers.
        let mut start = None;
        WALKS.fetch_add(1, SeqCst);
        while FORKS.load(SeqCst) > 0
            && start.get_or_insert_with(Instant::now).elapsed() < LONGEST_WALK
        {
            WALKS.fetch_sub(1, SeqCst);
            std::thread::yield_now();
            WALKS.fetch_add(1, SeqCst);
        }
        let found = walk();
        WALKS.fetch_sub(1, SeqCst);
        found
    }
}
