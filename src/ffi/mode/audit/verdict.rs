//! Whether a classic value met its tolerance, judged by the default integrator's reports.

use crate::{Report, Status, Tolerance};

/// A value is wrong only if it misses by the tolerance and this many of the check's errors...
const MARGIN: f64 = 2.0;
/// ...or this many, if the check fell short of its own tolerance.
const MARGIN_AFTER_FAILURE: f64 = 4.0;
/// A value that cannot be shown wrong counts as right if it is surely within this many tolerances.
const NEAR_ENOUGH: f64 = 2.0;

#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Right,
    Undecided,
    Wrong(Report),
    /// Wrong, and reliable mode would be too. Only a check for `quadrel-audit` tells the two apart.
    Elusive(Report),
}

impl Verdict {
    pub fn is_wrong(&self) -> bool {
        matches!(self, Self::Wrong(_) | Self::Elusive(_))
    }
}

/// A value that a classic routine gave as a success.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub value: f64,
    pub tolerance: Tolerance,
}

impl Claim {
    /// Whether a check is far enough from the value to call for a second.
    pub fn is_doubted_by(self, check: &Report) -> bool {
        check.status == Status::Divergent
            || (check.error.is_finite() && self.gap(check) > self.allowed(check))
    }

    pub fn judge(self, check: &Report) -> Verdict {
        let margin = if check.status == Status::Success { MARGIN } else { MARGIN_AFTER_FAILURE };
        let (gap, allowed) = (self.gap(check), self.allowed(check));
        if check.status == Status::Divergent {
            Verdict::Wrong(*check)
        } else if !check.error.is_finite() {
            Verdict::Undecided
        } else if gap > allowed + margin * check.error {
            Verdict::Wrong(*check)
        } else if gap + check.error <= NEAR_ENOUGH * allowed {
            Verdict::Right
        } else {
            Verdict::Undecided
        }
    }

    /// The second check knew where the classic routine had looked, so it overrules the first. If it
    /// cannot decide, a conviction by the first stands unless the two contradict each other.
    pub fn judge_by_both(self, first: &Report, second: &Report) -> Verdict {
        let agree = (first.value - second.value).abs() <= first.error + second.error;
        match (self.judge(first), self.judge(second)) {
            (Verdict::Wrong(_), Verdict::Undecided) if agree => Verdict::Wrong(*first),
            (Verdict::Wrong(_), Verdict::Wrong(_)) if agree && first.error < second.error => {
                Verdict::Wrong(*first)
            }
            // The second divides most finely wherever its break points happen to be closest.
            (_, Verdict::Wrong(_)) => Verdict::Wrong(Report { trouble: first.trouble, ..*second }),
            (_, verdict) => verdict,
        }
    }

    fn gap(self, check: &Report) -> f64 {
        if self.value.is_finite() { (self.value - check.value).abs() } else { f64::INFINITY }
    }

    /// The most that the tolerance can allow, wherever within the check's error the integral lies.
    fn allowed(self, check: &Report) -> f64 {
        self.tolerance.bound(check.value.abs() + check.error)
    }
}
