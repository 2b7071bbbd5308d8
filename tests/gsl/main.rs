//! The GSL drop-in beside GSL itself: `cargo test --features c-tests --test gsl`.
//!
//! build.rs compiles each C file in this folder, and each is a test here. They load the shared
//! library as it is shipped, which is built first unless `QUADREL_LIBRARIES` names its folder.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

static LIBRARIES: LazyLock<PathBuf> = LazyLock::new(|| {
    env::var_os("QUADREL_LIBRARIES").map(PathBuf::from).unwrap_or_else(|| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lib");
        succeeds(Command::new("tools/build-library").args([
            Path::new("quadrel_gsl"),
            &folder,
            &folder.with_file_name("cargo"),
        ]));
        folder
    })
});

fn succeeds(command: &mut Command) {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    print!("{}", String::from_utf8_lossy(&output.stdout));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
}

fn program(name: &str) -> PathBuf {
    Path::new(env!("OUT_DIR")).join(name)
}

macro_rules! program {
    ($name:ident) => {
        #[test]
        fn $name() {
            succeeds(Command::new(program(stringify!($name))).env("LD_LIBRARY_PATH", &*LIBRARIES));
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/programs.rs"));

#[test]
fn absurd_arguments_stay_within_their_memory() {
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--quiet", "--error-exitcode=1", "--leak-check=full"]);
    succeeds(valgrind.arg(program("quadpack_absurd")).env("LD_LIBRARY_PATH", &*LIBRARIES));
}
