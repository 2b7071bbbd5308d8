//! The Rust front end.

use super::cycles::Cycles;
use super::dialect::Native;
use super::local::Infinite;
use super::partition::{Lists, Partition};
use super::task::{self, counted, sort_points};
use super::weighted::{Ends, MomentCache, Wave};
use super::{Failure, Request, bisection};
use crate::classic::{Outcome, refused};
use crate::rules::moments::{AlgebraicMoments, TERMS};
use crate::{Status, Tolerance};

/// Oscillatory moments are kept for this many levels of bisection, and recomputed for deeper ones.
const CACHED_LEVELS: usize = 16;

/// A Gauss-Kronrod rule, by its number of points. More suit a smoother integrand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub enum KronrodRule {
    Points15 = 1,
    Points21,
    Points31,
    Points41,
    Points51,
    Points61,
}

/// A factor that is singular at one end of the range; d is the distance from that end.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum EndFactor {
    /// d to this power, which must exceed -1.
    Power(f64),
    /// That times log d.
    PowerLog(f64),
}

/// An oscillating factor.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Oscillation {
    /// `cos(omega * x)`.
    Cosine {
        /// Any finite frequency.
        omega: f64,
    },
    /// `sin(omega * x)`.
    Sine {
        /// Any finite frequency.
        omega: f64,
    },
}

impl Oscillation {
    fn wave(self) -> Result<Wave<f64>, Status> {
        let (Self::Cosine { omega } | Self::Sine { omega }) = self;
        require(omega.is_finite(), Status::InvalidWeight)?;
        Ok(Wave { frequency: omega, is_sine: matches!(self, Self::Sine { .. }) })
    }
}

/// Applies nested rules of 21, 43 and 87 points until one meets the tolerance. For smooth `f` only.
pub fn qng(f: impl FnMut(f64) -> f64, a: f64, b: f64, tolerance: Tolerance) -> Outcome {
    checked(|| {
        finite(a, b)?;
        let (request, mut calls) = (request(tolerance, 1)?, 0);
        let outcome = task::nested::<_, Native>(counted(f, &mut calls), (a, b), &request);
        let mut outcome = publish(outcome, calls);
        if outcome.status == Status::StorageLimit {
            outcome.status = Status::EvaluationLimit;
        }
        Ok(outcome)
    })
}

/// QUADPACK's adaptive algorithms, working in storage that the caller lends.
///
/// ```
/// use quadrel::Tolerance;
/// use quadrel::classic::Quadpack;
///
/// let mut storage = [0.0; 100 * Quadpack::PER_INTERVAL];
/// let outcome = Quadpack::new(&mut storage).qags(f64::ln, 0.0, 1.0, Tolerance::relative(1e-10));
/// assert!((outcome.result()? + 1.0).abs() < 1e-10);
/// # Ok::<(), quadrel::Status>(())
/// ```
#[derive(Debug)]
pub struct Quadpack<'a> {
    storage: &'a mut [f64],
}

impl<'a> Quadpack<'a> {
    /// The doubles of storage that each subinterval takes.
    pub const PER_INTERVAL: usize = 8;

    /// The length of `storage` limits the number of subintervals. What it holds does not matter.
    pub fn new(storage: &'a mut [f64]) -> Self {
        Self { storage }
    }

    /// Bisects the subinterval with the largest error, until the total is small enough.
    pub fn qag(
        &mut self,
        f: impl FnMut(f64) -> f64,
        a: f64,
        b: f64,
        rule: KronrodRule,
        tolerance: Tolerance,
    ) -> Outcome {
        checked(|| {
            self.run((a, b), tolerance, |calls, request, partition| {
                task::qag(counted(f, calls), (a, b), rule as i32, request, partition)
            })
        })
    }

    /// Bisects and extrapolates, which copes with integrable singularities.
    pub fn qags(
        &mut self,
        f: impl FnMut(f64) -> f64,
        a: f64,
        b: f64,
        tolerance: Tolerance,
    ) -> Outcome {
        checked(|| {
            self.run((a, b), tolerance, |calls, request, partition| {
                task::qags(counted(f, calls), (a, b), request, partition)
            })
        })
    }

