//! Functions that the program may or may not define.

/// The program's function of this name, as an `Option<$type>`. It is for an `unsafe` block, whose
/// author vouches for the type.
///
/// Stable Rust has no weak references. Unlike `dlsym`, one also works in a static program, and
/// makes the linker export the program's function to a shared library.
#[cfg(all(unix, not(target_vendor = "apple")))]
macro_rules! function {
    ($symbol:literal, $type:ty) => {{
        mod weak {
            core::arch::global_asm!(
                concat!(".weak ", $symbol),
                concat!(".pushsection .data.rel.ro.quadrel_", $symbol, ", \"aw\""),
                ".balign 8",
                concat!(".globl quadrel_", $symbol),
                concat!(".hidden quadrel_", $symbol),
                concat!("quadrel_", $symbol, ": .dc.a ", $symbol),
                ".popsection",
            );
        }
        unsafe extern "C" {
            #[link_name = concat!("quadrel_", $symbol)]
            static ADDRESS: Option<$type>;
        }
        ADDRESS
    }};
}

/// The same, among the functions that the program exports.
#[cfg(not(all(unix, not(target_vendor = "apple"))))]
macro_rules! function {
    ($symbol:literal, $type:ty) => {
        core::mem::transmute::<*mut core::ffi::c_void, Option<$type>>(
            $crate::ffi::platform::program::exported(concat!($symbol, "\0").as_ptr().cast()),
        )
    };
}

pub(in crate::ffi) use function;

/// # Safety
/// `name` must be a C string.
#[cfg(target_vendor = "apple")]
pub(in crate::ffi) unsafe fn exported(name: *const core::ffi::c_char) -> *mut core::ffi::c_void {
    // SAFETY: the caller's contract.
    unsafe { libc::dlsym(libc::RTLD_DEFAULT, name) }
}

/// # Safety
/// `name` must be a C string.
#[cfg(windows)]
pub(in crate::ffi) unsafe fn exported(name: *const core::ffi::c_char) -> *mut core::ffi::c_void {
    use core::ffi::{c_char, c_void};
    use core::ptr::{self, NonNull};

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetModuleHandleA(name: *const c_char) -> NonNull<c_void>;
        fn GetProcAddress(module: NonNull<c_void>, name: *const c_char) -> Option<NonNull<c_void>>;
    }
    // SAFETY: null names the executable, which is always there.
    unsafe { GetProcAddress(GetModuleHandleA(ptr::null()), name) }
        .map_or(ptr::null_mut(), NonNull::as_ptr)
}
