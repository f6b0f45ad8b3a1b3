//! Drawing, verifying and the window.

use amoebot_lab::{
    bench,
    scene::{Family, Scene},
};

use crate::{best_of_three, seconds, setup, show};

pub fn brush() {
    const STROKES: usize = 50;
    let (scene, folder) = (
        setup(Family::Porous, 100_000).scene,
        tempfile::tempdir().expect("there is a temporary folder"),
    );
    let path = folder.path().join("large.ron");
    std::fs::write(&path, scene.to_ron()).expect("the folder can be written to");
    let load = || {
        1e3 * seconds(|| {
            drop(bench::brush(
                Scene::open(&path).expect("it was just written").scene,
            ))
        })
    };
    let mut stroke = bench::brush(scene.clone());
    let starts = || {
        scene
            .particles
            .iter()
            .step_by(scene.particles.len() / STROKES)
            .map(|particle| particle.at)
    };
    let strokes = || 1e3 * seconds(|| starts().for_each(&mut stroke)) / STROKES as f64;
    show(
        "A stroke in a scene of 100,000, to loading it",
        best_of_three(strokes, load),
        "ms",
        "at most 1/20",
    );
}

pub fn cores() {
    let time = |threads| seconds(|| assert!(bench::verify(7, threads) > 0));
    show(
        "verify on one core, to two",
        best_of_three(|| time(1), || time(2)),
        "s",
        "at least 1.8×",
    );
}

#[cfg(feature = "gui")]
pub fn frames() {
    let figure_1 = amoebot_lab::scene::gallery::find("figure-1").expect("it is built in");
    let [played, shown] = [10_000, 100_000].map(|particles| setup(Family::Porous, particles).scene);
    let detailed = setup(Family::Porous, 1000).scene;
    match bench::frames(vec![
        (figure_1, false),
        (played, true),
        (shown, false),
        (detailed, true),
    ]) {
        Ok(frames) => {
            let pair = |large: usize| {
                [large, 0]
                    .map(|scene| 1e3 * frames[scene].as_secs_f64())
                    .into()
            };
            show(
                "A frame playing 10,000 particles, to one of Figure 1",
                pair(1),
                "ms",
                "at most 2×",
            );
            show(
                "A frame showing 100,000 particles, to one of Figure 1",
                pair(2),
                "ms",
                "at most 4×",
            );
            show(
                "A frame playing 1,000 particles, to one of Figure 1",
                pair(3),
                "ms",
                "none",
            );
        }
        Err(advice) => println!("Frames are not measured: {advice}"),
    }
}

/// A process can open one window only, so each try has a process of its own, with this argument.
#[cfg(feature = "gui")]
pub const ONE_END: &str = "--one-end";

#[cfg(feature = "gui")]
pub fn one_end() {
    println!(
        "{}",
        bench::end(setup(Family::Porous, 330).scene).map_or(f64::NAN, |time| time.as_secs_f64())
    );
}

#[cfg(feature = "gui")]
pub fn end() {
    use std::{env::current_exe, process::Command};

    use amoebot_lab::observe::Execution;

    let in_window = || {
        let child = current_exe().and_then(|program| Command::new(program).arg(ONE_END).output());
        let output = child.expect("this program can run itself").stdout;
        String::from_utf8_lossy(&output)
            .trim()
            .parse()
            .unwrap_or(f64::NAN)
    };
    let porous = setup(Family::Porous, 330);
    let plain = || {
        seconds(|| {
            Execution::new(porous.clone())
                .expect("it can run")
                .run_until(u64::MAX)
        })
    };
    match best_of_three(in_window, plain) {
        (f64::MAX, _) => println!("End is measured with a display only."),
        times => show(
            "End in the window on 330 porous particles, to `run`",
            times,
            "s",
            "at most 1.3×",
        ),
    }
}

#[cfg(feature = "gui")]
pub fn paused() {
    use std::{process::Command, thread::sleep, time::Duration};

    const SECONDS: u64 = 30;
    let home = tempfile::tempdir().expect("there is a temporary folder");
    let mut command = Command::new(env!("CARGO_BIN_EXE_amoebot-lab"));
    let mut window = command
        .env("AMOEBOT_LAB_HOME", home.path())
        .spawn()
        .expect("Cargo has built it");
    // Fields 14 and 15 are the user and system time of all threads, in hundredths of a second.
    let stat = format!("/proc/{}/stat", window.id());
    let [before, after] = [10, SECONDS].map(|seconds| {
        sleep(Duration::from_secs(seconds));
        let stat = std::fs::read_to_string(&stat).ok()?;
        stat.split(' ')
            .skip(13)
            .take(2)
            .map(|ticks| ticks.parse::<f64>().ok())
            .sum::<Option<f64>>()
    });
    match (before, after, window.try_wait()) {
        (Some(before), Some(after), Ok(None)) => {
            show(
                "A paused window, to one core",
                ((after - before) / 100.0, SECONDS as f64),
                "s",
                "under 1/100",
            );
        }
        _ => println!("A paused window is measured on Linux only, with a display."),
    }
    window
        .kill()
        .and_then(|()| window.wait())
        .expect("it is this process's child");
}