    /// [`Self::qags`], given the points between `a` and `b`, in any order, where `f` is rough.
    pub fn qagp(
        &mut self,
        f: impl FnMut(f64) -> f64,
        a: f64,
        b: f64,
        breaks: &[f64],
        tolerance: Tolerance,
    ) -> Outcome {
        checked(|| {
            finite(a, b)?;
            let (mut partition, spare) = self.partition()?;
            let points = spare.get_mut(..breaks.len() + 2).ok_or(Status::InvalidStorage)?;
            points[1..=breaks.len()].copy_from_slice(breaks);
            require(sort_points((a, b), points), Status::InvalidPoints)?;
            let (span, pieces) = ((points[0], points[points.len() - 1]), points.len() - 1);
            run(span, pieces, tolerance, &mut partition, |calls, request, partition| {
                task::qagp(counted(f, calls), points, &mut |_, _| {}, request, partition)
                    .negated_if(a > b)
            })
        })
    }

    /// [`Self::qags`] where `a` is minus infinity, `b` is infinity, or both.
    pub fn qagi(
        &mut self,
        f: impl FnMut(f64) -> f64,
        a: f64,
        b: f64,
        tolerance: Tolerance,
    ) -> Outcome {
        checked(|| {
            let range = match (a, b) {
                (f64::NEG_INFINITY, f64::INFINITY) => Infinite::WholeLine,
                (f64::NEG_INFINITY, _) if b.is_finite() => Infinite::Below(b),
                (_, f64::INFINITY) if a.is_finite() => Infinite::Above(a),
                _ => return Err(Status::InvalidLimits),
            };
            self.run((0.0, 1.0), tolerance, |calls, request, partition| {
                task::qagi(counted(f, calls), range, request, partition)
            })
        })
    }

    /// The Cauchy principal value of f(x) / (x - pole).
    pub fn qawc(
        &mut self,
        f: impl FnMut(f64) -> f64,
        a: f64,
        b: f64,
        pole: f64,
        tolerance: Tolerance,
    ) -> Outcome {
        checked(|| {
            require(pole.is_finite() && pole != a && pole != b, Status::InvalidWeight)?;
            self.run(if b < a { (b, a) } else { (a, b) }, tolerance, |calls, request, partition| {
                bisection::cauchy(counted(f, calls), (a, b), pole, request, partition)
            })
        })
    }

    /// The integral of `f` times a factor at `a` and another at `b`, which must be the larger.
    pub fn qaws(
        &mut self,
        f: impl FnMut(f64) -> f64,
        a: f64,
        b: f64,
        factors: [EndFactor; 2],
        tolerance: Tolerance,
    ) -> Outcome {
        checked(|| {
            finite(a, b)?;
            require(a < b, Status::InvalidLimits)?;
            let exponents = factors.map(|(EndFactor::Power(p) | EndFactor::PowerLog(p))| p);
            require(exponents.iter().all(|&p| p.is_finite() && p > -1.0), Status::InvalidWeight)?;
            let logarithms = factors.map(|factor| matches!(factor, EndFactor::PowerLog(_)));
            let moments = AlgebraicMoments::at_ends(exponents);
            let ends = Ends::new([a, b], exponents, logarithms, &moments);
            run((a, b), 2, tolerance, &mut self.partition()?.0, |calls, request, partition| {
                bisection::algebraic(counted(f, calls), &ends, request, partition)
            })
        })
    }

    /// The integral of `f` times a sine or cosine, at a cost that does not grow with its frequency.
    pub fn qawo(
        &mut self,
        f: impl FnMut(f64) -> f64,
        a: f64,
        b: f64,
        oscillation: Oscillation,
        tolerance: Tolerance,
    ) -> Outcome {
        checked(|| {
            let matrix = &mut [0.0; CACHED_LEVELS * TERMS];
            let table = &mut MomentCache::new(matrix, 0);
            let wave = oscillation.wave()?;
            self.run((a, b), tolerance, |calls, request, partition| {
                task::qawo(counted(f, calls), (a, b), wave, table, request, partition)
            })
        })
    }

