#![no_std]

#[unsafe(no_mangle)]
pub extern "C" fn pi() -> f64 {
    let tolerance = quadrel::Tolerance::relative(1e-10);
    quadrel::integrate(|x| 4.0 / (1.0 + x * x), 0.0, 1.0, tolerance).value
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
