//! The list of the review's estimators.

use super::coefficients::{
    chebfun::Chebfun, null_rules::NullRules, ohara_smith::OHaraSmith, oliver::Oliver,
};
use super::equal_degree::{
    gander_simpson::GanderSimpson, garribba::Garribba, kuncir::Kuncir, lyness::Lyness,
    mckeeman::McKeeman, mckeeman_newton_cotes::McKeemanNewtonCotes, quanc8::Quanc8,
};
use super::finite_differences::{gallaher::Gallaher, ninomiya::Ninomiya};
use super::gauss_kronrod::{
    berntsen::Berntsen, favati_rms::FavatiRms, gander_lobatto::GanderLobatto, hasegawa::Hasegawa,
    patterson::Patterson, piessens::Piessens, quadpack::Quadpack,
};
use super::interpolants::{gonnet_refined::GonnetRefined, gonnet_trivial::GonnetTrivial};
use super::non_linear::{
    cadre::Cadre, de_doncker::DeDoncker, favati::Favati, laurie::Laurie,
    rowland_varol::RowlandVarol, venter_laurie::VenterLaurie,
};
use super::{Estimate, Estimator, Integrand, Panel, Part};
use crate::rules::interpolatory::*;
use core::ffi::CStr;
use core::fmt;

/// A name, the degree that [`Method::degree`] reports, and the estimator.
type Entry = (&'static CStr, usize, &'static (dyn Estimator + Sync));

/// A method's place here is its id in C, so new ones go at the end.
static METHODS: [Entry; 37] = [
    (c"kuncir", 3, &Kuncir),
    (c"mckeeman", 3, &McKeeman),
    (c"mckeeman-newton-cotes", 5, &McKeemanNewtonCotes::<5>),
    (c"lyness", 3, &Lyness),
    (c"quanc8", 9, &Quanc8),
    (c"garribba", 9, &Garribba),
    (c"gander-simpson", 3, &GanderSimpson),
    (c"gallaher", 1, &Gallaher),
    (c"ninomiya", 9, &Ninomiya(NINOMIYA_9)),
    (c"ohara-smith", 7, &OHaraSmith),
    (c"oliver", 9, &Oliver),
    (c"null-rules", 21, &NullRules(&NULL_RULES_CLENSHAW_CURTIS)),
    (c"chebfun", 9, &Chebfun),
    (c"piessens", 19, &Piessens),
    (c"patterson", 5, &Patterson),
    (c"quadpack", 19, &Quadpack),
    (c"favati-rms", 13, &FavatiRms),
    (c"hasegawa", 13, &Hasegawa),
    (c"berntsen", 19, &Berntsen),
    (c"gander-lobatto", 5, &GanderLobatto),
    (c"cadre", 1, &Cadre),
    (c"rowland-varol", 3, &RowlandVarol),
    (c"venter-laurie", 3, &VenterLaurie),
    (c"laurie", 19, &Laurie),
    (c"favati", 13, &Favati),
    (c"de-doncker", 19, &DeDoncker),
    (c"gonnet-trivial", 10, &GonnetTrivial),
    (c"gonnet-refined", 10, &GonnetRefined),
    (c"mckeeman-newton-cotes-4", 3, &McKeemanNewtonCotes::<4>),
    (c"mckeeman-newton-cotes-6", 5, &McKeemanNewtonCotes::<6>),
    (c"mckeeman-newton-cotes-7", 7, &McKeemanNewtonCotes::<7>),
    (c"mckeeman-newton-cotes-8", 7, &McKeemanNewtonCotes::<8>),
    (c"ninomiya-5", 5, &Ninomiya(NINOMIYA_5)),
    (c"ninomiya-7", 7, &Ninomiya(NINOMIYA_7)),
    (c"null-rules-gauss", 21, &NullRules(&NULL_RULES_GAUSS)),
    (c"null-rules-lobatto", 21, &NullRules(&NULL_RULES_LOBATTO)),
    (c"null-rules-kronrod", 21, &NullRules(&NULL_RULES_KRONROD)),
];

/// One of the review's estimators, with the settings that the review tests it with.
///
/// ```
/// use quadrel::estimators::Method;
///
/// assert!(Method::all().any(|method| method.name() == "gonnet-refined"));
/// assert_eq!(Method::from_name("kuncir").map(Method::degree), Some(3));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Method {
    id: usize,
    seed: u64,
}

impl Method {
    /// Every estimator in the order of the review, and then their variants.
    pub fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        (0..METHODS.len()).map(|id| Self { id, seed: 0 })
    }

    /// The estimator of this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|method| method.name() == name)
    }

    /// Its name, in lower case with hyphens.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    pub(crate) fn c_name(self) -> &'static CStr {
        METHODS[self.id].0
    }

    /// The `n` of the review's experiment: the degree of the rule whose error is first estimated.
    /// The value returned may be exact to a higher degree.
    pub fn degree(self) -> usize {
        METHODS[self.id].1
    }

    /// The same estimator with other random numbers, if it draws any. The seed is otherwise 0.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    fn estimator(self) -> &'static dyn Estimator {
        METHODS[self.id].2
    }
}

impl fmt::Debug for Method {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Method").field("name", &self.name()).field("seed", &self.seed).finish()
    }
}

/// # Panics
/// The methods trust their arguments as a scheme passes them: memory of the length they ask for,
/// and only the levels and parts that they ask for.
impl Estimator for Method {
    fn apply(&self, f: &mut Integrand, panel: &Panel, memory: &mut [f64]) -> Estimate {
        self.estimator().apply(f, &Panel { seed: self.seed, ..*panel }, memory)
    }

    fn memory(&self) -> usize {
        self.estimator().memory()
    }

    fn inherit(&self, parent: &[f64], part: Part, memory: &mut [f64]) {
        self.estimator().inherit(parent, part, memory);
    }

    fn start_of(&self, parent: &[f64], part: Part) -> f64 {
        self.estimator().start_of(parent, part)
    }

    fn extrapolates(&self) -> bool {
        self.estimator().extrapolates()
    }

    fn rough_integral(&self, f: &mut Integrand, whole: &Panel) -> Option<f64> {
        self.estimator().rough_integral(f, &Panel { seed: self.seed, ..*whole })
    }
}
