//! Cuts the child off from all that it shares with the program.

use super::leave;
use crate::ffi::platform::file::File;
use core::ffi::{c_int, c_uint};
use core::mem::zeroed;
use core::ptr;

/// Runs `work` with no file but `pipe`. However `work` ends, so does the process.
pub(super) fn live(pipe: &File, work: impl FnOnce()) -> ! {
    /// Stops an exception on its way to the program's own frames.
    struct Leave;
    impl Drop for Leave {
        fn drop(&mut self) {
            leave();
        }
    }
    let guard = Leave;
    #[cfg(target_env = "gnu")]
    let mut cleanup = [0_usize; 8];
    #[cfg(target_env = "gnu")]
    // SAFETY: the buffer is larger than glibc's record, and this frame never returns.
    unsafe {
        crate::ffi::platform::fork::become_child();
        _pthread_cleanup_push(&raw mut cleanup, leave, 0);
    }
    if protect_shared_memory() && close_files(pipe.0) {
        detach();
        work();
    }
    drop(guard);
    unreachable!("the process has ended")
}

#[cfg(target_env = "gnu")]
unsafe extern "C" {
    /// glibc's `longjmp` runs `handler` if it is about to jump over `record`.
    fn _pthread_cleanup_push(record: *mut [usize; 8], handler: extern "C" fn(), argument: usize);
}

/// Drops the program's signal and exit handlers, and makes a death leave no trace.
fn detach() {
    // SAFETY: these calls take plain numbers, a valid set, and a function that never returns.
    unsafe {
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as usize);
        libc::prctl(libc::PR_SET_DUMPABLE, 0_usize);
        libc::atexit(leave);
        for signal in 1..=libc::SIGRTMAX() {
            libc::signal(signal, libc::SIG_DFL);
        }
        libc::pthread_sigmask(libc::SIG_SETMASK, &zeroed(), ptr::null_mut());
    }
}

/// Closes every file but `kept`, and forbids new ones. What is printed goes nowhere.
fn close_files(kept: c_int) -> bool {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the child has no further use for any other descriptor.
    unsafe {
        libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit);
        let most = c_int::try_from(limit.rlim_cur).unwrap_or(c_int::MAX);
        for (first, last) in [(0, kept - 1), (kept + 1, c_int::MAX)] {
            // Kernels before 5.9 lack close_range.
            let close_range = || libc::syscall(libc::SYS_close_range, first, last, 0 as c_uint);
            if first <= last && close_range() != 0 {
                (first..=last.min(most)).for_each(|descriptor| _ = libc::close(descriptor));
            }
        }
        // Each takes the lowest free number.
        for _ in (0..=libc::STDERR_FILENO).filter(|&standard| standard != kept) {
            libc::open(c"/dev/null".as_ptr(), libc::O_WRONLY);
        }
        libc::setrlimit(libc::RLIMIT_NOFILE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 }) == 0
    }
}

/// Makes read-only the memory that a fork does not copy: mapped files, and MPI's buffers.
fn protect_shared_memory() -> bool {
    /// Enough for `start-end rw-s`, with which each line begins.
    const HEAD: usize = 40;
    let Ok(maps) = File::open(c"/proc/self/maps", libc::O_RDONLY) else { return false };
    let (mut chunk, mut head, mut column) = ([0_u8; 4096], [0; HEAD], 0);
    loop {
        // SAFETY: the buffer is as long as we say.
        let count = unsafe { libc::read(maps.0, chunk.as_mut_ptr().cast(), chunk.len()) };
        let Ok(count @ 1..) = usize::try_from(count) else { return count == 0 };
        for &byte in &chunk[..count] {
            if byte == b'\n' {
                protect_if_shared(&head[..column]);
                column = 0;
            } else if column < HEAD {
                head[column] = byte;
                column += 1;
            }
        }
    }
}

fn protect_if_shared(line: &[u8]) -> Option<()> {
    let mut words = line.split(|&byte| byte == b' ');
    let (start, end) = str::from_utf8(words.next()?).ok()?.split_once('-')?;
    let [start, end] = [start, end].map(|digits| usize::from_str_radix(digits, 16).ok());
    if let [_, b'w', _, b's'] = words.next()? {
        // SAFETY: a write there now ends the child, which is what we want.
        unsafe {
            libc::mprotect(ptr::without_provenance_mut(start?), end? - start?, libc::PROT_READ)
        };
    }
    Some(())
}
