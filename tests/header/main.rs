//! The committed C header is what cbindgen makes of the source. `make header` rewrites it.

use std::{env, fs, path::Path};

#[test]
fn header_is_fresh() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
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

    let header = root.join("include/quadrel.h");
    if env::var_os("QUADREL_WRITE_HEADER").is_some() {
        fs::write(&header, &generated).unwrap();
    }
    assert!(fs::read_to_string(header).unwrap() == generated, "stale header: run `make header`");
}
