//! What a C program with no Rust runtime lacks.

unsafe extern "C" {
    safe fn abort() -> !;
}

/// No input leads here. A bug of ours ends as a failed `assert` does in C.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}
