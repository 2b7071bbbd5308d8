//! Why no integral may have reached Quadrel.

use object::{Object, ObjectSection, ObjectSymbol, ReadCache};
use std::ffi::OsStr;
use std::fs::File;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

const STATIC: &str = "it is linked statically, so nothing can be preloaded: relink it with \
    libquadrel_gsl.a or libquadrel_quadpack.a";
const PRIVILEGED: &str = "it is set-user-ID or set-group-ID, and such programs ignore the audit";
const OWN_GSL: &str =
    "GSL is linked into it statically: relink it with libquadrel_gsl before -lgsl";
const QUADPACK: &str = "it calls QUADPACK, which is never preloaded: relink it with \
    libquadrel_quadpack in place of its own";
const GENERAL: [&str; 2] = [
    "this run made no adaptive integral, or made it with another integrator, as SciPy and R do",
    "a script or launcher cleared the environment, or started the program on another machine",
];

/// The set-user-ID and set-group-ID bits of a file's mode.
const SET_ID: u32 = 0o6000;
/// The routines that the audit covers, as they are spelt after a library's prefix.
const ROUTINES: [&str; 9] = ["qng", "qag", "qags", "qagp", "qagi", "qawc", "qaws", "qawo", "qawf"];

/// The reasons that the program's file bears out or, if there are none, all the likely ones.
pub fn reasons(program: &OsStr) -> Vec<&'static str> {
    let seen = find(program).and_then(|path| inspect(&path)).unwrap_or_default();
    if seen.is_empty() { [&[QUADPACK, OWN_GSL], &GENERAL[..]].concat() } else { seen }
}

fn find(program: &OsStr) -> Option<PathBuf> {
    if program.as_encoded_bytes().contains(&b'/') {
        return Some(program.into());
    }
    let folders = std::env::var_os("PATH")?;
    std::env::split_paths(&folders).map(|folder| folder.join(program)).find(|path| path.is_file())
}

fn inspect(path: &Path) -> Option<Vec<&'static str>> {
    let file = File::open(path).ok()?;
    let is_privileged = file.metadata().ok()?.permissions().mode() & SET_ID != 0;
    let bytes = ReadCache::new(file);
    let file = object::File::parse(&bytes).ok()?;
    let has = |is_wanted: &dyn Fn(&str, bool) -> bool| {
        let mut symbols = file.symbols().chain(file.dynamic_symbols());
        symbols
            .any(|symbol| symbol.name().is_ok_and(|name| is_wanted(name, symbol.is_definition())))
    };
    // Quadrel's archives leave this section, and its shared libraries their names.
    let has_name = |name: &[u8]| {
        let names = file.section_by_name(".dynstr").and_then(|section| section.data().ok());
        names.is_some_and(|names| names.windows(name.len()).any(|window| window == name))
    };
    let has_archive = file.section_by_name(".note.quadrel").is_some();
    let is_relinked = has_archive || has_name(b"libquadrel_quadpack");
    let signs = [
        (is_privileged, PRIVILEGED),
        (!has_archive && file.section_by_name(".interp").is_none(), STATIC),
        (
            !has_archive && has(&|name, is_own| is_own && name.starts_with("gsl_integration_")),
            OWN_GSL,
        ),
        (!is_relinked && has(&|name, _| is_quadpack(name)), QUADPACK),
    ];
    Some(signs.into_iter().filter_map(|(is_seen, reason)| is_seen.then_some(reason)).collect())
}

/// Such as `dqagse_` and `qng_`.
fn is_quadpack(symbol: &str) -> bool {
    let Some(name) = symbol.strip_suffix('_') else { return false };
    let name = name.strip_prefix('d').unwrap_or(name);
    ROUTINES.contains(&name.strip_suffix('e').unwrap_or(name))
}
