//! Cosine and sine weights: which method takes which stretch.
//!
//! The engine integrates the product where there are few cycles, and always around zero, where a
//! sine may tame a pole of `f`. Everywhere else it resolves `f` alone, for [`filon`].

use super::Function;
use super::filon::{self, Outcome};
use super::ledger::Ledger;
use super::saturating::{is_finite, quotient, sum};
use super::wave::Wave;
use crate::Status;
use crate::reliable::float::{CEILING, power_of_two, resolution};

/// Up to this many radians in half of a stretch, one or two panels settle the product.
const FEW_RADIANS: f64 = 16.0;
/// The product is integrated within this many radians of zero, or of a singularity of `f`. It is
/// no round number, so that the cuts miss the features of `f`.
const ZONE_RADIANS: f64 = 4.236_067_977_499_79;
/// A zone is given up if it holds fewer doubles than this.
const FEWEST_DOUBLES: f64 = power_of_two(24);
/// Zones are cut out of one another's sides to this depth at most.
const MOST_ZONES: u32 = 8;

pub(super) fn integrate(ledger: &mut Ledger, f: Function, wave: Wave) -> Result<(), Status> {
    if wave.vanishes() {
        return Ok(());
    }
    let [lower, upper] = ledger.range;
    let [from, to] = ledger.resolved_stretch().unwrap_or([lower, upper]);
    let mut transform = Transform { ledger, f, wave };
    [[from, to], [lower, from], [to, upper]]
        .into_iter()
        .try_for_each(|stretch| transform.around(0.0, stretch, MOST_ZONES))
}

struct Transform<'t, 'l, 'a, 'p> {
    ledger: &'t mut Ledger<'l, 'a, 'p>,
    f: Function<'t>,
    wave: Wave,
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
        let Self { ledger, f, wave } = self;
        ledger.integrate(&mut |x| wave.apply(f(x), x), stretch)
    }

    fn by_polynomials(&mut self, stretch: [f64; 2], zones: u32) -> Result<(), Status> {
        if stretch[0] >= stretch[1] {
            return Ok(());
        }
        let Outcome { part, singularity } =
            filon::integrate(self.ledger, self.f, self.wave, stretch);
        let has_room = |&x: &f64| self.zone_radius() > FEWEST_DOUBLES * resolution(x, 0.0);
        match singularity.filter(has_room) {
            Some(x) if zones > 0 => self.around(x, stretch, zones - 1),
            _ => self.ledger.enter(part),
        }
    }
}
