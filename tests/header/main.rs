//! The committed C header is what cbindgen makes of the source, in the order of [`TOPICS`].
//! `make header` rewrites it.

mod declaration;
mod topics;

use declaration::Declaration;
use std::{env, fs, path::Path};
use topics::TOPICS;

const OPENING: &str = r#"/* Quadrel: one-dimensional adaptive quadrature. SPDX-License-Identifier: MIT OR Apache-2.0 */
/* Generated from src/ffi/native by `make header`. Do not edit. */

#ifndef QUADREL_H
#define QUADREL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
"#;

const CLOSING: &str = "
#ifdef __cplusplus
}
#endif

#endif
";

const VERSION_MACROS: &str = concat!(
    concat!("#define QUADREL_VERSION_MAJOR ", env!("CARGO_PKG_VERSION_MAJOR"), "\n"),
    concat!("#define QUADREL_VERSION_MINOR ", env!("CARGO_PKG_VERSION_MINOR"), "\n"),
    concat!("#define QUADREL_VERSION_PATCH ", env!("CARGO_PKG_VERSION_PATCH"), "\n"),
    concat!("#define QUADREL_VERSION_STRING \"", env!("CARGO_PKG_VERSION"), "\"\n\n"),
);

fn declarations(root: &Path) -> Vec<Declaration> {
    let mut generated = Vec::new();
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap())
        .with_src(root.join("src/status.rs"))
        .with_src(root.join("src/ffi/native/mod.rs"))
        .generate()
        .unwrap()
        .write(&mut generated);
    // cbindgen prefixes each variant with the whole type name.
    let generated = String::from_utf8(generated).unwrap().replace("QUADREL_STATUS_", "QUADREL_");
    let blocks = generated.split("\n\n").map(str::trim).filter(|block| !block.is_empty());
    blocks.map(Declaration::new).collect()
}

fn header(mut unplaced: Vec<Declaration>) -> String {
    let mut header = OPENING.to_owned();
    for (title, patterns) in TOPICS {
        header += &format!("\n/* ---- {title} ---- */\n");
        for pattern in *patterns {
            let is_meant = |item: &mut Declaration| match pattern.strip_suffix('*') {
                Some(start) => item.name.starts_with(start),
                None => item.name == *pattern,
            };
            let items: Vec<_> = unplaced.extract_if(.., is_meant).collect();
            assert!(!items.is_empty(), "nothing is declared as {pattern}");
            for Declaration { name, text } in items {
                let macros = if name == "quadrel_version" { VERSION_MACROS } else { "" };
                header += &format!("\n{macros}{text}");
            }
        }
    }
    let unplaced: Vec<_> = unplaced.iter().map(|item| &item.name).collect();
    assert!(unplaced.is_empty(), "give these a place in tests/header/topics.rs: {unplaced:?}");
    header + CLOSING
}

#[test]
fn header_is_fresh() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (generated, path) = (header(declarations(root)), root.join("include/quadrel.h"));
    if env::var_os("QUADREL_WRITE_HEADER").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == generated, "stale header: run `make header`");
}
