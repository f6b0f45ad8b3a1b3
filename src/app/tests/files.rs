//! Saving, opening, and never losing work.

use std::fs;

use super::{drawing::blank, *};
use crate::{
    figure::Theme,
    scene::{Scene, gallery},
};

pub(super) fn at_home(home: &Path) -> Window {
    Window::start(None, Some(home), vec2(1600.0, 900.0), 1.0)
}

impl Window {
    /// Types a path as the name in the save dialog.
    pub(super) fn save_as(&mut self, path: &Path) {
        assert!(self.has("File name"));
        self.key(Modifiers::COMMAND, Key::A);
        self.0.event(Event::Text(path.to_str().unwrap().into()));
        self.settle();
        self.press("Save");
    }

    pub(super) fn drop_file(&mut self, path: &Path) {
        #[derive(Debug)]
        struct Dropped(std::path::PathBuf);
        impl egui::DroppedFile for Dropped {
            fn path(&self) -> &Path {
                &self.0
            }

            fn bytes(&self) -> Result<Vec<u8>, String> {
                fs::read(&self.0).map_err(|error| error.to_string())
            }
        }
        self.0
            .input_mut()
            .dropped_files
            .push(std::sync::Arc::new(Dropped(path.to_owned())));
        self.settle();
    }
}

#[test]
fn figure_1_is_drawn_saved_reopened_and_run() {
    let (folder, figure) = (
        tempfile::tempdir().unwrap(),
        gallery::find("figure-1").unwrap(),
    );
    let (mut window, path) = (blank(), folder.path().join("mine.ron"));
    for _ in 0..2 {
        window.key(Modifiers::NONE, Key::Minus);
    }
    for particle in figure.particles.iter() {
        window.click(window.at(particle.at));
    }
    assert_eq!(window.document().editor().census().edges, [25, 6, 3]);
    window.shortcut(Command::Save);
    window.save_as(&path);
    assert!(!window.document().has_changes());
    let saved = fs::read(&path).unwrap();

    let mut window = Window::on("single");
    window.drop_file(&path);
    window.press("To end");
    assert!(window.document().shape().edges().eq(figure.shape().edges()));
    assert_eq!(
        (
            window.run().execution().leaders().len(),
            window.run().execution().failures()
        ),
        (1, &[][..])
    );
    window.shortcut(Command::Save);
    assert_eq!(fs::read(&path).unwrap(), saved);
}

#[test]
fn closing_asks_about_unsaved_work() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = blank();
    window.click_cell(0, 0);
    window.shortcut(Command::Quit);
    window.press("Cancel");
    assert!(!window.has_quit());
    window.shortcut(Command::Quit);
    window.press("Save");
    window.save_as(&folder.path().join("kept"));
    assert!(window.has_quit());
    assert_eq!(
        Scene::open(folder.path().join("kept.ron"))
            .unwrap()
            .scene
            .particles
            .len(),
        1
    );
}

#[test]
fn a_failed_save_or_open_says_why_and_keeps_the_work() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = blank();
    window.click_cell(0, 0);
    window.shortcut(Command::Save);
    window.save_as(&folder.path().join("missing/scene.ron"));
    assert!(window.has("cannot be saved"));
    window.press("Save as…");
    window.press("Cancel");
    fs::write(folder.path().join("odd.ron"), "(particles: [(at: (1, 0))])").unwrap();
    window.drop_file(&folder.path().join("odd.ron"));
    assert!(
        window.has("odd.ron:1:14") && window.cells() == [(0, 0)] && window.document().has_changes()
    );
}

#[test]
fn unsaved_work_and_settings_come_back_after_a_kill() {
    let home = tempfile::tempdir().unwrap();
    let mut window = at_home(home.path());
    window.shortcut(Command::Theme);
    window.shortcut(Command::New);
    window.drag_cells(&[(0, 0), (4, 0)]);
    assert_eq!(
        at_home(home.path()).cells().len(),
        25,
        "a second window leaves the first one's work alone"
    );
    drop(window);

    let mut window = at_home(home.path());
    assert_eq!(
        (window.cells().len(), window.get::<Settings>().theme),
        (3, Theme::Dark)
    );
    window.press("Watch");
    window.shortcut(Command::Bookmark);
    drop(window);

    let mut window = at_home(home.path());
    assert_eq!(window.run().bookmarks().len(), 1);
    window.shortcut(Command::Quit);
    window.press("Discard");
    drop(window);
    assert_eq!(at_home(home.path()).cells().len(), 25);
}

#[test]
fn corrupt_settings_are_reported_and_left_alone() {
    for text in ["(theme: Dar", "(version: 3, hue: 3)", "\u{0}\u{1}\u{0}"] {
        let home = tempfile::tempdir().unwrap();
        fs::write(home.path().join("settings.ron"), text).unwrap();
        let mut window = at_home(home.path());
        assert!(window.has("settings.ron"));
        window.press("Close");
        window.shortcut(Command::Theme);
        assert_eq!(
            fs::read_to_string(home.path().join("settings.ron")).unwrap(),
            text
        );
    }
}

#[test]
fn a_home_that_cannot_be_written_gets_a_warning() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut window = Window::first_screen(Some(&file.path().join("home")));
    window.shortcut(Command::Theme);
    assert!(window.has("will not outlast this window"));
}

