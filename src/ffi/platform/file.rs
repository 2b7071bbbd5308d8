//! Paths and files with no allocation and no lock, so that a report gets out when memory has run
//! short, and in the child of a fork.

use super::process::Errno;
use core::ffi::{CStr, c_int};
use core::mem::ManuallyDrop;

/// Linux's `PATH_MAX`, which is the largest.
const LONGEST_PATH: usize = 4096;

/// A C string.
#[derive(Clone)]
pub(in crate::ffi) struct Path([u8; LONGEST_PATH]);

impl Path {
    pub const EMPTY: Self = Self([0; LONGEST_PATH]);

    pub fn new(name: &[u8]) -> Result<Self, Errno> {
        Self::EMPTY.extended(name)
    }

    /// A path that stays the same if the program changes directory.
    pub fn absolute(name: &[u8]) -> Result<Self, Errno> {
        match name {
            [b'/', ..] => Self::new(name),
            [b'\\', ..] | [_, b':', ..] if cfg!(windows) => Self::new(name),
            // SAFETY: the buffer is as long as we say.
            _ => Self::filled(|to, room| unsafe { !libc::getcwd(to.cast(), room as _).is_null() })?
                .join(name),
        }
    }

    /// What `fill` writes, given a buffer of zeros and its length short of the last of them.
    pub(super) fn filled(fill: impl FnOnce(*mut u8, usize) -> bool) -> Result<Self, Errno> {
        let mut path = Self::EMPTY;
        if fill(path.0.as_mut_ptr(), LONGEST_PATH - 1) { Ok(path) } else { Err(Errno::get()) }
    }

    pub fn join(self, name: &[u8]) -> Result<Self, Errno> {
        self.extended(b"/")?.extended(name)
    }

    fn extended(mut self, more: &[u8]) -> Result<Self, Errno> {
        let start = self.bytes().len();
        let room = self.0.get_mut(start..=start + more.len()).ok_or(Errno(libc::ENAMETOOLONG))?;
        room.fill(0);
        room[..more.len()].copy_from_slice(more);
        Ok(self)
    }

    pub fn as_c_str(&self) -> &CStr {
        CStr::from_bytes_until_nul(&self.0).unwrap_or_default()
    }

    pub fn bytes(&self) -> &[u8] {
        self.as_c_str().to_bytes()
    }
}

/// An open file, which a program that this one starts does not inherit.
pub(in crate::ffi) struct File(pub(super) c_int);

impl File {
    /// The longest write that Linux keeps whole in a pipe.
    pub const LONGEST_WRITE: usize = 4096;

    pub const STDERR: ManuallyDrop<Self> = ManuallyDrop::new(Self(2));

    /// Opens a file, or makes it, to write at its end.
    pub fn append_to(path: &Path) -> Result<Self, Errno> {
        Self::open(path.as_c_str(), libc::O_WRONLY | libc::O_CREAT | libc::O_APPEND)
    }

    pub(super) fn open(path: &CStr, flags: c_int) -> Result<Self, Errno> {
        // A named pipe that nobody reads must fail, not hang the program. Writes may wait, though.
        #[cfg(unix)]
        let more_flags = libc::O_CLOEXEC | libc::O_NOCTTY | libc::O_NONBLOCK;
        #[cfg(windows)]
        let more_flags = libc::O_NOINHERIT | libc::O_BINARY;
        // SAFETY: the path is a C string.
        let descriptor = unsafe { libc::open(path.as_ptr(), flags | more_flags, 0o666 as c_int) };
        if descriptor < 0 {
            return Err(Errno::get());
        }
        #[cfg(unix)]
        // SAFETY: the descriptor is ours alone.
        unsafe {
            libc::fcntl(descriptor, libc::F_SETFL, flags)
        };
        Ok(Self(descriptor))
    }

    pub fn write_all(&self, mut bytes: &[u8]) -> Result<(), Errno> {
        while !bytes.is_empty() {
            // SAFETY: the buffer is as long as we say.
            let count = unsafe { libc::write(self.0, bytes.as_ptr().cast(), bytes.len() as _) };
            match usize::try_from(count) {
                Ok(0) => return Err(Errno(libc::EIO)),
                Ok(count) => bytes = &bytes[count..],
                Err(_) if Errno::get().0 == libc::EINTR => {}
                Err(_) => return Err(Errno::get()),
            }
        }
        Ok(())
    }
}

impl Drop for File {
    fn drop(&mut self) {
        // SAFETY: the descriptor is ours alone.
        unsafe { libc::close(self.0) };
    }
}

pub(in crate::ffi) fn remove(path: &Path) {
    // SAFETY: the path is a C string.
    unsafe { libc::remove(path.as_c_str().as_ptr()) };
}

/// Maps a file that holds one `T`, for good and in the children of forks too. The file has a shared
/// lock for as long as any process has it mapped.
///
/// # Safety
/// Any bits must make a valid `T`, and other processes must be free to change them.
#[cfg(unix)]
pub(in crate::ffi) unsafe fn share<T>(path: &Path) -> Result<&'static T, Errno> {
    let file = File::open(path.as_c_str(), libc::O_RDWR)?;
    let (length, access) = (size_of::<T>(), libc::PROT_READ | libc::PROT_WRITE);
    // SAFETY: the file is open and long enough, a page is aligned for anything, and the caller
    // vouches for the rest.
    unsafe {
        if usize::try_from(libc::lseek(file.0, 0, libc::SEEK_END)) != Ok(length) {
            return Err(Errno(libc::EINVAL));
        }
        libc::flock(file.0, libc::LOCK_SH | libc::LOCK_NB);
        match libc::mmap(core::ptr::null_mut(), length, access, libc::MAP_SHARED, file.0, 0) {
            libc::MAP_FAILED => Err(Errno::get()),
            start => Ok(&*start.cast()),
        }
    }
}

#[cfg(not(unix))]
pub(in crate::ffi) unsafe fn share<T>(_: &Path) -> Result<&'static T, Errno> {
    Err(Errno(libc::ENOSYS))
}
