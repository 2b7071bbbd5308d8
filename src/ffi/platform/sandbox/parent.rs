//! Makes the child, and waits for its result.

use super::{Loss, child};
use crate::ffi::platform::file::File;
use crate::ffi::platform::process::Errno;
use alloc::vec::Vec;
use core::mem::{MaybeUninit, zeroed};
use core::ptr;
use core::time::Duration;
use std::time::Instant;

/// Runs `work` in a child, and brings back its result and its list.
pub(in crate::ffi) fn run<'a, T: Copy, U: Copy + 'a>(
    limit: Duration,
    work: impl FnOnce() -> (T, &'a [U]),
) -> Result<(T, Vec<U>), Loss> {
    let mut ends = [0; 2];
    // SAFETY: there is room for two descriptors.
    if unsafe { libc::pipe2(ends.as_mut_ptr(), libc::O_CLOEXEC) } != 0 {
        return Err(Loss::NoResult);
    }
    let [reader, writer] = ends.map(File);
    let Some(_child) = Child::fork()? else {
        core::mem::forget(reader);
        child::live(&writer, || {
            let (result, list) = work();
            send(&writer, &[(result, list.len())]);
            send(&writer, list);
        })
    };
    drop(writer);
    let pipe = Pipe { reader, start: Instant::now(), limit };
    let (mut head, mut list) = ([MaybeUninit::<(T, usize)>::uninit()], Vec::new());
    pipe.receive(&mut head)?;
    // SAFETY: these are the bytes of such a pair, and then of that many items, from a copy of this
    // process.
    unsafe {
        let (result, length) = head[0].assume_init();
        if list.try_reserve_exact(length).is_ok() {
            pipe.receive(&mut list.spare_capacity_mut()[..length])?;
            list.set_len(length);
        }
        Ok((result, list))
    }
}

/// Whether the kernel says that none of this process's memory is locked or pinned.
pub(super) fn has_no_fixed_pages() -> bool {
    let Ok(file) = File::open(c"/proc/self/status", libc::O_RDONLY) else { return false };
    let mut status = [0_u8; 4096];
    // SAFETY: the buffer is as long as we say.
    let length = unsafe { libc::read(file.0, status.as_mut_ptr().cast(), status.len()) };
    let lines = status.split(|&byte| byte == b'\n');
    let mut sizes =
        lines.filter_map(|line| line.strip_prefix(b"VmLck:").or(line.strip_prefix(b"VmPin:")));
    length > 0 && sizes.all(|size| size.trim_ascii() == b"0 kB")
}

/// The child has no signal handlers, so a write to the pipe is whole or the parent is gone.
fn send<T>(writer: &File, items: &[T]) {
    // SAFETY: the buffer is as long as we say.
    unsafe { libc::write(writer.0, items.as_ptr().cast(), size_of_val(items)) };
}

/// A child, which is killed and reaped when this is dropped.
struct Child(libc::pid_t);

impl Child {
    /// `None` in the child, which starts with every signal blocked.
    ///
    /// This is not the C library's `fork`, which would run the program's fork handlers, send it
    /// `SIGCHLD`, and let its `wait` take the child.
    fn fork() -> Result<Option<Self>, Loss> {
        // SAFETY: all zeros is a valid set. A clone with no flags is a fork that signals nothing.
        unsafe {
            let (mut all, mut before) = (zeroed(), zeroed());
            libc::sigfillset(&mut all);
            libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
            let id = libc::syscall(libc::SYS_clone, 0_usize, 0_usize, 0_usize, 0_usize, 0_usize);
            if id == 0 {
                return Ok(None);
            }
            libc::pthread_sigmask(libc::SIG_SETMASK, &before, ptr::null_mut());
            if id < 0 { Err(Loss::NoResult) } else { Ok(Some(Self(id as libc::pid_t))) }
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        // SAFETY: the ID is our child's until we have waited for it.
        unsafe {
            libc::kill(self.0, libc::SIGKILL);
            while libc::waitpid(self.0, ptr::null_mut(), libc::__WALL) < 0 && was_interrupted() {}
        }
    }
}

struct Pipe {
    reader: File,
    start: Instant,
    limit: Duration,
}

impl Pipe {
    fn receive<T>(&self, items: &mut [MaybeUninit<T>]) -> Result<(), Loss> {
        let (mut received, length) = (0, size_of_val(items));
        while received < length {
            let left = self.limit.saturating_sub(self.start.elapsed()).as_millis();
            let mut wanted = libc::pollfd { fd: self.reader.0, events: libc::POLLIN, revents: 0 };
            // SAFETY: there is one descriptor, and the rest of the buffer is as long as we say.
            let count = unsafe {
                let rest = items.as_mut_ptr().byte_add(received).cast();
                match libc::poll(&mut wanted, 1, left.try_into().unwrap_or(i32::MAX)) {
                    0 => return Err(Loss::TimedOut),
                    1 => libc::read(self.reader.0, rest, length - received),
                    _ => -1,
                }
            };
            match count {
                1.. => received += count as usize,
                -1 if was_interrupted() => {}
                _ => return Err(Loss::NoResult),
            }
        }
        Ok(())
    }
}

fn was_interrupted() -> bool {
    Errno::get().0 == libc::EINTR
}
