//! The built program under a cap on its address space, for every protocol with every flaw.

#![cfg(target_os = "linux")]

use std::process::{Command, Output};

use amoebot_lab::{observe::Algorithm, protocol::Flaw};
use clap::ValueEnum;
use serde_json::Value;

use crate::program::Folder;

/// What a search asks the system for beyond its own use, before it goes on.
const RESERVE_MIB: u64 = 128;

/// A ring round a hole. The obstacle is far off, but with it a shape that has drifted is not the
/// same.
const SCENE: &str =
    "(particles: [(at: (2, 0)), (at: (1, 1)), (at: (-1, 1)), (at: (-2, 0)), (at: (-1, -1)), (at: (1, -1))],
    obstacles: [(87, 7)])";

/// The flags of each.
fn every_protocol_and_flaw() -> Vec<String> {
    let mut all = Vec::new();
    for name in Algorithm::ALL_NAMES {
        let flaws = Flaw::value_variants()
            .iter()
            .filter(|&&flaw| Algorithm::named(name, Some(flaw)).is_ok());
        all.push(format!("--protocol {name}"));
        all.extend(flaws.map(|flaw| format!("--protocol {name} --flaw {}", flaw.name())));
    }
    all
}

fn capped(folder: &Folder, mib: u64, line: &str) -> Output {
    let program = folder.command(line);
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        &format!("ulimit -v {} && exec \"$@\"", mib << 10),
        "sh",
    ]);
    shell
        .arg(program.get_program())
        .args(program.get_args())
        .current_dir(folder.path(""));
    // Or each thread would set aside 64 MiB of addresses that it never uses.
    shell.env("MALLOC_ARENA_MAX", "1").output().unwrap()
}

fn report(folder: &Folder, mib: u64, line: &str) -> Value {
    let output = capped(folder, mib, &format!("{line} --json"));
    let error = String::from_utf8_lossy(&output.stderr);
    assert!(
        matches!(output.status.code(), Some(0 | 1)),
        "{line}: {}\n{error}",
        output.status
    );
    serde_json::from_slice(&output.stdout).unwrap()
}

/// A folder with the scene, and the MiB that the program needs for the shortest run. That depends
/// on how it was built.
fn prepare() -> (Folder, u64) {
    let folder = Folder::new();
    folder.write("ring.ron", SCENE);
    folder.write(
        "pair.ron",
        "(particles: [(at: (0, 0)), (at: (2, 0))], obstacles: [(87, 7)])",
    );
    let caps: Vec<_> = (1..4096).collect();
    let least =
        caps[caps.partition_point(|&mib| !capped(&folder, mib, "run single").status.success())];
    (folder, least)
}

#[test]
fn a_long_run_needs_no_more_memory_than_a_short_one() {
    let (folder, least) = prepare();
    for flags in every_protocol_and_flaw() {
        let found = report(
            &folder,
            least + 4,
            &format!("run ring.ron {flags} --max-steps 100000"),
        );
        assert!(
            found["silent"] == true || found["steps"] == 100_000,
            "{flags}"
        );
    }
    for walk in [
        "lake --protocol moving-erosion --flaw wide-arcs",
        "pair.ron --protocol compression",
    ] {
        assert_eq!(
            report(
                &folder,
                least + 4,
                &format!("run {walk} --max-steps 2000000")
            )["steps"],
            2_000_000
        );
    }
}

#[test]
fn a_search_keeps_within_its_memory() {
    let (folder, least) = prepare();
    let search = |flags: &str, mib: u64| {
        let found = report(
            &folder,
            least + RESERVE_MIB + mib + 12,
            &format!("explore {flags} --memory {mib}"),
        );
        assert_ne!(found["stopped_by"], "system-memory", "{flags}");
        found
    };
    for flags in every_protocol_and_flaw() {
        // Six that toss coins at once have millions of steps from each state.
        let scene = if flags.ends_with("simultaneous") {
            "pair.ron"
        } else {
            "ring.ron"
        };
        search(&format!("{scene} {flags} --max-states 3000"), 4);
    }
    assert_eq!(
        search("ring.ron --protocol compression", 50)["stopped_by"],
        "memory"
    );
}
