//! Structs that start with their own size, so that later releases can add fields at the end.
//!
//! The caller's header may be older than this library or newer. Only the bytes that both know are
//! read or written.

use core::mem::MaybeUninit;

/// A size beyond this is no later header's, but a struct that was never initialised.
const LARGEST_SIZE: usize = 4096;

/// A C struct that may grow.
///
/// # Safety
/// Its first field is a `usize`, and zero is a valid value of every field.
pub(super) unsafe trait SizeTagged: Copy {
    /// Where the last field of its first release ends. It never changes.
    const FIRST_SIZE: usize;
}

/// The size that a struct starts with, if the header of some release can have given it.
///
/// # Safety
/// `given` must be null or point to a size.
pub(super) unsafe fn stated_size<T: SizeTagged>(given: *const T) -> Option<usize> {
    // SAFETY: the size comes first in every version of the struct.
    let size = *unsafe { given.cast::<usize>().as_ref() }?;
    // Any other size would cut a pointer in two.
    let is_whole = size.is_multiple_of(align_of::<usize>());
    (is_whole && (T::FIRST_SIZE..=LARGEST_SIZE).contains(&size)).then_some(size)
}

/// Copies the caller's struct. Fields that its header lacks are zero, and it is refused if it sets
/// a field that we lack.
///
/// # Safety
/// `given` must be null, or readable for as many bytes as it says.
pub(super) unsafe fn read<T: SizeTagged>(given: *const T) -> Option<T> {
    // SAFETY: the size vouches for the bytes read after it, and the trait for the zeros.
    unsafe {
        let (size, bytes) = (stated_size(given)?, given.cast::<u8>());
        let mut copy = MaybeUninit::<T>::zeroed();
        bytes.copy_to_nonoverlapping(copy.as_mut_ptr().cast(), size.min(size_of::<T>()));
        (size_of::<T>()..size).all(|at| bytes.add(at).read() == 0).then(|| copy.assume_init())
    }
}

/// Fills as much of the caller's struct as lies within `size` bytes, but for the size itself.
///
/// # Safety
/// `out` must be valid for writes of `size` bytes.
#[inline(always)]
pub(super) unsafe fn write<T: SizeTagged>(out: *mut T, size: usize, value: &T) {
    const TAG: usize = size_of::<usize>();
    // SAFETY: both have room for the bytes copied, and `value` is our own.
    unsafe {
        let fields = (&raw const *value).cast::<u8>().add(TAG);
        let length = size.min(size_of::<T>()).saturating_sub(TAG);
        fields.copy_to_nonoverlapping(out.cast::<u8>().add(TAG), length);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WORD: usize = size_of::<usize>();

    /// Released with one field after its size, and grown since by another.
    type Grown = [usize; 3];

    // SAFETY: it holds nothing but sizes.
    unsafe impl SizeTagged for Grown {
        const FIRST_SIZE: usize = 2 * WORD;
    }

    fn read_from(memory: [usize; 4]) -> Option<Grown> {
        // SAFETY: no case states a size that is accepted and exceeds the array's.
        unsafe { read(memory.as_ptr().cast()) }
    }

    #[test]
    fn an_older_struct_gets_defaults_for_the_new_fields() {
        assert_eq!(read_from([2 * WORD, 5, 6, 7]), Some([2 * WORD, 5, 0]));
        assert_eq!(read_from([3 * WORD, 5, 6, 7]), Some([3 * WORD, 5, 6]));
    }

    #[test]
    fn a_newer_struct_may_not_set_what_is_unknown() {
        assert_eq!(read_from([4 * WORD, 5, 6, 0]), Some([4 * WORD, 5, 6]));
        assert_eq!(read_from([4 * WORD, 5, 6, 7]), None);
    }

    #[test]
    fn a_size_that_no_header_gives_is_refused() {
        for size in [0, WORD, 2 * WORD + 1, LARGEST_SIZE + WORD] {
            assert_eq!(read_from([size, 0, 0, 0]), None);
        }
    }

    #[test]
    fn only_the_fields_that_both_know_are_written() {
        for (words, expected) in [(2, [9, 1, 9, 9]), (3, [9, 1, 2, 9]), (4, [9, 1, 2, 9])] {
            let mut memory = [9_usize; 4];
            // SAFETY: the array has room for every size tried.
            unsafe { write::<Grown>(memory.as_mut_ptr().cast(), words * WORD, &[0, 1, 2]) };
            assert_eq!(memory, expected);
        }
    }
}
