//! Asks the linker for enough stack, and for a smaller program in each way that this machine proves
//! to support.

use std::{env, fs, path::PathBuf, process::Command};

/// Packed relocations need glibc 2.36, and folding identical functions needs lld.
const FLAGS: [&str; 3] = [
    "-Wl,-z,pack-relative-relocs",
    "-Wl,--icf=all",
    "-Wl,--no-eh-frame-hdr",
];
/// The unwinding tables take a seventh of the program, and one whose panics abort never reads them.
const SCRIPT: &str = "SECTIONS { /DISCARD/ : { *(.eh_frame) } } INSERT AFTER .text;";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let variable = |name| env::var(name).unwrap_or_default();
    // Windows gives the main thread 1 MiB, which a protocol file's recursion can fill.
    if variable("CARGO_CFG_TARGET_ENV") == "msvc" {
        println!("cargo::rustc-link-arg-bins=/STACK:8388608");
    }
    let is_native_linux =
        variable("TARGET") == variable("HOST") && variable("CARGO_CFG_TARGET_OS") == "linux";
    // The trial below would not be linked as the program is.
    let has_own_linking =
        !(variable("RUSTC_LINKER") + &variable("CARGO_ENCODED_RUSTFLAGS")).is_empty();
    if variable("PROFILE") != "release" || !is_native_linux || has_own_linking {
        return;
    }
    let program = PathBuf::from(variable("OUT_DIR")).join("trial");
    let source = program.with_extension("rs");
    fs::write(&source, "fn main() {}").expect("Cargo has made the folder");
    let script = program.with_extension("ld");
    fs::write(&script, SCRIPT).expect("Cargo has made the folder");
    let discard = format!("-T{}", script.display());
    let succeeds =
        |command: &mut Command| command.output().is_ok_and(|output| output.status.success());
    for flag in FLAGS.into_iter().chain([&*discard]) {
        let mut compile = Command::new(variable("RUSTC"));
        compile
            .arg(&source)
            .arg(format!("-Clink-arg={flag}"))
            .arg("-o")
            .arg(&program);
        if succeeds(&mut compile) && succeeds(&mut Command::new(&program)) {
            println!("cargo::rustc-link-arg-bins={flag}");
        }
    }
}
