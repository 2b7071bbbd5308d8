//! Cosine and sine weights: which method takes which stretch.
//!
//! The scalar call integrates the product where there are few cycles, and always around zero, where a
//! sine may tame a pole of `f`. Everywhere else it resolves `f` alone, for [`filon`].

use super::Function;
use super::assembly::Assembly;
use super::filon::{self, Resolved};
use super::saturating::{product, quotient, sum};
use super::wave::Sinusoid;
use crate::Status;
use crate::reliable::model::float::{CEILING, exponent, is_finite, power_of_two};

/// Up to this many radians in half of a stretch, one or two panels settle the product.
const FEW_RADIANS: f64 = 16.0;
/// The product is integrated within this many radians of zero, or of a singularity of `f`. It is
/// no round number, so that the cuts miss the features of `f`.
const ZONE_RADIANS: f64 = 4.236_067_977_499_79;
/// A zone this many octaves narrower than its distance from zero holds too few doubles to help.
const NARROWEST_ZONE: i32 = 28;
/// A vast zone is integrated out to this distance first, and then in rings that each reach this
/// many times farther. From this many cores on, that factor grows too.
const CORE: f64 = 8.472_135_954_999_58;
const RING: f64 = 64.0;
const LAST_EVEN_RING: f64 = power_of_two(16);
/// The beginning of a tail is searched for this many units, with gaps in which a Gaussian one unit
/// wide cannot hide. The unit is 1, and then the radian of a slow wave.
const SEARCHED: f64 = 1_024.618;
const SEARCH_GAP: f64 = 8.0;
/// A finite stretch counts as a tail if it reaches this many times farther than that.
const SHORTEST_TAIL: f64 = 16.0;
/// Gaps below this fraction of their distance from zero are finer than a search has cause to be.
const FINEST_SEARCH: f64 = power_of_two(-10);
/// Zones are cut out of one another's sides to this depth at most.
const MOST_ZONES: u32 = 8;

pub(super) fn integrate(
    assembly: &mut Assembly,
    f: Function,
    wave: Sinusoid,
) -> Result<(), Status> {
    if wave.vanishes() {
        return Ok(());
    }
    let [lower, upper] = assembly.range;
    let [from, to] = assembly.resolved_stretch();
    let mut transform = Transform { assembly, f, wave };
    [[from, to], [lower, from], [to, upper]]
        .into_iter()
        .try_for_each(|stretch| transform.around(0.0, stretch, MOST_ZONES))
}

struct Transform<'t, 'l, 'a, 'p> {
    assembly: &'t mut Assembly<'l, 'a, 'p>,
    f: Function<'t>,
    wave: Sinusoid,
}

impl Transform<'_, '_, '_, '_> {
    fn zone_radius(&self) -> f64 {
        let radius = quotient(ZONE_RADIANS, self.wave.omega.max(f64::MIN_POSITIVE));
        if radius < CEILING { radius } else { f64::INFINITY }
    }

    /// Integrates the product in a zone around `centre`, and then takes the rest of the stretch.
    fn around(&mut self, centre: f64, stretch: [f64; 2], zones: u32) -> Result<(), Status> {
        let ([lower, upper], radius) = (stretch, self.zone_radius());
        if lower >= upper {
            return Ok(());
        }
        if !is_finite(radius) || self.wave.half_angle(stretch) <= FEW_RADIANS {
            return self.directly(stretch);
        }
        // A cut near a limit moves onto it, rather than leave a sliver.
        let [from, to] = [-radius, radius].map(|step| {
            let cut = sum(centre, step).clamp(lower, upper);
            stretch.into_iter().find(|limit| sum(*limit, -cut).abs() < radius / 4.0).unwrap_or(cut)
        });
        self.directly([from, to])?;
        self.by_polynomials([to, upper], zones)?;
        self.by_polynomials([lower, from], zones)
    }

    fn directly(&mut self, stretch: [f64; 2]) -> Result<(), Status> {
        let Self { assembly, f, wave } = self;
        let mut weighted = |x| wave.apply(f(x), x);
        let [lower, upper] = stretch;
        let nearest = 0.0_f64.clamp(lower, upper);
        let core = product(1.0 + nearest.abs(), CORE);
        let is_wide = |limit: f64| is_finite(limit) && limit.abs() / RING > core;
        if !is_wide(lower) && !is_wide(upper) {
            return assembly.integrate(&mut weighted, stretch);
        }
        // A slow wave makes the zone vast, which must not thin out the samples near zero.
        assembly.integrate(&mut weighted, [lower.max(-core), upper.min(core)])?;
        for limit in stretch {
            let mut from = core;
            while from < limit.abs() {
                let next = product(from, RING.max(from / core / LAST_EVEN_RING));
                let to = if limit.abs() / 2.0 > next { next } else { limit.abs() };
                let ring = if limit < 0.0 { [-to, -from] } else { [from, to] };
                assembly.integrate(&mut weighted, [ring[0].max(lower), ring[1].min(upper)])?;
                from = to;
            }
        }
        Ok(())
    }

    /// Takes a stretch on one side of zero.
    fn by_polynomials(&mut self, mut stretch: [f64; 2], zones: u32) -> Result<(), Status> {
        if stretch[0] >= stretch[1] {
            return Ok(());
        }
        // Panels spread out fast in a tail, so its beginning is searched more closely.
        let (near, far) = if stretch[0] < 0.0 { (1, 0) } else { (0, 1) };
        let radian = self.zone_radius() / ZONE_RADIANS;
        for unit in [Some(1.0), (radian > 4.0).then_some(radian)].into_iter().flatten() {
            let (from, gap, length) = (stretch[near].abs(), unit * SEARCH_GAP, unit * SEARCHED);
            if gap > from * FINEST_SEARCH && stretch[far].abs() / SHORTEST_TAIL > from + length {
                let mut searched = stretch;
                searched[far] = (from + length).copysign(stretch[far]);
                self.resolve(searched, Some(gap), zones)?;
                stretch[near] = searched[far];
            }
        }
        self.resolve(stretch, None, zones)
    }

    fn resolve(&mut self, stretch: [f64; 2], gap: Option<f64>, zones: u32) -> Result<(), Status> {
        let Resolved { part, singularity, is_wave } =
            filon::integrate(self.assembly, self.f, self.wave, stretch, gap);
        let has_room = |&x: &f64| exponent(x) - exponent(self.zone_radius()) < NARROWEST_ZONE;
        match singularity.filter(has_room) {
            _ if is_wave => self.directly(stretch),
            Some(x) if zones > 0 => self.around(x, stretch, zones - 1),
            _ => self.assembly.enter(part),
        }
    }
}
