//! A file of named fields, as [`layout`](crate::layout) describes.

use crate::layout::END;
use std::collections::HashMap;
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::str::FromStr;

pub struct Record(HashMap<Vec<u8>, Vec<u8>>);

impl Record {
    /// `None` if it is missing, or its writer died before the end.
    pub fn read(path: &Path) -> Option<Self> {
        let bytes = std::fs::read(path).ok()?;
        let parts: Vec<_> = bytes.split(|&byte| byte == 0).collect();
        let fields = parts.chunks_exact(2).map(|field| (field[0].to_vec(), field[1].to_vec()));
        Some(Self(fields.collect())).filter(|record| record.0.contains_key(END.as_bytes()))
    }

    pub fn path(&self, name: &str) -> Option<&Path> {
        Some(Path::new(OsStr::from_bytes(self.0.get(name.as_bytes())?)))
    }

    pub fn value<T: FromStr>(&self, name: &str) -> Option<T> {
        self.path(name)?.to_str()?.parse().ok()
    }

    /// Numbers in groups of `N`.
    pub fn groups<const N: usize>(&self, name: &str) -> Option<Vec<[f64; N]>> {
        let words = self.path(name)?.to_str()?.split_whitespace();
        let numbers: Vec<f64> = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
        Some(numbers.as_chunks().0.to_vec())
    }

    pub fn group<const N: usize>(&self, name: &str) -> Option<[f64; N]> {
        self.groups(name)?.pop()
    }
}
