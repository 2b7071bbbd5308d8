//! Text in a fixed buffer, so that a report needs no allocation and one write.

use core::fmt::{self, Display, Write};

/// At most `N` bytes of text. What does not fit is dropped.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Text<const N: usize> {
    len: usize,
    bytes: [u8; N],
}

impl<const N: usize> Text<N> {
    pub const EMPTY: Self = Self { len: 0, bytes: [0; N] };

    pub fn of(content: impl Display) -> Self {
        let mut text = Self::EMPTY;
        text.push(content);
        text
    }

    pub fn push(&mut self, content: impl Display) {
        // The only error is that the buffer is full.
        let _ = write!(self, "{content}");
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn as_str(&self) -> &str {
        self.bytes[..self.len].utf8_chunks().next().map_or("", |chunk| chunk.valid())
    }
}

impl<const N: usize> Write for Text<N> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let count = text.len().min(N - self.len);
        self.bytes[self.len..][..count].copy_from_slice(&text.as_bytes()[..count]);
        self.len += count;
        if count == text.len() { Ok(()) } else { Err(fmt::Error) }
    }
}

/// A name from the system, which may be in any encoding, kept to one line.
pub(super) struct Name<'a>(pub &'a [u8]);

impl Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match str::from_utf8(self.0) {
            Ok(name) if !name.contains(char::is_control) => out.write_str(name),
            _ => self.0.escape_ascii().fmt(out),
        }
    }
}

/// `x` to a few digits, and as many more as it takes to place it between close limits.
pub(super) fn roughly(x: f64, [a, b]: [f64; 2]) -> f64 {
    const DECIMALS: usize = 5;
    // By the exponents' bits, since this may run with traps on.
    let exponent = |x: f64| x.abs().to_bits() >> (f64::MANTISSA_DIGITS - 1);
    let is_bounded = a.is_finite() && b.is_finite();
    let bits = if is_bounded { exponent(x).saturating_sub(exponent(b / 2.0 - a / 2.0)) } else { 0 };
    // Ten bits make three digits.
    let more = (3 * bits).div_ceil(10).min(f64::DIGITS.into()) as usize;
    Text::<32>::of(format_args!("{x:.*e}", DECIMALS + more)).as_str().parse().unwrap_or(x)
}