    /// The same from `a` to infinity, to an absolute tolerance. The storage limits both the number
    /// of cycles that the range is cut into, and the subintervals in each.
    pub fn qawf(
        &mut self,
        f: impl FnMut(f64) -> f64,
        a: f64,
        oscillation: Oscillation,
        absolute_tolerance: f64,
    ) -> Outcome {
        checked(|| {
            finite(a, a)?;
            let (mut partition, _) = self.partition()?;
            let Request { absolute: tolerance, limit, .. } =
                request(Tolerance::absolute(absolute_tolerance), partition.capacity())?;
            let cycles = Cycles { start: a, wave: oscillation.wave()?, tolerance, limit };
            let (matrix, mut calls) = (&mut [0.0; CACHED_LEVELS * TERMS], 0);
            let table = &mut MomentCache::new(matrix, 0);
            let outcome = cycles.integrate(counted(f, &mut calls), &mut partition, table, |_| {});
            Ok(publish(outcome, calls))
        })
    }

    #[inline(always)]
    fn run(
        &mut self,
        span: (f64, f64),
        tolerance: Tolerance,
        routine: impl FnOnce(
            &mut usize,
            &Request<f64>,
            &mut Partition<f64, Native>,
        ) -> super::Outcome<f64>,
    ) -> Result<Outcome, Status> {
        run(span, 1, tolerance, &mut self.partition()?.0, routine)
    }

    /// A partition in the storage, and the rest of that.
    fn partition(&mut self) -> Result<(Partition<'_, f64, Native>, &mut [f64]), Status> {
        let limit = self.storage.len() / Self::PER_INTERVAL;
        require(limit > 0, Status::InvalidStorage)?;
        let mut rest = &mut *self.storage;
        let [lower, upper, value, error, order, level] = core::array::from_fn(|_| {
            let list;
            (list, rest) = core::mem::take(&mut rest).split_at_mut(limit);
            list
        });
        Ok((Partition::new(Lists { lower, upper, value, error, order, level }), rest))
    }
}

/// Checks the arguments, and runs a routine that starts from that many pieces and counts its calls.
/// Each method names its own, so that a program compiles only those that it uses.
#[inline(always)]
fn run(
    (a, b): (f64, f64),
    pieces: usize,
    tolerance: Tolerance,
    partition: &mut Partition<f64, Native>,
    routine: impl FnOnce(&mut usize, &Request<f64>, &mut Partition<f64, Native>) -> super::Outcome<f64>,
) -> Result<Outcome, Status> {
    finite(a, b)?;
    let request = request(tolerance, partition.capacity())?;
    require(pieces <= request.limit, Status::InvalidStorage)?;
    partition.reset(a, b);
    let mut calls = 0;
    let outcome = routine(&mut calls, &request, partition);
    Ok(publish(outcome, calls))
}

/// Turns an algorithm's own account of its failure into a status.
fn publish(found: super::Outcome<f64>, evaluations: usize) -> Outcome {
    let super::Outcome { value, error, failure } = found;
    let status = match failure {
        _ if !(value.is_finite() && error.is_finite()) => Status::NotFinite,
        None => Status::Success,
        Some(Failure::Limit | Failure::LimitAtOnce) => Status::StorageLimit,
        Some(Failure::Roundoff | Failure::RoundoffAtOnce | Failure::Stalled) => Status::Roundoff,
        Some(Failure::Divergent) => Status::Divergent,
        Some(_) => Status::Unresolved,
    };
    Outcome { status, value, error, evaluations }
}

fn request(tolerance: Tolerance, limit: usize) -> Result<Request<f64>, Status> {
    let request = Request { absolute: tolerance.absolute, relative: tolerance.relative, limit };
    require(tolerance.is_valid() && !request.is_unattainable(), Status::InvalidTolerance)?;
    Ok(request)
}

fn finite(a: f64, b: f64) -> Result<(), Status> {
    require(a.is_finite() && b.is_finite(), Status::InvalidLimits)
}

fn require(holds: bool, otherwise: Status) -> Result<(), Status> {
    if holds { Ok(()) } else { Err(otherwise) }
}

fn checked(integrate: impl FnOnce() -> Result<Outcome, Status>) -> Outcome {
    integrate().unwrap_or_else(refused)
}
