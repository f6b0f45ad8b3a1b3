//! Marking hand-ins, by the program itself.

use std::{
    fs,
    process::{Command, Stdio},
    thread::sleep,
    time::Duration,
};

use crate::{best_of_three, seconds, show};

const TASKS: [&str; 6] = [
    "chirality",
    "echo",
    "no-holes",
    "boundary",
    "outside",
    "line",
];

fn program(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_amoebot-lab"));
    command.args(arguments).stdout(Stdio::null());
    command
}

fn solution(task: &str) -> String {
    format!("{}/tests/solutions/{task}.rhai", env!("CARGO_MANIFEST_DIR"))
}

fn time(arguments: &[&str]) -> f64 {
    seconds(|| assert!(program(arguments).status().is_ok_and(|end| end.success())))
}

/// One hand-in is marked on one core.
pub fn right_hand_ins() {
    for task in TASKS {
        let times = best_of_three(
            || time(&["mark", task, &solution(task)]),
            || time(&["verify", "--max-size", "7", "--threads", "1"]),
        );
        let what = format!("Marking a solution, to verify on 7 cells: {task}");
        show(&what, times, "s", "at most 1×");
    }
}

/// In MiB, of a process together with those that it has started.
fn memory(process: u32) -> f64 {
    let processes = fs::read_dir("/proc").into_iter().flatten().flatten();
    let kibibytes = processes.filter_map(|folder| {
        let status = fs::read_to_string(folder.path().join("status")).ok()?;
        let number = |field: &str| -> Option<u32> {
            let line = status.lines().find_map(|line| line.strip_prefix(field))?;
            line.split_whitespace().next()?.parse().ok()
        };
        let is_ours = [number("Pid:"), number("PPid:")].contains(&Some(process));
        number("VmHWM:").filter(|_| is_ours)
    });
    f64::from(kibibytes.sum::<u32>()) / 1024.0
}

pub fn class() {
    if !cfg!(target_os = "linux") {
        return println!("Memory is measured on Linux only.");
    }
    let peak = |students: usize| {
        let folder = tempfile::tempdir().expect("there is a temporary folder");
        for student in 0..students {
            let path = folder.path().join(format!("{student}.rhai"));
            fs::copy(solution(TASKS[0]), path).expect("the folder can be written to");
        }
        let mut command = program(&["mark", TASKS[0]]);
        let mut marking = command
            .arg(folder.path())
            .spawn()
            .expect("Cargo has built it");
        let mut peak = 0.0_f64;
        while let Ok(None) = marking.try_wait() {
            peak = peak.max(memory(marking.id()));
            sleep(Duration::from_millis(20));
        }
        assert!(marking.wait().is_ok_and(|end| end.success()));
        peak
    };
    let what = "Peak memory in marking 200 hand-ins, to 20";
    show(what, (peak(200), peak(20)), "MiB", "about 1×");
}