#[test]
fn the_first_settings_format_opens_whole() {
    let (home, stored) = (
        tempfile::tempdir().unwrap(),
        include_str!("../../../tests/fixtures/settings-1.ron"),
    );
    fs::write(home.path().join("settings.ron"), stored).unwrap();
    let settings = Window::first_screen(Some(home.path()))
        .get::<Settings>()
        .clone();
    assert_eq!(settings.to_ron(), stored);
}

#[test]
fn settings_take_version_2_only_while_animation_is_off() {
    let home = tempfile::tempdir().unwrap();
    for (version, animates) in [("version: 2", false), ("version: 1", true)] {
        Window::first_screen(Some(home.path())).shortcut(Command::Animate);
        assert!(
            fs::read_to_string(home.path().join("settings.ron"))
                .unwrap()
                .contains(version)
        );
        assert_eq!(
            Window::first_screen(Some(home.path()))
                .get::<Settings>()
                .animates,
            animates
        );
    }
}

#[test]
fn a_run_that_departs_from_its_digests_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.ron");
    Window::on("figure-1").run().save(&path).unwrap();
    assert!(!Window::on(&path).has("departs"));
    fs::write(
        &path,
        fs::read_to_string(&path)
            .unwrap()
            .replace("seed: 0", "seed: 5"),
    )
    .unwrap();
    assert!(Window::on(&path).has("departs from its digests"));
}

#[test]
fn the_window_exports_what_it_shows() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = Window::on("pair");
    window.press("To end");
    window.shortcut(Command::Export);
    window.press("Choose a file…");
    window.save_as(&folder.path().join("end.svg"));
    assert!(
        fs::read_to_string(folder.path().join("end.svg"))
            .unwrap()
            .contains("leader-star")
    );
}

#[test]
fn a_run_that_only_undo_holds_is_asked_about_and_recovered() {
    let (home, folder) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let strand = |window: &mut Window| {
        window.shortcut(Command::Bookmark);
        window.press("Protocol");
        window.press("Erosion");
    };
    strand(&mut at_home(home.path()));
    assert_eq!(at_home(home.path()).run().bookmarks().len(), 1);
    assert!(
        fs::read_dir(home.path()).unwrap().count() <= 3,
        "settings, one copy and its lock"
    );

    let (mut window, path) = (Window::on("pair"), folder.path().join("run.ron"));
    strand(&mut window);
    window.shortcut(Command::Quit);
    assert!(window.has("An earlier run"));
    window.press("Save");
    window.save_as(&path);
    assert!(window.has_quit() && fs::read_to_string(path).unwrap().contains("Bookmark 1"));
}

#[test]
fn saving_takes_the_text_being_typed_and_never_makes_a_twin_file() {
    let folder = tempfile::tempdir().unwrap();
    let (mut window, path) = (blank(), folder.path().join("mine.ron"));
    fs::write(&path, "old").unwrap();
    window.press("Name");
    window.0.event(Event::Text("Typed".into()));
    window.shortcut(Command::Save);
    window.save_as(&path.with_extension(""));
    assert!(window.has("mine.ron exists") && !path.with_extension("").exists());
    window.press("Save");
    window.press("Overwrite");
    assert_eq!(Scene::open(&path).unwrap().scene.name, "Typed");
}

#[test]
fn open_lists_no_pictures() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["mine.ron", "table.csv", "bare", "figure.PNG", "slides.pdf"] {
        fs::write(
            folder.path().join(name),
            gallery::find("pair").unwrap().to_ron(),
        )
        .unwrap();
    }
    let mut window = Window::on(folder.path().join("mine.ron"));
    window.shortcut(Command::Open);
    // The dialog reads its folder on a thread of its own.
    while !window.has("table.csv") {
        window.0.step();
    }
    assert_eq!(
        ["bare", "figure.PNG", "slides.pdf"].map(|name| window.has(name)),
        [true, false, false]
    );
}

#[test]
fn the_top_bar_says_when_work_is_not_saved() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), blank());
    assert!(!window.has("not saved"));
    window.click_cell(0, 0);
    assert!(window.has("not saved"));
    window.shortcut(Command::Save);
    window.save_as(&folder.path().join("mine.ron"));
    assert!(!window.has("not saved"));
}

#[test]
fn a_table_of_columns_and_rows_is_read_as_the_user_chooses() {
    let (folder, table) = (
        tempfile::tempdir().unwrap(),
        "col,row\n1,0\n2,0\n0,1\n2,1\n1,2\n2,2\n",
    );
    let path = folder.path().join("ring.csv");
    fs::write(&path, table).unwrap();
    let [mut opened, mut pasted] = [Window::on("pair"), blank()];
    opened.drop_file(&path);
    pasted
        .world()
        .resource_mut::<crate::app::platform::Copied>()
        .0 = Some(table.into());
    pasted.shortcut(Command::Paste);
    for window in [&mut opened, &mut pasted] {
        assert!(!window.has("--layout"));
        window.press("Odd rows shifted right");
        window.shortcut(Command::Place);
        assert_eq!(
            (
                window.cells().len(),
                window.document().editor().census().holes
            ),
            (6, 1)
        );
    }
}
