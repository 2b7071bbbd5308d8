//! Names each C library for its system and, with the feature `c-tests`, compiles the comparison
//! with GSL. For a Rust dependent it does nothing.

use std::path::PathBuf;
use std::{env, fs};

/// Each feature, and the library that it makes.
const LIBRARIES: [(&str, &str); 3] =
    [("FFI_NATIVE", "quadrel"), ("FFI_GSL", "quadrel_gsl"), ("FFI_QUADPACK", "quadrel_quadpack")];

/// The ABI only grows, so this never changes.
const SOVERSION: u32 = 1;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is_on = |feature| env::var_os(format!("CARGO_FEATURE_{feature}")).is_some();
    let chosen: Vec<_> = LIBRARIES.iter().filter(|(feature, _)| is_on(feature)).collect();
    // Link arguments reach the tests too, which are no libraries and are built in another profile.
    if let ([(_, name)], "release") = (&chosen[..], variable("PROFILE").as_str()) {
        name_library(name);
    }
    #[cfg(feature = "c-tests")]
    compile_c_tests();
}

fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

fn out_dir() -> PathBuf {
    env::var_os("OUT_DIR").expect("Cargo sets it").into()
}

/// Cargo calls all three after the crate. This sets the name that programs will ask the loader for.
fn name_library(name: &str) {
    let link_with = |argument: String| println!("cargo::rustc-link-arg={argument}");
    if variable("CARGO_CFG_TARGET_VENDOR") == "apple" {
        let file = format!("lib{name}.{SOVERSION}.dylib");
        link_with(format!("-Wl,-install_name,@rpath/{file}"));
        make_findable("libquadrel.dylib", &file);
    } else if env::var_os("CARGO_CFG_UNIX").is_some() {
        let file = format!("lib{name}.so.{SOVERSION}");
        link_with(format!("-Wl,-soname,{file}"));
        make_findable("libquadrel.so", &file);
    } else if variable("TARGET").ends_with("windows-gnu") {
        let definition = out_dir().join("name.def");
        fs::write(&definition, format!("LIBRARY {name}.dll\n")).expect("OUT_DIR is writable");
        link_with(definition.display().to_string());
    }
}

/// Leaves a link beside the library, so that programs run with it where it was built. Cargo does
/// not promise this layout of its folder, and the library is whole without the link.
#[cfg_attr(not(unix), expect(unused_variables))]
fn make_findable(built: &str, wanted: &str) {
    #[cfg(unix)]
    if let Some(scripts) = out_dir().ancestors().find(|folder| folder.ends_with("build")) {
        let _ = std::os::unix::fs::symlink(built, scripts.with_file_name(wanted));
    }
}

/// Makes a program of each C file in `tests/gsl`, and lists them for `tests/gsl/main.rs`.
#[cfg(feature = "c-tests")]
fn compile_c_tests() {
    println!("cargo::rerun-if-changed=tests/gsl\ncargo::rerun-if-changed=tests/c");
    let compiler = cc::Build::new()
        .std("c99")
        .opt_level(2)
        .warnings_into_errors(true)
        .flag("-pedantic")
        .flag("-ffp-contract=off")
        .get_compiler();
    let mut list = String::new();
    for entry in fs::read_dir("tests/gsl").expect("the C tests are in a clone, not in the crate") {
        let source = entry.expect("the folder is readable").path();
        let Some(name) = source.file_name().and_then(|name| name.to_str()?.strip_suffix(".c"))
        else {
            continue;
        };
        let mut command = compiler.to_command();
        command.arg(&source).arg("-o").arg(out_dir().join(name)).args(["-ldl", "-lm"]);
        let is_built = command.status().is_ok_and(|status| status.success());
        assert!(is_built, "{name}.c did not compile. It needs GSL's headers: libgsl-dev on Debian");
        list += &format!("program!({name});\n");
    }
    fs::write(out_dir().join("programs.rs"), list).expect("OUT_DIR is writable");
}
