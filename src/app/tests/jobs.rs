//! Long work, with threads and with none.

use super::*;
use crate::app::{jobs::CancelJob, study::Tried};

#[test]
fn trials_come_out_the_same_on_threads_and_in_slices() {
    let [threaded, sliced] = [Threads::Available, Threads::None].map(|threads| {
        let mut window = Window::on("hexagon");
        window.world().insert_resource(threads);
        window.shortcut(Command::Trials);
        let trials = window.get::<Tried>().trials.clone().unwrap();
        (trials.wins.clone(), trials.slowest.1)
    });
    assert_eq!(
        (threaded.0.iter().sum::<usize>(), &threaded),
        (100, &sliced)
    );
}

#[test]
fn with_no_threads_the_window_goes_on_beside_a_job_and_can_cancel_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large.ron");
    // One run of it takes minutes.
    let scene = crate::scene::Family::Porous
        .generate(2000, crate::Seed(0))
        .unwrap();
    std::fs::write(&path, scene.to_ron()).unwrap();
    let mut window = Window::on(&path);
    for command in [Command::Trials, Command::Compare] {
        window.get::<Queue>().ask(command);
        window.0.run_steps(4);
        assert!(window.has(window.get::<Job>().kind().expect("it is under way").label()));
        window.get::<Queue>().ask(CancelJob);
        window.settle();
        assert!(window.get::<Job>().kind().is_none());
    }
}
