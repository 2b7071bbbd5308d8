//! libquadrel_quadpack: QUADPACK's routines, with gfortran's calling convention.
//!
//! # Safety
//! Every argument must be valid for its type, every array as long as QUADPACK documents, those that
//! are written apart from each other, and the integrand safe to call.

/// Exports each routine under both its names. In its arguments and body `T` is the floating-point
/// type, and `NAME` the symbol. The body gets each [`In`](arguments::In) as a value.
macro_rules! routines {
    ($(
        $(#[$doc:meta])*
        fn $double:ident | $single:ident ($($argument:ident: $type:ty),* $(,)?) $(-> $result:ty)?
        $body:block
    )*) => {$(
        routines!(@export f64, $double, ($($argument: $type),*) $(-> $result)? $body);
        routines!(@export f32, $single, ($($argument: $type),*) $(-> $result)? $body);
    )*};
    (
        @export $real:ty, $name:ident, ($($argument:ident: $type:ty),*) $(-> $result:ty)?
        $body:block
    ) => {
        const _: () = {
            type T = $real;
            #[allow(dead_code, reason = "only the routines that call xerror need it")]
            const NAME: &str = stringify!($name);

            #[unsafe(no_mangle)]
            unsafe extern "C-unwind" fn $name($($argument: $type),*) $(-> $result)? {
                // SAFETY: see the module's contract.
                unsafe {
                    $(let $argument = super::arguments::Argument::receive($argument);)*
                    $body
                }
            }
        };
    };
}

mod arguments;
mod arrays;
mod call;
mod general;
mod parts;
mod rules;
mod weighted;
mod xerror;

use arguments::Integrand;

/// A Fortran integrand as a closure, or `None` if it is null. It gets its own copy of x.
///
/// # Safety
/// `f` must be safe to call for as long as the closure is used.
unsafe fn closure<T>(f: Integrand<T>) -> Option<impl Fn(T) -> T + Copy> {
    // SAFETY: the caller vouches for `f`.
    f.map(|f| move |mut x| unsafe { f(&mut x) })
}

/// A Fortran count, if it is at least `least`.
fn at_least(count: impl Into<i64>, least: usize) -> Option<usize> {
    usize::try_from(count.into()).ok().filter(|&count| count >= least)
}
