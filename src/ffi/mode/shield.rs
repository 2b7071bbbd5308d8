//! Keeps the program from noticing integrand calls that the classic routine would not have made.
//!
//! Under the shield floating-point traps are off, and errors can be kept from the program's
//! handler. An exception lowers the shield on its way out. A `longjmp` cannot, so the thread's next
//! call finds that the shield's frame has left the stack, and lowers it then.

use crate::ffi::platform::floating_point::{Environment, Traps};
use crate::ffi::platform::{process::Errno, stack};
use core::cell::Cell;
use core::ffi::c_void;
use core::hint::black_box;

/// An integrand calls inner integrals from few depths of the stack: as a rule, one per dimension.
const DEPTHS: usize = 8;

/// When the floating-point flags and `errno` are put back afterwards.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(super) enum Restore {
    Always,
    /// Saving the flags takes longer than an easy integral, and only a trap can do harm.
    IfTrapping,
}

/// What becomes of an error that the integrand raises now.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
enum Errors {
    PassOn,
    Absorb,
    /// As `Absorb`, and there has been one.
    Absorbed,
}

/// What the integrand has done under the shield.
#[repr(C)]
pub(super) struct Signs {
    pub has_integrated: Cell<bool>,
    errors: Cell<Errors>,
}

impl Signs {
    /// What `sample` gives, unless it raises an error. That reaches no handler.
    #[inline]
    pub fn screen<T>(&self, sample: impl FnOnce() -> T) -> Option<T> {
        /// The state of an outer integral's sample, which an exception must bring back too.
        struct Outer<'a>(&'a Cell<Errors>, Errors);
        impl Drop for Outer<'_> {
            fn drop(&mut self) {
                self.0.set(self.1);
            }
        }
        let _outer = Outer(&self.errors, self.errors.replace(Errors::Absorb));
        Some(sample()).filter(|_| self.errors.get() == Errors::Absorb)
    }
}

struct Shield {
    /// An address in the frame of [`raise`], or zero if the shield is down.
    anchor: Cell<usize>,
    /// The traps that the program had enabled.
    traps: Cell<Traps>,
    /// Depths at which a walk of the stack has shown a call to be under this shield, latest first.
    known_depths: Cell<[usize; DEPTHS]>,
    signs: Signs,
}

std::thread_local! {
    static SHIELD: Shield = const {
        Shield {
            anchor: Cell::new(0),
            traps: Cell::new(Traps::NONE),
            known_depths: Cell::new([0; DEPTHS]),
            signs: Signs { has_integrated: Cell::new(false), errors: Cell::new(Errors::PassOn) },
        }
    };
}

/// The program's state. This destructor frees nothing, so a `longjmp` may skip it.
struct Saved(Option<(Environment, Errno)>);

impl Drop for Saved {
    fn drop(&mut self) {
        SHIELD.with(|shield| shield.anchor.set(0));
        if let Some((environment, errno)) = &self.0 {
            environment.restore();
            errno.set();
        }
    }
}

pub(super) type Work = unsafe extern "C-unwind" fn(data: *mut c_void, signs: *const Signs);

/// Calls `work` under the shield, which an outer integral may have raised already.
///
/// # Safety
/// `work` must be safe to call with `data`.
pub(super) unsafe extern "C-unwind" fn run(work: Work, data: *mut c_void, restore: Restore) {
    let signs = SHIELD.with(|shield| &raw const shield.signs);
    // SAFETY: the caller's contract. The signs last as long as the thread.
    let work = &|| unsafe { work(data, signs) };
    if covers_integral() { work() } else { black_box(raise as Raise)(work, restore) }
}

/// Called through a pointer, so that the compiler keeps the one copy that a walk looks for.
type Raise = fn(&dyn Fn(), Restore);

fn raise(work: &dyn Fn(), restore: Restore) {
    let traps = Traps::current();
    let must_save = restore == Restore::Always || traps.may_be_on();
    let saved = Saved(must_save.then(|| (Environment::hold(), Errno::get())));
    SHIELD.with(|shield| {
        shield.anchor.set((&raw const saved).addr());
        shield.traps.set(traps);
        shield.known_depths.take();
        shield.signs.has_integrated.set(false);
        shield.signs.errors.set(Errors::PassOn);
    });
    work();
}

/// Whether the integral now starting was called by an integrand under the shield.
pub(super) extern "C" fn covers_integral() -> bool {
    SHIELD.with(|shield| {
        if shield.anchor.get() == 0 {
            return false;
        }
        let (depth, mut known) = (depth(), shield.known_depths.get());
        if !known.contains(&depth) {
            if !shield.is_up() {
                return false;
            }
            known.rotate_right(1);
            known[0] = depth;
            shield.known_depths.set(known);
        }
        shield.signs.has_integrated.set(true);
        true
    })
}

pub(super) extern "C" fn absorb_error() -> bool {
    SHIELD.with(|shield| {
        let absorbs = shield.signs.errors.get() != Errors::PassOn && shield.is_up();
        if absorbs {
            shield.signs.errors.set(Errors::Absorbed);
        }
        absorbs
    })
}

impl Shield {
    /// Looks for the shield's frame, and lowers the shield if that is gone.
    fn is_up(&self) -> bool {
        let (anchor, ours) = (self.anchor.get(), raise as Raise as usize);
        if anchor == 0 {
            return false;
        }
        let frame = stack::find(&|frame| frame.function == ours || frame.floor > anchor);
        let is_up = frame.is_none_or(|frame| frame.function == ours);
        if !is_up {
            self.anchor.set(0);
            self.traps.get().turn_on();
        }
        is_up
    }
}

#[inline(always)]
fn depth() -> usize {
    let variable = 0_u8;
    black_box(&raw const variable).addr()
}
