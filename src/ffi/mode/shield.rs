//! Keeps the program from noticing integrand calls that the classic routine would not have made.
//!
//! Under the shield floating-point traps are off, and afterwards the flags and `errno` are as they
//! were. An exception lowers the shield on its way out. A `longjmp` cannot, so the thread's next
//! call finds that the shield's frame has left the stack, and lowers it then.

use crate::ffi::platform::floating_point::{Environment, Traps};
use crate::ffi::platform::{process::Errno, stack};
use core::cell::Cell;
use core::ffi::c_void;
use core::hint::black_box;

/// An integrand calls inner integrals from few depths of the stack: as a rule, one per dimension.
const DEPTHS: usize = 8;

/// What the integrand has done under the shield.
#[repr(C)]
pub(super) struct Signs {
    pub has_integrated: Cell<bool>,
    /// Whether an error was kept from the program's handler.
    pub has_erred: Cell<bool>,
}

struct Shield {
    /// An address in the frame of [`run`], or zero if the shield is down.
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
            signs: Signs { has_integrated: Cell::new(false), has_erred: Cell::new(false) },
        }
    };
}

/// The program's state. This destructor frees nothing, so a `longjmp` may skip it.
struct Saved(Environment, Errno);

impl Drop for Saved {
    fn drop(&mut self) {
        SHIELD.with(|shield| shield.anchor.set(0));
        self.0.restore();
        self.1.set();
    }
}

pub(super) type Work = unsafe extern "C-unwind" fn(data: *mut c_void, signs: *const Signs);

/// Calls `work` under the shield.
///
/// # Safety
/// `work` must be safe to call with `data`.
#[inline(never)]
pub(super) unsafe extern "C-unwind" fn run(work: Work, data: *mut c_void) {
    let traps = Traps::current();
    let saved = Saved(Environment::hold(), Errno::get());
    let signs = SHIELD.with(|shield| {
        shield.anchor.set((&raw const saved).addr());
        shield.traps.set(traps);
        shield.known_depths.take();
        shield.signs.has_integrated.set(false);
        &raw const shield.signs
    });
    // SAFETY: the caller's contract. The signs last as long as the thread.
    unsafe { work(data, signs) };
}

/// Whether the integral now starting was called by an integrand under the shield.
pub(super) fn covers_integral() -> bool {
    SHIELD.with(|shield| {
        let (depth, mut known) = (depth(), shield.known_depths.get());
        if shield.anchor.get() == 0 {
            return false;
        } else if !known.contains(&depth) {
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
        let is_up = shield.is_up();
        shield.signs.has_erred.set(is_up);
        is_up
    })
}

/// Whether any floating-point trap is on, counting those that a `longjmp` left off.
pub(super) extern "C" fn has_traps() -> bool {
    !covers_integral() && Traps::current().may_be_on()
}

impl Shield {
    /// Looks for the shield's frame, and lowers the shield if that is gone.
    fn is_up(&self) -> bool {
        let (anchor, ours) = (self.anchor.get(), run as *const () as usize);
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
