//! What a call that is built on the scalar one knows of its integrand beforehand.

#[derive(Clone, Copy)]
pub(crate) struct Guide<'a> {
    /// Points at which a narrow feature is expected. Each is sampled, as the edge of two panels.
    pub(crate) hints: &'a [f64],
    /// The integral of `|f|` in another part of the same value. If it is nonzero, samples that are
    /// all zero here need no extended search.
    pub(crate) magnitude_elsewhere: f64,
    /// Nonzero for one of many like integrals, of which others are searched in full: their typical
    /// integral of `|f|`. Caution is then measured against that, and nothing is scanned.
    pub(crate) typical: f64,
}

impl Guide<'_> {
    pub(crate) const NONE: Self = Self { hints: &[], magnitude_elsewhere: 0.0, typical: 0.0 };
}
